"""Units in a table's header, or in a row of their own under it."""

import re
from collections.abc import Sequence
from functools import lru_cache

from magcrust._support.units import unit_factor
from magcrust.io.text.numbers import is_blank

# A power of ten before a unit: 1e14, 10^14, 10**14, 10^{14}, or 10+14 as the journals write it.
SCALE = re.compile(r"(?:1(?:\.0*)?[eE]|10(?:\^|\*\*|(?=[-+])))[{(]?([-+]?\d{1,2})[})]?\s*")
BRACKETED = re.compile(r"[(\[](.*)[)\]]")

_UNIT = re.compile(
    rf"(?:(?:in|log(?:10)?|[x×]) ?)?(?:{SCALE.pattern})?"
    r"(?:[kMG]?(?:G|T|K|yrs?)|[kM]a|[sdyu]|ms|(?i:[kmg]?ev(?: ?/ ?(?:c\^?2|c²|A|u))?|amu|da"
    r"|(?:micro|[µμ])-?u|[kmg]?years?|[kmg]yrs?|days?|sec(?:onds?)?|gauss|tesla|kelvin|fm|B_?rel))"
)
# What stands in a row of units under a column that has none.
_NO_UNIT = re.compile(r"(?i)-*|1|units?:?|(unit|dimension)less|counts?|int(eger)?|str(ing)?|text")


def is_unit(cell: str) -> bool:
    """Whether a cell is one of the units that our tables commonly have, or stands in brackets.

    >>> [is_unit(cell) for cell in ("keV", "1e14 G", "[fm-3]", "(1+)", "Fe")]
    [True, True, True, False, False]
    """
    if inside := BRACKETED.fullmatch(cell):
        return not inside[1] or any(map(str.isalpha, inside[1])) or inside[1] == "-"
    return bool(_UNIT.fullmatch(cell))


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
def worth(unit: str, target: str) -> float | None:
    """As `unit_factor`, for a unit that may have a power of ten before it.

    >>> worth("10+2kG", "G"), worth("fm", "G")
    (100000.0, None)
    """
    scale = SCALE.match(unit)
    name = unit[scale.end() :] if scale else unit
    factor = unit_factor(name, target) if name[:1].isalpha() else None
    return factor and factor * 10.0 ** int(scale[1] if scale else 0)
