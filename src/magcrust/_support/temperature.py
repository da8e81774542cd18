"""Temperatures as users give them, and the ft value that is assumed with one."""

from typing import Any

import numpy as np

from magcrust._support.inputs import has_unit, mixed_items, number, numbers
from magcrust._support.types import Floats
from magcrust.constants import BOLTZMANN, ELECTRON_MASS
from magcrust.errors import InputError

KELVIN_PER_KT = ELECTRON_MASS / BOLTZMANN  # the temperature at which kT = m_e c²
MAX_KELVIN = 5e9
DEGENERATE = 0.1  # the highest kT over the Fermi kinetic energy that passes without a warning
DEFAULT_LOG_FT = 5.0
LOG_FT_RANGE = (2.0, 25.0)  # measured values run from 2.6 to 24

_ROUNDING = 1 + 1e-12  # of a limit that was given in another unit
# No crust is this cold: a bare number below it was meant in keV or 1e8 K, or is a logarithm.
_SLIP_BELOW = 1e3
_HOTTEST_STAR = 1e12  # K; a proto-neutron star reaches some 50 MeV, or 6e11 K


def _kelvin(value: Any) -> Floats:
    if (items := mixed_items(value)) and not np.ma.is_masked(value):
        return numbers([_kelvin(item) for item in items], "the temperature")
    kelvin = numbers(value, "the temperature", "K")
    if kelvin.size and kelvin.min() < 0:
        raise InputError(f"the temperature can't be negative ({kelvin.min():g} K)")
    slips = kelvin[(kelvin > 0) & (kelvin < _SLIP_BELOW)]
    if slips.size and not has_unit(value):
        raise InputError(
            f"a temperature of {slips[0]:g} would be read as kelvin, which is surely a slip: write "
            "it in full (3e8) or with its unit (0.3GK, 26keV), or give 0 for cold matter"
        )
    return kelvin


def temperatures_kelvin(value: Any) -> Floats:
    """Temperatures in K, from numbers in K, text with a unit, or Quantities of T or of kT.

    >>> temperatures_kelvin([0, "0.3 GK", "1e8"]).tolist()
    [0.0, 300000000.0, 100000000.0]
    """
    kelvin = _kelvin(value)
    if kelvin.size and kelvin.max() > MAX_KELVIN * _ROUNDING:
        raise InputError(
            f"the temperature {kelvin.max():.6g} K is above the limit of 5e9 K, where positrons "
            "matter and photons break up nuclei"
        )
    return np.minimum(kelvin, MAX_KELVIN) + 0.0  # no negative zero


def history_kelvin(value: Any) -> Floats:
    """As `temperatures_kelvin`, for a history, which may pass the limit: a star is born hotter."""
    kelvin = _kelvin(value)
    if kelvin.size and kelvin.max() > _HOTTEST_STAR:
        raise InputError(
            f"no neutron star has a temperature of {kelvin.max():.6g} K: check the unit"
        )
    at_limit = (kelvin > MAX_KELVIN) & (kelvin <= MAX_KELVIN * _ROUNDING)
    return np.where(at_limit, MAX_KELVIN, kelvin) + 0.0


def temperature_kelvin(value: Any) -> float:
    """As `temperatures_kelvin`, for exactly one."""
    return number(temperatures_kelvin(value), "the temperature")


def assumed_log_ft(value: Any) -> float:
    """The log ft of transitions that no one has measured; None gives the default."""
    if value is None:
        return DEFAULT_LOG_FT
    log_ft, (low, high) = number(value, "log ft"), LOG_FT_RANGE
    if not low <= log_ft <= high:
        raise InputError(
            f"--log-ft must lie between {low:g} and {high:g}, not {log_ft:g}: it is the logarithm "
            "of ft in seconds, about 5 for an allowed transition"
        )
    return log_ft
