"""The check on a source's tables, which have no memory: the same temperatures, both ways.

The network follows each element through its own history T(t, m). A source that responds gives an
element, at each time, what it would release had it always been at its present temperature.
"""

from dataclasses import replace

import numpy as np

from magcrust._support.temperature import MAX_KELVIN
from magcrust._support.types import Floats
from magcrust.api.decay.fixed_runs import NODE_STEPS, FixedRuns, Follow
from magcrust.api.decay.heating import Heating
from magcrust.constants import YEAR
from magcrust.errors import ValidityWarning, warn
from magcrust.star.times import Span, cumulative, midpoints

_LARGE = 0.25  # a difference that is worth a warning
_SLIGHT = 0.1  # of the cold energy: a difference counts against at least this
_COLDEST = 1e6  # K: the tables need go no lower
_LEAST_RANGE = 1.01
_DECADES = 12  # of the time since the start; the first holds all that is earlier too


def with_memory_check(follow: Follow, heating: Heating, span: Span) -> Heating:
    """A run along a temperature table, with its difference from the tables in the metadata."""
    own = heating.source
    years = own.time / YEAR * heating._surface_lapse
    places = midpoints(heating._source_shells())
    kelvin = heating._problem.the_temperatures.at(places, midpoints(years)).T
    low = float(np.clip(kelvin.min(), _COLDEST, MAX_KELVIN / _LEAST_RANGE))
    high = float(np.clip(kelvin.max(), low * _LEAST_RANGE, MAX_KELVIN))
    runs = FixedRuns(follow, heating._setup, span._replace(steps=min(span.steps, NODE_STEPS)))
    made = runs.responding(low, high)
    steps, zones = (own.time[:-1, None], own.time[1:, None]), (own.mass[:-1], own.mass[1:])
    tables = made.source.energy_between(*steps, *zones, kelvin).sum(axis=1)
    found = _compared(years, np.diff(own.energy[:, -1]), tables, _SLIGHT * made.scale)

    note, remarks = _note(found), heating._remarks
    if found["worst_share"] > _LARGE:
        note += (
            ". So a source that responds is wrong for this history: give the cooling code this "
            "run's own, with --format source, and check again"
        )
        warn(note, ValidityWarning)
    else:
        remarks = (*remarks, note)
    meta = heating._meta | {"notes": [*heating._meta["notes"], note], "memoryless": found}
    return replace(heating, _meta=meta, _remarks=remarks)


def _compared(years: Floats, network: Floats, tables: Floats, least: float) -> dict[str, float]:
    """Two energies by step, over the whole run and in the decade where they differ most."""
    elapsed = (years[-1] - years[0]) * np.append(0.0, np.logspace(1 - _DECADES, 0, _DECADES))
    edges = years[0] + elapsed

    def by_decade(per_step: Floats) -> Floats:
        return np.diff(np.interp(edges, years, cumulative(per_step)))

    turnover = np.maximum(by_decade(np.abs(network)), by_decade(np.abs(tables)))
    shares = np.abs(by_decade(tables - network)) / np.maximum(turnover, least)
    worst = shares.argmax()
    found = {
        "net_energy": tables.sum(),
        "difference": (tables - network).sum(),
        "worst_share": shares[worst],
        "worst_start": edges[worst],
        "worst_end": edges[worst + 1],
        "worst_net_energy": by_decade(tables)[worst],
        "worst_difference": by_decade(tables - network)[worst],
    }
    return {name: float(value) for name, value in found.items()}


def _note(found: dict[str, float]) -> str:
    whole, part = found["net_energy"], found["worst_net_energy"]
    return (
        f"along these temperatures, a source's tables, which have no memory, give a net "
        f"{whole:.3g} erg where the network gives {whole - found['difference']:.3g}. They differ "
        f"most, by {100 * found['worst_share']:.0f}%, from {found['worst_start']:.3g} to "
        f"{found['worst_end']:.3g} yr: {part:.3g} erg against "
        f"{part - found['worst_difference']:.3g}"
    )
