"""The times at which a run looks at the crust.

They are equally spaced in a *progress* that adds up, with equal weights, ln t and the total change
so far of each quantity that drives the reactions:

    progress(t) = ln(1 + t/t₁) / ln(1 + t_end/t₁) + Σ ∫₀ᵗ |dx| / ∫₀^end |dx|.

To these come a table's own rows, what `star.resolution` asks for, and a time on each side of the
moments when a reaction starts or ends.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.star.laws import DecayLaw
from magcrust.star.resolution import CLOSEST, resolved_times, table_rows
from magcrust.star.run import Problem

_SIDE = 1e-6  # the power jumps where a reaction starts or ends; a time goes this close on each side
_FINE_TIMES, _FEW_FINE_TIMES = 20_000, 1000  # on which the field's change is measured; if quick
_EARLIEST = 1e-12  # the first of those, as a share of the run
_QUIET = 1e-3  # steps in log t begin once this share of the change, or of the run, has gone by
_COARSER, _FEWEST_QUICK_STEPS = 16, 50  # a sample has so many times fewer steps, down to these


class Span(NamedTuple):
    """A run's extent in years, and how finely it is followed."""

    start: float
    end: float
    steps: int
    quick: bool = False  # the energies need be good to only a few percent

    def coarse(self) -> "Span":
        """The setting for one of many samples."""
        return self._replace(steps=max(self.steps // _COARSER, _FEWEST_QUICK_STEPS), quick=True)


def time_grid(
    problem: Problem, span: Span, changes: Callable[[Floats], Iterable[Floats]]
) -> Floats:
    """Times that share out the progress in equal steps, and that follow any table.

    ``changes`` gives how much each driving quantity changes between some times.
    """
    corners, count = problem.law._corners(), _FEW_FINE_TIMES if span.quick else _FINE_TIMES
    corners = corners[(corners > span.start) & (corners < span.end)]
    fine = span.start + (span.end - span.start) * np.geomspace(_EARLIEST, 1, count)
    fine = np.unique(np.concatenate([[span.start], fine[:-1], corners, [span.end]]))
    progress = np.zeros(len(fine))
    for change in changes(fine):
        so_far = np.cumsum(np.abs(change))
        progress[1:] += so_far / (so_far[-1] or 1.0)
    progress += _logarithmic_progress(fine - span.start, progress)
    grid = np.interp(np.linspace(0, progress[-1], span.steps + 1), progress, fine)
    grid[0], grid[-1] = span.start, span.end
    grid = _merged(grid, _telling_corners(problem.law, corners, span.steps), table_rows(problem))
    return resolved_times(problem, grid, span.steps)


def _logarithmic_progress(elapsed: Floats, progress: Floats) -> Floats:
    quiet = max(elapsed[np.searchsorted(progress, _QUIET) - 1], elapsed[1])
    first = min(quiet, _QUIET * elapsed[-1])
    return np.log1p(elapsed / first) / np.log1p(elapsed[-1] / first)


def _telling_corners(law: DecayLaw, corners: Floats, most: int) -> Floats:
    """All the corners if they are few, else those where the field turns back from a new low."""
    if len(corners) <= most:
        return corners
    field = law.remaining(corners)
    turns = (field == np.minimum.accumulate(field)) & (np.diff(field, append=0.0) > 0)
    return corners[turns][:: -(turns.sum() // most + 1)]


def with_events(problem: Problem, grid: Floats, events: Callable[[Floats], Floats]) -> Floats:
    """The grid, and a time just either side of each of the ``events`` that some times show."""
    rows = grid if table_rows(problem).size else np.empty(0)  # a table needs all of its grid
    close = events(_merged(grid, events(grid), rows))
    return _merged(grid, grid[0] + (close[..., None] - grid[0]) * [1 - _SIDE, 1 + _SIDE], rows)


def _merged(grid: Floats, more: Floats, rows: Floats) -> Floats:
    """All the times in order, less those that are too close beside the run and its rows."""
    start, end = grid[0], grid[-1]
    times = np.unique(np.concatenate([grid, more.ravel()]))
    spacing = np.concatenate([[np.inf], np.diff(rows), [np.inf]])
    before, after = (spacing[np.searchsorted(rows, times, side)] for side in ("left", "right"))
    scale = np.minimum(times - start, np.minimum(before, after))
    gap = np.maximum(0.1 * _SIDE * scale, CLOSEST * np.abs(times))
    next_row = np.minimum(np.append(rows, end)[np.searchsorted(rows, times, "right")], end)
    is_clear = (np.diff(times, prepend=start) > gap) | np.isin(times, rows)
    times = times[is_clear & (next_row - times > gap)]
    return np.concatenate([[start], times[times > start], [end]])


def first_positive(time: Floats, values: Floats) -> Floats:
    """When each row of ``values`` first rises above zero; NaN for never."""
    times = np.full(len(values), np.nan)
    rows = np.flatnonzero((values > 0).any(axis=1))
    after = np.argmax(values[rows] > 0, axis=1)
    before = np.maximum(after - 1, 0)
    low, high = values[rows, before], values[rows, after]
    share = -low / np.where(after > 0, high - low, np.inf)
    times[rows] = time[before] + share * (time[after] - time[before])
    return times


def midpoints(values: Floats) -> Floats:
    """The mean over each step."""
    return (values[..., 1:] + values[..., :-1]) / 2


def cumulative(per_step: Floats) -> Floats:
    """The running total at each time."""
    return np.cumsum(np.insert(per_step, 0, 0.0, axis=-1), axis=-1)


def rate(time: Floats, per_step: Floats) -> Floats:
    """A rate at each time, whose trapezoidal integral is the sum of ``per_step``."""
    amounts, spans = np.pad(per_step, 1), np.pad(np.diff(time), 1)
    return (amounts[1:] + amounts[:-1]) / (spans[1:] + spans[:-1])
