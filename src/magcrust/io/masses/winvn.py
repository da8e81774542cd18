"""The ``winvn`` files of REACLIB, which reaction networks read for masses and partition functions.

A line of temperatures and a list of names come first. Then each nuclide has a line with its name,
A, Z, N, spin, mass excess in MeV and source, and three lines of partition functions.
"""

import re

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.file import TextFile
from magcrust.io.text.fixed import body, damaged, fields, find_line

FORMAT = "a REACLIB winvn file"

_TEMPERATURES = re.compile(r"\s*010015020(\d{3}){21}\s*")
_NAME = re.compile(r"\s*([a-z]{1,3}[-*]?\d{0,3})\s*")
_ROW = re.compile(
    _NAME.pattern + r"\s(?P<a>\d{1,3})\.0+\s+(?P<z>\d{1,3})\s*(?P<n>\d{1,3})\s+-?\d+\.\d"
    r"\s*(?P<excess>-?\d*\.\d{3,})(?:\s+(?P<source>\S+))?\s*"
)


def recognises(text: TextFile) -> bool:
    """Whether the line of temperatures is near the top."""
    return find_line(text, _TEMPERATURES.fullmatch) is not None


def read(text: TextFile) -> list[MassRow]:
    """The mass excesses of the ground states: ``al*6`` is the isomer of 26Al."""
    rows, awaited = [], set()
    for number, line in body(text, (find_line(text, _TEMPERATURES.fullmatch) or 0) + 1):
        if name := _NAME.fullmatch(line):
            awaited.add(name[1])
        elif (row := _ROW.fullmatch(line)) and int(row["a"]) == int(row["z"]) + int(row["n"]):
            awaited.discard(row[1])
            if "*" not in row[1]:
                z, a, excess = int(row["z"]), int(row["a"]), float(row["excess"])
                estimated = "extrap" in (row["source"] or "")
                rows.append(MassRow(number, z, a, excess, estimated=estimated))
        elif not fields(line):  # partition functions
            raise damaged(text, number, FORMAT)
    if awaited:
        raise text.error(
            f"it lists {min(awaited)}, but has no mass for it: it may be cut off. Download it again"
        )
    return rows
