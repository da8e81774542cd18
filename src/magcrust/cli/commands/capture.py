"""``magcrust capture``."""

from typing import Annotated

from magcrust.cli.declaring import argument
from magcrust.cli.options import (
    CompressionOptions,
    CorrectedModelOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    SweepOptions,
    setup_from,
)
from magcrust.cli.output import Output


def capture(
    nuclide: Annotated[str, argument("NUCLIDE", "As 56Fe, fe56 or Fe-56.")],
    field: FieldOptions,
    sweep: SweepOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    levels: LevelOptions,
    rates: CompressionOptions,
    out: Output,
) -> None:
    """One nuclide's captures down to neutron emission, at a field or over a range.

    Example: magcrust capture 56Fe --b-star 100

    The quantum oscillations: magcrust capture 56Fe --b-star-max 50 --plot sweep.png
    """
    from magcrust._support.fields import fields
    from magcrust.api.heat.chains import chain_table

    b_stars = sweep.b_stars(field)
    setup = setup_from(masses, model)
    setup = setup.with_captures(**levels.given()).with_compression(**rates.given())
    if b_stars is None:
        table = chain_table(nuclide, fields(field.b_star, field.field), setup)
        out.check_columns(lambda: table)
    else:
        out.check_columns(lambda: chain_table(nuclide, b_stars[:1], setup))
        table = chain_table(nuclide, b_stars, setup)
    out.draw(table)
    out.emit(table)
