"""The best matches of each row, beside the trie and pg_trgm; and joins with loose thresholds."""

import random

from .. import memory, pairs, workloads
from ..harness import Bench, Dataset, Timing, require_equal
from ..report import Table, duration, megabytes, ratio, recall
from .shapes import shuffled, time_confirmed

NODE = "EditDistanceNearest"
NAMES_PER_PROBE = 100
CONFIRMED_PROBES = 4
PEER_PROBES = 20

DISTANCE = "editdist(a.name, b.name)"
BEST = f"SELECT {DISTANCE} FROM {{names}} b ORDER BY 1 LIMIT 1"
BY_TRIGRAMS = f"SELECT {DISTANCE} FROM {{names}} b ORDER BY b.name <-> a.name LIMIT 1"
FORMS = {
    "Nearest": BEST,
    "Nearest three": "SELECT b.name <~> a.name FROM {names} b ORDER BY 1 LIMIT 3",
    "Ties broken by id, with `OFFSET`":
        f"SELECT b.id FROM {{names}} b ORDER BY {DISTANCE}, b.id LIMIT 2 OFFSET 1",
    "`WITH TIES`, `osa`": "SELECT b.id FROM {names} b"
                          " ORDER BY editdist(a.name, b.name, 'osa') FETCH FIRST 1 ROW WITH TIES",
    "Nearest within 2":
        f"SELECT b.id FROM {{names}} b WHERE {DISTANCE} <= 2 ORDER BY {DISTANCE}, b.id LIMIT 1",
    "Nearest other row in a block of a third":
        "SELECT b.id FROM {names} b WHERE b.id %% 3 = a.id %% 3 AND b.id <> a.id"
        f" ORDER BY {DISTANCE}, b.id LIMIT 1",
    **{f"Best by `{score}`":
       f"SELECT b.id FROM {{names}} b ORDER BY {score}(a.name, b.name) DESC, b.id LIMIT 1"
       for score in ("editdist_similarity", "editdist_jaro_winkler")},
    "`min`": f"SELECT min({DISTANCE}) FROM {{names}} b",
    "`count` within 1": f"SELECT count(*) FROM {{names}} b WHERE {DISTANCE} <= 1",
    "The same `OR` an equality":
        f"SELECT count(*) FROM {{names}} b WHERE {DISTANCE} <= 1 OR b.id = a.id",
    "`count` of names that contain it, k=1":
        "SELECT count(*) FROM {names} b WHERE editdist_contains(b.name, a.name, 1)",
    "`EXISTS` within 2": f"SELECT EXISTS (SELECT FROM {{names}} b WHERE {DISTANCE} <= 2)::int",
}


def probes(bench: Bench, names: Dataset, has_far: bool) -> Dataset:
    """Mistyped names. With `has_far`, every other one is two words instead."""
    def make() -> list[str]:
        rng = random.Random(workloads.SEED)
        words = [word for word in workloads.DICTIONARY.read_text("utf-8").split()
                 if 4 <= len(word) <= 8 and word.isalpha()]
        chosen = rng.sample(bench.db.rows(f"SELECT name FROM {names.table} ORDER BY id"),
                            bench.scale.large // NAMES_PER_PROBE)
        return [" ".join(rng.choices(words, k=2)) if has_far and n % 2 else
                workloads.with_typo(name, rng) for n, (name,) in enumerate(chosen)]

    return bench.dataset(f"{names.table}_{'far' if has_far else 'near'}_probes", make)


def query(subquery: str, outer: Dataset, names: str, first: int, only_those: bool) -> str:
    """Selects the answers of the first outer rows, in order."""
    rows = f"(SELECT * FROM {outer.table} WHERE id <= {first})" if only_those else outer.table
    return (f"SELECT array_agg(answer ORDER BY a.id, answer) FILTER (WHERE a.id <= {first})"
            f" FROM {rows} a, LATERAL ({subquery.format(names=names)}) m(answer)")


def time_searches(bench: Bench, label: str, subquery: str, outer: Dataset,
                  names: Dataset) -> Timing:
    # Without OFFSET, the server would evaluate a bare select list only for the sampled rows.
    fenced = f"SELECT * FROM ({subquery}) s OFFSET 0"
    timing = bench.time(label, query(fenced, outer, names.table, CONFIRMED_PROBES, False),
                        node=NODE)
    with bench.db.setting("editdist.enable_join", "off"):
        require_equal(label, timing.rows,
                      bench.db.rows(query(fenced, outer, names.table, CONFIRMED_PROBES, True)))
    return timing


def against_yardstick(bench: Bench, seconds: float) -> list[str]:
    return [duration(seconds), ratio(seconds, bench.yardstick.seconds)]


def large(bench: Bench) -> Table:
    names = bench.people(bench.scale.large)
    near, far = probes(bench, names, False), probes(bench, names, True)
    table = Table(f"The best of {names.size:,} names for each of {near.size:,} mistyped ones,"
                  " with no index.", ["Work", "Time", "Against the equality join", "Memory"])
    for label, subquery, outer, work_mem in [
            ("Nearest", BEST, near, "256MB"),
            ("Nearest, `work_mem = 4MB`", BEST, near, "4MB"),
            ("Nearest five, half of the strings near nothing",
             BEST.replace("LIMIT 1", "LIMIT 5"), far, "256MB")]:
        with bench.db.setting("work_mem", work_mem):
            timing = time_searches(bench, label, subquery, outer, names)
        peak = memory.peak_growth(query(subquery, outer, names.table, 200, True), work_mem)
        table.rows.append([label, *against_yardstick(bench, timing.seconds), megabytes(peak)])
    return table


def forms(bench: Bench) -> Table:
    names = bench.people(bench.scale.large // 10)
    outer = probes(bench, names, False)
    with bench.db.setting("work_mem", "4MB"):
        timings = {label: time_searches(bench, label, subquery, outer, names)
                   for label, subquery in FORMS.items()}
    return Table(f"Subqueries on {names.size:,} names for {outer.size:,} outer rows,"
                 " with `work_mem = 4MB`.", ["Subquery", "Time", "Against the equality join"],
                 [[label, *against_yardstick(bench, timing.seconds)]
                  for label, timing in timings.items()])


def peers(bench: Bench) -> Table:
    names = bench.people(bench.scale.large // 10)
    outer = probes(bench, names, False)
    ours = bench.time("search", query(BEST, outer, names.table, PEER_PROBES, False), node=NODE)
    table = Table(f"The nearest of {names.size:,} names for {outer.size:,} outer rows. The other"
                  f" times are scaled from {PEER_PROBES} rows, and leave out building the index.",
                  ["Method", "Time", "Against the search", "Finds a nearest name"],
                  [["Search, with no index", duration(ours.seconds), "1x", "always"]])
    bench.db.execute(f"CREATE TABLE copied AS TABLE {names.table}; ANALYZE copied")
    for label, index, subquery, node in [
            ("Scan for each row", "", BEST, "Seq Scan on copied"),
            ("`spgist_editdist_ops`", "spgist (name spgist_editdist_ops)", BEST, "peer_index"),
            ("`pg_trgm`, by `<->`", "gist (name gist_trgm_ops)", BY_TRIGRAMS, "peer_index")]:
        if index:
            bench.db.execute(f"CREATE INDEX peer_index ON copied USING {index}")
        with bench.db.setting("editdist.enable_join", "off"):
            peer = bench.time(label, query(subquery, outer, "copied", PEER_PROBES, True), node=node)
        bench.db.execute("DROP INDEX IF EXISTS peer_index")
        if subquery == BEST:
            require_equal(label, peer.rows, ours.rows)
        nearest = sum(got == least for got, least in zip(peer.rows[0][0], ours.rows[0][0]))
        seconds = peer.seconds * outer.size / PEER_PROBES
        table.rows.append([label, duration(seconds), ratio(seconds, ours.seconds),
                           "always" if subquery == BEST else recall(nearest, PEER_PROBES)])
    bench.db.execute("DROP TABLE copied")
    return table


def loose_joins(bench: Bench) -> Table:
    names = bench.people(bench.scale.large // 10)
    addresses = bench.dataset("vendors", lambda: shuffled(pairs.vendors()))
    table = Table("Self-joins with loose thresholds.",
                  ["Join", "Pairs", "Time", "Against the equality join"])
    for data, kind, condition in [
            (names, "names", "editdist(a.name, b.name, 'osa') <= 4"),
            (names, "names", "editdist(a.name, b.name, 'damerau') <= 4"),
            (addresses, "addresses", "editdist_similarity(a.name, b.name) >= 0.7"),
            (addresses, "addresses", "editdist_similarity(a.name, b.name, 'indel') >= 0.7")]:
        label = f"{data.size:,} {kind}, `{condition.replace('.name', '')}`"
        timing = time_confirmed(bench, label, data, condition, first_rows=40)
        table.rows.append([label, f"{timing.count:,}", *against_yardstick(bench, timing.seconds)])
    return table


def run(bench: Bench) -> list[Table]:
    return [large(bench), forms(bench), peers(bench), loose_joins(bench)]
