"""Executors that run tasks: in this process, or in others. A task is a call that pickles."""

import pickle
from collections.abc import Callable, Iterable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar

from magcrust.errors import InputError
from magcrust.uncertainty import same_code

Result = TypeVar("Result")


class Pool:
    """An executor whose workers have this process's code: its threads, or its forks."""

    def __init__(self, executor: Executor) -> None:
        self._executor = executor

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        return self._executor.submit(task)

    def result(self, future: Future[Result]) -> Result:
        return future.result()

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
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

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        return self._executor.submit(pickle.loads, same_code.sealed(task))

    def result(self, future: Future[Result]) -> Result:
        try:
            return future.result()
        except Exception as error:
            if message := same_code.refusal("a worker", error):
                raise InputError(message) from None
            raise
