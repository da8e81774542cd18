"""The times, fields and temperatures in a table: which header names which, and in what unit."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust._support.units import dimension_of
from magcrust.constants import B_REL
from magcrust.io.text.comments import StatedUnit, stated_units
from magcrust.io.text.delimited import TextTable
from magcrust.io.text.header import SEARCHED
from magcrust.io.text.units import SCALE, split_brackets, worth


class Measure(NamedTuple):
    """A quantity that a column may hold."""

    what: str
    names: re.Pattern[str]  # of a header in lower case; the group is what follows the name
    unit: str


TIME = Measure("time", re.compile(r"(?:time|age|t)(?![a-z])(.*)"), "yr")
FIELD = Measure(
    "field", re.compile(r"(?:magnetic[ _]field|b[ _]?field|field|b(?=star)|b(?![a-z]))(.*)"), "G"
)
# The dipole's, the pole's or a mean field, as evolution codes name them. A plain B goes first.
_MEAN = r"(?:avg|av|average|mean|rms)"
OTHER_FIELD = FIELD._replace(
    names=re.compile(
        rf"(?:b(?:d|dip|dipole|p|pol|pole|crust|{_MEAN})|<b>"
        rf"|(?:{_MEAN}|dipol(?:e|ar)|polar|crust(?:al)?)[ _.]*(?:b|(?:magnetic )?field))"
        r"(?![a-z])(.*)"
    )
)
_INSIDE = "b|c|core|crust|crustal|int|interior|internal|inner|base|cent(?:er|re|ral)"
FAR_AWAY = r"inf(?:ty|inity)?|∞|far(?:[ _-]away)?|red(?:shifted)?"  # in a header
_OUTSIDE = "s|surf|surface|e|eff|bb|pole|obs|inf"
TEMPERATURE = Measure(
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
_CALLED_OTHERWISE = r"[^,;.]*\b(?i:surface|red-?shifted|effective|observed|at infinity)"
_IN_B_REL = ("star", "rel")  # b_star, B/B_rel
_LOGARITHM = re.compile(r"(?<![a-z])(?:log(?:_?10)?|lg|dex)(?:(?![a-z])|(?=[bt]))", re.I)
# What changes a unit, in a way that isn't read: a stray number or prefix, a power, a logarithm.
_OTHER_FACTOR = re.compile(
    r"\d\d|[(\[]\W*\d|\^|(?<![a-z])(ln|thousands?|[mb]illions?|kilo|mega|giga|[km] (?=y))(?![a-xz])"
)
_SUBSCRIPT = re.compile(r"_?(\d{1,2})(?![\d.e^*+-])")  # as in B14 and T9
_LEAST_POWER = 6  # B1 and T2 are more likely the first and the second of something
_WORD = re.compile(r"[^\W\d_]+")


class Tabulated(NamedTuple):
    """A column in its measure's unit, or as it stands if the file gives it ``no_unit``."""

    column: int
    values: Floats
    no_unit: bool
    notes: tuple[str, ...] = ()


def _after_name(measure: Measure, name: str) -> str | None:
    """What follows the measure's name in a header, in lower case; None if it has another."""
    bare = _LOGARITHM.sub("", name).strip(" _(").lower()
    found = measure.names.fullmatch(re.sub(r"(?<!\*)\*(?!\*)", "star", bare))
    return found[1] if found else None


def matching(measure: Measure, names: Sequence[str]) -> list[int]:
    """The columns whose names may be the measure's."""
    return [i for i, name in enumerate(names) if _after_name(measure, name) is not None]


def is_temperature(name: str) -> bool:
    """Whether a header that may be a time is, beside another one, the temperature."""
    capital = re.match("T(?![a-zA-Z])", _LOGARITHM.sub("", name).strip(" _("))
    return bool(capital or _listed(TEMPERATURE, _WORD.findall(name)[-1]))


def is_plain(measure: Measure, name: str) -> bool:
    """Whether a header is the measure's name and a unit, with no word such as ``inf``."""
    rest = SCALE.sub("", _after_name(measure, split_brackets(name)[0]) or "")
    return all(word == "in" or _listed(measure, word) for word in _WORD.findall(rest))


def _listed(measure: Measure, word: str) -> float | None:
    """The worth of a word, if it is one of the measure's common units."""
    if measure.unit == "G" and word.lower() in _IN_B_REL:
        return B_REL
    return worth(word, measure.unit, only_listed=True)


def is_of_the_crust(table: TextTable, name: str) -> bool:
    """Whether no word or sign in its header, or in a comment on it, makes a temperature another."""
    subject = rf"(?<!\w)(?:{re.escape(split_brackets(name)[0])}|T)(?!\w)"
    if any(re.search(subject + _CALLED_OTHERWISE, line) for line in _remarks(table).values()):
        return False
    bare = _LOGARITHM.sub("", SCALE.sub("", name))
    words = [word.lower() for word in _WORD.findall(bare) if not _listed(TEMPERATURE, word)]
    if any("crust" in word for word in words):
        words = [word for word in words if not re.fullmatch(_MEAN, word)]
    redshifted = re.search("[∞~\u0303]", bare)
    return not redshifted and all(map(_OF_THE_CRUST.fullmatch, words))


def tabulated(table: TextTable, measure: Measure, column: int) -> Tabulated:
    """Read a column, in the unit that its header or a comment gives."""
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
    if not scale and measure is not TIME and (scale := _SUBSCRIPT.fullmatch(rest)):
        return 10.0 ** int(scale[1]) if int(scale[1]) >= _LEAST_POWER else None
    rest = SCALE.sub("", rest)
    words = _WORD.findall(rest)
    understood = not _OTHER_FACTOR.search(rest)
    if words and understood:
        # In the letter case that was written, which tells MK from mK.
        last = next((w for w in _WORD.findall(name)[::-1] if w.lower() == words[-1]), words[-1])
        if factor := _listed(measure, last):
            return factor * 10.0 ** int(scale[1] if scale else 0)
        # astropy knows more, but outside brackets it is asked only about the likes of uG.
        is_prefixed = len(last) == 2 and last[1] in (measure.unit, "T", "a")
        written = split_brackets(_LOGARITHM.sub("", name))[1] or (last if is_prefixed else "")
        if written and (factor := worth(written, measure.unit)):
            return factor
    if scale or not understood or re.search(r"[(\[/]", rest) or (words and measure is TIME):
        raise table.text.error(
            f"can't tell the unit of {name!r}: use {dimension_of(measure.unit).examples}",
            table.header.line if table.header else None,
        )
    return None


def _remarks(table: TextTable) -> dict[int, str]:
    """The comments and titles around a table, by line. Formats that mark their units have none."""
    text, first, last = table.text, table.rows[0].line, table.rows[-1].line
    if text.grid or text.lines[0].startswith("# %ECSV"):
        return {}
    around = [*range(1, first)[-SEARCHED:], *range(last + 1, len(text.lines) + 1)[:SEARCHED]]
    remarks = {line: text.lines[line - 1] for line in around}
    if table.header:  # only what follows the names
        _, *after = re.split(r"(?<=\S)\s+[#!]", remarks[table.header.line])
        remarks[table.header.line] = " ".join(after)
    return remarks


def _unit_in_comments(table: TextTable, measure: Measure, name: str) -> StatedUnit | None:
    """Where the words around a table give a column's unit. If they only may, that is an error."""
    own, stray = [], []
    for stated in stated_units(_remarks(table)):
        factor = worth(stated.unit, measure.unit, only_listed=True)
        words = re.findall(r"\w+", stated.subject or "")
        is_about = stated.subject is None or any(_names(measure, name, word) for word in words)
        if factor and is_about and not re.search(r"(?i)\b(log|lg|ln)", stated.subject or ""):
            own.append((factor, stated))
        elif (factor and (is_about or factor != 1)) or (stated.declared and is_about):
            stray.append(stated)
    stray += [stated for factor, stated in own if factor != own[0][0]]
    if stray and (not own or len({factor for factor, _ in own}) > 1):
        raise table.text.error(
            f"can't tell whether {stray[0].unit!r} is the unit of the {measure.what}: give that in "
            "the header, as in time_kyr, B_G or T_K",
            stray[0].line,
        )
    return own[0][1] if own else None


def _names(measure: Measure, name: str, word: str) -> bool:
    """Whether a word in a comment stands for the column that has this ``name``, or none."""
    if word in ("t", "T"):
        return measure is (TIME if word == "t" else TEMPERATURE) or word == name
    singular = word.lower().removesuffix("s") if len(word) > 3 else word
    return word == name or _after_name(measure, singular) == ""
