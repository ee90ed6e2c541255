# Installs missing Debian or Ubuntu packages, as root or through sudo.

readonly NO_CLUSTER_FILE=/etc/postgresql-common/createcluster.d/editdist-no-main-cluster.conf
# shellcheck disable=SC2034 # for scripts/dedupe and its suites
readonly DEDUPE_PACKAGES=(python3-chardet python3-jinja2 python3-psycopg2 python3-tqdm)
package_lists_updated=false

# Debian's Python modules are visible only to Debian's interpreter, which may not be first on PATH.
export PYTHON=/usr/bin/python3

# "make install" copies these scripts without the sources. That copy installs and builds nothing.
is_checkout() { [[ -f ${BASH_SOURCE[0]%/*}/../../editdist.control ]]; }

has_apt() { command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo -- "$@"; fi
}

# require_root PACKAGE...: stops with the command for an administrator if we cannot install them.
require_root() {
  ((EUID == 0)) && return
  # "sudo -v" can ask for a password even where commands need none.
  command -v sudo >/dev/null && { sudo -n true 2>/dev/null || sudo -v; } && return
  die "installing packages needs root or sudo. Have an administrator run this, then try again:
    apt-get update && apt-get install $*"
}

update_package_lists() {
  "$package_lists_updated" && return
  note "apt-get update"
  # One unreachable third-party source should not stop an install that does not need it.
  quietly as_root apt-get -qq update || note "Some package lists are out of date; trying anyway."
  package_lists_updated=true
}

# The server package creates and starts a cluster named "main" unless it is told not to.
forbid_main_cluster() {
  on_exit allow_main_cluster
  as_root mkdir -p "${NO_CLUSTER_FILE%/*}"
  echo 'create_main_cluster = false' | as_root tee "$NO_CLUSTER_FILE" >/dev/null
}

allow_main_cluster() {
  [[ -e $NO_CLUSTER_FILE ]] || return 0
  as_root rm -f "$NO_CLUSTER_FILE"
  as_root rmdir --ignore-fail-on-non-empty "${NO_CLUSTER_FILE%/*}"
}

is_installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

missing_packages() {
  local package
  for package in $(printf '%s\n' "$@" | sort -u); do
    is_installed "$package" || echo "$package"
  done
}

# ensure_packages PACKAGE...: names the missing ones, then installs them.
ensure_packages() {
  local missing
  if ! has_apt; then
    note "There is no apt here; assuming the equivalents of: $*"
    return
  fi
  mapfile -t missing < <(missing_packages "$@")
  if ((${#missing[@]} == 0)); then
    note "Nothing to install."
    return
  fi

  note "Will install with apt-get: ${missing[*]}"
  require_root "${missing[@]}"
  update_package_lists
  if [[ " ${missing[*]}" == *" postgresql-"[0-9]* ]]; then forbid_main_cluster; fi
  quietly as_root env DEBIAN_FRONTEND=noninteractive NEEDRESTART_SUSPEND=1 \
    apt-get install -y -q --no-install-recommends --no-remove -o DPkg::Lock::Timeout=600 \
    "${missing[@]}" </dev/null || die "apt-get could not install: ${missing[*]}"
  allow_main_cluster
}
