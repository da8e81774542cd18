"""Captures in a crust that the decaying field supports less and less.

An element of matter that began at pressure P0 is at P0 + f (B0² − B²)/8π. It has gone through a
reaction if that pressure has at some time reached the reaction's threshold at the field of that
time, and the reactions before it are done. So for each reaction the matter that has reacted is
everything below a *front* in P0, which only ever rises. Following the fronts treats every element
exactly, and leaves time as the only thing discretised.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.captures.chain import DOUBLE, EMISSION, Reactions, parent_density, release
from magcrust.constants import B_REL, CGS_PRESSURE, ERG_PER_MEV, PRESSURE_UNIT
from magcrust.crust.layers import Layers
from magcrust.plasma import solve
from magcrust.star.laws import DecayLaw
from magcrust.star.structure import Structure

MAGNETIC_PRESSURE = B_REL**2 / (8 * np.pi)  # dyn/cm² at B* = 1
_ELECTRON_UNITS = MAGNETIC_PRESSURE / (CGS_PRESSURE * PRESSURE_UNIT)
_SIDE = 1e-6  # the power jumps where a reaction starts or ends; a time goes this close on each side


class Fronts(NamedTuple):
    """Arrays by [reaction, time]."""

    time: Floats  # [time]
    b_star: Floats  # [time]
    lost: Floats  # [time]: the pressure that matter has taken over
    onsets: solve.Onsets
    front: Floats  # may lie outside the layer
    held: np.ndarray  # the front waits for the previous reaction's


@dataclass(frozen=True, eq=False)
class Decay:
    """One crust, its reactions at the initial field, and how the field falls."""

    layers: Layers
    structure: Structure
    reactions: Reactions
    law: DecayLaw
    support: float

    def field(self, time: Floats) -> tuple[Floats, Floats]:
        """B* at each time, and the pressure that matter has taken over by then."""
        b0 = self.layers.b_star[0]
        b_star = b0 * self.law.remaining(time)
        return b_star, self.support * _ELECTRON_UNITS * (b0 - b_star) * (b0 + b_star)

    @property
    def bounds(self) -> tuple[Floats, Floats]:
        """The top and bottom P0 of each reaction's layer, as columns."""
        pressure = self.layers.pressure[self.reactions.lane]
        return pressure[:, :1], pressure[:, 1:]

    def fronts(self, time: Floats) -> Fronts:
        found = self.reactions
        b_star, lost = self.field(time)
        madelung = self.layers.model.madelung
        flat: Any = solve.onsets(found.z, found.gamma_beta, b_star[:, None], 0.0, madelung)
        onsets = solve.Onsets._make(array.reshape(len(time), -1).T.copy() for array in flat)
        front = onsets.pressure - lost
        held = np.zeros(front.shape, bool)
        for k in range(len(front)):
            if k and found.lane[k] == found.lane[k - 1]:
                held[k] = front[k - 1] > front[k]
                front[k] = np.maximum(front[k], front[k - 1])
            np.minimum.accumulate(front[k], out=front[k])
        return Fronts(time, b_star, lost, onsets, front, held)

    def events(self, fronts: Fronts) -> Floats:
        """When each front enters its layer and when it leaves: [reaction, 2], NaN for never."""
        top, bottom = self.bounds
        times = np.full((len(top), 2), np.nan)
        for side, edge in enumerate((bottom, top)):
            k = np.flatnonzero(fronts.front[:, -1] < edge[:, 0])
            after = np.argmax(fronts.front[k] < edge[k], axis=1)
            before = np.maximum(after - 1, 0)
            high, low = fronts.front[k, before], fronts.front[k, after]
            share = (high - edge[k, 0]) / np.where(after > 0, high - low, np.inf)
            times[k, side] = fronts.time[before] + share * (
                fronts.time[after] - fronts.time[before]
            )
        return times

    def _grid(self, start: float, end: float, steps: int) -> Floats:
        """Times that share out log t, the field's change and the compression in equal steps."""
        corners = self.law._corners()
        corners = corners[(corners > start) & (corners < end)]
        fine = start + (end - start) * np.geomspace(1e-12, 1, 20_000)
        fine = np.unique(np.concatenate([[start], fine[:-1], corners, [end]]))
        b_star, lost = self.field(fine)
        # Once the pressure has passed every threshold, nothing more happens.
        busy = np.maximum.accumulate(lost)[:-1] < 1.5 * self.reactions.pressure.max()
        measure = np.zeros(len(fine))
        for quantity in (b_star, lost):
            change = np.cumsum(np.abs(np.diff(quantity)) * busy)
            measure[1:] += change / (change[-1] or 1.0)
        elapsed = fine - start
        quiet = max(elapsed[np.searchsorted(measure, 1e-3) - 1], elapsed[1])
        first = min(quiet, 1e-3 * elapsed[-1])
        measure += np.log1p(elapsed / first) / np.log1p(elapsed[-1] / first)
        grid = np.interp(np.linspace(0, measure[-1], steps + 1), measure, fine)
        if len(corners) > steps:  # keep those where the field turns back from a new low
            field = self.law.remaining(corners)
            turns = (field == np.minimum.accumulate(field)) & (np.diff(field, append=0.0) > 0)
            corners = corners[turns][:: -(turns.sum() // steps + 1)]
        return _merged(grid, corners, start, end)

    def run(self, start: float, end: float, steps: int) -> "Run":
        grid = self._grid(start, end, steps)
        events = self.events(self.fronts(grid))
        events = self.events(self.fronts(_merged(grid, events, start, end)))
        sides = start + (events[:, :, None] - start) * [1 - _SIDE, 1 + _SIDE]
        return Run(self, self.fronts(_merged(grid, sides, start, end)))


def _merged(grid: Floats, more: Floats, start: float, end: float) -> Floats:
    """All the times in order, less those too close to tell apart."""
    times = np.unique(np.concatenate([grid, more.ravel()]))
    gap = 0.1 * _SIDE * (times - start)
    times = times[(np.diff(times, prepend=start) > gap) & (end - times > gap)]
    return np.concatenate([[start], times[times > start], [end]])


class Run:
    """What the moving fronts release. Arrays are by [reaction, time] or [reaction, step]."""

    def __init__(self, decay: Decay, fronts: Fronts) -> None:
        found, structure, model = decay.reactions, decay.structure, decay.layers.model
        top, bottom = decay.bounds
        self.time, self.b_star, self.events = fronts.time, fronts.b_star, decay.events(fronts)
        self.front = np.clip(fronts.front, top, bottom)
        self.baryons = structure.baryons(bottom) - structure.baryons(self.front)  # reacted
        nuclei = np.diff(self.baryons) / found.a[:, None]

        # A product that is unstable at once captures at the pressure where it was made.
        onsets = fronts.onsets
        near = np.pad(nuclei > 0, ((0, 0), (1, 1)))
        k, i = np.nonzero(fronts.held & (near[:, 1:] | near[:, :-1]))
        floor = np.maximum(fronts.front[k, i] + fronts.lost[i], 0)
        late = solve.onsets(found.z[k], found.gamma_beta[k], self.b_star[i], floor, model.madelung)
        for array, values in zip(onsets, late, strict=True):
            array[k, i] = values

        z, a, kind = found.z[:, None], found.a[:, None], found.kind[:, None]
        one, two = release(found.q0[:, None], found.e_exc[:, None], onsets)
        heat = np.where(kind == DOUBLE, two, one)
        heat = np.where(kind == EMISSION, 0.0, np.maximum(heat, 0))
        self.pressure = onsets.pressure
        self.rho = parent_density(model, z, a, onsets.gamma, onsets.n, onsets.pressure)
        self.nuclei = nuclei.sum(axis=1)
        self.energy = nuclei * midpoints(heat) * ERG_PER_MEV
        self.lapse = midpoints(structure.lapse(self.front))

    def rate(self, per_step: Floats) -> Floats:
        """A rate per year at each time, whose trapezoidal integral is the sum of ``per_step``."""
        amounts, spans = np.pad(per_step, 1), np.pad(np.diff(self.time), 1)
        return (amounts[1:] + amounts[:-1]) / (spans[1:] + spans[:-1])

    def binned(self, per_step: Floats, times: np.ndarray, shells: Floats) -> Floats:
        """Share a quantity out by [interval between the indices ``times``, shell of P0]."""
        totals = np.zeros((len(times) - 1, len(shells) - 1))
        for front, so_far in zip(self.front, cumulative(per_step), strict=True):
            deeper = np.interp(-shells, -front, so_far)
            totals -= np.diff(np.diff(np.minimum(so_far[times, None], deeper), axis=0), axis=1)
        return np.where(totals > 1e-12 * totals.max(), totals, 0.0)  # the rest is rounding


def midpoints(values: Floats) -> Floats:
    return (values[..., 1:] + values[..., :-1]) / 2


def cumulative(per_step: Floats) -> Floats:
    """The running total at each time."""
    return np.cumsum(np.insert(per_step, 0, 0.0, axis=-1), axis=-1)
