"""The options that show what a mass changes."""

import textwrap
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from magcrust.cli.console import say, show
from magcrust.cli.declaring import Options, option
from magcrust.cli.options import MassOptions, StarOptions, mass_files
from magcrust.cli.output import Output
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust.api.new_mass.comparison import Comparison
    from magcrust.io.results.table import ResultTable

_HEADING = "What a mass changes"


@dataclass
class CompareOptions(Options):
    compare_with: Annotated[
        str | None,
        option(
            _HEADING,
            "SET",
            "Show only what differs from this mass set, which --mass-excess leaves alone. --plot "
            "draws both crusts, against pressure or with --panel depth.",
        ),
    ] = None

    def inputs(self) -> list[Path]:
        return mass_files(self.compare_with) if self.compare_with else []

    def sides(self, masses: MassOptions) -> tuple[MassOptions, MassOptions | None]:
        """The run's own masses, and those to compare with, if any.

        The options that say how to read a file go to whichever of them has one.
        """
        if self.compare_with is None:
            return masses, None
        if not self.inputs():
            return masses, MassOptions(self.compare_with)
        other = replace(masses, masses=self.compare_with, mass_excess=None)
        return masses if masses.inputs() else MassOptions(masses.masses, masses.mass_excess), other


@dataclass
class MarginOptions(Options):
    margins: Annotated[
        list[str] | None,
        option(
            _HEADING,
            "NUCLIDES",
            "How much more bound each must be to enter the crust, or less to leave it. As "
            "79Cu,80Zn; or layers, for all of the crust's. Repeatable.",
            choices=("layers",),
        ),
    ] = None
    candidates: Annotated[
        int | None, option(_HEADING, "N", "The same for the N nuclides nearest to entering.")
    ] = None


def refuse_a_range(*groups: Options) -> None:
    """For a command that was given a range: these options have no meaning over one."""
    for name in (name for group in groups for name in group.given()):
        raise InputError(
            f"--{name.replace('_', '-')} is for one field and one temperature, not for a range"
        )


def emit_differences(
    comparison: "Comparison", tables: "list[ResultTable]", star: StarOptions, out: Output
) -> None:
    """Plot, and write the first table; on the screen, all. If one is empty, say that in words."""
    from magcrust.api.new_mass.comparison import NOTHING_DIFFERS
    from magcrust.io.results.totals import grand_totals
    from magcrust.io.results.values import one_line

    out.check_columns(lambda: tables[0])
    out.draw(comparison)
    if not out.is_screen:
        tables = tables[:1]
    same = [x for table in tables for x in table.meta["notes"] if x.startswith(NOTHING_DIFFERS)]
    if shown := [table for table in tables if len(table) or not out.is_screen]:
        totals = [grand_totals(tables[0].meta)] if "totals" in tables[0].meta else []
        out.emit(out.with_star(shown[0], star), *shown[1:], *totals)
    for note in same:
        if out.is_screen:
            show("\n" * bool(shown) + textwrap.fill(one_line(note[0].upper() + note[1:])) + ".\n")
        else:
            say(note)
