"""What the readers of published, rigidly laid out files share."""

import re
from collections.abc import Callable, Collection, Iterator

from magcrust.errors import FileFormatError
from magcrust.io.text.delimited import is_filler
from magcrust.io.text.file import TextFile

# A number in an evaluation, where "#" takes the place of an estimate's decimal point.
EVALUATED = r"[0-9]+[.#]?[0-9]*#?"

# Wide values fill their fields and touch, so a minus sign also starts a field.
_FIELD_START = re.compile(r"(?<=[0-9])-")
_DIGIT = re.compile("[0-9]")
_PREAMBLE_LINES = 200


def find_line(text: TextFile, test: Callable[[str], object]) -> int | None:
    """The number of the first line near the top of the file that passes ``test``."""
    head = enumerate(text.lines[:_PREAMBLE_LINES], 1)
    return next((number for number, line in head if test(line)), None)


def words(line: str) -> list[str]:
    """The names in a header line, in lower case."""
    return line.lower().replace(",", " ").replace("#", " ").split()


def body(text: TextFile, start: int) -> Iterator[tuple[int, str]]:
    """The numbered lines from ``start`` on, but for comments and those with no digit."""
    for number, line in enumerate(text.lines[start - 1 :], start):
        if _DIGIT.search(line) and not is_filler(line):
            yield number, line


def damaged(text: TextFile, number: int, what: str) -> FileFormatError:
    """The error for a line that breaks the layout of the format ``what``."""
    if number == len(text.lines) and not text.terminated:
        cause = f"the file is cut off here: it is not a whole row of {what}. Download it again"
    else:
        cause = (
            f"this is not a whole row of {what}, in the layouts that we know. Compare it with the "
            "original; if it is the same, save the columns that you need as a plain table"
        )
    return text.error(cause, number)


def fields(line: str) -> list[float]:
    """The numbers on a line, or nothing if it holds anything else."""
    try:
        return [float(field) for field in _FIELD_START.sub(" -", line).split()]
    except ValueError:
        return []


def has_numeric_rows(text: TextFile, header: int | None) -> bool:
    """Whether a line has been found, and some row under it has a number for each of its names."""
    if header is None:
        return False
    width = len(words(text.lines[header - 1]))
    return any(len(fields(line)) == width for line in text.lines[header:][:_PREAMBLE_LINES])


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
