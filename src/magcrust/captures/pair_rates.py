"""The weak rates of one nuclide, in matter that consists of it alone.

The thresholds are those of the reaction network: both isobars of a pair are at one pressure, with
the cold equation of state, and the electrons are those of the isobar that captures. With μ the
Gibbs energy per electron (Eq. 26 of Chamel & Fantina 2022), in electron units,

    surplus     S = Z μ(Z, P) − (Z − 1) μ(Z − 1, P) − Q_β(Z − 1)
    threshold   q = γe − S + (the daughter's level) − (the parent's level)
    rate        λ = ln 2 Σ (2J + 1) exp(−E/kT) · number(q) / ft / (the partition function)

The sum is over the transitions, E and J are those of the level that each starts from, and `number`
is the integral of `plasma.weak`. The pressure at a given density is found by bisection.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.captures.qvalues import central_costs
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.layers import Model, mass_density
from magcrust.nuclear.transitions import (
    Transition,
    WeightedLevel,
    boltzmann,
    partition_function,
)
from magcrust.nuclide import Nuclide
from magcrust.plasma.weak.arrays import phase_space
from magcrust.plasma.weak.process import Process

_PRESSURES = (1e-25, 1e10)  # the search for a density runs from the surface to far past drip
_BISECTIONS = 55
_SAME_DENSITY = 1e-7


class IsobarPair(NamedTuple):
    """A nuclide, and what it costs in MeV to turn it into the next isobar down."""

    parent: Nuclide
    cost: float  # between ground states; NaN if a mass is missing
    emission_cost: float  # of the cheapest capture that emits neutrons, or NaN
    entries: tuple[int, int]  # the two masses behind `cost`
    transitions: Sequence[Transition]


class Conditions(NamedTuple):
    """Flat arrays of one length, in electron units."""

    pressure: Floats
    b_star: Floats
    kt: Floats


class PairState(NamedTuple):
    """What the plasma makes of a pair, in electron units."""

    gamma_e: Floats
    surplus: Floats  # what a capture between ground states has beyond its need
    emits: Flags  # whether cold matter can also capture with neutron emission


class WeakRate(NamedTuple):
    """Of one process, for each nucleus that can undergo it."""

    rate: Floats  # 1/s
    neutrino_power: Floats  # MeV/s


def isobar_pair(
    model: Model, parent: Nuclide, find: Callable[[Nuclide], Sequence[Transition]]
) -> IsobarPair:
    """Look up a pair's masses and, if it has them, its transitions."""
    masses = model.masses
    if parent.z >= masses.pair_grids.shape[1] or parent.n < 0:
        return IsobarPair(parent, math.nan, math.nan, (-1, -1), ())
    z, a = np.array([parent.z]), np.array([parent.a])
    costs = central_costs(masses, z, a)
    cost, (before, after) = float(costs.first[0]), costs.first_entries[0].tolist()
    transitions = () if math.isnan(cost) else find(parent)
    return IsobarPair(parent, cost, float(costs.emission[0]), (before, after), transitions)


def density_at(model: Model, nuclide: Nuclide, pressure: Floats, b_star: Floats) -> Floats:
    """The density of the nuclide's stable matter."""
    found = model.plasma.states(pressure, b_star, nuclide.z)
    mass = model.masses.ion_mass(np.array(model.masses.entry(nuclide)))
    return mass_density(mass, np.array(nuclide.z), found.n, found.mu, pressure)


def pressure_at(
    model: Model, nuclide: Nuclide, density: Floats, b_star: Floats
) -> tuple[Floats, Flags]:
    """The pressure at each density, and whether that lies in a jump; then, on its nearer side."""
    below, above = (np.full(density.shape, end) for end in _PRESSURES)
    for _ in range(_BISECTIONS):
        middle = np.sqrt(below * above)
        past = density_at(model, nuclide, middle, b_star) >= density
        below, above = np.where(past, below, middle), np.where(past, middle, above)
    short, over = (abs(density_at(model, nuclide, p, b_star) - density) for p in (below, above))
    return np.where(short < over, below, above), np.minimum(short, over) > _SAME_DENSITY * density


def threshold_pressure(model: Model, pair: IsobarPair, b_star: Floats) -> Floats:
    """Where the first of the captures from the parent's lowest level opens in cold matter."""
    first = min(pair.transitions)
    gamma_beta = 1 + (pair.cost + first.daughter_level - first.parent_level) / ELECTRON_MASS
    return model.plasma.onsets(pair.parent.z, gamma_beta, b_star, 0.0).pressure


def pair_state(model: Model, pair: IsobarPair, at: Conditions) -> PairState:
    """The Fermi energy, and the Gibbs energy that a capture releases."""
    z = pair.parent.z
    upper, lower = (model.plasma.states(at.pressure, at.b_star, each) for each in (z, z - 1))
    gain = z * upper.mu - (z - 1) * lower.mu
    emits = gain > pair.emission_cost / ELECTRON_MASS
    return PairState(np.sqrt(1 + upper.s), gain - pair.cost / ELECTRON_MASS, emits)


def total_rate(
    process: Process,
    pair: IsobarPair,
    levels: Sequence[WeightedLevel],
    state: PairState,
    at: Conditions,
) -> WeakRate:
    """The parent's capture or the daughter's decay; ``levels`` are that nuclide's."""
    kt_mev = at.kt * ELECTRON_MASS
    rate, power = np.zeros_like(kt_mev), np.zeros_like(kt_mev)
    for each in pair.transitions:
        q = (
            state.gamma_e
            - state.surplus
            + (each.daughter_level - each.parent_level) / ELECTRON_MASS
        )
        number, energy = phase_space(process, q, state.gamma_e, at.kt, at.b_star, *pair.parent)
        if process == Process.CAPTURE:
            strength = each.parent_weight * boltzmann(each.parent_level, kt_mev) / each.capture_ft
        else:
            strength = each.daughter_weight * boltzmann(each.daughter_level, kt_mev) / each.decay_ft
        rate += strength * number
        power += strength * energy
    scale = math.log(2) / partition_function(levels, kt_mev)
    return WeakRate(scale * rate, scale * power * ELECTRON_MASS)
