"""The nuclear energies of a capture, each from two masses of one table.

With the atomic mass excesses Δ, Eqs. 44 and 57 of Chamel & Fantina (2022) give the cost

    −Q = Δ(Z − 1, A − ΔN) + ΔN Δ_neutron − Δ(Z, A)

of a capture that emits ΔN neutrons. Every ΔN is tried, and the cheapest kept.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from magcrust._support.jit import kernel, light_entry
from magcrust._support.types import (
    Floats,
    Integers,
    IntMatrix,
    IntVector,
    KernelArray,
    Matrix,
    OutIntVector,
    OutMatrix,
)
from magcrust.constants import NEUTRON_EXCESS
from magcrust.nuclear.massset import MassEntries

_FIRST, _SECOND, _EMISSION = range(3)
_PARENT, _DAUGHTER = 0, 1


class Costs(NamedTuple):
    """−Q in MeV between ground states, NaN where the masses are missing."""

    first: Floats  # (A, Z) → (A, Z − 1)
    second: Floats  # (A, Z − 1) → (A, Z − 2)
    emission: Floats  # (A, Z) → (A − ΔN, Z − 1) + ΔN neutrons, for the cheapest ΔN
    neutrons: Integers  # that ΔN
    # The parent's and the daughter's entries behind each of the three, or -1: [lane, 2].
    first_entries: Integers
    second_entries: Integers
    emission_entries: Integers


@kernel
def _pair(grids: Integers, z: int, n: int, n_after: int) -> tuple[int, int]:
    """The entries of (Z, N) and (Z − 1, N after) in the first table that has both."""
    if z >= 2 and max(n, n_after) < grids.shape[2]:
        for table in range(len(grids)):
            if grids[table, z, n] >= 0 and grids[table, z - 1, n_after] >= 0:
                return grids[table, z, n], grids[table, z - 1, n_after]
    return -1, -1


@light_entry(allowance=2000)
def _costs_kernel(
    charge: IntVector,
    mass_number: IntVector,
    sample: IntVector,
    grids: Annotated[Integers, KernelArray("i8", 3)],
    chosen: IntMatrix,
    excess: Matrix,
    neutron: float,
    costs: OutMatrix,
    neutrons: OutIntVector,
    entries: Annotated[Integers, KernelArray("i8", 3, written=True)],
) -> None:
    """Fill in ``costs[reaction, lane]``, ``neutrons[lane]`` and ``entries[reaction, lane, 2]``."""
    for i in range(len(charge)):
        z, a, masses = charge[i], mass_number[i], excess[sample[i]]
        if i > 0 and z == charge[i - 1] and a == mass_number[i - 1] and sample[i] == sample[i - 1]:
            neutrons[i] = neutrons[i - 1]  # a sweep asks for one nuclide many times
            for reaction in range(len(costs)):
                costs[reaction, i] = costs[reaction, i - 1]
                entries[reaction, i, _PARENT] = entries[reaction, i - 1, _PARENT]
                entries[reaction, i, _DAUGHTER] = entries[reaction, i - 1, _DAUGHTER]
            continue

        n = a - z
        for reaction in range(_FIRST, _SECOND + 1):
            before, after = _pair(grids, z - reaction, n + reaction, n + reaction + 1)
            costs[reaction, i] = masses[after] - masses[before] if before >= 0 else math.nan
            entries[reaction, i, _PARENT], entries[reaction, i, _DAUGHTER] = before, after

        cheapest, parent, daughter, neutrons[i] = math.nan, -1, -1, 0
        if z == 1:  # nothing but neutrons is left
            parent, neutrons[i] = chosen[z, n], a
            cheapest = a * neutron - masses[parent]
        for emitted in range(1, n + 2):
            before, after = _pair(grids, z, n, n + 1 - emitted)
            if before >= 0:
                cost = masses[after] - masses[before] + emitted * neutron
                if not cost >= cheapest:
                    cheapest, parent, daughter, neutrons[i] = cost, before, after, emitted
        costs[_EMISSION, i] = cheapest
        entries[_EMISSION, i, _PARENT], entries[_EMISSION, i, _DAUGHTER] = parent, daughter


def capture_costs(
    masses: MassEntries, excess: Floats, sample: Integers, z: Integers, a: Integers
) -> Costs:
    """The costs for each nuclide (``z``, ``a``), with the masses ``excess[sample]``."""
    costs, entries = np.empty((3, len(z))), np.empty((3, len(z), 2), np.int64)
    neutrons, tables = np.empty(len(z), np.int64), (masses.pair_grids, masses.grid)
    _costs_kernel(z, a, sample, *tables, excess, NEUTRON_EXCESS, costs, neutrons, entries)
    return Costs(
        first=costs[_FIRST],
        second=costs[_SECOND],
        emission=costs[_EMISSION],
        neutrons=neutrons,
        first_entries=entries[_FIRST],
        second_entries=entries[_SECOND],
        emission_entries=entries[_EMISSION],
    )


def central_costs(masses: MassEntries, z: Integers, a: Integers) -> Costs:
    """`capture_costs` with the masses as they are listed."""
    return capture_costs(masses, masses.excess[None], np.zeros(len(z), np.int64), z, a)
