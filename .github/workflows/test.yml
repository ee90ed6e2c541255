name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    name: PostgreSQL ${{ matrix.postgres }}
    runs-on: ubuntu-latest
    # The sources are formatted and linted with this release's Clang.
    container: debian:12
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        postgres: [14, 15, 16, 17, 18]
        include:
          - postgres: 15
            options: --slow
    env:
      DEBIAN_FRONTEND: noninteractive
      PG_CONFIG: /usr/lib/postgresql/${{ matrix.postgres }}/bin/pg_config
    steps:
      - uses: actions/checkout@v4
      - name: Install the headers from the PostgreSQL project's apt repository
        run: |
          apt-get update
          apt-get install -y --no-install-recommends ca-certificates gnupg postgresql-common
          /usr/share/postgresql-common/pgdg/apt.postgresql.org.sh -y
          apt-get install -y --no-install-recommends postgresql-server-dev-${{ matrix.postgres }}
      - run: scripts/test ${{ matrix.options }}
