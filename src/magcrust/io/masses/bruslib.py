"""The Brussels–Montreal HFB tables as BRUSLIB serves them."""

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import find_line, has_numeric_rows, numeric_rows, words

FORMAT = "a BRUSLIB table"

_MASS_NAMES = ("mcal", "mass_excess")
_Z, _A = 0, 1
_PLACEHOLDER = 999.99


def _is_header(line: str) -> bool:
    names = words(line)
    return names[:3] == ["z", "a", "bet2"] and any(name in names for name in _MASS_NAMES)


def recognises(text: TextFile) -> bool:
    """Whether this is a BRUSLIB file."""
    header = find_line(text, _is_header)
    return has_numeric_rows(text, header)


def read(text: TextFile) -> list[MassRow]:
    """The calculated mass excesses."""
    header = find_line(text, _is_header) or 1
    names = words(text.lines[header - 1])
    column = next(names.index(name) for name in _MASS_NAMES if name in names)
    return [
        MassRow(number, int(row[_Z]), int(row[_A]), row[column])
        for number, row in numeric_rows(text, header + 1, [len(names)], FORMAT)
        if row[column] != _PLACEHOLDER
    ]
