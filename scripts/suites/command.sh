# scripts/dedupe: test/command against the running server, and then that script and the demo as a
# user runs them. Those two find the ordinary build in their cache, and so compile nothing.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

command_exists() { has_files test/command 'test_*.py'; }

command_require() { packages+=(python3-pytest ieee-data "${DEDUPE_PACKAGES[@]}"); }

# prints PATTERN COMMAND...: whether it succeeds with such a line, and without building.
prints() {
  local output
  output=$("${@:2}" 2>&1 </dev/null) && grep -q -- "$1" <<<"$output" &&
    [[ $output != *"Building the extension"* ]] && return
  printf '%s\n' "$output"
  return 1
}

# dedupes_sample COMMAND...: it must start its own server, whatever the environment points at.
dedupes_sample() {
  "$PYTHON" "$scratch/source/test/command/people.py" 100 >"$scratch/people.csv" &&
    prints ' rows, 10[0-9] entities' env PGSERVICE=nonesuch "$@" --force "$scratch/people.csv"
}

command_run() {
  local -x XDG_CACHE_HOME=$scratch/cache
  ensure_server
  "$server_ready" || return 0
  step "The command for CSV files"
  run_pytest command test/command
  save_build
  run_check command-set-up dedupes_sample "$scratch/source/scripts/dedupe"
  run_check demo prints EditDistanceJoin "$scratch/source/scripts/demo"
}
