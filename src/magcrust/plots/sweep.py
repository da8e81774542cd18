"""A plot of a nuclide's first reaction against the field: its quantum oscillations."""

import numpy as np
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels, scales
from magcrust.plots.canvas import Canvas
from magcrust.plots.landau import threshold_curves

COLUMNS = ("b_star", "parent", "rho", "pressure", "heat")
FEW_FIELDS = 30  # up to this many get a dot each


def is_logarithmic(b_star: Floats) -> bool:
    """Whether rising fields are spaced so unevenly that they need a logarithmic axis."""
    steps = np.diff(b_star)
    return bool(len(steps) > 1 and b_star[0] > 0 and steps[-1] > 5 * steps[0])


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The threshold's density and pressure, and the heat released there."""
    sheet = canvas.sheet(("density", "pressure", "heat"), (9, 7.5))
    b_star, first = np.unique(table["b_star"], return_index=True)
    rows, logarithmic = table.take(first), is_logarithmic(b_star)
    curves = threshold_curves(rows, logarithmic) if len(rows) > 1 else rows
    field = canvas.field()
    quantities = (
        ("rho", labels.DENSITY, colours.ONSET),
        ("pressure", labels.with_unit("$P$", table, "pressure"), colours.ONSET),
        (
            "heat",
            labels.HEAT if "net_heat" in table.columns else labels.COLD_HEAT,
            colours.COLD_HEAT,
        ),
    )
    for axes, (name, label, colour) in zip(sheet.panels, quantities, strict=True):
        values = curves[name]
        meaning = sheet.words(*labels.COLD) if name == "heat" else "threshold"
        axes.plot(field.of(curves["b_star"]), values, color=colour, lw=0.9, label=meaning)
        if len(rows) <= FEW_FIELDS:
            axes.plot(field.of(b_star), rows[name], "o", color=colour)
        if logarithmic and values.min() > 0 and values.max() > 10 * values.min():
            axes.set_yscale("log")
        elif name == "heat":
            axes.ticklabel_format(axis="y", useOffset=False)
        axes.set_ylabel(label)
        axes.grid(alpha=0.25)
    if "net_heat" in table.columns:
        heat = sheet.panels[-1]
        heat.plot(field.of(b_star), rows["net_heat"], ".", color=colours.NET_HEAT, label="net heat")
        scales.keep_in_view(heat, heat.dataLim.ymax)
        sheet.legend(heat)
    sheet.set_x(field.label, "log" if logarithmic else "linear")
    what = f"First capture of {labels.nuclide(rows['parent'][0])}"
    if "product" in table.columns and len(set(rows["product"])) == 1:
        what = f"Threshold of {labels.reaction(rows['parent'][0], rows['product'][0])}"
    return sheet.finish(what, table.meta)
