"""Captures under a uniform field: the literature's estimate, and with no support the balanced case.

An element of matter that began at pressure p0 is at P = p0 + f (B0² − B²)/8π. It has gone through
its chain's reaction k if P has at some time reached the threshold P_k(B) (Chamel & Fantina 2022,
Eqs. 41–44), and the reactions before it are done. So the matter that has reacted, and released the
heat of their Eq. 53, is everything below a *front* in p0 that only ever rises:

    front_k(t) = min over t' ≤ t of max(front_k−1(t'), P_k(B(t')) − f (B0² − B(t')²)/8π).

Following the fronts treats every element exactly, and leaves time as the only thing discretised.
"""

from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Flags, Floats, Integers
from magcrust.captures.chain import parent_density
from magcrust.constants import ERG_PER_MEV
from magcrust.crust.buried_field import MAGNETIC_PRESSURE, Load
from magcrust.plasma import solve
from magcrust.star.run import Beginning, Problem, Run
from magcrust.star.times import Span, cumulative, first_positive, midpoints, time_grid, with_events

_ALL_OVER = 1.5  # once the pressure has gained this many times the last threshold, nothing happens
_ROUNDING = 1e-12  # of the fullest bin


class UniformField(NamedTuple):
    """A field whose lost pressure goes to the matter, by the share ``support``."""

    b_star: float
    support: float

    def load(self, p0: ArrayLike, remaining: Floats) -> Load:
        """An element's pressure and field when the share ``remaining`` of the field is left."""
        now = self.b_star * remaining
        gained = self.support * MAGNETIC_PRESSURE * (self.b_star - now) * (self.b_star + now)
        pressure = np.asarray(p0) + gained
        return Load(pressure, np.broadcast_to(now, pressure.shape))


class _Fronts(NamedTuple):
    """Arrays by [reaction, time]."""

    surface: Load  # [time]: what every element has gained in pressure, and the field
    onsets: solve.Onsets
    front: Floats  # may lie outside the layer
    held: Flags  # the front waits for the previous reaction's


class _FrontDeposit(NamedTuple):
    """A `Deposit` that is left behind by moving fronts."""

    front: Floats  # [reaction, time]
    per_step: Floats  # [reaction, step]

    def binned(self, times: Integers, shells: Floats) -> Floats:
        totals = np.zeros((len(times) - 1, len(shells) - 1))
        for front, so_far in zip(self.front, cumulative(self.per_step), strict=True):
            deeper = np.interp(-shells, -front, so_far)
            totals -= np.diff(np.diff(np.minimum(so_far[times, None], deeper), axis=0), axis=1)
        return np.where(totals > _ROUNDING * totals.max(), totals, 0.0)


def _fronts(problem: Problem, time: Floats) -> _Fronts:
    found, plasma = problem.reactions, problem.layers.model.plasma
    surface = problem.loading.load(0.0, problem.law.remaining(time))
    flat = plasma.onsets(found.z, found.gamma_beta, surface.b_star[:, None], 0.0)
    onsets = solve.Onsets._make(np.reshape(array, (len(time), -1)).T.copy() for array in flat)
    front = onsets.pressure - surface.pressure
    held = np.zeros(front.shape, bool)
    for k in range(len(front)):
        if k and found.lane[k] == found.lane[k - 1]:
            held[k] = front[k - 1] > front[k]
            front[k] = np.maximum(front[k], front[k - 1])
        np.minimum.accumulate(front[k], out=front[k])
    return _Fronts(surface, onsets, front, held)


def _bounds(problem: Problem) -> Floats:
    """The top and the bottom p0 of each reaction's layer, as two columns."""
    return problem.layers.pressure[problem.reactions.lane].T[:, :, None]


def _events(problem: Problem, time: Floats, fronts: _Fronts | None = None) -> Floats:
    """When each front enters its layer, and when each leaves."""
    front = (fronts or _fronts(problem, time)).front
    top, bottom = _bounds(problem)
    return np.stack([first_positive(time, bottom - front), first_positive(time, top - front)])


def _changes(problem: Problem, time: Floats) -> list[Floats]:
    gained, b_star = problem.loading.load(0.0, problem.law.remaining(time))
    busy = np.maximum.accumulate(gained)[:-1] < _ALL_OVER * problem.reactions.pressure.max()
    return [np.where(busy, np.diff(quantity), 0.0) for quantity in (b_star, gained)]


def _capture_late(problem: Problem, fronts: _Fronts, moving: Flags) -> None:
    """Let a product that is unstable at once capture at the pressure where it was made."""
    found, (gained, b_star) = problem.reactions, fronts.surface
    near = np.pad(moving, ((0, 0), (1, 1)))
    k, i = np.nonzero(fronts.held & (near[:, 1:] | near[:, :-1]))
    floor = np.maximum(fronts.front[k, i] + gained[i], 0)
    plasma = problem.layers.model.plasma
    late = plasma.onsets(found.z[k], found.gamma_beta[k], b_star[i], floor)
    for array, values in zip(fronts.onsets, late, strict=True):
        array[k, i] = values


def follow_fronts(problem: Problem, span: Span) -> Run:
    """Move each reaction's front through its layer."""
    found, structure = problem.reactions, problem.structure
    grid = time_grid(problem, span, partial(_changes, problem))
    time = grid if span.quick else with_events(problem, grid, partial(_events, problem))
    fronts = _fronts(problem, time)
    start, end = _events(problem, time, fronts)
    top, bottom = _bounds(problem)
    front = np.clip(fronts.front, top, bottom)
    baryons = structure.baryons(bottom) - structure.baryons(front)
    nuclei = np.diff(baryons) / found.a[:, None]

    _capture_late(problem, fronts, nuclei > 0)
    every, onsets = np.arange(len(found.z)), fronts.onsets
    energy = nuclei * midpoints(problem.heat(every[:, None], onsets)) * ERG_PER_MEV
    z, a = found.z[:, None], found.a[:, None]
    rho = parent_density(problem.layers.model, z, a, onsets.gamma, onsets.n, onsets.pressure)
    first = np.minimum(np.searchsorted(time, start), len(time) - 1)
    return Run(
        time=time,
        start=start,
        end=end,
        beginning=Beginning(
            p0=front[:, 0],
            pressure=onsets.pressure[every, first],
            rho=rho[every, first],
        ),
        baryons=baryons,
        energy=energy,
        redshifted=energy * midpoints(structure.lapse(front)),
        heat=_FrontDeposit(front, energy),
        heat_times_rho=_FrontDeposit(front, energy * midpoints(rho)),
    )
