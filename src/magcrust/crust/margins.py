"""How far a nuclide's mass is from making a layer of the crust, or from losing it.

A nuclide X makes a layer wherever its Gibbs energy per nucleon g_X (Chamel & Fantina 2022, Eq. 26)
is below g_rest, that of the crust which the other nuclides would make. Its mass M enters g_X as
M/A, so the mass at which it just touches that crust is M − gap, with

    gap = A min_P [g_X(P) − g_rest(P)]

over the pressures from that crust's surface to its neutron drip. The gap is positive for a nuclide
that is absent, and negative for one that has a layer.

The minimum is nearly always at a boundary, where g_rest has a kink. But it can lie inside a layer,
as at a Landau jump or between equal Z/A. So it is sought on a grid that includes the boundaries,
and the grid is then narrowed around its few lowest points.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.buried import BuriedLayers, find_buried_layers
from magcrust.crust.eos import matter
from magcrust.crust.layers import BOTTOM, Layers, find_layers
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import MassTable

_NODES = 64  # in each layer
_STARTS, _ROUNDS, _POINTS = 4, 7, 17  # of the narrowing, which gains a factor 8 a round
_ROUNDING = 1e-9  # MeV: a smaller gain is no reason to leave a boundary
_UNBOUND = 1e3  # MeV: so much more mass keeps a nuclide out of any crust
_SLACK = 0.5  # MeV that the inside of a layer may gain on its boundaries; 0.12 is the most seen


class Touch(NamedTuple):
    """Where a nuclide touches the crust that the others make."""

    gap: float  # MeV
    pressure: float
    above: str  # the layers on either side of that pressure
    below: str


def touch(layers: Layers, entry: int) -> Touch:
    """The gap of one entry of the crust's mass set."""
    masses = layers.model.masses
    rest = _without(layers, entry) if entry in layers.entry else layers
    gap, pressure = _lowest(rest, masses, entry)
    bottoms = rest.pressure[:, BOTTOM]
    names = ["surface", *(str(rest.model.masses.nuclide(i)) for i in rest.entry), "drip"]
    above, below = (np.searchsorted([0.0, *bottoms], pressure, side) for side in ("left", "right"))
    return Touch(gap, pressure, names[above], names[below])


def nearest_absent(layers: Layers, count: int) -> dict[int, Touch]:
    """The entries that are closest to making a layer, the closest first."""
    masses = layers.model.masses
    absent = np.setdiff1d(masses.chosen, layers.entry)
    rough = np.full(len(absent), np.inf)
    for pressure in np.unique(layers.pressure):
        rough = np.minimum(rough, _gaps(layers, masses, absent, np.array([pressure])))
    found: dict[int, Touch] = {}
    for i in np.argsort(rough):
        gaps = sorted(one.gap for one in found.values())
        if len(gaps) >= count and rough[i] > gaps[count - 1] + _SLACK:
            break
        found[int(absent[i])] = touch(layers, absent[i])
    return dict(sorted(found.items(), key=lambda item: item[1].gap)[:count])


def _without(layers: Layers, entry: int) -> Layers:
    """The crust that the other nuclides make."""
    masses, one = layers.model.masses, [entry]
    heavy = masses.excess[one] + _UNBOUND
    rows = masses.z[one], masses.a[one], heavy, masses.sigma[one], np.zeros(1, bool)
    others = MassEntries(masses.name, [MassTable("", "plain", "", *rows), *masses.tables])
    model = replace(layers.model, masses=others)
    if isinstance(layers, BuriedLayers):
        return find_buried_layers(model, layers.buried)
    return find_layers(model, layers.b_star)


def _gaps(rest: Layers, masses: MassEntries, entry: Integers, pressure: Floats) -> Floats:
    """A (g_X − g_rest) in MeV, for one entry at many pressures or for many at one."""
    z, a, crust = masses.z[entry], masses.a[entry], matter(rest, pressure)
    mu = rest.model.plasma.states(pressure, rest.field_at(pressure, crust.layer), z, a).mu
    return masses.ion_mass(entry) + ELECTRON_MASS * (z * mu - a * crust.mu_b)


def _lowest(rest: Layers, masses: MassEntries, entry: int) -> tuple[float, float]:
    """The least of `_gaps`, and its pressure."""

    def gaps(pressure: Floats) -> Floats:
        return _gaps(rest, masses, np.array([entry]), pressure.ravel()).reshape(pressure.shape)

    top, bottom = rest.pressure.T**0.25  # about proportional to μ
    inside = np.linspace(top, bottom, _NODES + 1)[1:-1] ** 4
    grid = np.union1d(rest.pressure, inside)
    on_grid = gaps(grid)
    starts = np.argsort(on_grid)[:_STARTS]
    low, high = (grid.take(starts + step, mode="clip") for step in (-1, 1))
    for _ in range(_ROUNDS):
        points = np.linspace(low, high, _POINTS)  # [point, start]
        values = gaps(points)
        best = values.argmin(axis=0)
        low, high = (
            points[np.clip(best + step, 0, _POINTS - 1), np.arange(_STARTS)] for step in (-1, 1)
        )
    if values.min() < on_grid.min() - _ROUNDING:
        return float(values.min()), float(points.flat[values.argmin()])
    return float(on_grid.min()), float(grid[starts[0]])
