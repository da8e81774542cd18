"""Continuing a crust's rows past neutron drip with a user's table."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.constants import ATOMIC_MASS_UNIT, CGS_DENSITY, SPEED_OF_LIGHT
from magcrust.io.eos.grid import CLOSEST, STEP
from magcrust.io.eos.shared import COMPOSITION, N_B, RHO, P, UserTable

_DENSEST = 1e18  # g/cm³, far beyond any star's centre
# Cold matter at the field-free drip point: P and ρ. Published tables are within a factor of two of
# that density, and a slip in the units moves it by ten or more.
_USUAL_DRIP, _USUAL_SPREAD = (8e29, 4.4e11), 3.0
_PLAUSIBLE = (0.25, 20.0)  # a table's density over the crust's at the seam; 2 to 11 at 1e18 G
_REACH = 2.0  # a table may start at this multiple of the drip pressure
_OVERSHOOT = 5e-3  # in ln ρ: the most that the seam may add to a reader's interpolation
_GUARDED_SHARE = 0.3  # of an interval: how far into it guard rows may reach
_LARGE_DENSITY, _LARGE_POTENTIAL = 0.1, 5e-3  # mismatches that get a warning
_OTHER_MATTER = 0.1  # a mismatch of the chemical potential that is refused
_BARYON_MASSES = (0.5, 50.0)  # ρ/n_b in atomic mass units, from the surface to any star's centre
# A table's own jump: rows within 1% in pressure, from 2/3 of the seam's pressure on.
_JUMP_WIDTH, _JUMP_REACH = 1.01, 1.5


@dataclass(frozen=True)
class Seam:
    """Where the crust meets a joined table.

    A mismatch is the table's value over the crust's, less one, at ``pressure``. It is None if the
    table has no baryon density.

    Attributes
    ----------
    pressure
        Of neutron drip, in dyn/cm² whatever the crust's units.
    density, baryon_density, chemical_potential
        The mismatches of the mass-energy density, of n_b, and of (ρc² + P)/n_b.
    dropped, kept
        How many of the table's rows the crust replaces (with any exact repeats), and the rest.
    table_jump
        The relative jump in density that the table itself makes just before the seam, as NSCool's
        does at its own neutron drip; 0 if it makes none. That much of a mismatch is expected.
    """

    pressure: float
    density: float
    baryon_density: float | None
    chemical_potential: float | None
    dropped: int
    kept: int
    table_jump: float = 0.0

    @property
    def large(self) -> bool:
        """Whether a density is over 10% off, ``table_jump`` aside, or μ is over 0.5% off."""
        for mismatch in (self.density, self.baryon_density or 0.0):
            beyond_jump = (1 + mismatch) / (1 + self.table_jump) - 1
            if mismatch < -_LARGE_DENSITY or beyond_jump > _LARGE_DENSITY:
                return True
        return abs(self.chemical_potential or 0.0) > _LARGE_POTENTIAL


class Continuation(NamedTuple):
    """The rows that follow the crust's."""

    rows: Floats
    seam: Seam
    notes: list[str]


def continuation(drip: Floats, table: UserTable) -> Continuation:
    """The rows of ``table`` that lie beyond the row ``drip`` in pressure and in both densities."""
    format, total, notes = table.format, len(table.rows), list(table.notes)
    check = f"check the format and the units: {format.expected}"
    _check_units(table, check)
    jump = _own_jump(drip, table.rows)
    table = _around_and_beyond(drip, table, check)
    mismatch = _mismatch(drip, table, check)
    state = table.rows[:, :COMPOSITION]
    rows = table.rows[~(state <= drip[:COMPOSITION] * (1 + STEP)).any(axis=1)]
    if not len(rows):
        raise table.text.error(
            f"it ends at {state[-1, RHO]:.4g} g/cm3, before this crust's neutron drip at "
            f"{drip[RHO]:.4g}: join a table that goes deeper"
        )
    seam = Seam(float(drip[P]), *mismatch, total - len(rows), len(rows) + len(table.core), jump)
    if state[0, P] > drip[P] * (1 + STEP):
        notes.append("Your table starts above neutron drip, so the mismatch is extrapolated.")
    rows, repeats = _settle_repeats(rows, 0.0 if format.transitions else STEP)
    raised = [] if format.transitions else repeats
    if raised:
        notes.append(
            f"Repeated pressures in your table ({len(raised)}) were each raised by {STEP:g} of "
            "their value."
        )
    guards = _guards(drip, rows, raised, format.side)
    if len(guards):
        notes.append(
            f"{len(guards)} rows were interpolated into your table next to steps in density, to "
            f"keep {format.name}'s interpolation from overshooting there."
        )
    bridges = format.bridges(np.vstack([drip, rows])) if format.bridges else rows[:0]
    if len(bridges):
        notes.append(
            f"Rows ({len(bridges)}) were added where the nucleus grows, to keep {format.name}'s "
            "interpolation from finding a negative number of free neutrons."
        )
    rows = np.concatenate([rows, guards, bridges])
    return Continuation(rows[np.argsort(rows[:, P], kind="stable")], seam, notes)


def _check_units(table: UserTable, check: str) -> None:
    """Refuse a table that can't be cold matter in the format's columns and units."""
    pressure, rho, n_b = table.rows[:, :COMPOSITION].T
    table.require(
        (pressure >= 0) & (rho >= 0) & ~(n_b < 0), f"a pressure or a density is negative; {check}"
    )
    table.require(rho < _DENSEST, f"no star is as dense as this row; {check}")
    table.require(
        pressure <= 10 * SPEED_OF_LIGHT**2 * rho,
        f"the pressure is far above the energy density; {check}",
    )
    at, usual = _USUAL_DRIP
    order = np.flatnonzero(pressure)
    order = order[np.argsort(pressure[order])]
    if len(order) and pressure[order[0]] < at < pressure[order[-1]]:
        found = np.exp(np.interp(np.log(at), np.log(pressure[order]), np.log(rho[order])))
        if not usual / _USUAL_SPREAD < found < usual * _USUAL_SPREAD:
            raise table.text.error(
                f"it has {found:.2g} g/cm3 at {at:g} dyn/cm2, where a crust has about {usual:g}; "
                f"{check}",
                int(table.lines[order[np.searchsorted(pressure[order], at)]]),
            )


def _own_jump(drip: Floats, rows: Floats) -> float:
    """The largest relative jump in a table's density, at one pressure shortly before ``drip``."""
    near = (rows[:, P] > drip[P] / _JUMP_REACH) & (rows[:, P] < drip[P]) & (rows[:, RHO] > 0)
    rows = rows[near][np.argsort(rows[near, RHO])]
    light, dense = rows[:-1], rows[1:]
    jumps = dense[:, RHO] / light[:, RHO] - 1
    sudden = (dense[:, P] < light[:, P] * _JUMP_WIDTH) & (jumps > _LARGE_DENSITY)
    return float(jumps[sudden].max(initial=0.0))


def _around_and_beyond(drip: Floats, table: UserTable, check: str) -> UserTable:
    """The rows from the last one before the drip pressure on, checked and in rising order."""
    state = table.rows[:, :COMPOSITION]
    order = np.arange(len(state))[:: 1 if state[0, P] <= state[-1, P] else -1]
    beyond = state[order, P] > drip[P] * (1 + STEP)
    if not beyond.any():
        raise table.text.error(
            f"it ends at a pressure of {state[:, P].max():.4g} dyn/cm2, before this crust's "
            f"neutron drip at {drip[P]:.4g}. Join a table that goes deeper, or {check}"
        )
    order = order[max(beyond.argmax() - 1, 0) :]
    order = order[state[order, P].nonzero()[0][0] :]  # LAL allows a first row of zeros
    new = np.diff(np.nan_to_num(table.rows[order]), axis=0, prepend=-1).any(axis=1)
    table = replace(table, lines=table.lines[order[new]], rows=table.rows[order[new]])

    pressure, rho, n_b = table.rows[:, :COMPOSITION].T
    table.require(pressure > 0, f"the pressure is zero; {check}")
    with np.errstate(divide="ignore", over="ignore"):
        mass = rho / (n_b * ATOMIC_MASS_UNIT * CGS_DENSITY)
    least, most = _BARYON_MASSES
    table.require(
        ~((mass < least) | (mass > most)), f"the baryon density doesn't fit the density; {check}"
    )
    table.require(
        (np.diff(np.log(pressure), prepend=-np.inf) > -CLOSEST)
        & (np.diff(rho, prepend=0) > 0)
        & ~(np.diff(n_b, prepend=0) < 0),
        "the pressure and the densities must rise together, but from the next lighter row to this "
        "one they don't: correct or remove one of the two",
    )
    if pressure[0] > _REACH * drip[P] or pressure[-1] < pressure[0] * (1 + STEP):
        raise table.text.error(
            f"it starts at a pressure of {pressure[0]:.4g} dyn/cm2, beyond this crust's neutron "
            f"drip at {drip[P]:.4g}. Join a table that has an inner crust, or {check}"
        )
    return table


def _mismatch(
    drip: Floats, table: UserTable, check: str
) -> tuple[float, float | None, float | None]:
    """Of ρ, n_b and μ, along the power laws through the table's two rows nearest to drip."""
    pressures = table.rows[:, P]
    second = (pressures > pressures[0] * (1 + CLOSEST)).argmax()
    compared = np.stack([drip, table.rows[second - 1], table.rows[second]])
    pressure, rho, n_b = compared[:, :COMPOSITION].T
    mu = (rho + pressure / SPEED_OF_LIGHT**2) / n_b
    ours, low, high = np.log([pressure, rho, n_b, mu]).T
    theirs = low + (high - low) * (ours[P] - low[P]) / (high[P] - low[P])
    _, density, baryons, potential = np.expm1(np.minimum(theirs - ours, 100)).tolist()
    known = not np.isnan(baryons)
    least, most = _PLAUSIBLE
    if not least < 1 + density < most or abs(potential) > _OTHER_MATTER:
        found = f"{(1 + density) * drip[RHO]:.3g} g/cm3, against the crust's {drip[RHO]:.3g}"
        if known:
            found += f", and {(1 + baryons) * drip[N_B]:.3g} baryons/fm3, against {drip[N_B]:.3g}"
        raise table.text.error(
            f"at the pressure of neutron drip it has {found}. That is not the same matter; {check}",
            int(table.lines[second]),
        )
    return (density, baryons, potential) if known else (density, None, None)


def _settle_repeats(rows: Floats, step: float) -> tuple[Floats, list[int]]:
    """The rows with each repeated pressure ``step`` above the one before, and which those are."""
    rows, repeats = rows.copy(), []
    for i in range(1, len(rows)):
        if rows[i, P] < rows[i - 1, P] * (1 + CLOSEST):
            rows[i, P] = rows[i - 1, P] * (1 + step)
            repeats.append(i)
    return rows, repeats


def _guards(drip: Floats, rows: Floats, raised: list[int], side: int) -> Floats:
    """Guard rows (see `grid`) round the raised rows, and after the seam if that is steep."""
    logs = np.log(rows[:, :COMPOSITION])
    # Each pair is a row, and the neighbour towards which it is guarded.
    pairs = {pair for i in raised for pair in ((i - 1, i - 2), (i, i + 1))}
    if len(rows) > 1 and rows[1, P] > rows[0, P]:
        seam, after = logs[0] - np.log(drip[:COMPOSITION]), logs[1] - logs[0]
        kink = abs(seam[RHO] / seam[P] - after[RHO] / after[P])
        if kink * after[P] ** 2 / (seam[P] + after[P]) / 4 > _OVERSHOOT:
            pairs.add((0, 1))
    guards = [rows[:0]]
    for row, neighbour in pairs:
        if 0 <= neighbour < len(rows):
            span = logs[neighbour] - logs[row]
            shares = np.arange(1, side) * STEP / abs(span[P])
            shares = shares[shares < _GUARDED_SHARE]
            added = np.tile(rows[row], (len(shares), 1))
            added[:, :COMPOSITION] *= np.exp(shares[:, None] * span)
            guards.append(added)
    return np.concatenate(guards)
