"""How much the Landau levels can change one transition's integrals, without taking them.

The first Fourier term of the ζ part of the density of states (`panels`) is a wave of height
sqrt(B*) E and frequency ω = 2πE/B*. It cancels out of the integrals of `plasma.weak` except at the
two edges of the window, which is W wide in cold matter. At q it leaves 2/ω³ at most. At the Fermi
surface it leaves W²/ω, damped by x/sinh x with x = πωkT, as in the de Haas–van Alphen effect.

Below 1%, the change is at most 3 times this. Above, it may be more, where a narrow window sits on
a level's singularity, which takes the higher Fourier terms.
"""

import math

from magcrust._support.jit import inlined
from magcrust.plasma.weak.process import CAPTURE

_SLOW = 2.0  # below this energy the lowest levels count one by one
_TAIL = 10.0  # in kT: how far below its window a decay still finds empty states


@inlined
def ripple(process: int, q: float, gamma_e: float, kt: float, b_star: float) -> float:
    """About the share by which the field changes the integrals; infinite if there is no telling."""
    sign, lowest = 1.0 if process == CAPTURE else -1.0, min(q, gamma_e)
    width = max(sign * (gamma_e - q), 0.0)
    plain = plain_integral(width, kt)
    is_slow = lowest < _SLOW + (0.0 if process == CAPTURE else _TAIL * kt)
    if is_slow or not 0.0 < 2.0 * b_star < lowest * lowest or plain == 0.0:
        return math.inf
    per_energy = 2.0 * math.pi / b_star  # ω/E
    sharpness = math.hypot(per_energy * q, 1.0 / (width + kt))
    at_q = 2.0 * q / (sharpness * sharpness * sharpness)
    x = math.pi * per_energy * gamma_e * kt
    at_surface = width * width / per_energy * (1.0 + 2.0 * x) * math.exp(-x)
    electron = q + sign * (0.75 * width + 3.0 * kt)  # a typical one's energy
    per_level = 2.0 * b_star / (lowest * lowest)  # one over the number of levels
    smooth = per_level * per_level / 48.0  # the u/48 of `panels`
    return math.sqrt(b_star) * (at_q + at_surface) / (plain * electron * electron) + smooth


@inlined
def plain_integral(width: float, kt: float) -> float:
    """About ∫ (E − q)² f dE. Below a threshold, W = 0 and the Boltzmann factor is left out."""
    return width * (width * width * (1.0 / 3.0) + 3.3 * kt * kt) + 2.0 * kt * kt * kt
