# GoogleTest tests of src/core. They need no server.
# shellcheck disable=SC2154 # scratch comes from lib/scratch.sh

unit_exists() { has_files test/unit '*.cpp'; }

unit_require() { packages+=(libgtest-dev); }

unit_run() {
  step "Unit tests"
  if ! run_make COPT=-Werror unit; then
    record unit-build 0 1
    return
  fi
  # Only a test's own line has a time: the closing list names each failure again without one.
  run_counted unit '^\[       OK \]' '^\[  FAILED  \].* \([0-9]+ ms\)$' \
    '^\[( RUN      |       OK )\]|^\[-+\].* total\)$|^$' \
    "$scratch/build/build/unit/run" --gtest_color=no --gtest_print_time=1
}
