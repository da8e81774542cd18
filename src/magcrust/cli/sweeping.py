"""Running a calculation of whole crusts over a range of fields."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from magcrust.cli.console import progress_bar
from magcrust.cli.output import Output

if TYPE_CHECKING:
    from magcrust._support.types import Floats
    from magcrust.io.results.table import ResultTable


def run_sweep(solve: Callable[..., "ResultTable"], b_stars: "Floats", out: Output) -> "ResultTable":
    """Try ``--columns`` on the first field, and then solve them all under a progress bar."""
    out.check_columns(lambda: solve(b_stars[:1]))
    with progress_bar("fields", always=False) as progress:
        return solve(b_stars, progress=progress)
