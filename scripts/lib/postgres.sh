# Chooses the PostgreSQL installation to build against, and installs it if need be.

readonly DEBIAN_POSTGRES=/usr/lib/postgresql

installed_debian_major() {
  { compgen -G "$DEBIAN_POSTGRES/*/bin/postgres" || true; } | cut -d/ -f5 | sort -n | tail -n 1
}

offered_debian_major() {
  { LC_ALL=C apt-cache depends postgresql 2>/dev/null || true; } |
    sed -n 's/.*Depends: postgresql-\([0-9][0-9]*\)$/\1/p'
}

# Sets debian_major to the newest packaged server that is installed, or else to apt's default.
choose_debian_major() {
  has_apt || die "there is no apt here: install PostgreSQL with its headers and set PG_CONFIG"
  debian_major=$(installed_debian_major)
  [[ $debian_major ]] || debian_major=$(offered_debian_major)
  [[ $debian_major ]] && return
  note "Will install PostgreSQL, once apt's package lists say which version."
  require_root postgresql postgresql-server-dev-all
  update_package_lists
  debian_major=$(offered_debian_major)
  [[ $debian_major ]] || die "apt offers no postgresql package: check its sources and the network"
}

# Sets PG_CONFIG to an absolute path, and postgres_packages to the packages that provide it.
choose_postgres() {
  local found bindir
  debian_major=
  if [[ ${PG_CONFIG:-} ]]; then
    if ! found=$(command -v -- "$PG_CONFIG") || ! bindir=$("$found" --bindir) || [[ ! $bindir ]]
    then
      die "PG_CONFIG is \"$PG_CONFIG\", which is not a working pg_config"
    fi
    PG_CONFIG=$(realpath --no-symlinks -- "$found")
    if [[ $bindir =~ ^$DEBIAN_POSTGRES/([0-9]+)/bin$ ]]; then debian_major=${BASH_REMATCH[1]}; fi
  else
    choose_debian_major
  fi

  postgres_packages=()
  if [[ $debian_major ]]; then
    PG_CONFIG=$DEBIAN_POSTGRES/$debian_major/bin/pg_config
    postgres_packages=("postgresql-$debian_major" "postgresql-server-dev-$debian_major")
  fi
  export PG_CONFIG
}

# install_requirements PACKAGE...: installs those, the compiler and the chosen PostgreSQL.
install_requirements() {
  ensure_packages make g++ libutf8proc-dev "${postgres_packages[@]}" "$@"
  [[ -x $("$PG_CONFIG" --bindir)/postgres ]] || die "$PG_CONFIG has no server beside it"
  note "Using $("$PG_CONFIG" --version)"
}

has_extension() { [[ -f $("$PG_CONFIG" --sharedir)/extension/$1.control ]]; }

require_contrib() {
  local name
  for name in "$@"; do
    has_extension "$name" || die "this PostgreSQL lacks $name: install its contrib modules"
  done
}
