"""``magcrust heat``."""

from functools import partial

from magcrust.cli.options import (
    CompressionOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    ModelOptions,
    StarOptions,
    SweepOptions,
    crust_from,
)
from magcrust.cli.output import Output
from magcrust.cli.sweeping import run_sweep


def heat(
    field: FieldOptions,
    sweep: SweepOptions,
    masses: MassOptions,
    model: ModelOptions,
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
    settings = levels.given() | rates.given()
    if (b_stars := sweep.b_stars(field)) is None:
        from magcrust.api.heat import heat_table

        table = heat_table(crust_from(masses, field, model, star), **settings)
        out.check_columns(lambda: table)
    else:
        from magcrust.api.sweeps import heat_sweep_table

        settings |= model.given() | star.given()
        table = run_sweep(partial(heat_sweep_table, masses=masses.load(), **settings), b_stars, out)
    out.draw(table)
    out.emit(out.with_star(table, star))
