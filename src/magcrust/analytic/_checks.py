"""What the public functions do to their arguments and their results."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.inputs import has_unit, numbers
from magcrust._support.types import Flags, Floats
from magcrust.analytic._arrays import floats
from magcrust.constants import B_REL
from magcrust.errors import InputError, ValidityWarning, warn

Masked: TypeAlias = "np.ma.MaskedArray[Any, np.dtype[np.float64]]"

# Far beyond any physical value, and small enough that no formula overflows.
LARGEST = 1e40


def require(holds: Flags, values: Floats, message: str) -> None:
    """Raise InputError with `message` and the first value for which `holds` is false."""
    if not holds.all():
        culprit = np.broadcast_to(values, holds.shape)[~holds].flat[0]
        raise InputError(f"{message}; got {float(culprit)!r}")


def number(name: str, value: ArrayLike) -> Floats:
    """`value` as finite floats. Masks are refused, and units but a field's: NumPy drops them."""
    if name == "b_star" and has_unit(value):
        value = numbers(value, name, "G") / B_REL
    if str(getattr(value, "unit", None) or ""):
        raise InputError(f"{name} must be a plain number in the documented unit, not a quantity")
    if np.ma.is_masked(value):
        raise InputError(f"{name} has masked entries, which have no value; leave them out")
    try:
        array = np.asarray(value)
    except ValueError:
        array = None
    if array is None or array.dtype.kind not in "iuf":
        raise InputError(f"{name} must be a real number or an array of them; got {value!r}")
    result = floats(array)
    require(np.abs(result) <= LARGEST, result, f"{name} must be finite, within ±{LARGEST:g}")
    return result


# The lowest value of each argument that has one, and whether that value itself is allowed.
_LOWER_BOUNDS = {
    "b_star": (0, True),
    "gamma_e": (1, True),
    "x_r": (0, True),
    "n_e": (0, True),
    "rho": (0, True),
    "e_exc": (0, True),
    "gamma_m": (0, False),
    "neutrons": (1, True),
    "q": (0, True),
    **dict.fromkeys(("z", "z1", "z2", "a", "a1", "a2"), (1, True)),
}


def arguments(**named: ArrayLike) -> list[Floats]:
    """Check each argument by the rule for its name, and that together they broadcast."""
    values = {name: number(name, value) for name, value in named.items()}
    try:
        np.broadcast(*values.values())
    except ValueError:
        shapes = ", ".join(f"{name} {value.shape}" for name, value in values.items())
        raise InputError(f"the shapes don't broadcast together: {shapes}") from None
    for name, value in values.items():
        if name in _LOWER_BOUNDS:
            bound, allowed = _LOWER_BOUNDS[name]
            holds = value >= bound if allowed else value > bound
            require(holds, value, f"{name} must be {'at least' if allowed else 'over'} {bound}")
    for z, a in (("z", "a"), ("z1", "a1"), ("z2", "a2")):
        if z in values and a in values:
            require(values[z] <= values[a], values[z], f"{z} can't exceed the mass number {a}")
    return list(values.values())


def madelung(value: float) -> float:
    """A Madelung constant: one number, negative, or 0 for no lattice."""
    checked = number("madelung", value)
    if checked.ndim or checked > 0:
        raise InputError(f"madelung must be a single number, negative or 0; got {value!r}")
    return float(checked)


def masked(values: Floats) -> Masked:
    """Mask what isn't finite. A scalar comes back as a float or as `np.ma.masked`."""
    missing = ~np.isfinite(values)
    data = np.where(missing, np.nan, values)
    return np.ma.masked_array(data, mask=missing, fill_value=np.nan)[()]


def warn_if(outside: Flags, message: str) -> None:
    """Issue a ValidityWarning if any point is `outside`."""
    if outside.any():
        warn(message, ValidityWarning)
