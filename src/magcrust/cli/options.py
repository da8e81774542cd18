"""Groups of options that several commands share.

Numbers are taken as text and checked by the library, so that both give the same messages.
"""

import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from magcrust.cli.console import say, show
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust.io.results.table import ResultTable
    from magcrust.nuclear.massset import MassSet


def option(panel: str | None, metavar: str, help: str, *names: str) -> Any:
    return typer.Option(*names, metavar=metavar, help=help, rich_help_panel=panel)


class Group:
    """Options that go together."""

    def inputs(self) -> list[Path]:
        """The user's files that these options read."""
        return []

    def given(self) -> dict[str, Any]:
        """The options that have a value, as the library's keyword arguments."""
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass
class Field(Group):
    field: Annotated[
        str | None, option("Field", "B", "The field: 1e16, 1e16G, 1d16 or '1e12 T'.")
    ] = None
    b_star: Annotated[
        str | None, option("Field", "X", "The field in units of B_rel = 4.414e13 G.")
    ] = None


@dataclass
class Range(Group):
    b_star_max: Annotated[str | None, option("Range of fields", "X", "The end, as B*.")] = None
    b_star_min: Annotated[
        str | None, option("Range of fields", "X", "The start, as B*; 0 by default.")
    ] = None
    field_max: Annotated[str | None, option("Range of fields", "B", "The end, as 1e17G.")] = None
    field_min: Annotated[str | None, option("Range of fields", "B", "The start.")] = None


@dataclass
class MassesOptions(Group):
    masses: Annotated[
        str | None,
        option(
            "Masses",
            "SET",
            "Shipped names and files joined by +, the leftmost winning; ame2016+hfb24 by default. "
            "'magcrust masses' lists the names.",
        ),
    ] = None
    mass_excess: Annotated[
        list[str] | None,
        option("Masses", "NUCLIDE=E", "A new measurement, as 80Zn=-51.6MeV. Repeatable."),
    ] = None
    mass_unit: Annotated[
        str | None, option("Masses", "UNIT", "keV, MeV or u, for a plain file that doesn't say.")
    ] = None
    mass_columns: Annotated[
        str | None, option("Masses", "NAMES", "A plain file's columns, as Z,N,mass_excess.")
    ] = None

    def inputs(self) -> list[Path]:
        from magcrust.io.loading import split_masses

        parts = split_masses(self.masses) if self.masses else ()
        return [part for part in parts if isinstance(part, Path)]

    def load(self) -> "MassSet":
        from magcrust.io.loading import DEFAULT_MASSES, load_masses

        return load_masses(
            DEFAULT_MASSES if self.masses is None else self.masses,
            mass_excess=self.mass_excess,
            unit=self.mass_unit,
            columns=self.mass_columns,
        )


@dataclass
class ModelOptions(Group):
    method: Annotated[
        str,
        option("Model", "METHOD", "exact, or the paper's analytic for heat, capture, crust, scan."),
    ] = "exact"
    madelung: Annotated[
        str, option("Model", "C", "The lattice constant: bcc, ws (-0.9) or a number.")
    ] = "bcc"
    units: Annotated[
        str, option("Output", "UNITS", "Of pressure: cgs (dyn/cm2) or nuclear (MeV/fm3).")
    ] = "cgs"
    threads: Annotated[
        int | None, option("Model", "N", "Threads for large jobs; all cores by default.")
    ] = None

    def given(self) -> dict[str, Any]:
        from magcrust._support.threads import set_threads

        set_threads(self.threads)
        return {name: value for name, value in vars(self).items() if name != "threads"}


@dataclass
class Levels(Group):
    transitions: Annotated[
        str | None,
        option(
            "Levels", "KIND", "ground (the default), or allowed: the lowest Gamow-Teller level."
        ),
    ] = None
    levels: Annotated[
        list[Path] | None,
        option("Levels", "FILE", "ENSDF, RIPL or CSV levels; implies allowed. Repeatable."),
    ] = None
    level: Annotated[
        list[str] | None,
        option("Levels", "DAUGHTER=E", "Set one by hand, as 56Mn=110.5keV. Repeatable."),
    ] = None

    def inputs(self) -> list[Path]:
        return self.levels or []


@dataclass
class StarOptions(Group):
    mass: Annotated[
        str | None, option("Star", "M", "In solar masses, for depths and masses; 1.4 by default.")
    ] = None
    radius: Annotated[str | None, option("Star", "R", "In km; 12 by default.")] = None


@dataclass
class Law(Group):
    law: Annotated[
        str | None,
        option("Decay", "LAW", "exponential (the default), hall-ohmic, power, or table."),
    ] = None
    tau: Annotated[
        str | None, option("Decay", "YEARS", "Time scale of exponential or power; 1e6 by default.")
    ] = None
    tau_ohm: Annotated[str | None, option("Decay", "YEARS", "Ohmic time; 1e6 by default.")] = None
    tau_hall: Annotated[str | None, option("Decay", "YEARS", "Hall time; 1e4 by default.")] = None
    index: Annotated[
        str | None, option("Decay", "P", "power is B0 (1 + t/tau)^-P; 1 by default.")
    ] = None
    field_table: Annotated[
        Path | None,
        option("Decay", "FILE", "Your table of time_yr and B_G (or b_star); it also gives B0."),
    ] = None

    def inputs(self) -> list[Path]:
        return [self.field_table] if self.field_table else []

    def build(self) -> Any:
        from magcrust._support.inputs import choice
        from magcrust.api.history import FieldHistory
        from magcrust.star import laws

        makers: dict[str, tuple[Any, set[str]]] = {
            "exponential": (laws.ExponentialDecay, {"tau"}),
            "hall-ohmic": (laws.HallOhmicDecay, {"tau_ohm", "tau_hall"}),
            "power": (laws.PowerLawDecay, {"tau", "index"}),
            "table": (lambda field_table: FieldHistory.read(field_table), {"field_table"}),
        }
        values = self.given()
        fitting = (name for name, (_, takes) in makers.items() if set(values) <= takes)
        name = choice(values.pop("law", None) or next(fitting, "exponential"), "law", makers)
        make, takes = makers[name]
        if (extra := set(values) - takes) or (name == "table" and not values):
            flags = [
                " and ".join(f"--{x}".replace("_", "-") for x in sorted(s)) for s in (takes, extra)
            ]
            raise InputError(f"--law {name} takes {flags[0]}" + f", not {flags[1]}" * bool(extra))
        return make(**values)


@dataclass
class Output(Group):
    format: Annotated[
        str | None,
        option("Output", "FORMAT", "table, csv, ecsv, json or latex; by default the extension's."),
    ] = None
    output: Annotated[
        Path | None, option("Output", "FILE", "Write here, not to the screen.", "--output", "-o")
    ] = None
    columns: Annotated[
        str | None, option("Output", "NAMES", "Only these columns, as rho,heat; or all.")
    ] = None
    plot: Annotated[Path | None, option("Output", "FILE", "Also plot, as PNG, PDF or SVG.")] = None

    def _format(self) -> str:
        from magcrust.io.results.formats import pick_format

        return pick_format(self.format, self.output)

    @property
    def is_screen(self) -> bool:
        """Whether the result is only to be read, so that a digest serves."""
        return self.output is None and self.columns is None and self._format() == "table"

    def check(self, inputs: Sequence[Path]) -> None:
        """Catch what would fail, or destroy an input, before the work is done."""
        from magcrust.io.results.formats import pick_plot_format

        if str(self.output) == "-":
            self.output = None
        self._format()
        if self.plot:
            pick_plot_format(self.plot)
        taken = {path.resolve() for path in inputs}
        for path in filter(None, (self.output, self.plot)):
            if path.resolve() in taken:
                raise InputError(f"won't write {path}: this command also uses that file")
            if not path.resolve().parent.is_dir():
                raise InputError(f"can't write {path}: its folder doesn't exist")
            taken.add(path.resolve())

    def draw(self, result: Any) -> None:
        if self.plot:
            from magcrust.api.files import plot

            plot(result, self.plot)
            say(f"wrote {self.plot}")

    def emit(self, table: "ResultTable", *followers: "ResultTable") -> None:
        """Print or save a table. ``followers`` are shown after it on the screen."""
        from magcrust.io.files import write_file
        from magcrust.io.results.formats import render
        from magcrust.io.results.terminal import as_text

        if self.columns is not None:
            names = table.columns if self.columns == "all" else self.columns.split(",")
            table = table.select(names)
        if self.output:
            write_file(self.output, render(table, self._format()))
            say(f"wrote {self.output}")
        elif self._format() == "table":
            width = max(shutil.get_terminal_size().columns, 40)
            after = (as_text(one, width, heading=False) for one in followers if self.is_screen)
            show("\n".join([as_text(table, width), *after]))
        else:
            show(render(table, self._format()))


@dataclass
class EosOutput(Output):
    format: Annotated[
        str | None,
        option(
            "Output",
            "FORMAT",
            "table, csv, ecsv, json or latex; or for other codes compose (--output is a folder), "
            "lal, nscool or matins.",
        ),
    ] = None

    @property
    def is_export(self) -> bool:
        from magcrust.io.results.formats import FORMATS

        return self._format() not in FORMATS

    def _format(self) -> str:
        from magcrust._support.inputs import choice
        from magcrust.api.export import EXPORT_FORMATS
        from magcrust.io.results.formats import FORMATS

        if self.format is None:
            return super()._format()
        return choice(self.format, "format", (*FORMATS, *EXPORT_FORMATS))
