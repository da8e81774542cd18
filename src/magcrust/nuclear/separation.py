"""Differences of two masses, which as always come from the leftmost table that has both.

With Δ an atomic mass excess,

    Q_β(Z, N) = Δ(Z, N) − Δ(Z + 1, N − 1)
    S_xn(Z, N) = Δ(Z, N − x) + x Δ_n − Δ(Z, N)
"""

import math

from magcrust.constants import NEUTRON_EXCESS
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclide import Nuclide


def beta_energy(masses: MassEntries, nuclide: Nuclide) -> float:
    """Q_β of the nuclide's β⁻ decay between ground states, in MeV; NaN if a mass is missing."""
    return _difference(masses, nuclide, Nuclide(nuclide.z + 1, nuclide.a))


def neutron_threshold(masses: MassEntries, nuclide: Nuclide) -> float:
    """The energy that frees one neutron or two, in MeV; infinite if the masses don't tell."""
    energies = (
        count * NEUTRON_EXCESS - _difference(masses, nuclide, Nuclide(nuclide.z, nuclide.a - count))
        for count in (1, 2)
    )
    return min((energy for energy in energies if not math.isnan(energy)), default=math.inf)


def _difference(masses: MassEntries, one: Nuclide, other: Nuclide) -> float:
    grids, cells = masses.pair_grids, ((one.z, one.n), (other.z, other.n))
    tables, charges, neutrons = grids.shape
    if all(0 <= z < charges and 0 <= n < neutrons for z, n in cells):
        for table in range(tables):
            first, second = grids.item(table, *cells[0]), grids.item(table, *cells[1])
            if first >= 0 and second >= 0:
                return masses.excess.item(first) - masses.excess.item(second)
    return math.nan
