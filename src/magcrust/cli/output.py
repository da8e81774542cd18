"""The options for where results go: the screen, a file, a plot."""

import shutil
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from magcrust.cli.console import say, show
from magcrust.cli.declaring import Options, option
from magcrust.cli.options import StarOptions
from magcrust.cli.targets import are_plain_files, check_folder, check_target
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust.io.results.table import ResultTable

TABLE_FORMATS = ("table", "csv", "ecsv", "json", "latex", "tex")
_FOLDER_FORMATS = ("compose", "source")
_NARROWEST = 40


@dataclass
class Output(Options):
    format: Annotated[
        str | None,
        option(
            "Output",
            "FORMAT",
            "table, csv, ecsv, json or latex (tex); by default the extension's.",
            choices=TABLE_FORMATS,
        ),
    ] = None
    output: Annotated[
        Path | None, option("Output", "FILE", "Write here, not to the screen.", "-o")
    ] = None
    columns: Annotated[
        str | None,
        option("Output", "NAMES", "Only these columns, as rho,heat; or all.", choices=("all",)),
    ] = None
    plot: Annotated[Path | None, option("Plot", "FILE", "Also plot, as PNG, PDF or SVG.")] = None
    plot_title: Annotated[
        str | None, option("Plot", "TEXT", "Your own title; formulas in $...$ are typeset.")
    ] = None
    no_title: Annotated[bool, option("Plot", "", "Leave the title out.")] = False
    plot_size: Annotated[
        str | None, option("Plot", "WxH", "Width and height, as 7x5 (inches) or 8.6x6cm.")
    ] = None
    dpi: Annotated[str | None, option("Plot", "N", "Dots per inch; 150 by default.")] = None
    panel: Annotated[
        str | None, option("Plot", "NAME", "Only this panel, by its name or its number from 1.")
    ] = None
    field_axis: Annotated[
        str | None,
        option("Plot", "UNIT", "Show fields as b-star or in gauss.", choices=("b-star", "gauss")),
    ] = None

    def __post_init__(self) -> None:
        self._plot_error: InputError | None = None

    def export_formats(self) -> Sequence[str]:
        """Other codes' formats. A command that writes some has a subclass that names them."""
        return ()

    @property
    def is_export(self) -> bool:
        """Whether the result is wanted in another code's format."""
        return self.format is not None and self.format not in TABLE_FORMATS

    @property
    def is_screen(self) -> bool:
        """Whether the result is only to be read, so that a digest serves."""
        return self.output is None and self.columns is None and self.format == "table"

    def inputs(self) -> list[Path]:
        return []

    def check(self, inputs: Sequence[Path]) -> None:
        """Settle the format, and catch what would fail, or destroy an input, before the work."""
        if str(self.output) == "-":
            self.output = None
        self.format = self._chosen_format()
        if self.columns is not None and self.is_export:
            raise InputError(f"--format {self.format} has fixed columns: leave out --columns")
        self._check_plot()
        if self.output and self.format in _FOLDER_FORMATS:
            check_folder(self.output)
        elif self.output:
            check_target(self.output, inputs)
        if self.plot:
            check_target(self.plot, [*inputs, self.output] if self.output else inputs)
        self._can_read_twice = are_plain_files(inputs)  # a pipe can't be

    def _plot_style(self) -> dict[str, Any]:
        """The keywords of `plot` that were asked for."""
        style = {"title": self.plot_title, "size": self.plot_size, "dpi": self.dpi}
        style |= {"panel": self.panel, "field_axis": self.field_axis}
        if self.no_title and self.plot_title is not None:
            raise InputError("give --plot-title or --no-title, not both")
        if self.no_title:
            style["title"] = ""
        return {name: value for name, value in style.items() if value is not None}

    def _check_plot(self) -> None:
        from magcrust.io.results.formats import pick_plot_format

        if self.plot:
            pick_plot_format(self.plot)
        if not (style := self._plot_style()):
            return
        if not self.plot:
            raise InputError("a plot's options, such as --plot-size and --panel, need --plot FILE")
        from magcrust.plots.canvas import Canvas

        Canvas.checked(**style)

    def _chosen_format(self) -> str:
        from magcrust._support.inputs import choice
        from magcrust.io.results.formats import pick_format

        if self.format is None:
            return pick_format(None, self.output)
        name = choice(self.format, "format", (*TABLE_FORMATS, *self.export_formats()))
        return "latex" if name == "tex" else name

    def _chosen_columns(self, table: "ResultTable") -> "ResultTable":
        if self.columns is None:
            return table
        return table.select(table.columns if self.columns == "all" else self.columns.split(","))

    def check_columns(self, small_run: Callable[[], "ResultTable"]) -> None:
        """Try ``--columns`` ahead of a long run, on the table of the smallest run of its kind.

        Which columns there are depends on many options, so no list could be as sure.
        """
        if self.columns not in (None, "all") and self._can_read_twice:
            with warnings.catch_warnings(action="ignore"):  # the real run gives its own
                self._chosen_columns(small_run())

    def draw(self, result: Any) -> None:
        """Plot a result, if that was asked for."""
        if not self.plot:
            return
        from magcrust.api.files import plot

        try:
            plot(result, self.plot, **self._plot_style())
        except InputError as error:
            if self.panel is None:
                raise
            # Which panels there are shows only now, and a slip shouldn't cost a long run's table.
            self._plot_error = error
        else:
            say(f"wrote {self.plot}")

    def finish(self) -> None:
        if self._plot_error:
            raise self._plot_error

    def with_star(self, table: "ResultTable", star: StarOptions) -> "ResultTable":
        """Put depths and masses on the screen, and in LaTeX, if the user has named a star."""
        from magcrust.io.results.catalogue import SCREENS

        is_for_reading = self.is_screen or (self.format == "latex" and self.columns is None)
        if star.given() and is_for_reading:
            wanted = SCREENS[table.meta["result"]].with_star.split()
            return table.select(name for name in wanted if name in table.columns)
        return table

    def emit(self, table: "ResultTable", *followers: "ResultTable") -> None:
        """Print or save a table. ``followers`` are shown after it on the screen."""
        from magcrust.io.files import write_file
        from magcrust.io.results.formats import render
        from magcrust.io.results.terminal import as_text

        table = self._chosen_columns(table)
        if self.output:
            write_file(self.output, render(table, str(self.format)))
            say(f"wrote {self.output}")
        elif self.format == "table":
            width = max(shutil.get_terminal_size().columns, _NARROWEST)
            after = (as_text(one, width, heading=False) for one in followers if self.is_screen)
            show("\n".join([as_text(table, width), *after]))
        else:
            show(render(table, str(self.format)))


@dataclass
class DigestOutput(Output):
    """For commands whose tables are too long to read whole."""

    all_rows: Annotated[
        bool, option("Output", "", "Show every row on the screen and in LaTeX, not a digest.")
    ] = False

    def emit(self, table: "ResultTable", *followers: "ResultTable") -> None:
        if self.all_rows or not (self.is_screen or self.format == "latex"):
            super().emit(table, *followers)
            return
        from magcrust.io.results.digest import digest

        brief = digest(table)
        super().emit(brief.noted(), *(digest(one).table for one in followers))
        if brief.remark:
            say(f"{brief.remark}; --all-rows or --format csv gives them all")
