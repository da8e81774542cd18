"""Magnetic fields as users give them, and the model's limits on them."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from magcrust._support.inputs import (
    has_unit,
    mixed_items,
    number,
    numbers,
    range_points,
    split_unit,
)
from magcrust.constants import B_REL
from magcrust.errors import InputError, ValidityWarning, warn

MOST_POINTS = 200_000  # in a range of fields
# Between each limit and the field as typed lies one rounding, in the division by B_rel.
MAX_B_STAR = 1e18 / B_REL * (1 + 1e-12)
_NUCLEI_CHANGE = 1e17 / B_REL * (1 + 1e-12)
_NEXT_TO_NOTHING = 1e6  # G; a bare number below this was probably meant as B*
_SURELY_GAUSS = 1e8  # a B* above this was probably meant in gauss


def _gauss(field: Any) -> NDArray[np.float64]:
    if isinstance(field, str):
        try:
            split_unit(field)
        except ValueError:
            raise InputError(
                f"can't read the field {field!r}: write it as 1e16, 1e16G or '1e12 T'"
            ) from None
    gauss = numbers(field, "the field", "G")
    is_bare = not any(map(has_unit, [field, *(mixed_items(field) or ())]))
    if is_bare and gauss.size and 0 < gauss.max() < _NEXT_TO_NOTHING:
        warn(
            f"a field of {gauss.max():g} is read as gauss, which is next to nothing here. "
            f"For B/B_rel use --b-star {gauss.max():g}",
            ValidityWarning,
        )
    return gauss


def as_b_star(value: Any, what: str = "B*") -> NDArray[np.float64]:
    """B* from bare numbers, which are B* already, or from fields that carry their unit."""
    if has_unit(value):
        return np.asarray(numbers(value, "the field", "G") / B_REL)
    if (items := mixed_items(value)) and not np.ma.is_masked(value):
        value = [as_b_star(item, what) for item in items]
    return numbers(value, what)


def fields(b_star: Any, field: Any, flag: str = "") -> NDArray[np.float64]:
    """B* from whichever of the two was given. ``flag`` is the options' suffix, for messages."""
    if (b_star is None) == (field is None):
        raise InputError(
            f"give the magnetic field {'once' if field is not None else 'first'}: "
            f"--field{flag} 1e16G, or --b-star{flag} 200 in units of B_rel = {B_REL:.3g} G"
        )
    values = as_b_star(b_star) if field is None else _gauss(field) / B_REL
    if values.size and (low := values.min()) < 0:
        shown = f"B* = {low:g}" if field is None else f"{low * B_REL:g} G"
        raise InputError(f"the field can't be negative ({shown}); give its strength")
    if values.size and (high := values.max()) > MAX_B_STAR:
        hint = ""
        if field is None and high > _SURELY_GAUSS and not has_unit(b_star):
            hint = f". If {high:g} is in gauss, use --field{flag} {high:g}"
        raise InputError(
            f"the field {high * B_REL:.6g} G (B* = {high:.6g}) is above the limit of 1e18 G, "
            f"where field-free nuclear masses mean nothing{hint}"
        )
    return values + 0.0  # no negative zero


def one_field(b_star: Any, field: Any, flag: str = "") -> float:
    """As `fields`, for exactly one."""
    if field is None and type(b_star) in (int, float) and 0 < b_star <= MAX_B_STAR:
        return float(b_star)
    return number(fields(b_star, field, flag), "the field")


def field_notes(b_star: float) -> list[str]:
    """Warn of a field that changes nuclei, and return the warning for the result's notes."""
    if b_star <= _NUCLEI_CHANGE:
        return []
    note = (
        f"above 1e17 G (here {b_star * B_REL:.3g} G) the field changes the nuclei themselves; "
        "the masses used are those at zero field"
    )
    warn(note, ValidityWarning)
    return [note]


def field_range(
    b_star_min: Any = None, b_star_max: Any = None, field_min: Any = None, field_max: Any = None
) -> tuple[float, float]:
    """The ends of a range in B*; it starts from zero by default."""
    high = one_field(b_star_max, field_max, "-max")
    from_zero = b_star_min is None and field_min is None
    low = 0.0 if from_zero else one_field(b_star_min, field_min, "-min")
    if low >= high:
        raise InputError(f"the range of fields is empty: B* from {low:g} to {high:g}")
    return low, high


def spaced_fields(
    points: int, log: bool, most: int = MOST_POINTS, **ends: Any
) -> NDArray[np.float64]:
    """Evenly spaced values of B* over a `field_range`, for a caller that can take ``most``."""
    points, (low, high) = range_points(points, most), field_range(**ends)
    if log and low == 0:
        raise InputError("--log can't start from zero field: add --b-star-min or --field-min")
    return np.geomspace(low, high, points) if log else np.linspace(low, high, points)
