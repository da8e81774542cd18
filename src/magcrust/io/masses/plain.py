"""Plain mass tables: delimited columns, with or without a header."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from magcrust.errors import FileFormatError
from magcrust.io.masses.columns import COLUMNS_HELP, Heading, classify, is_mass_header
from magcrust.io.masses.guess import bare_columns, header_columns
from magcrust.io.masses.reading import Reading, read_rows, unsound_sigma
from magcrust.io.masses.rows import MassRow
from magcrust.io.masses.trials import settle
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.delimited import Row, TextTable, split_table
from magcrust.io.text.labels import JOINERS
from magcrust.io.text.numbers import is_number

FORMAT = "a plain table"

_SAMPLE = 40  # rows on which the possible layouts are tried


def read(
    text: TextFile, unit: str | None, columns: list[Heading] | None
) -> tuple[list[MassRow], list[str]]:
    """The masses, and notes on what was assumed."""
    table = split_table(text, is_header=is_mass_header, joiners=JOINERS)
    cells = (cell for row in table.rows for cell in row.cells)
    if not table.mark and any("," in cell and is_number(cell) for cell in cells):
        # Is -51,649 a decimal in MeV, or thousands of keV? The mass is the same either way, but a
        # bare uncertainty beside it would not be.
        with suppress(FileFormatError):
            rows, notes = _read_table(replace(table, mark=","), unit, columns)
            if not any(row.sigma > 0 for row in rows):
                return rows, [*notes, "took commas as decimal marks, which fits known masses"]
    return _read_table(table, unit, columns)


def _read_table(
    table: TextTable, unit: str | None, columns: list[Heading] | None
) -> tuple[list[MassRow], list[str]]:
    sample = table.rows[:: 1 + len(table.rows) // _SAMPLE]
    if columns:
        layout, notes = _follow_option(table, sample, unit, columns)
    else:
        layout, notes = _follow_file(table, sample, unit)
    rows, missing = read_rows(table, table.rows, layout)
    if row := unsound_sigma(rows):
        raise table.text.error(
            f"an uncertainty of {row.sigma:.6g} MeV can't be right: give its unit in the header, "
            "as in uncertainty_keV, or skip the column with --mass-columns",
            row.line,
        )
    if layout.quantity.startswith("binding"):
        notes.append("took the binding energies as atomic ones, Z M(1H) + N M(n) - M, like AME's")
    if missing:
        more = f" and {len(missing) - 5} more" if len(missing) > 5 else ""
        lines = ("lines " if missing[1:] else "line ") + ", ".join(map(str, missing[:5]))
        notes.append(f"no mass, or only a placeholder, on {lines}{more}")
    return rows, notes


def _follow_file(
    table: TextTable, sample: Sequence[Row], unit: str | None
) -> tuple[Reading, list[str]]:
    stated = header_columns(table, sample)
    options = [stated] if stated else bare_columns(table, sample)
    if not options:
        raise table.text.error(
            "it is in no known format, and its columns are not clear: add a header such as "
            f"'nuclide,mass_excess_MeV', or give {COLUMNS_HELP}"
        )
    return settle(table, sample, options, unit)


def _follow_option(
    table: TextTable, sample: Sequence[Row], unit: str | None, columns: list[Heading]
) -> tuple[Reading, list[str]]:
    """Read the columns that ``--mass-columns`` names, unless it is meant for another file."""
    stated = None
    with suppress(FileFormatError):
        stated = header_columns(table, sample)
    # The header still supplies the units, and whatever it says beyond the option's last column.
    agreed = stated and all(a.role == b.role for a, b in zip(columns, stated, strict=False))
    padded = (
        columns + (stated if stated and agreed else [Heading(None)] * table.width)[len(columns) :]
    )
    names = table.header.cells if table.header else [""] * table.width
    merged = [
        column._replace(unit=column.unit or classify(name).unit)
        for column, name in zip(padded, names, strict=False)
    ]
    try:
        if any(column.role for column in columns[table.width :]):
            raise table.text.error(
                f"it has {table.width} columns, but --mass-columns names {len(columns)}"
            )
        return settle(table, sample, [merged], unit, trusted=True)
    except FileFormatError:
        if stated:
            with suppress(FileFormatError):
                layout, notes = settle(table, sample, [stated], unit)
                return layout, ["followed its header, since --mass-columns does not fit", *notes]
        raise
