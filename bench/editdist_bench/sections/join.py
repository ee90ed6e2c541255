"""Self-joins: all pairs of names within k edits."""

from .. import memory, workloads
from ..harness import DEFAULT_WORK_MEM, Bench, Dataset, Timing, require_equal
from ..joins import CHECKSUM, JOIN_NODE, fuzzystrmatch, ours, sampled_pairs, self_join
from ..plots import Panel, Plot
from ..report import Part, Table, duration, megabytes, ratio, recall

METRICS = ["levenshtein", "osa", "damerau", "indel", "hamming"]


def trigrams(k: int) -> str:
    return f"a.name %% b.name AND {fuzzystrmatch(k)}"


def time_editdist(bench: Bench, data: Dataset, k: int) -> Timing:
    return bench.time(f"editdist, {data.table}, k={k}", self_join(data, ours(k)), node=JOIN_NODE)


def time_peers(bench: Bench, data: Dataset, k: int, first_rows: int) -> tuple[Timing, Timing]:
    """Times fuzzystrmatch and pg_trgm on the pairs whose lower id is among the first rows."""
    limit = f"a.id <= {first_rows}"
    exact = bench.time("fuzzystrmatch", self_join(
        data, f"{fuzzystrmatch(k)} AND {limit}", f"count(*), {CHECKSUM}"))
    require_equal(f"pairs and checksum of {data.table}, k={k}",
                  bench.db.rows(self_join(data, ours(k), sampled_pairs(first_rows))), exact.rows)
    lossy = bench.time_trigrams(
        "pg_trgm", self_join(bench.trigram_indexed(data), f"{trigrams(k)} AND {limit}"))
    return exact, lossy


def check_against_equality(bench: Bench, data: Dataset) -> None:
    select = f"count(*), {CHECKSUM}"
    require_equal(f"pairs and checksum of {data.table}, k=0",
                  bench.db.rows(self_join(data, ours(0), select)),
                  bench.db.rows(self_join(data, "a.name = b.name", select)))


def small_tables(bench: Bench) -> Table:
    size = bench.scale.small
    table = Table(
        f"{size:,} names, k=2. Every method joins the whole table, editdist at the default"
        " settings.",
        ["Names", "Pairs", "editdist", "`fuzzystrmatch`", "Speed-up", "`pg_trgm`", "Its recall",
         "Equality join"])
    companies = bench.dataset(f"companies_{size}", lambda: workloads.companies()[:size])
    for label, data in (("People", bench.people(size)), ("Companies", companies)):
        with bench.default_settings():
            joined = time_editdist(bench, data, 2)
        exact, lossy = time_peers(bench, data, 2, first_rows=data.size)
        table.rows.append([
            label, f"{joined.count:,}", duration(joined.seconds), duration(exact.seconds),
            ratio(exact.seconds, joined.seconds), duration(lossy.seconds),
            recall(lossy.count, exact.count), duration(bench.time_equality_join(data).seconds)])
    return table


def large_tables(bench: Bench) -> list[Table]:
    data, sample = bench.people(bench.scale.large), bench.scale.sample
    yardstick = bench.yardstick
    check_against_equality(bench, data)
    tuned_memory = bench.db.value("SHOW work_mem")
    whole = Table(
        f"{data.size:,} people, beside PostgreSQL's hash self-join on equality in {tuned_memory}."
        f" The default settings are `work_mem = {DEFAULT_WORK_MEM}`, with JIT.",
        ["Join", "Pairs", "Time at the default settings", "Over the equality join's", "Peak memory",
         f"Time in {tuned_memory}", "Peak memory"],
        [["Equality", f"{yardstick.count:,}", "", "", "", duration(yardstick.seconds), ""]])
    sampled = Table(
        f"The peers on the same table, finding the partners of only {sample} of its rows.",
        ["Bound", "Pairs", "`fuzzystrmatch`", "`pg_trgm`", "Its recall"])
    for k in (1, 2):
        with bench.default_settings():
            joined = time_editdist(bench, data, k)
        tuned = time_editdist(bench, data, k)
        require_equal(f"pairs in {DEFAULT_WORK_MEM}", joined.count, tuned.count)
        query = self_join(data, ours(k))
        whole.rows.append([
            f"editdist, k={k}", f"{joined.count:,}", duration(joined.seconds),
            ratio(joined.seconds, yardstick.seconds),
            megabytes(memory.peak_growth(query, DEFAULT_WORK_MEM)),
            duration(tuned.seconds), megabytes(memory.peak_growth(query))])
        exact, lossy = time_peers(bench, data, k, first_rows=sample)
        sampled.rows.append([f"k={k}", f"{exact.count:,}", duration(exact.seconds),
                             duration(lossy.seconds), recall(lossy.count, exact.count)])
    return [whole, sampled]


def by_size(bench: Bench) -> Panel:
    large = bench.scale.large
    sizes = [large // divisor for divisor in (1000, 300, 100, 30, 10, 3, 1)]
    panel = Panel("Self-join of people, k=2", "Names", sizes[::2], "log")
    for size in sizes:
        data = bench.people(size)
        panel.add("editdist", size, time_editdist(bench, data, 2).seconds)
        with bench.db.setting("enable_nestloop", "off"):
            panel.add("Equality join", size, bench.time_equality_join(data).seconds)
        if size <= bench.scale.small:
            exact, lossy = time_peers(bench, data, 2, first_rows=size)
            panel.add("fuzzystrmatch", size, exact.seconds)
            panel.add("pg_trgm", size, lossy.seconds)
    return panel


def by_bound(bench: Bench) -> Panel:
    data = bench.people(bench.scale.large // 10)
    panel = Panel(f"Self-join of {data.size:,} people, by metric", "k", [*range(5)])
    for metric in METRICS:
        for k in panel.x_ticks:
            query = self_join(data, f"editdist(a.name, b.name, '{metric}') <= {k}")
            panel.add(metric, k, bench.time(f"{metric}, k={k}", query, node=JOIN_NODE).seconds)
    return panel


def run(bench: Bench) -> list[Part]:
    return [small_tables(bench), *large_tables(bench),
            Plot("joins", "Time against the size of the table, and against the bound.",
                 [by_size(bench), by_bound(bench)])]
