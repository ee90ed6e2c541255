"""The peak private memory of the server process that runs a query."""

import re
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from .database import Database, Row

SAMPLE_SECONDS = 0.002


def private_bytes(pid: int) -> int:
    # The kernel's own peak, VmHWM, would count the shared buffers too.
    status = Path(f"/proc/{pid}/status").read_text()
    return 1024 * int(re.findall(r"^RssAnon:\s*(\d+)", status, re.MULTILINE)[0])


def watch(db: Database, query: str) -> tuple[int, list[Row]]:
    """The most bytes above the idle level, and the query's rows.

    The connection should be new, so that it has no freed memory to reuse.
    """
    with ThreadPoolExecutor(max_workers=1) as pool:
        pid = db.value("SELECT pg_backend_pid()")
        idle = peak = private_bytes(pid)
        running = pool.submit(db.rows, query)
        while wait([running], timeout=SAMPLE_SECONDS).not_done:
            peak = max(peak, private_bytes(pid))
        return peak - idle, running.result()


def peak_growth(query: str, work_mem: str | None = None) -> int:
    with Database() as db, db.setting("work_mem", work_mem or db.value("SHOW work_mem")):
        return watch(db, query)[0]
