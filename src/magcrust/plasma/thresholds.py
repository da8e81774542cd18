"""The pressure at which a nucleus captures an electron.

It is the exact form of Eq. 41 of Chamel & Fantina (2022): the lowest pressure at which

    Z μ(Z, P) − (Z − 1) μ(Z − 1, P) ≥ γβ − 1.

Newton's method is tried first. Next to a Landau threshold there may be several roots, and the
search of `envelope` takes over.
"""

import math
from typing import Annotated

from magcrust._support.jit import kernel, light_entry
from magcrust._support.types import (
    IntVector,
    KernelArray,
    OutCube,
    OutMatrix,
    OutVector,
    Records,
    Vector,
)
from magcrust.plasma.envelope import (
    BOTTOM,
    CHARGE,
    END,
    FRACTION,
    LABEL,
    MASS,
    TOP,
    Stack,
    Work,
    common_tangent,
    lower_envelope,
)
from magcrust.plasma.gas import Field, prepare_field
from magcrust.plasma.matter import (
    NO_STATE,
    State,
    dip_width,
    first_guess,
    levels_in_reach,
    point,
    shifted_guess,
    state,
)

_PI2 = math.pi**2
_PARENT, _DAUGHTER = 0, 1  # the two phases: their labels, and their first places in the list


@kernel
def _lone_root(
    z: int, gamma_beta: float, field: Field, kappa1: float, kappa2: float
) -> tuple[float, State, State]:
    """Newton's method from Eq. 41. The pressure is NaN unless the root is surely the only one."""
    b_star = field.b_star
    coupling = (4.0 / 3.0) * kappa1 + (z - 1) * (kappa1 - kappa2)
    gamma = gamma_beta / max(1.0 - coupling / (3.0 * _PI2) ** (1.0 / 3.0), 0.5)
    s = gamma * gamma - 1.0
    at = point(s, field, kappa1)
    # Step with the smooth trend of n^(1/3), which Landau thresholds can't throw off.
    trend = at.root_n * gamma / s * (1.0 / 3.0 if s < 2.0 * b_star else 1.0)
    step = (gamma_beta + coupling * at.root_n - gamma) / max(1.0 - coupling * trend, 0.5)
    gamma += step
    rough = State(gamma * gamma - 1.0, at.n, at.mu, at.root_n + trend * step)
    pressure, one, two = common_tangent(
        rough.s,
        shifted_guess(rough, kappa2 - kappa1),
        field,
        kappa1,
        kappa2,
        float(z),
        z - 1.0,
        gamma_beta - 1.0,
    )
    # Near a Landau threshold either state may be metastable. And with a threshold between the
    # two, the parent can become the denser phase, so that the capture opens and closes again.
    first1, last1 = levels_in_reach(one, b_star, coupling)
    first2, last2 = levels_in_reach(two, b_star, coupling)
    cusp = math.sqrt(abs(one.s - two.s)) + 3.0 * math.sqrt(dip_width(one, b_star, coupling))
    may_reverse = 2.0 * z * cusp * b_star > _PI2 * one.n
    if first1 < last1 or first2 < last2 or (first1 != first2 and may_reverse):
        pressure = math.nan
    return pressure, one, two


@light_entry(allowance=300)
def thresholds_kernel(
    z: IntVector,
    gamma_beta: Vector,
    b_star: Vector,
    floor: Vector,
    kappa: Vector,
    phases: OutMatrix,
    stack: Stack,
    states: OutCube,
    ends: Annotated[Records, KernelArray(END, 2, written=True)],
    threshold: OutVector,
    gamma: OutVector,
    n: OutVector,
    surplus: OutVector,
    lattice_heat: OutVector,
) -> None:
    """Fill in `solve.Onsets`. States one, two and three are of Z, Z − 1 and Z − 2."""
    field = prepare_field(0.0)
    for i in range(len(z)):
        if b_star[i] != field.b_star:
            field = prepare_field(b_star[i])
        charge, cost = z[i], gamma_beta[i] - 1.0
        kappa1, kappa2 = kappa[charge], kappa[max(charge - 1, 1)]
        pressure, one, two = math.nan, NO_STATE, NO_STATE
        if gamma_beta[i] > 1.5:
            pressure, one, two = _lone_root(charge, gamma_beta[i], field, kappa1, kappa2)
        if not pressure > floor[i]:  # search, as for a layer's end, with energies per nucleus
            parent, daughter = phases[_PARENT], phases[_DAUGHTER]
            parent[LABEL], parent[FRACTION], parent[MASS] = _PARENT, charge, 0.0
            daughter[LABEL], daughter[FRACTION], daughter[MASS] = _DAUGHTER, charge - 1.0, cost
            work = Work(field, kappa[charge - 1 : charge + 1], stack, states)
            daughter[CHARGE], parent[CHARGE] = 0.0, 1.0  # their places in that pair of κ
            count = lower_envelope(work, phases, 2, floor[i], _DAUGHTER, ends)
            pressure = ends[count, TOP]["pressure"] if count >= 0 else math.nan
            guess = first_guess(pressure, field.b_star, kappa1)
            if count > 0:
                guess = ends[0, BOTTOM]["s"]
            one = state(pressure, field, kappa1, guess)
            two = state(pressure, field, kappa2, shifted_guess(one, kappa2 - kappa1))
        guess = max(two.s + (two.s - one.s), 0.5 * two.s)
        three = state(pressure, field, kappa[max(charge - 2, 1)], guess)
        first = charge * one.mu - (charge - 1) * two.mu
        second = (charge - 1) * two.mu - (charge - 2) * three.mu
        threshold[i], gamma[i], n[i] = pressure, math.sqrt(1.0 + one.s), one.n
        surplus[i] = 0.0 if pressure > floor[i] else max(first - cost, 0.0)
        lattice_heat[i] = second - first
