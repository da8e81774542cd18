"""The mass table of the Atomic Mass Evaluation (AME), 2003 to 2020, full or rounded."""

import re

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import EVALUATED, body, damaged, find_line, from_kev

FORMAT = "an AME mass table"

# The editions differ in their widths, but not in the order of their fields: page control, N − Z,
# N, Z, A, element, origin, mass excess, its uncertainty. What follows shows that these are whole.
_VALUES = (
    r"\s+[A-Za-z]{1,3}\s+(?:\S*[A-Za-z+-]\s+)?"
    rf"(?P<excess>-?{EVALUATED})\s+(?P<sigma>{EVALUATED}|a)\s+\S.*(?:B[-+]|\s\*\s)"
)
_FULL = re.compile(
    r"[01]?\s*-?[0-9]+\s+(?P<n>[0-9]{1,3})\s+(?P<z>[0-9]{1,3})\s+(?P<a>[0-9]{1,3})" + _VALUES
)
# The rounded table has no N − Z, and gives each A once. Its "a" is an uncertainty below 0.5 eV.
_ROUNDED = re.compile(
    r"[01 ] {3}(?=.{4}[0-9] .{3}[0-9] ) *(?P<n>[0-9]+) +(?P<z>[0-9]+)"
    r"(?P<a> {5}| {2,4}[0-9]{1,3})" + _VALUES
)
_TINY = "0.0005"  # keV
_OLD_EDITION = re.compile(r"MASS EXCESS\s+BINDING ENERGY\s")  # later ones give it per nucleon
_REACTIONS = re.compile(r"\s*(?:1\s*)?A\s+elt\s+Z\s+(S\(|Q\()", re.IGNORECASE)


def _row(line: str) -> re.Match[str] | None:
    return _ROUNDED.match(line) or _FULL.match(line)


def recognises(text: TextFile) -> bool:
    """Whether this is an AME file."""
    return find_line(text, lambda line: _row(line) or _REACTIONS.match(line)) is not None


def read(text: TextFile) -> list[MassRow]:
    """The mass excesses, with their uncertainties and ``#`` marks."""
    start = find_line(text, _row)
    if start is None:
        raise text.error(
            "it is the AME's table of reaction energies: give its mass table, such as mass16.txt "
            "or mass_1.mas20"
        )
    if find_line(text, _OLD_EDITION.search) is not None:
        raise text.error("it is an AME edition from before 2003: use a later one, or a plain table")
    if start > 1 and re.match(r"[-\s0-9]{12,}[A-Za-z]{1,2}\s", text.lines[start - 2]):
        raise damaged(text, start - 1, FORMAT)
    rows: list[MassRow] = []
    for number, line in body(text, start):
        if not (row := _row(line)):
            raise damaged(text, number, FORMAT)
        z, a = int(row["z"]), int(row["z"]) + int(row["n"])
        if row["a"].strip() and a != int(row["a"]):
            raise damaged(text, number, FORMAT)
        excess, sigma = from_kev(row["excess"]), from_kev(row["sigma"].replace("a", _TINY))
        rows.append(MassRow(number, z, a, excess, sigma, "#" in row["excess"]))
    return rows
