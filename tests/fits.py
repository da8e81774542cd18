"""Whether a figure's lettering fits, judged by bounding boxes and by the curves' own points."""

import itertools

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox

COLUMN, PAGE = "8.6x6cm", None  # values of size=; None is the figure's own
SLACK = 0.5  # points: a text's box is a little larger than its ink
SMALLEST_TYPE, SMALLEST_PANEL = 5.5, 20  # points


def assert_fits(figure):
    """Nothing is off the edges, no lettering collides, and no legend lies over a curve."""
    faults = misfits(figure)
    assert not faults, "\n".join(faults)


def misfits(figure, dpi=150):
    FigureCanvasAgg(figure)
    figure.set_dpi(dpi)
    figure.draw_without_rendering()
    point = figure.dpi / 72
    faults, boxes = [], []
    for text in lettering(figure):
        box = Text.get_window_extent(text).padded(-SLACK * point)  # without an annotation's arrow
        boxes.append((text.get_text(), box))
        if not is_within(box, figure.bbox):
            faults.append(f"{text.get_text()!r} is off the edge")
        if text.get_fontsize() < SMALLEST_TYPE:
            faults.append(f"{text.get_text()!r} is too small to read")
    for (one, box), (other, other_box) in itertools.combinations(boxes, 2):
        if box.overlaps(other_box):
            faults.append(f"{one!r} collides with {other!r}")
    for number, axes in enumerate(figure.axes, 1):
        if min(axes.bbox.size) < SMALLEST_PANEL * point:
            faults.append(f"panel {number} is squeezed to {axes.bbox.size / point} pt")
        if legend := axes.get_legend():
            box = legend.get_window_extent()
            if not is_within(box, axes.bbox):
                faults.append(f"the legend of panel {number} sticks out")
            faults += [f"the legend of panel {number} covers {x}" for x in covered(axes, box)]
    return faults


def is_within(box, frame):
    return (box.min >= frame.min).all() and (box.max <= frame.max).all()


def lettering(figure):
    texts = list(figure.texts)
    for axes in (each for panel in figure.axes for each in (panel, *panel.child_axes)):
        texts += [axes.title, *axes.texts]
        if legend := axes.get_legend():
            texts += [legend.get_title(), *legend.get_texts()]
        for along, axis in enumerate((axes.xaxis, axes.yaxis)):
            low, high = sorted(axis.get_view_interval())
            if not axis.get_visible():
                continue
            ticks = axis.get_ticklabels(which="both")
            texts += [tick for tick in ticks if low <= tick.get_position()[along] <= high]
            texts += [axis.label, axis.get_offset_text()]
    return [text for text in texts if text.get_visible() and text.get_text()]


def covered(axes, box):
    """The artists that reach into a box. Those with zorder 0 are background."""
    twins = (line for twin in axes.child_axes for line in twin.lines)
    for artist in (*axes.lines, *axes.collections, *axes.patches, *twins):
        if artist.get_zorder() > 0 and any(reaches(artist, box)):
            yield artist.get_label()


def reaches(artist, box):
    axes = artist.axes
    if isinstance(artist, PathCollection):
        yield box.count_contains(artist.get_offset_transform().transform(artist.get_offsets()))
    elif artist in axes.lines and artist.get_linestyle() == "None":
        yield box.count_contains(artist.get_transform().transform(artist.get_xydata()))
    else:
        filled = artist not in axes.lines and not isinstance(artist, LineCollection)
        for path in artist.get_paths() if artist in axes.collections else [artist.get_path()]:
            points = artist.get_transform().transform(path.vertices)
            if np.isfinite(points).all(axis=1).sum() > 1:
                yield Path(points, path.codes).intersects_bbox(Bbox(box), filled)
