# The private folder that holds everything a run writes, and the user who runs the server.

# PostgreSQL refuses to run as root. "postgres" would do, but it owns the system's clusters.
readonly UNPRIVILEGED_USER=nobody

as_server_user() {
  if ((EUID == 0)); then
    setpriv --reuid "$UNPRIVILEGED_USER" --regid "$(id -g "$UNPRIVILEGED_USER")" --clear-groups \
      env HOME="$scratch/server" TMPDIR="$scratch/server" \
      USER="$UNPRIVILEGED_USER" LOGNAME="$UNPRIVILEGED_USER" "$@"
  else
    env TMPDIR="$scratch/server" "$@"
  fi
}

# make cannot handle spaces, and the path of a Unix socket has room for about 100 bytes.
suits_scratch() {
  [[ $1 =~ ^/[A-Za-z0-9_./-]{0,40}$ && -d $1 && -w $1 ]] && as_server_user test -x "$1"
}

remove_scratch() { rm -rf -- "$scratch"; }

# Sets scratch and moves there, since the server's user may not be able to read the caller's folder.
make_scratch() {
  local parent=${TMPDIR:-/tmp}
  scratch=
  suits_scratch "$parent" || parent=/tmp
  on_exit remove_scratch
  scratch=$(mktemp -d "$parent/editdist.XXXXXX")
  mkdir -m 700 "$scratch/server"
  if ((EUID == 0)); then
    chown "$UNPRIVILEGED_USER:" "$scratch/server"
    chgrp "$(id -g "$UNPRIVILEGED_USER")" "$scratch"
    chmod 750 "$scratch"
  fi
  export TMPDIR=$scratch
  cd "$scratch" || die "cannot enter $scratch"
}
