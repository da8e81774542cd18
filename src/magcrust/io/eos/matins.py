"""MATINS's tables: seven columns and no header."""

from collections.abc import Sequence

from magcrust._support.types import Floats
from magcrust.io.eos.shared import EosFormat, UserTable, as_text, leading_columns
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import split_table

_ORDER = [2, 1, 0, 3, 4, 5, 6]  # from the file's columns to the rows', and back


def _read(text: TextFile) -> UserTable:
    lines, values = leading_columns(split_table(text), len(_ORDER), MATINS.expected)
    table = UserTable(MATINS, text, lines, values[:, _ORDER])
    z, a, free = values[:, 3:6].T
    table.require(
        (z >= 0) & (z <= a) & (free >= 0) & (free <= 1),
        f"Z must lie between 0 and A, and X_n between 0 and 1; {MATINS.expected}",
    )
    return table


def _write(rows: Floats, header: Sequence[str], core: Sequence[str]) -> str:
    return as_text(*rows[:, _ORDER].T)


MATINS: EosFormat = EosFormat(
    name="MATINS",
    columns="n_b (fm^-3), rho (g/cm^3), P (dyn/cm^2), Z, A, X_n, Y_mu",
    side=2,  # it draws a parabola through the nearest row and its two neighbours
    composition=lambda found: (found.z, found.a, 0.0 * found.z, 0.0 * found.z),
    read=_read,
    write=_write,
    max_rows=2000,
    floor=1e22,  # it integrates out to 3e22, and stops if that lies below the second row
)
