"""The layers by the paper's recipe: Chamel & Fantina (2022), Eqs. 28–40."""

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats, Integers
from magcrust.analytic import recipe
from magcrust.constants import ELECTRON_MASS
from magcrust.errors import ConvergenceError
from magcrust.plasma.envelope import BOTTOM, RESULT_COLUMNS, TOP
from magcrust.plasma.solve import couplings

_MARGIN = 0.03 / ELECTRON_MASS  # per nucleon; far more than the screening grid can miss
# The recipe's interfaces are each a little off, so the next may seem to lie above the last.
_OVERLAP = 0.9


def _shortlist(b_star: Floats, y: Floats, m: Floats, kappa: Floats) -> Integers:
    """The nuclides that Eq. 26 puts near the minimum anywhere these fields can lead."""
    near = np.zeros(len(y), bool)
    for gamma in np.linspace(1, 80, 60):
        x = np.sqrt(gamma**2 - 1)
        field_free, confined = x**3 / (3 * np.pi**2), x * b_star / (2 * np.pi**2)
        low, high = max(0.7 * field_free, confined.min()), max(1.3 * field_free, confined.max())
        root_n = np.linspace(np.cbrt(low), np.cbrt(high), 4)
        gibbs = m + y * (gamma - 1 - kappa * root_n[:, None])
        near |= (gibbs < gibbs.min(axis=1, keepdims=True) + _MARGIN).any(axis=0)
    return np.flatnonzero(near)


def _state(
    gamma: Floats, strong: ArrayLike, b_star: Floats, z: Integers, madelung: float
) -> Floats:
    """Pressure, s, n and μ along the last axis."""
    n, pressure = recipe.gas(gamma, b_star, z, strong, madelung)
    mu = gamma - 1 - 4 / 3 * couplings(madelung)[z] * np.cbrt(n)
    return np.stack([pressure, gamma**2 - 1, n, mu], axis=-1)


def _surface(b_star: Floats, z: Integers, y: Floats, m: Floats, madelung: float) -> Integers:
    """The nuclide of lowest Gibbs energy at zero pressure, to first order in the lattice."""
    gamma, strong = recipe.surface(b_star, 26, madelung)
    n, _ = recipe.gas(gamma, b_star, 26, strong, madelung)
    kappa = couplings(madelung)
    lattice = (kappa[z] + kappa[26] / 3) * np.cbrt(n)[:, None]
    return np.argmin(m + y * (gamma[:, None] - 1 - lattice), axis=1)


def sequences(
    b_star: Floats, z: Integers, a: Integers, m: Floats, neutron: float, madelung: float
) -> tuple[Floats, Integers]:
    """The analytic twin of `solve.sequences`, with the regime in one more column."""
    labels = _shortlist(b_star, z / a, m, couplings(madelung)[z])
    z, a, m = z[labels], a[labels], m[labels]
    fields = np.arange(len(b_star))
    current = _surface(b_star, z, z / a, m, madelung)
    reached, floor = np.ones(len(b_star)), np.zeros(len(b_star))
    seen = np.zeros((len(b_star), len(z)), bool)
    rows = np.empty((len(b_star), len(z) + 1, RESULT_COLUMNS + 1))
    counts = np.zeros(len(b_star), np.int64)
    mev = m * ELECTRON_MASS
    for _ in range(len(z) + 1):
        i, b = current[:, None], b_star[fields]
        seen[fields, current] = True
        above = reached[:, None] * np.where(seen[fields], 1.0, _OVERLAP)
        gamma, strong = recipe.interface(z[i], a[i], mev[i], z, a, mev, b[:, None], madelung, above)
        gamma_drip = 1 + (neutron - m[i]) * a[i] / z[i]
        drip, drip_strong = recipe.solve(gamma_drip, 4 / 3 * z[i] ** (2 / 3), b[:, None], madelung)
        gamma, strong = np.hstack([gamma, drip]), np.hstack([strong, drip_strong])
        following = np.argmin(np.where(np.isnan(gamma), np.inf, gamma), axis=1)
        reached, strong = (array[np.arange(len(b)), following] for array in (gamma, strong))
        bottom = _state(reached, strong, b, z[current], madelung)
        if not np.isfinite(bottom).all():
            break
        thick = bottom[:, 0] > floor
        rows[fields, counts[fields], 0], rows[fields, counts[fields], TOP] = current, floor
        rows[fields, counts[fields], BOTTOM:] = np.column_stack([bottom, strong])
        counts[fields] += thick
        going = following < len(z)
        fields, current, reached, floor = (
            array[going] for array in (fields, following, reached, np.maximum(floor, bottom[:, 0]))
        )
        if not fields.size:
            crust, layer = np.nonzero(np.arange(rows.shape[1]) < counts[:, None])
            index, b = rows[crust, layer, 0].astype(np.int64), b_star[crust]
            gamma, strong = recipe.at_pressure(rows[crust, layer, TOP], b, z[index], madelung)
            rows[crust, layer, TOP + 1 : BOTTOM] = _state(gamma, strong, b, z[index], madelung)[
                :, 1:
            ]
            rows[crust, layer, 0] = labels[index]
            return rows, counts
    raise ConvergenceError(
        f"the analytic formulas lead to no drip point at B* = {b_star[fields[0]]:g}; "
        "use --method exact"
    )
