"""What a temperature adds to `decay`: the net heat, and what must be said of it."""

from typing import TYPE_CHECKING

import numpy as np

from magcrust._support.temperature import MAX_KELVIN
from magcrust._support.types import Floats
from magcrust.api.decay.temperatures import (
    overheating_notes,
    overruled_notes,
    starting_pressures,
)
from magcrust.api.heat.net_columns import degeneracy_notes
from magcrust.api.setup import Setup
from magcrust.captures.chain import EMISSION, Chains
from magcrust.errors import ValidityWarning, warn
from magcrust.star.net import NetRun, follow_networks
from magcrust.star.run import Problem, Run
from magcrust.star.times import Span, cumulative

if TYPE_CHECKING:
    from magcrust.io.temperatures.table import TemperatureTable

_ROUGH = 0.02  # an error from too few elements that is worth a warning
_MATTERS = 1e-3  # a reaction's share of the neutrinos' energy
# Outside a table, these shares of the heat, and of the run or the baryons, are worth a warning.
_MUCH_HEAT, _MUCH_EXTENT = 0.01, 0.05
_OTHER_STAR = 0.01  # and so is this difference between two lapses


def net_run(
    setup: Setup, chains: Chains, problem: Problem, run: Run, span: Span
) -> tuple[NetRun, list[str]]:
    """Run the networks over the times of ``run``. The notes have been warned of where due."""
    notes = overruled_notes(setup, problem.law) + overheating_notes(problem, run.time)
    net = follow_networks(problem, setup.networks(chains), run.time, span)
    notes += degeneracy_notes(*_least_degenerate(problem, run, net))
    doubts = []
    if setup.rates and (table := setup.rates.temperature_table):
        notes += table.notes
        doubts += _beyond_table(table, problem, run.time, net) + _other_star(table, problem)
    if net.error > _ROUGH:
        doubts.append(
            f"the net energy may be off by {100 * net.error:.2g}%, as the crust has too few "
            "elements: raise --steps"
        )
    if net.energy.sum() < -run.energy.sum():
        doubts.append(
            f"the reactions cool the crust by {-net.energy.sum():.2g} erg, as captures and decays "
            "cycle. That holds only while something keeps it at this temperature: a --field-table "
            "or a --temperature-table can give one that falls"
        )
    for doubt in doubts:
        warn(doubt, ValidityWarning)
    return net, [*notes, *doubts]


def _least_degenerate(problem: Problem, run: Run, net: NetRun) -> tuple[float, Floats]:
    """T and γe where kT counts most, of the places where a reaction that matters is fastest."""
    found, lost = problem.reactions, net.neutrinos.sum(axis=1)
    k = np.flatnonzero((found.kind != EMISSION) & (lost > _MATTERS * lost.sum()))
    if not k.size:
        return 0.0, np.empty(0)
    p0, time = run.beginning.p0[k], run.time[(net.neutrinos[k] / np.diff(run.time)).argmax(1) + 1]
    load = problem.loading.load(p0, problem.law.remaining(time))
    gamma = np.sqrt(1 + problem.layers.model.plasma.states(*load, found.z[k]).s)
    kelvin = np.minimum(problem.the_temperatures.at(p0, time).diagonal(), MAX_KELVIN)
    worst = np.argmax(kelvin / np.maximum(gamma - 1, np.finfo(float).eps))
    return float(kelvin[worst]), gamma[[worst]]


def _beyond_table(
    table: "TemperatureTable", problem: Problem, time: Floats, net: NetRun
) -> list[str]:
    """Say how much rests on temperatures that a table doesn't give, if that is much."""
    edges, per_step = net.heat
    by_time = cumulative(sum(map(np.abs, per_step), np.zeros(len(time) - 1)))
    first, last = ends = problem.the_temperatures.time[[0, -1]]
    places = [
        f"before its first time, {first:.3g} yr locally",
        f"after its last time, {last:.3g} yr locally",
    ]
    # A hot birth can outweigh all the later heat, so the share of the run counts too.
    heat, extent = _outside(ends, time, by_time), _outside(ends, time, time - time[0])
    if table.measure:
        places += ["above its least depth", "below its greatest depth"]
        ends = starting_pressures(table, problem.structure, np.array(table.covered))
        heat += _outside(ends, edges, cumulative(np.array([np.abs(x).sum() for x in per_step])))
        extent += _outside(ends, edges, problem.structure.baryons(edges))
    return [
        f"{table.name} gives no temperature {where}. That is {100 * size:.3g}% of the "
        f"{'run' if 'time' in where else 'baryons'}, with {100 * share:.3g}% of the heating and "
        "cooling. The nearest that it gives is taken to hold there"
        for where, share, size in zip(places, heat, extent, strict=True)
        if share > _MUCH_HEAT or size > _MUCH_EXTENT
    ]


def _outside(ends: Floats, x: Floats, so_far: Floats) -> list[float]:
    """The shares of a running total that lie before the first of two ends, and after the second."""
    whole = float(so_far[-1])
    before, until = np.interp(ends, x, so_far)
    return [before / whole, 1 - until / whole] if whole else [0.0, 0.0]


def _other_star(table: "TemperatureTable", problem: Problem) -> list[str]:
    own = problem.structure.lapse(np.zeros(1)).item()
    if table.lapse is None or abs(table.lapse / own - 1) <= _OTHER_STAR:
        return []
    return [
        f"{table.name} is for a star whose surface has a lapse of {table.lapse:.3f}, and this "
        f"one's is {own:.3f}: give that star's --mass and --radius"
    ]
