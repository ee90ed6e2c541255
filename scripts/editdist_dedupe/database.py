"""Runs the statements in one transaction that never commits, and so leaves nothing behind."""

from __future__ import annotations

import contextlib
import tempfile
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, Iterator, Sequence

import psycopg2
from psycopg2 import errorcodes

from .messages import Refusal
from .progress import ProgressBar
from .results import Match
from .statements import Statements

POLL_SECONDS = 0.2
NOT_INSTALLED = (errorcodes.UNDEFINED_FILE, errorcodes.FEATURE_NOT_SUPPORTED)


def connect(dsn: str) -> Any:
    return psycopg2.connect(dsn, client_encoding="UTF8",
                            fallback_application_name="editdist-dedupe")


class Database:
    def __init__(self, dsn: str, connection: Any) -> None:
        self._dsn, self.connection, self._cursor = dsn, connection, connection.cursor()
        self._schema = self._find_extension()
        self._cursor.execute("SELECT set_config('search_path', %s, true)", [self._schema])
        self._cursor.execute("SET LOCAL client_min_messages = warning")

    def _find_extension(self) -> str:
        """Its schema, quoted. If the database lacks it, it is created for this transaction."""
        try:
            self._cursor.execute("CREATE EXTENSION IF NOT EXISTS editdist")
        except psycopg2.Error as error:
            if error.pgcode not in NOT_INSTALLED:
                raise
            raise Refusal("editdist is not installed on that server. Install it there, or leave "
                          "out --dsn.") from None
        self._cursor.execute("SELECT extnamespace::regnamespace, extversion "
                             "FROM pg_catalog.pg_extension WHERE extname = 'editdist'")
        schema, version = self._cursor.fetchone()
        if version == "0.1.0":
            raise Refusal("that database has editdist 0.1.0. Run ALTER EXTENSION editdist UPDATE "
                          "in it, or leave out --dsn.")
        return str(schema)

    def load(self, statements: Statements) -> None:
        for create, copy, lines in statements.loads():
            self._cursor.execute(create)
            with tempfile.TemporaryFile() as data:
                data.writelines(map(str.encode, lines))
                data.seek(0)
                self._cursor.copy_expert(copy, data)

    def match(self, statements: Statements) -> tuple[dict[int, Match], list[str]]:
        """The match of each row that has one, and the server's warnings."""
        self.connection.notices.clear()
        bar = ProgressBar(lambda: connect(self._dsn), self._schema,
                          self.connection.get_backend_pid())
        # The call waits in a thread, so that this one can draw the bar and take a Ctrl-C.
        with contextlib.closing(bar), ThreadPoolExecutor(1) as pool:
            call = pool.submit(self._cursor.execute, statements.call())
            try:
                while wait([call], POLL_SECONDS).not_done:
                    bar.update()
            finally:
                while not call.done():
                    self.connection.cancel()
                    wait([call], POLL_SECONDS)
            call.result()
        warnings = [notice.strip() for notice in self.connection.notices]
        self._cursor.execute(statements.matches())
        return {row: Match(*rest) for row, *rest in self._cursor}, warnings

    def weights(self, statements: Statements, rows: Sequence[int]) -> dict[int, list[float]]:
        """For each of the rows, each field's weight for or against its match."""
        self._cursor.execute(statements.evidence(), [list(rows)])
        return {row: [evidence.get(name, 0.0) for name in statements.names]
                for row, evidence in self._cursor}


@contextlib.contextmanager
def open_database(dsn: str) -> Iterator[Database]:
    try:
        with contextlib.closing(connect(dsn)) as connection:
            yield Database(dsn, connection)
            connection.rollback()
    except psycopg2.Error as error:
        raise Refusal(f"PostgreSQL: {str(error).strip()}") from None
