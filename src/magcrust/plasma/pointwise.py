"""The gas at a given γe, and matter at a given pressure, over arrays."""

import math

from magcrust._support.jit import entry
from magcrust._support.types import (
    OutMatrix,
    OutVector,
    Vector,
)
from magcrust.plasma.gas import gas, prepare_field
from magcrust.plasma.matter import first_guess, point, state


@entry
def gas_kernel(gamma: Vector, b_star: Vector, density: OutVector, pressure: OutVector) -> None:
    """``b_star`` may hold one field for all points."""
    field = prepare_field(0.0)
    for i in range(len(gamma)):
        here = b_star[i if len(b_star) > 1 else 0]
        if here != field[0]:
            field = prepare_field(here)
        density[i], pressure[i], _ = gas((gamma[i] - 1.0) * (gamma[i] + 1.0), gamma[i], field)


@entry
def states_kernel(pressure: Vector, b_star: Vector, kappa: Vector, result: OutMatrix) -> None:
    """Fill each row of ``result`` with s, n, μ and dP/dn."""
    field = prepare_field(0.0)
    for i in range(len(pressure)):
        if b_star[i] != field[0]:
            field = prepare_field(b_star[i])
        found = state(pressure[i], field, kappa[i], first_guess(pressure[i], field[0], kappa[i]))
        result[i, 0], result[i, 1], result[i, 2] = found.s, found.n, found.mu
        result[i, 3] = math.nan
        if found.s > 0.0:
            at = point(found.s, field, kappa[i])
            result[i, 3] = at.stiffness / at.dn
