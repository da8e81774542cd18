"""Tables that come as values and not as text: astropy's, pandas' and JSON."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from magcrust.errors import FileFormatError
from magcrust.io.text.file import MAX_COLUMNS, CellGrid, Row, check_size
from magcrust.io.text.units import with_unit

_JSON = re.compile(r'\s*(\{\s*"|\[\s*\{)')


def memory_grid(table: Any, path: str) -> CellGrid:
    """The cells of an astropy table or a DataFrame. Units join the names; masked is blank."""
    check_size(path, lines=len(table), cells=len(table) * len(table.columns))
    if hasattr(table, "colnames"):
        columns = [table[name] for name in table.colnames]
        names = [with_unit(one.info.name, str(getattr(one, "unit", None) or "")) for one in columns]
        masks = [getattr(column, "mask", False) for column in columns]
    else:
        if any(table.index.names) or table.index.dtype.kind not in "iu":
            table = table.reset_index(allow_duplicates=True)  # such as set_index(["Z", "N"])
        columns = [table.iloc[:, i] for i in range(len(table.columns))]
        names = [_label(name, table.attrs.get("units")) for name in table.columns]
        masks = [column.isna() for column in columns]
    cells = []
    for name, column, mask in zip(names, columns, masks, strict=True):
        values = np.asarray(getattr(column, "unmasked", column))
        if values.ndim != 1:
            raise FileFormatError(f"{path}: its column {name!r} has several values in each row")
        if values.dtype.kind == "S":
            values = np.char.decode(values, errors="replace")
        # NumPy's scalars print their shortest form, which for float32 is not Python's.
        cells.append(np.where(mask, "", [_cell(value) for value in values]).tolist())
    unnamed = all(re.fullmatch(r"(col)?\d+", name) for name in names)
    return _grid(None if unnamed else names, cells, path)


def _label(name: Any, units: Any) -> str:
    """A DataFrame's column, whose unit may be in its ``attrs`` or be a second level of names."""
    if isinstance(name, tuple) and len(name) == 2:
        return with_unit(str(name[0]), re.sub("^Unnamed: .*", "", str(name[1])))
    return with_unit(str(name), str(units.get(name) or "") if isinstance(units, Mapping) else "")


def is_json(text: str) -> bool:
    """Whether a text opens as a JSON table does."""
    return bool(_JSON.match(text))


def json_grid(text: str, path: str) -> CellGrid:
    """The cells of our own JSON results, of a list of records, or of lists by name."""
    check_size(path, lines=text.count("{"), cells=text.count(",") + text.count("["))
    try:
        content = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError) as error:
        raise FileFormatError(f"{path}: it is damaged JSON: {error}") from error
    units = None
    if isinstance(content, dict) and "rows" in content:
        meta, content = content.get("meta"), content["rows"]
        units = meta.get("units") if isinstance(meta, dict) else None
    if isinstance(content, list) and all(isinstance(row, dict) for row in content):
        names = list(dict.fromkeys(name for row in content for name in row))
        check_size(path, cells=len(names) * len(content))
        content = {name: [row.get(name) for row in content] for name in names}
    columns = list(content.values()) if isinstance(content, dict) else [None]
    if not all(isinstance(one, list) and len(one) == len(columns[0] or ()) for one in columns):
        raise FileFormatError(
            f'{path}: it is JSON, but no table: write it as [{{"name": value, ...}}, ...]'
        )
    cells = [[_cell(value) for value in column or ()] for column in columns]
    return _grid([_label(name, units) for name in content], cells, path)


def _cell(value: Any) -> str:
    return "" if value is None else " ".join(str(value).replace("−", "-").split())


def _grid(names: Sequence[str] | None, columns: Sequence[list[str]], path: str) -> CellGrid:
    """Number the rows as if the header were line 1."""
    if len(columns) > MAX_COLUMNS:
        raise FileFormatError(f"{path}: it has over {MAX_COLUMNS} columns")
    rows: Iterable[tuple[str, ...]] = zip(*columns, strict=True)
    header = Row(1, [_cell(name) for name in names]) if names else None
    return CellGrid(header, [Row(line, list(cells)) for line, cells in enumerate(rows, 2)])
