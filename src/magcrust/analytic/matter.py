"""Density, pressure and Gibbs energy of crustal matter (Eqs. 10–12, 14, 16 and 18–26).

The paper writes Eqs. 14, 19 and 23 for baryons. Here they give the electron density, and
`baryon_density` supplies the factor A/Z.
"""

from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.analytic import _checks, _gas, recipe
from magcrust.analytic._arrays import floats
from magcrust.constants import ELECTRON_MASS, MADELUNG_BCC

# A point on the border of Eq. 24, to within rounding, belongs to both regimes.
_BORDER = 1 + 1e-9


def _weak_state(gamma_e: Floats, b_star: Floats) -> tuple[Floats, Floats, Floats]:
    """The arguments of the weak-field kernels, once the regime has been checked."""
    x2 = _gas.momentum_squared(gamma_e)
    _checks.require(
        (x2 > 0) | (b_star == 0), gamma_e, "in a field, Eqs. 14–18 need gamma_e to be over 1"
    )
    _checks.warn_if(
        x2 * _BORDER < 2 * b_star,
        "Eqs. 14–18 lose accuracy for b_star > (gamma_e² − 1)/2; use the strong_field functions",
    )
    return x2, b_star, _gas.level_fraction(x2, b_star)


def _strong_state(gamma_e: Floats, b_star: Floats) -> tuple[Floats, Floats]:
    """The arguments of the strong-field kernels, once the regime has been checked."""
    x2 = _gas.momentum_squared(gamma_e)
    _checks.warn_if(
        x2 > 2 * b_star * _BORDER,
        "Eqs. 22 and 23 don't hold for b_star < (gamma_e² − 1)/2; use the weak_field functions",
    )
    return x2, b_star


def baryon_density(n_e: ArrayLike, z: ArrayLike, a: ArrayLike) -> Floats:
    """Eq. 10: n̄ = (A/Z) n_e, in the unit of `n_e`.

    Parameters
    ----------
    n_e
        The electron density, in any unit.
    z, a
        The proton and mass numbers.

    Returns
    -------
    ndarray
        The baryon density.

    Examples
    --------
    >>> print(baryon_density(13.0, z=26, a=56))
    28.0
    """
    n_e, z, a = _checks.arguments(n_e=n_e, z=z, a=a)
    return a * n_e / z


def lattice_pressure(n_e: ArrayLike, z: ArrayLike, *, madelung: float = MADELUNG_BCC) -> Floats:
    """Eqs. 11 and 12: P_L = (C α/3) (4π/3)^(1/3) n_e^(4/3) Z^(2/3), in m_e c²/λe³.

    `n_e` is in λe⁻³. The lattice's energy density is 3 P_L.

    Parameters
    ----------
    n_e
        The electron density, in λe⁻³.
    z
        The proton number.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        The pressure, in m_e c²/λe³.

    Examples
    --------
    >>> print(f"{lattice_pressure(1.0, z=26):.5f}")
    -0.03083
    """
    n_e, z = _checks.arguments(n_e=n_e, z=z)
    return _gas.lattice_pressure(n_e, z, _checks.madelung(madelung))


def weak_field_density(gamma_e: ArrayLike, b_star: ArrayLike) -> Floats:
    """Eq. 14: the electron density in λe⁻³, for 0 ≤ B* ≤ (γe² − 1)/2.

    n_e = [(2/3) x³ + (2B*)^(3/2) ζ(−1/2, {x²/2B*}) + B*²/6x] / 2π², where x² = γe² − 1 and
    {…} is the fractional part. It is 0.1% off at the top of that range, and warns beyond.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        The electron density, in λe⁻³.

    Examples
    --------
    >>> print(f"{weak_field_density(10, b_star=20):.4f}")
    34.4802
    """
    return _gas.weak_density(*_weak_state(*_checks.arguments(gamma_e=gamma_e, b_star=b_star)))


def weak_field_integrals(b_star: ArrayLike) -> Floats:
    """The two integral terms of Eq. 16, added together, in closed form.

    −(2B*)^(5/2) ∫₀^∞ ζ̃₃(−1/2, q + 1)/√(1 + 2B*q) dq + 4B*² ∫₀¹ ζ(−1/2, q) ζ(1/2, q + 1/2B*) dq

    Parameters
    ----------
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        A pure number.

    Examples
    --------
    >>> print(f"{weak_field_integrals(3):.9f}")
    0.952261244
    """
    (b_star,) = _checks.arguments(b_star=b_star)
    return _gas.smooth_terms(floats(0), b_star)


def weak_field_electron_pressure(gamma_e: ArrayLike, b_star: ArrayLike) -> Floats:
    """Eq. 16: the electrons' pressure in m_e c²/λe³, for 0 ≤ B* ≤ (γe² − 1)/2; it warns beyond.

    With b = 2B*, x² = γe² − 1, y² = x² + b and p the fractional part of x²/b,

        4π² P_e = (1 − b + b²/6) ln[(γe + y)/(1 + √b)]/2 − (γe y − √b)/2 + (γe y³ − b^(3/2))/3
                  + B* (arccosh γe − γe x) + (B*/γe)⁴/240 + `weak_field_integrals`
                  + (2/3) b^(5/2) ζ(−3/2, p)/γe + (2/15) b^(7/2) ζ(−5/2, p)/γe³.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        The pressure, in m_e c²/λe³.

    Examples
    --------
    >>> print(f"{weak_field_electron_pressure(10, b_star=20):.4f}")
    90.3496
    """
    return _gas.weak_pressure(*_weak_state(*_checks.arguments(gamma_e=gamma_e, b_star=b_star)))


def weak_field_pressure(
    gamma_e: ArrayLike, b_star: ArrayLike, z: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Floats:
    """Eq. 18: the total pressure in m_e c²/λe³, for 0 ≤ B* ≤ (γe² − 1)/2; it warns beyond.

    P = P_e + P_L, with P_e from Eq. 16 and the lattice at the density of Eq. 14.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    b_star
        The field over B_rel.
    z
        The proton number.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        The pressure, in m_e c²/λe³.

    Examples
    --------
    >>> print(f"{weak_field_pressure(10, b_star=20, z=26):.4f}")
    86.8895
    """
    gamma_e, b_star, z = _checks.arguments(gamma_e=gamma_e, b_star=b_star, z=z)
    _weak_state(gamma_e, b_star)
    return recipe.gas(gamma_e, b_star, z, False, _checks.madelung(madelung))[1]


def zero_field_density(gamma_e: ArrayLike) -> Floats:
    """Eq. 19: the electron density n_e = x_r³/3π² in λe⁻³, with x_r² = γe² − 1.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².

    Returns
    -------
    ndarray
        The electron density, in λe⁻³.

    Examples
    --------
    >>> print(f"{zero_field_density(10):.4f}")
    33.2684
    """
    (gamma_e,) = _checks.arguments(gamma_e=gamma_e)
    return _gas.zero_density(_gas.momentum_squared(gamma_e))


def zero_field_pressure(
    gamma_e: ArrayLike, z: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Floats:
    """Eq. 20: the total pressure in m_e c²/λe³, with x_r² = γe² − 1.

    P = [x_r (2x_r²/3 − 1) γe + arcsinh x_r]/8π² + (C α/3) (4/243π⁷)^(1/3) x_r⁴ Z^(2/3).

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    z
        The proton number.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        The pressure, in m_e c²/λe³.

    Examples
    --------
    >>> print(f"{zero_field_pressure(10, z=26):.4f}")
    78.6498
    """
    gamma_e, z = _checks.arguments(gamma_e=gamma_e, z=z)
    x2 = _gas.momentum_squared(gamma_e)
    lattice = _gas.lattice_pressure(_gas.zero_density(x2), z, _checks.madelung(madelung))
    return _gas.zero_pressure(x2) + lattice


def fermi_energy(x_r: ArrayLike) -> Floats:
    """Eqs. 21 and 46: γe = √(1 + x_r²) in m_e c², from the Fermi momentum `x_r` in m_e c.

    Parameters
    ----------
    x_r
        The Fermi momentum, in m_e c.

    Returns
    -------
    ndarray
        γe, in m_e c².

    Examples
    --------
    >>> print(fermi_energy(0.75))
    1.25
    """
    (x_r,) = _checks.arguments(x_r=x_r)
    return _gas.fermi_energy(x_r * x_r)


def strong_field_pressure(
    gamma_e: ArrayLike, b_star: ArrayLike, z: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Floats:
    """Eq. 22: the total pressure in m_e c²/λe³. It warns where Eq. 24 fails.

    P = (B*/4π²) [γe x − arcsinh x + (C α/3) (16 B* Z²/3π)^(1/3) x^(4/3)], with x² = γe² − 1.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    b_star
        The field over B_rel.
    z
        The proton number.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        The pressure, in m_e c²/λe³.

    Examples
    --------
    >>> print(f"{strong_field_pressure(10, b_star=100, z=26):.3f}")
    238.710
    """
    gamma_e, b_star, z = _checks.arguments(gamma_e=gamma_e, b_star=b_star, z=z)
    _strong_state(gamma_e, b_star)
    return recipe.gas(gamma_e, b_star, z, True, _checks.madelung(madelung))[1]


def strong_field_density(gamma_e: ArrayLike, b_star: ArrayLike) -> Floats:
    """Eq. 23: the electron density n_e = B* √(γe² − 1)/2π² in λe⁻³. It warns where Eq. 24 fails.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        The electron density, in λe⁻³.

    Examples
    --------
    >>> print(f"{strong_field_density(10, b_star=100):.4f}")
    50.4067
    """
    return _gas.strong_density(*_strong_state(*_checks.arguments(gamma_e=gamma_e, b_star=b_star)))


def strong_field_max_gamma(b_star: ArrayLike) -> Floats:
    """Eq. 24: electrons fill only the lowest Landau level while γe < √(1 + 2B*), in m_e c².

    Parameters
    ----------
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        γe, in m_e c².

    Examples
    --------
    >>> print(strong_field_max_gamma(49.5))
    10.0
    """
    (b_star,) = _checks.arguments(b_star=b_star)
    return _gas.fermi_energy(2 * b_star)


def strong_field_max_density(b_star: ArrayLike) -> Floats:
    """Eq. 25: electrons fill only the lowest Landau level while n_e < B*^(3/2)/√2π², in λe⁻³.

    Parameters
    ----------
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        The electron density, in λe⁻³.

    Examples
    --------
    >>> print(f"{strong_field_max_density(100):.3f}")
    71.645
    """
    (b_star,) = _checks.arguments(b_star=b_star)
    return _gas.strong_max_density(b_star)


def gibbs_energy(
    gamma_e: ArrayLike,
    n_e: ArrayLike,
    z: ArrayLike,
    a: ArrayLike,
    mass: ArrayLike,
    *,
    madelung: float = MADELUNG_BCC,
) -> Floats:
    """Eq. 26: the Gibbs energy per nucleon, or baryon chemical potential, in MeV.

    μ = M′/A + (Z/A) m_e c² [γe − 1 + (4/3) C α (4π n_e/3)^(1/3) Z^(2/3)], where `mass` is M′,
    the nucleus and Z electrons at rest, in MeV, and `n_e` is in λe⁻³.

    Parameters
    ----------
    gamma_e
        The electrons' Fermi energy, in m_e c².
    n_e
        The electron density, in λe⁻³.
    z, a
        The proton and mass numbers.
    mass
        M′, the nucleus and Z electrons at rest, in MeV.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        μ per nucleon, in MeV.

    Examples
    --------
    >>> print(f"{gibbs_energy(10, zero_field_density(10), z=26, a=56, mass=52103.1):.3f}")
    932.454
    """
    gamma_e, n_e, z, a, mass = _checks.arguments(gamma_e=gamma_e, n_e=n_e, z=z, a=a, mass=mass)
    x2 = _gas.momentum_squared(gamma_e)
    electron = _gas.gibbs_per_electron(x2, n_e, z, _checks.madelung(madelung))
    return (mass + z * ELECTRON_MASS * electron) / a
