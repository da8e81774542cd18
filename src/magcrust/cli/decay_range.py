"""The options for a decay over a range of temperatures, and how its results are shown."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from magcrust.cli.console import say
from magcrust.cli.declaring import option
from magcrust.cli.output import Output
from magcrust.cli.temperatures import TEMPERATURE_RANGE, TemperatureRangeOptions
from magcrust.errors import InputError

if TYPE_CHECKING:
    from pathlib import Path

    from magcrust.io.source import HeatSource


def write_source(source: "HeatSource", folder: "Path") -> None:
    """Write a source's files, and name them."""
    from magcrust.io.source import FILE_NAMES

    source.write(folder)
    *others, last = (str(folder / name) for name in FILE_NAMES)
    say(f"wrote {', '.join(others)} and {last}")


@dataclass
class DecayRangeOptions(TemperatureRangeOptions):
    points: Annotated[
        int | None,
        option(
            TEMPERATURE_RANGE,
            "N",
            "How many; 21 by default. --format source chooses its own, and writes a source that "
            "responds to the temperature.",
        ),
    ] = None

    def run(self, decay: Callable[..., Any], table: str, out: Output) -> None:
        """Show the totals at each temperature, or write the source. ``decay`` has the rest."""
        if table != "history":
            raise InputError("a range of temperatures has one table, its totals: leave out --table")
        if out.is_export and self.points is not None:
            raise InputError("--format source chooses its own temperatures: leave out --points")
        out.check_columns(lambda: decay(**self.given() | {"points": 2, "steps": 10})._totals)
        result = decay(**self.given())
        if out.is_export and out.output:
            source, totals = result._source_and_nodes
            out.draw(totals)
            write_source(source, out.output)
        else:
            totals = result._totals
            out.draw(totals)
            out.emit(totals)
        for remark in result._unwarned(totals.meta):
            say(remark)
