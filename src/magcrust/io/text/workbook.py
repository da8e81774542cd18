"""Excel workbooks (.xlsx), as lines of cells."""

import io
import warnings
from collections.abc import Iterator
from contextlib import closing
from typing import Any, NamedTuple

from magcrust.errors import FileFormatError
from magcrust.io.text.file import MAX_COLUMNS, check_size


class Worksheet(NamedTuple):
    """The rows of one sheet from the top, without the empty cells at their ends."""

    title: str
    rows: list[list[Any]]

    def text(self) -> str:
        """One line for each row, with tabs between its cells."""
        if self.is_pasted_text():
            return "".join(f"{row[0] if row else ''}\n" for row in self.rows)
        return "".join("\t".join(map(_cell, row)) + "\n" for row in self.rows)

    def is_pasted_text(self) -> bool:
        """Whether whole lines stand in the first column, as after opening a CSV the wrong way."""
        return all(len(row) < 2 for row in self.rows)

    def numbers(self) -> int:
        """How many cells hold a digit."""
        return sum(any(map(str.isdigit, str(cell))) for row in self.rows for cell in row)


def is_workbook(data: bytes) -> bool:
    """Whether this is the content of an xlsx file."""
    return data.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in data


def read_workbook(data: bytes, path: str) -> tuple[Worksheet, tuple[str, ...]]:
    """The first visible sheet that holds a table of numbers, and a note if there are others."""
    try:
        _check_unpacked_size(data, path)
        with warnings.catch_warnings(action="ignore"):  # of styles and charts that openpyxl drops
            sheets = list(_sheets(data, path, computed=False))
            if any(_is_formula(cell) for sheet in sheets for row in sheet.rows for cell in row):
                formulas, sheets = sheets, list(_sheets(data, path, computed=True))
                for written, computed in zip(formulas, sheets, strict=True):
                    _mark_uncomputed(written, computed)
    except FileFormatError:
        raise
    except Exception as error:  # openpyxl lets every error of zipfile and of XML through
        raise FileFormatError(f"{path}: it is a damaged xlsx workbook: save it again") from error
    filled = [sheet for sheet in sheets if any(sheet.rows)]
    if not filled:
        raise FileFormatError(f"{path}: the workbook is empty")
    if len(filled) == 1:
        return filled[0], ()
    tables = [sheet for sheet in filled if sheet.numbers() and not sheet.is_pasted_text()]
    chosen = (tables or filled)[0]
    others = ", ".join(repr(sheet.title) for sheet in filled if sheet is not chosen)
    return chosen, (f"read the sheet {chosen.title!r}, and not {others}",)


def _check_unpacked_size(data: bytes, path: str) -> None:
    """Count before parsing, which takes far longer."""
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(f"{path}, once unpacked", size=sum(one.file_size for one in archive.infolist()))
        for name in archive.namelist():
            if name.startswith("xl/worksheets/"):
                check_size(path, lines=archive.read(name).count(b"</row>"))


def _sheets(data: bytes, path: str, computed: bool) -> Iterator[Worksheet]:
    """The visible sheets, with their formulas or with the values ``computed`` from them."""
    from openpyxl import load_workbook

    cells = 0
    with closing(load_workbook(io.BytesIO(data), read_only=True, data_only=computed)) as book:
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            sheet.reset_dimensions()  # some programs state them wrongly
            rows: list[list[Any]] = []
            for row in map(list, sheet.iter_rows(values_only=True)):
                cells += len(row)
                check_size(path, cells=cells, lines=len(rows))
                while row and row[-1] is None:
                    row.pop()
                if len(row) > MAX_COLUMNS:
                    raise FileFormatError(f"{path}: it has over {MAX_COLUMNS} columns")
                rows.append(row)
            yield Worksheet(sheet.title, rows)


def _is_formula(cell: Any) -> bool:
    return cell.startswith("=") if isinstance(cell, str) else hasattr(cell, "ref")


def _mark_uncomputed(written: Worksheet, computed: Worksheet) -> None:
    """A program may save formulas without their values. Those must not pass for blanks."""
    results = [
        (row, i, cell)
        for formulas, row in zip(written.rows, computed.rows, strict=True)
        for i, cell in enumerate(formulas)
        if _is_formula(cell)
    ]
    if all(i >= len(row) or row[i] is None for row, i, _ in results):
        for row, i, _ in results:
            row += [None] * (i + 1 - len(row))
            row[i] = "formula without a saved value"


def _cell(value: Any) -> str:
    return "" if value is None else " ".join(str(value).replace('"', "").split())
