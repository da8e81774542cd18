"""Measured half-lives of ground states and isomers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

from magcrust.nuclear.shipped import DATA, PackedRows, credit
from magcrust.nuclide import Nuclide


class HalfLife(NamedTuple):
    """Of one level."""

    level: float  # MeV
    seconds: float  # by all of its decays together
    beta_share: float | None  # of β⁻ decay among them; None if that isn't known

    @property
    def rate(self) -> float:
        """Of all its decays, in 1/s."""
        return math.log(2) / self.seconds

    @property
    def beta_rate(self) -> float | None:
        """Of its β⁻ decays, with delayed neutrons or without, in 1/s."""
        return None if self.beta_share is None else self.beta_share * self.rate


@dataclass(frozen=True, eq=False)
class HalfLifeTable:
    """Half-lives as they came from one source."""

    name: str
    reference: str  # whom to credit
    notes: tuple[str, ...]
    data: Mapping[Nuclide, tuple[HalfLife, ...]]  # by rising energy

    def __reduce__(self) -> str | tuple[Any, ...]:
        """The shipped table arrives in another process as that process's own copy."""
        return (
            (shipped_half_lives, ()) if isinstance(self.data, PackedRows) else super().__reduce__()
        )

    def ground_state(self, nuclide: Nuclide) -> HalfLife | None:
        """None for a nuclide that is stable, or whose half-life isn't measured."""
        return next((each for each in self.data.get(nuclide, ()) if each.level == 0), None)


def _unpacked(item: str) -> HalfLife:
    kev, seconds, percent = item.split(":")
    share = None if percent == "?" else float(percent) / 100
    return HalfLife(float(kev) / 1000, float(seconds), share)


@cache
def shipped_half_lives() -> HalfLifeTable:
    """Those of NUBASE2020, without its limits and estimates."""
    path = DATA / "halflives.txt"
    return HalfLifeTable("nubase2020", credit(path), (), PackedRows(path, _unpacked))


def half_life(nuclide: Nuclide) -> HalfLife | None:
    """A ground state's measured half-life.

    >>> half_life(Nuclide.parse("82Ga"))
    HalfLife(level=0.0, seconds=0.6, beta_share=1.0)
    """
    return shipped_half_lives().ground_state(nuclide)
