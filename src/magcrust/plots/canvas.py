"""What all plots share: the figure, colours, labels and saving."""

import io
import re
from typing import Any

from matplotlib import colormaps
from matplotlib.figure import Figure

from magcrust._support.types import PathLike
from magcrust.io.files import write_file
from magcrust.io.results.cells import one_line
from magcrust.io.results.formats import pick_plot_format
from magcrust.io.results.table import ResultTable

BLUE, ORANGE, GREEN, GREY = "#0072B2", "#D55E00", "#009E73", "#666666"  # safe for colour blindness
DENSITY = r"$\rho$ (g cm$^{-3}$)"
FIELD = r"$B_\star = B/B_\mathrm{rel}$"


def new_figure(
    rows: int = 1, size: tuple[float, float] = (9, 5.5), **options: Any
) -> tuple[Figure, Any]:
    """A figure of stacked panels, which pyplot and its global state know nothing of."""
    figure = Figure(figsize=size, layout="constrained")
    return figure, figure.subplots(rows, **options)


def set_title(figure: Figure, what: str, meta: dict[str, Any]) -> None:
    """Say what is shown, and from which field and masses. File names are not read as TeX."""
    settings = meta["settings"]
    parts = [what]
    if "b_star" in settings:
        parts.append(f"B = {settings['field_gauss']:.3g} G (B* = {settings['b_star']:.4g})")
    parts.append(", ".join(settings.get("mass_sets", [settings["masses"]])))
    if settings.get("method") == "analytic":
        parts.append(settings["method"])
    if settings.get("transitions") == "allowed":
        parts.append("allowed transitions")
    text = one_line(" · ".join(parts))
    text = text if len(text) < 110 else text[:109] + "…"
    figure.suptitle(text, parse_math=False, usetex=False, fontsize=11)


def nuclide_label(name: str) -> str:
    """``56Fe`` with its mass number raised."""
    return re.sub(r"^(\d+)", r"$^{\1}$", name)


def pressure_label(table: ResultTable, column: str) -> str:
    unit = table.unit(column).replace(" / cm2", " cm$^{-2}$").replace(" / fm3", " fm$^{-3}$")
    return f"$P$ ({unit})"


def layer_colour(index: int) -> Any:
    """Colours that set neighbouring layers apart."""
    return colormaps["tab20"]((2 * index + index // 10) % 20)


def image(figure: Figure, format: str) -> bytes:
    stream = io.BytesIO()
    figure.savefig(stream, format=format, dpi=150)
    return stream.getvalue()


def save(figure: Figure, path: PathLike) -> None:
    """Write a figure as PNG, PDF or SVG, by the file's extension."""
    write_file(path, image(figure, pick_plot_format(path)))
