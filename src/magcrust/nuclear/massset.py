"""Several mass tables used together, and the rules for which one gives what.

* The composition takes each nuclide from the leftmost table that has it, passing over the
  evaluations' estimates (``#``) unless nothing else has the nuclide.
* A Q value takes both its masses from one table, estimates included: the leftmost that has both.
  A measured mass minus a model's would be off by the model's error, up to 2 MeV.
* Short tables at the head of the list are new measurements. For Q values they are laid over the
  first full table.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from magcrust._support.types import Floats, Integers
from magcrust.constants import ATOMIC_MASS_UNIT
from magcrust.errors import MassTableError
from magcrust.nuclear.shipped import shipped_table
from magcrust.nuclear.table import COARSE, MassTable, nuclide_key
from magcrust.nuclide import Nuclide, NuclideLike

SHORT = 1000  # rows; evaluations and models have thousands
_NAMED = 6  # nuclides that a note lists
_FEWEST_FOR_RMS = 10


def electron_binding(z: Integers | int) -> Floats:
    """The binding energy of an atom's electrons in MeV (fit of Lunney et al. 2003, Eq. A4)."""
    return np.asarray(1.44381e-5 * z**2.39 + 1.55468e-12 * z**5.35)


@dataclass(frozen=True, eq=False, repr=False)
class MassSet:
    """Mass tables in order of precedence. `magcrust.load_masses` makes one.

    Pass it as ``masses=`` to read and check the files only once.

    Attributes
    ----------
    name
        The tables' names, joined by ``+``.
    """

    _tables: tuple[MassTable, ...]

    @property
    def name(self) -> str:
        """The tables' names, joined by ``+``."""
        return "+".join(table.name for table in self._tables)

    def __repr__(self) -> str:
        return f"<MassSet {self.name}>"

    def _repr_html_(self) -> str:
        from magcrust._support.markup import Grid, page

        head = [("table", "kind", "nuclides", "credit")]
        rows = [(one.name, one.kind, str(len(one)), one.reference) for one in self._tables]
        tables = Grid("The first table that has a nuclide gives its mass.", head, rows)
        return page(f"Mass set {self.name}", [], [tables], self._data.notes)

    def mass_excess(self, nuclide: NuclideLike) -> float:
        """The atomic mass excess that the composition uses.

        Parameters
        ----------
        nuclide
            Such as ``"80Zn"``.

        Returns
        -------
        float
            In MeV.
        """
        data = self._data
        return float(data.excess[data.entry(Nuclide.parse(nuclide))])

    @cached_property
    def _settings(self) -> dict[str, str]:
        """What a result records: the names, and what a user's files were taken to hold."""
        taken = {table.binding for table in self._tables} - {None}
        if not taken:
            return {"masses": self.name}
        return {"masses": self.name, "binding": "nuclear" if "nuclear" in taken else "atomic"}

    @cached_property
    def _data(self) -> "MassEntries":
        return MassEntries(self.name, self._tables)


class MassEntries:
    """A mass set laid out for the solvers: all its tables' rows end to end, as *entries*."""

    def __init__(self, name: str, tables: Sequence[MassTable]) -> None:
        self.name = name
        self.tables = tuple(tables)
        self.z, self.a, self.excess, self.sigma, self.estimated = (
            np.concatenate([getattr(table, column) for table in tables])
            for column in ("z", "a", "excess", "sigma", "estimated")
        )
        self.table = np.repeat(np.arange(len(tables)), [len(table) for table in tables])
        # How many tables at the head are new measurements.
        self.new = 0
        while self.new < len(tables) - 1 and _is_short(tables[self.new]):
            self.new += 1
        for t, table in enumerate(tables):
            # A model's rms error covers its rounding, but a measurement has nothing else.
            if table.rounding is not None and self.is_measurement(t):
                coarse = np.isnan(table.sigma) & (table.rounding >= COARSE)
                self.sigma[self.table == t] = np.where(coarse, table.rounding, table.sigma)

        # Entries by [Z, N], -1 for none; the margins let callers look past the edge.
        self._shape = (int(self.z.max()) + 2, int((self.a - self.z).max()) + 5)
        self.grid = self._grid(self.table >= 0)
        self.chosen: Integers = self.grid[self.grid >= 0]  # sorted by Z and then A
        group = np.maximum(self.table - self.new, 0)
        self.pair_grids = np.stack([self._grid(group == g) for g in range(group[-1] + 1)])

    def __reduce__(self) -> tuple[type, tuple[str, tuple[MassTable, ...]]]:
        return MassEntries, (self.name, self.tables)  # the rest is quicker to rebuild than to send

    def _grid(self, members: NDArray[np.bool_]) -> Integers:
        grid = np.full(self._shape, -1)
        for estimated in (True, False):  # what is written last wins
            for table in reversed(range(len(self.tables))):
                i = np.flatnonzero(members & (self.table == table) & (self.estimated == estimated))
                grid[self.z[i], self.a[i] - self.z[i]] = i
        return grid

    def find(self, z: int, a: int) -> int:
        """The entry that the composition uses for a nuclide, or -1."""
        inside = 0 <= z < self._shape[0] and 0 <= a - z < self._shape[1]
        return int(self.grid[z, a - z]) if inside else -1

    def entry(self, nuclide: Nuclide) -> int:
        """As `find`, but a missing nuclide is an error."""
        if (found := self.find(*nuclide)) >= 0:
            return found
        known = self.a[self.z == nuclide.z]
        hint = "it has no isotope of that element"
        if known.size:
            nearest = Nuclide(nuclide.z, int(known[np.abs(known - nuclide.a).argmin()]))
            hint = f"the nearest is {nearest}"
        raise MassTableError(f"the mass set {self.name} has no {nuclide}; {hint}")

    def nuclide(self, entry: int) -> Nuclide:
        return Nuclide(int(self.z[entry]), int(self.a[entry]))

    def source(self, entries: Sequence[int] | Integers) -> str:
        """Name the tables behind some entries, with ``#`` where an estimate was used."""
        marks: dict[int, bool] = {}
        for i in entries:
            if i >= 0:
                marks[self.table[i]] = marks.get(self.table[i], False) or self.estimated[i]
        return "+".join(self.tables[t].name + ("#" if marks[t] else "") for t in sorted(marks))

    @cached_property
    def binding(self) -> Floats:
        """What turns each entry's atomic mass into M′ of Eq. 1, in MeV."""
        return electron_binding(np.arange(self._shape[0]))[self.z]

    def ion_mass(self, entries: Integers) -> Floats:
        """M′ of Eq. 1 in MeV: the nucleus and its electrons' rest mass."""
        return self.a[entries] * ATOMIC_MASS_UNIT + self.excess[entries] + self.binding[entries]

    def is_measurement(self, table: int) -> bool:
        return table < self.new or self.tables[table].kind == "evaluation"

    def model_error(self, table: int) -> float:
        """A table's `rms_distance` from the set's own evaluation, or AME2020 if it has none."""
        evaluations = [t for t in self.tables[self.new :] if t.kind == "evaluation"]
        measured = evaluations[0] if evaluations else shipped_table("ame2020")
        return rms_distance(self.tables[table], measured)

    @cached_property
    def notes(self) -> list[str]:
        """What the readers assumed, and which new measurements a capture can't use."""
        notes = [note for table in self.tables for note in table.notes]
        i = np.flatnonzero((self.table < self.new) & (self.z > 1))
        partner = self.pair_grids[0, self.z[i] - 1, self.a[i] - self.z[i] + 1]
        if lonely := [str(self.nuclide(entry)) for entry in i[partner < 0]]:
            names = ", ".join(lonely[:_NAMED])
            if len(lonely) > _NAMED:
                names += f" and {len(lonely) - _NAMED} more"
            notes.append(
                f"the new mass of {names} counts for the layers but not for its own capture: "
                f"a Q value needs the daughter's mass from {self.tables[self.new].name} or from you"
            )
        return notes


def rms_distance(model: MassTable, evaluation: MassTable) -> float:
    """In MeV, over the measured masses that both have; NaN if those are fewer than ten."""
    firm = ~evaluation.estimated
    keys = nuclide_key(evaluation.z, evaluation.a)[firm]
    _, i, j = np.intersect1d(nuclide_key(model.z, model.a), keys, return_indices=True)
    if i.size < _FEWEST_FOR_RMS:
        return np.nan
    return float(np.sqrt(np.mean((model.excess[i] - evaluation.excess[firm][j]) ** 2)))


def _is_short(table: MassTable) -> bool:
    return table.kind != "model" and len(table) < SHORT
