"""Runs the SQL of each page of the manual, top to bottom, through psql in a new database.

A code block that names no language is the output of the SQL directly before it. A block of SQL that
directly follows the comment `<!-- not run -->` is only a fragment, and can have no output.
"""

import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"(?P<before>.*?)^(?P<indent> *)```(?P<language>\w*)\n(?P<text>.*?)^ *```$",
                   re.DOTALL | re.MULTILINE)
TABLE_RULE = re.compile(r"^ *-{3,}[-+]* *$", re.MULTILINE)
END_OF_EXAMPLE = "-- end of example --"


def examples(markdown):
    """Pairs of SQL and its output or None. Raises ValueError for an output that is not in one."""
    found, follows_sql = [], False
    for block in BLOCK.finditer(markdown):
        language, before = block["language"], block["before"].strip()
        text = re.sub(f"(?m)^{block['indent']}", "", block["text"])
        follows_sql = follows_sql and not before
        if not language and follows_sql:
            found[-1] = (found[-1][0], text)
        elif not language or (language == "text" and (follows_sql or TABLE_RULE.search(text))):
            raise ValueError(f"nothing compares this output; put it directly after its SQL, with "
                             f"no language, or else name its language:\n{text}")
        follows_sql = language == "sql" and not before.endswith("<!-- not run -->")
        if follows_sql:
            found.append((text, None))
    return found


def significant_lines(output):
    return [line.rstrip() for line in output.splitlines() if line.strip()]


@pytest.mark.parametrize("gap", ["", "\n", "\n\n"])
def test_an_output_is_found_after_any_gap(gap):
    assert examples(f"```sql\nTABLE t;\n```\n{gap}```\n1\n```\n") == [("TABLE t;\n", "1\n")]


@pytest.mark.parametrize("markdown", [
    "```\n1\n```", "```sql\n;\n```\nIt gives:\n```\n1\n```", "```sql\n;\n```\n```text\n1\n```",
    "<!-- not run -->\n```sql\n;\n```\n```\n1\n```", "```sql\n;\n```\n```\n1\n```\n```\n2\n```",
    "```text\n a | b\n---+---\n```"], ids=range(6))
def test_an_output_that_is_not_compared_is_refused(markdown):
    with pytest.raises(ValueError):
        examples(markdown)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples_give_their_output(new_database, page, tmp_path):
    found = examples(page.read_text("utf-8"))
    script = "".join(f"{sql}\\echo {END_OF_EXAMPLE}\n" for sql, _ in found)
    creates_it = re.search(r"CREATE EXTENSION editdist\b", script)
    db = new_database(extensions=[] if creates_it else ["editdist"])
    psql = subprocess.run(
        ["psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--pset=footer=off",
         f"dbname={db.name} client_encoding=UTF8"],
        input=script, cwd=tmp_path, capture_output=True, encoding="utf-8", check=False)
    assert psql.returncode == 0, psql.stderr
    outputs = psql.stdout.split(END_OF_EXAMPLE)[:-1]
    assert len(outputs) == len(found)
    for (sql, wanted), output in zip(found, outputs):
        if wanted is not None:
            assert significant_lines(output) == significant_lines(wanted), sql


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
