"""``magcrust capture``."""

from functools import partial
from typing import Annotated

from magcrust.cli.declaring import argument
from magcrust.cli.options import (
    CompressionOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    ModelOptions,
    SweepOptions,
)
from magcrust.cli.output import Output


def capture(
    nuclide: Annotated[str, argument("NUCLIDE", "As 56Fe, fe56 or Fe-56.")],
    field: FieldOptions,
    sweep: SweepOptions,
    masses: MassOptions,
    model: ModelOptions,
    levels: LevelOptions,
    rates: CompressionOptions,
    out: Output,
) -> None:
    """One nuclide's captures down to neutron emission, at a field or over a range.

    Example: magcrust capture 56Fe --b-star 100

    The quantum oscillations: magcrust capture 56Fe --b-star-max 50 --plot sweep.png
    """
    from magcrust.api.captures import chain_table

    b_stars = sweep.b_stars(field)
    settings = model.given() | levels.given() | rates.given()
    chains = partial(chain_table, nuclide, masses=masses.load(), **settings)
    if b_stars is None:
        table = chains(**field.given())
        out.check_columns(lambda: table)
    else:
        out.check_columns(lambda: chains(b_star=b_stars[:1]))
        table = chains(b_star=b_stars)
    out.draw(table)
    out.emit(table)
