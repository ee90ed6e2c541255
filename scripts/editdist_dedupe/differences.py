"""Finds the characters in which two values differ, as a reader would see them."""

from __future__ import annotations

import difflib
import itertools
import re
from typing import NamedTuple, Sequence

# Below this ratio, what two values have in common is chance, and all of each is marked.
LEAST_LIKENESS = 0.6


class Piece(NamedTuple):
    text: str
    differs: bool


def as_written(value: str) -> Sequence[int]:
    return range(len(value))


def by_word(value: str) -> Sequence[int]:
    words = sorted(re.finditer(r"\S+", value), key=lambda word: word[0].lower())
    return [at for word in words for at in range(*word.span())]


class Alignment:
    """Of two values, each read at the given positions. Case is no difference."""

    def __init__(self, values: Sequence[str], orders: Sequence[Sequence[int]]) -> None:
        a, b = ([value[at].lower() for at in order] for value, order in zip(values, orders))
        matcher = difflib.SequenceMatcher(None, a, b, autojunk=False)
        self.likeness = matcher.ratio()
        self.differing = [set(order) for order in orders]
        for block in matcher.get_matching_blocks():
            for differing, order, start in zip(self.differing, orders, block):
                differing.difference_update(order[start:start + block.size])


def pieces(value: str, differing: set[int]) -> list[Piece]:
    return [Piece("".join(value[at] for at in run), differs)
            for differs, run in itertools.groupby(range(len(value)), differing.__contains__)]


def marked(*values: str) -> list[list[Piece]]:
    """Two values in pieces. Nothing differs from an unknown value."""
    if not all(values):
        return [pieces(value, set()) for value in values]
    plain, reordered = (Alignment(values, [order(value) for value in values])
                        for order in (as_written, by_word))
    # Sorting the words also hides the spaces, so it must do more than that to be chosen.
    spaces = sum(value.count(" ") for value in values)
    is_reordered = sum(map(len, reordered.differing)) + spaces < sum(map(len, plain.differing))
    best = reordered if is_reordered else plain
    if best.likeness < LEAST_LIKENESS:
        return [[Piece(value, True)] for value in values]
    return list(map(pieces, values, best.differing))
