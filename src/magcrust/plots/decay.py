"""A plot of the heating as the field decays."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.io.results.catalogue.decay import MUCH_EMITTED
from magcrust.io.results.settings import decay_model
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels, scales
from magcrust.plots.canvas import Canvas
from magcrust.plots.sheet import Sheet
from magcrust.star.no_heat import NO_HEAT

# erg/s: the X-ray luminosity of the persistent magnetars in the McGill catalogue (Olausen & Kaspi
# 2014, ApJS 212, 6), as Chamel & Fantina's introduction rounds it.
_OBSERVED, _CATALOGUE = (1e33, 1e35), "Olausen & Kaspi 2014"
# The share of a shallow source's heat that the surface radiates, from the strongest source that was
# run to the weakest; docs/physics.md has the runs.
_TO_SURFACE = (0.007, 0.17)
_ACTIVE = 1e-6  # the times shown are those with this share of the peak power, and a margin
_MARGIN = 5
_LEAST = 1.0  # erg, or erg/s: no more is the far tail of a Fermi function, and counts as nothing
_SEEN = 1.5  # times the foot of the axis: what stays lower would be in the legend alone


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The heating power and what of it reaches the surface; the heat so far, and the field."""
    sheet = canvas.sheet(("power", "heat"), (9, 7.5), heights=(1.4, 1))
    upper, lower = sheet.panels
    time = table["time"] - table["time"][0]
    sheet.set_x("local time since the start (yr)", "log", _active_times(time, table))
    _caveats(sheet, table)
    _powers(sheet, upper, time, table, canvas.luminosities)
    _totals(sheet, lower, time, table)
    _shares(sheet, scales.right_axis(lower), time, table)
    for axes in sheet.shown:
        sheet.legend(axes)
    model = decay_model(table.meta["settings"])
    return sheet.finish(f"Heating as the field decays, {model}", table.meta)


def _active_times(time: Floats, table: ResultTable) -> tuple[float, float]:
    """Each power has its own scale here, since a hot birth's cooling dwarfs all that follows."""
    powers = (np.abs(table[name]) for name in ("power", "net_power") if name in table.columns)
    shown = [power > _ACTIVE * power.max() for power in powers if power.max() >= _LEAST]
    if not shown:
        return time[1], time[-1]
    active = time[np.any(shown, axis=0)]
    return max(active[0] / _MARGIN, time[1]), min(active[-1] * _MARGIN, time[-1])


def _caveats(sheet: Sheet, table: ResultTable) -> None:
    """Why there is no heat, and how much of the matter is no longer followed."""
    heats = (table[name] for name in ("energy", "net_energy") if name in table.columns)
    if all(np.abs(heat).max() < _LEAST for heat in heats):
        reasons = (note for note in table.meta["notes"] if note.startswith(NO_HEAT))
        sheet.footnote(sheet.words(next(reasons, NO_HEAT), NO_HEAT))
    if (emitted := table["emitted_share"][-1]) > MUCH_EMITTED:
        share = f"{emitted:.0%} of the baryons"
        full = f"all heat is before neutron emission, which {share} reach"
        sheet.footnote(sheet.words(full, f"before neutron emission ({share})"))


def _powers(sheet: Sheet, axes: Axes, time: Floats, table: ResultTable, luminosities: bool) -> None:
    is_net = "net_power" in table.columns
    far = table["net_power_inf" if is_net else "power_inf"]
    curves = [(table["power"], "-", colours.COLD_HEAT, sheet.words(*labels.COLD))]
    if is_net:
        curves += [
            (table["net_power"], "-", colours.NET_HEAT, "net heating"),
            (-table["net_power"], ":", colours.NET_HEAT, "net cooling"),
        ]
    curves += [(far, "-", colours.REDSHIFTED, f"{'net' if is_net else 'cold'}, redshifted")]
    highest = max(power.max() for power, *_ in curves)
    floor = min(_OBSERVED[0] / 10, highest / 1e3 if highest > _LEAST else np.inf)

    def shown(power: Floats) -> Floats:
        return np.maximum(power, floor / 10)  # zero lies off the foot of a logarithmic axis

    def is_seen(power: Floats) -> bool:
        return bool((power[time > 0] > _SEEN * floor).any())

    for power, line, colour, label in curves:
        if is_seen(power):
            axes.plot(time, shown(power), line, color=colour, lw=1.1, label=label)
    low, high = _TO_SURFACE
    if luminosities and is_seen(high * far):
        label = f"of that, reaching the surface: roughly {100 * low:g}–{100 * high:g}% (NSCool)"
        label = sheet.words(label, "at the surface")
        band = (shown(low * far), shown(high * far))
        axes.fill_between(time, *band, color=colours.REDSHIFTED, alpha=0.3, lw=0, label=label)
    if luminosities:
        label = sheet.words(f"X-ray luminosity of magnetars ({_CATALOGUE})", "magnetars")
        if sheet.is_small and axes in sheet.shown:
            sheet.footnote(f"grey: {_CATALOGUE}")
        axes.axhspan(*_OBSERVED, color=colours.GUIDE, alpha=0.35, lw=0, label=label)
        highest = max(highest, _OBSERVED[1])
    axes.set(
        yscale="log", ylabel="power (erg s$^{-1}$)", ylim=(floor, 3 * max(highest, 10 * floor))
    )


def _totals(sheet: Sheet, axes: Axes, time: Floats, table: ResultTable) -> None:
    """Both heats on one scale."""
    for name, colour, meaning in (
        ("energy", colours.COLD_HEAT, "cold"),
        ("net_energy", colours.NET_HEAT, "net"),
    ):
        if name in table.columns and np.abs(energy := table[name]).max() > _LEAST:
            label = sheet.words(
                f"{meaning}: {labels.number(energy[-1], 2)} erg at the end", meaning
            )
            axes.plot(time, energy, color=colour, label=label)
    axes.set_ylabel(labels.with_unit("heat so far", table, "energy"))
    if not axes.lines:
        axes.set(yticks=[0], ylim=(-0.05, 1.05))
    scales.keep_in_view(axes, axes.dataLim.ymax)


def _shares(sheet: Sheet, axes: Axes, time: Floats, table: ResultTable) -> None:
    b_star, emitted = table["b_star"], table["emitted_share"]
    remaining = table.columns.get("remaining", b_star / (b_star[0] or 1.0))
    label = sheet.words(f"$B/B_0$: {_law(table.meta['settings'])}", "$B/B_0$")
    axes.plot(time, remaining, "--", color=colours.FIELD, lw=1, label=label)
    if emitted.any():
        label = sheet.words("baryons past neutron emission", "past neutron emission")
        axes.plot(time, emitted, "--", color=colours.NEUTRON_EMISSION, lw=1, label=label)
    axes.set(
        ylabel="share (dashed)",
        yticks=[0, 1] if sheet.is_small else [0, 0.5, 1],
        ylim=(-0.05, 1.05 * max(remaining.max(), 1)),
    )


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
