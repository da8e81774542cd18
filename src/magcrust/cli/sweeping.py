"""Running a calculation over a range of fields, of temperatures, or of both."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Annotated, NamedTuple

from magcrust.cli.console import progress_bar
from magcrust.cli.declaring import option
from magcrust.cli.options import RANGE, CompressionOptions, FieldOptions, SweepOptions
from magcrust.cli.output import Output
from magcrust.cli.temperatures import TemperatureRangeOptions

if TYPE_CHECKING:
    from magcrust._support.types import Floats
    from magcrust.api.setup import Setup
    from magcrust.io.results.table import ResultTable

_POINTS_OF_A_GRID = 11  # in each of two ranges


class Ranges(NamedTuple):
    """What a command runs over; None where it has one value."""

    b_stars: "Floats | None"
    kelvins: "Floats | None"
    rates: CompressionOptions  # with the first of the temperatures


@dataclass
class CaptureSweepOptions(SweepOptions):
    points: Annotated[
        int | None,
        option(
            RANGE,
            "N",
            "How many in each range. By default 500 fields, or 21 temperatures, or 11 of each if "
            "both have a range.",
        ),
    ] = None

    def ranges(
        self,
        field: FieldOptions,
        temperatures: TemperatureRangeOptions,
        rates: CompressionOptions,
        most_fields: int | None = None,
    ) -> Ranges:
        if not temperatures.given():
            return Ranges(self.b_stars(field, most_fields), None, rates)
        from magcrust._support.inputs import range_points
        from magcrust.api.heat.temperatures import MOST_CASES, checked_temperatures

        is_grid = any(name.endswith(("_min", "_max")) for name in self.given())
        points = _POINTS_OF_A_GRID if is_grid and self.points is None else self.points
        if is_grid:
            points = range_points(points, MOST_CASES, ranges=2)
        ends = temperatures.temperature_min, temperatures.temperature_max
        first, kelvins = checked_temperatures(rates.temperature, *ends, points)
        b_stars = replace(self, points=points if is_grid else None).b_stars(field)
        return Ranges(b_stars, kelvins, replace(rates, temperature=first))


def run_sweep(solve: Callable[..., "ResultTable"], b_stars: "Floats", out: Output) -> "ResultTable":
    """Try ``--columns`` on the first field, and then solve them all under a progress bar."""
    out.check_columns(lambda: solve(b_stars[:1]))
    with progress_bar("fields", always=False) as progress:
        return solve(b_stars, progress=progress)


def run_temperatures(
    solve: Callable[["Floats", "Setup"], "ResultTable"],
    b_stars: "Floats",
    setup: "Setup",
    kelvins: "Floats",
    out: Output,
) -> "ResultTable":
    """As `run_sweep`, with one field or several at each temperature."""
    from magcrust.api.heat.temperatures import over_temperatures

    first = b_stars[:1] if b_stars.ndim else b_stars
    out.check_columns(lambda: over_temperatures(partial(solve, first), setup, kelvins[:1]))
    with progress_bar("temperatures", always=False) as progress:
        return over_temperatures(partial(solve, b_stars), setup, kelvins, progress, b_stars.size)
