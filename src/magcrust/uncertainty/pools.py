"""Executors that solve batches: in this process, or in others."""

import pickle
from collections.abc import Iterable
from concurrent.futures import Executor, Future

from magcrust.errors import InputError
from magcrust.uncertainty import same_code
from magcrust.uncertainty.draws import Batch, Task, solve_batch


class Pool:
    """An executor whose workers are threads of this process."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def submit(self, task: Task) -> Future[Batch]:
        return self._executor.submit(solve_batch, task)

    def result(self, future: Future[Batch]) -> Batch:
        return future.result()

    def cancel(self, futures: Iterable[Future[Batch]]) -> None:
        for future in futures:
            future.cancel()


class RemotePool(Pool):
    """An executor whose workers may have other code. Each task checks the one that takes it."""

    def __init__(self, executor: Executor) -> None:
        if same_code.is_stale():
            raise InputError(
                "magcrust's files have changed since this process imported them, so other "
                "processes would run other code: restart Python"
            )
        super().__init__(executor)

    def submit(self, task: Task) -> Future[Batch]:
        return self._executor.submit(pickle.loads, same_code.sealed(solve_batch, task))

    def result(self, future: Future[Batch]) -> Batch:
        try:
            return future.result()
        except Exception as error:
            if message := same_code.refusal("a worker", error):
                raise InputError(message) from None
            raise
