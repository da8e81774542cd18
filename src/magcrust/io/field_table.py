"""Reading the field against time, and perhaps the temperature, from a user's own simulation."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from magcrust._support.fields import MAX_B_STAR
from magcrust._support.temperature import history_kelvin
from magcrust._support.types import Floats
from magcrust._support.units import dimension_of, spellings
from magcrust.constants import B_REL
from magcrust.errors import DataWarning, FileFormatError, InputError, warn, with_flags
from magcrust.io.results.catalogue import COLUMNS
from magcrust.io.text.comments import StatedUnit, stated_units
from magcrust.io.text.decoding import TableSource, read_text
from magcrust.io.text.delimited import TextTable, split_table
from magcrust.io.text.header import SEARCHED
from magcrust.io.text.splitting import COMMENT
from magcrust.io.text.units import SCALE, split_brackets, worth

_PLAINLY_GAUSS = 1e8
_LEAST_POWER = 6  # B1 and T2 are more likely the first and the second of something
_SAME = 1e-4  # two columns that agree so closely hold one quantity


class Measure(NamedTuple):
    """A quantity that a column may hold."""

    what: str
    names: re.Pattern[str]  # of a header in lower case; the group is what follows the name
    unit: str


_TIME = Measure("time", re.compile(r"(?:time|age|t)(?![a-z])(.*)"), "yr")
_FIELD = Measure(
    "field", re.compile(r"(?:magnetic[ _]field|b[ _]?field|field|b(?=star)|b(?![a-z]))(.*)"), "G"
)
# The dipole's, the pole's or a mean field, as evolution codes name them. A plain B goes first.
_MEAN = r"(?:avg|av|average|mean|rms)"
_OTHER_FIELD = _FIELD._replace(
    names=re.compile(
        rf"(?:b(?:d|dip|dipole|p|pol|pole|crust|{_MEAN})|<b>"
        rf"|(?:{_MEAN}|dipol(?:e|ar)|polar|crust(?:al)?)[ _.]*(?:b|(?:magnetic )?field))"
        r"(?![a-z])(.*)"
    )
)
_INSIDE = "b|c|core|crust|crustal|int|interior|internal|inner|base|cent(?:er|re|ral)"
_OUTSIDE = "s|surf|surface|e|eff|bb|pole|obs|inf"
_TEMPERATURE = Measure(
    "temperature",
    re.compile(
        rf"(?:(?:\w+[ _])*temp(?:erature)?|(?:k_?b?_?)?t(?:{_INSIDE}|{_OUTSIDE})?)(?![a-z])(.*)"
    ),
    "K",
)
# The words that the crust's temperature may have in its header, beside a unit. Any other may
# mean the surface's, or one that is redshifted or fitted to a spectrum.
_OF_THE_CRUST = re.compile(
    rf"temp(?:erature)?|(?:kb?)?t(?:{_INSIDE})?|{_INSIDE}|kb?|in|of|the|local"
)
_IN_B_REL = ("star", "rel")  # b_star, B/B_rel
_JOINERS = frozenset({*map(str.lower, spellings("yr")), "g", "gauss", "kelvin", "kev"})
_LOGARITHM = re.compile(r"(?<![a-z])(?:log(?:_?10)?|lg|dex)(?:(?![a-z])|(?=[bt]))", re.I)
# What changes a unit, in a way that isn't read: a stray number or prefix, a power, a logarithm.
_OTHER_FACTOR = re.compile(
    r"\d\d|[(\[]\W*\d|\^|(?<![a-z])(ln|thousands?|[mb]illions?|kilo|mega|giga|[km] (?=y))(?![a-xz])"
)
_SUBSCRIPT = re.compile(r"_?(\d{1,2})(?![\d.e^*+-])")  # as in B14 and T9
_WORD = re.compile(r"[^\W\d_]+")


class FieldTable(NamedTuple):
    """What a table of the field against time holds."""

    time: Floats  # yr
    b_star: Floats
    source: str
    notes: tuple[str, ...]  # what had to be assumed
    temperature: Floats | None  # K


class Tabulated(NamedTuple):
    """A column in its measure's unit, or as it stands if the file gives it ``no_unit``."""

    column: int
    values: Floats
    no_unit: bool
    notes: tuple[str, ...] = ()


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


def _after_name(measure: Measure, name: str) -> str | None:
    """What follows the measure's name in a header, in lower case; None if it has another."""
    bare = _LOGARITHM.sub("", name).strip(" _(").lower()
    found = measure.names.fullmatch(re.sub(r"(?<!\*)\*(?!\*)", "star", bare))
    return found[1] if found else None


def _matching(measure: Measure, names: Sequence[str]) -> list[int]:
    return [i for i, name in enumerate(names) if _after_name(measure, name) is not None]


def _is_header(cells: list[str]) -> bool:
    return bool(
        _matching(_TIME, cells) and (_matching(_FIELD, cells) or _matching(_OTHER_FIELD, cells))
    )


def _is_a_remark(table: TextTable) -> bool:
    """Whether what passed for the header is a comment on one column's unit: ``# B in G``."""
    if not table.header or table.text.grid or _is_header(table.header.cells):
        return False
    line = table.text.lines[table.header.line - 1]
    stated = list(stated_units({table.header.line: line}))
    return bool(
        COMMENT.match(line) and len(stated) == 1 and len((stated[0].subject or "").split()) == 1
    )


def _is_temperature(name: str) -> bool:
    """Whether a header that may be a time is, beside another one, the temperature."""
    capital = re.match("T(?![a-zA-Z])", _LOGARITHM.sub("", name).strip(" _("))
    return bool(capital or _listed(_TEMPERATURE, _WORD.findall(name)[-1]))


def _is_plain(measure: Measure, name: str) -> bool:
    """Whether a header is the measure's name and a unit, with no word such as ``inf``."""
    rest = SCALE.sub("", _after_name(measure, split_brackets(name)[0]) or "")
    return all(word == "in" or _listed(measure, word) for word in _WORD.findall(rest))


def _listed(measure: Measure, word: str) -> float | None:
    """The worth of a word, if it is one of the measure's common units."""
    if measure.unit == "G" and word.lower() in _IN_B_REL:
        return B_REL
    return worth(word, measure.unit, only_listed=True)


def _is_of_the_crust(name: str) -> bool:
    """Whether a temperature's header has no word or sign that could make it another one."""
    bare = _LOGARITHM.sub("", SCALE.sub("", name))
    words = [word.lower() for word in _WORD.findall(bare) if not _listed(_TEMPERATURE, word)]
    if any("crust" in word for word in words):
        words = [word for word in words if not re.fullmatch(_MEAN, word)]
    redshifted = re.search("[∞~\u0303]", bare)
    return not redshifted and all(map(_OF_THE_CRUST.fullmatch, words))


def _not_one(table: TextTable, measure: Measure, found: int) -> FileFormatError:
    return table.text.error(
        f"{found} columns look like the {measure.what}; keep one, and name the two time_yr and "
        "B_G (or b_star)",
        table.header.line if table.header else None,
    )


def _time(table: TextTable, names: Sequence[str]) -> Tabulated:
    found = _matching(_TIME, names) if names else [0]
    if len(found) > 1:
        found = [i for i in found if not _is_temperature(names[i])]
    if len(found) > 1:  # such as time and time_inf
        found = [i for i in found if _is_plain(_TIME, names[i])] or found
    if len(found) != 1:
        raise _not_one(table, _TIME, len(found))
    return _tabulated(table, _TIME, found[0])


def _field(table: TextTable, names: Sequence[str]) -> Tabulated:
    """The one column of the field; or the first of several that say the same, as in our history."""
    measure = _OTHER_FIELD if names and not _matching(_FIELD, names) else _FIELD
    found = _matching(measure, names) if names else [1]
    if not found:
        raise _not_one(table, _FIELD, 0)
    field, *others = (_tabulated(table, measure, i) for i in found)
    twins = all(_is_plain(measure, names[i]) for i in found) if others else True
    if not (twins and all(np.allclose(one.values, field.values, _SAME, 0) for one in others)):
        raise _not_one(table, _FIELD, len(found))
    if field.no_unit and field.values.max() < _PLAINLY_GAUSS:
        raise table.text.error(
            f"the field, up to {field.values.max():g}, has no unit and is too weak for gauss: "
            "name its column b_star, B_G or B_T"
        )
    return field


def _temperature_columns(names: Sequence[str], taken: Sequence[int]) -> list[int]:
    times = _matching(_TIME, names)
    return [
        i
        for i in _matching(_TEMPERATURE, names)
        if i not in taken and (i not in times or _is_temperature(names[i]))
    ]


def _temperature(table: TextTable, names: Sequence[str], found: Sequence[int]) -> Tabulated:
    """The crust's temperature, from the one of these columns that can hold it."""
    inner = [i for i in found if _is_of_the_crust(names[i])]
    if len(inner) > 1:
        inner = [i for i in inner if _is_plain(_TEMPERATURE, names[i]) or "crust" in names[i]]
    if len(inner) != 1:
        offered = " or ".join(repr(names[i]) for i in found)
        raise table.text.error(
            f"can't take {offered} for the temperature inside the crust, which is neither the "
            "surface's nor redshifted: name that T_K"
        )
    temperature = _tabulated(table, _TEMPERATURE, inner[0])
    try:
        return temperature._replace(values=history_kelvin(temperature.values))
    except InputError as error:
        raise table.text.error(with_flags(error)) from None


def _tabulated(table: TextTable, measure: Measure, column: int) -> Tabulated:
    name = table.header.cells[column] if table.header else ""
    factor = _unit(table, measure, name) if name else None
    notes = []
    if factor is None and (stated := _unit_in_comments(table, measure, name)):
        factor = worth(stated.unit, measure.unit, only_listed=True)
        where = table.text.place(stated.line)
        notes.append(
            f"{table.text.name}: took the {measure.what} in {stated.unit}, as {where} says"
        )
    numbers = table.numbers(column)
    if None in numbers:
        line = table.rows[numbers.index(None)].line
        raise table.text.error(f"the {measure.what} is blank", line)
    values = np.array(numbers, float)
    with np.errstate(over="ignore"):
        values = (10**values if _LOGARITHM.search(name) else values) * (factor or 1.0)
    if (huge := np.flatnonzero(np.isinf(values))).size:
        raise table.text.error(f"the {measure.what} is too large", table.rows[huge[0]].line)
    return Tabulated(column, values, factor is None, tuple(notes))


def _unit(table: TextTable, measure: Measure, name: str) -> float | None:
    """The worth of the unit that a header gives, if it gives one."""
    rest = _after_name(measure, name) or ""
    scale = SCALE.search(rest)
    if not scale and measure is not _TIME and (scale := _SUBSCRIPT.fullmatch(rest)):
        return 10.0 ** int(scale[1]) if int(scale[1]) >= _LEAST_POWER else None
    rest = SCALE.sub("", rest)
    words = _WORD.findall(rest)
    understood = not _OTHER_FACTOR.search(rest)
    if words and understood:
        # In the letter case that was written, which tells MK from mK.
        last = next((w for w in _WORD.findall(name)[::-1] if w.lower() == words[-1]), words[-1])
        if factor := _listed(measure, last):
            return factor * 10.0 ** int(scale[1] if scale else 0)
        bracketed = split_brackets(_LOGARITHM.sub("", name))[1]
        if bracketed and (factor := worth(bracketed, measure.unit)):
            return factor
    if scale or not understood or re.search(r"[(\[/]", rest) or (words and measure is _TIME):
        raise table.text.error(
            f"can't tell the unit of {name!r}: use {dimension_of(measure.unit).examples}",
            table.header.line if table.header else None,
        )
    return None


def _unit_in_comments(table: TextTable, measure: Measure, name: str) -> StatedUnit | None:
    """Where the words around a table give a column's unit. If they only may, that is an error."""
    text, first, last = table.text, table.rows[0].line, table.rows[-1].line
    if text.grid or text.lines[0].startswith("# %ECSV"):  # these mark their units
        return None
    around = [*range(1, first)[-SEARCHED:], *range(last + 1, len(text.lines) + 1)[:SEARCHED]]
    remarks = {line: text.lines[line - 1] for line in around}
    if table.header:  # only what follows the names
        remarks[table.header.line] = "".join(
            re.split(r"(?<=\w)\s+[#!]", remarks[table.header.line])[1:]
        )
    own, stray = [], []
    for stated in stated_units(remarks):
        factor = worth(stated.unit, measure.unit, only_listed=True)
        words = re.findall(r"\w+", stated.subject or "")
        is_about = stated.subject is None or any(_names(measure, name, word) for word in words)
        if factor and is_about and not re.search(r"(?i)\b(log|lg|ln)", stated.subject or ""):
            own.append((factor, stated))
        elif (factor and (is_about or factor != 1)) or (stated.declared and is_about):
            stray.append(stated)
    stray += [stated for factor, stated in own if factor != own[0][0]]
    if stray and (not own or len({factor for factor, _ in own}) > 1):
        raise text.error(
            f"can't tell whether {stray[0].unit!r} is the unit of the {measure.what}: give that in "
            "the header, as in time_kyr, B_G or T_K",
            stray[0].line,
        )
    return own[0][1] if own else None


def _names(measure: Measure, name: str, word: str) -> bool:
    """Whether a word in a comment stands for the column that has this ``name``, or none."""
    if word in ("t", "T"):
        return measure is (_TIME if word == "t" else _TEMPERATURE) or word == name
    singular = word.lower().removesuffix("s") if len(word) > 3 else word
    return word == name or _after_name(measure, singular) == ""
