"""Plain mass tables: delimited columns, with or without a header."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from magcrust.errors import FileFormatError
from magcrust.io.masses.columns import COLUMNS_HELP, Heading, classify, is_mass_header
from magcrust.io.masses.guess import Choice, bare_columns, header_columns
from magcrust.io.masses.known import misfit
from magcrust.io.masses.reading import Reading, Sample, read_rows, unsound_sigmas
from magcrust.io.masses.rows import FileMasses, binding_note, is_usable
from magcrust.io.masses.trials import settle
from magcrust.io.text.delimited import TextTable, split_table
from magcrust.io.text.file import TextFile
from magcrust.io.text.labels import JOINERS, is_ion
from magcrust.io.text.numbers import is_number
from magcrust.nuclear.table import Binding, Kind

FORMAT = "a plain table"

MAX_ROWS = 100_000  # the largest models have 21 000
_SAMPLE = 40  # rows on which the possible readings are tried


class FileOptions(NamedTuple):
    """What the user has said of the files."""

    unit: str | None = None
    columns: list[Heading] | None = None
    binding: Binding = "atomic"


class Settled(NamedTuple):
    """How a table is to be read, and what must be said of that."""

    reading: Reading
    notes: list[str]
    kind: Kind = "plain"


def read(text: TextFile, options: FileOptions) -> FileMasses:
    """The masses, and notes on what was assumed."""
    table = split_table(text, is_header=is_mass_header, joiners=JOINERS, max_rows=MAX_ROWS)
    cells = (cell for row in table.rows for cell in row.cells)
    if not table.mark and any("," in cell and is_number(cell) for cell in cells):
        # Is -51,649 a decimal in MeV, or thousands of keV? The mass is the same either way, but a
        # bare uncertainty beside it would not be.
        with suppress(FileFormatError):
            found = _read_either_way(replace(table, mark=","), options)
            if not any(row.sigma > 0 for row in found.rows):
                found.notes.append("took commas as decimal marks, which fits known masses")
                return found
    return _read_either_way(table, options)


def _read_either_way(table: TextTable, options: FileOptions) -> FileMasses:
    """``--binding nuclear`` may be meant for another file: masses that are atomic stay so."""
    atomic = None
    if options.binding == "nuclear":
        with suppress(FileFormatError):
            atomic = _read_table(table, options._replace(binding="atomic"))
    if atomic is None or atomic.from_binding:
        return _read_table(table, options)
    with suppress(FileFormatError):
        bare = _read_table(table, options)
        if not misfit(bare.rows) > misfit(atomic.rows):
            return bare
    atomic.notes.append(
        f"{table.text.name}: took the masses as atomic in spite of --binding nuclear, since "
        "known masses show that they are"
    )
    return atomic


def _read_table(table: TextTable, options: FileOptions) -> FileMasses:
    text, nuclear = table.text, options.binding == "nuclear"
    sample = Sample(table, table.rows[:: 1 + len(table.rows) // _SAMPLE], nuclear)
    if options.columns:
        reading, notes, kind = _follow_option(sample, options.unit, options.columns)
    else:
        reading, notes, kind = _follow_file(sample, options.unit)
    found = read_rows(table, table.rows, reading, lenient=True)
    if found.excited and not found.masses:
        raise text.error("it gives no mass of any nuclide in its ground state")
    rows = found.rounded(text.printed)
    unsound = unsound_sigmas(rows)
    for row in unsound:
        if is_usable(row.z, row.a) or 2 * len(unsound) > len(rows):
            raise text.error(
                f"an uncertainty of {row.sigma:.6g} MeV can't be right: give its unit in the "
                "header, as in uncertainty_keV, or skip the column with --mass-columns",
                row.line,
            )
    dropped = {*found.dropped, *(row.line for row in unsound)}

    used = [i for i, role in enumerate(reading.roles) if role]
    skipped = range(len(options.columns or ()))  # on purpose
    notes = [*table.notes, *table.unread_notes(used, skipped), *notes]
    if from_binding := reading.quantity.startswith("binding"):
        notes.append(binding_note(text.name, options.binding))
    elif nuclear:
        notes.append(f"{text.name}: took the masses as nuclear ones, and added the electrons")
    elif any(is_ion(row.cells[i]) for row in sample.rows for i in used):
        notes.append(f"{text.name} names ions: took the masses as the neutral atoms', as is usual")
    if found.excited:
        notes.append(f"{text.name}: left out isomers, on {text.place(*found.excited)}")
    if found.missing:
        notes.append(f"no mass, or only a placeholder, on {text.place(*found.missing)}")
    rows = [row for row in rows if row.line not in dropped]
    return FileMasses(rows, kind, notes, options.binding, from_binding, sorted(dropped))


def _follow_header(sample: Sample, unit: str | None, stated: Choice) -> Settled:
    reading, notes = settle(sample, [stated.columns], unit)
    return Settled(reading, [*stated.notes, *notes], "model" if stated.is_model else "plain")


def _follow_file(sample: Sample, unit: str | None) -> Settled:
    if stated := header_columns(sample):
        return _follow_header(sample, unit, stated)
    if options := bare_columns(sample):
        return Settled(*settle(sample, options, unit))
    raise sample.table.text.error(
        "it is in no known format, and its columns are not clear: add a header such as "
        f"'nuclide,mass_excess_MeV', or give {COLUMNS_HELP}"
    )


def _follow_option(sample: Sample, unit: str | None, columns: list[Heading]) -> Settled:
    """Read the columns that ``--mass-columns`` names, unless it is meant for another file."""
    table, stated = sample.table, None
    with suppress(FileFormatError):
        stated = header_columns(sample)
    # The header still supplies the units, and whatever it says beyond the option's last column.
    rest = [Heading(None)] * table.width
    if stated and all(a.role == b.role for a, b in zip(columns, stated.columns, strict=False)):
        rest = stated.columns
    names = table.header.cells if table.header else [""] * table.width
    merged = [
        column._replace(unit=column.unit or classify(name).unit)
        for column, name in zip(columns + rest[len(columns) :], names, strict=False)
    ]
    try:
        if any(column.role for column in columns[table.width :]):
            raise table.text.error(
                f"it has {table.width} columns, but --mass-columns names {len(columns)}"
            )
        return Settled(*settle(sample, [merged], unit, trusted=True))
    except FileFormatError:
        if stated:
            with suppress(FileFormatError):
                settled = _follow_header(sample, unit, stated)
                settled.notes.insert(0, "followed its header, since --mass-columns does not fit")
                return settled
        raise
