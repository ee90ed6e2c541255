# clang-tidy over every C++ file, counted as one test.
# shellcheck disable=SC2154 # scratch comes from lib/scratch.sh

tidy_exists() { true; }

# clang-tidy reads the headers that the tests and the benchmarks include.
tidy_require() {
  packages+=(clang clang-tidy python3 libgtest-dev libbenchmark-dev libedlib-dev libwfa2-dev)
}

tidy_in_parallel() {
  local flags
  flags=$(make -s PG_CONFIG="$PG_CONFIG" print-tidy-flags) || return
  # shellcheck disable=SC2086 # the flags are separate words
  "$PYTHON" scripts/tidy.py "$JOBS" "$@" -- $flags
}

tidy_run() {
  step "clang-tidy"
  cd "$scratch/source" || die "cannot enter the copy of the sources"
  run_linter clang-tidy tidy_in_parallel < <(project_files -name '*.cpp')
  cd "$scratch" || die "cannot enter $scratch"
}
