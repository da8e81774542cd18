"""A title that says what is shown and from which settings, broken into lines that fit."""

import re
from functools import lru_cache
from typing import Any

from matplotlib.cbook import is_math_text
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from magcrust.io.results import settings
from magcrust.plots import labels

_WORD = re.compile(r"(?:\$[^$]*\$|\([^()]{,25}\)|\S)+")  # a formula or a unit is never broken


def automatic(
    what: str, meta: dict[str, Any], room: float, font: FontProperties, run_on: bool
) -> str:
    """``what`` and the settings, then the masses: below, unless they may ``run_on`` and fit.

    ``room`` is a width in points.
    """
    given = meta.get("settings", {})
    clauses = [*settings.field(given), *settings.model(given)]
    # Clauses with values are ours and hold formulas. The rest may hold a user's file name.
    what = ", ".join([what, *(clause.tex() for clause in clauses if clause.value is not None)])
    details = [clause.words for clause in clauses if clause.value is None]
    lines = wrapped(what, room, font)
    rest = labels.plain("; ".join(details))
    if (
        run_on
        and rest
        and not {"$", "\\"} & set(rest)
        and width_of(f"{lines[-1]}; {rest}", font) <= room
    ):
        return "\n".join(lines) + f"; {rest}"
    return "\n".join([*lines, *(line.replace("$", r"\$") for line in verbatim(rest, room, font))])


def verbatim(text: str, room: float, font: FontProperties) -> list[str]:
    """Text with no formulas, such as names of files, in lines that fit."""
    return [_shortened(line, room, font) for line in wrapped(text, room, font, math=False)]


def chosen(text: str, room: float, font: FontProperties) -> str:
    """The user's own title. Formulas in it are typeset; what can't be stays as it was typed."""
    lines = []
    for line in map(labels.plain, text.splitlines()):
        try:
            width_of(line, font)  # fails for a formula that can't be typeset
            lines += wrapped(line, room, font)
        except ValueError:
            lines += [part.replace("$", r"\$") for part in wrapped(line, room, font, math=False)]
    return "\n".join(lines)


def paragraphs(text: str, room: float, font: FontProperties) -> str:
    """Our own text, with each of its lines broken to fit."""
    return "\n".join(part for line in text.splitlines() for part in wrapped(line, room, font))


def width_of(text: str, font: FontProperties, math: bool = True) -> float:
    """Of one line, in points."""
    return _width(text, font.copy(), math and is_math_text(text))


@lru_cache(maxsize=4096)  # typesetting is slow, and Matplotlib keeps only 50 formulas
def _width(text: str, font: FontProperties, math: bool) -> float:
    return text_to_path.get_text_width_height_descent(text, font, math)[0]


def wrapped(text: str, room: float, font: FontProperties, math: bool = True) -> list[str]:
    """Break between clauses, and between words only in a clause too long for a line."""
    if " " not in text or width_of(text, font, math) <= room:
        return [text] if text else []
    pieces: list[str] = []
    for clause in _clauses(text):
        pieces += [clause] if width_of(clause, font, math) <= room else _WORD.findall(clause)
    lines = pieces[:1]
    for piece in pieces[1:]:
        if width_of(f"{lines[-1]} {piece}", font, math) <= room:
            lines[-1] += f" {piece}"
        else:
            lines.append(piece)
    return lines


def _clauses(text: str) -> list[str]:
    clauses = [""]
    for word in _WORD.findall(text):
        clauses[-1] = f"{clauses[-1]} {word}".lstrip()
        if word.endswith((",", ":", ";")):
            clauses.append("")
    return [clause for clause in clauses if clause]


def _shortened(line: str, room: float, font: FontProperties) -> str:
    """A line with its middle left out, if one long file name makes it too wide."""
    shown, kept = line, len(line) // 2
    while kept > 1 and width_of(shown, font, math=False) > room:
        kept = kept * 9 // 10
        shown = f"{line[:kept]}…{line[-kept:]}"
    return shown
