"""Heating as a source term for cooling codes: the table, and its file in and out.

``magcrust_heat.f90``, beside this module, reads the same file and interpolates in the same way.
Change the two together. docs/cooling.md describes the file.
"""

import json
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.inputs import numbers
from magcrust._support.markup import page
from magcrust._support.types import Floats, Integers, PathLike
from magcrust._version import __version__
from magcrust.errors import InputError
from magcrust.io.exporting import checked_path, header_line
from magcrust.io.files import make_folder, write_files
from magcrust.io.text.decoding import read_text
from magcrust.io.text.file import TextFile

FORMAT_VERSION = 1
TABLE_NAME, MODULE_NAME = "heat.dat", "magcrust_heat.f90"

_TITLE = "magcrust heat source, format"
_META = "# meta:"
_END = "end"
_SUM_TOLERANCE = 1e-12  # of the sum of magnitudes; it allows for the order of adding
_LAYOUT = (
    "Below: the numbers of times and of masses; then the masses (g of baryons above); then a line",
    "for each time (s, as measured far away): that time and, for each mass, the local energy (erg)",
    "released by then above it. The last line has the sums of the times, masses and energies.",
)


@dataclass(frozen=True, eq=False, repr=False)
class HeatSource:
    """Heat as cumulative energy over time and baryon mass, for a cooling code.

    Between its nodes the table is bilinear, so the zones and time steps of any grid add up to
    exactly the total. Beyond it nothing is released. `Heating.source` makes one.

    Attributes
    ----------
    time
        Rising times in s, as measured far away.
    mass
        Rising masses in g, from 0: the baryons that lie above, times the atomic mass unit.
    energy
        ``energy[i, j]`` is the local energy in erg released up to ``time[i]`` above ``mass[j]``.
        It may fall, since net heat can be negative.
    meta
        The settings, sources and notes of the run. It is net heat if the settings have the key
        ``temperature_kelvin``, and the maximum heat otherwise.

    Examples
    --------
    >>> source = HeatSource([0.0, 10.0], [0.0, 4.0], [[0.0, 0.0], [0.0, 80.0]])
    >>> source.energy_between(0, 5, 1, 2), source.energy_above(3), source.total
    (10.0, 60.0, 80.0)
    """

    time: Floats
    mass: Floats
    energy: Floats
    meta: dict[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, unit in (("time", "s"), ("mass", "g"), ("energy", "erg")):
            array = numbers(getattr(self, name), f"the source's {name}", unit).copy()
            array.flags.writeable = False
            object.__setattr__(self, name, array)
        for name, axis in (("times", self.time), ("masses", self.mass)):
            if axis.ndim != 1 or len(axis) < 2 or not (np.diff(axis) > 0).all():
                raise InputError(f"the source's {name} must be two or more numbers that rise")
        if self.energy.shape != (len(self.time), len(self.mass)):
            raise InputError(
                f"the source has {len(self.time)} times and {len(self.mass)} masses, but its "
                f"energy has the shape {self.energy.shape}"
            )
        if not _is_meta(self.meta):
            raise InputError(
                "the source's meta must be a dict, with any settings a dict and any notes a list"
            )
        if self.mass[0] != 0:
            raise InputError("the source's masses must start at 0, the surface")
        if self.energy[0].any() or self.energy[:, 0].any():
            raise InputError(
                "the source's energy is cumulative, so it must be 0 at the first time and at mass 0"
            )

    def __repr__(self) -> str:
        return (
            f"<HeatSource: {self.total:.3g} erg over {len(self.time)} times and "
            f"{len(self.mass)} masses>"
        )

    def _repr_html_(self) -> str:
        size = f"{len(self.time)} times by {len(self.mass)} masses"
        return page("Heat source", [self._summary(), size], [], self.meta.get("notes", ()))

    def _summary(self) -> str:
        if "temperature_kelvin" in self.meta.get("settings", {}):
            return f"It holds {self.total:.6g} erg of net heat, after the neutrinos' share."
        return f"It holds {self.total:.6g} erg, the maximum heat: none is lost to neutrinos."

    @property
    def total(self) -> float:
        """The local energy of the whole run, in erg."""
        return float(self.energy[-1, -1])

    def energy_between(self, t1: Any, t2: Any, m1: Any, m2: Any) -> Any:
        """The energy released in one zone and time step, as the Fortran ``heat_energy`` gives it.

        Parameters
        ----------
        t1, t2
            The step's start and end: s as measured far away, or Quantities.
        m1, m2
            The baryon masses above the zone's two faces, in either order: g, or Quantities.

        Returns
        -------
        float or numpy.ndarray
            Local energy in erg. Arrays broadcast.
        """
        t1, t2 = (numbers(t, "a time", "s") for t in (t1, t2))
        m1, m2 = (numbers(m, "a mass", "g") for m in (m1, m2))
        try:
            t1, t2, m1, m2 = np.broadcast_arrays(t1, t2, m1, m2)
        except ValueError:
            shapes = ", ".join(str(np.shape(x)) for x in (t1, t2, m1, m2))
            raise InputError(f"the times and masses don't broadcast: {shapes}") from None
        if (t2 < t1).any():
            raise InputError("a time step ends before it starts: t2 is less than t1")
        start, end = _locate(self.time, t1), _locate(self.time, t2)
        top = _locate(self.mass, np.minimum(m1, m2))
        bottom = _locate(self.mass, np.maximum(m1, m2))
        energy = self._above(start, end, bottom) - self._above(start, end, top)
        return energy if energy.ndim else float(energy)

    def energy_above(self, mass: Any) -> Any:
        """The energy of the whole run above a mass, as the Fortran ``heat_above`` gives it.

        Parameters
        ----------
        mass
            The baryon mass above a place, such as a code's outermost zone: g, or a Quantity.

        Returns
        -------
        float or numpy.ndarray
            Local energy in erg.
        """
        mass = np.maximum(numbers(mass, "a mass", "g"), 0.0)
        return self.energy_between(self.time[0], self.time[-1], 0.0, mass)

    def _above(self, start: "_Between", end: "_Between", mass: "_Between") -> Floats:
        # Differences come first, so that a step or a zone without heat gets exactly 0.
        def during(column: Integers) -> Floats:
            first, last = self.energy[start.node, column], self.energy[end.node, column]
            before = start.share * (self.energy[start.next, column] - first)
            beyond = end.share * (self.energy[end.next, column] - last)
            return (last - first) + (beyond - before)

        upper, lower = during(mass.node), during(mass.next)
        return upper + mass.share * (lower - upper)

    def write(self, folder: PathLike) -> tuple[Path, Path]:
        """Write the table and the Fortran module that reads it: both, or neither.

        Parameters
        ----------
        folder
            It is made if it is missing.

        Returns
        -------
        tuple of Path
            ``heat.dat`` and ``magcrust_heat.f90`` in that folder.
        """
        folder = checked_path(folder, "the output folder")
        table, module = folder / TABLE_NAME, folder / MODULE_NAME
        fortran = resources.files("magcrust.io").joinpath(MODULE_NAME).read_text("ascii")
        contents = {table: _as_text(self), module: fortran}
        make_folder(folder)
        write_files(contents)
        return table, module

    @classmethod
    def read(cls, path: PathLike) -> "HeatSource":
        """Read a table that `write` or ``decay --format source`` wrote.

        Parameters
        ----------
        path
            The table, or the folder that holds it as ``heat.dat``.

        Returns
        -------
        HeatSource
            With exactly the numbers that were written.
        """
        path = checked_path(path, "the heat source")
        return _from_text(read_text(path / TABLE_NAME if path.is_dir() else path))


def _is_meta(meta: object) -> bool:
    return (
        isinstance(meta, dict)
        and isinstance(meta.get("settings", {}), dict)
        and isinstance(meta.get("notes", ()), list | tuple)
    )


class _Between(NamedTuple):
    """Where values lie on an axis: ``share`` of the way from ``node`` to ``next``."""

    node: Integers
    next: Integers
    share: Floats


def _locate(axis: Floats, values: Floats) -> _Between:
    values = np.clip(values, axis[0], axis[-1])
    node = np.searchsorted(axis, values, side="right") - 1
    following = np.minimum(node + 1, len(axis) - 1)
    width = np.where(following > node, axis[following] - axis[node], 1.0)
    return _Between(node, following, (values - axis[node]) / width)


def _as_text(source: HeatSource) -> str:
    def line(values: list[float]) -> str:
        return " ".join(repr(value) if value else "0" for value in values)

    try:
        meta = json.dumps(source.meta, allow_nan=False)
    except (TypeError, ValueError) as error:
        raise InputError(f"the source's meta can't be written as JSON: {error}") from error
    remarks = [
        f"Written by magcrust {__version__}. {source._summary()}",
        *(f"Note: {note}" for note in source.meta.get("notes", ())),
        *_LAYOUT,
    ]
    sums = [math.fsum(array.flat) for array in (source.time, source.mass, source.energy)]
    lines = [
        f"{_TITLE} {FORMAT_VERSION}",
        *(f"# {header_line(remark)}" for remark in remarks),
        f"{_META} {meta}",
        f"{len(source.time)} {len(source.mass)}",
        line(source.mass.tolist()),
        *map(line, np.column_stack([source.time, source.energy]).tolist()),
        f"{_END} {line(sums)}",
    ]
    return "\n".join(lines) + "\n"


def _from_text(text: TextFile) -> HeatSource:
    lines = _content(text)
    _check_title(text, *next(lines, (1, "")))

    def take(count: int, what: str, label: str = "") -> Floats:
        """The numbers on the next line, after its label."""
        number, line = next(lines, (None, ""))
        if number is None:
            raise text.error(f"it is cut short: it ends before {what}")
        try:
            values = np.array(line.removeprefix(label).split(), float)
        except ValueError:
            values = np.empty(0)
        if len(values) != count or not np.isfinite(values).all() or not line.startswith(label):
            raise text.error(f"it is damaged: expected {count} numbers, for {what}", number)
        return values

    counts = take(2, "the numbers of times and of masses")
    if (counts < 2).any() or (counts % 1).any():
        raise text.error("it is damaged: the numbers of times and of masses must be 2 or more")
    times, masses = map(int, counts)
    mass = take(masses, "the masses")
    rows = np.array([take(1 + masses, f"time {i + 1} of {times}") for i in range(times)])
    time, energy = rows[:, 0], rows[:, 1:]
    sums = take(3, "the last line's sums", _END)
    if extra := next(lines, None):
        raise text.error("it is damaged: something follows the last line", extra[0])
    arrays = {"times": time, "masses": mass, "energies": energy}
    for (name, array), written in zip(arrays.items(), sums, strict=True):
        with np.errstate(over="ignore", invalid="ignore"):
            allowed = _SUM_TOLERANCE * np.abs(array).sum()
            intact = abs(array.sum() - written) <= allowed < np.inf
        if not intact:
            raise text.error(f"it is damaged: the {name} don't add up to the last line's sum")
    meta = _meta(text)
    try:
        return HeatSource(time, mass, energy, meta)
    except InputError as error:
        raise text.error(f"it is damaged: {error}") from None


def _content(text: TextFile) -> Iterator[tuple[int, str]]:
    """The lines that are neither blank nor comments, with their numbers."""
    for number, line in enumerate(map(str.strip, text.lines), 1):
        if line and not line.startswith("#"):
            yield number, line


def _check_title(text: TextFile, number: int, line: str) -> None:
    title = re.fullmatch(_TITLE + r" +([0-9]{1,6})", line)
    if not title:
        raise text.error(
            f'it is no heat source: one starts with "{_TITLE} {FORMAT_VERSION}"', number
        )
    if int(title[1]) != FORMAT_VERSION:
        raise text.error(
            f"it has format {title[1]}, but magcrust {__version__} reads format {FORMAT_VERSION}: "
            "upgrade magcrust, or write the table again",
            number,
        )


def _meta(text: TextFile) -> Any:
    for number, line in enumerate(map(str.strip, text.lines), 1):
        if line.startswith(_META):
            try:
                return json.loads(line.removeprefix(_META))
            except ValueError:
                raise text.error("it is damaged: the metadata is not JSON", number) from None
    raise text.error(f'it is damaged: the line "{_META} ...", which says what it holds, is gone')
