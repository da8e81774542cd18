"""Labels beside points, clear of each other."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties

from magcrust._support.types import Floats
from magcrust.plots import colours
from magcrust.plots.canvas import POINTS_PER_INCH
from magcrust.plots.titles import width_of

# Lengths are in points. Each label tries these gaps in turn, in every direction, upwards first.
_GAPS = np.array([3, 7, 13, 20, 28, 38, 50, 65])
_ANGLES = np.radians([90, 50, 130, 0, 180, 310, 230, 270, 70, 110, 25, 155, 335, 205, 290, 250])
_NEEDS_POINTER, _DOT_RADIUS = 5, 2.5
_LINE_HEIGHT = 1.25  # of the font's size


def size_in_points(axes: Axes) -> Floats:
    """A panel's width and height."""
    return np.array(axes.bbox.size) * POINTS_PER_INCH / axes.figure.dpi


def label_points(axes: Axes, x: Floats, y: Floats, texts: Sequence[str], fontsize: str) -> None:
    """Name each point, once the limits are set. Earlier points get the nearer places.

    A label that finds no free place is left out.
    """
    font, panel = FontProperties(size=fontsize), size_in_points(axes)
    axes.autoscale_view()
    points = (axes.transData - axes.transAxes).transform(np.column_stack([x, y])) * panel
    centres, halves = points, np.full_like(points, _DOT_RADIUS)  # of the boxes to keep clear of
    gaps = np.repeat(_GAPS, len(_ANGLES))
    ways = np.tile(np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]), (len(_GAPS), 1))
    for text, point, where in zip(texts, points, zip(x, y, strict=True), strict=True):
        half = np.array([width_of(text, font), _LINE_HEIGHT * font.get_size()]) / 2
        to_edge = 1 / np.abs(ways / half).max(axis=1)
        places = point + ways * (to_edge + gaps + 1)[:, None]
        inside = ((places >= half) & (places <= panel - half)).all(axis=1)
        clashes = (np.abs(places[:, None] - centres) < half + halves).all(axis=2).any(axis=1)
        if not (free := inside & ~clashes).any():
            continue
        best = free.argmax()
        pointer = {"arrowstyle": "-", "color": colours.GUIDE, "lw": 0.6, "shrinkA": 0}
        axes.annotate(
            text,
            where,
            tuple(places[best] - point),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=font.get_size(),
            arrowprops=pointer if gaps[best] > _NEEDS_POINTER else None,
            bbox={"pad": 0, "fc": "none", "ec": "none"},
            in_layout=False,
            annotation_clip=False,
        )
        centres, halves = np.vstack([centres, places[best]]), np.vstack([halves, half])
