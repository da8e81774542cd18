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
) -> None:
    """One nuclide's captures down to neutron emission, at a field or over a range.

    Example: magcrust capture 56Fe --b-star 100

    The quantum oscillations: magcrust capture 56Fe --b-star-max 50 --plot sweep.png

    Against temperature: magcrust capture 56Fe -B 0 --temperature-min 1e7 --temperature-max 1e9
    """
    from magcrust._support.fields import fields
    from magcrust.api.heat.chains import chain_table

    b_stars, kelvins, rates = sweep.ranges(field, temperatures, rates)
    setup = setup_from(masses, model)
    setup = setup.with_captures(**levels.given()).with_compression(**rates.given())
    if kelvins is not None:
        b_stars = fields(field.b_star, field.field) if b_stars is None else b_stars
        table = run_temperatures(partial(chain_table, nuclide), b_stars, setup, kelvins, out)
    elif b_stars is None:
        table = chain_table(nuclide, fields(field.b_star, field.field), setup)
        out.check_columns(lambda: table)
    else:
        out.check_columns(lambda: chain_table(nuclide, b_stars[:1], setup))
        table = chain_table(nuclide, b_stars, setup)
    out.draw(table)
    out.emit(table)
