"""One step in time of the abundances, with the rates interpolated over a stretch.

The equations of `captures.network`, dY/dt = M Y, are linear, tridiagonal and very stiff. A step h
is taken by the implicit Euler method, once whole and once in halves, and Richardson's extrapolation
removes the leading error, which their difference bounds:

    (1 − h M(t + h)) Y(t + h) = Y(t),    Y = 2 Y_halves − Y_whole.

The elimination has no subtraction, so an isobar that holds 1e-20 of the nuclei and passes them on
1e20 times has as many correct digits as any other: a hot Urca cycle's neutrinos come from those.
"""

import math

from magcrust._support.jit import inlined, kernel
from magcrust.captures.network.path import parabola
from magcrust.captures.network.records import (
    END,
    MIDDLE,
    START,
    NuclearData,
    Records,
    Workspace,
)
from magcrust.plasma.weak.process import CAPTURE, DECAY

_AT_ONCE = 1e30  # per year: neutron emission outruns every weak rate
_HALFWAY, _FINALLY = 0, 1  # the instants of a step
_HALVES, _WHOLE = 0, 1  # its two trials
_TRACE = 1e-13  # a negative abundance this small is rounding


@kernel
def try_step(
    data: NuclearData,
    work: Workspace,
    first: int,
    last: int,
    x: float,
    dx: float,
    years: float,
    tolerance: float,
) -> float:
    """Try a step from x to x + dx along a stretch. Returns its error over what is allowed."""
    for instant in range(2):
        _interpolate(data, work, first, last, x + 0.5 * (instant + 1) * dx, work.instants[instant])
    for isobar in range(first, last + 1):
        for trial in range(2):
            own = work.trials[trial, isobar]
            own.abundance = work.stock[isobar].abundance
            own.emitted, own.passed, own.released, own.lost = 0.0, 0.0, 0.0, 0.0
    _implicit_euler(work.instants[_HALFWAY], work.trials[_HALVES], first, last, 0.5 * years)
    _implicit_euler(work.instants[_FINALLY], work.trials[_HALVES], first, last, 0.5 * years)
    _implicit_euler(work.instants[_FINALLY], work.trials[_WHOLE], first, last, years)

    # A cycle's loss has no bound, so its error is relative. Extrapolation squares that error.
    error, is_extrapolated = 0.0, _extrapolation(work.trials, first, last) == 1.0
    relative = math.sqrt(tolerance) if is_extrapolated else tolerance
    for isobar in range(first, last + 1):
        halves, whole = work.trials[_HALVES, isobar], work.trials[_WHOLE, isobar]
        allowed = tolerance + relative * halves.lost
        error = max(error, abs(halves.abundance - whole.abundance) / tolerance)
        error = max(error, abs(halves.lost - whole.lost) / allowed)
        if math.isnan(halves.abundance + halves.lost):
            return math.nan
        if work.pairs[isobar].may_emit and dx > tolerance:
            was_open = _emits(data, isobar, _surplus(work.samples, isobar, x))
            if was_open != (work.instants[_FINALLY, isobar].emission > 0.0):
                error = max(error, 4.0)  # close in on the place where emission starts or stops
    return error


@kernel
def accept_step(work: Workspace, first: int, last: int, time: float, years: float) -> None:
    """Add the step just tried, which began at ``time``, to the stock."""
    extrapolation = _extrapolation(work.trials, first, last)
    of_halves, of_whole = 1.0 + extrapolation, -extrapolation
    for isobar in range(first, last + 1):
        halves, whole = work.trials[_HALVES, isobar], work.trials[_WHOLE, isobar]
        stock = work.stock[isobar]
        stock.abundance = max(of_halves * halves.abundance + of_whole * whole.abundance, 0.0)
        stock.emitted += max(of_halves * halves.emitted + of_whole * whole.emitted, 0.0)
        stock.released += of_halves * halves.released + of_whole * whole.released
        stock.lost += max(of_halves * halves.lost + of_whole * whole.lost, 0.0)
        before = stock.passed
        stock.passed += of_halves * halves.passed + of_whole * whole.passed
        if isobar == len(work.stock) - 1:
            stock.passed = stock.emitted  # the last isobar's only capture
        if stock.passed >= 0.5 and math.isnan(stock.half_time):
            stock.half_time = time + years * (0.5 - before) / (stock.passed - before)


@inlined
def _extrapolation(trials: Records, first: int, last: int) -> float:
    """How much of the trials' difference to add: all, unless an abundance would turn negative."""
    share = 1.0
    for isobar in range(first, last + 1):
        halves, whole = trials[_HALVES, isobar].abundance, trials[_WHOLE, isobar].abundance
        if 2.0 * halves - whole < -_TRACE:
            share = min(share, halves / (whole - halves))
    return share


@inlined
def _interpolate(
    data: NuclearData, work: Workspace, first: int, last: int, x: float, instant: Records
) -> None:
    for pair in range(first, last + 1):
        now = instant[pair]
        now.capture, now.capture_loss = _channel(work, pair, CAPTURE, x)
        now.decay, now.decay_loss = _channel(work, pair, DECAY, x)
        now.surplus = _surplus(work.samples, pair, x) if work.pairs[pair].known else 0.0
        now.emission = 0.0
        if work.pairs[pair].may_emit and _emits(data, pair, now.surplus):
            now.emission = _AT_ONCE


@inlined
def _channel(work: Workspace, pair: int, channel: int, x: float) -> tuple[float, float]:
    """A channel's rate and its neutrinos' power, a share x of the way along the stretch."""
    if not work.channels[pair, channel].active:
        return 0.0, 0.0
    u, v, w = parabola(x)
    if work.channels[pair, channel].rough:
        u, v, w = max(1.0 - 2.0 * x, 0.0), 1.0 - abs(1.0 - 2.0 * x), max(2.0 * x - 1.0, 0.0)
    start, middle = work.rates[START, pair, channel], work.rates[MIDDLE, pair, channel]
    end = work.rates[END, pair, channel]
    rate = math.exp(u * start.log_rate + v * middle.log_rate + w * end.log_rate)
    return rate, rate * max(u * start.neutrino + v * middle.neutrino + w * end.neutrino, 0.0)


@inlined
def _surplus(samples: Records, pair: int, x: float) -> float:
    u, v, w = parabola(x)
    start, middle, end = samples[START, pair], samples[MIDDLE, pair], samples[END, pair]
    return float(u * start.surplus + v * middle.surplus + w * end.surplus)


@inlined
def _emits(data: NuclearData, isobar: int, surplus: float) -> bool:
    return bool(surplus + data.isobars[isobar].cost >= data.isobars[isobar].emission_cost)


@kernel
def _implicit_euler(instant: Records, trial: Records, first: int, last: int, years: float) -> None:
    """Move a trial on by ``years``, with the rates at the end of that time."""
    # Down the chain. Of the nuclei that decay to the isobar above, a share `stays` doesn't return.
    inflow, leak = 0.0, 0.0
    for isobar in range(first, last + 1):
        now, own = instant[isobar], trial[isobar]
        kept = 1.0 + years * now.emission + leak
        own.per_pivot = 1.0 / (kept + years * now.capture)
        own.before = own.abundance
        own.abundance = (own.abundance + inflow) * own.per_pivot
        stays = kept * own.per_pivot
        inflow, leak = years * now.capture * own.abundance, years * now.decay * stays
    # And back up. Net captures are what the isobars below gained, not captures less decays.
    below, passed = 0.0, 0.0
    for isobar in range(last, first - 1, -1):
        now, own = instant[isobar], trial[isobar]
        own.abundance += years * now.decay * below * own.per_pivot
        own.lost += years * (now.capture_loss * own.abundance + now.decay_loss * below)
        own.passed += passed
        own.released += passed * now.surplus
        emitted = years * now.emission * own.abundance
        own.emitted += emitted
        below, passed = own.abundance, passed + (own.abundance - own.before) + emitted
