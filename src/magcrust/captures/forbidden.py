"""Captures that wait for an allowed level, although a measured forbidden one would come first.

In cold matter a capture with the surplus S has the rate (ln 2/ft) 2γe² S³/3, where 2 stands for the
Fermi function. S grows by γe/4 as the pressure does by e, in the time τ. So half the parents have
captured by S = (1.5 ft/(γe τ))^(1/4), in electron units. A field changes that by less than a factor
of two, since it is a fourth root.
"""

from functools import cache

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.captures.chain import Reactions
from magcrust.captures.qvalues import central_costs
from magcrust.constants import ELECTRON_MASS, YEAR
from magcrust.crust.layers import Model
from magcrust.nuclear.transitions import (
    MEASURED,
    Transition,
    listed_transitions,
    shipped_transitions,
)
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
    """The measured ones from the parent's ground state."""
    transitions = listed_transitions(parent, shipped_transitions(), MEASURED)
    return [one for one in transitions if not one.allowed and one.parent_level == 0]


def _lag(transition: Transition, gamma: Floats, years: float) -> Floats:
    """The surplus, in MeV, by which half the parents have captured."""
    return ELECTRON_MASS * (1.5 * transition.capture_ft / (gamma * years * YEAR)) ** 0.25
