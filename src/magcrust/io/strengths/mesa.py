"""The two files of MESA's special weak rates, such as ``weak.transitions`` and ``weak.states``.

Both are made of blocks. One of states opens with a nuclide and a count, and each of its lines has
an energy in MeV and J. One of transitions opens with two nuclides and a count, and each of its
lines has the numbers of two states, from 1, and the log ft from the first to the second.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from magcrust._support.temperature import LOG_FT_RANGE
from magcrust.errors import InputError
from magcrust.io.strengths.branches import Branch, FileBranches, NuclearState, half_step
from magcrust.io.text.decoding import read_text
from magcrust.io.text.file import TextFile
from magcrust.io.text.numbers import plain_digits
from magcrust.io.text.source import TableSource
from magcrust.nuclear.transitions import ListedLevel
from magcrust.nuclide import Nuclide

FORMAT = "MESA's weak transitions"

_NAME, _COUNT, _NUMBER = r"([a-z]{1,2}\d{1,3})", r"(\d{1,4})", r"(\d+\.?\d*(?:[de][-+]?\d{1,2})?)"
# The first line of a block, and its others.
_TRANSITIONS = (rf"{_NAME}\s+{_NAME}\s+{_COUNT}", rf"{_COUNT}\s+{_COUNT}\s+{_NUMBER}")
_STATES = (rf"{_NAME}\s+{_COUNT}", rf"{_NUMBER}\s+(\d{{1,2}}(?:\.[05]?0*)?)")

Block = tuple[list[Nuclide], list[tuple[int, tuple[str, ...]]]]  # its nuclides; numbered lines


def _content(text: TextFile) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.lines, 1):
        if words := line.partition("!")[0].strip().lower():
            yield number, words


def _opens_as(text: TextFile, layout: tuple[str, str]) -> bool:
    lines = _content(text)
    return all(re.fullmatch(pattern, next(lines, (0, ""))[1]) for pattern in layout)


def recognises(text: TextFile) -> bool:
    """Whether it is either of the two files."""
    return _opens_as(text, _TRANSITIONS) or _opens_as(text, _STATES)


def read(text: TextFile, source: TableSource) -> FileBranches:
    """The transitions, with their levels from the file of states beside them."""
    if _opens_as(text, _STATES):
        raise text.error("it is MESA's file of states: give the file of transitions beside it")
    of_states = read_text(_states_path(text, source))
    states = {
        nuclide: [ListedLevel(float(plain_digits(e)), round(2 * float(j))) for _, (e, j) in lines]
        for (nuclide,), lines in _blocks(of_states, _STATES)
    }
    branches = []
    for nuclides, lines in _blocks(text, _TRANSITIONS):
        for line, (*numbers, cell) in lines:
            ends = []
            for nuclide, number in zip(nuclides, map(int, numbers), strict=True):
                if not 1 <= number <= len(states.get(nuclide, ())):
                    raise text.error(f"{of_states.name} has no state {number} of {nuclide}", line)
                ends.append(NuclearState(nuclide, states[nuclide][number - 1]))
            log_ft = float(digits := plain_digits(cell))
            if not LOG_FT_RANGE[0] <= log_ft <= LOG_FT_RANGE[1]:
                raise text.error(f"log ft = {cell} is outside what nuclei have", line)
            branches.append(Branch(line, ends[0], ends[1], log_ft, half_step(digits)))
    reference = (
        f"{text.reference(FORMAT)}; its states in {of_states.name}, SHA-256 {of_states.sha256}"
    )
    return FileBranches(
        branches, reference, [f"{text.name}: took its levels from {of_states.name}"]
    )


def _states_path(text: TextFile, source: TableSource) -> Path:
    """The file of the same name that ends in ``.states``, or else the folder's only such file."""
    if isinstance(source, str | os.PathLike):
        path = Path(source).expanduser()
        if (own := path.with_suffix(".states")).is_file():
            return own
        if len(found := list(path.parent.glob("*.states"))) == 1:
            return found[0]
    raise text.error(
        f"it is {FORMAT}, whose levels are in a second file: put that beside it, as "
        f"{Path(text.name).stem}.states"
    )


def _blocks(text: TextFile, layout: tuple[str, str]) -> Iterator[Block]:
    lines = _content(text)
    for first, words in lines:
        if not (opening := re.fullmatch(layout[0], words)):
            raise text.error("a block should open here: check the count of the one before", first)
        *names, count = opening.groups()
        rows = []
        for _ in range(int(count)):
            number, words = next(lines, (first, ""))
            if not (row := re.fullmatch(layout[1], words)):
                raise text.error(f"the block needs {count} lines of numbers", number)
            rows.append((number, row.groups()))
        try:
            nuclides = [Nuclide.parse(name) for name in names]
        except InputError as error:
            raise text.error(str(error), first) from None
        yield nuclides, rows
