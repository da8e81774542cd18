"""A plot of an ensemble, with its percentiles as bands."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.scales import keep_in_view
from magcrust.plots.sheet import Sheet

_SHOWN, _SHOWN_IF_SMALL = 0.1, 0.5  # rarer layers and reactions would crowd the plot
_FAINTEST = 0.15


class Band(NamedTuple):
    """A quantity's lowest, middle and highest percentile."""

    low: Floats
    middle: Floats
    high: Floats


def draw(layers: ResultTable, captures: ResultTable, canvas: Canvas) -> Figure:
    """Heat sources and layers against density. With a temperature, the heat is the net one."""
    sheet = canvas.sheet(("heat", "layers"), (9, 9.5), heights=(1, 1.1), share_x=False)
    upper, lower = sheet.panels
    settings = layers.meta["settings"]
    band = "percentiles {:g} to {:g}".format(*np.take(settings["percentiles"], [0, -1]))
    sheet.set_x(labels.DENSITY, "log")
    if sheet.is_own and sheet.is_small and len(sheet.shown) > 1:
        upper.set_xlabel("")
    least = _SHOWN_IF_SMALL if sheet.is_small else _SHOWN
    _captures(sheet, upper, captures.take(captures["probability"] >= least), band)
    _layers(sheet, lower, layers.take(layers["probability"] >= least), band)
    sheet.footnote(f"layers and captures with a probability under {least:.0%} are left out")
    return sheet.finish(f"Heat sources and layers of {settings['samples']} samples", layers.meta)


def _band(table: ResultTable, name: str) -> Band:
    levels = table.meta["settings"]["percentiles"]
    return Band(*(table[f"{name}_p{levels[i]:g}"] for i in (0, len(levels) // 2, -1)))


def _captures(sheet: Sheet, axes: Axes, table: ResultTable, band: str) -> None:
    is_net = any(name.startswith("net_heat") for name in table.columns)
    # Cold, only a double capture releases heat. Warm, a single one may cycle and cool.
    table = table.take(np.isin(table["kind"], ["double", "single"] if is_net else ["double"]))
    rho, heat = _band(table, "rho"), _band(table, "net_heat" if is_net else "heat")
    for i, (parent, probability) in enumerate(
        zip(table["parent"], table["probability"], strict=True)
    ):
        colour, alpha = colours.of_nuclide(parent), _FAINTEST + (1 - _FAINTEST) * probability
        axes.hlines(heat.middle[i], rho.low[i], rho.high[i], color=colour, alpha=alpha, lw=1)
        axes.vlines(rho.middle[i], heat.low[i], heat.high[i], color=colour, alpha=alpha, lw=1)
        axes.plot(rho.middle[i], heat.middle[i], "o", color=colour, alpha=alpha)
    highest = np.nanmax(heat.high, initial=1)
    if is_net:
        axes.set_ylabel(labels.NET_HEAT)
        keep_in_view(axes, highest)
    else:
        axes.set(ylabel=labels.COLD_HEAT, ylim=(0, 1.15 * highest))
    what = "captures" if is_net else "double captures"
    note = f"bars: {band}; fainter is less probable"
    sheet.legend(axes, note=sheet.words(f"{what}, by parent\n{note}", f"bars: {band}"))
    order = np.argsort(-table["probability"], kind="stable")
    names = [labels.nuclide(name) for name in table["parent"][order]]
    sheet.label_points(axes, rho.middle[order], heat.middle[order], names)


def _layers(sheet: Sheet, axes: Axes, table: ResultTable, band: str) -> None:
    if not len(table):
        return
    top, bottom = _band(table, "rho_min"), _band(table, "rho_max")
    start = max(top.low.min(), bottom.middle.min() / 3)
    rows, own = np.arange(len(table)), [colours.of_nuclide(name) for name in table["nuclide"]]
    for left, right, alpha, meaning in (
        (top.low, bottom.high, 0.3, band),
        (top.middle, bottom.middle, 1.0, "middle percentile"),
    ):
        left = np.maximum(left, start)
        axes.barh(rows, right - left, 0.7, left, color=own, alpha=alpha)
        axes.fill([], [], color=colours.GUIDE, alpha=alpha, label=meaning)
    sheet.name_rows(axes, [labels.nuclide(name) for name in table["nuclide"]])
    axes.set(xlim=(start, None), ylabel="layer")
    sheet.legend(axes)
    if sheet.is_small and len(sheet.shown) > 1:
        return
    side = axes.secondary_yaxis("right")
    side.set_yticks(rows, [f"{share:.0%}" for share in table["probability"]], size="small")
    side.set_ylabel("probability")
