"""The two integrals of one transition, for other kernels to call.

``q`` is the electron energy at which the neutrino has none, and ``table`` is `fermi_table`'s. The
relative error is below 1e-5, however small the result, until that underflows to zero.
"""

from magcrust._support.jit import kernel
from magcrust._support.types import Floats
from magcrust.plasma.weak.few_levels import capture_by_levels, decay_by_levels
from magcrust.plasma.weak.panels import by_panels
from magcrust.plasma.weak.window import CAPTURE, DECAY, Window, ends, momentum_squared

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


@kernel
def integrals(
    sign: float, q: float, gamma_e: float, kt: float, b_star: float, table: Floats
) -> tuple[float, float]:
    """Either pair of integrals: ``sign`` is `CAPTURE` or `DECAY`."""
    origin = max(q, 1.0)
    excess = sign * (gamma_e - origin)
    if kt < _COLD:
        kt = 0.0
    if not excess > -_UNDERFLOW * kt or (sign == DECAY and q <= 1.0):
        return 0.0, 0.0
    window = Window(sign, origin, origin - q, excess, kt, 2.0 * b_star)
    highest = momentum_squared(window, max(gamma_e - origin, 0.0) + kt)
    if b_star < _NO_FIELD or highest > _SMOOTH * window.spacing:
        window = Window(sign, origin, origin - q, excess, kt, 0.0)
    start, stop = ends(window)
    few = window.spacing == 0.0 or momentum_squared(window, stop) < _FEW_LEVELS * window.spacing
    if few and q - 1.0 > max(_LEAST_KINETIC, _LEAST_SHARE * stop):
        if sign == CAPTURE:
            return capture_by_levels(window, table, stop)
        return decay_by_levels(window, table, start)
    return by_panels(window, table, start, stop)
