"""A plot of the equation of state."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import canvas


def draw(table: ResultTable) -> Figure:
    """Pressure and adiabatic index against density, coloured by layer."""
    figure, (upper, lower) = canvas.new_figure(2, (9, 7), sharex=True, height_ratios=(2.2, 1))
    marker = "." if "points" not in table.meta["settings"] else ""
    order = np.argsort(table["rho"], kind="stable")
    rho, pressure, index, names = (
        table[name][order] for name in ("rho", "pressure", "adiabatic_index", "nuclide")
    )
    upper.plot(rho, pressure, color="silver", lw=0.8)
    for i, name in enumerate(dict.fromkeys(names)):
        style = {"color": canvas.layer_colour(i), "marker": marker}
        own = np.where(names == name, rho, np.nan)
        upper.plot(own, pressure, label=canvas.nuclide_label(name), lw=2, **style)
        lower.plot(own, index, **style)
    upper.set(xscale="log", yscale="log", ylabel=canvas.pressure_label(table, "pressure"))
    upper.legend(ncols=3, frameon=False, loc="lower right", fontsize=9)
    lower.set(xlabel=canvas.DENSITY, ylabel="adiabatic index", ylim=(0, 4))
    canvas.set_title(figure, "Equation of state", table.meta)
    return figure
