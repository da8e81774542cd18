"""The options for error bars, and how a decay's samples are run and shown."""

import textwrap
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

from magcrust.cli.console import progress_bar, say, show
from magcrust.cli.declaring import Options, option
from magcrust.cli.options import MassOptions, mass_files
from magcrust.cli.output import Output
from magcrust.errors import DataWarning, InputError, flags_of, warn

SAMPLE_TABLES = ("totals", "samples", "influence")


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
        str | None, option("Samples", "X", "A factor on every mass's uncertainty; 1 by default.")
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
        return [path for model in self._models() for path in mass_files(model)]

    def _models(self) -> list[str]:
        if self.models is None:
            return []
        from magcrust.io.loading import split_models

        return split_models(self.models)

    def share(self, masses: MassOptions) -> tuple[MassOptions, dict[str, Any]]:
        """The run's own masses, and the samples' keywords.

        The flags that say how to read a file go to the models if ``masses`` has none.
        """
        reading, keywords = masses.how_to_read(), self.given()
        if not (reading and self.inputs()):
            return masses, keywords
        if masses.inputs():
            unread = f"the files of --models are read without {flags_of(reading)}"
            warn(f"{unread}, since --masses has a file of its own", DataWarning)
            return masses, keywords
        keywords["models"] = [
            replace(masses, masses=model, mass_excess=None).load() if mass_files(model) else model
            for model in self._models()
        ]
        return MassOptions(masses.masses, masses.mass_excess), keywords


@dataclass
class DecaySampleOptions(SampleOptions):
    samples: Annotated[
        int | None,
        option(
            "Samples",
            "N",
            "An error bar from N draws of the masses and the unmeasured transitions, as 200; they "
            "are shared out among --models.",
        ),
    ] = None

    def check_table(self, name: str, out: Output) -> None:
        """Refuse what samples don't give, and what only they do."""
        if not self.given():
            if name in SAMPLE_TABLES:
                raise InputError(f"--table {name} is of the samples: add --samples 200")
        elif out.is_export:
            raise InputError(
                "a heat source is one run's, and percentiles at each time and depth are no crust's "
                "history: leave out --samples and its options, or --format source"
            )
        elif name not in ("history", *SAMPLE_TABLES):
            raise InputError(
                f"--table {name} is of a single run, as each sample has layers of its own. With "
                f"samples the tables are history, {', '.join(SAMPLE_TABLES)}"
            )

    def run(self, follow: Callable[..., Any], name: str, out: Output) -> None:
        """Call ``follow``, which is `decay` with all of its arguments, and show a table."""
        least = {"samples": 1, "steps": 10, "scheduler": None}
        out.check_columns(lambda: getattr(follow(**least), f"_{name}")())
        with progress_bar("samples") as progress:
            result = follow(progress=progress)
        out.draw(result)
        table, (first, *others) = getattr(result, f"_{name}")(), result._headline()
        if out.is_screen:
            lines = "\n".join(others)
            show(f"{first.capitalize()}:\n{textwrap.indent(lines, '  ')}\n\n")
        else:
            say("; ".join([first, *others]))
        if name == "history" and out.is_screen:
            out.emit(table, result._influence())
        else:
            out.emit(table)
        for remark in result._remarks:
            say(remark)
