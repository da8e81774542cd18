"""Boundaries between layers, and neutron drip (Eqs. 29–31 and the rule for k).

Nuclide 1 lies above nuclide 2. A `mass` is M′, the nucleus and Z electrons at rest, in MeV.

A boundary is where the two have the same Gibbs energy per nucleon (Chamel & Fantina 2022). That is
a threshold with the F of Eq. 29 and the γ0 of Eq. 30, so `analytic.thresholds` solves it.
"""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.analytic import _checks, _roots, recipe
from magcrust.analytic._checks import Masked
from magcrust.analytic.thresholds import Threshold, state_at
from magcrust.constants import ELECTRON_MASS, MADELUNG_BCC, NEUTRON_MASS


def interface_f(z1: ArrayLike, a1: ArrayLike, z2: ArrayLike, a2: ArrayLike) -> Masked:
    """Eq. 29: the F of a layer boundary. Masked for equal Z/A.

    F = [(4/3) Z₁^(2/3) y₁ − Z₁^(2/3) y₂/3 − Z₂^(2/3) y₂] / (y₁ − y₂), with y = Z/A.

    Parameters
    ----------
    z1, a1, z2, a2
        Z and A of the upper nuclide and of the lower.

    Returns
    -------
    masked array
        F, a pure number.

    Examples
    --------
    >>> print(f"{interface_f(26, 56, 28, 62):.2f}")
    -4.14
    """
    numerator, charge_step = _roots.interface_terms(*_checks.arguments(z1=z1, a1=a1, z2=z2, a2=a2))
    with np.errstate(all="ignore"):
        return _checks.masked(numerator / charge_step)


def interface_gamma(
    z1: ArrayLike, a1: ArrayLike, mass1: ArrayLike, z2: ArrayLike, a2: ArrayLike, mass2: ArrayLike
) -> Masked:
    """Eq. 30: the γ0 of a layer boundary, in m_e c². It can be negative; masked for equal Z/A.

    γ¹→² = (M′₂/A₂ − M′₁/A₁) / [m_e c² (Z₁/A₁ − Z₂/A₂)] + 1, with the masses in MeV.

    Parameters
    ----------
    z1, a1, z2, a2
        Z and A of the upper nuclide and of the lower.
    mass1, mass2
        Their M′, in MeV.

    Returns
    -------
    masked array
        γ0, in m_e c².

    Examples
    --------
    >>> print(f"{interface_gamma(26, 56, 52103.097, 28, 62, 57685.930):.2f}")
    1.89
    """
    z1, a1, mass1, z2, a2, mass2 = _checks.arguments(
        z1=z1, a1=a1, mass1=mass1, z2=z2, a2=a2, mass2=mass2
    )
    with np.errstate(all="ignore"):
        return _checks.masked(_roots.interface_gamma(mass2 / a2 - mass1 / a1, z1 / a1 - z2 / a2))


def interface_threshold(
    z1: ArrayLike,
    a1: ArrayLike,
    mass1: ArrayLike,
    z2: ArrayLike,
    a2: ArrayLike,
    mass2: ArrayLike,
    b_star: ArrayLike,
    *,
    madelung: float = MADELUNG_BCC,
) -> Threshold:
    """Eqs. 28–40: nuclide 1's matter where nuclide 2 takes over from it as the pressure rises.

    Masses are in MeV and the result is in electron units, masked where there is no such root
    below the surface. Of k = 0 and 2, the root is the one across which the density doesn't drop:
    k = 0 if Z/A falls, and k = 2 if it grows. For equal Z/A, Eq. 28 is solved with its
    denominator cleared.

    Outside the strong regime the recipe ignores the field's effect on γe. That is poor where
    ``|F̃|`` is not small, as between nuclides of unlike Z and nearly equal Z/A. Inside it, the
    recipe takes γe ≫ 1: the pressure at 56Fe–62Ni is 5% low at B* = 2000, and worse in stronger
    fields.

    Parameters
    ----------
    z1, a1, z2, a2
        Z and A of the upper nuclide and of the lower.
    mass1, mass2
        Their M′, in MeV.
    b_star
        The field over B_rel.
    madelung
        The lattice constant C.

    Returns
    -------
    Threshold
        The upper nuclide's matter at the boundary.

    Examples
    --------
    >>> iron = interface_threshold(26, 56, 52103.097, 28, 62, 57685.930, b_star=[0, 2000])
    >>> print(iron.gamma_e.round(2), iron.strong)
    [1.87 1.65] [False  True]
    """
    z1, a1, mass1, z2, a2, mass2, b_star = _checks.arguments(
        z1=z1, a1=a1, mass1=mass1, z2=z2, a2=a2, mass2=mass2, b_star=b_star
    )
    madelung = _checks.madelung(madelung)
    top, _ = recipe.surface(b_star, z1, madelung)
    root = recipe.interface(z1, a1, mass1 / a1, z2, a2, mass2 / a2, b_star, madelung, top)
    return state_at(*root, b_star, z1, madelung)


def drip_f(z: ArrayLike) -> Floats:
    """The F that goes with Eq. 31 at neutron drip: (4/3) Z^(2/3).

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
    >>> print(f"{drip_f(38):.3f}")
    15.071
    """
    (z,) = _checks.arguments(z=z)
    return 4 / 3 * np.cbrt(z * z)


def drip_gamma(z: ArrayLike, a: ArrayLike, mass: ArrayLike) -> Floats:
    """Eq. 31: the γ0 of neutron drip, (A m_n c² − M′)/(Z m_e c²) + 1, with `mass` in MeV.

    Parameters
    ----------
    z, a
        The proton and mass numbers.
    mass
        M′, the nucleus and Z electrons at rest, in MeV.

    Returns
    -------
    ndarray
        γ0, in m_e c².

    Examples
    --------
    >>> print(f"{drip_gamma(38, 124, mass=115582.0):.1f}")
    48.6
    """
    z, a, mass = _checks.arguments(z=z, a=a, mass=mass)
    _checks.require(mass > 900 * a, mass, "mass must be the whole M′ in MeV, not a mass excess")
    return (a * NEUTRON_MASS - mass) / (z * ELECTRON_MASS) + 1
