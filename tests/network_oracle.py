"""A plain integrator to check the reaction network against.

It takes fixed steps of the two-stage Radau method with dense matrices, and sums every transition
at every stage. With the package it shares the data, the equation of state and the phase space.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

import magcrust
from magcrust.api.setup import Setup
from magcrust.captures.chain import follow
from magcrust.constants import BOLTZMANN, ELECTRON_MASS, MADELUNG_BCC, YEAR
from magcrust.nuclear.transitions import levels_in
from magcrust.plasma import solve
from magcrust.plasma.weak.arrays import phase_space
from magcrust.plasma.weak.process import Process

MASSES = "hfb24"  # one table, so that a Q value is a plain difference
STAGES = np.array([1 / 3, 1])
TABLEAU = np.array([[5 / 12, -1 / 12], [3 / 4, 1 / 4]])


class Outcome(NamedTuple):
    """At each given time; heats are in MeV, summed over the reactions."""

    abundance: np.ndarray
    net_heat: np.ndarray
    neutrino_loss: np.ndarray


def network_of(name, b_star, masses=MASSES, strengths=None, madelung=MADELUNG_BCC):
    """The package's network of a nuclide, and its cold reactions."""
    setup = Setup.checked(masses, madelung=madelung).with_captures(None, None, None)
    setup = setup.with_rates(0, None, strengths)
    chains = follow(setup.model, None, *magcrust.Nuclide.parse(name), float(b_star))
    return setup.networks(chains)[0], chains.reactions


def gibbs(nuclides, pressure, b_star, masses=MASSES, madelung=MADELUNG_BCC):
    """Each isobar's Gibbs energy in m_e, its volume and its γe: [isobar, point]."""
    masses = magcrust.load_masses(masses)._data
    z = np.array([[nuclide.z] for nuclide in nuclides])
    excess = np.array([[masses.excess[masses.entry(nuclide)]] for nuclide in nuclides])
    matter = solve.Plasma(madelung).states(pressure, b_star, z)
    return excess / ELECTRON_MASS + z * matter.mu, z / matter.n, np.sqrt(1 + matter.s)


def _rates(nuclides, pressure, b_star, kt, madelung):
    """The matrix of rates per year, the neutrinos' power of each isobar, and the Gibbs energies."""
    energies, _, gamma = gibbs(nuclides, pressure, b_star, madelung=madelung)
    rule = Setup.checked(MASSES).with_transitions().transitions_of
    pairs = [rule(parent) for parent in nuclides[:-1]]
    levels = [levels_in(below, above) for above, below in pairwise([(), *pairs, ()])]

    def population(isobar, mev, weight):
        def boltzmann(mev):
            return np.exp(-mev / ELECTRON_MASS / np.maximum(kt, 1e-30))

        return weight * boltzmann(mev) / sum(g * boltzmann(e) for e, g in levels[isobar])

    matrix = np.zeros((len(pressure), len(nuclides), len(nuclides)))
    power = np.zeros((len(pressure), len(nuclides)))
    for j, pair in enumerate(pairs):
        for one in pair:
            shift = (one.daughter_level - one.parent_level) / ELECTRON_MASS
            q = gamma[j] - (energies[j] - energies[j + 1]) + shift
            for kind, source, target, level, ft in (
                (Process.CAPTURE, j, j + 1, (one.parent_level, one.parent_weight), one.capture_ft),
                (Process.DECAY, j + 1, j, (one.daughter_level, one.daughter_weight), one.decay_ft),
            ):
                number, energy = phase_space(kind, q, gamma[j], kt, b_star, *nuclides[j])
                scale = np.log(2) * YEAR / ft * population(source, *level)
                matrix[:, target, source] += scale * number
                matrix[:, source, source] -= scale * number
                power[:, source] += scale * energy
    return matrix, power, energies.T


def integrate(nuclides, time, pressure, b_star, kelvin, substeps, madelung=MADELUNG_BCC):
    """Follow one element that never gets as far as neutron emission."""
    size, points = len(nuclides), np.arange(len(time))
    edges = np.arange((len(time) - 1) * substeps + 1) / substeps
    steps = np.diff(np.interp(edges, points, time))
    at_stages = (edges[:-1, None] + STAGES / substeps).ravel()
    p, b, t = (np.interp(at_stages, points, x + 0 * time) for x in (pressure, b_star, kelvin))
    found = _rates(nuclides, p, b, t * BOLTZMANN / ELECTRON_MASS, madelung)
    matrix, power, energies = (x.reshape(len(steps), 2, *x.shape[1:]) for x in found)

    now, released, lost = np.eye(size)[0], 0.0, 0.0
    history = [(now, 0.0, 0.0)]
    for k, step in enumerate(steps):
        system = np.einsum("ij,jab->iajb", TABLEAU, step * matrix[k]).reshape(2 * size, -1)
        stages = np.linalg.solve(np.eye(2 * size) - system, np.tile(now, 2)).reshape(2, size)
        lost += step * TABLEAU[1] @ (power[k] * stages).sum(axis=1)
        halfway = TABLEAU[1] @ energies[k]
        released -= (halfway - halfway @ now) @ (stages[1] - now)
        now = stages[1]
        if (k + 1) % substeps == 0:
            history.append((now, (released - lost) * ELECTRON_MASS, lost * ELECTRON_MASS))
    return Outcome(*map(np.array, zip(*history, strict=True)))
