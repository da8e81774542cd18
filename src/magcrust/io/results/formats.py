"""A table as text: CSV, ECSV, JSON, LaTeX, or lined up for reading."""

import csv
import io
import json
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from magcrust._support.inputs import choice
from magcrust._support.types import PathLike
from magcrust.errors import InputError
from magcrust.io.results.table import ResultTable
from magcrust.io.results.terminal import UNLIMITED, as_text
from magcrust.io.results.values import one_line

FORMATS = ("table", "csv", "ecsv", "json", "latex")
FORMAT_NAMES = (*FORMATS, "tex")
_EXTENSIONS = {".txt": "table", ".csv": "csv", ".ecsv": "ecsv", ".json": "json", ".tex": "latex"}


def pick_format(format: str | None, path: PathLike | None) -> str:
    """The format asked for, or else the one that the file's extension implies."""
    if format is not None:
        name = choice(format, "format", FORMAT_NAMES)
        return "latex" if name == "tex" else name
    if path is None:
        return "table"
    if (extension := Path(path).suffix.lower()) not in _EXTENSIONS:
        raise InputError(
            f"can't tell a format from the name {path}: end it in {', '.join(_EXTENSIONS)}, "
            "or give --format"
        )
    return _EXTENSIONS[extension]


def pick_plot_format(path: PathLike) -> str:
    """The image format that a file's extension implies."""
    if (extension := Path(path).suffix.lower()) not in (".png", ".pdf", ".svg"):
        raise InputError(f"can't tell a plot's format from the name {path}: use .png, .pdf or .svg")
    return extension[1:]


def render(table: ResultTable, format: str) -> str:
    """The whole table in one of ``FORMATS``."""
    if format == "table":
        return as_text(table, UNLIMITED)
    return {"csv": _csv, "ecsv": _ecsv, "json": _json, "latex": _latex}[format](table)


def _latex(table: ResultTable) -> str:
    from magcrust.io.results.latex import as_latex

    return as_latex(table)


def _inert(value: Any) -> Any:
    """Keep controls out, and a spreadsheet from running text as a formula. A lone sign is safe."""
    if not isinstance(value, str):
        return value
    text = one_line(value)
    return "'" + text if re.match(r"\s*[-+=@].", text) else text


def _csv(table: ResultTable) -> str:
    stream = io.StringIO()
    writer = csv.writer(stream, lineterminator="\n")
    writer.writerow(map(_inert, table.columns))
    writer.writerows(map(_inert, row.values()) for row in table.records())
    return stream.getvalue()


def _json(table: ResultTable) -> str:
    lines = ",\n".join(json.dumps(row, allow_nan=False) for row in table.records())
    meta = json.dumps(table.meta, indent=1, allow_nan=False)
    return f'{{"meta": {meta},\n"rows": [\n{lines}\n]}}\n'


def _ecsv(table: ResultTable) -> str:
    from astropy.table import Table as PlainTable

    stream = io.StringIO()
    texts = {
        name: np.array([one_line(text) for text in column.tolist()], str)
        for name, column in table.columns.items()
        if column.dtype.kind == "U" and column.ndim == 1
    }
    table = replace(table, columns=table.columns | texts)
    PlainTable(table.to_qtable()).write(stream, format="ascii.ecsv")
    return stream.getvalue()
