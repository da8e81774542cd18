"""Holding Ctrl-C back while Numba works.

Python ignores an exception in a finaliser or in a callback from LLVM, and much of a compilation is
spent in those. So the signal is only noted, and is acted on where it can't be lost.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from concurrent.futures import Executor

_waiting: list[Callable[[], object]] = []  # calls of the handler that was put aside
_stopping = threading.Event()  # the main thread has had Ctrl-C, and waits for its workers


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Keep Ctrl-C until the next `deliver_interrupt`, or the end of the block."""
    handler = signal.getsignal(signal.SIGINT)
    if not (_is_main_thread() and callable(handler)):  # no handler of Python's would run here
        yield
        return
    signal.signal(signal.SIGINT, lambda *arguments: _waiting.append(partial(handler, *arguments)))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
        deliver_interrupt()


def deliver_interrupt() -> None:
    """Act on a Ctrl-C that has been held, which as a rule raises KeyboardInterrupt."""
    if _stopping.is_set():
        raise KeyboardInterrupt
    if _waiting and _is_main_thread():
        handle = _waiting[0]
        _waiting.clear()
        handle()


@contextmanager
def worker_threads(count: int) -> "Iterator[Executor]":
    """Threads that give up a compilation on Ctrl-C, which only the main thread receives."""
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(count)
    try:
        yield pool
    except KeyboardInterrupt:
        _stopping.set()
        raise
    finally:
        try:
            pool.shutdown()
        finally:
            _stopping.clear()


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
