"""The equation of state of one crust, and a grid that keeps its discontinuities.

The plasma gives the electrons' density n and their Gibbs energy μ at each pressure. Then, by
Eqs. 10 and 26 of Chamel & Fantina (2022), with M′ the mass of a nucleus and its electrons,

    n_b = n A/Z,    μ_b = (M′ + Z μ)/A,    ρ = n_b μ_b − P.

Landau jumps, and the pressure at a given density, are found by bisection.
"""

from collections.abc import Callable
from typing import Literal, NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.buried import BuriedLayers, search_grid
from magcrust.crust.layers import BOTTOM, TOP, Layers, mass_density

_JUMP = 1e-3  # the smallest relative jump in density that the grid resolves
_LEVELS = 300  # jumps fall off as 1/ν²; even at the surface they are smaller than that by ν = 100
_LOWEST = 1e-4  # a grid starts at this share of the top layer's pressure, or above a shallower jump
_BISECTIONS = 100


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
    found = layers.model.plasma.states(pressure, layers.field_at(pressure, layer), z, a)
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


class _Brackets(NamedTuple):
    """Ranges of pressure within a layer, in each of which one Landau level opens or closes."""

    layer: Integers
    level: Integers
    below: Floats
    above: Floats


def _brackets(layers: Layers) -> _Brackets:
    if not isinstance(layers, BuriedLayers):
        levels = np.arange(1, _LEVELS)
        opens = 2 * layers.b_star[0] * levels
        layer, i = np.nonzero((layers.s[:, [TOP]] < opens) & (opens < layers.s[:, [BOTTOM]]))
        return _Brackets(layer, levels[i], *layers.pressure[layer].T)
    # The field grows with the pressure, so levels may close as well as open.
    bottoms = layers.pressure[:, BOTTOM]
    grid = np.union1d(search_grid(_LOWEST * bottoms[0], bottoms[-1])[:-1], bottoms)
    below, above, layer = grid[:-1], grid[1:], layers.index(grid[1:])
    first, second = (_highest_level(layers, pressure, layer) for pressure in (below, above))
    level = np.maximum(first, second).clip(max=_LEVELS).astype(np.int64)
    i = np.flatnonzero((first != second) & (level < _LEVELS))
    return _Brackets(layer[i], level[i], below[i], above[i])


def _highest_level(layers: Layers, pressure: Floats, layer: Integers) -> Floats:
    b_star = layers.field_at(pressure, layer)
    found = layers.model.plasma.states(pressure, b_star, layers.z[layer], layers.a[layer])
    return found.s // (2 * b_star)


def _bisect(
    is_past: Callable[[Floats], Flags], below: Floats, above: Floats
) -> tuple[Floats, Floats]:
    """Narrow each range of pressure down to the two adjacent ones at which a test turns true."""
    for _ in range(_BISECTIONS):
        middle = (below + above) / 2
        past = is_past(middle)
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    return below, above


def landau_jumps(layers: Layers) -> tuple[Floats, Floats, Integers]:
    """Adjacent pressures below and above each large jump within a layer, and that layer."""
    layer, level, below, above = _brackets(layers)

    def is_open(pressure: Floats) -> Flags:
        return _highest_level(layers, pressure, layer) >= level

    at_bottom = is_open(above)
    below, above = _bisect(lambda pressure: is_open(pressure) == at_bottom, below, above)
    sides = np.stack([matter(layers, pressure, layer).n_e for pressure in (below, above)])
    large = sides.max(axis=0) > sides.min(axis=0) * (1 + _JUMP)
    # Near the surface one jump can skip a level.
    keep = large & (np.diff(above, prepend=0.0) > 1e-9 * above)
    return below[keep], above[keep], layer[keep]


def at_density(layers: Layers, density: Floats, kind: Literal["rho", "n_b"]) -> Matter:
    """The stable state of each density. For one inside a jump, the nearer side of the jump."""

    def value(pressure: Floats) -> Floats:
        return getattr(matter(layers, pressure), kind)

    drip = np.full(len(density), layers.pressure[-1, BOTTOM])
    below, above = _bisect(lambda pressure: value(pressure) >= density, 0 * drip, drip)
    lighter_is_nearer = density - value(below) < value(above) - density
    return matter(layers, np.where(lighter_is_nearer, below, above))


def on_grid(layers: Layers, points: int) -> Matter:
    """Matter at ``points`` pressures spaced evenly in log P, and on both sides of each jump."""
    below, above, jumping = landau_jumps(layers)
    boundaries = layers.pressure[:, BOTTOM]
    lowest = min(_LOWEST * boundaries[0], 0.5 * below.min(initial=np.inf))
    smooth = np.geomspace(lowest, boundaries[-1], points)[:-1]
    every = np.arange(len(boundaries))
    pressure = np.concatenate([smooth, below, above, boundaries, boundaries[:-1]])
    layer = np.concatenate([layers.index(smooth), jumping, jumping, every, every[1:]])
    order = np.lexsort((pressure, layer))
    found = matter(layers, pressure[order], layer[order])
    # The two sides of a jump were solved one rounding step apart; they are at one pressure.
    pressure[len(smooth) : len(smooth) + len(below)] = above
    return found._replace(pressure=pressure[order])
