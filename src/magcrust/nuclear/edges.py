"""Where a mass set ends, and whether that is the neutron drip line or only the end of the data."""

from functools import lru_cache

import numpy as np

from magcrust.constants import NEUTRON_EXCESS
from magcrust.nuclear.massset import MassEntries

# Tables that stop at the drip line end with a two-neutron separation energy around 1 MeV, and up
# to 5 at a closed shell. The evaluations end at 4 to 8 MeV throughout the crust's elements.
_TYPICAL, _CLOSED_SHELL = 2.5, 6.0
_CRUST_ELEMENTS = range(26, 53, 2)


class Edges:
    """The ends of each element's chain of isotopes, in arrays indexed by Z."""

    def __init__(self, masses: MassEntries) -> None:
        grid = masses.grid
        charges, neutrons = np.arange(len(grid)), np.arange(grid.shape[1])
        present = grid >= 0
        self.heaviest = np.where(present, charges[:, None] + neutrons, 0).max(axis=1)
        self.lightest = np.where(present, charges[:, None] + neutrons, 1000).min(axis=1)

        paired = present[:, 2::2] & present[:, :-2:2]
        last = np.where(paired, neutrons[2::2], 0).max(axis=1)
        edge, before = grid[charges, last], grid[charges, last - 2]
        s_2n = masses.excess[before] - masses.excess[edge] + 2 * NEUTRON_EXCESS
        s_2n[last == 0] = np.inf
        typical = np.full(len(grid), np.inf)
        for z in np.flatnonzero(last):
            near = sorted(s for s in s_2n[max(z - 4, 0) : z + 5].tolist() if s < np.inf)
            typical[z] = near[len(near) // 2]
        predicted = ~np.array([masses.is_measurement(t) for t in range(len(masses.tables))])
        self.at_drip_line = (s_2n < 0) | (
            (typical < _TYPICAL) & (s_2n < _CLOSED_SHELL) & predicted[masses.table[edge]]
        )
        # Entries whose next isotopes are unknown, though probably bound.
        self.cut_off = (masses.a + 2 > self.heaviest[masses.z]) & ~self.at_drip_line[masses.z]
        self.short_elements = [
            z for z in _CRUST_ELEMENTS if z >= len(grid) or not self.at_drip_line[z]
        ]


edges = lru_cache(maxsize=8)(Edges)
