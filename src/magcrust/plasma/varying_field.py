"""Which phase has the lowest Gibbs energy along a path on which the field grows with the pressure.

A phase has g = m + (Z/A) μ(Z, P, B*) (Eq. 26 of Chamel & Fantina 2022), and on the path B*² grows
linearly with P.

The proofs of `envelope` need one field. Here the winner is found at each pressure of a grid, and
each change of winner is narrowed down by bisection. So a layer is missed only if it lies within
one step and has the same nuclide on both sides.
"""

import math
from typing import NamedTuple

from magcrust._support.jit import entry, inlined, kernel
from magcrust._support.types import Floats, Integers, IntVector, OutIntVector, OutVector, Vector
from magcrust.plasma.gas import Field, prepare_field
from magcrust.plasma.matter import first_guess, state

NEUTRONS, FAILED = -1, -2  # in place of a nuclide's index, or of a count
_PRECISION = 1e-11  # of a boundary's pressure


class _Contest(NamedTuple):
    """The contenders, sorted by Z and A, and the path B*² = ``uniform``² + ``growth`` · P."""

    z: Integers
    y: Floats
    m: Floats
    neutron: float
    kappa: Floats  # [charge]
    uniform: float
    growth: float
    shift: Floats  # [charge]: its s over the reference charge's when last solved, as a guess
    isotope: Integers  # [charge]: its best nuclide when last asked, or -1 if it has none


@kernel
def _mu(contest: _Contest, pressure: float, field: Field, charge: int, s: float) -> float:
    """μ of one charge, where the reference charge has ``s``."""
    found = state(pressure, field, contest.kappa[charge], s * contest.shift[charge])
    contest.shift[charge] = found.s / s
    return found.mu


@inlined
def _best_isotope(contest: _Contest, charge: int, mu: float) -> int:
    """An element's contenders lie on a convex hull, so going downhill finds the best of them."""
    z, y, m, i = contest.z, contest.y, contest.m, contest.isotope[charge]
    while i + 1 < len(z) and z[i + 1] == charge and m[i + 1] - m[i] < (y[i] - y[i + 1]) * mu:
        i += 1
    while i > 0 and z[i - 1] == charge and m[i - 1] - m[i] < (y[i] - y[i - 1]) * mu:
        i -= 1
    contest.isotope[charge] = i
    return i


@kernel
def _winner(contest: _Contest, pressure: float, likely: int) -> int:
    """The nuclide of lowest Gibbs energy; ``likely`` is the one to beat."""
    z, y, m, kappa = contest.z, contest.y, contest.m, contest.kappa
    b_star = math.sqrt(contest.uniform**2 + contest.growth * pressure)
    field = prepare_field(b_star)
    own, lightest, heaviest = z[likely], z[0], z[-1]
    reference = state(pressure, field, kappa[own], first_guess(pressure, b_star, kappa[own]))
    # μ is concave in κ, so it lies above its chords to the two ends of the range of charges.
    down = up = 0.0
    if lightest < own:
        rise = _mu(contest, pressure, field, lightest, reference.s) - reference.mu
        down = rise / (kappa[lightest] - kappa[own])
    if heaviest > own:
        rise = _mu(contest, pressure, field, heaviest, reference.s) - reference.mu
        up = rise / (kappa[heaviest] - kappa[own])
    if not math.isfinite(reference.mu + down + up):
        return FAILED

    best, lowest = likely, m[likely] + y[likely] * reference.mu
    if contest.neutron < lowest:
        best, lowest = NEUTRONS, contest.neutron
    for charge in range(lightest, heaviest + 1):
        if contest.isotope[charge] < 0:
            continue
        floor = reference.mu + (kappa[charge] - kappa[own]) * (up if charge > own else down)
        i = _best_isotope(contest, charge, floor)
        if m[i] + y[i] * floor < lowest:
            mu = floor if charge == own else _mu(contest, pressure, field, charge, reference.s)
            if math.isnan(mu):
                return FAILED
            i = _best_isotope(contest, charge, mu)
            if m[i] + y[i] * mu < lowest:
                best, lowest = i, m[i] + y[i] * mu
    return best


@entry
def path_kernel(
    grid: Vector,
    uniform: float,
    growth: float,
    z: IntVector,
    y: Vector,
    m: Vector,
    neutron: float,
    kappa: Vector,
    shift: OutVector,
    isotope: OutIntVector,
    nuclides: OutIntVector,
    bottoms: OutVector,
) -> int:
    """List the layers from zero pressure to neutron drip, and return their number or FAILED."""
    for charge in range(len(kappa)):
        shift[charge], isotope[charge] = 1.0, -1
    for i in range(len(z)):
        isotope[z[i]] = i
    contest = _Contest(z, y, m, neutron, kappa, uniform, growth, shift, isotope)
    current = _winner(contest, 0.0, len(z) // 2)
    count, low = 0, 0.0
    for pressure in grid:
        while current >= 0:
            high, following = pressure, _winner(contest, pressure, current)
            if following == current:
                break
            while high - low > _PRECISION * high:
                middle = 0.5 * (low + high)
                found = _winner(contest, middle, current)
                if found == current:
                    low = middle
                else:
                    high, following = middle, found
            if count == len(nuclides):
                return FAILED
            nuclides[count], bottoms[count] = current, high
            count, current, low = count + 1, following, high
        if current < 0:
            break
        low = pressure
    return count if current == NEUTRONS else FAILED
