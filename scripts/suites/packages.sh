# Makes the tarball from a git clone, installs from it, and then makes the .deb in the same tree.
# Each is staged for a throwaway server, runs a join and the command, and counts as a test.
#
# What is in doubt is the files, not the code, so nothing is optimised.
# shellcheck disable=SC2154 # set in lib/ and scripts/test

# Link-time optimisation makes GCC check that no type has two definitions.
readonly PACKAGE_COPT="-O0 -g0 -flto=$JOBS -Werror=odr"

packages_exists() { true; }

packages_require() {
  packages+=(git python3 "${DEDUPE_PACKAGES[@]}")
  if [[ $debian_major ]]; then packages+=(build-essential debhelper postgresql-common); fi
}

# The tarball is named after the control file's version.
versions_agree() {
  local meta
  meta=$("$PYTHON" -c 'import json, sys
meta = json.load(sys.stdin)
print(*{meta["version"], *(each["version"] for each in meta["provides"].values())})' \
    <"$scratch/source/META.json")
  [[ $meta == "$version" ]] &&
    grep -qx "default_version = '$version'" "$scratch/source/editdist_levenshtein.control" &&
    head -n 1 "$scratch/source/debian/changelog" | grep -qF "($version)" &&
    grep -qx "## $version" "$scratch/source/CHANGELOG.md" && return
  note "META.json, both changelogs and both control files must have one version, $version."
  return 1
}

refuses_wrong_pg_config() {
  local wrong
  for wrong in "$scratch/nonesuch" true echo ''; do
    if make_in wrong PG_CONFIG="$wrong" --dry-run >/dev/null 2>&1; then
      note "make accepts PG_CONFIG=$wrong."
      return 1
    fi
  done
}

# CXXFLAGS stands for the flags of a server that another compiler built.
drops_flags_of_another_compiler() {
  make_in foreign CXX=g++ COPT=-Werror build/src/core/cpu.o \
    CXXFLAGS='-O2 -fexcess-precision=standard -fnonesuch -mnonesuch -Wnonesuch'
}

# The checkout may have no .git, or one that git distrusts, so its files get a new repository.
make_tarball_from_clone() (
  unset "${!GIT_@}"
  export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_NOSYSTEM=1 GIT_DIR=$scratch/origin.git
  git init -q --bare --initial-branch=main &&
    git -C "$scratch/source" --work-tree=. add --all &&
    git -C "$scratch/source" --work-tree=. -c user.name=test -c user.email= commit -q -m test &&
    env -u GIT_DIR git clone -q "file://$scratch/origin.git" "$scratch/clone" &&
    make -s -C "$scratch/clone" dist
)

# in_tarball COMMAND...
in_tarball() { env -C "$scratch/tarball" COPT="$PACKAGE_COPT" PRECOMPILE=1 "$@"; }

stage_tarball() {
  mkdir "$scratch/tarball" &&
    in_tarball tar -xzf "$scratch/clone/editdist-$version.tar.gz" --strip-components=1 &&
    in_tarball make -s -j "$JOBS" &&
    in_tarball make -s install DESTDIR="$scratch/stage"
}

# Of the build that is already in the tree, this may take only the core.
stage_deb() {
  local -x PG_SUPPORTED_VERSIONS=$debian_major DEB_BUILD_OPTIONS="noopt noautodbgsym parallel=$JOBS"
  quietly in_tarball pg_buildext updatecontrol &&
    quietly in_tarball CORE_BUILD="$scratch/tarball/build" dpkg-buildpackage --build=binary \
      --no-pre-clean --no-sign &&
    dpkg-deb --extract "$scratch/postgresql-$debian_major-editdist_$version"_*.deb "$scratch/stage"
}

# The tree holds a build by now, and none of that may get in.
make_source_package() {
  local files
  quietly env -C "$scratch" dpkg-source --build tarball &&
    files=$(tar -tf "$scratch/editdist_$version.tar.xz") &&
    grep -q '/scripts/dedupe$' <<<"$files" && ! grep -E '\.(o|so|gch)$|debian/postgresql-' <<<"$files"
}

# With the server's files laid under it, the stage is a whole installation, far from any checkout.
try_installed_command() (
  local bindir
  bindir=$scratch/stage$("$PG_CONFIG" --bindir)
  copy_installation
  dedupes_sample env -u PG_CONFIG "$bindir/editdist-dedupe"
)

# try_package KIND
try_package() {
  discard_server
  step "Installing from the $1"
  "stage_$1" || return
  # Without these, the server would fall back on a copy that is installed in the system.
  ls "$scratch/stage$("$PG_CONFIG" --pkglibdir)/editdist.so" \
    "$scratch/stage$("$PG_CONFIG" --sharedir)/extension/editdist"{,_levenshtein}.control \
    >/dev/null || return
  start_server
  run_psql --file="$scratch/source/scripts/sql/installed-join.sql" && try_installed_command
}

packages_run() {
  local version
  step "Packages"
  if ! make_tarball_from_clone; then
    record dist 0 1
    return
  fi
  version=$(basename "$scratch"/clone/editdist-*.tar.gz .tar.gz)
  version=${version#editdist-}
  run_check package-versions versions_agree
  run_check package-pg-config refuses_wrong_pg_config
  run_check package-compiler drops_flags_of_another_compiler
  run_check package-tarball try_package tarball
  if [[ $debian_major ]]; then
    run_check package-deb try_package deb
    run_check package-source make_source_package
  else
    note "Skipping the .deb, which needs a packaged PostgreSQL."
  fi
}
