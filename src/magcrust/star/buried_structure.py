"""Hydrostatic structure of a crust that a buried field helps to hold up.

The weight W = P + B_horizontal²/8π, not the matter's pressure, balances gravity. The
Tolman–Oppenheimer–Volkoff equation, without the field's own energy, is then

    d ln(lapse) = −dW / (ρc² + P) = −dW / (n_b μ_b).

Since the field changes with depth, that is no longer a differential of μ_b. It is integrated by the
midpoint rule, in steps that are even in P^(1/4) within each layer.
"""

import numpy as np

from magcrust._support.types import Floats
from magcrust.crust.buried import BuriedLayers
from magcrust.crust.buried_field import MAGNETIC_PRESSURE
from magcrust.crust.eos import matter
from magcrust.star.structure import Baryons, Star, Structure
from magcrust.star.times import cumulative, midpoints

_STEPS = 256  # in each layer: enough to place the Landau jumps within it


class BuriedStructure(Structure):
    """One crust with a buried field, on one star."""

    def __init__(self, layers: BuriedLayers, star: Star) -> None:
        self._buried = layers.buried
        top, bottom = layers.pressure.T[:, :, None] ** 0.25
        inner = (top + (bottom - top) * np.linspace(0, 1, _STEPS + 1)[1:]) ** 4
        self._edges = np.maximum.accumulate(np.append(0.0, inner))
        found = matter(layers, midpoints(self._edges))
        steps = np.diff(self.weight(self._edges)) / (found.n_b * found.mu_b)
        self._log_lapse = -cumulative(steps)
        super().__init__(layers, star)

    def weight(self, pressure: Floats) -> Floats:
        return self._buried.weight(pressure)

    def lapse_drop(self, found: Baryons) -> Floats:
        return -np.expm1(2 * np.interp(found.pressure, self._edges, self._log_lapse))

    def magnetic_pressure(self) -> float:
        """B²/8π, averaged over the crust's volume."""
        pressure = self.nodes.pressure
        volume = self.at(np.minimum(pressure, self.layers.pressure.max())).volume
        local = MAGNETIC_PRESSURE * self._buried.b_star(pressure) ** 2
        return float(np.trapezoid(local, volume) / volume[-1])
