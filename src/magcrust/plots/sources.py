"""A plot of the heat sources among the layers."""

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.sheet import Sheet

COLUMNS = ("layer", "kind", "rho", "heat")
_SMALLEST_DOT, _AREA_PER_MEV = 6, 16  # square points, with the usual font
_USUAL_FONT = 10


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Each capture's heat; and one row a layer: where it lies, and where its matter captures."""
    sheet = canvas.sheet(("heat", "layers"), (9, 7.5), heights=(1, 1.8))
    upper, lower = sheet.panels
    layers, rho = table.meta["layers"], table["rho"]
    surface, deepest = layers[0], layers[-1]
    start = max(surface["rho_min"], min(surface["rho_max"], rho.min()) / 3)
    _heat(upper, table)
    sheet.footnote(labels.FULLY_COMPRESSED)
    _layers(sheet, lower, table, layers, start)
    if lower not in sheet.shown:
        sheet.legend(upper)  # else the layers' own colours serve
        start = rho.min() / 3
    sheet.set_x(labels.DENSITY, "log", (start, 1.15 * max(rho.max(), deepest["rho_max"])))
    for axes in sheet.panels:
        axes.grid(axis="x", alpha=0.25)
    return sheet.finish("Layers and heat sources", table.meta)


def _heat(axes: Axes, table: ResultTable) -> None:
    hot = table.take(table["heat"] > 0)
    for name in dict.fromkeys(hot["layer"]):
        own, colour = hot.take(hot["layer"] == name), colours.of_nuclide(name)
        axes.vlines(own["rho"], 0, own["heat"], color=colour, lw=1.2)
        axes.plot(own["rho"], own["heat"], "o", color=colour, label=labels.nuclide(name))
    axes.set(ylabel=labels.COLD_HEAT, ylim=(0, None))


def _layers(
    sheet: Sheet, axes: Axes, table: ResultTable, layers: list[dict[str, Any]], start: float
) -> None:
    row_of = {name: row for row, name in enumerate(dict.fromkeys(x["layer"] for x in layers))}
    rho, heat, emits = table["rho"], table["heat"], table["kind"] == "neutron-emission"
    for layer in layers:
        row, colour = row_of[layer["layer"]], colours.of_nuclide(layer["layer"])
        left, right = max(layer["rho_min"], start), layer["rho_max"]
        last = rho[table["layer"] == layer["layer"]].max(initial=right)
        axes.barh(row, right - left, 0.7, left, color=colour, ec=colour, lw=0.8)
        axes.hlines(row, right, last, color=colour, lw=0.7)
    rows = np.array([row_of[name] for name in table["layer"]])
    scale = rcParams["font.size"] / _USUAL_FONT
    axes.fill([], [], color=colours.GUIDE, label=sheet.words("the layer in equilibrium", "layer"))
    axes.scatter(
        rho[~emits],
        rows[~emits],
        s=(_SMALLEST_DOT + _AREA_PER_MEV * heat[~emits]) * scale**2,
        color=colours.ONSET,
        label="capture (area: heat)",
        zorder=3,
    )
    axes.plot(
        rho[emits],
        rows[emits],
        "x",
        color=colours.NEUTRON_EMISSION,
        label="neutron emission",
    )
    sheet.name_rows(axes, [labels.nuclide(name) for name in row_of])
    axes.set_ylabel("layer")
    sheet.legend(axes)
