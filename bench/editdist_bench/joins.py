"""What the sections on joins share: their queries, and the comparison with a nested loop."""

from .harness import Bench, BenchError, Dataset

JOIN_NODE = "EditDistanceJoin"
# Independent of row order, and changed by a missing, extra or repeated pair.
CHECKSUM = "sum(hashint8extended(a.id::bigint << 32 | b.id, 0))"


def ours(k: int) -> str:
    return f"editdist(a.name, b.name) <= {k}"


def fuzzystrmatch(k: int) -> str:
    return f"levenshtein_less_equal(a.name, b.name, {k}) <= {k}"


def self_join(data: Dataset, condition: str, select: str = "count(*)") -> str:
    return f"SELECT {select} FROM {data.table} a JOIN {data.table} b ON a.id < b.id AND {condition}"


def sampled_pairs(first_rows: int) -> str:
    """Selects the count and checksum of the pairs of the first rows of a.

    An aggregate's filter is not pushed down, so this checks the very join that is timed.
    """
    limit = f"FILTER (WHERE a.id <= {first_rows})"
    return f"count(*) {limit} AS sampled, {CHECKSUM} {limit} AS checksum"


def nested_loop_pairs(bench: Bench, data: Dataset, condition: str,
                      first_rows: int) -> tuple[int, int]:
    """What sampled_pairs() must give for a self-join, found without the join node."""
    query = self_join(data, f"a.id <= {first_rows} AND {condition}", sampled_pairs(first_rows))
    with bench.db.setting("editdist.enable_join", "off"):
        count, checksum = bench.db.rows(query)[0]
    if count == 0:
        raise BenchError(f"the first {first_rows} rows of {data.table} have no pairs to compare")
    return count, checksum
