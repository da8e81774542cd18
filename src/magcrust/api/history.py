"""The field against time as a table, from a user's own simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from magcrust._support.fields import fields
from magcrust._support.inputs import numbers
from magcrust._support.types import Floats, PathLike
from magcrust.errors import InputError
from magcrust.io.field_table import read_field_table
from magcrust.star.laws import DecayLaw


@dataclass(frozen=True, eq=False)
class FieldHistory(DecayLaw):
    """B* at rising times in years, interpolated exponentially (linearly next to a zero field).

    The run starts at the first time, and the crust must be the one at the first field.
    """

    time: Floats
    b_star: Floats
    source: str = "given by the user"
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        time, b_star = numbers(self.time, "the time", "yr").copy(), fields(self.b_star, None)
        if time.ndim != 1 or time.shape != b_star.shape or len(time) < 2:
            raise InputError("a field history needs two or more times, and one field for each")
        if (np.diff(time) <= 0).any():
            i = np.argmax(np.diff(time) <= 0)
            raise InputError(f"times must rise, but {time[i + 1]:g} yr follows {time[i]:g}")
        if b_star[0] == 0:
            raise InputError("a field history can't start from zero field")
        object.__setattr__(self, "time", time)
        object.__setattr__(self, "b_star", b_star)

    @classmethod
    def read(cls, path: PathLike) -> "FieldHistory":
        """Read a plain table with headers such as ``time_yr``, ``t (Myr)``, ``B_G`` or ``b_star``.

        With no header, the two columns are years and gauss.
        """
        return cls(*read_field_table(path))

    def remaining(self, time: Floats) -> Floats:
        i = np.clip(np.searchsorted(self.time, time, "right") - 1, 0, len(self.time) - 2)
        share = np.clip((time - self.time[i]) / (self.time[i + 1] - self.time[i]), 0, 1)
        before, after = self.b_star[i], self.b_star[i + 1]
        linear = (before == 0) | (after == 0)
        ratio = after / np.where(linear, 1.0, before)
        b_star = np.where(linear, before + share * (after - before), before * ratio**share)
        return b_star / self.b_star[0]

    def _span(self) -> tuple[float, float]:
        return float(self.time[0]), float(self.time[-1])

    def _corners(self) -> Floats:
        return self.time

    def _settings(self) -> dict[str, Any]:
        return {"law": "FieldHistory", "history": self.source}
