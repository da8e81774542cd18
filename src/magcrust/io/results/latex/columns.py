"""A table's columns, typeset: symbols and units above, nuclides and powers of ten below."""

import re
from dataclasses import dataclass, field
from functools import cached_property

from magcrust.io.results import layout
from magcrust.io.results.catalogue import COLUMNS, SYMBOLS
from magcrust.io.results.catalogue.kinds import Symbol
from magcrust.io.results.latex.text import ems, escaped
from magcrust.io.results.table import ResultTable
from magcrust.io.results.terminal import shown_columns
from magcrust.io.results.values import tex_nuclide, tex_number, tex_unit

_SCREEN_WIDTH = 80
_DIGITS_OF_CHOSEN_COLUMNS = 6
_WIDEST_HEADING = 13  # ems
_ITALICS = 0.3  # ems: what they add to a heading at most
_AS_ZEROS = str.maketrans("123456789", "000000000")  # all digits are as wide as each other


@dataclass
class TypesetColumn:
    """All its text is LaTeX."""

    symbol: Symbol
    percentile: str
    unit: str
    cells: list[str]
    align: str
    footnotes: dict[str, str] = field(default_factory=dict)  # by the text that a cell then holds
    blanks_repeat: bool = False

    @cached_property
    def width(self) -> float:
        """In ems."""
        texts = {self.percentile, self.unit, *self.cells}
        widest = max(ems(text.translate(_AS_ZEROS)) for text in texts)
        return max(widest, ems(self.symbol.heading) + _ITALICS)

    def on_page(self, rows: range) -> list[str]:
        """These cells. A blank stands for the cell above, so the first one is filled in."""
        cells = self.cells[rows.start : rows.stop]
        if self.blanks_repeat and cells and not cells[0]:
            cells[0] = next(filter(None, reversed(self.cells[: rows.start])))
        return cells


def names_to_show(table: ResultTable) -> list[str]:
    """The columns that the user chose; else those of the screen, and any that the user added."""
    if table.verbatim:
        chosen = [name for name in table.columns if name not in layout.MARKED_COLUMNS]
        return chosen or list(table.columns)
    ours = [name for name in table.columns if layout.ColumnName.split(name).quantity in COLUMNS]
    credits = ["reference"] if "reference" in ours else []
    added = [name for name in table.columns if name not in ours]
    return list(dict.fromkeys([*shown_columns(table, _SCREEN_WIDTH), *credits, *added]))


def typeset(table: ResultTable, names: list[str], widest_text: float) -> list[TypesetColumn]:
    """These columns. Text wider than so many ems goes into a footnote, and its number stays."""
    numbered: dict[str, str] = {}
    return [_column(table, name, widest_text, numbered) for name in names]


def _all_with_powers(texts: list[str | None], values: list[float]) -> list[str | None]:
    """If most of a column's numbers have a power of ten, give the rest one too."""
    mantissas = [text.partition("e")[0] for text in texts if text and "e" in text]
    if 2 * len(mantissas) <= len(texts):
        return texts
    decimals = len(mantissas[0].partition(".")[2])
    pairs = zip(values, texts, strict=True)
    return [text if text in (None, "0") else f"{x:.{decimals}e}" for x, text in pairs]


def _column(
    table: ResultTable, name: str, widest_text: float, numbered: dict[str, str]
) -> TypesetColumn:
    footnotes = {}

    def brief(latex: str, widest: float = _WIDEST_HEADING) -> str:
        if ems(latex) <= widest:
            return latex
        number = numbered.setdefault(latex, f"({len(numbered) + 1})")
        footnotes[number] = latex
        return number

    quantity, percentile = layout.ColumnName.split(name)
    is_number = table[name].dtype.kind in "fiu" and table[name].ndim == 1
    texts = layout.cells(table, name, _DIGITS_OF_CHOSEN_COLUMNS if table.verbatim else 0)
    if is_number:
        texts = _all_with_powers(texts, table.values(name))
    cells = []
    for text in texts:
        if text is None:
            cells.append("--")
        elif is_number or text in ("+", "-"):
            cells.append(f"${tex_number(text)}$")
        elif name in layout.NUCLIDE_COLUMNS and re.fullmatch("[0-9]{1,3}[A-Za-z]{1,3}", text):
            cells.append(tex_nuclide(text))
        elif name in ("initial_j", "final_j") and (spin := re.fullmatch("([0-9/]+)([+-])", text)):
            cells.append(f"${spin[1]}^{spin[2]}$")
        else:
            cells.append(brief(escaped(text), widest_text))
    if layout.shows_estimates(table, [name]):
        footnotes[r"\#"] = layout.ESTIMATE
    unit = table.unit(name)
    return TypesetColumn(
        symbol=SYMBOLS.get(quantity) or Symbol(brief(escaped(quantity))),
        percentile=rf"{percentile}\%" if percentile else "",
        unit=brief(f"({tex_unit(unit) or escaped(unit)})") if unit else "",
        cells=cells,
        align="r" if is_number else "l",
        footnotes=footnotes,
        blanks_repeat=name == "layer",
    )
