"""Checking masses against known ones, to catch a wrong unit, column or digit."""

from collections.abc import Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.io.masses.rows import HEAVIEST_USED, MAX_A, MassRow, electrons_mass, is_usable
from magcrust.io.text.file import TextFile, listed
from magcrust.nuclear.shipped import shipped_table
from magcrust.nuclide import MAX_Z, Nuclide

TOLERANCE = 10.0  # MeV, for a nuclide in AME2020
_PER_NUCLEON = 1.5  # MeV more for each step beyond it, where models drift apart
LONG = 200  # rows; a longer table is taken for a model, which may be poor in whole regions
_WILD = 50.0  # MeV a nucleon: no mass excess comes near it
_POOR = 2.5  # MeV rms; the shipped models have 0.2 to 0.8, and good density functionals 2
_COPIED = 0.006  # MeV; the evaluations round their estimates to 10 keV


class AgainstKnown(NamedTuple):
    """Rows beside the known masses, in MeV. NaN where nothing is known."""

    known: Floats
    residual: Floats
    tolerance: Floats


@cache
def _known() -> tuple[Floats, Floats]:
    """By [Z, A], the best known mass excess and how far from it a sound value may lie."""
    excess = np.full((MAX_Z + 1, MAX_A + 1), np.nan)
    for name in ("dz31", "frdm95", "hfb31", "ame2020"):
        table = shipped_table(name)
        excess[table.z, table.a] = table.excess
    z = np.arange(MAX_Z + 1)
    inside = z.clip(table.z[0], table.z[-1])
    lightest = table.a[np.searchsorted(table.z, inside)]
    heaviest = table.a[np.searchsorted(table.z, inside, side="right") - 1]
    a = np.arange(MAX_A + 1)
    steps = np.maximum(lightest[:, None] - a, a - heaviest[:, None]).clip(0)
    return excess, TOLERANCE + _PER_NUCLEON * (steps + abs(z - inside)[:, None])


@cache
def _evaluated() -> tuple[Flags, Flags]:
    """By [Z, A], whether the known mass is one of AME2020's measurements, and of its estimates."""
    table = shipped_table("ame2020")
    measured, estimated = np.zeros((2, MAX_Z + 1, MAX_A + 1), bool)
    measured[table.z, table.a], estimated[table.z, table.a] = ~table.estimated, table.estimated
    return measured, estimated


def _where(rows: Sequence[MassRow]) -> tuple[list[int], list[int]]:
    return [row.z for row in rows], [row.a for row in rows]


def known_excess(nuclide: Nuclide) -> float:
    """The best known mass excess in MeV, or NaN."""
    excess, _ = _known()
    return float(excess[nuclide])


def compare(rows: Sequence[MassRow]) -> AgainstKnown:
    """Set each row beside the known mass of its nuclide."""
    known, tolerance = (grid[_where(rows)] for grid in _known())
    return AgainstKnown(known, np.array([row.excess for row in rows]) - known, tolerance)


def measured_residuals(rows: Sequence[MassRow]) -> Floats:
    """Each mass less the one that AME2020 has measured, in MeV; NaN if there is none."""
    measured, _ = _evaluated()
    return np.where(measured[_where(rows)], compare(rows).residual, np.nan)


def misfit(rows: Sequence[MassRow], limit: float = np.inf) -> float:
    """The typical distance from the known masses, in tolerances; NaN if too few are known.

    No tolerance is taken to be over ``limit`` MeV. Elements too heavy for any crust don't count,
    unless they are the most.
    """
    light = [row for row in rows if row.z <= HEAVIEST_USED]
    if 2 * len(light) >= len(rows):
        rows = light
    _, residual, tolerance = compare(rows)
    checked = np.isfinite(residual)
    if not rows or checked.mean() < 0.25:
        return np.nan
    distance = np.sort((abs(residual) / tolerance.clip(max=limit))[checked])
    return float(distance[len(distance) // 2])


def worst_row(rows: Sequence[MassRow]) -> tuple[str, int]:
    """A description of the row that lies farthest from its known mass, and its line."""
    _, residual, tolerance = compare(rows)
    row = rows[int(np.nan_to_num(abs(residual) / tolerance, nan=-1).argmax())]
    return _describe(row), row.line


def _describe(row: MassRow) -> str:
    nuclide = row.nuclide
    known = known_excess(nuclide)
    expected = "no known mass is near it" if np.isnan(known) else f"about {known:.1f} is expected"
    return f"{nuclide} comes out with a mass excess of {row.excess:.6g} MeV, but {expected}"


def bare_hint(rows: Sequence[MassRow]) -> str:
    """A sentence to add to a message, if the masses are too low by just their electrons'."""
    residual = compare(rows).residual
    checked = np.isfinite(residual)
    as_atoms = (residual + [electrons_mass(row.z) for row in rows])[checked]
    if checked.any() and 4 * np.median(abs(as_atoms)) < np.median(abs(residual[checked])):
        return ". The masses fit as those of bare nuclei: if they are, give --binding nuclear"
    return ""


def check(text: TextFile, rows: Sequence[MassRow]) -> tuple[list[MassRow], list[int]]:
    """The sound ones of some sorted rows, and the lines of the others.

    A row that can't be right is an error, unless no crust can use it and most rows are sound.
    """
    fix = "check the row's nuclide, sign and unit, or leave the mass blank"
    wild = np.array([abs(row.excess) > _WILD * row.a for row in rows])
    is_far_off = misfit(rows) > 1
    if is_far_off and not wild.any():
        cause, line = worst_row(rows)
        raise text.error(f"{cause}: {fix}{bare_hint(rows)}", line)
    bad = wild | _outliers(rows)
    faulty = [*compress(rows, wild), *compress(rows, bad & ~wild)]
    for row in faulty:
        if is_usable(row.z, row.a) or 2 * len(faulty) > len(rows) or is_far_off:
            raise text.error(f"{_describe(row)}: {fix}{bare_hint(rows)}", row.line)
    return list(compress(rows, ~bad)), [row.line for row in faulty]


def _outliers(rows: Sequence[MassRow]) -> Flags:
    """The rows that lie too far from the known masses, given how far most of the table does."""
    _, residual, tolerance = compare(rows)
    outliers, checked = np.zeros(len(rows), bool), np.isfinite(residual)
    if not checked.any():
        return outliers
    residual, tolerance = residual[checked], tolerance[checked]
    scatter = 3 * np.sort(abs(residual))[(residual.size - 1) // 2]
    if len(rows) > LONG:
        tolerance = 2 * tolerance
        neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(residual, 2, "reflect"), 5)
        residual = np.minimum(abs(residual), abs(residual - np.median(neighbours, axis=1)))
    outliers[checked] = abs(residual) > tolerance + scatter
    return outliers


def _names(rows: Sequence[MassRow], chosen: Flags) -> list[str]:
    return [str(row.nuclide) for row in compress(rows, chosen)]


def quality_notes(name: str, rows: Sequence[MassRow]) -> list[str]:
    """What the known masses show of a sound table: it is poor, unchecked, or hides estimates."""
    residual = compare(rows).residual
    measured, estimated = (grid[_where(rows)] for grid in _evaluated())
    notes = []
    if measured.any() and (rms := np.sqrt(np.mean(residual[measured] ** 2))) > _POOR:
        notes.append(
            f"{name} has an rms error of {rms:.1f} MeV against {measured.sum()} measured masses "
            f"of AME2020, where the shipped models have under 0.8: its layers and Q values are "
            f"doubtful{bare_hint(rows)}"
        )
    if len(rows) <= LONG and (unknown := _names(rows, np.isnan(residual))):
        notes.append(f"no known mass could check {listed(unknown)}")
    allowed = [row.rounding if len(rows) > LONG else 0 for row in rows]
    copied = _names(rows, estimated & (abs(residual) <= np.maximum(allowed, _COPIED)))
    if 2 * len(copied) > estimated.sum() and not any(row.estimated for row in rows):
        notes.append(
            f"{name} does not mark estimates, but has those of AME2020 for "
            f"{listed(copied)}: they count as measured here"
        )
    return notes
