"""Saving results as tables and plots."""

from typing import TYPE_CHECKING, Any

from magcrust._support.types import PathLike
from magcrust.api.captures import heat_table
from magcrust.api.crust import Crust
from magcrust.api.decay import Heating
from magcrust.api.ensemble import Ensemble
from magcrust.api.scan import Scan
from magcrust.errors import InputError
from magcrust.io.files import write_file
from magcrust.io.results.formats import pick_format, pick_plot_format, render
from magcrust.io.results.table import ResultTable

if TYPE_CHECKING:
    from astropy.table import QTable
    from matplotlib.figure import Figure


def _plain(table: Any) -> ResultTable:
    if isinstance(table, ResultTable):
        return table
    if not hasattr(table, "colnames") or "result" not in table.meta:
        raise InputError(f"expected a result from magcrust, not this {type(table).__name__}")
    return ResultTable.from_qtable(table)


def _in_own_units(result: Any) -> ResultTable:
    """A result with the units that the plots' labels name, whatever the user converted it to."""
    table = _plain(result)
    if result is not table:
        converted = {
            name: result[name].to_value(unit)
            for name, unit in result.meta["units"].items()
            if name in table.columns and table.unit(name) != unit
        }
        table = ResultTable(table.columns | converted, result.meta)
    return table


def write_table(table: "QTable", path: PathLike, format: str | None = None) -> None:
    """Write one of magcrust's tables as the command line would, replacing the file in one step.

    ``format`` is ``table``, ``csv``, ``ecsv``, ``json`` or ``latex``; by default, the extension's.
    """
    write_file(path, render(_plain(table), pick_format(format, path)))


def plot(
    result: "Crust | Scan | Heating | Ensemble | QTable", path: PathLike | None = None
) -> "Figure":
    """Draw a result as ``--plot`` does, and save it if given a PNG, PDF or SVG ``path``.

    It takes what `outer_crust`, `heat_sources`, `capture_chain`, `eos`, `scan`, `decay`,
    `ensemble` and `mass_table` return.
    """
    from magcrust.plots import canvas, captures, chart, decay, ensemble, eos, phases

    if path is not None:
        pick_plot_format(path)
    if isinstance(result, Scan):
        figure = phases.draw(result._diagram())
    elif isinstance(result, Heating):
        figure = decay.draw(result._history())
    elif isinstance(result, Ensemble):
        figure = ensemble.draw(result._layers(), result._captures())
    else:
        table = heat_table(result) if isinstance(result, Crust) else _in_own_units(result)
        drawers = {
            "heat": captures.draw_sources,
            "capture": captures.draw_chain,
            "sweep": captures.draw_sweep,
            "eos": eos.draw,
            "masses": chart.draw,
        }
        if table.meta["result"] not in drawers:
            raise InputError(
                f"the {table.meta['result']} table has no plot: pass the result that holds it"
            )
        if not len(table):
            raise InputError("there is nothing to plot: the table has no rows")
        figure = drawers[table.meta["result"]](table)
    if path is not None:
        canvas.save(figure, path)
    return figure
