"""Both integrals at any field, by Gauss–Legendre panels along the electron's energy.

Between two Landau thresholds the variable is t = sqrt(E − the lower one), which removes that
level's singularity. The density of states is a smooth part plus sqrt(B*/2) E ζ(1/2, x), where x is
the fractional part of p²/2B*. Over a run of levels across which the rest of the integrand is
smooth, the ζ part integrates, by parts, to a term at each end. So only the levels next to q and to
a sharp Fermi surface are taken one by one, and the cost doesn't grow with the number of levels.

The integrals are those of `plasma.weak`, and the split of D is the Euler–Maclaurin formula, as in
the expansions of Chamel & Fantina (2022, Eqs. 14 and 18):

    D/E = p (1 − u/48 + u²/768 − ...) + sqrt(B*/2) ζ(1/2, x),    u = (2B*/p²)².
"""

import math

import numpy as np

from magcrust._support.jit import fma, inlined, kernel
from magcrust._support.types import Floats
from magcrust.plasma.weak.coulomb import SLOW_WEIGHTS_AT, fermi
from magcrust.plasma.weak.slow import NODES, SHORTEST_REACH, slow_rule
from magcrust.plasma.weak.window import (
    SLOWEST,
    SLOWEST_KINETIC,
    Window,
    boltzmann_factor,
    ends,
    is_capture,
    level_at,
    level_offset,
    surface_offset,
)
from magcrust.plasma.zeta import hurwitz

_SMOOTH = -1.0  # in place of a level: the smooth part of the density of states
_FIRST_ASYMPTOTIC = 3.0  # from this level up, the split into a smooth part and ζ is good to 1e-7
_SHORTEST_RUN = 3.0  # levels; fewer are quicker one by one

# Distances from the Fermi surface, in kT.
_FILLED = 14.0  # beyond this, a state is full or empty
_SHARP = 12.0  # within this, levels are taken one by one...
_BLURRED = 1.0  # ...unless kT is this many times their spacing, or more
_PANEL = 5.5  # the widest panel at the surface
_FIRST_PANEL = 3.5  # and next to a threshold, where the change of variable stretches it
_PANEL_GROWTH = 3.0  # away from it, a panel's far end is this many times as far as its near end

_KINETIC_GROWTH = 25.0  # likewise for the distance from E = 1, where F is singular
_SLOW_SHARE = 1e-3  # of a stretch, for the first panel at zero field
_ORDER, _NARROW_ORDER = 9, 6
_NARROW = 0.25  # of the widest panel allowed


def _legendre_rules() -> Floats:
    """[order, node, (position, weight)] on the range from 0 to 1."""
    rules = np.zeros((_ORDER + 1, _ORDER, 2))
    for order in (_NARROW_ORDER, _ORDER):
        nodes, weights = np.polynomial.legendre.leggauss(order)
        rules[order, :order] = np.column_stack([nodes + 1, weights]) / 2
    return rules


def _zeta_polynomial(terms: int = 9) -> Floats:
    """ζ(1/2, 1 + x) for x from 0 to 1, highest power first."""
    x = 0.5 + 0.5 * np.polynomial.chebyshev.chebpts1(terms)
    return np.linalg.solve(np.vander(x), hurwitz(np.array(0.5), 1 + x)).astype(float)


def _end_rule(size: int = 8) -> Floats:
    """[node, (x, weight)] that gives the antiderivative of h(x) ζ(1/2, x mod 1) at x = 0.

    By parts it is Σ (−1)^j h^(j)(0) ζ(−1/2 − j) / (1/2 · 3/2 ··· (j + 1/2)).
    """
    j = np.arange(size, dtype=np.float64)
    factorials = np.cumprod(np.maximum(j, 1))
    moments = (-1) ** j * factorials * hurwitz(-0.5 - j, np.array(1.0)) / np.cumprod(j + 0.5)
    x = 0.5 * np.polynomial.chebyshev.chebpts1(size)
    return np.column_stack([x, np.linalg.solve(np.vander(x, increasing=True).T, moments)])


_LEGENDRE = _legendre_rules()
_ZETA = _zeta_polynomial()
_END = _end_rule()


@kernel
def by_panels(window: Window, table: Floats) -> tuple[float, float]:
    """The number and energy integrals."""
    start, stop = ends(window)
    kt, spacing, surface = window.kt, window.spacing, surface_offset(window)
    if spacing == 0.0:
        return stretch(window, table, _SMOOTH, False, start, stop)

    # The levels from `sharp_from` to `sharp_to` feel the Fermi surface one by one.
    last = level_at(window, stop)
    sharp_from = sharp_to = last + 1.0
    if kt < _BLURRED * 0.5 * spacing / (window.origin + surface):
        sharp_from = level_at(window, max(surface - _SHARP * kt, start)) - 1.0
        sharp_to = level_at(window, surface + _SHARP * kt) + 1.0

    number = energy = 0.0
    level = level_at(window, start)
    opens_here = False
    while start < stop:
        run_to = min(sharp_from, last) if level <= sharp_to else last
        if opens_here and level >= _FIRST_ASYMPTOTIC and run_to - level >= _SHORTEST_RUN:
            end = level_offset(window, run_to)
            part = stretch(window, table, _SMOOTH, False, start, end)
            lower = _end_term(window, table, level)
            upper = _end_term(window, table, run_to)
            number += upper[0] - lower[0]
            energy += upper[1] - lower[1]
            level = run_to
        else:
            end = min(level_offset(window, level + 1.0), stop)
            part = stretch(window, table, level, False, start, end)
            level += 1.0
        number += part[0]
        energy += part[1]
        start, opens_here = end, True
    return number, energy


@kernel
def stretch(
    window: Window, table: Floats, level: float, alone: bool, start: float, stop: float
) -> tuple[float, float]:
    """The integrals between two offsets, of ``level`` alone or with all those below it."""
    factor = boltzmann_factor(window.excess, window.kt)
    if window.spacing == 0.0:
        level = _SMOOTH
    bottom = level_offset(window, max(level, 0.0))
    bottom_square = max(level, 0.0) * window.spacing
    least_square = min(SLOWEST**2, window.spacing) if level == 0.0 else 0.0
    # Where the panel from E = 1 ends: F is held fixed in it or, with no field, it hardly counts.
    slowest = SLOWEST_KINETIC
    if window.spacing == 0.0:
        slowest = max(slowest, _SLOW_SHARE * (stop - bottom))
    number = energy = 0.0
    smooth = stop - start if window.kt == 0.0 else min(stop - start, window.kt)
    tabulated = not 0.0 < window.spacing < SLOWEST**2  # the rules hold F fixed below SLOWEST
    if start == 1.0 - window.origin and smooth > SHORTEST_REACH and tabulated:
        number, energy, start = _slow_electrons(window, table, factor, smooth)
    while start < stop:
        reach = _panel_end(window, start, bottom, slowest)
        end = min(reach, stop)
        narrow = end - start < _NARROW * (reach - start)
        order = _NARROW_ORDER if narrow else _ORDER
        first = math.sqrt(max(start - bottom, 0.0))
        span = (end - start) / (first + math.sqrt(max(end - bottom, end - start)))
        for node in range(order):
            step = span * _LEGENDRE[order, node, 0]
            offset = fma(step, 2.0 * first + step, start)
            t, total = first + step, window.origin + offset
            plus_bottom = total + (window.origin + bottom)
            square = fma(t * t, plus_bottom, bottom_square)
            states = total * _states(window.spacing, level, alone, t, plus_bottom, square)
            weight = span * _LEGENDRE[order, node, 1] * states
            weight *= fermi(max(square, least_square), table) * _occupation(window, factor, offset)
            neutrino = window.lead + window.sign * offset
            number += weight * neutrino * neutrino
            energy += weight * neutrino * neutrino * neutrino
        start = end
    return factor * number, factor * energy


@inlined
def _slow_electrons(
    window: Window, table: Floats, factor: float, longest: float
) -> tuple[float, float, float]:
    """A `stretch` from E = 1, of at most this length: its integrals, and where it ends."""
    has_field, bottom = window.spacing > 0.0, 1.0 - window.origin
    reach, first = slow_rule(longest, has_field)
    number = energy = 0.0
    for node in range(len(NODES)):
        offset = bottom + reach * NODES[node]
        neutrino = window.lead + window.sign * offset
        weight = table[SLOW_WEIGHTS_AT + first + node] * _occupation(window, factor, offset)
        number += weight * neutrino * neutrino
        energy += weight * neutrino * neutrino * neutrino
    scale = 0.25 * window.spacing if has_field else 1.0
    return scale * number, scale * energy, bottom + reach


@inlined
def _panel_end(window: Window, start: float, bottom: float, slowest: float) -> float:
    """How far one panel may reach, above a threshold at ``bottom``."""
    kinetic, kt = (window.origin - 1.0) + start, window.kt
    slow = kinetic < 0.999 * slowest
    end = start + (slowest - kinetic if slow else (_KINETIC_GROWTH - 1.0) * kinetic)
    if kt == 0.0:
        return end
    surface = surface_offset(window)
    distance = (start - surface) / kt
    width = _FIRST_PANEL if start - bottom < kt else _PANEL
    if distance > 0.999 * _FILLED and not is_capture(window):
        return end
    if distance < -1.001 * _FILLED and is_capture(window):
        reach = -_FILLED
    else:
        reach = max(distance + width, distance / _PANEL_GROWTH, distance * _PANEL_GROWTH)
    thermal = surface + reach * kt
    return min(end, thermal) if thermal > start else end  # kT may be lost in rounding


@inlined
def _occupation(window: Window, factor: float, offset: float) -> float:
    """f for a capture and 1 − f for a decay, over the Boltzmann ``factor``."""
    beyond = window.sign * (offset - surface_offset(window))
    if window.kt == 0.0 or beyond < -_FILLED * window.kt:
        return 1.0
    return 1.0 / (factor + math.exp(beyond * (1.0 / window.kt)))


@inlined
def _states(
    spacing: float, level: float, alone: bool, t: float, plus_bottom: float, square: float
) -> float:
    """(D/E) dE/dt. E is t² above the level's threshold, and ``plus_bottom`` is their sum."""
    if level == _SMOOTH:
        return 2.0 * t * _smooth_momentum(square, spacing)
    highest = (spacing if level > 0.0 else 0.5 * spacing) / math.sqrt(plus_bottom)
    if alone or level == 0.0:
        return highest
    along_field = t * t * plus_bottom  # p_z² on the highest level
    if level < _FIRST_ASYMPTOTIC:
        others = 0.5 / math.sqrt(square)
        if level > 1.0:
            others += 1.0 / math.sqrt(along_field + spacing)
        return highest + t * spacing * others
    zeta, x = 0.0, along_field / spacing
    for power in range(len(_ZETA)):
        zeta = fma(zeta, x, _ZETA[power])
    return highest + t * (2.0 * _smooth_momentum(square, spacing) + math.sqrt(spacing) * zeta)


@inlined
def _smooth_momentum(square: float, spacing: float) -> float:
    """The smooth part of D/E: p, with the Euler–Maclaurin series of the lowest levels."""
    u = (spacing / square) ** 2
    return math.sqrt(square) * (1.0 - u * (1 / 48 - u * (1 / 768 - u * (1 / 2048))))


@kernel
def _end_term(window: Window, table: Floats, level: float) -> tuple[float, float]:
    """The antiderivative of the ζ part of the integrands, where a level opens."""
    factor = boltzmann_factor(window.excess, window.kt)
    number = energy = 0.0
    for node in range(len(_END)):
        position = level + _END[node, 0]
        offset = level_offset(window, position)
        neutrino = window.lead + window.sign * offset
        weight = _END[node, 1] * fermi(position * window.spacing, table) * neutrino * neutrino
        weight *= _occupation(window, factor, offset)
        number += weight
        energy += weight * neutrino
    scale = 0.25 * factor * window.spacing * math.sqrt(window.spacing)
    return scale * number, scale * energy
