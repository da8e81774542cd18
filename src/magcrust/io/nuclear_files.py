"""Telling the format of a mass or level file from its content, and reading it."""

from magcrust._support.types import PathLike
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
    ws4,
)
from magcrust.io.masses.columns import parse_columns, parse_unit
from magcrust.io.masses.rows import distinct, mass_table
from magcrust.io.text.decoding import read_text
from magcrust.nuclear.levels import LevelTable, lowest_levels
from magcrust.nuclear.table import Kind, MassTable

_EVALUATIONS = (ame, nubase, livechart)
_MODELS = (bruslib, ripl, frdm, ws4, massexplorer)
_LEVELS = (ensdf, ripl_levels)


def read_masses(
    path: PathLike, *, unit: str | None = None, columns: str | None = None
) -> MassTable:
    """Read a file of masses, and check it against known ones.

    ``unit`` (keV, MeV or u) and ``columns`` (such as ``"Z,N,skip,mass_excess"``) settle an
    ambiguous plain table. A file in a published format ignores them. What had to be assumed is
    in the table's ``notes``.
    """
    unit = None if unit is None else parse_unit(unit)
    named = None if columns is None else parse_columns(columns)
    text = read_text(path)
    kind: Kind
    if reader := next((each for each in _EVALUATIONS + _MODELS if each.recognises(text)), None):
        kind = "evaluation" if reader in _EVALUATIONS else "model"
        rows, notes = reader.read(text), list[str]()
    elif other := next((each for each in _LEVELS if each.recognises(text)), None):
        raise text.error(f"it is {other.FORMAT}, which holds no masses: give it to --levels")
    else:
        reader, kind = plain, "plain"
        rows, notes = plain.read(text, unit, named)
    rows = distinct(text, rows)
    notes += known.check(text, rows)
    return mass_table(text.name, kind, text.reference(reader.FORMAT), rows, notes)


def read_levels(path: PathLike) -> LevelTable:
    """Read a file of levels: ENSDF, RIPL or a plain table."""
    text = read_text(path)
    notes: list[str] = []
    if reader := next((each for each in _LEVELS if each.recognises(text)), None):
        levels = reader.read(text)
    elif other := next((each for each in _EVALUATIONS + _MODELS if each.recognises(text)), None):
        raise text.error(f"it is {other.FORMAT}, not a level file: give it to --masses")
    else:
        reader = plain_levels
        levels, notes = plain_levels.read(text)
    if not levels:
        adopted = ". Only ENSDF's ADOPTED LEVELS data sets are read" if reader is ensdf else ""
        raise text.error(f"it has no level with a known energy and a single Jπ{adopted}")
    reference = text.reference(reader.FORMAT)
    return LevelTable(text.name, reference, tuple(notes), lowest_levels(levels))
