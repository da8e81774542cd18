"""Plain level tables: a nuclide, an energy and perhaps a Jπ on each row."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from magcrust.io.levels.ensdf import LIMITS_AND_ESTIMATES
from magcrust.io.masses.columns import Heading, in_mev, split_unit
from magcrust.io.masses.marks import is_ground_state, marks_estimate
from magcrust.io.masses.reading import Measurement, measurement
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import Row, TextTable, split_table
from magcrust.io.text.labels import (
    JOINERS,
    header_words,
    is_name,
    label_role,
    names_nuclide,
    row_nuclide,
)
from magcrust.io.text.numbers import is_blank
from magcrust.io.text.splitting import holds_number
from magcrust.io.text.units import split_brackets, worth
from magcrust.nuclear.levels import Level, Spin, parse_spin
from magcrust.nuclide import Nuclide

FORMAT = "a plain table"

_HIGHEST = 50.0  # MeV: a higher level is taken for a wrong unit
_NAMES = {
    "energy": "(level |excitation |exc )?energy|(e ?)?(level|excitation|exc?)|e( ?x)?",
    "spin": "j ?(p|pi|π)?|spin( and| per)?( ?parity)?|i ?(pi|π)",
    "parity": "parity|pi|π|p",
    "offset": "((energy|e|level|ripl|unknown) )?(shift|offset)",
    "estimated": "((energy|e|is) )?(estimated?|extrapolated|systematics?)",
    "uncertainty": "(unc|e) (e|ex|energy)|(d|δ|σ) ?ex?"
    "|((level )?energy |ex? )?(unc|uncertainty|err(or)?)",
    "index": "idx|index",
}
_EXAMPLE = "'nuclide,energy_keV,Jpi'"
# An energy that is counted from an unknown one (0+X, SN+12, Y), or is only a limit.
_NOT_ABSOLUTE = re.compile(
    r"([\d.,]+ ?\+ ?|\+)?[A-Za-z]|(S[NP]|[A-Za-z]) ?\+ ?[\d.,]+|([<>≤≥]=?|[LG][TE] ) ?[\d.,]+"
)
_LONG = 50  # rows; a longer table is a compilation, in which an odd Jπ is no slip of the user's
_SPIN_TEXT = re.compile(r"[-+0-9/(),:&\[\]#*<>=? ]+|.*\b(TO|OR|AND|LE|GE|AP|J[0-9]?)\b.*", re.I)


def _classify(cell: str) -> Heading:
    words, unit = split_unit(header_words(cell))
    named = (role for role, names in _NAMES.items() if re.fullmatch(names, words))
    role = label_role(words) or next(named, None)
    name, bracketed = split_brackets(cell)
    if role is None and unit is None and re.fullmatch(_NAMES["energy"], header_words(name)):
        return Heading("energy", bracketed) if worth(bracketed, "MeV") else Heading(None)
    return Heading(role, unit)


def _is_header(cells: list[str]) -> bool:
    return names_nuclide([_classify(cell).role for cell in cells[:100]])


class Listed(NamedTuple):
    """A row's level. Without a spin, the row has left it blank."""

    line: int
    nuclide: Nuclide
    energy: float  # MeV
    spin: Spin | None


def read(text: TextFile) -> tuple[list[tuple[Nuclide, Level]], list[str]]:
    """The levels, and notes on what was assumed or passed over."""
    table = split_table(text, is_header=_is_header, joiners=JOINERS)
    columns = _columns(table)
    roles = [column.role for column in columns]
    notes = [*table.notes, *table.unread_notes([i for i, role in enumerate(roles) if role])]
    energies = [(row, _energy(table, row, roles)) for row in table.rows]
    unit = columns[roles.index("energy")].unit
    if unit is None and (bare := [e for _, e in energies if e and e.value and not e.unit]):
        unit = _infer_unit(text, bare)
        notes.append(f"took the energies to be in {unit}, since they are too high for MeV")

    found, skipped = [], []
    for row, given in energies:
        nuclide = row_nuclide(table, row, roles)
        written = _spin_text(table, row, roles)
        spin = parse_spin(written)
        if given is None or (written and spin is None):
            skipped.append(row.line)
        else:
            energy = in_mev(given.value, given.unit or unit or "MeV")
            found.append(_checked(text, Listed(row.line, nuclide, energy, spin)))
    if "spin" in roles and _is_scheme(found, roles):
        skipped += [level.line for level in found if not level.spin]
        found = [level for level in found if level.spin]
    for target in _targets(text, found):
        if "spin" in roles:
            notes.append(
                f"{text.place(target.line)} has no Jπ, so captures into {target.nuclide} go to "
                "that level"
            )
    if skipped:
        notes.append(
            "passed over levels with no known energy (such as 0+X) or no single Jπ, on "
            + text.place(*sorted(skipped))
        )
    return [(level.nuclide, Level(level.energy, level.spin)) for level in found], notes


def _energy(table: TextTable, row: Row, roles: Sequence[str | None]) -> Measurement | None:
    """A row's energy, unless it is blank, estimated, a limit, or counted from an unknown one."""
    cells = dict(zip(roles, row.cells, strict=True))
    offsets = (cell for role, cell in zip(roles, row.cells, strict=True) if role == "offset")
    if _NOT_ABSOLUTE.fullmatch(cells["energy"]) or not all(map(_is_no_offset, offsets)):
        return None
    given = measurement(table, cells["energy"], row.line)
    if given and given.value:
        try:
            flagged = marks_estimate("estimated", cells.get("estimated", ""))
        except ValueError as cause:
            raise table.text.error(str(cause), row.line) from None
        if flagged or given.estimated or cells.get("uncertainty") in LIMITS_AND_ESTIMATES:
            return None
    return given


def _is_no_offset(cell: str) -> bool:
    return is_ground_state(cell) and cell.lower() not in ("?", "g", "unknown")


def _checked(text: TextFile, level: Listed) -> Listed:
    if not 0 <= level.energy <= _HIGHEST:
        raise text.error(
            f"{level.nuclide} can't have a level at {level.energy:.6g} MeV: check its sign, and "
            f"the unit in the header, as in {_EXAMPLE}",
            level.line,
        )
    if level.spin and not level.spin.suits(level.nuclide):
        cause = f"{level.nuclide} can't have a spin of {level.spin}: correct it"
        raise text.error(cause, level.line)
    return level


def _is_scheme(levels: Sequence[Listed], roles: Sequence[str | None]) -> bool:
    """Whether a table lists whole level schemes, in which a blank Jπ is just unknown."""
    blank = {(level.nuclide, level.energy) for level in levels if not level.spin}
    repeated = len(blank) > len({nuclide for nuclide, _ in blank})
    return "offset" in roles or (repeated and any(level.spin for level in levels))


def _targets(text: TextFile, levels: Sequence[Listed]) -> list[Listed]:
    """The levels without a spin: at most one for each nuclide, to which its captures go."""
    targets: dict[Nuclide, Listed] = {}
    for level in levels:
        if not level.spin and targets.setdefault(level.nuclide, level).energy != level.energy:
            raise text.error(
                f"{text.both(targets[level.nuclide].line, level.line)} both give the level that "
                f"captures into {level.nuclide} go to: keep one, or give each its Jπ"
            )
    return list(targets.values())


def _columns(table: TextTable) -> list[Heading]:
    if table.header and _is_header(table.header.cells):
        columns = [_classify(cell) for cell in table.header.cells]
        roles = [column.role for column in columns]
        if roles.count("energy") == 1 and roles.count("spin") < 2:
            for i, role in enumerate(roles):
                if role is None and "spin" not in roles and _holds_spins(table, i):
                    columns[i] = Heading("spin")
            return columns
    elif table.width in (2, 3) and is_name(table.rows[0].cells[0]):
        names = table.header.cells if table.header else [""] * table.width
        at = 2 if table.width == 3 and _holds_spins(table, 1) else 1
        if table.width == 2 or not any(holds_number(row.cells[3 - at]) for row in table.rows):
            columns = [Heading("nuclide"), Heading("spin"), Heading("spin")][: table.width]
            columns[at] = Heading("energy", _classify(names[at]).unit)
            return columns
    raise table.text.error(
        "it is not an ENSDF or RIPL file, and its columns are not clear: give it a header such as "
        + _EXAMPLE
    )


def _holds_spins(table: TextTable, column: int) -> bool:
    return any(parse_spin(row.cells[column]) for row in table.rows)


def as_fraction(spin: str) -> str:
    """A spin that is written as a decimal, as `parse_spin` takes it.

    >>> as_fraction("1.5-"), as_fraction("2.0")
    ('3/2-', '2')
    """
    if decimal := re.fullmatch(r"([0-9]{1,2})[.,](5|0|)0*([-+]?)", spin):
        whole, half, parity = decimal.groups()
        return (f"{2 * int(whole) + 1}/2" if half == "5" else whole) + parity
    return spin


def _spin_text(table: TextTable, row: Row, roles: Sequence[str | None]) -> str:
    cells = dict(zip(roles, row.cells, strict=True))
    spin, parity = cells.get("spin", ""), cells.get("parity", "")
    if not spin:
        return parity
    spin = as_fraction(spin)
    if not (is_blank(spin) or _SPIN_TEXT.fullmatch(spin) or len(table.rows) > _LONG):
        raise table.text.error(f"{spin!r} is not a Jπ: write it as 1+, (1+) or 3/2-", row.line)
    return spin + {"1": "+", "+1": "+", "-1": "-"}.get(parity, parity)


def _infer_unit(text: TextFile, energies: Sequence[Measurement]) -> str:
    """keV, if the energies can't be in MeV."""
    if max(energy.value for energy in energies) <= _HIGHEST:
        raise text.error(
            "the energies may be in keV or in MeV: give the unit in a header, as in "
            "'nuclide,energy_keV' or 'nuclide,energy_MeV'"
        )
    return "keV"
