"""``magcrust decay``."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Annotated, Any

from magcrust.cli.console import say
from magcrust.cli.decay_range import DecayRangeOptions, write_source
from magcrust.cli.declaring import Options, option
from magcrust.cli.options import (
    BuriedOptions,
    FieldOptions,
    LevelOptions,
    MassOptions,
    ModelOptions,
    RateOptions,
    StarOptions,
    crust_from,
)
from magcrust.cli.output import TABLE_FORMATS, DigestOutput
from magcrust.cli.sample_options import SAMPLE_TABLES, DecaySampleOptions
from magcrust.cli.targets import check_target
from magcrust.errors import InputError, flags_of

_TABLES = ("history", "reactions", "layers", "rates", "transitions", *SAMPLE_TABLES)
_FEWEST_STEPS = 10


@dataclass
class LawOptions(Options):
    law: Annotated[
        str | None,
        option(
            "Decay",
            "LAW",
            "exponential (the default), hall-ohmic, power, or table.",
            choices=("exponential", "hall-ohmic", "power", "table"),
        ),
    ] = None
    tau: Annotated[
        str | None,
        option(
            "Decay", "TIME", "Of exponential or power, as 1e4 (years) or 10kyr; 1e6 by default."
        ),
    ] = None
    tau_ohm: Annotated[str | None, option("Decay", "TIME", "Ohmic time; 1e6 by default.")] = None
    tau_hall: Annotated[str | None, option("Decay", "TIME", "Hall time; 1e4 by default.")] = None
    index: Annotated[
        str | None, option("Decay", "P", "power is B0 (1 + t/tau)^-P; 1 by default.")
    ] = None
    field_table: Annotated[
        Path | None,
        option("Decay", "FILE", "Your table of time_yr and B_G (or b_star); it also gives B0."),
    ] = None

    def build(self) -> Any:
        from magcrust._support.inputs import choice
        from magcrust.api.decay.history import FieldHistory
        from magcrust.star import laws

        makers: dict[str, tuple[Any, set[str]]] = {
            "exponential": (laws.ExponentialDecay, {"tau"}),
            "hall-ohmic": (laws.HallOhmicDecay, {"tau_ohm", "tau_hall"}),
            "power": (laws.PowerLawDecay, {"tau", "index"}),
            "table": (lambda field_table: FieldHistory.read(field_table), {"field_table"}),
        }
        values = self.given()
        fitting = (name for name, (_, takes) in makers.items() if set(values) <= takes)
        name = choice(values.pop("law", None) or next(fitting, "exponential"), "law", makers)
        make, takes = makers[name]
        if extra := set(values) - takes:
            raise InputError(f"--law {name} takes {flags_of(takes)}, not {flags_of(extra)}")
        if name == "table" and not values:
            raise InputError("--law table takes --field-table")
        return make(**values)


@dataclass
class RunOptions(Options):
    until: Annotated[
        str | None, option("Decay", "TIME", "The end; by default a few of the law's time scales.")
    ] = None
    support: Annotated[
        str | None,
        option(
            "Decay",
            "F",
            "With no buried field: the share of the lost magnetic pressure that matter takes up; "
            "1 by default.",
        ),
    ] = None
    steps: Annotated[int | None, option("Decay", "N", "Time steps; 800 by default.")] = None
    temperature_table: Annotated[
        Path | None,
        option(
            "Rates",
            "FILE",
            "In place of --temperature: your table of time_yr, mass_above_g and T_K, or NSCool's "
            "Temp file.",
        ),
    ] = None


@dataclass
class DecayOutput(DigestOutput):
    format: Annotated[
        str | None,
        option(
            "Output",
            "FORMAT",
            "table, csv, ecsv, json or latex (tex); or source: heat.dat, with a Fortran module and "
            "a C header, for a cooling code (--output is a folder).",
            choices=(*TABLE_FORMATS, "source"),
        ),
    ] = None
    no_luminosities: Annotated[
        bool, option("Plot", "", "Leave out the bands of observed and surface luminosities.")
    ] = False

    def _plot_style(self) -> dict[str, Any]:
        return super()._plot_style() | ({"luminosities": False} if self.no_luminosities else {})

    def export_formats(self) -> Sequence[str]:
        return ("source",)

    def check(self, inputs: Sequence[Path]) -> None:
        super().check(inputs)
        if not self.is_export:
            return
        if not self.output:
            raise InputError("a heat source is three files: name a folder for them with --output")
        from magcrust.io.source import FILE_NAMES

        if self.output.is_dir():
            for name in FILE_NAMES:
                check_target(self.output / name, inputs)


def decay(
    field: FieldOptions,
    buried: BuriedOptions,
    law: LawOptions,
    run: RunOptions,
    masses: MassOptions,
    model: ModelOptions,
    levels: LevelOptions,
    rates: RateOptions,
    temperatures: DecayRangeOptions,
    star: StarOptions,
    samples: DecaySampleOptions,
    out: DecayOutput,
    table: Annotated[
        str,
        option(
            "Output",
            "NAME",
            "history (power and energy, the default), reactions (when and where), layers (first "
            "captures), rates (erg/cm3/s by density and time) or transitions (those behind the net "
            "heat, in a form that --strengths reads). With --samples: history, totals, samples or "
            "influence (where the spread comes from).",
            choices=_TABLES,
        ),
    ] = "history",
) -> None:
    """Heating as the field decays: in force balance with a buried field, else an estimate.

    Example: magcrust decay -B 1e15G --buried-field 5e15G --tau 10kyr --plot decay.png

    The heat that stays: magcrust decay -B 1e15G --buried-field 5e15G --temperature 1e8K

    Its error bar: add --models all --samples 200
    """
    from magcrust._support.inputs import choice
    from magcrust.api.decay.entry import decay

    name = choice(table, "table", _TABLES)
    if out.is_export and name != "history":
        raise InputError("--format source has a table of its own: leave out --table")
    samples.check_table(name, out)
    history = law.build()
    if law.field_table and not field.given():
        field = FieldOptions(b_star=history.b_star[0])
        if buried.given():
            say("the field table's first field is taken as the uniform part; --field sets another")
    masses, sampling = samples.share(masses)
    crust = crust_from(masses, field, buried, model, star)
    follow = partial(decay, crust, history, **run.given(), **levels.given(), **rates.given())
    if sampling:
        samples.run(partial(follow, **sampling, **temperatures.given()), name, out)
        return
    if temperatures.given():
        temperatures.run(follow, name, out)
        return
    out.check_columns(lambda: getattr(follow(steps=_FEWEST_STEPS), f"_{name}")())
    result = follow()
    out.draw(result)
    if out.is_export and out.output:
        write_source(result.source, out.output)
    elif name == "history" and out.is_screen:
        out.emit(result._history(), result._layers())
    else:
        out.emit(getattr(result, f"_{name}")())
    for remark in result._remarks:
        say(remark)
