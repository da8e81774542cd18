"""Trying the possible readings of a plain mass table against known masses."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

from magcrust.errors import FileFormatError
from magcrust.io.masses import known
from magcrust.io.masses.columns import COLUMNS_HELP, QUANTITIES, Heading, spell
from magcrust.io.masses.guess import relabelled
from magcrust.io.masses.reading import Reading, Sample, read_rows, unsound_sigmas
from magcrust.io.masses.rows import MassRow
from magcrust.io.text.delimited import TextTable
from magcrust.nuclide import Nuclide

_UNITS = {
    "mass_excess": ("MeV", "keV"),
    "atomic_mass": ("u", "MeV", "keV", "micro-u"),
    "binding_energy": ("MeV", "keV"),
    "binding_per_nucleon": ("MeV", "keV"),
}
_MEANINGS = {"unknown": tuple(_UNITS), "mass": ("mass_excess", "atomic_mass")}
# Of so many readings of a few rows, one may fit by chance. An unlikely one must then fit closely.
_FEW = 10  # rows
_CLOSE = 1.0  # MeV
# In tolerances. Beyond the first, other labels are tried; they must fit so many times better.
_MIDDLING, _FAR_BETTER = 0.1, 5
_AS_GOOD = 0.3  # a reading within twice the best misfit and this much can't be ruled out


class Trial(NamedTuple):
    """A reading, and how well it does on a sample of the rows."""

    reading: Reading
    rows: list[MassRow]
    misfit: float  # in tolerances; NaN if the masses can't be checked
    errors: list[FileFormatError]

    @property
    def fits(self) -> bool:
        """Whether the masses are typically within tolerance of the known ones."""
        return self.misfit <= 1

    def differs(self, other: "Trial") -> bool:
        """Whether the two give different masses."""
        return _masses(self.rows) != _masses(other.rows)


def _masses(rows: Sequence[MassRow]) -> list[tuple[int, Nuclide, float]]:
    return [(row.line, row.nuclide, row.excess) for row in rows]


def settle(
    sample: Sample,
    options: list[list[Heading]],
    unit: str | None,
    *,
    trusted: bool = False,
) -> tuple[Reading, list[str]]:
    """The one reading, of those that ``options`` leave open, that gives sound masses; and notes.

    Columns that are ``trusted`` need only fit, even if another reading fits far better.
    """
    table, heading = sample.table, options[0][_mass_column(options[0])]
    said, own = heading.role, heading.unit
    trials, notes = _attempt(sample, options, own or unit), []
    if own and unit and not trials[0].fits:
        overruled = _attempt(sample, options, unit)
        if overruled[0].fits:
            trials, notes = overruled, [f"read in {unit} as --mass-unit says, not in {own}"]

    best = _only_fit(table, trials) if trials[0].fits else trials[0]
    if not best.fits or (best.misfit > _MIDDLING and len(best.rows) > 2 and not trusted):
        rival = _relabelled(sample, best, trials, forced=trusted or bool(unit))
        if rival:
            return rival
    if not best.fits and not (len(trials) == 1 and math.isnan(best.misfit)):
        raise _no_fit(table, trials)

    if said == "unknown":
        _refuse_split_number(table, best.reading)
        first = "".join(f" ({table.text.place(r.line)} is {r.nuclide})" for r in best.rows[:1])
        notes.append(
            f"read the columns as {spell(best.reading.roles)}{first}, which fits known masses"
        )
    elif said == "mass":
        notes.append(f"read the mass as {best.reading.quantity}, which fits known masses")
    if any(t.reading.roles == best.reading.roles and t.differs(best) for t in trials):
        notes.append(f"took the unit to be {best.reading.unit}, which fits known masses")
    return best.reading, notes


def _mass_column(columns: Sequence[Heading]) -> int:
    return next(i for i, column in enumerate(columns) if column.role in (*QUANTITIES, "unknown"))


def _attempt(sample: Sample, options: Sequence[list[Heading]], unit: str | None) -> list[Trial]:
    """Try every reading that the options leave open, in ``unit`` or else in any. Best first."""
    trials = []
    for columns in options:
        at, roles = _mass_column(columns), [column.role for column in columns]
        units = {column.role: column.unit for column in columns}
        sigma_unit, systematic_unit = units.get("uncertainty"), units.get("systematic_uncertainty")
        by_chance = roles[at] == "unknown" and len(sample.rows) < _FEW
        for quantity in _MEANINGS.get(str(roles[at]), [str(roles[at])]):
            roles[at] = quantity
            limit = math.inf
            if by_chance and (quantity != "mass_excess" or len(options) > 1):
                limit = known.TOLERANCE if quantity == "mass_excess" else _CLOSE
            for each in [unit] if unit else _UNITS[quantity]:
                reading = Reading(tuple(roles), each, sigma_unit, sample.nuclear, systematic_unit)
                trials.append(_trial(sample, reading, limit))
    return sorted(
        trials, key=lambda t: (math.inf if math.isnan(t.misfit) else t.misfit, len(t.errors))
    )


def _trial(sample: Sample, reading: Reading, limit: float) -> Trial:
    rows: list[MassRow] = []
    errors = []
    for row in sample.rows:
        try:
            rows += read_rows(sample.table, [row], reading).masses
        except FileFormatError as error:
            errors.append(error)
    # MeV read as keV leaves every excess near zero, which is within tolerance of some nuclides.
    near_zero = reading.unit != "MeV" and all(abs(row.excess) < 1 for row in rows)
    if len(errors) > len(rows) or (near_zero and known.misfit(rows, _CLOSE / 2) > 1):
        return Trial(reading, rows, math.inf, errors)
    return Trial(reading, rows, known.misfit(rows, limit), errors)


def _only_fit(table: TextTable, trials: Sequence[Trial]) -> Trial:
    """The best trial, provided that no other with different masses comes close."""
    fewest = min(len(trial.errors) for trial in trials if trial.fits)
    fits = [trial for trial in trials if trial.fits and len(trial.errors) == fewest]
    best, *others = [trial for trial in fits if not unsound_sigmas(trial.rows)] or fits
    for other in others:
        if other.differs(best) and other.misfit < 2 * best.misfit + _AS_GOOD:
            first, second = (
                _flags(a.reading, b.reading) for a, b in ((best, other), (other, best))
            )
            raise table.text.error(
                "known masses don't settle how to read it: say so in a header such as "
                f"'Z,A,mass_excess_MeV', or give {first} or {second}"
            )
    return best


def _relabelled(
    sample: Sample, best: Trial, trials: Sequence[Trial], forced: bool
) -> tuple[Reading, list[str]] | None:
    """Other labels or another unit, if they fit far better, and a note.

    Unless they are the only reading left, or if the user has ``forced`` this one, that is an error.
    """
    options = [
        [Heading("unknown" if role in QUANTITIES else role) for role in roles]
        for roles in relabelled(best.reading.roles)
    ]
    rival, *others = _attempt(sample, options, None)
    far_worse = _FAR_BETTER * rival.misfit + _MIDDLING
    if not rival.fits or rival.errors or far_worse > best.misfit:
        return None
    reading = next((t for t in trials if t.reading.roles == rival.reading.roles), best).reading
    finding = (
        f"its masses don't fit known ones as {spell(reading.roles)} in {reading.unit}, but do as "
        f"{spell(rival.reading.roles)} in {rival.reading.unit}"
    )
    # In a row or two, a slip of the pen can pass for another nuclide, but not for a factor of 1000.
    enough = len(rival.rows) > 2 or rival.reading.roles == reading.roles
    alone = not any(t.fits and t.misfit < far_worse and t.differs(rival) for t in others)
    # With the mass's unit wrong, the one stated for its uncertainty can't be trusted either.
    doubtful = reading.sigma_unit and reading.unit != rival.reading.unit
    if forced or best.fits or doubtful or not (enough and alone):
        raise sample.table.text.error(
            f"{finding}. If that is right, say so in its header, or give "
            f"{_flags(rival.reading, reading)}"
        )
    assumed = reading._replace(roles=rival.reading.roles, unit=rival.reading.unit)
    return assumed, [f"{finding}: assumed that"]


def _flags(reading: Reading, other: Reading) -> str:
    """The options that choose ``reading`` over ``other``."""
    flags = []
    if reading.roles != other.roles:
        flags.append(f"--mass-columns {spell(reading.roles)}")
    if reading.unit != other.unit:
        flags.append(f"--mass-unit {reading.unit}")
    return " ".join(flags)


def _no_fit(table: TextTable, trials: Sequence[Trial]) -> FileFormatError:
    """Why no reading will do, told for the likeliest of those that read the most rows."""
    fewest = min(len(trial.errors) for trial in trials)
    readable = [trial for trial in trials if len(trial.errors) == fewest]
    # Excesses are the usual content, and the nearest reading is otherwise a matter of chance.
    trial = min(readable, key=lambda t: t.reading.quantity != "mass_excess")
    if trial.errors:
        return trial.errors[0]
    if not trial.rows:
        return table.text.error("it gives no mass of any nuclide in its ground state")
    cause, line = known.worst_row(trial.rows)
    return table.text.error(
        f"read as {spell(trial.reading.roles)} in {trial.reading.unit}, {cause}. Check the row's "
        f"nuclide and sign, or give --mass-unit (keV, MeV, u) and {COLUMNS_HELP}"
        + max(known.bare_hint(each.rows) for each in readable if each.rows),
        line,
    )


def _refuse_split_number(table: TextTable, reading: Reading) -> None:
    """Refuse ``80Zn,-51,6``: the 6 may be an uncertainty, or what follows a decimal comma."""
    at = reading.column
    if table.delimiter != "," or reading.roles[at + 1 : at + 2] != ("uncertainty",):
        return
    pairs = [(row.line, ",".join(row.cells[at : at + 2])) for row in table.rows]
    if all(re.fullmatch(r"[-+]?[0-9]*,[0-9]*", pair) for _, pair in pairs):
        line, pair = pairs[0]
        raise table.text.error(
            f"{pair!r} may be one number or two: use a decimal point, or name the columns in a "
            "header or with --mass-columns",
            line,
        )
