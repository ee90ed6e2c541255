"""The self-join at k=1 as the table grows."""

from .. import memory
from ..database import Database
from ..harness import Bench, BenchError, Dataset, require_equal
from ..joins import JOIN_NODE, nested_loop_pairs, ours, sampled_pairs, self_join
from ..report import Table, duration, megabytes, significant

# The nested loop that confirms a join takes as many rows as make this many pairs.
CONFIRMED_PAIRS = 50_000_000


def measure(bench: Bench, data: Dataset) -> list[str]:
    """One run gives the time, the memory, the plan's figures and the pairs to confirm."""
    first_rows = CONFIRMED_PAIRS // data.size
    query = self_join(data, ours(1), f"count(*), {sampled_pairs(first_rows)}")
    with Database() as db:
        peak, rows = memory.watch(
            db, f"EXPLAIN (ANALYZE, TIMING OFF, FORMAT JSON) CREATE TEMP TABLE result AS {query}")
        count, *sampled = db.rows("TABLE result")[0]
    explained = rows[0][0][0]
    node = explained["Plan"]["Plans"][0]
    if node.get("Custom Plan Provider") != JOIN_NODE:
        raise BenchError(f"{data.table}: the plan has no {JOIN_NODE}")
    require_equal(f"pairs and checksum of {data.table}", tuple(sampled),
                  nested_loop_pairs(bench, data, ours(1), first_rows))
    seconds = explained["Execution Time"] / 1000
    print(f"    {data.table}: {seconds:.3f} s")
    return [f"{data.size:,}", f"{count:,}", duration(seconds),
            f"{significant(1e9 * seconds / (data.size + count))} ns", megabytes(peak),
            megabytes(1024 * node.get("Disk Usage", 0))]


def run(bench: Bench) -> list[Table]:
    large = bench.scale.large
    return [Table(
        "Self-joins of people, k=1. Each is run once, under `EXPLAIN ANALYZE`.",
        ["Names", "Pairs", "Time", "Time over names plus pairs", "Peak memory", "Temporary files"],
        [measure(bench, bench.people(size)) for size in (large // 10, large, large * 10)])]
