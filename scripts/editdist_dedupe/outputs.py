"""Writes the files of a run: all or none, and over nothing that the user has not given up."""

from __future__ import annotations

import csv
import os
import re
import secrets
from pathlib import Path
from typing import Iterable, Sequence, TextIO

from .messages import Refusal
from .options import Options
from .table import Table

# A spreadsheet takes a signed number for a number, and a sign alone for text.
FORMULA = re.compile(r"\s*(?![+-](?:[\d.,]*|[\d.]+[eE][+-]?\d+)\s*\Z)[=+@-]")


class Outputs:
    """Files are written under temporary names, and get their own in publish()."""

    def __init__(self, options: Options, suffixes: Sequence[str]) -> None:
        if not options.output_dir and not options.file.is_file():
            raise Refusal(f"{options.file} is not a file to write beside. Give --output-dir.")
        self._options = options
        self._folder = options.output_dir or options.file.parent
        self.paths = {suffix: self._folder / f"{options.file.stem}.{suffix}" for suffix in suffixes}
        self._drafts: dict[Path, Path] = {}
        self.formulas = 0
        self._check_paths()
        self._folder.mkdir(parents=True, exist_ok=True)
        if not os.access(self._folder, os.W_OK | os.X_OK):
            raise Refusal(f"cannot write in {self._folder}. Choose a folder with --output-dir.")

    def _check_paths(self) -> None:
        inputs = [path for path in (self._options.file, self._options.right) if path]
        for path in filter(os.path.lexists, self.paths.values()):
            if path.is_dir() or (path.exists() and any(map(path.samefile, inputs))):
                raise Refusal(f"{path} is an input or a folder. Write elsewhere with --output-dir.")
            if not self._options.force:
                raise Refusal(f"{path} exists. Replace it with --force, or write elsewhere with "
                              "--output-dir.")

    def _open(self, suffix: str, encoding: str) -> TextIO:
        draft = self._folder / f".editdist-{secrets.token_hex(8)}"
        self._drafts[draft] = self.paths[suffix]
        # The results are as private as the inputs.
        mode = 0o666
        for source in filter(None, (self._options.file, self._options.right)):
            mode &= source.stat().st_mode | 0o600
        return open(draft, "x", encoding=encoding, newline="",
                    opener=lambda path, flags: os.open(path, flags, mode))

    def _as_text(self, value: str) -> str:
        self.formulas += 1
        return "'" + value

    def write_csv(self, suffix: str, rows: Iterable[Sequence[str]], like: Table) -> None:
        if not self._options.verbatim:
            rows = ([self._as_text(value) if FORMULA.match(value) else value for value in row]
                    for row in rows)
        # A spreadsheet that saved any other encoding recognises UTF-8 only by a byte-order mark.
        with self._open(suffix, "utf-8" if like.is_plain_utf8 else "utf-8-sig") as file:
            csv.writer(file, delimiter=like.separator).writerows(rows)

    def write_text(self, suffix: str, parts: Iterable[str]) -> None:
        with self._open(suffix, "utf-8") as file:
            file.writelines(parts)

    def publish(self) -> None:
        self._check_paths()
        for draft, path in self._drafts.items():
            draft.replace(path)

    def close(self) -> None:
        for draft in self._drafts:
            draft.unlink(missing_ok=True)
