"""The Weizsäcker–Skyrme table WS4, as its authors publish it."""

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import damaged, find_line, has_numeric_rows, numeric_rows, words

FORMAT = "the WS4 table"

_A, _Z, _EXCESS = 0, 1, -1


def _is_header(line: str) -> bool:
    names = words(line)
    return names[:3] == ["a", "z", "beta2"] and names[-3:] == ["eth", "mexp", "mth"]


def recognises(text: TextFile) -> bool:
    """Whether this is the WS4 file."""
    return has_numeric_rows(text, find_line(text, _is_header))


def read(text: TextFile) -> list[MassRow]:
    """The calculated mass excesses."""
    header = find_line(text, _is_header) or 1
    width = len(words(text.lines[header - 1]))
    rows = [
        MassRow(number, int(row[_Z]), int(row[_A]), row[_EXCESS])
        for number, row in numeric_rows(text, header + 1, [width], FORMAT)
    ]
    if rows and text.printed:
        # The mass ends the row, so only its digits show whether it is whole.
        *_, energy, _, mass = text.lines[rows[-1].line - 1].split()
        if len(mass.partition(".")[2]) < len(energy.partition(".")[2]):
            raise damaged(text, rows[-1].line, FORMAT)
    return rows
