"""A plot of the whole crust's captures against the field."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats, Integers
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels, scales
from magcrust.plots.canvas import Canvas
from magcrust.plots.sweep import FEW_FIELDS, is_logarithmic

COLUMNS = ("b_star", "layer", "parent", "rho", "heat", "energy")


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The heat of all the captures together, and the density at which each one happens."""
    sheet = canvas.sheet(("heat", "thresholds"), (9, 8), heights=(1, 1.8))
    upper, lower = sheet.panels
    # A field that was asked for twice counts once.
    keys = np.rec.fromarrays([table[name] for name in ("b_star", "layer", "parent", "energy")])
    table = table.take(np.sort(np.unique(keys, return_index=True)[1]))
    b_star, field_of_row = np.unique(table["b_star"], return_inverse=True)
    field = canvas.field()
    marker = "o" if len(b_star) <= FEW_FIELDS else ""
    for name, colour, meaning in (
        ("energy", colours.COLD_HEAT, sheet.words(*labels.COLD)),
        ("net_energy", colours.NET_HEAT, "net heat"),
    ):
        if name in table.columns:
            total = np.bincount(field_of_row, table[name])
            upper.plot(field.of(b_star), total, color=colour, marker=marker, label=meaning)
    upper.set_ylabel(labels.with_unit("heat of all captures", table, "energy"))
    scales.keep_in_view(upper, upper.dataLim.ymax)
    sheet.legend(upper)
    sheet.footnote(labels.FULLY_COMPRESSED)
    hot = table["heat"] > 0
    _thresholds(lower, table.take(hot), field.of(b_star), field_of_row[hot], marker)
    sheet.legend(lower, note=sheet.words("layer", "") if hot.any() else "")
    sheet.set_x(field.label, "log" if is_logarithmic(b_star) else "linear")
    return sheet.finish("Heat sources against the field", table.meta)


def _thresholds(
    axes: Axes, table: ResultTable, fields: Floats, field_of_row: Integers, marker: str
) -> None:
    """A curve for each reaction, broken where its layer is absent, and coloured by that layer."""
    for layer in dict.fromkeys(table["layer"]):
        own = table["layer"] == layer
        parents, parent_of_row = np.unique(table["parent"][own], return_inverse=True)
        rho = np.full((len(fields), len(parents)), np.nan)
        rho[field_of_row[own], parent_of_row] = table["rho"][own]
        first, *_ = axes.plot(
            fields, rho, color=colours.of_nuclide(layer), lw=1, marker=marker, ms=2.5
        )
        first.set_label(labels.nuclide(layer))
    axes.set_ylabel(f"threshold {labels.DENSITY}")
    if len(table):
        axes.set_yscale("log")
