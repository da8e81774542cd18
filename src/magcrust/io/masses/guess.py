"""Which columns of a plain mass table are which, as far as its header and its cells show."""

import re
from collections.abc import Sequence
from itertools import permutations
from statistics import median
from typing import NamedTuple

from magcrust.errors import FileFormatError
from magcrust.io.masses.columns import (
    COLUMNS_HELP,
    QUANTITIES,
    UNCERTAINTIES,
    UNIT_WORDS,
    Heading,
    Roles,
    classify,
    split_unit,
)
from magcrust.io.masses.marks import is_flag, is_ground_state, is_status
from magcrust.io.masses.reading import Sample, measurement
from magcrust.io.text.labels import LABEL_NAMES, header_words, is_name, names_nuclide
from magcrust.io.text.numbers import is_blank
from magcrust.io.text.splitting import holds_number
from magcrust.io.text.units import split_brackets

_COUNTS = ("Z", "A", "N")
_KNOWN_ALREADY = ("measured", "literature")
_OWN_EXCESS = re.compile(r"(m ?e|mass ?excess)( \w+){0,2}")
_ALIKE = 0.2  # the typical relative distance of two columns that give the same masses


class Choice(NamedTuple):
    """The columns to use, and the other masses that stood beside the chosen one."""

    columns: list[Heading]
    notes: tuple[str, ...] = ()
    is_model: bool = False  # a prediction was taken in place of a measurement


def _cells(sample: Sample, column: int) -> list[str]:
    return [row.cells[column] for row in sample.rows if not is_blank(row.cells[column])]


def _distinct(sample: Sample, column: int) -> set[str]:
    """All that a column holds: one row in a thousand may carry a mark."""
    return {row.cells[column] for row in sample.table.rows if not is_blank(row.cells[column])}


def _numeric(sample: Sample, column: int) -> bool:
    cells = _cells(sample, column)
    return 2 * sum(map(holds_number, cells)) > len(cells)


def _values(sample: Sample, *columns: int) -> list[list[float]]:
    """The numbers of the rows that have one in each of these columns."""
    rows = []
    for line, cells in sample.rows:
        try:
            found = [measurement(sample.table, cells[i], line) for i in columns]
        except FileFormatError:
            continue
        if all(found):
            rows.append([one.value for one in found if one])
    return rows


def header_columns(sample: Sample) -> Choice | None:
    """The columns to use according to the header, or None if it doesn't name the nuclide's."""
    table = sample.table
    if table.header is None:
        return None
    line, names = table.header
    columns = _headings(sample, names)
    if not names_nuclide([column.role for column in columns]):
        return None
    values = [
        i
        for i, column in enumerate(columns)
        if column.role in QUANTITIES or (column.role is None and _numeric(sample, i))
    ]
    excess = next((i for i in values if _is_own_excess(names[i], columns[i])), None)
    for i in [i for i in values if _is_difference(sample, names[i], i, excess)]:
        columns[i] = Heading(None)
        values.remove(i)
    masses = _masses(sample, names, columns, values)
    if len(masses) != 1:
        found = " or ".join(repr(names[i]) for i in masses[:6])
        cause = f"the mass could be {found}" if masses else "no column holds a mass"
        raise table.text.error(f"{cause}: name the columns with {COLUMNS_HELP}", line)
    (mass,) = masses
    if {"nuclear", "ion", "ionic"} & set(header_words(names[mass]).split()) and not sample.nuclear:
        raise table.text.error(
            f"{names[mass]!r} is not an atomic quantity: if it is the bare nucleus's, give "
            f"--binding nuclear. If it is the atom's after all, say so with {COLUMNS_HELP}",
            line,
        )

    beside = [i for i in values if i != mass and columns[i].origin in _KNOWN_ALREADY]
    is_model = bool(beside) and columns[mass].origin == "predicted"
    used = [
        column if column.role in (*LABEL_NAMES, "unit", "level", "source") else Heading(None)
        for column in columns
    ]
    used[mass] = Heading(columns[mass].role or columns[mass].of or "unknown", columns[mass].unit)
    for roles in (("estimated", "measured"), *([role] for role in UNCERTAINTIES)):
        own = [
            i
            for i, column in enumerate(columns)
            if column.role in roles
            and _owner(sample, names, columns, values, mass, i) == mass
            and not any(_is_residual(sample, i, mass, other) for other in beside)
        ]
        if len(own) == 1:
            used[own[0]] = columns[own[0]]
    notes = []
    if beside:
        what = "the prediction " if is_model else ""
        others = " and ".join(repr(names[i]) for i in beside)
        notes.append(
            f"{table.text.name}: took {what}{names[mass]!r}, not {others} beside it; "
            "--mass-columns chooses another"
        )
    return Choice(used, tuple(notes), is_model)


def _headings(sample: Sample, names: Sequence[str]) -> list[Heading]:
    """What each header says, as far as the cells under it bear that out."""
    columns = [classify(name) for name in names]
    for i, column in enumerate(columns):
        if column.role == "nuclide" and not any(is_name(row.cells[i]) for row in sample.rows):
            others = [other.role for other in columns[:i] + columns[i + 1 :]]
            columns[i] = Heading(None) if names_nuclide(others) else column
        elif column.role == "estimated" and column.of:
            if not all(map(is_flag, _cells(sample, i))):  # "estimated mass" is no flag
                columns[i] = Heading(None, column.unit)
        elif column.role == "level" and header_words(names[i]) in ("state", "level"):
            if not any(is_ground_state(row.cells[i]) for row in sample.table.rows):
                columns[i] = Heading(None)
        elif _marked_column(names, i) is not None and _numeric(sample, i):
            columns[i] = Heading("uncertainty", column.unit)
        elif column.role is None and (cells := _distinct(sample, i)):
            if column.origin == "measured" and all(map(is_flag, cells)):
                columns[i] = Heading("measured")
            elif all(map(is_status, cells)):
                columns[i] = Heading("estimated")
    if not any(column.role in QUANTITIES for column in columns):
        for i, name in enumerate(names):  # with no mass beside it, dm is no uncertainty
            if re.fullmatch(r"(d|δ|delta) ?m( [a-z]*(ev|u))?", header_words(name)):
                columns[i] = Heading("mass_excess", columns[i].unit)
    return columns


def _is_own_excess(name: str, column: Heading) -> bool:
    """Whether a header is a mass excess that isn't quoted, perhaps with its facility: ME_TRAP."""
    words, _ = split_unit(header_words(name))
    if column.role == "mass_excess" and column.origin in ("new", "measured"):  # such as Δ_exp
        return True
    return bool(_OWN_EXCESS.fullmatch(words)) and column.origin != "literature"


def _is_difference(sample: Sample, name: str, column: int, excess: int | None) -> bool:
    """Whether a Δ is a difference of masses: so it is beside an ``excess`` with other values."""
    if excess is None or split_unit(header_words(name))[0] not in ("δ", "delta"):
        return False
    return not any(_resembles(sample, column, excess, scale) for scale in (1, 1e3, 1e-3))


def _marked_column(names: Sequence[str], i: int) -> int | None:
    """The column X that this one is about, if it is called e_X or f_X as the journals have it."""
    bare = [split_brackets(name)[0] for name in names]
    if re.match("[eEfn]_", bare[i]) and bare[i][2:] in bare:
        return bare.index(bare[i][2:])
    return None


def _masses(
    sample: Sample, names: Sequence[str], columns: Sequence[Heading], values: Sequence[int]
) -> list[int]:
    """The columns that could be the mass to use. What is new goes before what is known."""
    roles = [column.role for column in columns]
    if quantity := next((name for name in QUANTITIES if name in roles), None):
        found = [i for i in values if roles[i] == quantity]
    else:
        found = [i for i in values if names[i]] or list(values)
        found = [i for i in found if columns[i].origin in ("new", "predicted")] or found
        if not any(columns[i].origin for i in found):
            found = [i for i in found if _is_own_excess(names[i], columns[i])] or found
    known = [i for i in found if columns[i].origin in _KNOWN_ALREADY]
    others = [i for i in found if i not in known]
    if known and not quantity:
        others = [i for i in others if _resembles(sample, i, known[0])]
    predicted = [i for i in values if columns[i].origin == "predicted"]
    # Of several predictions, the mass excess is the one that needs no conversion.
    excesses = [i for i in predicted if (roles[i] or columns[i].of) == "mass_excess"]
    measured = [i for i in known if columns[i].origin == "measured"]
    return others or excesses or predicted or measured or known


def _resembles(sample: Sample, one: int, other: int, scale: float = 1) -> bool:
    distances = [abs(scale * x - y) / abs(y) for x, y in _values(sample, one, other) if y]
    return not distances or median(distances) < _ALIKE


def _owner(
    sample: Sample,
    names: Sequence[str],
    columns: Sequence[Heading],
    values: Sequence[int],
    mass: int,
    i: int,
) -> int | None:
    """The value that an uncertainty or a flag is about: the one it names, or the one before it."""
    column = columns[i]
    if (marked := _marked_column(names, i)) is not None:
        return marked
    if column.of:
        loose = {"mass": ("mass_excess", "atomic_mass", None)}.get(column.of, ("mass", None))
        values = [j for j in values if (columns[j].role or columns[j].of) == column.of] or [
            j for j in values if j == mass and columns[j].role in loose
        ]
    elif column.role not in UNCERTAINTIES and _distinct(sample, i) != {"#"}:
        # A plain flag is about the row's mass: the measured one, if there are two.
        measured = [j for j in values if columns[j].origin in _KNOWN_ALREADY]
        return measured[0] if measured and columns[mass].origin == "predicted" else mass
    if column.origin:
        values = [j for j in values if columns[j].origin == column.origin] or [
            j for j in values if not columns[j].origin
        ]
    return max((j for j in values if j < i), default=values[0] if values else None)


def _is_residual(sample: Sample, error: int, mass: int, measured: int) -> bool:
    """Whether an "error" is the difference of two masses, or the placeholder of the second."""
    rows = _values(sample, error, mass, measured)
    matches = sum(e == y or abs(abs(e) - abs(x - y)) <= 0.02 * abs(e) for e, x, y in rows)
    return 2 * matches > len(rows) or any(e < 0 for e, _, _ in rows)


def bare_columns(sample: Sample) -> list[list[Heading]]:
    """Every way to see a table without a header as a nuclide, a mass and an uncertainty."""
    table = sample.table
    roles: list[str | None] = [None] * table.width
    numeric = [i for i in range(table.width) if _numeric(sample, i)]
    if table.width == 2 and not numeric:
        numeric = [1]  # so that the error is about the value
    for i in range(table.width):
        cells = [row.cells[i] for row in sample.rows if row.cells[i]]
        if cells and i - 1 in numeric and all(cell in UNIT_WORDS for cell in cells):
            roles[i] = "unit"
        elif "nuclide" not in roles and 2 * sum(map(is_name, cells)) > len(cells):
            roles[i] = "nuclide"
        elif i - 1 in numeric and (marks := _distinct(sample, i)) and all(map(is_status, marks)):
            roles[i] = "estimated"
    misspelt = all(row.cells[0].isalnum() and not row.cells[0].isalpha() for row in sample.rows)
    if "nuclide" not in roles and 0 not in numeric and len(numeric) < 3 and misspelt:
        roles[0] = "nuclide"  # so that the error is about the name
    unit = classify(table.header.cells[-1]).unit if table.header and table.width < 4 else None
    options = []
    for counts in range(max(len(numeric) - 2, 0), min(len(numeric) - 1, 3) + 1):
        labels, values = numeric[:counts], numeric[counts:]
        for order in permutations(_COUNTS, counts):
            named = dict(zip(labels, order, strict=True))
            named |= dict(zip(values, ("unknown", "uncertainty"), strict=False))
            option = [named.get(i, role) for i, role in enumerate(roles)]
            if names_nuclide(option) and ("Z" in option or "nuclide" in option):
                options.append(
                    [Heading(role, unit if role == "unknown" else None) for role in option]
                )
    return options


def relabelled(roles: Roles) -> list[Roles]:
    """These roles, with Z, N and A shared out among their columns in every way."""
    labels = [i for i, role in enumerate(roles) if role in _COUNTS]
    orders = (dict(zip(labels, order, strict=True)) for order in permutations(_COUNTS, len(labels)))
    shared = [tuple(order.get(i, role) for i, role in enumerate(roles)) for order in orders]
    return shared or [roles]
