# pg_regress and pgTAP against the extension built by Clang with UndefinedBehaviorSanitizer. A
# finding aborts the backend.
# shellcheck disable=SC2154 # set in lib/, suites/asan.sh and scripts/test

ubsan_exists() { regress_exists && pgtap_exists; }

ubsan_require() {
  packages+=(clang libclang-rt-dev)
  pgtap_require
}

build_ubsan_extension() {
  local runtime
  # The server has no sanitizer runtime of its own, so the library brings the shared one.
  runtime=$(clang++ --print-file-name="libclang_rt.ubsan_standalone-$(uname -m).so")
  [[ -f $runtime ]] || runtime=$(clang++ --print-file-name=libclang_rt.ubsan_standalone.so)
  make_in ubsan CXX=clang++ COPT="$UBSAN_COPT" \
    PG_LDFLAGS="-shared-libsan -Wl,-rpath,${runtime%/*}" install DESTDIR="$scratch/stage"
}

log_has_no_finding() { ! grep -a -A 12 'runtime error' "$scratch/server/log"; }

ubsan_run() {
  discard_server
  step "Building the extension with UndefinedBehaviorSanitizer"
  if ! build_ubsan_extension; then
    record ubsan-build 0 1
    return
  fi
  export UBSAN_OPTIONS=abort_on_error=1:print_stacktrace=1
  start_server
  step "pg_regress and pgTAP under UndefinedBehaviorSanitizer"
  run_regress ubsan-regress
  run_pgtap ubsan-pgtap
  run_check ubsan-log log_has_no_finding
}
