# What the scripts that run a throwaway server share. Sourcing it sets "checkout", clears the
# caller's PostgreSQL settings and loads the other files of this folder.

lib=$(realpath -- "$(dirname -- "${BASH_SOURCE[0]}")")
checkout=${lib%/*/*}

# shellcheck source=steps.sh
source "$lib/steps.sh"
# shellcheck source=packages.sh
source "$lib/packages.sh"
# shellcheck source=postgres.sh
source "$lib/postgres.sh"
# shellcheck source=scratch.sh
source "$lib/scratch.sh"
# shellcheck source=build.sh
source "$lib/build.sh"
# shellcheck source=cache.sh
source "$lib/cache.sh"
# shellcheck source=server.sh
source "$lib/server.sh"

# An inherited PGHOST or PGSERVICE would send our statements to somebody's real server.
for variable in "${!PG@}"; do
  [[ $variable == PG_CONFIG ]] || unset "$variable"
done
unset MAKEFLAGS MAKELEVEL DESTDIR LANGUAGE PYTHONHOME PYTHONPATH
unset ASSERTIONS CORE_BUILD LAUNCHER PRECOMPILE
export PSQLRC=/dev/null PSQL_HISTORY=/dev/null PYTHONDONTWRITEBYTECODE=1 LC_ALL=C.UTF-8
umask 022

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
