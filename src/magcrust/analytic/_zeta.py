"""Unchecked kernels for the forms of the Hurwitz zeta function in Eqs. 14–17."""

from functools import cache

import numpy as np

from magcrust._support.types import Floats
from magcrust.analytic._arrays import floats, piecewise, polynomial
from magcrust.plasma.zeta import SHIFT, asymptotic_remainder, hurwitz, leading_terms

_TAYLOR_TERMS = 27


def remainder(s: Floats, q: Floats) -> Floats:
    """Eq. 17, without the subtraction where that would leave only rounding error."""
    return piecewise(
        q >= SHIFT + 2 * np.abs(s),
        asymptotic_remainder,
        lambda s, q: hurwitz(s, q) - leading_terms(s, q),
        s,
        q,
    )


@cache
def _taylor_coefficients(s: float) -> tuple[float, ...]:
    """The series of ζ(s, 1 + q) about q = 1/2, from ∂ζ(s, q)/∂q = −s ζ(s + 1, q)."""
    k = np.arange(_TAYLOR_TERMS, dtype=np.float64)
    binomials = np.cumprod(np.concatenate(([1.0], -(s + k[:-1]) / k[1:])))
    return tuple((binomials * hurwitz(s + k, floats(1.5))).tolist())


def oscillation(s: float, fraction: Floats) -> Floats:
    """ζ(s, fraction) for a negative half-integer s and 0 ≤ fraction ≤ 1; the two ends agree."""
    return fraction**-s + polynomial(fraction - 0.5, _taylor_coefficients(s))
