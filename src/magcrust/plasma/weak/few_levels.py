"""Both integrals as a sum over Landau levels, each by a short rule from `rules`.

The levels that are open across the whole window share one rule, which starts at q. A level that
opens inside the window has a rule of its own, which starts at its singularity.

For the integrands of `plasma.weak`, level ν adds (B*/2) g_ν ∫ E F (E − q)² f dE / p_z, with
p_z² = E² − 1 − 2νB*. A decay has 1 − f in place of f.
"""

import math

from magcrust._support.jit import inlined, kernel
from magcrust._support.types import Floats
from magcrust.plasma.weak.coulomb import fermi
from magcrust.plasma.weak.panels import stretch
from magcrust.plasma.weak.rules import (
    POSITION,
    WEIGHT,
    fermi_rule,
    rule_place,
    rule_value,
    rule_width,
)
from magcrust.plasma.weak.window import (
    Window,
    boltzmann_factor,
    ends,
    level_at,
    level_offset,
    momentum_squared,
)

UP, DOWN = 1.0, -1.0

# From q, where the integrand starts as d². A rule in sqrt(d) bears a singularity just behind q.
_SHORT_FROM_Q, _FROM_Q, _LONG_FROM_Q = (fermi_rule(order, power=2.0) for order in (3, 5, 10))
_BESIDE_LEVEL = fermi_rule(9, power=1.0, step=0.5)
# From a level's threshold, where it starts as 1/sqrt(d).
_FROM_LEVEL, _LONG_FROM_LEVEL = fermi_rule(5, power=-0.5), fermi_rule(8, power=-0.5)
# From the Fermi surface, for what a temperature adds on one side of it or takes from the other.
_FROM_SURFACE = fermi_rule(4, power=0.0)

# How far from q a singularity must be for a rule to hold 1e-6: so many times the excess, plus so
# many kT. In a capture it lies behind q, and in a decay beyond the Fermi surface.
_SHORT_BEHIND, _BEHIND = (2.0, 30.0), (0.6, 8.0)
_SHORT_BEYOND, _BEYOND, _LONG_BEYOND = (3.3, 40.0), (1.7, 25.0), (1.12, 42.0)
# The widest rule from a level's threshold, over that threshold's distance from E = 1.
_NARROW, _WIDE = 0.3, 2.5
_DEGENERATE = 12.0  # with this excess over kT, next to no electron is above a decay's q
_EMPTY = 16.0  # a level that opens this many kT above the Fermi surface holds next to none
_FILLED_DEPTH = 32.0  # and one that opens this many below it is smooth there


@inlined
def capture_by_levels(window: Window, table: Floats) -> tuple[float, float]:
    """The integrals of a capture."""
    level = level_at(window, 0.0)
    behind = -level_offset(window, level)
    if behind >= _clearance(window, _SHORT_BEHIND):
        rule = _SHORT_FROM_Q
    elif behind >= _clearance(window, _BEHIND):
        rule = _FROM_Q
    else:
        rule = _BESIDE_LEVEL
    number, energy = _by_rule(rule, window, table, UP, 0.0, window.excess, window.kt, 0.0, level)
    if window.spacing == 0.0:
        return number, energy
    _, stop = ends(window)
    while momentum_squared(window, stop) > (level + 1.0) * window.spacing:
        level += 1.0
        start = level_offset(window, level)
        excess = window.excess - start
        reach = rule_width(excess, window.kt) / (window.origin - 1.0 + start)
        if reach > _WIDE:
            part = stretch(window, table, level, True, start, stop)
        elif reach > 0.0:
            rule = _FROM_LEVEL if reach < _NARROW else _LONG_FROM_LEVEL
            part = _by_rule(rule, window, table, UP, start, excess, window.kt, level, level)
        else:
            break
        number += part[0]
        energy += part[1]
    return number, energy


@inlined
def decay_by_levels(window: Window, table: Floats) -> tuple[float, float]:
    """The integrals of a decay."""
    number = energy = 0.0
    level, fermi_kinetic = level_at(window, 0.0), (window.origin - 1.0) - window.excess
    while level >= 0.0:
        bottom = level_offset(window, level)
        clear = -bottom >= _clearance(window, _BEYOND)
        if clear or -bottom >= _clearance(window, _LONG_BEYOND):
            rule = _FROM_Q if clear else _LONG_FROM_Q
            if -bottom >= _clearance(window, _SHORT_BEYOND):
                rule = _SHORT_FROM_Q
            part = _by_rule(rule, window, table, DOWN, 0.0, window.excess, window.kt, 0.0, level)
            return number + part[0], energy + part[1]
        reach = -bottom / max(window.origin - 1.0 + bottom, 1e-300)
        degenerate = window.excess >= _DEGENERATE * window.kt
        if degenerate and 0.0 < reach < _WIDE:
            part = _empty_states(window, table, level, bottom, reach)
        elif degenerate and level == 0.0 and fermi_kinetic > _FILLED_DEPTH * window.kt > 0.0:
            part = _cold_and_thermal(window, table)
        else:
            part = stretch(window, table, level, True, max(bottom, ends(window)[0]), 0.0)
        number += part[0]
        energy += part[1]
        level -= 1.0
    return number, energy


@inlined
def _clearance(window: Window, multiples: tuple[float, float]) -> float:
    return multiples[0] * max(window.excess, 0.0) + multiples[1] * window.kt


@kernel
def _empty_states(
    window: Window, table: Floats, level: float, bottom: float, reach: float
) -> tuple[float, float]:
    """One level's share of a decay in degenerate matter: all its states, less the filled ones."""
    filled = -window.excess - bottom  # γe less the level's threshold
    rule = _FROM_LEVEL if reach < _NARROW and filled < 0.0 else _LONG_FROM_LEVEL
    number, energy = _by_rule(rule, window, table, UP, bottom, -bottom, 0.0, level, level)
    if filled <= -_EMPTY * window.kt:
        return number, energy
    taken = _by_rule(rule, window, table, UP, bottom, filled, window.kt, level, level)
    return number - taken[0], energy - taken[1]


@kernel
def _cold_and_thermal(window: Window, table: Floats) -> tuple[float, float]:
    """The lowest level's share of a decay: as at kT = 0, plus holes, less excited electrons."""
    cold = Window(window.sign, window.origin, window.lead, window.excess, 0.0, window.spacing)
    surface, kt = -window.excess, window.kt
    number, energy = stretch(cold, table, 0.0, True, surface, 0.0)
    holes = _by_rule(_FROM_SURFACE, window, table, DOWN, surface, 0.0, kt, 0.0, 0.0)
    excited = _by_rule(_FROM_SURFACE, window, table, UP, surface, 0.0, kt, 0.0, 0.0)
    return number + holes[0] - excited[0], energy + holes[1] - excited[1]


@inlined
def _by_rule(
    rule: Floats,
    window: Window,
    table: Floats,
    direction: float,
    start: float,
    excess: float,
    kt: float,
    lowest: float,
    highest: float,
) -> tuple[float, float]:
    """The share of some levels, from the offset ``start``. One level alone must open there.

    ``direction`` is `UP` or `DOWN` in energy; ``excess`` and ``kt`` fix the rule.
    """
    place, spacing = rule_place(excess, kt), window.spacing
    first_total = window.origin + start
    first_square = momentum_squared(window, start)
    first_along = 0.0 if lowest > 0.0 else max(first_square - highest * spacing, 0.0)
    number = energy = 0.0
    for node in range(rule.shape[1]):
        step = direction * rule_value(rule, place, node, POSITION)
        rise = step * (2.0 * first_total + step)  # of p², and of p_z² on every level
        square = first_square + rise
        if spacing == 0.0:
            states = math.sqrt(square)
        else:
            states = 1.0 / math.sqrt(square) if lowest == 0.0 else 0.0
            along, level = first_along + rise, highest
            while level >= max(lowest, 1.0):
                states += 2.0 / math.sqrt(along)
                along += spacing
                level -= 1.0
            states *= 0.25 * spacing
        neutrino = window.sign * (start + step)
        weight = rule_value(rule, place, node, WEIGHT) * (first_total + step) * states
        weight *= fermi(square, table) * neutrino * neutrino
        number += weight
        energy += weight * neutrino
    factor = boltzmann_factor(excess, kt)
    return factor * number, factor * energy
