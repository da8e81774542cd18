"""``magcrust heat``."""

from functools import partial

from magcrust.cli.options import (
    CompressionOptions,
    CorrectedModelOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    StarOptions,
    SweepOptions,
    setup_from,
)
from magcrust.cli.output import Output
from magcrust.cli.sweeping import run_sweep


def heat(
    field: FieldOptions,
    sweep: SweepOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    levels: LevelOptions,
    rates: CompressionOptions,
    star: StarOptions,
    out: Output,
) -> None:
    """Every capture that each layer's matter goes through, and its heat.

    Example: magcrust heat --field 1e16G --plot heat.png

    What the neutrinos leave of it: magcrust heat --field 1e16G --temperature 1e8K

    One table for many fields: magcrust heat --field-max 1e17G --output heat.csv
    """
    from magcrust.api.crust import solved_crust
    from magcrust.api.heat.sources import heat_table

    b_stars = sweep.b_stars(field)
    setup = setup_from(masses, model).with_star(**star.given())
    setup = setup.with_captures(**levels.given()).with_compression(**rates.given())
    if b_stars is None:
        table = heat_table(solved_crust(field.b_star_value(), setup), setup)
        out.check_columns(lambda: table)
    else:
        from magcrust.api.sweeps import heat_sweep_table

        table = run_sweep(partial(heat_sweep_table, setup=setup), b_stars, out)
    out.draw(table)
    out.emit(out.with_star(table, star))
