"""The check on a source's tables, which have no memory: the same temperatures, both ways.

The network follows each element through its own history T(t, m). A source that responds gives an
element, at each time, what it would release had it always been at its present temperature.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from magcrust._support.temperature import MAX_KELVIN
from magcrust._support.types import Floats
from magcrust.api.decay.fixed_runs import NODE_STEPS, FixedRuns, Follow
from magcrust.api.decay.heating import Heating
from magcrust.constants import YEAR
from magcrust.errors import ValidityWarning, warn
from magcrust.star.times import Span, cumulative, midpoints

_LARGE = 0.25  # a difference that is worth a warning
# A difference counts against at least these shares of the cold energy, and of all the decades'.
_OF_COLD, _OF_ALL = 0.03, 1e-6
_COLDEST = 1e6  # K: the tables need go no lower
_LEAST_RANGE = 1.01
_MOST_DECADES = 8  # of the time since the start; one more holds all that is earlier


class _Decades(NamedTuple):
    """The two net energies in erg, by decade of local time in years."""

    time_start: Floats
    time_end: Floats
    network: Floats
    tables: Floats
    share: Floats  # their difference, over the larger of the two


def with_memory_check(follow: Follow, heating: Heating, span: Span) -> Heating:
    """A run along a temperature table, with its difference from the tables in the metadata."""
    own = heating.source
    years = own.time / YEAR * heating._surface_lapse
    places = midpoints(heating._source_shells())
    kelvin = heating._problem.the_temperatures.at(places, midpoints(years)).T
    low = float(np.clip(kelvin.min(), _COLDEST, MAX_KELVIN / _LEAST_RANGE))
    high = float(np.clip(kelvin.max(), low * _LEAST_RANGE, MAX_KELVIN))
    runs = FixedRuns.for_nodes(follow, heating._setup, span, NODE_STEPS)
    made = runs.responding(low, high)
    steps, zones = (own.time[:-1, None], own.time[1:, None]), (own.mass[:-1], own.mass[1:])
    # The network stands still above its limit, so that matter is left out of both.
    tables = made.source.energy_between(*steps, *zones, kelvin) * (kelvin <= MAX_KELVIN)
    network = np.diff(np.diff(own.energy, axis=0))
    decades = _by_decade(years, network, tables, made.scale)
    found = {
        "net_energy": float(tables.sum()),
        "difference": float(tables.sum() - network.sum()),
        "decades": {name: column.tolist() for name, column in decades._asdict().items()},
    }
    note, remarks = _note(decades), heating._remarks
    if decades.share.max() > _LARGE:
        warn(note, ValidityWarning)
    else:
        remarks = (*remarks, note)
    meta = heating._meta | {"notes": [*heating._meta["notes"], note], "memoryless": found}
    return replace(heating, _meta=meta, _remarks=remarks)


def _by_decade(years: Floats, network: Floats, tables: Floats, scale: float) -> _Decades:
    """Compare energies by [step, shell]. Heating and cooling both count towards a decade's size."""
    duration = years[-1] - years[0]
    powers = 10.0 ** (np.ceil(np.log10(duration)) - np.arange(_MOST_DECADES, 0, -1))
    edges = years[0] + np.array([0.0, *powers, duration])

    def summed(cells: Floats) -> Floats:
        return np.diff(np.interp(edges, years, cumulative(cells.sum(axis=1))))

    size = np.maximum(summed(np.abs(network)), summed(np.abs(tables)))
    size = np.maximum(size, max(_OF_COLD * scale, _OF_ALL * size.sum()))
    share = np.abs(summed(tables - network)) / size
    return _Decades(edges[:-1], edges[1:], summed(network), summed(tables), share)


def _note(decades: _Decades) -> str:
    totals = (
        f"along these temperatures a source's tables, which have no memory, give a net "
        f"{decades.tables.sum():.3g} erg, and the network {decades.network.sum():.3g}"
    )
    large = decades.share > _LARGE
    rest = f"by at most {100 * decades.share[~large].max(initial=0.0):.0f}%"
    if not large.any():
        return f"{totals}. In each decade of time they differ {rest}"
    first, after = np.flatnonzero(np.diff(large, prepend=False, append=False)).reshape(-1, 2).T
    spans = " and ".join(
        f"from {decades.time_start[i]:.3g} to {decades.time_end[j - 1]:.3g} yr by up to "
        f"{100 * decades.share[i:j].max():.0f}%"
        for i, j in zip(first, after, strict=True)
    )
    return (
        f"{totals}. They differ {spans}, so a source that responds gives a cooling code the wrong "
        f"heat then. At other times they differ {rest}"
    )
