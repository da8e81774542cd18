"""The layers and their heat over many fields, in one table."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from magcrust._support.fields import field_notes, fields
from magcrust._support.types import Floats, Integers
from magcrust.api.arguments import (
    Corrections,
    FieldsLike,
    Madelung,
    Method,
    NumberLike,
    NumbersLike,
    Progress,
    Transitions,
    Units,
)
from magcrust.api.crust import layer_columns
from magcrust.api.heat.sources import heat_columns
from magcrust.api.heat.temperatures import checked_temperatures, over_temperatures
from magcrust.api.heat.totals import ALL_COMPRESSED, as_lists, crust_sums
from magcrust.api.setup import Setup
from magcrust.constants import B_REL
from magcrust.crust.coverage import check_coverage
from magcrust.crust.layers import Layers, find_layers
from magcrust.errors import InputError
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, LevelsLike, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource

if TYPE_CHECKING:
    from astropy.table import QTable

MOST_FIELDS = 20_000  # which make a million rows of reactions
_BATCH = 128  # crusts at a time: few enough for their nodes to stay in the processor's cache
_BATCH_WITH_RATES = 8  # these are slow, and progress is reported between batches


class _Rows(NamedTuple):
    """What a batch of crusts adds to a table."""

    columns: dict[str, Any]
    crust: Integers  # of each row
    notes: list[str]


def crust_sweep(
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    mass: NumberLike = 1.4,
    radius: NumberLike = 12.0,
    progress: Progress = None,
) -> "QTable":
    """The layers of the crust at each of many fields.

    Parameters
    ----------
    b_star, field
        Give one, with up to 20,000 values: B/B_rel, or Quantities, numbers in gauss or texts.
    masses, method, madelung, corrections, units, mass, radius
        As for `outer_crust`.
    progress
        Called now and then with the number of fields done, and the number in all.

    Returns
    -------
    QTable
        ``b_star`` and ``field``, then the columns of `Crust.layers`, with the same numbers. The
        fields keep the order given, and each one's rows run from the surface to neutron drip.

    Examples
    --------
    >>> layers = crust_sweep(b_star=[0, 1000, 2000])
    >>> print(*layers[layers["nuclide"] == "88Sr"]["b_star"])
    1000.0 2000.0
    """
    setup = Setup.checked(masses, method, madelung, units, corrections).with_star(mass, radius)
    return crust_sweep_table(fields(b_star, field), setup, progress).to_qtable()


def crust_sweep_table(b_star: Floats, setup: Setup, progress: Progress = None) -> ResultTable:
    """The table of `crust_sweep`."""

    def rows(layers: Layers) -> _Rows:
        return _Rows(layer_columns(layers, setup.structure(layers)), layers.crust, [])

    return _sweep("crust_sweep", rows, b_star, setup, progress)


def heat_sweep(
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    mass: NumberLike = 1.4,
    radius: NumberLike = 12.0,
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
    progress: Progress = None,
) -> "QTable":
    """The captures of every layer, with their thresholds and heat, at each of many fields.

    Parameters
    ----------
    b_star, field, progress
        As for `crust_sweep`. Each field has the crust that is in equilibrium at that field.
    masses, method, madelung, corrections, units, mass, radius
        As for `outer_crust`.
    transitions, levels, level, compression_time, log_ft, strengths
        As for `heat_sources`.
    temperature, temperature_min, temperature_max, points
        As for `heat_sources`. Each temperature has every field, and ``progress`` then counts the
        temperatures.

    Returns
    -------
    QTable
        ``b_star`` and ``field``, then the columns of `heat_sources`, with the same numbers. The
        fields keep the order given. ``meta["totals"]`` has each whole crust's energy, and
        `layer_heat` sums the rows by layer.

    Examples
    --------
    >>> heat = heat_sweep(b_star=[0, 2000])
    >>> heat[heat["parent"] == "56Fe"]["heat"].round(3)
    <Quantity [2.075, 2.09 ] MeV>
    """
    setup = Setup.checked(masses, method, madelung, units, corrections).with_star(mass, radius)
    setup = setup.with_captures(transitions, levels, level)
    temperature, kelvins = checked_temperatures(
        temperature, temperature_min, temperature_max, points
    )
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    b_star = fields(b_star, field)
    table_of = partial(heat_sweep_table, b_star, progress=progress if kelvins is None else None)
    return over_temperatures(table_of, setup, kelvins, progress, b_star.size).to_qtable()


def heat_sweep_table(b_star: Floats, setup: Setup, progress: Progress = None) -> ResultTable:
    """The table of `heat_sweep`."""
    totals, sources = [], {}

    def rows(layers: Layers) -> _Rows:
        found = heat_columns(setup, layers, setup.structure(layers))
        sums = crust_sums(found.columns, found.crust, len(layers.b_star))
        totals.append({"b_star": layers.b_star, **sums})
        sources.update(found.chain_sources)
        # Most notes are empty, and NumPy would pad each to the longest.
        found.columns["note"] = found.columns["note"].astype(object)
        return _Rows(found.columns, found.crust, [*found.notes, ALL_COMPRESSED])

    table = _sweep("heat_sweep", rows, b_star, setup, progress)
    table.meta.update(totals=as_lists(_end_to_end(totals)), chain_sources=sources)
    return table


def _end_to_end(parts: list[dict[str, Any]]) -> dict[str, np.ndarray]:
    """Join the parts' columns. This empties the parts, so that no column is held twice for long."""
    joined = ((name, np.concatenate([part.pop(name) for part in parts])) for name in [*parts[0]])
    return {name: x.astype(str) if x.dtype == object else x for name, x in joined}


def _checked_fields(values: Floats) -> Floats:
    if values.ndim > 1:
        raise InputError(f"a sweep takes a flat list of fields, not one of shape {values.shape}")
    if not 1 <= values.size <= MOST_FIELDS:
        raise InputError(f"a sweep of crusts takes 1 to {MOST_FIELDS} fields, not {values.size}")
    return values.ravel()


def _batch_size(setup: Setup) -> int:
    if setup.model.method == "analytic":  # it shortlists nuclides for all its fields together
        return 1
    return _BATCH_WITH_RATES if setup.rates else _BATCH


def _sweep(
    result: str,
    rows: Callable[[Layers], _Rows],
    b_star: Floats,
    setup: Setup,
    progress: Progress,
) -> ResultTable:
    """Solve the crusts batch by batch, and join their ``rows`` into the table ``result``."""
    b_star, star = _checked_fields(b_star), setup.the_star
    notes, parts, size = field_notes(b_star.max()), [], _batch_size(setup)
    for start in range(0, len(b_star), size):
        if progress:
            progress(start, len(b_star))
        layers = find_layers(setup.model, b_star[start : start + size])
        notes += check_coverage(layers)
        found = rows(layers)
        notes += found.notes
        of_row = layers.b_star[found.crust]
        parts.append({"b_star": of_row, "field": of_row * B_REL, **found.columns})
    if progress:
        progress(len(b_star), len(b_star))
    columns = _end_to_end(parts)
    settings = {"fields": len(b_star), "mass_solar": star.mass, "radius_km": star.radius}
    return ResultTable.build(result, columns, setup.meta(dict.fromkeys(notes), **settings))
