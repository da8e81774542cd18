"""Labels beside points, clear of each other."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from numpy.typing import NDArray

from magcrust._support.types import Floats
from magcrust.plots import colours
from magcrust.plots.titles import width_of

POINTS_PER_INCH = 72
# Lengths are in points. Each label tries these gaps in turn, in every direction, upwards first.
_GAPS = np.array([3, 7, 13, 20, 28, 38, 50, 65])
_ANGLES = np.radians([90, 50, 130, 0, 180, 310, 230, 270, 70, 110, 25, 155, 335, 205, 290, 250])
_NEEDS_POINTER, _DOT_RADIUS = 5, 2.5
_DETOUR = 12  # a label goes this much further to be clear of the curves
_LINE_HEIGHT = 1.3  # of the font's size

Ink = NDArray[np.bool_]  # of a panel's pixels, by row from the foot up, and by column


def size_in_points(part: Axes | Figure) -> Floats:
    """A panel's or a figure's width and height."""
    return np.array(part.bbox.size) * POINTS_PER_INCH / part.figure.dpi


def with_twins(axes: Axes) -> list[Axes]:
    """A panel, and what `scales.right_axis` has laid over it."""
    return [axes, *(twin for twin in axes.child_axes if isinstance(twin, Axes))]


def ink_of(axes: Axes) -> Ink:
    """Where a panel has something drawn. Artists with ``zorder=0`` are background."""
    figure = axes.figure.figure
    width, height = np.ceil(figure.bbox.size).astype(int)
    renderer = RendererAgg(width, height, figure.dpi)
    for each in with_twins(axes):
        each.get_xlim()  # rescales it, if that is due
        each.apply_aspect(None if each is axes else axes.get_position())  # as drawing it would
        for artist in (*each.lines, *each.collections, *each.patches, *each.images, *each.texts):
            if artist.get_zorder() > 0:
                artist.draw(renderer)
    left, foot, right, top = np.maximum(axes.bbox.extents, 0).round().astype(int)
    return np.asarray(renderer.buffer_rgba())[::-1][foot:top, left:right, 3] > 0


def _is_inked(ink: Ink, low: Floats, high: Floats) -> NDArray[np.bool_]:
    """For rectangles whose corners are given as shares of the panel."""
    pixels = ink.shape[::-1]
    corners = np.clip(np.hstack([low * pixels, high * pixels]), 0, None).astype(int)
    return np.array([ink[y0:y1, x0:x1].any() for x0, y0, x1, y1 in corners])


def label_points(axes: Axes, x: Floats, y: Floats, texts: Sequence[str]) -> None:
    """Name each point, once the limits are set. Earlier points get the nearer places.

    A label that finds no free place is left out.
    """
    font, panel = FontProperties(size="small"), size_in_points(axes)
    ink = ink_of(axes)  # which also settles the limits
    points = (axes.transData - axes.transAxes).transform(np.column_stack([x, y])) * panel
    centres, halves = points, np.full_like(points, _DOT_RADIUS)  # of the boxes to keep clear of
    if legend := axes.get_legend():
        corners = axes.transAxes.inverted().transform(legend.get_window_extent()) * panel
        centres = np.vstack([centres, corners.mean(axis=0)])
        halves = np.vstack([halves, np.ptp(corners, axis=0) / 2 + _GAPS[0]])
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
        inked = _is_inked(ink, (places - half) / panel, (places + half) / panel)
        best = np.argmin(np.where(free, gaps + _DETOUR * inked, np.inf))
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


def label_box(axes: Axes, x: Sequence[float], y: Sequence[float], text: str) -> None:
    """Write in the middle of the rectangle between two x and two y, if the text fits there."""
    font = FontProperties(size="small")
    corners = (axes.transData - axes.transAxes).transform(np.column_stack([x, y]))
    width, height = np.ptp(corners, axis=0) * size_in_points(axes)
    if width > width_of(text, font) and height > _LINE_HEIGHT * font.get_size():
        across, up = corners.mean(axis=0)
        axes.text(across, up, text, ha="center", va="center", font=font, transform=axes.transAxes)
