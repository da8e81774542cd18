"""Two crusts as columns of layers, with what differs between them marked."""

from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from magcrust._support.types import Floats
from magcrust.io.results.table import ResultTable
from magcrust.nuclear import shipped
from magcrust.plots import colours, labels, titles
from magcrust.plots.canvas import Canvas
from magcrust.plots.placing import size_in_points

_PANELS = ("pressure", "depth")
_INNER, _OUTER, _NAMES = 0.09, 0.36, 0.46  # from the middle: a column's edges, and its names
_PITCH = 1.3  # of the names, in sizes of their font
_CONTEXT = 2  # layers above the first that differs, where the axis of pressure starts
_PALE = 0.35  # the opacity of a layer that is the same in both
_SMALLEST_SHIFT = 0.05  # per cent; a smaller one isn't printed


class _Band(NamedTuple):
    """One layer in one column."""

    nuclide: str
    status: str
    top: float
    bottom: float
    shift: float  # of its bottom's pressure, in per cent; NaN if the other crust lacks it

    @property
    def is_unmatched(self) -> bool:
        return self.status in ("appears", "vanishes")


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """``table`` compares the layers, and has a row for each of either crust."""
    if canvas.panel is None and len(canvas.axes) < len(_PANELS):
        canvas = replace(canvas, panel=_PANELS[0])
    sheet = canvas.sheet(_PANELS, (5.5, 5.5), side_by_side=True)
    for axes, quantity in zip(sheet.panels, ("p_max", "depth"), strict=True):
        ref, new = (_bands(table, quantity, side) for side in ("ref", "new"))
        if quantity == "depth":
            axes.set_ylabel(labels.with_unit("depth", table, "depth_new"))
        else:
            axes.set(ylabel=labels.with_unit("$P$", table, "p_max_new"), yscale="log")
        top = 0.0 if quantity == "depth" else min(map(_first_pressure, (ref, new)))
        axes.set(xlim=(-1, 1), ylim=(max(ref[-1].bottom, new[-1].bottom), top))
        axes.spines[["top", "right", "bottom"]].set_visible(False)
        _links(axes, ref, new)
        for side, bands in ((-1, ref), (1, new)):
            shown = [band._replace(top=max(band.top, top)) for band in bands if band.bottom > top]
            _column(axes, side, shown)
            sheet.when_sized(axes, partial(_name_layers, axes, side, shown))
        _name_columns(axes, table.meta["settings"])
    is_same = not any(table["status"])
    sheet.footnote(
        "The layers are the same." if is_same else "%: shift in pressure of a layer's bottom"
    )
    return sheet.finish("What the masses change", table.meta)


def _bands(table: ResultTable, quantity: str, side: str) -> list[_Band]:
    rows = table.take(~np.isnan(table[f"{quantity}_{side}"]))
    bottoms = rows[f"{quantity}_{side}"]
    columns = rows["nuclide"], rows["status"], [0.0, *bottoms[:-1]], bottoms, rows["p_max_shift"]
    return [_Band(*values) for values in zip(*columns, strict=True)]


def _first_pressure(bands: list[_Band]) -> float:
    """A little above the first change: on a logarithmic axis the top layers take most room."""
    first = next((i for i, band in enumerate(bands) if band.status), 0)
    return bands[first - _CONTEXT].top if first > _CONTEXT else bands[0].bottom / 3


def _column(axes: Axes, side: int, bands: list[_Band]) -> None:
    for band in bands:
        axes.fill_between(
            [side * _INNER, side * _OUTER],
            band.top,
            band.bottom,
            facecolor=(colours.of_nuclide(band.nuclide), 1.0 if band.status else _PALE),
            edgecolor=colours.ERROR if band.is_unmatched else "black",
            hatch="////" if band.is_unmatched else None,
            lw=0.9 if band.is_unmatched else 0.3,
            zorder=3 if band.is_unmatched else 2,
            label=band.nuclide,
        )


def _links(axes: Axes, ref: list[_Band], new: list[_Band]) -> None:
    """Join the two ends of each layer that both crusts have; in colour, if that end has moved."""
    both = ([band for band in bands if not band.is_unmatched] for bands in (ref, new))
    for old, own in zip(*both, strict=True):
        for ends in ((old.top, own.top), (old.bottom, own.bottom)):
            has_moved = bool(own.status) and not np.isclose(*ends, rtol=1e-6, atol=0)
            if all(ends):
                colour = colours.ERROR if has_moved else colours.GUIDE
                axes.plot([-_INNER, _INNER], ends, color=colour, lw=0.7)


def _words(band: _Band, side: int) -> str:
    name = labels.nuclide(band.nuclide)
    if band.is_unmatched:
        return f"{name} {band.status}"
    return (
        f"{name} ${band.shift:+.1f}$%" if side > 0 and abs(band.shift) >= _SMALLEST_SHIFT else name
    )


def _name_layers(axes: Axes, side: int, bands: list[_Band]) -> None:
    """Name as many layers as there is room for: first those that differ, and then the thickest."""
    size = FontProperties(size="small").get_size()
    pitch = _PITCH * size / size_in_points(axes)[1]
    to_panel = axes.transData - axes.transAxes
    ends = np.array([to_panel.transform([(0, x.top), (0, x.bottom)])[:, 1] for x in bands])
    ranks = [
        (not x.is_unmatched, not x.status, b - t) for x, (t, b) in zip(bands, ends, strict=True)
    ]
    named = sorted(sorted(range(len(bands)), key=ranks.__getitem__)[: int(1 / pitch)])
    middles = ends[named].mean(axis=1)
    for i, middle, place in zip(named, middles, 1 - _spread(1 - middles, pitch), strict=True):
        band = bands[i]
        colour = colours.ERROR if band.is_unmatched else "black" if band.status else "0.4"
        pointer = {"arrowstyle": "-", "color": colour, "lw": 0.4, "shrinkA": 1, "shrinkB": 0}
        axes.annotate(
            _words(band, side),
            (side * _OUTER, middle),
            (side * _NAMES, place),
            xycoords=axes.get_xaxis_transform(),
            ha="left" if side > 0 else "right",
            va="center",
            color=colour,
            fontsize=size,
            arrowprops=pointer | {"relpos": (side < 0, 0.5), "patchA": None},
            in_layout=False,
        )


def _spread(wanted: Floats, pitch: float) -> Floats:
    """Rising places from 0 to 1, near those wanted and at least a ``pitch`` apart."""
    steps = pitch * np.arange(len(wanted))
    slack = wanted - steps  # must not fall from one place to the next
    pushed_down, pushed_up = np.maximum.accumulate(slack), np.minimum.accumulate(slack[::-1])[::-1]
    return steps + np.clip((pushed_down + pushed_up) / 2, pitch / 2, 1 - pitch / 2 - steps[-1])


def _name_columns(axes: Axes, settings: dict[str, Any]) -> None:
    """Each mass set's name, under its column. What the new one only adds is shown as that."""
    ref, new = settings["compare_with"], settings["masses"]
    texts = [_titled(ref), _titled(new)]
    if new.endswith(f"+{ref}"):
        texts[1] = "with " + _titled(new.removesuffix(f"+{ref}"))
    font = FontProperties(size="small")
    room = 0.42 * size_in_points(axes)[0]
    texts = ["\n".join(titles.verbatim(text, room, font)) for text in texts]
    axes.set_xticks([-_INNER, _INNER], texts, size=font.get_size(), parse_math=False, usetex=False)
    axes.tick_params(axis="x", length=0)
    for text, align in zip(axes.get_xticklabels(), ("right", "left"), strict=True):
        text.set(horizontalalignment=align)


def _titled(masses: str) -> str:
    """A set's name as papers print it."""
    known = {name: shipped.title(name) for name in shipped.NAMES} | {"manual": "new masses"}
    return labels.plain(" + ".join(known.get(name, name) for name in masses.split("+")))
