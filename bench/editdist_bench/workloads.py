"""Seeded workloads, made from data that Debian ships."""

import csv
import itertools
import random
import re
import string
from collections import Counter
from collections.abc import Iterable, Mapping
from pathlib import Path

from faker.providers.person import en, en_US

SEED = 1
TYPO_COPY_SHARE = 0.1
RARE_SURNAMES = 80_000
DICTIONARY = Path("/usr/share/dict/american-english-insane")
IEEE_DATA = Path("/usr/share/ieee-data")
FUZZYSTRMATCH_MAX_LENGTH = 255


class NamePool:
    """Common names at their real frequencies, continued by rare ones on a Zipf curve."""

    def __init__(self, common: Mapping[str, float], rare: Iterable[str]) -> None:
        self._names = sorted(common) + [name for name in rare if name not in common]
        rarest = min(common.values())
        weights = [common.get(name) or rarest * len(common) / rank
                   for rank, name in enumerate(self._names, 1)]
        self._cumulative = list(itertools.accumulate(weights))

    def draw(self, count: int, rng: random.Random) -> list[str]:
        return rng.choices(self._names, cum_weights=self._cumulative, k=count)


def given_names(rng: random.Random) -> NamePool:
    common: Counter[str] = Counter(en_US.Provider.first_names_female)
    common.update(en_US.Provider.first_names_male)
    rare = sorted(set(en.Provider.first_names))
    rng.shuffle(rare)
    return NamePool(common, rare)


def surnames(rng: random.Random) -> NamePool:
    proper_nouns = re.findall(r"^[A-Z][a-z]{3,10}$", DICTIONARY.read_text("utf-8"), re.MULTILINE)
    rare = rng.sample(proper_nouns, min(RARE_SURNAMES, len(proper_nouns)))
    return NamePool(en_US.Provider.last_names, rare)


def with_typo(name: str, rng: random.Random) -> str:
    letters = list(name)
    at = rng.randrange(1, len(letters))
    match rng.choice(("insert", "delete", "substitute", "transpose")):
        case "insert":
            letters.insert(at, rng.choice(string.ascii_lowercase))
        case "delete":
            del letters[at]
        case "substitute":
            letters[at] = rng.choice(string.ascii_lowercase)
        case "transpose":
            letters[at - 1], letters[at] = letters[at], letters[at - 1]
    return "".join(letters)


def people(count: int) -> list[str]:
    """Full names in random order, a tenth of them copies of another with one typo."""
    rng = random.Random(SEED)
    given, family = given_names(rng), surnames(rng)
    copies = round(count * TYPO_COPY_SHARE)
    names = [f"{first} {last}" for first, last
             in zip(given.draw(count - copies, rng), family.draw(count - copies, rng))]
    names += [with_typo(name, rng) for name in rng.choices(names, k=copies)]
    rng.shuffle(names)
    return names


def companies() -> list[str]:
    """The distinct names in the IEEE's registries of MAC addresses, in random order."""
    found: set[str] = set()
    for registry in ("oui", "mam", "oui36", "iab"):
        with (IEEE_DATA / f"{registry}.csv").open(encoding="utf-8", newline="") as lines:
            found.update(row["Organization Name"].strip() for row in csv.DictReader(lines))
    names = sorted(name for name in found if 0 < len(name) <= FUZZYSTRMATCH_MAX_LENGTH)
    random.Random(SEED).shuffle(names)
    return names
