"""A plot of the heating as the field decays."""

import textwrap
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.io.results.settings import decay_model
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.star.no_heat import NO_HEAT

_OBSERVED = (1e33, 1e35)  # erg/s: magnetars' persistent X-ray luminosity
# The share of a shallow source's heat that the surface radiates, from the strongest source that was
# run to the weakest; docs/physics.md has the runs.
_TO_SURFACE = (0.007, 0.17)
_ACTIVE = 1e-6  # the times shown are those with this share of the peak power, and a margin
_MARGIN = 5


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The heating power and what of it reaches the surface; the field, and the heat so far."""
    sheet = canvas.sheet(2, (9, 7.5), heights=(2.2, 1))
    upper, lower = sheet.panels
    time = table["time"] - table["time"][0]
    _powers(upper, time, table)
    _shares(lower, time, table)
    power = np.maximum(table["power"], np.abs(table.columns.get("net_power", 0.0)))
    limits = (time[1], time[-1])
    if power.any():
        active = time[power > _ACTIVE * power.max()]
        limits = (max(active[0] / _MARGIN, time[1]), min(active[-1] * _MARGIN, time[-1]))
    sheet.set_x("local time since the start (yr)", "log", limits)
    model = decay_model(table.meta["settings"])
    return sheet.finish(f"Heating as the field decays, {model}", table.meta)


def _powers(axes: Axes, time: Floats, table: ResultTable) -> None:
    is_net = "net_power" in table.columns
    most, far = table["power"], table["net_power_inf" if is_net else "power_inf"]
    highest = max(most.max(), np.abs(far).max())
    floor = min(_OBSERVED[0] / 10, highest / 1e3 or np.inf)

    def shown(power: Floats) -> Floats:
        return np.maximum(power, floor / 10)  # zero lies off the foot of a logarithmic axis

    label = "X-ray luminosity of magnetars"
    axes.axhspan(*_OBSERVED, color=colours.GUIDE, alpha=0.35, lw=0, label=label)
    axes.plot(time, shown(most), color=colours.MAXIMUM_HEAT, lw=1.2, label="maximum power, local")
    if is_net:
        net = table["net_power"]
        axes.plot(time, shown(net), color=colours.NET_HEAT, lw=1.2, label="net heating, local")
        if (net < -floor).any():
            axes.plot(time, shown(-net), ":", color=colours.NET_HEAT, label="net cooling, local")
    label = "net heating, redshifted" if is_net else "maximum power, redshifted"
    axes.plot(time, shown(far), color=colours.REDSHIFTED, lw=1, label=label)
    low, high = _TO_SURFACE
    label = f"of that, reaching the surface: roughly {100 * low:g}–{100 * high:g}%"
    band = (shown(low * far), shown(high * far))
    axes.fill_between(time, *band, color=colours.REDSHIFTED, alpha=0.3, lw=0, label=label)
    axes.set(yscale="log", ylabel="power (erg s$^{-1}$)")
    axes.set_ylim(floor, 30 * max(_OBSERVED[1], highest))
    axes.legend(frameon=False, ncols=2, loc="upper center", fontsize="small")
    for note in table.meta["notes"]:
        if note.startswith(NO_HEAT):
            where: dict[str, Any] = {"transform": axes.transAxes, "ha": "center", "va": "center"}
            axes.text(0.5, 0.5, textwrap.fill(note, 70), fontsize="small", **where)


def _shares(axes: Axes, time: Floats, table: ResultTable) -> None:
    b_star, energy = table["b_star"], table["energy"]
    remaining = table.columns.get("remaining", b_star / (b_star[0] or 1.0))
    axes.plot(
        time, remaining, color=colours.FIELD, label=f"$B/B_0$: {_law(table.meta['settings'])}"
    )
    if energy[-1] > 0:
        label = f"maximum heat so far, of {labels.number(energy[-1], 2)} erg"
        axes.plot(time, energy / energy[-1], color=colours.MAXIMUM_HEAT, label=label)
    if "net_energy" in table.columns and (net := table["net_energy"]).any():
        scale = max(energy[-1], np.abs(net).max())
        label = f"net heat so far, {labels.number(net[-1], 2)} erg at the end"
        axes.plot(time, net / scale, color=colours.NET_HEAT, label=label)
    emitted = table["emitted_share"]
    axes.plot(time, emitted, color=colours.NEUTRON_EMISSION, label="past neutron emission")
    axes.set_ylabel("share")
    axes.legend(frameon=False, loc="center left", fontsize="small")


def _law(settings: dict[str, Any]) -> str:
    def years(symbol: str, key: str) -> str:
        value = settings[key]
        return f"${symbol}$ = " + (r"$\infty$" if value == "inf" else f"{labels.number(value)} yr")

    tau, ohm, hall = r"\tau", r"\tau_\mathrm{Ohm}", r"\tau_\mathrm{Hall}"
    match settings["law"]:
        case "ExponentialDecay":
            return f"exponential, {years(tau, 'tau')}"
        case "HallOhmicDecay":
            return f"Hall–Ohmic, {years(ohm, 'tau_ohm')}, {years(hall, 'tau_hall')}"
        case "PowerLawDecay":
            return f"power law of index {settings['index']:g}, {years(tau, 'tau')}"
    return "your table"
