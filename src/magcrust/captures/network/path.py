"""Places on an element's path, and how straight it runs between two of them.

Rates depend on the pressure, field and temperature, not on how fast those change. So they are
interpolated over the *distance* along the path, in which a pause or a spurt leaves no kink.

d(distance) = |dP|/P_max + |dB|/B_max + |dT|/T_max.

At a share x of a stretch, a quantity is Lagrange's parabola through its values at x = 0, 1/2 and 1.
"""

import math
from typing import NamedTuple

from magcrust._support.jit import inlined, kernel
from magcrust.captures.network.records import ElementPath
from magcrust.plasma.gas import Field, prepare_field

_REST = 1e-12  # the distance that a pause counts for, as a share of the distance so far
_LOW_PRESSURE = 1e-3  # γe is near 1 below this, so further decades change little


class Waypoint(NamedTuple):
    """One place on the path."""

    segment: int  # it lies between this given point and the next
    years: float  # since that point
    pressure: float
    b_star: float
    kt: float
    field: Field


class Wobble(NamedTuple):
    """How far the given points in a stretch stray from parabolas through its three samples."""

    pressure: float  # relative
    b_star: float
    kt: float


class Stretch(NamedTuple):
    """A part of the path."""

    start: float  # distances
    end: float
    years: float
    places: tuple[Waypoint, Waypoint, Waypoint]  # START, MIDDLE and END
    wobble: Wobble


@kernel
def measure(path: ElementPath) -> None:
    """Fill in the distances, in which each quantity counts by the share of its highest value."""
    pressure, b_star, kt = 1e-300, 1e-300, 1e-300
    for i in range(len(path.time)):
        pressure = max(pressure, path.pressure[i])
        b_star = max(b_star, path.b_star[i])
        kt = max(kt, path.kt[i])
    path.distance[0] = 0.0
    for i in range(len(path.time) - 1):
        change = (
            abs(path.pressure[i + 1] - path.pressure[i]) / pressure
            + abs(path.b_star[i + 1] - path.b_star[i]) / b_star
            + abs(path.kt[i + 1] - path.kt[i]) / kt
        )
        path.distance[i + 1] = path.distance[i] + max(change, _REST * (path.distance[i] + _REST))


@kernel
def waypoint_at(path: ElementPath, distance: float, segment: int) -> Waypoint:
    """The place at a distance, which lies in ``segment`` or a later one."""
    while path.distance[segment + 1] < distance:
        segment += 1
    before, after = segment, segment + 1
    share = (distance - path.distance[before]) / (path.distance[after] - path.distance[before])
    b_star = path.b_star[before] + share * (path.b_star[after] - path.b_star[before])
    return Waypoint(
        segment,
        share * (path.time[after] - path.time[before]),
        path.pressure[before] + share * (path.pressure[after] - path.pressure[before]),
        b_star,
        path.kt[before] + share * (path.kt[after] - path.kt[before]),
        prepare_field(b_star),
    )


@inlined
def parabola(x: float) -> tuple[float, float, float]:
    """The weights of the samples at START, MIDDLE and END, a share x of the way along."""
    return (1.0 - x) * (1.0 - 2.0 * x), 4.0 * x * (1.0 - x), x * (2.0 * x - 1.0)


@kernel
def stretch_to(path: ElementPath, start: float, first: Waypoint, end: float) -> Stretch:
    """The stretch from the place ``first``, at the distance ``start``."""
    middle = waypoint_at(path, 0.5 * (start + end), first.segment)
    last = waypoint_at(path, end, middle.segment)
    pressure, b_star, kt = 0.0, 0.0, 0.0
    for i in range(first.segment + 1, last.segment + 1):
        u, v, w = parabola((path.distance[i] - start) / (end - start))
        smooth = u * first.pressure + v * middle.pressure + w * last.pressure
        scale = min(path.pressure[i], abs(smooth)) + _LOW_PRESSURE
        pressure = max(pressure, abs(path.pressure[i] - smooth) / scale)
        smooth = u * first.b_star + v * middle.b_star + w * last.b_star
        b_star = max(b_star, abs(path.b_star[i] - smooth))
        kt = max(kt, abs(path.kt[i] - (u * first.kt + v * middle.kt + w * last.kt)))
    years = path.time[last.segment] - path.time[first.segment] + (last.years - first.years)
    return Stretch(start, end, years, (first, middle, last), Wobble(pressure, b_star, kt))


@inlined
def change_over(stretch: Stretch) -> float:
    """The largest relative change of the pressure, the field or the temperature."""
    first, _, last = stretch.places
    low_field = 0.1 * math.sqrt(min(first.pressure, last.pressure)) + 1e-3  # some 50 Landau levels
    return max(
        _relative(first.pressure, last.pressure, _LOW_PRESSURE) + stretch.wobble.pressure,
        _relative(first.b_star, last.b_star, low_field),
        _relative(first.kt, last.kt, 1e-3),
    )


@inlined
def _relative(one: float, other: float, small: float) -> float:
    return abs(one - other) / (min(one, other) + small)
