"""Joins on Jaro-Winkler, on words in any order and on patterns in texts."""

from .. import hyperscan, workloads
from ..harness import Bench, Dataset, require_equal
from ..joins import JOIN_NODE, sampled_pairs
from ..report import Table, duration, ratio

NAMES_PER_TEXT = 14
SHORTEST_PATTERN = 12
K = 2
# Hyperscan's time to compile and to scan both grow with the patterns. It gets this share of them.
HYPERSCAN_SHARE = 0.02

BEST = """
SELECT {select} FROM {a} a, LATERAL (
  SELECT id FROM {b} b ORDER BY editdist_jaro_winkler(a.name, b.name) DESC, id LIMIT 1) b
WHERE {rows}"""


def measure(bench: Bench, label: str, query: str, a: Dataset, node: str) -> list[str]:
    """The query has {select}, and {rows} for a condition on a.

    The nested loop takes the first rows of a, and its time is scaled to all the pairs.
    """
    sample = bench.scale.sample
    select = f"count(*), {sampled_pairs(sample)}"
    ours = bench.time(label, query.format(select=select, rows="true"), node=node)
    with bench.db.setting("editdist.enable_join", "off"):
        loop = bench.time("nested loop", query.format(select=select, rows=f"a.id <= {sample}"),
                          node="Nested Loop")
    require_equal(label, ours.rows[0][1:], loop.rows[0][1:])
    # In a self-join, the first rows have twice as many later ones as the mean row.
    loop_seconds = loop.seconds * a.size / sample / (2 if "a.id < b.id" in query else 1)
    return [label, f"{ours.count:,}", duration(ours.seconds),
            ratio(ours.seconds, bench.yardstick.seconds), duration(loop_seconds)]


def join(a: Dataset, b: Dataset, condition: str) -> str:
    return f"SELECT {{select}} FROM {a.table} a JOIN {b.table} b ON {condition} WHERE {{rows}}"


def beside_hyperscan(bench: Bench, patterns: Dataset, texts: Dataset) -> list[Table]:
    count = round(patterns.size * HYPERSCAN_SHARE)
    theirs = hyperscan.count_pairs(
        [name for name, in bench.db.rows(f"SELECT name FROM {patterns.table} WHERE id <= {count}")],
        [name for name, in bench.db.rows(f"SELECT name FROM {texts.table}")], K)
    if theirs is None:
        return []
    query = join(patterns, texts, f"editdist_contains(b.name, a.name, {K})")
    ours = bench.time("beside Hyperscan", query.format(select="count(*)", rows=f"a.id <= {count}"),
                      node=JOIN_NODE)
    require_equal("Hyperscan", ours.count, theirs.pairs)
    return [Table(
        f"The first {count:,} of those names in the same texts, k={K}.",
        ["Pairs", "The join", "Hyperscan, to compile", "Hyperscan, to scan"],
        [[f"{ours.count:,}", duration(ours.seconds), duration(theirs.compile_seconds),
          duration(theirs.scan_seconds)]])]


def run(bench: Bench) -> list[Table]:
    size = bench.scale.large // 10
    people = bench.people(size)
    # Hyperscan counts bytes, so only ASCII takes part.
    others = [name for name in workloads.people(4 * size) if name.isascii()]
    wanted = bench.dataset("wanted", lambda: [
        name for name in reversed(others) if len(name) >= SHORTEST_PATTERN][:size // 10])
    texts = bench.dataset("texts", lambda: [
        " ".join(others[n * NAMES_PER_TEXT:(n + 1) * NAMES_PER_TEXT]) for n in range(size // 5)])

    def self_join(label: str, condition: str) -> list[str]:
        return measure(bench, f"{label}, self-join of {size:,} names",
                       join(people, people, f"a.id < b.id AND {condition}"), people, JOIN_NODE)

    def search(label: str, function: str) -> list[str]:
        return measure(bench, label, join(wanted, texts, f"{function}(b.name, a.name, {K})"),
                       wanted, JOIN_NODE)

    best = BEST.format(a=wanted.table, b=people.table, select="{select}", rows="{rows}")
    rows = [
        self_join("Jaro-Winkler ≥ 0.9", "editdist_jaro_winkler(a.name, b.name) >= 0.9"),
        measure(bench, f"Best of {size:,} names by Jaro-Winkler, for {wanted.size:,}", best, wanted,
                "EditDistanceNearest"),
        self_join("Word similarity ≥ 0.85", "editdist_word_similarity(a.name, b.name) >= 0.85"),
        search(f"{wanted.size:,} names in {texts.size:,} texts, k={K}", "editdist_contains"),
        search("The same, as whole words", "editdist_contains_words"),
    ]
    return [Table(f"Each nested loop is scaled from its first {bench.scale.sample} outer rows.",
                  ["Work", "Rows", "Time", "Against the equality join", "Nested loop"], rows),
            *beside_hyperscan(bench, wanted, texts)]
