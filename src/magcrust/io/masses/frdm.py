"""The FRDM2012 table of Atomic Data and Nuclear Data Tables, which has no header."""

from magcrust.io.masses.rows import MassRow, free_excess
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import damaged, fields, find_line, numeric_rows

FORMAT = "the FRDM2012 table"

_WIDTHS = (17, 19)  # the measured mass and its uncertainty are blank where there is none
_Z, _N, _A, _BINDING, _EXCESS = 0, 1, 2, 13, 14
_AGREE = 0.1  # MeV, between the binding energy and the mass


def _is_row(row: list[float]) -> bool:
    return (
        len(row) in _WIDTHS
        and row[_Z] + row[_N] == row[_A]
        and abs(row[_BINDING] + row[_EXCESS] - free_excess(row[_Z], row[_A])) < _AGREE
    )


def _first_row(text: TextFile) -> int | None:
    first = find_line(text, lambda line: len(fields(line)) > 2)
    return first if first and _is_row(fields(text.lines[first - 1])) else None


def recognises(text: TextFile) -> bool:
    """Whether the first row has this layout, with a binding energy and a mass that agree."""
    return _first_row(text) is not None


def read(text: TextFile) -> list[MassRow]:
    """The FRDM mass excesses, not the FRLDM ones that end each row."""
    rows = []
    for number, row in numeric_rows(text, _first_row(text) or 1, _WIDTHS, FORMAT):
        if row[_Z] + row[_N] != row[_A]:
            raise damaged(text, number, FORMAT)
        rows.append(MassRow(number, int(row[_Z]), int(row[_A]), row[_EXCESS]))
    return rows
