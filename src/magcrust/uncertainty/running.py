"""Sharing batches out over threads, a user's executor or a Dask cluster."""

from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import contextmanager

from magcrust._support.threads import get_threads
from magcrust.errors import InputError
from magcrust.uncertainty.draws import Batch, Task, solve_batch

_AHEAD = 256  # batches in flight; it bounds the memory, and is enough to fill a small cluster


@contextmanager
def _pool(executor: Executor | None, scheduler: str | None) -> Iterator[Executor]:
    if executor is not None:
        if scheduler is not None:
            raise InputError("give an executor or a scheduler, not both")
        if not hasattr(executor, "submit"):
            raise InputError(f"executor must be a concurrent.futures executor, not {executor!r}")
        yield executor
    elif scheduler is None:
        with ThreadPoolExecutor(get_threads()) as pool:
            yield pool
    else:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask: run pip install '.[dask]' in magcrust's folder"
            ) from None
        try:
            client = Client(scheduler, timeout=10, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            raise InputError(f"can't reach a Dask scheduler at {scheduler}: {error}") from error
        with client:
            try:
                client.wait_for_workers(1, timeout=60)
            except TimeoutError:
                raise InputError(f"the Dask scheduler at {scheduler} has no workers") from None
            yield client.get_executor(pure=False)


def run_tasks(
    tasks: Sequence[Task], executor: Executor | None, scheduler: str | None
) -> Iterator[Batch]:
    """Each task's batch, in the tasks' order."""
    with _pool(executor, scheduler) as pool:
        pending: deque[Future[Batch]] = deque()
        try:
            for task in tasks:
                pending.append(pool.submit(solve_batch, task))
                if len(pending) == _AHEAD:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        finally:
            for future in pending:
                future.cancel()
