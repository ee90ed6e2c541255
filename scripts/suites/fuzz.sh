# The libFuzzer targets of test/fuzz, from an empty corpus. Each target counts as a test.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

readonly FUZZ_RUNS=3000

fuzz_exists() { has_files test/fuzz '*_fuzz.cpp'; }

fuzz_require() {
  check_seconds FUZZ_SECONDS
  packages+=(clang libclang-rt-dev)
}

run_fuzzer() {
  local name=${1##*/} log=$scratch/fuzz.log effort=(-seed=1 -runs="$FUZZ_RUNS")
  if [[ ${FUZZ_SECONDS:-} ]]; then effort=(-max_total_time="$FUZZ_SECONDS"); fi
  if "${sanitized[@]}" "$1" "${effort[@]}" -max_len=256 -len_control=0 -timeout=60 -print_funcs=0 \
    >"$log" 2>&1; then
    note "$name: $(tail -n 1 "$log")"
  else
    # The report ends with the input in Base64, which outlives the scratch folder.
    note "$name failed:"
    grep -av '^#[0-9]' "$log"
    return 1
  fi
}

fuzz_run() {
  local program
  step "Fuzzing"
  choose_sanitized_launcher
  if ! make_sanitized fuzz; then
    record fuzz-build 0 1
    return
  fi
  for program in "$scratch"/asan/build/fuzz/*; do
    run_check "fuzz-${program##*/}" run_fuzzer "$program"
  done
}
