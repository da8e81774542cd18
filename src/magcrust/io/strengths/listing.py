"""A plain table with a capture or a β decay on each row."""

import math
import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from magcrust._support.temperature import LOG_FT_RANGE
from magcrust.io.levels.plain import as_fraction
from magcrust.io.masses.columns import in_mev
from magcrust.io.masses.reading import Measurement, measurement
from magcrust.io.strengths import headings
from magcrust.io.strengths.branches import (
    FT_OF_UNIT_STRENGTH,
    HIGHEST_LEVEL,
    Branch,
    FileBranches,
    NuclearState,
    half_step,
)
from magcrust.io.strengths.headings import STRENGTHS, HeadedColumn
from magcrust.io.text.delimited import Row, TextTable, split_table
from magcrust.io.text.file import TextFile, listed
from magcrust.io.text.labels import row_nuclide
from magcrust.io.text.numbers import is_blank, plain_digits
from magcrust.nuclear.transitions import USER, ListedLevel, daughter_of, listed_level
from magcrust.nuclide import Nuclide

FORMAT = "a table of transitions"

_JOINERS = frozenset({"level", "energy", "j", "jpi", "spin", "ft", "in", "kev", "mev"})
_GROUND = re.compile(r"(?i)g\.? ?s\.?|ground([ -]state)?")
_LIMIT = re.compile(r"(?i)([<>≤≥⩽⩾≲≳]=?|(?:[lg][te]|[lg]eq(?:slant)?|(?:less|gtr)sim) )\s*[\d.].*")
_ABOUT = re.compile(r"^(?:[~≈∼]|approx|sim)\s*")
_INFINITE = re.compile(r"(?i)\+?(inf|infty|infinity|∞)")
# As KSHELL names a state, by 2J and the parity: K42(j6n), or K42(j4nEx.=0.01 MeV).
_KSHELL_STATE = re.compile(r"(\w+)\(j(\d{1,2})([pn])(?: ?Ex\.? ?= ?(\d+\.?\d*) ?MeV)?\)")
_AGREE = 0.1  # in log ft, between a row's log ft and its B(GT); conventions for g_A differ by less
_TAIL = 0.01  # of a level's strength: more than this above HIGHEST_LEVEL means a wrong unit


class Given(NamedTuple):
    """A strength as one cell gives it."""

    log_ft: float
    rounding: float = 0.0


@dataclass
class SideColumns:
    """The columns of the parent, or of the daughter. Long tables repeat their cells."""

    name: str
    places: dict[str, HeadedColumn]  # by what follows the side's name in their role
    nuclides: dict[tuple[str, ...], Nuclide] = field(default_factory=dict)
    states: dict[tuple[str, ...], NuclearState] = field(default_factory=dict)

    @classmethod
    def among(cls, places: Mapping[str, HeadedColumn], name: str) -> "SideColumns":
        own = (role for role in places if role.startswith(name) or role == "A")
        return cls(name, {role.removeprefix(name).strip(): places[role] for role in own})

    def state(self, table: TextTable, row: Row) -> NuclearState:
        """The nuclide and the level on this side of a row."""
        cells = {part: row.cells[place.column] for part, place in self.places.items()}
        if (key := tuple(cells.values())) not in self.states:
            self.states[key] = _state(table, row, self, cells)
        return self.states[key]

    def nuclide(self, table: TextTable, line: int, labels: dict[str, str]) -> Nuclide:
        if (key := tuple(labels.values())) not in self.nuclides:
            self.nuclides[key] = row_nuclide(table, Row(line, list(key)), list(labels))
        return self.nuclides[key]


def read(text: TextFile) -> FileBranches:
    """The branches that have a strength, and notes on the rows that have none."""
    table = split_table(text, is_header=headings.is_header, joiners=_JOINERS)
    places, notes = headings.places(table)
    sides = [SideColumns.among(places, name) for name in headings.SIDES]
    branches = []
    dropped: dict[str, list[int]] = {}
    for row in table.rows:
        branch, remark = _branch(table, row, places, sides)
        branches.append(branch)
        if remark:
            dropped.setdefault(remark, []).append(row.line)
    kept = [each for each in branches if each.log_ft < math.inf]
    if tail := _tail(kept):
        dropped[f"dropped the faint levels above {HIGHEST_LEVEL:g} MeV"] = sorted(tail)
        kept = [each for each in kept if each.line not in tail]
    notes += [f"{text.name}: {what}, on {text.place(*lines)}" for what, lines in dropped.items()]
    notes += _emptied_pairs(text, branches, kept)
    return FileBranches(
        kept, text.reference(FORMAT), [*table.notes, *notes, *headings.comment_notes(table)]
    )


def _emptied_pairs(text: TextFile, every: Sequence[Branch], kept: Sequence[Branch]) -> list[str]:
    """A note on the pairs that have no row left; an error if their rows say that they have none."""
    left = {each.upper.nuclide for each in kept}
    emptied = {each.upper.nuclide: each for each in every if each.upper.nuclide not in left}
    pairs = [f"{parent} and {daughter_of(parent)}" for parent in emptied]
    for pair, branch in zip(pairs, emptied.values(), strict=True):
        if branch.log_ft == math.inf:
            raise text.error(f"every B(GT) between {pair} is zero: give one that isn't")
    if not kept:
        raise text.error("the row has no log ft or B(GT), or only a limit", every[0].line)
    return [f"{text.name} gives no strength between {listed(pairs)}: ours count"] if pairs else []


def _tail(branches: Sequence[Branch]) -> set[int]:
    """The lines of the faint, far too high levels with which a Lanczos calculation ends."""
    total: dict[NuclearState, float] = defaultdict(float)
    high: dict[NuclearState, float] = defaultdict(float)
    for each in branches:
        (high if each.end.level.energy > HIGHEST_LEVEL else total)[each.start] += each.strength
    excited = {each.start for each in branches if 0 < each.end.level.energy <= HIGHEST_LEVEL}
    return {
        each.line
        for each in branches
        if each.end.level.energy > HIGHEST_LEVEL
        and each.start in excited
        and high[each.start] < _TAIL * total[each.start]
    }


def _branch(
    table: TextTable, row: Row, places: Mapping[str, HeadedColumn], sides: Sequence[SideColumns]
) -> tuple[Branch, str]:
    """A row's branch, and what must be said of the row. An unknown log ft is NaN."""
    start, end = (side.state(table, row) for side in sides)
    origin = row.cells[places["origin"].column] if "origin" in places else ""
    branch = Branch(row.line, start, end, math.nan, origin=origin or USER)
    cells = {role: row.cells[places[role].column] for role in STRENGTHS if role in places}
    given = {
        role: _strength(table, branch, role, places[role], cell)
        for role, cell in cells.items()
        if not (is_blank(cell) or _LIMIT.fullmatch(cell))
    }
    if not given:
        what = "limits" if any(map(_LIMIT.fullmatch, cells.values())) else "rows with no strength"
        return branch, f"dropped {what}"
    first, *others = given.values()
    branch = branch._replace(
        log_ft=first.log_ft, rounding=first.rounding, is_gamow_teller=next(iter(given)) == "B(GT)"
    )
    if first.log_ft == math.inf:
        return branch, "dropped rows whose strength is zero"
    for other in others:
        if _AGREE + first.rounding + other.rounding < abs(other.log_ft - first.log_ft) < math.inf:
            return branch, f"took the {next(iter(given))}, though the strength beside it disagrees"
    return branch, ""


def _state(table: TextTable, row: Row, side: SideColumns, cells: dict[str, str]) -> NuclearState:
    labels: dict[str, str] = {
        part or "nuclide": cells[part] for part in ("", "Z", "N", "A") if part in cells
    }
    energy = rounding = 0.0
    if named := _KSHELL_STATE.fullmatch(cells.get("state", "")):
        labels.setdefault("nuclide", named[1])
        cells.setdefault("2j", named[2] + ("+" if named[3] == "p" else "-"))
        energy, rounding = float(named[4] or 0), half_step(named[4] or "0")
    elif "state" in cells and not (cells.keys() & {"j", "2j"} and "level" in cells):
        raise table.text.error(
            f"can't read the state {cells['state']!r}: give its level and spin in columns of their "
            f"own, as in '{headings.HEADER}'",
            row.line,
        )
    nuclide = side.nuclide(table, row.line, labels)
    if "level" in cells:
        energy, rounding = _energy(table, row, side.places["level"], side.name)
    return NuclearState(nuclide, _level(table, row.line, cells, energy), rounding)


def _energy(table: TextTable, row: Row, place: HeadedColumn, side: str) -> tuple[float, float]:
    """A level's energy and its rounding, in MeV."""
    cell = row.cells[place.column]
    if _GROUND.fullmatch(cell):
        return 0.0, 0.0
    if (given := measurement(table, cell, row.line)) is None:
        raise table.text.error(f"the {side}'s level is blank: 0 is the ground state", row.line)
    if not given.value:
        return 0.0, 0.0
    if not (unit := given.unit or place.unit):
        raise table.text.error(
            f"the {side} levels may be in keV or in MeV: give the unit in the header, as in "
            f"{side}_level_keV"
        )
    return in_mev(given.value, unit), in_mev(_rounding(table, given), unit)


def _rounding(table: TextTable, given: Measurement) -> float:
    return half_step(plain_digits(given.digits, table.mark))


def _level(table: TextTable, line: int, cells: Mapping[str, str], energy: float) -> ListedLevel:
    written = cells["j"] if "j" in cells else cells["2j"]
    spin = as_fraction(written)
    if "j" not in cells:
        spin = re.sub(r"\d+", r"\g<0>/2", spin)
    level = listed_level(energy, spin)
    if level.twice_j is None:
        example = "1, 1+, 3/2 or 1.5" if "j" in cells else "2 or 3-, which is twice J"
        raise table.text.error(f"{written!r} is not one spin: write it as {example}", line)
    return level


def _strength(table: TextTable, branch: Branch, role: str, place: HeadedColumn, cell: str) -> Given:
    """The log ft that a cell gives for the row's own direction; infinite for no strength."""
    if role != "B(GT)" and _INFINITE.fullmatch(cell):
        return Given(math.inf)
    given = measurement(table, _ABOUT.sub("", cell), branch.line)
    if given is None or given.unit or given.value < 0 or (role == "ft" and not given.value):
        raise table.text.error(f"{role} can't be {cell}", branch.line)
    if role == "log ft":
        log_ft, rounding = given.value, _rounding(table, given)
    elif not given.value:
        return Given(math.inf)
    else:
        log_ft = math.log10(given.value) + math.log10(place.scale)
        log_ft = log_ft if role == "ft" else math.log10(FT_OF_UNIT_STRENGTH) - log_ft
        rounding = -math.log10(1 - _rounding(table, given) / given.value)
    low, high = LOG_FT_RANGE
    if log_ft < low or (log_ft > high and role != "B(GT)" and not branch.is_ours):
        raise table.text.error(
            f"{role} = {cell} is outside what nuclei have, log ft from {low:g} to {high:g}: check "
            "that the header names the right one of log_ft and B(GT)",
            branch.line,
        )
    if log_ft > high and role == "B(GT)":
        return Given(math.inf)
    return Given(log_ft + _turned(table, branch, place), rounding)


def _turned(table: TextTable, branch: Branch, place: HeadedColumn) -> float:
    """What detailed balance adds to a log ft that is given for the reverse of its row."""
    own = "capture" if branch.is_capture else "decay"
    if place.direction == "reverse":
        return math.log10(branch.start.weight / branch.end.weight)
    if place.direction not in ("forward", own):
        name = table.header.cells[place.column] if table.header else ""
        raise table.text.error(
            f"{name!r} is the strength of a {place.direction}, but {branch.start.nuclide} to "
            f"{branch.end.nuclide} is a {own}, in the other direction: swap parent and daughter, "
            "or correct the header",
            branch.line,
        )
    return 0.0
