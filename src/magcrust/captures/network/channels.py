"""The rate of a pair's captures, or of its decays, summed over transitions and levels."""

import math

from magcrust._support.jit import inlined, kernel
from magcrust._support.types import Floats
from magcrust.captures.network.records import CAPTURE, NuclearData
from magcrust.plasma.weak.integrals import capture, decay

_COLDEST = 1e-30  # stands in for kT = 0 as a divisor
_UNPOPULATED = 40.0  # E/kT of a level that adds nothing to a partition function
_UNDERFLOW = -700.0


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
        spare = surplus + transition.parent_level - transition.daughter_level  # γe − q
        level, possible = transition.parent_level, True
        if channel != CAPTURE:
            level, possible, spare = transition.daughter_level, gamma - spare > 1.0, -spare
        exponent = (min(spare, 0.0) - level) * per_kt
        estimates[k] = 0.0
        if possible and exponent > _UNDERFLOW:
            # The integral for a constant density of states, and twice that density for Coulomb.
            above = max(spare, 0.0)
            shape = above * (above * above * (1.0 / 3.0) + 3.3 * kt * kt) + 2.0 * kt * kt * kt
            energy = gamma + 3.0 * kt + (max(-spare, 0.0) if channel == CAPTURE else above)
            states = max(2.0 * energy * energy, b_star)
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

    Transitions are taken from the strongest down, until the rest add under a share ``minor``.
    """
    first, last = data.isobars[pair].first_transition, data.isobars[pair + 1].first_transition
    estimate_rate(data, pair, channel, surplus, gamma, kt, b_star, estimates)
    per_kt = 1.0 / max(kt, _COLDEST)
    rate, power = 0.0, 0.0
    while True:
        strongest, rest = first, 0.0
        for k in range(first, last):
            rest += estimates[k]
            if estimates[k] > estimates[strongest]:
                strongest = k
        if not rest > minor * rate:
            break
        estimates[strongest] = 0.0
        transition = data.transitions[strongest]
        q = gamma - surplus + transition.daughter_level - transition.parent_level
        if channel == CAPTURE:
            level = transition.parent_level
            number, energy = capture(q, gamma, kt, b_star, data.fermi[pair])
        else:
            level = transition.daughter_level
            number, energy = decay(q, gamma, kt, b_star, data.fermi[pair])
        weight = transition.strength * math.exp(-level * per_kt)
        rate += weight * number
        power += weight * energy
    if rate == 0.0:
        return 0.0, 0.0
    return rate / _partition_function(data, pair + channel, per_kt), power / rate


@inlined
def _partition_function(data: NuclearData, isobar: int, per_kt: float) -> float:
    total = 0.0
    for k in range(data.isobars[isobar].first_level, data.isobars[isobar + 1].first_level):
        exponent = data.levels[k].energy * per_kt
        if exponent > _UNPOPULATED:
            break
        total += data.levels[k].weight * math.exp(-exponent)
    return total
