"""LALSimulation's tables: two columns, which bilby reads too, or nine."""

from dataclasses import replace

import numpy as np

from magcrust._support.types import Floats
from magcrust.constants import GRAVITATION, SPEED_OF_LIGHT
from magcrust.io.eos.shared import (
    RHO,
    EosFormat,
    FinishedTable,
    P,
    Preamble,
    UserTable,
    as_text,
    leading_columns,
)
from magcrust.io.exporting import header_line
from magcrust.io.text.delimited import Row, TextTable, split_table
from magcrust.io.text.file import TextFile

_DENSITY = 1e4 * GRAVITATION / SPEED_OF_LIGHT**2  # 1 g/cm³ in m⁻²
_PRESSURE = _DENSITY / SPEED_OF_LIGHT**2  # 1 dyn/cm² in m⁻²
_CORE = 1e14  # g/cm³
_TWO_UNITS = ("m-2", "m-2")
_NINE_UNITS = ("", "fm-3", "g/cm3", "dyn/cm2", "MeV", "MeV", "", "", "")


def _read(text: TextFile) -> UserTable:
    table = split_table(text)
    # Some of LAL's own tables have two tabs between two of their columns.
    used = [i for i in range(table.width) if any(row.cells[i] for row in table.rows)]

    def narrowed(row: Row) -> Row:
        return Row(row.line, [row.cells[i] for i in used])

    header = narrowed(table.header) if table.header else None
    table = replace(table, header=header, rows=list(map(narrowed, table.rows)))
    if table.width == len(_NINE_UNITS):
        return _read_nine(table)
    if table.width == len(_TWO_UNITS):
        return _read_two(table)
    raise text.error(
        f"the number of columns is {table.width}, but {LAL.expected}, or else {_NINE.columns}",
        max(table.rows, key=lambda row: sum(map(bool, row.cells))).line,
    )


def _read_two(table: TextTable) -> UserTable:
    lines, (pressure, energy) = leading_columns(table, _TWO_UNITS, LAL.expected)
    with np.errstate(over="ignore"):
        rho, n_b = energy / _DENSITY, np.full(len(lines), np.nan)
        rows = np.column_stack([pressure / _PRESSURE, rho, n_b])
    notes = table.notes
    if ((np.diff(pressure) == 0) & (np.diff(energy) != 0) & (rho[1:] > _CORE)).any():
        notes += (
            "In two columns LAL can't tell your core's phase transition from a steep slope, and "
            "its Love numbers may miss it: join a nine-column table for those.",
        )
    return UserTable(LAL, table.text, lines, rows, notes=notes)


def _read_nine(table: TextTable) -> UserTable:
    lines, columns = leading_columns(table, _NINE_UNITS, _NINE.expected)
    _index, n_b, rho, pressure, mu_b, mu_e, _enthalpy, leptons, sound = columns
    rows = np.column_stack([pressure, rho, n_b, mu_b, mu_e, leptons, sound])
    note = "The log-enthalpy was integrated anew, from this crust's surface."
    return UserTable(_NINE, table.text, lines, rows, notes=(*table.notes, note))


def _comments(preamble: Preamble, format: EosFormat) -> list[str]:
    sentences = [sentence for topic in preamble for sentence in topic]
    return [f"# {header_line(line)}" for line in (*sentences, f"Columns: {format.columns}")]


def _write_two(table: FinishedTable, preamble: Preamble) -> str:
    pressure, rho, _n_b = table.rows.T
    return as_text(pressure * _PRESSURE, rho * _DENSITY, head=_comments(preamble, LAL))


def _log_enthalpy(rows: Floats) -> Floats:
    """∫ dP/(ρc² + P) along power laws between the rows. It starts as LAL's own integral does."""
    ratio = rows[:, P] / (rows[:, RHO] * SPEED_OF_LIGHT**2 + rows[:, P])
    growth = np.log(ratio[1:] / ratio[:-1])
    mean = np.divide(np.expm1(growth), growth, out=np.ones_like(growth), where=growth != 0)
    return np.cumsum([ratio[0], *(ratio[:-1] * mean * np.log(rows[1:, P] / rows[:-1, P]))])


def _write_nine(table: FinishedTable, preamble: Preamble) -> str:
    pressure, rho, n_b, mu_b, mu_e, leptons, sound = table.rows.T
    index, enthalpy = np.arange(len(pressure)), _log_enthalpy(table.rows)
    columns = (index, n_b, rho, pressure, mu_b, mu_e, enthalpy, leptons, sound)
    return as_text(*columns, head=_comments(preamble, _NINE))


LAL: EosFormat = EosFormat(
    name="LAL",
    columns="pressure (m^-2), energy density (m^-2)",
    # lalsuite 7 uses a cubic spline, whose ringing falls by 2 + √3 from one row to the next.
    side=14,
    composition=lambda found: (),
    read=_read,
    write=_write_two,
)
_NINE: EosFormat = replace(
    LAL,
    columns="index, n_b (fm^-3), rho (g/cm^3), P (dyn/cm^2), mu_b (MeV), mu_e (MeV), "
    "log-enthalpy, Y_e + Y_mu, (sound speed / c)^2",
    composition=lambda found: (
        found.mu_b,
        found.mu_e,
        found.z / found.a,
        found.sound_speed_squared,
    ),
    write=_write_nine,
    transitions=True,
)
