"""Values for what no one has measured: typical ones, or random ones from the same distributions.

`data/typical.json` holds the distributions, which scripts/typical_values.py derives from the
shipped levels and log ft values. A typical value is a median, or the commonest spin. A random one
is the distribution's quantile at a uniform number, which is a hash of the seed, the nuclide and the
quantity's name. So it doesn't depend on what else is drawn, or in which order.
"""

import hashlib
import json
from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

from magcrust.nuclear.levels import Spin
from magcrust.nuclear.shipped import DATA
from magcrust.nuclide import Nuclide

# Spins with their odds, the likeliest first.
SpinOdds = Sequence[tuple[Spin, float]]


@cache
def typical() -> dict[str, Any]:
    """The distributions: ``quantiles`` at even steps from 0 to 1, and counts of ``spins``."""
    found: dict[str, Any] = json.loads((DATA / "typical.json").read_text(encoding="utf-8"))
    return found


def quantile(name: str, share: float = 0.5) -> float:
    """The value that a share of a quantity's known cases lie below.

    >>> round(quantile("log ft, first unique"), 1)
    9.4
    """
    values: list[float] = typical()["quantiles"][name]
    step, beyond = divmod(share * (len(values) - 1), 1)
    low = values[int(step)]
    return low + beyond * (values[int(step) + 1] - low) if beyond else low


class Guesser(NamedTuple):
    """Gives typical values or, with a seed, random ones."""

    seed: tuple[int, ...] | None = None

    def value(self, name: str, nuclide: Nuclide, which: object = "") -> float:
        """A quantity of `typical`. ``which`` tells several of one nuclide's apart."""
        return quantile(name, 0.5 if self.seed is None else self._uniform(nuclide, name, which))

    def spin(self, odds: SpinOdds, nuclide: Nuclide) -> Spin:
        """A ground state's Jπ."""
        if self.seed is None or len(odds) == 1:
            return odds[0][0]
        left = self._uniform(nuclide, "spin", "") * sum(weight for _, weight in odds)
        for spin, weight in odds:
            if (left := left - weight) < 0:
                return spin
        return odds[-1][0]

    def _uniform(self, nuclide: Nuclide, name: str, which: object) -> float:
        key = f"{self.seed} {nuclide.z} {nuclide.a} {name} {which}"
        return int.from_bytes(hashlib.blake2b(key.encode(), digest_size=6).digest(), "big") / 2**48
