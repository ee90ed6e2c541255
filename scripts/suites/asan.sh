# The unit tests, built by Clang with assertions, AddressSanitizer and UndefinedBehaviorSanitizer.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

# The server's -fwrapv would hide signed overflow.
readonly UBSAN_COPT="-Werror -O1 -g0 -fno-wrapv -D_GLIBCXX_ASSERTIONS -fsanitize=undefined \
-fno-sanitize-recover=all"
# Counting edges costs little, and lets the fuzz targets share these objects of the core.
readonly ASAN_COPT="$UBSAN_COPT -fsanitize=address,fuzzer-no-link \
-fno-sanitize-coverage=trace-cmp,stack-depth"

asan_exists() { unit_exists; }

asan_require() { packages+=(clang libclang-rt-dev libgtest-dev); }

make_sanitized() { make_in asan CXX=clang++ COPT="$ASAN_COPT" ASSERTIONS=1 PRECOMPILE=1 "$@"; }

# Sets sanitized to the words that start a program with AddressSanitizer.
choose_sanitized_launcher() {
  # LeakSanitizer needs ptrace, which containers often deny. The test host counts bytes instead.
  sanitized=(env ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1)
  # Before Clang 18, the runtime crashes at start under the 32 random address bits of new kernels.
  if setarch -R true 2>/dev/null; then sanitized+=(setarch -R); fi
}

asan_run() {
  step "Unit tests under AddressSanitizer and UndefinedBehaviorSanitizer"
  choose_sanitized_launcher
  if make_sanitized unit; then
    run_gtest asan "${sanitized[@]}" "$scratch/asan/build/unit/run"
  else
    record asan-build 0 1
  fi
}
