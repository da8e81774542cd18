"""The heat sources of a crust: every capture of every layer."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from magcrust._support.types import Integers
from magcrust.api.arguments import NumberLike, Transitions
from magcrust.api.crust import Crust, require_crust
from magcrust.api.heat.reactions import off_table_notes, reaction_columns
from magcrust.api.labels import mass_sources, names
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


_NET_TOTALS = (
    *("net_heat", "net_heat_per_nucleon", "net_heat_slow", "net_heat_fast"),
    *("neutrino_loss", "net_energy"),
)


class HeatColumns(NamedTuple):
    """The chains of the layers of one crust or of many, ready for a table."""

    columns: dict[str, Any]  # by reaction
    totals: dict[str, Any]  # by layer
    layer: Integers  # of each reaction
    notes: list[str]  # already warned of
    extra_meta: dict[str, Any]


def heat_sources(
    crust: Crust,
    *,
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> "QTable":
    """Every capture that each layer's matter goes through under compression, at the crust's field.

    ``heat`` is the most that the chosen transitions can give, and others may give more. With a
    temperature, ``net_heat`` is what stays in the crust, at the rates of the known transitions.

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
        In K, from 0 to 5e9. It turns the rates on, and the next three need it.
    compression_time
        The years in which the pressure grows by e; 1e4 by default.
    log_ft
        Of the transitions that no one has measured; 5 by default.
    strengths
        A file or table of your own transitions, which replace all others in the pairs named.

    Returns
    -------
    QTable
        One row a reaction, with heats in MeV per nucleus. A temperature adds ``net_heat``,
        ``neutrino_loss``, ``pressure_half`` and ``ft_source``, and the net heat with the assumed ft
        values ten times larger (``net_heat_slow``) and smaller (``net_heat_fast``).
        `layer_heat` sums the rows by layer.
    """
    setup = require_crust(crust)._setup.with_captures(transitions, levels, level)
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    return heat_table(crust, setup).to_qtable()


def heat_table(crust: Crust, setup: Setup) -> ResultTable:
    """The table of `heat_sources`. The ``setup`` extends the crust's own."""
    crust._require_one_field("heat")
    found = heat_columns(setup, crust._layers, crust._structure)
    meta = crust._meta(setup, found.notes)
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
    heat = np.bincount(layer, found.heat, len(baryons))
    totals = {
        "layer": layer_names,
        "rho_min": layers.rho[:, TOP],
        "rho_max": layers.rho[:, BOTTOM],
        "baryon_mass": baryons * BARYON_MASS,
        "heat": heat,
        "heat_per_nucleon": heat / layers.a,
        "energy": baryons * heat / layers.a * ERG_PER_MEV,
    }
    if setup.rates:
        columns["net_energy"] = baryons[layer] * columns["net_heat_per_nucleon"] * ERG_PER_MEV
        for name in _NET_TOTALS:
            totals[name] = np.bincount(layer, columns[name], len(baryons))
    columns["note"] = columns.pop("note")  # it goes last
    totals["mass_source"] = mass_sources(setup.model.masses, layers.entry)
    totals["note"] = np.where(chains.missing > 0, "the chain runs off the mass table", "")
    return HeatColumns(columns, totals, layer, notes + reactions.notes, reactions.extra_meta)


def layer_heat(sources: "QTable") -> "QTable":
    """The total heat of each layer's matter, from its first capture to neutron emission.

    Parameters
    ----------
    sources
        What `heat_sources` returned. The totals are of all its rows, even if you have cut some.

    Returns
    -------
    QTable
        One row a layer: ``heat`` in MeV per nucleus and ``energy`` in erg, with their net
        counterparts if there was a temperature.

    Examples
    --------
    >>> from magcrust import outer_crust
    >>> layer_heat(heat_sources(outer_crust(b_star=2000)))["heat"].unit
    Unit("MeV")
    """
    meta = getattr(sources, "meta", None)
    if not isinstance(meta, dict) or not meta.get("layers"):
        raise InputError("layer_heat takes the table that magcrust.heat_sources() returns")
    return layer_totals(meta).to_qtable()
