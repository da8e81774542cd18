"""``magcrust heat``."""

from magcrust.cli.options import (
    CompressionOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    ModelOptions,
    StarOptions,
    crust_from,
)
from magcrust.cli.output import Output


def heat(
    field: FieldOptions,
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
    """
    from magcrust.api.captures import heat_table

    table = heat_table(crust_from(masses, field, model, star), **levels.given(), **rates.given())
    out.check_columns(lambda: table)
    out.draw(table)
    out.emit(out.with_star(table, star))
