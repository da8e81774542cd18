"""Reading the field against time, from a user's own simulation."""

import re
from typing import NamedTuple

import numpy as np

from magcrust._support.fields import MAX_B_STAR
from magcrust._support.types import Floats, PathLike
from magcrust.constants import B_REL, YEAR
from magcrust.errors import DataWarning, warn
from magcrust.io.text.decoding import read_text
from magcrust.io.text.delimited import TextTable, split_table

_YEARS = {"s": 1 / YEAR, "sec": 1 / YEAR, "seconds": 1 / YEAR, "d": 1 / 365.25, "days": 1 / 365.25}
_YEARS |= dict.fromkeys(("y", "yr", "yrs", "year", "years", "a"), 1.0)
_YEARS |= {"kyr": 1e3, "myr": 1e6, "gyr": 1e9}
_GAUSS = {"g": 1.0, "gauss": 1.0, "t": 1e4, "tesla": 1e4, "rel": B_REL, "star": B_REL}
_TIME = re.compile(r"(?:time|age|t)(?![a-z])(.*)")
_FIELD = re.compile(r"(?:magnetic[ _]field|b[ _]?field|field|b(?=star)|b(?![a-z]))(.*)")
_SCALE = re.compile(r"(?:1e|10\^)\+?(\d{1,2})\s*")
_PLAINLY_GAUSS = 1e8


class FieldTable(NamedTuple):
    """What a table of the field against time holds."""

    time: Floats  # yr
    b_star: Floats
    source: str
    notes: tuple[str, ...]  # what had to be assumed


def read_field_table(path: PathLike) -> FieldTable:
    """Read a plain table of times and fields."""
    table = split_table(read_text(path), is_header=_is_header, joiners={*_YEARS, "g", "gauss"})
    time, field, notes = _columns(table)
    for i, (line, _) in enumerate(table.rows):
        if i and time[i] <= time[i - 1]:
            raise table.text.error("the time doesn't rise from the row before", line)
        if not 0 <= field[i] / B_REL <= MAX_B_STAR:
            raise table.text.error(f"the field, {field[i]:g} G, is outside 0 to 1e18 G", line)
    for note in notes:
        warn(note, DataWarning)
    source = f"{table.text.name}, SHA-256 {table.text.sha256}"
    return FieldTable(time, field / B_REL, source, tuple(notes))


def _matching(pattern: re.Pattern[str], cells: list[str]) -> list[tuple[int, str]]:
    found = (pattern.fullmatch(cell.strip().lower().replace("*", "star")) for cell in cells)
    return [(i, match[1]) for i, match in enumerate(found) if match]


def _is_header(cells: list[str]) -> bool:
    return bool(_matching(_TIME, cells) and _matching(_FIELD, cells))


def _column(
    table: TextTable, pattern: re.Pattern[str], what: str, place: int, units: dict[str, float]
) -> tuple[Floats, float | None]:
    """A column's numbers, and the worth of its unit if the header gives one."""
    factor = None
    if table.header:
        line, cells = table.header
        found = _matching(pattern, cells)
        if what == "time" and len(found) > 1:  # T is the temperature, beside t
            found = [(i, rest) for i, rest in found if not re.match("T(?![a-zA-Z])", cells[i])]
        if len(found) != 1:
            raise table.text.error(
                f"{len(found)} columns look like the {what}; keep one, and name the two time_yr "
                "and B_G (or b_star)",
                line,
            )
        place, rest = found[0]
        scale = _SCALE.search(rest)
        words = re.findall("[a-z]+", _SCALE.sub("", rest))
        if words and words[-1] in units:
            factor = units[words[-1]] * 10 ** int(scale[1] if scale else 0)
        elif scale or re.search(r"[(\[/]|\d\d", rest) or (words and what == "time"):
            raise table.text.error(
                f"can't tell the unit of {cells[place]!r}: use one of {', '.join(units)}", line
            )
    values = table.numbers(place)
    if None in values:
        raise table.text.error(f"the {what} is blank", table.rows[values.index(None)].line)
    return np.array(values, float), factor


def _columns(table: TextTable) -> tuple[Floats, Floats, list[str]]:
    """Years, gauss, and what was assumed to get them."""
    if not table.header and table.width != 2:
        raise table.text.error(
            f"it has {table.width} columns and no header: add one that names time_yr and B_G"
        )
    time, years = _column(table, _TIME, "time", 0, _YEARS)
    field, gauss = _column(table, _FIELD, "field", 1, _GAUSS)
    assumed = [] if years else ["the time as years"]
    if gauss is None:
        if field.max() < _PLAINLY_GAUSS:
            raise table.text.error(
                f"the field, up to {field.max():g}, has no unit and is too weak for gauss: "
                "name its column b_star, B_G or B_T"
            )
        assumed.append("the field as gauss")
    notes = [f"{table.text.name} gives no unit: took {' and '.join(assumed)}"] if assumed else []
    return time * (years or 1.0), field * (gauss or 1.0), notes
