"""The heat sources of a crust: every capture of every layer."""

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from magcrust._support.types import Integers
from magcrust.api.arguments import NumberLike, NumbersLike, Transitions
from magcrust.api.crust import Crust, require_crust
from magcrust.api.heat.provenance import chain_sources
from magcrust.api.heat.reactions import off_table_notes, reaction_columns
from magcrust.api.heat.temperatures import checked_temperatures, over_temperatures
from magcrust.api.heat.totals import (
    ALL_COMPRESSED,
    as_lists,
    chain_names,
    crust_sums,
    layer_notes,
    layer_sums,
    sweep_layers,
)
from magcrust.api.labels import names
from magcrust.api.setup import Setup
from magcrust.captures.chain import follow_layers
from magcrust.constants import ERG_PER_MEV
from magcrust.crust.layers import BOTTOM, TOP, Layers
from magcrust.errors import InputError
from magcrust.io.loading import ByNuclide, LevelsLike
from magcrust.io.results.table import ResultTable, layer_totals
from magcrust.io.text.source import TableSource
from magcrust.star.structure import BARYON_MASS, Structure

if TYPE_CHECKING:
    from astropy.table import QTable


class HeatColumns(NamedTuple):
    """The chains of the layers of one crust or of many, ready for a table."""

    columns: dict[str, Any]  # by reaction
    totals: dict[str, Any]  # by layer
    crust: Integers  # of each reaction
    chain_sources: dict[str, str]  # the mass tables, by `chain_names`
    notes: list[str]  # already warned of
    extra_meta: dict[str, Any]


def heat_sources(
    crust: Crust,
    *,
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
    """Every capture that each layer's matter goes through under compression, at the crust's field.

    ``heat`` is that of cold, instant captures with no neutrino loss: the paper's maximum for the
    chosen transitions. With a temperature, ``net_heat`` is what stays in the crust, at the rates of
    the known transitions. ``energy`` is for a whole layer compressed that far, whether or not the
    field could do it; `decay` gives what a falling field releases.

    Parameters
    ----------
    crust
        From `outer_crust`, with no buried field.
    transitions
        ``"ground"`` (the default), or ``"allowed"`` for the daughter's lowest Gamow–Teller level.
    levels
        ENSDF, RIPL or CSV files whose levels go ahead of the shipped ones; implies ``"allowed"``.
    level
        Levels set by hand, by daughter: ``{"56Mn": 0.1105}`` in MeV, or ``"56Mn=110.5keV"``.
    temperature
        In K, from 0 to 5e9. It turns the rates on. An array gives the table at each of them.
    temperature_min, temperature_max, points
        Or a range: so many temperatures, 21 by default, spaced evenly in log T.
    compression_time
        The years in which the pressure grows by e; 1e4 by default. This and the next two need a
        temperature.
    log_ft
        Of the transitions that no one has measured; 5 by default.
    strengths
        A file or table of your own transitions, which replace all others in the pairs named.

    Returns
    -------
    QTable
        One row a reaction, with heats in MeV per nucleus. A temperature adds ``net_heat``,
        ``neutrino_loss``, ``pressure_half`` and ``ft_source``, and the net heat with the assumed ft
        values ten times larger (``net_heat_slow``) and smaller (``net_heat_fast``). Those two are
        a sensitivity, not an error bar. Several temperatures add a column ``temperature``.
        `layer_heat` sums the rows by layer, and ``meta["totals"]`` has the whole crust's energy.
    """
    setup = require_crust(crust)._setup.with_captures(transitions, levels, level)
    temperature, kelvins = checked_temperatures(
        temperature, temperature_min, temperature_max, points
    )
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    return over_temperatures(partial(heat_table, crust), setup, kelvins).to_qtable()


def heat_table(crust: Crust, setup: Setup) -> ResultTable:
    """The table of `heat_sources`. The ``setup`` extends the crust's own."""
    crust._require_one_field("heat")
    found = heat_columns(setup, crust._layers, crust._structure)
    meta = crust._meta(setup, [*found.notes, ALL_COMPRESSED])
    meta["totals"] = as_lists(crust_sums(found.columns, found.crust, 1))
    meta["chain_sources"] = found.chain_sources
    meta["layers"] = ResultTable.build("totals", found.totals, meta).records()
    return ResultTable.build("heat", found.columns, meta | found.extra_meta)


def heat_columns(setup: Setup, layers: Layers, structure: Structure) -> HeatColumns:
    """The reactions of every layer, and each layer's totals."""
    chains = follow_layers(layers, setup.level)
    found, layer = chains.reactions, chains.reactions.lane
    notes = off_table_notes(setup, chains, layers.z, layers.a)
    top, b_star = layers.pressure[:, TOP], layers.b_star[layers.crust]
    reactions = reaction_columns(setup, chains, top, b_star, with_curves=len(layers.counts) == 1)
    layer_names, baryons = names(layers.z, layers.a), structure.layer_baryons
    place = structure.at(found.pressure, layers.crust[layer])
    columns = {
        "layer": layer_names[layer],
        **reactions.columns,
        "depth": place.depth,
        "proper_depth": place.proper_depth,
        "column_density": place.column,
        "baryon_mass_above": place.baryons * BARYON_MASS,
        "baryon_mass": baryons[layer] * BARYON_MASS,
        "energy": baryons[layer] * found.heat / found.a * ERG_PER_MEV,
    }
    if setup.rates:
        columns["net_energy"] = baryons[layer] * columns["net_heat_per_nucleon"] * ERG_PER_MEV
    columns["note"] = columns.pop("note")  # it goes last
    is_remeasured = np.bincount(layer, reactions.is_remeasured, len(baryons)) > 0
    totals = {
        "layer": layer_names,
        "rho_min": layers.rho[:, TOP],
        "rho_max": layers.rho[:, BOTTOM],
        "baryon_mass": baryons * BARYON_MASS,
        **layer_sums(columns, layer, len(baryons)),
        "mass_source": chain_sources(layers, found),
        "note": layer_notes(chains.missing > 0, is_remeasured),
    }
    last = np.diff(layer, append=-1) != 0
    ends = chain_names(columns["layer"][last], columns["product"][last])
    sources = dict(zip(ends.tolist(), totals["mass_source"][layer[last]].tolist(), strict=True))
    notes += reactions.notes
    return HeatColumns(columns, totals, layers.crust[layer], sources, notes, reactions.extra_meta)


def layer_heat(sources: "QTable") -> "QTable":
    """The total heat of each layer's matter, from its first capture to neutron emission.

    Parameters
    ----------
    sources
        What `heat_sources` or `heat_sweep` returned. At one field and temperature, the totals are
        of all its rows, even if you have cut some. From a sweep you may pick fields, temperatures
        and layers, but must keep each chain whole and in order.

    Returns
    -------
    QTable
        One row a layer: ``heat`` in MeV per nucleus and ``energy`` in erg, with their net
        counterparts if there was a temperature. ``mass_source`` names every table that the chain
        rests on. A sweep gives the layers of each field and temperature, without their densities.

    Examples
    --------
    >>> from magcrust import heat_sweep
    >>> totals = layer_heat(heat_sweep(b_star=[0, 2000]))
    >>> totals[totals["layer"] == "56Fe"]["heat"].round(2)
    <Quantity [10.  , 10.04] MeV>
    """
    meta = getattr(sources, "meta", None)
    if isinstance(meta, dict) and meta.get("layers"):
        return layer_totals(meta).to_qtable()
    if not isinstance(meta, dict) or not str(meta.get("result")).startswith("heat_"):
        raise InputError(
            "layer_heat takes the table that magcrust.heat_sources() or heat_sweep() returns"
        )
    return sweep_layers(ResultTable.from_qtable(sources)).to_qtable()
