"""Figures 1–14, in the paper's order."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.paper.computed import B_STAR_MAX
from magcrust.paper.curves import Curves, expansion_curves, strong_regime_start, threshold_curves
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas


class Plotted(NamedTuple):
    """A quantity at the first capture."""

    name: str
    axis_label: str
    colour: str


_FERMI_ENERGIES = (10.0, 50.0)
_NUCLIDES = ("56Fe", "122Zr")
_REGIMES = ("up to the strongly quantizing regime", "in the strongly quantizing regime")
# In the order of the rows of `threshold_curves`.
_QUANTITIES = (
    Plotted("threshold density", labels.DENSITY, colours.ONSET),
    Plotted("threshold pressure", r"$P_\beta$ (dyn cm$^{-2}$)", colours.ONSET),
    Plotted("heat per nucleon", r"$\mathcal{Q}/A$ (keV)", colours.COLD_HEAT),
)
FIGURE_COUNT = len(_FERMI_ENERGIES) + len(_NUCLIDES) * len(_QUANTITIES) * len(_REGIMES)


class Plate(NamedTuple):
    """A finished figure."""

    caption: str
    worst: str  # the largest error that it shows, and where
    figure: Figure


def _worst(b_star: Floats, error: Floats) -> str:
    i = np.abs(error).argmax()
    return f"{error[i]:+.3g}% at B* = {b_star[i]:.6g}"


def _error_axes(axes: Axes) -> None:
    axes.axhline(0, color=colours.GUIDE, linewidth=0.7, zorder=0)
    axes.set(xlabel=labels.FIELD, ylabel="analytic / exact − 1 (%)")
    axes.margins(x=0.012)


def _expansions(gamma_e: float) -> Plate:
    curves = expansion_curves(gamma_e)
    b_star, (density, pressure) = curves.b_star, curves.error
    sheet = Canvas().sheet(["error"], (7.5, 5))
    (axes,) = sheet.panels
    axes.plot(b_star, density, "--", color=colours.ERROR, lw=1.2, label="density, Eq. 14")
    axes.plot(b_star, pressure, color=colours.ERROR, lw=1.2, label="electron pressure, Eq. 16")
    _error_axes(axes)
    sheet.legend(axes)
    return Plate(
        f"Errors of Eqs. 14 and 16 at γe = {gamma_e:g}",
        f"density {_worst(b_star, density)}; pressure {_worst(b_star, pressure)}",
        sheet.finish(rf"Errors of the weak-field expansions at $\gamma_e = {gamma_e:g}$", {}),
    )


def _capture(nuclide: str, regime: str, curves: Curves, row: int) -> Plate:
    quantity = _QUANTITIES[row]
    sheet = Canvas().sheet(("exact", "error"), (7.5, 6), heights=(3, 2))
    top, bottom = sheet.panels
    top.plot(curves.b_star, curves.exact[row], color=quantity.colour, linewidth=1.2)
    top.set_ylabel(f"exact {quantity.axis_label}")
    top.ticklabel_format(axis="y", useOffset=False, useMathText=True)
    top.margins(x=0.012)
    bottom.plot(curves.b_star, curves.error[row], color=colours.ERROR, linewidth=0.9)
    _error_axes(bottom)
    figure = sheet.finish(f"{labels.nuclide(nuclide)}: {quantity.name} {regime}", {})
    figure.align_ylabels()
    caption = f"{nuclide}: {quantity.name} {regime}"
    return Plate(caption, _worst(curves.b_star, curves.error[row]), figure)


def plates() -> Iterator[Plate]:
    """Draw the figures one at a time."""
    yield from map(_expansions, _FERMI_ENERGIES)
    for nuclide in _NUCLIDES:
        start = strong_regime_start(nuclide)
        weak = threshold_curves(nuclide, 0.0, start)
        strong = threshold_curves(nuclide, start, B_STAR_MAX)
        for row in range(len(_QUANTITIES)):
            for regime, curves in zip(_REGIMES, (weak, strong), strict=True):
                yield _capture(nuclide, regime, curves, row)
