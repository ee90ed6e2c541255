# Builds a copy of the checkout in the scratch folder and stages the result there.
# shellcheck disable=SC2154 # checkout and scratch come from setup.sh and scratch.sh

# The copy has a path that make can handle, and none of the objects of an in-tree build, which
# make would take for its own.
copy_sources() {
  mkdir "$scratch/source"
  tar -C "$checkout" -c --mode=u+w,a+rX \
    --exclude=.git --exclude=./build --exclude=./results --exclude=./.deps \
    --exclude='./build-*' --exclude='./debian/postgresql-*' --exclude='./editdist-*.tar.gz' \
    --exclude='./editdist*--*.sql' --exclude='*.o' --exclude='*.so' --exclude='*.bc' \
    --exclude=__pycache__ --exclude=.mypy_cache --exclude=.pytest_cache . |
    tar -C "$scratch/source" -x --no-same-owner --no-same-permissions
}

# The trial finds a cache that cannot be written.
use_ccache_if_present() {
  ccache g++ -x c++ -c -o "$scratch/trial.o" "$scratch/source/src/core/host.h" -std=c++20 \
    2>/dev/null || return 0
  export LAUNCHER=ccache CCACHE_BASEDIR=$scratch CCACHE_NOHASHDIR=1
}

# make_in FOLDER MAKE_ARGUMENT...: each set of compiler flags needs a folder of its own in scratch.
make_in() {
  mkdir -p "$scratch/$1"
  make -s -j "$JOBS" -C "$scratch/$1" -f "$scratch/source/Makefile" PG_CONFIG="$PG_CONFIG" "${@:2}"
}

run_make() { make_in build "$@"; }

# build_extension [MAKE_ARGUMENT...]: leaves the installed files under $scratch/stage.
build_extension() {
  step "Building the extension (a few minutes on one core)"
  run_make "$@" all && run_make "$@" install DESTDIR="$scratch/stage"
}
