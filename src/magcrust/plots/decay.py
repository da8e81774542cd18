"""A plot of the heating as the field decays."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours
from magcrust.plots.canvas import Canvas

_OBSERVED = (1e33, 1e35)  # erg/s: magnetars' persistent X-ray luminosity


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The power against what magnetars radiate, and the shares that grow and fall with it."""
    sheet = canvas.sheet(2, (9, 7), heights=(2, 1))
    upper, lower = sheet.panels
    time, power, energy = table["time"] - table["time"][0], table["power"], table["energy"]
    upper.axhspan(*_OBSERVED, color=colours.GUIDE, alpha=0.4, label="X-ray luminosity of magnetars")
    floor = min(_OBSERVED[0] / 10, power.max() / 1e3 or np.inf)
    for name, colour, label in (
        ("power", colours.MAXIMUM_HEAT, "heating power, local"),
        ("power_inf", colours.REDSHIFTED, "redshifted"),
    ):
        upper.plot(time, np.maximum(table[name], floor / 10), color=colour, lw=1.2, label=label)
    upper.set(yscale="log", ylabel="power (erg s$^{-1}$)")
    upper.set_ylim(floor, 8 * max(_OBSERVED[1], power.max()))
    upper.legend(frameon=False, ncols=3, loc="upper center")
    b_star = table["b_star"]
    lower.plot(time, b_star / (b_star[0] or 1.0), color=colours.FIELD, label="$B/B_0$")
    if energy[-1] > 0:
        active = time[power > 1e-6 * power.max()]
        limits = (max(active[0] / 5, time[1]), min(active[-1] * 5, time[-1]))
        label = f"heat so far, of {energy[-1]:.2g} erg"
        lower.plot(time, energy / energy[-1], color=colours.MAXIMUM_HEAT, label=label)
    else:
        limits = (time[1], time[-1])
        upper.text(0.5, 0.1, "no heat is released", transform=upper.transAxes, ha="center")
    lower.plot(
        time, table["emitted_share"], color=colours.NEUTRON_EMISSION, label="past neutron emission"
    )
    lower.set_ylabel("share")
    sheet.set_x("local time since the start (yr)", "log", limits)
    lower.legend(frameon=False, loc="center left")
    return sheet.finish("Heating as the field decays (upper limit)", table.meta)
