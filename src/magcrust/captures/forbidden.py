"""Captures that wait for an allowed level, although a measured forbidden one would come first."""

from functools import cache

import numpy as np

from magcrust._support.temperature import DEFAULT_LOG_FT
from magcrust._support.types import Flags, Floats
from magcrust.captures.chain import Reactions
from magcrust.captures.qvalues import central_costs
from magcrust.constants import ELECTRON_MASS, YEAR
from magcrust.crust.layers import Model
from magcrust.nuclear.transitions import Transition, pair_transitions
from magcrust.nuclide import Nuclide


def beaten(model: Model, found: Reactions, years: float) -> Flags:
    """Whether half of each parent would take a forbidden capture before the reaction's threshold.

    The matter is cold, and its pressure grows by e in ``years``.
    """
    masses, result = model.masses, np.zeros(len(found.z), bool)
    rows = np.flatnonzero(((found.e_exc > 0) | found.level_too_high) & ~found.at_once)
    z, a = found.z[rows], found.a[rows]
    ground = central_costs(masses, z, a).first
    wait = (found.gamma_beta[rows] - 1) * ELECTRON_MASS - ground  # MeV past the ground state's
    for parent in {Nuclide(*pair) for pair in zip(z.tolist(), a.tolist(), strict=True)}:
        own = (z == parent.z) & (a == parent.a)
        for transition in _forbidden_captures(parent):
            lag = _lag(transition, found.gamma[rows[own]], years)
            result[rows[own]] |= transition.daughter_level + lag < wait[own]
    return result


@cache
def _forbidden_captures(parent: Nuclide) -> list[Transition]:
    """Those from the parent's ground state. The assumed transition, and so its ft, is left out."""
    transitions = pair_transitions(parent, (), None, DEFAULT_LOG_FT)
    return [one for one in transitions if not one.allowed and one.parent_level == 0]


def _lag(transition: Transition, gamma: Floats, years: float) -> Floats:
    """The surplus S, in MeV, by which half the parents have captured.

    The rate is about (ln 2/ft) 2γe² S³/3, and S grows by γe/4 as the pressure does by e. A field
    changes the result by less than a factor of two, since it is a fourth root.
    """
    return ELECTRON_MASS * (1.5 * transition.capture_ft / (gamma * years * YEAR)) ** 0.25
