"""Nuclear levels, and which of them an allowed electron capture goes to.

A Gamow–Teller transition keeps the parity and has ΔJ ≤ 1, but doesn't join 0 to 0. The lowest such
level of the daughter gives E_exc in the thresholds and heats of Chamel & Fantina (2022). It is
looked up in the tables of levels, of which the leftmost that has one wins.
"""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

from magcrust.errors import InputError
from magcrust.nuclear.shipped import DATA, PackedRows, credit
from magcrust.nuclide import Nuclide

_SINGLE_SPIN = re.compile(r"\(?([0-9]{1,3})(/2)?\)?\(?([+-])\)?")


class Spin(NamedTuple):
    """A spin and parity, Jπ. It prints as ``3/2-``."""

    twice_j: int
    parity: int  # +1 or −1

    def __str__(self) -> str:
        j = f"{self.twice_j}/2" if self.twice_j % 2 else str(self.twice_j // 2)
        return j + ("+" if self.parity > 0 else "-")

    def suits(self, nuclide: Nuclide) -> bool:
        """Whether J is a half-integer just when A is odd."""
        return self.twice_j % 2 == nuclide.a % 2

    def allows(self, other: "Spin") -> bool:
        """The Gamow–Teller rule: the same parity and |ΔJ| ≤ 1, but not 0 → 0."""
        return (
            self.parity == other.parity
            and abs(self.twice_j - other.twice_j) in (0, 2)
            and self.twice_j + other.twice_j > 0
        )


@lru_cache(maxsize=4096)
def parse_spin(text: str) -> Spin | None:
    """A Jπ that is one value, firm or tentative. Lists, ranges and estimates give None.

    >>> [str(parse_spin(text)) for text in ("1+", "(3/2-)", "1(+)", "(1,2,3+)", "2", "1+#")]
    ['1+', '3/2-', '1+', 'None', 'None', 'None']
    """
    # NUBASE and RIPL put a star on a spin that was measured directly.
    match = _SINGLE_SPIN.fullmatch(text.replace("*", "").replace(" ", ""))
    if not match:
        return None
    return Spin(int(match[1]) * (1 if match[2] else 2), 1 if match[3] == "+" else -1)


class Level(NamedTuple):
    """A level. One without a spin is where every capture into its nuclide goes."""

    energy: float  # MeV above the ground state
    spin: Spin | None


@dataclass(frozen=True, eq=False)
class LevelTable:
    """The lowest level of each Jπ of each nuclide, as they came from one source."""

    name: str  # "ensdf", or a file's name without its folder
    reference: str  # whom to credit; for a user's file, its format and SHA-256
    notes: tuple[str, ...]  # what the reader had to assume
    data: Mapping[Nuclide, tuple[Level, ...]]  # by rising energy

    def __reduce__(self) -> str | tuple[Any, ...]:
        """The shipped table arrives in another process as that process's own copy."""
        return (shipped_levels, ()) if isinstance(self.data, PackedRows) else super().__reduce__()


def lowest_levels(levels: Iterable[tuple[Nuclide, Level]]) -> dict[Nuclide, tuple[Level, ...]]:
    """Keep each nuclide's lowest level of each Jπ, in the form of ``LevelTable.data``."""
    found: dict[Nuclide, dict[Spin | None, Level]] = {}
    for nuclide, level in sorted(levels, key=lambda pair: (pair[0], pair[1].energy)):
        found.setdefault(nuclide, {}).setdefault(level.spin, level)
    return {nuclide: tuple(by_spin.values()) for nuclide, by_spin in found.items()}


def _unpacked(item: str) -> Level:
    spin, kev = item.split(":")
    return Level(float(kev) / 1000, parse_spin(spin))


@cache
def shipped_levels() -> LevelTable:
    """ENSDF's adopted levels, with NUBASE's ground-state Jπ where ENSDF has no single value."""
    path = DATA / "levels.txt"
    return LevelTable("ensdf", credit(path), (), PackedRows(path, _unpacked))


def manual_levels(energies: Mapping[Nuclide, float]) -> LevelTable:
    """A table that sends captures into each daughter to the level at that energy, in MeV."""
    for daughter, energy in energies.items():
        if not 0 <= energy < math.inf:
            raise InputError(f"the level of {daughter} must be at 0 MeV or above, not {energy}")
    levels = ((daughter, Level(float(energy), None)) for daughter, energy in energies.items())
    return LevelTable("manual", "given by the user", (), lowest_levels(levels))


def ground_spin(tables: Sequence[LevelTable], nuclide: Nuclide) -> Spin | None:
    """The ground state's Jπ: 0+ if Z and N are even, else from the leftmost table that has it."""
    if nuclide.z % 2 == 0 and nuclide.a % 2 == 0:
        return Spin(0, 1)
    for table in tables:
        for level in table.data.get(nuclide, ()):
            if level.energy == 0 and level.spin is not None:
                return level.spin
    return None


def allowed_level(tables: Sequence[LevelTable], parent: Nuclide) -> tuple[float, str] | None:
    """The lowest level of the daughter (Z − 1, A) that a Gamow–Teller capture can reach.

    Returns its energy in MeV and the name of the leftmost table that has such a level, or None
    if no table has one.

    >>> allowed_level([shipped_levels()], Nuclide.parse("62Ni"))
    (0.5061, 'ensdf')
    """
    spin = ground_spin(tables, parent)
    daughter = Nuclide(parent.z - 1, parent.a)
    for table in tables:
        levels = table.data.get(daughter, ())
        reached = [level for level in levels if level.spin is None] or [
            level for level in levels if spin and level.spin and spin.allows(level.spin)
        ]
        if reached:
            return reached[0].energy, table.name
    return None
