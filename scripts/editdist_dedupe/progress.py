"""A progress bar on a terminal, from the view editdist_progress."""

from __future__ import annotations

import contextlib
import shutil
import sys
from typing import Any, Callable

import psycopg2
from tqdm import tqdm

BAR_COLUMNS = 72
WITH_TOTAL = "{desc:<10} {percentage:3.0f}% |{bar}| {elapsed}"
WITHOUT_TOTAL = "{desc:<10} {elapsed}"


class ProgressBar:
    """It shows only the time if it has no second connection, or the view is not committed."""

    def __init__(self, connect: Callable[[], Any], schema: str, pid: int) -> None:
        self._query = (f"SELECT phase, done, total FROM {schema}.editdist_progress "
                       f"WHERE pid = {pid:d}")
        # tqdm would draw nothing on a terminal that reports no size.
        columns, lines = shutil.get_terminal_size()
        self._bar = tqdm(desc="working", bar_format=WITHOUT_TOTAL, leave=False,
                         ncols=min(columns - 1, BAR_COLUMNS), nrows=lines,
                         disable=not sys.stderr.isatty())
        self._connection = None
        if sys.stderr.isatty():
            with contextlib.suppress(psycopg2.Error):
                self._connection = connect()
                self._connection.autocommit = True

    def _poll(self) -> tuple[str, int, int | None] | None:
        if not self._connection:
            return None
        try:
            cursor = self._connection.cursor()
            cursor.execute(self._query)
        except psycopg2.Error:
            self._disconnect()
            return None
        row: tuple[str, int, int | None] | None = cursor.fetchone()
        return row

    def _disconnect(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def update(self) -> None:
        if row := self._poll():
            self._bar.desc, self._bar.n, self._bar.total = row
            self._bar.bar_format = WITH_TOTAL if self._bar.total else WITHOUT_TOTAL
        self._bar.refresh()

    def close(self) -> None:
        self._disconnect()
        self._bar.close()
