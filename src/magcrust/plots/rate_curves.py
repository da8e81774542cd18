"""A plot of a nuclide's weak rates against density, temperature or field."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from magcrust._support.types import Floats, Integers
from magcrust.io.results.table import ResultTable
from magcrust.nuclear.transitions import SOURCES
from magcrust.nuclide import Nuclide
from magcrust.plots import colours, labels
from magcrust.plots.canvas import Canvas
from magcrust.plots.sweep import is_logarithmic

COLUMNS = ("nuclide", "rho", "temperature", "b_star", "capture_rate")

_DECADES = 20  # the rates fall without end below a threshold; this much of that is shown
_NEGLIGIBLE = 1e-6  # a decay that never reaches this share of the quickest rate is left out
_MARGIN = 1.2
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
    source: str  # the column that says where its ft values are from
    colour: str
    width: float = 1.3
    opacity: float = 1.0


_VARIABLES = (
    _Variable("rho", labels.DENSITY, r"\rho", r" g cm$^{-3}$"),
    _Variable("temperature", "$T$ (K)", "T", " K"),
    _Variable("b_star", labels.FIELD, "B_*", ""),
)
_PROCESSES = (
    _Process("capture", 0, -1, "ft_source", colours.ONSET),
    _Process("reverse", -1, 0, "ft_source", colours.BETA),
    _Process("decay", 0, 1, "decay_ft_source", colours.BETA, 3.5, 0.45),
)


def draw(table: ResultTable, canvas: Canvas) -> Figure:
    """Rates and neutrino powers per nucleus, against the variable that has the most values."""
    with_powers = "capture_neutrino_power" in table.columns
    sheet = canvas.sheet(("rate", "neutrinos"), (9, 7.5)) if with_powers else canvas.sheet(["rate"])
    x, *others = sorted(_VARIABLES, key=lambda each: -len(np.unique(table[each.column])))
    series, count = _series(table, x, others)
    along, x_label = table[x.column], x.label
    if x.column == "b_star":
        along, x_label = canvas.field().of(along), canvas.field().label
    panels = [("rate", "rate"), ("neutrino_power", r"$\nu$ power")]
    drawn: list[_Process] = []
    for axes, (suffix, words) in zip(sheet.panels, panels, strict=False):
        drawn += _panel(axes, table, along, suffix, series)
        axes.set_ylabel(labels.with_unit(words, table, f"capture_{suffix}"))

    handles = [
        Line2D(
            [],
            [],
            label=_reaction(table, each, sheet.is_small),
            color=each.colour,
            lw=each.width,
            alpha=each.opacity,
        )
        for each in _PROCESSES
        if each in drawn
    ]
    if any(str(handle.get_label()).endswith("*") for handle in handles):
        sheet.footnote("* rests on assumed $ft$ values")
    varied = [each for each in others if len(np.unique(table[each.column])) > 1]
    for rows, (line, marker) in zip(series if varied else [], _STYLES, strict=False):
        label = ", ".join(_value(table, each, rows[0]) for each in varied)
        dot = marker if len(rows) <= _FEW_POINTS else ""
        handles.append(Line2D([], [], color=colours.ONSET, ls=line, marker=dot, label=label))
    note = f"{len(series)} of {count} curves" if count > len(series) else ""
    sheet.legend(sheet.shown[0], handles, note)

    values = np.unique(table[x.column])
    is_log = is_logarithmic(values) or (x.column == "rho" and values[-1] > 3 * values[0])
    sheet.set_x(x_label, "log" if is_log else "linear")
    what = f"Weak rates of {labels.nuclide(table['nuclide'][0])}"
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
    curves = {
        each: [np.nan_to_num(table[f"{each.prefix}_{suffix}"][rows]) for rows in series]
        for each in _PROCESSES
        if f"{each.prefix}_{suffix}" in table.columns
    }
    peaks = {each: max(map(np.max, own)) for each, own in curves.items()}
    top = max(peaks.values())
    axes.set_yscale("log")
    axes.grid(alpha=0.25)
    if top == 0:
        axes.text(0.5, 0.5, "all zero", ha="center", transform=axes.transAxes)
        return []
    # The capture is what was asked for, so it shows however slow it is.
    least = {each: 0.0 if each.prefix == "capture" else _NEGLIGIBLE * top for each in peaks}
    drawn = [each for each, peak in peaks.items() if peak > least[each]]
    for process in drawn:
        for rows, y, (line, marker) in zip(series, curves[process], _STYLES, strict=False):
            style: dict[str, Any] = {
                "color": process.colour,
                "lw": process.width,
                "alpha": process.opacity,
            }
            dot = marker if len(rows) <= _FEW_POINTS else ""
            axes.plot(x[rows], np.where(y > 0, y, np.nan), ls=line, marker=dot, **style)
    shown = np.concatenate([y[y > 0] for process in drawn for y in curves[process]])
    floor = min(top * 10.0**-_DECADES, _NEGLIGIBLE * min(peaks[each] for each in drawn))
    floor = max(floor, shown.min() / _MARGIN, np.finfo(float).tiny)
    decades = np.log10(max(top, floor)) - np.log10(floor)
    axes.set_ylim(floor, max(top, floor) * max(_MARGIN, 10 ** (0.04 * decades)))
    return drawn


def _reaction(table: ResultTable, process: _Process, is_short: bool) -> str:
    nuclide = Nuclide.parse(table["nuclide"][0])
    start, end = (
        str(Nuclide(nuclide.z + step, nuclide.a)) for step in (process.start, process.end)
    )
    kind = "capture" if process.end < process.start else r"$\beta$ decay"
    text = labels.reaction(start, end)
    said = table[process.source][0].split("+") if process.source in table.columns else []
    if is_short:
        return text + "*" * ("assumed" in said)
    sources = " and ".join(source for source in SOURCES if source in said)
    return f"{kind} {text}" + (f" ({sources} $ft$)" if said else "")


def _value(table: ResultTable, variable: _Variable, row: int) -> str:
    value = labels.number(table[variable.column][row], 4).strip("$")
    return f"${variable.symbol} = {value}${variable.unit}"
