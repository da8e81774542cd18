"""The range of electron energies that counts in one integral."""

import math
from typing import NamedTuple

from magcrust._support.jit import inlined

CAPTURE, DECAY = 1.0, -1.0  # the sign of E − q
# On the lowest Landau level ∫ F dp diverges, as ln p, at p = 0. So F is held fixed below this p.
SLOWEST = 0.01


class Window(NamedTuple):
    """One integral. Energies are offsets from ``origin``, so a narrow window keeps its digits."""

    sign: float  # CAPTURE or DECAY: the side of the origin on which the window lies
    origin: float  # max(q, 1)
    lead: float  # origin − q: the least energy that the neutrino has
    excess: float  # sign · (γe − origin): positive if the reaction is open at kT = 0
    kt: float
    spacing: float  # 2B*, by which p² steps from one Landau level to the next


@inlined
def level_offset(window: Window, level: float) -> float:
    """The offset at which a Landau level opens."""
    origin = window.origin
    gap = level * window.spacing - (origin - 1.0) * (origin + 1.0)
    return gap / (math.sqrt(1.0 + level * window.spacing) + origin)


@inlined
def momentum_squared(window: Window, offset: float) -> float:
    """p² = E² − 1 at an offset."""
    kinetic = (window.origin - 1.0) + offset
    return kinetic * (kinetic + 2.0)


@inlined
def boltzmann_factor(excess: float, kt: float) -> float:
    """exp(excess/kT) below a threshold and 1 above it, which the quadratures leave out."""
    return math.exp(excess / kt) if excess < 0.0 else 1.0
