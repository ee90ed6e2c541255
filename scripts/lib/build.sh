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

# make_in FOLDER MAKE_ARGUMENT...: each set of compiler flags needs a folder of its own in scratch.
make_in() {
  mkdir -p "$scratch/$1"
  make -s -j "$JOBS" -C "$scratch/$1" -f "$scratch/source/Makefile" PG_CONFIG="$PG_CONFIG" "${@:2}"
}

run_make() { make_in build "$@"; }

# build_extension [MAKE_ARGUMENT...]: leaves the installed files under $scratch/stage.
build_extension() {
  step "Building the extension (about two minutes on one core)"
  run_make "$@" all && run_make "$@" install DESTDIR="$scratch/stage"
}
