"""Writing a crust's equation of state for other codes."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, TypeAlias

import numpy as np

from magcrust._support.checksum import identity
from magcrust._support.inputs import choice, whole
from magcrust._support.markup import page
from magcrust._support.types import Floats, PathLike
from magcrust.api.crust import Crust, require_crust
from magcrust.constants import B_REL
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.eos import compose
from magcrust.io.eos.grid import CrustRows, tabulate
from magcrust.io.eos.join import Seam, continuation
from magcrust.io.eos.lal import LAL
from magcrust.io.eos.matins import MATINS
from magcrust.io.eos.nscool import NSCOOL
from magcrust.io.eos.shared import RHO, Advice, EosFormat, FinishedTable, P, Preamble
from magcrust.io.exporting import checked_path
from magcrust.io.files import make_folder, write_file, write_files
from magcrust.io.results.catalogue.kinds import PRESSURE
from magcrust.io.results.values import one_line
from magcrust.io.text.decoding import read_text
from magcrust.io.text.source import TableSource, is_table

ExportFormat: TypeAlias = Literal["compose", "lal", "nscool", "matins"]

_FORMATS = {"lal": LAL, "nscool": NSCOOL, "matins": MATINS}
EXPORT_FORMATS = ("compose", *_FORMATS)

_POINTS = 1000  # by default, if the reader has room
_FEWEST_POINTS = 50  # a coarser grid has to be asked for
_MOST_POINTS = 100_000


@dataclass(frozen=True)
class Export:
    """What `export_eos` wrote.

    Attributes
    ----------
    paths
        The files.
    rows
        How many the whole table has.
    seam
        How well a joined table fits; None if there is none.
    notes
        Sentences: what the table was made from, what it covers, and what to set in its reader.
    """

    paths: tuple[Path, ...]
    rows: int
    seam: Seam | None
    notes: tuple[str, ...]

    def _repr_html_(self) -> str:
        files = ", ".join(map(str, self.paths))
        return page("Exported equation of state", [f"{self.rows} rows in {files}"], [], self.notes)


def export_eos(
    crust: Crust,
    path: PathLike,
    format: ExportFormat,
    *,
    join: TableSource | None = None,
    points: int | None = None,
) -> Export:
    """Write a crust's equation of state as another code reads it, in that code's units.

    Parameters
    ----------
    crust
        From `outer_crust`, with the exact method and no buried field.
    path
        The file to write; for CompOSE, a folder, which is made if it is missing.
    format
        ``"compose"``, ``"lal"``, ``"nscool"`` or ``"matins"``.
    join
        A table in the same format that continues the crust past neutron drip: a file, or for
        LAL and MATINS an astropy table or a DataFrame with the format's columns. Not for CompOSE.
    points
        The size of the grid even in log P, to which the rows at each jump in density are added.
        By default 1000, or as many as the reader has room for.

    Returns
    -------
    Export
        Read its ``notes``: NSCool and MATINS need settings that depend on the field. Where their
        defaults would fail, there is a `DataWarning` too.

    Examples
    --------
    >>> import tempfile, magcrust
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export = export_eos(magcrust.outer_crust(b_star=100), f"{folder}/crust.dat", "lal")
    >>> export.paths[0].name, export.seam
    ('crust.dat', None)
    """
    path = checked_path(path, "the output")
    if choice(format, "export format", EXPORT_FORMATS) == "compose":
        _refuse_join(join)
        return _export_compose(crust, path, points)
    if join is not None and _same_file(path, join):
        raise InputError(
            f"{path} is the table to join, whose outer crust would be lost: write to another file"
        )
    text, export = export_text(crust, format, join=join, points=points)
    write_file(path, text)
    return replace(export, paths=(path,))


def export_text(
    crust: Crust, format: str, *, join: TableSource | None = None, points: int | None = None
) -> tuple[str, Export]:
    """As `export_eos` for the single-file formats, but return the text and write nothing."""
    if (name := choice(format, "export format", EXPORT_FORMATS)) == "compose":
        _refuse_join(join)
        raise InputError("a CompOSE table is several files: name a folder for them with --output")
    eos_format, origin, joined = _FORMATS[name], _origin(crust), None
    if join is not None:
        joined = eos_format.read(read_text(join))
        eos_format = joined.format

    def crust_rows(points: int) -> Floats:
        side, floor = eos_format.side, eos_format.floor
        found = tabulate(crust._layers, points, side=side, floor=floor, joined=join is not None)
        return np.column_stack([*_state(found), *eos_format.composition(found)])

    def depth(pressure: Floats) -> Floats:
        return crust._structure.at(pressure / PRESSURE.factor).depth

    if joined is None:
        rows = _fitted(crust_rows, points, eos_format, 0)
        table = FinishedTable(rows, rows[:0], (), crust._star, depth)
        seam, extent = None, [_alone(rows)]
    else:
        deeper, seam, changes = continuation(crust_rows(2)[-1], joined)
        rows = _fitted(crust_rows, points, eos_format, len(deeper) + len(joined.core))
        table = FinishedTable(rows, deeper, joined.core, crust._star, depth)
        joint = _joint(seam, one_line(joined.text.name))
        extent = [f"The outer crust runs {_extent(rows)}.", joint, *changes]
        if seam.large:
            warn(f"the joined table fits the crust badly. {joint}", DataWarning)
    advice = eos_format.advise(table) if eos_format.advise else Advice()
    for warning in advice.warnings:
        warn(warning, DataWarning)
    text = eos_format.write(table, Preamble([origin], extent, advice.notes, _credits(crust)))
    notes = (origin, *extent, *advice.notes, *_plasma_notes(crust))
    return text, Export((), len(table.rows) + len(table.core), seam, notes)


def _export_compose(crust: Crust, folder: Path, points: int | None) -> Export:
    origin, layers = _origin(crust), crust._layers
    found = tabulate(layers, _POINTS if points is None else _checked(points))
    files = compose.files(found)
    contents = {folder / name: text for name, text in files.items()}
    make_folder(folder)
    write_files(contents)
    notes = [origin, _alone(np.column_stack(_state(found))), *_plasma_notes(crust)]
    if strays := compose.strays(folder):
        warn(
            f"{folder} also holds {' and '.join(strays)} from another table, which readers will "
            "take for part of this one: use an empty folder",
            DataWarning,
        )
    if "compo" in str(folder):
        notes.append(
            'compytools 0.2.0 fails on a path with "compo" in it: rename the folder to use it.'
        )
    return Export(tuple(contents), len(found.n_b), None, tuple(notes))


def _same_file(output: Path, join: TableSource) -> bool:
    if is_table(join):
        return False
    joined = checked_path(join, "the table to join")
    try:
        return output.is_file() and output.samefile(joined.expanduser())
    except (OSError, RuntimeError):
        return False  # reading or writing it names the cause


def _refuse_join(join: TableSource | None) -> None:
    if join is not None:
        raise InputError(f"--join is for the formats {', '.join(_FORMATS)}, not for compose")


def _checked(points: int, most_rows: float = math.inf) -> int:
    """Where a format limits its rows, `_fitted` states the lower limit that follows."""
    most = _MOST_POINTS if most_rows > _MOST_POINTS else math.inf
    return whole(points, "the number of points", 2, most)


def _state(found: CrustRows) -> tuple[Floats, Floats, Floats]:
    return found.pressure, found.rho, found.n_b


def _fitted(
    crust_rows: Callable[[int], Floats], points: int | None, format: EosFormat, joined: int
) -> Floats:
    """The crust's rows, leaving the reader room for ``joined`` more."""
    fixed = len(crust_rows(2)) - 2
    room = format.max_rows - joined - fixed
    wanted = max(min(_POINTS, room), _FEWEST_POINTS) if points is None else _checked(points, room)
    if wanted <= room:
        return crust_rows(int(wanted))
    needs, fixes = f"{wanted} grid points and {fixed} rows at the jumps in density", []
    if room >= 2:
        fixes.append(f"use --points {room} or fewer")
    if joined:
        needs += f", and then {joined} rows of the joined table"
        fixes.append("thin the joined table")
    raise InputError(
        f"{format.name} reads at most {format.max_rows} rows, but this table needs {needs}: "
        f"{', or '.join(fixes) or 'use another format'}"
    )


def _origin(crust: Crust) -> str:
    """Check the crust, and say what it was made from."""
    require_crust(crust)._setup.require_exact("the equation of state")
    crust._require_one_field("an export")
    settings, corrections = crust._meta()["settings"], ""
    if "corrections" in settings:
        corrections = f", the corrections {'+'.join(settings['corrections'])}"
    return (
        f"Made by {identity()} for B = {crust.b_star * B_REL:.9g} G "
        f"(B* = {crust.b_star:.9g}), with the Madelung constant "
        f"{settings['madelung']:.9g}{corrections} and the masses {one_line(crust.masses.name)}."
    )


def _plasma_notes(crust: Crust) -> list[str]:
    return [f"Note: {note}." for note in crust._setup.model.plasma.notes]


def _extent(rows: Floats) -> str:
    first, last = (f"{row[RHO]:.4g} g/cm3 and {row[P]:.4g} dyn/cm2" for row in rows[[0, -1]])
    return f"from {first} to neutron drip at {last}"


def _alone(rows: Floats) -> str:
    return f"The table covers the outer crust alone, {_extent(rows)}."


def _joint(seam: Seam, name: str) -> str:
    found = {
        "density": seam.density,
        "baryon density": seam.baryon_density,
        "chemical potential": seam.chemical_potential,
    }
    listed = (
        f"{100 * value:+.3g}% in {what}" for what, value in found.items() if value is not None
    )
    sentence = (
        f"At the seam, {seam.pressure:.4g} dyn/cm2, the mismatch of the joined table is "
        f"{', '.join(listed)}; {seam.kept} rows were kept and {seam.dropped} dropped from {name}."
    )
    if seam.table_jump:
        sentence += f" That table's own density jumps by {seam.table_jump:.0%} just before."
    return sentence


def _credits(crust: Crust) -> list[str]:
    meta = crust._meta()
    return [
        *(f"Note: {note}" for note in meta["notes"]),
        *(f"Source of {name}: {source}" for name, source in meta["sources"].items()),
    ]
