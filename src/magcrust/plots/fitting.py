"""Fitting the lettering around a panel to its size. A True result calls for a new layout."""

from itertools import pairwise

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.ticker import (
    FixedLocator,
    FuncFormatter,
    LogLocator,
    MaxNLocator,
    NullLocator,
    ScalarFormatter,
)

from magcrust.plots import labels, titles
from magcrust.plots.placing import POINTS_PER_INCH, size_in_points

_TICK_GAP = (0.5, 0.0)  # between neighbouring labels along x and y, in sizes of their font
_ROW_HEIGHT = 1.25  # that a nuclide's name needs, likewise
_MINOR_DIGITS = ("25", "3", "")  # which ticks within a decade keep their labels, in turn
_MOST_TICKS = 8


def wrap_labels(axes: Axes) -> bool:
    """Break the axes' labels into lines no longer than the panel's sides, in smaller type."""
    changed = False
    for each in (axes, *axes.child_axes):
        for axis, room in zip((each.xaxis, each.yaxis), size_in_points(axes), strict=True):
            text, font = axis.label.get_text(), axis.label.get_fontproperties()
            if max(titles.width_of(line, font) for line in text.split("\n")) > room:
                axis.label.set_fontsize("small")
                font = axis.label.get_fontproperties()
                axis.label.set_text("\n".join(titles.wrapped(text.replace("\n", " "), room, font)))
                changed = True
    return changed


def fold_power(axes: Axes) -> None:
    """Move the power of ten from above the y axis into its label, which saves a line."""
    formatter, (name, bracket, unit) = (
        axes.yaxis.get_major_formatter(),
        axes.get_ylabel().rpartition(" ("),
    )
    if not (isinstance(formatter, ScalarFormatter) and bracket):
        return
    power = int(np.log10(np.abs(axes.get_ylim()).max()) // 1)
    formatter.set_locs(list(axes.get_yticks()))
    if formatter.get_offset() and not formatter.offset:  # a factor, and nothing added
        axes.yaxis.set_major_formatter(lambda tick, _: labels.number(tick / 10.0**power, 6))
        axes.set_ylabel(f"{name} $/\\,10^{{{power}}}$ ({unit}")


def stagger(axes: Axes) -> bool:
    """Set the names of crowded rows in as many columns as they need, each at its own long tick."""
    pitch = size_in_points(axes)[1] / np.abs(np.diff(axes.get_ylim())).item()
    changed = False
    for each in (axes, *axes.child_axes):
        ticks, names = each.yaxis.get_major_ticks(), each.get_yticklabels()
        if not names:
            continue
        font = names[0].get_fontproperties()
        columns = int(np.ceil(_ROW_HEIGHT * font.get_size() / pitch))
        step = max(titles.width_of(name.get_text(), font) for name in names) + 1
        for row, tick in enumerate(ticks):
            length = rcParams["ytick.major.size"] + step * (row % columns)
            if length != tick.tick1line.get_markersize():
                tick._apply_params(size=length, width=0.3)  # type: ignore[attr-defined]
                changed = True
    return changed


def thin_ticks(axes: Axes) -> bool:
    """Label fewer ticks where their labels would touch."""
    changed = False
    for axis in (axes.xaxis, axes.yaxis):
        if isinstance(axis.get_major_locator(), FixedLocator) or not _is_crowded(axis):
            continue
        changed = True
        if axis.get_scale() == "log" and any(x.get_text() for x in axis.get_minorticklabels()):
            _thin_within_decades(axis)
        for count in range(_MOST_TICKS, 1, -1):
            if _is_crowded(axis):
                _limit_ticks(axis, count)
    return changed


def _thin_within_decades(axis: Axis) -> None:
    """For a logarithmic axis so short that Matplotlib labels its minor ticks."""
    for digits in _MINOR_DIGITS:
        axis.set_minor_formatter(_only(digits))
        if not _is_crowded(axis):
            break
    if len(_label_spans(axis)) < 2:  # it is nearly linear, then
        axis.set_minor_locator(NullLocator())
        axis.set_major_locator(MaxNLocator(_MOST_TICKS))
        axis.set_major_formatter(lambda tick, _: labels.number(tick, 6))


def _only(digits: str) -> FuncFormatter:
    return FuncFormatter(lambda tick, _: labels.number(tick) if f"{tick:e}"[0] in digits else "")


def _limit_ticks(axis: Axis, count: int) -> None:
    locator = axis.get_major_locator()
    if isinstance(locator, MaxNLocator):
        locator.set_params(nbins=count)
    elif isinstance(locator, LogLocator):
        locator.set_params(numticks=count)


def _is_crowded(axis: Axis) -> bool:
    return any(end > start for (_, end), (start, _) in pairwise(_label_spans(axis)))


def _label_spans(axis: Axis) -> list[tuple[float, float]]:
    """Where each tick's label starts along the axis, and where the next may, in order."""
    along, (low, high) = int(axis is axis.axes.yaxis), sorted(axis.get_view_interval())
    spans = []
    for text in axis.get_ticklabels(which="both"):
        if text.get_text() and low <= text.get_position()[along] <= high:
            gap = (
                _TICK_GAP[along]
                * text.get_fontproperties().get_size()
                * axis.figure.dpi
                / POINTS_PER_INCH
            )
            start, end = text.get_window_extent().get_points()[:, along]
            spans.append((start, end + gap))
    return sorted(spans)
