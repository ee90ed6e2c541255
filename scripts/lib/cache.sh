# Keeps the last build of scripts/demo and scripts/dedupe, so that a second run compiles nothing.
# shellcheck disable=SC2154 # scratch comes from scratch.sh

# The archive's name is a checksum of all that the build depends on.
cached_build() {
  local key
  key=$(
    cd "$scratch/source" && {
      find Makefile ./*.control sql/install src -type f -print0 | sort -z | xargs -0 sha256sum
      "$PG_CONFIG"
      g++ --version
      uname -m
    } | sha256sum
  )
  echo "${XDG_CACHE_HOME:-${HOME:-/nonexistent}/.cache}/editdist/build-${key:0:32}.tar"
}

# The rename keeps a run beside this one from reading half an archive.
save_build() {
  local archive
  archive=$(cached_build)
  mkdir -p "${archive%/*}" && rm -f "${archive%/*}"/build-*.tar &&
    (cd "$scratch/stage" && find . -name 'editdist*' -type f | tar -cf "$archive.$$" -T -) &&
    mv "$archive.$$" "$archive"
}

# Leaves the installed files under $scratch/stage.
restore_or_build_extension() {
  local archive
  archive=$(cached_build)
  mkdir -p "$scratch/stage"
  if tar -xf "$archive" -C "$scratch/stage" --no-same-owner 2>/dev/null; then
    note "Using the build in ${archive%/*}"
    return
  fi
  use_ccache_if_present
  # Debug information would only lengthen the wait.
  build_extension COPT=-g0 || die "the build failed"
  save_build || note "Could not keep the build in ${archive%/*}, so the next run builds again."
}
