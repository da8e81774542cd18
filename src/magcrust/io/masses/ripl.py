"""The mass tables of the IAEA's Reference Input Parameter Library (RIPL).

A row is Z, A, the element and a flag, and then fields ten wide: Mexp, its error and Mth. The
evaluation has no Mth, and the older layout no error.
"""

import math
import re
from collections.abc import Iterator

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.file import TextFile
from magcrust.io.text.fixed import body, damaged, find_line, words

FORMAT = "a RIPL mass table"

_LABEL = re.compile(r"(?=.{12}[012](?: |$))(?=.{3}[0-9].{3}[0-9] ) *[0-9]+ +[0-9]+ ")
_FIELD = re.compile(r" *|(?=.{10}$) *-?[0-9]*\.[0-9]+")
_Z, _A, _ELEMENT, _FLAG = slice(0, 4), slice(4, 8), slice(9, 11), 12
_MEASURED, _SECOND, _THIRD = slice(13, 23), slice(23, 33), slice(33, 43)
_ESTIMATE = "1"
_HEADER = ["z", "a", "s", "fl", "mexp"]


def _is_row(line: str, *fields: slice) -> bool:
    return bool(_LABEL.match(line)) and all(_FIELD.fullmatch(line[field]) for field in fields)


def _is_telling_row(line: str) -> bool:
    """A row that no plain table of numbers has by chance."""
    has_mass = "." in line[_MEASURED.start : _THIRD.stop]
    return _is_row(line, _MEASURED, _SECOND) and line[_ELEMENT].strip().isalpha() and has_mass


def _header(text: TextFile) -> int | None:
    return find_line(text, lambda line: words(line)[: len(_HEADER)] == _HEADER)


def recognises(text: TextFile) -> bool:
    """Whether this is a RIPL mass file."""
    first = find_line(text, _is_telling_row)
    if first is None or _header(text):
        return first is not None
    # Under another header, a plain table may happen to have these widths.
    return not any("z" in words(line) and "fl" not in words(line) for line in text.lines[:first])


def _lines(text: TextFile, *fields: slice) -> Iterator[tuple[int, str]]:
    """The rows, in which these fields must be whole."""
    header = _header(text)
    for number, line in body(text, header + 1 if header else find_line(text, _LABEL.match) or 1):
        if line.lstrip().startswith("["):  # the units
            continue
        if not _is_row(line, *fields):
            raise damaged(text, number, FORMAT)
        yield number, line


def _calculated(text: TextFile) -> slice | None:
    """Where Mth stands, if the file has it."""
    if header := _header(text):
        names = words(text.lines[header - 1])[len(_HEADER) :]
        return next(
            (at for at, name in zip((_SECOND, _THIRD), names, strict=False) if name == "mth"), None
        )
    lines = [line for _, line in _lines(text, _MEASURED, _SECOND) if line[_SECOND].strip()]
    if 2 * sum(map(_has_second_mass, lines)) > len(lines):
        return _SECOND
    return _THIRD if any(line[_THIRD].strip() for _, line in _lines(text)) else None


def _has_second_mass(line: str) -> bool:
    """Whether the second field is a mass like the first, and not an error."""
    second = float(line[_SECOND])
    if second < 0 or not line[_MEASURED].strip():
        return True
    return abs(second - float(line[_MEASURED])) < second / 2


def is_evaluation(text: TextFile) -> bool:
    """Whether this is a RIPL mass file with no calculated masses."""
    return recognises(text) and _calculated(text) is None


def read(text: TextFile) -> list[MassRow]:
    """The calculated mass excesses. Rows that hold only a measured one are passed over."""
    at = _calculated(text) or _THIRD
    return [
        MassRow(number, int(line[_Z]), int(line[_A]), float(line[at]))
        for number, line in _lines(text, _MEASURED, _SECOND, at)
        if line[at].strip()
    ]


def read_evaluation(text: TextFile) -> list[MassRow]:
    """The evaluated mass excesses, with their uncertainties and the flag for estimates."""
    rows = []
    for number, line in _lines(text, _MEASURED, _SECOND):
        if mass := line[_MEASURED].strip():
            sigma = float(line[_SECOND].strip() or math.nan)
            rounding = 10.0 ** -len(mass.partition(".")[2]) / 2
            z, a, estimated = int(line[_Z]), int(line[_A]), line[_FLAG] == _ESTIMATE
            rows.append(MassRow(number, z, a, float(mass), sigma, estimated, rounding))
    return rows
