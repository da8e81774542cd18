"""Plots of the net heat against temperature."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats, Integers
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.scales import FieldAxis, keep_in_view

COLUMNS = ("temperature", "parent", "product", "heat", "net_heat")
_MOST_FIELDS = 6  # that get a curve
_MOST_DOTS = 30


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The total of a crust or a chain; and at one field, that of each layer or reaction too."""
    is_crust = table.meta["result"] == "heat_temperatures"
    table.require(["layer", "energy", "net_energy"] if is_crust else [])
    table = _without_repeats(table)
    fields = np.unique(table["b_star"]) if "b_star" in table.columns else np.zeros(1)
    parts = [] if len(fields) > 1 else ["layers" if is_crust else "reactions"]
    sheet = canvas.sheet(
        ["total", *parts], (9, 8 if parts else 5.5), heights=(1, 1.6)[: 1 + len(parts)]
    )
    total, cold = sheet.panels[0], "energy" if is_crust else "heat"
    if parts:
        _curve(total, table, cold, color=colours.COLD_HEAT, label=sheet.words(*labels.COLD))
        _curve(total, table, f"net_{cold}", color=colours.NET_HEAT, label="net heat")
        _parts(sheet.panels[1], table, "layer" if is_crust else "parent")
    else:
        _fields(total, table, fields, f"net_{cold}", canvas.field())
    total.set_ylabel(labels.with_unit("total heat" if parts else "total net heat", table, cold))
    for axes in sheet.panels:
        axes.axhline(0, color=colours.GUIDE, lw=0.8, zorder=0)
        keep_in_view(axes, axes.dataLim.ymax)
        sheet.legend(axes, note="" if parts else canvas.field().label)
    sheet.footnote(labels.FULLY_COMPRESSED if is_crust else "")
    sheet.set_x("$T$ (K)", "log" if table["temperature"].min() > 0 else "linear")
    what = "the crust" if is_crust else labels.nuclide(table.meta["settings"]["nuclide"])
    return sheet.finish(f"Net heat of {what} against temperature", table.meta)


def _without_repeats(table: ResultTable) -> ResultTable:
    """A temperature or a field that was asked for twice counts once."""
    names = ("temperature", "b_star", "layer", "parent", "baryon_mass")
    keys = np.rec.fromarrays([table[name] for name in names if name in table.columns])
    return table.take(np.sort(np.unique(keys, return_index=True)[1]))


def _curve(axes: Axes, table: ResultTable, name: str, color: object, label: str) -> None:
    """A column's sum at each temperature."""
    kelvin, which = np.unique(table["temperature"], return_inverse=True)
    marker = "." if len(kelvin) <= _MOST_DOTS else ""
    axes.plot(kelvin, np.bincount(which, table[name]), color=color, marker=marker, label=label)


def _parts(axes: Axes, table: ResultTable, key: str) -> None:
    """The net heat of each layer's matter, or of each parent's capture, if it has any."""
    if key == "layer" and "baryon_mass" in table.columns:  # of a nuclide's layers, the largest
        largest = dict(sorted(zip(table["layer"], table["baryon_mass"], strict=True)))
        table = table.take(table["baryon_mass"] == [largest[name] for name in table["layer"]])
    for name in dict.fromkeys(table[key][table["net_heat"] != 0]):
        own = table.take(table[key] == name)
        _curve(axes, own, "net_heat", colours.of_nuclide(name), labels.nuclide(name))
    axes.set_ylabel(labels.NET_HEAT)


def _fields(axes: Axes, table: ResultTable, fields: Floats, name: str, field: FieldAxis) -> None:
    """A curve for each of a few fields, from the weakest to the strongest."""
    count = min(len(fields), _MOST_FIELDS)
    chosen: Integers = np.linspace(0, len(fields) - 1, count).round().astype(int)
    shades = colormaps["viridis"](np.linspace(0, 0.85, count))
    for b_star, shade in zip(fields[chosen], shades, strict=True):
        own = table.take(table["b_star"] == b_star)
        _curve(axes, own, name, shade, labels.number(field.of(b_star), 4))
