"""Runs the SQL of each page of the manual, top to bottom, through psql in a new database.

A plain code block that directly follows a block of SQL is its output. A block of SQL that directly
follows the comment `<!-- not run -->` is only a fragment.
"""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = re.compile(r"(<!-- not run -->\n)?```sql\n(.*?)```\n(?:\n```\n(.*?)```)?", re.DOTALL)
END_OF_EXAMPLE = "-- end of example --"


def examples(page):
    return [(sql, output) for skipped, sql, output in EXAMPLE.findall(page.read_text("utf-8"))
            if not skipped]


def significant_lines(output):
    return [line.rstrip() for line in output.splitlines() if line.strip()]


PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if examples(page)]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_give_their_output(new_database, page, tmp_path):
    script = "".join(f"{sql}\\echo {END_OF_EXAMPLE}\n" for sql, _ in examples(page))
    db = new_database(extensions=[] if "CREATE EXTENSION editdist" in script else ["editdist"])
    psql = subprocess.run(
        ["psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--pset=footer=off",
         f"dbname={db.name} client_encoding=UTF8"],
        input=script, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert psql.returncode == 0, psql.stderr
    for (sql, wanted), output in zip(examples(page), psql.stdout.split(END_OF_EXAMPLE)):
        if wanted:
            assert significant_lines(output) == significant_lines(wanted), sql


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))],
                         ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
