"""LALSimulation's tables: two columns, which bilby reads too, or nine."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from magcrust._support.types import Floats
from magcrust.constants import GRAVITATION, SPEED_OF_LIGHT
from magcrust.io.eos.shared import (
    COMPOSITION,
    N_B,
    RHO,
    EosFormat,
    P,
    UserTable,
    as_text,
    leading_columns,
)
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import Row, split_table

_DENSITY = 1e4 * GRAVITATION / SPEED_OF_LIGHT**2  # 1 g/cm³ in m⁻²
_PRESSURE = _DENSITY / SPEED_OF_LIGHT**2  # 1 dyn/cm² in m⁻²
_ORDER = [3, 2, 1, 4, 5, 7, 8]  # from the nine columns to the rows', less index and enthalpy
_CORE = 1e14  # g/cm³


def _read(text: TextFile) -> UserTable:
    table = split_table(text)
    # Some of LAL's own tables have two tabs between two of their columns.
    used = [i for i in range(table.width) if any(row.cells[i] for row in table.rows)]
    table = replace(table, rows=[Row(n, [cells[i] for i in used]) for n, cells in table.rows])
    if table.width == 9:
        lines, values = leading_columns(table, 9, _NINE.expected)
        note = "The log-enthalpy was integrated anew, from this crust's surface."
        return UserTable(_NINE, text, lines, values[:, _ORDER], notes=(note,))
    if table.width != 2:
        raise text.error(
            f"the number of columns is {table.width}, but {LAL.expected}, or else {_NINE.columns}",
            max(table.rows, key=lambda row: sum(map(bool, row.cells))).line,
        )
    lines, values = leading_columns(table, 2, LAL.expected)
    with np.errstate(over="ignore"):
        rows = np.column_stack([values / [_PRESSURE, _DENSITY], np.full(len(lines), np.nan)])
    steps = np.diff(values, axis=0)
    transition = ((steps[:, 0] == 0) & (steps[:, 1] != 0) & (rows[1:, RHO] > _CORE)).any()
    note = (
        "In two columns LAL can't tell your core's phase transition from a steep slope, and its "
        "Love numbers may miss it: join a nine-column table for those."
    )
    return UserTable(LAL, text, lines, rows, notes=(note,) * bool(transition))


def _comments(header: Sequence[str], layout: EosFormat) -> list[str]:
    return [f"# {line}" for line in (*header, f"Columns: {layout.columns}")]


def _write_two(rows: Floats, header: Sequence[str], core: Sequence[str]) -> str:
    return as_text(rows[:, P] * _PRESSURE, rows[:, RHO] * _DENSITY, head=_comments(header, LAL))


def _log_enthalpy(rows: Floats) -> Floats:
    """∫ dP/(ρc² + P) along power laws between the rows. It starts as LAL's own integral does."""
    ratio = rows[:, P] / (rows[:, RHO] * SPEED_OF_LIGHT**2 + rows[:, P])
    growth = np.log(ratio[1:] / ratio[:-1])
    mean = np.divide(np.expm1(growth), growth, out=np.ones_like(growth), where=growth != 0)
    return np.cumsum([ratio[0], *(ratio[:-1] * mean * np.log(rows[1:, P] / rows[:-1, P]))])


def _write_nine(rows: Floats, header: Sequence[str], core: Sequence[str]) -> str:
    mu_b, mu_e, leptons, sound = rows[:, COMPOSITION:].T
    columns = (*rows[:, [N_B, RHO, P]].T, mu_b, mu_e, _log_enthalpy(rows), leptons, sound)
    return as_text(np.arange(len(rows)), *columns, head=_comments(header, _NINE))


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
