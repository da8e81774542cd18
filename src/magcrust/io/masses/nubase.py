"""The NUBASE evaluation of ground states and isomers."""

import math
import re
from collections.abc import Iterator

from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.fixed import EVALUATED, body, damaged, find_line, from_kev
from magcrust.nuclear.levels import Spin, parse_spin
from magcrust.nuclide import Nuclide

FORMAT = "a NUBASE table"

_STATE = re.compile(r"(?P<a>[0-9]{3}) (?P<z>[0-9]{3})(?P<isomer>[0-9])[ A-Z] +[0-9]+ ?[A-Za-z]")
_MASS = re.compile(rf" *(-?{EVALUATED})(?: +({EVALUATED}))? *")
_MASS_FIELDS = slice(18, 42)  # they end sooner before 2020, and blanks follow in a ground state
_SPIN_2020 = slice(88, 102)


def recognises(text: TextFile) -> bool:
    """Whether this is a NUBASE file."""
    return find_line(text, _STATE.match) is not None


def read(text: TextFile) -> list[MassRow]:
    """The ground states' mass excesses, with their uncertainties and ``#`` marks."""
    rows = []
    for number, nuclide, line in _ground_states(text):
        if number == len(text.lines) and len(line) < _MASS_FIELDS.stop and not text.terminated:
            raise damaged(text, number, FORMAT)
        if not line[_MASS_FIELDS].strip():
            continue
        mass = _MASS.fullmatch(line[_MASS_FIELDS])
        if not mass:
            raise damaged(text, number, FORMAT)
        sigma = from_kev(mass[2]) if mass[2] else math.nan
        rows.append(MassRow(number, *nuclide, from_kev(mass[1]), sigma, "#" in mass[1]))
    return rows


def ground_spins(text: TextFile) -> dict[Nuclide, Spin]:
    """The ground states' Jπ in NUBASE2020, where it is one value and not from systematics."""
    return {
        nuclide: spin
        for _, nuclide, line in _ground_states(text)
        if (spin := parse_spin(line[_SPIN_2020].partition("T=")[0]))
        and nuclide.z
        and spin.suits(nuclide)
    }


def _ground_states(text: TextFile) -> Iterator[tuple[int, Nuclide, str]]:
    for number, line in body(text, find_line(text, _STATE.match) or 1):
        state = _STATE.match(line)
        if not state:
            raise damaged(text, number, FORMAT)
        if state["isomer"] == "0":
            yield number, Nuclide(int(state["z"]), int(state["a"])), line
