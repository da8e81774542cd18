"""A plot of the equation of state."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.landau import MOST_LEVELS, eos_curves

COLUMNS = ("pressure", "rho", "adiabatic_index", "nuclide")
_HIGHEST_INDEX = 4  # it diverges towards the surface


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Pressure and adiabatic index against density, coloured by layer."""
    sheet = canvas.sheet(("pressure", "index"), (9, 7), heights=(2.2, 1))
    upper, lower = sheet.panels
    settings = table.meta["settings"]
    on_grid = "points" in settings  # else the user chose the pressures, and gets a dot for each
    curves = table.take(np.argsort(table["rho"], kind="stable"))
    if on_grid:
        curves = eos_curves(curves)
    rho, pressure, index = (curves[name] for name in ("rho", "pressure", "adiabatic_index"))
    upper.plot(rho, pressure, color=colours.GUIDE, lw=0.8)
    for name in dict.fromkeys(curves["nuclide"]):
        own = np.where(curves["nuclide"] == name, rho, np.nan)
        colour, style = colours.of_nuclide(name), "-" if on_grid else "o"
        upper.plot(own, pressure, style, color=colour, lw=2, label=labels.nuclide(name))
        lower.plot(own, index, style, color=colour, lw=1)
    upper.set_ylabel(labels.with_unit("$P$", table, "pressure"))
    if pressure.max() > 0:
        upper.set_yscale("log")
    sheet.legend(upper)
    lower.set(ylabel="adiabatic index", ylim=(0, _HIGHEST_INDEX))
    if on_grid and _has_unresolved_levels(table):
        sheet.legend(lower, note=f"the first {MOST_LEVELS} Landau thresholds are resolved")
    sheet.set_x(labels.DENSITY, "log")
    return sheet.finish("Equation of state", table.meta)


def _has_unresolved_levels(table: ResultTable) -> bool:
    b_star = table.meta["settings"]["b_star"]
    if "gamma_e" not in table.columns or "field" in table.columns:
        return False
    return bool(0 < 2 * b_star * MOST_LEVELS < table["gamma_e"].max() ** 2 - 1)
