"""The temperature that a decay runs at, from whichever option gave it, and what to say of it."""

from typing import TYPE_CHECKING

import numpy as np

from magcrust._support.temperature import MAX_KELVIN
from magcrust._support.types import Floats
from magcrust.api.decay.history import FieldHistory
from magcrust.api.setup import Setup
from magcrust.errors import DataWarning, InputError, ValidityWarning, warn
from magcrust.io.results.catalogue.kinds import PRESSURE
from magcrust.star.laws import DecayLaw
from magcrust.star.resolution import unresolved
from magcrust.star.run import Problem
from magcrust.star.structure import BARYON_MASS, Structure
from magcrust.star.thermal_history import Temperatures

if TYPE_CHECKING:
    from magcrust.io.temperatures.table import TemperatureTable

_PLACES = 2000  # at which a table's measure of depth is compared with the crust's pressure
_UNRESOLVED = 0.01  # of the temperature; the field's limit is what its steps would hold


def temperatures_of(setup: Setup, structure: Structure, law: DecayLaw) -> Temperatures | None:
    """An option's, or else those of a field history; None if the rates are off."""
    if not (rates := setup.rates):
        return None
    if rates.temperature_table:
        return _placed(rates.temperature_table, structure)
    if rates.kelvin is not None:
        return Temperatures.fixed(rates.kelvin)
    if isinstance(law, FieldHistory) and law.temperature is not None:
        return Temperatures.everywhere(law.time, law.temperature)
    return None


def _placed(table: "TemperatureTable", structure: Structure) -> Temperatures:
    """A table in local times and temperatures, against the pressures in one crust."""
    p0, drip = starting_pressures(table, structure, table.depth), structure.layers.pressure.max()
    if p0[0] > drip:
        raise InputError(
            f"{table.name} lies wholly below the outer crust: its least {table.measure} is "
            f"{p0[0] / drip:.3g} times that at neutron drip. Depths count from the surface down"
        )
    lapse = structure.lapse(np.append(0.0, p0))
    time = table.time * lapse[0] if table.is_far_time else table.time
    kelvin = table.kelvin / lapse[1:] if table.is_redshifted else table.kelvin
    return Temperatures(time, p0, kelvin, table.power_law)


def starting_pressures(table: "TemperatureTable", structure: Structure, depth: Floats) -> Floats:
    """The pressure at the start in the matter at some of a table's depths."""
    if table.measure is None:
        return np.zeros_like(depth)
    p0 = structure.layers.pressure.max() * np.linspace(0, 1, _PLACES) ** 2
    if table.measure == "mass":
        above = structure.baryons(p0) * BARYON_MASS
    elif table.measure == "column":
        above = structure.at(p0).column
    else:
        above = structure.weight(p0) * PRESSURE.factor
    # The two are nearly in proportion, and are taken to stay so below the outer crust.
    return depth * np.interp(depth, above[1:], p0[1:] / above[1:])


def table_remarks(setup: Setup) -> list[str]:
    """Say how a table of temperatures was read."""
    if not (setup.rates and (table := setup.rates.temperature_table)):
        return []
    return [
        f"{table.name} gives the temperature, and was read with {table.reading}. Beyond its times "
        "and depths the nearest value holds; the history shows the mean over the crust's baryons"
    ]


def resolution_notes(problem: Problem, time: Floats, steps: int) -> list[str]:
    """Warn if a run's times can't follow its tables."""
    notes = []
    for name, (share, when) in unresolved(problem, time).items():
        if share > max(_UNRESOLVED, 2 / steps if name == "field" else 0.0):
            notes.append(
                f"the history of the {name} is not resolved: the run's {len(time)} times miss it "
                f"by {100 * share:.2g}% at {when:.6g} yr, so the heat may be far off. Raise "
                "--steps, or smooth the table"
            )
            warn(notes[-1], ValidityWarning)
    return notes


def overheating_notes(problem: Problem, time: Floats) -> list[str]:
    """Warn of matter that is too hot for the network for a while; refuse it if all always is."""
    temperatures = problem.the_temperatures
    depths = temperatures.depths_within(0.0, problem.layers.pressure.max())
    kelvin = temperatures.at(depths, time)
    too_hot = kelvin > MAX_KELVIN
    if too_hot.all():
        raise InputError(
            f"the crust is above 5e9 K for the whole run, at {kelvin.min():.3g} K or more. The "
            "rates don't hold there, as positrons matter and photons break up nuclei"
        )
    if not (when := np.flatnonzero(too_hot.any(axis=0))).size:
        return []
    first, last = time[max(when[0] - 1, 0)], time[min(when[-1] + 1, len(time) - 1)]
    note = (
        f"between {first:.3g} and {last:.3g} yr the temperature passes the model's limit of 5e9 K, "
        f"and reaches {kelvin.max():.3g} K. Matter doesn't react while it is so hot, and the net "
        "heat is that of the rest of its history"
    )
    warn(note, ValidityWarning)
    return [note]


def overruled_notes(setup: Setup, law: DecayLaw) -> list[str]:
    """Warn that a field history's own temperature gave way to an option."""
    if not (setup.rates and isinstance(law, FieldHistory) and law.temperature is not None):
        return []
    if table := setup.rates.temperature_table:
        given = f"that of {table.name}"
    elif setup.rates.kelvin is not None:
        given = f"{setup.rates.kelvin:g} K as given"
    else:
        return []
    note = f"the temperature is {given}, not that of the field history"
    warn(note, DataWarning)
    return [note]
