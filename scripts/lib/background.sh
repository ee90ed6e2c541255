# Runs a command on the CPU time that the rest of scripts/test leaves idle.
# shellcheck disable=SC2154 # set in scratch.sh and tally.sh

background_pid=

stop_background() {
  [[ $background_pid ]] || return 0
  kill -- "-$background_pid" 2>/dev/null
  wait "$background_pid" 2>/dev/null
}

# start_background COMMAND...: before anything is recorded. It reports through tally.sh.
start_background() {
  on_exit stop_background
  # Job control gives it a process group, so that its compilers can be stopped with it.
  set -m
  (
    renice -n 19 -p "$BASHPID" >/dev/null || true
    "$@"
    echo "$total_passed $total_failed ${failed_suites[*]}" >"$scratch/background.tally"
  ) >"$scratch/background.log" 2>&1 </dev/null &
  background_pid=$!
  set +m
}

# Shows the command's output up to its end, and counts its tests.
finish_background() {
  local passed failed names
  tail -n +1 --follow --pid="$background_pid" "$scratch/background.log"
  if wait "$background_pid"; then
    read -r passed failed names <"$scratch/background.tally"
    record "$names" "$passed" "$failed"
  else
    record "the suites in the background did not finish" 0 1
  fi
  background_pid=
}
