"""The two integrals of one transition, for other kernels to call.

``q`` is the electron energy at which the neutrino has none, and ``table`` is `fermi_table`'s. The
relative error is below 1e-5, however small the result, until that underflows to zero.

The equations are those of `plasma.weak`. With under 20 Landau levels, p²/2B* < 20, and a threshold
clear of E = 1, they are summed level by level; otherwise they are taken by panels.
"""

from magcrust._support.jit import inlined, kernel
from magcrust._support.types import Floats
from magcrust.plasma.weak.few_levels import capture_by_levels, decay_by_levels
from magcrust.plasma.weak.panels import by_panels
from magcrust.plasma.weak.process import CAPTURE, DECAY
from magcrust.plasma.weak.window import TAIL, Window, momentum_squared

_UNDERFLOW = 745.0  # exp(−745) is the smallest float
_SMOOTH = 1e13  # with more levels than this, the oscillations are lost in rounding
_NO_FIELD = 1e-100
_COLD = 1e-100
_FEW_LEVELS = 20.0  # with more, panels are quicker
# F is singular at E = 1. The short rules need q − 1 to be this much, and this share of the window.
_LEAST_KINETIC, _LEAST_SHARE = 1e-3, 0.01


@kernel
def capture(
    q: float, gamma_e: float, kt: float, b_star: float, table: Floats
) -> tuple[float, float]:
    """The number and energy integrals of an electron capture."""
    return integrals(CAPTURE, q, gamma_e, kt, b_star, table)


@kernel
def decay(q: float, gamma_e: float, kt: float, b_star: float, table: Floats) -> tuple[float, float]:
    """The number and energy integrals of a β decay."""
    return integrals(DECAY, q, gamma_e, kt, b_star, table)


@inlined
def integrals(
    process: int, q: float, gamma_e: float, kt: float, b_star: float, table: Floats
) -> tuple[float, float]:
    """Either pair of integrals: ``process`` is `CAPTURE` or `DECAY`."""
    origin, sign = max(q, 1.0), 1.0 if process == CAPTURE else -1.0
    excess = sign * (gamma_e - origin)
    if kt < _COLD:
        kt = 0.0
    if not excess > -_UNDERFLOW * kt or (process == DECAY and q <= 1.0):
        return 0.0, 0.0
    window = Window(sign, origin, origin - q, excess, kt, 2.0 * b_star)
    # p² where the window ends, roughly
    highest = momentum_squared(window, max(excess, 0.0) + TAIL * kt if process == CAPTURE else 0.0)
    if b_star < _NO_FIELD or highest > _SMOOTH * window.spacing:
        window = Window(sign, origin, origin - q, excess, kt, 0.0)
    if window.spacing == 0.0 or highest < _FEW_LEVELS * window.spacing:
        if process == DECAY and q - 1.0 > _LEAST_KINETIC:
            return decay_by_levels(window, table)
        if q - 1.0 > _LEAST_KINETIC and (q - 1.0) ** 2 > _LEAST_SHARE**2 * highest:
            return capture_by_levels(window, table)
    return by_panels(window, table)
