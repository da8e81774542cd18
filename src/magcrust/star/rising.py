"""Where a rising field lets the layers' own nuclides β-decay.

A stronger field takes weight off the matter, and lowers the Fermi energy at a given pressure. The
decay (A, Z) → (A, Z + 1) is open in cold matter wherever the capture that undoes it is closed,
which is below that capture's threshold pressure (Chamel & Fantina 2022, Eqs. 41–44). The share of
such matter is counted over elements that are evenly spaced in each layer's pressure.
"""

import numpy as np

from magcrust.captures.qvalues import central_costs
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.layers import BOTTOM, TOP
from magcrust.nuclide import MAX_Z
from magcrust.star.run import Problem
from magcrust.star.times import midpoints

_ELEMENTS = 100  # in each layer


def beta_unstable_share(problem: Problem, remaining: float) -> float:
    """The share of the baryons that can decay, once the field is ``remaining`` times its first."""
    layers = problem.layers
    model, above = layers.model, np.minimum(layers.z + 1, MAX_Z)
    cost = central_costs(model.masses, above, layers.a).first
    known = ~np.isnan(cost)
    edges = np.linspace(layers.pressure[:, TOP], layers.pressure[:, BOTTOM], _ELEMENTS + 1).T[known]
    load = problem.loading.load(midpoints(edges), np.full(edges[:, 1:].shape, remaining))
    gamma_beta = 1 + cost[known, None] / ELECTRON_MASS
    threshold = model.plasma.onsets(above[known, None], gamma_beta, load.b_star, 0.0).pressure
    unstable = np.maximum(load.pressure, 0.0).ravel() < threshold
    baryons = np.diff(problem.structure.baryons(edges.ravel()).reshape(edges.shape)).ravel()
    return float(baryons[unstable].sum() / problem.structure.layer_baryons.sum())
