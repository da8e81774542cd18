"""A chart of the nuclides in a mass set."""

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from magcrust.io.results.table import ResultTable
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas

COLUMNS = ("z", "a", "source")
_FEW = 20  # nuclides; a source of no more gets rings, or it would be overlooked
_LONGEST_NAME = 40


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Which table gives each nuclide's mass."""
    sheet = canvas.sheet(["masses"], (9, 5))
    (axes,) = sheet.panels
    z, n = table["z"], table["a"] - table["z"]
    sources, counts = np.unique(table["source"], return_counts=True)
    # One image with a cell for each nuclide: separate squares would beat against the pixels.
    cells = np.zeros((z.max() + 1, n.max() + 1, 4))
    key = []
    for rank, i in enumerate(np.argsort(-counts, kind="stable")):
        own = table["source"] == sources[i]
        colour = colours.MASS_TABLES[rank % len(colours.MASS_TABLES)]
        cells[z[own], n[own]] = to_rgba(colour)
        if counts[i] <= _FEW:
            axes.plot(n[own], z[own], "o", mec=colour, mfc="none", ms=7)
        name = labels.plain(sources[i])
        if len(name) > _LONGEST_NAME:
            name = f"{name[: _LONGEST_NAME // 2]}…{name[-_LONGEST_NAME // 2 :]}"
        key.append(Patch(color=colour, label=f"{name} ({counts[i]})"))
    axes.imshow(cells, origin="lower", interpolation="none")
    axes.set(xlabel="$N$", ylabel="$Z$", xlim=(-3, n.max() + 3), ylim=(-3, z.max() + 3))
    sheet.legend(axes, key, math=False)
    return sheet.finish("Source of each mass", table.meta)
