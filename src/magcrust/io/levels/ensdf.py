"""Adopted levels in the Evaluated Nuclear Structure Data File (ENSDF)."""

import re

from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import damaged, find_line
from magcrust.nuclear.levels import Level, parse_spin
from magcrust.nuclide import CHARGES, Nuclide

FORMAT = "an ENSDF file"

_DATA_SET = re.compile(r"(?=.{5} {4}\S) {0,2}(?P<a>[0-9]{1,3})(?P<symbol>[A-Za-z]{0,2}) {4}")
_RECORD = re.compile(r"[ 0-9]{2}[0-9][A-Z][A-Z ](  [LQH] | [cC]|    ADOPTED LEVELS)")
# An energy such as 0+X or SN+12 is counted from a level whose own energy is unknown.
_ABSOLUTE = re.compile(r"[0-9]+\.?[0-9]*(E[-+]?[0-9])?")
LIMITS_AND_ESTIMATES = {"LT", "LE", "GT", "GE", "SY", "CA"}
_ENERGY, _UNCERTAINTY, _SPIN = slice(9, 19), slice(19, 21), slice(21, 39)


def recognises(text: TextFile) -> bool:
    """Whether this is an ENSDF file."""
    return bool(find_line(text, _DATA_SET.match)) and any(map(_RECORD.match, text.lines))


def read(text: TextFile) -> list[tuple[Nuclide, Level]]:
    """The adopted levels that have one Jπ and a measured energy."""
    levels = []
    nuclide = None
    for number, line in enumerate(text.lines, 1):
        if not line.strip():
            continue
        if data_set := _DATA_SET.match(line):
            symbol = data_set["symbol"].lower()
            adopted = line[9:].upper().startswith("ADOPTED LEVELS") and symbol in CHARGES
            nuclide = Nuclide(CHARGES[symbol], int(data_set["a"])) if adopted else None
            label = line[:5]
        elif nuclide and line[5:9].upper() == "  L ":
            cut = number == len(text.lines) and not text.terminated and len(line) < _SPIN.stop
            if cut or line[:5] != label:
                raise damaged(text, number, FORMAT)
            if level := _level(line, nuclide):
                levels.append((nuclide, level))
    return levels


def _level(line: str, nuclide: Nuclide) -> Level | None:
    energy, spin = line[_ENERGY].strip().upper(), parse_spin(line[_SPIN])
    if spin is None or not spin.suits(nuclide) or not _ABSOLUTE.fullmatch(energy):
        return None
    unobserved = line[_UNCERTAINTY] in LIMITS_AND_ESTIMATES or line[79:80] == "S"
    return None if unobserved and float(energy) else Level(float(energy) / 1000, spin)
