"""``magcrust crust``."""

from magcrust.cli.options import (
    BuriedOptions,
    FieldOptions,
    MassOptions,
    ModelOptions,
    StarOptions,
    crust_from,
)
from magcrust.cli.output import Output


def crust(
    field: FieldOptions,
    buried: BuriedOptions,
    masses: MassOptions,
    model: ModelOptions,
    star: StarOptions,
    out: Output,
) -> None:
    """The layers, from the surface to neutron drip.

    Example: magcrust crust --b-star 2000 --masses ame2020+hfb31
    """
    result = crust_from(masses, field, buried, model, star)
    out.check_columns(result._table)
    out.draw(result)
    out.emit(out.with_star(result._table(), star))
