"""Networks under a pressure that grows steadily, at a fixed field and temperature.

P(t) = P_start exp(t/τ)

stands for the slow squeeze that Chamel & Fantina (2022) assume, at a finite speed. It is given to
`evolve` as straight pieces, each of 1% in P.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from magcrust._support.threads import in_parallel
from magcrust._support.types import Floats
from magcrust.captures.chain import Reactions
from magcrust.captures.network.evolve import TOLERANCE, Evolution, evolve
from magcrust.captures.network.isobars import Network

FT_FACTOR = 10.0  # by which the assumed ft values are varied
# Above this temperature rates are costly, and the two varied runs make do with fewer digits.
_HOT_KELVIN, _LOOSER = 1e9, 4.0

# A growth by e in a fixed time can't start from zero, so it starts from this share of the first
# threshold, where γe − 1 is a tenth of its value there or less.
_FIRST_PRESSURE = 1e-4
_LAST_PRESSURE = 30.0  # times the last threshold
_LOG_STEP = 0.01  # in ln P, over which the growth is taken as linear


class Compression(NamedTuple):
    """How the matter is compressed."""

    kelvin: float
    years: float  # in which the pressure grows by e
    tolerance: float = TOLERANCE


class Course(NamedTuple):
    """One element's compression, point by point."""

    pressure: Floats
    run: Evolution


class NetHeat(NamedTuple):
    """What each reaction of some cold chains gives in the end, per starting nucleus."""

    net_heat: Floats  # MeV
    neutrino_loss: Floats  # MeV
    slow: Floats  # the net heat with the assumed ft values FT_FACTOR times as large
    fast: Floats  # and as small
    pressure_half: Floats  # where half the nuclei have passed its first capture; NaN if never
    emitted_first: Floats  # the share that emits neutrons in its place
    stuck: Floats  # the share that is left in it where the compression ends


def compress(
    network: Network, thresholds: Floats, floor: float, b_star: float, how: Compression
) -> Course:
    """Compress an element from the pressure ``floor``, until well past its cold thresholds."""
    positive = thresholds[thresholds > 0]
    lowest, highest = (positive[0], positive[-1]) if positive.size else (1.0, 1.0)
    start = max(floor, _FIRST_PRESSURE * lowest)
    growth = np.arange(0.0, np.log(_LAST_PRESSURE * highest / start), _LOG_STEP)
    pressure = start * np.exp(growth)
    return Course(
        pressure, evolve(network, how.years * growth, pressure, b_star, how.kelvin, how.tolerance)
    )


def net_heats(
    networks: Sequence[Network | None],
    reactions: Reactions,
    floor: Floats,
    b_star: Floats,
    how: Compression,
    keep_courses: bool,
) -> tuple[NetHeat, dict[int, Course]]:
    """Compress each lane from its ``floor``, at its field. The courses are by lane."""
    found = NetHeat(*np.zeros((len(NetHeat._fields), len(reactions.z))))
    courses, varied = {}, how
    if how.kelvin > _HOT_KELVIN:
        varied = how._replace(tolerance=_LOOSER * how.tolerance)

    def follow(lane: int, network: Network) -> None:
        rows = network.rows
        path = reactions.pressure[rows], floor[lane], b_star[lane]
        pressure, run = course = compress(network, *path, how)
        found.net_heat[rows] = found.slow[rows] = found.fast[rows] = run.net_heat[0, -1]
        found.neutrino_loss[rows] = run.neutrino_loss[0, -1]
        found.pressure_half[rows] = pressure[0] * np.exp(run.half_time[0] / how.years)
        found.emitted_first[rows], found.stuck[rows] = _dropouts(network, run)
        if network.has_assumed_ft:
            for column, factor in ((found.slow, FT_FACTOR), (found.fast, 1 / FT_FACTOR)):
                other = compress(network.with_assumed_ft(factor), *path, varied)
                column[rows] = other.run.net_heat[0, -1]
        if keep_courses:
            courses[lane] = course

    def work(part: slice) -> None:
        for lane in range(part.start, part.stop):
            if network := networks[lane]:
                follow(lane, network)

    in_parallel(work, len(networks), 1)
    return found, courses


def _dropouts(network: Network, run: Evolution) -> tuple[Floats, Floats]:
    """The shares that got to each reaction and emitted neutrons instead, or never finished it."""
    isobars, left, passed = network.data.isobars[:-1], run.abundance[0, -1], run.passed[0, -1]
    reacts, is_parent = isobars["reaction"] >= 0, isobars["is_parent"]
    stuck = np.bincount(isobars["reaction"][reacts], left[reacts]).astype(float)
    halfway = stuck - left[is_parent]  # the intermediates of double captures
    arrived = np.append(1.0, (passed - halfway)[:-1])
    return np.maximum(arrived - passed - left[is_parent], 0.0), stuck
