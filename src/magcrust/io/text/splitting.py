"""Finding a table's delimiter, and splitting its lines into cells."""

import csv
import re
from collections.abc import Sequence

from magcrust.io.text.numbers import is_number

WHITESPACE = " "

# A spreadsheet's error value, such as #N/A or #DIV/0!, opens a damaged row and not a comment.
COMMENT = re.compile(r'\s*"?(#(?!N/A|[A-Z/0]{3,}[!?])|%|!|//)+')
# A number, or a short label with a number in it or after it.
DATA_START = re.compile(r"[-+.]?\d|[A-Za-z]{1,2}[-_ ]?\d{1,3}(?![\w.])")

_TOKEN = re.compile(r'"[^"]*"(?!\S)|\S+')
_REMARK = re.compile(r"\s[#!](?=[^,;|\t]{0,80}[^\W\d_]{2})")
# What tells the parts of an uncertainty apart, as in 12(3)stat(4)sys.
ERROR_LABEL = re.compile(r"(?<=[\d)\]]) ?_? ?\(?(?:stat|syst?)\b\.?\)?")
# What may follow a measured value in its cell: a mark, an uncertainty, a unit.
_DECORATION = re.compile(r"#|\([0-9.,#]+\)|(?<=\))\[[0-9.,]+\]|(±|\+/?-).*| ?[A-Za-zµμ]{1,3}$")
_UNIT_LIKE = re.compile(r"[.,][0-9]+ ?[A-Za-zµμ]{1,3}$|[0-9] ?[kM]eV$|[0-9] [A-Za-zµμ]{1,3}$")


def holds_number(cell: str) -> bool:
    """Whether a cell is a number, perhaps with a mark, an uncertainty or a unit after it."""
    if "s" in cell:
        cell = ERROR_LABEL.sub("", cell)
    if cell[-1:].isalpha() and not _UNIT_LIKE.search(cell):
        return False
    return is_number(cell) or is_number(_DECORATION.sub("", cell).strip())


def is_prose(cells: Sequence[str]) -> bool:
    """Whether these cells are words, as in a title or a header, and not data."""
    first = next((cell for cell in cells if cell), "")
    return not DATA_START.match(first) and not any(map(holds_number, cells))


def split(line: str, delimiter: str) -> list[str]:
    """The cells of one line, without quotes, padding or a remark at the end."""
    if "#" in line or "!" in line:
        line = _without_remark(line)
    if '"' not in line:
        if delimiter == WHITESPACE:
            return line.split()
        return [cell.strip() for cell in line.split(delimiter)]
    if delimiter == WHITESPACE:
        return [token.strip('"').strip() for token in _TOKEN.findall(line)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]


def _without_remark(line: str) -> str:
    remark = _REMARK.search(line)
    if remark and line.count('"', 0, remark.start()) % 2 == 0 and line[remark.start()] != "\t":
        return line[: remark.start()]
    return line


def find_delimiter(lines: Sequence[str]) -> str:
    """The delimiter that sets numbers apart on these lines, which are mostly data."""
    counts = {
        delimiter: sum(_separates(line, delimiter) for line in lines)
        for delimiter in ("\t", ";", "|", ",", WHITESPACE)
    }
    for delimiter, count in counts.items():
        if count and 2 * count >= max(counts.values()) and not _is_padding(lines, delimiter):
            return delimiter
    return next((mark for mark in "\t;|," if all(mark in line for line in lines[-2:])), WHITESPACE)


def _separates(line: str, delimiter: str) -> bool:
    cells = split(line, delimiter)
    return len(cells) > 1 and any(map(holds_number, cells))


def _is_padding(lines: Sequence[str], delimiter: str) -> bool:
    """Whether tabs only pad, or commas only sit inside, the cells of a whitespace table."""
    rows = [line for line in lines if delimiter in line and _separates(line, delimiter)]
    if delimiter == ",":
        tokens = [split(line, WHITESPACE) for line in rows]
        return all(
            len(row) > 1 and all(holds_number(token) for token in row if "," in token)
            for row in tokens
        )
    if delimiter == "\t":
        cells = [split(line, "\t") for line in lines if "\t" in line]
        filled = {sum(map(bool, row)) for row in cells}
        spaced = {len(line.split()) for line in lines if "\t" not in line and _separates(line, " ")}
        ragged = len(set(map(len, cells))) > 1 or spaced == filled
        return (len(filled) == 1 and ragged) or any(
            " " in cell and not is_number(cell) and all(map(is_number, cell.split()))
            for row in cells
            for cell in row
        )
    return False


def column_spans(lines: Sequence[str], width: int) -> list[tuple[int, int]] | None:
    """Where each column starts and ends, if the full rows of a whitespace table line up."""
    rows = [[token.span() for token in _TOKEN.finditer(line.expandtabs())] for line in lines]
    columns = zip(*(row for row in rows if len(row) == width), strict=True)
    spans = [(min(s for s, _ in column), max(e for _, e in column)) for column in columns]
    apart = all(spans[i][1] < spans[i + 1][0] for i in range(len(spans) - 1))
    return spans if spans and apart else None


def place(line: str, spans: list[tuple[int, int]] | None, width: int) -> list[str]:
    """The cells of a short row of a whitespace table, with its blanks where they belong."""
    cells = split(line, WHITESPACE)
    single = line.strip().split(" ")
    if spans:
        tokens = [token.span() for token in _TOKEN.finditer(line.expandtabs())][: len(cells)]
        homes = [
            [i for i, (s, e) in enumerate(spans) if s < end and start < e] for start, end in tokens
        ]
        if all(len(home) == 1 for home in homes):
            placed = {home[0]: cell for home, cell in zip(homes, cells, strict=False)}
            if len(placed) == len(cells):
                return [placed.get(i, "") for i in range(width)]
    return single if len(single) == width and not spans else cells
