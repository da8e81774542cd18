"""Sums over a table of reactions: by layer, and over everything at each field and temperature."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.api.heat.provenance import REMEASURED
from magcrust.api.labels import row_notes
from magcrust.errors import InputError
from magcrust.io.results.table import ResultTable

ALL_COMPRESSED = (
    "the energies are for every layer compressed to neutron emission, whatever the field; "
    "decay gives what a falling field releases"
)
OFF_TABLE = "the chain runs off the mass table"

_ENERGIES = ("energy", "net_energy")
_HEATS = ("heat", "net_heat", "net_heat_slow", "net_heat_fast", "neutrino_loss")
_BY_LAYER = (
    *("heat", "heat_per_nucleon", "energy", "net_heat", "net_heat_per_nucleon"),
    *("net_heat_slow", "net_heat_fast", "neutrino_loss", "net_energy"),
)
_OF_THE_LAYER = ("temperature", "b_star", "field", "layer", "baryon_mass")


def _sums(
    columns: Mapping[str, Any], names: tuple[str, ...], group: Integers, count: int
) -> dict[str, Floats]:
    present = (name for name in names if name in columns)
    return {name: np.bincount(group, columns[name], count).astype(float) for name in present}


def layer_sums(columns: Mapping[str, Any], layer: Integers, count: int) -> dict[str, Floats]:
    """The heats and energies of ``count`` layers, given the ``layer`` of each reaction."""
    return _sums(columns, _BY_LAYER, layer, count)


def crust_sums(columns: Mapping[str, Any], crust: Integers, count: int) -> dict[str, Floats]:
    """The energies of whole crusts."""
    return _sums(columns, _ENERGIES, crust, count)


def chain_sums(columns: Mapping[str, Any], lane: Integers, count: int) -> dict[str, Floats]:
    """The heats of whole chains."""
    return _sums(columns, _HEATS, lane, count)


def as_lists(totals: Mapping[str, np.ndarray]) -> dict[str, list[float]]:
    """Grand totals as the metadata holds them: by column, which is far smaller than by row."""
    return {name: values.tolist() for name, values in totals.items()}


def layer_notes(is_off_table: Flags, is_remeasured: Flags) -> np.ndarray:
    """The column ``note`` of the layers' totals."""
    return row_notes({OFF_TABLE: is_off_table, f"{REMEASURED} change its chain": is_remeasured})


def chain_names(first: np.ndarray, last: np.ndarray) -> np.ndarray:
    """Such as ``56Fe>53Cl``. A chain's two ends fix all the masses that it uses."""
    return np.strings.add(np.strings.add(first, ">"), last)


def sweep_layers(table: ResultTable) -> ResultTable:
    """A sweep's layers are too many for its metadata, so they are summed from its rows."""
    table.require(["layer", "parent", "product", "kind", "note"])
    starts = table["parent"] == table["layer"]
    is_off_table = np.strings.find(table["note"], OFF_TABLE) >= 0
    ends = is_off_table | (table["kind"] == "neutron-emission")
    follows = ~starts & (table["parent"] == np.roll(table["product"], 1))
    if not len(table) or not starts[0] or not np.where(np.roll(ends, 1), starts, follows).all():
        raise InputError(
            "layer_heat needs each chain of a sweep whole and in order: call it before you cut or "
            "sort the reactions"
        )
    layer, count = np.cumsum(starts) - 1, int(starts.sum())
    columns = {name: table[name][starts] for name in _OF_THE_LAYER if name in table.columns}
    columns |= layer_sums(table.columns, layer, count)
    if known := table.meta.get("chain_sources"):
        chains = chain_names(table["layer"][starts], table["product"][ends])
        columns["mass_source"] = np.array([known.get(chain, "") for chain in chains.tolist()])
    is_remeasured = np.bincount(layer, np.strings.find(table["note"], REMEASURED) >= 0) > 0
    columns["note"] = layer_notes(is_off_table[ends], is_remeasured)
    about = {name: table.meta[name] for name in ("settings", "sources", "notes")}
    totals = ResultTable.build("sweep_totals", columns, about)
    totals.meta["units"] = {name: table.unit(name) for name in columns if table.unit(name)}
    return totals
