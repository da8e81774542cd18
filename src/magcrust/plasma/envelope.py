"""Which phase has the lowest Gibbs energy as the pressure rises, and where that changes.

A *phase* has the Gibbs energy per nucleon g = m + y μ(Z, P) with y = Z/A (Eq. 26 of
Chamel & Fantina 2022). Free neutrons are a phase with y = 0. Layer boundaries, neutron drip and
captures are all changes of phase.

The search uses no grid. It halves ranges of pressure, and drops a phase from a range only on a
proof that the phase can't win anywhere in it. The proofs rest on μ being the minimum over density
of functions linear in P and in κ. So μ is concave in both, n rises with both, and μ(Z₂) − μ(Z₁) is
monotonic in P. All of that stays true across Landau jumps, so thin and re-entrant layers are found.
It does not stay true with the corrections, for which there is `contest`.
"""

import math
from typing import Annotated, NamedTuple

import numpy as np

from magcrust._support.jit import kernel
from magcrust._support.types import Floats, KernelArray, Records
from magcrust.plasma.gas import Field
from magcrust.plasma.matter import (
    NO_STATE,
    State,
    first_guess,
    is_last_step,
    moved,
    point,
    shifted_guess,
    state,
)

# Columns of a list of phases. CHARGE indexes the array of κ; a phase with y = 0 may have any.
CHARGE, FRACTION, MASS, LABEL = range(4)
PHASE_COLUMNS = 4
# Columns of a stored `State`.
_S, _N, _MU, _ROOT_N = range(4)

# One end of a layer: its phase's label, and the matter there. A result is [layer, TOP or BOTTOM].
END = np.dtype([("label", "i8"), ("pressure", "f8"), ("s", "f8"), ("n", "f8"), ("mu", "f8")])
TOP, BOTTOM = 0, 1
TOO_MANY, FAILED = -1, -2  # in place of a number of layers

# One row of the stack of pressures. `alive` is how many phases can still win between row 0 and
# this row, and `anchor` a charge whose state is known here.
_ROW = np.dtype([("pressure", "f8"), ("alive", "i8"), ("anchor", "i8")])
Stack = Annotated[Records, KernelArray(_ROW, written=True)]
_DEPTH = 160
_FEW = 6  # so many phases are compared exactly; more are first screened with bounds


class Work(NamedTuple):
    """Scratch space: a stack of pressures, with row 0 the one reached so far."""

    field: Field
    kappa: Floats  # [charge]
    stack: Records  # [row]
    states: Floats  # [row, charge, column], solved on demand; s = 0 if not yet


def scratch(charges: int) -> tuple[Records, Floats]:
    """The stack and the states of a `Work`, which kernels can't allocate for themselves."""
    return np.empty(_DEPTH, _ROW), np.empty((_DEPTH, charges, len(State._fields)))


@kernel
def common_tangent(
    s1: float,
    s2: float,
    field: Field,
    kappa1: float,
    kappa2: float,
    y1: float,
    y2: float,
    mass_gap: float,
) -> tuple[float, State, State]:
    """Solve Eq. 27 by Newton's method for the pressure at which phase 2 falls below phase 1.

    The pressure is NaN on failure. The two states are locally stable only.
    """
    for _ in range(8):
        one, two = point(s1, field, kappa1), point(s2, field, kappa2)
        if not (one.stiffness > 0.0 and two.stiffness > 0.0):
            break
        mismatch = one.pressure - two.pressure
        gap = mass_gap + y2 * (two.mu + mismatch / two.n) - y1 * one.mu
        shrinkage = y1 / one.n - y2 / two.n
        if not shrinkage > 0.0:
            break
        rise = gap / shrinkage
        step1, step2 = rise / one.stiffness, (rise + mismatch) / two.stiffness
        if is_last_step(s1, step1, field.b_star) and is_last_step(s2, step2, field.b_star):
            return one.pressure + rise, moved(s1, one, step1), moved(s2, two, step2)
        s1, s2 = s1 + step1, s2 + step2
        if not (s1 > 0.0 and s2 > 0.0):
            break
    return math.nan, NO_STATE, NO_STATE


@kernel
def _store(states: Floats, row: int, charge: int, found: State) -> None:
    known = states[row, charge]
    known[_S], known[_N], known[_MU], known[_ROOT_N] = found


@kernel
def _load(states: Floats, row: int, charge: int) -> State:
    known = states[row, charge]
    return State(known[_S], known[_N], known[_MU], known[_ROOT_N])


@kernel
def _open(work: Work, row: int, pressure: float, charge: int, found: State) -> None:
    """Begin a row with one known state."""
    for other in range(len(work.kappa)):
        work.states[row, other, _S] = 0.0
    work.stack[row]["pressure"], work.stack[row]["anchor"] = pressure, charge
    _store(work.states, row, charge, found)


@kernel
def _state_at(work: Work, row: int, charge: int) -> State:
    if work.states[row, charge, _S] == 0.0:
        pressure, anchor = work.stack[row]["pressure"], work.stack[row]["anchor"]
        kappa = work.kappa[charge]
        guess = shifted_guess(_load(work.states, row, anchor), kappa - work.kappa[anchor])
        _store(work.states, row, charge, state(pressure, work.field, kappa, guess))
    return _load(work.states, row, charge)


@kernel
def swap(phases: Floats, i: int, j: int) -> None:
    for column in range(PHASE_COLUMNS):
        phases[i, column], phases[j, column] = phases[j, column], phases[i, column]


@kernel
def _chord_slope(work: Work, row: int, own: int, end: int) -> float:
    """The slope in κ of μ's chord from charge ``own`` to the end of a range; μ lies above it."""
    if end == own:
        return 0.0
    rise = _state_at(work, row, end).mu - _state_at(work, row, own).mu
    return rise / (work.kappa[end] - work.kappa[own])


@kernel
def _charge_range(phases: Floats, count: int) -> tuple[int, int]:
    low = high = phases[0, CHARGE]
    for j in range(1, count):
        charge = phases[j, CHARGE]
        if not low <= charge <= high and phases[j, FRACTION] > 0.0:
            low, high = min(low, charge), max(high, charge)
    return int(low), int(high)


@kernel
def _elect(work: Work, row: int, phases: Floats, count: int) -> None:
    """Move the phase of lowest Gibbs energy at a row's pressure to the front."""
    own = int(phases[0, CHARGE])
    low, high = _charge_range(phases, count)
    down, up = _chord_slope(work, row, own, low), _chord_slope(work, row, own, high)
    mu = _state_at(work, row, own).mu
    best, lowest = 0, phases[0, MASS] + phases[0, FRACTION] * mu
    for j in range(1, count):
        charge, y, m = int(phases[j, CHARGE]), phases[j, FRACTION], phases[j, MASS]
        floor = mu + (work.kappa[charge] - work.kappa[own]) * (up if charge > own else down)
        if m + y * floor < lowest:
            g = m + y * _state_at(work, row, charge if y > 0.0 else own).mu
            if g < lowest:
                best, lowest = j, g
    swap(phases, 0, best)


@kernel
def _screen_many(work: Work, row: int, phases: Floats, count: int) -> int:
    """Move the phases that may beat phase 0 before ``row`` up behind it, and count them all.

    Three charges are solved for, and chords bound the others.
    """
    own, y0, m0 = int(phases[0, CHARGE]), phases[0, FRACTION], phases[0, MASS]
    low, high = _charge_range(phases, count)
    down_a, up_b = _chord_slope(work, 0, own, low), _chord_slope(work, row, own, high)
    mu_a, mu_b = _state_at(work, 0, own).mu, _state_at(work, row, own).mu
    least_mu, most_mu = min(mu_a, mu_b), max(mu_a, mu_b)
    kept, kappa, own_kappa = 1, work.kappa, work.kappa[own]
    for j in range(1, count):
        y = phases[j, FRACTION]
        electrons = (y - y0) * (least_mu if y > y0 else most_mu)
        change = kappa[int(phases[j, CHARGE])] - own_kappa
        # The slopes are negative and steepen with pressure.
        lattice = change * (up_b if change > 0.0 else down_a)
        if phases[j, MASS] - m0 + electrons + y * lattice < 0.0:
            swap(phases, j, kept)
            kept += 1
    return kept


@kernel
def _screen_few(work: Work, row: int, phases: Floats, count: int) -> tuple[int, float]:
    """As `_screen_many`, with exact states and sharper proofs.

    If the last phase kept is proved to cross phase 0 exactly once, also estimate how far along.
    """
    own, y0, m0 = int(phases[0, CHARGE]), phases[0, FRACTION], phases[0, MASS]
    own_a, own_b = _state_at(work, 0, own), _state_at(work, row, own)
    # How far phase 0's concave Gibbs energy can rise above its own chord.
    width = work.stack[row]["pressure"] - work.stack[0]["pressure"]
    bulge = 0.25 * y0 * width * (1.0 / own_a.n - 1.0 / own_b.n)
    kept, share = 1, math.nan
    for j in range(1, count):
        y, m = phases[j, FRACTION], phases[j, MASS]
        charge = int(phases[j, CHARGE]) if y > 0.0 else own
        a, b = _state_at(work, 0, charge), _state_at(work, row, charge)
        electrons = (y - y0) * (own_b.mu - own_a.mu)
        lattice = y * ((b.mu - own_b.mu) - (a.mu - own_a.mu))
        gap_a = max(m - m0 + y * a.mu - y0 * own_a.mu, 0.0)  # negative only by rounding
        gap_b = gap_a + electrons + lattice
        # The gap's slope is the difference of the volumes per nucleon, y/n.
        rises = (y >= y0 and charge <= own) or y * own_a.n >= y0 * b.n
        falls = (y <= y0 and charge >= own) or y * own_b.n <= y0 * a.n
        floor = max(gap_a + min(electrons, 0.0) + min(lattice, 0.0), min(gap_a, gap_b) - bulge)
        if not (rises or floor >= 0.0 or (falls and gap_b >= 0.0)):
            swap(phases, j, kept)
            kept += 1
            share = gap_a / (gap_a - gap_b) if falls else math.nan
    return kept, share


@kernel
def _between(a: float, b: float, share: float) -> float:
    """Interpolate s, linearly in γe."""
    gamma_a, gamma_b = math.sqrt(1.0 + a), math.sqrt(1.0 + b)
    step = share * (b - a) / (gamma_a + gamma_b)
    return a + step * (2.0 * gamma_a + step)


@kernel
def _cross(work: Work, row: int, phases: Floats, share: float) -> bool:
    """Move row 0 to the one crossing of phases 0 and 1, if Newton's method finds it."""
    own = int(phases[0, CHARGE])
    other = int(phases[1, CHARGE]) if phases[1, FRACTION] > 0.0 else own
    kappa1, kappa2 = work.kappa[own], work.kappa[other]
    pressure, one, two = common_tangent(
        _between(work.states[0, own, _S], work.states[row, own, _S], share),
        _between(work.states[0, other, _S], work.states[row, other, _S], share),
        work.field,
        kappa1,
        kappa2,
        phases[0, FRACTION],
        phases[1, FRACTION],
        phases[1, MASS] - phases[0, MASS],
    )
    if not work.stack[0]["pressure"] <= pressure <= work.stack[row]["pressure"]:
        return False
    stable1 = state(pressure, work.field, kappa1, one.s)
    stable2 = state(pressure, work.field, kappa2, two.s)
    if not (abs(stable1.n - one.n) < 1e-9 * one.n and abs(stable2.n - two.n) < 1e-9 * two.n):
        return False
    _open(work, 0, pressure, other, stable2)
    _store(work.states, 0, own, stable1)
    return True


@kernel
def _record(end: np.void, label: int, pressure: float, found: State) -> None:
    end["label"], end["pressure"] = label, pressure
    end["s"], end["n"], end["mu"] = found.s, found.n, found.mu


@kernel
def lower_envelope(
    work: Work, phases: Floats, count: int, pressure: float, last: int, ends: Records
) -> int:
    """Follow the winner among ``phases[:count]`` upwards from ``pressure``; reorders them.

    Fills in each layer's ``ends``. Stops when the phase labelled ``last`` takes over, which gets
    a top only. Returns the number of layers before that one, or TOO_MANY or FAILED.
    """
    field, kappa, stack = work.field, work.kappa, work.stack
    reached = stack[0]
    own = int(phases[0, CHARGE])
    guess = first_guess(pressure, field.b_star, kappa[own])
    _open(work, 0, pressure, own, state(pressure, field, kappa[own], guess))
    _elect(work, 0, phases, count)
    layer, row, label = -1, 0, 0
    for _ in range(1_000_000):
        if layer < 0 or phases[0, LABEL] != label:  # a new winner
            if layer >= 0:
                _record(ends[layer, BOTTOM], label, reached["pressure"], _state_at(work, 0, own))
            if layer < 0 or reached["pressure"] > ends[layer, TOP]["pressure"]:
                layer += 1
            if layer == len(ends):
                return TOO_MANY
            label = int(phases[0, LABEL])
            if phases[0, FRACTION] > 0.0:
                own = int(phases[0, CHARGE])
            _record(ends[layer, TOP], label, reached["pressure"], _state_at(work, 0, own))
            if label == last:
                return layer

        here = _state_at(work, 0, own)
        if not here.s < 1e12:
            return FAILED
        if row == 0:  # look further ahead
            row, s = 1, max(4.0 * here.s, 4000.0)
            ahead = point(s, field, kappa[own]).pressure
            _open(work, row, ahead, own, state(ahead, field, kappa[own], s))
            stack[row]["alive"] = count

        goal = stack[row]
        width = goal["pressure"] - reached["pressure"]
        kept, share = goal["alive"], math.nan
        if kept > _FEW:
            kept = _screen_many(work, row, phases, kept)
        if kept <= _FEW or width < 1e-3 * goal["pressure"]:
            kept, share = _screen_few(work, row, phases, kept)
        goal["alive"] = kept

        if kept == 2 and share >= 0.0 and _cross(work, row, phases, share):
            swap(phases, 0, 1)
        elif kept == 1 or width < 1e-13 * goal["pressure"] or row == _DEPTH - 1:  # advance
            if kept > 1:
                _elect(work, row, phases, kept)
            reached["pressure"], reached["anchor"] = goal["pressure"], goal["anchor"]
            for charge in range(len(kappa)):
                _store(work.states, 0, charge, _load(work.states, row, charge))
            row -= 1
        else:  # halve the range in γe, taking the density as linear in it
            there = _state_at(work, row, own)
            rise = width * (3.0 * here.n + there.n) / (4.0 * (here.n + there.n))
            middle, guess = reached["pressure"] + rise, _between(here.s, there.s, 0.5)
            row += 1
            _open(work, row, middle, own, state(middle, field, kappa[own], guess))
            stack[row]["alive"] = kept
    return FAILED
