"""Every name of the main table against a constant."""

from statistics import fmean

from ..harness import Bench, Dataset, Timing, require_equal
from ..report import Table, duration, ratio

CONSTANTS = 5
OUR_DISTANCE = "editdist(name, %(constant)s)"
THEIR_DISTANCE = "levenshtein(name, %(constant)s)"
OUR_BOUND = "editdist_within(name, %(constant)s, 2)"
THEIR_BOUND = "levenshtein_less_equal(name, %(constant)s, 2) <= 2"


def mean_seconds(timings: list[Timing]) -> float:
    return fmean(timing.seconds for timing in timings)


def check_each_row(bench: Bench, data: Dataset, constants: list[dict[str, str]]) -> None:
    query = (f"SELECT count(*) FROM {data.table} WHERE {OUR_DISTANCE} IS DISTINCT FROM"
             f" {THEIR_DISTANCE} OR {OUR_BOUND} IS DISTINCT FROM ({THEIR_BOUND})")
    for constant in constants:
        require_equal(f"rows that differ for {constant}", bench.db.value(query, constant), 0)


def run(bench: Bench) -> list[Table]:
    data = bench.people(bench.scale.large)
    constants = [{"constant": name} for name, in bench.db.rows(
        f"SELECT name FROM {data.table} WHERE id <= {CONSTANTS} ORDER BY id")]
    check_each_row(bench, data, constants)

    def scan(label: str, query: str) -> list[Timing]:
        return [bench.time(label, query, constant, node="Seq Scan") for constant in constants]

    editdist = scan("editdist", f"SELECT sum({OUR_DISTANCE}) FROM {data.table}")
    levenshtein = scan("levenshtein", f"SELECT sum({THEIR_DISTANCE}) FROM {data.table}")
    count = f"SELECT count(*) FROM {data.table} WHERE"
    within = scan("editdist_within", f"{count} {OUR_BOUND}")
    less_equal = scan("levenshtein_less_equal", f"{count} {THEIR_BOUND}")

    def row(work: str, ours: list[Timing], peer: str, theirs: list[Timing]) -> list[str]:
        return [work, duration(mean_seconds(ours)), peer, duration(mean_seconds(theirs)),
                ratio(mean_seconds(theirs), mean_seconds(ours))]

    return [Table(
        f"{data.size:,} names against a constant; the mean over {CONSTANTS} constants.",
        ["Function", "Time", "Peer", "Peer's time", "Speed-up"],
        [row("`editdist`", editdist, "`levenshtein`", levenshtein),
         row("`editdist_within`, k=2", within, "`levenshtein_less_equal`", less_equal)])]
