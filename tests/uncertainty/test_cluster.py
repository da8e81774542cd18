"""Other processes that have other code or none, or that go away. All of it runs on loopback."""

import os
import pickle
import shutil
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing import get_context
from pathlib import Path

import pytest

import magcrust
from magcrust._support import checksum
from magcrust.uncertainty import cluster, same_code

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

PACKAGE = Path(magcrust.__file__).parent
LOOPBACK = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
# Serves as a Dask worker if given a scheduler's address, and else as a scheduler.
NODE = f"""
import asyncio, sys
from distributed import Scheduler, Worker

async def serve(options={LOOPBACK}):
    if sys.argv[1:]:
        node = Worker(sys.argv[1], nthreads=1, **options)
    else:
        node = Scheduler(port=0, **options)
    async with node:
        print(node.address, flush=True)
        await node.finished()

asyncio.run(serve())
"""
WITHOUT_MAGCRUST = """
import sys

class Hidden:
    def find_spec(name, *_):
        if name == "magcrust":
            raise ModuleNotFoundError("No module named 'magcrust'", name=name)

sys.meta_path.insert(0, Hidden)
"""


def copy_of_the_package(folder):
    ignore = shutil.ignore_patterns("__pycache__")
    return Path(shutil.copytree(PACKAGE, folder / "magcrust", ignore=ignore))


def edit(path, old, new):
    content = path.read_bytes()
    assert old in content
    path.write_bytes(content.replace(old, new, 1))


@contextmanager
def node(preamble, *arguments):
    """A process of a cluster, and its address."""
    command = [sys.executable, "-c", preamble + NODE, *arguments]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.kill()


def local_cluster(workers):
    """Its scheduler and workers are threads of this process, so they start at once."""
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
    )


def client_of(local):
    return distributed.Client(local.scheduler_address, set_as_default=False, timeout=2)


def totals(samples=2, **options):
    return magcrust.ensemble(100, samples=samples, **options).totals.as_array().tolist()


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(cluster, "PATIENCE", 2.0)
    monkeypatch.setattr(cluster, "_POLL", 0.2)
    monkeypatch.setattr(cluster, "_CLOSE", 0.2)
    with dask.config.set({"distributed.comm.timeouts.connect": "2s"}):
        yield


def test_the_limits_add_up_to_under_a_minute():
    assert cluster._CONNECT + cluster._POLL + cluster.PATIENCE + cluster._CLOSE < 60


def test_the_fingerprint_follows_sources_and_data_and_nothing_else(tmp_path):
    package, fingerprint = copy_of_the_package(tmp_path), checksum.fingerprint.__wrapped__
    (package / "__pycache__").mkdir()
    (package / "__pycache__" / "constants.pyc").write_text("compiled")
    (package / "nuclear" / "data" / ".DS_Store").write_text("a file manager's")
    edit(package / "constants.py", b"\n", b"\r\n")
    seen = [fingerprint(package)]
    assert seen == [checksum.fingerprint()]
    edit(package / "nuclear" / "data" / "hfb24.txt", b"8 16 -2.75", b"8 16 -2.76")
    seen.append(fingerprint(package))
    edit(package / "crust" / "layers.py", b" - ", b" + ")
    seen.append(fingerprint(package))
    (package / "nuclide.py").rename(package / "nuclides.py")
    assert len({*seen, fingerprint(package)}) == 4


@pytest.mark.parametrize("has", ["other code", "no magcrust"])
def test_a_worker_with_other_code_or_none_is_refused(has, tmp_path, cli):
    preamble, cause = WITHOUT_MAGCRUST, "can't import magcrust"
    if has == "other code":  # with the same version number
        edit(copy_of_the_package(tmp_path) / "constants.py", b"939.565", b"939.566")
        preamble = f"import sys; sys.path.insert(0, {str(tmp_path)!r})"
        cause = "has magcrust sources or data that differ"
    with local_cluster(0) as local, client_of(local) as client, ThreadPoolExecutor() as thread:
        # It joins once the tasks are waiting, so only the tasks' own check can catch it.
        late = thread.submit(totals, scheduler=local.scheduler_address)
        while not local.scheduler.tasks and not late.done():
            time.sleep(0.05)
        with node(preamble, local.scheduler_address) as address:
            message = f"the Dask worker at {address} {cause}"
            with pytest.raises(magcrust.InputError, match=message):
                late.result()

            # A good worker beside it doesn't help, unless the executor keeps to that one.
            local.scale(1)
            client.wait_for_workers(2)
            for executor in (client, client.get_executor()):
                with pytest.raises(magcrust.InputError, match=message):
                    totals(executor=executor)
            done = cli("ensemble --b-star 100 --samples 2 --scheduler", local.scheduler_address)
            assert (done.status, done.out) == (2, "")
            assert message in done.err
            good = client.get_executor(workers=[local.workers[0].address])
            assert totals(executor=good) == totals()
            with pytest.raises(magcrust.InputError, match=f"a worker {cause}"):
                totals(executor=client.get_executor(workers=[address]))


def test_a_scheduler_without_magcrust_is_refused():
    with node(WITHOUT_MAGCRUST) as address:  # noqa: SIM117
        with pytest.raises(magcrust.InputError, match=f"scheduler at {address} can't import magc"):
            totals(scheduler=address)


def test_any_executors_processes_are_checked(tmp_path, monkeypatch):
    """Here they have a release from before there was a check to run."""
    (copy_of_the_package(tmp_path) / "uncertainty" / "same_code.py").unlink()
    monkeypatch.syspath_prepend(tmp_path)
    with ProcessPoolExecutor(1, get_context("spawn")) as executor:  # noqa: SIM117
        with pytest.raises(magcrust.InputError, match="a worker has another version of magcrust"):
            totals(executor=executor)


def test_files_that_changed_under_a_running_process_are_noticed(tmp_path, monkeypatch):
    call = same_code.sealed(abs, -3)
    package = copy_of_the_package(tmp_path)
    monkeypatch.setattr(checksum, "_PACKAGE", package)
    os.utime(package / "constants.py", (0, time.time() + 3600))  # another machine's clock
    assert pickle.loads(call) == 3
    (package / "constants.py").touch()
    with pytest.raises(same_code.OtherCodeError, match="before its files last changed"):
        pickle.loads(call)
    with ProcessPoolExecutor(1) as executor, pytest.raises(magcrust.InputError, match="restart"):
        totals(executor=executor)


def test_a_cluster_without_workers(impatient):
    with local_cluster(0) as local, pytest.raises(magcrust.InputError, match="has no workers"):
        totals(scheduler=local.scheduler_address)


def test_a_closed_client():
    with local_cluster(0) as local, client_of(local) as client:
        executor = client.get_executor()
    with pytest.raises(magcrust.InputError, match="client is closed"):
        totals(executor=executor)


@pytest.mark.parametrize(
    ("loss", "through", "message"),
    [
        ("worker leaves", "scheduler", "has lost its last worker"),
        ("worker falls silent", "executor", "has lost its last worker"),
        ("scheduler closes", "executor", "lost the Dask scheduler at tcp://127.0.0.1"),
        ("scheduler falls silent", "scheduler", "lost the Dask scheduler at tcp://127.0.0.1"),
    ],
)
def test_a_loss_in_the_middle_of_a_run(loss, message, through, impatient, monkeypatch):
    over, submit = threading.Event(), cluster.ClusterPool.submit
    with local_cluster(1) as local, client_of(local) as client:
        worker = local.workers[0]
        leave = partial(local.sync, worker.close, executor_wait=False)
        losses = {
            "worker leaves": leave,
            "worker falls silent": lambda: local.loop.add_callback(
                worker.periodic_callbacks["heartbeat"].stop
            ),
            "scheduler closes": lambda: (leave(), local.sync(local.scheduler.close)),
            "scheduler falls silent": lambda: local.loop.add_callback(over.wait),
        }

        def submit_and_lose(pool, task):
            future = submit(pool, task)
            losses[loss]()
            return future

        monkeypatch.setattr(cluster.ClusterPool, "submit", submit_and_lose)
        worker.executor.submit(over.wait)  # its one thread is busy, so the batch is never done
        way = {"scheduler": local.scheduler_address, "executor": client.get_executor()}
        try:
            with pytest.raises(magcrust.MagcrustError, match=message):
                totals(**{through: way[through]})
        finally:
            over.set()
