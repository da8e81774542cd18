"""``magcrust eos``."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, cast

from magcrust.cli.console import say, show
from magcrust.cli.declaring import option
from magcrust.cli.options import (
    BuriedOptions,
    CorrectedModelOptions,
    FieldOptions,
    MassOptions,
    StarOptions,
    crust_from,
)
from magcrust.cli.output import TABLE_FORMATS, Output
from magcrust.errors import InputError


@dataclass
class EosOutput(Output):
    format: Annotated[
        str | None,
        option(
            "Output",
            "FORMAT",
            "table, csv, ecsv, json or latex (tex); or for other codes compose (--output is a "
            "folder), lal, nscool or matins.",
            choices=(*TABLE_FORMATS, "compose", "lal", "nscool", "matins"),
        ),
    ] = None

    def export_formats(self) -> Sequence[str]:
        from magcrust.api.export import EXPORT_FORMATS

        return tuple(EXPORT_FORMATS)


def eos(
    field: FieldOptions,
    buried: BuriedOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    star: StarOptions,
    out: EosOutput,
    pressure: Annotated[
        list[str] | None,
        option("Grid", "P", "A pressure, in the --units or as '1e-4 MeV/fm3'. Repeatable."),
    ] = None,
    density: Annotated[
        list[str] | None,
        option("Grid", "RHO", "Or a density, as 1e10 (g/cm3) or '1e-5 fm-3'. Repeatable."),
    ] = None,
    points: Annotated[
        int | None, option("Grid", "N", "Grid points beside those at jumps; 200 by default.")
    ] = None,
    join: Annotated[
        Path | None,
        option(
            "Output", "FILE", "Continue a lal, nscool or matins table with this whole-star one."
        ),
    ] = None,
) -> None:
    """The equation of state, as a table or in another code's format.

    Example: magcrust eos --field 1e16G --format nscool --output crust.dat
    """
    from magcrust.api.eos import DEFAULT_POINTS, Sampling, eos_table

    if (pressure or density) and (points is not None or out.is_export):
        flag = "--pressure" if pressure else "--density"
        raise InputError(f"{flag} goes with neither --points nor another code's format")
    if join and not out.is_export:
        raise InputError("--join needs --format lal, nscool or matins")
    crust = crust_from(masses, field, buried, model, star)
    # Another code's format has a grid, and a limit on it, of its own.
    at = Sampling.checked(
        pressure, density, DEFAULT_POINTS if points is None or out.is_export else points
    )
    out.check_columns(lambda: eos_table(crust, at._replace(points=2)))
    table = eos_table(crust, at)
    out.draw(table)
    if not out.is_export:
        out.emit(out.with_star(table, star))
        return
    from magcrust.api.export import ExportFormat, export_eos, export_text

    format = cast(ExportFormat, out.format)
    if out.output:
        export = export_eos(crust, out.output, format, join=join, points=points)
        say(f"wrote {out.output}")
    else:
        text, export = export_text(crust, format, join=join, points=points)
        show(text)
    for note in export.notes:
        say(note)
