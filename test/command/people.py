"""Invented people, some of them entered more than once. As a program, it prints them as CSV."""

import csv
import io
import random
import sys

HEADER = ["id", "name", "street", "city", "born", "phone"]
GIVEN = """Anna José Søren Mei Dana Omar Inès Jürgen Priya Tomás Lucy Kwame Elena Björn Noor Hugo
Zoë Ravi Marta Felix Aiko Liam Chloé Ivan Nadia Oscar Freya Mateo Ingrid Samuel""".split()
STEMS = "Al Bran Cal Dun Fen Gar Hal Kes Lin Mar Nor Pem Ros Stan Thorn Ver Wil Ash".split()
ENDINGS = "berg wick ton ley sen dal ford mann ini ez stein wood".split()
ROADS = {"Road": "Rd", "Street": "St", "Lane": "Ln", "Avenue": "Ave"}


def person(rng):
    def word():
        return rng.choice(STEMS) + rng.choice(ENDINGS)

    return [f"{rng.choice(GIVEN)} {word()}",
            f"{rng.randint(1, 199)} {word()} {rng.choice(list(ROADS))}",
            rng.choice(STEMS[:8]) + rng.choice(["mere", "port", "bridge"]),
            f"{rng.randint(1940, 2005)}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
            f"555-{rng.randint(0, 999):03}-{rng.randint(0, 9999):04}"]


def entered_again(rng, values):
    values = list(values)
    for _ in range(rng.randint(1, 4)):
        field, change = rng.randrange(len(values)), rng.random()
        value = values[field]
        if change < 0.6 and len(value) > 3:
            at = rng.randrange(1, len(value) - 1)
            typo = rng.choice([value[at + 1], value[at + 1] + value[at]])
            values[field] = value[:at] + typo + value[at + 2:]
        elif change < 0.7:
            values[0] = ", ".join(reversed(values[0].split(" ", 1))).replace(",,", "")
        elif change < 0.8:
            for road, short in ROADS.items():
                values[1] = values[1].replace(road, short)
        elif field > 0:
            values[field] = person(rng)[field] if field in (1, 4) else ""
    return values


def people(count, seed=1):
    """The rows, and the person that each describes."""
    rng, entries = random.Random(seed), []
    for number in range(count):
        values = person(rng)
        entries.append((number, values))
        while rng.random() < 0.3:
            entries.append((number, entered_again(rng, values)))
    rng.shuffle(entries)
    return ([[str(at), *values] for at, (_, values) in enumerate(entries, 1)],
            [number for number, _ in entries])


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


if __name__ == "__main__":
    print(as_csv([HEADER, *people(int(sys.argv[1]))[0]]), end="")
