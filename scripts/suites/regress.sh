# pg_regress: sql/*.sql against expected/*.out.
# shellcheck disable=SC2154 # scratch comes from lib/scratch.sh

regress_exists() { has_files sql '*.sql'; }

regress_require() { :; }

# run_regress NAME: against the running server.
run_regress() {
  # PostgreSQL 16 changed the output to TAP.
  run_counted "$1" '\.\.\. ok |^ok ' '\.\.\. FAILED|^not ok ' \
    '^=====|^(SET|[A-Z]+ (DATABASE|EXTENSION))?$' make_in "$1" installcheck
  if has_failed "$1"; then
    find "$scratch/$1" -name regression.diffs -exec cat {} +
    show_server_log
  fi
}

regress_run() {
  ensure_server
  "$server_ready" || return 0
  step "pg_regress"
  run_regress regress
}
