"""What the mass readers hand back, and how it becomes a table."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from magcrust.constants import HYDROGEN_EXCESS, NEUTRON_EXCESS
from magcrust.io.text.decoding import TextFile
from magcrust.nuclear.table import Kind, MassTable
from magcrust.nuclide import MAX_Z, Nuclide

MAX_A = 999


class MassRow(NamedTuple):
    """One mass, and the line it was read from."""

    line: int
    z: int
    a: int
    excess: float  # MeV
    sigma: float = math.nan  # MeV
    estimated: bool = False


def free_excess(z: float, a: float) -> float:
    """The mass excess in MeV of Z hydrogen atoms and A − Z neutrons."""
    return z * HYDROGEN_EXCESS + (a - z) * NEUTRON_EXCESS


def nuclide_at(text: TextFile, line: int, z: int, a: int) -> Nuclide:
    """The nuclide that a line gives by its numbers."""
    if not (0 <= z <= MAX_Z and z <= a <= MAX_A):
        raise text.error(f"no nuclide has Z = {z} and A = {a}: correct the row or remove it", line)
    return Nuclide(z, a)


def distinct(text: TextFile, rows: Sequence[MassRow]) -> list[MassRow]:
    """The rows with Z ≥ 1, each nuclide once, sorted by Z and then A."""
    first: dict[Nuclide, MassRow] = {}
    for row in rows:
        nuclide = nuclide_at(text, row.line, row.z, row.a)
        if not math.isfinite(row.excess):
            raise text.error("the mass is not a finite number: correct or remove it", row.line)
        other = first.setdefault(nuclide, row)
        if other is row:
            continue
        if other.excess != row.excess or abs(other.sigma - row.sigma) > 0:
            what = "masses" if other.excess != row.excess else "uncertainties"
            raise text.error(
                f"lines {other.line} and {row.line} give {nuclide} different {what}: "
                "keep only one, the ground state's"
            )
        if math.isnan(other.sigma) and not math.isnan(row.sigma):
            first[nuclide] = row
    kept = [first[nuclide] for nuclide in sorted(first) if nuclide.z]
    if not kept:
        raise text.error("it gives no mass of any nuclide")
    return kept


def mass_table(
    name: str, kind: Kind, reference: str, rows: Sequence[MassRow], notes: Sequence[str]
) -> MassTable:
    """A table of distinct, sorted rows."""
    _, *columns = map(np.array, zip(*rows, strict=True))
    for column in columns:
        column.flags.writeable = False
    z, a, excess, sigma, estimated = columns
    return MassTable(name, kind, reference, z, a, excess, sigma, estimated, tuple(notes))
