"""The phase diagram: layers over field and pressure."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import canvas


def _strips(
    column: np.ndarray, fields: np.ndarray, low: np.ndarray, high: np.ndarray
) -> list[np.ndarray]:
    """Polygons for one nuclide: one for each unbroken run of fields and each repeat of it."""
    order = np.lexsort((low - high, column))  # at each field, the thickest layer first
    column, low, high = column[order], low[order], high[order]
    repeat = np.arange(len(column)) - np.searchsorted(column, column)
    polygons = []
    for turn in range(repeat.max() + 1):
        rows = np.flatnonzero(repeat == turn)
        for run in np.split(rows, np.flatnonzero(np.diff(column[rows]) != 1) + 1):
            # Reach halfway to the neighbouring fields, so that regions meet.
            own = column[run]
            ends = (fields[own[[0, -1]]] + fields.take(own[[0, -1]] + [-1, 1], mode="clip")) / 2
            x = np.concatenate([ends[:1], fields[own], ends[1:]])
            run = np.pad(run, 1, "edge")
            polygons.append(np.column_stack([[*x, *x[::-1]], [*low[run], *high[run][::-1]]]))
    return polygons


def _panel(axes: Axes, table: ResultTable, limits: tuple[float, float], log: bool) -> None:
    fields, column = np.unique(table["b_star"], return_inverse=True)
    bottom, top = axes.get_ylim()
    low, high = np.clip(table["p_min"], bottom, top), np.clip(table["p_max"], bottom, top)
    drip = np.maximum.reduceat(table["p_max"], np.searchsorted(column, np.arange(len(fields))))
    share = table["p_max"] / drip[column]
    names = sorted(
        set(table["nuclide"]), key=lambda name: np.median(share[table["nuclide"] == name])
    )
    axes.set(xlim=limits, xscale="log" if log else "linear", xlabel=canvas.FIELD)
    scale = np.log if log else np.asarray
    across = np.interp(scale(np.clip(table["b_star"], *limits)), scale(limits), (0, 1))
    taken: list[tuple[float, float]] = []
    for index, name in enumerate(names):
        own = table["nuclide"] == name
        colour = canvas.layer_colour(index)
        strips = _strips(column[own], fields, low[own], high[own])
        axes.add_collection(PolyCollection(strips, fc=colour, ec="white", lw=0.3, alpha=0.8))
        # Label it where it is thickest, clear of the frame and of the other labels.
        height = np.log(high / low) / np.log(top / bottom)
        level = np.log(np.sqrt(low * high) / bottom) / np.log(top / bottom)
        free = own & (np.abs(across - 0.5) < 0.44) & (height > 0.002)
        if log:  # the other panel names the thin layers at depth
            free &= (height > 0.025) | (share < 0.01)
        for x, y in taken:
            free &= (np.abs(across - x) > 0.1) | (np.abs(level - y) > 0.028)
        if free.any():
            best = np.argmax(
                np.where(free, height * (1.2 - np.abs(across - 0.3 - 0.2 * (index % 3))), 0)
            )
            taken.append((across[best], level[best]))
            style: dict[str, Any] = {
                "ha": "center",
                "va": "center",
                "fontsize": 8,
                "transform": axes.transAxes,
            }
            axes.text(across[best], 1 - level[best], canvas.nuclide_label(name), **style)


def draw(table: ResultTable) -> Figure:
    """The whole crust over log B*, and its deep layers over linear B*."""
    figure = Figure(figsize=(11, 6), layout="constrained")
    whole, deep = figure.subplots(1, 2)
    first, last = table["b_star"].min(), table["b_star"].max()
    drip = table["p_max"].max()
    whole.set(yscale="log", ylim=(table["p_max"].min() / 4, 1.6 * drip), title="whole crust")
    _panel(whole, table, (max(first, min(0.3, last / 100)), last), log=True)
    deep.set(yscale="log", ylim=(drip / 200, 1.2 * drip), title="deep layers")
    _panel(deep, table, (first, last), log=False)
    for axes in (whole, deep):
        axes.invert_yaxis()  # down is deeper, as the labels assume
        axes.text(0.03, 0.015, "inner crust", transform=axes.transAxes, color=canvas.GREY)
    whole.set_ylabel(canvas.pressure_label(table, "p_max"))
    canvas.set_title(figure, "Layers of the outer crust", table.meta)
    return figure
