"""The pressures at which an export tabulates a crust.

Most readers can't take two rows at one pressure, so a jump in density becomes a step between rows
just either side of it. A spline or a parabola through such a step would overshoot, by orders of
magnitude, in the wide intervals next to it. *Guard* rows, as closely spaced as the step, confine
that to the step's own neighbourhood. Every row is the true state at the pressure that it shows.
"""

import math
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.crust.eos import matter, on_grid
from magcrust.crust.layers import Layers
from magcrust.errors import ConvergenceError
from magcrust.io.results.catalogue.kinds import DENSITY, ELECTRON_ENERGY, NUMBER_DENSITY, PRESSURE

STEP = 1e-6  # in ln P, across a jump and between guard rows
CLOSEST = 0.4 * STEP  # rows nearer to each other than this count as being at one pressure
_WIDENING, _WIDEST = 3.0, 0.03  # the rows after a jump: their ratio, and their reach in ln P


class CrustRows(NamedTuple):
    """A crust from the surface down, in the units that other codes use."""

    pressure: Floats  # dyn/cm²
    rho: Floats  # g/cm³
    n_b: Floats  # fm⁻³
    mu_b: Floats  # MeV
    mu_e: Floats  # MeV
    sound_speed_squared: Floats  # over c²
    z: Integers
    a: Integers


def tabulate(
    layers: Layers, points: int, *, side: int = 1, floor: float = math.inf, joined: bool = False
) -> CrustRows:
    """The grid of `magcrust.eos`, with ``side`` rows each side of a jump and no pressure repeated.

    It starts with two rows at or below ``floor`` (dyn/cm²). If it is to be ``joined`` to another
    table, drip is guarded as a jump is.
    """
    grid = on_grid(layers, points).pressure
    values, counts = np.unique(grid, return_counts=True)
    _, drip = layers.pressure[-1]
    offsets = STEP * (np.arange(-side, side) + 0.5)
    if side > 1 and layers.b_star[0] > 0:
        # Past a Landau threshold the density rises as a square root, so the rows part gradually.
        widening = offsets[-1] + STEP * _WIDENING ** np.arange(1, 30)
        offsets = np.concatenate([offsets, widening[widening < _WIDEST]])
    steps = values[counts > 1, None] * np.exp(offsets)
    end = drip * np.exp(-STEP * np.arange(1, side if joined else 1))
    excess = values[0] * PRESSURE.factor / floor
    start = values[0] * 0.5 ** np.arange(1, math.log2(excess) + 2 if excess > 0.5 else 1)
    wanted = np.concatenate([start, values[counts == 1], steps.ravel(), end])
    found = matter(layers, _apart(np.sort(wanted), drip))
    if not all(
        (np.diff(density) > 1e-13 * density[1:]).all() for density in (found.n_b, found.rho)
    ):
        raise ConvergenceError(
            "the density doesn't rise from every row to the next; please report this"
        )
    return CrustRows(
        pressure=found.pressure * PRESSURE.factor,
        rho=found.rho * DENSITY.factor,
        n_b=found.n_b * NUMBER_DENSITY.factor,
        mu_b=found.mu_b * ELECTRON_ENERGY.factor,
        mu_e=found.gamma_e * ELECTRON_ENERGY.factor,
        sound_speed_squared=found.dp_dn / found.mu_b,
        z=layers.z[found.layer],
        a=layers.a[found.layer],
    )


def _apart(pressures: Floats, last: float) -> Floats:
    """Rising pressures up to ``last``, less those that crowd the next, as in a vanishing layer."""
    kept = [last]
    for pressure in pressures[::-1].tolist():
        if pressure < kept[-1] * (1 - CLOSEST):
            kept.append(pressure)
    return np.array(kept[::-1])
