"""Writing a crust's equation of state for other codes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from magcrust._support.inputs import choice, whole
from magcrust._support.types import Floats, PathLike
from magcrust._version import __version__
from magcrust.api.crust import Crust, require_crust
from magcrust.constants import B_REL
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.eos import compose
from magcrust.io.eos.grid import CrustRows, tabulate
from magcrust.io.eos.join import Seam, continuation
from magcrust.io.eos.lal import LAL
from magcrust.io.eos.matins import MATINS
from magcrust.io.eos.nscool import NSCOOL
from magcrust.io.eos.shared import RHO, EosFormat, P
from magcrust.io.exporting import checked_path, header_line
from magcrust.io.files import make_folder, write_file, write_files
from magcrust.io.results.cells import one_line
from magcrust.io.text.decoding import read_text

_LAYOUTS = {"lal": LAL, "nscool": NSCOOL, "matins": MATINS}
EXPORT_FORMATS = ("compose", *_LAYOUTS)

_POINTS = 1000  # by default, if the reader has room
_FEWEST_POINTS = 50  # a coarser grid has to be asked for
_MOST_POINTS = 100_000


@dataclass(frozen=True)
class Export:
    """What `export_eos` wrote."""

    paths: tuple[Path, ...]
    rows: int  #: in the whole table
    seam: Seam | None  #: None unless a table was joined
    notes: tuple[str, ...]  #: what the table covers and what it was made from, in sentences


def export_eos(
    crust: Crust,
    path: PathLike,
    format: str,
    *,
    join: PathLike | None = None,
    points: int | None = None,
) -> Export:
    """Write a crust's equation of state as another code reads it, in that code's units.

    Parameters
    ----------
    path
        The file to write; for CompOSE, a folder, which is made if it is missing.
    format
        ``"compose"``, ``"lal"``, ``"nscool"`` or ``"matins"``.
    join
        A table in the same format that continues the crust past neutron drip. Not for CompOSE.
    points
        The size of the grid even in log P, to which the rows at each jump in density are added.
        By default 1000, or as many as the reader has room for.

    >>> import tempfile, magcrust
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     export_eos(magcrust.outer_crust(b_star=100), f"{folder}/crust.dat", "nscool").rows
    499
    """
    path = checked_path(path, "the output")
    if choice(format, "export format", EXPORT_FORMATS) == "compose":
        _refuse_join(join)
        return _export_compose(crust, path, points)
    if join is not None and _same_file(path, checked_path(join, "the table to join")):
        raise InputError(
            f"{path} is the table to join, whose outer crust would be lost: write to another file"
        )
    text, export = export_text(crust, format, join=join, points=points)
    write_file(path, text)
    return replace(export, paths=(path,))


def export_text(
    crust: Crust, format: str, *, join: PathLike | None = None, points: int | None = None
) -> tuple[str, Export]:
    """As `export_eos` for the single-file formats, but return the text and write nothing."""
    if (format := choice(format, "export format", EXPORT_FORMATS)) == "compose":
        _refuse_join(join)
        raise InputError("a CompOSE table is several files: name a folder for them with --output")
    layout, origin, table = _LAYOUTS[format], _origin(crust), None
    if join is not None:
        table = layout.read(read_text(checked_path(join, "the table to join")))
        layout = table.layout

    def crust_rows(points: int) -> Floats:
        found = tabulate(
            crust._layers, points, side=layout.side, floor=layout.floor, joined=join is not None
        )
        return np.column_stack([*_state(found), *layout.composition(found)])

    core: tuple[str, ...] = ()
    if table is None:
        rows = _fitted(crust_rows, points, layout, 0)
        seam, notes = None, [origin, _alone(rows)]
    else:
        deeper, seam, changes = continuation(crust_rows(2)[-1], table)
        core = table.core
        rows = _fitted(crust_rows, points, layout, len(deeper) + len(core))
        joint = _joint(seam, one_line(table.text.name))
        notes = [origin, f"The outer crust runs {_extent(rows)}.", joint, *changes]
        rows = np.concatenate([rows, deeper])
    if seam and seam.large:
        warn(f"the joined table fits the crust badly. {joint}", DataWarning)
    text = layout.write(rows, _header(crust, notes), core)
    return text, Export((), len(rows) + len(core), seam, tuple(notes))


def _export_compose(crust: Crust, folder: Path, points: int | None) -> Export:
    origin, layers = _origin(crust), crust._layers
    found = tabulate(layers, _POINTS if points is None else _checked(points))
    files = compose.files(found)
    contents = {folder / name: text for name, text in files.items()}
    make_folder(folder)
    write_files(contents)
    notes = [origin, _alone(np.column_stack(_state(found)))]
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


def _same_file(output: Path, joined: Path) -> bool:
    try:
        return output.is_file() and output.samefile(joined.expanduser())
    except (OSError, RuntimeError):
        return False  # reading or writing it names the cause


def _refuse_join(join: PathLike | None) -> None:
    if join is not None:
        raise InputError(f"--join is for the formats {', '.join(_LAYOUTS)}, not for compose")


def _checked(points: int) -> int:
    return whole(points, "the number of points", 2, _MOST_POINTS)


def _state(found: CrustRows) -> tuple[Floats, Floats, Floats]:
    return found.pressure, found.rho, found.n_b


def _fitted(
    crust_rows: Callable[[int], Floats], points: int | None, layout: EosFormat, joined: int
) -> Floats:
    """The crust's rows, leaving the reader room for ``joined`` more."""
    fixed = len(crust_rows(2)) - 2
    room = layout.max_rows - joined - fixed
    wanted = max(min(_POINTS, room), _FEWEST_POINTS) if points is None else _checked(points)
    if wanted <= room:
        return crust_rows(int(wanted))
    fixes = [f"use --points {room} or fewer"] * (room >= 2)
    fixes += ["thin the joined table"] * bool(joined)
    raise InputError(
        f"{layout.name} reads at most {layout.max_rows} rows, but this table needs {wanted} grid "
        f"points and {fixed} rows at the jumps in density"
        + f", and then {joined} rows of the joined table" * bool(joined)
        + f": {', or '.join(fixes) or 'use another format'}"
    )


def _origin(crust: Crust) -> str:
    """Check the crust, and say what it was made from."""
    require_crust(crust)._setup.require_exact("the equation of state")
    return (
        f"Made by magcrust {__version__} for B = {crust.b_star * B_REL:.9g} G "
        f"(B* = {crust.b_star:.9g}), with the Madelung constant "
        f"{crust._meta()['settings']['madelung']:.9g} and the masses {one_line(crust.masses.name)}."
    )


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
    return (
        f"At the seam, {seam.pressure:.4g} dyn/cm2, the mismatch of the joined table is "
        f"{', '.join(listed)}; {seam.kept} rows were kept and {seam.dropped} dropped from {name}."
    )


def _header(crust: Crust, notes: list[str]) -> list[str]:
    """The notes and the crust's credits, each as one short line of ASCII."""
    meta = crust._meta()
    credits = [f"Source of {name}: {source}" for name, source in meta["sources"].items()]
    lines = [*notes, *(f"Note: {note}" for note in meta["notes"]), *credits]
    return [header_line(line) for line in lines]
