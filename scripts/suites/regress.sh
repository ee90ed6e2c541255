# pg_regress: sql/*.sql against expected/*.out.
# shellcheck disable=SC2154 # scratch comes from lib/scratch.sh

regress_exists() { has_files sql '*.sql'; }

regress_require() { :; }

regress_run() {
  ensure_server
  "$server_ready" || return 0
  step "pg_regress"
  # PostgreSQL 16 changed the output to TAP.
  run_counted regress '\.\.\. ok |^ok ' '\.\.\. FAILED|^not ok ' \
    '^=====|^(SET|[A-Z]+ (DATABASE|EXTENSION))?$' run_make COPT=-Werror installcheck
  if has_failed regress; then
    find "$scratch/build" -name regression.diffs -exec cat {} +
    show_server_log
  fi
}
