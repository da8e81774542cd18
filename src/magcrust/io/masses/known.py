"""Checking masses against known ones, to catch a wrong unit, column or digit."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.io.masses.rows import MAX_A, MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.nuclear.shipped import shipped_table
from magcrust.nuclide import MAX_Z, Nuclide

TOLERANCE = 10.0  # MeV, for a nuclide in AME2020
_PER_NUCLEON = 1.5  # MeV more for each step beyond it, where models drift apart
LONG = 200  # rows; a longer table is taken for a model, which may be poor in whole regions


class Comparison(NamedTuple):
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


def known_excess(nuclide: Nuclide) -> float:
    """The best known mass excess in MeV, or NaN."""
    return float(_known()[0][nuclide])


def compare(rows: Sequence[MassRow]) -> Comparison:
    """Set each row beside the known mass of its nuclide."""
    where = ([row.z for row in rows], [row.a for row in rows])
    known, tolerance = (grid[where] for grid in _known())
    return Comparison(known, np.array([row.excess for row in rows]) - known, tolerance)


def misfit(rows: Sequence[MassRow], limit: float = np.inf) -> float:
    """The typical distance from the known masses, in tolerances; NaN if too few are known.

    No tolerance is taken to be over ``limit`` MeV.
    """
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
    nuclide = Nuclide(row.z, row.a)
    known = known_excess(nuclide)
    expected = "no known mass is near it" if np.isnan(known) else f"about {known:.1f} is expected"
    return f"{nuclide} comes out with a mass excess of {row.excess:.6g} MeV, but {expected}"


def check(text: TextFile, rows: Sequence[MassRow]) -> list[str]:
    """Refuse sorted rows if all of them, or any one, can't be right. Returns notes."""
    fix = "check the row's nuclide, sign and unit, or leave the mass blank"
    _, residual, tolerance = compare(rows)
    checked = np.flatnonzero(np.isfinite(residual))
    wild = [i for i, row in enumerate(rows) if abs(row.excess) > 50 * row.a]
    if misfit(rows) > 1 or wild:
        cause, line = (_describe(rows[wild[0]]), rows[wild[0]].line) if wild else worst_row(rows)
        raise text.error(f"{cause}: {fix}", line)
    residual, tolerance = residual[checked], tolerance[checked]
    if checked.size:
        scatter = 3 * np.sort(abs(residual))[(checked.size - 1) // 2]
        if len(rows) > LONG:
            tolerance = 2 * tolerance
            neighbours = np.lib.stride_tricks.sliding_window_view(np.pad(residual, 2, "reflect"), 5)
            residual = np.minimum(abs(residual), abs(residual - np.median(neighbours, axis=1)))
        for i in checked[abs(residual) > tolerance + scatter]:
            raise text.error(f"{_describe(rows[i])}: {fix}", rows[i].line)
    if checked.size < len(rows) <= LONG:
        unknown = [str(Nuclide(r.z, r.a)) for i, r in enumerate(rows) if i not in checked]
        return [
            f"no known mass could check {', '.join(unknown[:5])}" + ", ..." * (len(unknown) > 5)
        ]
    return []
