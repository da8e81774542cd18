"""A table of captures at each of several temperatures, joined into one."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from magcrust._support.inputs import whole
from magcrust._support.ranges import temperature_ends
from magcrust._support.temperature import temperatures_kelvin
from magcrust._support.types import Floats
from magcrust.api.arguments import Progress
from magcrust.api.setup import Setup
from magcrust.errors import InputError, warn
from magcrust.io.results.table import ResultTable

USUAL_TEMPERATURES = 21
MOST_CASES = 20_000  # of fields times temperatures
NOT_DEGENERATE = "the electrons are far from degenerate"


def checked_temperatures(
    temperature: Any, temperature_min: Any, temperature_max: Any, points: Any = None
) -> tuple[Any, Floats | None]:
    """The temperature to build a `Setup` with, and all of them in K if there are several."""
    if ends := temperature_ends(temperature, temperature_min, temperature_max):
        count = USUAL_TEMPERATURES if points is None else points
        temperature = np.geomspace(*ends, whole(count, "the number of points", 2, MOST_CASES))
    elif points is not None:
        raise InputError("--points needs a range: add --temperature-min and --temperature-max")
    if temperature is None or not (kelvins := temperatures_kelvin(temperature)).ndim:
        return temperature, None
    if kelvins.ndim > 1 or not kelvins.size:
        raise InputError(f"give a flat list of temperatures, not one of shape {kelvins.shape}")
    return f"{kelvins[0]} K", kelvins


def over_temperatures(
    table_of: Callable[[Setup], ResultTable],
    setup: Setup,
    kelvins: Floats | None,
    progress: Progress = None,
    fields: int = 1,
) -> ResultTable:
    """The table of a ``setup``, or with ``kelvins`` those at each of them, end to end."""
    if kelvins is None or setup.rates is None:
        return table_of(setup)
    from magcrust.uncertainty.attempts import held_warnings

    if fields * len(kelvins) > MOST_CASES:
        raise InputError(
            f"{fields} fields at {len(kelvins)} temperatures are more than {MOST_CASES:,} cases"
        )
    tables: list[ResultTable] = []
    with held_warnings() as held:
        for kelvin in kelvins.tolist():
            if progress:
                progress(len(tables), len(kelvins))
            tables.append(table_of(replace(setup, rates=setup.rates._replace(kelvin=kelvin))))
    if progress:
        progress(len(kelvins), len(kelvins))
    notes = _notes_once([tables[i] for i in np.argsort(kelvins)])
    for text, category in dict(held).items():
        if text in notes or NOT_DEGENERATE not in text:
            warn(text, category)
    return _joined(tables, kelvins, notes)


def _notes_once(coldest_first: list[ResultTable]) -> list[str]:
    """Each note once. That on degeneracy is kept only for the lowest temperature that has it."""
    notes = list(dict.fromkeys(note for table in coldest_first for note in table.meta["notes"]))
    hotter = [note for note in notes if NOT_DEGENERATE in note][1:]
    return [note for note in notes if note not in hotter]


def _joined(tables: list[ResultTable], kelvins: Floats, notes: list[str]) -> ResultTable:
    first = tables[0]
    columns = {"temperature": np.repeat(kelvins, [len(table) for table in tables])}
    columns |= {name: np.concatenate([table[name] for table in tables]) for name in first.columns}
    each = [table.meta["totals"] for table in tables]
    totals = {"temperature": np.repeat(kelvins, len(next(iter(each[0].values())))).tolist()}
    totals |= {name: [value for one in each for value in one[name]] for name in each[0]}
    settings = first.meta["settings"] | {
        "temperature_kelvin": f"from {kelvins.min():.4g} to {kelvins.max():.4g} K",
        "temperatures": len(kelvins),
    }
    meta = {"settings": settings, "sources": first.meta["sources"], "notes": notes}
    meta["totals"] = totals
    if "chain_sources" in first.meta:
        meta["chain_sources"] = first.meta["chain_sources"]
    result = "heat_temperatures" if "layer" in columns else "capture_temperatures"
    return ResultTable.in_users_units(result, columns, meta)
