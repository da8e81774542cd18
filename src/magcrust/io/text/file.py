"""A user's file or table once it is opened, and the limits on its size."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from magcrust.errors import FileFormatError

# The largest real tables have some 25 000 rows, 100 columns and lines of 2000 characters.
MAX_BYTES = 100_000_000
MAX_LINES = 1_000_000
MAX_LINE_LENGTH = 100_000  # characters
MAX_COLUMNS = 1000
MAX_CELLS = 10_000_000

_LISTED = 5  # lines that a message names


class Row(NamedTuple):
    """The cells of one line."""

    line: int
    cells: list[str]


class CellGrid(NamedTuple):
    """A table whose format marks its header and its cells, so that nothing is left to guess."""

    header: Row | None
    rows: list[Row]
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class TextFile:
    """A decoded file. Line number n is ``lines[n - 1]``.

    Attributes
    ----------
    path
        As the user gave it, but `printable`.
    terminated
        Whether the last line has its line ending.
    grid
        The cells, if the format marks them.
    delimiter
        What divides the cells, if that is known.
    printed
        Whether the numbers stand as their author wrote them, trailing zeros and all.
    numbered
        What messages count: lines, or the rows under the header of a table that has no lines.
    notes
        What was chosen or passed over in opening it.
    """

    path: str
    lines: list[str]
    sha256: str
    terminated: bool = True
    grid: CellGrid | None = None
    delimiter: str | None = None
    printed: bool = True
    numbered: str = "line"
    notes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        """The file's name without its folder."""
        return Path(self.path).name

    def reference(self, form: str) -> str:
        """How a result credits this file, which was read as the format ``form``."""
        return f"read as {form}, SHA-256 {self.sha256}"

    def place(self, *lines: int) -> str:
        """Some lines, as a message names them: ``line 3``, or ``lines 3, 5``."""
        numbers = [str(line - 1 if self.numbered == "row" else line) for line in lines]
        if numbers == ["0"]:
            return "header"
        return f"{self.numbered}{'s' if numbers[1:] else ''} {listed(numbers)}"

    def both(self, first: int, second: int) -> str:
        """Two lines that disagree: ``lines 3 and 5``."""
        return self.place(first, second).replace(", ", " and ")

    def error(self, cause: str, line: int | None = None) -> FileFormatError:
        """An error, for the caller to raise, that names this file and the line."""
        where = self.path if line is None else f"{self.path}, {self.place(line)}"
        return FileFormatError(f"{where}: {cause}")


def listed(items: Sequence[str], most: int = _LISTED) -> str:
    """The first few items, and how many more there are.

    >>> listed("abcd", 2)
    'a, b and 2 more'
    """
    shown = ", ".join(items[:most])
    return f"{shown} and {len(items) - most} more" if len(items) > most else shown


def printable(name: str) -> str:
    """A file's name with ``?`` for each byte that isn't UTF-8, and spaces for control codes."""
    name = name.encode(errors="replace").decode()
    return "".join(char if char.isprintable() else " " for char in name)


def check_size(path: str, lines: int = 0, cells: int = 0, size: int = 0) -> None:
    """Refuse a table with too many lines, cells or bytes."""
    if size > MAX_BYTES:
        excess = f"it is over {MAX_BYTES // 10**6} MB"
    elif lines > MAX_LINES:
        excess = f"it has over {MAX_LINES:,} rows or lines"
    elif cells > MAX_CELLS:
        excess = f"it has over {MAX_CELLS:,} cells"
    else:
        return
    raise FileFormatError(f"{path}: {excess}, which is the limit for a table")
