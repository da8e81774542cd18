"""What a result shows in a notebook: its settings, its tables in brief, and its notes."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

from magcrust._support.markup import Grid, page
from magcrust.io.results import layout, settings
from magcrust.io.results.table import ResultTable
from magcrust.io.results.terminal import shown_columns
from magcrust.io.results.values import pretty_nuclide, pretty_number, pretty_unit

MOST_ROWS = 30
_WIDTH = 110  # characters: the columns are those that a terminal this wide would show


def view(
    title: str, meta: dict[str, Any], tables: Mapping[str, ResultTable], lines: Iterable[str] = ()
) -> str:
    """The HTML for a result's ``_repr_html_``.

    ``tables`` go by the attribute that holds each in full, and ``lines`` stand under the title.
    """
    given = meta["settings"]
    clauses = settings.field(given) + settings.run(given) + settings.model(given)
    clauses += settings.star(given)
    described = "; ".join(clause.text(pretty_number, pretty_unit) for clause in clauses)
    grids = [_grid(attribute, table) for attribute, table in tables.items()]
    return page(title, filter(None, [described, *lines]), grids, meta.get("notes", ()))


def threshold_rows(result: Any) -> ResultTable:
    """A `CaptureThreshold` as a table, one row a field."""
    columns = {
        "b_star": np.ravel(result.b_star),
        "parent": np.full(np.size(result.b_star), result.meta["settings"]["nuclide"]),
        "kind": np.ravel(result.kind),
    }
    for name in ("rho", "pressure", "n_b", "heat"):
        columns[name] = np.ravel(getattr(result, name).to_value(result.meta["units"][name]))
    return ResultTable(columns | {"gamma_e": np.ravel(result.gamma_e)}, result.meta)


def threshold_view(result: Any) -> str:
    """The HTML of a `CaptureThreshold`."""
    nuclide = pretty_nuclide(result.meta["settings"]["nuclide"])
    return view(f"First capture of {nuclide}", result.meta, {"": threshold_rows(result)})


def _grid(attribute: str, table: ResultTable) -> Grid:
    caption = f"{layout.screen(table).title}: .{attribute}" if attribute else ""
    if (count := len(table)) > MOST_ROWS:
        caption += f" ({MOST_ROWS} of {count} rows, evenly spaced)"
        table = table.take(np.linspace(0, count - 1, MOST_ROWS).round().astype(int))
    names = shown_columns(table, _WIDTH)
    head = [names, [pretty_unit(table.unit(name)) for name in names]]
    columns = [_cells(table, name) for name in names]
    marks, meanings = layout.footnotes(table)
    footnotes = [f"{mark}: {meaning}" for mark, meaning in meanings.items()]
    if meanings:
        head, columns = [[*row, ""] for row in head], [*columns, marks]
    if layout.shows_estimates(table, names):
        footnotes.append(f"#: {layout.ESTIMATE}")
    body = list(zip(*columns, strict=True))
    return Grid(caption, [row for row in head if any(row)], body, footnotes)


def _cells(table: ResultTable, name: str) -> list[str]:
    typeset: Callable[[str], str] = pretty_nuclide if name in layout.NUCLIDE_COLUMNS else str
    if table[name].dtype.kind == "f":
        typeset = pretty_number
    return ["–" if cell is None else typeset(cell) for cell in layout.cells(table, name)]
