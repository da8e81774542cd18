"""Numbers as people and their programs write them."""

import math
import re
from collections.abc import Iterable
from typing import Literal

# The decimal mark that a table is seen to use; "" if it shows none.
Mark = Literal[".", ",", ""]

_EXPONENT = r"(?:[eEdD][-+]?[0-9]+)?"
_SIMPLE = re.compile(rf"[-+]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+){_EXPONENT}")
# Thousands marks that can't be decimal marks: they repeat, or another mark follows.
_GROUPED = re.compile(
    r"[-+]?[1-9][0-9]{0,2}(?P<group>[,.' ’])[0-9]{3}(?:(?P=group)[0-9]{3})*"
    r"(?:(?!(?P=group))(?P<mark>[.,])[0-9]*)?"
)
_AMBIGUOUS = re.compile(r"[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_BLANKS = {
    *("", "-", "--", "---", "?", "*", ".", "...", "…"),
    *("na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "none", "no_data", "missing", "unknown"),
}
_FORTRAN = str.maketrans("dD,", "ee.")


def is_blank(cell: str) -> bool:
    """Whether a cell is empty, or a word or sign that stands for no value."""
    return cell.lower() in _BLANKS


def is_number(cell: str) -> bool:
    """Whether a cell is a number under some convention."""
    return bool(_SIMPLE.fullmatch(cell) or _GROUPED.fullmatch(cell))


def decimal_mark(cells: Iterable[str]) -> Mark:
    """The decimal mark that these cells prove: a comma if any has one, else a point."""
    mark: Mark = ""
    for cell in cells:
        if ("," in cell or (not mark and "." in cell)) and not _AMBIGUOUS.fullmatch(cell):
            grouped = _GROUPED.fullmatch(cell)
            proven = grouped["mark"] if grouped else _SIMPLE.fullmatch(cell) and cell
            if proven and "," in proven:
                return ","
            if proven:
                mark = "."
    return mark


def parse_number(cell: str, mark: Mark = "") -> float:
    """Read a finite number, or raise a ValueError that says what is wrong with it.

    ``mark`` settles what ``1,234`` and ``1.234`` mean.

    >>> [parse_number(cell) for cell in ("1.5D3", "-51,6", "1.234", "1,234.5", "1 234,5")]
    [1500.0, -51.6, 1.234, 1234.5, 1234.5]
    """
    value = float(plain_digits(cell, mark))
    if not math.isfinite(value):
        raise ValueError(f"{cell[:40]!r} is too large a number")
    return value


def plain_digits(cell: str, mark: Mark = "") -> str:
    """A number as Python spells it, with all its digits."""
    if ("," in cell) != (mark == ",") and _AMBIGUOUS.fullmatch(cell):
        whole, fraction = re.split("[.,]", cell)
        raise ValueError(
            f"{cell!r} may be {whole}{fraction} or {whole}.{fraction}: write all numbers with a "
            "decimal point and no thousands separator"
        )
    if _SIMPLE.fullmatch(cell):
        digits = cell
    elif grouped := _GROUPED.fullmatch(cell):
        digits = cell.replace(grouped["group"], "")
    else:
        raise ValueError(f"{cell[:40]!r} is not a number")
    return digits.translate(_FORTRAN)
