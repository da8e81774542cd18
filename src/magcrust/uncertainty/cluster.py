"""A Dask cluster, which may hold other code than ours, or go away in the middle of a run.

Dask itself waits for ever for a worker or an answer, so every wait here has a limit.
"""

import logging
import pickle
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager, suppress
from typing import Any

from magcrust.errors import InputError, MagcrustError
from magcrust.uncertainty import same_code
from magcrust.uncertainty.pools import RemotePool, Result

# In seconds. With the time to notice and to close, any loss is reported within a minute.
PATIENCE = 40.0  # for a silent scheduler or a cluster with no worker; a restart takes less
_CONNECT = 10.0
_CLOSE = 3.0
_POLL = 1.0


@contextmanager
def connected(scheduler: str) -> Iterator[Any]:
    """A Dask client of our own."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError(
            "--scheduler needs Dask: run pip install '.[dask]' in magcrust's folder"
        ) from None
    try:
        client = Client(scheduler, timeout=_CONNECT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"can't reach a Dask scheduler at {scheduler}: {error}") from error
    try:
        yield client
    finally:
        _close(client)


def _close(client: Any) -> None:
    """Quietly: a client that is cut off in trying to reconnect logs a traceback."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        with suppress(OSError):  # a lost scheduler says no goodbye
            client.close(timeout=_CLOSE)
    finally:
        log.disabled = was_disabled


class ClusterPool(RemotePool):
    """A Dask client's executor. The processes that are there at the start are checked at once."""

    def __init__(self, executor: Any) -> None:
        super().__init__(executor)
        self._client = executor._client
        if self._client.status != "running":
            raise InputError(f"the Dask client is {self._client.status}: connect a new one")
        self._scheduler = f"the Dask scheduler at {self._client.scheduler.address}"
        # An executor that keeps to some of the workers isn't answerable for the others.
        self._uses_all_workers = not executor._kwargs.keys() & {"workers", "resources"}
        self._is_lost = self._had_workers = False
        self._heartbeats: dict[str, float] = {}
        self._check_scheduler()
        self._check_workers()
        self._last_sign_of_life = time.monotonic()

    def submit(self, task: Callable[[], Result]) -> Future[Result]:
        try:
            return super().submit(task)
        except Exception:
            self._require_connection()
            raise

    def result(self, future: Future[Result]) -> Result:
        from distributed import KilledWorker

        while not wait([future], _POLL).done:
            self._require_workers()
        self._last_sign_of_life, self._had_workers = time.monotonic(), True
        if future.cancelled():
            self._require_connection()
            raise MagcrustError(f"{self._scheduler} cancelled the run, or was restarted")
        try:
            return super().result(future)
        except KilledWorker:
            raise MagcrustError(
                f"the workers of {self._scheduler} died one after another on the same batch: "
                "see their logs, and their memory limit"
            ) from None
        except InputError:
            self._check_workers()  # to name the one that has joined since the start
            raise

    def cancel(self, futures: Iterable[Future[Any]]) -> None:
        if not self._is_lost:  # cancelling waits for the scheduler's answer
            super().cancel(futures)

    def _lost(self) -> MagcrustError:
        self._is_lost = True
        return MagcrustError(f"lost {self._scheduler} before the run was done")

    def _require_connection(self) -> None:
        if self._client.status != "running":
            raise self._lost() from None

    def _ask(self, question: Callable[..., Any], *arguments: Any, **options: Any) -> Any:
        """Call one of the client's blocking methods, with a limit on the wait."""
        self._require_connection()
        try:
            return question(*arguments, callback_timeout=PATIENCE, **options)
        except OSError:  # a closed connection, or the time is up
            raise self._lost() from None

    def _check_scheduler(self) -> None:
        try:
            self._ask(self._client.run_on_scheduler, pickle.loads, same_code.sealed())
        except (ImportError, same_code.OtherCodeError) as error:
            raise InputError(same_code.refusal(self._scheduler, error)) from None

    def _check_workers(self) -> None:
        """A worker that doesn't answer is left to the check that each task makes."""
        if not self._uses_all_workers:
            return
        try:
            answers = self._client.run(
                pickle.loads, same_code.sealed(), on_error="return", callback_timeout=_CONNECT
            )
        except OSError:
            return
        self._had_workers |= bool(answers)
        for address, answer in answers.items():
            if message := same_code.refusal(f"the Dask worker at {address}", answer):
                raise InputError(message) from None

    def _require_workers(self) -> None:
        """Go by heartbeats: the scheduler lists a worker for minutes after its machine is gone."""
        workers = self._ask(self._client.sync, self._identity)["workers"]
        heartbeats = {address: worker["last_seen"] for address, worker in workers.items()}
        is_alive = bool(heartbeats.items() - self._heartbeats.items())
        self._heartbeats = heartbeats
        self._had_workers |= is_alive
        # A cluster may have asked a batch system for its first workers, and wait in its queue.
        is_queued = not self._had_workers and getattr(self._client.cluster, "plan", None)
        if is_alive or is_queued:
            self._last_sign_of_life = time.monotonic()
        elif time.monotonic() - self._last_sign_of_life > PATIENCE:
            if not self._had_workers:
                raise InputError(f"{self._scheduler} has no workers")
            raise MagcrustError(
                f"{self._scheduler} has lost its last worker, and none came in {PATIENCE:g} s"
            )

    async def _identity(self) -> Any:
        if self._client.scheduler is None:
            raise ConnectionError
        return await self._client.scheduler.identity()
