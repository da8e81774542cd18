"""``magcrust crust``."""

from functools import partial

from magcrust.cli.options import (
    BuriedOptions,
    CorrectedModelOptions,
    FieldOptions,
    MassOptions,
    StarOptions,
    SweepOptions,
    crust_from,
    setup_from,
)
from magcrust.cli.output import Output
from magcrust.cli.sweeping import run_sweep
from magcrust.errors import InputError


def crust(
    field: FieldOptions,
    buried: BuriedOptions,
    sweep: SweepOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    star: StarOptions,
    out: Output,
) -> None:
    """The layers, from the surface to neutron drip.

    Example: magcrust crust --b-star 2000 --masses ame2020+hfb31

    Held up by a buried field: magcrust crust -B 1e15G --buried-field 1e16G
    """
    if (b_stars := sweep.b_stars(field)) is None:
        result = crust_from(masses, field, buried, model, star)
        table = result._table()
        out.check_columns(lambda: table)
        out.draw(result)
    elif buried.given():
        raise InputError(
            "a range of fields needs one field for the whole of each crust: with a buried field, "
            "give one --field for its uniform part"
        )
    else:
        from magcrust.api.sweeps import crust_sweep_table

        setup = setup_from(masses, model).with_star(**star.given())
        table = run_sweep(partial(crust_sweep_table, setup=setup), b_stars, out)
        out.draw(table)
    out.emit(out.with_star(table, star))
