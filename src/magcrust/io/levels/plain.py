"""Plain level tables: a nuclide, an energy and perhaps a Jπ on each row."""

import re
from collections.abc import Sequence

from magcrust.io.masses.columns import Heading, split_unit
from magcrust.io.masses.reading import Measurement, in_mev, measurement
from magcrust.io.text.cells import holds_number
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
from magcrust.nuclear.levels import Level, parse_spin
from magcrust.nuclide import Nuclide

FORMAT = "a plain table"

_HIGHEST = 50.0  # MeV: a higher level is taken for a wrong unit
_NAMES = {
    "energy": "(level |excitation |exc )?energy|(e ?)?(level|excitation|exc?)|e( ?x)?",
    "spin": "j ?(p|pi|π)?|spin( and| per)?( ?parity)?|i ?(pi|π)",
    "parity": "parity|pi|π|p",
}
_EXAMPLE = "'nuclide,energy_keV,Jpi'"
_SPIN_TEXT = re.compile(r"[-+0-9/(),:&\[\]#*<>=? ]+|.*\b(TO|OR|AND|LE|GE|AP|J[0-9]?)\b.*", re.I)


def _classify(cell: str) -> Heading:
    words, unit = split_unit(header_words(cell))
    named = (role for role, names in _NAMES.items() if re.fullmatch(names, words))
    return Heading(label_role(words) or next(named, None), unit)


def _is_header(cells: list[str]) -> bool:
    return names_nuclide([_classify(cell).role for cell in cells[:100]])


def read(text: TextFile) -> tuple[list[tuple[Nuclide, Level]], list[str]]:
    """The levels, and notes on what was assumed or passed over."""
    table = split_table(text, is_header=_is_header, joiners=JOINERS)
    columns = _columns(table)
    roles = [column.role for column in columns]
    at = roles.index("energy")
    energies = [(row, measurement(table, row.cells[at], row.line)) for row in table.rows]
    unit, notes = columns[at].unit, []
    if unit is None and (bare := [e for _, e in energies if e and e.value and not e.unit]):
        unit = _infer_unit(text, bare)
        notes.append(f"took the energies to be in {unit}, since they are too high for MeV")

    levels, skipped = [], []
    targets: dict[Nuclide, tuple[int, float]] = {}
    for row, given in energies:
        nuclide = row_nuclide(table, row, roles)
        written = _spin_text(table, row, roles)
        spin = parse_spin(written)
        if given is None or (written and spin is None):
            skipped.append(str(row.line))
            continue
        energy = in_mev(given.value, given.unit or unit or "MeV")
        if energy < 0 or energy > _HIGHEST:
            raise text.error(
                f"{nuclide} can't have a level at {energy:.6g} MeV: check its sign, and the unit "
                f"in the header, as in {_EXAMPLE}",
                row.line,
            )
        if spin and not spin.suits(nuclide):
            raise text.error(f"{nuclide} can't have a spin of {spin}: correct it", row.line)
        if spin is None:
            line, other = targets.setdefault(nuclide, (row.line, energy))
            if other != energy:
                raise text.error(
                    f"lines {line} and {row.line} both give the level that captures into "
                    f"{nuclide} go to: keep one, or give each its Jπ"
                )
            if "spin" in roles and line == row.line:
                notes.append(f"line {line} has no Jπ, so captures into {nuclide} go to that level")
        levels.append((nuclide, Level(energy, spin)))
    if skipped:
        lines = ", ".join(skipped[:5]) + (", ..." if skipped[5:] else "")
        notes.append(f"passed over levels with no energy or no single Jπ, on line {lines}")
    return levels, notes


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


def _spin_text(table: TextTable, row: Row, roles: Sequence[str | None]) -> str:
    cells = dict(zip(roles, row.cells, strict=True))
    spin, parity = cells.get("spin", ""), cells.get("parity", "")
    if not spin:
        return parity
    if half := re.fullmatch(r"([0-9]{1,2})[.,]([05])([-+]?)", spin):
        spin = (f"{2 * int(half[1]) + 1}/2" if half[2] == "5" else half[1]) + half[3]
    if not (is_blank(spin) or _SPIN_TEXT.fullmatch(spin)):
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
