"""``magcrust capture``."""

from functools import partial
from typing import Annotated

from magcrust.cli.declaring import argument
from magcrust.cli.options import (
    CompressionOptions,
    CorrectedModelOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    setup_from,
)
from magcrust.cli.output import Output
from magcrust.cli.sweeping import CaptureSweepOptions, run_temperatures
from magcrust.cli.temperatures import TemperatureRangeOptions
from magcrust.cli.weak_options import TableChoice


def capture(
    nuclide: Annotated[str, argument("NUCLIDE", "As 56Fe, fe56 or Fe-56.")],
    field: FieldOptions,
    sweep: CaptureSweepOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    levels: LevelOptions,
    rates: CompressionOptions,
    temperatures: TemperatureRangeOptions,
    out: Output,
    other: TableChoice,
) -> None:
    """One nuclide's captures down to neutron emission, at a field or over a range.

    Example: magcrust capture 56Fe --b-star 100

    The quantum oscillations: magcrust capture 56Fe --b-star-max 50 --plot sweep.png

    Against temperature: magcrust capture 56Fe -B 0 --temperature-min 1e7 --temperature-max 1e9
    """
    from magcrust._support.fields import MOST_POINTS, fields
    from magcrust.api.heat.chains import chain_table

    b_stars, kelvins, rates = sweep.ranges(field, temperatures, rates, MOST_POINTS)
    setup = setup_from(masses, model)
    setup = setup.with_captures(**levels.given()).with_compression(**rates.given())
    b_stars = fields(field.b_star, field.field) if b_stars is None else b_stars
    if other.shown(partial(chain_table, nuclide, b_stars), setup, out):
        return
    if kelvins is not None:
        table = run_temperatures(partial(chain_table, nuclide), b_stars, setup, kelvins, out)
    elif not b_stars.ndim:
        table = chain_table(nuclide, b_stars, setup)
        out.check_columns(lambda: table)
    else:
        out.check_columns(lambda: chain_table(nuclide, b_stars[:1], setup))
        table = chain_table(nuclide, b_stars, setup)
    out.draw(table)
    out.emit(table)
