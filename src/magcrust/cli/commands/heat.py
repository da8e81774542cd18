"""``magcrust heat``."""

from functools import partial
from typing import TYPE_CHECKING

from magcrust.cli.console import say
from magcrust.cli.new_mass import CompareOptions, emit_differences, refuse_a_range
from magcrust.cli.options import (
    CompressionOptions,
    CorrectedModelOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    StarOptions,
    setup_from,
)
from magcrust.cli.output import Output
from magcrust.cli.sweeping import CaptureSweepOptions, run_sweep, run_temperatures
from magcrust.cli.temperatures import TemperatureRangeOptions
from magcrust.cli.weak_options import TableChoice
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust._support.types import Floats
    from magcrust.api.arguments import Progress
    from magcrust.api.setup import Setup
    from magcrust.io.results.table import ResultTable


def heat(
    field: FieldOptions,
    sweep: CaptureSweepOptions,
    masses: MassOptions,
    compare: CompareOptions,
    model: CorrectedModelOptions,
    levels: LevelOptions,
    rates: CompressionOptions,
    temperatures: TemperatureRangeOptions,
    star: StarOptions,
    out: Output,
    other: TableChoice,
) -> None:
    """Every capture that each layer's matter goes through, and its heat.

    The energies are for every layer compressed to neutron emission. decay gives what a falling
    field releases.

    Example: magcrust heat --field 1e16G --plot heat.png

    What the neutrinos leave of it: magcrust heat --field 1e16G --temperature 1e8K

    Against temperature: magcrust heat -B 1e16G --temperature-min 1e7 --temperature-max 1e9

    One table for many fields: magcrust heat --field-max 1e17G --output heat.csv

    What other masses change: magcrust heat -B 0 --masses ame2020+hfb24 --compare-with ame2016+hfb24
    """
    from magcrust._support.fields import fields
    from magcrust.api.heat.totals import ALL_COMPRESSED

    b_stars, kelvins, rates = sweep.ranges(field, temperatures, rates)
    if b_stars is not None or kelvins is not None:
        refuse_a_range(compare)
    masses, reference = compare.sides(masses)
    setup = setup_from(masses, model).with_star(**star.given())
    setup = setup.with_captures(**levels.given()).with_compression(**rates.given())
    if reference:
        if other.table not in (None, "reactions"):
            raise InputError("--compare-with has a table of its own: leave out --table")
        from magcrust.api.crust import solved_crust
        from magcrust.api.new_mass.comparison import compared

        found = compared(solved_crust(field.b_star_value(), setup), reference.load(), setup)
        emit_differences(found, [found._reactions(), found._layers()], star, out)
        return
    b_stars = fields(field.b_star, field.field) if b_stars is None else b_stars
    if other.shown(partial(_table, b_stars), setup, out):
        return
    if kelvins is not None:
        table = run_temperatures(_table, b_stars, setup, kelvins, out)
    elif b_stars.ndim:
        table = run_sweep(partial(_table, setup=setup), b_stars, out)
    else:
        table = _table(b_stars, setup)
        out.check_columns(lambda: table)
    out.draw(table)
    out.emit(out.with_star(table, star))
    if out.format == "table" and "energy" in (out.columns or ""):  # the totals may not be shown
        say(ALL_COMPRESSED)


def _table(b_star: "Floats", setup: "Setup", progress: "Progress" = None) -> "ResultTable":
    """At one field, or over a flat array of them."""
    from magcrust.api.crust import solved_crust
    from magcrust.api.heat.sources import heat_table

    if not b_star.ndim:
        return heat_table(solved_crust(float(b_star), setup), setup)
    from magcrust.api.sweeps import heat_sweep_table

    return heat_sweep_table(b_star, setup=setup, progress=progress)
