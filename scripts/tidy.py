"""Runs clang-tidy on many files, from the root of the sources: tidy.py JOBS FILE... -- FLAG...

Most of clang-tidy's time on a file goes on the system's headers. So files are checked in batches
that include them all, and alone only if their batch has a finding that may be theirs.
"""

import itertools
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

# Larger batches gain little, and have more private names that clash.
BATCH_SIZE = 20
# The analyser follows this many states from each function: a ninth of its default, which it
# exhausts in most functions with a loop.
ANALYSER_STATES = 25_000
TIDY = ["clang-tidy", "--quiet", "--warnings-as-errors=*",
        *(f"--extra-arg={word}" for word in
          ["-Xclang", "-analyzer-config", "-Xclang", f"max-nodes={ANALYSER_STATES}"])]


def run(command: list[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True,
                          check=False)


@contextmanager
def joined(files: list[Path]) -> Iterator[str]:
    # The analyser looks into included source files only under a name that begins like this.
    with tempfile.NamedTemporaryFile("w", prefix="UnifiedSource", suffix=".cpp") as batch:
        batch.writelines(f'#include "{file.resolve()}"  // NOLINT\n' for file in files)
        batch.flush()
        yield batch.name


def compatible(files: list[Path], flags: list[str]) -> list[Path]:
    """Some of the files, at least one, that compile together."""
    while len(files) > 1:
        with joined(files) as batch:
            compiled = run(["clang++", "-fsyntax-only", "-ferror-limit=0", *flags, batch])
        if compiled.returncode == 0:
            break
        blamed = set(re.findall(r"(?m)^(.+?):\d+:\d+: error", compiled.stdout))
        rest = [file for file in files if str(file.resolve()) not in blamed]
        files = rest if 0 < len(rest) < len(files) else files[:len(files) // 2]
    return files


def is_clean_alone(file: Path, flags: list[str]) -> bool:
    checked = run([*TIDY, str(file), "--", *flags])
    if checked.returncode != 0:
        print(checked.stdout, end="", flush=True)
    return checked.returncode == 0


def suspects(files: list[Path], flags: list[str]) -> list[Path]:
    """The files that the findings of their batch may belong to."""
    with joined(files) as batch:
        checked = run([*TIDY, "--config-file=.clang-tidy", batch, "--", *flags])
    if checked.returncode == 0:
        return []
    blamed = set(re.findall(r"(?m)^(.+?):\d+:\d+: error", checked.stdout))
    named = [file for file in files if str(file.resolve()) in blamed]
    # A finding in a header may come from any of them.
    return named if 0 < len(named) == len(blamed) else files


def is_clean(files: list[Path], flags: list[str]) -> bool:
    results = []
    while files:
        batch = compatible(files, flags)
        alone = batch if len(batch) == 1 else suspects(batch, flags)
        results += [is_clean_alone(file, flags) for file in alone]
        files = [file for file in files if file not in batch]
    return all(results)


def group_of(file: Path) -> tuple[str, ...]:
    """Files of one group have the same settings and much the same headers."""
    has_own_settings = any((folder / ".clang-tidy").exists() for folder in file.parents[:-1])
    return file.parts if has_own_settings or file.name.endswith("_fuzz.cpp") else file.parts[:2]


def main(arguments: list[str]) -> int:
    split = arguments.index("--")
    files, flags = sorted(map(Path, arguments[1:split]), key=group_of), arguments[split + 1:]
    groups = [list(group) for _, group in itertools.groupby(files, group_of)]
    batches = [group[start:start + BATCH_SIZE]
               for group in groups for start in range(0, len(group), BATCH_SIZE)]
    batches.sort(key=len, reverse=True)
    with ThreadPoolExecutor(int(arguments[0])) as pool:
        results = list(pool.map(lambda batch: is_clean(batch, flags), batches))
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
