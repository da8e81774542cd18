"""Chains of electron captures under compression: Chamel & Fantina (2022), Eqs. 41–45 and 53–57.

Many chains advance together, one reaction at a time. Each is a *lane*: a starting nuclide and
pressure, a field, and one sample of the masses.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from magcrust._support.types import Floats, Integers
from magcrust.captures.qvalues import capture_costs
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.layers import Layers, Model, mass_density
from magcrust.nuclear.edges import edges
from magcrust.nuclear.table import from_key, nuclide_key
from magcrust.nuclide import Nuclide
from magcrust.plasma import solve

# The daughter's level that a parent's capture goes to: its energy in MeV and its source.
LevelFinder = Callable[[Nuclide], tuple[float, str] | None]

KINDS = ("double", "single", "neutron-emission")
DOUBLE, SINGLE, EMISSION = range(3)


class Reactions(NamedTuple):
    """Reactions by lane, and in order within each. The plasma is in electron units."""

    lane: Integers
    z: Integers  # of the parent
    a: Integers
    kind: Integers
    neutrons: Integers  # how many are emitted
    gamma_beta: Floats
    q0: Floats  # MeV
    e_exc: Floats  # MeV
    heat: Floats  # MeV per nucleus; none is counted for neutron emission
    pressure: Floats
    gamma: Floats
    n_e: Floats
    strong: NDArray[np.bool_]
    at_once: NDArray[np.bool_]  # open already at the pressure where the parent appeared
    level_too_high: NDArray[np.bool_]  # emission comes first only because of the level
    entries: Integers  # [reaction, 4]: the masses used, or -1

    @property
    def product(self) -> tuple[Integers, Integers]:
        """Z and A of the nucleus left; Z = 0 if only neutrons are."""
        return self.z - 1 - (self.kind == DOUBLE), self.a - self.neutrons

    @property
    def n_b(self) -> Floats:
        return self.n_e * self.a / self.z

    def rho(self, model: Model) -> Floats:
        return parent_density(model, self.z, self.a, self.gamma, self.n_e, self.pressure)


class Chains(NamedTuple):
    reactions: Reactions
    missing: Integers  # [lane]: Z of the isobar whose mass the chain lacked, or 0


def parent_density(
    model: Model, z: Integers, a: Integers, gamma: Floats, n_e: Floats, pressure: Floats
) -> Floats:
    """The density of a parent at its threshold."""
    mass = model.masses.ion_mass(model.masses.grid[z, a - z])
    mu = gamma - 1 - 4 / 3 * solve.couplings(model.madelung)[z] * np.cbrt(n_e)
    return mass_density(mass, z, n_e, mu, pressure)


def solver(model: Model) -> Callable[..., solve.Onsets]:
    """The function that finds thresholds by the model's method."""
    if model.method == "exact":
        return solve.onsets
    from magcrust.captures.approximate import onsets

    return onsets


def release(q0: Floats, e_exc: Floats, found: solve.Onsets) -> tuple[Floats, Floats]:
    """Eq. 53 per nucleus, in MeV, for one capture and for two."""
    one = e_exc + ELECTRON_MASS * found.surplus
    return one, q0 + ELECTRON_MASS * (found.lattice_heat + 2 * found.surplus)


def _excitation(level: LevelFinder | None, z: Integers, a: Integers) -> Floats:
    if level is None:
        return np.zeros(len(z))
    parents, which = np.unique(nuclide_key(z, a), return_inverse=True)
    found = (level(Nuclide(*parent)) for parent in np.column_stack(from_key(parents)).tolist())
    return np.array([known[0] if known else 0.0 for known in found])[which]


def follow(
    model: Model,
    level: LevelFinder | None,
    z: Any,
    a: Any,
    b_star: Any,
    pressure: ArrayLike = 0.0,
    excess: Floats | None = None,
    sample: Any = 0,
    first_only: bool = False,
) -> Chains:
    """Compress each lane until it emits neutrons or runs off the mass table."""
    masses, onsets, ends = model.masses, solver(model), edges(model.masses)
    excess = masses.excess[None] if excess is None else excess
    z, a, b_star, floor, sample = solve.flat(z, a, b_star, pressure, sample)
    lane: Any = np.arange(len(z))
    missing = np.zeros(len(z), np.int64)
    steps = []
    while True:
        cost = capture_costs(masses, excess, sample, z, a)
        e_exc = _excitation(level, z, a)
        emits = cost.emission < cost.first + e_exc
        if (lost := np.isnan(cost.first)).any():
            # With no mass for the daughter, emission is certain only if that is past the drip line.
            last = ends.heaviest[z - 1]
            unbound = (a > last) & (ends.at_drip_line[z - 1] | (a - cost.neutrons < last))
            emits |= lost & (cost.neutrons > 0) & (unbound | (z == 1))
            if (lost := lost & ~emits).any():
                missing[lane[lost]] = z[lost] - 1
                lane, z, a, b_star, floor, sample = (
                    column[~lost] for column in (lane, z, a, b_star, floor, sample)
                )
                continue

        gamma_beta = 1 + np.where(emits, cost.emission, cost.first + e_exc) / ELECTRON_MASS
        found = onsets(z, gamma_beta, b_star, floor, model.madelung)
        q0 = cost.first - cost.second + 2 * e_exc
        # The daughter falls to its ground state, and captures again if that too gives energy.
        one, two = release(q0, e_exc, found)
        double = ~emits & (two > one)
        entries = cost.entries[:, :4].copy()
        entries[~double, 2:] = -1
        entries[emits, :2] = cost.entries[emits, 4:]
        steps.append(
            Reactions(
                lane=lane,
                z=z,
                a=a,
                kind=np.where(emits, EMISSION, np.where(double, DOUBLE, SINGLE)),
                neutrons=cost.neutrons * emits,
                gamma_beta=gamma_beta,
                q0=np.where(emits, 0.0, np.where(double, q0, e_exc)),
                e_exc=np.where(emits, 0.0, e_exc),
                heat=np.where(emits, 0.0, np.where(double, two, one)),
                pressure=found.pressure,
                gamma=found.gamma,
                n_e=found.n,
                strong=found.strong,
                at_once=found.pressure <= floor,
                level_too_high=emits & (cost.first <= cost.emission),
                entries=entries,
            )
        )
        if first_only:
            return Chains(steps[0], missing)
        if emits.all():
            break
        lane, z, a, b_star, floor, sample = (
            column[~emits] for column in (lane, z - 1 - double, a, b_star, found.pressure, sample)
        )
    columns = [np.concatenate(column) for column in zip(*steps, strict=True)]
    order = np.argsort(columns[0], kind="stable")
    return Chains(Reactions(*(column[order] for column in columns)), missing)


def follow_layers(
    layers: Layers, level: LevelFinder | None, excess: Floats | None = None
) -> Chains:
    """The chain of each layer, from the pressure at its top; the lanes are the layers."""
    crust = layers.crust
    sample = 0 if excess is None else crust
    z, a, top = layers.z, layers.a, layers.pressure[:, 0]
    return follow(layers.model, level, z, a, layers.b_star[crust], top, excess, sample)
