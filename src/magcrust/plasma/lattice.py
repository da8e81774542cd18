"""The plain lattice's Gibbs energy in NumPy: the one copy outside the kernels.

With the Madelung constant C, Eq. 11 of Chamel & Fantina (2022) reads E_L = −κ n^(4/3), where

    κ = −C (4π/3)^(1/3) α Z^(2/3)
    μ = γe − 1 − (4/3) κ n^(1/3)        (the bracket of Eq. 26)

and μ is the Gibbs energy per electron, less the rest masses. `solve.Plasma` and the closed forms
of `magcrust.analytic` both take it from here.
"""

import math

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.constants import ALPHA


def lattice_coupling(z: Floats | Integers, madelung: float) -> Floats:
    """κ."""
    return -madelung * (4 * math.pi / 3) ** (1 / 3) * ALPHA * z ** (2 / 3)


def plain_gibbs(s: Floats, n: Floats, kappa: Floats) -> Floats:
    """μ, from s = γe² − 1 and the electrons' density."""
    return s / (1 + np.sqrt(1 + s)) - 4 / 3 * kappa * np.cbrt(n)
