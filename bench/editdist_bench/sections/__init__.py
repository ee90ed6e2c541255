"""One module for each measured part of docs/performance.md.

A module NAME.py defines `run(bench: Bench) -> list[Part]`. bench/run finds it by its file name,
and its parts replace what lies between `<!-- bench:NAME -->` and `<!-- /bench:NAME -->`.
"""
