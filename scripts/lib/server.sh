# A throwaway server that loads the staged extension and listens only on a private Unix socket.
# shellcheck disable=SC2154 # scratch comes from scratch.sh

has_extension_destdir() {
  # The setting is hidden from --describe-config, but Debian's sample file names it.
  grep -qs extension_destdir "$("$PG_CONFIG" --sharedir)/postgresql.conf.sample"
}

# PostgreSQL finds its files relative to its executable, so a copy of the installation that is laid
# under the staged files is a server with the extension installed.
copy_installation() {
  local option folder libdir
  for option in --bindir --sharedir --pkglibdir; do
    folder=$("$PG_CONFIG" "$option")
    mkdir -p "$scratch/stage$folder"
    tar -C "$folder" -c --mode=u+w,a+rX . |
      tar -C "$scratch/stage$folder" -x --skip-old-files --no-same-owner --no-same-permissions
  done
  # The server's user may not be able to read the original client library.
  libdir=$("$PG_CONFIG" --libdir)
  mkdir -p "$scratch/libpq"
  find "$libdir/" -maxdepth 1 -name 'libpq.so*' -exec install -m 755 -t "$scratch/libpq" {} +
  export LD_LIBRARY_PATH=$scratch/libpq${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
}

stop_server() {
  [[ -f $scratch/server/data/postmaster.pid ]] || return 0
  step "Stopping the throwaway server"
  quietly as_server_user "$server_bin/pg_ctl" stop -D "$scratch/server/data" -m immediate
}

# Makes way for a server with another build of the extension.
discard_server() {
  stop_server
  rm -rf "$scratch/server/data" "$scratch/server/log" "$scratch/stage"
}

show_server_log() {
  note "The server's log ends with:"
  tail -n 20 "$scratch/server/log"
}

# start_server [SETTING...]: each setting is a line of postgresql.conf. Points the PG* variables and
# PATH at the server. EDITDIST_DESTDIR is its extension_destdir, or empty if it is a private copy.
start_server() {
  local data=$scratch/server/data
  local settings=("listen_addresses = ''" "unix_socket_directories = '$scratch/server'"
    "port = 5432" "fsync = off" "$@")
  step "Starting a throwaway server in $scratch"
  server_bin=$("$PG_CONFIG" --bindir)
  if [[ ! -d $scratch/stage ]]; then
    # Nothing is staged, so the extension is the installed one.
    export EDITDIST_DESTDIR=
  elif has_extension_destdir; then
    export EDITDIST_DESTDIR=$scratch/stage
    settings+=("extension_destdir = '$EDITDIST_DESTDIR'")
  elif [[ $server_bin == "$scratch"/* ]]; then
    export EDITDIST_DESTDIR=
  else
    export EDITDIST_DESTDIR=
    copy_installation
    server_bin=$scratch/stage$server_bin
    [[ $("$server_bin/pg_config" --sharedir) == "$scratch"/* ]] ||
      die "a copy of this PostgreSQL would not load the staged extension: choose another PG_CONFIG"
  fi

  quietly as_server_user "$server_bin/initdb" -D "$data" --username=postgres --auth=trust \
    --encoding=UTF8 --locale=C.UTF-8 --no-sync || die "initdb failed"
  printf '%s\n' "${settings[@]}" | as_server_user tee -a "$data/postgresql.conf" >/dev/null
  export PGHOST=$scratch/server PGPORT=5432 PGUSER=postgres PGDATABASE=postgres
  export PATH=$server_bin:$PATH
  on_exit stop_server
  if ! quietly as_server_user "$server_bin/pg_ctl" start -D "$data" -l "$scratch/server/log"; then
    show_server_log
    die "the server did not start"
  fi
}

run_psql() { psql --no-psqlrc --quiet --set=ON_ERROR_STOP=1 --pset=pager=off "$@"; }
