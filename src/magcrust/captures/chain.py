"""Chains of electron captures under compression: Chamel & Fantina (2022), Eqs. 41–45 and 53–57.

With the plasma's Gibbs energy per electron μ, a capture at the pressure P gains

    G(Z) = Z μ(Z, P) − (Z − 1) μ(Z − 1, P).

It opens where G(Z) reaches its cost, γβ − 1 = (E_exc − Q)/m_e c², and the daughter's excitation
E_exc becomes heat. If the daughter gains by a second capture at that pressure, the two give

    heat = Q⁰ + [G(Z − 1) − G(Z)] m_e c²        (Eq. 53)

where Q⁰ comes from the masses (Eq. 56). The chain ends when a capture that emits neutrons opens
first (Eq. 57).

Many chains advance together, one reaction at a time. Each is a *lane*: a starting nuclide and
pressure, a field, and one sample of the masses.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Flags, Floats, Integers
from magcrust.captures.qvalues import Costs, capture_costs
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.layers import TOP, Layers, Model, mass_density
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
    strong: Flags
    at_once: Flags  # open already at the pressure where the parent appeared
    level_too_high: Flags  # emission comes first only because of the level
    entries: Integers  # [reaction, 4]: the masses used, or -1

    @property
    def product(self) -> tuple[Integers, Integers]:
        """Z and A of the nucleus left; Z = 0 if only neutrons are."""
        return self.z - np.where(self.kind == DOUBLE, 2, 1), self.a - self.neutrons

    @property
    def n_b(self) -> Floats:
        return self.n_e * self.a / self.z

    def rho(self, model: Model) -> Floats:
        return parent_density(model, self.z, self.a, self.gamma, self.n_e, self.pressure)


class Chains(NamedTuple):
    reactions: Reactions
    missing: Integers  # [lane]: Z of the isobar whose mass the chain lacked, or 0


class _Lanes(NamedTuple):
    """The chains that are still going."""

    lane: Integers
    z: Integers  # of the nucleus that each has reached
    a: Integers
    b_star: Floats
    pressure: Floats  # at which that nucleus appeared
    sample: Integers

    def keep(self, chosen: Flags | Integers) -> "_Lanes":
        return _Lanes._make(values[chosen] for values in self)


def parent_density(
    model: Model, z: Integers, a: Integers, gamma: Floats, n_e: Floats, pressure: Floats
) -> Floats:
    """The density of a parent at its threshold."""
    mass = model.masses.ion_mass(model.masses.grid[z, a - z])
    mu = model.plasma.gibbs_per_electron(gamma, n_e, z, a)
    return mass_density(mass, z, n_e, mu, pressure)


def solver(plasma: solve.Plasma, method: str) -> Callable[..., solve.Onsets]:
    """The function that finds thresholds by a method, with the arguments of `Plasma.onsets`."""
    if method == "exact":
        return plasma.onsets
    from magcrust.captures.approximate import onsets

    return partial(onsets, plasma=plasma)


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


def _must_emit(model: Model, lanes: _Lanes, cost: Costs) -> Flags:
    """Where the daughter has no mass, but surely lies past the drip line."""
    unknown = np.isnan(cost.first)
    if not unknown.any():
        return unknown
    ends, daughter = edges(model.masses), lanes.z - 1
    last = ends.heaviest[daughter]
    unbound = (lanes.a > last) & (ends.at_drip_line[daughter] | (lanes.a - cost.neutrons < last))
    return unknown & (cost.neutrons > 0) & (unbound | (daughter == 0))


def _reconsidered(
    model: Model, excess: Floats, lanes: _Lanes, cost: Costs, e_exc: Floats, emits: Flags
) -> tuple[Costs, Flags]:
    """The costs, and which lanes emit neutrons, once the corrections have had their say."""
    from magcrust.captures.emission import CLOSE, channel_costs, first_to_open

    i = np.flatnonzero((emits | (cost.emission < cost.first + e_exc + CLOSE)) & (lanes.z > 1))
    if not i.size:
        return cost, emits
    near, rows = lanes.keep(i), np.arange(len(i))
    costs, entries = channel_costs(model.masses, excess, near.sample, near.z, near.a)
    costs[:, 0] += e_exc[i]
    neutrons = first_to_open(model.plasma, near.z, near.a, costs, near.pressure)
    cost, emits = Costs._make(values.copy() for values in cost), emits.copy()
    emits[i], cost.neutrons[i] = neutrons > 0, neutrons
    cost.emission[i], cost.emission_entries[i] = costs[rows, neutrons], entries[rows, neutrons]
    return cost, emits


def _react(model: Model, lanes: _Lanes, cost: Costs, e_exc: Floats, emits: Flags) -> Reactions:
    """Each lane's next reaction: where it opens, of which kind it is, and its heat."""
    gamma_beta = 1 + np.where(emits, cost.emission, cost.first + e_exc) / ELECTRON_MASS
    onsets, neutrons = solver(model.plasma, model.method), np.where(emits, cost.neutrons, 0)
    found = onsets(lanes.z, gamma_beta, lanes.b_star, lanes.pressure, lanes.a, neutrons)
    q0 = cost.first - cost.second + 2 * e_exc
    # The daughter falls to its ground state, and captures again if that too gives energy.
    one, two = release(q0, e_exc, found)
    double = ~emits & (two > one)
    first_entries = np.where(emits[:, None], cost.emission_entries, cost.first_entries)
    second_entries = np.where(double[:, None], cost.second_entries, -1)
    return Reactions(
        lane=lanes.lane,
        z=lanes.z,
        a=lanes.a,
        kind=np.where(emits, EMISSION, np.where(double, DOUBLE, SINGLE)),
        neutrons=neutrons,
        gamma_beta=gamma_beta,
        q0=np.where(emits, 0.0, np.where(double, q0, e_exc)),
        e_exc=np.where(emits, 0.0, e_exc),
        heat=np.where(emits, 0.0, np.where(double, two, one)),
        pressure=found.pressure,
        gamma=found.gamma,
        n_e=found.n,
        strong=found.strong,
        at_once=found.pressure <= lanes.pressure,
        level_too_high=emits & (cost.first <= cost.emission) & (e_exc > 0),
        entries=np.hstack([first_entries, second_entries]),
    )


def _by_lane(steps: list[Reactions]) -> Reactions:
    """The reactions of all steps, with each lane's together and in order."""
    joined = Reactions._make(np.concatenate(values) for values in zip(*steps, strict=True))
    order = np.argsort(joined.lane, kind="stable")
    return Reactions._make(values.take(order, axis=0) for values in joined)


def follow(
    model: Model,
    level: LevelFinder | None,
    z: ArrayLike,
    a: ArrayLike,
    b_star: ArrayLike,
    pressure: ArrayLike = 0.0,
    excess: Floats | None = None,
    sample: ArrayLike = 0,
    first_only: bool = False,
) -> Chains:
    """Compress each lane until it emits neutrons or runs off the mass table.

    The lanes are ``z``, ``a``, ``b_star``, the starting ``pressure`` and ``sample``, broadcast.
    Each has the masses ``excess[sample]``, or the model's own.
    """
    excess = model.masses.excess[None] if excess is None else excess
    z, *others = solve.flat(z, a, b_star, pressure, sample)
    lanes = _Lanes(np.arange(len(z)), z, *others)
    missing = np.zeros(len(z), np.int64)
    steps = []
    while True:
        cost = capture_costs(model.masses, excess, lanes.sample, lanes.z, lanes.a)
        e_exc = _excitation(level, lanes.z, lanes.a)
        emits = (cost.emission < cost.first + e_exc) | _must_emit(model, lanes, cost)
        off_table = np.isnan(cost.first) & ~emits
        if off_table.any():
            missing[lanes.lane[off_table]] = lanes.z[off_table] - 1
            lanes = lanes.keep(~off_table)
            continue
        if model.plasma.terms:
            cost, emits = _reconsidered(model, excess, lanes, cost, e_exc, emits)
        step = _react(model, lanes, cost, e_exc, emits)
        if first_only:
            return Chains(step, missing)
        steps.append(step)
        if emits.all():
            return Chains(_by_lane(steps), missing)
        charge_left, _ = step.product
        lanes = lanes._replace(z=charge_left, pressure=step.pressure).keep(~emits)


def follow_layers(
    layers: Layers, level: LevelFinder | None, excess: Floats | None = None
) -> Chains:
    """The chain of each layer, from the pressure at its top; the lanes are the layers."""
    crust = layers.crust
    sample = 0 if excess is None else crust
    z, a, top = layers.z, layers.a, layers.pressure[:, TOP]
    return follow(layers.model, level, z, a, layers.b_star[crust], top, excess, sample)
