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
    return _difference(masses, nuclide.z, nuclide.n, nuclide.z + 1, nuclide.n - 1)


def neutron_threshold(masses: MassEntries, nuclide: Nuclide) -> float:
    """The energy that frees one neutron or two, in MeV; infinite if the masses don't tell."""
    z, n, lowest = nuclide.z, nuclide.n, math.inf
    for count in (1, 2):
        energy = count * NEUTRON_EXCESS - _difference(masses, z, n, z, n - count)
        lowest = energy if energy < lowest else lowest  # which passes over NaN
    return lowest


def _difference(masses: MassEntries, z: int, n: int, other_z: int, lower_n: int) -> float:
    grids = masses.pair_grids
    tables, charges, neutrons = grids.shape
    if 0 <= z <= other_z < charges and 0 <= lower_n <= n < neutrons:
        for table in range(tables):
            first, second = grids.item(table, z, n), grids.item(table, other_z, lower_n)
            if first >= 0 and second >= 0:
                return masses.excess.item(first) - masses.excess.item(second)
    return math.nan
