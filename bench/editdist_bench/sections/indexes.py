"""Lookups in the main table through each index, beside a scan and pg_trgm."""

import random
import time
from dataclasses import dataclass

from ..harness import Bench, Dataset, require_equal
from ..plots import Panel, Plot
from ..report import Part, Table, duration, megabytes, ratio, recall
from ..workloads import with_typo

QUERIES = 20
INSERTS = 20_000
FAR_STRINGS = ["qxzjwqqxzjwwxz", "0123456789", "zzzzzzzzzzzzzzzzzzzz"]
GIN = "gin (name gin_editdist_ops)"
TRIE = "spgist (name spgist_editdist_ops)"
METHODS = {
    "`gin_editdist_ops`": GIN,
    "`spgist_editdist_ops`": TRIE,
    "`pg_trgm`": "gin (name gin_trgm_ops)",
}
OURS = "SELECT count(*) FROM {table} WHERE editdist(name, {name}) <= {k}"
SCAN = "SELECT count(*) FROM {table} WHERE levenshtein_less_equal(name, {name}, {k}) <= {k}"
TRIGRAMS = SCAN + " AND name %% {name}"
OUR_NEAREST = "SELECT name <~> {name} FROM {table} ORDER BY name <~> {name} LIMIT 1"
SCAN_NEAREST = "SELECT min(levenshtein(name, {name})) FROM {table}"


@dataclass(frozen=True)
class Lookups:
    """The mean time of one lookup, and the answers."""

    seconds: float
    answers: list[int]


def look_up(bench: Bench, template: str, table: str, names: list[str], k: int = 0,
            node: str = "Seq Scan") -> Lookups:
    """All the lookups share a statement, so that no round trip is timed, but each is planned."""
    parameters = {f"n{i}": name for i, name in enumerate(names)}
    query = "SELECT " + ", ".join(
        f"({template.format(table=table, name=f'%({key})s', k=k)})" for key in parameters)
    timing = bench.time(f"{node}, k={k}", query, parameters, node=node)
    return Lookups(timing.seconds / len(names), list(timing.rows[0]))


def elapsed(bench: Bench, statement: str) -> float:
    start = time.perf_counter()
    bench.db.execute(statement)
    return time.perf_counter() - start


def measure(bench: Bench, data: Dataset, label: str, names: list[str],
            scans: dict[int, Lookups], panel: Panel) -> tuple[list[list[str]], list[str]]:
    """The index's rows for the table of lookups, and its row for the table of costs."""
    bench.db.execute(f"CREATE TABLE looked_up AS SELECT * FROM {data.table}")
    bench.db.execute("VACUUM ANALYZE looked_up")
    build = elapsed(bench, f"CREATE INDEX lookup_index ON looked_up USING {METHODS[label]}")
    size = bench.db.value("SELECT pg_relation_size('lookup_index')")

    rows = []
    is_exact = "editdist" in label
    for k, scan in scans.items():
        if k == 0 and "spgist" not in label:
            continue
        template = TRIGRAMS if not is_exact else OURS if k > 0 else OUR_NEAREST
        with bench.db.setting("enable_seqscan", "off"):
            found = look_up(bench, template, "looked_up", names, k, "lookup_index")
        if is_exact:
            require_equal(f"answers of {label}, k={k}", found.answers, scan.answers)
        if k > 0:
            panel.add(label.strip("`"), k, found.seconds)
            panel.add("fuzzystrmatch scan", k, scan.seconds)
        rows.append([f"k={k}" if k > 0 else "Nearest", label, duration(found.seconds),
                     duration(scan.seconds), ratio(scan.seconds, found.seconds),
                     recall(sum(found.answers), sum(scan.answers)) if k > 0 else "exact"])

    # Cleaning GIN's pending list is part of the price of its inserts.
    inserts = elapsed(bench, f"INSERT INTO looked_up SELECT -id, reverse(name) FROM {data.table}"
                             f" WHERE id <= {INSERTS}")
    if METHODS[label].startswith("gin"):
        inserts += elapsed(bench, "SELECT gin_clean_pending_list('lookup_index')")
    bench.db.execute("DROP TABLE looked_up")
    heap = bench.db.value(f"SELECT pg_relation_size('{data.table}')")
    return rows, [label, megabytes(size), ratio(size, heap), duration(build),
                  f"{round(INSERTS / inserts, -3):,.0f}"]


def orderings(bench: Bench, data: Dataset, names: list[str], nearest: Lookups) -> Table:
    """The spellings of a nearest-neighbour lookup, and one for a string that is near nothing."""
    table = Table(f"The nearest of {data.size:,} names, through the trie and without it.",
                  ["`ORDER BY`", "String", "With the trie", "Sort of the table", "Speed-up"])
    bench.db.execute(f"CREATE INDEX lookup_index ON {data.table} USING {TRIE}")
    for order, kind, strings in [("editdist(name, {name})", "Mistyped", names),
                                 ("editdist(name, {name}), id", "Mistyped", names),
                                 ("editdist(name, {name})", "Far from all", FAR_STRINGS)]:
        template = f"SELECT name <~> {{name}} FROM {{table}} ORDER BY {order} LIMIT 1"
        found = look_up(bench, template, data.table, strings, node="EditDistanceOrder")
        with bench.db.setting("enable_indexscan", "off"):
            scan = look_up(bench, template, data.table, strings[:len(FAR_STRINGS)])
        require_equal(f"distances by {order}", found.answers,
                      (nearest if strings is names else scan).answers)
        table.rows.append([f"`{order.format(name='x')}`", kind, duration(found.seconds),
                           duration(scan.seconds), ratio(scan.seconds, found.seconds)])
    bench.db.execute("DROP INDEX lookup_index")
    return table


def affixes(bench: Bench, data: Dataset, names: list[str]) -> Table:
    """The same names and lookups, with a beginning or an ending that all share."""
    rows = data.size // 4
    table = Table(f"One GIN lookup at k=1 among {rows:,} values that share a part.",
                  ["Values", "Time", "Against the names alone"])
    results = []
    for form in ["%s", "%s@example.com", "example.com/%s"]:
        bench.db.execute("CREATE TABLE affixed AS SELECT format(%(form)s, name) AS name"
                         f" FROM {data.table} WHERE id <= {rows}", {"form": form})
        bench.db.execute(f"CREATE INDEX lookup_index ON affixed USING {GIN}")
        bench.db.execute("VACUUM ANALYZE affixed")
        found = look_up(bench, OURS, "affixed", [form % name for name in names], 1, "lookup_index")
        bench.db.execute("DROP TABLE affixed")
        results.append(found)
        require_equal(f"matches of {form}", found.answers, results[0].answers)
        table.rows.append([f"`{form % 'name'}`", duration(found.seconds),
                           ratio(found.seconds, results[0].seconds)])
    return table


def run(bench: Bench) -> list[Part]:
    data = bench.people(bench.scale.large)
    rng = random.Random(1)
    names = [with_typo(name, rng) for name, in bench.db.rows(
        f"SELECT name FROM {data.table} WHERE id <= {QUERIES} ORDER BY id")]
    # 0 stands for the nearest neighbour.
    scans = {k: look_up(bench, SCAN if k > 0 else SCAN_NEAREST, data.table, names, k)
             for k in (1, 2, 3, 0)}
    panel = Panel(f"One lookup among {data.size:,} names", "k", [k for k in scans if k > 0])
    lookups, costs = zip(*(measure(bench, data, label, names, scans, panel) for label in METHODS))
    return [
        Table(f"One lookup among {data.size:,} names; the mean over {QUERIES} mistyped names.",
              ["Lookup", "Index", "Time", "`fuzzystrmatch` scan", "Speed-up", "Recall"],
              sorted((row for rows in lookups for row in rows), key=lambda row: row[0].lower())),
        Plot("indexes", "The GIN index has the default `max_distance` of 2.", [panel]),
        Table(f"What each index costs. The rate is that of one statement with {INSERTS:,} rows.",
              ["Index", "Size", "Against the table", "Build", "Inserts a second"], list(costs)),
        orderings(bench, data, names, scans[0]),
        affixes(bench, data, names)]
