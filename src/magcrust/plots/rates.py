"""A plot of a nuclide's weak rates against density, temperature or field."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from magcrust._support.types import Floats, Integers
from magcrust.io.results.table import ResultTable
from magcrust.nuclide import Nuclide
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.sweep import is_logarithmic

COLUMNS = ("nuclide", "rho", "temperature", "b_star", "capture_rate")

_DECADES = 20  # the rates fall without end below a threshold; this much of that is shown
_FEW_POINTS = 12  # up to this many get a marker each
_STYLES = (("-", "o"), ("--", "s"), (":", "^"), ("-.", "D"), ((0, (7, 2, 1, 2, 1, 2)), "v"))


class _Variable(NamedTuple):
    column: str
    label: str
    symbol: str
    unit: str


class _Process(NamedTuple):
    prefix: str  # of its columns
    start: int  # Z, less the nuclide's
    end: int
    style: dict[str, Any]


_VARIABLES = (
    _Variable("rho", labels.DENSITY, r"\rho", r" g cm$^{-3}$"),
    _Variable("temperature", "$T$ (K)", "T", " K"),
    _Variable("b_star", labels.FIELD, "B_*", ""),
)
_PROCESSES = (
    _Process("capture", 0, -1, {"color": colours.CAPTURE, "lw": 1.3}),
    _Process("reverse", -1, 0, {"color": colours.DECAY, "lw": 1.3}),
    _Process("decay", 0, 1, {"color": colours.DECAY, "lw": 3.5, "alpha": 0.45}),
)


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """The rates and their neutrino powers, against the variable that has the most values."""
    with_powers = "capture_neutrino_power" in table.columns
    sheet = canvas.sheet(2 if with_powers else 1, (9, 7.5) if with_powers else (9, 5.5))
    x, *others = sorted(_VARIABLES, key=lambda each: -len(np.unique(table[each.column])))
    series, count = _series(table, x, others)
    panels = [("rate", "rate"), ("neutrino_power", "neutrino power")]
    drawn: list[_Process] = []
    for axes, (suffix, words) in zip(sheet.panels, panels, strict=False):
        drawn += _panel(axes, table, table[x.column], suffix, series)
        axes.set_ylabel(labels.with_unit(f"{words} per nucleus", table, f"capture_{suffix}"))

    nuclide = Nuclide.parse(table["nuclide"][0])
    handles = [
        Line2D([], [], label=_reaction(nuclide, each), **each.style)
        for each in _PROCESSES
        if each in drawn
    ]
    varied = [each for each in others if len(np.unique(table[each.column])) > 1]
    for rows, (line, marker) in zip(series if varied else [], _STYLES, strict=False):
        label = ", ".join(_value(table, each, rows[0]) for each in varied)
        dot = marker if len(rows) <= _FEW_POINTS else ""
        handles.append(Line2D([], [], color=colours.CAPTURE, ls=line, marker=dot, label=label))
    if handles:
        title = f"{len(series)} of {count} curves" if count > len(series) else None
        sheet.panels[0].legend(handles=handles, title=title, frameon=False, fontsize="small")

    values = np.unique(table[x.column])
    is_log = is_logarithmic(values) or (x.column == "rho" and values[-1] > 3 * values[0])
    sheet.set_x(x.label, "log" if is_log else "linear")
    what = f"Weak rates of {labels.nuclide(str(nuclide))}"
    if "ft_source" in table.columns:
        what += f" ({labels.plain(table['ft_source'][0]).replace('$', '')} $ft$)"
    # A field or a temperature that the user gave alone is in the settings, and so in the title.
    settled = {"b_star": "b_star", "temperature": "temperature_kelvin"}
    fixed = (each for each in others if each not in varied)
    untold = [each for each in fixed if settled.get(each.column) not in table.meta["settings"]]
    return sheet.finish(", ".join([what, *(_value(table, each, 0) for each in untold)]), table.meta)


def _series(
    table: ResultTable, x: _Variable, others: list[_Variable]
) -> tuple[list[Integers], int]:
    """The rows of each curve that is drawn, by rising x; and how many curves there are."""
    keys = np.column_stack([table[each.column] for each in others])
    distinct, curve = np.unique(keys, axis=0, return_inverse=True)
    chosen = np.unique(np.linspace(0, len(distinct) - 1, len(_STYLES)).round())
    order = np.argsort(table[x.column], kind="stable")
    return [order[curve.ravel()[order] == each] for each in chosen], len(distinct)


def _panel(
    axes: Axes, table: ResultTable, x: Floats, suffix: str, series: list[Integers]
) -> list[_Process]:
    """Draw one quantity, and return the processes that are quick enough to show."""
    names = {each.prefix: f"{each.prefix}_{suffix}" for each in _PROCESSES}
    values = {
        prefix: np.nan_to_num(table[name])
        for prefix, name in names.items()
        if name in table.columns
    }
    shown = np.concatenate([each[rows] for each in values.values() for rows in series])
    axes.set_yscale("log")
    axes.grid(alpha=0.25)
    if not shown.any():
        axes.text(0.5, 0.5, "all zero", ha="center", transform=axes.transAxes)
        return []
    floor = shown.max() * 10.0**-_DECADES
    # The capture is what was asked for, so it shows however slow it is.
    if (quickest := max(values["capture"][rows].max() for rows in series)) > 0:
        floor = min(floor, 1e-3 * quickest)
    floor = max(floor, shown[shown > 0].min() / 3, np.finfo(float).tiny)
    drawn = [
        each
        for each in _PROCESSES
        if each.prefix in values and any(values[each.prefix][rows].max() > floor for rows in series)
    ]
    for process in drawn:
        for rows, (line, marker) in zip(series, _STYLES, strict=False):
            y = values[process.prefix][rows]
            dot = marker if len(rows) <= _FEW_POINTS else ""
            axes.plot(x[rows], np.where(y > 0, y, np.nan), ls=line, marker=dot, **process.style)
    top = max(shown.max(), floor)
    axes.set_ylim(floor, top * max(3.0, (top / floor) ** 0.04))
    return drawn


def _reaction(nuclide: Nuclide, process: _Process) -> str:
    start, end = (
        str(Nuclide(nuclide.z + step, nuclide.a)) for step in (process.start, process.end)
    )
    kind = "capture" if process.end < process.start else r"$\beta$ decay"
    return f"{kind} {labels.reaction(start, end)}"


def _value(table: ResultTable, variable: _Variable, row: int) -> str:
    return f"${variable.symbol} =$ {labels.number(table[variable.column][row], 4)}{variable.unit}"
