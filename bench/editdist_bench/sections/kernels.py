"""One pair at a time: beside edlib and WFA2, beside md5(), and as in Papamichail's paper.

bench/run names the program of bench/kernels in KERNEL_BENCHMARK.
"""

import json
import os
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .. import pairs, workloads
from ..harness import QUICK, Bench, BenchError
from ..pairs import DNA, PROTEIN, Pairs
from ..plots import Panel, Plot
from ..report import Part, Table, duration, ratio, significant

PAPER_METHODS = {"plain": "Plain", "ukkonen": "Ukkonen", "diagonals": "Diagonals",
                 "corners": "Papamichail", "editdist": "Dispatcher"}
FIGURE_LENGTHS = range(1000, 3001, 250)


@dataclass(frozen=True)
class Result:
    seconds: dict[str, float]  # for one pair, by method
    distance: float


def short_duration(seconds: float) -> str:
    if seconds >= 1e-3:
        return duration(seconds)
    unit, scale = ("µs", 1e6) if seconds >= 1e-6 else ("ns", 1e9)
    return f"{significant(seconds * scale)} {unit}"


def scaled(bench: Bench, count: int) -> int:
    return max(count // 10, 1) if bench.scale is QUICK else count


def measure(bench: Bench, label: str, workload: Pairs, methods: list[str]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "pairs.tsv")
        path.write_text("".join(f"{a}\t{b}\n" for a, b in workload), "ascii")
        done = subprocess.run(
            [os.environ["KERNEL_BENCHMARK"], f"--benchmark_filter=/({'|'.join(methods)})$",
             f"--benchmark_repetitions={bench.scale.repeats}", "--benchmark_min_time=0.02",
             "--benchmark_format=json", path], capture_output=True, text=True)
    if done.returncode != 0:
        raise BenchError(f"{label}: the kernel benchmark failed: {done.stderr}")
    runs = [run for run in json.loads(done.stdout)["benchmarks"] if run["run_type"] == "iteration"]
    for run in runs:
        if run.get("error_occurred"):
            raise BenchError(f"{label}: {run['name']} {run['error_message']}")
    seconds = {method: min(run["cpu_time"] for run in runs if run["name"] == f"pairs/{method}")
               / 1e9 / len(workload) for method in methods}
    print(f"    {label}: " + ", ".join(f"{m} {short_duration(s)}" for m, s in seconds.items()))
    return Result(seconds, runs[0]["distance"])


def regimes(bench: Bench) -> dict[str, Pairs]:
    return {
        "People": pairs.drawn_from(workloads.people(bench.scale.small), scaled(bench, 20_000)),
        "Companies with addresses": pairs.drawn_from(pairs.vendors(), scaled(bench, 5000)),
        "16S rRNA genes": pairs.drawn_from(pairs.genes(), scaled(bench, 200)),
        "Random DNA, 1,000 and 3,000 letters": pairs.unrelated(1000, 3000, DNA, scaled(bench, 50)),
        "100,000 letters, 100 edits": pairs.near_copies(100_000, 100, scaled(bench, 20)),
    }


def beside_libraries(bench: Bench) -> Table:
    table = Table("The Levenshtein distance of one pair, without a server.",
                  ["Pairs", "Mean distance", "editdist", "edlib", "WFA2", "Against the faster"])
    for label, workload in regimes(bench).items():
        result = measure(bench, label, workload, ["editdist", "edlib", "wfa2"])
        ours, *theirs = result.seconds.values()
        table.rows.append([label, significant(result.distance),
                           *map(short_duration, [ours, *theirs]), ratio(min(theirs), ours)])
    return table


def beside_single_kernels(bench: Bench) -> Table:
    table = Table("The dispatcher beside each kernel alone, with no bound and no budget.",
                  ["Pairs", "Dispatcher", "Strips", "Diagonals", "Papamichail"])
    for label, workload in {
        "10,000 letters, 30 edits": pairs.near_copies(10_000, 30, 10),
        "10,000 letters, 300 edits": pairs.near_copies(10_000, 300, 10),
        "100,000 letters, 1,000 edits": pairs.near_copies(100_000, 1000, 2),
        "The same, of period 2": pairs.near_copies(100_000, 1000, 2, period=2),
        "10,000 in 10,500 letters, 10 more edits": pairs.near_subsequences(10_000, 10_500, 10, 10),
        "10,000 in 14,000 letters, 10 more edits": pairs.near_subsequences(10_000, 14_000, 10, 10),
        "10,000 in 300,000 letters, 10 more edits": pairs.near_subsequences(10_000, 300_000, 10, 2),
        "Random DNA, 10,000 and 15,000 letters": pairs.unrelated(10_000, 15_000, DNA, 1),
    }.items():
        result = measure(bench, label, workload, ["editdist", "strips", "diagonals", "corners"])
        table.rows.append([label, *map(short_duration, result.seconds.values())])
    return table


def beside_md5(bench: Bench) -> Table:
    table = Table("`editdist(a, b)` in SQL, beside `md5(a || b)` on the same uncompressed row.",
                  ["Pair", "Distance", "`editdist`", "`md5`", "Time in units of `md5`"])
    bench.db.execute("CREATE TABLE long_pair (a text, b text); ALTER TABLE long_pair"
                     " ALTER a SET STORAGE EXTERNAL, ALTER b SET STORAGE EXTERNAL")
    for label, [(a, b)] in {
        "2,000,000 letters, 200 edits": pairs.near_copies(2_000_000, 200, 1),
        "100,000 in 300,000 letters, 10 more edits":
            pairs.near_subsequences(100_000, 300_000, 10, 1),
    }.items():
        bench.db.execute("TRUNCATE long_pair; INSERT INTO long_pair VALUES (%(a)s, %(b)s)",
                         {"a": a, "b": b})
        ours = bench.time(label, "SELECT editdist(a, b) FROM long_pair")
        md5 = bench.time("md5", "SELECT md5(a || b) FROM long_pair")
        table.rows.append([label, f"{ours.count:,}", duration(ours.seconds), duration(md5.seconds),
                           ratio(ours.seconds, md5.seconds)])
    return table


def paper_table(bench: Bench) -> Table:
    genes = pairs.drawn_from(pairs.genes(), scaled(bench, 200))
    result = measure(bench, "Table 1", genes, list(PAPER_METHODS))
    return Table(f"The first row of Papamichail's Table 1: {len(genes):,} random pairs of 16S rRNA"
                 " genes. The paper's programs were in Perl.",
                 ["", "Mean distance", *PAPER_METHODS.values()],
                 [["Here", f"{result.distance:.1f}", *map(short_duration, result.seconds.values())],
                  ["In the paper", "421.3", "2.554 s", "0.811 s", "", "0.679 s", ""]])


def paper_figure(bench: Bench) -> Plot:
    panels = []
    for alphabet in (DNA, PROTEIN):
        panel = Panel(f"One pair over {len(alphabet)} letters",
                      "Length of the second string (the first has 1,000)", [*FIGURE_LENGTHS[::2]])
        for length in FIGURE_LENGTHS:
            result = measure(bench, f"Figure 4, {len(alphabet)} letters, {length}",
                             pairs.unrelated(1000, length, alphabet, scaled(bench, 5)),
                             list(PAPER_METHODS))
            for method, name in PAPER_METHODS.items():
                panel.add(name, length, result.seconds[method])
        panels.append(panel)
    return Plot("papamichail", "Papamichail's Figure 4, on random strings.", panels)


def run(bench: Bench) -> list[Part]:
    return [beside_libraries(bench), beside_md5(bench), beside_single_kernels(bench),
            paper_table(bench), paper_figure(bench)]
