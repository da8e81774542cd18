"""A field that holds up part of the crust's weight.

Its uniform part exerts no force. Its horizontal part vanishes at the surface, and has a pressure
that is a fixed share s of the weight W above. When the field has fallen to r of its start,

    P = W (1 − s r²)    and    B = r sqrt(B_uniform² + 8π s W).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.constants import B_REL, CGS_PRESSURE, PRESSURE_UNIT

# B²/8π at B* = 1, in electron units.
MAGNETIC_PRESSURE = B_REL**2 / (8 * np.pi) / (CGS_PRESSURE * PRESSURE_UNIT)
MOST_SHARE = 0.9  # beyond it the outer crust would fill much of the star


class Load(NamedTuple):
    """What an element of matter is under."""

    pressure: Floats  # the matter's own
    b_star: Floats


class BuriedField(NamedTuple):
    """An element of matter is named by ``p0``, the matter's pressure in it at the start."""

    uniform: float  # B*
    share: float

    def weight(self, p0: ArrayLike) -> Floats:
        """The weight above an element, per unit area. It keeps that as the field decays."""
        return np.asarray(p0) / (1 - self.share)

    def horizontal(self, p0: ArrayLike) -> Floats:
        """B* of the horizontal part alone, at the start."""
        return np.sqrt(self.share * self.weight(p0) / MAGNETIC_PRESSURE)

    def b_star(self, p0: ArrayLike) -> Floats:
        """The whole field in an element, at the start."""
        return np.hypot(self.uniform, self.horizontal(p0))

    def load(self, p0: ArrayLike, remaining: Floats) -> Load:
        """An element's pressure and field when the share ``remaining`` of the field is left."""
        pressure = self.weight(p0) * (1 - self.share * remaining**2)
        return Load(pressure, remaining * self.b_star(p0))
