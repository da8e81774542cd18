"""The table of cumulative heat that a cooling code asks for the energy of each zone and step.

The energy E(t, m) released up to the time t above the mass m is bilinear between its nodes. With a
temperature axis, there is such a table E_k for each node T_k, and between two nodes

    E = E_k + w (E_k+1 − E_k),    w = ((T/T_k)^p − 1) / ((T_k+1/T_k)^p − 1).

Each interval has one exponent p. So the weight depends on T alone, and zones and steps add up.

``magcrust_heat.f90`` interpolates in the same way. Change the two together.
"""

from dataclasses import dataclass, field
from functools import cached_property
from importlib import resources
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.absent import AbsentError
from magcrust._support.checksum import identity
from magcrust._support.inputs import numbers
from magcrust._support.markup import page
from magcrust._support.types import Floats, Integers, PathLike
from magcrust.errors import InputError
from magcrust.io.exporting import checked_path
from magcrust.io.files import make_folder, write_files
from magcrust.io.source.heat_file import Contents, as_text, from_text
from magcrust.io.text.decoding import read_text

TABLE_NAME, MODULE_NAME, HEADER_NAME = "heat.dat", "magcrust_heat.f90", "magcrust_heat.h"
FILE_NAMES = (TABLE_NAME, MODULE_NAME, HEADER_NAME)
_E_FOLDS = (1e-6, 700.0)  # of T^p over an interval: beyond these, w is lost to rounding or overflow


@dataclass(frozen=True, eq=False, repr=False)
class HeatSource:
    """Heat as cumulative energy over time and baryon mass, for a cooling code.

    Between its nodes the table is bilinear, so the zones and time steps of any grid add up to
    exactly the total. Beyond it nothing is released. `Heating.source` makes one.

    `HeatingRange.source` makes one that responds to the temperature. A zone colder than its range
    gets the coldest table's heat and none of its cooling. A hotter one gets the hottest table.

    Attributes
    ----------
    time
        Rising times in s, as measured far away.
    mass
        Rising masses in g, from 0: the baryons that lie above, times the atomic mass unit.
    energy
        ``energy[i, j]`` is the local energy in erg released up to ``time[i]`` above ``mass[j]``.
        It may fall, since net heat can be negative. With a temperature axis, ``energy[k]`` is
        such a table for ``temperature[k]``.
    meta
        The settings, sources and notes of the run. It is net heat if there is a temperature axis
        or the settings have the key ``temperature_kelvin``, and the cold heat otherwise.
    temperature
        Rising local temperatures in K; None for a source that doesn't respond.
    exponent
        For each interval between those, the p such that the energy is linear in T^p; 1 by default.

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
    temperature: Floats | None = None
    exponent: Floats | None = None

    def __post_init__(self) -> None:
        axes = {"times": self._frozen("time", "s"), "masses": self._frozen("mass", "g")}
        if self.temperature is not None:
            axes = {"temperatures": self._frozen("temperature", "K"), **axes}
        for name, axis in axes.items():
            if axis.ndim != 1 or len(axis) < 2 or not (np.diff(axis) > 0).all():
                raise InputError(f"the source's {name} must be two or more numbers that rise")
        if self._frozen("energy", "erg").shape != tuple(map(len, axes.values())):
            sizes = " and ".join(f"{len(axis)} {name}" for name, axis in axes.items())
            raise InputError(
                f"the source has {sizes}, but its energy has the shape {self.energy.shape}"
            )
        if not _is_meta(self.meta):
            raise InputError(
                "the source's meta must be a dict, with any settings a dict and any notes a list"
            )
        if self.mass[0] != 0:
            raise InputError("the source's masses must start at 0, the surface")
        if self.energy[..., 0, :].any() or self.energy[..., 0].any():
            raise InputError(
                "the source's energy is cumulative, so it must be 0 at the first time and at mass 0"
            )
        if self.temperature is not None:
            self._settle_exponents(self.temperature)
        elif self.exponent is not None:
            raise InputError("the source's exponents need its temperatures")

    def _frozen(self, name: str, unit: str) -> Floats:
        """Replace an attribute by a read-only array in its unit."""
        array = numbers(getattr(self, name), f"the source's {name}", unit).copy()
        array.flags.writeable = False
        object.__setattr__(self, name, array)
        return array

    def _settle_exponents(self, kelvin: Floats) -> None:
        if kelvin[0] <= 0:
            raise InputError("the source's temperatures must be above 0")
        widths = np.diff(np.log(kelvin))
        if self.exponent is None:
            object.__setattr__(self, "exponent", np.ones_like(widths))
        exponent, (fewest, most) = self._frozen("exponent", ""), _E_FOLDS
        if exponent.shape != widths.shape:
            raise InputError("the source needs one exponent for each interval of temperature")
        if not ((fewest <= exponent * widths) & (exponent * widths <= most)).all():
            raise InputError(
                f"the source's exponents must be positive, and make T^p grow by {fewest:g} to "
                f"{most:g} e-folds from each temperature to the next"
            )

    def __repr__(self) -> str:
        held = f"{self.total:.3g} erg" if self.temperature is None else self._range()
        return f"<HeatSource: {held} over {len(self.time)} times and {len(self.mass)} masses>"

    def _repr_html_(self) -> str:
        size = f"{len(self.time)} times by {len(self.mass)} masses"
        return page("Heat source", [self._summary(), size], [], self.meta.get("notes", ()))

    def _range(self) -> str:
        kelvin = np.asarray(self.temperature)
        return f"{len(kelvin)} temperatures from {kelvin[0]:.6g} to {kelvin[-1]:.6g} K"

    def _summary(self) -> str:
        if self.temperature is not None:
            return f"It holds the net heat, after the neutrinos' share, at {self._range()}."
        if "temperature_kelvin" in self.meta.get("settings", {}):
            return f"It holds {self.total:.6g} erg of net heat, after the neutrinos' share."
        return (
            f"It holds {self.total:.6g} erg, the heat of cold, instant captures with no neutrino "
            "loss."
        )

    @property
    def total(self) -> float:
        """The local energy of the whole run, in erg. With a temperature axis, use `total_at`."""
        if self.temperature is not None:
            raise AbsentError(f"this source has {self._range()}: use total_at(temperature)")
        return float(self.energy[-1, -1])

    def total_at(self, temperature: Any) -> Any:
        """The energy of the whole run at a fixed temperature, as the Fortran ``heat_total``.

        Parameters
        ----------
        temperature
            As for `energy_between`.

        Returns
        -------
        float or numpy.ndarray
            Local energy in erg.
        """
        return self.energy_above(self.mass[-1], temperature)

    def energy_between(self, t1: Any, t2: Any, m1: Any, m2: Any, temperature: Any = None) -> Any:
        """The energy released in one zone and time step, as the Fortran ``heat_energy`` gives it.

        Parameters
        ----------
        t1, t2
            The step's start and end: s as measured far away, or Quantities.
        m1, m2
            The baryon masses above the zone's two faces, in either order: g, or Quantities.
        temperature
            The zone's own, not redshifted: K, or a Quantity. A source with a temperature axis
            needs it, and any other doesn't depend on it.

        Returns
        -------
        float or numpy.ndarray
            Local energy in erg. Arrays broadcast.
        """
        t1, t2 = (numbers(t, "a time", "s") for t in (t1, t2))
        m1, m2 = (numbers(m, "a mass", "g") for m in (m1, m2))
        asked = (t1, t2, m1, m2, self._kelvin(temperature))
        try:
            t1, t2, m1, m2, kelvin = np.broadcast_arrays(*asked)
        except ValueError:
            shapes = ", ".join(str(x.shape) for x in asked)
            raise InputError(
                f"the times, masses and temperature don't broadcast: {shapes}"
            ) from None
        if (t2 < t1).any():
            raise InputError("a time step ends before it starts: t2 is less than t1")
        masses = (_locate(self.mass, m) for m in (np.minimum(m1, m2), np.maximum(m1, m2)))
        zone = _ZoneStep(_locate(self.time, t1), _locate(self.time, t2), *masses)
        if self.temperature is None:
            energy = zone.energy(self.energy[None], 0)
        else:
            energy = self._responding(zone, self.temperature, kelvin)
        return energy if energy.ndim else float(energy)

    def _kelvin(self, temperature: Any) -> Floats:
        if temperature is None and self.temperature is not None:
            raise InputError(f"this source has {self._range()}: give the zone's temperature")
        kelvin = numbers(0.0 if temperature is None else temperature, "the temperature", "K")
        if (kelvin < 0).any():
            raise InputError(f"the temperature can't be negative ({kelvin.min():g} K)")
        return kelvin

    def _responding(self, zone: "_ZoneStep", nodes: Floats, kelvin: Floats) -> Floats:
        held = np.clip(kelvin, nodes[0], nodes[-1])
        k = np.minimum(np.searchsorted(nodes, held, side="right") - 1, len(nodes) - 2)
        p = np.asarray(self.exponent)[k]
        weight = ((held / nodes[k]) ** p - 1) / ((nodes[k + 1] / nodes[k]) ** p - 1)
        colder, hotter = zone.energy(self.energy, k), zone.energy(self.energy, k + 1)
        gains = np.maximum(zone.energy(self._gains[None], 0), 0.0)  # against rounding
        return np.where(kelvin < nodes[0], gains, colder + weight * (hotter - colder))

    @cached_property
    def _gains(self) -> Floats:
        """The coldest table, less each of its cells that cools."""
        coldest = self.energy if self.temperature is None else self.energy[0]
        cells = np.maximum(np.diff(np.diff(coldest, axis=0), axis=1), 0.0)
        return np.pad(cells.cumsum(axis=1).cumsum(axis=0), (1, 0))

    def energy_above(self, mass: Any, temperature: Any = None) -> Any:
        """The energy of the whole run above a mass, as the Fortran ``heat_above`` gives it.

        Parameters
        ----------
        mass
            The baryon mass above a place, such as a code's outermost zone: g, or a Quantity.
        temperature
            As for `energy_between`.

        Returns
        -------
        float or numpy.ndarray
            Local energy in erg.
        """
        mass = np.maximum(numbers(mass, "a mass", "g"), 0.0)
        return self.energy_between(self.time[0], self.time[-1], 0.0, mass, temperature)

    def write(self, folder: PathLike) -> tuple[Path, Path]:
        """Write the table, the Fortran module that reads it and its C header: all, or none.

        Parameters
        ----------
        folder
            It is made if it is missing.

        Returns
        -------
        tuple of Path
            ``heat.dat`` and ``magcrust_heat.f90`` in that folder. ``magcrust_heat.h`` is beside
            them.
        """
        folder = checked_path(folder, "the output folder")
        remarks = [f"Written by {identity()}. {self._summary()}"]
        remarks += [f"Note: {note}" for note in self.meta.get("notes", ())]
        table = Contents(*(getattr(self, name) for name in Contents._fields))
        contents = {folder / TABLE_NAME: as_text(table, remarks)}
        for name in (MODULE_NAME, HEADER_NAME):
            contents[folder / name] = resources.files(__package__).joinpath(name).read_text("ascii")
        make_folder(folder)
        write_files(contents)
        return folder / TABLE_NAME, folder / MODULE_NAME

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
        text = read_text(path / TABLE_NAME if path.is_dir() else path)
        contents = from_text(text)
        try:
            return HeatSource(*contents)
        except InputError as error:
            raise text.error(f"it is damaged: {error}") from None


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


class _ZoneStep(NamedTuple):
    """Where a time step and a zone lie on the axes."""

    start: _Between
    end: _Between
    top: _Between
    bottom: _Between

    def energy(self, tables: Floats, k: Integers | int) -> Floats:
        """What ``tables[k]`` releases there and then."""
        start, end = self.start, self.end

        # Differences come first, so that a step or a zone without heat gets exactly 0.
        def during(column: Integers) -> Floats:
            first, last = tables[k, start.node, column], tables[k, end.node, column]
            before = start.share * (tables[k, start.next, column] - first)
            beyond = end.share * (tables[k, end.next, column] - last)
            return (last - first) + (beyond - before)

        def above(mass: _Between) -> Floats:
            upper, lower = during(mass.node), during(mass.next)
            return upper + mass.share * (lower - upper)

        return above(self.bottom) - above(self.top)
