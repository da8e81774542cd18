"""What the mass readers hand back, and how it becomes a table."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from magcrust.constants import (
    ATOMIC_MASS_UNIT,
    ELECTRON_MASS,
    HYDROGEN_EXCESS,
    NEUTRON_EXCESS,
    PROTON_MASS,
)
from magcrust.io.text.file import TextFile
from magcrust.nuclear.massset import electron_binding
from magcrust.nuclear.table import Binding, Kind, MassTable
from magcrust.nuclide import MAX_Z, Nuclide

MAX_A = 999
# Up to 1e18 G, no layer of any shipped model has a Z above 62, and captures only lower it.
HEAVIEST_USED = 70
CARBON_12 = Nuclide(6, 12)  # its mass excess is zero by definition
_HYDROGEN_BINDING = PROTON_MASS + ELECTRON_MASS - ATOMIC_MASS_UNIT - HYDROGEN_EXCESS  # MeV


class MassRow(NamedTuple):
    """One mass, and the line it was read from."""

    line: int
    z: int
    a: int
    excess: float  # MeV
    sigma: float = math.nan  # MeV
    estimated: bool = False
    rounding: float = 0.0  # MeV: half a unit of the last digit, where that may matter
    cut_off: bool = False  # the digits were cut off, so that `rounding` is a whole unit

    @property
    def nuclide(self) -> Nuclide:
        return Nuclide(self.z, self.a)


class FileMasses(NamedTuple):
    """What a reader found in a file."""

    rows: list[MassRow]
    kind: Kind
    notes: list[str]
    binding: Binding = "atomic"  # what the file's values were taken for
    from_binding: bool = False  # whether those values were binding energies
    dropped: Sequence[int] = ()  # the lines of bad rows that no crust can use


def is_usable(z: int, a: int) -> bool:
    """Whether a crust could hold this nuclide, in a layer or after captures."""
    return 0 < z <= HEAVIEST_USED and a >= 2 * z


def electrons_mass(z: int) -> float:
    """What an atom weighs more than its nucleus, in MeV."""
    return z * ELECTRON_MASS - float(electron_binding(z))


def electrons_extra_binding(z: int) -> float:
    """What an atom's binding energy, as AME defines it, is more than its nucleus's, in MeV."""
    return float(electron_binding(z)) - z * _HYDROGEN_BINDING


def binding_note(name: str, binding: Binding) -> str:
    """What a result says of a file that gives binding energies."""
    if binding == "nuclear":
        return f"{name}: took the binding energies as nuclear ones, and added the electrons'"
    return (
        f"{name}: took the binding energies as atomic ones, Z M(1H) + N M(n) - M, like AME's. "
        "For those of bare nuclei, give --binding nuclear"
    )


def free_excess(z: float, a: float) -> float:
    """The mass excess in MeV of Z hydrogen atoms and A − Z neutrons."""
    return z * HYDROGEN_EXCESS + (a - z) * NEUTRON_EXCESS


def nuclide_at(text: TextFile, line: int, z: int, a: int) -> Nuclide:
    """The nuclide that a line gives by its numbers."""
    if not (0 <= z <= MAX_Z and z <= a <= MAX_A):
        raise text.error(f"no nuclide has Z = {z} and A = {a}: correct the row or remove it", line)
    return Nuclide(z, a)


def distinct(text: TextFile, rows: Sequence[MassRow]) -> tuple[list[MassRow], list[int]]:
    """The rows with Z ≥ 1, each nuclide once and sorted; and the lines of those left out.

    Rows that disagree are an error, unless no crust can use their nuclide.
    """
    first: dict[Nuclide, MassRow] = {}
    spoilt = set()
    for row in rows:
        nuclide = nuclide_at(text, row.line, row.z, row.a)
        if not math.isfinite(row.excess):
            raise text.error("the mass is not a finite number: correct or remove it", row.line)
        other = first.setdefault(nuclide, row)
        if other.excess != row.excess or abs(other.sigma - row.sigma) > 0:
            if is_usable(*nuclide):
                what = "masses" if other.excess != row.excess else "uncertainties"
                raise text.error(
                    f"{text.both(other.line, row.line)} give {nuclide} different {what}: "
                    "keep only one, the ground state's"
                )
            spoilt.add(nuclide)
        elif other is not row:
            best = row if math.isnan(other.sigma) and not math.isnan(row.sigma) else other
            first[nuclide] = best._replace(estimated=other.estimated or row.estimated)
    kept = [first[nuclide] for nuclide in sorted(first) if nuclide.z and nuclide not in spoilt]
    if not kept:
        raise text.error("it gives no mass of any nuclide")
    return kept, [row.line for row in rows if row.nuclide in spoilt]


def mass_table(name: str, reference: str, found: FileMasses) -> MassTable:
    """A table of distinct, sorted rows. No uncertainty is below its value's rounding."""
    _, z, a, excess, sigma, estimated, rounding, _ = map(np.array, zip(*found.rows, strict=True))
    rounding[(z == CARBON_12.z) & (a == CARBON_12.a) & (excess == 0)] = 0
    sigma = np.maximum(sigma, rounding)
    for column in (z, a, excess, sigma, estimated, rounding):
        column.flags.writeable = False
    return MassTable(
        name,
        found.kind,
        reference,
        z,
        a,
        excess,
        sigma,
        estimated,
        tuple(found.notes),
        rounding,
        found.binding,
    )
