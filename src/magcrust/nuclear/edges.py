"""Where a mass set ends, and whether that is the neutron drip line or only the end of the data."""

from functools import lru_cache

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.constants import NEUTRON_EXCESS
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import MassTable

# Tables that stop at the drip line end with a two-neutron separation energy around 1 MeV, and up
# to 5 at a closed shell. The evaluations end at 4 to 8 MeV throughout the crust's elements.
_TYPICAL, _CLOSED_SHELL = 2.5, 6.0
_NEIGHBOURS = 4  # elements on either side, over which an end is typical
_CRUST_ELEMENTS = range(26, 53, 2)
_NO_ISOTOPE = 1000  # the lightest A of an element that the set lacks


class Edges:
    """The ends of each element's chain of isotopes.

    Attributes
    ----------
    lightest, heaviest
        By Z, the first and the last mass number.
    at_drip_line
        By Z, whether the chain ends because the next isotopes are unbound.
    cut_off
        By entry, whether its next isotopes are unknown, though probably bound.
    short_elements
        The even Z from Fe to Te whose chains end early.
    even_even
        The names of the tables that reach the drip line with even-even nuclides alone.
    """

    def __init__(self, masses: MassEntries) -> None:
        grid = masses.grid
        charges, neutrons = np.arange(len(grid)), np.arange(grid.shape[1])
        present, nucleons = grid >= 0, charges[:, None] + neutrons
        self.heaviest = np.where(present, nucleons, 0).max(axis=1)
        self.lightest = np.where(present, nucleons, _NO_ISOTOPE).min(axis=1)

        paired = present[:, 2::2] & present[:, :-2:2]
        last = np.where(paired, neutrons[2::2], 0).max(axis=1)
        edge, before = grid[charges, last], grid[charges, last - 2]
        s_2n = masses.excess[before] - masses.excess[edge] + 2 * NEUTRON_EXCESS
        s_2n[last == 0] = np.inf
        source = masses.table[edge]
        is_model = ~np.array([masses.is_measurement(t) for t in range(len(masses.tables))])
        predicted = is_model[source] & (last > 0)
        self.at_drip_line = (s_2n < 0) | (
            (_typical(s_2n, predicted) < _TYPICAL) & (s_2n < _CLOSED_SHELL)
        )
        self.short_elements = [
            z for z in _CRUST_ELEMENTS if z >= len(grid) or not self.at_drip_line[z]
        ]

        # An even-even model leaves out the odd elements on purpose: they don't end the set.
        sparse = np.array([_is_even_even(table) for table in masses.tables])[source]
        sparse &= predicted & self.at_drip_line
        self.even_even = [masses.tables[t].name for t in sorted(set(source[sparse].tolist()))]
        complete = self.at_drip_line.copy()
        complete[1:-1] |= sparse[:-2] & sparse[2:] & (charges[1:-1] % 2 == 1)
        self.cut_off = (masses.a + 2 > self.heaviest[masses.z]) & ~complete[masses.z]


def _typical(s_2n: Floats, predicted: Flags) -> Floats:
    """The median separation energy at which a model ends the elements near each of its own.

    Where an evaluation ends the elements between them says nothing of the model.
    """
    typical = np.full(len(s_2n), np.inf)
    for z in np.flatnonzero(predicted):
        window = slice(max(z - _NEIGHBOURS, 0), z + _NEIGHBOURS + 1)
        near = sorted(s_2n[window][predicted[window]].tolist())
        typical[z] = near[len(near) // 2]
    return typical


def _is_even_even(table: MassTable) -> bool:
    return not ((table.z | table.a) % 2).any()


edges = lru_cache(maxsize=8)(Edges)
