"""The HTML that a notebook shows for a result. All text is escaped here, and nowhere else."""

import re
from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple

_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
# Notebooks typeset what stands between dollar signs, except within these classes.
_NO_FORMULAS = "tex2jax_ignore mathjax_ignore"


class Grid(NamedTuple):
    """A table of text: rows of headings, rows of cells, and the footnotes below."""

    caption: str
    head: Sequence[Sequence[str]]
    body: Sequence[Sequence[str]]
    footnotes: Sequence[str] = ()


def page(title: str, lines: Iterable[str], grids: Iterable[Grid], notes: Iterable[str]) -> str:
    """A title with some lines under it, then tables, then notes."""
    parts = ["<p>" + "<br>".join([_tag("b", title), *map(_text, lines)]) + "</p>"]
    parts += map(_table, grids)
    if items := "".join(_tag("li", note) for note in notes):
        parts.append(f'<ul style="font-size:smaller">{items}</ul>')
    return f'<div class="{_NO_FORMULAS}">' + "\n".join(parts) + "</div>"


def _text(text: str) -> str:
    return escape(_UNSAFE.sub(" ", text))


def _tag(name: str, text: str) -> str:
    return f"<{name}>{_text(text)}</{name}>"


def _rows(rows: Iterable[Iterable[str]], cell: str) -> str:
    return "\n".join("<tr>" + "".join(_tag(cell, text) for text in row) + "</tr>" for row in rows)


def _table(grid: Grid) -> str:
    style = "caption-side:top;text-align:left"
    caption = f'<caption style="{style}">{_text(grid.caption)}</caption>' if grid.caption else ""
    footnotes = "<br>".join(_tag("small", note) for note in grid.footnotes)
    return (
        f"<table>{caption}<thead>{_rows(grid.head, 'th')}</thead>\n"
        f"<tbody>{_rows(grid.body, 'td')}</tbody></table>{footnotes}"
    )
