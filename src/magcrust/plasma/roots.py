"""Newton's method over arrays, for the searches of the corrected plasma."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats, Integers
from magcrust.errors import ConvergenceError

_LAST_STEP = 1e-6  # relative; the error left after it is about its square
_MOST_STEPS = 600  # with next to no lattice, the surface lies a hundred decades down


def rising_root(
    what: str,
    function: Callable[[Floats, Integers], tuple[Floats, Floats]],
    guess: Floats,
    low: ArrayLike = 0.0,
    high: ArrayLike = np.inf,
) -> Floats:
    """Where each of a number of functions rises through zero, between positive bounds.

    ``function(x, i)`` gives the values and the slopes of the functions ``i``. A step that would
    leave the bracket gives way to bisection.
    """
    roots, i = np.empty(len(guess)), np.arange(len(guess))
    x, below, above = np.broadcast_arrays(guess, low, high)
    for _ in range(_MOST_STEPS):
        if not i.size:
            return roots
        value, slope = function(x, i)
        if not np.isfinite(value).all():
            break
        below, above = np.where(value < 0, x, below), np.where(value < 0, above, x)
        newton = x - value / np.where(slope > 0, slope, np.nan)
        close = np.abs(newton - x) <= _LAST_STEP * x
        done = close | (above - below <= 1e-14 * x)
        roots[i] = np.where(close, np.clip(newton, below, above), x)
        inside = (below < newton) & (newton < above)
        x = np.where(inside, newton, np.minimum((below + above) / 2, 4 * x))
        i, x, below, above = (values[~done] for values in (i, x, below, above))
    raise ConvergenceError(
        f"the search for {what} failed with the corrections; please report this with your input"
    )
