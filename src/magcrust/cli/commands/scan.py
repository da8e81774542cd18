"""``magcrust scan``."""

from functools import partial
from typing import Annotated

from magcrust.cli.console import progress_bar
from magcrust.cli.declaring import option
from magcrust.cli.options import RANGE, MassOptions, ModelOptions, RangeOptions
from magcrust.cli.output import Output

_SLIVER = 1e-6  # of the range's end: a scan over that much takes no time


def scan(
    fields: RangeOptions,
    masses: MassOptions,
    model: ModelOptions,
    out: Output,
    resolution: Annotated[
        str | None,
        option(
            RANGE,
            "R",
            "Find every change that lasts longer than R times max(B*, 1); 0.0025 by default.",
        ),
    ] = None,
) -> None:
    """The fields at which a nuclide comes or goes. Its plot is the phase diagram.

    Example: magcrust scan --b-star-max 2200 --plot phases.png
    """
    from magcrust._support.fields import field_range
    from magcrust.api.scan import DEFAULT_RESOLUTION, scan

    low, high = field_range(**fields.given())
    scan_up = partial(
        scan,
        high,
        masses=masses.load(),
        resolution=DEFAULT_RESOLUTION if resolution is None else resolution,
        **model.given(),
    )
    out.check_columns(lambda: scan_up(b_star_min=high * (1 - _SLIVER))._changes())
    with progress_bar("scanning", always=False) as progress:
        result = scan_up(b_star_min=low, progress=progress)
    out.draw(result)
    out.emit(result._changes())
