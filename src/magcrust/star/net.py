"""The heat that stays as the field decays, from the reaction network of many elements.

Each layer's elements start evenly spaced. More are put where neighbours end up differently: where
a reaction has stopped part of the way through the layer, or where matter has come to rest in an
Urca shell, which is thin and may outweigh everything else.

A cold reaction is over in one element long before it starts in the next. So the matter between
two elements is given their histories, each shifted in time to react when its turn comes. The
shifts change no total, and keep the power from coming in one burst for each element.
"""

from collections.abc import Callable, Sequence
from itertools import compress, groupby, pairwise
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.captures.network.evolve import evolve
from magcrust.captures.network.isobars import Network
from magcrust.constants import ERG_PER_MEV
from magcrust.star.run import CellDeposit, Problem
from magcrust.star.times import first_positive, midpoints

_STEPS_A_CELL, _FEWEST_CELLS, _MOST_CELLS = 25, 4, 64  # a layer's cells, before any is halved
# Heat blurs each reaction over many cells, so their number is divided by 1 + (T / _BLURRING)².
_BLURRING, _MOST_BLUR = 1e9, 4  # K; and the most that it is divided by
_TOLERANCE = 0.03  # of the energy, over the number of cells in a layer
_ROUNDS = 16  # of halving
_CELLS_TO_COME = 800  # that halving may add
# A cell across which the composition changes by more than _SHARP may hide an Urca shell. It is
# halved down to the share _THINNEST of its pressure: the width of a shell at 1e6 K.
_SHARP, _THINNEST = 0.3, 5e-5
_SHIFTS_A_STEP, _MOST_SHIFTS = 4, 200  # in half a cell, for each time step that it takes to react


class NetRun(NamedTuple):
    """What the reactions leave in the crust, in erg, and what the neutrinos take."""

    kelvin: Floats  # [time]
    ft_source: list[str]  # [reaction]
    nuclei: Floats  # [reaction]: how many are past its first capture at the end
    energy: Floats  # [reaction, step]
    redshifted: Floats  # [reaction, step]
    neutrinos: Floats  # [reaction, step]
    heat: CellDeposit
    error: float  # the share by which too few elements may have moved the energy


class _Element(NamedTuple):
    """One element's history. Energies are cumulative, in MeV for each starting nucleus."""

    p0: float
    net_heat: Floats  # [reaction, time]
    neutrino_loss: Floats  # [reaction, time]
    passed: Floats  # [reaction], at the end
    half_time: Floats  # [reaction]; NaN for never
    half_time_seen: Floats  # the same as the histories show it, which know only the run's times


class _Cell(NamedTuple):
    """The matter between two elements."""

    layer: int
    upper: _Element
    lower: _Element
    nuclei: float
    doubt: float  # MeV per nucleus by which the mean of its two ends may be off

    @property
    def middle(self) -> float:
        return (self.upper.p0 + self.lower.p0) / 2

    @property
    def turnover(self) -> float:
        """The MeV that its reactions gain or lose in all."""
        ends = np.abs(self.upper.net_heat[:, -1]) + np.abs(self.lower.net_heat[:, -1])
        return float(self.nuclei * ends.sum() / 2)

    @property
    def is_sharp(self) -> bool:
        changes = np.abs(self.lower.passed - self.upper.passed).max() > _SHARP
        return bool(changes) and self.lower.p0 - self.upper.p0 > _THINNEST * self.lower.p0


_Follower = Callable[[int, Floats], list[_Element]]


def follow_networks(
    problem: Problem, networks: Sequence[Network | None], time: Floats, kelvin: Floats, steps: int
) -> NetRun:
    """Run each layer's network over the times of a run of so many ``steps``."""
    remaining = problem.law.remaining(time)
    reacting = {layer: network for layer, network in enumerate(networks) if network}

    def follow(layer: int, p0: Floats) -> list[_Element]:
        load = problem.loading.load(p0[:, None], remaining)
        run = evolve(reacting[layer], time, load.pressure, load.b_star, kelvin)
        return [
            _Element(
                p0=float(p0[i]),
                net_heat=run.net_heat[i].T.copy(),
                neutrino_loss=run.neutrino_loss[i].T.copy(),
                passed=run.passed[i, -1].copy(),
                half_time=run.half_time[i],
                half_time_seen=first_positive(time, run.passed[i].T - 0.5),
            )
            for i in range(len(p0))
        ]

    size = _first_size(steps, kelvin.min())
    cells = [cell for layer in reacting for cell in _first_cells(problem, follow, layer, size)]
    room = _CELLS_TO_COME
    for _ in range(_ROUNDS):
        worst = _worst(cells, _TOLERANCE / size, room)
        if not worst.any():
            break
        cells, room = _halved(problem, follow, cells, worst), room - worst.sum()
    ft_source = [source for network in reacting.values() for source in network.ft_source]
    return _summed(problem, cells, time, kelvin, ft_source)


def _first_size(steps: int, coldest: float) -> int:
    blur = min(1 + (coldest / _BLURRING) ** 2, _MOST_BLUR)
    return max(round(min(steps // _STEPS_A_CELL, _MOST_CELLS) / blur), _FEWEST_CELLS)


def _cell(problem: Problem, layer: int, upper: _Element, lower: _Element, doubt: float) -> _Cell:
    above, below = problem.structure.baryons(np.array([upper.p0, lower.p0]))
    return _Cell(layer, upper, lower, (below - above) / problem.layers.a[layer], doubt)


def _first_cells(problem: Problem, follow: _Follower, layer: int, size: int) -> list[_Cell]:
    top, bottom = problem.layers.pressure[layer]
    elements = follow(layer, np.linspace(top, bottom, size + 1))
    cells = []
    for upper, lower in pairwise(elements):
        doubt = np.abs(lower.net_heat[:, -1] - upper.net_heat[:, -1]).sum() / 2
        cells.append(_cell(problem, layer, upper, lower, doubt))
    return cells


def _errors(cells: list[_Cell]) -> Floats:
    """Each cell's doubt, as a share of the whole crust's turnover."""
    turnover = max(sum(cell.turnover for cell in cells), np.finfo(float).tiny)
    return np.array([cell.doubt * cell.nuclei for cell in cells]) / turnover


def _worst(cells: list[_Cell], tolerance: float, most: int) -> Flags:
    """The cells to halve: the sharp ones, and those that take the error past the tolerance."""
    errors, sharp = _errors(cells), np.array([cell.is_sharp for cell in cells])
    order = np.argsort(errors)
    chosen = sharp.copy()
    chosen[order[np.cumsum(errors[order]) > tolerance]] = True
    # The greatest errors go first, and leave room for the next rounds.
    chosen &= sharp | (errors > 0.02 * errors.max())
    ranked = np.lexsort((-errors, ~sharp, ~chosen))
    chosen[ranked[most:]] = False
    return chosen


def _halved(problem: Problem, follow: _Follower, cells: list[_Cell], chosen: Flags) -> list[_Cell]:
    kept = list(compress(cells, ~chosen))
    for layer, group in groupby(compress(cells, chosen), key=lambda cell: cell.layer):
        parents = list(group)
        middles = follow(layer, np.array([cell.middle for cell in parents]))
        for (_, upper, lower, _, _), middle in zip(parents, middles, strict=True):
            expected = (upper.net_heat[:, -1] + lower.net_heat[:, -1]) / 2
            surprise = np.abs(middle.net_heat[:, -1] - expected).sum()
            for ends in ((upper, middle), (middle, lower)):
                step = np.abs(ends[1].net_heat[:, -1] - ends[0].net_heat[:, -1]).sum()
                kept.append(_cell(problem, layer, *ends, min(surprise, step / 2)))
    return sorted(kept, key=lambda cell: (cell.layer, cell.upper.p0))


def _shifted_times(time: Floats, own: float, seen: float, neighbours: float) -> Floats:
    """For points towards a neighbour, the element's own times that stand for ``time``."""
    start, end = time[0], time[-1]
    if not all(start < moment < end for moment in (own, seen, neighbours)):
        return time[None]
    halfway = (own + neighbours) / 2
    steps = abs(int(np.searchsorted(time, halfway)) - int(np.searchsorted(time, own))) + 1
    turns = midpoints(np.linspace(own, halfway, min(_SHIFTS_A_STEP * steps, _MOST_SHIFTS) + 1))
    return np.array([np.interp(time, [start, turn, end], [start, seen, end]) for turn in turns])


def _half_cell(time: Floats, element: _Element, neighbour: _Element) -> tuple[Floats, Floats]:
    """The net heat and the neutrinos' energy by [reaction, step], in MeV per nucleus."""
    heat, loss = np.zeros((2, len(element.passed), len(time) - 1))
    for k in np.flatnonzero(element.net_heat.any(axis=1) | element.neutrino_loss.any(axis=1)):
        shifted = _shifted_times(
            time, element.half_time[k], element.half_time_seen[k], neighbour.half_time[k]
        )
        heat[k] = np.diff(np.interp(shifted, time, element.net_heat[k]).mean(axis=0))
        loss[k] = np.diff(np.interp(shifted, time, element.neutrino_loss[k]).mean(axis=0))
    return heat, loss


def _summed(
    problem: Problem, cells: list[_Cell], time: Floats, kelvin: Floats, ft_source: list[str]
) -> NetRun:
    count, steps = len(problem.reactions.z), len(time) - 1
    energy, redshifted, neutrinos = np.zeros((3, count, steps))
    nuclei, by_place, edges = np.zeros(count), [], [0.0]
    for cell in cells:
        chain = problem.chain(cell.layer)
        if cell.upper.p0 > edges[-1]:  # a layer above has no reactions
            by_place.append(np.zeros(steps))
            edges.append(cell.upper.p0)
        for element, neighbour in ((cell.upper, cell.lower), (cell.lower, cell.upper)):
            heat, loss = _half_cell(time, element, neighbour)
            erg = cell.nuclei / 2 * ERG_PER_MEV
            lapse = problem.structure.lapse(np.array([(element.p0 + cell.middle) / 2]))
            nuclei[chain] += cell.nuclei / 2 * element.passed
            energy[chain] += erg * heat
            redshifted[chain] += erg * heat * lapse
            neutrinos[chain] += erg * loss
            by_place.append(erg * heat.sum(axis=0))
        edges += [cell.middle, cell.lower.p0]
    error = float(_errors(cells).sum())
    deposit = CellDeposit(np.array(edges), np.array(by_place))
    return NetRun(kelvin, ft_source, nuclei, energy, redshifted, neutrinos, deposit, error)
