"""The heat that stays as the field decays, from the reaction network of many elements.

If q(p0, t) is the net heat per nucleus of the element that began at the pressure p0
(`star.followed`), and N(p0) the number of baryons above it, a layer of mass number A keeps

    E(t) = ∫ q(p0, t) dN / A,

where q takes the place of the cold heat of Chamel & Fantina (2022, Eq. 53).
The integral is taken by the trapezoidal rule. Each layer's elements start evenly spaced. More are
put where neighbours end up differently: where a reaction has stopped part of the way through the
layer, or where matter has come to rest in an Urca shell, which is thin and may outweigh everything
else. `star.turns` smooths the sum in time.
"""

from collections.abc import Iterator, Sequence
from itertools import compress, groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.captures.network.evolve import TOLERANCE
from magcrust.captures.network.isobars import Network
from magcrust.constants import ERG_PER_MEV
from magcrust.crust.layers import runs
from magcrust.star.followed import Element, Energies, Follower
from magcrust.star.resolution import resolved_depths
from magcrust.star.run import CellDeposit, Problem
from magcrust.star.times import Span, midpoints
from magcrust.star.turns import add_half_cell

_STEPS_A_CELL, _FEWEST_CELLS, _MOST_CELLS = 25, 4, 64  # a layer's cells, before any is halved
# Heat blurs each reaction over many cells, so their number is divided by 1 + (T / _BLURRING)².
_BLURRING, _MOST_BLUR = 1e9, 4  # K; and the most that it is divided by
_TOLERANCE = 0.03  # of the turnover, over the number of cells in a layer
# A quick run's, of the net energy or a share of the turnover if that is more; and its network's.
_QUICK_TOLERANCE, _LEAST_NET, _QUICK_NETWORK = 0.04, 0.15, 1e-2
_ROUNDS = 16  # of halving
_CELLS_TO_COME = 800  # that halving may add
# A cell across which the composition changes by more than _SHARP may hide an Urca shell. It is
# halved down to the share _THINNEST of its pressure: the width of a shell at 1e6 K. A quick run
# stops at half the width of a shell at its own lowest temperature.
_SHARP, _THINNEST, _THINNEST_KELVIN = 0.3, 5e-5, 2e6


class NetRun(NamedTuple):
    """What the reactions leave in the crust, in erg, and what the neutrinos take."""

    kelvin: Floats  # [time]: the mean over the crust's baryons
    ft_source: list[str]  # [reaction]
    nuclei: Floats  # [reaction]: how many are past its first capture at the end
    energy: Floats  # [reaction, step]
    redshifted: Floats  # [reaction, step]
    neutrinos: Floats  # [reaction, step]
    heat: CellDeposit
    error: float  # the share by which too few elements may have moved the energy


class _Cell(NamedTuple):
    """The matter between two elements. Energies are in MeV."""

    layer: int
    upper: Element
    lower: Element
    nuclei: float
    net: float
    doubt: float  # by which the mean of its two ends may be off
    turnover: float  # what its reactions gain or lose in all
    change: float  # the most that a share of the nuclei differs between its ends

    @property
    def middle(self) -> float:
        return (self.upper.p0 + self.lower.p0) / 2

    def is_sharp(self, thinnest: float) -> bool:
        return self.change > _SHARP and self.lower.p0 - self.upper.p0 > thinnest * self.lower.p0


def follow_networks(
    problem: Problem, networks: Sequence[Network | None], time: Floats, span: Span
) -> NetRun:
    """Run each layer's network over the times of a run, at the problem's temperatures."""
    reacting = {layer: network for layer, network in enumerate(networks) if network}
    follower = Follower(problem, reacting, time, _QUICK_NETWORK if span.quick else TOLERANCE)
    kelvin, cells = _mean_temperature(problem, time), []
    size = _first_size(span.steps, kelvin.min())
    for layer in reacting:
        top, bottom = problem.layers.pressure[layer]
        even = np.linspace(top, bottom, size + 1)
        elements = follower.elements(layer, resolved_depths(problem.the_temperatures, even, time))
        cells += [_cell(problem, layer, *ends, np.inf) for ends in pairwise(elements)]
    room, thinnest = _CELLS_TO_COME, _THINNEST
    if span.quick:
        thinnest *= max(problem.the_temperatures.kelvin.min() / _THINNEST_KELVIN, 1.0)
    for _ in range(_ROUNDS):
        tolerance = _QUICK_TOLERANCE * _net_share(cells) if span.quick else _TOLERANCE
        worst = _worst(cells, tolerance / size, thinnest, room)
        if not worst.any():
            break
        cells, room = _halved(problem, follower, cells, worst), room - worst.sum()
    ft_source = [source for network in reacting.values() for source in network.ft_source]
    sums = _summed(problem, follower, cells, time)
    return NetRun(kelvin, ft_source, *sums, error=float(_errors(cells).sum()))


def _mean_temperature(problem: Problem, time: Floats) -> Floats:
    temperatures = problem.the_temperatures
    depths = temperatures.depths_within(0.0, problem.layers.pressure.max())
    if len(depths) == 1:
        return temperatures.at(depths, time)[0]
    depths = np.union1d(depths, np.linspace(0.0, depths[-1], 33))
    baryons = np.diff(problem.structure.baryons(depths))
    return baryons @ temperatures.at(midpoints(depths), time) / baryons.sum()


def _first_size(steps: int, coldest: float) -> int:
    blur = min(1 + (coldest / _BLURRING) ** 2, _MOST_BLUR)
    return max(round(min(steps // _STEPS_A_CELL, _MOST_CELLS) / blur), _FEWEST_CELLS)


def _cell(problem: Problem, layer: int, upper: Element, lower: Element, surprise: float) -> _Cell:
    """``surprise`` is by how much per nucleus a straight line missed the halved cell's middle."""
    nuclei = (lower.baryons - upper.baryons) / int(problem.layers.a[layer])
    net = (upper.net_heat + lower.net_heat).sum() / 2
    doubt = min(surprise, abs(lower.net_heat - upper.net_heat).sum() / 2)
    turnover = (abs(upper.net_heat) + abs(lower.net_heat)).sum() / 2
    change = float(abs(lower.passed - upper.passed).max())
    return _Cell(
        layer, upper, lower, nuclei, nuclei * net, nuclei * doubt, nuclei * turnover, change
    )


def _turnover(cells: list[_Cell]) -> float:
    return sum(cell.turnover for cell in cells) or 1.0


def _net_share(cells: list[_Cell]) -> float:
    """How much of the turnover is left where heating and cooling cancel."""
    return max(abs(sum(cell.net for cell in cells)) / _turnover(cells), _LEAST_NET)


def _errors(cells: list[_Cell]) -> Floats:
    """Each cell's doubt, as a share of the whole crust's turnover."""
    return np.array([cell.doubt for cell in cells]) / _turnover(cells)


def _worst(cells: list[_Cell], tolerance: float, thinnest: float, most: int) -> Flags:
    """The cells to halve: the sharp ones, and those that take the error past the tolerance."""
    errors, sharp = _errors(cells), np.array([cell.is_sharp(thinnest) for cell in cells], bool)
    order = np.argsort(errors)
    chosen = sharp.copy()
    chosen[order[np.cumsum(errors[order]) > tolerance]] = True
    # The greatest errors go first, and leave room for the next rounds.
    chosen &= sharp | (errors > 0.02 * errors.max(initial=0.0))
    ranked = np.lexsort((-errors, ~sharp, ~chosen))
    chosen[ranked[most:]] = False
    return chosen


def _halved(problem: Problem, follower: Follower, cells: list[_Cell], chosen: Flags) -> list[_Cell]:
    kept = list(compress(cells, ~chosen))
    for layer, group in groupby(compress(cells, chosen), key=attrgetter("layer")):
        parents = list(group)
        middles = follower.elements(layer, np.array([cell.middle for cell in parents]))
        for (_, upper, lower, *_), middle in zip(parents, middles, strict=True):
            surprise = abs(middle.net_heat - (upper.net_heat + lower.net_heat) / 2).sum()
            kept.append(_cell(problem, layer, upper, middle, surprise))
            kept.append(_cell(problem, layer, middle, lower, surprise))
    return sorted(kept, key=attrgetter("layer", "upper.p0"))


def _halves(
    follower: Follower, cells: list[_Cell]
) -> Iterator[tuple[_Cell, Element, Energies, Element]]:
    """From the top down, each half of a cell: its element, that one's history, and the other."""
    for layer, group in groupby(cells, key=attrgetter("layer")):
        own = list(group)
        energies = follower.energies(layer, [own[0].upper, *(cell.lower for cell in own)])
        for cell, (above, below) in zip(own, pairwise(energies), strict=True):
            yield cell, cell.upper, above, cell.lower
            yield cell, cell.lower, below, cell.upper


def _summed(
    problem: Problem, follower: Follower, cells: list[_Cell], time: Floats
) -> tuple[Floats, Floats, Floats, Floats, CellDeposit]:
    """The `NetRun`'s fields from ``nuclei`` to ``heat``."""
    count, layers = len(problem.reactions.z), len(problem.layers.z)
    energy, redshifted, neutrinos = np.zeros((3, count, len(time) - 1))
    nuclei, chains = np.zeros(count), runs(np.bincount(problem.reactions.lane, minlength=layers))
    by_place, edges = np.zeros((2 * len(cells) + layers, len(time) - 1)), [0.0]
    ends = np.array([[cell.upper.p0, cell.lower.p0] for cell in cells]).reshape(-1, 2)
    lapses = problem.structure.lapse(((ends + midpoints(ends)) / 2).ravel())
    sums = [(energy[rows], redshifted[rows], neutrinos[rows]) for rows in chains]
    scratch, halves = np.empty((2, len(time))), _halves(follower, cells)
    for (cell, element, history, neighbour), lapse in zip(halves, lapses, strict=True):
        if cell.upper.p0 > edges[-1]:  # a layer above has no reactions
            edges.append(cell.upper.p0)
        edges.append(max(cell.middle, element.p0))
        nuclei[chains[cell.layer]] += cell.nuclei / 2 * element.passed
        weights = cell.nuclei / 2 * ERG_PER_MEV, lapse
        totals = *sums[cell.layer], by_place[len(edges) - 2]
        add_half_cell(
            time, *history, element.moments, neighbour.moments, *weights, scratch, *totals
        )
    deposit = CellDeposit(np.array(edges), by_place[: len(edges) - 1])
    return nuclei, energy, redshifted, neutrinos, deposit
