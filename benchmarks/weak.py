"""The cost of one weak phase-space integral, in `electron_gas` points at the same field."""

from functools import partial

import numpy as np
from measure import GAMMA, best, report

import magcrust
from magcrust._support.temperature import KELVIN_PER_KT

POINTS = 40_000
# By B*: the target. At 226, which is 1e16 G, there are up to six Landau levels.
TARGETS = {0: 10, 2000: 10, 226: 10, 30: 100, 10: 100, 3: 100, 1: 100, 0.1: 100, 0.01: 100}


def _transitions(sign: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """q, γe and kT, from 1e7 to 5e9 K. None is so far below its threshold that it underflows.

    A third are within the thermal edge, a third up to 2 MeV above it, and a third anywhere above.
    """
    rng = np.random.default_rng(0)
    q = rng.uniform(4, 45, POINTS)
    kt = np.exp(rng.uniform(np.log(1e7), np.log(5e9), POINTS)) / KELVIN_PER_KT
    room = 50 - q if sign > 0 else q - 1
    ways = [kt * rng.uniform(-15, 10, POINTS), rng.uniform(0, 4, POINTS), room * rng.random(POINTS)]
    excess = np.choose(rng.integers(len(ways), size=POINTS), ways)
    return q, np.clip(q + sign * excess, 1, 50), kt


def weak() -> None:
    for b_star, target in TARGETS.items():
        captures, decays = (
            partial(magcrust.weak_phase_space, kind, *_transitions(sign), b_star, z=26, a=56)
            for kind, sign in (("capture", 1), ("decay", -1))
        )
        gas = partial(magcrust.electron_gas, GAMMA[: 10 * POINTS], b_star)
        point, *spent = np.array(best(gas, captures, decays, repeats=4)) / [10, 1, 1] / POINTS
        detail = f"capture {spent[0] * 1e9:.0f} ns, decay {spent[1] * 1e9:.0f} ns"
        what = f"weak integral / electron_gas point, B* = {b_star}"
        report(what, max(spent) / point, f"<= {target}", detail)
