"""The equilibrium layers of a crust whose field grows with depth.

The nuclide of lowest Gibbs energy (Eq. 26 of Chamel & Fantina 2022) is taken at each pressure P
and the local field, B² = B_uniform² + 8π s P/(1 − s) from `buried_field`. `plasma.varying_field`
searches a fine grid of pressures, and bisects each change.
"""

import math
from dataclasses import dataclass

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.constants import CGS_PRESSURE, PRESSURE_UNIT
from magcrust.crust.buried_field import MAGNETIC_PRESSURE, BuriedField
from magcrust.crust.layers import BOTTOM, NEUTRON, Layers, Model, contenders, find_layers
from magcrust.errors import ConvergenceError

# Below the pressure SHALLOWEST (dyn/cm²), a layer is sure to be found if its pressure rises by
# more than THINNEST across it.
THINNEST, SHALLOWEST = 0.005, 1e20
_DEEPEST = 1e33  # dyn/cm², far past neutron drip at any field allowed
_MOST_LAYERS = 4000


@dataclass(frozen=True, eq=False)
class BuriedLayers(Layers):
    """The layers of one crust. ``b_star`` is the uniform part of its field."""

    buried: BuriedField

    def field_at(self, pressure: Floats, layer: Integers) -> Floats:
        return self.buried.b_star(pressure)


def search_grid(low: float, high: float) -> Floats:
    """Pressures from ``low`` to ``high``, in steps of at most THINNEST."""
    steps = math.ceil(math.log(high / low) / math.log1p(THINNEST))
    return np.geomspace(low, high, steps + 1)


def share_for(model: Model, uniform: float, horizontal: float) -> float:
    """The share of the weight that gives the horizontal part this B* at neutron drip."""
    # Drip depends on the local field alone, however the field above it runs.
    drip = find_layers(model, np.array([math.hypot(uniform, horizontal)])).pressure[-1, BOTTOM]
    magnetic = MAGNETIC_PRESSURE * horizontal**2
    return float(magnetic / (magnetic + drip))


def find_buried_layers(model: Model, buried: BuriedField) -> BuriedLayers:
    """The nuclide of lowest Gibbs energy at each pressure and the field there, down to drip."""
    from magcrust.plasma.varying_field import path_kernel

    rivals, kappa = contenders(model.masses), model.plasma.couplings
    grid = search_grid(SHALLOWEST, _DEEPEST) / (CGS_PRESSURE * PRESSURE_UNIT)
    growth = float(buried.horizontal(1.0)) ** 2
    winners, bottoms = np.empty(_MOST_LAYERS, np.int64), np.empty(_MOST_LAYERS)
    nuclides = (rivals.z, rivals.y, rivals.m[0], NEUTRON, kappa)
    scratch = (np.empty(len(kappa)), np.empty(len(kappa), np.int64))
    count = path_kernel(grid, buried.uniform, growth, *nuclides, *scratch, winners, bottoms)
    if count <= 0:
        raise ConvergenceError(
            f"the search for the layers failed at B* = {buried.uniform:.17g} with a buried share "
            f"of {buried.share:.17g}; please report this with your input"
        )
    winners, bottoms = winners[:count], bottoms[:count]
    pressure = np.column_stack([[0.0, *bottoms[:-1]], bottoms])
    ends = model.plasma.states(pressure, buried.b_star(pressure), rivals.z[winners, None])
    return BuriedLayers(
        model=model,
        b_star=np.array([buried.uniform]),
        counts=np.array([count]),
        entry=rivals.entry[winners],
        pressure=pressure,
        s=ends.s,
        n_e=ends.n,
        mu=ends.mu,
        strong=np.zeros(count, bool),
        buried=buried,
    )
