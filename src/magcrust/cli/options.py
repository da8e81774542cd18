"""The groups of options that several commands share; `output` has those for the results.

Numbers are taken as text and checked by the library, so that both give the same messages.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import click

from magcrust.cli.declaring import Options, option
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust._support.types import Floats
    from magcrust.api.crust import Crust
    from magcrust.api.setup import Setup
    from magcrust.nuclear.massset import MassSet

RANGE = "Range of fields"
_SWEEP_POINTS = 500


@dataclass
class FieldOptions(Options):
    field: Annotated[
        str | None, option("Field", "B", "The field: 1e16, 1e16G, 1d16 or '1e12 T'.", "-B")
    ] = None
    b_star: Annotated[
        str | None, option("Field", "X", "The field in units of B_rel = 4.414e13 G.")
    ] = None

    def b_star_value(self) -> float:
        from magcrust._support.fields import one_field

        return one_field(self.b_star, self.field)


@dataclass
class BuriedOptions(Options):
    buried_share: Annotated[
        str | None,
        option(
            "Field",
            "S",
            "Add a horizontal field that grows with depth and carries this share of the weight, "
            "from 0 to 0.9. --field is then the uniform part.",
        ),
    ] = None
    buried_field: Annotated[
        str | None,
        option("Field", "B", "Or that field's strength at neutron drip, which fixes the share."),
    ] = None


@dataclass
class RangeOptions(Options):
    b_star_max: Annotated[str | None, option(RANGE, "X", "The end, as B*.")] = None
    b_star_min: Annotated[str | None, option(RANGE, "X", "The start, as B*; 0 by default.")] = None
    field_max: Annotated[str | None, option(RANGE, "B", "The end, as 1e17G.")] = None
    field_min: Annotated[str | None, option(RANGE, "B", "The start.")] = None


@dataclass
class SweepOptions(RangeOptions):
    points: Annotated[int | None, option(RANGE, "N", "How many fields; 500 by default.")] = None
    log: Annotated[bool, option(RANGE, "", "Space the fields evenly in log B.")] = False

    def b_stars(self, field: FieldOptions, most: int | None = None) -> "Floats | None":
        """The fields of the range, or None if the command is to run at the one ``field``.

        There may be ``most`` of them; by default, as many as a sweep of crusts takes.
        """
        from magcrust._support.fields import spaced_fields

        ends = self.given()
        points, log = ends.pop("points", _SWEEP_POINTS), ends.pop("log")
        if not ends:
            if self.points is not None or log:
                raise InputError("--points and --log need a range: add --b-star-max or --field-max")
            return None
        if field.given():
            raise InputError("give one field or a range of fields, not both")
        from magcrust.api.sweeps import MOST_FIELDS

        return spaced_fields(points, log, most or MOST_FIELDS, **ends)


def mass_files(masses: str) -> list[Path]:
    """The files among the parts of a mass set."""
    from magcrust.io.loading import split_masses

    return [part for part in split_masses(masses) if isinstance(part, Path)]


def _complete_masses(typed: str) -> list[Any]:
    """For the shell: the shipped names that could end ``typed``, or else files."""
    from click.shell_completion import CompletionItem

    from magcrust.nuclear.shipped import NAMES

    head, plus, last = typed.rpartition("+")
    names = [head + plus + name for name in NAMES if name.startswith(last)]
    return names or [CompletionItem(typed, type="file")]


@dataclass
class MassOptions(Options):
    masses: Annotated[
        str | None,
        option(
            "Masses",
            "SET",
            "Shipped names and files joined by +, the leftmost winning; ame2016+hfb24 by default. "
            "'magcrust masses' lists the names.",
            choices=_complete_masses,
        ),
    ] = None
    mass_excess: Annotated[
        list[str] | None,
        option("Masses", "NUCLIDE=E", "A new measurement, as 80Zn=-51.6MeV. Repeatable."),
    ] = None
    mass_unit: Annotated[
        str | None,
        option(
            "Masses",
            "UNIT",
            "keV, MeV or u, for a plain file that doesn't say.",
            choices=("keV", "MeV", "u"),
        ),
    ] = None
    mass_columns: Annotated[
        str | None, option("Masses", "NAMES", "A plain file's columns, as Z,N,mass_excess.")
    ] = None
    binding: Annotated[
        str | None,
        option(
            "Masses",
            "KIND",
            "What a file's binding energies or masses are: atomic (the default), or nuclear for "
            "bare nuclei.",
            choices=("atomic", "nuclear"),
        ),
    ] = None

    def inputs(self) -> list[Path]:
        return mass_files(self.masses) if self.masses else []

    def how_to_read(self) -> set[str]:
        """Those of the given options that are about a file."""
        return self.given().keys() - {"masses", "mass_excess"}

    def load(self) -> "MassSet":
        from magcrust.io.loading import load_masses

        keywords = {"mass_unit": "unit", "mass_columns": "columns"}
        return load_masses(**{keywords.get(name, name): x for name, x in self.given().items()})


@dataclass
class ModelOptions(Options):
    method: Annotated[
        str | None,
        option(
            "Model",
            "METHOD",
            "exact (the default), or the paper's analytic for heat, capture, crust and scan.",
            choices=("exact", "analytic"),
        ),
    ] = None
    madelung: Annotated[
        str | None,
        option(
            "Model",
            "C",
            "The lattice constant: bcc (the default), ws (-0.9) or a number.",
            choices=("bcc", "ws"),
        ),
    ] = None
    units: Annotated[
        str | None,
        option(
            "Output",
            "UNITS",
            "Of pressure: cgs (dyn/cm2, the default) or nuclear (MeV/fm3).",
            choices=("cgs", "nuclear"),
        ),
    ] = None
    threads: Annotated[
        int | None, option("Model", "N", "Threads for large jobs; all cores by default.")
    ] = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in super().given().items() if name != "threads"}

    def apply(self) -> None:
        from magcrust._support.threads import set_threads

        set_threads(self.threads)


def _complete_corrections(typed: str) -> list[str]:
    from magcrust.plasma.terms import TERMS

    return [name for name in ("none", "all", *TERMS) if name.startswith(typed)]


@dataclass
class CorrectedModelOptions(ModelOptions):
    corrections: Annotated[
        str | None,
        option(
            "Model",
            "TERMS",
            "At zero field: none (the default), all, or some of exchange, screening, zero-point "
            "and size, joined by commas.",
            choices=_complete_corrections,
        ),
    ] = None

    def check(self, inputs: Sequence[Path]) -> None:
        """With no field at all, name the one that the corrections allow."""
        given = click.get_current_context().params
        fields = (x for name, x in given.items() if name.startswith(("field", "b_star", "buried")))
        wanted = (self.corrections or "none").strip().lower() != "none"
        if wanted and all(value is None for value in fields):
            raise InputError("--corrections are for zero field only: add --field 0")


@dataclass
class LevelOptions(Options):
    transitions: Annotated[
        str | None,
        option(
            "Levels",
            "KIND",
            "ground (the default), or allowed: the lowest Gamow-Teller level.",
            choices=("ground", "allowed"),
        ),
    ] = None
    levels: Annotated[
        list[Path] | None,
        option("Levels", "FILE", "ENSDF, RIPL or CSV levels; implies allowed. Repeatable."),
    ] = None
    level: Annotated[
        list[str] | None,
        option("Levels", "DAUGHTER=E", "Set one by hand, as 56Mn=110.5keV. Repeatable."),
    ] = None


@dataclass
class RateOptions(Options):
    temperature: Annotated[
        str | None,
        option(
            "Rates",
            "T",
            "As 1e8, 1e8K or 0.3GK. Turns the weak rates on, and so gives the net heat: what the "
            "neutrinos leave behind.",
        ),
    ] = None
    log_ft: Annotated[
        str | None, option("Rates", "X", "Of an assumed allowed transition; 5 by default.")
    ] = None
    strengths: Annotated[
        Path | None,
        option("Rates", "FILE", "Your transitions; they replace all others between their pairs."),
    ] = None


@dataclass
class CompressionOptions(RateOptions):
    compression_time: Annotated[
        str | None,
        option("Rates", "TIME", "The pressure grows by a factor e in this; 1e4 years by default."),
    ] = None


@dataclass
class StarOptions(Options):
    mass: Annotated[
        str | None, option("Star", "M", "For depths and masses; 1.4 (Msun) by default.")
    ] = None
    radius: Annotated[str | None, option("Star", "R", "12 (km) by default.")] = None


def setup_from(masses: MassOptions, model: ModelOptions) -> "Setup":
    """The settings that every calculation starts from."""
    from magcrust.api.setup import Setup

    return Setup.checked(masses.load(), **model.given())


def crust_from(masses: MassOptions, *others: Options) -> "Crust":
    """The crust that these groups of options describe."""
    from magcrust.api.crust import outer_crust

    keywords = {name: value for group in others for name, value in group.given().items()}
    return outer_crust(masses=masses.load(), **keywords)
