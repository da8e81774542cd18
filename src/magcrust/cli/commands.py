"""The commands."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from magcrust.cli.console import progress_bar, say, show
from magcrust.cli.options import (
    EosOutput,
    Field,
    Law,
    Levels,
    MassesOptions,
    ModelOptions,
    Output,
    Range,
    StarOptions,
    option,
)
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust.api.crust import Crust
    from magcrust.io.results.table import ResultTable

_SCREEN_ROWS = 25
_SCREEN_PROBABILITY = 0.05


def _crust(field: Field, masses: MassesOptions, model: ModelOptions, star: StarOptions) -> "Crust":
    from magcrust.api.crust import outer_crust

    return outer_crust(masses=masses.load(), **field.given(), **model.given(), **star.given())


def _with_star(table: "ResultTable", star: StarOptions, out: Output) -> "ResultTable":
    """Put depths and masses on the screen if the user has named a star."""
    from magcrust.io.results.catalogue import SCREENS

    if star.given() and out.is_screen:
        wanted = SCREENS[table.meta["result"]].with_star.split()
        return table.select(name for name in wanted if name in table.columns)
    return table


def heat(
    field: Field,
    masses: MassesOptions,
    model: ModelOptions,
    levels: Levels,
    star: StarOptions,
    out: Output,
) -> None:
    """Every capture that each layer's matter goes through, and its heat.

    Example: magcrust heat --field 1e16G --plot heat.png
    """
    from magcrust.api.captures import heat_table

    table = heat_table(_crust(field, masses, model, star), **levels.given())
    out.draw(table)
    out.emit(_with_star(table, star, out))


def crust(
    field: Field, masses: MassesOptions, model: ModelOptions, star: StarOptions, out: Output
) -> None:
    """The layers, from the surface to neutron drip.

    Example: magcrust crust --b-star 2000 --masses ame2020+hfb31
    """
    result = _crust(field, masses, model, star)
    out.draw(result)
    out.emit(_with_star(result._table(), star, out))


def capture(
    nuclide: Annotated[str, typer.Argument(metavar="NUCLIDE", help="As 56Fe, fe56 or Fe-56.")],
    field: Field,
    sweep: Range,
    masses: MassesOptions,
    model: ModelOptions,
    levels: Levels,
    out: Output,
    points: Annotated[
        int | None, option("Range of fields", "N", "How many fields; 500 by default.")
    ] = None,
    log: Annotated[
        bool, option("Range of fields", "", "Space the fields evenly in log B.", "--log")
    ] = False,
) -> None:
    """One nuclide's captures down to neutron emission, at a field or over a range.

    Example: magcrust capture 56Fe --b-star 100

    The quantum oscillations: magcrust capture 56Fe --b-star-max 50 --plot sweep.png
    """
    from magcrust._support.fields import spaced_fields
    from magcrust.api.captures import chain_table

    fields = field.given()
    if sweep.given():
        if fields:
            raise InputError("give one field or a range of fields, not both")
        points = 500 if points is None else points
        fields = {"b_star": spaced_fields(points, log, **sweep.given())}
    elif points is not None or log:
        raise InputError("--points and --log need a range: add --b-star-max or --field-max")
    table = chain_table(nuclide, masses=masses.load(), **fields, **model.given(), **levels.given())
    out.draw(table)
    out.emit(table)


def scan(
    fields: Range,
    masses: MassesOptions,
    model: ModelOptions,
    out: Output,
    resolution: Annotated[
        str | None,
        option(
            "Range of fields",
            "R",
            "Find every change that lasts longer than R times max(B*, 1); 0.0025 by default.",
        ),
    ] = None,
) -> None:
    """The fields at which a nuclide comes or goes. Its plot is the phase diagram.

    Example: magcrust scan --b-star-max 2200 --plot phases.png
    """
    from magcrust.api.scan import DEFAULT_RESOLUTION, scan

    with progress_bar("scanning", always=False) as progress:
        result = scan(
            masses=masses.load(),
            resolution=DEFAULT_RESOLUTION if resolution is None else resolution,
            progress=progress,
            **fields.given(),
            **model.given(),
        )
    out.draw(result)
    out.emit(result._changes())


def eos(
    field: Field,
    masses: MassesOptions,
    model: ModelOptions,
    star: StarOptions,
    out: EosOutput,
    pressure: Annotated[
        list[str] | None, option("Grid", "P", "A pressure, in the --units. Repeatable.")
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
    from magcrust.api.eos import DEFAULT_POINTS, eos_table

    if pressure and (points is not None or out.is_export):
        raise InputError("--pressure goes with neither --points nor another code's format")
    if out.columns and out.is_export:
        raise InputError(f"--format {out.format} has fixed columns: leave out --columns")
    if join and not out.is_export:
        raise InputError("--join needs --format lal, nscool or matins")
    result = _crust(field, masses, model, star)
    table = eos_table(result, pressure or None, points=DEFAULT_POINTS if points is None else points)
    out.draw(table)
    if not out.is_export:
        out.emit(_with_star(table, star, out))
        return
    from magcrust.api.export import export_eos, export_text

    if out.output:
        export = export_eos(result, out.output, str(out.format), join=join, points=points)
        say(f"wrote {out.output}")
    else:
        text, export = export_text(result, str(out.format), join=join, points=points)
        show(text)
    for note in export.notes:
        say(note)


def decay(
    field: Field,
    law: Law,
    masses: MassesOptions,
    model: ModelOptions,
    levels: Levels,
    star: StarOptions,
    out: Output,
    until: Annotated[
        str | None, option("Decay", "YEARS", "The end; by default when about 1% of B is left.")
    ] = None,
    support: Annotated[
        str, option("Decay", "F", "The share of the lost magnetic pressure that matter takes up.")
    ] = "1",
    steps: Annotated[int | None, option("Decay", "N", "Time steps; 800 by default.")] = None,
    table: Annotated[
        str,
        option(
            "Output",
            "NAME",
            "history (power and energy), reactions (when and where), layers (first captures) or "
            "rates (erg/cm3/s by density and time).",
        ),
    ] = "history",
) -> None:
    """Heating as the field decays: an upper limit, with no neutrino losses.

    Example: magcrust decay --b-star 2000 --law exponential --tau 1e6 --plot decay.png
    """
    from magcrust._support.inputs import choice
    from magcrust.api.decay import DEFAULT_STEPS, UPPER_LIMIT, decay

    name = choice(table, "table", ("history", "reactions", "layers", "rates"))
    history = law.build()
    if law.field_table and not field.given():
        field = Field(b_star=history.b_star[0])
    result = decay(
        _crust(field, masses, model, star),
        history,
        until=until,
        support=support,
        steps=DEFAULT_STEPS if steps is None else steps,
        **levels.given(),
    )
    out.draw(result)
    if name == "history" and out.is_screen:
        whole = result._history()
        rows = {round(i * (len(whole) - 1) / _SCREEN_ROWS) for i in range(_SCREEN_ROWS + 1)}
        out.emit(whole.take(sorted(rows)), result._layers())
        say(f"this is a digest of {len(whole)} times; --format csv gives them all")
    else:
        out.emit(getattr(result, f"_{name}")())
    say(UPPER_LIMIT)


def ensemble(
    field: Field,
    masses: MassesOptions,
    model: ModelOptions,
    levels: Levels,
    out: Output,
    samples: Annotated[
        int | None, option("Samples", "N", "Draws of the masses; 1000 by default.")
    ] = None,
    seed: Annotated[int, option("Samples", "S", "The same seed gives the same result.")] = 0,
    models: Annotated[
        str | None,
        option(
            "Samples",
            "NAMES",
            "Compare models, as hfb24,hfb31,frdm2012 or all; each replaces the last of --masses.",
        ),
    ] = None,
    sigma_scale: Annotated[str, option("Samples", "X", "A factor on every uncertainty.")] = "1",
    model_sigma: Annotated[
        str | None, option("Samples", "MEV", "The model's uncertainty; by default its rms error.")
    ] = None,
    percentiles: Annotated[str, option("Samples", "LIST", "Which to report.")] = "16,50,84",
    scheduler: Annotated[
        str | None, option("Samples", "ADDRESS", "Run on this Dask cluster.")
    ] = None,
    table: Annotated[
        str,
        option(
            "Output", "NAME", "layers, captures, totals, or influence (the masses that matter)."
        ),
    ] = "layers",
) -> None:
    """Error bars from the masses, drawn independently or taken from several models.

    Example: magcrust ensemble --field 1e16G --samples 1000 --seed 1 --plot bands.png
    """
    from magcrust._support.inputs import choice, number
    from magcrust.api.ensemble import ensemble

    name = choice(table, "table", ("layers", "captures", "totals", "influence"))
    with progress_bar("samples") as progress:
        result = ensemble(
            masses=masses.load(),
            samples=samples,
            seed=seed,
            models=models,
            sigma_scale=sigma_scale,
            model_sigma=model_sigma,
            percentiles=[number(word, "a percentile") for word in percentiles.split(",")],
            scheduler=scheduler,
            progress=progress,
            **field.given(),
            **model.given(),
            **levels.given(),
        )
    out.draw(result)
    found = getattr(result, f"_{name}")()
    if out.is_screen and "probability" in found.columns:
        likely = found["probability"] >= _SCREEN_PROBABILITY
        followers = (result._totals(), result._influence().take(slice(8))) * (name == "layers")
        out.emit(found.take(likely), *followers)
        if hidden := (~likely).sum():
            say(f"{hidden} rows of probability under {_SCREEN_PROBABILITY} are in --format csv")
    else:
        out.emit(found)


def masses(masses: MassesOptions, out: Output) -> None:
    """The mass tables on offer; with --masses, that set's rows.

    Example: magcrust masses --masses ame2020+hfb31 --output masses.csv
    """
    from magcrust.api.masses import rows_table, sets_table

    if out.plot and not masses.given():
        raise InputError("the plot is a chart of one mass set: add --masses")
    table = rows_table(masses.load()) if masses.given() else sets_table()
    out.draw(table)
    out.emit(table)


def paper(
    output: Annotated[Path, option(None, "DIR", "The folder to write to.", "--output", "-o")],
) -> None:
    """The paper's six tables and fourteen figures, recomputed.

    Example: magcrust paper --output paper
    """
    from magcrust.paper import reproduce_paper

    with progress_bar("tables and figures") as progress:
        written = reproduce_paper(output, progress=progress)
    say(f"wrote {len(written)} files; start with {output / 'README.md'}")


COMMANDS: dict[str, Callable[..., None]] = {
    command.__name__: command
    for command in (heat, capture, crust, scan, eos, decay, ensemble, masses, paper)
}
