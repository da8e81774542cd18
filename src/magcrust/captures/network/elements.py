"""Following elements of matter along their paths, stretch by stretch and step by step.

This is the driver for the equations of `captures.network`. Each stretch is as long as its error ε
of interpolation allows, and each step in it as long as its own error δ does:

    next length = 0.85 (allowed/ε)^0.3 length,    next step = 0.9 (allowed/δ)^(1/2) step.

These are the usual controllers for errors of third and of second order. What fails is tried again.
"""

import math
from typing import Annotated, NamedTuple

from magcrust._support.jit import entry, inlined, kernel
from magcrust._support.types import (
    Floats,
    KernelArray,
    Matrix,
    OutCube,
    OutIntVector,
    OutMatrix,
    OutVector,
)
from magcrust.captures.network.path import Stretch, change_over, measure, stretch_to, waypoint_at
from magcrust.captures.network.records import (
    CHANNEL,
    END,
    INSTANT,
    ISOBAR,
    LEVEL,
    MIDDLE,
    PAIR,
    RATE,
    SAMPLE,
    START,
    STOCK,
    TRANSITION,
    TRIAL,
    ElementPath,
    NuclearData,
    Records,
    Workspace,
)
from magcrust.captures.network.steps import accept_step, try_step
from magcrust.captures.network.stretches import Prospect, carry_over, forget, survey
from magcrust.constants import ELECTRON_MASS

FAILED = -1
_MOST_TRIES = 1_000_000  # of stretches on a path, and of steps between two given points
_MOST_CHANGE = 2.0  # relative, of the pressure, the field or the temperature over a stretch
_JUMP = 1e-8  # a rate that still bends over so small a change has jumped, with the density
# The tolerance grows by this times (kT)². The cold equation of state errs so too, and by far more.
_HOT_LEEWAY = 30.0
_MOST_E_FOLDS = 2.0  # of a rate over a step, lest the step miss one that is fading


class Ledger(NamedTuple):
    """One element's results at the given points; see `evolve.Evolution`."""

    net_heat: Floats
    neutrino_loss: Floats
    passed: Floats
    emitted: Floats
    abundance: Floats


@entry
def elements_kernel(
    isobars: Annotated[Records, KernelArray(ISOBAR)],
    transitions: Annotated[Records, KernelArray(TRANSITION)],
    levels: Annotated[Records, KernelArray(LEVEL)],
    fermi: Matrix,
    time: Matrix,
    pressure: Matrix,
    b_star: Matrix,
    kt: Matrix,
    distance: OutVector,
    samples: Annotated[Records, KernelArray(SAMPLE, 2, written=True)],
    rates: Annotated[Records, KernelArray(RATE, 3, written=True)],
    pairs: Annotated[Records, KernelArray(PAIR, written=True)],
    channels: Annotated[Records, KernelArray(CHANNEL, 2, written=True)],
    stock: Annotated[Records, KernelArray(STOCK, written=True)],
    instants: Annotated[Records, KernelArray(INSTANT, 2, written=True)],
    trials: Annotated[Records, KernelArray(TRIAL, 2, written=True)],
    estimates: OutVector,
    tolerance: float,
    net_heat: OutCube,
    neutrino_loss: OutCube,
    passed: OutCube,
    emitted: OutMatrix,
    abundance: OutCube,
    half_time: OutMatrix,
    stretches: OutIntVector,
) -> None:
    """Fill in an `evolve.Evolution` of zeros, and how many stretches each element tried."""
    data = NuclearData(isobars, transitions, levels, fermi)
    work = Workspace(samples, rates, pairs, channels, stock, instants, trials, estimates)
    for i in range(len(pressure)):
        for isobar in range(len(stock)):
            own = stock[isobar]
            own.abundance, own.half_time = (1.0 if isobar == 0 else 0.0), math.nan
            own.emitted, own.passed, own.released, own.lost = 0.0, 0.0, 0.0, 0.0
        path = ElementPath(time[i], pressure[i], b_star[i], kt[i], distance)
        ledger = Ledger(net_heat[i], neutrino_loss[i], passed[i], emitted[i], abundance[i])
        stretches[i] = _follow(data, work, path, tolerance, ledger)
        for isobar in range(len(stock)):
            if isobars[isobar].is_parent:
                half_time[i, isobars[isobar].reaction] = stock[isobar].half_time


@inlined
def _follow(
    data: NuclearData, work: Workspace, path: ElementPath, tolerance: float, ledger: Ledger
) -> int:
    """Follow one element to its path's end. Returns the number of stretches tried, or FAILED."""
    _record(data.isobars, work.stock, ledger, 0)
    if len(path.time) == 1:
        return 0
    measure(path)
    forget(work, START)
    start, finish = 0.0, path.distance[-1]
    here, length, step, refused = waypoint_at(path, start, 0), finish, math.inf, False
    for tries in range(_MOST_TRIES):
        if start == finish:
            return tries
        end = _end_of_stretch(path, here.segment, start, length, refused)
        stretch = stretch_to(path, start, here, end)
        change, is_shortest = change_over(stretch), end - start < 1e-14 * end
        if change > _MOST_CHANGE and not is_shortest:
            length = 0.4 * (end - start)
            continue
        forget(work, MIDDLE)
        forget(work, END)
        kt = min(here.kt, stretch.places[END].kt)
        allowed = tolerance * (1.0 + _HOT_LEEWAY * kt * kt)
        found = survey(data, work, stretch, allowed)
        if math.isnan(found.error):
            break
        factor = min(max(0.85 * (allowed / (found.error + 1e-300)) ** 0.3, 0.25), 2.5)
        is_jump = is_shortest or (change < _JUMP and stretch.places[END].segment == here.segment)
        if found.error > allowed and not is_jump:
            length, refused = factor * (end - start), True
            continue
        step = _cross(data, work, path, stretch, found, step, allowed, ledger)
        if math.isnan(step):
            break
        carry_over(work)
        if is_jump:
            length *= 2.0
        elif factor < 1.0 or end - start > 0.5 * length:  # else a given point cut it short
            length = (min(factor, 1.0) if refused else factor) * (end - start)
        start, here, refused = end, stretch.places[END], False
    return FAILED


@inlined
def _end_of_stretch(
    path: ElementPath, segment: int, start: float, length: float, refused: bool
) -> float:
    """A distance up to ``length`` further on. The path may turn at a given point, so those win."""
    end = min(start + max(length, 1e-15 * start), path.distance[-1])
    while segment + 1 < len(path.distance) and path.distance[segment + 1] <= end:
        segment += 1
    point = path.distance[segment]
    return float(point if point > (start if refused else 0.5 * (start + end)) else end)


@kernel
def _cross(
    data: NuclearData,
    work: Workspace,
    path: ElementPath,
    stretch: Stretch,
    found: Prospect,
    step: float,
    tolerance: float,
    ledger: Ledger,
) -> float:
    """Step over a stretch, trying ``step`` years first. Returns the next step; NaN on failure."""
    first, last, length = found.first, found.last, stretch.end - stretch.start
    for segment in range(stretch.places[START].segment, stretch.places[END].segment + 1):
        begins, ends = path.distance[segment], path.distance[segment + 1]
        if ends <= stretch.start:
            continue
        duration = path.time[segment + 1] - path.time[segment]
        # `done` and `goal` are shares of the segment, and x is a share of the stretch.
        done = max((stretch.start - begins) / (ends - begins), 0.0)
        goal = min((stretch.end - begins) / (ends - begins), 1.0)
        x_per_share = (ends - begins) / length
        longest = _MOST_E_FOLDS / (found.e_folds * x_per_share + 1e-300)
        tries = 0
        while done < goal and first <= last and duration > 0.0:
            share = min(step / duration, longest, goal - done)
            x = min(max((begins - stretch.start) / length + done * x_per_share, 0.0), 1.0)
            years = share * duration
            error = try_step(data, work, first, last, x, share * x_per_share, years, tolerance)
            tries += 1
            if math.isnan(error) or tries > _MOST_TRIES:
                return math.nan
            factor = min(max(0.9 / math.sqrt(error + 1e-300), 0.1), 4.0)
            step = factor * years if factor < 1.0 else max(factor * years, step)
            if error <= 1.0:
                accept_step(work, first, last, path.time[segment] + done * duration, years)
                done = goal if share == goal - done else done + share
        if ends <= stretch.end:
            _record(data.isobars, work.stock, ledger, segment + 1)
    return step


@kernel
def _record(isobars: Records, stock: Records, ledger: Ledger, point: int) -> None:
    for isobar in range(len(stock)):
        own, reaction = stock[isobar], isobars[isobar].reaction
        ledger.abundance[point, isobar] = own.abundance
        ledger.emitted[point] += own.emitted
        if reaction >= 0:
            ledger.net_heat[point, reaction] += ELECTRON_MASS * (own.released - own.lost)
            ledger.neutrino_loss[point, reaction] += ELECTRON_MASS * own.lost
        if isobars[isobar].is_parent:
            ledger.passed[point, reaction] = min(max(own.passed, 0.0), 1.0)
