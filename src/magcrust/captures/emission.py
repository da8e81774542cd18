"""Which reaction comes first when the plasma's energy depends on A.

A capture that emits ΔN neutrons (Eq. 57 of Chamel & Fantina 2022; ΔN = 0 is the plain capture)
leaves the Gibbs energy

    −Q(ΔN) + (Z − 1) μ(Z − 1, A − ΔN, P)

beyond the parent's mass. In the plain lattice μ is the same for every ΔN, so the masses alone say
which opens first. The corrections tip that by about a keV for each neutron. So the close contests
are decided again, at the pressure where the masses' favourite opens.
"""

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.constants import ELECTRON_MASS, NEUTRON_EXCESS
from magcrust.nuclear.massset import MassEntries
from magcrust.plasma.solve import Plasma

CLOSE = 1.0  # MeV: a dearer reaction than the cheapest by this much can't come first


def channel_costs(
    masses: MassEntries, excess: Floats, sample: Integers, z: Integers, a: Integers
) -> tuple[Floats, Integers]:
    """−Q in MeV, [lane, ΔN], or infinity; and the two entries behind each, from one table."""
    n, grids = a - z, masses.pair_grids
    emitted = np.arange(n.max() + 2)
    left = n[:, None] + 1 - emitted
    before, after = grids[:, z, n][..., None], grids[:, z[:, None] - 1, np.maximum(left, 0)]
    known = (before >= 0) & (after >= 0) & (left >= 0)  # [table, lane, ΔN]
    pairs = np.stack(np.broadcast_arrays(before, after), axis=-1)
    entries = np.take_along_axis(pairs, known.argmax(axis=0)[None, ..., None], axis=0)[0]
    parent, daughter = np.moveaxis(excess[sample[:, None, None], entries], -1, 0)
    cost = daughter - parent + emitted * NEUTRON_EXCESS
    return np.where(known.any(axis=0), cost, np.inf), entries


def first_to_open(
    plasma: Plasma, z: Integers, a: Integers, costs: Floats, floor: Floats
) -> Integers:
    """The ΔN of each lane's first reaction from the pressure ``floor`` up, at zero field."""
    favourite, cheapest = costs.argmin(axis=1), costs.min(axis=1)
    pressure = plasma.onsets(z, 1 + cheapest / ELECTRON_MASS, 0.0, floor, a, favourite).pressure
    lane, emitted = np.nonzero(costs < cheapest[:, None] + CLOSE)
    mu = plasma.states(pressure[lane], 0.0, z[lane] - 1, a[lane] - emitted).mu
    gibbs = np.full(costs.shape, np.inf)
    gibbs[lane, emitted] = costs[lane, emitted] + (z[lane] - 1) * mu * ELECTRON_MASS
    return gibbs.argmin(axis=1)
