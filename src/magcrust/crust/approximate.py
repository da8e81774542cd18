"""The layers by the paper's recipe: Chamel & Fantina (2022), Eqs. 28–40.

To first order in the lattice, nuclide 1 gives way to nuclide 2 where

    γe + C α (4π n/3)^(1/3) F(Z₁, A₁; Z₂, A₂) = γe^(1→2)        (Eq. 28)

with F from Eq. 29 and the right side from the masses (Eq. 30). From the surface down, each layer
ends at the lowest γe at which `analytic.recipe` solves this for another nuclide, or for neutrons.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Flags, Floats, Integers, Records
from magcrust.analytic import recipe
from magcrust.constants import ELECTRON_MASS
from magcrust.errors import ConvergenceError
from magcrust.plasma.envelope import BOTTOM, END, TOP
from magcrust.plasma.solve import Plasma, Sequences

_MARGIN = 0.03 / ELECTRON_MASS  # per nucleon; far more than the screening grid can miss
# The recipe's interfaces are each a little off, so the next may seem to lie above the last.
_OVERLAP = 0.9
_IRON = 26  # the charge about which the surface is expanded


class _Descent(NamedTuple):
    """The crusts that have yet to reach neutron drip."""

    crust: Integers
    nuclide: Integers  # of the layer that begins here
    gamma: Floats  # at the last interface
    pressure: Floats  # the highest so far

    def keep(self, chosen: Flags) -> "_Descent":
        return _Descent._make(values[chosen] for values in self)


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


def _matter(
    gamma: Floats, strong: ArrayLike, b_star: Floats, z: Integers, plasma: Plasma
) -> Records:
    """The ends of layers at these γe, still without their labels."""
    ends = np.zeros(len(gamma), END)
    n, ends["pressure"] = recipe.gas(gamma, b_star, z, strong, plasma.madelung)
    ends["s"], ends["n"] = gamma**2 - 1, n
    ends["mu"] = plasma.gibbs_per_electron(gamma, n, z)
    return ends


def _surface(b_star: Floats, z: Integers, y: Floats, m: Floats, plasma: Plasma) -> Integers:
    """The nuclide of lowest Gibbs energy at zero pressure, to first order in the lattice."""
    gamma, strong = recipe.surface(b_star, _IRON, plasma.madelung)
    n, _ = recipe.gas(gamma, b_star, _IRON, strong, plasma.madelung)
    kappa = plasma.couplings
    lattice = (kappa[z] + kappa[_IRON] / 3) * np.cbrt(n)[:, None]
    return np.argmin(m + y * (gamma[:, None] - 1 - lattice), axis=1)


class _Nuclides(NamedTuple):
    z: Integers
    a: Integers
    m: Floats
    neutron: float  # its m


def _next_interface(
    nuclides: _Nuclides, own: Integers, above: Floats, b_star: Floats, plasma: Plasma
) -> tuple[Integers, Floats, Flags]:
    """Which nuclide follows each ``own`` (one past the last for neutrons), its γe and regime.

    Only interfaces at a γe over ``above[crust, nuclide]`` count.
    """
    (z, a, m, neutron), i, b = nuclides, own[:, None], b_star[:, None]
    mev = m * ELECTRON_MASS
    gamma, strong = recipe.interface(z[i], a[i], mev[i], z, a, mev, b, plasma.madelung, above)
    gamma_drip = 1 + (neutron - m[i]) * a[i] / z[i]
    drip, drip_strong = recipe.solve(gamma_drip, 4 / 3 * z[i] ** (2 / 3), b, plasma.madelung)
    gamma, strong = np.hstack([gamma, drip]), np.hstack([strong, drip_strong])
    following = np.argmin(np.where(np.isnan(gamma), np.inf, gamma), axis=1)
    crust = np.arange(len(own))
    return following, gamma[crust, following], strong[crust, following]


def _descend(nuclides: _Nuclides, b_star: Floats, plasma: Plasma) -> Sequences:
    """Every crust's layers, all but the matter at their tops."""
    z, crusts, room = nuclides.z, len(b_star), len(nuclides.z) + 1
    surface = _surface(b_star, z, z / nuclides.a, nuclides.m, plasma)
    going = _Descent(np.arange(crusts), surface, np.ones(crusts), np.zeros(crusts))
    seen = np.zeros((crusts, len(z)), bool)
    ends, regimes = np.zeros((crusts, room, 2), END), np.zeros((crusts, room), bool)
    counts = np.zeros(crusts, np.int64)
    for _ in range(room):
        crust, own, field = going.crust, going.nuclide, b_star[going.crust]
        seen[crust, own] = True
        above = going.gamma[:, None] * np.where(seen[crust], 1.0, _OVERLAP)
        following, gamma, strong = _next_interface(nuclides, own, above, field, plasma)
        bottom = _matter(gamma, strong, field, z[own], plasma)
        if not (np.isfinite(bottom["pressure"]) & np.isfinite(bottom["mu"])).all():
            break
        layer = counts[crust]
        ends[crust, layer, BOTTOM], regimes[crust, layer] = bottom, strong
        ends["pressure"][crust, layer, TOP] = going.pressure
        ends["label"][crust, layer] = own[:, None]
        counts[crust[bottom["pressure"] > going.pressure]] += 1  # else the next overwrites it
        highest = np.maximum(going.pressure, bottom["pressure"])
        going = _Descent(crust, following, gamma, highest).keep(following < len(z))
        if not going.crust.size:
            used = np.arange(room) < counts[:, None]
            return Sequences(counts, ends[used], regimes[used])
    raise ConvergenceError(
        f"the analytic formulas lead to no drip point at B* = {b_star[going.crust[0]]:g}; "
        "use --method exact"
    )


def sequences(
    b_star: Floats, z: Integers, a: Integers, m: Floats, neutron: float, plasma: Plasma
) -> Sequences:
    """The analytic twin of `Plasma.sequences`."""
    listed = _shortlist(b_star, z / a, m, plasma.couplings[z])
    found = _descend(_Nuclides(z[listed], a[listed], m[listed], neutron), b_star, plasma)
    found.ends["label"] = listed[found.ends["label"]]
    top, field = found.ends[:, TOP], np.repeat(b_star, found.counts)
    gamma, strong = recipe.at_pressure(top["pressure"], field, z[top["label"]], plasma.madelung)
    matter = _matter(gamma, strong, field, z[top["label"]], plasma)
    top["s"], top["n"], top["mu"] = matter["s"], matter["n"], matter["mu"]
    return found
