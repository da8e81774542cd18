"""The condition γe + C α F (4π n_e/3)^(1/3) = γ0 and its solutions (Eqs. 28, 32–41, 46–52).

One condition serves for layer boundaries, neutron drip, captures and neutron emission. Only
`gamma_0` and `f` differ, and the `interfaces` and `captures` modules give those.
"""

from math import pi
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Flags, Floats
from magcrust.analytic import _checks, _gas, _roots, recipe
from magcrust.analytic._arrays import floats
from magcrust.analytic._checks import Masked
from magcrust.constants import ALPHA, MADELUNG_BCC
from magcrust.errors import InputError


class Threshold(NamedTuple):
    """Matter at a threshold, in electron units, masked where there is no threshold.

    Attributes
    ----------
    gamma_e, n_e, pressure : masked array
        The electrons' Fermi energy in m_e c², their density in λe⁻³, and P in m_e c²/λe³.
    strong : array of bool
        Where the formulas for the lowest Landau level were used.
    """

    gamma_e: Masked
    n_e: Masked
    pressure: Masked
    strong: Flags


def state_at(
    gamma_e: Floats, strong: Flags, b_star: Floats, z: Floats, madelung: float
) -> Threshold:
    """Complete a root. One at a negative pressure lies above the surface, and is masked."""
    n_e, pressure = recipe.gas(gamma_e, b_star, z, strong, madelung)
    real = pressure >= 0
    gamma, density, load = (
        _checks.masked(np.where(real, value, np.nan)) for value in (gamma_e, n_e, pressure)
    )
    return Threshold(gamma, density, load, strong & real)


def _sign(k: int) -> Floats:
    if not isinstance(k, int | np.integer) or k not in (0, 2):
        raise InputError(f"k must be 0 or 2; got {k!r}")
    return floats(1 - int(k))


def threshold_condition(
    gamma_e: ArrayLike, n_e: ArrayLike, f: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Floats:
    """Eqs. 28 and 41: the left side, γe + C α F (4π n_e/3)^(1/3), with `n_e` in λe⁻³.

    It equals γ0, in m_e c², at the threshold.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    n_e
        The electron density, in λe⁻³.
    f
        The F of the condition.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        The left side, in m_e c².

    Examples
    --------
    >>> print(f"{threshold_condition(8.7459, n_e=22.15, f=17.36):.3f}")
    8.232
    """
    gamma_e, n_e, f = _checks.arguments(gamma_e=gamma_e, n_e=n_e, f=f)
    return gamma_e + f * _gas.coulomb(n_e, _checks.madelung(madelung))


def zero_field_coupling(f: ArrayLike, *, madelung: float = MADELUNG_BCC) -> Floats:
    """Eqs. 33 and 48: F̃ = (4/9π)^(1/3) C α F.

    Parameters
    ----------
    f
        The F of the condition.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        F̃, a pure number.

    Examples
    --------
    >>> print(f"{zero_field_coupling(17.36):.4f}")
    -0.0591
    """
    (f,) = _checks.arguments(f=f)
    return _roots.f_tilde(f, _checks.madelung(madelung))


def zero_field_threshold(
    gamma_0: ArrayLike, f: ArrayLike, *, k: int = 0, madelung: float = MADELUNG_BCC
) -> Masked:
    """Eqs. 32, 46 and 47: γe at the threshold with no field, in m_e c²; masked where none.

    γe = √(1 + x_r²), with x_r = [±√(γ0² + F̃² − 1) − F̃ γ0] / (1 − F̃²).

    As in `strong_field_threshold`, k = 0 (+) is the root where the left side of the condition
    rises through γ0, and k = 2 (−) the one where it falls. The paper has only k = 0, which needs
    F̃ > −1. The other marks a boundary with a layer of greater Z/A.

    Parameters
    ----------
    gamma_0
        The right side of the condition, in m_e c².
    f
        The F of the condition.
    k
        Which root: 0 or 2.
    madelung
        The lattice constant C.

    Returns
    -------
    masked array
        γe, in m_e c².

    Examples
    --------
    >>> print(f"{zero_field_threshold(8.232, f=17.36):.3f}")
    8.746
    >>> print(zero_field_threshold(-33.289, f=406))
    --
    """
    gamma_0, f = _checks.arguments(gamma_0=gamma_0, f=f)
    coupling = _roots.f_tilde(f, _checks.madelung(madelung))
    with np.errstate(all="ignore"):
        return _checks.masked(_roots.zero_field_root(gamma_0, coupling, _sign(k)))


def strong_field_coupling(
    f: ArrayLike, b_star: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Floats:
    """Eqs. 34 and 49: F̄ = (C α F/3) (2B*/3π)^(1/3).

    Parameters
    ----------
    f
        The F of the condition.
    b_star
        The field over B_rel.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        F̄, a pure number.

    Examples
    --------
    >>> print(f"{strong_field_coupling(17.36, b_star=2000):.4f}")
    -0.2843
    """
    f, b_star = _checks.arguments(f=f, b_star=b_star)
    return _roots.f_bar(f, b_star, _checks.madelung(madelung))


def strong_field_upsilon(
    gamma_0: ArrayLike, f: ArrayLike, b_star: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Masked:
    """Eqs. 35 and 50: υ = γ0 / 2``|F̄|^(3/2)``. Masked where F̄ = 0.

    Parameters
    ----------
    gamma_0
        The right side of the condition, in m_e c².
    f
        The F of the condition.
    b_star
        The field over B_rel.
    madelung
        The lattice constant C.

    Returns
    -------
    masked array
        υ, a pure number.

    Examples
    --------
    >>> print(f"{strong_field_upsilon(8.232, f=17.36, b_star=2000):.2f}")
    27.15
    """
    gamma_0, f, b_star = _checks.arguments(gamma_0=gamma_0, f=f, b_star=b_star)
    coupling = _roots.f_bar(f, b_star, _checks.madelung(madelung))
    with np.errstate(all="ignore"):
        return _checks.masked(_roots.upsilon(gamma_0, coupling))


def strong_field_threshold(
    gamma_0: ArrayLike,
    f: ArrayLike,
    b_star: ArrayLike,
    *,
    k: int = 0,
    madelung: float = MADELUNG_BCC,
) -> Masked:
    """Eqs. 36–39 and 51: γe at the threshold on the lowest Landau level, in m_e c².

    γe = 8 ``|F̄|^(3/2)`` g³, where g is

    - sinh(arcsinh(υ)/3) for F̄ > 0 (Eq. 36);
    - cosh(arccosh(υ)/3) for F̄ < 0 and υ ≥ 1 (Eqs. 37 and 51);
    - cos(arccos(υ)/3 + 2πk/3) for F̄ < 0 and ``|υ|`` < 1 (Eqs. 37–39 and 51).

    The left side of the condition rises through γ0 at the root k = 0, and falls at k = 2, which
    needs γ0 < 0; `interface_threshold` chooses between them. These are the roots of
    γe + 3F̄ γe^(1/3) = γ0, which takes γe for √(γe² − 1) and so needs γe ≫ 1. The result is
    masked where no root is over 1, and there is a warning where it breaks Eq. 24.

    Parameters
    ----------
    gamma_0
        The right side of the condition, in m_e c².
    f
        The F of the condition.
    b_star
        The field over B_rel.
    k
        Which root: 0 or 2.
    madelung
        The lattice constant C.

    Returns
    -------
    masked array
        γe, in m_e c².

    Examples
    --------
    >>> print(f"{strong_field_threshold(8.232, f=17.36, b_star=2000):.3f}")
    10.074
    """
    gamma_0, f, b_star = _checks.arguments(gamma_0=gamma_0, f=f, b_star=b_star)
    coupling = _roots.f_bar(f, b_star, _checks.madelung(madelung))
    with np.errstate(all="ignore"):
        gamma_e = _roots.strong_field_root(gamma_0, coupling, _sign(k))
    _checks.warn_if(
        gamma_e > _gas.fermi_energy(2 * b_star),
        "the root lies beyond the lowest Landau level, where Eqs. 36–39 and 51 don't hold; "
        "solve_threshold chooses the regime",
    )
    return _checks.masked(np.where(gamma_e > 1, gamma_e, np.nan))


def switch_field(gamma_0: ArrayLike, f: ArrayLike, *, madelung: float = MADELUNG_BCC) -> Masked:
    """Eqs. 40 and 52: the B* at which a strong-field root equals √(2B*), and so changes regime.

    B* = (γ0²/2) [1 + C α F/(3π)^(1/3)]⁻², for B* ≫ 1. It is masked unless γ0 and the bracket
    have one sign, since no root then changes regime. The root is on the lowest Landau level in
    fields *above* this one, but for a bracket between −2 and 0: then it is in fields *below*.

    Parameters
    ----------
    gamma_0
        The right side of the condition, in m_e c².
    f
        The F of the condition.
    madelung
        The lattice constant C.

    Returns
    -------
    masked array
        B*.

    Examples
    --------
    >>> print(f"{switch_field(8.232, f=17.36):.2f}")
    37.84
    """
    gamma_0, f = _checks.arguments(gamma_0=gamma_0, f=f)
    bracket = 1 + _checks.madelung(madelung) * ALPHA / (3 * pi) ** (1 / 3) * f
    with np.errstate(all="ignore"):
        gamma_e = gamma_0 / bracket
    return _checks.masked(np.where(gamma_e > 0, gamma_e * gamma_e / 2, np.nan))


def solve_threshold(
    gamma_0: ArrayLike,
    f: ArrayLike,
    b_star: ArrayLike,
    z: ArrayLike,
    *,
    madelung: float = MADELUNG_BCC,
) -> Threshold:
    """The paper's recipe for Eq. 41 or for neutron drip, at any field, in matter of charge `z`.

    Below `switch_field`, γe comes from Eq. 47 and the matter from Eqs. 14 and 18. From there up,
    they come from Eqs. 51, 23 and 22. For γ0 under about 1.4, where Eq. 52 fails, the switch is
    where the root of Eq. 51 has γe² − 1 = B*. The result is in electron units, and masked where
    there is no root at a pressure of 0 or more. For layer boundaries use `interface_threshold`.

    Parameters
    ----------
    gamma_0
        The right side of the condition, in m_e c².
    f
        The F of the condition.
    b_star
        The field over B_rel.
    z
        The proton number.
    madelung
        The lattice constant C.

    Returns
    -------
    Threshold
        The matter at the threshold.

    Examples
    --------
    >>> iron = solve_threshold(8.232, f=17.36, b_star=[0, 10, 2000], z=26)
    >>> print(iron.gamma_e.round(3), iron.strong)
    [8.746 8.746 10.074] [False False  True]
    """
    gamma_0, f, b_star, z = _checks.arguments(gamma_0=gamma_0, f=f, b_star=b_star, z=z)
    madelung = _checks.madelung(madelung)
    return state_at(*recipe.solve(gamma_0, f, b_star, madelung), b_star, z, madelung)
