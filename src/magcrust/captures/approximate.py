"""Capture thresholds and heat by the paper's recipe: Chamel & Fantina (2022), Eqs. 46–55.

To first order in the lattice, a capture opens where

    γe + C α (4π n/3)^(1/3) F(Z) = γβ        (Eq. 41)

which `analytic.recipe` solves in closed form: as at zero field, or with one Landau level.
"""

import numpy as np

from magcrust import analytic
from magcrust._support.types import Floats, Integers
from magcrust.analytic import recipe
from magcrust.constants import ELECTRON_MASS
from magcrust.errors import ConvergenceError
from magcrust.plasma.solve import Onsets, Plasma


def onsets(
    z: Integers, gamma_beta: Floats, b_star: Floats, floor: Floats, *_: Integers, plasma: Plasma
) -> Onsets:
    """The analytic twin of `Plasma.onsets`. It has no use for the mass numbers."""
    f, madelung = analytic.capture_f(z), plasma.madelung
    gamma, strong = recipe.solve(gamma_beta, f, b_star, madelung)
    n, pressure = recipe.gas(gamma, b_star, z, strong, madelung)
    surplus, rootless = np.zeros(len(z)), np.isnan(gamma)
    if (i := np.flatnonzero(~(pressure > floor))).size:  # open already
        gamma[i], strong[i] = recipe.at_pressure(floor[i], b_star[i], z[i], madelung)
        n[i], pressure[i] = recipe.gas(gamma[i], b_star[i], z[i], strong[i], madelung)[0], floor[i]
        if np.isfinite(n).all():
            reached = analytic.threshold_condition(gamma[i], n[i], f[i], madelung=madelung)
            surplus[i] = np.maximum(reached - gamma_beta[i], 0)
    if not np.isfinite(n).all() or (rootless & (gamma_beta > gamma)).any():
        raise ConvergenceError("the analytic formulas have no solution here; use --method exact")
    lattice_heat = recipe.heat(0.0, np.maximum(z, 2), n, madelung) / ELECTRON_MASS
    return Onsets(pressure, gamma, n, surplus, lattice_heat, strong)
