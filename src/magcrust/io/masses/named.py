"""Published tables whose columns are found by their exact names."""

import re
from collections.abc import Iterator, Sequence

from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import TextTable, split_table
from magcrust.io.text.fixed import find_line


def has_columns(text: TextFile, names: Sequence[str]) -> bool:
    """Whether a line near the top holds all these lower-case names."""
    wanted = set(names)
    if text.grid:
        return bool(text.grid.header and wanted <= set(map(str.lower, text.grid.header.cells)))
    return bool(find_line(text, lambda line: wanted <= set(re.split(r'[\s,;|"]', line.lower()))))


def named_rows(text: TextFile, names: Sequence[str]) -> Iterator[tuple[TextTable, int, list[str]]]:
    """For each row: its table, its line, and its cells in those columns."""
    table = split_table(text, is_header=lambda cells: set(names) <= set(map(str.lower, cells)))
    header = [cell.lower() for cell in table.header.cells] if table.header else []
    if not set(names) <= set(header):
        raise text.error("its header does not match its rows: download the file again")
    columns = [header.index(name) for name in names]
    for line, cells in table.rows:
        yield table, line, [cells[column] for column in columns]
