"""The formulas of `gas` and `matter` over arrays: at a given γe, or at a given pressure.

At a pressure, `matter.state` solves P_e − κ n^(4/3)/3 = P (Eqs. 11 and 12 of Chamel & Fantina
2022) from a guess, and dP/dn is the ratio of their derivatives in s = γe² − 1.
"""

import math

from magcrust._support.jit import entry, light_entry
from magcrust._support.types import Matrix, OutMatrix, OutVector, Vector
from magcrust.plasma.gas import gas, prepare_field
from magcrust.plasma.matter import first_guess, point, state


@entry
def gas_kernel(gamma: Vector, b_star: Vector, density: OutVector, pressure: OutVector) -> None:
    """``b_star`` may hold one field for all points."""
    field = prepare_field(0.0)
    for i in range(len(gamma)):
        here = b_star[i if len(b_star) > 1 else 0]
        if here != field.b_star:
            field = prepare_field(here)
        density[i], pressure[i], _ = gas((gamma[i] - 1.0) * (gamma[i] + 1.0), gamma[i], field)


@light_entry(allowance=500)
def field_free_kernel(
    s: Vector, kappa: Vector, n: OutVector, pressure: OutVector, mu: OutVector, dp_dn: OutVector
) -> None:
    """Matter at each s and no field, stable or not."""
    field = prepare_field(0.0)
    for i in range(len(s)):
        at = point(s[i], field, kappa[i])
        n[i], pressure[i], mu[i], dp_dn[i] = at.n, at.pressure, at.mu, at.stiffness / at.dn


@light_entry(allowance=500)
def states_kernel(
    pressure: Vector,
    b_star: Vector,
    kappa: Vector,
    s: OutVector,
    n: OutVector,
    mu: OutVector,
    dp_dn: OutVector,
) -> None:
    """Fill in `solve.States`."""
    field = prepare_field(0.0)
    for i in range(len(pressure)):
        if b_star[i] != field.b_star:
            field = prepare_field(b_star[i])
        guess = first_guess(pressure[i], field.b_star, kappa[i])
        found = state(pressure[i], field, kappa[i], guess)
        s[i], n[i], mu[i], dp_dn[i] = found.s, found.n, found.mu, math.nan
        if found.s > 0.0:
            at = point(found.s, field, kappa[i])
            dp_dn[i] = at.stiffness / at.dn


@light_entry(allowance=300)
def profiles_kernel(
    pressure: Matrix, b_star: Matrix, kappa: Vector, n: OutMatrix, mu: OutMatrix
) -> None:
    """Fill in n and μ along rows of rising pressure. A parabola through s guesses the next s."""
    field = prepare_field(0.0)
    for row in range(len(pressure)):
        s = rise = bend = 0.0
        for i in range(pressure.shape[1]):
            if b_star[row, i] != field.b_star:
                field = prepare_field(b_star[row, i])
            guess = s + max(rise + bend, 0.0)
            if i == 0:
                guess = first_guess(pressure[row, i], field.b_star, kappa[row])
            found = state(pressure[row, i], field, kappa[row], guess)
            n[row, i], mu[row, i] = found.n, found.mu
            bend = found.s - s - rise if i >= 2 else 0.0
            rise = found.s - s if i >= 1 else 0.0
            s = found.s
