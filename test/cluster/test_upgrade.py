"""What users' queries and stored data depend on. A change here needs an upgrade script."""

import struct
from pathlib import Path

import pytest

from servers import has_extension

HERE = Path(__file__).parent


def test_the_sql_objects_are_those_listed(db):
    found = [line for line, in db.run((HERE / "objects.sql").read_text())]
    assert found == (HERE / "objects.txt").read_text().splitlines()


def test_every_object_has_a_comment(db):
    assert db.run("""
        SELECT pg_describe_object(classid, objid, 0)
        FROM pg_depend JOIN pg_extension e ON e.oid = refobjid AND extname = 'editdist'
        WHERE deptype = 'e' AND obj_description(objid, classid::regclass::name) IS NULL
          AND objid <> 'editdist_query[]'::regtype""") == []


@pytest.fixture(scope="module")
def pages(new_database):
    if not has_extension("pageinspect"):
        pytest.skip("needs pageinspect")
    return new_database(extensions=("editdist", "pageinspect"))


@pytest.mark.parametrize("query, stored", [
    ("jon~2", "00000002 00 6a6f6e"), ("~0,osa", "00000000 01"),
    ("é~~258,damerau", "00000102 02 c3a97e"), ("a~2147483647,indel", "7fffffff 03 61"),
    ("😀~1,hamming", "00000001 04 f09f9880")])
def test_bytes_of_a_query(pages, query, stored):
    pages.run("DROP TABLE IF EXISTS t; CREATE TABLE t AS SELECT %s::editdist_query AS q", query)
    # On the page, a header of one byte comes first.
    (text, sent, on_page), = pages.run("SELECT q, editdist_query_send(q), substr(t_data, 2)"
                                       " FROM t, heap_page_items(get_raw_page('t', 0))")
    assert text == query
    assert bytes(sent) == bytes(on_page) == bytes.fromhex(stored)


def index_tuples(db, value, method):
    """The tuples on the root page of an index of one value."""
    db.run("DROP TABLE IF EXISTS t; CREATE TABLE t AS SELECT %s::text AS s;"
           f"CREATE INDEX i ON t USING {method}", value)
    page = bytes(db.one("SELECT get_raw_page('i', 1)"))
    # Line pointers fill the page from the end of its header to pd_lower. Each has 15 bits of
    # offset, 2 of flags and 15 of size.
    lower, = struct.unpack_from("=H", page, 12)
    return [page[pointer & 0x7fff:][:pointer >> 17]
            for pointer, in struct.iter_unpack("=I", page[24:lower])]


@pytest.mark.parametrize("operator_class, value, keys", [
    ("gin_editdist_ops", "maria garcia", "018474ffcaf72ef0 21985175f7e72ef0 419ad775f7efcaf0"),
    ("gin_editdist_ops (max_distance = 1)", "Müller 中😀", "0120ff567c290000 2121cd497bb00000"),
    ("gin_editdist_ops (max_distance = 0)", "ab" * 100, "191dcbc000000000"),
    ("gin_editdist_search_ops", "ab", "0000000000000000 0061006200000000 0062000000000000"),
    ("gin_editdist_search_ops", "é😀", "c3a9c87600000000 c876000000000000 0000000000000000")],
    ids=range(5))
def test_keys_of_a_gin_index(pages, operator_class, value, keys):
    # A key follows the eight bytes of a tuple's header.
    assert keys == " ".join(f"{struct.unpack_from('=Q', item, 8)[0]:016x}"
                            for item in index_tuples(pages, value, f"gin (s {operator_class})"))


@pytest.mark.parametrize("value, header", [
    ("", "00"), ("Müller", "06"), ("a" * 254, "fe"), ("a" * 255, "ff0000ff"),
    ("é" * 300, "ff00012c")], ids=range(5))
def test_key_of_the_trie(pages, value, header):
    leaf, = index_tuples(pages, value, "spgist (s spgist_editdist_ops)")
    # A key follows the 16 bytes of a leaf's header and the one or four of its own, and is padded.
    key = bytes.fromhex(header) + value.encode()
    start = 17 if len(key) < 127 else 20
    assert leaf[start:] == key + bytes(-(start + len(key)) % 8)
