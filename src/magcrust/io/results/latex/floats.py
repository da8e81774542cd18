"""Typeset columns as floating tables. What one page can't hold is continued in the next."""

import hashlib
import json
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from magcrust.io.results import layout, settings
from magcrust.io.results.catalogue import SYMBOLS
from magcrust.io.results.latex.columns import TypesetColumn, names_to_show, typeset
from magcrust.io.results.latex.text import ems, escaped
from magcrust.io.results.table import ResultTable
from magcrust.io.results.values import tex_nuclide


class _Font(NamedTuple):
    """In points. Sizes are absolute, so that a table fits whatever the document's own."""

    size: float
    em: float
    line: float

    @property
    def command(self) -> str:
        return rf"\fontsize{{{self.size}}}{{{self.line}}}\selectfont"


_TEXT_WIDTH, _TEXT_HEIGHT = 345, 540  # points: the least that the article class has
_CAPTION = _Font(12, 11.75, 14.5)  # at most
_SMALL, _FOOTNOTE, _SCRIPT = _Font(9, 9.25, 11), _Font(8, 8.5, 9.5), _Font(7, 7.98, 8.5)
_FONTS = (_SMALL, _FOOTNOTE, _SCRIPT)
_LEAST_PADDING, _MOST_PADDING = 2.5, 6  # on each side of a column
_STRETCH = 1.25  # of the lines, so that powers of ten clear the row above
_FIXED_HEIGHT = 30  # of rules and skips
_FILLED = 0.92  # of a paragraph's line
_WIDEST_TEXTS = (13, 5)  # ems, tried in turn; longer text goes into a footnote
_LABEL_DIGITS = 6
_CONTINUED = (r"\addtocounter{table}{-1}", r"\caption{(continued)}")
_FLOATS_HELD = 8  # LaTeX can keep only so many waiting

# Leading columns that say which row is which; a table cut in width repeats them.
_KEYS = ("b_star", "time", "layer", "parent", "nuclide", "name", "percentile", "pressure")
_DEPEND_ON_THE_STAR = ("depth", "thickness", "column_density", "baryon_mass", "energy", "power")


class _Block(NamedTuple):
    """Columns that fit side by side."""

    columns: list[TypesetColumn]
    font: _Font

    @property
    def padding(self) -> float:
        spare = _TEXT_WIDTH - self.font.em * sum(column.width for column in self.columns)
        sides = 2 * max(len(self.columns) - 1, 1)
        return min(math.floor(10 * spare / sides) / 10, _MOST_PADDING)

    @property
    def fits(self) -> bool:
        return self.padding >= _LEAST_PADDING

    @property
    def head(self) -> list[list[str]]:
        rows = zip(*((x.symbol.heading, x.percentile, x.unit) for x in self.columns), strict=True)
        return [list(row) for row in rows if any(row)]


def as_latex(table: ResultTable) -> str:
    """The table, with a caption and footnotes; the whole metadata goes before it as comments."""
    names, blocks = _arranged(table)
    caption = _caption(table, names)
    floats = _floats(table, blocks, caption)
    if len(blocks) == 1 and len(floats) == 2:  # smaller type may spare the continuation
        smaller = ([blocks[0]._replace(font=font)] for font in _FONTS if font < blocks[0].font)
        tries = (_floats(table, one, caption) for one in smaller)
        floats = next((one for one in tries if len(one) == 1), floats)

    lines = [
        f"% {key}: {json.dumps(table.meta[key])}"
        for key in ("program", "version", "checksum", "settings", "sources", "notes")
        if table.meta.get(key)
    ]
    heading = [rf"\caption{{{caption}}}", rf"\label{{{_label(table, blocks)}}}"]
    for count, one in enumerate(floats):
        if count and not count % _FLOATS_HELD:
            lines.append(r"\clearpage")
        lines += one.lines(_CONTINUED if count else heading)
    return "\n".join(lines) + "\n"


def _label(table: ResultTable, blocks: Sequence[_Block]) -> str:
    """The kind of result, and a checksum of its settings and cells, which holds no user's text."""
    cells = [(column.symbol, column.cells) for block in blocks for column in block.columns]
    content = json.dumps([table.meta.get("settings"), cells], sort_keys=True)
    kind = re.sub("[^a-z]+", "-", table.meta["result"].lower())
    return f"tab:{kind}-{hashlib.sha256(content.encode()).hexdigest()[:_LABEL_DIGITS]}"


class _Float(NamedTuple):
    block: _Block | None  # None if it has notes alone
    rows: range
    notes: list[str]

    def height(self, caption: str) -> float:
        height = _FIXED_HEIGHT + _height(f"Table 00: {caption}", _CAPTION)
        if self.block:
            height += (len(self.block.head) + len(self.rows)) * _STRETCH * self.block.font.line
        return height + sum(_height(note, _FOOTNOTE) for note in self.notes)

    def lines(self, heading: Sequence[str]) -> Iterator[str]:
        yield r"\begin{table}[htbp]"
        yield from heading
        yield r"\smallskip\centering"
        if self.block:
            yield from _tabular(self.block, self.rows)
        if self.notes:
            yield r"\par\smallskip\raggedright" + _FOOTNOTE.command
            yield from (rf"{note}\par" for note in self.notes)
        yield r"\end{table}"


def _floats(table: ResultTable, blocks: Sequence[_Block], caption: str) -> list[_Float]:
    """The rows of each block, page by page, and then the result's notes."""
    closing = [_sentence(escaped(note)) for note in table.meta.get("notes", ())]
    floats = []
    for block in blocks:
        for rows in _pages(block, len(table), caption):
            floats.append(_Float(block, rows, _notes(block, rows)))
    for note in closing:
        if floats[-1].height(caption) + _height(note, _FOOTNOTE) > _TEXT_HEIGHT:
            floats.append(_Float(None, range(0), []))
        floats[-1].notes.append(note)
    return floats


def _tabular(block: _Block, rows: range) -> Iterator[str]:
    yield (
        rf"{block.font.command}\setlength{{\tabcolsep}}{{{block.padding:.1f}pt}}"
        rf"\renewcommand{{\arraystretch}}{{{_STRETCH}}}\medmuskip=1mu\relax"
    )
    yield rf"\begin{{tabular}}{{@{{}}{''.join(column.align for column in block.columns)}@{{}}}}"
    yield r"\hline\hline"
    yield from (" & ".join(row) + r" \\" for row in block.head)
    yield r"\hline"
    for row in zip(*(column.on_page(rows) for column in block.columns), strict=True):
        yield " & ".join(row) + r" \\"
    yield r"\hline"
    yield r"\end{tabular}"


def _height(paragraph: str, font: _Font) -> float:
    return font.line * math.ceil(ems(paragraph) * font.em / (_FILLED * _TEXT_WIDTH))


def _key_count(names: Sequence[str]) -> int:
    """How many of the first columns name the row."""
    return max(next((i for i, name in enumerate(names[:3]) if name not in _KEYS), 2), 1)


def _marks(table: ResultTable) -> list[TypesetColumn]:
    """The footnotes' letters as a last column, if there are any."""
    marks, meanings = layout.footnotes(table)
    if not meanings:
        return []
    cells = [",".join(layout.LETTER.findall(mark)) for mark in marks]
    notes = {letter: escaped(meaning) for letter, meaning in meanings.items()}
    return [TypesetColumn(SYMBOLS["note"], "", "", cells, "l", notes)]


def _arranged(table: ResultTable) -> tuple[list[str], list[_Block]]:
    """The columns to show, side by side if at all possible, in the largest font that fits."""
    names, marks = names_to_show(table), _marks(table)
    for widest_text in _WIDEST_TEXTS:
        columns = typeset(table, names, widest_text)
        for font in _FONTS:
            if (whole := _Block(columns + marks, font)).fits:
                return names, [whole]
    return names, _cut(typeset(table, names, max(_WIDEST_TEXTS)), _key_count(names), marks)


def _cut(columns: list[TypesetColumn], keys: int, marks: list[TypesetColumn]) -> list[_Block]:
    """A few columns at a time, each lot with the first ``keys`` of them and the marks."""
    groups: list[list[TypesetColumn]] = [[]]
    for column in columns[keys:]:
        if (
            groups[-1]
            and not _Block([*columns[:keys], *groups[-1], column, *marks], _FOOTNOTE).fits
        ):
            groups.append([])
        groups[-1].append(column)
    return [_Block(columns[:keys] + group + marks, _FOOTNOTE) for group in groups]


def _pages(block: _Block, count: int, caption: str) -> Iterator[range]:
    """Runs of rows that fit on a page with their footnotes."""
    most, start = int(_TEXT_HEIGHT / (_STRETCH * block.font.line)), 0
    while True:
        rows = range(start, min(start + most, count))
        while (
            len(rows) > 1
            and _Float(block, rows, _notes(block, rows)).height(caption) > _TEXT_HEIGHT
        ):
            rows = rows[:-1]
        yield rows
        if (start := rows.stop) >= count:
            return


def _notes(block: _Block, rows: range) -> list[str]:
    """What the marks in these rows mean; under the first rows, what the symbols mean too."""
    notes = []
    if not rows.start:
        symbols = dict.fromkeys(column.symbol for column in block.columns)
        meanings = [f"{heading}: {meaning}" for heading, meaning in symbols if meaning]
        if any(column.percentile for column in block.columns):
            meanings.append(r"\%: percentile over the samples")
        if meanings:
            notes.append("; ".join(meanings) + ".")
    for column in block.columns:
        if column.footnotes:
            shown = [column.symbol.heading, column.unit, *column.on_page(rows)]
            used = {part for text in shown for part in text.split(",")}
            if any(r"\#" in column.footnotes.get(text, text) for text in shown):
                used.add(r"\#")
            notes += [f"{mark}: {text}" for mark, text in column.footnotes.items() if mark in used]
    return list(dict.fromkeys(notes))


def _sentence(text: str) -> str:
    return "Note: " + text + ("" if text.endswith(".") else ".")


def _caption(table: ResultTable, names: Sequence[str]) -> str:
    given = table.meta.get("settings", {})
    title = escaped(layout.screen(table).title)
    if "nuclide" in given:
        title += f" of {tex_nuclide(escaped(given['nuclide']))}"
    clauses = settings.field(given) + settings.run(given) + settings.model(given)
    if any(part in name for name in names for part in _DEPEND_ON_THE_STAR):
        clauses += settings.star(given)
    described = "; ".join(map(_clause, clauses))
    return f"{title}: {described}." if described else f"{title}."


def _clause(clause: settings.Clause) -> str:
    return escaped(clause.words) if clause.value is None else clause.tex().replace("$ ", "$~")
