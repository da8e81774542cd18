"""Elements of matter, each run through its layer's network at its own P, B and T.

The equations are those of `captures.network`. They hold up to 5e9 K, beyond which positrons and
photodisintegration matter. So an element's clock stands still while it is hotter: nothing reacts,
and no heat is counted. In a step that crosses the limit, it runs for the part that lies below.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from magcrust._support.temperature import MAX_KELVIN
from magcrust._support.types import Floats, Integers
from magcrust.captures.network.evolve import Evolution, evolve
from magcrust.captures.network.isobars import Network
from magcrust.star.run import Problem
from magcrust.star.times import cumulative, first_positive
from magcrust.star.turns import CLOSES, OPENS, OWN, SEEN, windows

_POINTS_AT_ONCE = 60_000  # elements × times in one call of the network
_KEPT_BYTES = 100e6  # of histories; the others are worked out again when they are needed


class Energies(NamedTuple):
    """One element's cumulative energies by [reaction, time], in MeV for each starting nucleus."""

    reactions: Integers  # of its chain: those in which anything happens
    net_heat: Floats
    neutrino_loss: Floats


class Element(NamedTuple):
    """How one element ends up."""

    p0: float
    baryons: float  # above it
    net_heat: Floats  # [reaction], in MeV for each starting nucleus
    passed: Floats  # [reaction]
    moments: Floats  # see `turns`
    energies: Energies | None  # None once memory is short


def followed_share(kelvin: Floats) -> Floats:
    """The share of each step in which the temperature is within the model."""
    before, after = kelvin[..., :-1], kelvin[..., 1:]
    coolest, hottest = np.minimum(before, after), np.maximum(before, after)
    share = (MAX_KELVIN - coolest) / np.where(hottest > coolest, hottest - coolest, np.inf)
    return np.where(hottest > MAX_KELVIN, np.maximum(share, 0.0), 1.0)


class Follower:
    """Runs any element of one crust over one run's times."""

    def __init__(
        self, problem: Problem, networks: dict[int, Network], time: Floats, tolerance: float
    ) -> None:
        self._problem, self._networks, self._tolerance = problem, networks, tolerance
        self._time, self._remaining = time, problem.law.remaining(time)
        self._batch = max(_POINTS_AT_ONCE // len(time), 2)
        self._room = _KEPT_BYTES

    def elements(self, layer: int, p0: Floats) -> list[Element]:
        """Follow the elements of a layer that start at these pressures."""
        found: list[Element] = []
        for first in range(0, len(p0), self._batch):
            batch = p0[first : first + self._batch]
            run, kelvin = self._evolve(layer, batch)
            baryons, moments = self._problem.structure.baryons(batch), self._moments(run, kelvin)
            ends = run.net_heat[:, -1].copy(), run.passed[:, -1].copy()
            kept = map(self._kept, _energies(run))
            found += map(Element, batch.tolist(), baryons.tolist(), *ends, moments, kept)
        return found

    def energies(self, layer: int, elements: Sequence[Element]) -> Iterator[Energies]:
        """The history of each of some elements, be it kept or not."""
        for first in range(0, len(elements), self._batch):
            batch = elements[first : first + self._batch]
            dropped = [element.p0 for element in batch if not element.energies]
            again = _energies(self._evolve(layer, np.array(dropped))[0]) if dropped else iter(())
            yield from (element.energies or next(again) for element in batch)

    def _evolve(self, layer: int, p0: Floats) -> tuple[Evolution, Floats]:
        time, network = self._time, self._networks[layer]
        load = self._problem.loading.load(p0[:, None], self._remaining)
        kelvin = self._problem.the_temperatures.at(p0, time)
        if kelvin.max() <= MAX_KELVIN:
            return evolve(network, time, *load, kelvin, self._tolerance), kelvin
        clocks = cumulative(np.diff(time) * followed_share(kelvin))
        run = evolve(network, clocks, *load, np.minimum(kelvin, MAX_KELVIN), self._tolerance)
        for half_time, clock in zip(run.half_time, clocks, strict=True):
            half_time[:] = np.interp(half_time, clock, time)
        return run, kelvin

    def _moments(self, run: Evolution, kelvin: Floats) -> Floats:
        time, own = self._time, run.half_time
        moments = np.empty((*own.shape, 4))
        moments[..., OWN], moments[..., OPENS], moments[..., CLOSES] = own, time[0], time[-1]
        beyond_half = run.passed.transpose(0, 2, 1).reshape(-1, len(time)) - 0.5
        moments[..., SEEN] = first_positive(time, beyond_half).reshape(own.shape)
        if len(self._problem.the_temperatures.time) > 1:
            for i in range(len(own)):
                moments[i, :, OPENS:] = windows(time, kelvin[i], own[i])
        return moments

    def _kept(self, energies: Energies) -> Energies | None:
        self._room -= 2 * energies.net_heat.nbytes
        return energies if self._room >= 0 else None


def _energies(run: Evolution) -> Iterator[Energies]:
    # The loss only grows, and nothing happens without one.
    for heat, loss in zip(run.net_heat, run.neutrino_loss, strict=True):
        k = loss[-1].nonzero()[0]
        yield Energies(k, np.ascontiguousarray(heat.T[k]), np.ascontiguousarray(loss.T[k]))
