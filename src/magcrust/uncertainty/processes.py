"""Worker processes on this machine, which last for one run."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager

from magcrust.errors import MagcrustError
from magcrust.uncertainty.pools import Pool, RemotePool

# A fork starts at once, and shares the machine code and the data. Only on Linux is it safe.
_FORKS = sys.platform == "linux"
_WHY_DEAD = "it ran out of memory"
if not _FORKS:
    _WHY_DEAD += ', or your script calls magcrust outside `if __name__ == "__main__":`'


def can_start_processes() -> bool:
    """A worker of a user's own pool may not."""
    return not multiprocessing.current_process().daemon


@contextmanager
def own_processes(count: int) -> Iterator[Pool]:
    context = multiprocessing.get_context("fork" if _FORKS else "spawn")
    try:
        with ProcessPoolExecutor(count, context, _follow_parent) as executor:
            yield Pool(executor) if _FORKS else RemotePool(executor)
    except BrokenExecutor:
        raise MagcrustError(
            f"a worker process died: perhaps {_WHY_DEAD}. With one thread, none is started"
        ) from None


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=end_with_parent, daemon=True).start()
