"""Measure magcrust against its speed targets. Every figure is a ratio within this one run.

python benchmarks/run.py [--only gas,crust] [--peer 'COMMAND' --peer-dir DIR --peer-layers FILE]
"""

import argparse
import platform
import sys
from functools import partial
from pathlib import Path

import numpy as np
from corrected import corrections
from heating import buried, net_decay
from measure import (
    FIELD,
    GAMMA,
    best,
    crust_time,
    missed,
    on_threads,
    peak_memory,
    report,
)
from network import net_heat
from processes import peer, startup
from responding import source
from samples import samples
from weak import weak

import magcrust

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from brute_force import Minimiser


def zero_field_gas() -> tuple[np.ndarray, np.ndarray]:
    """Eqs. 19 and 20 in NumPy, without the lattice."""
    x2 = GAMMA * GAMMA - 1
    x = np.sqrt(x2)
    return x * x2 / (3 * np.pi**2), (x * (2 / 3 * x2 - 1) * GAMMA + np.arcsinh(x)) / (8 * np.pi**2)


def gas() -> None:
    for b_star in (0.01, 1, 100):
        job = partial(magcrust.electron_gas, GAMMA, b_star)
        numpy, one, two = best(zero_field_gas, job, on_threads(2, job))
        detail = f"{one * 1e3:.0f} ns a point; {two * 1e3:.0f} on two threads"
        report(f"electron_gas / NumPy at zero field, B* = {b_star}", one / numpy, "<= 6", detail)


def crust() -> None:
    table = magcrust.mass_table()
    columns = [np.asarray(table[name]) for name in ("z", "a", "mass_excess")]
    for b_star in (0, FIELD):
        [slow], fast = best(Minimiser(*columns, b_star).on_grid, repeats=2), crust_time(b_star)
        detail = f"{slow:.2f} s / {fast * 1e3:.3f} ms"
        report(f"brute force / outer_crust, B* = {b_star:.0f}", slow / fast, ">= 1000", detail)
    fields = np.geomspace(0.01, 3000, 200)
    usual, *times = best(*(partial(magcrust.outer_crust, b) for b in (FIELD, *fields)), repeats=20)
    detail = f"{max(times) * 1e3:.3f} ms at B* = {fields[np.argmax(times)]:.3g}"
    report("slowest outer_crust / that at 1e16 G", max(times) / usual, "<= 3", detail)


def threshold() -> None:
    fields = np.geomspace(0.01, 3000, 100_000)
    for nuclide in ("56Fe", "122Zr"):
        point, sweep = best(
            partial(magcrust.electron_gas, GAMMA, 1.0), partial(magcrust.threshold, nuclide, fields)
        )
        ratio = sweep / fields.size / (point / GAMMA.size)
        detail = f"{sweep / fields.size * 1e9:.0f} ns a field"
        report(f"threshold / electron_gas point, {nuclide}", ratio, "<= 40", detail)


def scan() -> None:
    [spent] = best(lambda: magcrust.scan(2300).changes, repeats=3)
    report("scan to B* = 2300 / crust", spent / crust_time(), "<= 5000", f"{spent:.2f} s")


def sweep() -> None:
    fields = np.geomspace(0.01, 3000, 1000)
    [spent] = best(partial(magcrust.heat_sweep, fields), repeats=4)
    report("heat over 1000 fields / crust", spent / crust_time(), "<= 3000", f"{spent:.2f} s")


def decay() -> None:
    tables = "h.history, h.reactions, h.layers, h.rates"
    for b_star in (FIELD, 2000):

        def job(b_star: float = b_star) -> object:
            h = magcrust.decay(magcrust.outer_crust(b_star))
            return h.history, h.reactions, h.layers, h.rates

        [spent] = best(job, repeats=3)
        ratio = spent / crust_time(b_star)
        report(f"decay / crust, B* = {b_star:.0f}", ratio, "<= 2000", f"{spent:.2f} s")
    memory = peak_memory(f"h = magcrust.decay(magcrust.outer_crust(2000)); {tables}")
    report("decay, peak MB of the process", memory, "<= 300", "")


def ensemble() -> None:
    def job(samples: int) -> object:
        found = magcrust.ensemble(FIELD, samples=samples)
        return found.layers, found.captures, found.totals, found.influence

    many = partial(job, 10_000)
    few, one, two = best(partial(job, 2500), many, on_threads(2, many), repeats=2)
    report(
        "ensemble sample / crust", one / 10_000 / crust_time(), "<= 5", f"{one:.1f} s for 10,000"
    )
    report("10,000 samples / 4 x 2,500", one / (4 * few), "<= 1.2", "")
    report("ensemble, one core / two", one / two, ">= 1.6", f"{two:.1f} s on two")
    memory = peak_memory(f"e = magcrust.ensemble({FIELD}, samples=10_000); e.layers, e.captures")
    report("ensemble, peak MB of the process", memory, "<= 500", "")


PARTS = (
    *(gas, crust, corrections, threshold, scan, sweep, decay, buried),
    *(weak, net_heat, net_decay, source, ensemble, samples, startup),
)


def main() -> None:
    parts = {part.__name__: part for part in PARTS}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--only", default=",".join(parts), help="some of " + ",".join(parts))
    parser.add_argument(
        "--peer",
        help="another code's command line for a zero-field crust. If it prints one number, that "
        "is taken as the seconds it spent solving",
    )
    parser.add_argument("--peer-dir", type=Path, default=Path(), help="where to run it")
    parser.add_argument("--peer-layers", type=Path, help="a CSV that it writes, with aa and zz")
    options = parser.parse_args()
    if unknown := set(options.only.split(",")) - {*parts, ""}:
        parser.error(f"unknown part {unknown.pop()}")
    print(
        f"magcrust {magcrust.__version__}, Python {platform.python_version()}, NumPy "
        f"{np.__version__}, {platform.machine()}, {magcrust.get_threads()} cores; "
        "one thread unless stated"
    )
    magcrust.set_threads(1)
    magcrust.heat_sources(magcrust.outer_crust(FIELD)), magcrust.electron_gas(2, 1)  # compile
    for name in filter(None, options.only.split(",")):
        parts[name]()
    if options.peer:
        peer(options.peer, options.peer_dir, options.peer_layers)
    print("missed: " + "; ".join(missed) if missed else "every target is met")


if __name__ == "__main__":
    import warnings

    warnings.simplefilter("ignore", magcrust.MagcrustWarning)
    main()
