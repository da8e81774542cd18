"""Compression at a temperature: the abundances and the cumulative net heat against pressure."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels, scales
from magcrust.plots.canvas import Canvas
from magcrust.plots.placing import label_box
from magcrust.plots.sheet import Sheet

COLUMNS = ("pressure", "heat")

Curves = dict[str, Any]  # an item of a table's meta["curves"]

_HEAT = "cumulative heat per nucleus (MeV)"
_USUAL_HEAT = (0.1, 3.0)  # MeV: the range of what a drop must not flatten
_MARGIN = 1.25  # in pressure, on each side
_BAND = 0.86  # the height of a layer's band, as a share of its row


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The figure of a ``heat`` or a ``capture`` table that has a temperature."""
    if table.meta["result"] == "heat":
        return _draw_layers(table, canvas)
    return _draw_chain(table, canvas)


def _draw_chain(table: ResultTable, canvas: Canvas) -> Figure:
    [curves] = table.meta["curves"]
    sheet = canvas.sheet(("abundances", "heat"), (9, 6.5), main=1)
    upper, lower = sheet.panels
    span = _span([curves], table["pressure"])
    for name, curve in curves["abundances"].items():
        colour = colours.of_nuclide(name)
        upper.plot(*_extended(curve, span), color=colour, label=labels.nuclide(name))
    upper.set(ylabel="abundance", ylim=(-0.03, 1.03))
    sheet.legend(upper)

    cold = np.cumsum([0.0, *table["heat"], 0.0])
    thresholds = np.clip([span[0], *table["pressure"], span[1]], *span)
    is_allowed = table.meta["settings"]["transitions"] == "allowed"
    label = (
        sheet.words(*labels.COLD)
        + (", allowed" if is_allowed else ", ground-state")
        + " transitions"
    )
    lower.step(thresholds, cold, where="post", color=colours.COLD_HEAT, label=label)
    lower.plot(*_extended(curves["net_heat"], span), color=colours.NET_HEAT, label="net heat")
    sheet.legend(lower)
    _heat_axis(lower)
    return _finish(sheet, table, span, f"Captures of {labels.nuclide(curves['nuclide'])}")


def _draw_layers(table: ResultTable, canvas: Canvas) -> Figure:
    table.require(["layer"])
    shown = [curves for curves in table.meta["curves"] if curves["nuclide"] in table["layer"]]
    sheet = canvas.sheet(("heat", "abundances"), (9, 8.5), heights=(1, 1.25), main=0)
    upper, lower = sheet.panels
    span = _span(shown, table["pressure"])
    for row, curves in enumerate(shown):
        colour, name = colours.of_nuclide(curves["nuclide"]), labels.nuclide(curves["nuclide"])
        upper.plot(*_extended(curves["net_heat"], span), color=colour, label=name)
        _band(sheet, lower, row, curves, span)
    _heat_axis(upper)
    upper.set_ylabel(sheet.words("cumulative net heat per nucleus (MeV)", labels.NET_HEAT))
    if not (sheet.is_small and lower in sheet.shown):  # else each band starts in its layer's colour
        sheet.legend(upper)
    sheet.footnote(labels.FULLY_COMPRESSED)
    sheet.name_rows(lower, [labels.nuclide(curves["nuclide"]) for curves in shown])
    lower.set_ylabel(sheet.words("abundances in each layer's matter", "abundances"))
    return _finish(sheet, table, span, "Net heat of each layer's matter")


def _band(sheet: Sheet, axes: Axes, row: int, curves: Curves, span: tuple[float, float]) -> None:
    """One layer's abundances, stacked. What has emitted neutrons is left blank."""
    points = [value for curve in curves["abundances"].values() for value in curve["pressure"]]
    start = max(curves["pressure_start"], span[0])
    pressure = np.union1d(np.clip(points, start, span[1]), np.geomspace(start, span[1], 200))
    base = np.full(len(pressure), row + 0.5 * _BAND)
    for name, curve in curves["abundances"].items():
        share = np.interp(np.log(pressure), np.log(curve["pressure"]), curve["value"])
        top = base - _BAND * share
        colour, label = colours.of_nuclide(name), labels.nuclide(name)
        axes.fill_between(pressure, base, top, color=colour, lw=0, label=label)
        base, leads = top, pressure[share > 0.5]
        if leads.size:
            sheet.when_sized(
                axes, partial(label_box, axes, leads[[0, -1]], (row - 0.5, row + 0.5), label)
            )


def _span(shown: list[Curves], thresholds: Floats) -> tuple[float, float]:
    """The pressures between which something happens."""
    points = [value for curves in shown for value in curves["net_heat"]["pressure"]]
    points += thresholds[thresholds > 0].tolist()
    return min(points) / _MARGIN, max(points) * _MARGIN


def _extended(curve: dict[str, list[float]], span: tuple[float, float]) -> tuple[Floats, Floats]:
    """A stored curve, which is level before its first point and after its last."""
    return np.array([span[0], *curve["pressure"], span[1]]), np.pad(curve["value"], 1, "edge")


def _heat_axis(axes: Axes) -> None:
    axes.axhline(0, color=colours.GUIDE, lw=0.8, zorder=0)
    axes.set_ylabel(_HEAT)
    scales.keep_in_view(axes, np.clip(axes.dataLim.ymax, *_USUAL_HEAT))


def _finish(sheet: Sheet, table: ResultTable, span: tuple[float, float], what: str) -> Figure:
    sheet.set_x(labels.with_unit("$P$", table, "pressure"), "log", span)
    return sheet.finish(what, table.meta)
