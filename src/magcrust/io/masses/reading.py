"""One way to read a plain mass table, and the masses that it gives."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from magcrust.constants import ATOMIC_MASS_UNIT
from magcrust.errors import FileFormatError, InputError
from magcrust.io.masses.columns import QUANTITIES, Roles, in_mev, parse_unit
from magcrust.io.masses.known import LONG, compare, known_excess
from magcrust.io.masses.marks import is_ground_state, marks_estimate
from magcrust.io.masses.rounding import Printed, half_steps, is_cut_off
from magcrust.io.masses.rows import (
    CARBON_12,
    HEAVIEST_USED,
    MassRow,
    electrons_extra_binding,
    electrons_mass,
    free_excess,
    is_usable,
)
from magcrust.io.text.delimited import Row, TextTable
from magcrust.io.text.labels import LABEL_NAMES, is_isomer, row_nuclide, stated_charge
from magcrust.io.text.numbers import plain_digits
from magcrust.io.text.splitting import ERROR_LABEL
from magcrust.nuclide import Nuclide

_ERROR = re.compile(
    r" ?[(\[]([0-9][0-9.,]*)#?[)\]]| ?(?:±|\+/?-) ?([0-9.,]+(?:[eE][-+]?[0-9]+)?)#?"
)
_MEASUREMENT = re.compile(
    rf"(?P<value>[^(±#]*?[0-9.,])(?: ?#)?(?P<errors>(?! ?\[)(?:{_ERROR.pattern}){{0,3}})"
    r"(?: ?#)? ?(?P<unit>[A-Za-zµμ]+)?"
)
_DECIMALS = re.compile(r".*[.,]([0-9]*)|.+")
_PLACEHOLDER = re.compile(r"[-+]?(0+([.,]0*)?([eEdD].*)?|9{2,}([.,]9*0*)?)")
_NEIGHBOURLY = 2.0  # MeV, by which the errors of neighbouring isotopes may differ


class Sample(NamedTuple):
    """The rows of a table on which its possible readings are tried."""

    table: TextTable
    rows: Sequence[Row]
    nuclear: bool  # whether its values are to be taken for bare nuclei's


class Reading(NamedTuple):
    """The role of each column, with exactly one quantity, and the units."""

    roles: Roles
    unit: str
    sigma_unit: str | None = None  # if not the mass's
    nuclear: bool = False
    systematic_unit: str | None = None

    @property
    def column(self) -> int:
        """Where the mass is."""
        return next(i for i, role in enumerate(self.roles) if role in QUANTITIES)

    @property
    def quantity(self) -> str:
        """What stands for the mass."""
        return str(self.roles[self.column])


class Measurement(NamedTuple):
    """What a cell such as ``-51648.6(28)``, ``-51.6 ± 0.3 MeV`` or ``-42960#`` holds."""

    value: float
    digits: str  # the value as the cell has it
    sigma: float = math.nan
    estimated: bool = False
    unit: str | None = None


def measurement(table: TextTable, cell: str, line: int) -> Measurement | None:
    """Read a cell that holds a value, or nothing. Errors such as (15)(8) add in quadrature."""
    parts = _MEASUREMENT.fullmatch(ERROR_LABEL.sub("", cell)) if len(cell) < 100 else None
    if not parts or parts["value"] == cell:
        value = table.number(cell, line)
        return None if value is None else Measurement(value, cell)
    try:
        unit = parse_unit(parts["unit"]) if parts["unit"] else None
    except InputError:
        raise table.text.error(f"{cell!r} is not a number in keV, MeV or u", line) from None
    value = table.number(parts["value"], line)
    errors = []
    for bracketed, after_sign in _ERROR.findall(parts["errors"]):
        error = table.number(bracketed or after_sign, line) or 0.0
        if error and bracketed.isdigit():  # in units of the value's last digit
            if re.search("[eEdD]", parts["value"]):
                raise table.text.error(f"write {cell!r} without an exponent", line)
            error /= 10 ** len(_DECIMALS.sub(r"\1", parts["value"]))
        errors.append(error)
    if value is None:
        return None
    sigma = math.hypot(*errors) if errors else math.nan
    return Measurement(value, parts["value"], sigma, "#" in cell, unit)


@dataclass
class Gathered:
    """The masses in some rows, and the lines of the rows that gave none."""

    masses: list[MassRow] = field(default_factory=list)
    printed: list[Printed] = field(default_factory=list)  # one for each mass
    missing: list[int] = field(default_factory=list)  # the mass is blank or a placeholder
    excited: list[int] = field(default_factory=list)  # an isomer's
    dropped: list[int] = field(default_factory=list)  # unreadable, and of no use to a crust

    def rounded(self, as_written: bool) -> list[MassRow]:
        """The masses, each with its rounding."""
        if not self.masses:
            return []
        steps = half_steps(self.printed, as_written)
        cut = is_cut_off(self.masses, self.printed, 2 * steps)
        return [
            mass._replace(rounding=2 * step if cut else step, cut_off=cut)
            for mass, step in zip(self.masses, steps.tolist(), strict=True)
        ]


def read_rows(
    table: TextTable, rows: Sequence[Row], reading: Reading, *, lenient: bool = False
) -> Gathered:
    """Read these rows. A bad one is an error, unless ``lenient`` and no crust can use it."""
    found, column = Gathered(), reading.column
    doubtful: list[tuple[str, MassRow, Printed]] = []
    for row in rows:
        if _is_excited(row, reading.roles):
            found.excited.append(row.line)
            continue
        try:
            read = _read_row(table, row, reading, column)
        except FileFormatError:
            if not lenient or _may_be_used(table, row, reading.roles):
                raise
            found.dropped.append(row.line)
            continue
        if read is None:
            found.missing.append(row.line)
        elif _PLACEHOLDER.fullmatch(row.cells[column]):
            doubtful.append((row.cells[column], *read))
        else:
            mass, printed = read
            found.masses.append(mass)
            found.printed.append(printed)
    # Zeros and nines stand for "unknown", unless they are right wherever the table has them.
    offsets = _offsets(found.masses) if doubtful else {}
    wrong = {cell for cell, mass, _ in doubtful if not _is_credible(mass, offsets)}
    for cell, mass, printed in doubtful:
        by_definition = mass.nuclide == CARBON_12 and mass.excess == 0
        if by_definition or (cell not in wrong and (mass.excess or len(rows) > LONG)):
            found.masses.append(mass)
            found.printed.append(printed)
        else:
            found.missing.append(mass.line)
    found.missing.sort()
    return found


def _is_excited(row: Row, roles: Roles) -> bool:
    return any(
        (role == "level" and not is_ground_state(cell)) or (role == "nuclide" and is_isomer(cell))
        for role, cell in zip(roles, row.cells, strict=True)
    )


def _may_be_used(table: TextTable, row: Row, roles: Roles) -> bool:
    try:
        return is_usable(*row_nuclide(table, row, roles))
    except FileFormatError:
        z = stated_charge(row, roles)
        # Beside a name, a high Z may be the slip. Z = 0 is a cluster of neutrons, such as 4n.
        return z is None or (z > 0 and (z <= HEAVIEST_USED or "nuclide" in roles))


def _offsets(masses: Sequence[MassRow]) -> dict[Nuclide, float]:
    residuals = compare(masses).residual.tolist() if masses else []
    return {mass.nuclide: offset for mass, offset in zip(masses, residuals, strict=True)}


def _is_credible(mass: MassRow, offsets: Mapping[Nuclide, float]) -> bool:
    """Whether a mass is about as far from the known one as a neighbouring isotope's is."""
    offset = mass.excess - known_excess(mass.nuclide)
    near = (offsets.get(Nuclide(mass.z, mass.a + step), 0.0) for step in (-1, 1))
    return any(abs(offset - other) <= _NEIGHBOURLY for other in near)


def _read_row(
    table: TextTable, row: Row, reading: Reading, column: int
) -> tuple[MassRow, Printed] | None:
    cells = dict(zip(reading.roles, row.cells, strict=True))
    mass = measurement(table, row.cells[column], row.line)
    if mass is None:
        if any(cells.get(role) for role in LABEL_NAMES):
            row_nuclide(table, row, reading.roles)  # a row that lost its delimiters is no blank
        return None
    z, a = row_nuclide(table, row, reading.roles)
    unit = mass.unit or reading.unit
    if cells.get("unit"):
        try:
            unit = parse_unit(cells["unit"])
        except InputError:
            raise table.text.error(f"{cells['unit']!r} is not keV, MeV or u", row.line) from None

    sigma, estimated = in_mev(mass.sigma, unit), mass.estimated
    if error := measurement(table, cells.get("uncertainty", ""), row.line):
        sigma = in_mev(error.value, error.unit or reading.sigma_unit or unit)
        estimated |= error.estimated
    if error := measurement(table, cells.get("systematic_uncertainty", ""), row.line):
        systematic = in_mev(error.value, error.unit or reading.systematic_unit or unit)
        sigma = systematic if math.isnan(sigma) else math.hypot(sigma, systematic)
    estimated |= "#" in row.cells[column + 1 : column + 2]
    try:
        for role in ("estimated", "measured", "source"):
            estimated |= role in cells and marks_estimate(role, cells[role])
    except ValueError as cause:
        raise table.text.error(str(cause), row.line) from None

    quantity = str(reading.roles[column])
    excess = _atomic_excess(in_mev(mass.value, unit), quantity, z, a, reading.nuclear)
    nucleons = a if quantity == "binding_per_nucleon" else 1
    # An exponent that a float can't hold has left it zero.
    number = Decimal(plain_digits(mass.digits, table.mark) if mass.value else 0)
    lowers = quantity.startswith("binding") or number < 0
    printed = Printed(number, nucleons * in_mev(1.0, unit), -1 if lowers else 1)
    return MassRow(row.line, z, a, excess, nucleons * sigma, estimated), printed


def _atomic_excess(value: float, quantity: str, z: int, a: int, nuclear: bool) -> float:
    """The atomic mass excess from a quantity of the atom, or of the bare nucleus, in MeV."""
    if quantity in ("mass_excess", "atomic_mass"):
        excess = value if quantity == "mass_excess" else value - a * ATOMIC_MASS_UNIT
        return excess + electrons_mass(z) if nuclear else excess
    binding = abs(value) if quantity == "binding_energy" else a * abs(value)
    return free_excess(z, a) - (binding + electrons_extra_binding(z) if nuclear else binding)


def unsound_sigmas(rows: Sequence[MassRow]) -> list[MassRow]:
    """The rows whose uncertainty is negative, or so large that its unit must be wrong."""
    given = [row for row in rows if not math.isnan(row.sigma)]
    limits = (compare(given).tolerance / 2).tolist() if given else []
    return [row for row, limit in zip(given, limits, strict=True) if not 0 <= row.sigma <= limit]
