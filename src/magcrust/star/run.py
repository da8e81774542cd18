"""What every model of the decaying field is given, and what it gives back.

An element of matter is named by ``p0``, the pressure in it at the start. Times are in years and
energies in erg.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats, Integers
from magcrust.captures.chain import DOUBLE, EMISSION, Reactions, release
from magcrust.crust.buried_field import Load
from magcrust.crust.layers import Layers
from magcrust.plasma.solve import Onsets
from magcrust.star.laws import DecayLaw
from magcrust.star.structure import Structure
from magcrust.star.thermal_history import Temperatures


class Loading(Protocol):
    """How the field's decay changes what each element is under."""

    def load(self, p0: ArrayLike, remaining: Floats) -> Load:
        """An element's pressure and field when the share ``remaining`` of the field is left."""


@dataclass(frozen=True, eq=False)
class Problem:
    """One crust, the reactions of its layers, how the field falls, and how warm it is."""

    layers: Layers
    structure: Structure
    reactions: Reactions
    law: DecayLaw
    loading: Loading
    temperatures: Temperatures | None = None  # None where captures are instant and cold

    @property
    def the_temperatures(self) -> Temperatures:
        if self.temperatures is None:
            raise TypeError("the network needs a problem with temperatures")
        return self.temperatures

    def chain(self, layer: int) -> Integers:
        """A layer's reactions, in the order in which they come."""
        return np.flatnonzero(self.reactions.lane == layer)

    def heat(self, reaction: int | Integers, onsets: Onsets) -> Floats:
        """The most that a nucleus releases, in MeV, where it captures as in ``onsets``."""
        found = self.reactions
        one, two = release(found.q0[reaction], found.e_exc[reaction], onsets)
        heat = np.where(found.kind[reaction] == DOUBLE, two, one)
        return np.where(found.kind[reaction] == EMISSION, 0.0, np.maximum(heat, 0))


class Deposit(Protocol):
    """Where and when something, such as heat, was left in the crust."""

    def binned(self, times: Integers, shells: Floats) -> Floats:
        """The amounts by [interval between the indices ``times``, shell between values of p0]."""


class CellDeposit(NamedTuple):
    """A `Deposit` that is even within each of some cells, from the surface down."""

    edges: Floats  # p0
    per_step: Floats  # [cell, step]

    def binned(self, times: Integers, shells: Floats) -> Floats:
        per_interval = np.add.reduceat(self.per_step, times[:-1], axis=1)
        tops, bottoms = self.edges[:-1, None], self.edges[1:, None]
        above = np.clip(
            (shells - tops) / np.maximum(bottoms - tops, np.finfo(float).eps * bottoms), 0, 1
        )
        return np.einsum("ct,cs->ts", per_interval, np.diff(above), optimize=True)


class SparseDeposit(NamedTuple):
    """A `CellDeposit` that is zero in most cells at any one time, as a list of the rest."""

    edges: Floats  # p0
    cell: Integers
    step: Integers
    amount: Floats

    def binned(self, times: Integers, shells: Floats) -> Floats:
        per_interval = np.zeros((len(self.edges) - 1, len(times) - 1))
        interval = np.searchsorted(times, self.step, "right") - 1
        np.add.at(per_interval, (self.cell, interval), self.amount)
        return CellDeposit(self.edges, per_interval).binned(np.arange(len(times)), shells)


class Beginning(NamedTuple):
    """By reaction, the matter that goes first. For one that never opens, its threshold at last."""

    p0: Floats
    pressure: Floats
    rho: Floats


class Run(NamedTuple):
    """The most heat that the reactions can release, and when."""

    time: Floats
    start: Floats  # [reaction]: when it reaches its layer; NaN for never
    end: Floats  # [reaction]: when it has gone through its layer
    beginning: Beginning
    baryons: Floats  # [reaction, time]: how many have been through it
    energy: Floats  # [reaction, step]
    redshifted: Floats  # [reaction, step]
    heat: Deposit
    heat_times_rho: Deposit  # for the mean density at capture
