"""What a file of temperatures holds, before it is placed in a crust."""

from typing import Literal, NamedTuple, TypeAlias

from magcrust._support.types import Floats

# What lies above a zone: baryons in M☉, matter in g/cm², or weight in dyn/cm².
Depth: TypeAlias = Literal["mass", "column", "pressure"]


class TemperatureTable(NamedTuple):
    """Temperatures in K, at rising times and rising depths."""

    time: Floats  # yr
    depth: Floats
    kelvin: Floats  # [time, depth]
    measure: Depth | None  # None if there is one temperature for all depths
    covered: tuple[float, float]  # the depths between which every time has its own rows
    name: str
    credit: str
    reading: str  # what its columns were taken to mean
    notes: tuple[str, ...] = ()  # what was assumed or passed over
    is_far_time: bool = False
    is_redshifted: bool = False
    power_law: bool = False  # between its times
    lapse: float | None = None  # at the top of the star that it is for, if it says
