"""From batches of samples to probabilities, percentiles and the masses that matter."""

from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import KEYS, nuclide_key
from magcrust.uncertainty.draws import Batch, Rows


class Spread(NamedTuple):
    """Each thing's probability, and percentiles over the samples that have it."""

    key: Integers
    probability: Floats
    percentiles: Floats  # [thing, quantity, percentile]


class Influence(NamedTuple):
    """The masses of the first mass set that a result took, most important first."""

    entry: Integers
    sigma: Floats
    importance: Floats
    correlations: Floats  # with the mean heat, the drip pressure, and its own layer's share


class Tally:
    """Collects batches, which may come from different mass sets."""

    def __init__(self, reference: MassEntries) -> None:
        self.samples = self.incomplete = 0
        self._reference = reference
        self._layers: list[Rows] = []
        self._captures: list[Rows] = []
        self._totals: list[Floats] = []
        self._keys = _entry_keys(reference)
        self._sums = np.zeros((5, len(self._keys)))
        self._used = np.zeros(len(self._keys), bool)
        self._everywhere = np.ones(len(self._keys), bool)

    def add(self, masses: MassEntries, batch: Batch) -> None:
        for kept, rows in ((self._layers, batch.layers), (self._captures, batch.captures)):
            kept.append(rows._replace(sample=rows.sample + self.samples))
        self._totals.append(batch.totals)
        self.samples += len(batch.totals)
        self.incomplete += batch.incomplete
        if masses is self._reference:
            self._sums += batch.sums
            self._used[batch.used] = True
            return
        # Measure this set's shifts from the first set's masses instead of from its own.
        _, here, there = np.intersect1d(self._keys, _entry_keys(masses), return_indices=True)
        offset = masses.excess[there] - self._reference.excess[here]
        count, (heat, drip, _) = len(batch.totals), batch.totals.sum(axis=0)
        share = np.bincount(batch.layers.key, batch.layers.values[:, -1], KEYS)
        own = share[self._keys[here] % KEYS] * np.isin(there, masses.chosen)
        sums = batch.sums[:, there]
        sums[1] += offset * (2 * sums[0] + count * offset)
        sums[[0, 2, 3]] += np.outer([count, heat, drip], offset)
        sums[4] += offset * own
        self._sums[:, here] += sums
        self._used[here] |= np.isin(there, batch.used)
        self._everywhere &= np.isin(np.arange(len(self._keys)), here)

    @property
    def totals(self) -> Floats:
        return np.concatenate(self._totals)

    def layers(self, percentiles: Floats) -> Spread:
        """A nuclide with several layers in one sample spans from its first to its last."""
        key, values = self._merged_layers()
        return _spread(key, values, self.samples, percentiles)

    def captures(self, percentiles: Floats) -> Spread:
        """A reaction that several layers share counts once, where it comes first."""
        key, values, starts = _grouped(self._captures)
        return _spread(key[starts], values[starts], self.samples, percentiles)

    def _merged_layers(self) -> tuple[Integers, Floats]:
        key, values, starts = _grouped(self._layers)
        merged = values[starts]
        merged[:, [1, 3]] = np.maximum.reduceat(values[:, [1, 3]], starts)
        merged[:, -1] = np.add.reduceat(values[:, -1], starts)
        return key[starts], merged

    def influence(self, most: int) -> Influence:
        """Rank masses by the variance that a straight line through each one explains."""
        n, entry = self.samples, np.flatnonzero(self._used & self._everywhere)
        x, xx, *xy = self._sums[:, entry] / n
        sigma = np.sqrt(np.maximum(xx - x**2, 0) * (xx - x**2 > 1e-12 * xx))
        key, values = self._merged_layers()
        share = np.bincount(key, values[:, -1], KEYS) / n
        spread = np.maximum(np.bincount(key, values[:, -1] ** 2, KEYS) / n - share**2, 0)
        own = self._keys[entry] % KEYS * np.isin(entry, self._reference.chosen)
        totals = self.totals
        means = (*totals.mean(axis=0)[:2], share[own])
        deviations = (*totals.std(axis=0)[:2], np.sqrt(spread[own]))
        r = np.zeros((len(entry), 3))
        for i, (product, mean, deviation) in enumerate(zip(xy, means, deviations, strict=True)):
            varies = (sigma > 0) & (deviation > 1e-7 * mean)
            np.divide(product - x * mean, sigma * deviation, out=r[:, i], where=varies)
        r = np.clip(r, -1, 1)
        # Chance alone gives r² = 1/(n − 1).
        explained = np.maximum(r**2 - (1 - r**2) / max(n - 2, 1), 0)
        explained[:, 2] *= spread[own] / (spread.sum() or 1.0)
        importance = explained.mean(axis=1)
        order = np.argsort(-importance, kind="stable")[: min(np.count_nonzero(importance), most)]
        return Influence(entry[order], sigma[order], importance[order], r[order])


def _entry_keys(masses: MassEntries) -> Integers:
    return masses.table * KEYS + nuclide_key(masses.z, masses.a)


def _grouped(parts: list[Rows]) -> tuple[Integers, Floats, Integers]:
    """Rows by key and then sample, and where each pair of those starts."""
    sample, key, values = map(np.concatenate, zip(*parts, strict=True))
    order = np.argsort(key, kind="stable")
    sample, key = sample[order], key[order]
    starts = np.flatnonzero(np.diff(key, prepend=-1) | np.diff(sample, prepend=-1))
    return key, values[order], starts


def _spread(key: Integers, values: Floats, samples: int, percentiles: Floats) -> Spread:
    """``key`` is sorted, and no sample has one twice."""
    starts = np.flatnonzero(np.diff(key, prepend=-1))
    counts = np.diff(starts, append=len(key))
    position = starts[:, None] + (counts[:, None] - 1) * percentiles / 100
    below, above = np.floor(position).astype(np.int64), np.ceil(position).astype(np.int64)
    for start, count in zip(starts.tolist(), counts.tolist(), strict=True):
        values[start : start + count].sort(axis=0)
    found = values[below] + (position - below)[:, :, None] * (values[above] - values[below])
    return Spread(key[starts], counts / samples, found.transpose(0, 2, 1))
