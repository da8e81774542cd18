"""A plot of one nuclide's chain of captures."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas

COLUMNS = ("parent", "product", "rho", "heat")


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Each reaction's heat at its threshold density."""
    sheet = canvas.sheet(["heat"])
    (axes,) = sheet.panels
    rho, heat = table["rho"], table["heat"]
    neutrons = table.columns.get("neutrons", np.zeros(len(table), int))
    emits = neutrons > 0
    axes.vlines(rho, 0, heat, color=colours.COLD_HEAT)
    for rows, marker, colour, meaning in (
        (~emits, "o", colours.COLD_HEAT, sheet.words(*labels.COLD)),
        (emits, "x", colours.NEUTRON_EMISSION, "neutron emission"),
    ):
        if rows.any():
            axes.plot(rho[rows], heat[rows], marker, color=colour, clip_on=False, label=meaning)
    axes.set(ylabel=labels.COLD_HEAT, ylim=(0, 1.25 * max(heat.max(), 1)))
    sheet.set_x(labels.DENSITY, "log", (rho.min() / 1.8, rho.max() * 1.8))
    reactions = map(labels.reaction, table["parent"], table["product"], neutrons)
    sheet.label_points(axes, rho, heat, list(reactions))
    sheet.legend(axes)
    start = labels.nuclide(table.meta["settings"]["nuclide"])
    return sheet.finish(f"Captures of {start}", table.meta)
