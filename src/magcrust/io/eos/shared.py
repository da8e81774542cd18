"""What the single-file formats share: their description, and their rows in and out."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.io.eos.grid import CrustRows
from magcrust.io.text.delimited import TextTable
from magcrust.io.text.file import TextFile
from magcrust.io.text.units import split_brackets, worth
from magcrust.star.structure import Star

# Rows are arrays [row, column] from the surface down. They start with the pressure (dyn/cm²), the
# density (g/cm³) and the baryon density (fm⁻³, NaN if unknown); the format's composition follows.
P, RHO, N_B, COMPOSITION = range(4)


@dataclass(frozen=True, eq=False)
class UserTable:
    """A table to join, in the order of its file."""

    format: "EosFormat"  # the form of the format that it has, and that the export then takes
    text: TextFile
    lines: Integers  # of each row
    rows: Floats
    core: tuple[str, ...] = ()  # lines with other columns than the crust's, passed on untouched
    notes: tuple[str, ...] = ()

    def require(self, valid: np.ndarray, cause: str) -> None:
        """Refuse the first row that isn't ``valid``."""
        if not valid.all():
            raise self.text.error(cause, int(self.lines[valid.argmin()]))


class FinishedTable(NamedTuple):
    """A table that is about to be written."""

    crust: Floats  # our rows
    deeper: Floats  # the joined table's, if any
    core: tuple[str, ...]  # see `UserTable`
    star: Star
    depth: Callable[[Floats], Floats]  # m below that star's surface, at pressures in dyn/cm²

    @property
    def rows(self) -> Floats:
        return np.concatenate([self.crust, self.deeper])


class Advice(NamedTuple):
    """What the user must do in the code that reads a table."""

    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()  # for what goes wrong with that code's defaults


class Preamble(NamedTuple):
    """The sentences for a header, by topic."""

    origin: Sequence[str]
    extent: Sequence[str]
    advice: Sequence[str]
    credits: Sequence[str]


@dataclass(frozen=True)
class EosFormat:
    """A single-file format, and what its reader needs."""

    name: str
    columns: str  # with their units, in ASCII
    side: int  # rows on each side of a jump
    composition: Callable[[CrustRows], Sequence[np.ndarray]]
    read: Callable[[TextFile], UserTable]
    write: Callable[[FinishedTable, Preamble], str]
    max_rows: float = math.inf
    floor: float = math.inf  # dyn/cm²; the reader needs two rows at or below it
    transitions: bool = False  # whether the reader takes a repeated pressure for a phase transition
    # Rows to put between a joined table's, given those and the crust's last row before them.
    bridges: Callable[[Floats], Floats] | None = None
    advise: Callable[[FinishedTable], Advice] | None = None

    @property
    def expected(self) -> str:
        """The format in words, for messages."""
        return f"{self.name} tables have the columns {self.columns}"


def as_text(*columns: np.ndarray, head: Sequence[str] = ()) -> str:
    """The lines of ``head``, then the columns: integers as they are, floats to 15 digits."""
    pattern = " ".join("{:4d}" if column.dtype.kind == "i" else "{: .14e}" for column in columns)
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return "\n".join([*head, *(pattern.format(*row) for row in rows), ""])


def round_up(value: float) -> float:
    """The next of 1, 2, 5, 10, 20 and so on: a setting that is easy to type."""
    decade = 10.0 ** math.floor(math.log10(value))
    return next(step * decade for step in (1, 2, 5, 10) if step * decade >= value)


def reading_notes(table: TextTable, count: int) -> tuple[str, ...]:
    """What was chosen or passed over in a table of which the first ``count`` columns were read."""
    return (*table.notes, *table.unread_notes(range(count)))


def leading_columns(
    table: TextTable, units: Sequence[str], expected: str
) -> tuple[Integers, Floats]:
    """Each row's line number, and the first columns, which must hold numbers in these ``units``."""
    if table.header:
        for name, unit in zip(table.header.cells, units, strict=False):
            _, stated = split_brackets(name)
            factor = worth(stated, unit) if stated and unit else None
            if factor is not None and not math.isclose(factor, 1):
                raise table.text.error(
                    f"the column {name!r} is in another unit; {expected}", table.header.line
                )
    rows, count = [], len(units)
    for line, cells in table.rows:
        row = [table.number(cell, line) for cell in cells[:count]]
        if (found := sum(value is not None for value in row)) < count:
            raise table.text.error(f"it has {found} of {count} numbers; {expected}", line)
        rows.append(row)
    return np.array([row.line for row in table.rows]), np.array(rows, float).reshape(-1, count).T
