"""Where an outcome's spread comes from, when it has long tails and the inputs are many.

Everything is done on ranks. The models' share is that of the variance between their means, less
what chance gives (Kelley's ε²). The inputs are then taken one at a time, the strongest first, and
each one's fit is taken off the outcome before the next is looked for. With y what is left of the
outcome and x a centred input,

    z = Σ x y / sqrt(Σ x² y²)

is about normal if x has no effect, even if few samples have that input. An input counts only if
its |z| passes Bonferroni's limit for all that were tried. Each is tried as its rank, and as that
rank's distance from the middle, which finds an effect that peaks.
"""

from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats, Integers

FALSE_ALARM = 0.05  # the chance that an outcome which no input moves is put down to one
_MOST_TERMS = 30
_ROUNDING = 1e-9  # of the variance


class Shares(NamedTuple):
    """Of the variance of an outcome's ranks."""

    models: float
    inputs: Floats  # [input]; zero for those that can't be told from chance
    correlation: Floats  # [input]: Spearman's, within the models
    least: float  # about the smallest share with which an input would have been found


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


def spread_shares(outcome: Floats, model: Integers, inputs: Floats) -> Shares:
    """``outcome`` and ``model`` are by sample. ``inputs[input, sample]`` is NaN where unused."""
    _, group = np.unique(model, return_inverse=True)
    ranks = centred_ranks(outcome)
    left, freedom = _within(ranks, group), len(outcome) - group.max() - 1
    total, unexplained = (ranks**2).sum(), (left**2).sum()
    if unexplained <= _ROUNDING * total:
        return Shares(float(total > 0), np.zeros(len(inputs)), np.zeros(len(inputs)), 0.0)
    models = max(1 - (unexplained / freedom) / (total / (len(outcome) - 1)), 0.0)

    terms = np.zeros((2, *inputs.shape))
    for i, values in enumerate(inputs):
        terms[0, i] = centred_ranks(values)
        terms[1, i] = _distance_from_middle(values, terms[0, i])
    correlation = _over(_dot(terms[0], left), np.sqrt((terms[0] ** 2).sum(axis=1) * unexplained))
    limit = -NormalDist().inv_cdf(FALSE_ALARM / 2 / max(2 * len(inputs), 1))
    explained = _stepwise(left, terms.reshape(-1, len(outcome)), limit, freedom)
    shares = (1 - models) * explained.reshape(2, -1).sum(axis=0)
    least = (1 - models - shares.sum()) * min(limit**2 / freedom, 1.0)
    return Shares(float(models), shares, correlation, float(least))


def _stepwise(outcome: Floats, terms: Floats, limit: float, freedom: int) -> Floats:
    """The share of the outcome's variance that each term explains, beyond chance."""
    shares, squares = np.zeros(len(terms)), terms**2
    left, total = outcome.copy(), (outcome**2).sum()
    for _ in range(min(_MOST_TERMS, len(terms))):
        products = _dot(terms, left)
        z = np.where(shares > 0, 0.0, _over(np.abs(products), np.sqrt(_dot(squares, left**2))))
        if z[best := z.argmax()] < limit:
            break
        before = (left**2).sum()
        left -= terms[best] * products[best] / squares[best].sum()
        after = (left**2).sum()
        shares[best] = max(before - after - after / freedom, 0.0) / total
    return shares
