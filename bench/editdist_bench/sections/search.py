"""Searches with k errors: scans beside strpos(), edlib and tre-agrep; the index beside pg_trgm.

bench/run names the program of bench/search in EDLIB_SEARCH.
"""

import os
import random
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

from .. import pairs, workloads
from ..harness import QUICK, Bench, BenchError, Dataset, require_equal
from ..report import Table, duration, megabytes, ratio

FORTUNES = Path("/usr/share/games/fortunes")
NAMES_PER_NOTE = 8
LOOKUPS = 20
# The shortest and longest name to look up, and k.
LOOKUP_KINDS = [(14, 30, 1), (14, 30, 2), (9, 11, 1), (10, 11, 2)]


@dataclass(frozen=True)
class Scan:
    label: str
    pattern: str
    k: int


GENE_SCANS = [Scan("16S genes, 24 letters that are absent", "CATTGACCGTTAGGCATCTAGCTA", 3),
              Scan("16S genes, a primer of 24 letters", "GTGCCAGCAGCCGCGGTAATACGT", 3)]
ENGLISH_SCANS = [Scan("English, a word of 10 letters", "Shakespear", 1),
                 Scan("English, a phrase of 24", "the meening of life, the", 3)]


def english() -> list[str]:
    """One fortune to a row. The peers count bytes, so only ASCII takes part."""
    found = [" ".join(fortune.split())
             for index in sorted(FORTUNES.glob("*.dat"))
             for fortune in index.with_suffix("").read_text("utf-8").split("\n%\n")]
    return [fortune for fortune in found if fortune and fortune.isascii()]


def notes(count: int) -> list[str]:
    names = workloads.people(count)
    return [", ".join(names[n:n + NAMES_PER_NOTE]) for n in range(0, count, NAMES_PER_NOTE)]


def run_peer(command: list[str], lines: str) -> list[str]:
    done = subprocess.run(command, input=lines, capture_output=True, text=True,
                          env={**os.environ, "LC_ALL": "C"})
    # Like grep, tre-agrep exits with 1 if it finds nothing.
    if done.returncode not in (0, 1) or not done.stdout:
        raise BenchError(f"{command[0]} failed: {done.stderr}")
    return done.stdout.split()


def scan_row(bench: Bench, data: Dataset, scan: Scan) -> list[str]:
    values = {"pattern": scan.pattern, "k": scan.k}
    count = f"SELECT count(*) FROM {data.table} WHERE"
    ours = bench.time(scan.label, f"{count} editdist_contains(name, %(pattern)s, %(k)s)", values)
    exact = bench.time("strpos", f"{count} strpos(name, %(pattern)s) > 0", values)

    lines = "".join(f"{line}\n" for line, in bench.db.rows(f"SELECT name FROM {data.table}"))
    edlib = [run_peer([os.environ["EDLIB_SEARCH"], scan.pattern, str(scan.k)], lines)
             for _ in range(bench.scale.repeats)]
    require_equal(f"{scan.label}, edlib", ours.count, int(edlib[0][0]))
    started = time.perf_counter()
    agrep = run_peer(["tre-agrep", "--count", "--literal", f"--max-errors={scan.k}", scan.pattern],
                     lines)
    agrep_seconds = time.perf_counter() - started
    require_equal(f"{scan.label}, tre-agrep", ours.count, int(agrep[0]))

    return [scan.label, str(scan.k), f"{ours.count:,}", duration(ours.seconds),
            duration(exact.seconds), duration(min(float(seconds) for _, seconds in edlib)),
            duration(agrep_seconds), ratio(ours.seconds, exact.seconds)]


def scan_table(bench: Bench) -> Table:
    step = 10 if bench.scale is QUICK else 1
    genes = bench.dataset("searched_genes", lambda: pairs.genes()[::step])
    fortunes = bench.dataset("fortunes", lambda: english()[::step])
    return Table(
        f"Counting the rows that contain a pattern, among {genes.size:,} genes and"
        f" {fortunes.size:,} fortunes, with no index.",
        ["Text and pattern", "k", "Rows", "editdist", "Exact `strpos`", "edlib", "`tre-agrep`",
         "Time in units of `strpos`"],
        [scan_row(bench, genes, scan) for scan in GENE_SCANS]
        + [scan_row(bench, fortunes, scan) for scan in ENGLISH_SCANS])


def index_row(bench: Bench, data: Dataset, table: str, operator_class: str) -> list[str]:
    """Leaves an indexed copy of the data in the table."""
    bench.db.execute(f"CREATE TABLE {table} AS TABLE {data.table}")
    started = time.perf_counter()
    bench.db.execute(f"CREATE INDEX ON {table} USING gin (name {operator_class})")
    seconds = time.perf_counter() - started
    bench.db.execute(f"VACUUM (FREEZE, ANALYZE) {table}")
    size = bench.db.value(f"SELECT pg_indexes_size('{table}')")
    return [f"`{operator_class}`", megabytes(size), duration(seconds)]


def lookup_row(bench: Bench, names: list[str], shortest: int, longest: int, k: int) -> list[str]:
    rng = random.Random(workloads.SEED)
    chosen = [name for name in names if shortest <= len(name) <= longest][:LOOKUPS]
    values: dict[str, str] = {}
    plain, by_pieces = [], []
    for n, name in enumerate(chosen):
        pattern = values[f"p{n}"] = workloads.with_typo(name, rng)
        # k edits leave one of k + 1 pieces intact.
        for i in range(k + 1):
            piece = pattern[len(pattern) * i // (k + 1):len(pattern) * (i + 1) // (k + 1)]
            values[f"p{n}_{i}"] = f"%{piece}%"
        pieces = " OR ".join(f"name LIKE %(p{n}_{i})s" for i in range(k + 1))
        contains = f"editdist_contains(name, %(p{n})s, {k})"
        plain.append(f"SELECT id FROM {{0}} WHERE {contains}")
        by_pieces.append(f"SELECT id FROM notes_trigrams WHERE ({pieces}) AND {contains}")

    query = " UNION ALL ".join(plain)
    ours = bench.time("search index", query.format("notes_grams"), values, "Bitmap Index Scan")
    theirs = bench.time_trigrams("pieces on pg_trgm", " UNION ALL ".join(by_pieces), values)
    scan = bench.time("no index", query.format("notes"), values, "Seq Scan")
    require_equal("the search index", sorted(ours.rows), sorted(scan.rows))
    require_equal("pieces on pg_trgm", sorted(theirs.rows), sorted(scan.rows))
    return [f"{shortest} to {max(map(len, chosen))}", str(k),
            f"{len(scan.rows) / len(chosen):,.0f}",
            *(duration(timing.seconds / len(chosen)) for timing in (ours, theirs, scan)),
            ratio(theirs.seconds, ours.seconds)]


def index_tables(bench: Bench) -> list[Table]:
    data = bench.dataset("notes", lambda: notes(bench.scale.large))
    heap = bench.db.value(f"SELECT pg_table_size('{data.table}')")
    indexes = [index_row(bench, data, "notes_grams", "gin_editdist_search_ops"),
               index_row(bench, data, "notes_trigrams", "gin_trgm_ops")]
    names = [name for name, in bench.db.rows(
        f"SELECT split_part(name, ', ', 1) FROM {data.table} ORDER BY id LIMIT 1000")]
    with bench.db.setting("random_page_cost", "1.1"):
        lookups = [lookup_row(bench, names, *kind) for kind in LOOKUP_KINDS]
    return [
        Table(f"Finding a name with one typo in {data.size:,} notes of {NAMES_PER_NOTE} names each;"
              f" the mean over {LOOKUPS} names.",
              ["Name's length", "k", "Rows", "Search index", "Pieces on `pg_trgm`", "No index",
               "Speed-up over pieces"], lookups),
        Table(f"The two indexes, on a table of {megabytes(heap)}; each is built once.",
              ["Operator class", "Size", "Build time"], indexes)]


def run(bench: Bench) -> list[Table]:
    return [scan_table(bench), *index_tables(bench)]
