"""LaTeX tables, as papers print them.

astropy reads them too, but not a header of two rows, and it leaves the markup in the cells.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from magcrust.io.text.file import MAX_COLUMNS, CellGrid, Row, TextFile
from magcrust.io.text.splitting import is_prose
from magcrust.io.text.units import is_unit, is_unit_row, with_unit

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"  # braces, up to three deep
_OPTION = r"(?:\[[^\]]{0,80}\])?"
_WHOLE = "(?![A-Za-z])"  # the end of a command's name
_BEGIN = re.compile(
    rf"\\begin\{{(?P<kind>(?:tabular|longtable|supertabular|deluxetable)[*xy]?)\}}{_OPTION}"
    rf"(?P<columns>(?:\s?{_GROUP}){{0,2}})"
)
_COMMENT = re.compile(r"(?<!\\)%.*")
_ROW_END = re.compile(rf"\\\\\*?{_OPTION}|\\(?:tabularnewline|cr|startdata|enddata){_WHOLE}")
_CELL_END = re.compile(r"(?<!\\)&")
_LAYOUT = re.compile(
    r"\\(?:hline|(?:top|mid|bottom|bot|col)rule|tableline|end(?:first)?head|end(?:last)?foot"
    rf"|addlinespace|centering|tablehead|ph[nsd]|\w*strut|rotate){_WHOLE}{_OPTION}"
    r"|\\(?:cline|cmidrule(?:\(\w*\))?|noalign|(?:table)?caption|label|cite\w*|ref|h?phantom"
    r"|[hv]space|color|cellcolor|rowcolor|textcolor|table(?:width|num|columns|comments|refs)"
    rf"|tabletypesize)\*?{_OPTION}{_GROUP}"
    rf"|\\(?:rule|multirow|tablenotetext){_OPTION}{_GROUP}(?:{_GROUP}|\*)"
)
_SPAN = re.compile(rf"\\multicolumn\s*\{{(\d{{1,3}})\}}\s*{_GROUP}")
_FOOTNOTE = re.compile(
    rf"\\(?:footnotemark{_OPTION}|(?:footnote|tablenotemark|tablefootmark|tnote){_GROUP})"
)
# A raised sign after a number, other than an exponent, a parity or an estimate's #.
_RAISED = re.compile(r"(?<=[\d)#])\s*\^(?:\{[^{}+#-]*\}|[^{+#-])")
_LETTERS = {"Delta": "Δ", "delta": "δ", "sigma": "σ", "mu": "μ", "pi": "π", "pm": "±", "star": "*"}
# In this order.
_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (rf"\\(?:nodata|[lc]?dots){_WHOLE}|\\[,!]|\$|\\[()]", ""),
        (rf"\\[ ;:]|~|\\q?quad{_WHOLE}", " "),
        (r"\\([#%&_])", r"\1"),
        (r"\\text(?:minus|endash)\s*|--(?=[\d.])", "-"),
        (r"\\textsuperscript", "^"),
        (r"\\text(pm|mu)", r"\\\1"),
        (rf"\\(?:math|text)?(?:rm|bf|it|sf|tt|normal){_WHOLE}", ""),
        (rf"\\(?:text|em|emph|colhead|mbox|ensuremath|num|SI|si){_WHOLE}", ""),
        (rf"\\(?:nuc|isotope|ce){_WHOLE}(?:\[(\d+)\](?:\[\d+\])?)?", r"\1"),
        (r"(?<=[\d.])\s*(?:\\times|\\cdot)\s*10\^\{?([-+]?\d+)\}?", r"e\1"),
        (r"(?<![\d.])10\^\{?([-+]?\d+)\}?(?![\d}])", r"1e\1"),
        (r"^\W*(\^\{\d+m?\d?\})_\{?\d+\}?|^\W*_\{?\d+\}?(?=\^)", r"\1"),  # Z, under A
    )
]
_ASYMMETRIC = re.compile(r"[\^_]\{[-+]([\d.]+)\}[\^_]\{[-+]([\d.]+)\}")


class Cell(NamedTuple):
    """A cell without its markup."""

    text: str
    span: int  # columns
    marked: bool  # with a footnote


def is_latex(lines: Sequence[str]) -> bool:
    """Whether these lines hold a table's environment, or are rows copied out of one."""
    marked = [_COMMENT.sub("", line) for line in lines if "\\" in line]
    rows = sum("&" in line and "\\\\" in line for line in marked)
    opened = any(map(_BEGIN.search, marked))
    return opened or (rows > 0 and 2 * rows >= sum(bool(line.strip()) for line in lines))


def latex_grid(text: TextFile) -> CellGrid:
    """The cells of the table, or of several that share one header."""
    source = "\n".join(_COMMENT.sub("", line) for line in text.lines)
    headers: list[Row] = []
    rows: list[Row] = []
    marked: list[int] = []
    passed: list[int] = []
    for start, end in _bodies(text, source):
        above: list[tuple[int, list[Cell]]] = []
        count = len(rows)
        for line, cells in _rows(text, source, start, end):
            texts = [cell.text for cell in cells]
            if len(cells) == 1:  # a title
                passed += [line] if len(rows) > count else []
            elif len(rows) == count and (is_unit_row(texts) or is_prose(texts)):
                above.append((line, cells))
            elif all(cells != other for _, other in above):  # a long table repeats its header
                rows.append(Row(line, [part for cell in cells for part in _spread(cell, "")]))
                marked += [line] if any(cell.marked for cell in cells) else []
        if above and len(rows) > count:
            headers.append(_header(above))
    if other := next((one for one in headers if one.cells != headers[0].cells), None):
        raise text.error("a second table, with other columns, starts here: keep one", other.line)
    notes = []
    if marked:
        notes.append(f"did not read the footnote marks on {text.place(*marked)}")
    if passed:
        notes.append(f"did not read the words between the rows, on {text.place(*passed)}")
    return CellGrid(headers[0] if headers else None, rows, tuple(notes))


def _bodies(text: TextFile, source: str) -> Iterator[tuple[int, int]]:
    """Where the rows of each table start and end."""
    position = 0
    while begin := _BEGIN.search(source, position):
        if "@{.}" in begin["columns"]:
            raise text.error("it splits its numbers at the decimal point (@{.}): join them")
        position = source.find(rf"\end{{{begin['kind']}}}", begin.end())
        if position < 0:
            raise text.error(rf"the file is cut off: it has no \end{{{begin['kind']}}}")
        yield begin.end(), position
    if not position:
        yield 0, len(source)


def _rows(text: TextFile, source: str, start: int, end: int) -> Iterator[tuple[int, list[Cell]]]:
    """Each row that isn't empty, and the line on which it starts."""
    line = source.count("\n", 0, start) + 1
    body = _LAYOUT.sub(lambda found: "\n" * found[0].count("\n"), source[start:end])
    for row in _ROW_END.split(body):
        first = line + row[: len(row) - len(row.lstrip())].count("\n")
        line += row.count("\n")
        cells = [_cell(cell) for cell in _CELL_END.split(row, MAX_COLUMNS)]
        if sum(cell.span for cell in cells) > MAX_COLUMNS:
            raise text.error(f"over {MAX_COLUMNS} cells: end each row with \\\\", first)
        if any(cell.text for cell in cells):
            yield first, cells


def _cell(cell: str) -> Cell:
    span = _SPAN.search(cell)
    cell, footnotes = _FOOTNOTE.subn("", _SPAN.sub("", cell))
    cell = cell.strip()
    for pattern, plain in _REWRITES:
        cell = pattern.sub(plain, cell)
    cell = _ASYMMETRIC.sub(lambda both: " ± " + max(both.groups(), key=_size), cell)
    cell = re.sub(r"\\([A-Za-z]+)\s*", lambda word: _LETTERS.get(word[1], word[1] + " "), cell)
    cell, raised = _RAISED.subn("", re.sub(r"(?<!\^)\{([^{}]*)\}", r"\1", cell))
    cell = " ".join(re.sub(r"[{}^]", "", cell).split())
    cell = re.sub(r"^([-+]) (?=[\d.])", r"\1", cell)
    return Cell(cell, max(int(span[1]), 1) if span else 1, bool(footnotes or raised))


def _size(digits: str) -> float:
    return float(digits) if digits.count(".") < 2 and digits != "." else 0.0


def _spread(cell: Cell, filler: str) -> list[str]:
    return [cell.text] + [filler] * (cell.span - 1)


def _header(above: Sequence[tuple[int, list[Cell]]]) -> Row:
    """One name for each column, from all the rows above the data."""
    rows = [[part for cell in cells for part in _spread(cell, cell.text)] for _, cells in above]
    names = [""] * max(map(len, rows))
    for row in rows:
        if all(re.fullmatch(r"\(\d+\)|", part) for part in row):  # the columns' numbers
            continue
        for i, part in enumerate(row):
            if names[i] and is_unit(part):
                names[i] = with_unit(names[i], part)
            else:
                names[i] = f"{names[i]} {part}".strip()
    return Row(above[0][0], names)
