"""Unchecked kernels for the electron gas and the lattice (Eqs. 11–26), in electron units.

They take x2 = γe² − 1 in place of γe, which has lost most of its digits at the surface.

The two integrals of Eq. 16 are not done by quadrature. Eq. 16 becomes exact as γe → ∞, so its
part that depends on B* alone equals that of the Landau sum, the zeta-regularised
B* Σ g_ν m_ν² ln m_ν with m_ν² = 1 + 2νB*. With b = 2B* and c = 1 − b + b²/6, that gives

    −b^(5/2) I₁ + b² I₂ = (c/2) ln(1 + √b) − √b/2 + b^(3/2)/3 + b/4 − b²/8 − (b²/2) R(1/b),
    R(a) = ζ′(−1, a) − 1/12 + a²/4 − (a²/2 − a/2 + 1/12) ln a,

R being the function in the Heisenberg–Euler Lagrangian. The first three terms on the right
cancel terms of Eq. 16, and the kernels leave both out.
"""

from math import comb, pi

import numpy as np

from magcrust._support.types import Floats
from magcrust.analytic._arrays import piecewise, polynomial
from magcrust.analytic._zeta import oscillation
from magcrust.constants import ALPHA
from magcrust.plasma.lattice import lattice_coupling, plain_gibbs
from magcrust.plasma.zeta import BERNOULLI, SHIFT

# Below this x², the closed forms of Eqs. 20 and 22 give way to series.
_SERIES_LIMIT = 0.05
_INVERSE_ROOT = [comb(2 * k, k) * (-0.25) ** k for k in range(13)]  # 1/√(1 + t²), in t²
_SECOND_MOMENT = [c / (2 * k + 3) for k, c in enumerate(_INVERSE_ROOT)]
_FOURTH_MOMENT = [c / (2 * k + 5) for k, c in enumerate(_INVERSE_ROOT)]
# a² R(a), in powers of 1/a².
_R_SERIES = [-c / (2 * k * (2 * k + 1) * (2 * k + 2)) for k, c in enumerate(BERNOULLI[1:], 1)]
# [(c/4) ln(1 − b) + b/4 − b²/8] / b⁵, in powers of b.
_LOG_SERIES = [(1 / (n - 1) - 1 / n - 1 / (6 * (n - 2))) / 4 for n in range(5, 18)]


def momentum_squared(gamma_e: Floats) -> Floats:
    """γe² − 1."""
    return (gamma_e - 1) * (gamma_e + 1)


def fermi_energy(x2: Floats) -> Floats:
    """Eq. 21."""
    return np.sqrt(1 + x2)


def coulomb(n_e: Floats, madelung: float) -> Floats:
    """C α (4π n_e/3)^(1/3), the factor in every lattice term."""
    return madelung * ALPHA * np.cbrt(4 * pi / 3 * n_e)


def lattice_pressure(n_e: Floats, z: Floats, madelung: float) -> Floats:
    """Eqs. 11 and 12."""
    return n_e / 3 * coulomb(n_e * z * z, madelung)


def gibbs_per_electron(x2: Floats, n_e: Floats, z: Floats, madelung: float) -> Floats:
    """The bracket of Eq. 26."""
    return plain_gibbs(x2, n_e, lattice_coupling(z, madelung))


def _second_moment(x2: Floats) -> Floats:
    """∫ t²/√(1 + t²) dt from 0 to x, which is ψ₋(x)/2."""
    return piecewise(
        x2 < _SERIES_LIMIT,
        lambda x2: x2 * np.sqrt(x2) * polynomial(x2, _SECOND_MOMENT),
        lambda x2: (np.sqrt(x2 * (1 + x2)) - np.arcsinh(np.sqrt(x2))) / 2,
        x2,
    )


def _fourth_moment(x2: Floats) -> Floats:
    """∫ t⁴/√(1 + t²) dt from 0 to x."""
    return piecewise(
        x2 < _SERIES_LIMIT,
        lambda x2: x2 * x2 * np.sqrt(x2) * polynomial(x2, _FOURTH_MOMENT),
        lambda x2: (np.sqrt(x2 * (1 + x2)) * (2 * x2 - 3) + 3 * np.arcsinh(np.sqrt(x2))) / 8,
        x2,
    )


def zero_density(x2: Floats) -> Floats:
    """Eq. 19, for the electrons."""
    return x2 * np.sqrt(x2) / (3 * pi**2)


def zero_pressure(x2: Floats) -> Floats:
    """The electrons' part of Eq. 20."""
    return _fourth_moment(x2) / (3 * pi**2)


def strong_density(x2: Floats, b_star: Floats) -> Floats:
    """Eq. 23, for the electrons."""
    return b_star * np.sqrt(x2) / (2 * pi**2)


def strong_pressure(x2: Floats, b_star: Floats) -> Floats:
    """The electrons' part of Eq. 22."""
    return b_star * _second_moment(x2) / (2 * pi**2)


def strong_max_density(b_star: Floats) -> Floats:
    """Eq. 25."""
    return strong_density(2 * b_star, b_star)


def _r_asymptotic(inverse_a: Floats) -> Floats:
    """R(a) for a ≥ SHIFT, from 1/a."""
    square = inverse_a * inverse_a
    return square * polynomial(square, _R_SERIES)


def _r_shifted(a: Floats) -> Floats:
    """R(a) for any a > 0, through ζ′(−1, a) = ζ′(−1, a + 1) − a ln a."""

    def growth(a: Floats) -> Floats:
        return (a * (a - 1) / 2 + 1 / 12) * np.log(a) - a * a / 4

    steps = np.add.outer(a, np.arange(SHIFT))
    far = a + SHIFT
    return _r_asymptotic(1 / far) + growth(far) - growth(a) - (steps * np.log(steps)).sum(axis=-1)


def _smooth_small_field(x2: Floats, b: Floats) -> Floats:
    """`smooth_terms` as moments of the Fermi sea, so that nothing cancels as x2 and b → 0."""
    m2 = 1 - b
    w2 = (x2 + b) / m2
    return (
        4 / 3 * m2 * m2 * _fourth_moment(w2)
        - b * m2 * _second_moment(w2)
        + b * b * (np.arcsinh(np.sqrt(w2)) / 12 - _r_asymptotic(b) / 2)
        + b**5 * polynomial(b, _LOG_SERIES)
    )


def _smooth_large_field(x2: Floats, b: Floats) -> Floats:
    gamma_e = fermi_energy(x2)
    y2 = x2 + b
    y = np.sqrt(y2)
    return (
        (1 - b + b * b / 6) / 2 * np.log(gamma_e + y)
        + gamma_e * y * (y2 / 3 - 0.5)
        + b * (0.25 - b * (0.125 + _r_shifted(1 / b) / 2))
    )


def smooth_terms(x2: Floats, b_star: Floats) -> Floats:
    """Eq. 16's first three terms and both its integrals. At x2 = 0 only the integrals are left."""
    b = 2 * b_star
    return piecewise(b * SHIFT < 1, _smooth_small_field, _smooth_large_field, x2, b)


def level_fraction(x2: Floats, b_star: Floats) -> Floats:
    """The fractional part of (γe² − 1)/2B*; at B* = 0, where it isn't used, any such number."""
    b = 2 * b_star + (b_star == 0)
    return np.fmod(x2, b) / b


def weak_density(x2: Floats, b_star: Floats, fraction: Floats) -> Floats:
    """Eq. 14, for the electrons."""
    b = 2 * b_star
    correction = b_star * b_star / (6 * np.sqrt(x2) + (b_star == 0))
    waves = b * np.sqrt(b) * oscillation(-0.5, fraction)
    return zero_density(x2) + (waves + correction) / (2 * pi**2)


def weak_pressure(x2: Floats, b_star: Floats, fraction: Floats) -> Floats:
    """Eq. 16."""
    b = 2 * b_star
    ratio = b / (1 + x2)
    waves = 2 / 3 * oscillation(-1.5, fraction) + 2 / 15 * ratio * oscillation(-2.5, fraction)
    corrections = b * b * (np.sqrt(ratio) * waves + ratio * ratio / 3840)
    return (smooth_terms(x2, b_star) - b * _second_moment(x2) + corrections) / (4 * pi**2)
