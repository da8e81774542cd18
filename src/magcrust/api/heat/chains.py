"""One nuclide's captures: its chain, and its first threshold."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, fields
from magcrust._support.types import Floats
from magcrust.api.arguments import (
    Corrections,
    FieldsLike,
    Madelung,
    Method,
    NumberLike,
    NumbersLike,
    Transitions,
    Units,
)
from magcrust.api.heat.reactions import off_table_notes, reaction_columns
from magcrust.api.heat.temperatures import checked_temperatures, over_temperatures
from magcrust.api.heat.totals import as_lists, chain_sums
from magcrust.api.setup import Setup
from magcrust.api.views import threshold_view
from magcrust.captures.chain import KINDS, SINGLE, follow
from magcrust.constants import B_REL
from magcrust.errors import InputError, MassTableError
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, LevelsLike, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource
from magcrust.nuclide import Nuclide, NuclideLike

if TYPE_CHECKING:
    from astropy.table import QTable
    from astropy.units import Quantity


def _start(nuclide: NuclideLike, b_star: Floats, setup: Setup) -> tuple[Nuclide, list[str]]:
    nuclide = Nuclide.parse(nuclide)
    setup.model.masses.entry(nuclide)
    return nuclide, field_notes(b_star.max(initial=0.0))


def _meta(setup: Setup, nuclide: Nuclide, b_star: np.ndarray, notes: list[str]) -> dict[str, Any]:
    if b_star.ndim:
        return setup.meta(notes, nuclide=str(nuclide), fields=b_star.size)
    return setup.meta(notes, b_star=float(b_star), nuclide=str(nuclide))


def capture_chain(
    nuclide: NuclideLike,
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    temperature: NumbersLike | None = None,
    temperature_min: NumberLike | None = None,
    temperature_max: NumberLike | None = None,
    points: int | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> "QTable":
    """One nuclide's captures from zero pressure down to neutron emission.

    Parameters
    ----------
    nuclide
        A name such as ``"56Fe"``, or ``(Z, A)``.
    b_star, field
        As for `outer_crust`. An array gives the chain at each field, with a ``b_star`` column.
    masses, method, madelung, corrections, units
        As for `outer_crust`.
    transitions, levels, level, compression_time, log_ft, strengths
        As for `heat_sources`.
    temperature, temperature_min, temperature_max, points
        As for `heat_sources`. With several fields too, each temperature has every field.

    Returns
    -------
    QTable
        One row a reaction, with its threshold and its heat in MeV per nucleus: that of cold,
        instant captures with no neutrino loss, which is the paper's maximum for the chosen
        transitions. A temperature adds the net heat, as in `heat_sources`. ``meta["totals"]`` has
        the whole chain's heat at each field and temperature.

    Examples
    --------
    >>> print(*capture_chain("56Fe", b_star=100)["product"][:4])
    56Cr 56Ti 56Ca 56Ar
    """
    setup = Setup.checked(masses, method, madelung, units, corrections)
    setup = setup.with_captures(transitions, levels, level)
    temperature, kelvins = checked_temperatures(
        temperature, temperature_min, temperature_max, points
    )
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    b_star = fields(b_star, field)
    table_of = partial(chain_table, nuclide, b_star)
    return over_temperatures(table_of, setup, kelvins, fields=b_star.size).to_qtable()


def chain_table(nuclide: NuclideLike, b_star: Floats, setup: Setup) -> ResultTable:
    """The table of `capture_chain`, at one field or a flat array of them."""
    nuclide, notes = _start(nuclide, b_star, setup)
    if b_star.ndim > 1:
        raise InputError("a table takes one field or a flat list of them; threshold() takes more")
    chains = follow(setup.model, setup.level, nuclide.z, nuclide.a, b_star)
    notes += off_table_notes(setup, chains, *nuclide)
    of_lane = b_star.reshape(-1)
    found = reaction_columns(
        setup, chains, np.zeros(b_star.size), of_lane, with_curves=not b_star.ndim
    )
    meta = _meta(setup, nuclide, b_star, notes + found.notes) | found.extra_meta
    totals = chain_sums(found.columns, chains.reactions.lane, b_star.size)
    meta["totals"] = as_lists({"b_star": b_star, **totals} if b_star.ndim else totals)
    if not b_star.ndim:
        return ResultTable.build("capture", found.columns, meta)
    of_row = of_lane[chains.reactions.lane]
    columns = {"b_star": of_row, "field": of_row * B_REL, **found.columns}
    return ResultTable.build("sweep", columns, meta)


@dataclass(frozen=True, eq=False)
class CaptureThreshold:
    """A nuclide's first reaction. Every array has the shape of the fields given to `threshold`.

    Attributes
    ----------
    b_star
        The fields, in units of B_rel.
    pressure
        Where the reaction opens: in dyn/cm², or in MeV/fm³ with ``units="nuclear"``.
    n_b, rho
        The parent's baryon density there, in fm⁻³, and its mass density, in g/cm³.
    gamma_e
        The electrons' Fermi energy there, over m_e c².
    heat
        In MeV per nucleus, of a cold, instant capture with no neutrino loss.
    kind
        ``"double"``, ``"single"`` or ``"neutron-emission"``.
    meta
        The settings, sources and notes.
    """

    b_star: np.ndarray
    pressure: "Quantity"
    n_b: "Quantity"
    rho: "Quantity"
    gamma_e: np.ndarray
    heat: "Quantity"
    kind: np.ndarray
    meta: dict[str, Any]

    def _repr_html_(self) -> str:
        return threshold_view(self)


def threshold(
    nuclide: NuclideLike,
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
) -> CaptureThreshold:
    """Where a nuclide first captures, and the heat released, over an array of fields.

    Parameters
    ----------
    nuclide, masses, method, madelung, corrections, units, transitions, levels, level
        As for `capture_chain`. The matter is cold, and the capture instant.
    b_star, field
        As for `outer_crust`, but an array of any shape.

    Returns
    -------
    CaptureThreshold
        Quantities in the shape of the fields.

    Examples
    --------
    >>> threshold("56Fe", b_star=[0, 2000]).heat.round(3)
    <Quantity [2.075, 2.09 ] MeV>
    """
    from astropy.units import Quantity

    setup = Setup.checked(masses, method, madelung, units, corrections)
    setup = setup.with_captures(transitions, levels, level)
    b_star = fields(b_star, field)
    nuclide, notes = _start(nuclide, b_star, setup)
    model = setup.model
    found, missing = follow(model, setup.level, nuclide.z, nuclide.a, b_star, first_only=True)
    if missing.any():
        raise MassTableError(
            f"{nuclide} runs off the mass table: {setup.masses.name} has no Q value for its "
            f"capture to {Nuclide(nuclide.z - 1, nuclide.a)}"
        )
    if (found.kind == SINGLE).any():  # perhaps only for want of the next mass
        whole = follow(model, setup.level, nuclide.z, nuclide.a, b_star.flat[0])
        if len(whole.reactions.z) == 1:
            notes += off_table_notes(setup, whole, *nuclide)
    columns = {
        "pressure": found.pressure,
        "n_b": found.n_b,
        "rho": found.rho(model),
        "heat": found.heat,
    }
    table = ResultTable.build("threshold", columns, _meta(setup, nuclide, b_star, notes))
    table.meta["mass_source"] = model.masses.source(found.entries[:1].ravel())
    return CaptureThreshold(
        b_star=b_star,
        gamma_e=found.gamma.reshape(b_star.shape),
        kind=np.array(KINDS)[found.kind].reshape(b_star.shape),
        meta=table.meta,
        **{name: Quantity(table[name].reshape(b_star.shape), table.unit(name)) for name in columns},
    )
