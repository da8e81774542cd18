"""The Brussels–Montreal HFB tables as BRUSLIB serves them."""

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import find_line, numeric_rows, words

FORMAT = "a BRUSLIB table"

_MASS_NAMES = ("mcal", "mass_excess")
_PLACEHOLDER = 999.99


def _is_header(line: str) -> bool:
    names = words(line)
    return names[:3] == ["z", "a", "bet2"] and any(name in names for name in _MASS_NAMES)


def recognises(text: TextFile) -> bool:
    """Whether this is a BRUSLIB file."""
    header = find_line(text, _is_header)
    return header is not None and "," not in text.lines[header - 1]


def read(text: TextFile) -> list[MassRow]:
    """The calculated mass excesses."""
    header = find_line(text, _is_header) or 1
    names = words(text.lines[header - 1])
    column = next(names.index(name) for name in _MASS_NAMES if name in names)
    return [
        MassRow(number, int(row[0]), int(row[1]), row[column])
        for number, row in numeric_rows(text, header + 1, [len(names)], FORMAT)
        if row[column] != _PLACEHOLDER
    ]
