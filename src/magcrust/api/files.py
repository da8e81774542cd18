"""Saving results as tables and plots."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

from magcrust._support.types import PathLike
from magcrust.api.arguments import HasArray, NumberLike
from magcrust.api.crust import Crust
from magcrust.api.decay.entry import Heating
from magcrust.api.decay.heating_range import HeatingRange
from magcrust.api.ensemble import Ensemble
from magcrust.api.eos import Sampling, eos_table
from magcrust.api.heat.chains import CaptureThreshold
from magcrust.api.heat.sources import heat_table
from magcrust.api.new_mass.comparison import Comparison
from magcrust.api.scan import Scan
from magcrust.api.views import threshold_rows
from magcrust.errors import InputError, MagcrustWarning, warn
from magcrust.io.files import write_file
from magcrust.io.results.digest import digest
from magcrust.io.results.formats import pick_format, pick_plot_format, render
from magcrust.io.results.table import ResultTable

if TYPE_CHECKING:
    from astropy.table import QTable
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from magcrust.plots.canvas import Canvas

_PROFILE_POINTS = 600


def write_table(
    table: "QTable",
    path: PathLike,
    format: Literal["table", "csv", "ecsv", "json", "latex", "tex"] | None = None,
    *,
    columns: str | Sequence[str] | None = None,
    all_rows: bool = False,
) -> None:
    """Write one of magcrust's tables as the command line would, replacing the file in one step.

    Parameters
    ----------
    table
        A result's table. It may have been cut down, extended or converted to other units.
    path, format
        The file, and its format if the extension doesn't tell it.
    columns
        Names, as a list or joined by commas, or ``"all"``. By default LaTeX gets the columns that
        the screen shows and any that you added, or all that are left of a table that you cut down.
        The other formats get all.
    all_rows
        Give LaTeX every row. By default it gets those that the screen shows: a digest of a
        decay's history, and an ensemble's likely rows. The other formats always get all.
    """
    plain, chosen_format = _plain(table), pick_format(format, path)
    if chosen_format == "latex" and not all_rows:
        plain = digest(plain).noted()
    if isinstance(columns, str):
        columns = list(plain.columns) if columns == "all" else columns.split(",")
    if columns is not None:
        plain = plain.select(columns)
    elif not set(table.meta["units"]) <= set(plain.columns):  # the user has chosen already
        plain = replace(plain, verbatim=True)
    write_file(path, render(plain, chosen_format))


def plot(
    result: "Crust | Scan | Heating | Ensemble | Comparison | CaptureThreshold | QTable",
    path: PathLike | None = None,
    *,
    ax: "Axes | Sequence[Axes] | HasArray | None" = None,
    title: str | bool = True,
    size: Sequence[NumberLike] | str | HasArray | None = None,
    dpi: NumberLike | None = None,
    panel: str | int | None = None,
    field_axis: Literal["b-star", "gauss"] | None = None,
    luminosities: bool = True,
) -> "Figure":
    """Draw a result as ``--plot`` does.

    Parameters
    ----------
    result
        What `outer_crust`, `heat_sources`, `capture_chain`, `threshold`, `crust_sweep`,
        `heat_sweep`, `eos`, `scan`, `decay`, `ensemble`, `weak_rates`, `mass_table` or
        `compare_masses` returned.
    path
        A PNG, PDF or SVG file to save it in.
    ax
        Your own Axes, which gets the main panel; or one for each panel.
    title
        False for none, or text in place of ours. Formulas between ``$`` signs are typeset.
    size
        Width and height of a new figure: in inches, as Quantities, or as ``"8.6x6cm"``.
    dpi
        Dots per inch; 150 in a file by default.
    panel
        Draw only this panel, given by its name or by its number from 1.
    field_axis
        Whether an axis of fields is in B* or in gauss.
    luminosities
        False leaves the bands of observed and surface luminosities out of `decay`'s plot.

    Returns
    -------
    Figure
        A notebook shows it when it is a cell's last value.
    """
    from magcrust.plots.canvas import Canvas, save

    canvas = Canvas.checked(
        ax, title, size, dpi, panel=panel, field_axis=field_axis, luminosities=luminosities
    )
    if path is not None:
        pick_plot_format(path)
    with canvas.lettering():
        figure = _draw(result, canvas)
    if field_axis is not None and not canvas.shown_fields:
        warn("this plot has no axis of fields, so --field-axis changes nothing", MagcrustWarning)
    if path is not None:
        save(figure, path, canvas.dpi)
    return figure


def _draw(result: Any, canvas: "Canvas") -> "Figure":
    from magcrust.plots import buried, ensemble, tables, two_crusts

    if isinstance(result, Comparison):
        return two_crusts.draw(result._every_layer(), canvas)
    if isinstance(result, Ensemble):
        return ensemble.draw(result._layers(), result._captures(), canvas)
    if isinstance(result, Crust) and result._buried and result._buried.share:
        return buried.draw(
            result._table(), eos_table(result, Sampling(points=_PROFILE_POINTS)), canvas
        )
    if isinstance(result, Crust):
        table = heat_table(result, result._setup.with_captures())
    elif isinstance(result, Scan):
        table = result._diagram()
    elif isinstance(result, HeatingRange):
        table = result._totals
    elif isinstance(result, Heating):
        table = result._history()
    elif isinstance(result, CaptureThreshold):
        table = threshold_rows(result)
    else:
        table = _in_own_units(result)
    return tables.draw(table, canvas)


def _plain(table: Any) -> ResultTable:
    if isinstance(table, ResultTable):
        return table
    if isinstance(table, Crust | Scan | Heating | Ensemble | Comparison):
        example = "changes" if isinstance(table, Scan) else "layers"
        raise InputError(f"give one of the {type(table).__name__}'s tables, such as its .{example}")
    if hasattr(table, "table") and hasattr(table, "index"):  # one row
        table = table.table[[table.index]]
    if not hasattr(table, "colnames") or "result" not in table.meta:
        raise InputError(f"expected a result from magcrust, not this {type(table).__name__}")
    return ResultTable.from_qtable(table)


def _in_own_units(result: Any) -> ResultTable:
    """A result with the units that the plots' labels name, whatever the user converted it to."""
    table = _plain(result)
    if result is table:
        return table
    from astropy.units import Unit, UnitsError

    columns = dict(table.columns)
    for name, own in result.meta["units"].items():
        if name in columns and (unit := table.unit(name)) != own:
            try:
                columns[name] = Unit(unit).to(own, columns[name])
            except UnitsError:
                raise InputError(
                    f"the column {name} is in {unit or 'no unit'}, which can't be turned into {own}"
                ) from None
    return replace(table, columns=columns, meta=dict(result.meta))
