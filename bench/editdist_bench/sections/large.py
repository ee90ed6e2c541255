"""Joins that outgrow the default memory: codes of one length, wide rows and equal rows."""

from ..harness import Bench, Dataset, require_equal
from ..joins import JOIN_NODE, nested_loop_pairs, ours, sampled_pairs, self_join
from ..report import Table, duration, ratio

NOTE_BYTES = 384
GROWTH = 10
CONFIRMED_PAIRS = 20_000_000
UUID = "md5(n::text)::uuid::text"
PHONE = "(1e9 + mod(('x' || left(md5(n::text), 15))::bit(60)::bigint, 9e9))::text"


def create(bench: Bench, table: str, query: str) -> Dataset:
    bench.db.execute(f"CREATE TABLE {table} AS {query}")
    bench.db.execute(f"VACUUM (FREEZE, ANALYZE) {table}")
    return Dataset(table, bench.db.value(f"SELECT count(*) FROM {table}"))


def time_codes(bench: Bench, size: int, label: str, code: str, k: int) -> float:
    # Random codes are far apart, so the last hundredth are mistyped copies of the first.
    originals = size - size // 100
    data = create(bench, "codes", f"""
        SELECT n AS id, {code} AS name FROM generate_series(1, {originals}) n
        UNION ALL
        SELECT {originals} + n, overlay({code} PLACING '0' FROM 1 + mod(n, 10))
        FROM generate_series(1, {size - originals}) n""")
    # The join that is timed also sums up the pairs that the nested loop confirms.
    first_rows = CONFIRMED_PAIRS // size
    timing = bench.time(f"{size} {label}", self_join(data, ours(k), sampled_pairs(first_rows)),
                        node=JOIN_NODE)
    require_equal(label, timing.rows[0], nested_loop_pairs(bench, data, ours(k), first_rows))
    bench.db.execute("DROP TABLE codes")
    return timing.seconds


def codes(bench: Bench, label: str, code: str, k: int) -> list[str]:
    size = 4 * bench.scale.large
    few, many = (time_codes(bench, rows, label, code, k) for rows in (size // GROWTH, size))
    return [f"{size:,} {label}, k={k}", duration(many), f"A tenth of them: {duration(few)}",
            ratio(many, few)]


def wide_rows(bench: Bench) -> list[str]:
    people = bench.people(bench.scale.large)
    wide = create(bench, "wide", f"SELECT *, repeat('x', {NOTE_BYTES}) AS note FROM {people.table}")
    select = "count(a.note), count(b.note)"
    near = bench.time("wide rows", self_join(wide, ours(1), select), node=JOIN_NODE)
    equal = bench.time_equality_join(wide, select)
    bench.db.execute("DROP TABLE wide")
    require_equal("pairs of wide rows", near.count, bench.db.value(self_join(people, ours(1))))
    return [f"{wide.size:,} people with {NOTE_BYTES} more bytes each, k=1", duration(near.seconds),
            f"Their equality join: {duration(equal.seconds)}", ratio(near.seconds, equal.seconds)]


def first_of_equal_rows(bench: Bench, order: str, yardstick: float) -> list[str]:
    data = bench.dataset("blanks", lambda: [""] * (bench.scale.large // 5))
    timing = bench.time(f"first by {order}", f"SELECT count(*) FROM {data.table} a WHERE NOT EXISTS"
                        f" (SELECT FROM {data.table} b WHERE b.id {order} a.id AND {ours(1)})",
                        node=JOIN_NODE)
    require_equal("rows kept", timing.count, 1)
    return [f"One of {data.size:,} equal rows, by `NOT EXISTS` and `b.id {order} a.id`",
            duration(timing.seconds), f"The equality join of people: {duration(yardstick)}",
            ratio(timing.seconds, yardstick)]


def run(bench: Bench) -> list[Table]:
    yardstick = bench.yardstick.seconds
    with bench.default_settings():
        rows = [codes(bench, "UUIDs", UUID, 2), codes(bench, "ten-digit numbers", PHONE, 1),
                wide_rows(bench),
                *(first_of_equal_rows(bench, order, yardstick) for order in "<>")]
    return [Table("Self-joins at the default settings. One code in a hundred is a mistyped copy.",
                  ["Work", "Time", "Compared with", "Ratio"], rows)]
