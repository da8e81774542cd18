"""The options for a range of temperatures."""

from dataclasses import dataclass
from typing import Annotated, Any

from magcrust.cli.declaring import Options, option

TEMPERATURE_RANGE = "Range of temperatures"


@dataclass
class TemperatureRangeOptions(Options):
    temperature_min: Annotated[
        str | None, option(TEMPERATURE_RANGE, "T", "In place of --temperature: the start, as 1e7K.")
    ] = None
    temperature_max: Annotated[str | None, option(TEMPERATURE_RANGE, "T", "The end.")] = None

    def ends(self, temperature: Any) -> tuple[float, float] | None:
        """The ends in K, or None if there is no range. ``temperature`` is ``--temperature``."""
        from magcrust._support.ranges import temperature_ends

        return temperature_ends(temperature, self.temperature_min, self.temperature_max)
