"""A table as LaTeX."""

import io
import json
import re
from typing import Any

from magcrust.io.results.cells import one_line, short_number
from magcrust.io.results.table import ResultTable

_LATEX = {
    **{char: "\\" + char for char in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",  # after a row's \\, a bare [ or * would be read as its option
    "*": "{*}",
}
_NUCLIDE_COLUMNS = ("nuclide", "layer", "parent", "product")


def _escaped(text: str) -> str:
    return "".join(_LATEX.get(char, char) for char in one_line(text))


def _latex_cell(name: str, value: Any) -> str:
    if value is None:
        return "--"
    if isinstance(value, float):
        return "$" + re.sub(r"e\+?(-?)0*(\d+)", r"\\times10^{\1\2}", short_number(value, 6)) + "$"
    if name in _NUCLIDE_COLUMNS and (match := re.fullmatch(r"(\d+)([A-Za-z]+)", str(value))):
        return f"$^{{{match[1]}}}${match[2]}"
    return f"${value}$" if value in ("+", "-") else _escaped(str(value))


def as_latex(table: ResultTable) -> str:
    from astropy import units
    from astropy.table import Table as PlainTable

    cells = {
        _escaped(name): [_latex_cell(name, value) for value in table.values(name)]
        for name in table.columns
    }
    shown = {
        _escaped(name): units.Unit(unit).to_string("latex_inline")
        for name, unit in table.meta["units"].items()
    }
    style = {"units": shown, "header_end": r"\hline"}
    stream = io.StringIO()
    for key in ("program", "version", "settings", "sources", "notes"):
        if table.meta.get(key):
            stream.write(f"% {key}: {json.dumps(table.meta[key])}\n")
    PlainTable(cells).write(stream, format="ascii.latex", latexdict=style)
    return stream.getvalue()
