"""Where a plot goes: on a new figure or on the user's axes, with its title, size and resolution."""

import io
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib import rc_context, rcParams
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.layout_engine import ConstrainedLayoutEngine

from magcrust._support.checksum import identity
from magcrust._support.inputs import choice, has_unit, number, positive
from magcrust._support.types import PathLike
from magcrust._support.units import convert
from magcrust.errors import InputError
from magcrust.io.files import write_file
from magcrust.io.results.formats import pick_plot_format
from magcrust.plots.placing import POINTS_PER_INCH
from magcrust.plots.scales import FIELD_AXES, FieldAxis
from magcrust.plots.sheet import Sheet

SAVED_DPI = 150
_UNIT = re.compile(r"(?<=[\d.\s])[a-z]+(?=\s*$)")  # at the end of a length
_SIDES, _DPIS, _MOST_PIXELS = (1, 100), (10, 2400), 2e8
_FULL_FONT_SIZE = (6.5, 4.5)  # inches: a smaller figure gets smaller type
_SMALLEST_FONT = 7.0  # points
_SCALED_WITH_TYPE: tuple[Any, ...] = (
    "lines.linewidth",
    "axes.labelpad",
    "xtick.major.pad",
    "xtick.major.size",
    "ytick.major.size",
)
_PAD, _DOT = 0.3, 0.42  # the space around each panel, and a marker, in sizes of the font
_FITTED_PIXELS = 3000  # along a side at most, while the lettering is fitted
_ONE_PANEL_HEIGHT = 5.5  # inches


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
    panel: str | int | None = None
    field_axis: str | None = None
    luminosities: bool = True  # whether `decay` shows those of magnetars
    shown_fields: list[FieldAxis] = field(default_factory=list)  # filled as the figure is drawn

    @classmethod
    def checked(
        cls,
        ax: Any = None,
        title: Any = True,
        size: Any = None,
        dpi: Any = None,
        *,
        panel: Any = None,
        field_axis: Any = None,
        luminosities: Any = True,
    ) -> "Canvas":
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
        if panel is not None and len(axes) > 1:
            raise InputError(f"panel= is one panel, but ax= has {len(axes)} Axes")
        if field_axis is not None:
            field_axis = choice(str(field_axis).replace("_", "-"), "field axis", FIELD_AXES)
        return cls(axes, title or False, size, dpi, panel, field_axis, bool(luminosities))

    @contextmanager
    def lettering(self) -> Iterator[None]:
        """Draw within this, so that a figure for a journal's column gets type that suits it."""
        usual = font = rcParams["font.size"]
        if self.size:
            scale = min(*np.divide(self.size, _FULL_FONT_SIZE), 1)
            font = max(usual * scale, min(usual, _SMALLEST_FONT))
        style: Any = {name: rcParams[name] * font / usual for name in _SCALED_WITH_TYPE}
        style |= {"font.size": font, "lines.markersize": _DOT * font}
        with rc_context(style | {"axes.formatter.use_mathtext": True}):
            yield

    def field(self, usual: str = "b-star") -> FieldAxis:
        """How to show a field: as the user asked, or else as is ``usual`` for the figure."""
        self.shown_fields.append(FIELD_AXES[self.field_axis or usual])
        return self.shown_fields[-1]

    def sheet(
        self,
        names: Sequence[str],
        size: tuple[float, float] = (9, _ONE_PANEL_HEIGHT),
        *,
        main: int = 0,
        heights: Sequence[float] | None = None,
        share_x: bool = True,
        side_by_side: bool = False,
    ) -> Sheet:
        """Panels with these ``names``, stacked over one x axis unless ``side_by_side``.

        If the user chose one panel, or gave one Axes for panel ``main``, the rest are drawn out of
        sight. So a figure's code is the same whichever of them are shown.
        """
        count = len(names)
        if len(self.axes) not in (0, 1, count):
            panels = "one panel" if count == 1 else f"{count} panels: give one Axes or {count}"
            raise InputError(f"ax= has {len(self.axes)} Axes, but this plot has {panels}")
        if self.panel is not None:
            main, size = _place_among(names, self.panel), (size[0], min(size[1], _ONE_PANEL_HEIGHT))
            shown = self.axes or self._new_axes(size, 1, 1)
        elif side_by_side:
            shown = self.axes or self._new_axes(size, 1, count)
        else:
            shown = self.axes or self._new_axes(size, count, 1, heights, share_x)
        every = shown
        if len(shown) < count:
            unseen = Figure()
            every = tuple(shown[0] if i == main else unseen.add_subplot() for i in range(count))
        return Sheet(every, shown, self.title, is_own=not self.axes, dpi=self.dpi)

    def _new_axes(
        self,
        size: tuple[float, float],
        rows: int,
        columns: int,
        heights: Sequence[float] | None = None,
        share_x: bool = False,
    ) -> tuple[Axes, ...]:
        pad = _PAD * rcParams["font.size"] / POINTS_PER_INCH
        layout = ConstrainedLayoutEngine(w_pad=pad, h_pad=pad, hspace=0)
        size = self.size or size
        dpi = min(SAVED_DPI, _FITTED_PIXELS / max(size))
        figure = ShownFigure(figsize=size, dpi=dpi, layout=layout)
        grid = figure.subplots(rows, columns, sharex=share_x, squeeze=False, height_ratios=heights)
        tick_size = FontProperties(size=rcParams["xtick.labelsize"]).get_size()
        for axes in grid.flat:  # ticks are made late, when `lettering` no longer holds
            axes.tick_params(which="both", labelsize=tick_size, pad=rcParams["xtick.major.pad"])
            axes.tick_params(length=rcParams["xtick.major.size"])
        return tuple(grid.flat)


def _place_among(names: Sequence[str], panel: str | int) -> int:
    """The index of a panel that is given by its name, or by its number from 1."""
    for index, name in enumerate(names):
        if str(panel).strip().lower().replace("_", "-") in (name, str(index + 1)):
            return index
    listed = ", ".join(f"{name} ({number})" for number, name in enumerate(names, 1))
    raise InputError(f"this plot has no panel {panel!r}: it has {listed}")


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
    last = _UNIT.search(sides[-1]) if isinstance(sides[-1], str) else None
    inches = Size(*(_inches(side, last[0] if last else "in") for side in sides))
    if min(inches) < _SIDES[0] or max(inches) > _SIDES[1]:
        raise InputError(
            f"a plot's sides must be {_SIDES[0]} to {_SIDES[1]} inches long, "
            f"not {inches.width:.3g} by {inches.height:.3g}"
        )
    return inches


def _inches(side: Any, unit: str) -> float:
    what = "a plot's side"
    if has_unit(side):
        return positive(side, what, "in")
    return float(convert(positive(side, what), unit, "in", what))


def image(figure: Figure, format: str, dpi: float | None = None) -> bytes:
    """A figure as the bytes of a PNG, PDF or SVG file."""
    dpi = dpi or SAVED_DPI
    if format == "png" and figure.get_size_inches().prod() * dpi**2 > _MOST_PIXELS:
        raise InputError(f"at {dpi:g} dpi this plot has too many pixels: lower that, or save a PDF")
    stream, maker = io.BytesIO(), "Software" if format == "png" else "Creator"
    figure.savefig(stream, format=format, dpi=dpi, metadata={maker: identity()})
    return stream.getvalue()


def save(figure: Figure, path: PathLike, dpi: float | None = None) -> None:
    """Write a figure as PNG, PDF or SVG, by the file's extension."""
    write_file(path, image(figure, pick_plot_format(path), dpi))
