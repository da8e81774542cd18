"""The shares of a spread, on outcomes whose makings are known."""

import numpy as np
import pytest

from magcrust.uncertainty.ranks import centred_ranks, spread_shares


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
    found = spread_shares(long_tailed(outcome), model, inputs)
    assert np.flatnonzero(found.inputs).tolist() == [7, 15]
    shares = [found.models, found.inputs[7], found.inputs[15]]
    assert shares == pytest.approx(rank_share(np.array([0.3, 0.4, 0.2])), abs=0.03)
    within = np.sqrt(rank_share(np.array([0.4, 0.2]) / 0.7)) * [1, -1]
    assert found.correlation[[7, 15]] == pytest.approx(within, abs=0.03)


def test_200_samples_find_one_input_in_3000():
    random = np.random.default_rng(2)
    inputs = random.standard_normal((3000, 200))
    outcome = long_tailed(inputs[1234] + random.standard_normal(200))
    found = spread_shares(outcome, np.arange(200) % 9, inputs)
    assert np.flatnonzero(found.inputs).tolist() == [1234]
    assert found.models < 0.05 < found.least < 0.1


@pytest.mark.parametrize("missing", [0.0, 0.9])
def test_chance_seldom_passes_for_an_influence(missing):
    random = np.random.default_rng(3)
    inputs = random.standard_normal((100, 200))
    inputs[random.random(inputs.shape) < missing] = np.nan
    runs = [
        spread_shares(random.standard_cauchy(200), np.arange(200) % 9, inputs) for _ in range(40)
    ]
    assert sum(found.inputs.any() for found in runs) <= 3
    assert np.mean([found.models for found in runs]) < 0.015


def test_an_effect_that_peaks_is_found():
    inputs = np.random.default_rng(4).standard_normal((50, 200))
    found = spread_shares(-(inputs[3] ** 2), np.zeros(200, int), inputs)
    assert found.inputs[3] > 0.9 > 0.2 > abs(found.correlation[3])


def test_with_no_spread_within_the_models():
    model, inputs = np.arange(12) % 3, np.random.default_rng(5).standard_normal((4, 12))
    found = spread_shares(model * 1e44, model, inputs)
    assert (found.models, found.inputs.sum()) == (1, 0)
    assert spread_shares(np.zeros(12), model, inputs).models == 0
