"""Which figure shows which table."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from matplotlib.figure import Figure

from magcrust.errors import InputError
from magcrust.io.results.table import ResultTable
from magcrust.plots import (
    bands,
    chain,
    chart,
    decay,
    decay_temperatures,
    eos,
    heat_sweep,
    network,
    phases,
    rate_curves,
    sources,
    sweep,
    temperature_sweep,
)
from magcrust.plots.canvas import Canvas


class Drawing(NamedTuple):
    """A figure, and the columns that it can't do without."""

    draw: Callable[[ResultTable, Canvas], Figure]
    columns: Sequence[str]


# By the name in a table's ``meta["result"]``.
DRAWINGS = {
    "heat": Drawing(sources.draw, sources.COLUMNS),
    "capture": Drawing(chain.draw, chain.COLUMNS),
    "sweep": Drawing(sweep.draw, sweep.COLUMNS),
    "threshold": Drawing(sweep.draw, sweep.COLUMNS),
    "eos": Drawing(eos.draw, eos.COLUMNS),
    "masses": Drawing(chart.draw, chart.COLUMNS),
    "diagram": Drawing(phases.draw, phases.COLUMNS),
    "weak_rates": Drawing(rate_curves.draw, rate_curves.COLUMNS),
    "crust_sweep": Drawing(phases.draw, phases.COLUMNS),
    "heat_sweep": Drawing(heat_sweep.draw, heat_sweep.COLUMNS),
    "decay-bands": Drawing(bands.draw, bands.COLUMNS),
    "decay-temperatures": Drawing(decay_temperatures.draw, decay_temperatures.COLUMNS),
    "heat_temperatures": Drawing(temperature_sweep.draw, temperature_sweep.COLUMNS),
    "capture_temperatures": Drawing(temperature_sweep.draw, temperature_sweep.COLUMNS),
    "decay": Drawing(
        decay.draw, ("time", "b_star", "power", "power_inf", "energy", "emitted_share")
    ),
}
_WITH_RATES = Drawing(network.draw, network.COLUMNS)  # a heat or capture table at a temperature


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The figure of any table that has one."""
    result = table.meta["result"]
    if result not in DRAWINGS:
        raise InputError(f"the {result} table has no plot: pass the result that holds it")
    drawing = _WITH_RATES if table.meta.get("curves") else DRAWINGS[result]
    if not len(table):
        raise InputError("there is nothing to plot: the table has no rows")
    table.require(drawing.columns)
    return drawing.draw(table, canvas)
