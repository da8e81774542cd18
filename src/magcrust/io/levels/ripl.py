"""The discrete levels of the IAEA's Reference Input Parameter Library (RIPL)."""

import re

from magcrust.io.masses.rows import nuclide_at
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import body, damaged, fields, find_line
from magcrust.nuclear.levels import Level, parse_spin
from magcrust.nuclide import Nuclide

FORMAT = "a RIPL level file"

# Name, A, Z, four counts of levels and gamma rays, and two separation energies.
_NUCLIDE = re.compile(r" *[0-9]+\w{1,2} +([0-9]{1,3}) +([0-9]{1,3})( +[0-9]+){4} +-?[0-9]+\.")
_LEVEL = re.compile(r"[ 0-9]{2}[0-9] (?=.{10} ) *([0-9]+\.[0-9]+) ")
_GAMMA_RAY = " " * 30
# RIPL's own spin column is filled in by statistics where none is known, so ENSDF's text is read.
_ENSDF_SPIN = slice(45, 63)
_UNKNOWN_OFFSET, _ASSUMED_OFFSET = slice(40, 44), slice(286, 296)


def recognises(text: TextFile) -> bool:
    """Whether this is a RIPL level file."""
    return find_line(text, _NUCLIDE.match) is not None


def read(text: TextFile) -> list[tuple[Nuclide, Level]]:
    """The levels that have one Jπ in ENSDF and a known energy."""
    levels = []
    for number, line in body(text, find_line(text, _NUCLIDE.match) or 1):
        if line.startswith(_GAMMA_RAY):
            continue
        if head := _NUCLIDE.match(line):
            nuclide = nuclide_at(text, number, int(head[2]), int(head[1]))
            continue
        level = _LEVEL.match(line)
        if not level or len(line) <= _ENSDF_SPIN.stop:
            raise damaged(text, number, FORMAT)
        spin = parse_spin(line[_ENSDF_SPIN])
        offset = line[_UNKNOWN_OFFSET].strip() or any(fields(line[_ASSUMED_OFFSET]))
        if spin and spin.suits(nuclide) and not offset:
            levels.append((nuclide, Level(float(level[1]), spin)))
    return levels
