# Counts tests across suites and prints the last line of scripts/test.
# shellcheck disable=SC2154 # scratch comes from scratch.sh

total_passed=0
total_failed=0
failed_suites=()

# record NAME PASSED FAILED
record() {
  total_passed=$((total_passed + $2))
  total_failed=$((total_failed + $3))
  if (($3 > 0)); then failed_suites+=("$1"); fi
}

# run_check NAME COMMAND...: counts the command as one test.
run_check() {
  if "${@:2}"; then record "$1" 1 0; else record "$1" 0 1; fi
}

# run_counted NAME PASS FAIL HIDE COMMAND...: runs a test runner and counts the lines of its output
# that match the extended regular expressions PASS and FAIL. Lines that match HIDE are not shown.
run_counted() {
  local name=$1 pass=$2 fail=$3 hide=$4 log=$scratch/$1.log status=0 passed failed
  shift 4
  "$@" 2>&1 </dev/null | tee "$log" | { grep -aEv --line-buffered -- "$hide" || true; } || status=$?
  passed=$(grep -acE -- "$pass" "$log") || true
  failed=$(grep -acE -- "$fail" "$log") || true
  # A runner that crashed, or found nothing to run, reports no failure of its own.
  if ((failed == 0 && (status != 0 || passed == 0))); then
    note "$name: the runner ended with status $status after $passed passing tests"
    failed=1
  fi
  record "$name" "$passed" "$failed"
}

has_failed() { is_one_of "$1" "${failed_suites[@]}"; }

# An exit handler, so that a failed set-up or an interrupted run ends with the line too.
print_totals() {
  if (($1 != 0 && total_failed == 0)); then record "the run did not finish" 0 1; fi
  echo
  if ((total_failed > 0)); then echo "Failed: ${failed_suites[*]}"; fi
  echo "$total_passed passed, $total_failed failed"
}
