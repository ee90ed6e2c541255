"""The throwaway server, for a run without --dsn."""

import contextlib
import os
import subprocess
from pathlib import Path
from typing import Iterator

from psycopg2.extensions import make_dsn

from .messages import Refusal

SERVE = Path(__file__).resolve().parents[1] / "lib" / "serve"


@contextlib.contextmanager
def throwaway_server() -> Iterator[str]:
    """Its DSN. The server goes when its pipe closes, even if this process is killed."""
    with subprocess.Popen(["bash", SERVE], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as serve:
        assert serve.stdout
        folder = serve.stdout.readline().strip()
        if not folder:
            raise Refusal("there is no throwaway server. To use one of yours, give --dsn.")
        # An inherited PGHOSTADDR or PGSERVICE would send the rows to somebody's real server.
        for variable in [name for name in os.environ if name.startswith("PG")]:
            del os.environ[variable]
        yield make_dsn(host=folder, port=5432, user="postgres", dbname="postgres")
