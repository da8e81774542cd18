"""Drawing masses, and solving one batch of draws."""

from typing import NamedTuple

import numpy as np

from magcrust._support.threads import single_threaded
from magcrust._support.types import Floats, Integers
from magcrust.captures.chain import LevelFinder, follow_layers
from magcrust.crust.layers import Model, find_layers
from magcrust.errors import MassTableError
from magcrust.nuclear.edges import edges
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import KEYS, nuclide_key

# Each batch has its own random stream, so the result is the same however batches are shared out.
# Changing this number changes what a seed gives.
BATCH = 125


class Task(NamedTuple):
    model: Model
    level: LevelFinder | None
    b_star: float
    sigma: Floats  # [entry], MeV
    seed: tuple[int, ...]
    size: int


class Rows(NamedTuple):
    """Things found in samples: a layer or a reaction each."""

    sample: Integers
    key: Integers  # which thing it is
    values: Floats  # [row, quantity]


class Batch(NamedTuple):
    layers: Rows  # LAYER_VALUES
    captures: Rows  # CAPTURE_VALUES
    totals: Floats  # by sample: the mean heat per nucleon, and the pressure and density at drip
    # By entry, sums over the samples: of the shift x in its mass, of x², and of x times the mean
    # heat, the drip pressure, and its own layer's share of the crust.
    sums: Floats
    used: Integers  # the entries that some layer or reaction took
    incomplete: int  # samples that met the end of the mass set


LAYER_VALUES = ("p_min", "p_max", "rho_min", "rho_max", "heat", "share")
CAPTURE_VALUES = ("pressure", "rho", "heat")


def uncertainties(masses: MassEntries, model_sigma: float | None) -> Floats:
    """Each entry's σ in MeV: its table's own, or else a model's rms error, or else zero."""
    sigma = masses.sigma.copy()
    for t, table in enumerate(masses.tables):
        own = masses.table == t
        if masses.is_measurement(t):
            continue
        if model_sigma is not None:
            sigma[own] = model_sigma
        elif np.isnan(sigma[own]).any():
            if np.isnan(error := masses.model_error(t)):
                raise MassTableError(
                    f"{table.name} has no uncertainties, and too few measured nuclides to find its "
                    "rms error from: give one with --model-sigma"
                )
            sigma[own & np.isnan(sigma)] = error
    return np.nan_to_num(sigma)


def solve_batch(task: Task) -> Batch:
    """Draw masses and solve each draw from scratch, over the whole table."""
    model, masses = task.model, task.model.masses
    shift = np.random.default_rng(task.seed).standard_normal((task.size, len(task.sigma)))
    shift *= task.sigma
    excess = shift + masses.excess
    with single_threaded():
        layers = find_layers(model, np.full(task.size, task.b_star), excess)
        found, missing = follow_layers(layers, task.level, excess)

    crust, pressure, rho = layers.crust, layers.pressure, layers.rho
    last = np.cumsum(layers.counts) - 1
    heat = np.bincount(found.lane, found.heat, len(crust))
    # A thin crust's mass is proportional to the pressure that it spans.
    share = np.diff(pressure)[:, 0] / pressure[last, 1][crust]
    mean_heat = np.bincount(crust, share * heat / layers.a)
    totals = np.column_stack([mean_heat, pressure[last, 1], rho[last, 1]])
    sums = np.stack(
        [
            shift.sum(axis=0),
            np.einsum("se,se->e", shift, shift),
            np.einsum("se,s->e", shift, totals[:, 0]),
            np.einsum("se,s->e", shift, totals[:, 1]),
            np.bincount(layers.entry, share * shift[crust, layers.entry], len(task.sigma)),
        ]
    )
    reaction = nuclide_key(found.z, found.a) * KEYS + nuclide_key(*found.product)
    used = np.unique(np.concatenate([layers.entry, found.entries.ravel()]))
    return Batch(
        Rows(crust, nuclide_key(layers.z, layers.a), np.column_stack([pressure, rho, heat, share])),
        Rows(
            crust[found.lane],
            reaction,
            np.column_stack([found.pressure, found.rho(model), found.heat]),
        ),
        totals,
        sums,
        used[used >= 0],
        len(np.unique(crust[edges(masses).cut_off[layers.entry] | (missing > 0)])),
    )
