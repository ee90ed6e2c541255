"""The command line."""

from __future__ import annotations

import argparse
import csv
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

DESCRIPTION = """\
Finds the rows of FILE that describe the same person, company or thing. With RIGHT,
finds for each row of FILE its match in RIGHT. For NAME.csv it writes:

  NAME.clusters.csv   every row, with its cluster and score
  NAME.entities.csv   the most complete row of each cluster
  NAME.links.csv      with RIGHT, in place of those two: every row, and its match
  NAME.review.html    plots, and the matches to check first"""

EPILOG = """\
COLUMNS is a list of names or numbers, such as name,street,5.

Without --dsn it runs a throwaway server; PG_CONFIG chooses the PostgreSQL. In a checkout,
the first run names and installs the Debian packages that it lacks, and builds editdist
into ~/.cache/editdist."""


@dataclass(frozen=True)
class Format:
    """What the user has said about the files. None means: detect it."""

    encoding: str | None = None
    separator: str | None = None
    header_line: int | None = None  # 0 if there is no header
    no_quotes: bool = False


@dataclass(frozen=True)
class Options(Format):
    file: Path = Path()
    right: Path | None = None
    columns: Sequence[str] = ()
    right_columns: Sequence[str] = ()
    ignore: Sequence[str] = ()
    must_agree: Sequence[str] = ()
    min_score: float = 0.5
    one_to_one: bool = False
    output_dir: Path | None = None
    force: bool = False
    verbatim: bool = False
    sql: bool = False
    dsn: str | None = None


def column_list(text: str) -> list[str]:
    names = next(csv.reader([" ".join(text.split())], skipinitialspace=True))
    if not names:
        raise argparse.ArgumentTypeError("must name a column")
    return names


def score(text: str) -> float:
    if not 0 <= float(text) <= 1:
        raise argparse.ArgumentTypeError(f"must be between 0 and 1, not {text}")
    return float(text)


def line_number(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError(f"must be 1 or more, not {text}")
    return int(text)


def separator(text: str) -> str:
    text = "\t" if text in ("tab", r"\t") else text
    if len(text) != 1 or text in '"\r\n':
        raise argparse.ArgumentTypeError("must be one character other than a quote, or tab")
    return text


def encoding(name: str) -> str:
    try:
        "a".encode(name)
    except LookupError:
        raise argparse.ArgumentTypeError(
            f"{name} is not an encoding, as utf-8 and windows-1250 are") from None
    return name


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=os.environ.get("EDITDIST_COMMAND"), usage="%(prog)s [OPTION...] FILE [RIGHT]",
        description=DESCRIPTION, epilog=EPILOG, argument_default=argparse.SUPPRESS,
        formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path, metavar="FILE", help=argparse.SUPPRESS)
    parser.add_argument("right", type=Path, nargs="?", default=None, help=argparse.SUPPRESS)

    add = parser.add_argument_group("matching").add_argument
    for option, meaning in [
            ("--columns", "compare these (default: all but ids and empty columns)"),
            ("--right-columns", "their counterparts in RIGHT (default: the same names)"),
            ("--ignore", "do not compare these"),
            ("--must-agree", "never match rows that differ in one of these")]:
        add(option, type=column_list, action="extend", metavar="COLUMNS", help=meaning)
    add("--min-score", type=score, metavar="S", help="0 to 1; higher merges less (default: 0.5)")
    add("--one-to-one", action="store_true", help="use each row of RIGHT at most once")

    add = parser.add_argument_group("reading (default: detected)").add_argument
    add("--encoding", type=encoding, metavar="NAME", help="such as utf-8 or windows-1250")
    add("--separator", type=separator, metavar="C", help="one character, or tab")
    add("--header-line", type=line_number, metavar="N", help="the line of the column names")
    add("--no-header", dest="header_line", action="store_const", const=0,
        help="the first line is a row like the others")
    add("--no-quotes", action="store_true", help='" is an ordinary character')

    add = parser.add_argument_group("writing").add_argument
    add("--output-dir", type=Path, metavar="DIR", help="write here (default: beside FILE)")
    add("--force", action="store_true", help="replace the files of an earlier run")
    add("--verbatim", action="store_true", help="put no ' before what looks like a formula")
    add("--sql", action="store_true", help="also write NAME.sql, which repeats the run in psql")

    add = parser.add_argument_group("server").add_argument
    add("--dsn", help="use this server, as in 'dbname=crm' or a URI; nothing stays in it")
    return parser


def parse_options() -> Options:
    parser = make_parser()
    options = Options(**vars(parser.parse_intermixed_args()))
    if not options.right and (options.one_to_one or options.right_columns):
        parser.error("--one-to-one and --right-columns need a second file")
    if options.right_columns and len(options.right_columns) != len(options.columns):
        parser.error("--right-columns needs as many --columns, in the same order")
    return options
