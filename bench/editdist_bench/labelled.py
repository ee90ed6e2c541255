"""Seeded tables whose entities are known by construction, for the benchmark and the tests.

It needs only the standard library: names are made of syllables, at frequencies on a Zipf curve.
"""

import itertools
import random
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

Fields = dict[str, str | None]

LATIN = [a + b + c for a in "b br c ch d f g h j k l m n p r s st t v w".split()
         for b in "aeiou" for c in ["", "", "n", "r", "l", "s"]]
CYRILLIC = [a + b for a in "бвгдзклмнпрстфхчш" for b in "аеиоуя"]
HAN = [chr(0x4e00 + 7 * n) for n in range(1500)]


@dataclass(frozen=True)
class Record:
    entity: int
    fields: Fields


def pair_count(keys: Iterable[Hashable]) -> int:
    return sum(size * (size - 1) // 2 for size in Counter(keys).values())


def pairwise_f1(records: Sequence[Record], clusters: Sequence[int]) -> float:
    entities = [record.entity for record in records]
    return 2 * pair_count(zip(clusters, entities)) / (pair_count(clusters) + pair_count(entities))


def link_f1(left: Sequence[Record], right: Sequence[Record],
            links: Sequence[Sequence[int]]) -> float:
    """A link is a position in `left` and one in `right`."""
    present = {record.entity for record in right}
    true = sum(record.entity in present for record in left)
    return 2 * sum(left[a].entity == right[b].entity for a, b in links) / (len(links) + true)


class Generator:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.given = self.vocabulary(LATIN, 2000)
        self.surname = self.vocabulary(LATIN, 50_000)
        self.word = self.vocabulary(LATIN, 5000)
        self.town = self.vocabulary(LATIN, 300)

    def vocabulary(self, syllables: Sequence[str], size: int,
                   lengths: Sequence[int] = (2, 2, 3)) -> Callable[[], str]:
        words = ["".join(self.rng.choices(syllables, k=self.rng.choice(lengths)))
                 for _ in range(size)]
        weights = list(itertools.accumulate(1 / (rank + 10) for rank in range(size)))
        return lambda: self.rng.choices(words, cum_weights=weights)[0]

    def mistyped(self, value: str) -> str:
        at, typed = self.rng.randrange(len(value)), self.rng.choice(value)
        head, tail = value[:at], value[at:]
        return head + self.rng.choice(
            [typed + tail, tail[1:], typed + tail[1:], tail[1:2] + tail[:1] + tail[2:]]) or value

    def noisy(self, fields: Fields, typos: float = 0.2, nulls: float = 0.1) -> Fields:
        return {name: None if value is None or self.rng.random() < nulls else
                self.mistyped(value) if self.rng.random() < typos else value
                for name, value in fields.items()}

    def table(self, entities: int, make: Callable[[], Fields], copy: Callable[[Fields], Fields],
              copies: Sequence[int] = (0, 0, 0, 0, 1, 1, 2)) -> list[Record]:
        records = []
        for entity in range(entities):
            fields = make()
            records.append(Record(entity, fields))
            records += [Record(entity, copy(fields)) for _ in range(self.rng.choice(copies))]
        return self.rng.sample(records, len(records))

    def home(self) -> Fields:
        town = self.town()
        return {"street": f"{self.rng.randrange(1, 200)} {self.word()} road", "town": town,
                "postcode": f"{sum(map(ord, town)) * 37 % 9000 + 1000}{self.rng.randrange(4)}"}

    def person(self) -> Fields:
        draw = self.rng.randrange
        return {"given": self.given(), "surname": self.surname(), **self.home(),
                "born": f"{draw(1940, 2005)}-{draw(1, 13):02}-{draw(1, 29):02}",
                "phone": f"{draw(200, 999)}-{draw(1000):03}-{draw(10_000):04}"}

    def people(self, entities: int) -> list[Record]:
        return self.table(entities, self.person, self.noisy)

    def no_duplicates(self, entities: int) -> list[Record]:
        return self.table(entities, lambda: self.noisy(self.person()), self.noisy, [0])

    def formats(self, entities: int) -> list[Record]:
        """Dates and telephone numbers in other formats, initials, and people who have moved."""
        def copy(fields: Fields) -> Fields:
            year, month, day = str(fields["born"]).split("-")
            area, exchange, line = str(fields["phone"]).split("-")
            given, choose = str(fields["given"]), self.rng.choice
            home = self.home() if self.rng.random() < 0.2 else fields
            return self.noisy({
                **fields, **home,
                "given": choose([given, given.upper(), given[:3], f"{given[0]}."]),
                "born": choose([f"{int(day)}/{int(month)}/{year}", year + month + day]),
                "phone": choose([f"({area}) {exchange}{line}", f"+1{area}{exchange}{line}"])}, 0.1)

        return self.table(entities, self.person, copy)

    def swapped_columns(self, entities: int) -> list[Record]:
        def copy(fields: Fields) -> Fields:
            given, surname = fields["given"], fields["surname"]
            given, surname = self.rng.choice(
                [(given, surname), (surname, given), (None, f"{surname}, {given}")])
            return self.noisy({**fields, "given": given, "surname": surname}, 0.1, 0.05)

        return self.table(
            entities, lambda: only(self.person(), "given", "surname", "town", "born"), copy)

    def sparse(self, entities: int) -> list[Record]:
        """A third of all values are NULL."""
        return [Record(record.entity, self.noisy(record.fields, 0.1, 1 / 3))
                for record in self.table(entities, self.person, dict)]

    def households(self, entities: int, shared: Sequence[str] = (),
                   own: Sequence[str] = ()) -> list[Record]:
        """Relatives share a surname and a home, and differ in their given names."""
        waiting: list[Fields] = []

        def make() -> Fields:
            if not waiting:
                family = only(self.person(), "surname", "street", "town", "postcode", *shared)
                members = [only(self.person(), "given", *own)
                           for _ in range(self.rng.randint(1, 4))]
                waiting.extend({member["given"]: member | family for member in members}.values())
            return waiting.pop()

        return self.table(entities, make, lambda fields: self.noisy(fields, nulls=0), [0] * 9 + [1])

    def families(self, entities: int) -> list[Record]:
        """Households with one telephone, birth dates, and errors and NULLs in every field."""
        return [Record(record.entity, self.noisy(record.fields, 0.05, 0.05))
                for record in self.households(entities, ["phone"], ["born"])]

    def placeholders(self, entities: int) -> list[Record]:
        """One entity in twenty was entered with defaults in most fields."""
        defaults: Fields = {"given": "walk-in", "surname": "customer", "street": "1 shop counter",
                            "born": "1911-11-11", "phone": None}

        def make() -> Fields:
            if self.rng.random() < 0.95:
                return self.person()
            return self.person() | defaults

        return self.table(entities, make, self.noisy)

    def garbled(self, entities: int) -> list[Record]:
        """One entity in twenty has text that was decoded wrongly."""
        word = self.vocabulary(CYRILLIC, 5000)

        def make() -> Fields:
            is_garbled = self.rng.random() < 0.05
            return {name: " ".join(word().encode().decode("latin-1") if is_garbled else self.word()
                                   for _ in range(size))
                    for name, size in [("artist", 2), ("title", 3), ("tracks", 20)]}

        return self.table(entities, make, self.noisy, [0] * 19 + [1])

    def huge_entities(self, entities: int) -> list[Record]:
        """Invoices: a few suppliers have hundreds of rows, and most have one."""
        suppliers: list[Fields] = [
            {"name": f"{self.surname()} {self.word()} ltd",
             "address": " ".join(map(str, self.home().values()))} for _ in range(entities)]
        return [Record(entity, self.noisy(fields, 0.5, 0.05))
                for entity, fields in enumerate(suppliers)
                for _ in range(max(entities // 2 // (entity + 1), 1))]

    def chinese(self, entities: int) -> list[Record]:
        """Short names, and addresses with no spaces."""
        surname, given = self.vocabulary(HAN, 200, [1]), self.vocabulary(HAN, 20_000, [1, 2, 2])
        city, street = self.vocabulary(HAN, 50, [2]), self.vocabulary(HAN, 2000)
        return self.table(entities, lambda: {
            "name": surname() + given(), "born": self.person()["born"],
            "address": f"{city()}市{street()}路{self.rng.randrange(1, 300)}号"}, self.noisy)

    def one_field(self, entities: int) -> list[Record]:
        return self.table(
            entities, lambda: {"company": f"{self.surname()} {self.word()} {self.word()} ltd"},
            lambda fields: self.noisy(fields, 0.8, 0))

    def prose(self, entities: int) -> list[Record]:
        """Titles and long descriptions, of which a copy rewords much."""
        def reworded(text: str | None, kept: float) -> str:
            return " ".join(word if self.rng.random() < kept else self.word()
                            for word in str(text).split())

        return self.table(
            entities,
            lambda: {"title": " ".join(self.word() for _ in range(7)),
                     "description": " ".join(self.word() for _ in range(60))},
            lambda fields: {"title": reworded(fields["title"], 0.7),
                            "description": reworded(fields["description"], 0.4)})

    def product_ranges(self, entities: int) -> list[Record]:
        """No duplicates, but the products of a range share more or fewer of their words."""
        records: list[Record] = []
        while len(records) < entities:
            common = {"title": [self.word() for _ in range(7)],
                      "description": [self.word() for _ in range(25)]}
            for _ in range(self.rng.randint(1, 12)):
                kept = self.rng.uniform(0.3, 0.9)
                records.append(Record(len(records), {
                    name: " ".join(word if self.rng.random() < kept else self.word()
                                   for word in words) for name, words in common.items()}))
        return records

    def two_lists(self, entities: int, overlap: float) -> tuple[list[Record], list[Record]]:
        """Two lists of that many people each, of which a share are in both."""
        shift = round(entities * (1 - overlap))
        people = [self.person() for _ in range(entities + shift)]
        left, right = ([Record(entity, self.noisy(people[entity]))
                        for entity in range(first, first + entities)] for first in (0, shift))
        return left, right


def only(fields: Fields, *names: str) -> Fields:
    return {name: fields[name] for name in names}
