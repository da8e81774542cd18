"""The nuclear energies of a capture (Eqs. 44 and 57), each from two masses of one table."""

import math
from typing import Annotated, NamedTuple

import numpy as np

from magcrust._support.jit import entry, kernel
from magcrust._support.types import (
    Floats,
    Integers,
    IntMatrix,
    IntVector,
    KernelArray,
    Matrix,
    OutIntMatrix,
    OutMatrix,
)
from magcrust.constants import NEUTRON_EXCESS
from magcrust.nuclear.massset import MassEntries


class Costs(NamedTuple):
    """−Q in MeV between ground states, NaN where the masses are missing."""

    first: Floats  # (A, Z) → (A, Z − 1)
    second: Floats  # (A, Z − 1) → (A, Z − 2)
    emission: Floats  # (A, Z) → (A − ΔN, Z − 1) + ΔN neutrons, for the cheapest ΔN
    neutrons: Integers  # that ΔN
    entries: Integers  # [lane, 6]: the two masses behind each of the three, or -1


@kernel
def _pair(grids: Integers, z: int, n: int, n_after: int) -> tuple[int, int]:
    """The entries of (Z, N) and (Z − 1, N after) in the first table that has both."""
    if z >= 2 and max(n, n_after) < grids.shape[2]:
        for table in range(len(grids)):
            if grids[table, z, n] >= 0 and grids[table, z - 1, n_after] >= 0:
                return grids[table, z, n], grids[table, z - 1, n_after]
    return -1, -1


@entry
def _costs_kernel(
    grids: Annotated[Integers, KernelArray("i8", 3)],
    chosen: IntMatrix,
    excess: Matrix,
    neutron: float,
    sample: IntVector,
    charge: IntVector,
    mass_number: IntVector,
    costs: OutMatrix,
    used: OutIntMatrix,
) -> None:
    for i in range(len(charge)):
        z, n, row = charge[i], mass_number[i] - charge[i], sample[i]
        if (
            i
            and z == charge[i - 1]
            and mass_number[i] == mass_number[i - 1]
            and row == sample[i - 1]
        ):
            for k in range(3):
                costs[i, k] = costs[i - 1, k]
            for k in range(7):
                used[i, k] = used[i - 1, k]
            continue
        for k in range(2):
            before, after = _pair(grids, z - k, n + k, n + k + 1)
            costs[i, k] = excess[row, after] - excess[row, before] if before >= 0 else math.nan
            used[i, 2 * k], used[i, 2 * k + 1] = before, after
        costs[i, 2], used[i, 4], used[i, 5], used[i, 6] = math.nan, -1, -1, 0
        if z == 1:  # nothing but neutrons is left
            costs[i, 2] = (n + 1) * neutron - excess[row, chosen[z, n]]
            used[i, 4], used[i, 6] = chosen[z, n], n + 1
        for emitted in range(1, n + 2):
            before, after = _pair(grids, z, n, n + 1 - emitted)
            if before >= 0:
                cost = excess[row, after] - excess[row, before] + emitted * neutron
                if not cost >= costs[i, 2]:
                    costs[i, 2], used[i, 4], used[i, 5], used[i, 6] = cost, before, after, emitted


def capture_costs(
    masses: MassEntries, excess: Floats, sample: Integers, z: Integers, a: Integers
) -> Costs:
    """The costs for each nuclide (``z``, ``a``), with the masses ``excess[sample]``."""
    costs, used = np.empty((len(z), 3)), np.empty((len(z), 7), np.int64)
    _costs_kernel(masses.pair_grids, masses.grid, excess, NEUTRON_EXCESS, sample, z, a, costs, used)
    return Costs(costs[:, 0], costs[:, 1], costs[:, 2], used[:, 6], used[:, :6])
