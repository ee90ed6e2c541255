# pgTAP: test/pgtap/*.sql through pg_prove. Each assertion counts as a test.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

pgtap_exists() { has_files test/pgtap '*.sql'; }

pgtap_require() {
  packages+=(libtap-parser-sourcehandler-pgtap-perl)
  if [[ ! $debian_major ]]; then
    has_extension pgtap && return
    choose_debian_major
  fi
  packages+=("postgresql-$debian_major-pgtap")
}

# pgTAP is plain SQL, so the packaged one also serves a server that was built from source.
stage_packaged_pgtap() {
  cp "/usr/share/postgresql/$debian_major/extension/"pgtap* \
    "$scratch/stage$("$PG_CONFIG" --sharedir)/extension/"
}

pgtap_run() {
  ensure_server
  "$server_ready" || return 0
  step "pgTAP"
  has_extension pgtap || stage_packaged_pgtap
  createdb --encoding=UTF8 --template=template0 pgtap
  run_counted pgtap '^ok [0-9]+($| -)' '^not ok [0-9]+' \
    '^ok( |$)|^1\.\.[0-9]+$' \
    env -C "$scratch/source/test/pgtap" pg_prove --norc --nocolor --verbose --dbname=pgtap \
    --ext=.sql .
  if has_failed pgtap; then show_server_log; fi
}
