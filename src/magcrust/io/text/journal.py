"""The journals' machine-readable tables (AAS, VizieR), which a byte-by-byte description heads.

astropy reads them too, but keeps neither the printed digits nor the lines that errors name.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from magcrust.io.text.file import CellGrid, Row, TextFile
from magcrust.io.text.units import with_unit

_DESCRIPTION = re.compile(r"\s*Byte-by-byte Description of file:?(.*)", re.IGNORECASE)
_FIELD = re.compile(
    r"\s*(?P<first>\d{1,4})(?:\s*-\s*(?P<last>\d{1,4}))?\s+\d*[AIFED]\d[\d.]*"
    r"\s+(?P<unit>\S+)\s+(?P<label>\S+)(?P<explanation>.*)"
)
_NULL = re.compile(r"\s*\*?(?:[\[\]]\S*?[\[\]])?\?=(\S+)")
_RULE = re.compile(r"[-=]{20,}\s*")
_PROSE = re.compile(r"\s*(\(End\)|Note\b)")
_SEARCHED = 2000  # lines at the top


class Description(NamedTuple):
    """One column of a description."""

    name: str  # with its unit
    span: slice
    null: str  # what stands for no value

    def cell(self, line: str) -> str:
        """This column's cell of a line."""
        cell = line[self.span].strip()
        return "" if cell == self.null else cell


def descriptions(lines: Sequence[str]) -> dict[str, list[Description]]:
    """The columns that these lines describe, by the names of the files that have them."""
    found: dict[str, list[Description]] = {}
    fields: list[Description] | None = None
    for line in lines[:_SEARCHED]:
        if start := _DESCRIPTION.match(line):
            # Several such lines in a row share one description.
            fields = found[start[1].strip()] = fields if fields == [] else []
        elif fields is not None and (field := _FIELD.fullmatch(line)):
            fields.append(_field(field))
        elif fields and _RULE.fullmatch(line):
            fields = None
    return {names: fields for names, fields in found.items() if fields}


def _field(field: re.Match[str]) -> Description:
    unit = re.sub(r"^\[(.*)\]$", r"log10 \1", field["unit"])  # brackets mark a logarithm
    null = _NULL.match(field["explanation"])
    span = slice(int(field["first"]) - 1, int(field["last"] or field["first"]))
    return Description(with_unit(field["label"], unit), span, null[1] if null else "")


def journal_grid(text: TextFile) -> CellGrid | None:
    """The cells of a file that holds a description and then its rows; None for any other."""
    described = descriptions(text.lines)
    if not described:
        return None
    rules = [number for number, line in enumerate(text.lines, 1) if _RULE.fullmatch(line)]
    closed = rules and not any(line.strip() for line in text.lines[rules[-1] :])
    if closed and len(rules) > 1:
        rules.pop()
    rows = text.lines[rules[-1] :] if rules else []
    rows = [line for line in rows if line.strip() and not _RULE.fullmatch(line)]
    if len(described) > 1 or not rows or _PROSE.match(rows[0]) or _FIELD.fullmatch(rows[0]):
        raise text.error(
            f"it only describes {', '.join(described)}: give that file, and keep this one beside "
            "it under the name ReadMe"
        )
    (fields,) = described.values()
    return described_grid(text, fields, rules[-1])


def described_grid(text: TextFile, fields: Sequence[Description], skipped: int = 0) -> CellGrid:
    """The cells of the lines that follow the first ``skipped``."""
    rows = []
    for number, line in enumerate(text.lines[skipped:], skipped + 1):
        if line.strip() and not _RULE.fullmatch(line):
            _require_aligned(text, fields, number)
            rows.append(Row(number, [field.cell(line) for field in fields]))
    if not text.terminated and rows[1:] and rows[-1].line == len(text.lines):
        *others, last = (len(text.lines[row.line - 1]) for row in rows)
        if last < min(others) and any(f.span.start < last < f.span.stop for f in fields):
            raise text.error("the file seems cut off in this row", rows[-1].line)
    return CellGrid(Row(max(skipped, 1), [field.name for field in fields]), rows)


def _require_aligned(text: TextFile, fields: Sequence[Description], number: int) -> None:
    """Refuse a line whose numbers have slipped out of their columns."""
    outside = list(text.lines[number - 1])
    for field in fields:
        outside[field.span] = " " * len(outside[field.span])
    if re.search(r"[-\d]", "".join(outside)):
        raise text.error("this line does not fit the byte-by-byte description", number)
