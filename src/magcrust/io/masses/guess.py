"""Which columns of a plain mass table are which, as far as its header and its cells show."""

from collections.abc import Sequence
from itertools import permutations

from magcrust.io.masses.columns import (
    COLUMNS_HELP,
    IN_MEV,
    QUANTITIES,
    Heading,
    Roles,
    classify,
)
from magcrust.io.text.cells import holds_number
from magcrust.io.text.delimited import Row, TextTable
from magcrust.io.text.labels import LABEL_NAMES, header_words, is_name, names_nuclide
from magcrust.io.text.numbers import is_blank

_COUNTS = ("Z", "A", "N")


def _numeric(rows: Sequence[Row], column: int) -> bool:
    cells = [row.cells[column] for row in rows if not is_blank(row.cells[column])]
    return 2 * sum(map(holds_number, cells)) > len(cells)


def header_columns(table: TextTable, sample: Sequence[Row]) -> list[Heading] | None:
    """The columns to use according to the header, or None if it doesn't name the nuclide's."""
    if table.header is None:
        return None
    line, names = table.header
    columns = [classify(name) for name in names]
    for i, column in enumerate(columns):
        if column.role == "nuclide" and not any(is_name(row.cells[i]) for row in sample):
            others = [other.role for other in columns[:i] + columns[i + 1 :]]
            columns[i] = Heading(None) if names_nuclide(others) else column
    roles = [column.role for column in columns]
    if not names_nuclide(roles):
        return None

    spare = [i for i, role in enumerate(roles) if role is None and _numeric(sample, i)]
    quantity = next((name for name in QUANTITIES if name in roles), None)
    masses = [i for i, role in enumerate(roles) if role == quantity] if quantity else spare
    if not quantity:
        masses = [i for i in masses if names[i]] or masses
    if len(masses) != 1:
        found = " or ".join(repr(names[i]) for i in masses[:6])
        cause = f"the mass could be {found}" if masses else "no column holds a mass"
        raise table.text.error(f"{cause}: name the columns with {COLUMNS_HELP}", line)
    (mass,) = masses
    if {"nuclear", "ion", "ionic"} & set(header_words(names[mass]).split()):
        raise table.text.error(
            f"{names[mass]!r} is not an atomic quantity: convert it to the neutral atom's. If it "
            f"is one already, say so with {COLUMNS_HELP}",
            line,
        )

    # An uncertainty belongs to the quantity that it names, or else to the one before it.
    values = [i for i, role in enumerate(roles) if role in QUANTITIES or i in spare]
    errors = [
        i
        for i, column in enumerate(columns)
        if column.role == "uncertainty"
        and (
            column.of == quantity or (column.of == "mass" and len(values) == 1)
            if column.of
            else max((j for j in values if j < i), default=values[0]) == mass
        )
    ]
    used = [
        column if column.role in (*LABEL_NAMES, "estimated", "unit") else Heading(None)
        for column in columns
    ]
    used[mass] = Heading(quantity or "unknown", columns[mass].unit)
    if len(errors) == 1:
        used[errors[0]] = columns[errors[0]]
    return used


def bare_columns(table: TextTable, sample: Sequence[Row]) -> list[list[Heading]]:
    """Every way to see a table without a header as a nuclide, a mass and an uncertainty."""
    roles: list[str | None] = [None] * table.width
    numeric = [i for i in range(table.width) if _numeric(sample, i)]
    if table.width == 2 and not numeric:
        numeric = [1]  # so that the error is about the value
    for i in range(table.width):
        cells = [row.cells[i] for row in sample if row.cells[i]]
        if cells and i - 1 in numeric and all(cell in IN_MEV for cell in cells):
            roles[i] = "unit"
        elif "nuclide" not in roles and 2 * sum(map(is_name, cells)) > len(cells):
            roles[i] = "nuclide"
    misspelt = all(row.cells[0].isalnum() and not row.cells[0].isalpha() for row in sample)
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
    return [tuple(order.get(i, role) for i, role in enumerate(roles)) for order in orders] or [
        roles
    ]
