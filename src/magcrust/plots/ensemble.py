"""A plot of an ensemble, with its percentiles as bands."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import canvas

_SHOWN = 0.1  # rarer layers and reactions would crowd the plot


def _band(table: ResultTable, name: str, rows: np.ndarray) -> list[np.ndarray]:
    """A quantity's lowest, middle and highest percentile."""
    levels = table.meta["settings"]["percentiles"]
    return [table[f"{name}_p{levels[i]:g}"][rows] for i in (0, len(levels) // 2, -1)]


def draw(layers: ResultTable, captures: ResultTable) -> Figure:
    """Heat sources and layers against density."""
    figure, (upper, lower) = canvas.new_figure(2, (9, 8.5), sharex=True, height_ratios=(1, 2.2))
    levels = layers.meta["settings"]["percentiles"]
    band = f"percentiles {levels[0]:g} to {levels[-1]:g}"

    rows = np.flatnonzero((captures["probability"] >= _SHOWN) & (captures["kind"] == "double"))
    (left, rho, right), (low, heat, high) = (_band(captures, x, rows) for x in ("rho", "heat"))
    for i, row in enumerate(rows):
        style = {"color": canvas.BLUE, "alpha": 0.15 + 0.85 * captures["probability"][row]}
        upper.plot(
            [left[i], right[i]], [heat[i]] * 2, [rho[i]] * 2, [low[i], high[i]], lw=1, **style
        )
        upper.plot(rho[i], heat[i], "o", ms=3, **style)
    upper.set(ylabel="heat per nucleus (MeV)", ylim=(0, None))
    upper.set_title(f"double captures, {band}; fainter is less probable", fontsize=9, loc="left")

    rows = np.flatnonzero(layers["probability"] >= _SHOWN)
    (outer_top, top, _), (_, bottom, outer_bottom) = (
        _band(layers, name, rows) for name in ("rho_min", "rho_max")
    )
    start = max(outer_top.min(), bottom.min() / 3)
    place = np.arange(len(rows))
    for low, high, alpha, label in (
        (outer_top, outer_bottom, 0.25, band),
        (top, bottom, 1.0, "middle percentile"),
    ):
        low = np.maximum(low, start)
        lower.barh(place, high - low, 0.7, low, color=canvas.BLUE, alpha=alpha, label=label)
    lower.set_yticks(place, [canvas.nuclide_label(name) for name in layers["nuclide"][rows]])
    lower.set(xscale="log", xlabel=canvas.DENSITY, xlim=(start, None), ylim=(len(rows) - 0.3, -0.8))
    lower.legend(frameon=False, loc="lower left")
    side = lower.secondary_yaxis("right")
    side.set_yticks(place, [f"{share:.0%}" for share in layers["probability"][rows]])
    side.set_ylabel(f"probability of the layer (those under {_SHOWN:.0%} are left out)")
    canvas.set_title(figure, f"{layers.meta['settings']['samples']} samples", layers.meta)
    return figure
