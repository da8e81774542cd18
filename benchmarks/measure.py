"""What the parts of the benchmark share: timing, memory and reporting."""

import itertools
import os
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import magcrust

COMMAND = str(Path(sys.executable).with_name("magcrust"))
FIELD = 226.55  # 1e16 G
GAMMA = np.random.default_rng(0).uniform(1, 50, 1_000_000)
Job = Callable[[], object]
missed = []


def best(*jobs: Job, repeats: int = 7) -> list[float]:
    """Each job's shortest time in seconds. They take turns, so a slow spell hits them alike."""
    times = np.empty((repeats, len(jobs)))
    for turn, (i, job) in itertools.product(range(repeats), enumerate(jobs)):
        start = time.perf_counter()
        job()
        times[turn, i] = time.perf_counter() - start
    return times.min(axis=0).tolist()


def report(what: str, value: float, target: str, detail: str) -> None:
    """Print one figure. ``target`` is like ``<= 6``, or empty."""
    verdict = ""
    if target:
        sign, limit = target.split()
        met = value <= float(limit) if sign == "<=" else value >= float(limit)
        verdict = "ok" if met else "MISSED"
        if not met:
            missed.append(what)
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    print(f"{what:<54}{shown:>8}  {target:<10}{verdict:<7}{detail}", flush=True)


def on_threads(count: int, job: Job) -> Job:
    def limited() -> None:
        magcrust.set_threads(count)
        job()
        magcrust.set_threads(1)

    return limited


def process(*command: str, cwd: Path | None = None, **env: str) -> str:
    """A command's output. Python keeps its bytecode, as it does for an installed package."""
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | env
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, check=True)
    return done.stdout.decode(errors="replace")


def peak_memory(call: str) -> float:
    """The peak resident memory in MB of a fresh process that makes one call."""
    script = (
        f"import magcrust, re, resource, pathlib; {call}\n"
        # Linux's ru_maxrss starts from the parent's peak, and VmHWM doesn't.
        "status = pathlib.Path('/proc/self/status')\n"
        "print(int(re.search(r'VmHWM:\\s*(\\d+)', status.read_text())[1]) * 1024 if status.exists()"
        " else resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"
    )
    return int(process(sys.executable, "-c", script)) / 1e6


def crust_time(b_star: float = FIELD) -> float:
    return best(partial(magcrust.outer_crust, b_star), repeats=500)[0]
