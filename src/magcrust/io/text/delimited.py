"""Plain tables: a header, if there is one, and rows of cells."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from magcrust.io.text.file import (
    MAX_COLUMNS,
    MAX_LINES,
    CellGrid,
    Row,
    TextFile,
    check_size,
    listed,
)
from magcrust.io.text.header import SEARCHED, HeaderSearch, HeaderTest
from magcrust.io.text.numbers import Mark, decimal_mark, is_blank, parse_number
from magcrust.io.text.splitting import (
    COMMENT,
    DATA_START,
    WHITESPACE,
    column_spans,
    find_delimiter,
    holds_number,
    is_prose,
    place,
    split,
)
from magcrust.io.text.units import is_unit_row

__all__ = ["Row", "TextTable", "is_filler", "split_table"]

_RULE = re.compile(r"""[-=_*+~:.,;|"\s]*""")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
_OPEN_QUOTE = re.compile(r'(^|[,;\t])"[^"]*$')
_NAMED = 20  # columns that a note lists
_REGULAR_ROWS, _REGULAR_COLUMNS = 20, 8  # from either on, a short last row is a sign of a cut


@dataclass(frozen=True)
class TextTable:
    """A table whose rows, and header if any, all have ``width`` cells. Blank cells are ""."""

    text: TextFile
    header: Row | None
    rows: list[Row]  # at least one
    delimiter: str  # " " for whitespace
    mark: Mark
    notes: tuple[str, ...] = ()  # what was chosen or passed over; the reader must pass them on

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.rows[0].cells)

    def number(self, cell: str, line: int) -> float | None:
        """The number in a cell of that line, or None if the cell is blank."""
        if is_blank(cell):
            return None
        try:
            return parse_number(cell, self.mark)
        except ValueError as error:
            raise self.text.error(str(error), line) from None

    def numbers(self, column: int) -> list[float | None]:
        """One column as numbers."""
        return [self.number(row.cells[column], row.line) for row in self.rows]

    def unread_notes(self, read: Collection[int], known: Collection[int] = ()) -> list[str]:
        """A note that lists the columns that were ``read`` and the others, if any holds a value.

        It is silent about those that the reader has ``known`` not to matter, and about row numbers.
        """
        names = self.header.cells if self.header else [""] * self.width
        unread = [
            i
            for i in range(self.width)
            if i not in read
            and i not in known
            and any(not is_blank(row.cells[i]) for row in self.rows)
            and not (i == 0 and self.header and names[0] in ("", "Unnamed: 0") and self._counts(0))
        ]
        if not unread:
            return []
        used, others = (
            listed([repr(names[i]) if names[i] else f"no. {i + 1}" for i in columns], _NAMED)
            for columns in (sorted(read), unread)
        )
        return [f"{self.text.name}: read the columns {used}; not read: {others}"]

    def _counts(self, column: int) -> bool:
        return all(row.cells[column].isdigit() for row in self.rows)


def is_filler(line: str) -> bool:
    """Whether a line is empty, a rule or a comment."""
    return bool(_RULE.fullmatch(line) or COMMENT.match(line))


def split_table(
    text: TextFile,
    *,
    is_header: HeaderTest | None = None,
    joiners: Collection[str] = (),
    max_rows: int = MAX_LINES,
) -> TextTable:
    """Split a comma, semicolon, tab, pipe or whitespace table into its header and rows.

    ``is_header`` tells the header's cells from a title's. Without it, or if it accepts no line,
    the header is the last line of words above the data that has as many cells as they do.
    ``joiners`` are lower-case words, such as units, that continue the name before them in a
    header that only spaces divide. Units, wherever the file keeps them, end up in the header:
    ``time (kyr)``.
    """
    if text.grid:
        _check_rows(text, len(text.grid.rows), max_rows)
        grid, delimiter = _squared_grid(text, text.grid), "\t"
    else:
        delimiter, rows = _split_lines(text, max_rows)
        grid = _find_grid(HeaderSearch(text, delimiter, is_header, joiners), rows)
    notes = (*text.notes, *(f"{text.name}: {note}" for note in grid.notes))
    return TextTable(text, grid.header, grid.rows, delimiter, _mark(grid.rows, delimiter), notes)


def _check_rows(text: TextFile, rows: int, max_rows: int) -> None:
    if rows > max_rows:
        raise text.error(f"it has over {max_rows:,} rows, which is the limit for such a table")


def _squared_grid(text: TextFile, grid: CellGrid) -> CellGrid:
    rows = [row for row in grid.rows if any(row.cells)]
    if not rows:
        raise text.error("it has no rows of data")
    width = len(grid.header.cells) if grid.header else max(len(row.cells) for row in rows)
    return grid._replace(rows=_square(text, grid.header, rows, width, "\t"))


def _split_lines(text: TextFile, max_rows: int) -> tuple[str, list[Row]]:
    """The delimiter, and the cells of every line that isn't filler."""
    lines: dict[int, str] = {}
    for number, line in _logical_lines(text):
        lines[number] = line
        _check_rows(text, len(lines) - 1, max_rows)
    delimiter = text.delimiter
    if declared := _SEP_LINE.fullmatch(text.lines[0]):
        lines.pop(1, None)
        delimiter = delimiter or declared[1].strip('"')
    if not lines:
        raise text.error("it has no rows of data")
    content = list(lines.values())
    sample = content[:: 1 + len(content) // SEARCHED]
    delimiter = delimiter or find_delimiter(sample)
    sampled = sum(len(split(line, delimiter)) for line in sample)
    check_size(text.path, cells=sampled * len(content) // len(sample))
    rows = [Row(number, split(line, delimiter)) for number, line in lines.items()]
    if wide := next((row for row in rows if len(row.cells) > MAX_COLUMNS), None):
        raise text.error(f"over {MAX_COLUMNS} cells: put each row on a line of its own", wide.line)
    return delimiter, rows


def _find_grid(search: HeaderSearch, rows: list[Row]) -> CellGrid:
    """Tell the header and the data from titles and footers."""
    text = search.text
    start = _first_data_row(rows, search.is_header)
    above, rows = rows[:start], rows[start:]
    while rows and _is_remark(rows[-1].cells):
        rows.pop()
    if not rows:
        raise text.error("it has no rows of data")
    repeats = [row.cells for row in above]
    rows = [row for row in rows if row.cells not in repeats] or rows
    widths = Counter(len(row.cells) for row in rows)
    header, notes = search.find(above, rows[0].line, widths)
    width = len(header.cells) if header else max(widths)
    _require_whole(text, rows, width)
    header, rows = _trim(header, _square(text, header, rows, width, search.delimiter))
    return CellGrid(header, rows, tuple(notes))


def _mark(rows: Sequence[Row], delimiter: str) -> Mark:
    mark = decimal_mark(
        re.split(r"[(#±]| [A-Za-z±+]", cell)[0] if not cell[-1:].isdigit() or "±" in cell else cell
        for row in rows
        for cell in row.cells
    )
    if not mark and delimiter == ";" and any("," in "".join(row.cells) for row in rows):
        # Spreadsheets write semicolons exactly where the comma is the decimal mark.
        numeric = (cell for row in rows for cell in row.cells if "," in cell)
        return "," if any(map(holds_number, numeric)) else ""
    return mark


def _logical_lines(text: TextFile) -> Iterator[tuple[int, str]]:
    """The lines that aren't filler, joined where a quoted cell holds a line break."""
    resume = 0
    for index, line in enumerate(text.lines):
        if index < resume or is_filler(line):
            continue
        if line.count('"') % 2 and _OPEN_QUOTE.search(line):
            following = enumerate(text.lines[index + 1 : index + 10], index + 2)
            resume = next((number for number, other in following if '"' in other), index + 1)
            line = " ".join(text.lines[index:resume])
            if line.count('"') % 2:
                raise text.error("a quotation mark opens a cell and none closes it", index + 1)
        yield index + 1, line


def _is_remark(cells: list[str]) -> bool:
    """Whether a line is so unlike data, even damaged data, that it can be passed over."""
    return not any(DATA_START.match(cell) or holds_number(cell) for cell in cells)


def _first_data_row(rows: list[Row], is_header: HeaderTest | None) -> int:
    """The index of the first row under the header or, if there is no header, under the title."""
    top = [row.cells for row in rows[:SEARCHED]]
    shapes = [[holds_number(cell) for cell in cells] for cells in top]
    prose = [is_prose(cells) for cells in top]
    passed = [
        _is_remark(cells) or is_unit_row(cells) or bool(is_header and is_header(cells) and prose[i])
        for i, cells in enumerate(top)
    ]
    for test in (is_header, lambda cells: sum(map(bool, cells)) > 1):
        head = next((i for i, cells in enumerate(top) if test and prose[i] and test(cells)), None)
        if head is None:
            continue
        start = next((i for i in range(head + 1, len(top)) if not passed[i]), len(top))
        # A title may hold numbers, but not in the very columns where the data do.
        under_title = start < len(top) and shapes[start] not in shapes[:head]
        if under_title and (test is is_header or _looks_like_data(top[start])):
            return start
    shape = next((shapes[i] for i, cells in enumerate(top) if _looks_like_data(cells)), None)
    starts = (
        i
        for i, cells in enumerate(top)
        if _looks_like_data(cells) or (any(shapes[i]) and shapes[i] == shape)
    )
    return next(starts, len(rows))


def _looks_like_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    numbers = sum(map(holds_number, filled))
    return bool(filled and DATA_START.match(filled[0])) or 2 * numbers > len(filled)


def _require_whole(text: TextFile, rows: list[Row], width: int) -> None:
    """Refuse a regular table that stops in the middle of its last row."""
    *others, last = rows
    long = len(others) >= _REGULAR_ROWS
    if text.terminated or last.line != len(text.lines) or not (long or width >= _REGULAR_COLUMNS):
        return
    short = len(last.cells) < width and all(len(row.cells) == width for row in others)
    decimals = {len(row.cells[-1].partition(".")[2]) for row in others if row.cells}
    digits = len("".join(last.cells[-1:]).partition(".")[2])
    if short or (long and len(decimals) == 1 and digits < min(decimals)):
        raise text.error(
            "the file seems cut off in this row. If the row is whole, end it with a line break",
            last.line,
        )


def _square(
    text: TextFile, header: Row | None, rows: list[Row], width: int, delimiter: str
) -> list[Row]:
    """Give every row ``width`` cells."""
    spans = None
    if delimiter == WHITESPACE and any(len(row.cells) < width for row in rows):
        spans = column_spans([text.lines[row.line - 1] for row in rows], width)
    squared = []
    for number, cells in rows:
        if len(cells) < width and delimiter == WHITESPACE:
            cells = place(text.lines[number - 1], spans, width)
        if any(cells[width:]) and header:
            if delimiter == WHITESPACE and not any(map(holds_number, cells[width - 1 : width + 1])):
                cells = [*cells[: width - 1], " ".join(cells[width - 1 :])]
            else:
                fix = "use decimal points, and " if delimiter == "," else ""
                raise text.error(
                    f"{len(cells)} cells, but the header on line {header.line} has {width}: "
                    f"{fix}give each column one name",
                    number,
                )
        squared.append(Row(number, cells[:width] + [""] * (width - len(cells))))
    return squared


def _trim(header: Row | None, rows: list[Row]) -> tuple[Row | None, list[Row]]:
    """Drop the empty columns that spreadsheets and ruled tables leave on either side."""
    every = [header, *rows] if header else rows
    used = [i for i in range(len(every[0].cells)) if any(row.cells[i] for row in every)]
    if not used or used[-1] - used[0] + 1 == len(every[0].cells):
        return header, rows
    every = [Row(row.line, row.cells[used[0] : used[-1] + 1]) for row in every]
    return (every[0], every[1:]) if header else (None, every)
