"""Finds the separator and the header of a CSV text."""

from __future__ import annotations

import csv
import itertools
import re
import sys
from collections import Counter
from dataclasses import dataclass, replace
from typing import Iterator, NamedTuple, Sequence

from .messages import Refusal, quoted
from .options import Format

# On a tie the earlier wins: a comma is the likeliest to be part of a value.
SEPARATORS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
SAMPLE_RECORDS = 200
LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
SEPARATOR_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*[\r\n]', re.IGNORECASE)
CODE_FENCE = re.compile(r"```\w*")
EMAIL = re.compile(r"[^@\s]+@[^@\s]+\.\w+")

csv.field_size_limit(sys.maxsize)


class Record(NamedTuple):
    line: int
    cells: list[str]

    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell.strip()]

    def excerpt(self) -> str:
        return f"line {self.line} ({quoted(', '.join(self.filled()))})"


@dataclass(frozen=True)
class Layout:
    separator: str
    first_line: int = 1
    no_quotes: bool = False
    is_spaced: bool = False  # a space follows each separator

    def records(self, text: str, strict: bool = True) -> Iterator[Record]:
        """The records from first_line on, but for the empty ones."""
        lines = itertools.islice((line[0] for line in LINE.finditer(text)), self.first_line - 1,
                                 None)
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=self.is_spaced,
                            quoting=csv.QUOTE_NONE if self.no_quotes else csv.QUOTE_MINIMAL,
                            strict=strict)
        line = self.first_line
        try:
            for cells in reader:
                content = "".join(cells).strip()
                if content and not CODE_FENCE.fullmatch(content):
                    yield Record(line, cells)
                line = self.first_line + reader.line_num
        except csv.Error:
            raise Refusal(f"line {line} has a value whose quotes do not close at its end. Double "
                          "each quote inside it, or use --no-quotes.") from None

    def sample(self, text: str) -> list[Record]:
        return list(itertools.islice(self.records(text, strict=False), SAMPLE_RECORDS))


def usual_width(records: Sequence[Record]) -> tuple[int, int]:
    """The commonest number of cells, and how many records have it."""
    widths = Counter(len(record.cells) for record in records)
    return max(widths.items(), key=lambda item: (item[1], item[0]), default=(0, 0))


def choose_separator(text: str, layout: Layout) -> Layout:
    """The layout under which the most records have one width, of two cells or more."""
    def merit(candidate: Layout) -> tuple[int, int]:
        width, records = usual_width(candidate.sample(text))
        return (records, width) if width > 1 else (0, 0)

    candidates = [replace(layout, separator=separator, is_spaced=is_spaced)
                  for separator in SEPARATORS for is_spaced in (False, True)]
    best = max(candidates, key=merit)
    if not merit(best)[0]:
        # There is one column, and the separator is one that splits none of its values.
        best = min(reversed(candidates), key=lambda candidate: (
            sum(len(record.cells) for record in candidate.sample(text)),
            candidate.separator == "|"))
    return replace(layout, separator=best.separator)


def is_datum(cell: str) -> bool:
    """Whether it is a number, a date, a code or an address, as a column's name seldom is."""
    cell = cell.strip()
    digits, letters = sum(map(str.isdigit, cell)), sum(map(str.isalpha, cell))
    return digits > letters or cell[:1].isdigit() or bool(EMAIL.fullmatch(cell))


class Sample:
    """The first records of a file, and what most of them have in each column."""

    def __init__(self, records: list[Record]) -> None:
        self.records = records
        # The later half is clear of titles.
        body = records[len(records) // 2:]
        columns = itertools.zip_longest(*(record.cells for record in body), fillvalue="")
        values = [[cell for cell in column if cell.strip()] for column in columns]
        self.used = [at for at, cells in enumerate(values) if cells]
        self.of_data = [at for at in self.used
                        if 2 * sum(map(is_datum, values[at])) > len(values[at])]

    def data_cells(self, record: Record) -> list[str]:
        return [cell for at, cell in enumerate(record.cells) if at in self.of_data and cell.strip()]

    def has_names_for_data(self, record: Record) -> bool:
        cells = self.data_cells(record)
        return 0 < len(cells) == len(self.of_data) and not any(map(is_datum, cells))

    def has_data(self, record: Record) -> bool:
        cells = self.data_cells(record)
        return 2 * sum(map(is_datum, cells)) > len(cells)

    def is_doubtful(self, header: Record) -> bool:
        """Whether a column has no name, or has its name among its values."""
        def recurs(at: int, name: str) -> bool:
            return any(record.cells[at:at + 1] == [name] and record.cells != header.cells
                       for record in self.records)

        return not self.has_names_for_data(header) and any(
            not name.strip() or recurs(at, name)
            for at, name in enumerate(header.cells) if at in self.used)

    def header(self) -> Record:
        """The first record that fills most columns, unless a better one follows before the data."""
        if len(self.used) == 1:
            return self._header_of_one_column()
        wide = [record for record in self.records if 2 * len(record.filled()) > len(self.used)]
        header = (wide or self.records)[0]
        for record in wide[1:]:
            if len(record.filled()) > len(header.filled()) and self.has_names_for_data(record):
                header = record
            elif len(record.cells) == usual_width(self.records)[0]:
                break
        return header

    def _header_of_one_column(self) -> Record:
        """A title fills it too, and shows only by a # or by the empty line below it."""
        first, *others = [record for record in self.records
                          if not record.cells[0].startswith("# ")] or self.records
        if len(others) > 1 and first.line + 1 < others[0].line == others[1].line - 1:
            return others[0]
        return first


def find_layout(text: str, given: Format, notes: list[str]) -> Layout:
    """The layout whose first record is the header, if there is one."""
    declared = SEPARATOR_LINE.match(text)
    separator = given.separator or (declared[1] if declared else None)
    layout = Layout(separator or ",", given.header_line or (2 if declared else 1), given.no_quotes)
    if not separator:
        layout = choose_separator(text, layout)
    records = layout.sample(text)
    if not records:
        raise Refusal(f"it has nothing from line {given.header_line} on. Check --header-line."
                      if given.header_line else "it is empty.")

    header = records[0]
    if given.header_line is None and len(records) > 1:
        sample = Sample(records)
        header = sample.header()
        if sample.has_data(header):
            raise Refusal(f"{header.excerpt()} looks like data, not like column names. Use "
                          "--no-header, or --header-line with the line of the names.")
        if header is not records[0]:
            notes.append(f"Took line {header.line} for the header, and skipped from "
                         f"{records[0].excerpt()} on. If that is wrong, use --header-line.")
        elif sample.is_doubtful(header):
            notes.append(f"Took {header.excerpt()} for the header. If that is wrong, use "
                         "--header-line or --no-header.")
    later_cells = [cell for cell in header.cells[1:] if cell]
    is_spaced = bool(later_cells) and all(cell.startswith(" ") for cell in later_cells)
    return replace(layout, first_line=header.line, is_spaced=is_spaced)
