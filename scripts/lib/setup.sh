# What scripts/demo, scripts/test and bench/run share. Sourcing it sets "checkout", clears the
# caller's PostgreSQL settings and loads the other files of this folder.

checkout=$(realpath -- "$(dirname -- "${BASH_SOURCE[0]}")/../..")

# shellcheck source=steps.sh
source "$checkout/scripts/lib/steps.sh"
# shellcheck source=packages.sh
source "$checkout/scripts/lib/packages.sh"
# shellcheck source=postgres.sh
source "$checkout/scripts/lib/postgres.sh"
# shellcheck source=scratch.sh
source "$checkout/scripts/lib/scratch.sh"
# shellcheck source=build.sh
source "$checkout/scripts/lib/build.sh"
# shellcheck source=server.sh
source "$checkout/scripts/lib/server.sh"

# An inherited PGHOST or PGSERVICE would send our statements to somebody's real server.
for variable in "${!PG@}"; do
  [[ $variable == PG_CONFIG ]] || unset "$variable"
done
unset MAKEFLAGS MAKELEVEL DESTDIR LANGUAGE PYTHONHOME PYTHONPATH
unset ASSERTIONS CORE_BUILD LAUNCHER PRECOMPILE
export PSQLRC=/dev/null PSQL_HISTORY=/dev/null PYTHONDONTWRITEBYTECODE=1 LC_ALL=C.UTF-8
umask 022

# Debian's Python modules are visible only to Debian's interpreter, which may not be first on PATH.
export PYTHON=/usr/bin/python3

JOBS=${JOBS:-$(nproc)}
[[ $JOBS =~ ^[1-9][0-9]*$ ]] || die "JOBS is \"$JOBS\", but must be a positive integer"

# shellcheck disable=SC2034 # ends the --help of each command
readonly ENVIRONMENT_HELP="Missing Debian or Ubuntu packages are named, then installed (as root, or through sudo).
The build and the server live in a temporary folder that is removed on exit. No existing
cluster is touched, and the extension is not installed into the system.

Environment:
  PG_CONFIG  pg_config of the PostgreSQL to use (default: the newest packaged server)
  JOBS       compilers to run at once (default: one for each CPU)"

# prepare_workspace PACKAGE...: installs what is missing and copies the sources to scratch.
# choose_postgres comes first.
prepare_workspace() {
  install_requirements "$@"
  make_scratch
  copy_sources
}
