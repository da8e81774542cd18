"""From batches of samples to probabilities and percentiles."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.uncertainty.draws import Batch, CaptureRows, CrustTotals, LayerRows

_Rows = TypeVar("_Rows", LayerRows, CaptureRows)


class Spread(NamedTuple):
    """Each layer's or reaction's probability, and percentiles over the samples that have it."""

    key: Integers
    probability: Floats
    percentiles: dict[str, Floats]  # by quantity: [key, percentile]

    def ordered_by(self, *quantities: str) -> "Spread":
        """In rising order of the mean of these quantities' percentiles."""
        mean = np.hstack([self.percentiles[name] for name in quantities]).mean(axis=1)
        return self._rows(np.argsort(mean, kind="stable"))

    def beside(self, other: "Spread") -> "Spread":
        """With another's quantities too, for the keys that both have."""
        _, here, there = np.intersect1d(self.key, other.key, return_indices=True)
        both = self._rows(here)
        return both._replace(percentiles=both.percentiles | other._rows(there).percentiles)

    def _rows(self, rows: Integers) -> "Spread":
        percentiles = {name: values[rows] for name, values in self.percentiles.items()}
        return Spread(self.key[rows], self.probability[rows], percentiles)


class NetRows(NamedTuple):
    """The net heat of some samples' layers or reactions, by key."""

    key: Integers
    net_heat: Floats  # MeV per nucleus

    @classmethod
    def joined(cls, samples: Sequence["NetRows"]) -> "NetRows":
        key, net_heat = map(np.concatenate, zip(*samples, strict=True))
        order = np.argsort(key, kind="stable")
        return cls(key[order], net_heat[order])


class NetTally(NamedTuple):
    """Of the samples whose networks were solved."""

    layers: NetRows
    captures: NetRows
    per_nucleon: Floats  # [sample], MeV: the mean over the crust


class Tally:
    """Collects batches, which may come from different mass sets."""

    def __init__(self) -> None:
        self.samples = self.incomplete = 0
        self._layers: list[LayerRows] = []
        self._captures: list[CaptureRows] = []
        self._totals: list[CrustTotals] = []

    def add(self, batch: Batch) -> None:
        """Number a batch's samples on from those that came before."""
        self._layers.append(batch.layers._replace(sample=batch.layers.sample + self.samples))
        self._captures.append(batch.captures._replace(sample=batch.captures.sample + self.samples))
        self._totals.append(batch.totals)
        self.samples += batch.size
        self.incomplete += batch.incomplete

    def totals(self) -> CrustTotals:
        return CrustTotals(*map(np.concatenate, zip(*self._totals, strict=True)))

    def layers(self) -> LayerRows:
        """By nuclide and sample. One with several layers spans from its first to its last."""
        rows, starts = _grouped(self._layers)
        return _taken(rows, starts)._replace(
            p_max=np.maximum.reduceat(rows.p_max, starts),
            rho_max=np.maximum.reduceat(rows.rho_max, starts),
            share=np.add.reduceat(rows.share, starts),
        )

    def captures(self) -> CaptureRows:
        """By reaction and sample. One that several layers share counts where it comes first."""
        return _taken(*_grouped(self._captures))


def _like(rows: _Rows, columns: Iterable[Any]) -> _Rows:
    return type(rows)(*columns)


def _taken(rows: _Rows, which: Integers) -> _Rows:
    return _like(rows, (column[which] for column in rows))


def _grouped(parts: list[_Rows]) -> tuple[_Rows, Integers]:
    """Rows by key and then sample, and where each pair of those starts."""
    order = np.argsort(np.concatenate([part.key for part in parts]), kind="stable")
    rows = _like(parts[0], (np.concatenate(column)[order] for column in zip(*parts, strict=True)))
    is_first = (np.diff(rows.key, prepend=-1) != 0) | (np.diff(rows.sample, prepend=-1) != 0)
    return rows, np.flatnonzero(is_first)


def spread(
    rows: LayerRows | CaptureRows | NetRows,
    quantities: Sequence[str],
    samples: int,
    percentiles: Floats,
) -> Spread:
    """Of rows as a `Tally` gives them: sorted by key, and no sample has a key twice."""
    starts = np.flatnonzero(np.diff(rows.key, prepend=-1))
    values = np.stack([getattr(rows, name) for name in quantities])
    by_key = np.split(values, starts[1:], axis=1)
    found = np.array([np.percentile(own, percentiles, axis=1) for own in by_key])
    return Spread(
        key=rows.key[starts],
        probability=np.diff(starts, append=len(rows.key)) / samples,
        percentiles={name: found[:, :, i] for i, name in enumerate(quantities)},
    )
