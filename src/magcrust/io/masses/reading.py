"""One way to read a plain mass table, and the masses that it gives."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from magcrust.constants import ATOMIC_MASS_UNIT
from magcrust.errors import InputError
from magcrust.io.masses.columns import IN_MEV, QUANTITIES, Roles, parse_unit
from magcrust.io.masses.known import LONG, compare, known_excess
from magcrust.io.masses.rows import MassRow, free_excess
from magcrust.io.text.delimited import Row, TextTable
from magcrust.io.text.labels import row_nuclide
from magcrust.io.text.numbers import is_blank
from magcrust.nuclide import Nuclide

_MEASUREMENT = re.compile(
    r"(?P<value>[^(±#]*?[0-9.,])(?P<mark> ?#)?"
    r"(?: ?\((?P<digits>[0-9][0-9.,]*)#?\)| ?(?:±|\+/?-) ?(?P<sigma>[0-9.,eE+-]+)#?)?"
    r"(?P<late_mark> ?#)? ?(?P<unit>[A-Za-zµμ]+)?"
)
_DECIMALS = re.compile(r".*[.,]([0-9]*)|.+")
_PLACEHOLDER = re.compile(r"[-+]?(0+([.,]0*)?([eEdD].*)?|9{2,}([.,]9*0*)?)")
_FLAGS = {
    **dict.fromkeys(("1", "true", "t", "yes", "y", "#"), True),
    **dict.fromkeys(("0", "false", "f", "no", "n"), False),
}


class Reading(NamedTuple):
    """The role of each column, with exactly one quantity, and the units."""

    roles: Roles
    unit: str
    sigma_unit: str | None = None  # if not the mass's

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
    sigma: float = math.nan
    estimated: bool = False
    unit: str | None = None


def measurement(table: TextTable, cell: str, line: int) -> Measurement | None:
    """Read a cell that holds a value, or nothing."""
    parts = _MEASUREMENT.fullmatch(cell) if len(cell) < 100 else None
    if not parts or parts["value"] == cell:
        value = table.number(cell, line)
        return None if value is None else Measurement(value)
    try:
        unit = parse_unit(parts["unit"]) if parts["unit"] else None
    except InputError:
        raise table.text.error(f"{cell!r} is not a number in keV, MeV or u", line) from None
    value = table.number(parts["value"], line)
    sigma = table.number(parts["digits"] or parts["sigma"] or "", line)
    if sigma and parts["digits"] and parts["digits"].isdigit():
        if re.search("[eEdD]", parts["value"]):
            raise table.text.error(f"write {cell!r} without an exponent", line)
        sigma /= 10 ** len(_DECIMALS.sub(r"\1", parts["value"]))
    estimated = bool(parts["mark"] or parts["late_mark"])
    if value is None:
        return None
    return Measurement(value, math.nan if sigma is None else sigma, estimated, unit)


def read_rows(
    table: TextTable, rows: Sequence[Row], layout: Reading
) -> tuple[list[MassRow], list[int]]:
    """The masses in these rows, and the lines whose mass is blank or a placeholder."""
    masses, missing, doubtful = [], [], []
    column = layout.column
    for row in rows:
        mass = _read_row(table, row, layout, column)
        if mass is None:
            missing.append(row.line)
        elif _PLACEHOLDER.fullmatch(row.cells[column]):
            doubtful.append((row.cells[column], mass))
        else:
            masses.append(mass)
    # Zeros and nines stand for "unknown", unless they are right wherever the table has them.
    offsets = _offsets(masses) if doubtful else {}
    wrong = {cell for cell, mass in doubtful if not _is_credible(mass, offsets)}
    for cell, mass in doubtful:
        is_carbon_12 = mass[1:4] == (6, 12, 0)
        if is_carbon_12 or (cell not in wrong and (mass.excess or len(rows) > LONG)):
            masses.append(mass)
        else:
            missing.append(mass.line)
    return masses, sorted(missing)


def _offsets(masses: Sequence[MassRow]) -> dict[tuple[int, int], float]:
    residuals = compare(masses).residual.tolist() if masses else []
    return {(mass.z, mass.a): offset for mass, offset in zip(masses, residuals, strict=True)}


def _is_credible(mass: MassRow, offsets: Mapping[tuple[int, int], float]) -> bool:
    """Whether a mass is about as far from the known one as a neighbouring isotope's is."""
    offset = mass.excess - known_excess(Nuclide(mass.z, mass.a))
    near = (offsets.get((mass.z, mass.a + step), 0.0) for step in (-1, 1))
    return any(abs(offset - other) <= 2 for other in near)


def _read_row(table: TextTable, row: Row, layout: Reading, column: int) -> MassRow | None:
    cells = dict(zip(layout.roles, row.cells, strict=True))
    mass = measurement(table, row.cells[column], row.line)
    if mass is None:
        if any(cells.get(role) for role in ("nuclide", "Z", "N", "A")):
            row_nuclide(table, row, layout.roles)  # a row that lost its delimiters is no blank
        return None
    z, a = row_nuclide(table, row, layout.roles)
    unit = mass.unit or layout.unit
    if cells.get("unit"):
        try:
            unit = parse_unit(cells["unit"])
        except InputError:
            raise table.text.error(f"{cells['unit']!r} is not keV, MeV or u", row.line) from None
    value, sigma = in_mev(mass.value, unit), in_mev(mass.sigma, unit)
    error = measurement(table, cells.get("uncertainty", ""), row.line)
    if error:
        sigma = in_mev(error.value, error.unit or layout.sigma_unit or unit)

    quantity = layout.roles[column]
    if quantity == "atomic_mass":
        value -= a * ATOMIC_MASS_UNIT
    elif quantity == "binding_energy":
        value = free_excess(z, a) - abs(value)
    elif quantity == "binding_per_nucleon":
        value, sigma = free_excess(z, a) - a * abs(value), a * sigma

    flag = cells.get("estimated", "").lower()
    if not is_blank(flag) and flag not in _FLAGS:
        raise table.text.error(f"'estimated' must be true or false, not {flag!r}", row.line)
    estimated = mass.estimated or _FLAGS.get(flag, False) or "#" in row.cells[column + 1 :][:1]
    return MassRow(row.line, z, a, value, sigma, estimated)


def in_mev(value: float, unit: str) -> float:
    """A value in that unit, in MeV."""
    return value / 1000 if unit == "keV" else value * IN_MEV[unit]


def unsound_sigma(rows: Sequence[MassRow]) -> MassRow | None:
    """A row whose uncertainty is negative, or so large that its unit must be wrong."""
    given = [row for row in rows if not math.isnan(row.sigma)]
    limits = (compare(given).tolerance / 2).tolist() if given else []
    pairs = zip(given, limits, strict=True)
    return next((row for row, limit in pairs if not 0 <= row.sigma <= limit), None)
