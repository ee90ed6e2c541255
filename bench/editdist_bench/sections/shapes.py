"""Joins on other data, with other conditions and under other settings than the plain one."""

import random
import time

from psycopg2.errors import QueryCanceled

from .. import pairs, workloads
from ..harness import Bench, Dataset, Timing, require_equal
from ..joins import (CHECKSUM, JOIN_NODE, fuzzystrmatch, nested_loop_pairs, ours, sampled_pairs,
                     self_join)
from ..report import Table, duration, ratio

AFFIXES = ("{}@example.com", "{}@mail.example.org", "https://www.example.com/customers/{}")
BLOCKS = 20
MISSPELLINGS = 1000
MISSPELLINGS_FOR_PEER = 20
# The nested loop that confirms a join takes as many rows as make this many pairs.
CONFIRMED_PAIRS = 10_000_000
TIMEOUTS = 8


def shuffled(strings: list[str]) -> list[str]:
    return random.Random(workloads.SEED).sample(strings, len(strings))


def affixed(names: list[str]) -> list[str]:
    rng = random.Random(workloads.SEED)
    return [rng.choice(AFFIXES).format(name) for name in names]


def misspelled(words: list[str]) -> list[str]:
    rng = random.Random(workloads.SEED)
    chosen = rng.sample([word for word in words if len(word) > 1], MISSPELLINGS)
    return [workloads.with_typo(word, rng) for word in chosen]


def time_confirmed(bench: Bench, label: str, data: Dataset, condition: str,
                   first_rows: int | None = None) -> Timing:
    first_rows = first_rows or CONFIRMED_PAIRS // data.size
    require_equal(label, bench.db.rows(self_join(data, condition, sampled_pairs(first_rows)))[0],
                  nested_loop_pairs(bench, data, condition, first_rows))
    return bench.time(label, self_join(data, condition), node=JOIN_NODE)


def row(label: str, timing: Timing, base: Timing) -> list[str]:
    return [label, f"{timing.count:,}", duration(timing.seconds),
            ratio(timing.seconds, base.seconds)]


def conditions(bench: Bench) -> Table:
    size = bench.scale.large // 10
    people = bench.people(size)
    inside = bench.dataset("affixed", lambda: affixed(workloads.people(size)))
    joins = {
        "Plain, k=2": (people, ours(2)),
        "Inside e-mail addresses and URLs, k=2": (inside, ours(2)),
        f"With a blocking key of {BLOCKS} values, k=2":
            (people, f"a.id %% {BLOCKS} = b.id %% {BLOCKS} AND {ours(2)}"),
        "Similarity of 0.85 or more": (people, "editdist_similar(a.name, b.name, 0.85)"),
        "`osa`, k=2": (people, "editdist(a.name, b.name, 'osa') <= 2"),
    }
    timings = [time_confirmed(bench, label, *join) for label, join in joins.items()]
    return Table(f"Self-joins of {size:,} people.",
                 ["Join", "Pairs", "Time", "Time over the plain join's"],
                 [row(label, timing, timings[0]) for label, timing in zip(joins, timings)])


def time_repeated_value(bench: Bench, copies: int) -> Timing:
    data = bench.dataset("repeated", lambda: ["unknown"] * copies + ["nothing like it"])
    query = (f"SELECT count(*) FROM {data.table} a WHERE EXISTS"
             f" (SELECT FROM {data.table} b WHERE a.id <> b.id AND {ours(2)})")
    timing = bench.time("one repeated value", query, node=JOIN_NODE)
    require_equal("rows with a near copy", timing.count, copies)
    return timing


def hard_data(bench: Bench) -> Table:
    vendors = bench.dataset("vendors", lambda: shuffled(pairs.vendors()))
    genes = bench.dataset("genes", lambda: shuffled(pairs.genes()))
    copies = bench.scale.large // 5
    timings = {
        f"{vendors.size:,} companies with addresses, k=8":
            time_confirmed(bench, "addresses", vendors, ours(8), first_rows=500),
        f"{genes.size:,} 16S rRNA genes, k=15":
            time_confirmed(bench, "genes", genes, ours(15), first_rows=200),
        f"Semi join on one value repeated {copies:,} times":
            time_repeated_value(bench, copies),
    }
    return Table(
        f"Other data, beside the equality self-join of {bench.scale.large:,} people.",
        ["Self-join", "Rows", "Time", "Time over the equality join's"],
        [row(label, timing, bench.yardstick) for label, timing in timings.items()])


def dictionary(bench: Bench) -> Table:
    entries = workloads.DICTIONARY.read_text("utf-8").split()
    words = bench.dataset("words", lambda: entries)
    typos = bench.dataset("typos", lambda: misspelled(entries))
    join = f"FROM {typos.table} a JOIN {words.table} b ON"
    joined = bench.time("dictionary", f"SELECT count(*) {join} {ours(2)}", node=JOIN_NODE)
    peer = bench.time("fuzzystrmatch", f"SELECT count(*), {CHECKSUM} {join}"
                      f" a.id <= {MISSPELLINGS_FOR_PEER} AND {fuzzystrmatch(2)}")
    require_equal("misspellings", peer.rows,
                  bench.db.rows(f"SELECT {sampled_pairs(MISSPELLINGS_FOR_PEER)} {join} {ours(2)}"))
    projected = peer.seconds * typos.size / MISSPELLINGS_FOR_PEER
    return Table(
        f"{typos.size:,} misspellings against {words.size:,} words, k=2.",
        ["Pairs", "editdist", f"`fuzzystrmatch`, projected from {MISSPELLINGS_FOR_PEER} rows",
         "Speed-up"],
        [[f"{joined.count:,}", duration(joined.seconds), duration(projected),
          ratio(projected, joined.seconds)]])


def with_worker(bench: Bench, label: str, query: str, alone: Timing) -> str:
    with bench.db.setting("max_parallel_workers_per_gather", "1"), \
            bench.db.setting("min_parallel_table_scan_size", "0"):
        shared = bench.time(f"{label} with a worker", query, node="Gather")
    require_equal(f"{label} with a worker", shared.rows, alone.rows)
    return ratio(alone.seconds, shared.seconds)


def second_process(bench: Bench, data: Dataset, alone: Timing) -> list[str]:
    scan = f"SELECT sum(levenshtein(name, repeat('abcde', 12))) FROM {data.table}"
    return ["A second process on a second core, k=2",
            f"{with_worker(bench, 'join', self_join(data, ours(2)), alone)} as fast; a plain scan"
            f" becomes {with_worker(bench, 'scan', scan, bench.time('scan', scan))} as fast"]


def overrun(bench: Bench, query: str, milliseconds: int) -> float:
    """The seconds that the query runs beyond its timeout."""
    started = time.perf_counter()
    try:
        bench.db.execute(f"BEGIN; SET LOCAL statement_timeout = {milliseconds}; {query}")
    except QueryCanceled:
        pass
    late = time.perf_counter() - started - milliseconds / 1000
    bench.db.execute("ROLLBACK")
    return late


def timeouts(bench: Bench, data: Dataset, whole: Timing) -> list[str]:
    # Closer together near the start, where the phases are short.
    moments = [1 + int(900 * whole.seconds / 1.6**step) for step in range(TIMEOUTS)]
    worst = max(overrun(bench, self_join(data, ours(2)), moment) for moment in moments)
    return [f"`statement_timeout` at {TIMEOUTS} moments, k=2", f"Obeyed within {duration(worst)}"]


def settings(bench: Bench) -> Table:
    data = bench.people(bench.scale.large)
    whole = time_confirmed(bench, "k=2", data, ours(2))
    return Table(
        f"The self-join of {data.size:,} people under other settings.", ["Setting", "Result"],
        [second_process(bench, data, whole), timeouts(bench, data, whole)])


def run(bench: Bench) -> list[Table]:
    return [conditions(bench), hard_data(bench), dictionary(bench), settings(bench)]
