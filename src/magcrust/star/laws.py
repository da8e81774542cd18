"""How the field changes with time. Times are in years.

The laws are the usual phenomenological ones, and are no part of Chamel & Fantina (2022). Each is
the closed solution, for b = B/B0, of

    exponential   db/dt = −b/τ
    Hall–Ohmic    db/dt = −b/τ_Ohm − b²/τ_Hall    (Aguilera, Pons & Miralles 2008)
    power law     db/dt = −(index/τ) b^(1 + 1/index)
"""

import math
import re
from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from magcrust._support.inputs import positive
from magcrust._support.types import Floats
from magcrust.errors import InputError

SHORTEST, LONGEST = 1e-15, 1e15  # yr: the limits of a run, and the first of a time scale too


def _timescale(value: object, what: str) -> float:
    if re.fullmatch(r"\+?inf(inity)? ?([kmg]?yr)?", str(value).strip().lower()):
        return math.inf
    if (years := positive(value, what, "yr")) < SHORTEST:
        raise InputError(
            f"{what} is {years:g} yr, less than light takes to cross the crust: the least is "
            f"{SHORTEST:g} yr"
        )
    return years


@dataclass(frozen=True, eq=False)
class DecayLaw(ABC):
    """Base class of the laws that `magcrust.decay` takes."""

    @abstractmethod
    def remaining(self, time: Floats) -> Floats:
        """B/B0 at each time."""

    @abstractmethod
    def _span(self) -> tuple[float, float]:
        """The default start and end of a run."""

    def _corners(self) -> Floats:
        """Times at which the law isn't smooth."""
        return np.empty(0)

    def _settings(self) -> dict[str, Any]:
        # JSON has no infinity.
        values = {key: "inf" if value == math.inf else value for key, value in asdict(self).items()}
        return {"law": type(self).__name__, **values}


def _five(tau: float) -> tuple[float, float]:
    return 0.0, 5 * tau if tau < math.inf else 1e6


@dataclass(frozen=True)
class ExponentialDecay(DecayLaw):
    """B = B0 exp(−t/τ).

    Attributes
    ----------
    tau : float
        In years; a Quantity or text such as ``"10 kyr"`` is converted. Infinite for no decay.
    """

    tau: float = 1e6

    def __post_init__(self) -> None:
        object.__setattr__(self, "tau", _timescale(self.tau, "tau"))

    def remaining(self, time: Floats) -> Floats:
        return np.exp(-time / self.tau)

    def _span(self) -> tuple[float, float]:
        return _five(self.tau)


@dataclass(frozen=True)
class HallOhmicDecay(DecayLaw):
    """B = B0 exp(−t/τO) / (1 + (τO/τH)(1 − exp(−t/τO))).

    Attributes
    ----------
    tau_ohm, tau_hall : float
        In years; Quantities or text are converted. Either may be infinite.
    """

    tau_ohm: float = 1e6
    tau_hall: float = 1e4

    def __post_init__(self) -> None:
        object.__setattr__(self, "tau_ohm", _timescale(self.tau_ohm, "the Ohmic time"))
        object.__setattr__(self, "tau_hall", _timescale(self.tau_hall, "the Hall time"))

    def remaining(self, time: Floats) -> Floats:
        ohmic = self.tau_ohm
        drift = time if ohmic == math.inf else -ohmic * np.expm1(-time / ohmic)
        return np.exp(-time / ohmic) / (1 + drift / self.tau_hall)

    def _span(self) -> tuple[float, float]:
        return _five(min(self.tau_ohm, 1000 * self.tau_hall))


@dataclass(frozen=True)
class PowerLawDecay(DecayLaw):
    """B = B0 (1 + t/τ)^(−index).

    Attributes
    ----------
    tau : float
        In years; a Quantity or text is converted.
    index : float
    """

    tau: float = 1e6
    index: float = 1.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "tau", _timescale(self.tau, "tau"))
        object.__setattr__(self, "index", positive(self.index, "the power law's index"))

    def remaining(self, time: Floats) -> Floats:
        return (1 + time / self.tau) ** -self.index

    def _span(self) -> tuple[float, float]:
        return _five(20 * self.tau)
