"""``magcrust rates``."""

import math
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Annotated

from magcrust.cli.declaring import Options, argument, option
from magcrust.cli.options import RANGE, MassOptions, ModelOptions, RangeOptions, setup_from
from magcrust.cli.output import Output
from magcrust.cli.temperatures import TemperatureRangeOptions
from magcrust.cli.weak_options import TransitionOptions
from magcrust.errors import InputError

if TYPE_CHECKING:
    from magcrust._support.types import Floats

_GRID = "Temperatures and densities"
_POINTS_IN_A_PLOT = 400


@dataclass
class SeveralFields(RangeOptions):
    field: Annotated[
        list[str] | None, option("Field", "B", "As 1e16, 1e16G or '1e12 T'. Repeatable.", "-B")
    ] = None
    b_star: Annotated[
        list[str] | None, option("Field", "X", "In units of B_rel = 4.414e13 G. Repeatable.")
    ] = None
    log: Annotated[bool, option(RANGE, "", "Space the fields evenly in log B.")] = False

    def ends(self) -> dict[str, str]:
        """The ends of the range that were given."""
        return {name: end for name, end in self.given().items() if name.endswith(("min", "max"))}

    def b_stars(self, points: int) -> "Floats":
        from magcrust._support.fields import fields, spaced_fields

        if not self.ends():
            if self.log:
                raise InputError("--log needs a range of fields: add --b-star-max or --field-max")
            return fields(self.b_star, self.field)
        if self.b_star or self.field:
            raise InputError("give fields one by one or as a range, not both")
        return spaced_fields(points, self.log, points, **self.ends())


@dataclass
class GridOptions(Options):
    temperature: Annotated[
        list[str] | None, option(_GRID, "T", "As 1e8, 1e8K or 0.3GK; 0 is allowed. Repeatable.")
    ] = None
    density: Annotated[
        list[str] | None,
        option(_GRID, "RHO", "As 1e10 (g/cm3). Repeatable. By default, about the threshold."),
    ] = None
    density_min: Annotated[str | None, option(_GRID, "RHO", "Or a range: its start.")] = None
    density_max: Annotated[str | None, option(_GRID, "RHO", "Its end.")] = None
    points: Annotated[
        int | None, option(_GRID, "N", "How many in each range; 41 by default, 400 with --plot.")
    ] = None

    def values(
        self, temperatures: TemperatureRangeOptions, points: int
    ) -> "list[list[str] | Floats | None]":
        """The temperatures and the densities: as they were listed, or even in log over a range."""
        import numpy as np

        from magcrust._support.inputs import positive
        from magcrust._support.ranges import range_ends

        read = partial(positive, what="the density", unit="g / cm3")
        kelvins = temperatures.ends(self.temperature)
        densities = range_ends("density", self.density, self.density_min, self.density_max, read)
        return [
            np.geomspace(*ends, points) if ends else listed
            for listed, ends in ((self.temperature, kelvins), (self.density, densities))
        ]


def rates(
    nuclide: Annotated[str, argument("NUCLIDE", "As 56Cr, cr56 or Cr-56.")],
    field: SeveralFields,
    grid: GridOptions,
    temperatures: TemperatureRangeOptions,
    transitions: TransitionOptions,
    masses: MassOptions,
    model: ModelOptions,
    out: Output,
) -> None:
    """A nuclide's capture and beta-decay rates against density, temperature and field.

    capture_rate and decay_rate are the nuclide's own. reverse_rate is the decay of the capture's
    daughter, back into it. There is a row for each field with each temperature and each density.

    Example: magcrust rates 56Cr --field 1e16G --temperature 3e8
    """
    from magcrust._support.inputs import range_points
    from magcrust.api.weak_rates import DEFAULT_POINTS, MAX_ROWS, rates_table

    points = _POINTS_IN_A_PLOT if out.plot else DEFAULT_POINTS
    if grid.points is not None:
        lists = (
            None if field.ends() else field.b_star or field.field or ["0"],
            grid.temperature,
            grid.density,
        )
        room = MAX_ROWS // math.prod(len(values) for values in lists if values)
        points = range_points(grid.points, room, ranges=lists.count(None))
    b_stars = field.b_stars(points)
    temperature, density = grid.values(temperatures, points)
    if temperature is None:
        raise InputError("give the temperature: --temperature 3e8, or 0 for cold matter")
    has_range = field.ends() or grid.temperature is None
    if has_range and density is None:
        raise InputError("a range of fields or temperatures needs a density: add --density 1e10")
    if grid.points is not None and grid.density and not has_range:
        raise InputError("--points needs a range, such as --density-min and --density-max")
    setup = setup_from(masses, model).with_transitions(**transitions.given())
    out.check_columns(lambda: rates_table(nuclide, setup, b_stars[:1], 0, points=2))
    table = rates_table(nuclide, setup, b_stars, temperature, density, points)
    out.draw(table)
    out.emit(table)
