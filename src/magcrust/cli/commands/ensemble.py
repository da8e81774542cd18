"""``magcrust ensemble``."""

from functools import partial
from typing import Annotated

from magcrust.cli.console import progress_bar
from magcrust.cli.declaring import option
from magcrust.cli.options import (
    CompressionOptions,
    CorrectedModelOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
)
from magcrust.cli.output import DigestOutput
from magcrust.cli.sample_options import SampleOptions

_TABLES = ("layers", "captures", "totals", "influence")
_SCREEN_INFLUENCES = 8


def ensemble(
    field: FieldOptions,
    samples: SampleOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    levels: LevelOptions,
    rates: CompressionOptions,
    out: DigestOutput,
    table: Annotated[
        str,
        option(
            "Output",
            "NAME",
            "layers (the default), captures, totals, or influence (the masses that matter).",
            choices=_TABLES,
        ),
    ] = "layers",
) -> None:
    """Error bars from the masses, drawn independently or taken from several models.

    Example: magcrust ensemble --field 1e16G --samples 1000 --seed 1 --plot bands.png

    Each reaction's net heat: magcrust ensemble --field 1e16G --temperature 1e8K --samples 200
    """
    from magcrust._support.inputs import choice
    from magcrust.api.ensemble import ensemble

    name = choice(table, "table", _TABLES)
    masses, sampling = samples.share(masses)
    settings = field.given() | sampling | model.given() | levels.given() | rates.given()
    sample = partial(ensemble, masses=masses.load(), **settings)
    out.check_columns(lambda: getattr(sample(samples=1, scheduler=None), f"_{name}")())
    with progress_bar("samples") as progress:
        result = sample(progress=progress)
    out.draw(result)
    followers = []
    if name == "layers" and out.is_screen:
        followers = [result._totals(), result._influence().take(slice(_SCREEN_INFLUENCES))]
        if rates.given():
            followers.insert(0, result._captures())
    out.emit(getattr(result, f"_{name}")(), *followers)
