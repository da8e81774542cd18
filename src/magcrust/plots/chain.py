"""A plot of one nuclide's chain of captures."""

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.placing import label_points

COLUMNS = ("parent", "product", "rho", "heat")
_DEEP_LOSS = 3  # times the largest heat: beyond that, losses are shown on a logarithmic scale


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Each reaction's heat at its threshold density."""
    sheet = canvas.sheet()
    (axes,) = sheet.panels
    rho, heat = table["rho"], table["heat"]
    neutrons = table.columns.get("neutrons", np.zeros(len(table), int))
    emits = neutrons > 0
    axes.vlines(rho, 0, heat, color=colours.MAXIMUM_HEAT)
    key: list[Artist] = []
    for rows, marker, colour, meaning in (
        (~emits, "o", colours.MAXIMUM_HEAT, "maximum heat"),
        (emits, "x", colours.NEUTRON_EMISSION, "neutron emission"),
    ):
        if rows.any():
            key += axes.plot(
                rho[rows], heat[rows], marker, color=colour, clip_on=False, label=meaning
            )
    axes.set(ylabel=labels.HEAT, ylim=(0, 1.25 * max(heat.max(), 1)))
    if net := add_net_heat(axes, table):
        axes.legend(handles=key + net, loc="best", frameon=False, fontsize="small")
    sheet.set_x(labels.DENSITY, "log", (rho.min() / 1.8, rho.max() * 1.8))
    reactions = map(labels.reaction, table["parent"], table["product"], neutrons)
    label_points(axes, rho, heat, list(reactions), "small")
    start = labels.nuclide(table.meta["settings"]["nuclide"])
    return sheet.finish(f"Captures of {start}", table.meta)


def add_net_heat(axes: Axes, table: ResultTable) -> list[Artist]:
    """Mark the heat that neutrinos leave behind, if the table has it, and make room for losses."""
    if "net_heat" not in table.columns:
        return []
    shown = np.isfinite(table["net_heat"]) & (table["net_heat"] != 0)
    rho, net = table["rho"][shown], table["net_heat"][shown]
    marks = axes.plot(rho, net, "D", color=colours.NET_HEAT, mfc="none", ms=4, label="net heat")
    lowest, top = net.min(initial=0), max(axes.get_ylim()[1], 1.1 * net.max(initial=0))
    if lowest < -_DEEP_LOSS * top:
        axes.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(top)), linscale=2)
    if lowest < 0:
        axes.axhline(0, color=colours.GUIDE, lw=0.8, zorder=0)
    axes.set_ylim(1.3 * lowest, top)
    return list(marks)
