"""A plot of the heat sources among the layers."""

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas

COLUMNS = ("layer", "kind", "rho", "heat")
_SMALLEST_DOT, _AREA_PER_MEV = 6, 16  # square points, with the usual font
_USUAL_FONT, _ROOM_FOR_KEY = 10, 1.4


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Each capture's heat; and one row a layer: where it lies, and where its matter captures."""
    sheet = canvas.sheet(2, (9, 7.5), heights=(1, 1.8))
    upper, lower = sheet.panels
    layers, rho = table.meta["layers"], table["rho"]
    surface, deepest = layers[0], layers[-1]
    start = max(surface["rho_min"], min(surface["rho_max"], rho.min()) / 3)
    _heat(upper, table, with_key=lower not in sheet.shown)
    _layers(lower, table, layers, start)
    if lower not in sheet.shown:
        start = rho.min() / 3
    sheet.set_x(labels.DENSITY, "log", (start, 1.15 * max(rho.max(), deepest["rho_max"])))
    for axes in sheet.panels:
        axes.grid(axis="x", alpha=0.25)
    return sheet.finish("Layers and heat sources", table.meta)


def _heat(axes: Axes, table: ResultTable, with_key: bool) -> None:
    hot = table.take(table["heat"] > 0)
    dots = []
    for name in dict.fromkeys(hot["layer"]):
        own, colour = hot.take(hot["layer"] == name), colours.of_nuclide(name)
        axes.vlines(own["rho"], 0, own["heat"], color=colour, lw=1.2)
        dots += axes.plot(
            own["rho"], own["heat"], "o", color=colour, ms=4, label=labels.nuclide(name)
        )
    axes.set(ylabel=labels.HEAT, ylim=(0, None))
    if with_key and dots:
        axes.set_ylim(top=_ROOM_FOR_KEY * axes.get_ylim()[1])
        axes.legend(
            handles=dots,
            loc="upper left",
            ncols=1 + len(dots) // 3,
            fontsize="small",
            frameon=False,
            handlelength=1,
            handletextpad=0,
            columnspacing=0.3,
        )


def _layers(axes: Axes, table: ResultTable, layers: list[dict[str, Any]], start: float) -> None:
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
    axes.fill([], [], color=colours.GUIDE, label="the layer in equilibrium")
    axes.scatter(
        rho[~emits],
        rows[~emits],
        s=(_SMALLEST_DOT + _AREA_PER_MEV * heat[~emits]) * scale**2,
        color=colours.ONSET,
        label="capture (area: heat)",
        zorder=3,
    )
    axes.plot(
        rho[emits], rows[emits], "x", color=colours.NEUTRON_EMISSION, ms=5, label="neutron emission"
    )
    axes.set_yticks(list(row_of.values()), [labels.nuclide(name) for name in row_of])
    axes.set(ylabel="layer", ylim=(len(row_of) - 0.3, -0.8))
    axes.legend(loc="lower left", frameon=False, fontsize="small")
