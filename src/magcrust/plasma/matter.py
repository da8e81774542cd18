"""Electrons and a lattice of one kind of ion: Chamel & Fantina (2022), Eqs. 11, 12 and 26.

The lattice's energy density is −κ n^(4/3), so the pressure and the Gibbs energy per electron are

    P = P_e − κ n^(4/3) / 3    and    μ = γe − 1 − (4/3) κ n^(1/3).

Just above each Landau threshold dn/ds diverges, so P dips and one pressure has two locally stable
densities. Within one level P is convex in s, so each level holds at most one of them. A bracketed
Newton search finds one; then the levels within reach are searched too, and the lowest μ wins.
"""

import math
from typing import NamedTuple

from magcrust._support.jit import kernel
from magcrust.plasma.gas import Field, gas

_PI2 = math.pi**2
# A dip of width d has a second stable root from d below its threshold to 4d above it. The reach
# is wider because d is estimated away from the threshold.
_REACH = 8.0


class Point(NamedTuple):
    """Matter at a given s, stable or not."""

    n: float
    pressure: float
    mu: float  # the bracket of Eq. 26: the Gibbs energy per electron, less the rest masses
    root_n: float  # n^(1/3)
    dn: float  # dn/ds
    stiffness: float  # dP/ds


class State(NamedTuple):
    """Matter at a given pressure. NaN marks a failed search."""

    s: float
    n: float
    mu: float
    root_n: float


NO_STATE = State(math.nan, math.nan, math.nan, math.nan)


@kernel
def point(s: float, field: Field, kappa: float) -> Point:
    """Evaluate the equation of state at s."""
    s = float(s)  # uncompiled, Python's own floats are several times quicker than NumPy's
    gamma = math.sqrt(1.0 + s)
    n, pressure, dn = gas(s, gamma, field)
    root_n = n ** (1.0 / 3.0)
    lattice = kappa * root_n
    return Point(
        n,
        pressure - lattice * n * (1.0 / 3.0),
        s / (1.0 + gamma) - (4.0 / 3.0) * lattice,
        root_n,
        dn,
        0.5 * n / gamma - (4.0 / 9.0) * lattice * dn,
    )


@kernel
def moved(s: float, at: Point, step: float) -> State:
    """The state a last, small Newton step away from ``at``."""
    change = at.dn * step / at.n
    mu = at.mu + at.stiffness * step / at.n
    return State(s + step, at.n * (1.0 + change), mu, at.root_n * (1.0 + change * (1.0 / 3.0)))


@kernel
def is_last_step(s: float, step: float, b_star: float) -> bool:
    """Whether a Newton step is so small that `moved` gives the density to about 1e-11."""
    size = abs(step)
    if size > 1e-5 * s:
        return False
    spacing = 2.0 * b_star
    if size < 1e-12 * s or spacing < 1e-9 * s:
        return True
    below = s - float(int(s / spacing)) * spacing
    if step > spacing - below or size > 0.5 * below:
        return False
    return step * step * min(spacing, s) < 1e-10 * s * below * math.sqrt(s * below)


@kernel
def dip_width(at: State, b_star: float, coupling: float) -> float:
    """How far in s above a threshold γe − coupling · n^(1/3) keeps falling."""
    lattice = coupling * math.sqrt(1.0 + at.s) * at.root_n
    # The other levels' share of the lattice term flattens the curve; at the surface, fivefold.
    flattening = max(1.0 - lattice / at.s, 0.1)
    root = lattice * b_star / (3.0 * _PI2 * at.n * flattening)
    return root * root


@kernel
def levels_in_reach(at: State, b_star: float, coupling: float) -> tuple[int, int]:
    """The lowest and highest level that could hold a rival to this root."""
    width = dip_width(at, b_star, coupling)
    if not width > 1e-13 * at.s:  # the jump in density is then below 1e-10
        return 0, 0
    reach = _REACH * width
    return int(max(at.s - reach, 0.0) * 0.5 / b_star), int((at.s + reach) * 0.5 / b_star)


@kernel
def shifted_guess(at: State, kappa_change: float) -> float:
    """The s, to first order, of other ions at the same pressure."""
    shift = (2.0 / 3.0) * math.sqrt(1.0 + at.s) * kappa_change * at.root_n
    return max(at.s + shift, 0.25 * at.s)


@kernel
def first_guess(pressure: float, b_star: float, kappa: float) -> float:
    """A rough s, from the limits of no field and of one level, each slow and relativistic."""
    if pressure < 0.0:
        return math.nan
    slow, relativistic = (15.0 * _PI2 * pressure) ** 0.4, math.sqrt(12.0 * _PI2 * pressure)
    s = 0.29 * kappa * kappa + max(slow, relativistic)
    if b_star > 0.0:
        ideal = 4.0 * _PI2 * pressure / b_star
        one_level = kappa**1.2 * (b_star / (2.0 * _PI2)) ** 0.4 + ideal + ideal ** (2.0 / 3.0)
        if one_level < 2.0 * b_star:
            return one_level
    return s


@kernel
def state(pressure: float, field: Field, kappa: float, guess: float) -> State:
    """The state of lowest Gibbs energy at a pressure, searched for from s = ``guess``."""
    b_star = field.b_star
    best = NO_STATE
    # The bracket keeps an upward crossing, so this finds a locally stable root.
    s, low, high = guess, 0.0, math.inf
    for attempt in range(400):
        at = point(s, field, kappa)
        step = (pressure - at.pressure) / at.stiffness if at.stiffness > 0.0 else math.nan
        if at.stiffness > 0.0 and is_last_step(s, step, b_star):
            best = moved(s, at, step)
            break
        if at.pressure < pressure:
            low = s
        else:
            high = s
        if high - low < 1e-14 * s:
            best = moved(s, at, 0.0)
            break
        if low < s + step < high and (attempt < 10 or attempt % 2 == 1):
            s += step
        else:
            s = min(0.5 * (low + high), 4.0 * s)

    first, last = levels_in_reach(best, b_star, (4.0 / 3.0) * kappa)
    if first < last:
        own = int(best.s * 0.5 / b_star)
        for level in range(first, last + 1):
            if level != own:
                rival = state_in_level(pressure, field, kappa, level)
                if rival.mu < best.mu:
                    best = rival
                elif level > own and math.isnan(rival.mu):
                    break  # its dip stays above the pressure, and those of higher levels do too
    return best


@kernel
def state_in_level(pressure: float, field: Field, kappa: float, level: int) -> State:
    """The locally stable state with ``level`` as its highest level.

    If there is none, μ is infinite where the level's pressures end too low, and otherwise NaN.
    """
    # On a convex curve, Newton's method descends to the root from the right without passing it.
    spacing = 2.0 * field.b_star
    top = (level + 1) * spacing * (1.0 - 1e-15)
    s = top
    for _ in range(100):
        at = point(s, field, kappa)
        if s == top and at.pressure < pressure:
            return State(math.nan, math.nan, math.inf, math.nan)
        step = (pressure - at.pressure) / at.stiffness if at.stiffness > 0.0 else math.nan
        if not level * spacing < s + step <= top:
            break
        if is_last_step(s, step, field.b_star):
            return moved(s, at, step)
        s += step
    return NO_STATE
