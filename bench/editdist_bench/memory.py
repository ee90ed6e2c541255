"""The peak private memory of the server process that runs a query."""

import re
from concurrent.futures import ThreadPoolExecutor, wait
from pathlib import Path

from .database import Database

SAMPLE_SECONDS = 0.002


def private_bytes(pid: int) -> int:
    # The kernel's own peak, VmHWM, would count the shared buffers too.
    status = Path(f"/proc/{pid}/status").read_text()
    return 1024 * int(re.findall(r"^RssAnon:\s*(\d+)", status, re.MULTILINE)[0])


def peak_growth(query: str) -> int:
    """Bytes above the idle level, in a new connection that has no freed memory to reuse."""
    with Database() as db, ThreadPoolExecutor(max_workers=1) as pool:
        pid = db.value("SELECT pg_backend_pid()")
        idle = peak = private_bytes(pid)
        running = pool.submit(db.rows, query)
        while wait([running], timeout=SAMPLE_SECONDS).not_done:
            peak = max(peak, private_bytes(pid))
        running.result()
        return peak - idle
