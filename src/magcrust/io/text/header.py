"""Finding the line that names a table's columns, and the units that go with it."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from magcrust.io.text.comments import numbered_columns
from magcrust.io.text.file import Row, TextFile
from magcrust.io.text.splitting import COMMENT, WHITESPACE, is_prose, split
from magcrust.io.text.units import SCALE, is_unit, is_unit_row, with_unit

HeaderTest = Callable[[list[str]], bool]

SEARCHED = 200  # lines, for the header and the delimiter
_PUNCHED_CARD = 80  # characters, after which Fortran programs such as MATINS cut their header off

# ECSV lists a column on one line, or on several if it has metadata of its own.
_ECSV_UNIT = re.compile(r"^# - \{?name: ([^,\n]+)(?:,|,?\n# ) +unit: ([^,}\n]+)", re.MULTILINE)
_UNIT_TOKEN = re.compile(rf"[(\[][^)\]]*[)\]]|(?:in |{SCALE.pattern})?\S+")


@dataclass(frozen=True)
class HeaderSearch:
    """What is known of a table while its header is sought; see `split_table`."""

    text: TextFile
    delimiter: str
    is_header: HeaderTest | None
    joiners: Collection[str]

    def find(
        self, above: Sequence[Row], first_line: int, widths: Collection[int]
    ) -> tuple[Row | None, list[str]]:
        """The header with its units, and a note on any line under it that was not understood.

        ``above`` are the rows above the data, which start on ``first_line`` and have ``widths``.
        """
        header = self._names_row(above, first_line, widths)
        if self.is_header and not (header and self.is_header(header.cells)):
            described = numbered_columns(
                self.text, range(max(first_line - SEARCHED, 1), first_line)
            )
            if described and len(described.cells) in widths and self.is_header(described.cells):
                return described, []
        if header is None:
            return None, []
        stated = dict(_ECSV_UNIT.findall("\n".join(self.text.lines[:first_line])))
        names = [with_unit(name, stated.get(name, "")) for name in header.cells]
        uncommented = {row.line: row.cells for row in above}
        unread = []
        for number in range(header.line + 1, min(first_line, header.line + SEARCHED)):
            cells = self._unit_cells(number)
            if is_unit_row(cells) and (units := self._placed(header, number, cells)):
                names = [with_unit(name, unit) for name, unit in zip(names, units, strict=True)]
            elif is_unit_row(cells) or uncommented.get(number, header.cells) != header.cells:
                unread.append(number)
        notes = [f"did not read {self.text.place(*unread)}, under the header"] if unread else []
        return Row(header.line, names), notes

    def _line(self, number: int) -> str:
        """A line, with spaces in place of the sign that makes it a comment."""
        line = self.text.lines[number - 1]
        comment = COMMENT.match(line)
        return " " * comment.end() + line[comment.end() :] if comment else line

    def _candidates(self, above: Sequence[Row], first_line: int) -> Iterator[Row]:
        """The lines above the data from the nearest up, and then the comments."""
        yield from reversed(above)
        for number in range(first_line - 1, max(first_line - SEARCHED, 0), -1):
            if COMMENT.match(self.text.lines[number - 1]):
                cells = split(self._line(number), self.delimiter)
                yield Row(number, cells if len(cells) > 1 else self._line(number).split())

    def _names_row(
        self, above: Sequence[Row], first_line: int, widths: Collection[int]
    ) -> Row | None:
        """The line above the data that names the columns, be it commented out or not."""
        named = [
            self._divided(row, widths)
            for row in self._candidates(above, first_line)
            if is_prose(row.cells)
        ]
        uncommented = {row.line for row in above}
        accepted = [row for row in named if self.is_header and self.is_header(row.cells)]
        filled = [row for row in named if len(row.cells) == max(widths) and all(row.cells[1:2])]
        choices = [
            *(row for row in accepted if len(row.cells) in widths),
            *(row for row in accepted if row.line in uncommented),
            *(row for row in filled if not all(map(is_unit, filter(None, row.cells)))),
            *filled,
        ]
        return choices[0] if choices else None

    def _divided(self, row: Row, widths: Collection[int]) -> Row:
        """Divide a header of words and spaces so that it has a name for each column."""
        line = self._line(row.line)
        if self.delimiter != WHITESPACE and self.delimiter in line:
            return row
        joined = _join_words(row.cells, self.joiners)
        spaced = re.split(r"\s{2,}|\t", line.strip())
        options = [joined, spaced, _join_words(row.cells, ()), row.cells]
        for mark in (mark for mark in ",;|" if mark in line):  # in the header alone
            names = split(line, mark)
            is_cut = len(self.text.lines[row.line - 1]) == _PUNCHED_CARD
            if names[1:] and all(name.count("(") == name.count(")") for name in names):
                options.insert(0, names + [""] * is_cut * (max(widths) - len(names)))
        fitting = [option for option in options if len(option) in widths]
        accepted = [option for option in fitting if self.is_header and self.is_header(option)]
        return Row(row.line, (accepted or fitting or [joined])[0])

    def _unit_cells(self, number: int) -> list[str]:
        line = self._line(number)
        if self.delimiter != WHITESPACE and self.delimiter in line:
            return split(line, self.delimiter)
        tokens = [token[0].strip('"') for token in _UNIT_TOKEN.finditer(line)]
        is_sentence = 2 * sum(map(is_unit, tokens)) < sum(len(token) > 1 for token in tokens)
        return [] if is_sentence and COMMENT.match(self.text.lines[number - 1]) else tokens

    def _placed(self, header: Row, number: int, units: list[str]) -> list[str] | None:
        """One unit or blank for each name, if it is plain which stands under which."""
        width, line = len(header.cells), self._line(number)
        if self.delimiter != WHITESPACE and self.delimiter in line:
            return None if any(units[width:]) else (units + [""] * width)[:width]
        if len(units) == width:
            return units
        names, position = [], 0
        for name in header.cells:
            words = r"\s+".join(map(re.escape, name.split()))
            found = re.compile(words).search(self._line(header.line).expandtabs(), position)
            if not found:
                return None
            names.append(found.span())
            position = found.end()
        placed = [""] * width
        for token in _UNIT_TOKEN.finditer(line.expandtabs()):
            over = [i for i, (s, e) in enumerate(names) if s < token.end() and token.start() < e]
            if len(over) != 1 or placed[over[0]]:
                return None
            placed[over[0]] = token[0]
        return placed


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
