"""The gas at a given γe, and matter at a given pressure, over arrays."""

import math

from magcrust._support.jit import entry, light_entry
from magcrust._support.types import OutVector, Vector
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


@light_entry(allowance=2000)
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
