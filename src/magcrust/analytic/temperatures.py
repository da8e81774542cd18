"""The temperatures that bound the model of a cold, solid crust (Eqs. 3 and 13).

From Chamel & Fantina (2022), in closed form: heat blurs the Landau levels above
T_B = B* m_e c²/k_B, and the lattice melts at T_m = 1.3×10⁵ Z² (175/Γ_m) (ρ₆/A)^(1/3) K.
"""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.analytic import _checks
from magcrust.constants import BOLTZMANN, ELECTRON_MASS


def magnetic_temperature(b_star: ArrayLike) -> Floats:
    """Eq. 3: T_B = B* m_e c²/k_B, in K. Well below it, heat doesn't blur the Landau levels.

    Parameters
    ----------
    b_star
        The field over B_rel.

    Returns
    -------
    ndarray
        T_B, in K.

    Examples
    --------
    >>> print(f"{magnetic_temperature(1):.3g}")
    5.93e+09
    """
    (b_star,) = _checks.arguments(b_star=b_star)
    return ELECTRON_MASS / BOLTZMANN * b_star


def melting_temperature(
    rho: ArrayLike, z: ArrayLike, a: ArrayLike, gamma_m: ArrayLike = 175.0
) -> Floats:
    """Eq. 13: T_m = 1.3×10⁵ Z² (175/Γ_m) (ρ₆/A)^(1/3), in K, good to two digits.

    `rho` is in g/cm³, and `gamma_m` is the Coulomb coupling parameter Γ_m at melting.

    Parameters
    ----------
    rho
        The density, in g/cm³.
    z, a
        The proton and mass numbers.
    gamma_m
        The Coulomb coupling parameter at melting.

    Returns
    -------
    ndarray
        T_m, in K.

    Examples
    --------
    >>> print(f"{melting_temperature(1e9, z=26, a=56):.2g}")
    2.3e+08
    """
    rho, z, a, gamma_m = _checks.arguments(rho=rho, z=z, a=a, gamma_m=gamma_m)
    return 1.3e5 * z * z * (175 / gamma_m) * np.cbrt(rho / 1e6 / a)
