"""The rate of a pair's captures, or of its decays, summed over transitions and levels.

A nuclide's levels i are in thermal equilibrium, as in Fuller, Fowler & Newman (1980), so

    λ = Σ_if (2J_i + 1) exp(−E_i/kT) (ln 2 / ft_if) number(q_if) / Σ_i (2J_i + 1) exp(−E_i/kT),
    q_if = γe − S + (level of Z − 1) − (level of Z),

with the integral of `plasma.weak` and the surplus S of `stretches`. A closed-form estimate ranks
the transitions, and only those that matter at this place on the path are integrated.
"""

import math
from typing import Any

from magcrust._support.jit import inlined, kernel
from magcrust._support.types import Floats
from magcrust.captures.network.records import NuclearData
from magcrust.plasma.weak.integrals import capture, decay
from magcrust.plasma.weak.process import CAPTURE
from magcrust.plasma.weak.ripple import plain_integral, ripple

_COLDEST = 1e-30  # stands in for kT = 0 as a divisor
_UNPOPULATED = 40.0  # E/kT of a level that adds nothing to a partition function
_NEVER = -300.0  # ln of a Boltzmann factor
# A ripple changes sign along a path, and is seldom at its crest, so this much more of it is borne.
_RIPPLE_LEEWAY = 4.0
# kT at 1.5e9 K. Cooler matter keeps every Landau level, so that a table of its transitions gives
# the same numbers when it is loaded back as a user's.
_HOT = 0.25


@kernel
def estimate_rate(
    data: NuclearData,
    pair: int,
    channel: int,
    surplus: float,
    gamma: float,
    kt: float,
    b_star: float,
    estimates: Floats,
) -> float:
    """A channel's rate to within a factor of a few, or else too high, with no integral.

    Each transition's part is left in ``estimates``, not yet divided by the partition function.
    """
    per_kt = 1.0 / max(kt, _COLDEST)
    total = 0.0
    for k in range(data.isobars[pair].first_transition, data.isobars[pair + 1].first_transition):
        transition = data.transitions[k]
        spare = _spare(transition, channel, surplus)
        exponent = (min(spare, 0.0) - _level(transition, channel)) * per_kt
        estimates[k] = 0.0
        if exponent > _NEVER and (channel == CAPTURE or gamma + spare > 1.0):
            # The integral for a constant density of states, and twice that density for Coulomb.
            above = max(spare, 0.0)
            shape = plain_integral(above, kt)
            beyond = 0.25 * above + min(spare, 0.0)  # how far past γe its electrons are
            electron = gamma - beyond + 2.0 * kt if channel == CAPTURE else gamma + beyond
            states = max(2.0 * electron * electron, b_star, 2.0)
            estimates[k] = transition.strength * states * shape * math.exp(exponent)
            total += estimates[k]
    return total / data.levels[data.isobars[pair + channel].first_level].weight


@kernel
def channel_rate(
    data: NuclearData,
    pair: int,
    channel: int,
    surplus: float,
    gamma: float,
    kt: float,
    b_star: float,
    estimates: Floats,
    minor: float,
) -> tuple[float, float]:
    """A channel's rate per nucleus, and the mean energy of its neutrinos.

    A pair may have a hundred transitions. They are integrated from the strongest down, and each
    integral also corrects the estimates of those that are so like it, or so weak, that this errs
    by less than a share ``minor`` of the rate. Where the Landau levels of hot matter change an
    assumed transition about as little, it is integrated without them, which is 30 times quicker.
    """
    first, last = data.isobars[pair].first_transition, data.isobars[pair + 1].first_transition
    estimate_rate(data, pair, channel, surplus, gamma, kt, b_star, estimates)
    per_kt = 1.0 / max(kt, _COLDEST)
    rate, power = 0.0, 0.0
    while True:
        strongest = first
        for k in range(first, last):
            if estimates[k] > estimates[strongest]:
                strongest = k
        if not estimates[strongest] > 0.0:
            break
        transition = data.transitions[strongest]
        spare = _spare(transition, channel, surplus)
        q = gamma - spare if channel == CAPTURE else gamma + spare
        field = b_star
        if kt > _HOT and transition.assumed:
            allowed = _RIPPLE_LEEWAY * minor * (1.0 + rate / estimates[strongest])
            if ripple(channel, q, gamma, kt, b_star) < allowed:
                field = 0.0
        if channel == CAPTURE:
            number, energy = capture(q, gamma, kt, field, data.fermi[pair])
        else:
            number, energy = decay(q, gamma, kt, field, data.fermi[pair])
        own = transition.strength * math.exp(-_level(transition, channel) * per_kt) * number
        correction, estimates[strongest] = own / estimates[strongest], 0.0
        if own == 0.0:
            continue
        neutrino = energy / number
        rate, power = rate + own, power + own * neutrino
        for k in range(first, last):
            if estimates[k] > 0.0:
                other = _spare(data.transitions[k], channel, surplus)
                doubt = min(abs(other - spare) / neutrino, 1.0)
                if doubt * estimates[k] * max(correction, 0.3) < minor * rate:
                    harder = _neutrino(other, kt) / _neutrino(spare, kt)
                    rate += correction * estimates[k]
                    power += correction * estimates[k] * neutrino * harder
                    estimates[k] = 0.0
    if rate == 0.0:
        return 0.0, 0.0
    return rate / _partition_function(data, pair + channel, per_kt), power / rate


@inlined
def _spare(transition: Any, channel: int, surplus: float) -> float:
    """The most energy that a transition's neutrino can have in cold matter: ±(γe − q)."""
    spare: float = surplus + transition.parent_level - transition.daughter_level
    return spare if channel == CAPTURE else -spare


@inlined
def _level(transition: Any, channel: int) -> float:
    """The level that a transition starts from."""
    level: float = transition.parent_level if channel == CAPTURE else transition.daughter_level
    return level


@inlined
def _neutrino(spare: float, kt: float) -> float:
    """About the mean energy of a transition's neutrinos."""
    cold = 0.75 * max(spare, 0.0)
    return math.sqrt(9.5 * kt * kt + cold * cold)


@inlined
def _partition_function(data: NuclearData, isobar: int, per_kt: float) -> float:
    total = 0.0
    for k in range(data.isobars[isobar].first_level, data.isobars[isobar + 1].first_level):
        exponent = data.levels[k].energy * per_kt
        if exponent > _UNPOPULATED:
            break
        total += data.levels[k].weight * math.exp(-exponent)
    return total
