"""Tables lined up for reading, in plain ASCII, with the columns that fit the width."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from magcrust.io.results import layout
from magcrust.io.results.settings import beyond_the_paper
from magcrust.io.results.table import ResultTable, layer_totals
from magcrust.io.results.totals import grand_totals
from magcrust.io.results.values import one_line

UNLIMITED = 10_000  # a width that takes every column
_UNITS = {"solMass": "Msun", "1 / fm3": "fm^-3"}
_EQUATION = re.compile(r" = \S+( [GK]\b)?")
_GLUE = "\N{NO-BREAK SPACE}"


class _TextColumn(NamedTuple):
    name: str
    unit: str
    cells: list[str]

    @property
    def width(self) -> int:
        return max(map(len, [self.name, self.unit, *self.cells]))


class _Fitted(NamedTuple):
    columns: dict[str, _TextColumn]
    gap: int  # between columns


def as_text(table: ResultTable, width: int, heading: bool = True) -> str:
    """A table with its title and footnotes; without ``heading``, as a follower of another."""
    title = layout.screen(table).title + (_settings(table.meta["settings"]) if heading else "")
    marks, meanings = layout.footnotes(table)
    fitted = _fit(table, marks, width)
    lines = [*_wrap(title, width), "", *_lined_up(table, fitted, marks)]
    if not len(table):
        lines.append("(none)")
    footnotes = [f"{mark}  {meaning}" for mark, meaning in meanings.items()]
    if "reference" in table.columns and "reference" not in fitted.columns:
        footnotes += [f"{row['name']}: {row['reference']}" for row in table.records()]
    if layout.shows_estimates(table, fitted.columns):
        footnotes.append(f"#  {layout.ESTIMATE}")
    if heading and table.meta["settings"].get("corrections"):
        from magcrust.plasma.corrected import SURFACE

        footnotes.append(f"Note: {SURFACE}.")
    if footnotes:
        lines += ["", *(line for note in footnotes for line in _wrap(note, width, "   "))]
    text = "\n".join(lines) + "\n"
    if table.meta.get("layers") and set(table.columns) >= {"layer", "heat", "mass_source"}:
        text += "\n" + as_text(layer_totals(table.meta), width, heading=False)
    if table.meta.get("totals") and set(table.columns) >= {"parent", "heat", "mass_source"}:
        text += "\n" + as_text(grand_totals(table.meta), width, heading=False)
    return text


def shown_columns(table: ResultTable, width: int) -> list[str]:
    """The columns that a screen of this width shows, in order."""
    return list(_fit(table, layout.footnotes(table).marks, width).columns)


def _fit(table: ResultTable, marks: Sequence[str], width: int) -> _Fitted:
    screen = layout.screen(table)
    names = [name for group in layout.groups(table, screen.always) for name in group]
    optional = layout.groups(table, screen.if_room)
    if not names or table.verbatim or width == UNLIMITED:
        names, optional = [name for name in table.columns if name not in layout.MARKED_COLUMNS], []
    columns = {name: _column(table, name) for name in names or table.columns}
    gap = 2 if _width(columns, marks, 2) <= width else 1
    for group in optional:
        wider = columns | {name: _column(table, name) for name in group}
        if _width(wider, marks, gap) <= width:
            columns = wider
    if "mass_source" in columns:
        columns["mass_source"] = columns.pop("mass_source")
    return _Fitted(columns, gap)


def _wrap(text: str, width: int, indent: str = "") -> list[str]:
    """Break into lines, but not between a symbol, its value and its unit."""
    glued = _EQUATION.sub(lambda found: found[0].replace(" ", _GLUE), one_line(text))
    lines = textwrap.wrap(glued, width, subsequent_indent=indent, break_on_hyphens=False)
    return [line.replace(_GLUE, " ") for line in lines]


def _settings(settings: dict[str, Any]) -> str:
    text = f" of {settings['nuclide']}" if "nuclide" in settings else ""
    if "b_star" in settings:
        text += f" at B = {settings['field_gauss']:.4g} G (B* = {settings['b_star']:.6g})"
    parts = [text]
    if "masses" in settings:
        parts.append("masses " + ", ".join(settings.get("mass_sets", [settings["masses"]])))
    if "samples" in settings:
        parts.append(f"{settings['samples']} samples")
    if "resolution" in settings:
        parts.append(f"resolution {settings['resolution']:g} x max(B*, 1)")
    if settings.get("method") == "analytic":
        parts.append("analytic formulas")
    if settings.get("transitions") == "allowed":
        parts.append("allowed transitions")
    return "; ".join([*parts, *(clause.text() for clause in beyond_the_paper(settings))])


def _column(table: ResultTable, name: str) -> _TextColumn:
    quantity, percentile = layout.ColumnName.split(name)
    unit = table.unit(name)
    unit = _UNITS.get(unit, unit.replace(" / ", "/"))
    if percentile:
        unit = f"{percentile}% {unit}"
    cells = ["-" if cell is None else cell for cell in layout.cells(table, name)]
    return _TextColumn(one_line(quantity), unit, cells)


def _width(columns: dict[str, _TextColumn], marks: Sequence[str], gap: int) -> int:
    width = sum(column.width + gap for column in columns.values()) - gap
    if any(marks):
        width += 1 + max(map(len, marks))
    return width


def _lined_up(table: ResultTable, fitted: _Fitted, marks: list[str]) -> list[str]:
    columns = []
    for name, column in fitted.columns.items():
        size = column.width
        align = str.ljust if table[name].dtype.kind == "U" else str.rjust
        texts = (column.name, column.unit, "-" * size, *column.cells)
        columns.append([align(text, size) for text in texts])
    rows = zip(*columns, strict=True)
    names, units, *rest = (
        f"{(' ' * fitted.gap).join(row)} {mark}".rstrip()
        for row, mark in zip(rows, ["", "", "", *marks], strict=True)
    )
    return [names, units, *rest] if units else [names, *rest]
