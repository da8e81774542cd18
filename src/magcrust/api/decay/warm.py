"""What a temperature adds to `decay`: the net heat, and what must be said of it."""

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.decay.history import FieldHistory
from magcrust.api.heat.net_columns import degeneracy_notes
from magcrust.api.setup import Setup
from magcrust.captures.chain import EMISSION, Chains
from magcrust.errors import DataWarning, ValidityWarning, warn
from magcrust.star.net import NetRun, follow_networks
from magcrust.star.run import Problem, Run

_ROUGH = 0.02  # an error from too few elements that is worth a warning
_MATTERS = 1e-3  # a reaction's share of the neutrinos' energy


def net_run(
    setup: Setup, chains: Chains, problem: Problem, run: Run, steps: int
) -> tuple[NetRun, list[str]]:
    """Run the networks over the times of ``run``. The notes have been warned of where due."""
    kelvin, notes = _temperatures(setup, problem, run.time)
    net = follow_networks(problem, setup.networks(chains), run.time, kelvin, steps)
    notes += degeneracy_notes(kelvin.max(), _fermi_energies(problem, run, net))
    doubts = []
    if net.error > _ROUGH:
        doubts.append(
            f"the net energy may be off by {100 * net.error:.2g}%, as the crust has too few "
            "elements: raise --steps"
        )
    if net.energy.sum() < -run.energy.sum():
        doubts.append(
            f"the reactions cool the crust by {-net.energy.sum():.2g} erg, as captures and decays "
            "cycle. That holds only while something keeps it at this temperature: a --field-table "
            "can give one that falls"
        )
    for doubt in doubts:
        warn(doubt, ValidityWarning)
    return net, [*notes, *doubts]


def _temperatures(setup: Setup, problem: Problem, time: Floats) -> tuple[Floats, list[str]]:
    fixed, law = setup.rates and setup.rates.kelvin, problem.law
    if not isinstance(law, FieldHistory) or law.temperature is None:
        return np.full(len(time), fixed), []
    if fixed is None:
        return law.temperature_at(time), []
    note = f"the temperature is {fixed:g} K as given, not that of the field history"
    warn(note, DataWarning)
    return np.full(len(time), fixed), [note]


def _fermi_energies(problem: Problem, run: Run, net: NetRun) -> Floats:
    """γe of the matter in which each reaction that matters is at its fastest."""
    found, lost = problem.reactions, net.neutrinos.sum(axis=1)
    k = np.flatnonzero((found.kind != EMISSION) & (lost > _MATTERS * lost.sum()))
    busiest = (net.neutrinos[k] / np.diff(run.time)).argmax(axis=1)
    load = problem.loading.load(run.beginning.p0[k], problem.law.remaining(run.time[busiest + 1]))
    plasma = problem.layers.model.plasma
    return np.sqrt(1 + plasma.states(load.pressure, load.b_star, found.z[k]).s)
