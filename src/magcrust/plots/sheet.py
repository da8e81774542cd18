"""The panels of one plot, and the lettering that has to wait until their sizes are known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties

from magcrust._support.types import Floats
from magcrust.plots import fitting, legends, placing, titles

_TITLE_ROOM = 0.95  # of the width
_TITLE, _SMALL_TITLE = 1.1, 0.9  # in sizes of the font
_SMALL = (360, 250)  # points: a narrower or lower figure, or user's Axes, gets the shorter words

Job = Callable[[], object]


@dataclass(eq=False)
class Sheet:
    """Draw on ``panels``, ask for legends and labels, and call `finish`, which finds them room."""

    panels: tuple[Axes, ...]
    shown: tuple[Axes, ...]  # the other panels are out of sight
    title: str | bool
    is_own: bool  # False if the Axes are the user's
    dpi: float | None
    _legends: dict[Axes, legends.Request] = field(default_factory=dict)
    _footnotes: list[str] = field(default_factory=list)
    _labels: list[Job] = field(default_factory=list)
    _rows: list[Job] = field(default_factory=list)

    @property
    def figure(self) -> Figure:
        return self.shown[0].figure.figure  # through a subfigure, if the Axes is in one

    @property
    def is_small(self) -> bool:
        """Whether the plot is about the size of a journal's column."""
        return bool((self._size() < _SMALL).any())

    def _size(self) -> Floats:
        return placing.size_in_points(self.figure if self.is_own else self.shown[0])

    def words(self, full: str, short: str) -> str:
        """The wording that suits the plot's size."""
        return short if self.is_small else full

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

    def legend(
        self,
        axes: Axes,
        handles: Sequence[Artist] | None = None,
        note: str = "",
        *,
        math: bool = True,
        at_top: bool = False,
    ) -> None:
        """Ask for a legend of ``handles``, or else of all the labelled artists.

        ``note`` stands above the entries, or alone if there are none. Without ``math`` the entries
        are users' text. ``at_top`` keeps the foot of the panel free.
        """
        if axes in self.shown:
            self._legends[axes] = legends.Request(handles, note, math, at_top)

    def footnote(self, text: str) -> None:
        """Ask for a caveat under the figure. On the user's Axes it heads the legend."""
        self._footnotes += [text] if text else []

    def label_points(self, axes: Axes, x: Floats, y: Floats, texts: Sequence[str]) -> None:
        """Ask for a name beside each point. Earlier points get the nearer places."""
        self.when_sized(axes, partial(placing.label_points, axes, x, y, texts))

    def name_rows(self, axes: Axes, names: Sequence[str]) -> None:
        """Ask for ``names`` at y = 0, 1, ... from the top down, in several columns if crowded."""
        axes.set_yticks(range(len(names)), names, size="small")
        axes.set_ylim(len(names) - 0.3, -0.7)
        if axes in self.shown:
            self._rows.append(partial(fitting.stagger, axes))

    def when_sized(self, axes: Axes, job: Job) -> None:
        """Put off lettering that needs the panel's final size and limits."""
        if axes in self.shown:
            self._labels.append(job)

    def finish(self, what: str, meta: dict[str, Any]) -> Figure:
        """Add the title, which is ``what`` and the settings in ``meta``, and fit the lettering."""
        self._add_title(what, meta)
        self._add_footnotes()
        for axes in self.shown if self.is_own and self.is_small else ():
            fitting.fold_power(axes)
        self._lay_out()
        self._run([*self._rows, *(partial(fitting.wrap_labels, axes) for axes in self.shown)])
        placings: list[Job] = [partial(legends.place, *asked) for asked in self._legends.items()]
        if self._run(placings):
            self._run(placings)  # an extended axis has other ticks, which may have cost it room
        self._run([partial(fitting.thin_ticks, axes) for axes in self.shown])
        for job in self._labels:
            job()
        if self.is_own:
            self.figure.set_dpi(self.dpi or rcParams["figure.dpi"])
        return self.figure

    def _run(self, jobs: Sequence[Job]) -> bool:
        """Each job tells whether it has changed anything that the panels' sizes depend on."""
        changes = [job() for job in jobs]
        if any(changes):
            self._lay_out()
        return any(changes)

    def _lay_out(self) -> None:
        if self.is_own and (engine := self.figure.get_layout_engine()):
            engine.execute(self.figure)

    def _add_footnotes(self) -> None:
        if not (text := "; ".join(self._footnotes)):
            return
        if self.is_own:
            font = FontProperties(size="small")
            text = titles.paragraphs(text, _TITLE_ROOM * self._size()[0], font)
            self.figure.supxlabel(text, fontsize=font.get_size())
        else:
            asked = self._legends.setdefault(self.shown[0], legends.Request([]))
            asked.note = f"{text}\n{asked.note}"

    def _add_title(self, what: str, meta: dict[str, Any]) -> None:
        if self.title is False:
            return
        scale = 1.0 if not self.is_own else _SMALL_TITLE if self.is_small else _TITLE
        font = FontProperties(size=scale * rcParams["font.size"])
        room = _TITLE_ROOM * self._size()[0]
        if self.title is True:
            text = titles.automatic(what, meta, room, font, run_on=self.is_small)
        else:
            text = titles.chosen(self.title, room, font)
        put = self.figure.suptitle if self.is_own else self.shown[0].set_title
        put(text, fontsize=font.get_size(), parse_math=True, usetex=False)
