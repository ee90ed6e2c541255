# The unit tests, cross-compiled for arm64 and run by qemu-user.
#
# There is no libutf8proc for the cross compiler unless dpkg is given a second architecture, so
# src/core/fold and its tests are compiled but not linked or run.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

readonly ARM64=aarch64-linux-gnu
readonly GTEST_SOURCE=/usr/src/googletest/googletest

# On arm64 itself, the unit suite is this one.
arm64_exists() { unit_exists && [[ $(uname -m) == x86_64 ]]; }

arm64_require() { packages+=("g++-$ARM64" googletest qemu-user); }

# The server's own flags may be for x86 alone.
build_for_arm64() {
  local gtest=$scratch/arm64/gtest.o
  mkdir "$scratch/arm64"
  printf '#include "src/%s.cc"\n' gtest-all gtest_main |
    "$ARM64-g++" -I"$GTEST_SOURCE" -I"$GTEST_SOURCE/include" -c -o "$gtest" -x c++ - &&
    make_in arm64 CXX="$ARM64-g++" CXXFLAGS='-Wall -fwrapv -fno-strict-aliasing' \
      COPT="-Werror -O1 -isystem $GTEST_SOURCE/include" GTEST_LIBS="$gtest" \
      CORE_LIBS= UNIT_OMIT='build/src/core/fold/% build/test/unit/fold%' unit
}

arm64_run() {
  step "Unit tests on arm64, except those of src/core/fold"
  if build_for_arm64; then
    run_gtest arm64 qemu-aarch64 -L "/usr/$ARM64" "$scratch/arm64/build/unit/run"
  else
    record arm64-build 0 1
  fi
}
