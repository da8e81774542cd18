"""The equation of state of one crust, and a grid that keeps its discontinuities."""

from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.layers import Layers, mass_density
from magcrust.plasma import solve

_JUMP = 1e-3  # the smallest relative jump in density that the grid resolves
_LEVELS = 300  # jumps fall off as 1/ν²; even at the surface they are smaller than that by ν = 100


class Matter(NamedTuple):
    """Matter in its layer, at a number of pressures."""

    layer: Integers
    pressure: Floats
    gamma_e: Floats
    n_e: Floats
    n_b: Floats
    mu_b: Floats
    rho: Floats
    dp_dn: Floats  # with respect to n_b


def matter(layers: Layers, pressure: Floats, layer: Integers | None = None) -> Matter:
    """The stable state at each pressure, in its own layer unless one is given."""
    layer = layers.index(pressure) if layer is None else layer
    z, a = layers.z[layer], layers.a[layer]
    found = solve.states(pressure, layers.b_star[0], z, layers.model.madelung)
    mass = layers.model.masses.ion_mass(layers.entry)[layer]
    return Matter(
        layer=layer,
        pressure=pressure,
        gamma_e=np.sqrt(1 + found.s),
        n_e=found.n,
        n_b=found.n * a / z,
        mu_b=(mass / ELECTRON_MASS + z * found.mu) / a,
        rho=mass_density(mass, z, found.n, found.mu, pressure),
        dp_dn=found.dp_dn * z / a,
    )


def landau_jumps(layers: Layers) -> tuple[Floats, Floats, Integers]:
    """Adjacent pressures below and above each large jump within a layer, and that layer."""
    b_star, madelung = layers.b_star[0], layers.model.madelung
    thresholds = 2 * b_star * np.arange(1, _LEVELS)
    s = layers.gamma**2 - 1
    layer, level = np.nonzero((s[:, :1] < thresholds) & (thresholds < s[:, 1:]))
    z, (below, above) = layers.z[layer], layers.pressure[layer].T
    for _ in range(100):
        middle = (below + above) / 2
        past = solve.states(middle, b_star, z, madelung).s >= thresholds[level]
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    light, dense = solve.states(np.stack([below, above]), b_star, z, madelung).n
    # Near the surface one jump can skip a level.
    keep = (dense > light * (1 + _JUMP)) & (np.diff(above, prepend=0.0) > 1e-9 * above)
    return below[keep], above[keep], layer[keep]


def on_grid(layers: Layers, points: int) -> Matter:
    """Matter at ``points`` pressures spaced evenly in log P, and on both sides of each jump."""
    below, above, jumping = landau_jumps(layers)
    boundaries = layers.pressure[:, 1]
    lowest = min(1e-4 * boundaries[0], 0.5 * below.min(initial=np.inf))
    smooth = np.geomspace(lowest, boundaries[-1], points)[:-1]
    every = np.arange(len(boundaries))
    pressure = np.concatenate([smooth, below, above, boundaries, boundaries[:-1]])
    layer = np.concatenate([layers.index(smooth), jumping, jumping, every, every[1:]])
    order = np.lexsort((pressure, layer))
    found = matter(layers, pressure[order], layer[order])
    # The two sides of a jump were solved one rounding step apart; they are at one pressure.
    pressure[len(smooth) : len(smooth) + len(below)] = above
    return found._replace(pressure=pressure[order])
