"""A chart of the nuclides in a mass set."""

import numpy as np
from matplotlib.figure import Figure

from magcrust.io.results.cells import one_line
from magcrust.io.results.table import ResultTable
from magcrust.plots import canvas


def draw(table: ResultTable) -> Figure:
    """Which table gives each nuclide's mass."""
    figure, axes = canvas.new_figure()
    sources, counts = np.unique(table["source"], return_counts=True)
    order = np.argsort(-counts)
    for i, (source, count) in enumerate(zip(sources[order], counts[order], strict=True)):
        z, a = (table[name][table["source"] == source] for name in ("z", "a"))
        axes.scatter(
            a - z, z, s=5 if count > 100 else 20, color=canvas.layer_colour(i), marker="s", lw=0
        )
    labels = [f"{one_line(sources[i])} ({counts[i]})" for i in order]
    for text in axes.legend(axes.collections, labels, frameon=False, markerscale=2).get_texts():
        text.set_parse_math(False)
    axes.set(xlabel="$N$", ylabel="$Z$", aspect="equal")
    canvas.set_title(figure, "Source of each mass", table.meta)
    return figure
