"""Figures 1–14, in the paper's order."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.figure import Figure

from magcrust._support.types import Floats
from magcrust.paper.computed import B_STAR_MAX
from magcrust.paper.curves import Curves, expansion_curves, strong_regime_start, threshold_curves
from magcrust.plots.canvas import BLUE, DENSITY, FIELD, GREY, ORANGE, image, new_figure
from magcrust.plots.canvas import nuclide_label as label

_FERMI_ENERGIES = (10.0, 50.0)
_NUCLIDES = ("56Fe", "122Zr")
_REGIMES = ("up to the strongly quantizing regime", "in the strongly quantizing regime")
# In the order of the rows of `threshold_curves`.
_QUANTITIES = {
    "threshold density": DENSITY,
    "threshold pressure": r"$P_\beta$ (dyn cm$^{-2}$)",
    "heat per nucleon": r"$\mathcal{Q}/A$ (keV)",
}
FIGURE_COUNT = len(_FERMI_ENERGIES) + len(_NUCLIDES) * len(_QUANTITIES) * len(_REGIMES)


class Plate(NamedTuple):
    """A finished figure."""

    caption: str
    worst: str  # the largest error that it shows, and where
    png: bytes


def _worst(b_star: Floats, error: Floats) -> str:
    i = np.abs(error).argmax()
    return f"{error[i]:+.3g}% at B* = {b_star[i]:.6g}"


def _error_axes(axes: Any) -> None:
    axes.axhline(0, color=GREY, linewidth=0.5, zorder=0)
    axes.set(xlabel=FIELD, ylabel="analytic / exact − 1 (%)")
    axes.margins(x=0.012)


def _png(figure: Figure, title: str) -> bytes:
    figure.suptitle(title, fontsize=11)
    return image(figure, "png")


def _expansions(gamma_e: float) -> Plate:
    b_star, _, (density, pressure) = expansion_curves(gamma_e)
    figure, axes = new_figure(size=(7.5, 5))
    axes.plot(b_star, density, "--", color=ORANGE, linewidth=1.2, label="density, Eq. 14")
    axes.plot(b_star, pressure, color=BLUE, linewidth=1.2, label="electron pressure, Eq. 16")
    _error_axes(axes)
    axes.legend(frameon=False)
    return Plate(
        f"Errors of Eqs. 14 and 16 at γe = {gamma_e:g}",
        f"density {_worst(b_star, density)}; pressure {_worst(b_star, pressure)}",
        _png(figure, rf"Errors of the weak-field expansions at $\gamma_e = {gamma_e:g}$"),
    )


def _capture(nuclide: str, regime: str, curves: Curves, row: int) -> Plate:
    quantity, axis_label = list(_QUANTITIES.items())[row]
    figure, (top, bottom) = new_figure(2, (7.5, 6), sharex=True, height_ratios=(3, 2))
    top.plot(curves.b_star, curves.exact[row], color=BLUE, linewidth=1.2)
    top.set_ylabel(f"exact {axis_label}")
    top.ticklabel_format(axis="y", useOffset=False, useMathText=True)
    top.margins(x=0.012)
    bottom.plot(curves.b_star, curves.error[row], color=ORANGE, linewidth=0.9)
    _error_axes(bottom)
    figure.align_ylabels()
    return Plate(
        f"{nuclide}: {quantity} {regime}",
        _worst(curves.b_star, curves.error[row]),
        _png(figure, f"{label(nuclide)}: {quantity} {regime}"),
    )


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
