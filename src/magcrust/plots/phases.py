"""The phase diagram: layers over field and pressure."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from magcrust._support.types import Floats, Integers
from magcrust.errors import InputError
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.placing import size_in_points
from magcrust.plots.sweep import FEW_FIELDS, is_logarithmic

COLUMNS = ("b_star", "nuclide", "p_min", "p_max")
_DEEP = 1 / 200  # of the drip pressure: where the second panel starts
_LOWEST_FIELD = 0.3  # on a logarithmic axis; below it the layers hardly move
_LABEL_SIZE = (3.6, 1.35)  # in sizes of the font
_THINNEST_NAMED = 0.002  # of a panel's height


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The whole crust, and its deep layers.

    A scan has the first over log B* and the second over B*; a sweep has both as it is spaced.
    """
    fields = np.unique(table["b_star"])
    first, last = fields[0], fields[-1]
    if first == last:
        raise InputError("a phase diagram needs more than one field")
    sheet = canvas.sheet(("whole", "deep"), (11, 6), side_by_side=True)
    whole, deep = sheet.panels
    table = table.take(np.argsort(table["b_star"], kind="stable"))
    field = canvas.field()
    drip = table["p_max"].max()
    is_scan = _is_scan(table)
    for axes in sheet.panels:
        logarithmic = axes is whole if is_scan else is_logarithmic(fields)
        start = max(first, min(_LOWEST_FIELD, last / 100)) if logarithmic and is_scan else first
        axes.set(xscale="log" if logarithmic else "linear", xlim=(field.of(start), field.of(last)))
    whole.set(yscale="log", ylim=(2.5 * drip, table["p_max"].min() / 4))  # down is deeper
    deep.set(yscale="log", ylim=(1.35 * drip, _DEEP * drip))
    for axes in sheet.shown:
        x = field.of(table["b_star"])
        _regions(axes, table, x)
        leave_deep_unnamed = axes is whole and deep in sheet.shown
        sheet.when_sized(axes, partial(_names, axes, table, x, leave_deep_unnamed))
        if len(fields) <= FEW_FIELDS:
            axes.vlines(
                field.of(fields), *axes.get_ylim(), color="white", lw=0.6, ls=":", label="_fields"
            )
        axes.set(xlabel=field.label, ylabel=labels.with_unit("$P$", table, "p_max"))
    return sheet.finish("Layers of the outer crust", table.meta)


def _is_scan(table: ResultTable) -> bool:
    return bool(table.meta["result"] == "diagram")


def _sides(axes: Axes, fields: Floats) -> Floats:
    """The first field, the midpoints between fields along this axis, and the last field."""
    if axes.get_xscale() == "log":
        middles = np.sqrt(fields[:-1] * fields[1:])
    else:
        middles = (fields[:-1] + fields[1:]) / 2
    return np.concatenate([fields[:1], middles, fields[-1:]])


def _blocks(column: Integers, sides: Floats, low: Floats, high: Floats) -> list[Floats]:
    """A rectangle for each layer at each field: a sweep's fields may lie too far apart to join."""
    left, right = sides[column], sides[column + 1]
    return list(np.transpose([[left, low], [right, low], [right, high], [left, high]], (2, 0, 1)))


def _strips(column: Integers, fields: Floats, low: Floats, high: Floats) -> list[Floats]:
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
            beyond = np.clip([own[0] - 1, own[-1] + 1], 0, len(fields) - 1)
            ends = (fields[own[[0, -1]]] + fields[beyond]) / 2
            x = np.concatenate([ends[:1], fields[own], ends[1:]])
            run = np.pad(run, 1, "edge")
            polygons.append(np.column_stack([[*x, *x[::-1]], [*low[run], *high[run][::-1]]]))
    return polygons


def _clipped(axes: Axes, table: ResultTable) -> tuple[Floats, Floats]:
    highest, lowest = axes.get_ylim()
    return np.clip(table["p_min"], lowest, highest), np.clip(table["p_max"], lowest, highest)


def _regions(axes: Axes, table: ResultTable, x: Floats) -> None:
    """Fill each nuclide's region; ``x`` is each row's field."""
    fields, column = np.unique(x, return_inverse=True)
    low, high = _clipped(axes, table)
    for name in dict.fromkeys(table["nuclide"]):
        own, colour, label = (
            table["nuclide"] == name,
            colours.of_nuclide(name),
            labels.nuclide(name),
        )
        if _is_scan(table):
            shapes, edge = _strips(column[own], fields, low[own], high[own]), "white"
        else:
            shapes, edge = _blocks(column[own], _sides(axes, fields), low[own], high[own]), colour
        axes.add_collection(PolyCollection(shapes, fc=colour, ec=edge, lw=0.3, label=label))


def _names(axes: Axes, table: ResultTable, x: Floats, leave_deep_unnamed: bool) -> None:
    """Name each nuclide's region where it is thickest and no other name stands."""
    low, high = _clipped(axes, table)
    to_panel = (axes.transData - axes.transAxes).transform
    x = np.clip(x, *axes.get_xlim())
    across, top = to_panel(np.column_stack([x, low])).T
    _, bottom = to_panel(np.column_stack([x, high])).T
    height, level = top - bottom, (top + bottom) / 2
    font = FontProperties(size="small").get_size()
    label_width, label_height = np.multiply(_LABEL_SIZE, font) / size_in_points(axes)
    free = (np.abs(across - 0.5) < 0.5 - 0.6 * label_width) & (height > _THINNEST_NAMED)
    free &= (level < 1 - label_height / 2) & (
        (level > 1.5 * label_height) | (across > 2.4 * label_width)
    )
    if leave_deep_unnamed:
        free &= (height > 0.8 * label_height) | (high < 2 * _DEEP * high.max())
    style: dict[str, Any] = {"size": font, "transform": axes.transAxes}
    rows_of = {name: table["nuclide"] == name for name in np.unique(table["nuclide"]).tolist()}
    for rank, name in enumerate(sorted(rows_of, key=lambda name: np.median(high[rows_of[name]]))):
        if (open_rows := rows_of[name] & free).any():
            preferred = 0.3 + 0.2 * (rank % 3)  # neighbours' names are staggered
            best = np.argmax(np.where(open_rows, height * (1.2 - np.abs(across - preferred)), 0))
            axes.text(
                across[best], level[best], labels.nuclide(name), ha="center", va="center", **style
            )
            free &= (np.abs(across - across[best]) > label_width) | (
                np.abs(level - level[best]) > label_height
            )
    axes.text(0.03, 0.01, "inner crust", **style)
