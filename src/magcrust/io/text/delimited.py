"""Plain tables: a header, if there is one, and rows of cells."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from magcrust.io.text.cells import (
    WHITESPACE,
    column_spans,
    find_delimiter,
    holds_number,
    place,
    split,
)
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.numbers import Mark, decimal_mark, is_blank, parse_number

HeaderTest = Callable[[list[str]], bool]

# A spreadsheet's error value, such as #N/A or #DIV/0!, opens a damaged row and not a comment.
_COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]{3,}[!?])|%|!|//)+')
_RULE = re.compile(r"""[-=_*+~:.,;|"\s]*""")
_SEP_LINE = re.compile(r'"?sep=(.)"?[,;\s]*', re.IGNORECASE)
_OPEN_QUOTE = re.compile(r'(^|[,;\t])"[^"]*$')
_ECSV_UNIT = re.compile(r"# - \{name: ([^,]+), unit: ([^,}]+)")
_BRACKETED = re.compile(r"[(\[].*[)\]]")
# A number, or a short label with a number in it or after it.
_DATA_START = re.compile(r"[-+.]?\d|[A-Za-z]{1,2}[-_ ]?\d{1,3}(?![\w.])")
_WIDEST = 1000  # columns
_SEARCHED = 200  # lines at the top, for the header and the delimiter


class Row(NamedTuple):
    """The cells of one line."""

    line: int
    cells: list[str]


@dataclass(frozen=True)
class TextTable:
    """A table whose rows, and header if any, all have ``width`` cells. Blank cells are ""."""

    text: TextFile
    header: Row | None
    rows: list[Row]  # at least one
    delimiter: str  # " " for whitespace
    mark: Mark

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


def is_filler(line: str) -> bool:
    """Whether a line is empty, a rule or a comment."""
    return bool(_RULE.fullmatch(line) or _COMMENT.match(line))


def split_table(
    text: TextFile, *, is_header: HeaderTest | None = None, joiners: Collection[str] = ()
) -> TextTable:
    """Split a comma, semicolon, tab, pipe or whitespace table into its header and rows.

    ``is_header`` tells the header's cells from a title's. Without it, or if it accepts no line,
    the header is the last line of words above the data that has as many cells as they do.
    ``joiners`` are lower-case words, such as units, that continue the name before them in a
    header that only spaces divide.
    """
    lines = dict(_logical_lines(text))
    declared = _SEP_LINE.fullmatch(text.lines[0])
    if declared:
        lines.pop(1, None)
    if not lines:
        raise text.error("it has no rows of data")
    content = list(lines.values())
    sample = content[:: 1 + len(content) // _SEARCHED]
    delimiter = declared[1] if declared and declared[1] != '"' else find_delimiter(sample)
    rows = [Row(number, split(line, delimiter)) for number, line in lines.items()]

    if wide := next((row for row in rows if len(row.cells) > _WIDEST), None):
        raise text.error(f"over {_WIDEST} cells: put each row on a line of its own", wide.line)

    start = _first_data_row(rows, is_header)
    above, rows = rows[:start], rows[start:]
    while rows and _is_remark(rows[-1].cells):
        rows.pop()
    if not rows:
        raise text.error("it has no rows of data")
    repeats = [row.cells for row in above]
    rows = [row for row in rows if row.cells not in repeats] or rows
    widths = Counter(len(row.cells) for row in rows)
    header = _header(text, above, rows[0].line, delimiter, widths, is_header, joiners)
    width = len(header.cells) if header else max(widths)
    _require_whole(text, rows, width)
    header, rows = _trim(header, _square(text, header, rows, width, delimiter))

    mark = decimal_mark(
        re.split(r"[(#±]| [A-Za-z±+]", cell)[0] if not cell[-1:].isdigit() or "±" in cell else cell
        for row in rows
        for cell in row.cells
    )
    if not mark and delimiter == ";" and any("," in "".join(row.cells) for row in rows):
        # Spreadsheets write semicolons exactly where the comma is the decimal mark.
        numeric = (cell for row in rows for cell in row.cells if "," in cell)
        mark = "," if any(map(holds_number, numeric)) else ""
    return TextTable(text, header, rows, delimiter, mark)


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


def _is_prose(cells: list[str]) -> bool:
    first = next((cell for cell in cells if cell), "")
    return not _DATA_START.match(first) and not any(map(holds_number, cells))


def _is_remark(cells: list[str]) -> bool:
    """Whether a line is so unlike data, even damaged data, that it can be passed over."""
    return not any(_DATA_START.match(cell) or holds_number(cell) for cell in cells)


def _first_data_row(rows: list[Row], is_header: HeaderTest | None) -> int:
    """The index of the first row under the header or, if there is no header, under the title."""
    top = [row.cells for row in rows[:_SEARCHED]]
    shapes = [[holds_number(cell) for cell in cells] for cells in top]
    prose = [_is_prose(cells) for cells in top]
    passed = [
        _is_remark(cells) or bool(is_header and is_header(cells) and prose[i])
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
    return bool(filled and _DATA_START.match(filled[0])) or 2 * numbers > len(filled)


def _header(
    text: TextFile,
    above: list[Row],
    first_line: int,
    delimiter: str,
    widths: Counter[int],
    is_header: HeaderTest | None,
    joiners: Collection[str],
) -> Row | None:
    """The line above the data that names the columns, be it commented out or not."""
    units = None
    if len(above) > 1 and all(
        _BRACKETED.fullmatch(cell) or is_blank(cell) or cell.lower() in joiners
        for cell in above[-1].cells
    ):
        *above, units = above
    candidates = [(row, text.lines[row.line - 1]) for row in reversed(above)]
    for number in range(first_line - 1, max(first_line - _SEARCHED, 0), -1):
        if comment := _COMMENT.match(text.lines[number - 1]):
            line = text.lines[number - 1][comment.end() :]
            cells = split(line, delimiter)
            candidates.append((Row(number, cells if len(cells) > 1 else line.split()), line))
    named = [
        Row(row.line, _names(row.cells, line, widths, is_header, joiners))
        if delimiter == WHITESPACE or delimiter not in line
        else row
        for row, line in candidates
        if _is_prose(row.cells)
    ]
    uncommented = {row.line for row in above}
    accepted = [row for row in named if is_header and is_header(row.cells)]
    choices = [
        *(row for row in accepted if len(row.cells) in widths),
        *(row for row in accepted if row.line in uncommented),
        *(row for row in named if len(row.cells) == max(widths) and all(row.cells[1:2])),
    ]
    if not choices:
        return None
    header = choices[0]
    stated = {m[1]: m[2] for line in text.lines[:first_line] if (m := _ECSV_UNIT.match(line))}
    if units and len(units.cells) == len(header.cells):
        stated = dict(zip(header.cells, units.cells, strict=True))
    names = [
        name if is_blank(unit := stated.get(name, "")) else f"{name} ({unit.strip('()[]')})"
        for name in header.cells
    ]
    return Row(header.line, names)


def _names(
    cells: list[str],
    line: str,
    widths: Collection[int],
    is_header: HeaderTest | None,
    joiners: Collection[str],
) -> list[str]:
    """Divide a header of words and spaces so that it has a name for each column."""
    joined = _join_words(cells, joiners)
    options = (joined, re.split(r"\s{2,}|\t", line.strip()), _join_words(cells, ()), cells)
    fitting = [option for option in options if len(option) in widths]
    accepted = [option for option in fitting if is_header and is_header(option)]
    return (accepted or fitting or [joined])[0]


def _join_words(cells: list[str], joiners: Collection[str]) -> list[str]:
    """Put together names such as ``Mass excess (MeV)`` in a header that spaces divide."""
    names: list[str] = []
    for cell in cells:
        if names and (
            cell.startswith(("(", "[", "/"))
            or cell.lower() in joiners
            or names[-1].endswith("/")
            or names[-1].count("(") > names[-1].count(")")
        ):
            names[-1] += f" {cell}"
        else:
            names.append(cell)
    return names


def _require_whole(text: TextFile, rows: list[Row], width: int) -> None:
    """Refuse a regular table that stops in the middle of its last row."""
    *others, last = rows
    if text.terminated or last.line != len(text.lines) or (len(others) < 20 and width < 8):
        return
    short = len(last.cells) < width and all(len(row.cells) == width for row in others)
    decimals = {len(row.cells[-1].partition(".")[2]) for row in others if row.cells}
    digits = len("".join(last.cells[-1:]).partition(".")[2])
    if short or (len(others) >= 20 and len(decimals) == 1 and digits < min(decimals)):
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
