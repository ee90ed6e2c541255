"""Fixtures that run scripts/dedupe against the server of the PG* variables."""

import contextlib
import csv
import subprocess
import sys
from pathlib import Path

import psycopg2
import pytest

from people import HEADER, as_csv, people

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
sys.path.insert(0, str(SCRIPTS))


class Command:
    """Runs in a folder that holds people.csv."""

    def __init__(self, folder, dsn):
        self.folder, self.dsn = folder, dsn
        self.rows, self.truth = people(150)
        self.save("people.csv", [HEADER, *self.rows])

    def line(self, *arguments):
        return [SCRIPTS / "dedupe", "--dsn", self.dsn, *arguments]

    def __call__(self, *arguments, status=0):
        done = subprocess.run(self.line(*arguments), cwd=self.folder, capture_output=True,
                              encoding="utf-8")
        assert done.returncode == status and "Traceback" not in done.stderr, done.stderr
        return done.stderr + done.stdout

    def save(self, name, rows, encoding="utf-8", **dialect):
        (self.folder / name).write_bytes(as_csv(rows, **dialect).encode(encoding))

    def load(self, name, **dialect):
        with (self.folder / name).open(encoding="utf-8", newline="") as file:
            return list(csv.reader(file, **dialect))

    def files(self):
        return sorted(path.name for path in self.folder.iterdir())

    def sql(self, statement):
        with contextlib.closing(psycopg2.connect(self.dsn)) as connection:
            connection.autocommit = True
            cursor = connection.cursor()
            cursor.execute(statement)
            return cursor.fetchall() if cursor.description else None


@pytest.fixture(scope="session")
def dsn():
    subprocess.run(["createdb", "--template=template0", "--encoding=UTF8", "command"], check=True)
    yield "dbname=command"
    subprocess.run(["dropdb", "--force", "command"], check=True)


@pytest.fixture
def dedupe(tmp_path, dsn):
    command = Command(tmp_path, dsn)
    yield command
    command.sql("DROP EXTENSION IF EXISTS editdist")
