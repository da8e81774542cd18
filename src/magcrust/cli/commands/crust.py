"""``magcrust crust``."""

from functools import partial

from magcrust.cli.new_mass import CompareOptions, MarginOptions, emit_differences, refuse_a_range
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
    compare: CompareOptions,
    margins: MarginOptions,
    model: CorrectedModelOptions,
    star: StarOptions,
    out: Output,
) -> None:
    """The layers, from the surface to neutron drip.

    Example: magcrust crust --b-star 2000 --masses ame2020+hfb31

    Held up by a buried field: magcrust crust -B 1e15G --buried-field 5e15G

    What a mass changes: magcrust crust -B 0 --mass-excess 79Cu=-43.5 --compare-with ame2016+hfb24

    Which to measure next: magcrust crust -B 0 --candidates 10
    """
    if (b_stars := sweep.b_stars(field)) is not None:
        refuse_a_range(compare, margins)
        if buried.given():
            raise InputError(
                "a range of fields needs one field for the whole of each crust: with a buried "
                "field, give one --field for its uniform part"
            )
        from magcrust.api.sweeps import crust_sweep_table

        setup = setup_from(masses, model).with_star(**star.given())
        table = run_sweep(partial(crust_sweep_table, setup=setup), b_stars, out)
        out.draw(table)
        out.emit(out.with_star(table, star))
        return
    if margins.given() and (compare.given() or out.plot):
        raise InputError("--margins and --candidates go with neither --compare-with nor --plot")
    masses, reference = compare.sides(masses)
    result = crust_from(masses, field, buried, model, star)
    if reference:
        from magcrust.api.new_mass.comparison import compared

        comparison = compared(result, reference.load(), result._setup)
        emit_differences(comparison, [comparison._layers()], star, out)
        return
    if margins.given():
        from magcrust.api.new_mass.margin_table import margin_table

        table = margin_table(result, margins.margins, margins.candidates)
    else:
        table = result._table()
    out.check_columns(lambda: table)
    out.draw(result)
    out.emit(out.with_star(table, star))
