"""The server's matches, and the rows of the CSV files that they make."""

from __future__ import annotations

from collections import defaultdict
from typing import Iterator, Mapping, NamedTuple, Sequence

from .table import Table, unique_names

Rows = Iterator[Sequence[str]]


class Match(NamedTuple):
    cluster: int  # its first row; in a link, the row of the right file
    partner: int  # in a link, a row of the right file
    score: float


def clusters_of(matches: Mapping[int, Match]) -> dict[int, list[int]]:
    """The rows of each cluster that has a match."""
    clusters = defaultdict(list)
    for row, match in matches.items():
        clusters[match.cluster].append(row)
    return dict(clusters)


def extended_header(table: Table, *added: str) -> list[str]:
    return [*table.header, *unique_names(added, table.names)]


def clustered_rows(table: Table, matches: Mapping[int, Match]) -> Rows:
    yield extended_header(table, "cluster", "score")
    for number, row in enumerate(table.rows, 1):
        match = matches.get(number)
        yield (*row, str(match.cluster), f"{match.score:g}") if match else (*row, str(number), "")


def entity_rows(table: Table, matches: Mapping[int, Match]) -> Rows:
    def completeness(number: int) -> tuple[int, float]:
        return sum(bool(value.strip()) for value in table.row(number)), matches[number].score

    clusters = clusters_of(matches)
    yield extended_header(table, "cluster", "cluster_size")
    for number, row in enumerate(table.rows, 1):
        if members := clusters.get(number):
            yield (*table.row(max(members, key=completeness)), str(number), str(len(members)))
        elif number not in matches:
            yield (*row, str(number), "1")


def linked_rows(left: Table, right: Table, matches: Mapping[int, Match]) -> Rows:
    added = ["score", "right_row", *(f"right_{name}" for name in right.names)]
    yield extended_header(left, *added)
    for number, row in enumerate(left.rows, 1):
        if match := matches.get(number):
            yield (*row, f"{match.score:g}", str(match.partner), *right.row(match.partner))
        else:
            yield (*row, *[""] * len(added))
