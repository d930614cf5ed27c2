"""Two small files through which a worker tells its probe that it lives, and its pool that it is stopping."""

import tempfile
import time
from pathlib import Path

_FRESH_SECONDS = 60


def heartbeat(queue: str) -> Path:
    return Path(tempfile.gettempdir(), f"perfpoint-worker-{queue}.alive")


def is_alive(queue: str) -> bool:
    try:
        return time.time() - heartbeat(queue).stat().st_mtime < _FRESH_SECONDS
    except FileNotFoundError:
        return False


def stop_notice(worker_pid: int) -> Path:
    """A file, since a pool process deep in a kernel would not run a signal's handler."""
    return Path(tempfile.gettempdir(), f"perfpoint-worker-{worker_pid}.stopping")
