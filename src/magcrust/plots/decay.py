"""A plot of the heating as the field decays."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import canvas

_OBSERVED = (1e33, 1e35)  # erg/s: magnetars' persistent X-ray luminosity


def draw(table: ResultTable) -> Figure:
    """The power against what magnetars radiate, and the shares that grow and fall with it."""
    figure, (upper, lower) = canvas.new_figure(2, (9, 7), sharex=True, height_ratios=(2, 1))
    time, power, energy = table["time"] - table["time"][0], table["power"], table["energy"]
    upper.axhspan(*_OBSERVED, color=canvas.GREEN, alpha=0.15, label="X-ray luminosity of magnetars")
    floor = min(_OBSERVED[0] / 10, power.max() / 1e3 or np.inf)
    for name, colour, label in (
        ("power", canvas.BLUE, "heating power, local"),
        ("power_inf", canvas.ORANGE, "redshifted"),
    ):
        upper.plot(time, np.maximum(table[name], floor / 10), color=colour, lw=1.2, label=label)
    upper.set(xscale="log", yscale="log", ylabel="power (erg s$^{-1}$)")
    upper.set_ylim(floor, 8 * max(_OBSERVED[1], power.max()))
    upper.legend(frameon=False, ncols=3, loc="upper center")
    b_star = table["b_star"]
    lower.plot(time, b_star / (b_star[0] or 1.0), color=canvas.GREY, label="$B/B_0$")
    if energy[-1] > 0:
        active = time[power > 1e-6 * power.max()]
        upper.set_xlim(max(active[0] / 5, time[1]), min(active[-1] * 5, time[-1]))
        label = f"heat so far, of {energy[-1]:.2g} erg"
        lower.plot(time, energy / energy[-1], color=canvas.BLUE, label=label)
    else:
        upper.set_xlim(time[1], time[-1])
        upper.text(0.5, 0.1, "no heat is released", transform=upper.transAxes, ha="center")
    lower.plot(time, table["emitted_share"], color=canvas.ORANGE, label="past neutron emission")
    lower.set(xlabel="local time since the start (yr)", ylabel="share")
    lower.legend(frameon=False, loc="center left")
    canvas.set_title(figure, "Heating as the field decays (upper limit)", table.meta)
    return figure
