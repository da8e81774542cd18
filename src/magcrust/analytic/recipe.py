"""The paper's recipe as unchecked building blocks, private to magcrust.

Arguments broadcast, all but `madelung`, and units are electron units. NaN marks no solution,
with `strong` false there, and NumPy raises no warning. `strong` says which formulas hold at a
point: Eqs. 22 and 23 if true, Eqs. 14 and 18 if false.
"""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Flags, Floats
from magcrust.analytic import _gas, _inverse, _roots
from magcrust.analytic._arrays import floats, piecewise
from magcrust.constants import ELECTRON_MASS

__all__ = ["at_pressure", "gas", "heat", "interface", "solve", "surface"]


@np.errstate(all="ignore")
def solve(
    gamma_0: ArrayLike, f: ArrayLike, b_star: ArrayLike, madelung: float
) -> tuple[Floats, Flags]:
    """(γe, strong) with γe + C α F (4π n_e/3)^(1/3) = γ0: Eqs. 32–40, or 46–52.

    The root is the one where the left side rises through γ0, as at every capture and at drip.
    Only if there is none is it the one where the left side falls.
    """
    gamma_0, f, b_star, one = floats(gamma_0), floats(f), floats(b_star), floats(1)
    gamma_e, strong = _roots.recipe_root(gamma_0, f, b_star, madelung, one, one)
    missing = np.isnan(gamma_e)
    if missing.any():
        falling, falling_strong = _roots.recipe_root(gamma_0, f, b_star, madelung, -one, one)
        gamma_e = np.where(missing, falling, gamma_e)
        strong = np.where(missing, falling_strong, strong)
    return gamma_e, np.asarray(strong)


@np.errstate(all="ignore")
def gas(
    gamma_e: ArrayLike, b_star: ArrayLike, z: ArrayLike, strong: ArrayLike, madelung: float
) -> tuple[Floats, Floats]:
    """(n_e, total pressure): Eqs. 23 and 22, or 14 and 18, which are 19 and 20 at B* = 0."""
    strong, z, b_star = np.asarray(strong, dtype=np.bool_), floats(z), floats(b_star)
    shape = np.broadcast_shapes(strong.shape, z.shape)
    x2 = _gas.momentum_squared(floats(gamma_e)) + np.zeros(shape)
    arguments = x2, b_star, _gas.level_fraction(x2, b_star)
    n_e = piecewise(
        strong, lambda x2, b, _: _gas.strong_density(x2, b), _gas.weak_density, *arguments
    )
    electrons = piecewise(
        strong, lambda x2, b, _: _gas.strong_pressure(x2, b), _gas.weak_pressure, *arguments
    )
    return n_e, electrons + _gas.lattice_pressure(n_e, z, madelung)


@np.errstate(all="ignore")
def at_pressure(
    pressure: ArrayLike, b_star: ArrayLike, z: ArrayLike, madelung: float
) -> tuple[Floats, Flags]:
    """(γe, strong) at which `gas` gives a pressure ≥ 0, with `strong` wherever Eq. 24 holds.

    Of several states with that pressure, it is the one with the lowest Gibbs energy.
    """
    b_star = floats(b_star)
    x2 = _inverse.momentum_squared(floats(pressure), b_star, floats(z), madelung)
    gamma_e = _gas.fermi_energy(x2)
    return np.asarray(gamma_e), np.asarray(_gas.momentum_squared(gamma_e) < 2 * b_star)


def surface(b_star: ArrayLike, z: ArrayLike, madelung: float) -> tuple[Floats, Flags]:
    """(γe, strong) at the top of the crust, where the lattice cancels the electrons' pressure."""
    return at_pressure(0.0, b_star, z, madelung)


@np.errstate(all="ignore")
def interface(
    z1: ArrayLike,
    a1: ArrayLike,
    m1: ArrayLike,
    z2: ArrayLike,
    a2: ArrayLike,
    m2: ArrayLike,
    b_star: ArrayLike,
    madelung: float,
    above: ArrayLike,
) -> tuple[Floats, Flags]:
    """(γe, strong) in nuclide 1 at the lowest γe ≥ `above` where nuclide 2 takes over from it.

    `m1` and `m2` are M′/A in MeV, less any common constant. Since dμ/dP = 1/n, the rule for k
    that the density must not drop is the rule that μ₂ − μ₁ must be falling. That picks the
    rising root of Eq. 28 (k = 0) if Z₂/A₂ < Z₁/A₁, and the falling one (k = 2) if it is greater.
    With equal Z/A, only a greater Z can take over.
    """
    z1, z2, b_star = floats(z1), floats(z2), floats(b_star)
    above = np.maximum(floats(above), 1)
    numerator, charge_step = _roots.interface_terms(z1, floats(a1), z2, floats(a2))
    mass_step = floats(m2) - floats(m1)
    gamma_0 = _roots.interface_gamma(mass_step, charge_step)
    # Equal Z/A makes F infinite or NaN, and so both results of this call NaN and false.
    gamma_e, strong = _roots.recipe_root(
        gamma_0, numerator / charge_step, b_star, madelung, np.sign(charge_step), above
    )
    equal = (charge_step == 0) & (z2 > z1)
    if equal.any():
        root, confined = _roots.equal_charge_root(mass_step, numerator, b_star, madelung)
        equal = equal & (root >= above) & (root < np.inf)
        gamma_e, strong = np.where(equal, root, gamma_e), strong | (equal & confined)
    return gamma_e, np.asarray(strong)


@np.errstate(all="ignore")
def heat(q0: ArrayLike, z: ArrayLike, n_e: ArrayLike, madelung: float) -> Floats:
    """Eq. 55: MeV per nucleus from two captures by a parent of charge `z` ≥ 2; `q0` is Eq. 56."""
    z = floats(z)
    curvature = z ** (5 / 3) + (z - 2) ** (5 / 3) - 2 * (z - 1) ** (5 / 3)
    return floats(q0) - ELECTRON_MASS * _gas.coulomb(floats(n_e), madelung) * curvature
