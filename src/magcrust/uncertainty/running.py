"""Sharing batches out over threads, a user's executor or a Dask cluster."""

import sys
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager

from magcrust._support.threads import get_threads
from magcrust.errors import InputError
from magcrust.uncertainty.cluster import ClusterPool, connected
from magcrust.uncertainty.draws import Batch, Task
from magcrust.uncertainty.pools import Pool, RemotePool

_AHEAD = 256  # batches in flight; it bounds the memory, and is enough to fill a small cluster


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
def _pool(executor: Executor | None, scheduler: str | None) -> Iterator[Pool]:
    if executor is not None and scheduler is not None:
        raise InputError("give an executor or a scheduler, not both")
    if executor is not None:
        yield _pool_of(executor)
    elif scheduler is not None:
        with connected(scheduler) as client:
            yield _pool_of(client)
    else:
        with ThreadPoolExecutor(get_threads()) as threads:
            yield Pool(threads)


def run_tasks(
    tasks: Sequence[Task], executor: Executor | None, scheduler: str | None
) -> Generator[Batch, None, None]:
    """Each task's batch, in the tasks' order."""
    with _pool(executor, scheduler) as pool:
        pending: deque[Future[Batch]] = deque()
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
