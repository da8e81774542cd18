"""The network of a cold chain: its isobars, their levels, and the transitions between them.

A transition enters as its strength, (2J + 1) ln 2/ft of its β decay, which detailed balance makes
the same for its capture (`nuclear.transitions`). An isobar's costs are Eqs. 44 and 57 of Chamel &
Fantina (2022), and its levels are those that its two pairs' transitions name.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

import numpy as np

from magcrust._support.types import Integers
from magcrust.captures.chain import DOUBLE, EMISSION, Chains
from magcrust.captures.network.records import ISOBAR, LEVEL, TRANSITION, NuclearData
from magcrust.captures.qvalues import central_costs
from magcrust.captures.rule import TransitionRule
from magcrust.constants import ELECTRON_MASS, YEAR
from magcrust.crust.layers import Model, runs
from magcrust.nuclear.transitions import ASSUMED, Transition, WeightedLevel, ft_source, levels_in
from magcrust.nuclide import Nuclide
from magcrust.plasma.weak.coulomb import TABLE_SIZE, fermi_table


@dataclass(frozen=True, eq=False)
class Network:
    """The isobars that one lane of a cold chain passes through, and how they turn into each other.

    Its *reactions* are the cold chain's, and each of its pairs is part of one of them.
    """

    nuclides: tuple[Nuclide, ...]  # from the starting one down
    ft_source: tuple[str, ...]  # [reaction]; empty for neutron emission
    data: NuclearData
    rows: slice  # of the chains' reactions

    @property
    def has_assumed_ft(self) -> bool:
        return bool(self.data.transitions["assumed"].any())

    def with_assumed_ft(self, factor: float) -> "Network":
        """The same network, with every assumed ft value ``factor`` times as large."""
        transitions = self.data.transitions.copy()
        transitions["strength"][transitions["assumed"]] /= factor
        return replace(self, data=self.data._replace(transitions=transitions))


def chain_networks(model: Model, chains: Chains, rule: TransitionRule) -> list[Network | None]:
    """The network of each lane; None for one that has no reaction, for want of masses."""
    found = chains.reactions

    @cache  # in a sweep of the field, most lanes have the same chain
    def build(start: Nuclide, kinds: tuple[int, ...]) -> Network:
        return _network(model, start, kinds, rule)

    networks: list[Network | None] = []
    for rows in runs(np.bincount(found.lane, minlength=len(chains.missing))):
        if kinds := tuple(found.kind[rows].tolist()):
            start = Nuclide(int(found.z[rows.start]), int(found.a[rows.start]))
            networks.append(replace(build(start, kinds), rows=rows))
        else:
            networks.append(None)
    return networks


def _network(model: Model, start: Nuclide, kinds: Sequence[int], rule: TransitionRule) -> Network:
    reaction_of = np.repeat(np.arange(len(kinds)), np.where(np.equal(kinds, DOUBLE), 2, 1))
    if kinds[-1] != EMISSION:  # the masses ran out, so the last isobar stays as it is
        reaction_of = np.append(reaction_of, -1)
    nuclides = tuple(Nuclide(start.z - step, start.a) for step in range(len(reaction_of)))
    pairs = [rule(parent) for parent in nuclides[:-1]]
    levels: list[list[WeightedLevel]] = [[]]  # an isobar on its own needs none
    if pairs:
        inner = (
            levels_in(rule.beside(above, own), rule.beside(own, above))
            for above, own in pairwise(nuclides[:-1])
        )
        levels = [levels_in(pairs[0], ()), *inner, levels_in((), pairs[-1])]

    isobars = _isobars(model, start, reaction_of)
    isobars["first_transition"][1:] = np.cumsum([*map(len, pairs), 0])
    isobars["first_level"][1:] = np.cumsum([len(own) for own in levels])
    data = NuclearData(
        isobars,
        np.array([_transition(one) for pair in pairs for one in pair], TRANSITION),
        np.array([(mev / ELECTRON_MASS, g) for own in levels for mev, g in own], LEVEL),
        np.array([fermi_table(*parent) for parent in nuclides[:-1]]).reshape(-1, TABLE_SIZE),
    )
    by_reaction: list[list[Transition]] = [[] for _ in kinds]
    for reaction, pair in zip(reaction_of[:-1], pairs, strict=True):
        by_reaction[reaction] += pair
    sources = tuple(ft_source(own) if own else "" for own in by_reaction)
    return Network(nuclides, sources, data, slice(0, len(kinds)))


def _isobars(model: Model, start: Nuclide, reaction_of: Integers) -> np.ndarray:
    """The table of isobars, but for where their transitions and levels are."""
    count, masses = len(reaction_of), model.masses
    z = start.z - np.arange(count + 1)
    costs = central_costs(masses, z[:-1], np.full(count, start.a))
    is_parent = (np.diff(reaction_of, prepend=-1) != 0) & (reaction_of >= 0)
    # As in the cold chain, only the first capture of a reaction may emit neutrons.
    emits = is_parent & ~np.isnan(costs.emission)

    isobars = np.zeros(count + 1, ISOBAR)
    isobars["z"], isobars["kappa"] = z, model.plasma.couplings[np.maximum(z, 1)]
    real = isobars[:-1]
    real["cost"][:-1] = costs.first[:-1] / ELECTRON_MASS  # the last isobar has no plain capture
    real["emission_cost"] = np.where(emits, costs.emission / ELECTRON_MASS, math.inf)
    real["reaction"], real["is_parent"] = reaction_of, is_parent
    return isobars


def _transition(transition: Transition) -> tuple[float, float, float, bool]:
    return (
        transition.parent_level / ELECTRON_MASS,
        transition.daughter_level / ELECTRON_MASS,
        transition.daughter_weight * math.log(2) * YEAR / transition.decay_ft,
        transition.source == ASSUMED,
    )
