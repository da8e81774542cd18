"""A plot of a whole decay's net heat against the crust's temperature."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.catalogue.decay import MUCH_EMITTED
from magcrust.io.results.settings import decay_model
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels, scales
from magcrust.plots.canvas import Canvas

COLUMNS = ("temperature", "energy", "net_energy", "emitted_share")


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The energy that stays at each fixed temperature, under that of cold captures."""
    sheet = canvas.sheet(("total",), (9, 5.5))
    (axes,), table = sheet.panels, table.take(np.argsort(table["temperature"]))
    kelvin, cold, net, emitted = (table[name] for name in COLUMNS)
    axes.plot(kelvin, cold, color=colours.COLD_HEAT, label=sheet.words(*labels.COLD))
    axes.plot(kelvin, net, color=colours.NET_HEAT, marker=".", label="net heat")
    axes.set_ylabel(labels.with_unit("total heat", table, "energy"))
    scales.keep_in_view(axes, max(cold.max(), net.max()) or np.abs(net).max() / 1e12)
    sheet.legend(axes)
    if emitted[0] > MUCH_EMITTED:
        sheet.footnote(f"before neutron emission ({emitted[0]:.0%} of the baryons)")
    sheet.set_x("$T$ (K), held fixed", "log" if kelvin[0] > 0 else "linear")
    model = decay_model(table.meta["settings"])
    return sheet.finish(f"Net heat against temperature, {model}", table.meta)
