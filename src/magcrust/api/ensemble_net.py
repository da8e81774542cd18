"""What a temperature adds to `ensemble`: each sample's net heat, with its transitions drawn too."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.api.heat.net_columns import compression_of, degeneracy_notes
from magcrust.api.sampling import SamplePlan
from magcrust.api.setup import Setup
from magcrust.captures.chain import EMISSION, follow_layers
from magcrust.captures.network.compression import compress
from magcrust.crust.layers import BOTTOM, TOP, find_layers
from magcrust.errors import ValidityWarning, warn
from magcrust.nuclear.table import nuclide_key
from magcrust.uncertainty import draws
from magcrust.uncertainty.attempts import failure_notes, warning_notes
from magcrust.uncertainty.statistics import NetRows, NetTally

_FINISHED = 0.99  # of the nuclei


class _NetSample(NamedTuple):
    layers: NetRows
    captures: NetRows
    per_nucleon: float  # MeV: the mean over the crust


def net_tally(
    setup: Setup, tasks: Sequence[draws.Task], plan: SamplePlan
) -> tuple[NetTally, list[str]]:
    """Run the networks of the samples that ``tasks`` draw. The notes have been warned of."""
    attempts = plan.attempts(_samples(setup, tasks, plan), sum(task.size for task in tasks))
    notes = [*failure_notes(attempts), *warning_notes(attempts)]
    layers, captures, means = zip(*(one.result for one in attempts if one.result), strict=True)
    return NetTally(NetRows.joined(layers), NetRows.joined(captures), np.array(means)), notes


def _samples(
    setup: Setup, tasks: Sequence[draws.Task], plan: SamplePlan
) -> Iterator[partial[_NetSample]]:
    """The same masses again, one sample to a task: the networks take far longer than a crust."""
    sets = {masses._data: masses for masses in plan.sets}
    for task in tasks:
        for i, shift in enumerate(draws.draw_shifts(task.sigma, task.seed, task.size)):
            own = setup.with_masses(sets[task.model.masses])
            seed = (*task.seed, i) if plan.samples else None
            yield partial(_solve, own, task.b_star, shift, seed)


def _solve(setup: Setup, b_star: float, shift: Floats, seed: tuple[int, ...] | None) -> _NetSample:
    setup = setup.with_masses(draws.shifted(setup.masses, shift))
    layers = find_layers(setup.model, np.array([b_star]))
    chains = follow_layers(layers, setup.level)
    found, (top, bottom) = chains.reactions, layers.pressure[:, [TOP, BOTTOM]].T
    if seed is not None:  # only now: the reactions must be those of the cold columns
        setup = setup.with_drawn_structure(seed)
    how, net_heat = compression_of(setup), np.zeros(len(found.z))
    for lane, network in enumerate(setup.networks(chains)):
        if network:
            run = compress(network, found.pressure[network.rows], top[lane], b_star, how).run
            net_heat[network.rows] = run.net_heat[0, -1]
            if not chains.missing[lane] and run.emitted[0, -1] < _FINISHED:
                slow = f"the chain of {network.nuclides[0]} is too slow to finish"
                warn(f"{slow}, so its net heat is incomplete", ValidityWarning)
    degeneracy_notes(how.kelvin, found.gamma[found.kind != EMISSION])
    of_chain = np.bincount(found.lane, net_heat, len(top)).astype(float)
    return _NetSample(
        layers=_first_of_each(nuclide_key(layers.z, layers.a), of_chain),
        captures=_first_of_each(draws.reaction_key((found.z, found.a), found.product), net_heat),
        per_nucleon=float(np.sum((bottom - top) / bottom[-1] * of_chain / layers.a)),
    )


def _first_of_each(key: Integers, net_heat: Floats) -> NetRows:
    """As in the cold columns, what several layers share counts where it comes first."""
    keys, first = np.unique(key, return_index=True)
    return NetRows(keys, net_heat[first])
