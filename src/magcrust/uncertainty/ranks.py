"""Where the spread of a sum comes from, when it has long tails and the inputs are many.

What is shared out is the variance of the sum's rank, in three steps.

1. The models get the share between their means, less what chance gives (Kelley's ε²).
2. Each sample's departure from its model's mean is put down to the parts of the sum, in proportion
   to the square of each part's distance from its median.
3. A part's share goes to the inputs that explain its own rank, the strongest first. Each one's fit
   is taken off before the next is looked for. With y what is left, and x a centred input,

       z = Σ x y / sqrt(Σ x² y²)

   is about normal if x has no effect, even if few samples have that input. An input counts only
   if |z| passes Bonferroni's limit for all that were tried. Each is tried as its rank, and as that
   rank's distance from the middle, which finds an effect that peaks.

Step 2 is there because a part has few inputs that matter. Against the whole sum, whose parts come
and go, some hundred samples would show none.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats, Integers

FALSE_ALARM = 0.05  # the chance that any input is named, if none has an effect
_OWN_WEIGHT = 10.0  # a part's own inputs get so many times as much of that chance as the others
_SLIGHT = 0.02  # a part with a smaller share is not looked into
_MOST_TERMS = 30
_ROUNDING = 1e-9  # of the variance


class Shares(NamedTuple):
    """Of the variance of a sum's rank. With ``rest`` they add up to 1, if the sum varies."""

    models: float
    inputs: Floats  # [input]; zero for those that can't be told from chance
    parts: Floats  # [part]: what is left of its share
    rest: float  # of the slight parts
    correlation: Floats  # [input]: Spearman's with the sum, within the models


def centred_ranks(values: Floats) -> Floats:
    """Ranks from −1/2 to 1/2. Ties share theirs, and a missing value gets the middle, 0."""
    present = ~np.isnan(values)
    _, which, counts = np.unique(values[present], return_inverse=True, return_counts=True)
    ranks = np.zeros(len(values))
    ranks[present] = (np.cumsum(counts) - counts / 2)[which] / max(len(which), 1) - 0.5
    return ranks


def _distance_from_middle(values: Floats, ranks: Floats) -> Floats:
    return centred_ranks(np.where(np.isnan(values), np.nan, np.abs(ranks).round(12)))


def _within(values: Floats, group: Integers) -> Floats:
    """Less the mean of each sample's group."""
    return values - (np.bincount(group, values) / np.bincount(group))[group]


def _dot(rows: Floats, other: Floats) -> Floats:
    """A matrix product's rounding would depend on the linear algebra library."""
    return np.einsum("is,s->i", rows, other)


def _over(top: Floats, bottom: Floats) -> Floats:
    return np.divide(top, bottom, out=np.zeros(len(top)), where=bottom > 0)


def _part_shares(parts: Floats, group: Integers, departure: Floats) -> Floats:
    """Step 2. For independent parts, and without ranks, it would give their shares of variance."""
    medians = np.array([np.median(parts[:, group == g], axis=1) for g in range(group.max() + 1)])
    squares = (parts - medians.T[:, group]) ** 2
    weights = _over(departure**2, squares.sum(axis=0))
    return _dot(squares, weights / (departure**2).sum())


def spread_shares(parts: Floats, model: Integers, inputs: Floats, own: Flags) -> Shares:
    """``parts[part, sample]`` add up to the sum, and ``inputs[input, sample]`` is NaN if unused.

    ``own[part, input]`` says which inputs are the likely ones for a part.
    """
    _, group = np.unique(model, return_inverse=True)
    ranks, found = centred_ranks(parts.sum(axis=0)), np.zeros(len(inputs))
    departure, freedom = _within(ranks, group), len(model) - group.max() - 1
    total, within = (ranks**2).sum(), (departure**2).sum()
    if within <= _ROUNDING * total:
        return Shares(float(total > 0), found, np.zeros(len(parts)), 0.0, found)
    models = max(1 - (within / freedom) / (total / (len(model) - 1)), 0.0)
    shares = (1 - models) * _part_shares(parts, group, departure)
    shares[shares < _SLIGHT] = 0.0
    rest = max(1 - models - shares.sum(), 0.0)

    terms = np.zeros((2, *inputs.shape))
    for i, values in enumerate(inputs):
        terms[0, i] = centred_ranks(values)
        terms[1, i] = _distance_from_middle(values, terms[0, i])
    looked_into = np.flatnonzero(shares)
    for part, limits in zip(looked_into, _limits(own[looked_into]), strict=True):
        outcome = _within(centred_ranks(parts[part]), group)
        explained = _stepwise(outcome, terms.reshape(-1, len(model)), np.tile(limits, 2), freedom)
        found += shares[part] * explained.reshape(2, -1).sum(axis=0)
        shares[part] *= 1 - explained.sum()
    sizes = np.sqrt((terms[0] ** 2).sum(axis=1) * within)
    return Shares(float(models), found, shares, rest, _over(_dot(terms[0], departure), sizes))


def _limits(own: Flags) -> Floats:
    """The |z| that each input must pass. It has two terms, and each of those has two tails."""
    weights = np.where(own, _OWN_WEIGHT, 1.0)
    chances = FALSE_ALARM / 4 * weights / max(weights.sum(), 1.0)
    return -np.vectorize(NormalDist().inv_cdf, otypes=[float])(chances)


def _stepwise(outcome: Floats, terms: Floats, limits: Floats, freedom: int) -> Floats:
    """Step 3: the share of the outcome's variance that each term explains, beyond chance."""
    shares, squares = np.zeros(len(terms)), terms**2
    left, total = outcome.copy(), (outcome**2).sum()
    for _ in range(min(_MOST_TERMS, len(terms))):
        products = _dot(terms, left)
        z = _over(np.abs(products), np.sqrt(_dot(squares, left**2)))
        passes = (z > limits) & (shares == 0)
        if not passes.any():
            break
        best, before = np.where(passes, z, 0.0).argmax(), (left**2).sum()
        left -= terms[best] * products[best] / squares[best].sum()
        after = (left**2).sum()
        shares[best] = max(before - after - after / freedom, 0.0) / total
    return shares
