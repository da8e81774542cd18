"""Legends that find room.

The panel's curves are drawn once into an image, which tells where there is ink. The legend is tried
with ever more columns along the panel's edges. If it covers ink everywhere, it goes to the top,
and the y axis is extended by as little as clears it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.legend import Legend
from matplotlib.lines import Line2D

from magcrust.plots import colours, titles
from magcrust.plots.placing import Ink, ink_of, size_in_points, with_twins

# Matplotlib's names of the places, and how far each lies to the right and up.
_TOP = {"upper left": (0, 1), "upper right": (1, 1), "upper center": (0.5, 1)}
_PLACES = _TOP | {
    "lower right": (1, 0),
    "lower left": (0, 0),
    "lower center": (0.5, 0),
    "center left": (0, 0.5),
    "center right": (1, 0.5),
}
# In sizes of the font.
_SPACING: dict[str, Any] = {
    "borderpad": 0.2,
    "borderaxespad": 0.3,
    "labelspacing": 0.25,
    "handletextpad": 0.4,
    "columnspacing": 0.9,
}
_CLEARANCE, _KEY, _SHORT_KEY = 0.5, 1.7, 0.8
_WIDEST = 0.97  # of a panel; hinting widens the type at some resolutions
_LEAST_LEFT, _SPARE = 0.2, 0.01  # of a panel: for its curves, and between them and the legend


@dataclass
class Request:
    """A legend that `Sheet.legend` was asked for."""

    handles: Sequence[Artist] | None
    note: str = ""
    math: bool = True
    at_top: bool = False
    columns: int | None = None  # once they are settled


class _Place(NamedTuple):
    left_for_curves: float  # as a share of the panel's height
    columns: int
    name: str


def place(axes: Axes, asked: Request) -> bool:
    """Add a legend that covers no curve, and tell whether the y axis had to be extended."""
    layers = with_twins(axes)
    if (handles := asked.handles) is None:
        handles = [handle for each in layers for handle in each.get_legend_handles_labels()[0]]
    if not handles and not asked.note:
        return False
    ink, best = ink_of(axes), _Place(-np.inf, 1, "upper left")
    for columns in [asked.columns] if asked.columns else _column_counts(len(handles)):
        size = _footprint(_legend(axes, handles, asked, columns, best.name))
        if size[0] > _WIDEST and columns > 1:
            break
        places = _places(ink, size, columns, asked.at_top)
        best = max([best, *places], key=lambda place: place.left_for_curves)
        if best.left_for_curves == 1:
            break
    asked.columns = best.columns
    _legend(axes, handles, asked, best.columns, best.name)
    if best.left_for_curves == 1:
        return False
    for each in layers:
        to_data = (each.transScale + each.transLimits).inverted()
        _, top = to_data.transform((0.5, 1 / max(best.left_for_curves, _LEAST_LEFT)))
        each.set_ylim(top=top, auto=None)  # what the user adds later still rescales it
    return True


def _column_counts(entries: int) -> list[int]:
    """The fewest columns for each number of rows."""
    return sorted({-(-entries // rows) for rows in range(1, entries + 1)}) or [1]


def _legend(
    axes: Axes, handles: Sequence[Artist], asked: Request, columns: int, where: Any
) -> Legend:
    font = FontProperties(size="small")
    has_dashes = any(isinstance(each, Line2D) and each.is_dashed() for each in handles)
    key = _KEY if has_dashes else _SHORT_KEY
    room = size_in_points(axes)[0] - 2 * font.get_size()
    legend = axes.legend(
        handles,
        ["?"] * len(handles),  # Matplotlib would drop a label that starts with _
        title=titles.paragraphs(asked.note, room, font),
        loc=where,
        ncols=columns,
        frameon=any(map(_looks_like_data, handles)),
        fancybox=False,
        alignment="left",
        prop=font,
        title_fontproperties=font,
        handlelength=key,
        **_SPACING,
    )
    for text, handle in zip(legend.get_texts(), handles, strict=True):
        lines = titles.wrapped(
            str(handle.get_label()), room - key * font.get_size(), font, asked.math
        )
        text.set(text="\n".join(lines), parse_math=asked.math, usetex=False)
    legend.set_in_layout(False)
    legend.get_frame().set(fill=False, edgecolor=colours.GUIDE, linewidth=0.5)
    return legend


def _looks_like_data(handle: Artist) -> bool:
    """A bare dot in a legend without a frame would pass for a point."""
    return isinstance(handle, Line2D) and handle.get_linestyle() == "None"


def _footprint(legend: Legend) -> tuple[float, float]:
    """The width and height that a legend needs with its margins, as shares of its panel's."""
    margins = (_SPACING["borderaxespad"] + _CLEARANCE) * legend.prop.get_size()
    axes = legend.axes
    width, height = np.divide(
        legend.get_window_extent().size, axes.bbox.size
    ) + margins / size_in_points(axes)
    return width, height


def _places(ink: Ink, size: tuple[float, float], columns: int, at_top: bool) -> Iterator[_Place]:
    """The places that are free, and those at the top that can be cleared."""
    width, height = size
    for name, (across, up) in (_TOP if at_top else _PLACES).items():
        below = np.asarray(ink[:, _span(across, width, ink.shape[1])].any(axis=1))
        if height <= 1 and not below[_span(up, height, len(ink))].any():
            yield _Place(1.0, columns, name)
        elif name in _TOP:
            highest = (np.flatnonzero(below).max(initial=0) + 1) / len(ink)
            yield _Place(min((1 - height - _SPARE) / highest, 0.99), columns, name)


def _span(position: float, share: float, pixels: int) -> slice:
    start = max(position * (1 - share), 0)
    return slice(int(start * pixels), int(np.ceil((start + share) * pixels)))
