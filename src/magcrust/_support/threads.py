"""Spreading large arrays over the processor's cores."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from magcrust._support.inputs import whole
from magcrust._support.interrupts import worker_threads
from magcrust.errors import InputError

_chosen: int | None = None
_local = threading.local()


def set_threads(count: int | None) -> None:
    """Set how many threads large calculations use. The number never changes a result.

    Parameters
    ----------
    count
        From 1 up. ``None`` restores the default: ``MAGCRUST_THREADS`` if set, else every core.
    """
    global _chosen
    _chosen = None if count is None else whole(count, "the number of threads", 1)


def get_threads() -> int:
    """How many threads large calculations use.

    Returns
    -------
    int
        As `set_threads` left it, or else the default.
    """
    if _chosen is not None:
        return _chosen
    if setting := os.environ.get("MAGCRUST_THREADS", "").strip():
        if not setting.isdecimal() or int(setting) < 1:
            raise InputError(f"MAGCRUST_THREADS must be a whole number from 1 up, not {setting!r}")
        return int(setting)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


@contextmanager
def single_threaded() -> Iterator[None]:
    """Keep `in_parallel` on this thread, which is itself one of several workers."""
    _local.alone = True
    try:
        yield
    finally:
        _local.alone = False


def in_parallel(work: Callable[[slice], object], size: int, grain: int) -> None:
    """Call ``work`` on slices that cover ``range(size)``, each at least ``grain`` long.

    The threads last for this call only, so a process that forks later is safe.
    """
    pieces = size // grain
    threads = (
        min(get_threads(), pieces) if pieces > 1 and not getattr(_local, "alone", False) else 1
    )
    if threads == 1:
        work(slice(0, size))
        return
    pieces = min(pieces, 8 * threads)  # the cost varies along an array; small pieces even it out
    slices = [slice(size * i // pieces, size * (i + 1) // pieces) for i in range(pieces)]
    with worker_threads(threads) as pool:
        list(pool.map(work, slices))
