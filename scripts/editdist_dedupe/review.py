"""The page for review. It shows a fixed amount, so that its size does not grow with the input."""

from __future__ import annotations

import bisect
import heapq
import unicodedata
from collections import Counter
from pathlib import Path
from typing import Iterable, Iterator, Mapping, NamedTuple, Sequence

import jinja2

from .differences import Piece, marked
from .fields import Field
from .messages import clipped, counted, printable
from .results import Match, clusters_of
from .table import Table

UNCERTAIN_CLUSTERS = 50
LARGEST_CLUSTERS = 10
PAIRS_PER_LARGE_CLUSTER = 5
MAX_FIELDS = 12
MAX_CHARACTERS = 100
SCORE_BINS = 20
# The least size in each bar of the plot of sizes.
SIZE_BINS = (1, 2, 3, 4, 5, 6, 11, 21, 101)

Weights = Mapping[int, Sequence[float]]


class Bar(NamedTuple):
    label: str
    number: int


class Line(NamedTuple):
    label: str
    cells: Sequence[list[Piece]]


class Pair(NamedTuple):
    score: float
    lines: tuple[Line, Line]
    weights: list[float]


class Cluster(NamedTuple):
    title: str
    detail: str
    pairs: list[Pair]


def displayed(value: str) -> str:
    value = " ".join(printable(unicodedata.normalize("NFC", value)).split())
    return clipped(value, MAX_CHARACTERS)


def score_bars(scores: Iterable[float]) -> list[Bar]:
    """From the lowest score, or from 0.5, to 1."""
    counts = Counter(min(int(score * SCORE_BINS), SCORE_BINS - 1) for score in scores)
    return [Bar(f"{at / SCORE_BINS:.2f}", counts[at])
            for at in range(min([*counts, SCORE_BINS // 2]), SCORE_BINS)]


def size_bars(sizes: Mapping[int, int]) -> list[Bar]:
    counts = [0] * len(SIZE_BINS)
    for size, number in sizes.items():
        counts[bisect.bisect(SIZE_BINS, size) - 1] += number
    labels = [f"{low}" if above == low + 1 else f"{low}–{above - 1}"
              for low, above in zip(SIZE_BINS, SIZE_BINS[1:])]
    return list(map(Bar, [*labels, f"{SIZE_BINS[-1]}+"], counts))


class Review:
    """In a link, a cluster is the left rows that have the same right row."""

    def __init__(self, tables: Sequence[Table], fields: Sequence[Field],
                 matches: Mapping[int, Match]) -> None:
        self._tables, self._fields, self._matches = tables, fields, matches
        self._is_link = len(tables) == 2
        self._clusters = clusters = clusters_of(matches)
        uncertain = heapq.nsmallest(
            UNCERTAIN_CLUSTERS, clusters, key=lambda at: min(map(self._score, clusters[at])))
        largest = heapq.nlargest(
            LARGEST_CLUSTERS, (at for at in clusters if len(clusters[at]) > 1),
            key=lambda at: len(clusters[at]))
        self._uncertain = {at: self._weakest_rows(at, 1) for at in uncertain}
        self._largest = {at: self._weakest_rows(at, PAIRS_PER_LARGE_CLUSTER) for at in largest}

    def _score(self, row: int) -> float:
        return self._matches[row].score

    def _weakest_rows(self, cluster: int, limit: int) -> list[int]:
        """One row for each of its weakest pairs. Two rows are often each other's partner."""
        def is_second_of_pair(row: int) -> bool:
            partner = self._matches[row].partner
            return not self._is_link and partner < row == self._matches[partner].partner

        rows = (row for row in self._clusters[cluster] if not is_second_of_pair(row))
        return heapq.nsmallest(limit, rows, key=self._score)

    def shown_rows(self) -> list[int]:
        """The rows whose weights the page needs."""
        return [row for rows in (*self._uncertain.values(), *self._largest.values())
                for row in rows]

    def totals(self) -> list[tuple[int, str]]:
        rows, matched = len(self._tables[0].rows), len(self._matches)
        if self._is_link:
            return [(rows, "rows"), (matched, "linked"), (rows - matched, "not linked")]
        duplicates = matched - len(self._clusters)
        return [(rows, "rows"), (rows - duplicates, "entities"), (duplicates, "duplicates")]

    def _pair(self, row: int, shown: Sequence[int], weights: Weights) -> Pair:
        partner = self._matches[row].partner
        ours, theirs = ([displayed(self._tables[side].row(number)[self._fields[at].columns[side]])
                         for at in shown] for side, number in ((0, row), (-1, partner)))
        sides = ("left", "right") if self._is_link else ("row", "row")
        above, below = zip(*map(marked, ours, theirs))
        return Pair(self._score(row),
                    (Line(f"{sides[0]} {row}", above), Line(f"{sides[1]} {partner}", below)),
                    [weights[row][at] for at in shown])

    def _section(self, clusters: Mapping[int, Sequence[int]], shown: Sequence[int],
                 weights: Weights) -> list[Cluster]:
        title, member = ("Right row", "left row") if self._is_link else ("Cluster", "row")
        return [Cluster(f"{title} {at}", counted(len(self._clusters[at]), member),
                        [self._pair(row, shown, weights) for row in rows])
                for at, rows in clusters.items()]

    def page(self, weights: Weights, warnings: Sequence[str], notes: Sequence[str],
             call: str) -> Iterator[str]:
        shown = sorted(heapq.nlargest(
            MAX_FIELDS, range(len(self._fields)),
            key=lambda at: sum(abs(each[at]) for each in weights.values())))
        sizes = Counter(map(len, self._clusters.values()))
        if not self._is_link:
            sizes[1] += len(self._tables[0].rows) - len(self._matches)
        environment = jinja2.Environment(
            loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True,
            undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True)
        return map(printable, environment.get_template("review.html").generate(
            files=[table.path.name for table in self._tables], is_link=self._is_link,
            totals=self.totals(), warnings=warnings, notes=notes, call=call,
            scores=score_bars(match.score for match in self._matches.values()),
            sizes=size_bars(sizes), names=[displayed(self._fields[at].name) for at in shown],
            hidden_fields=len(self._fields) - len(shown),
            uncertain=self._section(self._uncertain, shown, weights),
            largest=self._section(self._largest, shown, weights)))
