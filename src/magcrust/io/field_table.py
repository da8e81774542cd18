"""Reading the field against time, and perhaps the temperature, from a user's own simulation."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from magcrust._support.fields import MAX_B_STAR
from magcrust._support.temperature import history_kelvin
from magcrust._support.types import Floats
from magcrust._support.units import spellings
from magcrust.constants import B_REL
from magcrust.errors import DataWarning, FileFormatError, InputError, warn, with_flags
from magcrust.io.measures import (
    FAR_AWAY,
    FIELD,
    OTHER_FIELD,
    TEMPERATURE,
    TIME,
    Measure,
    Tabulated,
    is_of_the_crust,
    is_plain,
    is_temperature,
    matching,
    tabulated,
)
from magcrust.io.results.catalogue import COLUMNS
from magcrust.io.text.comments import stated_units
from magcrust.io.text.decoding import TableSource, read_text
from magcrust.io.text.delimited import TextTable, split_table
from magcrust.io.text.splitting import COMMENT
from magcrust.io.text.units import split_brackets

_PLAINLY_GAUSS = 1e8
_SAME = 1e-4  # two columns that agree so closely hold one quantity
_JOINERS = frozenset({*map(str.lower, spellings("yr")), "g", "gauss", "kelvin", "kev"})


class FieldTable(NamedTuple):
    """What a table of the field against time holds."""

    time: Floats  # yr
    b_star: Floats
    source: str
    notes: tuple[str, ...]  # what had to be assumed
    temperature: Floats | None  # K


def read_field_table(source: TableSource) -> FieldTable:
    """Read a table of times, fields and perhaps temperatures."""
    table = split_table(read_text(source), is_header=_is_header, joiners=_JOINERS)
    if _is_a_remark(table):
        table = replace(table, header=None)
    names = table.header.cells if table.header else []
    if not names and table.width != 2:
        raise table.text.error(
            f"it has {table.width} columns and no header: add one that names time_yr and B_G"
        )
    time, field = _time(table, names), _field(table, names)
    if (stalls := np.flatnonzero(np.diff(time.values) <= 0)).size:
        line = table.rows[stalls[0] + 1].line
        raise table.text.error("the time doesn't rise from the row before", line)
    b_star = field.values / B_REL
    if (wild := np.flatnonzero((b_star < 0) | (b_star > MAX_B_STAR))).size:
        cause = f"the field, {field.values[wild[0]]:g} G, is outside 0 to 1e18 G"
        raise table.text.error(cause, table.rows[wild[0]].line)

    notes, read = list(table.notes), [time.column, field.column]
    if names and re.search(FAR_AWAY, names[time.column], re.IGNORECASE):
        notes.append(
            f"{table.text.name}: {names[time.column]!r} looks like the time far away, but was "
            "taken as local. Multiply it by sqrt(1 - r_s/R), which is 0.81 for the default star"
        )
    thermal = _temperature_columns(names, read)
    try:
        temperature = _temperature(table, names, thermal) if thermal else None
    except FileFormatError as error:
        temperature = None
        notes.append(f"{with_flags(error)}. The temperature was left out")
    assumed = {"the time as years": time, "the field as gauss": field}
    if temperature:
        assumed["the temperature as kelvin"] = temperature
        read.append(temperature.column)
    notes += [note for one in assumed.values() for note in one.notes]
    # Our own history, as CSV, has no units; its other columns all follow from those that we read.
    ours = [i for i, name in enumerate(names) if split_brackets(name)[0] in COLUMNS]
    if not {"time", "b_star", "field"} <= {split_brackets(name)[0] for name in names}:
        ours = []
    if taken := [what for what, one in assumed.items() if one.no_unit and one.column not in ours]:
        notes.append(f"{table.text.name} gives no unit: took {' and '.join(taken)}")
    notes += table.unread_notes(read, ours if temperature else ours + thermal)
    for note in notes:
        warn(note, DataWarning)
    if temperature:
        used = names[temperature.column]
        notes.append(f"{table.text.name}: took the column {used!r} for the crust's temperature")
    credit = f"{table.text.name}, SHA-256 {table.text.sha256}"
    kelvin = temperature.values if temperature else None
    return FieldTable(time.values, b_star, credit, tuple(notes), kelvin)


def _is_header(cells: list[str]) -> bool:
    return bool(matching(TIME, cells) and (matching(FIELD, cells) or matching(OTHER_FIELD, cells)))


def _is_a_remark(table: TextTable) -> bool:
    """Whether what passed for the header is a comment on one column's unit: ``# B in G``."""
    if not table.header or table.text.grid or _is_header(table.header.cells):
        return False
    line = table.text.lines[table.header.line - 1]
    stated = list(stated_units({table.header.line: line}))
    return bool(
        COMMENT.match(line) and len(stated) == 1 and len((stated[0].subject or "").split()) == 1
    )


def _not_one(table: TextTable, measure: Measure, found: int) -> FileFormatError:
    return table.text.error(
        f"{found} columns look like the {measure.what}; keep one, and name the two time_yr and "
        "B_G (or b_star)",
        table.header.line if table.header else None,
    )


def _time(table: TextTable, names: Sequence[str]) -> Tabulated:
    found = matching(TIME, names) if names else [0]
    if len(found) > 1:
        found = [i for i in found if not is_temperature(names[i])]
    if len(found) > 1:  # such as time and time_inf
        found = [i for i in found if is_plain(TIME, names[i])] or found
    if len(found) != 1:
        raise _not_one(table, TIME, len(found))
    return tabulated(table, TIME, found[0])


def _field(table: TextTable, names: Sequence[str]) -> Tabulated:
    """The one column of the field; or the first of several that say the same, as in our history."""
    measure = OTHER_FIELD if names and not matching(FIELD, names) else FIELD
    found = matching(measure, names) if names else [1]
    if not found:
        raise _not_one(table, FIELD, 0)
    field, *others = (tabulated(table, measure, i) for i in found)
    twins = all(is_plain(measure, names[i]) for i in found) if others else True
    if not (twins and all(np.allclose(one.values, field.values, _SAME, 0) for one in others)):
        raise _not_one(table, FIELD, len(found))
    if field.no_unit and field.values.max() < _PLAINLY_GAUSS:
        raise table.text.error(
            f"the field, up to {field.values.max():g}, has no unit and is too weak for gauss: "
            "name its column b_star, B_G or B_T"
        )
    return field


def _temperature_columns(names: Sequence[str], taken: Sequence[int]) -> list[int]:
    times = matching(TIME, names)
    return [
        i
        for i in matching(TEMPERATURE, names)
        if i not in taken and (i not in times or is_temperature(names[i]))
    ]


def _temperature(table: TextTable, names: Sequence[str], found: Sequence[int]) -> Tabulated:
    """The crust's temperature, from the one of these columns that can hold it."""
    inner = [i for i in found if is_of_the_crust(table, names[i])]
    if len(inner) > 1:
        inner = [i for i in inner if is_plain(TEMPERATURE, names[i]) or "crust" in names[i]]
    if len(inner) != 1:
        offered = " or ".join(repr(names[i]) for i in found)
        raise table.text.error(
            f"can't take {offered} for the temperature inside the crust, which is neither the "
            "surface's nor redshifted: name that T_K"
        )
    temperature = tabulated(table, TEMPERATURE, inner[0])
    try:
        return temperature._replace(values=history_kelvin(temperature.values))
    except InputError as error:
        raise table.text.error(with_flags(error)) from None
