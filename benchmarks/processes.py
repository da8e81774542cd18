"""Whole processes: our start-up, and another code beside us."""

import csv
import itertools
import math
import shlex
import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import COMMAND, FIELD, Job, best, crust_time, process, report

import magcrust


def python(script: str) -> partial[str]:
    return partial(process, sys.executable, "-c", script)


def command(line: str) -> partial[str]:
    return partial(process, COMMAND, *line.split())


def _first_run(job: partial[str]) -> float:
    with tempfile.TemporaryDirectory() as empty:
        return best(partial(job, MAGCRUST_CACHE_DIR=empty), repeats=1)[0]


def startup() -> None:
    heat, sweep = command("heat --field 1e16G"), command(f"heat --b-star-max {FIELD} --points 2")
    warm: dict[str, tuple[Job, str]] = {
        "warm heat at 1e16 G": (heat, "<= 4.5"),
        "warm heat at B* = 1": (command("heat --b-star 1"), ""),
        "warm heat at two fields, with Numba": (sweep, ""),
    }
    imports = python("import numpy"), python("import numba")
    numpy, numba, *times = best(*imports, *(job for job, _ in warm.values()), repeats=6)
    for (what, (_, target)), spent in zip(warm.items(), times, strict=True):
        report(f"{what} / import numpy", spent / numpy, target, f"{spent:.2f} / {numpy:.2f} s")
    for what, job, target in (
        ("heat", heat, "<= 20"),
        ("heat at two fields, compiling", sweep, ""),
    ):
        spent = _first_run(job)
        report(
            f"first {what} / import numba", spent / numba, target, f"{spent:.2f} / {numba:.2f} s"
        )


def peer(line: str, folder: Path, layers: Path | None) -> None:
    """Another code's zero-field crust against ours: as processes, and within one."""
    printed: list[str] = []
    theirs, ours, our_first = best(
        lambda: printed.append(process(*shlex.split(line), cwd=folder)),
        command("crust --b-star 0"),
        python("import magcrust; magcrust.outer_crust(0)"),
        repeats=5,
    )
    try:
        their_crust = min(map(float, printed))
    except ValueError:  # it doesn't time itself
        their_crust = theirs
    our_crust = crust_time(0)
    report("our process / the peer's, B = 0", ours / theirs, "", f"{ours:.2f} / {theirs:.3f} s")
    detail = f"{their_crust * 1e3:.1f} / {our_crust * 1e3:.3f} ms"
    report("the peer's crust / ours, within a process", their_crust / our_crust, "", detail)
    if their_crust > our_crust:
        count = 1 + max(math.ceil((our_first - theirs) / (their_crust - our_crust)), 0)
        detail = f"our first takes {our_first:.2f} s, with start-up"
        report("crusts in one script from which we are ahead", count, "", detail)
    if layers:
        _compare_layers(folder / layers)


def _compare_layers(path: Path) -> None:
    with path.open() as stream:
        rows = [magcrust.Nuclide(int(row["zz"]), int(row["aa"])) for row in csv.DictReader(stream)]
    found = [nuclide for nuclide, _ in itertools.groupby(rows)]
    own = list(magcrust.outer_crust(0).nuclides)
    report("the peer's layers that differ from ours", len(set(found) ^ set(own)), "<= 0", "")
    print(f"  {'same order' if found == own else 'the peer'}:", *found)
