"""The shares of a spread, on outcomes whose makings are known."""

import numpy as np
import pytest

from magcrust.uncertainty.ranks import centred_ranks, spread_shares


def shares_of(outcome, model, inputs):
    """Of a sum with one part."""
    return spread_shares(outcome[None], model, inputs, np.ones((1, len(inputs)), bool))


def long_tailed(values):
    """It keeps the order, and spans decades of both signs."""
    return 1e44 * np.sinh(6 * values)


def rank_share(variance):
    """Pearson's (1907) rank correlation of two normal variables, squared."""
    return (6 / np.pi * np.arcsin(np.sqrt(variance) / 2)) ** 2


def test_ranks_share_ties_and_put_a_missing_value_in_the_middle():
    ranks = centred_ranks(np.array([9.0, np.nan, -1e50, 2.0, 2.0]))
    assert ranks.tolist() == [0.375, 0.0, -0.375, 0.0, 0.0]


def test_known_shares_are_found_among_many_idle_inputs():
    random = np.random.default_rng(1)
    model, inputs = np.arange(10_000) % 40, random.standard_normal((40, 10_000))
    offsets = random.standard_normal(40)
    offsets = (offsets - offsets.mean()) / offsets.std()
    parts = offsets[model], inputs[7], -inputs[15], random.standard_normal(10_000)
    outcome = np.sqrt([0.3, 0.4, 0.2, 0.1]) @ np.array(parts)
    found = shares_of(long_tailed(outcome), model, inputs)
    assert np.flatnonzero(found.inputs).tolist() == [7, 15]
    shares = [found.models, found.inputs[7], found.inputs[15]]
    assert shares == pytest.approx(rank_share(np.array([0.3, 0.4, 0.2])), abs=0.03)
    within = np.sqrt(rank_share(np.array([0.4, 0.2]) / 0.7)) * [1, -1]
    assert found.correlation[[7, 15]] == pytest.approx(within, abs=0.03)


def test_200_samples_find_one_input_in_3000():
    random = np.random.default_rng(2)
    inputs = random.standard_normal((3000, 200))
    outcome = long_tailed(inputs[1234] + random.standard_normal(200))
    found = shares_of(outcome, np.arange(200) % 9, inputs)
    assert np.flatnonzero(found.inputs).tolist() == [1234]
    assert found.models < 0.05


@pytest.mark.parametrize("missing", [0.0, 0.9])
def test_chance_seldom_passes_for_an_influence(missing):
    random = np.random.default_rng(3)
    inputs = random.standard_normal((100, 200))
    inputs[random.random(inputs.shape) < missing] = np.nan
    runs = [shares_of(random.standard_cauchy(200), np.arange(200) % 9, inputs) for _ in range(40)]
    assert sum(found.inputs.any() for found in runs) <= 3
    assert np.mean([found.models for found in runs]) < 0.015


def test_parts_that_come_and_go():
    """Each sample has one of 12 parts, which its own input sets. The first is thrice as common."""
    random = np.random.default_rng(6)
    inputs, which = random.standard_normal((60, 1400)), np.maximum(np.arange(1400) % 14 - 2, 0)
    parts = long_tailed(inputs[:12]) * (which == np.arange(12)[:, None])
    found = spread_shares(parts, np.zeros(1400, int), inputs, np.eye(12, 60, dtype=bool))
    assert np.flatnonzero(found.inputs).tolist() == list(range(12))
    assert found.parts + found.inputs[:12] == pytest.approx(np.bincount(which) / 1400, abs=0.02)
    assert found.parts.sum() + found.inputs.sum() + found.rest == pytest.approx(1)


def test_independent_parts_get_their_shares_of_the_variance():
    random, variances = np.random.default_rng(7), np.array([0.6, 0.3, 0.1])
    parts = np.sqrt(variances)[:, None] * random.standard_normal((3, 4000)) + [[5], [0], [-9]]
    found = spread_shares(parts, np.zeros(4000, int), np.empty((0, 4000)), np.empty((3, 0), bool))
    assert found.parts == pytest.approx(variances, abs=0.05)


def test_an_effect_that_peaks_is_found():
    inputs = np.random.default_rng(4).standard_normal((50, 200))
    found = shares_of(-(inputs[3] ** 2), np.zeros(200, int), inputs)
    assert found.inputs[3] > 0.9 > 0.2 > abs(found.correlation[3])


def test_with_no_spread_within_the_models():
    model, inputs = np.arange(12) % 3, np.random.default_rng(5).standard_normal((4, 12))
    found = shares_of(model * 1e44, model, inputs)
    assert (found.models, found.inputs.sum()) == (1, 0)
    assert shares_of(np.zeros(12), model, inputs).models == 0
