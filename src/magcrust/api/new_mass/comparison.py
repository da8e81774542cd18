"""What changes in a crust and its captures between one mass set and another."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust.api.arguments import NumberLike, Transitions
from magcrust.api.crust import Crust, buried_crust, require_crust, solved_crust
from magcrust.api.heat.sources import heat_table
from magcrust.api.labels import sources
from magcrust.api.new_mass.differences import layer_differences, reaction_differences
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.errors import MassTableError, with_flags
from magcrust.io.loading import ByNuclide, LevelsLike, MassesLike, load_masses
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource
from magcrust.nuclear.massset import MassSet

if TYPE_CHECKING:
    from astropy.table import QTable

NOTHING_DIFFERS = "nothing differs"  # how that note begins


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """What differs between two mass sets, at one field. `compare_masses` makes one.

    In its tables, ``_new`` marks the crust's own masses and ``_ref`` those that it is compared
    with. A ``_shift`` is new less reference. Rows that are the same in both are left out.

    Attributes
    ----------
    layers : QTable
        The layers that appear, vanish or move.
    reactions : QTable
        The captures that appear, vanish, or change their threshold or heat, in a uniform field.
    crust, reference : Crust
        The two crusts in full.
    """

    crust: Crust
    reference: Crust
    _setup: Setup  # the crust's, with the settings of the captures

    @cached_property
    def layers(self) -> "QTable":
        """The layers that appear, vanish or move."""
        return self._layers().to_qtable()

    @cached_property
    def reactions(self) -> "QTable":
        """The captures that appear, vanish, or change their threshold or heat."""
        return self._reactions().to_qtable()

    def __repr__(self) -> str:
        changes = ", ".join(f"{x['nuclide']} {x['status']}" for x in self._layers().records())
        sets = f"{self.crust.masses.name} against {self.reference.masses.name}"
        return f"<Comparison of {sets}: {changes or 'the same layers'}>"

    def _repr_html_(self) -> str:
        table = self._layers()
        return view("What the masses change", table.meta, {"layers": table})

    def _every_layer(self) -> ResultTable:
        """With the unchanged layers too, which the plot needs."""
        ref, new = self.reference._table(), self.crust._table()
        return self._joined("compared_layers", layer_differences(ref, new), ref, new)

    def _layers(self) -> ResultTable:
        return self._changed(self._every_layer(), "the layers and their boundaries")

    def _reactions(self) -> ResultTable:
        new = heat_table(self.crust, self._setup)
        ref = heat_table(self.reference, self._setup.with_masses(self.reference.masses))
        result = "compared_net_heat" if self._setup.rates else "compared_heat"
        table = self._joined(result, reaction_differences(ref, new), ref, new)
        table.meta["totals"] = {
            f"{name}_{side}": one.meta["totals"][name]
            for name in new.meta["totals"]
            for side, one in (("ref", ref), ("new", new))
        }
        return self._changed(table, "the captures, their thresholds and their heats")

    def _joined(
        self, result: str, columns: dict[str, Any], ref: ResultTable, new: ResultTable
    ) -> ResultTable:
        tables = dict.fromkeys([*self.crust.masses._tables, *self.reference.masses._tables])
        by_hand = [f"manual masses {one.reference}" for one in tables if one.name == "manual"]
        meta = {
            "settings": new.meta["settings"] | {"compare_with": self.reference.masses.name},
            "sources": new.meta["sources"] | sources(tables),
            "notes": list(dict.fromkeys([*by_hand, *new.meta["notes"], *ref.meta["notes"]])),
        }
        return ResultTable.in_users_units(result, columns, meta)

    def _changed(self, table: ResultTable, what: str) -> ResultTable:
        table = table.take(np.flatnonzero(table["status"] != ""))
        if not len(table):
            sets = f"{self.crust.masses.name} as with {self.reference.masses.name}"
            table.meta["notes"].append(f"{NOTHING_DIFFERS}: {what} are the same with {sets}")
        return table


def compare_masses(
    crust: Crust,
    compare_with: MassesLike,
    *,
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> Comparison:
    """Compare a crust and its captures with those of another mass set.

    Parameters
    ----------
    crust
        From `outer_crust`, with the new masses.
    compare_with
        The reference masses, as `outer_crust` takes them. All else is as in ``crust``; a buried
        field keeps its share of the weight, and so is the same at each pressure.
    transitions, levels, level, temperature, compression_time, log_ft, strengths
        As for `heat_sources`, with one temperature. They count for the ``reactions``.

    Returns
    -------
    Comparison
        Its ``layers`` and ``reactions`` list what differs, and `plot` draws the two crusts.

    Examples
    --------
    >>> from magcrust import load_masses, outer_crust
    >>> crust = outer_crust(b_star=0, masses=load_masses(mass_excess={"79Cu": -43.5}))
    >>> for row in compare_masses(crust, "ame2016+hfb24").layers:
    ...     print(row["nuclide"], row["status"])
    80Zn moves
    79Cu appears
    78Ni moves
    """
    setup = require_crust(crust)._setup.with_captures(transitions, levels, level)
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    return compared(crust, load_masses(compare_with), setup)


def compared(crust: Crust, masses: MassSet, setup: Setup) -> Comparison:
    """The result of `compare_masses`. The ``setup`` extends the crust's own."""
    other = crust._setup.with_masses(masses)
    try:
        if crust._buried:
            reference = buried_crust(crust.b_star, other, crust.buried_share, None)
        else:
            reference = solved_crust(crust.b_star, other)
    except MassTableError as error:
        raise MassTableError(with_flags(error).replace("--masses", "--compare-with")) from None
    return Comparison(crust, reference, setup)
