"""Sharing tasks out over this machine's cores, a user's executor or a Dask cluster."""

import sys
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager

from magcrust._support.threads import get_threads
from magcrust.errors import InputError
from magcrust.uncertainty.cluster import ClusterPool, connected
from magcrust.uncertainty.pools import Pool, RemotePool, Result
from magcrust.uncertainty.processes import can_start_processes, own_processes

_AHEAD = 256  # tasks in flight; it bounds the memory, and is enough to fill a small cluster


def _pool_of(executor: Executor) -> Pool:
    if isinstance(executor, ThreadPoolExecutor):
        return Pool(executor)
    if "distributed" in sys.modules:  # otherwise it can't be Dask's, and the import is slow
        from distributed import Client
        from distributed.cfexecutor import ClientExecutor

        if isinstance(executor, Client):
            return ClusterPool(executor.get_executor(pure=False))
        if isinstance(executor, ClientExecutor):
            return ClusterPool(executor)
    if not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures executor, not {executor!r}")
    return RemotePool(executor)


@contextmanager
def _pool(executor: Executor | None, scheduler: str | None, processes: int) -> Iterator[Pool]:
    if executor is not None and scheduler is not None:
        raise InputError("give an executor or a scheduler, not both")
    if executor is not None:
        yield _pool_of(executor)
    elif scheduler is not None:
        with connected(scheduler) as client:
            yield _pool_of(client)
    elif (count := min(processes, get_threads())) > 1 and can_start_processes():
        with own_processes(count) as pool:
            yield pool
    else:
        with ThreadPoolExecutor(get_threads()) as threads:
            yield Pool(threads)


def run_tasks(
    tasks: Iterable[Callable[[], Result]],
    executor: Executor | None,
    scheduler: str | None,
    processes: int = 0,
) -> Generator[Result, None, None]:
    """Each task's result, in the tasks' order.

    By default the workers are threads, which suits kernels. With tasks that are much Python,
    threads would only take turns: for those, allow up to so many ``processes``.
    """
    with _pool(executor, scheduler, processes) as pool:
        pending: deque[Future[Result]] = deque()
        try:
            for task in tasks:
                pending.append(pool.submit(task))
                if len(pending) == _AHEAD:
                    yield pool.result(pending[0])
                    pending.popleft()
            while pending:
                yield pool.result(pending[0])
                pending.popleft()
        finally:
            pool.cancel(pending)
