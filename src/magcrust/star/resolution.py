"""Following a tabulated history, however many rows it has and however close they are.

The solvers take the field and the temperature as linear between a run's times. So times are added
until those straight lines hold the history, at each of its rows and in the middle of each step:

    |ΔB| ≤ (B_max − B_min) / steps   and   |ΔT| ≤ 0.01 T / √steps.

A hot crust's loss grows as about T¹¹, so with 800 steps it is then right to 0.4% at every moment.
Each step that fails is cut at its worst point (Douglas and Peucker's method), and in half. The
same search places the first elements of a layer, if the temperature changes with depth.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from magcrust._support.temperature import MAX_KELVIN
from magcrust._support.types import Floats
from magcrust.star.run import Problem
from magcrust.star.thermal_history import Temperatures

CLOSEST = 1e-14  # of two times, relative: closer ones would merge in a change of units
_IN_TIME, _IN_DEPTH = 0.01, 0.02  # the error allowed in T: times √steps, and between elements
_COLD = 1e6  # K: no error in a lower temperature counts for more than one in this
_TIMES_A_STEP, _FEWEST_TIMES, _MOST_TIMES = 4, 2000, 20_000  # that may be added
_MOST_ELEMENTS = 64  # that may be added to a layer
_ROUNDS = 64  # of halving, which takes any step down to the last digit

# Given a grid and some points, how far straight lines over the grid are off at each point.
_Misfit = Callable[[Floats, Floats], Floats]


class Unresolved(NamedTuple):
    """Where a run's times follow its history least well."""

    share: float  # of the temperature, or of the field's range
    time: float


def table_rows(problem: Problem) -> Floats:
    """The times at which the field or the temperature is tabulated."""
    rows, temperatures = problem.law._corners(), problem.temperatures
    if temperatures and len(temperatures.time) > 1:
        return np.union1d(rows, temperatures.time)
    return rows


def resolved_times(problem: Problem, grid: Floats, steps: int) -> Floats:
    """A grid of times, with as many more as the tabulated histories need."""

    def misfit(grid: Floats, points: Floats) -> Floats:
        field = _field_misfit(problem, grid, points) * steps
        return np.maximum(field, _kelvin_misfit(problem, grid, points) * steps**0.5 / _IN_TIME)

    rows = table_rows(problem)
    room = min(max(_TIMES_A_STEP * steps, _FEWEST_TIMES), _MOST_TIMES)
    return _refined(grid, rows, misfit, room) if rows.size else grid


def unresolved(problem: Problem, time: Floats) -> dict[str, Unresolved]:
    """What is left over of the field's history and of the temperature's."""
    points, found = _probes(time, table_rows(problem)), {}
    for name, misfit in (("field", _field_misfit), ("temperature", _kelvin_misfit)):
        error = misfit(problem, time, points)
        found[name] = Unresolved(float(error.max()), float(points[error.argmax()]))
    return found


def resolved_depths(temperatures: Temperatures, p0: Floats, time: Floats) -> Floats:
    """A layer's elements, with as many more as its temperature needs during a run."""
    if len(temperatures.p0) == 1:
        return p0
    rows = np.unique(np.clip(temperatures.time, time[0], time[-1]))

    def misfit(grid: Floats, points: Floats) -> Floats:
        return _relative_misfit(lambda x: temperatures.at(x, rows).T, grid, points) / _IN_DEPTH

    return _refined(p0, temperatures.p0, misfit, _MOST_ELEMENTS)


def _straight(grid: Floats, values: Floats, points: Floats) -> Floats:
    """Linear interpolation along the last axis."""
    i = np.clip(np.searchsorted(grid, points) - 1, 0, len(grid) - 2)
    share = (points - grid[i]) / (grid[i + 1] - grid[i])
    return values[..., i] + share * np.diff(values)[..., i]


def _field_misfit(problem: Problem, grid: Floats, points: Floats) -> Floats:
    if not problem.law._corners().size:  # a smooth law, which the grid was made for
        return np.zeros(len(points))
    known, wanted = problem.law.remaining(grid), problem.law.remaining(points)
    extent = np.ptp(np.append(known, wanted)) + 1e-9  # a constant field has rounding errors
    return np.abs(_straight(grid, known, points) - wanted) / extent


def _kelvin_misfit(problem: Problem, grid: Floats, points: Floats) -> Floats:
    if not (temperatures := problem.temperatures):
        return np.zeros(len(points))
    depths = temperatures.depths_within(0.0, problem.layers.pressure.max())
    return _relative_misfit(partial(temperatures.at, depths), grid, points)


def _relative_misfit(kelvin: Callable[[Floats], Floats], grid: Floats, points: Floats) -> Floats:
    """The worst over several curves of temperature, as far as the network follows them."""
    known, wanted = (np.minimum(kelvin(x), MAX_KELVIN) for x in (grid, points))
    return (np.abs(_straight(grid, known, points) - wanted) / np.maximum(wanted, _COLD)).max(axis=0)


def _probes(grid: Floats, rows: Floats) -> Floats:
    return np.union1d(rows[(rows > grid[0]) & (rows < grid[-1])], (grid[1:] + grid[:-1]) / 2)


def _refined(grid: Floats, rows: Floats, misfit: _Misfit, room: int) -> Floats:
    """Add up to ``room`` points, the worst first, until the misfit is nowhere above 1."""
    for _ in range(_ROUNDS):
        points = _probes(grid, rows)
        step = np.maximum(np.searchsorted(grid, points) - 1, 0)
        clear = np.minimum(points - grid[step], grid[step + 1] - points) > CLOSEST * np.abs(points)
        error = np.where(clear, misfit(grid, points), 0.0)
        failed = np.flatnonzero(error > 1)
        if not failed.size or room <= 0:
            break
        ranked = failed[np.argsort(-error[failed], kind="stable")]
        _, first_of_step = np.unique(step[ranked], return_index=True)
        worst = ranked[np.sort(first_of_step)][: (room + 1) // 2]
        # Halving too keeps a long sawtooth from being taken one tooth a round.
        before, after = grid[step[worst]], grid[step[worst] + 1]
        lopsided = np.abs(2 * points[worst] - before - after) > 0.5 * (after - before)
        more = np.append(points[worst], (before + after)[lopsided] / 2)
        grid, room = np.union1d(grid, more), room - len(more)
    return grid
