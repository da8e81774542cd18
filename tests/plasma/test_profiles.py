import numpy as np
from numpy.testing import assert_allclose

from magcrust.constants import MADELUNG_BCC
from magcrust.plasma import solve


def test_guessing_from_the_neighbours_finds_the_states_that_lone_searches_find():
    """Also across Landau jumps, and over steps that are far from smooth."""
    rng = np.random.default_rng(0)
    fields = np.append(0.0, np.geomspace(1e-4, 2e4, 399))[:, None] * np.ones(48)
    pressure = (np.linspace(0, 1, 48) * 10 ** rng.uniform(-2, 1.5, (400, 1))) ** 4
    pressure[::5] = np.sort(10 ** rng.uniform(-9, 5, (80, 48)))
    z = rng.integers(1, 100, 400)
    n, mu = solve.Plasma(MADELUNG_BCC).profiles(pressure, fields, z)
    alone = solve.Plasma(MADELUNG_BCC).states(pressure, fields, z[:, None])
    assert_allclose(n, alone.n, rtol=1e-9)
    assert_allclose(mu, alone.mu, rtol=1e-9, atol=1e-12)
