"""Electron captures, their heat, and neutron emission (Eqs. 42–45 and 54–57).

`z` is the parent's charge. A mass is M′, the nucleus and Z electrons at rest, in MeV, and `e_exc`
is the excitation energy of the nucleus that the first capture leaves, in MeV.
"""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.analytic import _checks, _gas, recipe
from magcrust.constants import ELECTRON_MASS, MADELUNG_BCC, NEUTRON_MASS


def _require_two_protons(z: Floats) -> None:
    _checks.require(z >= 2, z, "two captures need z to be at least 2")


def capture_f(z: ArrayLike) -> Floats:
    """Eq. 42: the F of a capture, Z^(5/3) − (Z − 1)^(5/3) + Z^(2/3)/3.

    Parameters
    ----------
    z
        The proton number.

    Returns
    -------
    ndarray
        F, a pure number.

    Examples
    --------
    >>> print(f"{capture_f(26):.2f}")
    17.36
    """
    (z,) = _checks.arguments(z=z)
    return z ** (5 / 3) - (z - 1) ** (5 / 3) + z ** (2 / 3) / 3


def capture_gamma(q_ec: ArrayLike) -> Floats:
    """Eq. 43: the γ0 of a capture, γβ = 1 − Q_EC/m_e c², from its Q value in MeV.

    Parameters
    ----------
    q_ec
        The capture's Q value, in MeV.

    Returns
    -------
    ndarray
        γ0, in m_e c².

    Examples
    --------
    >>> print(f"{capture_gamma(-3.6955):.3f}")
    8.232
    """
    (q_ec,) = _checks.arguments(q_ec=q_ec)
    return 1 - q_ec / ELECTRON_MASS


def capture_q(parent_mass: ArrayLike, daughter_mass: ArrayLike, e_exc: ArrayLike = 0.0) -> Floats:
    """Eq. 44: Q_EC = M′(A, Z) − M′(A, Z − 1) − E_ex, in MeV. Mass excesses serve as well.

    Parameters
    ----------
    parent_mass, daughter_mass
        M′ in MeV.
    e_exc
        The energy of the level captured to, in MeV.

    Returns
    -------
    ndarray
        Q_EC, in MeV.

    Examples
    --------
    >>> print(f"{capture_q(-60.607, -56.912):.3f}")
    -3.695
    """
    parent, daughter, e_exc = _checks.arguments(
        parent_mass=parent_mass, daughter_mass=daughter_mass, e_exc=e_exc
    )
    return parent - daughter - e_exc


def capture_q_from_beta(q_beta: ArrayLike, e_exc: ArrayLike = 0.0) -> Floats:
    """Eq. 45: Q_EC = −Q_β − E_ex, in MeV, from the Q value of the daughter's β⁻ decay.

    Parameters
    ----------
    q_beta
        The decay's Q value, in MeV.
    e_exc
        The energy of the level captured to, in MeV.

    Returns
    -------
    ndarray
        Q_EC, in MeV.

    Examples
    --------
    >>> print(f"{capture_q_from_beta(3.6955, e_exc=0.1105):.3f}")
    -3.806
    """
    q_beta, e_exc = _checks.arguments(q_beta=q_beta, e_exc=e_exc)
    return -q_beta - e_exc


def capture_gamma_shift(n_e: ArrayLike, z: ArrayLike, *, madelung: float = MADELUNG_BCC) -> Floats:
    """Eq. 54: the change of γe, in m_e c², across two captures at one pressure.

    δγe = (C α/3) (4π n_e/3)^(1/3) [Z^(2/3) − (Z − 2)^(2/3)], with `n_e` in λe⁻³.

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
        δγe, in m_e c².

    Examples
    --------
    >>> print(f"{capture_gamma_shift(22.15, z=26):.5f}")
    -0.00450
    """
    n_e, z = _checks.arguments(n_e=n_e, z=z)
    _require_two_protons(z)
    step = np.cbrt(z * z) - np.cbrt((z - 2) ** 2)
    return _gas.coulomb(n_e, _checks.madelung(madelung)) * step / 3


def capture_heat(
    q0: ArrayLike, n_e: ArrayLike, z: ArrayLike, *, madelung: float = MADELUNG_BCC
) -> Floats:
    """Eq. 55: the most heat that two captures release, in MeV per nucleus.

    Q = Q⁰ − C α m_e c² (4π n_e/3)^(1/3) [Z^(5/3) + (Z − 2)^(5/3) − 2 (Z − 1)^(5/3)], with `q0`
    from Eq. 56 and `n_e` the *electron* density at the threshold, in λe⁻³. The paper prints
    (A/Z) n̄ in its place, a slip for (Z/A) n̄. A negative result means that the second capture
    doesn't happen at this pressure, and no heat is released.

    Parameters
    ----------
    q0
        The heat with no lattice, in MeV.
    n_e
        The electron density, in λe⁻³.
    z
        The proton number.
    madelung
        The lattice constant C.

    Returns
    -------
    ndarray
        The heat per nucleus, in MeV.

    Examples
    --------
    >>> print(f"{capture_heat(2.069, n_e=22.15, z=26):.4f}")
    2.0747
    """
    q0, n_e, z = _checks.arguments(q0=q0, n_e=n_e, z=z)
    _require_two_protons(z)
    return recipe.heat(q0, z, n_e, _checks.madelung(madelung))


def capture_q0(
    parent_mass: ArrayLike,
    daughter_mass: ArrayLike,
    product_mass: ArrayLike,
    e_exc: ArrayLike = 0.0,
) -> Floats:
    """Eq. 56: the heat of two captures with no lattice, in MeV. Mass excesses serve as well.

    Q⁰ = 2 M′(A, Z − 1) + 2 E_ex − M′(A, Z − 2) − M′(A, Z).

    Parameters
    ----------
    parent_mass, daughter_mass, product_mass
        M′ in MeV.
    e_exc
        The energy of the level captured to, in MeV.

    Returns
    -------
    ndarray
        Q⁰ per nucleus, in MeV.

    Examples
    --------
    >>> print(f"{capture_q0(-60.607, -56.912, -55.285):.2f}")
    2.07
    """
    parent, daughter, product, e_exc = _checks.arguments(
        parent_mass=parent_mass, daughter_mass=daughter_mass, product_mass=product_mass, e_exc=e_exc
    )
    return (daughter - parent) + (daughter - product) + 2 * e_exc


def neutron_emission_gamma(
    parent_mass: ArrayLike,
    residue_mass: ArrayLike,
    neutrons: ArrayLike = 1,
    e_exc: ArrayLike = 0.0,
) -> Floats:
    """Eq. 57: the γ0 of a capture that frees ΔN `neutrons`, in m_e c². It wins if under γβ.

    γβn = [M′(A − ΔN, Z − 1) + E_ex − M′(A, Z) + ΔN m_n c²]/m_e c² + 1. Both masses are whole
    ones in MeV: mass excesses don't serve here.

    Parameters
    ----------
    parent_mass, residue_mass
        M′ in MeV.
    neutrons
        How many are freed.
    e_exc
        The energy of the level captured to, in MeV.

    Returns
    -------
    ndarray
        γ0, in m_e c².

    Examples
    --------
    >>> print(f"{neutron_emission_gamma(52103.063, 51174.463):.2f}")
    22.46
    """
    parent, residue, neutrons, e_exc = _checks.arguments(
        parent_mass=parent_mass, residue_mass=residue_mass, neutrons=neutrons, e_exc=e_exc
    )
    _checks.require(
        np.abs(parent - residue - neutrons * NEUTRON_MASS) < NEUTRON_MASS / 2,
        parent - residue,
        "parent_mass − residue_mass must be near the mass of the neutrons, in MeV",
    )
    return (residue - parent + e_exc + neutrons * NEUTRON_MASS) / ELECTRON_MASS + 1
