"""``magcrust masses``."""

from magcrust.cli.options import MassOptions
from magcrust.cli.output import Output
from magcrust.errors import InputError


def masses(masses: MassOptions, out: Output) -> None:
    """The mass tables on offer; with --masses, that set's rows.

    Example: magcrust masses --masses ame2020+hfb31 --output masses.csv
    """
    from magcrust.api.masses import rows_table, sets_table

    if out.plot and not masses.given():
        raise InputError("the plot is a chart of one mass set: add --masses")
    table = rows_table(masses.load()) if masses.given() else sets_table()
    out.check_columns(lambda: table)
    out.draw(table)
    out.emit(table)
