# pgTAP: test/pgtap/*.sql through pg_prove. Each assertion counts as a test.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

pgtap_exists() { has_files test/pgtap '*.sql'; }

require_packaged_pgtap() {
  local debian_major=$debian_major
  [[ $debian_major ]] || choose_debian_major
  pgtap_major=$debian_major
  packages+=(libtap-parser-sourcehandler-pgtap-perl "postgresql-$pgtap_major-pgtap")
}

pgtap_require() {
  packages+=(libtap-parser-sourcehandler-pgtap-perl)
  if [[ $debian_major ]] || ! has_extension pgtap; then require_packaged_pgtap; fi
}

# install_packaged_pgtap DESTDIR: pgTAP is plain SQL, so Debian's also serves any other server.
install_packaged_pgtap() {
  cp "/usr/share/postgresql/$pgtap_major/extension/"pgtap* "$1$("$PG_CONFIG" --sharedir)/extension/"
}

# run_pgtap NAME: against the running server.
run_pgtap() {
  has_extension pgtap || install_packaged_pgtap "$scratch/stage"
  # A server that crashed takes no new database, and the tests then say so.
  createdb --encoding=UTF8 --template=template0 pgtap || true
  run_counted "$1" '^ok [0-9]+($| -)' '^not ok [0-9]+' \
    '^ok( |$)|^1\.\.[0-9]+$' \
    env -C "$scratch/source/test/pgtap" pg_prove --norc --nocolor --verbose --dbname=pgtap \
    --ext=.sql .
  if has_failed "$1"; then show_server_log; fi
}

pgtap_run() {
  ensure_server
  "$server_ready" || return 0
  step "pgTAP"
  run_pgtap pgtap
}
