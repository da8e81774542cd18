"""The cost of one weak phase-space integral, in `electron_gas` points at the same field."""

from functools import partial

import numpy as np
from measure import GAMMA, best, report

import magcrust
from magcrust._support.temperature import KELVIN_PER_KT

POINTS = 40_000
CRUST, HOTTEST = (1e7, 1.5e9), (1.5e9, 5e9)  # K
# B*, the temperatures and the target. At B* = 226, which is 1e16 G, up to six levels are filled.
ROWS = [
    *((b_star, CRUST, 10) for b_star in (0, 2000, 226)),
    *((b_star, CRUST, 100) for b_star in (30, 3, 1, 0.1, 0.01)),
    (2000, HOTTEST, 25),
    (10, HOTTEST, 100),
]


def _transitions(sign: float, kelvin: tuple[float, float]) -> tuple[np.ndarray, ...]:
    """q, γe and kT. None is so far below its threshold that it underflows, which costs nothing.

    A third are within the thermal edge, a third up to 2 MeV above it, and a third anywhere above.
    """
    rng = np.random.default_rng(0)
    q = rng.uniform(4, 45, POINTS)
    kt = np.exp(rng.uniform(*np.log(kelvin), POINTS)) / KELVIN_PER_KT
    room = 50 - q if sign > 0 else q - 1
    ways = [kt * rng.uniform(-15, 10, POINTS), rng.uniform(0, 4, POINTS), room * rng.random(POINTS)]
    excess = np.choose(rng.integers(len(ways), size=POINTS), ways)
    return q, np.clip(q + sign * excess, 1, 50), kt


def weak() -> None:
    for b_star, kelvin, target in ROWS:
        captures, decays = (
            partial(magcrust.weak_phase_space, kind, *_transitions(sign, kelvin), b_star, 26, 56)
            for kind, sign in (("capture", 1), ("decay", -1))
        )
        gas = partial(magcrust.electron_gas, GAMMA[:POINTS], b_star)
        point, *spent = np.array(best(gas, captures, decays, repeats=7)) / POINTS
        detail = f"capture {spent[0] * 1e9:.0f} ns, decay {spent[1] * 1e9:.0f} ns"
        what = f"weak integral / gas point, B* = {b_star}{', hot' if kelvin == HOTTEST else ''}"
        report(what, max(spent) / point, f"<= {target}", detail)
