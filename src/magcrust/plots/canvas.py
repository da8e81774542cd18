"""Where a plot goes: on a new figure or on the user's axes, with its title, size and resolution."""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from magcrust._support.inputs import number, positive
from magcrust._support.types import PathLike
from magcrust.errors import InputError
from magcrust.io.files import write_file
from magcrust.io.results.formats import pick_plot_format
from magcrust.plots import titles

SAVED_DPI = 150
POINTS_PER_INCH = 72
_INCHES = {"in": 1.0, "cm": 1 / 2.54, "mm": 1 / 25.4, "pt": 1 / POINTS_PER_INCH}
_LENGTH = re.compile(r"\s*([\d.]+)\s*(in|cm|mm|pt)?(?:ch|ches)?\s*")
_SIDES, _DPIS, _MOST_PIXELS = (1, 100), (10, 2400), 2e8
_FULL_FONT_WIDTH, _SMALLEST_FONT = 6.5, 7.0  # inches, and points: narrower figures get smaller type
_TITLE_ROOM = 0.94  # of the width


class Size(NamedTuple):
    """Of a figure, in inches."""

    width: float
    height: float


class ShownFigure(Figure):
    """A figure that a notebook shows even if pyplot has never been loaded."""

    def _repr_png_(self) -> bytes:
        return image(self, "png", self.dpi)


@dataclass(frozen=True, eq=False)
class Canvas:
    """What the user has asked of a plot's looks. Every figure's ``draw`` takes one."""

    axes: tuple[Axes, ...] = ()
    title: str | bool = True
    size: Size | None = None
    dpi: float | None = None

    @classmethod
    def checked(cls, ax: Any, title: Any, size: Any, dpi: Any) -> "Canvas":
        """From the arguments of `plot`."""
        axes = () if ax is None else _checked_axes(ax)
        if axes and size is not None:
            raise InputError("size= is for a new figure: with ax=, size your own")
        if not isinstance(title, str | bool | None):
            raise InputError(f"the title must be text, or False for none, not {title!r}")
        size = None if size is None else _checked_size(size)
        if dpi is not None:
            dpi = number(dpi, "the plot's resolution")
            if not _DPIS[0] <= dpi <= _DPIS[1]:
                raise InputError(
                    f"the plot's resolution must be {_DPIS[0]} to {_DPIS[1]} dpi, not {dpi:g}"
                )
        return cls(axes, title or False, size, dpi)

    @contextmanager
    def lettering(self) -> Iterator[None]:
        """Draw within this, so that a figure for a journal's column gets type that suits it."""
        font = rcParams["font.size"]
        if self.size and self.size.width < _FULL_FONT_WIDTH:
            font = max(font * self.size.width / _FULL_FONT_WIDTH, min(font, _SMALLEST_FONT))
        with rc_context({"font.size": font, "axes.formatter.use_mathtext": True}):
            yield

    def sheet(
        self,
        count: int = 1,
        size: tuple[float, float] = (9, 5.5),
        *,
        main: int = 0,
        heights: Sequence[float] | None = None,
        share_x: bool = True,
        side_by_side: bool = False,
    ) -> "Sheet":
        """``count`` panels, stacked over one x axis unless ``side_by_side``.

        If the user gave one Axes, it is panel ``main``, and the rest are drawn out of sight.
        """
        if len(self.axes) not in (0, 1, count):
            panels = "one panel" if count == 1 else f"{count} panels: give one Axes or {count}"
            raise InputError(f"ax= has {len(self.axes)} Axes, but this plot has {panels}")
        if len(self.axes) == count:
            return Sheet(self, self.axes, self.axes)
        if self.axes:
            unseen = Figure()
            every = (self.axes[0] if i == main else unseen.add_subplot() for i in range(count))
            return Sheet(self, tuple(every), self.axes)
        figure = ShownFigure(figsize=self.size or size, dpi=self.dpi, layout="constrained")
        if side_by_side:
            grid = figure.subplots(1, count, squeeze=False)
        else:
            grid = figure.subplots(count, sharex=share_x, squeeze=False, height_ratios=heights)
        for axes in grid.flat:  # ticks are made late, when `lettering` no longer holds
            axes.tick_params(which="both", labelsize=_font(rcParams["xtick.labelsize"]).get_size())
        return Sheet(self, tuple(grid.flat), tuple(grid.flat))


@dataclass(frozen=True, eq=False)
class Sheet:
    """The panels of one plot."""

    canvas: Canvas
    panels: tuple[Axes, ...]
    shown: tuple[Axes, ...]

    def set_x(
        self, label: str, scale: str = "linear", limits: tuple[float, float] | None = None
    ) -> None:
        """Set the x axis that the panels have in common."""
        for axes in self.panels:
            axes.set_xscale(scale)
            if limits is not None:
                axes.set_xlim(limits)
        last = self.shown[-1]
        for axes in self.shown:
            is_above_last = axes.get_position().x0 == last.get_position().x0 and axes is not last
            if not (is_above_last and axes.get_shared_x_axes().joined(axes, last)):
                axes.set_xlabel(label)

    def finish(self, what: str, meta: dict[str, Any]) -> Figure:
        """Add the title: ``what``, which may hold formulas, and the settings in ``meta``."""
        first, title = self.shown[0], self.canvas.title
        figure = first.figure.figure  # through a subfigure, if the Axes is in one
        if title is False:
            return figure
        put: Callable[..., object]
        if self.canvas.axes:
            put, width, font = first.set_title, first.bbox.width, _font("medium")
        else:
            put, width, font = figure.suptitle, figure.bbox.width, _font(1.1 * _font().get_size())
        room = _TITLE_ROOM * width / figure.dpi * POINTS_PER_INCH
        if title is True:
            text = titles.automatic(what, meta, room, font)
        else:
            text = titles.chosen(title, room, font)
        put(text, fontsize=font.get_size(), parse_math=True, usetex=False)
        return figure


def _font(size: float | str = "medium") -> FontProperties:
    return FontProperties(size=size)


def _checked_axes(ax: Any) -> tuple[Axes, ...]:
    axes = tuple(np.ravel(np.array(ax, object)))
    if not axes or not all(isinstance(item, Axes) for item in axes):
        raise InputError(f"ax= takes a Matplotlib Axes or a sequence of them, not {ax!r}")
    if len(set(axes)) < len(axes):
        raise InputError("ax= holds the same Axes twice")
    return axes


def _checked_size(size: Any) -> Size:
    """A pair of inches, lengths or Quantities, or text such as ``8.6x6cm``."""
    sides = list(size) if np.iterable(size) else [size]
    if isinstance(size, str):
        sides = re.split("[x×,]", size.lower())
    if len(sides) != len(Size._fields):
        raise InputError(
            f"a plot's size is a width and a height, as 7x5 (inches) or 8.6x6cm, not {size!r}"
        )
    last = _LENGTH.fullmatch(sides[-1]) if isinstance(sides[-1], str) else None
    inches = Size(*(_inches(side, (last and last[2]) or "in") for side in sides))
    if min(inches) < _SIDES[0] or max(inches) > _SIDES[1]:
        raise InputError(
            f"a plot's sides must be {_SIDES[0]} to {_SIDES[1]} inches long, "
            f"not {inches.width:.3g} by {inches.height:.3g}"
        )
    return inches


def _inches(side: Any, unit: str) -> float:
    what = "a plot's side"
    if hasattr(side, "unit"):
        return positive(side, what, "cm") * _INCHES["cm"]
    if isinstance(side, str) and (length := _LENGTH.fullmatch(side)):
        side, unit = length[1], length[2] or unit
    return positive(side, what) * _INCHES[unit]


def image(figure: Figure, format: str, dpi: float | None = None) -> bytes:
    """A figure as the bytes of a PNG, PDF or SVG file."""
    dpi = dpi or SAVED_DPI
    if format == "png" and figure.get_size_inches().prod() * dpi**2 > _MOST_PIXELS:
        raise InputError(f"at {dpi:g} dpi this plot has too many pixels: lower that, or save a PDF")
    stream = io.BytesIO()
    figure.savefig(stream, format=format, dpi=dpi)
    return stream.getvalue()


def save(figure: Figure, path: PathLike, dpi: float | None = None) -> None:
    """Write a figure as PNG, PDF or SVG, by the file's extension."""
    write_file(path, image(figure, pick_plot_format(path), dpi))
