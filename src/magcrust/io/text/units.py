"""Units in a table's header, or in a row of their own under it."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from magcrust._support.units import spellings, unit_factor
from magcrust.io.text.numbers import is_blank

# A power of ten before a unit: 1e14, 10^14, 10**14, 10^{14}, or 10+14 as the journals write it.
SCALE = re.compile(r"(?:1(?:\.0*)?[eE]|10(?:\^|\*\*|(?=[-+])))[{(]?([-+]?\d{1,2})[})]?\s*")
BRACKETED = re.compile(r"[(\[](.*)[)\]]")

_DRESSED_UNIT = re.compile(
    rf"(?:(?:in|log(?:10)?|[x×]) ?)?(?:{SCALE.pattern})?(?P<name>.+?)(?: ?/ ?(?i:c\^?2|A|u))?"
)
# Alone in a cell, these are more often a column's name or an element's symbol.
_MORE_OFTEN_A_NAME = re.compile("[kMGTP]?[gt]|[GBP]?a|m|in|pt")
# Letter case tells the shortest units from names: T and t, K and k.
_SHORT_UNITS = {name for name in spellings() if not _MORE_OFTEN_A_NAME.fullmatch(name)}
_LONG_UNITS = {"ev", "da", "fm", *(name.lower() for name in spellings() if len(name) > 2)}
# What stands in a row of units under a column that has none.
_NO_UNIT = re.compile(r"(?i)-*|1|units?:?|(unit|dimension)less|counts?|int(eger)?|str(ing)?|text")


def is_unit(cell: str) -> bool:
    """Whether a cell is one of the listed units, or stands in brackets.

    >>> [is_unit(cell) for cell in ("keV", "1e14 G", "[fm-3]", "(1+)", "Fe")]
    [True, True, True, False, False]
    """
    if inside := BRACKETED.fullmatch(cell):
        return not inside[1] or any(map(str.isalpha, inside[1])) or inside[1] == "-"
    parts = _DRESSED_UNIT.fullmatch(unicodedata.normalize("NFKC", cell))
    return bool(parts and (parts["name"] in _SHORT_UNITS or parts["name"].lower() in _LONG_UNITS))


def is_unit_row(cells: Sequence[str]) -> bool:
    """Whether some of these cells are units, and none is a number or a nuclide."""
    others = [cell for cell in cells if not is_unit(cell)]
    with_digits = [cell for cell in others if re.match(r"[-+.]?\d|\w+-?\d{2}", cell)]
    return len(others) < len(cells) and not with_digits


def with_unit(name: str, unit: str) -> str:
    """A column's name with its unit, if it has one: ``time (kyr)``."""
    if inside := BRACKETED.fullmatch(unit):
        unit = inside[1].strip()
    return name if is_blank(unit) or _NO_UNIT.fullmatch(unit) else f"{name} ({unit})"


def split_brackets(name: str) -> tuple[str, str]:
    """A column's name without the brackets at its end, and what they hold.

    >>> split_brackets("B [1e14 G]"), split_brackets("B")
    (('B', '1e14 G'), ('B', ''))
    """
    parts = re.fullmatch(r"([^(\[]*)[(\[](.*)[)\]]", name)
    return (parts[1].strip(), parts[2].strip()) if parts else (name, "")


@lru_cache(maxsize=64)
def worth(unit: str, target: str, only_listed: bool = False) -> float | None:
    """As `unit_factor`, for a unit that may have a power of ten before it.

    >>> worth("10+2kG", "G"), worth("fm", "G")
    (100000.0, None)
    """
    scale = SCALE.match(unit)
    name = unit[scale.end() :] if scale else unit
    factor = unit_factor(name, target, only_listed) if name[:1].isalpha() else None
    return factor and factor * 10.0 ** int(scale[1] if scale else 0)
