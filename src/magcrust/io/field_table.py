"""Reading the field against time, and perhaps the temperature, from a user's own simulation."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from magcrust._support.fields import MAX_B_STAR
from magcrust._support.temperature import history_kelvin
from magcrust._support.types import Floats
from magcrust.constants import B_REL, BOLTZMANN, YEAR
from magcrust.errors import DataWarning, FileFormatError, InputError, warn, with_flags
from magcrust.io.results.catalogue import COLUMNS
from magcrust.io.text.decoding import TableSource, read_text
from magcrust.io.text.delimited import TextTable, split_table
from magcrust.io.text.units import SCALE, split_brackets, worth

_PLAINLY_GAUSS = 1e8
_LEAST_POWER = 6  # B1 and T2 are more likely the first and the second of something
_SAME = 1e-4  # two columns that agree so closely hold one quantity


class Measure(NamedTuple):
    """A quantity that a column may hold."""

    what: str
    names: re.Pattern[str]  # of a header in lower case; the group is what follows the name
    unit: str
    units: Mapping[str, float]  # the common ones, in ``unit``


_TIME = Measure(
    "time",
    re.compile(r"(?:time|age|t)(?![a-z])(.*)"),
    "yr",
    {
        **dict.fromkeys(("s", "sec", "seconds"), 1 / YEAR),
        **dict.fromkeys(("d", "days"), 1 / 365.25),
        **dict.fromkeys(("y", "yr", "yrs", "year", "years", "a"), 1.0),
        **{"kyr": 1e3, "myr": 1e6, "gyr": 1e9},
    },
)
_FIELD = Measure(
    "field",
    re.compile(r"(?:magnetic[ _]field|b[ _]?field|field|b(?=star)|b(?![a-z]))(.*)"),
    "G",
    {"g": 1.0, "gauss": 1.0, "t": 1e4, "tesla": 1e4, "rel": B_REL, "brel": B_REL, "star": B_REL},
)
_TEMPERATURE = Measure(
    "temperature",
    re.compile(r"(?:(?:\w+[ _])?temp(?:erature)?|k_?b?_?t|t(?:b|c|core|crust|int)?)(?![a-z])(.*)"),
    "K",
    {"k": 1.0, "kelvin": 1.0, "gk": 1e9, "kev": 1e-3 / BOLTZMANN, "mev": 1 / BOLTZMANN},
)
_JOINERS = frozenset({*_TIME.units, "g", "gauss", "kelvin", "kev"})
_LOGARITHM = re.compile(r"(?<![a-z])(?:log(?:_?10)?|lg|dex)(?:(?![a-z])|(?=[bt](?![a-z])))", re.I)
# What changes a unit, in a way that isn't read: a stray number or prefix, a power, a logarithm.
_OTHER_FACTOR = re.compile(
    r"\d\d|[(\[]\W*\d|\^|(?<![a-z])(ln|thousands?|[mb]illions?|kilo|mega|giga|[km] (?=y))(?![a-xz])"
)
_SUBSCRIPT = re.compile(r"_?(\d{1,2})(?![\d.e^*+-])")  # as in B14 and T9
_NOT_THE_CRUST = re.compile(r"(?<![a-z])(s|surf(ace)?|e|eff(ective)?|bb|inf(ty|inity)?|∞)(?![a-z])")


class FieldTable(NamedTuple):
    """What a table of the field against time holds."""

    time: Floats  # yr
    b_star: Floats
    source: str
    notes: tuple[str, ...]  # what had to be assumed
    temperature: Floats | None  # K


class Tabulated(NamedTuple):
    """A column in its measure's unit, or as it stands if its header has ``no_unit``."""

    column: int
    values: Floats
    no_unit: bool


def read_field_table(source: TableSource) -> FieldTable:
    """Read a table of times, fields and perhaps temperatures."""
    table = split_table(read_text(source), is_header=_is_header, joiners=_JOINERS)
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
    # Our own history, as CSV, has no units; its other columns all follow from those that we read.
    ours = [i for i, name in enumerate(names) if split_brackets(name)[0] in COLUMNS]
    if not {"time", "b_star", "field"} <= {split_brackets(name)[0] for name in names}:
        ours = []
    if taken := [what for what, one in assumed.items() if one.no_unit and one.column not in ours]:
        notes.append(f"{table.text.name} gives no unit: took {' and '.join(taken)}")
    notes += table.unread_notes(read, ours if temperature else ours + thermal)
    for note in notes:
        warn(note, DataWarning)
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
    return bool(_matching(_TIME, cells) and _matching(_FIELD, cells))


def _is_temperature(name: str) -> bool:
    """Whether a header that may be a time is, beside another one, the temperature."""
    words = re.findall("[a-z]+", name.lower())
    capital = re.match("T(?![a-zA-Z])", _LOGARITHM.sub("", name).strip(" _("))
    return bool(capital) or words[-1] in _TEMPERATURE.units


def _is_plain(measure: Measure, name: str) -> bool:
    """Whether a header is the measure's name and a unit, with no word such as ``inf``."""
    rest = SCALE.sub("", _after_name(measure, split_brackets(name)[0]) or "")
    return all(word in (*measure.units, "in") for word in re.findall("[a-z]+", rest))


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
    found = _matching(_FIELD, names) if names else [1]
    if not found:
        raise _not_one(table, _FIELD, 0)
    field, *others = (_tabulated(table, _FIELD, i) for i in found)
    twins = all(_is_plain(_FIELD, names[i]) for i in found) if others else True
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
    inner = [i for i in found if not _NOT_THE_CRUST.search(SCALE.sub("", names[i].lower()))]
    if len(inner) > 1:
        inner = [i for i in inner if _is_plain(_TEMPERATURE, names[i]) or "crust" in names[i]]
    if len(inner) != 1:
        offered = " or ".join(repr(names[i]) for i in found)
        raise table.text.error(f"can't take {offered} for the crust's temperature: name that T_K")
    temperature = _tabulated(table, _TEMPERATURE, inner[0])
    try:
        return temperature._replace(values=history_kelvin(temperature.values))
    except InputError as error:
        raise table.text.error(with_flags(error)) from None


def _tabulated(table: TextTable, measure: Measure, column: int) -> Tabulated:
    name = table.header.cells[column] if table.header else ""
    factor = _unit(table, measure, name) if name else None
    numbers = table.numbers(column)
    if None in numbers:
        line = table.rows[numbers.index(None)].line
        raise table.text.error(f"the {measure.what} is blank", line)
    values = np.array(numbers, float)
    with np.errstate(over="ignore"):
        values = (10**values if _LOGARITHM.search(name) else values) * (factor or 1.0)
    if (huge := np.flatnonzero(np.isinf(values))).size:
        raise table.text.error(f"the {measure.what} is too large", table.rows[huge[0]].line)
    return Tabulated(column, values, factor is None)


def _unit(table: TextTable, measure: Measure, name: str) -> float | None:
    """The worth of the unit that a header gives, if it gives one."""
    rest = _after_name(measure, name) or ""
    scale = SCALE.search(rest)
    if not scale and measure is not _TIME and (scale := _SUBSCRIPT.fullmatch(rest)):
        return 10.0 ** int(scale[1]) if int(scale[1]) >= _LEAST_POWER else None
    rest = SCALE.sub("", rest)
    words = re.findall(r"[^\W\d_]+", rest)
    understood = not _OTHER_FACTOR.search(rest)
    if words and words[-1] in measure.units and understood:
        return measure.units[words[-1]] * 10.0 ** int(scale[1] if scale else 0)
    written = split_brackets(_LOGARITHM.sub("", name))[1] or re.split("[ _/]", name)[-1]
    ask = words and understood and _may_be_unit(measure, name, written)
    if ask and (factor := worth(written, measure.unit)):
        return factor
    if scale or not understood or re.search(r"[(\[/]", rest) or (words and measure is _TIME):
        raise table.text.error(
            f"can't tell the unit of {name!r}: use one of {', '.join(measure.units)}",
            table.header.line if table.header else None,
        )
    return None


def _may_be_unit(measure: Measure, name: str, word: str) -> bool:
    """Whether a header's last word is worth asking astropy about: kG is, but not pol or min."""
    return name.endswith((")", "]")) or (len(word) == 2 and word[1] in (measure.unit, "T", "a"))
