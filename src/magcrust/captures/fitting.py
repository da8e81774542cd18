"""Making a pair's assumed transitions agree with the measured half-lives.

In the laboratory a level decays at the rate Σ ln 2 · f/ft, summed over its branches
(`captures.laboratory`). Measured branches never change.

* Where the assumed branches would make a level decay too quickly, their ft values all grow by one
  factor. That holds for ground states and isomers, and for β⁻ decay and capture alike.
* Where the branches of a ground state's β⁻ decay fall short of its rate, the lowest assumed allowed
  one takes the rest, if it is low enough to do so with a likely ft. Otherwise one is added, to the
  level at which a strong transition would give the missing rate. It stands for all the unseen
  branches, those that emit a neutron too, but it always lies below the neutron threshold.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from magcrust.captures.laboratory import capture_integral, decay_energy, decay_integral
from magcrust.nuclear.guesses import quantile
from magcrust.nuclear.halflives import HalfLife, HalfLifeTable
from magcrust.nuclear.schemes import Scheme, SchemeLevel
from magcrust.nuclear.selection import Order, allowed_partner
from magcrust.nuclear.transitions import FITTED, SAME_LEVEL, Transition
from magcrust.nuclide import Nuclide

_UNSEEN = 0.05  # of a level's rate: what a branch may have and be missed by a complete measurement
_ACCOUNTED_FOR = 0.8  # of a rate; an error of 0.1 in log ft explains the rest
_QUICKEST = 3.0  # log ft; a half-life that needs less means that the masses are wrong
_STRONG = "log ft, allowed, from J = 0"
_LOWEST, _HIGHEST = 0.05, 0.9  # the added level, over the highest that is open and bound


class Pair(NamedTuple):
    """Two neighbouring isobars."""

    upper: Scheme  # the parent, which captures
    lower: Scheme
    energy: float  # MeV: Q of the daughter's β⁻ decay; NaN without their masses

    @property
    def parent(self) -> Nuclide:
        return self.upper.nuclide

    def released(self, transition: Transition) -> float:
        """By its β⁻ decay in the laboratory, in MeV. Its capture releases the opposite."""
        return self.energy + transition.daughter_level - transition.parent_level

    def decay_rate(self, transition: Transition) -> float:
        """In the laboratory, in 1/s."""
        integral = decay_integral(self.parent, self.released(transition))
        return math.log(2) * integral / transition.decay_ft

    def capture_rate(self, transition: Transition) -> float:
        """In the laboratory, in 1/s, with β⁺ decay."""
        integral = capture_integral(self.parent, -self.released(transition))
        return math.log(2) * integral / transition.capture_ft

    def ground_rate(self, transitions: Iterable[Transition]) -> float:
        """Of the β⁻ decay of the daughter's ground state."""
        return sum(self.decay_rate(each) for each in transitions if each.daughter_level == 0)


def joining(
    upper: SchemeLevel, lower: SchemeLevel, log_ft: float, origin: str, order: Order
) -> Transition:
    """The transition between a level of the parent and one of the daughter."""
    return Transition(
        parent_level=upper.energy,
        parent_weight=upper.spin.twice_j + 1,
        parent_parity=upper.spin.parity,
        daughter_level=lower.energy,
        daughter_weight=lower.spin.twice_j + 1,
        daughter_parity=lower.spin.parity,
        log_ft=log_ft,
        origin=origin,
        order=order,
    )


def fit_to_half_lives(
    pair: Pair, measured: Sequence[Transition], assumed: list[Transition], table: HalfLifeTable
) -> list[Transition]:
    """The assumed transitions, slowed or added to as the two nuclides' half-lives demand."""
    if math.isnan(pair.energy):
        return assumed
    for life in table.data.get(pair.parent, ()):
        rate = max(1 - (life.beta_share or 0.0), _UNSEEN) * life.rate
        assumed = _slowed(measured, assumed, rate, _branch_rate(pair, life, of_capture=True))
    for life in table.data.get(pair.lower.nuclide, ()):
        rate = life.beta_rate or life.rate
        assumed = _slowed(measured, assumed, rate, _branch_rate(pair, life, of_capture=False))
        if life.level == 0 and life.beta_rate and pair.energy > 0:
            found = pair.ground_rate([*measured, *assumed])
            if found < _ACCOUNTED_FOR * rate:
                assumed = _completed(pair, assumed, rate - found)
    return assumed


def _branch_rate(pair: Pair, life: HalfLife, of_capture: bool) -> Callable[[Transition], float]:
    """What a transition adds to the rate of the level that has this half-life."""

    def rate(transition: Transition) -> float:
        start = transition.parent_level if of_capture else transition.daughter_level
        if abs(start - life.level) > (SAME_LEVEL if start and life.level else 0.0):
            return 0.0
        return pair.capture_rate(transition) if of_capture else pair.decay_rate(transition)

    return rate


def _slowed(
    measured: Sequence[Transition],
    assumed: list[Transition],
    whole: float,
    rate_of: Callable[[Transition], float],
) -> list[Transition]:
    rates = [rate_of(each) for each in assumed]
    if not any(rates):
        return assumed
    excess = sum(rates) / max(whole - sum(map(rate_of, measured)), _UNSEEN * whole)
    if excess <= 1:
        return assumed
    return [
        each._replace(log_ft=each.log_ft + math.log10(excess), origin=FITTED) if rate else each
        for each, rate in zip(assumed, rates, strict=True)
    ]


def _completed(pair: Pair, assumed: list[Transition], missing: float) -> list[Transition]:
    """With the rate that is ``missing`` from the β⁻ decay of the daughter's ground state."""

    def giving(transition: Transition, rate: float) -> Transition:
        log_ft = transition.log_ft + math.log10(pair.decay_rate(transition) / rate)
        return transition._replace(log_ft=max(log_ft, _QUICKEST), origin=FITTED)

    strong = quantile(_STRONG)
    level = pair.energy - decay_energy(pair.parent, missing * 10**strong / math.log(2))
    allowed = [each for each in assumed if each.allowed and pair.ground_rate([each]) > 0]
    if allowed:
        lowest = min(allowed, key=lambda each: each.parent_level)
        quicker = giving(lowest, pair.decay_rate(lowest) + missing)
        is_likely = quicker.log_ft >= quantile(_STRONG, 0) or lowest.parent_level == 0
        if level <= lowest.parent_level and is_likely:
            return [quicker if each is lowest else each for each in assumed]
    top = min(pair.energy, pair.upper.threshold)
    level = round(min(max(level, _LOWEST * top), _HIGHEST * top), 4)
    if level <= 0:  # the masses leave no bound level to put it on
        return assumed
    upper = SchemeLevel(level, allowed_partner(pair.lower.ground.spin), guessed=True)
    return [
        *assumed,
        giving(joining(upper, pair.lower.ground, strong, FITTED, Order.ALLOWED), missing),
    ]
