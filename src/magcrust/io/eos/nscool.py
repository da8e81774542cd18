"""NSCool's crust tables, and its whole-star tables, which put the core's rows above the same."""

import re

import numpy as np

from magcrust._support.types import Floats
from magcrust.io.eos.grid import STEP
from magcrust.io.eos.shared import (
    COMPOSITION,
    RHO,
    Advice,
    EosFormat,
    FinishedTable,
    P,
    Preamble,
    UserTable,
    as_text,
    leading_columns,
    round_up,
)
from magcrust.io.exporting import header_line
from magcrust.io.results.values import one_line
from magcrust.io.text.delimited import Row, TextTable, is_filler
from magcrust.io.text.file import TextFile
from magcrust.io.text.numbers import decimal_mark, is_number
from magcrust.io.text.splitting import WHITESPACE, find_delimiter, split

_UNITS = ("g/cm3", "dyn/cm2", "fm-3", "", "", "")
_WIDTH = len(_UNITS)  # of a crust's row
# g/cm³: where the grids that NSCool ships end, the "normal" one and the "fine" ones.
_NORMAL_SURFACE, _FINE_SURFACE = 1e10, 1e8
_SURFACE_MARGIN = 1.05  # the TOV solver stops within a step of the table's lightest rows
_INNER_CRUST = 1e13  # g/cm³; each crust that NSCool ships goes deeper
_COUNT = r'[\s,;"]+([0-9]{1,6})(?![\w.])'
_COUNTS = re.compile(f"{_COUNT}{_COUNT}(?:{_COUNT})?")
_NUMERIC = re.compile(r'[\s"]*[-+]?\.?[0-9]')


def _cells(line: str) -> list[str]:
    """A row's cells. As in Fortran, each line may divide them in its own way."""
    options = (split(line, find_delimiter([line])), split(line, WHITESPACE))
    return max(options, key=lambda cells: sum(map(is_number, cells[:_WIDTH])))


def _read(text: TextFile) -> UserTable:
    content = [(n, line) for n, line in enumerate(text.lines, 1) if not is_filler(line)]
    first, line = next((item for item in content if _NUMERIC.match(item[1])), (1, ""))
    if not (counts := _COUNTS.match(" " + line)):
        raise text.error(
            "an NSCool table starts with two whole numbers: how many lines of text follow, and "
            "how many rows follow those",
            first,
        )
    skipped, total, core = map(int, counts.groups("0"))
    body = [item for item in content if item[0] > first + skipped]
    start = next((i for i, (_, line) in enumerate(body) if _NUMERIC.match(line)), len(body))
    rows = [Row(number, _cells(line)) for number, line in body[start : start + total + 1]]
    full = [sum(map(is_number, row.cells)) >= _WIDTH for row in rows]
    if len(rows) < total or any(full[total:]) or core >= total:
        announced = f"{total} rows after {skipped} lines of text"
        if core:
            announced += f", {core} of them the core's"
        raise text.error(
            f"it announces {announced}, which is not what follows: correct these counts, or "
            "restore the missing lines",
            first,
        )
    mark = decimal_mark(cell for row in rows[:total] for cell in row.cells[:_WIDTH])
    plain = TextTable(text, None, rows[:total], WHITESPACE, mark)
    lines, (rho, pressure, n_b, a_cell, a_ion, z) = leading_columns(plain, _UNITS, NSCOOL.expected)
    untouched = tuple(one_line(text.lines[number - 1]) for number in lines[:core])
    values = np.column_stack([pressure, rho, n_b, a_cell, a_ion, z])
    table = UserTable(NSCOOL, text, lines[core:], values[core:], untouched, text.notes)
    table.require(
        ((z >= 1) & (z <= a_ion) & (a_ion <= a_cell))[core:],
        f"a crust's row needs 1 <= Z <= A_ion <= A_cell; {NSCOOL.expected}",
    )
    return table


def _write(table: FinishedTable, preamble: Preamble) -> str:
    # The TOV solver ignores the counts. It skips them and five more lines, and then blank ones.
    columns = f"Columns: {NSCOOL.columns}"
    if table.core:
        columns += f". The first {len(table.core)} rows are the core's, with their own columns."
    topics = (preamble.origin, preamble.extent, preamble.advice)
    sentences = [" ".join(map(header_line, topic)) for topic in topics]
    text = [*sentences, "; ".join(map(header_line, preamble.credits)), columns, ""]
    total = len(table.core) + len(table.rows)
    if table.core:
        counts = f"{len(text)} {total} {len(table.core)}   itext imax icore"
    else:
        counts = f"{len(text)} {total}   itext idata"

    pressure, rho, n_b, *nuclide = table.rows[::-1].T
    composition = np.array(nuclide)
    if (composition == composition.round()).all() and composition.max() < 1e9:
        composition = composition.astype(np.int64)
    return as_text(rho, pressure, n_b, *composition, head=[counts, *text, *table.core])


def _bridges(rows: Floats) -> Floats:
    """Rows that keep the number of free neutrons, A_cell − A_ion, from going negative.

    In an interval with free neutrons NSCool interpolates A_cell, but takes A_ion from the denser
    row. Where the lighter row's A_cell is below that A_ion, a row just past it has the denser
    row's nucleus and no free neutrons yet.
    """
    a_cell, a_ion, z = rows[:, COMPOSITION:].T
    bridges = []
    for light in range(len(rows) - 1):
        dense = light + 1
        if a_cell[light] < a_ion[dense] < a_cell[dense]:
            span = np.log(rows[dense, :COMPOSITION] / rows[light, :COMPOSITION])
            share = min(STEP / min(span[P], span[RHO]), 0.5)
            state = rows[light, :COMPOSITION] * np.exp(share * span)
            bridges.append([*state, a_ion[dense], a_ion[dense], z[dense]])
    return np.array(bridges).reshape(-1, _WIDTH)


def _advise(table: FinishedTable) -> Advice:
    notes = [
        "NSCool takes pressures and radii from the TOV profile, not from this table: run its TOV "
        "solver again for this field, on the crust joined to a whole-star table, with ss=0.1 (its "
        "default step is too long for the jumps in density)."
    ]
    warnings = []
    if table.core:
        notes.append(
            "This whole-star table is for the TOV solver and the core. For NSCool's crust file, "
            "join a crust table."
        )

    drip, surface = table.crust[-1, RHO], table.crust[0, RHO]
    rhosurf = round_up(_SURFACE_MARGIN * surface)
    settings = f"In NSCool's I_Struct file, set rhodrip to {drip:.3g}"
    if rhosurf > _FINE_SURFACE:
        settings += (
            f", and rhosurf to {rhosurf:.0e} or more: with a grid that ends above this table "
            "NSCool gives wrong temperatures and no error"
        )
    notes.append(f"{settings}.")
    if rhosurf > _NORMAL_SURFACE:
        warnings.append(
            f"this crust's surface, at {surface:.3g} g/cm3, is too dense for every grid that "
            f"NSCool ships: set rhosurf to {rhosurf:.0e} in its I_Struct file"
        )

    _pressure, rho, _n_b, a_cell, a_ion, _z = table.rows[-1]
    if not len(table.deeper):
        warnings.append(
            "this table has no inner crust, and NSCool would fill that with the last nuclide: "
            "add --join with a crust table, such as its Crust_EOS_Cat_HZD-NV.dat"
        )
    elif a_cell == a_ion or rho < _INNER_CRUST:
        warnings.append(
            f"the joined table has little or no inner crust: it ends at {rho:.3g} g/cm3, and "
            "NSCool would keep its last nucleus from there to the core"
        )
    return Advice(notes, warnings)


NSCOOL: EosFormat = EosFormat(
    name="NSCool",
    columns="rho (g/cm^3), P (dyn/cm^2), n (fm^-3), A_cell, A_ion, Z",
    # An interval takes the nuclide of its denser row, so a layer's last row ends it in its place.
    side=1,
    composition=lambda found: (found.a, found.a, found.z),
    read=_read,
    write=_write,
    max_rows=499,  # its arrays hold 500, and it adds a row for the core
    bridges=_bridges,
    advise=_advise,
)
