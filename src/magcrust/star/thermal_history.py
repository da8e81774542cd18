"""The temperature of each element of matter at each time.

It is given, and the heat does not change it. One class holds a fixed temperature, one that changes
with time, and a table against time and depth. Between two rows x₁ and x₂,

    T = T₁ (T₂/T₁)^s,   with   s = (x − x₁)/(x₂ − x₁)   or   s = ln(x/x₁)/ln(x₂/x₁).

The first makes T exponential in x, and is used in time. The second makes it a power law, and is
used in depth, and in time for a cooling code that prints at times spaced evenly in ln t. Beyond the
first and the last row, the temperature there holds.
"""

from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats


def between_rows(rows: Floats, values: Floats, x: Floats, power_law: bool = False) -> Floats:
    """Interpolate ``values`` along their last axis, as above; linearly next to a value of zero."""
    if len(rows) == 1:
        return values * np.ones_like(x)
    i = np.clip(np.searchsorted(rows, x, "right") - 1, 0, len(rows) - 2)
    low, high = rows[i], rows[i + 1]
    x = np.clip(x, low, high)
    share = (x - low) / (high - low)
    if power_law:
        with np.errstate(all="ignore"):
            share = np.where(low > 0, np.log(x / low) / np.log(high / low), share)
    before, after = values[..., i], values[..., i + 1]
    linear = (before == 0) | (after == 0)
    ratio = after / np.where(linear, 1.0, before)
    return np.where(linear, before + share * (after - before), before * ratio**share)


class Temperatures(NamedTuple):
    """Local temperatures in K, at rising local times and rising depths."""

    time: Floats  # yr
    p0: Floats  # as in `star.run`
    kelvin: Floats  # [time, depth]
    power_law: bool = False  # in time

    @classmethod
    def fixed(cls, kelvin: float) -> "Temperatures":
        """The same everywhere and always."""
        return cls.everywhere(np.zeros(1), np.array([kelvin], float))

    @classmethod
    def everywhere(cls, time: Floats, kelvin: Floats) -> "Temperatures":
        """One history for all depths."""
        return cls(time, np.zeros(1), kelvin[:, None])

    def at(self, p0: Floats, time: Floats) -> Floats:
        """The temperature by [element, time]."""
        by_depth = between_rows(self.p0, self.kelvin, p0, power_law=True)
        return between_rows(self.time, by_depth.T, time, self.power_law)

    def depths_within(self, top: float, bottom: float) -> Floats:
        """The depths that fix the temperature between two values of p0, these included."""
        if len(self.p0) == 1:
            return self.p0
        return np.concatenate([[top], self.p0[(self.p0 > top) & (self.p0 < bottom)], [bottom]])
