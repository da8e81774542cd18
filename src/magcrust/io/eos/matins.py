"""MATINS's tables: seven columns and no header."""

import numpy as np

from magcrust.io.eos.shared import (
    Advice,
    EosFormat,
    FinishedTable,
    P,
    Preamble,
    UserTable,
    as_text,
    leading_columns,
    reading_notes,
    round_up,
)
from magcrust.io.text.delimited import split_table
from magcrust.io.text.file import TextFile

_UNITS = ("fm-3", "g/cm3", "dyn/cm2", "", "", "", "")

# MATINS steps outwards by 3 m until the pressure is under 1% of its p_cut, and stops with an error
# if a step leaves the table.
_RADIAL_STEP, _LAST_SHARE, _DEFAULT_CUT = 3.0, 0.01, 1e28  # m; of p_cut; dyn/cm²
_STEPS_OF_MARGIN = 2  # its star may be more compact than the crust's, with a thinner crust


def _read(text: TextFile) -> UserTable:
    cells = split_table(text)
    lines, (n_b, rho, pressure, z, a, x_n, y_mu) = leading_columns(cells, _UNITS, MATINS.expected)
    rows = np.column_stack([pressure, rho, n_b, z, a, x_n, y_mu])
    table = UserTable(MATINS, text, lines, rows, notes=reading_notes(cells, len(_UNITS)))
    table.require(
        (z >= 0) & (z <= a) & (x_n >= 0) & (x_n <= 1),
        f"Z must lie between 0 and A, and X_n between 0 and 1; {MATINS.expected}",
    )
    return table


def _write(table: FinishedTable, preamble: Preamble) -> str:
    pressure, rho, n_b, z, a, x_n, y_mu = table.rows.T
    return as_text(n_b, rho, pressure, z, a, x_n, y_mu)


def _safe_cut(table: FinishedTable) -> float:
    """The least round p_cut whose last step stays inside the star."""
    cut, drip = _DEFAULT_CUT, table.crust[-1, P]
    while _LAST_SHARE * cut < drip:
        if table.depth(np.array([_LAST_SHARE * cut]))[0] >= _STEPS_OF_MARGIN * _RADIAL_STEP:
            break
        cut = round_up(1.5 * cut)
    return cut


def _advise(table: FinishedTable) -> Advice:
    names = (
        "MATINS opens its tables by fixed names: save this one over one of them, such as "
        "in/EOS_BSk24.tab, and choose that EoS in in/input.dat."
    )
    if (cut := _safe_cut(table)) == _DEFAULT_CUT:
        return Advice([names])
    setting = (
        f"In MATINS's in/input.dat, set the crust/envelope pressure p_cut to {cut:.0e} or more, "
        f"for a star near {table.star.mass:g} solar masses and {table.star.radius:g} km."
    )
    warning = (
        f"with its default p_cut of {_DEFAULT_CUT:.0e}, MATINS's {_RADIAL_STEP:g} m steps may "
        f"overshoot this crust's dense surface and stop it: set p_cut to {cut:.0e}"
    )
    return Advice([names, setting], [warning])


MATINS: EosFormat = EosFormat(
    name="MATINS",
    columns="n_b (fm^-3), rho (g/cm^3), P (dyn/cm^2), Z, A, X_n, Y_mu",
    side=2,  # it draws a parabola through the nearest row and its two neighbours
    composition=lambda found: (found.z, found.a, np.zeros(len(found.z)), np.zeros(len(found.z))),
    read=_read,
    write=_write,
    max_rows=2000,
    floor=1e22,  # it integrates out to 3e22, and stops if that lies below the second row
    advise=_advise,
)
