"""Checking what users type or pass: numbers and choices."""

import math
import re
import reprlib
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from magcrust._support.units import convert
from magcrust.constants import MADELUNG_BCC, MADELUNG_WS
from magcrust.errors import InputError

_POWER = re.compile(r"(?:(.+?)\s*[x×*]\s*)?10(?:\^|\*\*)\{?([-+]?\d+)\}?")
_WITH_UNIT = re.compile(
    r"""(?P<number>
            (?:[-+]?[\d.]+\s*[x×*]\s*)? 10(?:\^|\*\*)\{?[-+]?\d+\}?  # 2x10^16
            | [-+]?(?:[\d.][\d._]*(?:[edED][-+]?\d+)? | inf | nan)    # 2e16
        )
        \s*(?P<unit> (?![edED][-+\d]) (?:[^\W\d_] | / | (?<=\s)1\s*/) .* )""",
    re.VERBOSE,
)
_LONGEST = 200  # characters in a number with its unit


def _plain_text(text: str) -> str:
    text = re.sub("[⁰¹²³⁴-⁹⁻]+", r"^\g<0>", text)  # before NFKC flattens the superscripts
    return unicodedata.normalize("NFKC", text).replace("−", "-").strip()


def from_text(text: str) -> float:
    """Read 1e16, 1d16, 10^16, 2x10^16 or 2×10¹⁶; raises ValueError otherwise."""
    text = _plain_text(text)
    if power := _POWER.fullmatch(text):
        text = f"{power[1] or 1}e{power[2]}"
    return float(re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", text))


def split_unit(text: str) -> tuple[float, str]:
    """A number and the unit after it, which may be empty; raises ValueError otherwise.

    >>> split_unit("10kyr"), split_unit("1e-4 MeV/fm3"), split_unit("1d16")
    ((10.0, 'kyr'), (0.0001, 'MeV/fm3'), (1e+16, ''))
    """
    try:
        return from_text(text), ""
    except ValueError:
        if len(text) > _LONGEST or not (match := _WITH_UNIT.fullmatch(_plain_text(text))):
            raise
    return from_text(match["number"]), match["unit"]


def _is_quantity(value: Any) -> bool:
    return hasattr(getattr(value, "unit", None), "is_equivalent")


def has_unit(value: Any) -> bool:
    """Whether a value says what it is in: a Quantity with a dimension, or text like 1e16G."""
    if isinstance(value, str):
        try:
            return bool(split_unit(value)[1])
        except ValueError:
            return False
    return _is_quantity(value) and not value.unit.is_equivalent("")


def mixed_items(value: Any) -> list[Any] | None:
    """The items of a sequence that holds text or Quantities, each to be read by itself."""
    if getattr(getattr(value, "dtype", None), "kind", "") in ("O", "U") and np.ndim(value):
        return None if _is_quantity(value) else list(value)
    if isinstance(value, list | tuple) and any(
        isinstance(item, str | list | tuple) or hasattr(item, "unit") for item in value
    ):
        return list(value)
    return None


def _in_unit(value: Any, what: str, unit: str) -> Any:
    """``value`` without its own unit, if it has one."""
    if isinstance(value, str):
        value, own = split_unit(value)
        if own and not unit:
            raise ValueError
        return convert(value, own, unit, what) if own else value
    if not _is_quantity(value):
        return value
    if value.unit.is_equivalent(unit):
        return getattr(value, "quantity", value).to_value(unit)
    if not unit:
        raise InputError(f"{what} must be a plain number, not one in {value.unit}")
    return convert(np.asarray(value, float), str(value.unit) or "1", unit, what)


def numbers(value: Any, what: str, unit: str = "") -> NDArray[np.float64]:
    """Finite floats in ``unit``, from a number, an array, a Series, a Quantity or text like 10kyr.

    A bare number is taken to be in ``unit``. ``what`` names the value in errors.
    """
    given = value
    mask = getattr(value, "mask", False)
    if not callable(mask) and np.any(mask):  # a pandas Series has a method of that name
        raise InputError(f"{what} has masked values")
    try:
        if (items := mixed_items(value)) is not None:
            value = [numbers(item, what, unit) for item in items]
        value = _in_unit(value, what, unit)
        if value is None or np.asarray(value).dtype.kind in "bcmM":  # bool, complex, dates
            raise TypeError
        array = np.asarray(value, float)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        expected = f"a number in {unit}, or one with its unit" if unit else "a number"
        raise InputError(f"{what} must be {expected}, not {reprlib.repr(given)}") from None
    if not np.isfinite(array).all():
        raise InputError(f"{what} must be finite, not {array[~np.isfinite(array)][0]}")
    return array


def within(values: Any, what: str, low: float, high: float, hint: str = "") -> NDArray[np.float64]:
    """As `numbers`, from ``low`` to ``high``. ``hint`` ends the error."""
    array = numbers(values, what)
    if array.size and not low <= array.min() <= array.max() <= high:
        culprit = array.min() if array.min() < low else array.max()
        raise InputError(f"{what} must lie between {low:g} and {high:g}, not {culprit:g}{hint}")
    return array


def number(value: Any, what: str, unit: str = "") -> float:
    """As `numbers`, for exactly one."""
    if type(value) in (int, float) and abs(value) < 1e300:
        return float(value)
    array = numbers(value, what, unit)
    if array.ndim:
        raise InputError(f"{what} must be one number here, not an array of {array.size}")
    return float(array)


def positive(value: Any, what: str, unit: str = "") -> float:
    """As `number`, above zero."""
    if (result := number(value, what, unit)) <= 0:
        raise InputError(f"{what} must be positive, not {result:g}")
    return result


def _integer(value: Any) -> int | None:
    if isinstance(value, str):
        with suppress(ValueError):
            return int(value)  # exact, however long
        with suppress(ValueError):
            value = from_text(value)
    if isinstance(value, float | np.floating):
        return int(value) if float(value).is_integer() else None
    return int(value) if isinstance(value, int | np.integer) else None


def whole(value: Any, what: str, low: float = -math.inf, high: float = math.inf) -> int:
    """An integer within limits, from 10000, 1e4 or the text of either."""
    count = _integer(value)
    if count is None or not low <= count <= high:
        limits = ""
        if low > -math.inf:
            limits = f" from {low} to {high:,}" if high < math.inf else f" from {low} up"
        raise InputError(f"{what} must be a whole number{limits}, not {reprlib.repr(value)}")
    return count


def range_points(value: Any, most: int, ranges: int = 1) -> int:
    """The number of points in each of some ``ranges``, whose grid may have ``most`` in all.

    >>> range_points("1e2", 1_000_000, ranges=3)
    100
    """
    what = "the number of points" + (f" in each of {ranges} ranges" if ranges > 1 else "")
    return whole(value, what, 2, int(most ** (1 / max(ranges, 1)) + 1e-6))


def choice(value: str, what: str, options: Collection[str]) -> str:
    """One of ``options``, in any letter case."""
    if (key := str(value).strip().lower()) in options:
        return key
    raise InputError(f"unknown {what} {value!r}; {suggestion(key, options)}")


def suggestion(word: str, options: Collection[str]) -> str:
    """Name the nearest of ``options``, and list them all."""
    import difflib

    close = difflib.get_close_matches(word, list(options), n=1, cutoff=0.5)
    return (f"did you mean {close[0]}? The" if close else "the") + (
        f" choices are {', '.join(options)}"
    )


def madelung_constant(value: str | float) -> float:
    """``bcc``, ``ws`` or a number."""
    if isinstance(value, str) and value.strip()[:1].isalpha():
        named = {"bcc": MADELUNG_BCC, "ws": MADELUNG_WS}
        return named[choice(value, "Madelung constant", named)]
    constant = number(value, "the Madelung constant")
    if not -2 <= constant <= 0:
        raise InputError(
            f"the Madelung constant must lie between -2 and 0 (bcc is -0.896), not {constant:g}"
        )
    return min(constant, -1e-30)  # with no lattice at all, zero pressure would be empty space
