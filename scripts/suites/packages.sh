# Builds the extension from the tarball, from a git clone and as a .deb, each in a folder of its
# own, stages the result for a throwaway server and runs a join. Each counts as a test.
#
# What is in doubt is the files, not the code, so nothing is optimised.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

readonly PACKAGE_COPT='-O0 -g0'

packages_exists() { true; }

packages_require() {
  packages+=(git python3)
  if [[ $debian_major ]]; then packages+=(build-essential debhelper postgresql-common); fi
}

# The tarball is named after the control file's version.
versions_agree() {
  local meta
  meta=$("$PYTHON" -c 'import json, sys
meta = json.load(sys.stdin)
print(meta["version"], meta["provides"]["editdist"]["version"])' <"$scratch/source/META.json")
  [[ $meta == "$version $version" ]] &&
    head -n 1 "$scratch/source/debian/changelog" | grep -qF "($version-" && return
  note "META.json and debian/changelog must have the version of editdist.control, $version."
  return 1
}

unpack_tarball() {
  mkdir "$1" && tar -C "$1" -xzf "$scratch/dist/editdist-$version.tar.gz" --strip-components=1
}

# install_from_source FOLDER MAKE_ARGUMENT...: as the README says, in the source tree.
install_from_source() {
  make -s -j "$JOBS" -C "$@" PG_CONFIG="$PG_CONFIG" &&
    make -s -C "$@" PG_CONFIG="$PG_CONFIG" install DESTDIR="$scratch/stage"
}

# Link-time optimisation makes GCC check that no type has two definitions.
stage_tarball() {
  unpack_tarball "$scratch/tarball" &&
    install_from_source "$scratch/tarball" COPT="$PACKAGE_COPT -flto=$JOBS -Werror=odr"
}

# The checkout may have no .git, or one that git distrusts, so its files get a new repository.
stage_clone() (
  unset "${!GIT_@}"
  export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 GIT_DIR=$scratch/origin.git
  git init -q --bare --initial-branch=main &&
    git -C "$scratch/source" --work-tree=. add --all &&
    git -C "$scratch/source" --work-tree=. -c user.name=test -c user.email= commit -q -m test &&
    env -u GIT_DIR git clone -q "file://$scratch/origin.git" "$scratch/clone" &&
    install_from_source "$scratch/clone" COPT="$PACKAGE_COPT"
)

stage_deb() (
  export PG_SUPPORTED_VERSIONS=$debian_major COPT=$PACKAGE_COPT
  export DEB_BUILD_OPTIONS="noopt noautodbgsym parallel=$JOBS"
  unpack_tarball "$scratch/deb" && cd "$scratch/deb" &&
    quietly pg_buildext updatecontrol &&
    quietly dpkg-buildpackage --build=binary --no-sign &&
    dpkg-deb --extract "$scratch/postgresql-$debian_major-editdist_$version"-*.deb "$scratch/stage"
)

# try_package KIND
try_package() {
  discard_server
  step "Installing from the $1"
  "stage_$1" || return
  # Without these, the server would fall back on a copy that is installed in the system.
  ls "$scratch/stage$("$PG_CONFIG" --pkglibdir)/editdist.so" \
    "$scratch/stage$("$PG_CONFIG" --sharedir)/extension/editdist"{.control,"--$version.sql"} \
    >/dev/null || return
  start_server
  run_psql --file="$scratch/source/scripts/sql/installed-join.sql"
}

packages_run() {
  local version
  step "Packages"
  if ! make_in dist dist; then
    record dist 0 1
    return
  fi
  version=$(basename "$scratch"/dist/editdist-*.tar.gz .tar.gz)
  version=${version#editdist-}
  run_check package-versions versions_agree
  run_check package-tarball try_package tarball
  run_check package-clone try_package clone
  if [[ $debian_major ]]; then
    run_check package-deb try_package deb
  else
    note "Skipping the .deb, which needs a packaged PostgreSQL."
  fi
}
