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


@dataclass(frozen=True)
class Seam:
    """Where the crust meets a joined table.

    A mismatch is the table's value over the crust's, less one, at ``pressure``. It is None if the
    table has no baryon density.
    """

    pressure: float  #: of neutron drip, in dyn/cm² whatever the crust's units
    density: float  #: the mismatch of the mass-energy density
    baryon_density: float | None  #: its mismatch
    chemical_potential: float | None  #: the mismatch of (ρc² + P)/n_b
    dropped: int  #: the table's rows that the crust replaces, and any exact repeats
    kept: int  #: the table's other rows

    @property
    def large(self) -> bool:
        """Whether a density is over 10% off, or the chemical potential over 0.5%."""
        densities = max(abs(self.density), abs(self.baryon_density or 0))
        return densities > 0.1 or abs(self.chemical_potential or 0) > 5e-3


class Continuation(NamedTuple):
    """The rows that follow the crust's."""

    rows: Floats
    seam: Seam
    notes: list[str]


def continuation(drip: Floats, table: UserTable) -> Continuation:
    """The rows of ``table`` that lie beyond the row ``drip`` in pressure and in both densities."""
    layout, total, notes = table.layout, len(table.rows), list(table.notes)
    check = f"check the format and the units: {layout.expected}"
    _check_units(table, check)
    table = _around_and_beyond(drip, table, check)
    mismatch = _mismatch(drip, table, check)
    state = table.rows[:, :COMPOSITION]
    rows = table.rows[~(state <= drip[:COMPOSITION] * (1 + STEP)).any(axis=1)]
    if not len(rows):
        raise table.text.error(
            f"it ends at {state[-1, RHO]:.4g} g/cm3, before this crust's neutron drip at "
            f"{drip[RHO]:.4g}: join a table that goes deeper"
        )
    seam = Seam(float(drip[P]), *mismatch, total - len(rows), len(rows) + len(table.core))
    if state[0, P] > drip[P] * (1 + STEP):
        notes.append("Your table starts above neutron drip, so the mismatch is extrapolated.")
    rows, repeats = _settle_repeats(rows, 0.0 if layout.transitions else STEP)
    raised = [] if layout.transitions else repeats
    if raised:
        notes.append(
            f"Repeated pressures in your table ({len(raised)}) were each raised by {STEP:g} of "
            "their value."
        )
    guards = _guards(drip, rows, raised, layout.side)
    if len(guards):
        notes.append(
            f"{len(guards)} rows were interpolated into your table next to steps in density, to "
            f"keep {layout.name}'s interpolation from overshooting there."
        )
    rows = np.concatenate([rows, guards])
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
    table.require(
        ~((mass < 0.5) | (mass > 50)), f"the baryon density doesn't fit the density; {check}"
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
    pressure, rho, n_b = np.stack([drip, table.rows[second - 1], table.rows[second]]).T[:3]
    mu = (rho + pressure / SPEED_OF_LIGHT**2) / n_b
    ours, low, high = np.log([pressure, rho, n_b, mu]).T
    theirs = low + (high - low) * (ours[0] - low[0]) / (high[0] - low[0])
    density, baryons, potential = np.expm1(np.minimum(theirs - ours, 100))[1:].tolist()
    known = not np.isnan(baryons)
    if not _PLAUSIBLE[0] < 1 + density < _PLAUSIBLE[1] or abs(potential) > 0.1:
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
            shares = shares[shares < 0.3]
            added = np.tile(rows[row], (len(shares), 1))
            added[:, :COMPOSITION] *= np.exp(shares[:, None] * span)
            guards.append(added)
    return np.concatenate(guards)
