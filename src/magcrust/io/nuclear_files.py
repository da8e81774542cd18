"""Telling the format of a mass or level file from its content, and reading it."""

from collections.abc import Callable
from typing import NamedTuple

from magcrust.io.levels import ensdf
from magcrust.io.levels import plain as plain_levels
from magcrust.io.levels import ripl as ripl_levels
from magcrust.io.masses import (
    ame,
    bruslib,
    frdm,
    known,
    livechart,
    massexplorer,
    nubase,
    plain,
    ripl,
    talys,
    winvn,
    ws4,
)
from magcrust.io.masses.columns import parse_columns, parse_unit
from magcrust.io.masses.rounding import rounding_notes
from magcrust.io.masses.rows import (
    FileMasses,
    MassRow,
    binding_note,
    distinct,
    electrons_extra_binding,
    mass_table,
)
from magcrust.io.text.decoding import TableSource, TextFile, read_text
from magcrust.nuclear.levels import LevelTable, lowest_levels
from magcrust.nuclear.table import Binding, Kind, MassTable


class Published(NamedTuple):
    """A layout in which masses are published."""

    name: str
    kind: Kind
    recognises: Callable[[TextFile], bool]
    read: Callable[[TextFile], list[MassRow]]
    note: str = ""
    from_binding: bool = False  # it gives binding energies, and doesn't say whose


_BESIDE = "took the prediction 'Mth', not 'Mexp' beside it"
_MIXED = "winvn files join measured and predicted masses, so a Q value may rest on one of each"
# The first that recognises a file reads it.
_MASSES = (
    Published(ame.FORMAT, "evaluation", ame.recognises, ame.read),
    Published(nubase.FORMAT, "evaluation", nubase.recognises, nubase.read),
    Published(livechart.FORMAT, "evaluation", livechart.recognises, livechart.read),
    Published(bruslib.FORMAT, "model", bruslib.recognises, bruslib.read),
    Published(ripl.FORMAT, "evaluation", ripl.is_evaluation, ripl.read_evaluation),
    Published(ripl.FORMAT, "model", ripl.recognises, ripl.read, _BESIDE),
    Published(frdm.FORMAT, "model", frdm.recognises, frdm.read),
    Published(ws4.FORMAT, "model", ws4.recognises, ws4.read),
    Published(massexplorer.FORMAT, "model", massexplorer.recognises, massexplorer.read, "", True),
    Published(winvn.FORMAT, "plain", winvn.recognises, winvn.read, _MIXED),
    Published(talys.FORMAT, "evaluation", talys.is_evaluation, talys.read),
    Published(talys.FORMAT, "model", talys.recognises, talys.read),
)
_LEVELS = (ensdf, ripl_levels)


def read_masses(
    source: TableSource,
    *,
    unit: str | None = None,
    columns: str | None = None,
    binding: Binding = "atomic",
) -> MassTable:
    """Read a file or a table of masses, and check it against known ones.

    ``unit`` (keV, MeV or u) and ``columns`` (such as ``"Z,N,skip,mass_excess"``) settle an
    ambiguous plain table. A file in a published format ignores them. What had to be assumed is
    in the table's ``notes``.
    """
    options = plain.FileOptions(
        None if unit is None else parse_unit(unit),
        None if columns is None else parse_columns(columns),
        binding,
    )
    text = read_text(source)
    if published := next((each for each in _MASSES if each.recognises(text)), None):
        form, found = published.name, _read_published(text, published, binding)
    elif other := next((each for each in _LEVELS if each.recognises(text)), None):
        raise text.error(f"it is {other.FORMAT}, which holds no masses: give it to --levels")
    else:
        form, found = plain.FORMAT, plain.read(text, options)
    return mass_table(text.name, text.reference(form), _checked(text, found))


def _read_published(text: TextFile, published: Published, binding: Binding) -> FileMasses:
    rows, notes = published.read(text), list(text.notes)
    if published.note:
        notes.append(f"{text.name}: {published.note}")
    if published.from_binding:
        if binding == "nuclear":
            rows = [r._replace(excess=r.excess - electrons_extra_binding(r.z)) for r in rows]
        notes.append(binding_note(text.name, binding))
        return FileMasses(rows, published.kind, notes, binding, from_binding=True)
    if binding == "nuclear":
        notes.append(f"{text.name} is {published.name}, which is atomic whatever --binding says")
    return FileMasses(rows, published.kind, notes)


def _checked(text: TextFile, found: FileMasses) -> FileMasses:
    """The sound rows, each nuclide once, with notes on what the check showed."""
    rows, conflicting = distinct(text, found.rows)
    rows, wild = known.check(text, rows)
    notes = [*rounding_notes(text.name, rows), *known.quality_notes(text.name, rows), *found.notes]
    if dropped := sorted({*found.dropped, *conflicting, *wild}):
        notes.append(
            f"{text.name}: dropped rows that can't be right, of nuclides that no crust can use, "
            f"on {text.place(*dropped)}"
        )
    return found._replace(rows=rows, notes=notes)


def read_levels(source: TableSource) -> LevelTable:
    """Read a file or a table of levels: ENSDF, RIPL or a plain table."""
    text = read_text(source)
    notes = list(text.notes)
    if reader := next((each for each in _LEVELS if each.recognises(text)), None):
        levels = reader.read(text)
    elif other := next((each for each in _MASSES if each.recognises(text)), None):
        raise text.error(f"it is {other.name}, not a level file: give it to --masses")
    else:
        reader = plain_levels
        levels, notes = plain_levels.read(text)
    if not levels:
        adopted = ". Only ENSDF's ADOPTED LEVELS data sets are read" if reader is ensdf else ""
        raise text.error(f"it has no level with a known energy and a single Jπ{adopted}")
    reference = text.reference(reader.FORMAT)
    return LevelTable(text.name, reference, tuple(notes), lowest_levels(levels))
