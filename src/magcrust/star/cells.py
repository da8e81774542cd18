"""Captures under a buried field, where each element has a field and thresholds of its own.

An element's pressure P and field B are those of `crust.buried_field`, and P_k(B) is the threshold
of its chain's reaction k (Chamel & Fantina 2022, Eqs. 41–44). That reaction's *lead* is the most by
which the pressure has yet exceeded the threshold while the reactions before it were done:

    lead_k(t) = max over t' ≤ t of min(lead_k−1(t'), P(t') − P_k(B(t'))).

Matter has reacted where the lead is positive, and has released the heat of their Eq. 53.

A layer is cut into cells, across which the lead is interpolated. So a reaction creeps through a
cell as its front would, and the power is smooth; but it may also open in several places at once, as
it does when Landau levels make the threshold oscillate.
"""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.captures.chain import parent_density
from magcrust.constants import ERG_PER_MEV
from magcrust.plasma import solve
from magcrust.star.run import Beginning, Problem, Run, SparseDeposit
from magcrust.star.times import Span, first_positive, midpoints, time_grid, with_events

_STEPS_A_CELL = 16  # a layer has one cell for so many time steps,
_FEWEST_CELLS, _MOST_CELLS = 8, 100  # within these limits
_FIELD_STEP, _QUICK_FIELD_STEP = 2e-3, 2e-2  # of the tables of thresholds, in ln(1 + B*)


class _Lead(NamedTuple):
    """One reaction's progress, by [edge, time]."""

    reaction: int
    lead: Floats
    held: Flags  # it would be open, but waits for the reaction before


class _LayerCells:
    """The cells of one layer, and its reactions' thresholds over the fields that they meet."""

    def __init__(self, problem: Problem, layer: int, span: Span, remaining: Floats) -> None:
        self._problem, self.chain = problem, problem.chain(layer)
        top, bottom = problem.layers.pressure[layer]
        self.edges = np.linspace(top, bottom, _cell_count(span) + 1)
        self.baryons = np.diff(problem.structure.baryons(self.edges))
        extremes = np.array([remaining.min(), remaining.max()])
        low, high = np.log1p(problem.loading.load([top, bottom], extremes).b_star)
        self._step = _QUICK_FIELD_STEP if span.quick else _FIELD_STEP
        self._log_fields = low + self._step * np.arange(math.ceil((high - low) / self._step) + 2)
        self._thresholds: dict[int, Floats] = {}

    def _threshold(self, reaction: int) -> Floats:
        """Tabulated when first needed, since most runs stop early in each chain."""
        if reaction not in self._thresholds:
            onsets = _onsets(self._problem, reaction, np.expm1(self._log_fields), np.zeros(1))
            self._thresholds[reaction] = onsets.pressure.copy()
        return self._thresholds[reaction]

    def leads(self, time: Floats) -> Iterator[_Lead]:
        """Each reaction that opens anywhere in the layer, in order."""
        load = self._problem.loading.load(self.edges[:, None], self._problem.law.remaining(time))
        place = (np.log1p(load.b_star) - self._log_fields[0]) / self._step
        below = place.astype(np.int64).clip(0, len(self._log_fields) - 2)
        beyond = place - below
        lead = np.full(place.shape, np.inf)
        for reaction in self.chain.tolist():
            table = self._threshold(reaction)
            margin = load.pressure - (table[below] + beyond * np.diff(table)[below])
            held = lead < margin
            lead = np.maximum.accumulate(np.minimum(lead, margin), axis=1)
            if lead[:, -1].max() <= 0:
                return
            yield _Lead(reaction, lead, held)


def _cell_count(span: Span) -> int:
    return min(max(span.steps // _STEPS_A_CELL, _FEWEST_CELLS), _MOST_CELLS)


def _onsets(problem: Problem, k: int | slice, b_star: Floats, floor: Floats) -> solve.Onsets:
    found = problem.reactions
    return problem.layers.model.plasma.onsets(found.z[k], found.gamma_beta[k], b_star, floor)


def _density(problem: Problem, k: int | slice, at: solve.Onsets) -> Floats:
    z, a = problem.reactions.z[k], problem.reactions.a[k]
    return parent_density(problem.layers.model, z, a, at.gamma, at.n, at.pressure)


def _first_and_last(time: Floats, lead: Floats) -> Floats:
    """When the first element of a layer reacts, and when the last one does."""
    return first_positive(time, np.stack([lead.max(axis=0), lead.min(axis=0)]))


def _events(layers: list[_LayerCells], time: Floats) -> Floats:
    return np.array([_first_and_last(time, x.lead) for cells in layers for x in cells.leads(time)])


def _changes(problem: Problem, time: Floats) -> list[Floats]:
    remaining = problem.law.remaining(time)
    return [np.diff(remaining), np.diff(remaining**2)]


class _Release(NamedTuple):
    """What one reaction does in its layer."""

    baryons: Floats  # [time]: how many have been through it
    energy: Floats  # [cell, step]
    p0: Floats  # [step]: the mean of the matter that reacts
    rho: Floats  # [step]: its density as it does


def _release(problem: Problem, cells: _LayerCells, time: Floats, progress: _Lead) -> _Release:
    k, upper, lower = progress.reaction, progress.lead[:-1], progress.lead[1:]
    extent = np.abs(upper) + np.abs(lower)
    reacted = (np.maximum(upper, 0) + np.maximum(lower, 0)) / np.where(extent > 0, extent, 1.0)
    reacted = np.maximum.accumulate(reacted, axis=1)  # against rounding
    newly = np.diff(reacted) * cells.baryons[:, None]
    active = np.flatnonzero(newly.any(axis=0))

    def mean(values: Floats) -> Floats:
        return np.average(values[:, active], axis=0, weights=newly[:, active])

    # A cell reacts from the edge that has the greater lead.
    inwards = midpoints(reacted)
    downwards = np.where(midpoints(lower - upper) > 0, 1 - inwards, inwards)
    p0, rho, heat = np.zeros((3, len(time) - 1))
    if active.size:
        p0[active] = mean(cells.edges[:-1, None] + downwards * np.diff(cells.edges)[:, None])
        load = problem.loading.load(p0[active], midpoints(problem.law.remaining(time))[active])
        # A product that is unstable at once captures at the pressure where it was made.
        late = mean(midpoints(midpoints(progress.held.astype(float).T).T)) > 0.5
        onsets = _onsets(problem, k, load.b_star, np.where(late, load.pressure, 0.0))
        rho[active], heat[active] = _density(problem, k, onsets), problem.heat(k, onsets)
    energy = newly * (heat * ERG_PER_MEV / problem.reactions.a[k])
    return _Release(cells.baryons @ reacted, energy, p0, rho)


def _beginning(problem: Problem, p0: Floats, start: Floats, last: float) -> Beginning:
    opens = ~np.isnan(start)
    load = problem.loading.load(p0, problem.law.remaining(np.where(opens, start, last)))
    onsets = _onsets(problem, slice(None), load.b_star, load.pressure)
    pressure = np.where(opens, load.pressure, onsets.pressure)
    return Beginning(p0, pressure, _density(problem, slice(None), onsets))


def follow_cells(problem: Problem, span: Span) -> Run:
    """Follow every layer's cells through its reactions."""
    grid = time_grid(problem, span, partial(_changes, problem))
    remaining = problem.law.remaining(grid)
    layers = [_LayerCells(problem, i, span, remaining) for i in range(len(problem.layers.entry))]
    time = grid if span.quick else with_events(problem, grid, partial(_events, layers))

    count, steps = len(problem.reactions.z), len(time) - 1
    start, end = np.full((2, count), np.nan)
    _, first_p0 = problem.layers.pressure[problem.reactions.lane].T
    baryons, (energy, redshifted) = np.zeros((count, len(time))), np.zeros((2, count, steps))
    places, amounts = [np.empty((2, 0), np.int64)], [np.empty((2, 0))]
    for layer, cells in enumerate(layers):
        for progress in cells.leads(time):
            k, found = progress.reaction, _release(problem, cells, time, progress)
            start[k], end[k] = _first_and_last(time, progress.lead)
            first_p0[k] = cells.edges[np.nanargmin(first_positive(time, progress.lead))]
            baryons[k], energy[k] = found.baryons, found.energy.sum(axis=0)
            redshifted[k] = energy[k] * problem.structure.lapse(found.p0)
            cell, step = found.energy.nonzero()
            places.append(np.array([layer * _cell_count(span) + cell, step]))
            amounts.append(found.energy[cell, step] * [np.ones(len(step)), found.rho[step]])
    (cell, step), (heat, heat_times_rho) = np.hstack(places), np.hstack(amounts)
    edges = np.concatenate([[0.0], *(cells.edges[1:] for cells in layers)])
    return Run(
        time=time,
        start=start,
        end=end,
        beginning=_beginning(problem, first_p0, start, time[-1]),
        baryons=baryons,
        energy=energy,
        redshifted=redshifted,
        heat=SparseDeposit(edges, cell, step, heat),
        heat_times_rho=SparseDeposit(edges, cell, step, heat_times_rho),
    )
