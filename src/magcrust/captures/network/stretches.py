"""Which channels matter over a stretch of the path, and whether three samples describe them.

At each of the three places, both isobars of a pair are solved for at the one pressure. With μ the
Gibbs energy per electron, lattice included (Chamel & Fantina 2022, Eq. 26), a capture releases

    S = Z μ(Z, P) − (Z − 1) μ(Z − 1, P) − Q_β(Z − 1).

A channel is sampled only if enough nuclei can reach it and take it, and ln λ is then a parabola
along the stretch. The error that this may have counts in proportion to that share of the nuclei,
so stretches are short only where something happens.
"""

import math
from typing import NamedTuple

from magcrust._support.jit import inlined, kernel
from magcrust.captures.network.channels import channel_rate, estimate_rate
from magcrust.captures.network.path import Stretch
from magcrust.captures.network.records import (
    END,
    MIDDLE,
    START,
    NuclearData,
    Workspace,
)
from magcrust.plasma.matter import State, first_guess, shifted_guess, state
from magcrust.plasma.weak.process import CAPTURE, DECAY

NEGLIGIBLE = 1e-9  # a share of the nuclei
_CLOSED = -200.0  # ln of a rate that stands for none
_WORST_BEND = 6.0  # in ln of a rate; beyond it the parabola is simply wrong
_LEVELS_RESOLVED = 0.4  # Landau levels opened or closed in a stretch that still follows them
_STEEPEST = 60.0  # e-folds of a rate, of which more can't matter


class Prospect(NamedTuple):
    """What happens over a stretch."""

    first: int  # the isobars that take part; none if last < first
    last: int
    e_folds: float  # the most by which a rate changes
    error: float  # of the interpolation, as a share of the nuclei; NaN if a sample failed


@kernel
def forget(work: Workspace, place: int) -> None:
    """Discard the samples at one place."""
    for isobar in range(work.samples.shape[1]):
        work.samples[place, isobar].known = False
    for pair in range(len(work.pairs)):
        work.rates[place, pair, CAPTURE].known = False
        work.rates[place, pair, DECAY].known = False


@kernel
def carry_over(work: Workspace) -> None:
    """Keep the samples at a stretch's end, for the start of the next."""
    for isobar in range(work.samples.shape[1]):
        work.samples[START, isobar] = work.samples[END, isobar]
    for pair in range(len(work.pairs)):
        for channel in range(2):
            work.rates[START, pair, channel] = work.rates[END, pair, channel]


@kernel
def survey(data: NuclearData, work: Workspace, stretch: Stretch, tolerance: float) -> Prospect:
    """Sample the channels that matter over a stretch, and mark them as active."""
    count, pairs = len(work.pairs), work.pairs
    for pair in range(count):
        pairs[pair].known, pairs[pair].may_emit = False, False
        pairs[pair].reach = work.stock[pair].abundance
        for channel in range(2):
            work.channels[pair, channel].estimate = -1.0
            work.channels[pair, channel].active = False
    # Nuclei spread down the chain by captures, and from wherever they get back up it by decays.
    for pair in range(count - 1):
        flow = _flow(data, work, stretch, pair, CAPTURE)
        pairs[pair + 1].reach = min(pairs[pair + 1].reach + flow, 1.0)
    for pair in range(count - 2, -1, -1):
        pairs[pair].reach = min(pairs[pair].reach + _flow(data, work, stretch, pair, DECAY), 1.0)

    first, last, e_folds, error = count, -1, 0.0, 0.0
    for pair in range(count):
        for channel in range(2):
            if pair < count - 1 and _flow(data, work, stretch, pair, channel) > NEGLIGIBLE:
                change, misfit = _sample_channel(data, work, stretch, pair, channel, tolerance)
                first, last = min(first, pair), pair + 1
                e_folds, error = max(e_folds, change), math.hypot(error, misfit)
        if pairs[pair].reach > NEGLIGIBLE and data.isobars[pair].emission_cost < math.inf:
            error = math.hypot(error, _sample_emission(data, work, stretch, pair))
            if pairs[pair].may_emit:
                first, last = min(first, pair), max(last, pair)
        if pairs[pair].known and math.isnan(pairs[pair].unseen):
            error = math.nan
    return Prospect(first, last, e_folds, error)


@kernel
def _flow(data: NuclearData, work: Workspace, stretch: Stretch, pair: int, channel: int) -> float:
    """Roughly, and rather too high, the share of the nuclei that takes a channel at least once."""
    reach = work.pairs[pair + channel].reach
    if reach <= NEGLIGIBLE:
        return 0.0
    own = work.channels[pair, channel]
    if own.estimate < 0.0:
        _sample_pair(data, work, stretch, pair)
        first, middle, last = stretch.places
        own.estimate = estimate_rate(
            data,
            pair,
            channel,
            work.pairs[pair].highest if channel == CAPTURE else work.pairs[pair].lowest,
            math.sqrt(1.0 + max(work.samples[START, pair].s, work.samples[END, pair].s)),
            max(first.kt, middle.kt, last.kt) + stretch.wobble.kt,
            middle.b_star,
            work.estimates,
        )
    return float(reach * min(own.estimate * stretch.years, 1.0))


@kernel
def _sample_pair(data: NuclearData, work: Workspace, stretch: Stretch, pair: int) -> None:
    """Find a pair's surplus at the three places, and bound it between them."""
    own = work.pairs[pair]
    if own.known:
        return
    fewest, most = math.inf, 0.0  # Landau levels
    for place in range(3):
        for isobar in range(pair, pair + 2):
            if not work.samples[place, isobar].known:
                _sample_matter(data, work, stretch, place, isobar)
        parent, daughter = work.samples[place, pair], work.samples[place, pair + 1]
        z = data.isobars[pair].z
        parent.surplus = z * parent.mu - (z - 1.0) * daughter.mu - data.isobars[pair].cost
        levels = 0.5 * parent.s / max(stretch.places[place].b_star, 1e-30)
        fewest, most = min(fewest, levels), max(most, levels)

    # The surplus is about as sensitive as γe, which grows as (P/B)^(1/2) at most.
    gamma, wobble = math.sqrt(1.0 + work.samples[MIDDLE, pair].s), stretch.wobble
    field_scale = stretch.places[MIDDLE].b_star + 0.05 * gamma * gamma
    own.unseen = 0.5 * gamma * (wobble.pressure + wobble.b_star / field_scale)
    if most > 1.0 and most - fewest > _LEVELS_RESOLVED:
        # From crest to trough, the quantum oscillations of the gas and of the lattice.
        levels = max(fewest, 1.0)
        own.unseen += gamma * (0.03 / levels + 0.004) / (levels * math.sqrt(levels))

    start, middle, end = _surpluses(work, pair)
    bend = _bend(start, middle, end)
    overshoot = 0.0 if abs(end - start) > 4.0 * bend else 0.5 * bend
    own.lowest = min(start, middle, end) - overshoot - own.unseen
    own.highest = max(start, middle, end) + overshoot + own.unseen
    own.known = True
    if math.isnan(bend):
        own.unseen = math.nan


@inlined
def _sample_matter(
    data: NuclearData, work: Workspace, stretch: Stretch, place: int, isobar: int
) -> None:
    here, kappa = stretch.places[place], data.isobars[isobar].kappa
    if isobar > 0 and work.samples[place, isobar - 1].known:
        near = work.samples[place, isobar - 1]
        change = kappa - data.isobars[isobar - 1].kappa
        guess = shifted_guess(State(near.s, near.n, near.mu, near.root_n), change)
    else:
        guess = first_guess(here.pressure, here.b_star, kappa)
    found, sample = state(here.pressure, here.field, kappa, guess), work.samples[place, isobar]
    sample.s, sample.n, sample.mu, sample.root_n = found.s, found.n, found.mu, found.root_n
    sample.known = True


@kernel
def _sample_channel(
    data: NuclearData, work: Workspace, stretch: Stretch, pair: int, channel: int, tolerance: float
) -> tuple[float, float]:
    """Find a channel's rate at the three places. Returns its change in e-folds, and its error."""
    for place in range(3):
        found, sample = work.rates[place, pair, channel], work.samples[place, pair]
        if not found.known:
            here, gamma = stretch.places[place], math.sqrt(1.0 + sample.s)
            rate, found.neutrino = channel_rate(
                data,
                pair,
                channel,
                sample.surplus,
                gamma,
                here.kt,
                here.b_star,
                work.estimates,
                tolerance,
            )
            found.log_rate = _CLOSED if rate <= math.exp(_CLOSED) else math.log(rate)
            found.known = True
    start, middle = work.rates[START, pair, channel], work.rates[MIDDLE, pair, channel]
    end, own = work.rates[END, pair, channel], work.channels[pair, channel]
    if math.isnan(start.log_rate + middle.log_rate + end.log_rate):
        return 0.0, math.nan
    slowest = min(start.log_rate, middle.log_rate, end.log_rate)
    fastest = max(start.log_rate, middle.log_rate, end.log_rate)

    bend, unseen = _WORST_BEND, 0.0
    if slowest > _CLOSED:
        softest = min(start.neutrino, middle.neutrino, end.neutrino)
        bend = _bend(start.log_rate, middle.log_rate, end.log_rate)
        bend += _bend(start.neutrino, middle.neutrino, end.neutrino) / softest
        # Hot or cold, a rate grows by e as the surplus does by a third of the neutrinos' energy.
        # It may also hold a Boltzmann factor of some e⁻²⁰.
        unseen = 3.0 * (work.pairs[pair].unseen + 20.0 * stretch.wobble.kt) / softest
    own.active, own.rough = True, bend > 1.0
    # For a rate that grows as a power, a parabola misses by a fifth of the bend to the 3/2.
    bend = min(bend, _WORST_BEND)
    misfit = 0.2 * bend * math.sqrt(bend) + 0.1 * min(unseen, _WORST_BEND)
    chance = min(max(math.exp(fastest), 0.3 * own.estimate) * stretch.years, 1.0)
    return min(fastest - slowest, _STEEPEST), work.pairs[pair + channel].reach * chance * misfit


@inlined
def _sample_emission(data: NuclearData, work: Workspace, stretch: Stretch, pair: int) -> float:
    """Note whether an isobar may emit neutrons. Returns the error in the place where it starts."""
    _sample_pair(data, work, stretch, pair)
    own, opens = work.pairs[pair], data.isobars[pair].emission_cost - data.isobars[pair].cost
    own.may_emit = own.highest >= opens
    if not own.may_emit or own.lowest >= opens:
        return 0.0
    start, middle, end = _surpluses(work, pair)
    return float(0.1 * own.reach * (_bend(start, middle, end) + own.unseen))


@inlined
def _surpluses(work: Workspace, pair: int) -> tuple[float, float, float]:
    samples = work.samples
    return samples[START, pair].surplus, samples[MIDDLE, pair].surplus, samples[END, pair].surplus


@inlined
def _bend(start: float, middle: float, end: float) -> float:
    """How far the middle sample lies from the line through the other two."""
    return abs(0.5 * (start + end) - middle)
