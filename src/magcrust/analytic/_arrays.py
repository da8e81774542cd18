"""Array types and the few array idioms that the kernels share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Flags, Floats


def floats(value: ArrayLike) -> Floats:
    """Convert to float64. A scalar stays a scalar, whose arithmetic is ten times faster."""
    return np.asarray(value, dtype=np.float64)[()]


def polynomial(x: Floats, coefficients: Sequence[Any]) -> Floats:
    """Sum a power series of two or more terms, given from the constant term up."""
    total = coefficients[-1] * x + coefficients[-2]
    for coefficient in coefficients[-3::-1]:
        total *= x
        total += coefficient
    return total


def piecewise(
    condition: Flags,
    if_true: Callable[..., Floats],
    if_false: Callable[..., Floats],
    *arguments: Floats,
) -> Floats:
    """Like `np.where`, but each function sees only the elements that it is chosen for.

    `condition` must add no dimension to the shape of the functions' results.
    """
    count = np.count_nonzero(condition)
    if count == condition.size:
        return if_true(*arguments)
    if count == 0:
        return if_false(*arguments)
    chosen, *spread = np.broadcast_arrays(condition, *arguments)
    others = ~chosen
    result = np.empty(chosen.shape)
    result[chosen] = if_true(*(argument[chosen] for argument in spread))
    result[others] = if_false(*(argument[others] for argument in spread))
    return result
