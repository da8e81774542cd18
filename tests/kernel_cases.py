"""Small jobs that between them run every kernel, on usual input and at its edges.

As a script, this stores their results and the names of the entries that ran in a pickle.
"""

import pickle
import sys
from pathlib import Path

import numpy as np

from magcrust import ConvergenceError, load_masses
from magcrust._support import jit
from magcrust.api.setup import Setup
from magcrust.captures.chain import follow, follow_layers
from magcrust.captures.network.evolve import evolve
from magcrust.constants import MADELUNG_BCC
from magcrust.crust.layers import NEUTRON, Model, contenders, find_layers
from magcrust.plasma import solve
from magcrust.plasma.weak.arrays import phase_space
from magcrust.plasma.weak.process import Process

FIELDS = np.array([0.0, 1e-120, 1e-13, 1e-3, 0.7, 30.0, 226.55, 22_000.0])
LATTICES = (MADELUNG_BCC, -1e-30, -2.0)


def model(madelung=MADELUNG_BCC):
    return Model(load_masses()._data, solve.Plasma(madelung))


def gas():
    gamma = np.array([1.0, 1 + 1e-15, 1.0001, 1.03, np.sqrt(61.0), 9.0, 50.0, 1e9])
    return solve.ideal_gas(gamma[:, None], FIELDS)


def states():
    pressure = np.array([0.0, 1e-30, 1e-9, 1e-3, 7.0, 3e4])[:, None, None]
    found = (solve.Plasma(c).states(pressure, FIELDS[:, None], [1, 26, 118]) for c in LATTICES)
    return [array for state in found for array in state]


def profiles():
    pressure, fields = np.broadcast_arrays(np.linspace(0, 9, 12) ** 4, FIELDS[:, None])
    return solve.Plasma(MADELUNG_BCC).profiles(pressure, fields, np.full(len(FIELDS), 26))


def failed_searches():
    messages, plasma = [], solve.Plasma(MADELUNG_BCC)
    for bad in (np.nan, np.inf, -1e3):
        for search, arguments in (
            (plasma.states, (bad, 30.0, 26)),
            (plasma.onsets, (26, 8.0, 30.0, bad)),
        ):
            try:
                messages.append(str(search(*arguments)[0].tolist()))
            except ConvergenceError as error:
                messages.append(str(error))
    return messages


def thresholds():
    """Some are open at once, and at B* = 34.4 the first Landau level opens beside 56Fe's."""
    gamma_beta = np.array([0.5, 1.0, 1.2, 8.232, 45.0])[:, None, None]
    fields = np.array([*FIELDS, *np.linspace(34, 37, 4)])[:, None]
    found = (solve.Plasma(c).onsets([1, 26], gamma_beta, fields, 0.0) for c in LATTICES)
    return [array for onsets in found for array in onsets]


def crusts():
    layers = find_layers(model(), np.array([226.55]))
    light = follow(model(), None, [1, 2, 6], [2, 4, 12], 3.0)
    chains = follow_layers(layers, None)
    return [layers.entry, layers.pressure, layers.s, layers.mu, *chains.reactions, *light.reactions]


def field_free():
    from magcrust.plasma.pointwise import field_free_kernel

    s, found = np.array([1e-6, 1.0, 2500.0]), np.empty((4, 3))
    field_free_kernel(s, solve.Plasma(MADELUNG_BCC).couplings[[26, 1, 40]], *found)
    return [found]


def path():
    from magcrust.plasma.varying_field import path_kernel

    _, z, y, [m] = contenders(model().masses)
    few = np.flatnonzero((z == 26) | (z == 28))[::6]
    kappa, grid = solve.Plasma(MADELUNG_BCC).couplings, np.geomspace(1, 1e5, 8)
    scratch = np.empty(len(kappa)), np.empty(len(kappa), int)
    nuclides, bottoms = np.zeros(40, int), np.zeros(40)
    arguments = z[few], y[few], m[few], NEUTRON, kappa, *scratch, nuclides, bottoms
    return [path_kernel(grid, 0.0, 10.0, *arguments), nuclides, bottoms]


def weak_integrals():
    q = np.array([-3.0, 1.0, 8.2, 40.0])[:, None, None, None]
    gamma_e = np.array([1.0, 8.0, 45.0])[:, None, None]
    kt, fields = np.array([0.0, 1e-3, 0.8])[:, None], [0.0, 0.05, 30.0, 2000.0]
    found = (phase_space(process, q, gamma_e, kt, fields, 26, 56) for process in Process)
    return [array for integrals in found for array in integrals]


def network():
    setup = Setup.checked("ame2016+hfb24", "exact", "bcc", "cgs").with_captures(None, None, None)
    chains = follow(setup.model, None, 20, 56, 2000.0)
    [isobars] = setup.with_compression(3e8, None, None, None).networks(chains)
    pressure = chains.reactions.pressure[0] * np.array([0.9, 1.1])
    runs = (evolve(isobars, [0.0, 1e3], pressure, 2000.0, kelvin, 0.03) for kelvin in (0.0, 3e8))
    return [array for run in runs for array in run]


def half_cells():
    """One reaction is shifted within a window, one over the whole run, and one not at all."""
    from magcrust.star.turns import add_half_cell

    time, sums, here = np.linspace(0, 1, 12) ** 2, np.zeros((3, 3, 11)), np.zeros(11)
    heat = np.tanh(np.outer([3.0, 5.0, 9.0], time - 0.3))
    moments = np.array([[0.3, 0.31, time[4], time[9]], [0.3, 0.29, 0, 1], [np.nan, np.nan, 0, 1]])
    element = np.arange(3), heat, heat**3, moments, moments + 0.45
    add_half_cell(time, *element, 2.0, 0.8, np.empty((2, 12)), *sums, here)
    return [sums, here]


CASES = (
    *(gas, states, profiles, failed_searches, thresholds, crusts, path),
    *(field_free, weak_integrals, network, half_cells),
)

if __name__ == "__main__":
    ran, uncompiled = set(), jit.uncompiled
    jit.uncompiled = lambda function: ran.add(function.__name__) or uncompiled(function)
    results = {case.__name__: case() for case in CASES}
    Path(sys.argv[1]).write_bytes(pickle.dumps((results, ran)))
