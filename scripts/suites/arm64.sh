# The unit tests, cross-compiled for arm64 and run by qemu-user.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

readonly ARM64=aarch64-linux-gnu
readonly GTEST_SOURCE=/usr/src/googletest/googletest

# On arm64 itself, the unit suite is this one.
arm64_exists() { unit_exists && [[ $(uname -m) == x86_64 ]]; }

arm64_require() { packages+=("g++-$ARM64" googletest qemu-user); }

# With package lists of its own, apt needs neither root nor a second architecture in dpkg.
fetch_arm64_utf8proc() (
  local folder=$scratch/arm64/apt
  local apt=(apt-get -o APT::Architecture=arm64 -o APT::Architectures=arm64
    -o Dir::State::Lists="$folder" -o Dir::Cache="$folder" -o Dir::State::status=/dev/null
    -o Acquire::Languages=none)
  mkdir -p "$folder/partial" && cd "$folder" || return
  quietly "${apt[@]}" update || note "Some package lists for arm64 are missing; trying anyway."
  quietly "${apt[@]}" download libutf8proc-dev && dpkg-deb --extract libutf8proc-dev_*.deb ..
)

# The server's own flags may be for x86 alone.
build_for_arm64() {
  local gtest=$scratch/arm64/gtest.o
  fetch_arm64_utf8proc &&
    printf '#include "src/%s.cc"\n' gtest-all gtest_main |
    "$ARM64-g++" -I"$GTEST_SOURCE" -I"$GTEST_SOURCE/include" -c -o "$gtest" -x c++ - &&
    make_in arm64 CXX="$ARM64-g++" CXXFLAGS='-Wall -fwrapv -fno-strict-aliasing' PRECOMPILE=1 \
      COPT="-Werror -O1 -isystem $GTEST_SOURCE/include" GTEST_LIBS="$gtest" \
      CORE_LIBS="$scratch/arm64/usr/lib/$ARM64/libutf8proc.a" unit
}

arm64_run() {
  step "Unit tests on arm64"
  if build_for_arm64; then
    run_gtest arm64 qemu-aarch64 -L "/usr/$ARM64" "$scratch/arm64/build/unit/run"
  else
    record arm64-build 0 1
  fi
}
