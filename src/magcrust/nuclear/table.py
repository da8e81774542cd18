"""One table of atomic masses, as it came from one source."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from magcrust._support.types import Floats, Integers

# A "plain" table doesn't say what it is; its length and its place in a mass set decide.
Kind = Literal["evaluation", "model", "plain"]
# Whether a file's masses or binding energies are those of neutral atoms or of bare nuclei.
Binding = Literal["atomic", "nuclear"]

# MeV. A mass that is off by this much moves a threshold pressure by about 1%.
COARSE = 0.02

KEYS = 10**6  # every nuclide's key is below this


def nuclide_key(z: Integers, a: Integers) -> Integers:
    """One integer for each nuclide, which sorts by Z and then A."""
    return z * 1000 + a


def from_key(key: Integers) -> tuple[Integers, Integers]:
    """Z and A."""
    return np.divmod(key, 1000)


@dataclass(frozen=True, eq=False)
class MassTable:
    """Atomic mass excesses of nuclides with Z ≥ 1, each once, sorted by Z and then A."""

    name: str  # "ame2016", or a file's name without its folder
    kind: Kind
    reference: str  # whom to credit; for a user's file, its format and SHA-256
    z: NDArray[np.int64]
    a: NDArray[np.int64]
    excess: NDArray[np.float64]  # MeV, always finite
    sigma: NDArray[np.float64]  # MeV, NaN where the source gives none
    estimated: NDArray[np.bool_]  # from systematics: the evaluations' "#"
    notes: tuple[str, ...] = ()  # what the reader had to assume
    rounding: Floats | None = None  # MeV, of a user's file: what its printed digits allow
    binding: Binding | None = None  # of a user's file: what it held before any conversion

    def __len__(self) -> int:
        return len(self.z)
