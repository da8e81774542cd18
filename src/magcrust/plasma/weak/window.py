"""The range of electron energies that counts in one integral.

For the integrals of `plasma.weak`, a capture's runs from max(q, 1) up to a tail of 24 kT or more
past γe, and a decay's from q down to as far below γe, or to E = 1. Landau level ν opens within it
at E = sqrt(1 + 2νB*).
"""

import math
from typing import NamedTuple

from magcrust._support.jit import kernel

# On the lowest Landau level ∫ F dp diverges, as ln p, at p = 0. So F is held fixed below this p.
SLOWEST = 0.01
SLOWEST_KINETIC = math.sqrt(1.0 + SLOWEST**2) - 1.0

# A window ends this many kT past the Fermi surface, or later if a Landau level's singularity could
# make up for the lack of electrons.
TAIL = 24.0


class Window(NamedTuple):
    """One integral. Energies are offsets from ``origin``, so a narrow window keeps its digits."""

    sign: float  # of E − q, the side on which the window lies: +1 for a capture, −1 for a decay
    origin: float  # max(q, 1)
    lead: float  # origin − q: the least energy that the neutrino has
    excess: float  # sign · (γe − origin): positive if the reaction is open at kT = 0
    kt: float
    spacing: float  # 2B*, by which p² steps from one Landau level to the next


@kernel
def is_capture(window: Window) -> bool:
    return window.sign > 0.0


@kernel
def level_offset(window: Window, level: float) -> float:
    """The offset at which a Landau level opens."""
    origin = window.origin
    if level == 0.0:
        return 1.0 - origin
    gap = level * window.spacing - (origin - 1.0) * (origin + 1.0)
    return gap / (math.sqrt(1.0 + level * window.spacing) + origin)


@kernel
def momentum_squared(window: Window, offset: float) -> float:
    """p² = E² − 1 at an offset."""
    kinetic = (window.origin - 1.0) + offset
    return kinetic * (kinetic + 2.0)


@kernel
def boltzmann_factor(excess: float, kt: float) -> float:
    """exp(excess/kT) below a threshold and 1 above it, which the quadratures leave out."""
    return math.exp(excess / kt) if excess < 0.0 else 1.0


@kernel
def surface_offset(window: Window) -> float:
    """The offset at which the occupation starts to fall: γe's, or 0 below a threshold."""
    return window.sign * max(window.excess, 0.0)


@kernel
def ends(window: Window) -> tuple[float, float]:
    """The lowest and the highest offset that count."""
    kt, tail = window.kt, 0.0
    if kt > 0.0:
        tail = kt * (TAIL + 0.5 * math.log(1.0 + min(window.spacing, window.origin) / kt))
    if is_capture(window):
        return 0.0, surface_offset(window) + tail
    return max(surface_offset(window) - tail, 1.0 - window.origin), 0.0


@kernel
def level_at(window: Window, offset: float) -> float:
    """The highest level that is open at an offset, in agreement with `level_offset`."""
    square = momentum_squared(window, offset)
    if window.spacing == 0.0 or square < 0.99 * window.spacing:
        return 0.0
    count = square / window.spacing
    level = float(int(count))
    if 0.01 < count - level < 0.99:  # too far from a threshold for rounding to matter
        return level
    if level > 0.0 and level_offset(window, level) > offset:
        return level - 1.0
    return level + 1.0 if level_offset(window, level + 1.0) <= offset else level
