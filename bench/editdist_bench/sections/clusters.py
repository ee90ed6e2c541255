"""editdist_cluster on the main table, beside the equality join."""

from ..harness import Bench, require_equal
from ..report import Table, duration, ratio

CLUSTERS = "SELECT max(c) FROM (SELECT editdist_cluster({value}, {k}) OVER () AS c FROM {table}) t"
# The components of the pairs, with each row paired with itself so that none is left out.
BY_JOIN = """
SELECT count(DISTINCT cluster)
FROM (SELECT array_agg(a.id::bigint) AS a, array_agg(b.id::bigint) AS b
      FROM {table} a JOIN {table} b ON a.id <= b.id AND editdist(a.name, b.name) <= 1) pairs,
     editdist_components(a, b)"""


def run(bench: Bench) -> list[Table]:
    data = bench.people(bench.scale.large)
    cases = {"k=1": ("name", 1), "k=2": ("name", 2),
             "k=1, all rows equal": ("left(name, 0) || 'unknown'", 1)}
    timings = {label: bench.time(label, CLUSTERS.format(value=value, k=k, table=data.table),
                                 node="WindowAgg")
               for label, (value, k) in cases.items()}
    require_equal("clusters at k=1", timings["k=1"].count,
                  bench.db.value(BY_JOIN.format(table=data.table)))
    return [Table(
        f"`editdist_cluster` over {data.size:,} names.",
        ["Bound", "Clusters", "Time", "Against the equality join"],
        [[label, f"{timing.count:,}", duration(timing.seconds),
          ratio(timing.seconds, bench.yardstick.seconds)] for label, timing in timings.items()])]
