"""What the readers of published, rigidly laid out files share."""

import re
from collections.abc import Callable, Collection, Iterator

from magcrust.errors import FileFormatError
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import is_filler

# A number in an evaluation, where "#" takes the place of an estimate's decimal point.
EVALUATED = r"[0-9]+[.#]?[0-9]*#?"

# Wide values fill their fields and touch, so a minus sign also starts a field.
_FIELD_START = re.compile(r"(?<=[0-9])-")
_PREAMBLE_LINES = 200


def find_line(text: TextFile, test: Callable[[str], object]) -> int | None:
    """The number of the first line near the top of the file that passes ``test``."""
    head = enumerate(text.lines[:_PREAMBLE_LINES], 1)
    return next((number for number, line in head if test(line)), None)


def words(line: str) -> list[str]:
    """The names in a header line, in lower case."""
    return line.lower().replace(",", " ").replace("#", " ").split()


def body(text: TextFile, start: int) -> Iterator[tuple[int, str]]:
    """The numbered lines from ``start`` on, but for blank ones, rules and comments."""
    for number, line in enumerate(text.lines[start - 1 :], start):
        if not is_filler(line):
            yield number, line


def damaged(text: TextFile, number: int, what: str) -> FileFormatError:
    """The error for a line that breaks the layout of the format ``what``."""
    cause = "the file is cut off here" if number == len(text.lines) else "this line is damaged"
    return text.error(f"{cause}: it is not a whole row of {what}. Download the file again", number)


def fields(line: str) -> list[float]:
    """The numbers on a line, or nothing if it holds anything else."""
    try:
        return [float(field) for field in _FIELD_START.sub(" -", line).split()]
    except ValueError:
        return []


def numeric_rows(
    text: TextFile, start: int, widths: Collection[int], what: str
) -> Iterator[tuple[int, list[float]]]:
    """Rows of numbers that begin with two whole ones, and have one of the lengths ``widths``."""
    for number, line in body(text, start):
        row = fields(line)
        if len(row) not in widths or not (row[0].is_integer() and row[1].is_integer()):
            raise damaged(text, number, what)
        yield number, row


def from_kev(field: str) -> float:
    """An evaluation's number, in MeV."""
    return float(field.replace("#", "" if "." in field else ".", 1).rstrip("#")) / 1000
