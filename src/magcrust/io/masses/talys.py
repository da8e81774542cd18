"""The mass files of the reaction code TALYS: one for each element, with no header."""

import re

from magcrust.constants import ATOMIC_MASS_UNIT
from magcrust.io.masses.rows import MassRow
from magcrust.io.text.file import TextFile
from magcrust.io.text.fixed import body, damaged

FORMAT = "a TALYS mass file"

# Z, A, the atomic mass in u and the mass excess in MeV; then a model's deformations, and a name.
_ROW = re.compile(
    r"\s*(?P<z>\d{1,3})\s+(?P<a>\d{1,3})\s+(?P<mass>\d+\.\d{6})\s+(?P<excess>-?\d*\.\d{6})"
    r"(?P<shape>\s*-?\d*\.\d)?(?!\d{4})"
)
_AGREE = 0.002  # MeV, between the mass and the excess


def _parsed(line: str) -> re.Match[str] | None:
    if row := _ROW.match(line):
        excess = (float(row["mass"]) - int(row["a"])) * ATOMIC_MASS_UNIT
        if abs(excess - float(row["excess"])) < _AGREE:
            return row
    return None


def _first_row(text: TextFile) -> re.Match[str] | None:
    return _parsed(next((line for _, line in body(text, 1)), ""))


def recognises(text: TextFile) -> bool:
    """Whether the first row has this layout, with a mass and a mass excess that agree."""
    return _first_row(text) is not None


def is_evaluation(text: TextFile) -> bool:
    """Whether it holds the evaluated masses, which come without deformations."""
    row = _first_row(text)
    return row is not None and not row["shape"]


def read(text: TextFile) -> list[MassRow]:
    """The mass excesses."""
    rows = []
    for number, line in body(text, 1):
        if not (row := _parsed(line)):
            raise damaged(text, number, FORMAT)
        rows.append(MassRow(number, int(row["z"]), int(row["a"]), float(row["excess"])))
    return rows
