"""The options that choose the weak transitions, and that show them in place of a result."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from magcrust.cli.declaring import Options, option
from magcrust.cli.output import Output
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust.api.setup import Setup
    from magcrust.io.results.table import ResultTable

_TABLES = ("reactions", "transitions")


@dataclass
class TransitionOptions(Options):
    log_ft: Annotated[
        str | None, option("Transitions", "X", "Of an assumed allowed one; 5 by default.")
    ] = None
    strengths: Annotated[
        Path | None,
        option("Transitions", "FILE", "Your own; they replace all others between their pairs."),
    ] = None
    levels: Annotated[
        list[Path] | None,
        option("Transitions", "FILE", "ENSDF, RIPL or CSV levels, for assumed ones. Repeatable."),
    ] = None
    level: Annotated[
        list[str] | None,
        option("Transitions", "DAUGHTER=E", "Set one by hand, as 56Mn=110.5keV. Repeatable."),
    ] = None


@dataclass
class TableChoice(Options):
    table: Annotated[
        str | None,
        option(
            "Output",
            "NAME",
            "reactions (the default), or transitions: the weak transitions behind the net heat, "
            "in a form that --strengths reads.",
            choices=_TABLES,
        ),
    ] = None

    def shown(self, solve: Callable[["Setup"], "ResultTable"], setup: "Setup", out: Output) -> bool:
        """Show the transitions behind the reactions of ``solve``, if they were asked for."""
        from magcrust._support.inputs import choice

        if choice(self.table or "reactions", "table", _TABLES) != "transitions":
            return False
        from magcrust.api.weak_transitions import transitions_behind

        show_transitions(transitions_behind(solve, setup), out)
        return True


def show_transitions(table: "ResultTable", out: Output) -> None:
    """Print or save a table of transitions."""
    if out.plot:
        raise InputError("the table of transitions has no plot: leave out --plot")
    if out.is_export:
        raise InputError(f"--format {out.format} has a table of its own: leave out --table")
    out.emit(table)
