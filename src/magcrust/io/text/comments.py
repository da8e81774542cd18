"""What the comments and titles around a plain table say of its columns."""

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from magcrust.io.text.file import Row, TextFile
from magcrust.io.text.splitting import COMMENT
from magcrust.io.text.units import SCALE, is_unit

# What opens a column's description: "column 1:", "col. 1", "(1)", "[1] =", "1:" or "1.".
_NUMBER = re.compile(
    r"(?i)(?:^|(?<=[\s,;]))(?:col(?:umn)?\.? ?#?(\d{1,2})\b|[(\[](\d{1,2})[)\]]"
    r"|(\d{1,2})(?=[:=)]|\.\s)|^(\d{1,2})(?=\s))[\s:=.)-]*"
)
_IN_UNIT = rf"(?:[x×] ?)?(?:{SCALE.pattern})?[^\W\d]\w*"
_STATEMENT = re.compile(
    r"[(\[](?:in )?(?P<bracketed>[^()\[\]]+)[)\]]"
    rf"|\bunits?(?: of| is|:| =) (?:the )?(?P<declared>(?:[\d.]+ )?{_IN_UNIT})"
    rf"|(?:\bin (?!units? )|[:=] ?(?!in |\d)| / ?)(?P<following>{_IN_UNIT})(?![\w ]*[(\[=])"
    r"|(?<![\w.])(?<!\d[ -])(?P<bare>[kMG]yrs?)\b"
)
_UNIT_LIST = re.compile(r"(?i)units(?: are|[:=]| =)? (.*)")


class StatedUnit(NamedTuple):
    """Words outside the table that may give a column's unit, as in ``t in kyr``."""

    line: int
    subject: str | None  # the words before it; None in a list of all the columns' units
    unit: str
    declared: bool = False  # it is called a unit, as in "in units of the Hall time"


def _words(line: str) -> str:
    comment = COMMENT.match(line)
    return line[comment.end() if comment else 0 :].strip()


def numbered_columns(text: TextFile, lines: range) -> Row | None:
    """The header that these lines make, if they number the columns from 1 and describe each."""
    names: list[str] = []
    for number in lines:
        words = _words(text.lines[number - 1])
        marks = list(_NUMBER.finditer(words))
        for mark, after in zip(marks, [*marks[1:], None], strict=False):
            column = int(next(filter(None, mark.groups())))
            if column == 1:
                first, names = number, []
            if column == len(names) + 1:
                names.append(words[mark.end() : after.start() if after else None].strip(" ,;."))
    return Row(first, names) if names else None


def stated_units(lines: Mapping[int, str]) -> Iterator[StatedUnit]:
    """All that could be a unit on these lines. A quantity, as in ``tau = 10 kyr``, is none."""
    for number, line in lines.items():
        words = _words(line)
        if listed := _UNIT_LIST.fullmatch(words):
            units = [found[0] for found in re.finditer(_IN_UNIT, listed[1]) if found[0] != "and"]
            if all(map(is_unit, units)):
                yield from (StatedUnit(number, None, unit) for unit in units)
                continue
        start = 0
        for found in _STATEMENT.finditer(words):
            unit = found["bracketed"] or found["declared"] or found["following"] or found["bare"]
            subject = re.split("[,;]", words[start : found.start()])[-1]
            subject = "" if found["bare"] else subject  # as in "every kyr": it may be anything's
            yield StatedUnit(number, subject, unit.strip(), bool(found["declared"]))
            start = found.end()
