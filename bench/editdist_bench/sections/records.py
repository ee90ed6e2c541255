"""editdist_dedupe and editdist_link on generated records: quality, time and memory."""

import json
import time
from collections.abc import Callable, Sequence

from ..database import Database
from ..harness import Bench
from ..labelled import Generator, Record, link_f1, pairwise_f1
from ..memory import watch
from ..report import Table, duration, ratio
from ..workloads import SEED

HARD_ENTITIES = 2000
HARD_CASES: dict[str, Callable[[Generator, int], list[Record]]] = {
    "Seven fields, with typing errors and NULLs": Generator.people,
    "Other formats, initials and changes of address": Generator.formats,
    "Swapped and merged columns": Generator.swapped_columns,
    "A third of all values NULL": Generator.sparse,
    "Households that differ only in given names": Generator.households,
    "Families with one telephone, and some NULLs": Generator.families,
    "Default values in most fields of some rows": Generator.placeholders,
    "Wrongly decoded text": Generator.garbled,
    "Entities of up to 1,000 rows": Generator.huge_entities,
    "Chinese names and addresses": Generator.chinese,
    "One field": Generator.one_field,
    "Reworded descriptions": Generator.prose,
}


def load(db: Database, table: str, records: Sequence[Record]) -> str:
    """Returns a query for the records, whose ids are their positions."""
    columns = ", ".join(f"name::json ->> '{field}' AS {field}" for field in records[0].fields)
    db.load(f"{table}_json", (json.dumps(record.fields) for record in records))
    db.execute(f"CREATE TABLE {table} AS SELECT id - 1 AS id, {columns} FROM {table}_json")
    db.execute(f"DROP TABLE {table}_json")
    db.execute(f"VACUUM (FREEZE, ANALYZE) {table}")
    return f"TABLE {table}"


def clusters_of(query: str) -> str:
    return f"SELECT array_agg(cluster ORDER BY id) FROM editdist_dedupe('{query}')"


def quality(db: Database) -> Table:
    table = Table("Pairwise F1 on generated tables, with the default arguments.",
                  ["Table", "Rows", "F1"])
    for label, make in HARD_CASES.items():
        records = make(Generator(SEED), HARD_ENTITIES)
        clusters = db.value(clusters_of(load(db, f"records_{make.__name__}", records)))
        table.rows.append([label, f"{len(records):,}", f"{pairwise_f1(records, clusters):.3f}"])
    for percent in (100, 5):
        left, right = Generator(SEED).two_lists(HARD_ENTITIES, percent / 100)
        links = db.rows("SELECT left_id, right_id FROM editdist_link(%(left)s, %(right)s)",
                        {"left": load(db, f"link_left_{percent}", left),
                         "right": load(db, f"link_right_{percent}", right)})
        table.rows.append([f"A link of two lists that overlap by {percent}%",
                           f"{len(left) + len(right):,}", f"{link_f1(left, right, links):.3f}"])
    return table


def scaling(bench: Bench) -> Table:
    table = Table("`editdist_dedupe` on people with seven fields.",
                  ["Rows", "F1", "Time", "Against the equality join", "Memory for each row"])
    for entities in (bench.scale.large // 30, bench.scale.large // 3):
        records = Generator(SEED).people(entities)
        query = clusters_of(load(bench.db, f"records_{entities}", records))
        with Database() as db:
            started = time.perf_counter()
            peak, [(clusters,)] = watch(db, query)
            seconds = time.perf_counter() - started
        table.rows.append([f"{len(records):,}", f"{pairwise_f1(records, clusters):.3f}",
                           duration(seconds), ratio(seconds, bench.yardstick.seconds),
                           f"{peak // len(records):,} bytes"])
    return table


def run(bench: Bench) -> list[Table]:
    return [scaling(bench), quality(bench.db)]
