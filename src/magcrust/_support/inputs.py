"""Checking what users type or pass: numbers and choices."""

import difflib
import math
import re
import unicodedata
from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from magcrust.constants import MADELUNG_BCC, MADELUNG_WS
from magcrust.errors import InputError

_POWER = re.compile(r"(?:(.+?)\s*[x×*]\s*)?10(?:\^|\*\*)\{?([-+]?\d+)\}?")


def from_text(text: str) -> float:
    """Read 1e16, 1d16, 10^16, 2x10^16 or 2×10¹⁶; raises ValueError otherwise."""
    text = re.sub("[⁰¹²³⁴-⁹⁻]+", r"^\g<0>", text)  # before NFKC flattens the superscripts
    text = unicodedata.normalize("NFKC", text).replace("−", "-").strip()
    if power := _POWER.fullmatch(text):
        text = f"{power[1] or 1}e{power[2]}"
    return float(re.sub(r"(?<=[\d.])[dD](?=[-+]?\d)", "e", text))


def numbers(value: Any, what: str, unit: str = "") -> NDArray[np.float64]:
    """Finite floats from a number, its text, an array, or a Quantity converted to ``unit``."""
    try:
        if isinstance(value, list | tuple) and any(
            isinstance(item, str) or hasattr(item, "unit") for item in value
        ):
            value = [numbers(item, what, unit) for item in value]
        if np.any(getattr(value, "mask", False)):
            raise InputError(f"{what} has masked values")
        if getattr(value, "unit", None) is not None:
            value = getattr(value, "quantity", value).to_value(unit)
        if value is None or np.asarray(value).dtype.kind in "bc":
            raise TypeError
        array = np.asarray(from_text(value) if isinstance(value, str) else value, float)
    except InputError:
        raise
    except (TypeError, ValueError, OverflowError):
        expected = f"a number in {unit}" if unit else "a number"
        raise InputError(f"{what} must be {expected}, not {value!r}") from None
    if not np.isfinite(array).all():
        raise InputError(f"{what} must be finite, not {array[~np.isfinite(array)][0]}")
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


def whole(value: Any, what: str, low: int, high: float = math.inf) -> int:
    """An integer within limits."""
    if not isinstance(value, int | np.integer) or not low <= value <= high:
        limits = f"from {low} to {high:,}" if high < math.inf else f"from {low} up"
        raise InputError(f"{what} must be a whole number {limits}, not {value!r}")
    return int(value)


def choice(value: str, what: str, options: Collection[str]) -> str:
    """One of ``options``, in any letter case."""
    if (key := str(value).strip().lower()) in options:
        return key
    raise InputError(f"unknown {what} {value!r}; {suggestion(key, options)}")


def suggestion(word: str, options: Collection[str]) -> str:
    """Name the nearest of ``options``, and list them all."""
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
