"""Turning the solvers' integers into text."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.types import Flags
from magcrust.nuclear.levels import LevelTable
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import MassTable
from magcrust.nuclide import Nuclide

if TYPE_CHECKING:
    from magcrust.captures.chain import Reactions

_BARELY_BOUND = 1.0  # MeV; mass models differ by more than this


def sources(tables: Iterable[MassTable | LevelTable]) -> dict[str, str]:
    """Whom each table credits, by its name."""
    credits: dict[str, str] = {}
    for table in tables:
        name = table.name
        while name in credits:  # two files may share a name
            name += "'"
        credits[name] = table.reference
    return credits


def labels(name: Callable[..., str], *keys: np.ndarray) -> np.ndarray:
    """``name`` applied along some columns of integers, once for each distinct row."""
    order = np.lexsort(keys)
    rows = np.column_stack(keys)[order]
    is_new = np.ones(len(rows), bool)
    is_new[1:] = (rows[1:] != rows[:-1]).any(axis=1)
    texts = np.array([name(*row) for row in rows[is_new].tolist()], dtype=str)
    which = np.empty(len(rows), np.int64)
    which[order] = np.cumsum(is_new) - 1
    return texts[which]


def names(z: np.ndarray, a: np.ndarray) -> np.ndarray:
    """Nuclides' names; with no protons, plain ``n``."""
    return labels(lambda z, a: str(Nuclide(z, a)) if z else "n", z, a)


def mass_sources(masses: MassEntries, entries: np.ndarray) -> np.ndarray:
    """The tables behind each entry, or behind each row of entries."""
    return labels(lambda *row: masses.source(row), *np.atleast_2d(entries.T))


def regimes(b_star: Any, strong: np.ndarray) -> np.ndarray:
    """Which of the paper's three sets of formulas each row used."""
    return np.where(b_star == 0, "zero-field", np.where(strong, "strong", "intermediate"))


def row_notes(remarks: dict[str, Flags]) -> np.ndarray:
    """The column ``note``, from each remark and the rows that it is for."""
    return labels(
        lambda *flags: "; ".join(text for text, on in zip(remarks, flags, strict=True) if on),
        *remarks.values(),
    )


def ft_remark(ft_source: np.ndarray) -> dict[str, Flags]:
    """The rows whose rates are not all measured or the user's."""
    from magcrust.nuclear.transitions import ASSUMED  # not at the top: `heat` starts without it

    return {"rests on an assumed ft value": np.strings.find(ft_source, ASSUMED) >= 0}


def cycle_remark(masses: MassEntries, found: "Reactions", cools: Flags) -> dict[str, Flags]:
    """The reactions that ``cool`` by cycling through a nuclide that is barely bound to neutrons.

    That is the middle nuclide of a double capture, or either nuclide of a single one.
    """
    from magcrust.captures.chain import DOUBLE, EMISSION
    from magcrust.nuclear.separation import neutron_threshold

    marked = cools & (found.kind != EMISSION)
    for row in np.flatnonzero(marked):
        z, a = int(found.z[row]), int(found.a[row])
        charges = [z - 1] if found.kind[row] == DOUBLE else [z - 1, z]
        weakest = min(neutron_threshold(masses, Nuclide(each, a)) for each in charges)
        marked[row] = weakest < _BARELY_BOUND
    return {
        "it cycles through a nuclide bound by under 1 MeV, so it hangs on the mass model": marked
    }
