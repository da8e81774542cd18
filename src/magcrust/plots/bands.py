"""A plot of a decay's samples, with their percentiles as bands."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Flags, Floats
from magcrust.io.results.catalogue.decay import MUCH_EMITTED
from magcrust.io.results.layout import ColumnName
from magcrust.io.results.settings import decay_model
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, scales
from magcrust.plots.canvas import Canvas
from magcrust.plots.sheet import Sheet

COLUMNS = ("time", "power", "energy")
_LONG_TAIL = 10  # times the median's peak: bands that reach so far get a signed logarithmic axis
_LINEAR, _LEAST_LINEAR = 0.1, 1e-8  # its linear part, over the median's peak and over the bands'
_ACTIVE, _MARGIN = 1e-3, 2  # the times shown begin before the energy has this share of its peak


class _Curves(NamedTuple):
    """One quantity against time."""

    percentiles: list[float]
    values: Floats  # [percentile, time]
    central: Floats

    @classmethod
    def of(cls, table: ResultTable, quantity: str) -> "_Curves":
        found = {
            float(name.percentile): table[column]
            for column in table.columns
            if (name := ColumnName.split(column)).quantity == quantity and name.percentile
        }
        table.require([] if found else [f"{quantity}_p50"])
        return cls(sorted(found), np.array([found[key] for key in sorted(found)]), table[quantity])

    @property
    def middle(self) -> int:
        return int(np.abs(np.subtract(self.percentiles, 50)).argmin())

    def at(self, times: Flags) -> "_Curves":
        return _Curves(self.percentiles, self.values[:, times], self.central[times])


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The power and the heat so far: net, if there is a temperature."""
    sheet = canvas.sheet(("power", "heat"), (9, 7.5))
    upper, lower = sheet.panels
    is_net = "net_energy" in table.columns
    prefix, word = ("net_", "net") if is_net else ("", "cold")
    colour = colours.NET_HEAT if is_net else colours.COLD_HEAT
    power, energy = (_Curves.of(table, prefix + name) for name in ("power", "energy"))
    time, size = table["time"] - table["time"][0], np.abs(energy.values).max(axis=0)
    start = time[np.argmax(size > _ACTIVE * size.max())] / _MARGIN
    shown = (np.append(time[1:], np.inf) > start) & (time > 0)
    sheet.set_x("local time since the start (yr)", "log", (time[shown][0], time[-1]))
    for axes, curves, label in (
        (upper, power, f"{word} power (erg s$^{{-1}}$)"),
        (lower, energy, f"{word} heat (erg)"),
    ):
        _bands(axes, time[shown], curves.at(shown), colour)
        _scale(axes, curves.at(shown))
        axes.set_ylabel(label)
    sheet.legend(sheet.shown[0])
    sheet.footnote(_caveats(sheet, table))
    settings = table.meta["settings"]
    what = f"Heating in {settings['samples'] - settings['failed_samples']} samples"
    return sheet.finish(f"{what}, {decay_model(settings)}", table.meta)


def _bands(axes: Axes, time: Floats, curves: _Curves, colour: str) -> None:
    percentiles, values, middle = curves.percentiles, curves.values, curves.middle
    label = "median" if percentiles[middle] == 50 else f"{percentiles[middle]:g}%"
    axes.plot(time, values[middle], color=colour, lw=1.5, label=label)
    for i in range(pairs := len(percentiles) // 2):
        label = f"{percentiles[i]:g}–{percentiles[-1 - i]:g}%"
        alpha = 0.5 * (i + 1) / (pairs + 1)
        axes.fill_between(
            time, values[i], values[-1 - i], color=colour, alpha=alpha, lw=0, label=label
        )
    axes.plot(time, curves.central, "--", color=colours.ONSET, lw=0.7, label="central inputs")


def _scale(axes: Axes, curves: _Curves) -> None:
    """A linear axis, unless a long tail or the central run would flatten a curve."""
    peaks = np.abs(np.vstack([curves.values, curves.central])).max(axis=1)
    usual = np.min([peak for peak in (peaks[curves.middle], *peaks[-2:]) if peak] or [peaks.max()])
    if peaks.max() > _LONG_TAIL * usual:
        scales.signed_log(axes, max(_LINEAR * usual, _LEAST_LINEAR * peaks.max()))
    else:
        axes.axhline(0, color=colours.GUIDE, lw=0.8, zorder=0)


def _caveats(sheet: Sheet, table: ResultTable) -> str:
    caveats = []
    if "cooling_share" in table.columns:
        share = f"{table['cooling_share'][-1]:.0%}"
        caveats.append(sheet.words(f"{share} of the samples cool", f"{share} cool"))
    emitted = _Curves.of(table, "emitted_share")
    if (most := emitted.values[emitted.middle, -1]) > MUCH_EMITTED:
        share = f"typically {most:.0%} of the baryons"
        caveats.append(
            sheet.words(
                f"all heat is before neutron emission, which {share} reach",
                f"before neutron emission ({share})",
            )
        )
    return "; ".join(caveats)
