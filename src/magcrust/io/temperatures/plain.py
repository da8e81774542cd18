"""A plain table of temperatures, with one row for each time and depth, in any order."""

import re
from typing import NamedTuple, get_args

import numpy as np

from magcrust._support.temperature import history_kelvin
from magcrust._support.types import Floats
from magcrust.errors import FileFormatError, InputError, with_flags
from magcrust.io.measures import FAR_AWAY
from magcrust.io.temperatures.columns import JOINERS, ColumnMeaning, heading, unit_of
from magcrust.io.temperatures.table import Depth, TemperatureTable
from magcrust.io.text.delimited import TextTable, split_table
from magcrust.io.text.file import TextFile, listed
from magcrust.star.thermal_history import between_rows

_EXAMPLE = (
    "name the columns time_yr (time_inf_yr if seen from far away); mass_above_g, column_g_cm2 or "
    "pressure_dyn_cm2; and T_K (T_inf_K if redshifted), with one row for each time and depth"
)
_MEANINGS = {
    "mass": "the baryon mass above",
    "column": "the column depth",
    "pressure": "the weight above",
}
_FROM_AFAR = re.compile(r"(?i)(?<!not )(?<!no )(?<!non-)\b(red-?shifted|at infinity|far.away)")
_WHOLE_STAR = 0.1  # M☉: a mass so large may be counted from the centre
_MOST_DEPTHS = 500  # on which times that each have their own depths are put


class _Found(NamedTuple):
    """A column that is read, in its quantity's unit."""

    column: int
    name: str
    heading: ColumnMeaning
    values: Floats


def read_plain(text: TextFile) -> TemperatureTable:
    """Read the time, the temperature and, unless each time has one row, the depth."""
    table = split_table(text, is_header=_is_header, joiners=JOINERS)
    time, kelvin = _required(table, "time"), _required(table, "temperature")
    depth, measure = _depth(table)
    _require_plain_frame(table)
    if not depth:
        _require_one_history(table, time, kelvin)
    try:
        values = history_kelvin(kelvin.values)
    except InputError as error:
        raise text.error(with_flags(error)) from None
    depths = depth.values if depth else np.zeros(len(values))
    times, places, grid, covered = _gridded(table, time.values, depths, values)

    reading = [
        f"{time.name!r} as {'far-away' if time.heading.is_far else 'local'} time",
        f"{depth.name!r} as {_MEANINGS[measure]}" if depth and measure else "every depth alike",
        f"{kelvin.name!r} as the {'redshifted' if kelvin.heading.is_far else 'local'} temperature",
    ]
    notes = [*table.notes, *table.unread_notes([x.column for x in (time, depth, kelvin) if x])]
    if kelvin.heading.factor is None:
        notes.append(f"{text.name} gives no unit: took the temperature as kelvin")
    return TemperatureTable(
        *(times, places, grid, measure, covered),
        name=text.name,
        credit=text.reference("a plain table"),
        reading=", ".join(reading),
        notes=tuple(notes),
        is_far_time=time.heading.is_far,
        is_redshifted=kelvin.heading.is_far,
    )


def _is_header(cells: list[str]) -> bool:
    return {"time", "temperature"} <= {found.quantity for found in map(heading, cells) if found}


def _header_error(table: TextTable, cause: str) -> FileFormatError:
    return table.text.error(f"{cause}: {_EXAMPLE}", table.header.line if table.header else None)


def _required(table: TextTable, quantity: str) -> _Found:
    if found := _column(table, quantity):
        return found
    if not table.header:
        raise _header_error(table, "it has no header")
    offered = listed([repr(name) for name in table.header.cells])
    raise _header_error(table, f"none of {offered} is surely the {quantity}, with its unit")


def _column(table: TextTable, quantity: str) -> _Found | None:
    """The one column of a quantity; the local one, if it is also given as seen from far away."""
    names = table.header.cells if table.header else []
    fitting = {i: x for i, x in enumerate(map(heading, names)) if x and x.quantity == quantity}
    fitting = {i: x for i, x in fitting.items() if not x.is_far} or fitting
    if len(fitting) > 1:
        both = " and ".join(repr(names[i]) for i in fitting)
        raise _header_error(table, f"{both} may each be the {quantity}. Keep one")
    if not fitting:
        return None
    [(column, found)] = fitting.items()
    if found.factor is None and quantity != "temperature":
        raise _header_error(table, f"{names[column]!r} has no unit, such as {unit_of(quantity)}")
    return _Found(column, names[column], found, _values(table, column, found))


def _values(table: TextTable, column: int, found: ColumnMeaning) -> Floats:
    values = np.array(table.numbers(column), float)  # NaN where blank
    with np.errstate(over="ignore"):
        values = (10**values if found.is_logarithm else values) * (found.factor or 1.0)
    negative = (values < 0) & (found.quantity != "time")
    faults = {"blank": np.isnan(values), "too large": np.isinf(values), "negative": negative}
    for fault, rows in faults.items():
        if rows.any():
            line = table.rows[rows.argmax()].line
            raise table.text.error(f"the {found.quantity} is {fault}", line)
    return values


def _depth(table: TextTable) -> tuple[_Found | None, Depth | None]:
    """The first that the table has of the measures of depth, which are listed best first."""
    for measure in get_args(Depth):
        if not (found := _column(table, measure)):
            continue
        if measure == "mass" and not found.heading.says_above and found.values.max() > _WHOLE_STAR:
            raise _header_error(table, f"{found.name!r} may be the mass above a zone or inside it")
        return found, measure
    return None, None


def _require_plain_frame(table: TextTable) -> None:
    """Stop if a comment speaks of far-away values, and no header says which they are."""
    if not table.header or re.search(f"(?i){FAR_AWAY}|local", " ".join(table.header.cells)):
        return
    for number, line in enumerate(table.text.lines[: table.rows[0].line - 1], 1):
        if said := _FROM_AFAR.search(line):
            raise table.text.error(
                f"this line says {said[0]!r}, but no header does: name the columns time_inf_yr or "
                "time_local_yr, and T_inf_K or T_local_K",
                number,
            )


def _require_one_history(table: TextTable, time: _Found, kelvin: _Found) -> None:
    if len(np.unique(time.values)) < len(time.values):
        raise _header_error(
            table,
            "times repeat, but no column is surely a depth. A density or a length won't do, since "
            "they differ from one model of the star to another",
        )
    if kelvin.heading.is_far:
        raise _header_error(table, f"with no depth, {kelvin.name!r} may be the surface's")


def _gridded(
    table: TextTable, time: Floats, depth: Floats, kelvin: Floats
) -> tuple[Floats, Floats, Floats, tuple[float, float]]:
    """The times, the depths, the temperatures by both, and the depths that every time covers."""
    order = np.lexsort((depth, time))
    time, depth, kelvin = time[order], depth[order], kelvin[order]
    repeated = (np.diff(time) == 0) & (np.diff(depth) == 0)
    if (clash := np.flatnonzero(repeated & (np.diff(kelvin) != 0))).size:
        lines = table.text.both(*sorted(table.rows[i].line for i in order[clash[0] :][:2]))
        raise table.text.error(f"{lines} give two temperatures for one time and depth")
    time, depth, kelvin = (x[np.append(True, ~repeated)] for x in (time, depth, kelvin))
    times, starts = np.unique(time, return_index=True)
    places = np.unique(depth)
    if len(times) * len(places) == len(kelvin):
        return times, places, kelvin.reshape(len(times), -1), (places[0], places[-1])
    depths, profiles = np.split(depth, starts[1:]), np.split(kelvin, starts[1:])
    most = max(_MOST_DEPTHS, 2 * max(map(len, depths)))
    places = places[np.unique(np.linspace(0, len(places) - 1, most).round().astype(int))]
    grid = [between_rows(x, y, places, True) for x, y in zip(depths, profiles, strict=True)]
    return times, places, np.array(grid), (max(x[0] for x in depths), min(x[-1] for x in depths))
