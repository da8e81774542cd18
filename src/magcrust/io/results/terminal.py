"""Tables lined up for reading, in plain ASCII, with the columns that fit the width."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from magcrust.io.results.catalogue import SCREENS
from magcrust.io.results.catalogue.kinds import Screen
from magcrust.io.results.cells import one_line, short_number
from magcrust.io.results.table import ResultTable

UNLIMITED = 10_000  # a width that takes every column
_DIGITS = {"b_star": 7, "b_star_start": 7, "mu_b": 7, "mass_excess": 7, "percentile": 3}
_DIGITS |= dict.fromkeys(("heat", "heat_per_nucleon", "e_exc", "q0", "depth", "uncertainty"), 4)
_DIGITS |= dict.fromkeys(("importance", "rms_error"), 3)
_UNITS = {"solMass": "Msun", "1 / fm3": "fm^-3"}


def as_text(table: ResultTable, width: int, heading: bool = True) -> str:
    """A table with its title and footnotes; without ``heading``, as a follower of another."""
    screen = SCREENS.get(table.meta["result"], Screen("Result", ""))
    lines = _wrap(screen.title + (_settings(table.meta["settings"]) if heading else ""), width)
    marks, footnotes = _footnotes(table)
    always, optional = _groups(table, screen.always), _groups(table, screen.if_room)
    names = [name for group in always for name in group]
    if not names or table.verbatim or width == UNLIMITED:
        names, optional = [name for name in table.columns if name not in ("note", "regime")], []
    cells = {name: _cells(table, name) for name in names}
    gap = 2 if _width(cells, marks, 2) <= width else 1
    for group in optional:
        wider = cells | {name: _cells(table, name) for name in group}
        if _width(wider, marks, gap) <= width:
            cells = wider
    if "mass_source" in cells:
        cells["mass_source"] = cells.pop("mass_source")
    lines += ["", *_lined_up(table, cells, marks, gap)]
    if not len(table):
        lines.append("(none)")
    if "reference" in table.columns and "reference" not in cells:
        footnotes += [f"{row['name']}: {row['reference']}" for row in table.records()]
    if any("#" in cell for name in ("mass_source", "source") for cell in cells.get(name, ())):
        footnotes.append("#  a mass estimated from systematics")
    if footnotes:
        lines += ["", *(line for note in footnotes for line in _wrap(note, width, "   "))]
    text = "\n".join(lines) + "\n"
    if table.meta.get("layers") and set(table.columns) >= {"layer", "heat", "mass_source"}:
        text += "\n" + as_text(_totals(table), width, heading=False)
    return text


def _wrap(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(one_line(text), width, subsequent_indent=indent, break_on_hyphens=False)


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
    return "; ".join(parts)


def _groups(table: ResultTable, layout: str) -> list[list[str]]:
    patterns = (word.replace("*", r"_p[\d.]+") for word in layout.split())
    return [[name for name in table.columns if re.fullmatch(word, name)] for word in patterns]


def _totals(table: ResultTable) -> ResultTable:
    rows = table.meta["layers"]
    columns = {name: np.array([row[name] or _blank(name) for row in rows]) for name in rows[0]}
    meta = ResultTable.build("totals", columns, {"settings": table.meta["settings"]}).meta
    return ResultTable(columns, meta)


def _blank(name: str) -> Any:
    return "" if name == "note" else 0.0


def _footnotes(table: ResultTable) -> tuple[list[str], list[str]]:
    """A letter on each row for its note and its regime, and what the letters mean."""
    letters: dict[str, str] = {}
    marks = [""] * len(table)
    for name, form in (("regime", "{} regime"), ("note", "{}")):
        for i, value in enumerate(table.values(name) if name in table.columns else ()):
            for text in value.split("; ") if value else ():
                marks[i] += letters.setdefault(form.format(text), chr(ord("a") + len(letters)))
    return marks, [f"{letter}  {text}" for text, letter in letters.items()]


def _cells(table: ResultTable, name: str) -> list[str]:
    """A column's name, unit and values as text."""
    base = re.sub(r"_p[\d.]+$", "", name)
    digits = 3 if base == "heat" != name else _DIGITS.get(base, 5)
    values = table.values(name)
    cells = ["-" if value is None else short_number(value, digits) for value in values]
    if name == "probability" or name.endswith("_correlation"):
        cells = [f"{value:.3f}" for value in values]
    if name == "kind" and "neutrons" in table.columns:
        emitted = table.values("neutrons")
        cells = [f"emits {n}n" if n else cell for cell, n in zip(cells, emitted, strict=True)]
    if name == "layer" and table.meta["result"] == "heat":
        cells = [cell if not i or cell != cells[i - 1] else "" for i, cell in enumerate(cells)]
    unit = table.unit(name)
    unit = _UNITS.get(unit, unit.replace(" / ", "/"))
    if base != name:
        unit = f"{name.rpartition('_p')[2]}% {unit}"
    return [one_line(base), unit, *cells]


def _width(cells: dict[str, list[str]], marks: Sequence[str], gap: int) -> int:
    mark = max(map(len, marks), default=0)
    return sum(max(map(len, column)) + gap for column in cells.values()) - gap + mark + bool(mark)


def _lined_up(
    table: ResultTable, cells: dict[str, list[str]], marks: list[str], gap: int
) -> list[str]:
    columns = []
    for name, column in cells.items():
        size = max(map(len, column))
        align = str.ljust if table[name].dtype.kind == "U" else str.rjust
        columns.append([align(cell, size) for cell in (*column[:2], "-" * size, *column[2:])])
    rows = zip(*columns, strict=True)
    lines = [
        f"{(' ' * gap).join(row)} {mark}".rstrip()
        for row, mark in zip(rows, ["", "", "", *marks], strict=True)
    ]
    return lines if lines[1] else [lines[0], *lines[2:]]
