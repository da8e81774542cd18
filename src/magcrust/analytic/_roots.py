"""Unchecked kernels that solve γe + C α F (4π n_e/3)^(1/3) = γ0 (Eqs. 28–41, 46–52).

The left side can cross γ0 upwards, a *rising* root, or downwards, a *falling* one. `sign` is
+1 for the first and −1 for the second. NaN marks no root; callers silence NumPy's warnings.
"""

from math import pi

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.analytic._arrays import floats
from magcrust.analytic._gas import coulomb, fermi_energy, strong_max_density
from magcrust.constants import ALPHA, ELECTRON_MASS


def f_tilde(f: Floats, madelung: float) -> Floats:
    """Eqs. 33 and 48."""
    return (4 / (9 * pi)) ** (1 / 3) * madelung * ALPHA * f


def f_bar(f: Floats, b_star: Floats, madelung: float) -> Floats:
    """Eqs. 34 and 49."""
    return madelung * ALPHA / 3 * np.cbrt(2 / (3 * pi) * b_star) * f


def upsilon(gamma_0: Floats, coupling: Floats) -> Floats:
    """Eqs. 35 and 50, from F̄."""
    size = np.abs(coupling)
    return gamma_0 / (2 * size * np.sqrt(size))


def interface_terms(z1: Floats, a1: Floats, z2: Floats, a2: Floats) -> tuple[Floats, Floats]:
    """The numerator and the denominator of Eq. 29. The latter is exactly 0 for equal Z/A."""
    y1, y2 = z1 / a1, z2 / a2
    power = np.cbrt(z1 * z1)
    return 4 / 3 * power * y1 - (power / 3 + np.cbrt(z2 * z2)) * y2, y1 - y2


def interface_gamma(mass_step: Floats, charge_step: Floats) -> Floats:
    """Eq. 30, from M′₂/A₂ − M′₁/A₁ in MeV and Z₁/A₁ − Z₂/A₂."""
    return mass_step / (ELECTRON_MASS * charge_step) + 1


def zero_field_root(gamma_0: Floats, coupling: Floats, sign: Floats) -> Floats:
    """Eqs. 32 and 47: γe with √(1 + x²) + F̃ x = γ0 and x ≥ 0."""
    excess = (gamma_0 - 1) * (gamma_0 + 1)
    square = coupling * coupling
    radical = sign * np.sqrt(excess + square)
    product = coupling * gamma_0
    # Two forms of one quotient. The first also holds at |F̃| = 1, and the second at |γ0| = 1.
    x = np.where(
        radical * product > 0, excess / (radical + product), (radical - product) / (1 - square)
    )
    # Squaring the equation also lets in roots with a negative γe.
    real = (x >= 0) & (coupling * x < gamma_0) & (x < np.inf)
    return np.where(real, fermi_energy(x * x), np.nan)


def strong_field_root(gamma_0: Floats, coupling: Floats, sign: Floats) -> Floats:
    """Eqs. 36–39 and 51: γe with γe + 3 F̄ γe^(1/3) = γ0. It may be below 1, or negative.

    The rising root is k = 0 and the falling one k = 2.
    """
    half = gamma_0 / 2
    square = coupling * coupling
    discriminant = half * half + square * coupling
    # Cardano's form of the sinh and cosh branches, which stays finite as F̄ → 0.
    w2 = np.cbrt(np.abs(half) + np.sqrt(np.abs(discriminant))) ** 2
    t = np.where(sign > 0, gamma_0 / (w2 + coupling + square / w2), np.nan)

    three_roots = (discriminant <= 0) & (coupling < 0)
    if three_roots.any():
        if not gamma_0.shape == coupling.shape == sign.shape:
            gamma_0, coupling, sign, three_roots = np.broadcast_arrays(
                gamma_0, coupling, sign, three_roots
            )
        coupling = coupling[three_roots]
        cosine = np.maximum(np.minimum(upsilon(gamma_0[three_roots], coupling), 1), -1)
        # cos θ_k as a sine, so that the small root keeps its digits as υ → 0.
        phase = np.arcsin(cosine) / 3
        phase = np.where(sign[three_roots] > 0, phase + pi / 3, -phase)
        t[three_roots] = 2 * np.sqrt(-coupling) * np.sin(phase)
    return t * t * t


def recipe_root(
    gamma_0: Floats, f: Floats, b_star: Floats, madelung: float, sign: Floats, above: Floats
) -> tuple[Floats, Flags]:
    """The lowest root of one direction at or over `above` ≥ 1, and whether the field is strong.

    Eq. 40 is the field at which the strong-field root equals √(2B*). Testing the root against
    that edge is the paper's switch whenever γ0 and the bracket of Eq. 40 are positive, and is
    still right when they are not. Below B* = 1, where Eq. 40 no longer applies, the edge is
    √(1 + B*): that keeps (γe² − 1)/2B* over 1/2, below which Eqs. 14 and 16 break down.
    """
    floor = np.sqrt(1 + b_star)
    edge = np.maximum(np.sqrt(2 * b_star), floor)
    coupling = f_bar(f, b_star, madelung)
    cubic = strong_field_root(gamma_0, coupling, sign)
    # A little past the edge, so that rounding leaves no gap between this test and `unmet`.
    confined = (cubic > 1) & (cubic <= edge * (1 + 1e-14))

    tilde = f_tilde(f, madelung)
    quadratic = zero_field_root(gamma_0, tilde, sign)
    # A crossing that hasn't come by the edge but must come, since the slope tends to 1 + F̃, lies
    # beyond the edge even if Eq. 32 puts it short of there.
    unmet = sign * (edge + 3 * np.cbrt(edge) * coupling - gamma_0) < 0
    pending = unmet & (sign * (1 + tilde) > 0)
    beyond = pending | (~confined & (quadratic >= fermi_energy(2 * b_star)))
    quadratic = np.where(quadratic < floor, edge, quadratic)

    strong = confined & (cubic >= above)
    weak = np.where(beyond & (quadratic >= above), quadratic, np.nan)
    return np.where(strong, cubic, weak), strong


def equal_charge_root(
    mass_step: Floats, numerator: Floats, b_star: Floats, madelung: float
) -> tuple[Floats, Flags]:
    """Eq. 28 times Z₁/A₁ − Z₂/A₂ when that is 0: γe drops out, and the equation gives n_e."""
    root = mass_step / (ELECTRON_MASS * numerator * coulomb(floats(1), madelung))
    n_e = np.where(root > 0, root * root * root, np.nan)
    strong = n_e < strong_max_density(b_star)
    x = np.where(strong, 2 * pi**2 * n_e / b_star, np.cbrt(3 * pi**2 * n_e))
    return fermi_energy(x * x), strong
