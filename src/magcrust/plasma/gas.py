"""The ideal electron gas in a magnetic field: Chamel & Fantina (2022), Eqs. 4–9.

Level ν has the squared mass m² = 1 + 2νB*, and is filled up to the momentum x = sqrt(γe² − m²).
With the weight g = 1 for ν = 0 and 2 for the others,

    n = (B*/2π²) Σ g x
    P = (B*/4π²) Σ g [γe x − m² ln((γe + x)/m)]

Up to ``_DIRECT`` levels are summed one by one. Beyond that the Euler–Maclaurin formula turns each
sum into the zero-field term, a series in 1/q from the lowest levels (q = s/2B* counts the levels),
and Hurwitz zeta functions of q's fractional part from the highest. Both ways are good to about
1e-13, and neither costs more as levels are added.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from magcrust._support.jit import fma, inlined, kernel
from magcrust.plasma.zeta import BERNOULLI, hurwitz

_DIRECT = 12
_SMOOTH = 1e12  # with more levels than this, the oscillations are lost in rounding
_SLOW = 0.08  # below this s, closed forms for the pressure cancel and series take over
_PIECES = 32
_PI2 = math.pi**2


class Field(NamedTuple):
    """A magnetic field, as `prepare_field` makes it ready for `gas`."""

    b_star: float
    remainder: float  # the part of the pressure that depends on B* alone


def _binomial(p: float, k: int) -> float:
    return math.prod((p - i) / (i + 1) for i in range(k))


def _zeta_table() -> NDArray[np.float64]:
    """Taylor coefficients of ζ(1/2 − j, 1 + f) about each piece of 0 ≤ f < 1: [piece, j, power]."""
    centres = 1 + (np.arange(_PIECES) + 0.5) / _PIECES
    zeta = hurwitz(0.5 - np.arange(-6.0, 8.0), centres[:, None])
    table = np.empty((_PIECES, 8, 7))
    for j in range(8):
        for k in range(7):
            table[:, j, k] = _binomial(j - 0.5, k) * zeta[:, j - k + 6]
    return table


def _lowest_level_table() -> NDArray[np.float64]:
    """Polynomials in y = x/(γ + x), one for each Euler–Maclaurin term of the pressure.

    Row k holds B₂ₖ₊₄/(2k + 4)! · x^(4k+4) times derivative 2k + 1 of 1/(2x(γ + x)) with respect to
    the level's squared mass m² = γ² − x².
    """
    table = np.zeros((3, 7))
    powers = np.arange(7)
    poly = np.where(powers == 1, 0.5, 0.0)
    for j in range(5):
        poly = (j + 1 - powers / 2) * poly + np.roll(powers * poly, 1) / 2
        if j % 2 == 0:
            table[j // 2] = BERNOULLI[j // 2 + 1] / math.factorial(j + 4) * poly
    return table


_ZETA = _zeta_table()
_LOWEST = _lowest_level_table()
_VACUUM = np.array([BERNOULLI[k - 1] / (2 * k * (2 * k - 1) * (2 * k - 2)) for k in range(2, 9)])
# One level's pressure term is γ² Σ _LEVEL[j] t^(2j+3), with t = x/γ.
_LEVEL = np.array([2 / (4 * j * j - 1) for j in range(1, 13)])
# The zero-field pressure is x⁵/3π² Σ _FREE[k] s^k.
_FREE = np.array([_binomial(-0.5, k) / (2 * k + 5) for k in range(13)])


@kernel
def prepare_field(b_star: float) -> Field:
    """Pair B* with the Euler–Maclaurin remainder of Σ m² ln m², which no γe enters."""
    if b_star < 1e-100:
        return Field(0.0, 0.0)
    a = 0.5 / b_star
    remainder = 0.0
    while a < 6.0:  # step up to where the asymptotic series holds
        remainder += 0.5 * a + 0.25 - (0.5 * a * (a + 1.0) + 1.0 / 12.0) * math.log(1.0 + 1.0 / a)
        a += 1.0
    inverse = 1.0 / (a * a)
    series = 0.0
    for k in range(6, -1, -1):
        series = (series + _VACUUM[k]) * inverse
    return Field(float(b_star), float(0.5 * (remainder + series)))


@inlined
def gas(s: float, gamma: float, field: Field) -> tuple[float, float, float]:
    """Return the density n, the pressure and dn/ds at s = γ² − 1."""
    spacing = 2.0 * field.b_star
    x = math.sqrt(s)
    if s < _DIRECT * spacing:
        # Σ (1 + 2νB*) ln r_ν takes two logarithms: of Π r_ν, and of Π r_ν^ν.
        momenta, inverses, series = 0.5 * x, 0.5 / max(x, 1e-150), 0.0
        product, weighted = 1.0, 1.0
        level = float(int(s / spacing))
        while level > 0.0:
            p = math.sqrt(max(fma(-level, spacing, s), 1e-300))
            momenta += p
            inverses += 1.0 / p
            if s < _SLOW:
                series += _slow_level(p / gamma)
            else:
                product *= (gamma + p) * (gamma + p) / (1.0 + level * spacing)
                weighted *= product
            level -= 1.0
        if s < _SLOW:
            total = (1.0 + s) * (series + 0.5 * _slow_level(x / gamma))
        else:
            total = gamma * momenta - 0.5 * math.log((gamma + x) * product)
            if s >= spacing:
                total -= 0.5 * spacing * math.log(weighted)
        scale = spacing * (0.25 / _PI2)
        return 2.0 * scale * momenta, scale * total, scale * inverses

    if s < _SLOW:
        rapidity = math.asinh(x)
        series = 0.0
        for k in range(12, -1, -1):
            series = series * s + _FREE[k]
        pressure = (4.0 / 3.0) * s * s * x * series
    else:
        rapidity = math.log(gamma + x)
        pressure = 0.5 * (x * gamma * ((2.0 / 3.0) * s - 1.0) + rapidity)
    density, slope = (2.0 / 3.0) * s * x, x
    if s < _SMOOTH * spacing:
        per_level = 1.0 / spacing
        u = (spacing / s) * (spacing / s)
        y = x / (gamma + x)
        lowest = 0.0
        for k in range(2, -1, -1):
            poly = 0.0
            for power in range(2 * k + 2, 0, -1):
                poly = fma(poly, y, _LOWEST[k, power])
            lowest = fma(poly, y, lowest) * u
        pressure += spacing * spacing * (rapidity * (1.0 / 12.0) + field.remainder - lowest)
        density += s * x * u * (1 / 24 - u * (1 / 1920 - u * (1 / 9216 - u * (11 / 163840))))
        slope -= x * u * (1 / 48 - u * (1 / 768 - u * (1 / 2048 - u * (143 / 327680))))

        # ζ(−p, f) = f^p + ζ(−p, 1 + f): the top level's cusp, and a smooth rest.
        f = fma(-float(int(s * per_level)), spacing, s)  # exact, for the sake of √f
        if not 0.0 <= f < spacing:
            f -= math.copysign(spacing, f)
        f *= per_level
        piece = np.uint64(min(f * _PIECES, _PIECES - 1.0))
        offset = f - (float(piece) + 0.5) * (1.0 / _PIECES)
        root_f, root_spacing = math.sqrt(f), math.sqrt(spacing)
        slope += 0.5 * root_spacing * (1.0 / max(root_f, 1e-150) + _zeta(piece, 0, 6, offset))
        density += spacing * root_spacing * (root_f + _zeta(piece, 1, 6, offset))
        epsilon = spacing / (1.0 + s)
        cusp, rest = 0.0, 0.0
        for j in range(5, -1, -1):
            cusp = (cusp + _LEVEL[j]) * (epsilon * f)
            rest = (rest + _LEVEL[j] * _zeta(piece, j + 2, 5 - (j + 1) // 2, offset)) * epsilon
        pressure += spacing * root_spacing * gamma * (cusp * root_f + rest)
    return density * (0.5 / _PI2), pressure * (0.25 / _PI2), slope * (0.5 / _PI2)


@kernel
def _slow_level(t: float) -> float:
    series = 0.0
    for j in range(11, -1, -1):
        series = (series + _LEVEL[j]) * (t * t)
    return series * t


@inlined
def _zeta(piece: np.uint64, j: int, degree: int, offset: float) -> float:
    """ζ(1/2 − j, 1 + f). Terms of small weight get by with a lower degree."""
    value = _ZETA[piece, j, degree]
    for power in range(degree - 1, -1, -1):
        value = fma(value, offset, _ZETA[piece, j, power])
    return value
