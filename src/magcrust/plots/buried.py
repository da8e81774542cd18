"""A plot of a crust that a buried field holds up."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.constants import B_REL
from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas

_SHALLOWEST = 1 / 4  # of the first layer's thickness; pressures vanish at the surface
_LEAST_SHOWN = 1e-3  # of the matter's pressure: a feebler field starts off the foot of the panel
_ROOM_FOR_NAMES = 5  # a factor in pressure, below the curves


def draw(layers: ResultTable, profile: ResultTable, canvas: Canvas) -> Figure:
    """What carries the weight, the field and the density, against depth and over the layers.

    ``profile`` is the crust's equation of state.
    """
    sheet = canvas.sheet(("pressure", "field", "density"), (9, 8), heights=(2.2, 1, 1))
    pressures, field, density = sheet.panels
    bottoms = layers["depth"]
    start = _SHALLOWEST * bottoms[0]
    rows = profile.take(slice(max(np.searchsorted(profile["depth"], start) - 1, 0), None))
    depth, weight, pressure = rows["depth"], rows["weight"], rows["pressure"]

    tops = np.append(start, bottoms[:-1])
    for name, top, bottom in zip(layers["nuclide"], tops, bottoms, strict=True):
        for axes in sheet.panels:
            axes.axvspan(top, bottom, color=colours.of_nuclide(name), alpha=0.35, lw=0, zorder=0)
    pressures.plot(depth, weight, color=colours.WEIGHT, label="weight above")
    pressures.plot(
        depth, pressure, color=colours.MATTER, label=sheet.words("matter's pressure", "matter")
    )
    pressures.plot(
        depth,
        weight - pressure,
        "--",
        color=colours.FIELD,
        label=sheet.words("buried field's pressure", "buried field"),
    )
    pressures.set(yscale="log", ylabel=labels.with_unit("$P$", profile, "pressure"))
    sheet.legend(pressures, at_top=True)
    axis = canvas.field(usual="gauss")
    field.plot(depth, axis.of(rows["field"] / B_REL), color=colours.FIELD, label="field")
    field.set(yscale="log", ylabel=axis.label)
    density.plot(depth, rows["rho"], color=colours.MATTER, label="density")
    density.set(yscale="log", ylabel=labels.DENSITY)
    sheet.set_x(labels.with_unit("depth", profile, "depth"), "linear", (start, bottoms[-1]))

    lowest = np.clip(weight[0] - pressure[0], _LEAST_SHOWN * pressure[0], pressure[0])
    foot = lowest / _ROOM_FOR_NAMES
    pressures.set_ylim(bottom=foot)
    names = [labels.nuclide(name) for name in layers["nuclide"]]
    sheet.label_points(pressures, (tops + bottoms) / 2, np.full(len(names), foot), names)
    return sheet.finish("Layers", layers.meta)
