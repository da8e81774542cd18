"""NSCool's ``Temp`` file: a profile of the star for each of some far-away times.

A zone has a radius r, a density ρ, a lapse e^Φ and a local temperature, but no mass. In the outer
crust the metric is Schwarzschild's and ρ is the baryons' to 0.5%, so the mass above a zone is

    m = m_top + ∫ 4π r² ρ dr / e^Φ.

The grid starts under an envelope, whose mass m_top isn't in the file. It follows from the top
zones, taken as a polytrope, in which m grows as ρ^Γ.
"""

import re
from itertools import pairwise

import numpy as np

from magcrust._support.temperature import history_kelvin
from magcrust._support.types import Floats
from magcrust.constants import SOLAR_MASS
from magcrust.errors import InputError, with_flags
from magcrust.io.temperatures.table import TemperatureTable
from magcrust.io.text.file import TextFile
from magcrust.io.text.numbers import parse_number

_TIME = re.compile(r"\s*Time=\s*(\S+)\s+Te_inf")
_HEADER = re.compile(r"\s*zone\s+Rad \[m\]\s+Rho \[gm/cc\]\s+exp\(phi\)\s+dvol\s+Temp \[K\]")
_ZONE = re.compile(r"\s*\d+(\s|$)")
_IS_LOCAL = re.compile(r"no exp\(phi\)|are local values")
_NUMBER, _RADIUS, _RHO, _LAPSE, _, _KELVIN = range(6)
_SOFTEST, _STIFFEST = (
    4 / 3,
    3.0,
)  # Γ of relativistic electrons, and of slow ones in one Landau level


def is_nscool(text: TextFile) -> bool:
    """Whether a file has the line that opens each of NSCool's profiles."""
    return any(map(_TIME.match, text.lines[:50]))


def read_profiles(text: TextFile) -> TemperatureTable:
    """Read the profiles, up to where a run that failed or was stopped left them unfinished."""
    starts = [i for i, line in enumerate(text.lines) if _TIME.match(line)]
    _require_known_columns(text, starts[0])
    times: list[float] = []
    profiles: list[Floats] = []
    notes = list(text.notes)
    for start, end in pairwise([*starts, len(text.lines)]):
        zones = _zones(text, start, end)
        unfinished = end == len(text.lines) and not (len(zones) and zones[-1, _NUMBER] == 1)
        if profiles and (unfinished or np.isnan(zones).any()):
            notes.append(
                f"{text.name}: the profile on {text.place(start + 1)} is cut short or holds NaN, "
                f"so the table ends before it, at {times[-1]:g} yr"
            )
            break
        times.append(_number(text, _TIME.findall(text.lines[start])[0], start))
        profiles.append(zones)
        _require_in_order(text, start, times, profiles)
    try:
        kelvin = history_kelvin([zones[:, _KELVIN] for zones in profiles])
    except InputError as error:
        raise text.error(with_flags(error)) from None
    mass = _mass_above(profiles[0])
    return TemperatureTable(
        *(np.array(times), mass, kelvin, "mass", (mass[0], mass[-1])),
        name=text.name,
        credit=text.reference("NSCool's Temp file"),
        reading="NSCool's far-away times and local temperatures, each zone by the mass above it",
        notes=tuple(notes),
        is_far_time=True,
        power_law=True,
        lapse=float(profiles[0][0, _LAPSE]),
    )


def _require_known_columns(text: TextFile, start: int) -> None:
    top = text.lines[: start + 10]
    if not (any(map(_HEADER.match, top)) and any(map(_IS_LOCAL.search, top))):
        raise text.error(
            "it looks like NSCool's Temp file, but its header doesn't name the columns zone, "
            "Rad [m], Rho [gm/cc], exp(phi), dvol and a local Temp [K]. Write a plain table of "
            "time_inf_yr, mass_above_g and T_K",
            start + 1,
        )


def _number(text: TextFile, cell: str, index: int) -> float:
    try:
        return np.nan if "nan" in cell.lower() else parse_number(cell, ".")
    except ValueError as error:
        raise text.error(str(error), index + 1) from None


def _zones(text: TextFile, start: int, end: int) -> Floats:
    """One profile's rows, as far as the temperature."""
    rows = []
    for i in range(start + 1, end):
        if not _ZONE.match(text.lines[i]):
            continue
        cells = text.lines[i].split()
        if len(cells) > _KELVIN + 1:  # else the temperature may have lost its last digits
            rows.append([_number(text, cell, i) for cell in cells[: _KELVIN + 1]])
        elif any(map(str.strip, text.lines[i + 1 :])):
            raise text.error("the row has too few columns", i + 1)
    return np.array(rows).reshape(-1, _KELVIN + 1)


def _require_in_order(
    text: TextFile, start: int, times: list[float], profiles: list[Floats]
) -> None:
    """Check the newest profile, which begins at the index ``start``."""
    zones = profiles[-1]
    if len(zones) < 3 or not (zones[:, : _LAPSE + 1] > 0).all() or np.isnan(zones).any():
        cause = "the profile is cut short, or holds NaN"
    elif (np.diff(zones[:, _RADIUS]) >= 0).any():
        cause = "the profile's radii don't fall from row to row"
    elif not np.array_equal(zones[:, _NUMBER], profiles[0][:, _NUMBER]):
        cause = "the profile's zones are not those of the first"
    elif not times[-1] > max(times[:-1], default=-np.inf):
        cause = "the time doesn't rise from the profile before"
    else:
        return
    raise text.error(cause, start + 1)


def _mass_above(zones: Floats) -> Floats:
    """In M☉."""
    radius, rho = 100 * zones[:, _RADIUS], zones[:, _RHO]
    per_cm = 4 * np.pi * radius**2 * rho / zones[:, _LAPSE]
    below_top = np.append(0.0, np.cumsum((per_cm[1:] + per_cm[:-1]) / 2 * -np.diff(radius)))
    # Each doubling of the density multiplies the mass by 2^Γ.
    twice, four_times = np.interp([2 * rho[0], 4 * rho[0]], np.maximum.accumulate(rho), below_top)
    growth = np.clip((four_times - twice) / twice, 2**_SOFTEST, 2**_STIFFEST)
    return (twice / (growth - 1) + below_top) / SOLAR_MASS
