"""NSCool's crust tables, and its whole-star tables, which put the core's rows above the same."""

import re
from collections.abc import Sequence

import numpy as np

from magcrust._support.types import Floats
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
from magcrust.io.results.cells import one_line
from magcrust.io.text.cells import WHITESPACE, find_delimiter, split
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import Row, TextTable, is_filler
from magcrust.io.text.numbers import decimal_mark, is_number

_ORDER = [1, 0, 2, 3, 4, 5]  # from the file's columns to the rows'
_COUNT = r'[\s,;"]+([0-9]{1,6})(?![\w.])'
_COUNTS = re.compile(f"{_COUNT}{_COUNT}(?:{_COUNT})?")
_NUMERIC = re.compile(r'[\s"]*[-+]?\.?[0-9]')


def _cells(line: str) -> list[str]:
    """A row's cells. As in Fortran, each line may divide them in its own way."""
    options = (split(line, find_delimiter([line])), split(line, WHITESPACE))
    return max(options, key=lambda cells: sum(map(is_number, cells[: len(_ORDER)])))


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
    full = [sum(map(is_number, row.cells)) >= len(_ORDER) for row in rows]
    if len(rows) < total or any(full[total:]) or core >= total:
        raise text.error(
            f"it announces {total} rows after {skipped} lines of text"
            + f", {core} of them the core's" * bool(core)
            + ", which is not what follows: correct these counts, or restore the missing lines",
            first,
        )
    mark = decimal_mark(cell for row in rows[:total] for cell in row.cells[: len(_ORDER)])
    plain = TextTable(text, None, rows[:total], WHITESPACE, mark)
    lines, values = leading_columns(plain, len(_ORDER), NSCOOL.expected)
    untouched = tuple(one_line(text.lines[number - 1]) for number in lines[:core])
    table = UserTable(NSCOOL, text, lines[core:], values[core:, _ORDER], untouched)
    cell, ion, z = table.rows[:, COMPOSITION:].T
    table.require(
        (z >= 1) & (z <= ion) & (ion <= cell),
        f"a crust's row needs 1 <= Z <= A_ion <= A_cell; {NSCOOL.expected}",
    )
    return table


def _write(rows: Floats, header: Sequence[str], core: Sequence[str]) -> str:
    text = [*header, f"Columns: {NSCOOL.columns}"]
    counts = f"{len(text)} {len(rows)}   itext idata"
    if core:
        text.append(f"The first {len(core)} rows are the core's, with the joined table's columns.")
        counts = f"{len(text)} {len(core) + len(rows)} {len(core)}   itext imax icore"
    rows = rows[::-1]
    composition = rows[:, COMPOSITION:]
    if (composition == composition.round()).all() and composition.max() < 1e9:
        composition = composition.astype(np.int64)
    return as_text(*rows[:, [RHO, P, N_B]].T, *composition.T, head=[counts, *text, *core])


NSCOOL: EosFormat = EosFormat(
    name="NSCool",
    columns="rho (g/cm^3), P (dyn/cm^2), n (fm^-3), A_cell, A_ion, Z",
    # An interval takes the nuclide of its denser row, so a layer's last row ends it in its place.
    side=1,
    composition=lambda found: (found.a, found.a, found.z),
    read=_read,
    write=_write,
    max_rows=499,  # its arrays hold 500, and it adds a row for the core
)
