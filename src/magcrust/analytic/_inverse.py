"""Unchecked inversion of the pressure: Eq. 22 where Eq. 24 holds, and Eq. 18 elsewhere.

The lattice makes the pressure dip after each Landau threshold, so one pressure can have a
stable state on each of a few neighbouring levels. All are found, and the one with the lowest
Gibbs energy is kept. Callers silence NumPy's warnings.
"""

from collections.abc import Callable
from functools import partial
from math import pi

import numpy as np

from magcrust._support.types import Floats
from magcrust.analytic import _gas
from magcrust.analytic._arrays import floats, piecewise

_TOLERANCE = 2e-12  # on the pressure, as a fraction of the electrons' part
_MAX_STEPS = 80
# The highest filled levels to try, counted from the one that the zero-field state would reach.
_LEVELS = np.arange(-3.0, 2.0)
# With (γe² − 1)/2B* under the first, no state on a higher level competes. Over the second, the
# field changes the pressure by less than the tolerance.
_FAR_BELOW_THRESHOLD = 0.2
_CONTINUUM = 1e9


def _secant(residual: Callable[[Floats], Floats], first: Floats, second: Floats) -> Floats:
    """A zero at which `residual` rises, or NaN once a step meets a slope that doesn't."""
    last, last_value, point = first, residual(first), second
    for _ in range(_MAX_STEPS):
        value = residual(point)
        active = np.abs(value) > _TOLERANCE
        if not active.any():
            break
        slope = (value - last_value) / (point - last)
        last, last_value = point, value
        point = np.where(active, np.where(slope > 0, point - value / slope, np.nan), point)[()]
    return np.where(np.abs(value) <= _TOLERANCE, point, np.nan)[()]


def _smooth_root(
    density: Callable[[Floats], Floats],
    electron_pressure: Callable[[Floats], Floats],
    pressure: Floats,
    z: Floats,
    madelung: float,
    guess: Floats,
) -> Floats:
    """x2 for a gas with no thresholds. In logarithms the residual is concave and near linear."""

    def residual(log_x2: Floats) -> Floats:
        x2 = np.exp(log_x2)
        load = pressure - _gas.lattice_pressure(density(x2), z, madelung)
        return np.log(electron_pressure(x2) / load)

    start = np.log(guess)
    return np.where(guess == 0, 0.0, np.exp(_secant(residual, start, start + 0.1)))[()]


def _zero_field(pressure: Floats, z: Floats, madelung: float) -> Floats:
    # Each guess is a lower bound, from one limit of the pressure: x⁵/15π², x⁴/12π², or P = 0.
    lattice = -_gas.lattice_pressure(_gas.zero_density(floats(1)), z, madelung)
    guess = np.maximum((15 * pi**2 * pressure) ** 0.4, np.sqrt(12 * pi**2 * pressure))
    guess = np.maximum(guess, (15 * pi**2 * lattice) ** 2)
    return _smooth_root(_gas.zero_density, _gas.zero_pressure, pressure, z, madelung, guess)


def _lowest_level(pressure: Floats, b_star: Floats, z: Floats, madelung: float) -> Floats:
    # As in `_zero_field`, with the limits B* x³/6π² and B* x²/4π².
    lattice = -_gas.lattice_pressure(_gas.strong_density(floats(1), b_star), z, madelung)
    scale = 6 * pi**2 / b_star
    guess = np.maximum((scale * pressure) ** (2 / 3), 2 / 3 * scale * pressure)
    guess = np.maximum(guess, (scale * lattice) ** 1.2)
    return _smooth_root(
        lambda x2: _gas.strong_density(x2, b_star),
        lambda x2: _gas.strong_pressure(x2, b_star),
        pressure,
        z,
        madelung,
        guess,
    )


def _higher_levels(
    level: Floats, pressure: Floats, b_star: Floats, z: Floats, madelung: float
) -> tuple[Floats, Floats]:
    """x2 and n_e of the stable state whose highest filled level is `level`, NaN for none."""

    # In u = √fraction the pressure is smooth and convex, so steps down from u = 1 reach the
    # stable root first.
    def residual(u: Floats) -> Floats:
        fraction = np.where((u >= 0) & (u <= 1), u * u, np.nan)
        x2 = 2 * b_star * (level + fraction)
        lattice = _gas.lattice_pressure(_gas.weak_density(x2, b_star, fraction), z, madelung)
        return (_gas.weak_pressure(x2, b_star, fraction) + lattice - pressure) / scale

    scale = _gas.zero_pressure(2 * b_star * level)
    top = np.ones_like(level)
    fraction = _secant(residual, 0.999 * top, top) ** 2
    x2 = 2 * b_star * (level + fraction)
    return x2, _gas.weak_density(x2, b_star, fraction)


def _most_stable(
    lowest: Floats, free: Floats, pressure: Floats, b_star: Floats, z: Floats, madelung: float
) -> Floats:
    """Choose between the lowest level's root and those around the zero-field root `free`."""
    lowest, free, pressure, b_star, z = (
        value[..., np.newaxis] for value in np.broadcast_arrays(lowest, free, pressure, b_star, z)
    )
    b = 2 * b_star
    level = np.floor(free / b) + _LEVELS
    x2, n_e = _higher_levels(np.where(level >= 1, level, np.nan), pressure, b_star, z, madelung)
    confined = np.where(lowest < b, lowest, np.nan)
    x2 = np.concatenate((confined, x2), axis=-1)
    n_e = np.concatenate((_gas.strong_density(confined, b_star), n_e), axis=-1)

    gibbs = _gas.gibbs_per_electron(x2, n_e, z, madelung)
    best = np.argmin(np.where(np.isnan(gibbs), np.inf, gibbs), axis=-1, keepdims=True)
    found = np.take_along_axis(x2, best, axis=-1)
    # Eqs. 22 and 18 differ by some 0.02% where they meet. A pressure in between is put there.
    in_seam = np.isnan(found) & (lowest < 1.01 * b)
    return np.where(in_seam, b, found)[..., 0]


def momentum_squared(pressure: Floats, b_star: Floats, z: Floats, madelung: float) -> Floats:
    """γe² − 1 of the most stable state at a total pressure of 0 or more."""

    def many_levels(lowest: Floats, pressure: Floats, b_star: Floats, z: Floats) -> Floats:
        free = _zero_field(pressure, z, madelung)
        return piecewise(
            free < 2 * _CONTINUUM * b_star,
            partial(_most_stable, madelung=madelung),
            lambda lowest, free, *_: free + np.zeros_like(lowest),
            lowest,
            free,
            pressure,
            b_star,
            z,
        )

    pressure = np.where(pressure >= 0, pressure, np.nan)[()]
    lowest = _lowest_level(pressure, b_star, z, madelung)
    confined = lowest < 2 * _FAR_BELOW_THRESHOLD * b_star
    return piecewise(confined, lambda lowest, *_: lowest, many_levels, lowest, pressure, b_star, z)
