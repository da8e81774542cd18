"""Drawing masses, and solving one batch of draws."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from magcrust._support.threads import single_threaded
from magcrust._support.types import Floats, Integers
from magcrust.captures.chain import LevelFinder, follow_layers
from magcrust.crust.layers import BOTTOM, TOP, Model, find_layers, runs
from magcrust.errors import MassTableError
from magcrust.nuclear.edges import edges
from magcrust.nuclear.massset import MassEntries, MassSet
from magcrust.nuclear.table import KEYS, from_key, nuclide_key

# Each batch has its own random stream, so the result is the same however batches are shared out.
# Changing this number changes what a seed gives.
BATCH = 125


class Task(NamedTuple):
    """One batch of draws, yet to be made."""

    model: Model
    level: LevelFinder | None
    b_star: float
    sigma: Floats  # [entry], MeV
    seed: tuple[int, ...]
    size: int


class LayerRows(NamedTuple):
    """The layers of some samples, by sample and then from the surface down."""

    sample: Integers
    key: Integers  # the nuclide's
    p_min: Floats
    p_max: Floats
    rho_min: Floats
    rho_max: Floats
    heat: Floats  # of its whole chain, in MeV per nucleus
    share: Floats  # of the crust's mass


class CaptureRows(NamedTuple):
    """The reactions of some samples, by sample and then by layer."""

    sample: Integers
    key: Integers  # `reaction_key`
    pressure: Floats
    rho: Floats
    heat: Floats  # MeV per nucleus


class CrustTotals(NamedTuple):
    """What each sample's crust comes to."""

    heat_per_nucleon: Floats  # MeV: the mean over the crust
    drip_pressure: Floats
    drip_rho: Floats


class ShiftSums(NamedTuple):
    """For each entry of a mass set, sums over the samples that hold the shift drawn for it."""

    shift: Floats
    squared: Floats
    times_heat: Floats  # the crust's mean heat per nucleon
    times_drip: Floats  # the drip pressure
    times_share: Floats  # its own layer's share of the crust


class Batch(NamedTuple):
    """What a `Task` comes to."""

    layers: LayerRows
    captures: CaptureRows
    totals: CrustTotals
    sums: ShiftSums
    used: Integers  # the entries that some layer or reaction took
    incomplete: int  # samples that met the end of the mass set

    @property
    def size(self) -> int:
        return len(self.totals.drip_pressure)


def reaction_key(parent: tuple[Integers, Integers], product: tuple[Integers, Integers]) -> Integers:
    """One integer for each reaction, from Z and A before and after it."""
    return nuclide_key(*parent) * KEYS + nuclide_key(*product)


def from_reaction_key(key: Integers) -> tuple[tuple[Integers, Integers], tuple[Integers, Integers]]:
    """The parent's Z and A, and the product's."""
    return from_key(key // KEYS), from_key(key % KEYS)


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


def draw_shifts(sigma: Floats, seed: tuple[int, ...], size: int) -> Floats:
    """Independent normal shifts of the masses in MeV, by [sample, entry]."""
    shift = np.random.default_rng(seed).standard_normal((size, len(sigma)))
    shift *= sigma
    return shift


def shifted(masses: MassSet, shift: Floats) -> MassSet:
    """The mass set of one sample, from the shift of each entry."""
    tables = masses._tables
    parts = zip(tables, runs(np.array([len(table) for table in tables])), strict=True)
    return MassSet(tuple(replace(table, excess=table.excess + shift[own]) for table, own in parts))


def solve_batch(task: Task) -> Batch:
    """Draw masses and solve each draw from scratch, over the whole table.

    The drawn masses set the pressures and the heat. A density counts the nucleus at its central
    mass, which an MeV changes by a part in 1e5.
    """
    model, masses = task.model, task.model.masses
    shift = draw_shifts(task.sigma, task.seed, task.size)
    excess = shift + masses.excess
    with single_threaded():
        layers = find_layers(model, np.full(task.size, task.b_star), excess)
        chains = follow_layers(layers, task.level, excess)

    found, sample, rho = chains.reactions, layers.crust, layers.rho
    p_min, p_max = layers.pressure[:, TOP], layers.pressure[:, BOTTOM]
    drip_pressure = p_max[layers.deepest]
    heat = np.bincount(found.lane, found.heat, len(sample)).astype(float)
    # A thin crust's mass is proportional to the pressure that it spans.
    share = (p_max - p_min) / drip_pressure[sample]
    mean_heat = np.bincount(sample, share * heat / layers.a).astype(float)
    used = np.unique(np.concatenate([layers.entry, found.entries.ravel()]))
    cut_short = edges(masses).cut_off[layers.entry] | (chains.missing > 0)
    return Batch(
        layers=LayerRows(
            sample=sample,
            key=nuclide_key(layers.z, layers.a),
            p_min=p_min,
            p_max=p_max,
            rho_min=rho[:, TOP],
            rho_max=rho[:, BOTTOM],
            heat=heat,
            share=share,
        ),
        captures=CaptureRows(
            sample=sample[found.lane],
            key=reaction_key((found.z, found.a), found.product),
            pressure=found.pressure,
            rho=found.rho(model),
            heat=found.heat,
        ),
        totals=CrustTotals(mean_heat, drip_pressure, rho[layers.deepest, BOTTOM]),
        # einsum, since a matrix product's rounding depends on the linear algebra library.
        sums=ShiftSums(
            shift=shift.sum(axis=0),
            squared=np.einsum("se,se->e", shift, shift),
            times_heat=np.einsum("se,s->e", shift, mean_heat),
            times_drip=np.einsum("se,s->e", shift, drip_pressure),
            times_share=np.bincount(
                layers.entry, share * shift[sample, layers.entry], len(task.sigma)
            ).astype(float),
        ),
        used=used[used >= 0],
        incomplete=len(np.unique(sample[cut_short])),
    )
