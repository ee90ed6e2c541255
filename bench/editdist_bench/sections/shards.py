"""The self-join at k=2, divided among shards that take turns on one core."""

import time

from ..harness import Bench, BenchError, Dataset, require_equal
from ..joins import CHECKSUM, JOIN_NODE, ours, self_join
from ..report import Table, duration, significant

SHARD_COUNTS = (4, 16, 64)
SIDES = ("left", "right")
SELECT = f"count(*), coalesce({CHECKSUM}, 0)"


def time_once(bench: Bench, query: str) -> tuple[float, int, int]:
    """The seconds, the pairs and their checksum. There are too many shards to repeat each."""
    if JOIN_NODE not in bench.db.plan(query):
        raise BenchError(f"the plan has no {JOIN_NODE}: {query}")
    started = time.perf_counter()
    pairs, checksum = bench.db.rows(query)[0]
    return time.perf_counter() - started, pairs, checksum


def distribute(bench: Bench, data: Dataset, side: str, shards: int) -> int:
    """Makes the tables SIDE_1 and so on, and returns their total of rows."""
    db = bench.db
    db.execute(f"CREATE TABLE {side}_rows (shard int, LIKE {data.table}) PARTITION BY LIST (shard)")
    for shard in range(1, shards + 1):
        db.execute(f"CREATE UNLOGGED TABLE {side}_{shard}"
                   f" PARTITION OF {side}_rows FOR VALUES IN ({shard})")
    db.execute(f"INSERT INTO {side}_rows"
               f" SELECT unnest(editdist_{side}_shards(name, {shards})), * FROM {data.table}")
    # The smallest sample will do to choose the node.
    with db.setting("default_statistics_target", "1"):
        for shard in range(1, shards + 1):
            db.execute(f"ANALYZE {side}_{shard}")
    return int(db.value(f"SELECT count(*) FROM {side}_rows"))


def measure(bench: Bench, data: Dataset, shards: int, whole: tuple[float, int, int]) -> list[str]:
    copies = [distribute(bench, data, side, shards) / data.size for side in SIDES]
    seconds, pairs, checksums = zip(*(
        time_once(bench, f"SELECT {SELECT} FROM left_{shard} a JOIN right_{shard} b"
                         f" ON a.shard = b.shard AND a.id < b.id AND {ours(2)}")
        for shard in range(1, shards + 1)))
    bench.db.execute("DROP TABLE left_rows, right_rows")
    require_equal(f"pairs and checksum of {shards} shards", (sum(pairs), sum(checksums)), whole[1:])
    print(f"    {shards} shards: {sum(seconds):.3f} s")
    return [str(shards), " + ".join(f"{count:g}" for count in copies),
            percent(max(pairs) / sum(pairs)), percent(max(seconds) / sum(seconds)),
            duration(sum(seconds) / shards), duration(max(seconds)),
            percent(max(seconds) / whole[0])]


def percent(share: float) -> str:
    return f"{significant(100 * share)}%"


def run(bench: Bench) -> list[Table]:
    data = bench.people(bench.scale.large)
    whole = time_once(bench, self_join(data, ours(2), SELECT))
    seconds, pairs, _ = whole
    return [Table(
        f"The self-join of {data.size:,} people at k=2, which finds {pairs:,} pairs in"
        f" {duration(seconds)} on one server. Each shard is run once, alone.",
        ["Shards", "Copies of a row, left + right", "Largest share of the pairs",
         "Largest share of the time", "Mean shard", "Slowest shard", "Slowest against one server"],
        [measure(bench, data, shards, whole) for shards in SHARD_COUNTS])]
