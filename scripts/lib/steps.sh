# Progress output, argument errors and clean-up on exit.

exit_handlers=()

step() { printf '\n==> %s\n' "$*"; }

note() { printf '    %s\n' "$*"; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

usage_error() {
  printf 'error: %s\nTry "%s --help".\n' "$*" "$0" >&2
  exit 2
}

# is_one_of WORD CHOICE...
is_one_of() {
  local choice
  for choice in "${@:2}"; do
    if [[ $choice == "$1" ]]; then return 0; fi
  done
  return 1
}

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1) && return
  printf '%s\n' "$output" >&2
  return 1
}

# on_exit FUNCTION: calls it with the exit status, however the script ends. Last added runs first.
on_exit() { exit_handlers=("$1" "${exit_handlers[@]}"); }

run_exit_handlers() {
  local status=$? handler
  # A second Ctrl-C, a closed pipe or one failed handler must not leave a server behind.
  trap '' INT TERM HUP PIPE
  set +e
  for handler in "${exit_handlers[@]}"; do
    "$handler" "$status"
  done
  exit "$status"
}

trap run_exit_handlers EXIT
trap 'exit 129' HUP
trap 'exit 130' INT
trap 'exit 141' PIPE
trap 'exit 143' TERM
