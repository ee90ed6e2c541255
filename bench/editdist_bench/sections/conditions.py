"""Joins as people write them: arithmetic, OR, votes and several fields, at the default work_mem."""

import json
import random
import re

from .. import workloads
from ..harness import Bench, Timing, require_equal
from ..joins import JOIN_NODE
from ..report import Table, duration, ratio

# The reference, which compares all pairs, takes this many rows of the first table.
CONFIRMED_ROWS = 20

NAME = "editdist(a.name, b.name)"
FIRST, LAST = "editdist(a.first, b.first)", "editdist(a.last, b.last)"
LONGER = "greatest(length(a.name), length(b.name))"
EITHER = f"({NAME} <= 1 OR editdist(a.email, b.email) <= 1)"
PAIRS = "SELECT a.id FROM customers a JOIN prospects b ON "
JOINS = {
    "`d <= 2`": f"{PAIRS}{NAME} <= 2",
    "`d IN (1, 2)`": f"{PAIRS}{NAME} IN (1, 2)",
    "`1 - d::float8 / greatest(m, n) >= 0.8`": f"{PAIRS}1 - {NAME}::float8 / {LONGER} >= 0.8",
    "A rounded percentage above 84": f"{PAIRS}round(100 * (1 - {NAME}::numeric / {LONGER})) > 84",
    "A cost below 3": f"{PAIRS}editdist_weighted(a.name, b.name, 1, 2, 2) < 3",
    "Two fields, each within 1": f"{PAIRS}{FIRST} <= 1 AND {LAST} <= 1",
    "Two fields, within 2 in all": f"{PAIRS}{FIRST} + {LAST} <= 2",
    "Equal phones `OR` names within 1": f"{PAIRS}a.phone = b.phone OR {NAME} <= 1",
    "Names `OR` e-mail addresses within 1": PAIRS + EITHER,
    "The same in a left join": f"SELECT a.id FROM customers a LEFT JOIN prospects b ON {EITHER}",
    "The same in an anti join":
        f"SELECT a.id FROM customers a WHERE NOT EXISTS (SELECT FROM prospects b WHERE {EITHER})",
    "Three of four conditions": f"{PAIRS}({NAME} <= 2)::int + (editdist(a.born, b.born) <= 1)::int"
                                " + (a.phone = b.phone)::int + (a.zip = b.zip)::int >= 3",
}


def load(bench: Bench, size: int) -> None:
    """Two tables of people. A third of the second are mistyped copies of rows of the first."""
    rng = random.Random(workloads.SEED)
    people = []
    for name in workloads.people(2 * size):
        first, _, last = name.partition(" ")
        born = f"{rng.randrange(1940, 2005)}-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}"
        people.append([first, last, f"{first[:1]}{last}{rng.randrange(1000)}@example.com", born,
                       f"{rng.randrange(10**9):09}", str(rng.randrange(40))])
    copies = [[workloads.with_typo(value, rng) if len(value) > 2 and rng.random() < 0.3 else value
               for value in person] for person in people[:size // 3]]
    prospects = copies + people[size + len(copies):]
    for table, rows in [("customers", people[:size]), ("prospects", prospects)]:
        bench.db.execute(
            f"CREATE TABLE {table} AS SELECT id, (p->>0) || ' ' || (p->>1) AS name, p->>0 AS first,"
            " p->>1 AS last, p->>2 AS email, p->>3 AS born, p->>4 AS phone, p->>5 AS zip"
            " FROM json_array_elements(%(rows)s) WITH ORDINALITY AS t (p, id)",
            {"rows": json.dumps(rows)})
        bench.db.execute(f"VACUUM (FREEZE, ANALYZE) {table}")


def time_confirmed(bench: Bench, label: str, join: str) -> Timing:
    timing = bench.time(label, f"SELECT count(*), count(*) FILTER (WHERE id <= {CONFIRMED_ROWS})"
                        f" FROM ({join}) AS pairs", node=JOIN_NODE)
    # No planner hook sees into an array.
    plain = re.sub(r"editdist\w*\([^)]*\)", r"(ARRAY[\g<0>])[1]", join)
    require_equal(label, timing.rows[0][1], bench.db.value(
        f"SELECT count(*) FROM ({plain}) AS pairs WHERE id <= {CONFIRMED_ROWS}"))
    return timing


def other_shapes(bench: Bench) -> list[list[str]]:
    full = f"SELECT count(*) FROM customers a FULL JOIN prospects b ON {NAME} <= 1"
    left = bench.time("left join", full.replace("FULL", "LEFT"), node=JOIN_NODE)
    none = "FROM customers a JOIN prospects b ON editdist(md5(a.email), md5(b.phone)) <= 2"
    counted = bench.time("counting no pairs", f"SELECT count(*) {none}", node=JOIN_NODE)
    timings = [("`FULL JOIN`", bench.time("full join", full, node=JOIN_NODE),
                "The left join", left),
               ("`LIMIT 1` where there is no pair",
                bench.time("LIMIT 1", f"SELECT a.id {none} LIMIT 1", node=JOIN_NODE),
                "Counting the pairs", counted)]
    return [[label, duration(own.seconds), other, ratio(own.seconds, base.seconds)]
            for label, own, other, base in timings]


def run(bench: Bench) -> list[Table]:
    size = bench.scale.large // 10
    load(bench, size)
    with bench.db.setting("work_mem", "4MB"):
        timings = [time_confirmed(bench, label, join) for label, join in JOINS.items()]
        others = other_shapes(bench)
    bench.db.execute("DROP TABLE customers, prospects")
    return [
        Table(f"{size:,} people against {size:,}, at `work_mem = 4MB`. d is the distance between"
              " the names, and m and n are their lengths.",
              ["Condition", "Rows", "Time", "Time over the first's"],
              [[label, f"{timing.count:,}", duration(timing.seconds),
                ratio(timing.seconds, timings[0].seconds)]
               for label, timing in zip(JOINS, timings)]),
        Table("Other statements on the same tables.", ["Statement", "Time", "Beside", "Ratio"],
              others)]
