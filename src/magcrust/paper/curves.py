"""The numbers behind Figures 1–14: exact results, and the errors of the closed forms."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from magcrust import analytic
from magcrust._support.types import Floats
from magcrust.api.arguments import Method
from magcrust.api.gas import electron_gas
from magcrust.api.heat.chains import chain_table, threshold
from magcrust.api.setup import Setup
from magcrust.nuclide import Nuclide

_EVEN_POINTS = 3000
_LEVELS, _POINTS_PER_LEVEL = 300, 24  # beyond that many levels an oscillation is under a pixel
_STEP = 0.01  # of a curve's largest error: neighbours further apart get a field between them
_HALVINGS = 16


class Curves(NamedTuple):
    """Some quantities over a range of fields, one a row."""

    b_star: Floats
    exact: Floats
    error: Floats  # of the closed form, in percent


def _fields(gamma_e: float, low: float, high: float) -> Floats:
    """Even steps in B*, and in the number of Landau levels that ``gamma_e`` fills."""
    levels = np.arange(1, _LEVELS * _POINTS_PER_LEVEL + 1) / _POINTS_PER_LEVEL
    filling = (gamma_e**2 - 1) / (2 * levels)
    even = np.linspace(low, high, _EVEN_POINTS)
    return np.union1d(even, filling[(low < filling) & (filling < high)])


def _resolved(both: Callable[[Floats], tuple[Floats, Floats]], b_star: Floats) -> Curves:
    """Compare the exact and approximate values, adding fields wherever an error changes fast."""
    for _ in range(_HALVINGS):
        exact, approximate = both(b_star)
        curves = Curves(b_star, exact, 100 * (approximate / exact - 1))
        scale = np.abs(curves.error).max(axis=1, keepdims=True)
        steep = (np.abs(np.diff(curves.error)) > _STEP * scale).any(axis=0)
        if not steep.any():
            break
        b_star = np.union1d(b_star, (b_star[:-1] + b_star[1:])[steep] / 2)
    return curves


def expansion_curves(gamma_e: float) -> Curves:
    """The electrons' density and pressure by Eqs. 14 and 16, up to the last field of Eq. 24."""

    def both(b_star: Floats) -> tuple[Floats, Floats]:
        density = analytic.weak_field_density(gamma_e, b_star)
        pressure = analytic.weak_field_electron_pressure(gamma_e, b_star)
        return np.stack(electron_gas(gamma_e, b_star)), np.stack([density, pressure])

    return _resolved(both, _fields(gamma_e, 0.0, (gamma_e**2 - 1) / 2))


def strong_regime_start(nuclide: str) -> float:
    """The B* from which both methods put a nuclide's first capture on the lowest Landau level.

    The recipe switches at Eq. 52, but the exact electrons may leave the next level a little later.
    """
    gamma_beta = chain_table(nuclide, np.zeros(()), Setup.checked().with_captures())["gamma_beta"][
        0
    ]
    switch = analytic.switch_field(gamma_beta, analytic.capture_f(Nuclide.parse(nuclide).z))
    b_star = float(switch) * (1 + np.geomspace(1e-5, 0.1, 200))
    confined = threshold(nuclide, b_star).gamma_e < analytic.strong_field_max_gamma(b_star)
    return float(b_star[confined][0])


def threshold_curves(nuclide: str, low: float, high: float) -> Curves:
    """Density in g/cm³, pressure in dyn/cm² and heat in keV per nucleon at the first capture."""

    def by(method: Method, b_star: Floats) -> Floats:
        onset = threshold(nuclide, b_star, method=method)
        per_nucleon = onset.heat.to_value("keV") / Nuclide.parse(nuclide).a
        return np.stack([onset.rho.value, onset.pressure.value, per_nucleon])

    # The recipe keeps the zero-field γe, so its Landau thresholds are known in advance.
    gamma_e = float(threshold(nuclide, 0, method="analytic").gamma_e)
    return _resolved(lambda b: (by("exact", b), by("analytic", b)), _fields(gamma_e, low, high))
