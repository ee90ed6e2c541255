"""A file as people save it gives the clean file's table, or a message with the cause and option."""

import csv
import re

import pytest

from editdist_dedupe.messages import Refusal
from editdist_dedupe.options import Format
from editdist_dedupe.table import read_table
from people import HEADER, as_csv, people

ROWS = people(40)[0]
ALL = [HEADER, *ROWS]
CLEAN = as_csv(ALL)
LINES = CLEAN.splitlines(keepends=True)


def inserted(line, text):
    return "".join([*LINES[:line - 1], text, *LINES[line - 1:]])


SILENT = {
    "clean": CLEAN,
    "no final line end": CLEAN.rstrip(),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "mixed line ends": CLEAN.replace("\n", "\r\n", 9),
    "Ctrl-Z": CLEAN + "\x1a",
    "semicolons": as_csv(ALL, delimiter=";"),
    "tabs": as_csv(ALL, delimiter="\t"),
    "bars": as_csv(ALL, delimiter="|"),
    "all quoted": as_csv(ALL, quoting=csv.QUOTE_ALL),
    "space after separator": as_csv(ALL, quoting=csv.QUOTE_ALL).replace('","', '", "'),
    "sep=": "sep=:\r\n" + as_csv(ALL, delimiter=":"),
    "trailing separator": CLEAN.replace("\n", ",\n"),
    "trailing separator in rows": LINES[0] + "".join(LINES[1:]).replace("\n", ",\n"),
    "trailing separator in header": CLEAN.replace("\n", ",\n", 1),
    "empty rows": "\n" + inserted(4, "\n  \n,,,,,\n") + ",,,,,\n" * 300,
    "code fence": f"```csv\n{CLEAN}```\n",
    "spaces in names": CLEAN.replace("name,", "name\xa0,", 1),
    "BOM": CLEAN.encode("utf-8-sig"),
    "BOM before a quote": as_csv(ALL, quoting=csv.QUOTE_ALL).encode("utf-8-sig"),
    "UTF-16": as_csv(ALL, delimiter="\t", lineterminator="\r\n").encode("utf-16"),
    "UTF-16LE without BOM": CLEAN.encode("utf-16-le"),
    "UTF-16BE without BOM": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
}
NOTED = {
    "Windows-1252": (CLEAN.encode("cp1252"), "Read as Windows-1252.*--encoding"),
    "title": ("Customers\n\n" + CLEAN, "Took line 3 .*Customers.*--header-line"),
    "padded title": ("Customers,,,,,\n,,,,,\n" + CLEAN, "Took line 3"),
    "title with commas": ("Customers, north, 2024\n" + as_csv(ALL, delimiter=";"), "Took line 2"),
    "title with a quote": ('"Best" customers\n' + CLEAN, "Took line 2"),
    "export details": ("Exported,2024-01-31\nBy,Ann,Rows,57\n" + CLEAN, "Took line 3"),
    "group names": ("Key,Person,Address,,Other,\n" + CLEAN, "Took line 2"),
    "units": (inserted(2, ",,,,(date),\n"), "line 2 .*units"),
    "totals": (CLEAN + "Total,,,,,57\n", "totals"),
    "two files in one": (inserted(20, LINES[0]), "header, from line 20"),
}
REFUSED = {
    "empty": (b"\xef\xbb\xbf\r\n", "it is empty"),
    "header only": (LINES[0], "no rows"),
    "no header": ("".join(LINES[1:]), "line 1 .*--no-header"),
    "bare separator": (inserted(5, "0,Reed, Dana,a,b,c,d\n"), "line 5 .* 7 values.*--separator"),
    "open quote": (inserted(5, '0,"Dana,a,b,c,d\n'), "line 5 .*quotes.*--no-quotes"),
    "two encodings": (CLEAN.encode() + "0,é,,,,".encode("cp1252"),
                      f"line {len(LINES) + 1} is not valid UTF-8.*--encoding"),
    "DOS code page": (b"name\nM\x81ller\n", "line 2 .*--encoding"),
    "unclear encoding": ("名前,住所\nやまだ たろう,東京都\nすずき はなこ,大阪府".encode("shift_jis"),
                         "unclear.*--encoding"),
    "cut UTF-16": (CLEAN.encode("utf-16")[:-1], "not valid UTF-16"),
    "workbook": (b"PK\3\4\x14\0", "workbook.*CSV"),
}


@pytest.fixture
def read(tmp_path):
    def read(content, **given):
        path = tmp_path / "in.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, Format(**given))

    return read


def cells(table):
    return [list(row) for row in (table.names, *table.rows)]


@pytest.mark.parametrize("content", SILENT.values(), ids=SILENT)
def test_it_is_the_clean_table(read, content):
    table = read(content)
    assert (cells(table), table.notes) == (ALL, [])


@pytest.mark.parametrize("content, note", NOTED.values(), ids=NOTED)
def test_it_is_the_clean_table_and_the_guess_is_told(read, content, note):
    table = read(content)
    assert cells(table) == ALL
    assert [bool(re.search(note, each)) for each in table.notes] == [True], table.notes


@pytest.mark.parametrize("content, message", REFUSED.values(), ids=REFUSED)
def test_it_is_refused_with_the_cause(read, content, message):
    with pytest.raises(Refusal, match=message):
        read(content)


@pytest.mark.parametrize("encoding, rows", [
    ("cp1251", [["имя", "город"], ["Иван Петров", "Москва"], ["Анна Смирнова", "Новосибирск"]]),
    ("gbk", [["姓名", "城市"], ["张伟", "北京市"], ["王芳", "上海市"]])])
def test_other_scripts_are_recognised(read, encoding, rows):
    assert cells(read(as_csv(rows).encode(encoding))) == rows


@pytest.mark.parametrize("rows, separator", [
    ([["name"], ["Ann; Bo"], ["Cy"], ["Di"], ["Ed"]], ","),
    ([["name", "sum"], ["Reed, Dana", "1,5"], ["Reed, Don", "2,5"]], ";"),
    ([["name, first", "city"], ["Reed, Dana", "Ely"], ["Reed, Don", "Ely"]], "\t"),
    ([["a", "b"], ["x\r\ny\u2028z\n", ' "q" '], ["\0\\.", "NULL"], ["z" * 200_000, "\x1b"]], ",")],
    ids=["one column", "decimal commas", "commas in every line", "odd values"])
def test_values_do_not_mislead(read, rows, separator):
    assert cells(read(as_csv(rows, delimiter=separator))) == rows


@pytest.mark.parametrize("above", ["", "Customers\n\n", "# Exported today\n# by Ann\n"])
def test_one_column_may_have_a_title_and_bare_commas(read, above):
    values = ["name", "Ann", "Bo", "Cy", "Di", "Ed", "Reed, Dana", "Flo"]
    assert cells(read(above + "\n".join(values))) == [[value] for value in values]


@pytest.mark.parametrize("content", ["Ann,Ely\nBo,Hove\nCy,Ely\n", "Who,,Where\na,b,c\nd,e,f\n"])
def test_a_doubtful_header_is_told(read, content):
    assert "--header-line or --no-header" in read(content).notes[0]


def test_names_become_unique_and_the_header_stays(read):
    header = ["", "name", "Name", "name_2", "two\nlines"]
    table = read(as_csv([header, *(row[:5] for row in ROWS)]))
    assert table.names == ["column 1", "name", "Name_2", "name_2_2", "two lines"]
    assert table.header == header


def test_short_rows_are_filled_up_and_told(read):
    table = read(inserted(3, "0,Dana\n"))
    assert table.row(2) == ("0", "Dana", "", "", "", "")
    assert "1 short row" in table.notes[0]


def test_options_overrule_detection(read):
    assert cells(read("".join(LINES[1:]), header_line=0))[1:] == ROWS
    assert cells(read("a,b,c,d,e,f\n" + CLEAN, header_line=2)) == ALL
    assert cells(read(CLEAN.encode("mac-roman"), encoding="mac-roman")) == ALL
    assert cells(read(as_csv(ALL, delimiter="~"), separator="~")) == ALL
    assert read('a\tb\n"x\ty\n', no_quotes=True).rows == [('"x', "y")]
