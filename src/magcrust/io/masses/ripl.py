"""The mass tables of the IAEA's Reference Input Parameter Library (RIPL)."""

import re

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import body, damaged, find_line, words

FORMAT = "a RIPL mass table"

# Fortran (2i4,1x,a2,1x,i1,3f10.3): Z, A, element, flag, Mexp, its error, Mth.
_LABEL = re.compile(r"(?=.{12}[012](?: |$))(?=.{3}[0-9].{3}[0-9] ) *([0-9]+) +([0-9]+) \w[\w ] ")
_FIELD = re.compile(r" *|(?=.{10}$) *-?[0-9]*\.[0-9]{3}")
_MASSES = (slice(13, 23), slice(23, 33), slice(33, 43))


def _is_row(line: str) -> bool:
    return bool(_LABEL.match(line)) and all(_FIELD.fullmatch(line[field]) for field in _MASSES)


def _is_telling_row(line: str) -> bool:
    """A row that no plain table of numbers has by chance."""
    return _is_row(line) and line[9].isalpha() and "." in line


def _start(text: TextFile) -> int | None:
    header = find_line(text, lambda line: words(line)[:5] == ["z", "a", "s", "fl", "mexp"])
    return header + 1 if header else find_line(text, _is_telling_row)


def recognises(text: TextFile) -> bool:
    """Whether this is a RIPL mass file."""
    return _start(text) is not None


def read(text: TextFile) -> list[MassRow]:
    """The calculated mass excesses. Rows that hold only a measured one are passed over."""
    rows: list[MassRow] = []
    for number, line in body(text, _start(text) or 1):
        if not rows and line.split()[0].lower() == "[mev]":
            continue
        if not _is_row(line):
            raise damaged(text, number, FORMAT)
        if mass := line[_MASSES[-1]].strip():
            rows.append(MassRow(number, int(line[:4]), int(line[4:8]), float(mass)))
    return rows
