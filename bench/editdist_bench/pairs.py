"""Seeded pairs of ASCII strings, for the kernels."""

import csv
import random
from pathlib import Path

from .workloads import IEEE_DATA, SEED

Pairs = list[tuple[str, str]]

DNA = "ACGT"
PROTEIN = "ACDEFGHIKLMNPQRSTVWY"
RRNA = Path("/usr/share/microbiomeutil-data/RESOURCES/rRNA16S.gold.fasta")


def vendors() -> list[str]:
    """Company names with their addresses."""
    with (IEEE_DATA / "oui.csv").open(encoding="utf-8", newline="") as lines:
        return sorted({" ".join(f"{row['Organization Name']} {row['Organization Address']}".split())
                       for row in csv.DictReader(lines)})


def genes() -> list[str]:
    records = RRNA.read_text("utf-8").split("\n>")
    return ["".join(record.splitlines()[1:]).upper() for record in records]


def drawn_from(strings: list[str], count: int) -> Pairs:
    """The peers count bytes, so only ASCII strings take part."""
    rng = random.Random(SEED)
    pool = [string for string in strings if string and string.isascii()]
    return [(rng.choice(pool), rng.choice(pool)) for _ in range(count)]


def unrelated(m: int, n: int, alphabet: str, count: int) -> Pairs:
    rng = random.Random(SEED)
    return [("".join(rng.choices(alphabet, k=m)), "".join(rng.choices(alphabet, k=n)))
            for _ in range(count)]


def edited(text: str, edits: int, rng: random.Random) -> str:
    """Applies that many insertions, deletions and substitutions of a letter foreign to DNA."""
    letters = list(text)
    for at in rng.sample(range(len(letters)), edits):
        letters[at] = rng.choice(("N" + letters[at], "", "N"))
    return "".join(letters)


def near_copies(length: int, edits: int, count: int, period: int | None = None) -> Pairs:
    rng = random.Random(SEED)
    period = period or length
    originals = ["".join(rng.choices(DNA, k=period)) * (length // period) for _ in range(count)]
    return [(original, edited(original, edits, rng)) for original in originals]


def near_subsequences(m: int, n: int, edits: int, count: int) -> Pairs:
    """The distance is exactly n - m + edits, since each N takes a substitution."""
    rng = random.Random(SEED)
    pairs = []
    for _ in range(count):
        long = rng.choices(DNA, k=n)
        short = [long[at] for at in sorted(rng.sample(range(n), m))]
        for at in rng.sample(range(m), edits):
            short[at] = "N"
        pairs.append(("".join(short), "".join(long)))
    return pairs
