"""A user's weak transitions: a plain table with a capture or a β decay on each row."""

import math
import re
from typing import NamedTuple

from magcrust._support.temperature import LOG_FT_RANGE
from magcrust.errors import DataWarning, warn
from magcrust.io.masses.columns import in_mev, split_unit
from magcrust.io.masses.reading import measurement
from magcrust.io.text.decoding import TextFile, read_text
from magcrust.io.text.delimited import Row, TextTable, split_table
from magcrust.io.text.labels import header_words, row_nuclide
from magcrust.io.text.numbers import is_blank
from magcrust.io.text.source import TableSource
from magcrust.nuclear.transitions import (
    ListedLevel,
    Strength,
    TransitionTable,
    daughter_of,
    listed_level,
)
from magcrust.nuclide import Nuclide

FORMAT = "a table of transitions"
# ft = FT_OF_UNIT_STRENGTH / B(GT), with B(GT) = 3 for the neutron: 6144 s over (g_A/g_V)².
FT_OF_UNIT_STRENGTH = 6144.0 / 1.2754**2

_HEADER = "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft"
_SIDES = {"parent": "parent|initial|mother|from|i", "daughter": "daughter|final|product|to|f"}
_PARTS = {
    "": "|nuclide|nucleus|isotope|name",
    " level": "level|(level |excitation )?energy|e|e ?x|excitation",
    " j": "(level )?(j|j ?(p|pi|π)|spin( parity)?)",
}
_STRENGTHS = {"log ft": "(log|lg) ?(10)? ?ft( s| value)?", "B(GT)": "b ?gt"}
_JOINERS = frozenset({"level", "energy", "j", "jpi", "spin", "ft", "in", "kev", "mev"})
_HIGHEST_LEVEL = 50.0  # MeV: a higher one is taken for a wrong unit
_HIGHEST_TWICE_J = 60
_SAME_LOG_FT = 0.02  # two rows that agree to this are one transition, given twice


class _Place(NamedTuple):
    """Where a quantity stands in the table."""

    column: int
    unit: str | None


class _Line(NamedTuple):
    """What one row says."""

    number: int
    parent: Nuclide  # the one of the two that captures
    strength: Strength


def load_strengths(strengths: TableSource | TransitionTable | None) -> TransitionTable | None:
    """Read what ``--strengths`` names, and warn of what had to be assumed."""
    if strengths is None or isinstance(strengths, TransitionTable):
        return strengths
    table = read_strengths(strengths)
    for note in table.notes:
        warn(note, DataWarning)
    return table


def read_strengths(source: TableSource) -> TransitionTable:
    """Read a file or a table of transitions. What had to be assumed is in the table's ``notes``."""
    text = read_text(source)
    table = split_table(text, is_header=_is_header, joiners=_JOINERS)
    places = _places(table)
    notes = [*table.notes, *table.unread_notes([place.column for place in places.values()])]
    for role in ("parent level", "daughter level"):
        if role in places and not places[role].unit and _has_bare_energies(table, places[role]):
            raise text.error(
                f"the {role}s may be in keV or in MeV: give the unit in the header, as in "
                f"{role.replace(' ', '_')}_keV"
            )
    lines = [_line(table, row, places) for row in table.rows]
    _require_one_ground_spin(text, lines)
    pairs: dict[Nuclide, tuple[Strength, ...]] = {}
    for line in _distinct(text, lines):
        has_strength = (line.strength,) if line.strength.log_ft < math.inf else ()
        pairs[line.parent] = pairs.get(line.parent, ()) + has_strength
    for parent, found in pairs.items():
        pair = f"{parent} and {daughter_of(parent)}"
        if not found:
            raise text.error(f"every B(GT) between {pair} is zero: give one that isn't")
        if all(each.parent.energy for each in found):
            notes.append(
                f"{text.name} has no transition between {pair} from the ground state of {parent}, "
                "which therefore captures only when hot"
            )
    return TransitionTable(text.name, text.reference(FORMAT), tuple(notes), pairs)


def _role(cell: str) -> tuple[str | None, str | None]:
    """What a header cell names, and in which unit."""
    words, unit = split_unit(header_words(cell))
    patterns = dict(_STRENGTHS)
    for side, sides in _SIDES.items():
        for part, parts in _PARTS.items():
            patterns[side + part] = f"({sides}) ?({parts})|({parts}) ?(of )?({sides})"
    return next(
        (role for role, names in patterns.items() if re.fullmatch(names, words)), None
    ), unit


def _is_header(cells: list[str]) -> bool:
    return set(_SIDES) <= {_role(cell)[0] for cell in cells[:100]}


def _places(table: TextTable) -> dict[str, _Place]:
    """The columns by role. Without columns for the levels, all are ground states."""
    if not (table.header and _is_header(table.header.cells)):
        raise table.text.error(f"it needs a header that names the columns, such as '{_HEADER}'")
    places, unknown = {}, []
    for column, cell in enumerate(table.header.cells):
        role, unit = _role(cell)
        if role in places:
            raise table.text.error(f"two columns give the {role}: keep one", table.header.line)
        if role:
            places[role] = _Place(column, unit)
        elif cell or any(row.cells[column] for row in table.rows):
            unknown.append(repr(cell))
    missing = [f"{side} j" for side in _SIDES if f"{side} j" not in places]
    if unknown:  # one of those may hold the levels
        missing += [f"{side} level" for side in _SIDES if f"{side} level" not in places]
    if not places.keys() & _STRENGTHS:
        missing.append("log ft or B(GT)")
    if missing:
        puzzle = f", and {', '.join(unknown[:5])} is not understood" if unknown else ""
        raise table.text.error(
            f"no column gives the {', the '.join(missing)}{puzzle}: use a header such as "
            f"'{_HEADER}'",
            table.header.line,
        )
    return places


def _has_bare_energies(table: TextTable, place: _Place) -> bool:
    cells = (measurement(table, row.cells[place.column], row.line) for row in table.rows)
    return any(cell and cell.value and not cell.unit for cell in cells)


def _line(table: TextTable, row: Row, places: dict[str, _Place]) -> _Line:
    start, start_level = _state(table, row, places, "parent")
    end, end_level = _state(table, row, places, "daughter")
    log_ft = _log_ft(table, row, places)
    if end == daughter_of(start):
        return _Line(row.line, start, Strength(start_level, end_level, log_ft, of_capture=True))
    if start == daughter_of(end):
        return _Line(row.line, end, Strength(end_level, start_level, log_ft, of_capture=False))
    raise table.text.error(
        f"no capture or β decay turns {start} into {end}: A must stay, and Z change by one",
        row.line,
    )


def _state(
    table: TextTable, row: Row, places: dict[str, _Place], side: str
) -> tuple[Nuclide, ListedLevel]:
    """The nuclide and the level on one side of a row."""
    nuclide = row_nuclide(table, Row(row.line, [row.cells[places[side].column]]), ["nuclide"])
    energy = 0.0
    if place := places.get(f"{side} level"):
        given = measurement(table, row.cells[place.column], row.line)
        if given is None:
            raise table.text.error(
                f"the level of {nuclide} is blank: 0 is the ground state", row.line
            )
        energy = in_mev(given.value, given.unit or place.unit or "MeV") + 0.0
    if not 0 <= energy <= _HIGHEST_LEVEL:
        raise table.text.error(
            f"{nuclide} can't have a level at {energy:.6g} MeV: check its sign, and the unit in "
            "the header",
            row.line,
        )
    written = row.cells[places[f"{side} j"].column]
    level = listed_level(energy, _as_fraction(written))
    if level.twice_j is None or level.twice_j > _HIGHEST_TWICE_J:
        raise table.text.error(
            f"{written!r} is not one spin of {nuclide}: write it as 1, 1+, 3/2 or 1.5", row.line
        )
    is_even_ground = energy == 0 and nuclide.z % 2 == nuclide.a % 2 == 0
    if level.twice_j % 2 != nuclide.a % 2 or (is_even_ground and level.twice_j):
        what = f"the ground state of {nuclide}" if is_even_ground else nuclide
        raise table.text.error(f"{what} can't have a spin of {written}: correct it", row.line)
    return nuclide, level


def _as_fraction(spin: str) -> str:
    """1.5 as 3/2, and 2.0 as 2."""
    if decimal := re.fullmatch(r"([0-9]{1,2})[.,](5|0|)0*([-+]?)", spin):
        whole, half, parity = decimal.groups()
        return (f"{2 * int(whole) + 1}/2" if half == "5" else whole) + parity
    return spin


def _log_ft(table: TextTable, row: Row, places: dict[str, _Place]) -> float:
    """From the log ft cell or, if that is blank, from B(GT). No strength at all gives infinity."""
    for role in (role for role in _STRENGTHS if role in places):
        cell = row.cells[places[role].column]
        if is_blank(cell) or not (given := measurement(table, cell, row.line)):
            continue
        if given.unit or given.value < 0:
            raise table.text.error(f"{role} can't be {cell}", row.line)
        log_ft = given.value
        if role == "B(GT)":
            if given.value == 0:
                return math.inf
            log_ft = math.log10(FT_OF_UNIT_STRENGTH) - math.log10(given.value)
        low, high = LOG_FT_RANGE
        if log_ft < low or (log_ft > high and role == "log ft"):
            said = f"log ft = {cell}" if role == "log ft" else f"B(GT) = {cell}"
            raise table.text.error(
                f"{said} is outside what nuclei have, log ft from {low:g} to {high:g}: check that "
                "the header names the right one of log_ft and B(GT)",
                row.line,
            )
        return log_ft if log_ft <= high else math.inf
    raise table.text.error("the row has no log ft or B(GT)", row.line)


def _require_one_ground_spin(text: TextFile, lines: list[_Line]) -> None:
    seen: dict[Nuclide, tuple[int, int | None]] = {}
    for number, parent, strength in lines:
        for nuclide, level in ((parent, strength.parent), (daughter_of(parent), strength.daughter)):
            if level.energy == 0:
                first, twice_j = seen.setdefault(nuclide, (number, level.twice_j))
                if twice_j != level.twice_j:
                    raise text.error(
                        f"{text.both(first, number)} give the ground state of {nuclide} two spins"
                    )


def _distinct(text: TextFile, lines: list[_Line]) -> list[_Line]:
    """Each transition once, though it may be given both as a capture and as a decay."""
    kept: dict[object, tuple[_Line, float]] = {}
    for line in lines:
        upper, lower, log_ft, of_capture = line.strength
        if of_capture:
            log_ft += math.log10(((lower.twice_j or 0) + 1) / ((upper.twice_j or 0) + 1))
        key = (line.parent, upper.energy, upper.twice_j, lower.energy, lower.twice_j)
        first, first_log_ft = kept.setdefault(key, (line, log_ft))
        if log_ft != first_log_ft and abs(log_ft - first_log_ft) > _SAME_LOG_FT:
            raise text.error(
                f"{text.both(first.number, line.number)} give one transition two strengths: keep "
                "one. Its reverse follows from it, by detailed balance"
            )
    return [line for line, _ in kept.values()]
