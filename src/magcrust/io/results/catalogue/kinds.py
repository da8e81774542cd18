"""How a column and a screen are described. This is the edge where electron units end."""

from typing import NamedTuple

from magcrust.constants import CGS_DENSITY, CGS_PRESSURE, DENSITY_UNIT, ELECTRON_MASS, PRESSURE_UNIT


class Converted(NamedTuple):
    """The unit in which users get a quantity that the package holds in electron units."""

    unit: str  # as astropy spells it
    factor: float  # how many of it make one electron unit


DENSITY = Converted("g / cm3", PRESSURE_UNIT * CGS_DENSITY)
NUMBER_DENSITY = Converted("1 / fm3", DENSITY_UNIT)
ELECTRON_ENERGY = Converted("MeV", ELECTRON_MASS)
PRESSURE = Converted("dyn / cm2", PRESSURE_UNIT * CGS_PRESSURE)
# What stands in for PRESSURE, by the name that `--units` takes.
PRESSURE_UNITS = {"cgs": PRESSURE, "nuclear": Converted("MeV / fm3", PRESSURE_UNIT)}


class Column(NamedTuple):
    """The meaning and the unit of a result's column."""

    description: str
    unit: str | Converted = ""  # as astropy spells it
    optional: bool = False  # NaN then means "doesn't apply", and is written as null


class Symbol(NamedTuple):
    """How a column is headed in a paper, and what a reader must be told about it; both in LaTeX."""

    heading: str
    meaning: str = ""


class Screen(NamedTuple):
    """How a result is shown. Columns that it lacks are passed over; * stands for percentiles."""

    title: str
    always: str
    if_room: str = ""  # added in this order while they fit
    with_star: str = ""  # shown in place of both if the user has named a star
    with_net_heat: str = ""  # in place of `always` if the table has that column too
