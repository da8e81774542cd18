"""The pressure at which a nucleus captures an electron: the exact form of Eq. 41."""

import math
from typing import Annotated

from magcrust._support.jit import entry, kernel
from magcrust._support.types import (
    Floats,
    IntVector,
    KernelArray,
    OutIntMatrix,
    OutMatrix,
    OutVector,
    Vector,
)
from magcrust.plasma.envelope import (
    BOTTOM,
    CHARGE,
    FRACTION,
    LABEL,
    MASS,
    TOP,
    Work,
    common_tangent,
    lower_envelope,
)
from magcrust.plasma.gas import Field, prepare_field
from magcrust.plasma.matter import (
    State,
    dip_width,
    first_guess,
    levels_in_reach,
    point,
    shifted_guess,
    state,
)

_PI2 = math.pi**2


@kernel
def _lone_root(
    z: int, gamma_beta: float, field: Field, kappa1: float, kappa2: float
) -> tuple[float, State, State]:
    """Newton's method from Eq. 41. The pressure is NaN unless the root is surely the only one."""
    b_star = field[0]
    coupling = (4.0 / 3.0) * kappa1 + (z - 1) * (kappa1 - kappa2)
    gamma = gamma_beta / max(1.0 - coupling / (3.0 * _PI2) ** (1.0 / 3.0), 0.5)
    s = gamma * gamma - 1.0
    at = point(s, field, kappa1)
    # Step with the smooth trend of n^(1/3), which Landau thresholds can't throw off.
    trend = at.root_n * gamma / s * (1.0 / 3.0 if s < 2.0 * b_star else 1.0)
    step = (gamma_beta + coupling * at.root_n - gamma) / max(1.0 - coupling * trend, 0.5)
    rough = State((gamma + step) ** 2 - 1.0, at.n, at.mu, at.root_n + trend * step)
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


@entry
def thresholds_kernel(
    z: IntVector,
    gamma_beta: Vector,
    b_star: Vector,
    floor: Vector,
    kappa: Vector,
    phases: OutMatrix,
    pressures: OutVector,
    rows: OutIntMatrix,
    states: Annotated[Floats, KernelArray(float, 3, written=True)],
    layers: OutMatrix,
    result: OutMatrix,
) -> None:
    """Fill each row of ``result`` with the numbers of `solve.Onsets`."""
    field = prepare_field(0.0)
    pair = pressures[:2]
    for i in range(len(z)):
        if b_star[i] != field[0]:
            field = prepare_field(b_star[i])
        charge = z[i]
        kappa1, kappa2 = kappa[charge], kappa[max(charge - 1, 1)]
        pressure = math.nan
        one = two = State(math.nan, math.nan, math.nan, math.nan)
        if gamma_beta[i] > 1.5:
            pressure, one, two = _lone_root(charge, gamma_beta[i], field, kappa1, kappa2)
        if not pressure > floor[i]:
            pair[0], pair[1] = kappa2, kappa1
            phases[0, CHARGE], phases[0, FRACTION], phases[0, MASS] = 1.0, charge, 0.0
            phases[1, CHARGE], phases[1, FRACTION] = 0.0, charge - 1.0
            phases[1, MASS] = gamma_beta[i] - 1.0
            phases[0, LABEL], phases[1, LABEL] = 0.0, 1.0
            work = Work(field, pair, pressures[2:], rows[0], rows[1], states)
            count = lower_envelope(work, phases, 2, floor[i], 1, layers)
            pressure = layers[count, TOP] if count >= 0 else math.nan
            guess = layers[0, BOTTOM + 1] if count > 0 else first_guess(pressure, field[0], kappa1)
            one = state(pressure, field, kappa1, guess)
            two = state(pressure, field, kappa2, shifted_guess(one, kappa2 - kappa1))
        kappa3 = kappa[max(charge - 2, 1)]
        guess = max(two.s + (two.s - one.s), 0.5 * two.s)
        three = state(pressure, field, kappa3, guess)
        first = charge * one.mu - (charge - 1) * two.mu
        second = (charge - 1) * two.mu - (charge - 2) * three.mu
        result[i, 0], result[i, 1], result[i, 2] = pressure, math.sqrt(1.0 + one.s), one.n
        result[i, 3] = 0.0 if pressure > floor[i] else max(first - (gamma_beta[i] - 1.0), 0.0)
        result[i, 4] = second - first
