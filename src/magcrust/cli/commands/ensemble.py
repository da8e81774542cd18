"""``magcrust ensemble``."""

from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from magcrust.cli.console import progress_bar, say
from magcrust.cli.declaring import Options, option
from magcrust.cli.options import (
    CorrectedModelOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    mass_files,
)
from magcrust.cli.output import Output
from magcrust.errors import InputError

_TABLES = ("layers", "captures", "totals", "influence")
_SCREEN_PROBABILITY = 0.05
_SCREEN_INFLUENCES = 8


@dataclass
class SampleOptions(Options):
    samples: Annotated[
        int | None, option("Samples", "N", "Draws of the masses, as 1e4; 1000 by default.")
    ] = None
    seed: Annotated[
        int | None, option("Samples", "S", "The same seed gives the same result; 0 by default.")
    ] = None
    models: Annotated[
        str | None,
        option(
            "Samples",
            "NAMES",
            "Compare models, as hfb24,hfb31,frdm2012 or all; each replaces the last of --masses.",
        ),
    ] = None
    sigma_scale: Annotated[
        str | None, option("Samples", "X", "A factor on every uncertainty; 1 by default.")
    ] = None
    model_sigma: Annotated[
        str | None,
        option(
            "Samples", "E", "The model's uncertainty, as 0.5 (MeV) or 500keV; by default its rms."
        ),
    ] = None
    percentiles: Annotated[
        str | None, option("Samples", "LIST", "Which to report; 16,50,84 by default.")
    ] = None
    scheduler: Annotated[str | None, option("Samples", "ADDRESS", "Run on this Dask cluster.")] = (
        None
    )

    def given(self) -> dict[str, Any]:
        from magcrust._support.inputs import number

        keywords = super().given()
        if self.percentiles is not None:
            keywords["percentiles"] = [
                number(word, "a percentile") for word in self.percentiles.split(",")
            ]
        return keywords

    def inputs(self) -> list[Path]:
        if self.models in (None, "all"):
            return []
        with suppress(InputError):  # one model, whose file's name may hold a comma
            return mass_files(str(self.models))
        return [path for model in str(self.models).split(",") for path in mass_files(model)]


def ensemble(
    field: FieldOptions,
    samples: SampleOptions,
    masses: MassOptions,
    model: CorrectedModelOptions,
    levels: LevelOptions,
    out: Output,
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
    """
    from magcrust._support.inputs import choice
    from magcrust.api.ensemble import ensemble

    name = choice(table, "table", _TABLES)
    settings = field.given() | samples.given() | model.given() | levels.given()
    sample = partial(ensemble, masses=masses.load(), **settings)
    out.check_columns(lambda: getattr(sample(samples=1, scheduler=None), f"_{name}")())
    with progress_bar("samples") as progress:
        result = sample(progress=progress)
    out.draw(result)
    found = getattr(result, f"_{name}")()
    if not (out.is_screen and "probability" in found.columns):
        out.emit(found)
        return
    likely = found["probability"] >= _SCREEN_PROBABILITY
    followers = []
    if name == "layers":
        followers = [result._totals(), result._influence().take(slice(_SCREEN_INFLUENCES))]
    out.emit(found.take(likely), *followers)
    if hidden := (~likely).sum():
        say(f"{hidden} rows of probability under {_SCREEN_PROBABILITY} are in --format csv")
