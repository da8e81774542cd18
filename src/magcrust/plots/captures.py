"""Plots of captures: heat sources among the layers, one chain, and a sweep of the field."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust.io.results.table import ResultTable
from magcrust.plots import canvas


def draw_sources(table: ResultTable) -> Figure:
    """One row a layer: where it lies, and where its matter captures."""
    layers = table.meta["layers"]
    figure, (upper, lower) = canvas.new_figure(2, (9, 7.5), sharex=True, height_ratios=(1, 2.4))
    rho, heat, emits = table["rho"], table["heat"], table["kind"] == "neutron-emission"
    start = max(layers[0]["rho_min"], min(layers[0]["rho_max"], rho.min()) / 3)
    row_of = {layer["layer"]: row for row, layer in reversed(list(enumerate(layers)))}
    for layer in layers:
        row = row_of[layer["layer"]]
        colour, own = canvas.layer_colour(row), table["layer"] == layer["layer"]
        left = max(layer["rho_min"], start)
        lower.barh(row, layer["rho_max"] - left, 0.7, left, color=colour, ec=colour, lw=0.8)
        lower.hlines(row, layer["rho_max"], rho[own].max(initial=left), color=colour, lw=0.7)
        upper.vlines(rho[own & (heat > 0)], 0, heat[own & (heat > 0)], color=colour, lw=1.2)
        upper.plot(rho[own & (heat > 0)], heat[own & (heat > 0)], "o", color=colour, ms=4)
    rows = np.array([row_of[name] for name in table["layer"]])
    lower.barh(0, 0, left=start, color="silver", label="the layer in equilibrium")
    lower.scatter(
        rho[~emits],
        rows[~emits],
        s=6 + 16 * heat[~emits],
        color="black",
        label="capture (area: heat)",
        zorder=3,
    )
    lower.plot(rho[emits], rows[emits], "x", color=canvas.GREY, ms=5, label="neutron emission")
    lower.set_yticks(list(row_of.values()), [canvas.nuclide_label(name) for name in row_of])
    lower.set(xscale="log", xlabel=canvas.DENSITY, ylabel="layer", ylim=(len(layers) - 0.3, -0.8))
    lower.set_xlim(start, 1.15 * max(rho.max(), layers[-1]["rho_max"]))
    lower.legend(loc="lower left", frameon=False)
    upper.set(ylabel="heat per nucleus (MeV)", ylim=(0, None))
    for axes in (upper, lower):
        axes.grid(axis="x", alpha=0.25)
    canvas.set_title(figure, "Layers and heat sources", table.meta)
    return figure


def _reaction(table: ResultTable, row: int) -> str:
    parent, product = (canvas.nuclide_label(table[name][row]) for name in ("parent", "product"))
    emitted = table["neutrons"][row]
    return f"{parent} → {product}" + (f" + {emitted}n" if emitted and product != "n" else "")


def draw_chain(table: ResultTable) -> Figure:
    """Each reaction's heat at its threshold density."""
    figure, axes = canvas.new_figure()
    rho, heat = table["rho"], table["heat"]
    axes.vlines(rho, 0, heat, color=canvas.BLUE)
    axes.plot(rho, heat, "o", color=canvas.BLUE, clip_on=False)
    for row in range(len(table)):
        where = {"xytext": (0, 7), "textcoords": "offset points", "rotation": 90, "ha": "center"}
        axes.annotate(_reaction(table, row), (rho[row], heat[row]), fontsize=9, **where)
    axes.set(xscale="log", xlabel=canvas.DENSITY, ylabel="heat per nucleus (MeV)")
    axes.set_ylim(0, 1.4 * max(heat.max(), 1))
    canvas.set_title(figure, f"Captures of {table.meta['settings']['nuclide']}", table.meta)
    return figure


def _curve(axes: Axes, b_star: np.ndarray, values: np.ndarray, label: str) -> None:
    axes.plot(b_star, values, color=canvas.BLUE, lw=1, marker="o" if len(b_star) < 30 else "")
    axes.set_ylabel(label)
    axes.grid(alpha=0.25)


def draw_sweep(table: ResultTable) -> Figure:
    """The first reaction against the field: its quantum oscillations."""
    b_star, first = np.unique(table["b_star"], return_index=True)
    figure, panels = canvas.new_figure(3, (9, 7.5), sharex=True)
    labels = (canvas.DENSITY, canvas.pressure_label(table, "pressure"), "heat per nucleus (MeV)")
    steps = np.diff(b_star)
    logarithmic = len(steps) > 1 and b_star[0] > 0 and steps[-1] > 10 * steps[0]
    for axes, name, label in zip(panels, ("rho", "pressure", "heat"), labels, strict=True):
        values = table[name][first]
        _curve(axes, b_star, values, label)
        if name == "heat":
            axes.ticklabel_format(axis="y", useOffset=False)
        elif logarithmic and values.min() > 0 and values.max() > 10 * values.min():
            axes.set_yscale("log")
    panels[-1].set(xlabel=canvas.FIELD, xscale="log" if logarithmic else "linear")
    title = f"Threshold of {table['parent'][0]} → {table['product'][0]}"
    canvas.set_title(figure, title, table.meta)
    return figure
