"""Which masses matter most: how each one's draws go with the heat, the drip and its own layer."""

from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import KEYS, nuclide_key
from magcrust.uncertainty.draws import Batch, CrustTotals, LayerRows, ShiftSums

# Below these shares of its size, a quantity's scatter is only rounding.
_STEADY_VARIANCE = 1e-12  # of a mass's mean square shift
_STEADY_OUTCOME = 1e-7  # of an outcome's mean


class Influence(NamedTuple):
    """The masses of the first mass set that a result took, most important first."""

    entry: Integers
    sigma: Floats  # MeV, over the samples
    importance: Floats
    heat_correlation: Floats
    drip_correlation: Floats
    layer_correlation: Floats


class MassShifts:
    """Adds up the batches' `ShiftSums`, for the entries of the first mass set."""

    def __init__(self, first: MassEntries) -> None:
        self._first = first
        self._nuclides = nuclide_key(first.z, first.a)
        self._sums = ShiftSums._make(np.zeros(len(first.z)) for _ in ShiftSums._fields)
        self._used = np.zeros(len(first.z), bool)
        self._in_every_set = np.ones(len(first.z), bool)

    def add(self, masses: MassEntries, batch: Batch) -> None:
        if masses is self._first:
            for total, part in zip(self._sums, batch.sums, strict=True):
                total += part
            self._used[batch.used] = True
        else:
            self._add_other_set(masses, batch)

    def _add_other_set(self, masses: MassEntries, batch: Batch) -> None:
        """Measure another set's shifts from the first set's masses instead of from its own."""
        keys = _entry_keys(self._first), _entry_keys(masses)
        _, here, there = np.intersect1d(*keys, return_indices=True)
        offset = masses.excess[there] - self._first.excess[here]
        own = ShiftSums._make(column[there] for column in batch.sums)
        shares = np.bincount(batch.layers.key, batch.layers.share, KEYS)
        own_share = np.where(np.isin(there, masses.chosen), shares[self._nuclides[here]], 0.0)
        moved = ShiftSums(
            shift=own.shift + offset * batch.size,
            squared=own.squared + offset * (2 * own.shift + offset * batch.size),
            times_heat=own.times_heat + offset * batch.totals.heat_per_nucleon.sum(),
            times_drip=own.times_drip + offset * batch.totals.drip_pressure.sum(),
            times_share=own.times_share + offset * own_share,
        )
        for total, part in zip(self._sums, moved, strict=True):
            total[here] += part
        self._used[here] |= np.isin(there, batch.used)
        self._in_every_set &= np.isin(np.arange(len(self._nuclides)), here)

    def influence(self, totals: CrustTotals, layers: LayerRows, most: int) -> Influence:
        """Rank masses by the variance that a straight line through each one explains.

        ``layers`` has each nuclide once a sample.
        """
        heat, drip = totals.heat_per_nucleon, totals.drip_pressure
        samples = len(heat)
        entry = np.flatnonzero(self._used & self._in_every_set)
        means = ShiftSums._make(column[entry] / samples for column in self._sums)
        variance = means.squared - means.shift**2
        sigma = np.sqrt(np.where(variance > _STEADY_VARIANCE * means.squared, variance, 0.0))

        # A nuclide has an entry in each table that lists it, and only one of them makes its layer.
        share, share_variance = _shares(layers, samples)
        makes_layer = np.isin(entry, self._first.chosen)
        own_share = np.where(makes_layer, share[self._nuclides[entry]], 0.0)
        own_variance = np.where(makes_layer, share_variance[self._nuclides[entry]], 0.0)

        def correlation(product: Floats, mean: Floats, deviation: Floats) -> Floats:
            """With an outcome, from the mean of the shift times it; zero if either is steady."""
            varies = (sigma > 0) & (deviation > _STEADY_OUTCOME * mean)
            covariance = product - means.shift * mean
            r = np.divide(covariance, sigma * deviation, out=np.zeros(len(entry)), where=varies)
            return np.clip(r, -1, 1)

        with_heat = correlation(means.times_heat, heat.mean(), heat.std())
        with_drip = correlation(means.times_drip, drip.mean(), drip.std())
        with_layer = correlation(means.times_share, own_share, np.sqrt(own_variance))
        part_of_all_layers = own_variance / (share_variance.sum() or 1.0)
        importance = (
            _explained(with_heat, samples)
            + _explained(with_drip, samples)
            + _explained(with_layer, samples) * part_of_all_layers
        ) / 3
        order = np.argsort(-importance, kind="stable")[: min(np.count_nonzero(importance), most)]
        ranked = Influence(entry, sigma, importance, with_heat, with_drip, with_layer)
        return Influence._make(column[order] for column in ranked)


def _entry_keys(masses: MassEntries) -> Integers:
    """What matches an entry with another set's: its table's place, and its nuclide."""
    return masses.table * KEYS + nuclide_key(masses.z, masses.a)


def _shares(layers: LayerRows, samples: int) -> tuple[Floats, Floats]:
    """The mean and the variance of each nuclide's share of the crust, by its key."""
    mean = np.bincount(layers.key, layers.share, KEYS) / samples
    mean_square = np.bincount(layers.key, layers.share**2, KEYS) / samples
    return mean, np.maximum(mean_square - mean**2, 0)


def _explained(r: Floats, samples: int) -> Floats:
    """The share of variance beyond chance, which alone gives r² = 1/(samples − 1)."""
    return np.maximum(r**2 - (1 - r**2) / max(samples - 2, 1), 0)
