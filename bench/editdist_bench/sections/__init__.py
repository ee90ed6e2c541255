"""One module for each measured part of docs/performance.md.

A module NAME.py defines `run(bench: Bench) -> list[Table]`. bench/run finds it by its file name,
and its tables replace what lies between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`.
"""
