"""The Weizsäcker–Skyrme table WS4, as its authors publish it."""

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import damaged, find_line, numeric_rows, words

FORMAT = "the WS4 table"


def _is_header(line: str) -> bool:
    names = words(line)
    return names[:3] == ["a", "z", "beta2"] and names[-3:] == ["eth", "mexp", "mth"]


def recognises(text: TextFile) -> bool:
    """Whether this is the WS4 file."""
    return find_line(text, _is_header) is not None


def read(text: TextFile) -> list[MassRow]:
    """The calculated mass excesses."""
    header = find_line(text, _is_header) or 1
    width = len(words(text.lines[header - 1]))
    rows = [
        MassRow(number, int(row[1]), int(row[0]), row[-1])
        for number, row in numeric_rows(text, header + 1, [width], FORMAT)
    ]
    if rows:
        # The mass ends the row, so only its digits show whether it is whole.
        *_, energy, _, mass = text.lines[rows[-1].line - 1].split()
        if len(mass.partition(".")[2]) < len(energy.partition(".")[2]):
            raise damaged(text, rows[-1].line, FORMAT)
    return rows
