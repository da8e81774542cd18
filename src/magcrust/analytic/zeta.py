"""The Hurwitz zeta function, negative first arguments included (Eqs. 15 and 17).

ζ(s, q) = Σ (ν + q)^(−s) over ν ≥ 0 is continued to s < 1, and ζ̃₃ is what its first three terms for
a large q leave (Chamel & Fantina 2022). `plasma.zeta` has the method.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.analytic import _checks, _zeta
from magcrust.plasma.zeta import hurwitz


def _evaluate(kernel: Callable[[Floats, Floats], Floats], s: ArrayLike, q: ArrayLike) -> Floats:
    s, q = _checks.arguments(s=s, q=q)
    _checks.require(np.abs(s) <= 4, s, "s must lie between -4 and 4")
    _checks.require(s != 1, s, "the zeta function has a pole at s = 1")
    with np.errstate(all="ignore"):
        result = kernel(s, q)
    _checks.require(np.isfinite(result), q, "the function diverges or overflows at this q")
    return result


def hurwitz_zeta(s: ArrayLike, q: ArrayLike) -> Floats:
    """Eq. 15: ζ(s, q) = Σ (ν + q)^(−s) over ν ≥ 0, continued to s < 1.

    It takes −4 ≤ s ≤ 4 but for the pole at 1, and q ≥ 0. For negative s, ζ(s, 0) = ζ(s, 1).
    The error is under 1e-11 of the result or of 1, whichever is greater.

    Parameters
    ----------
    s, q
        Pure numbers.

    Returns
    -------
    ndarray
        ζ(s, q).

    Examples
    --------
    >>> print(f"{hurwitz_zeta(-0.5, 1):.9f}")
    -0.207886225
    """
    return _evaluate(hurwitz, s, q)


def hurwitz_zeta_remainder(s: ArrayLike, q: ArrayLike) -> Floats:
    """Eq. 17: ζ̃₃(s, q) = ζ(s, q) − q^(1−s)/(s − 1) − q^(−s)/2 − s q^(−s−1)/12.

    It takes the same s as `hurwitz_zeta`, and keeps its digits as q → ∞.

    Parameters
    ----------
    s, q
        Pure numbers.

    Returns
    -------
    ndarray
        ζ̃₃(s, q).

    Examples
    --------
    >>> print(f"{hurwitz_zeta_remainder(-0.5, 1e4):.6e}")
    5.208333e-14
    """
    return _evaluate(_zeta.remainder, s, q)
