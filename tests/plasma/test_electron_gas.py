import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import reference, seeded

import magcrust


def landau_sums(gamma, b_star):
    """Eqs. 8, 5 and 4 to 40 digits."""
    with mpmath.workdps(40):
        gamma, b = mpmath.mpf(gamma), mpmath.mpf(b_star)
        n = pressure = energy = 0
        for level in range(int((gamma**2 - 1) / (2 * b)) + 1):
            weight, mass2 = (2 if level else 1) * b / (4 * mpmath.pi**2), 1 + 2 * level * b
            x = mpmath.sqrt(gamma**2 - mass2)
            logarithm = mass2 * mpmath.asinh(x / mpmath.sqrt(mass2))
            n += 2 * weight * x
            pressure += weight * (gamma * x - logarithm)
            energy += weight * (gamma * x + logarithm)
        return float(n), float(pressure), float(energy - n)


def test_reference_values():
    rows = reference("electron_gas.csv")
    gamma, b_star, *expected = np.array([list(row.values()) for row in rows]).T
    np.testing.assert_allclose(magcrust.electron_gas(gamma, b_star), expected, rtol=1e-11)


@seeded(150)
@given(st.floats(-9, 2.3), st.floats(0.01, 60))
def test_agrees_with_landau_sums_from_one_level_to_many(log_kinetic, levels):
    gamma = 1 + 10**log_kinetic
    b_star = (gamma**2 - 1) / (2 * (int(levels) + 0.001 + 0.998 * (levels % 1)))
    found = (*magcrust.electron_gas(gamma, b_star), magcrust.electron_energy_density(gamma, b_star))
    np.testing.assert_allclose(found, landau_sums(gamma, b_star), rtol=1e-11)


@pytest.mark.parametrize("levels", [1, 11, 12, 13, 32])
@pytest.mark.parametrize("side", [-1, 0, 1])
def test_at_a_threshold_itself(levels, side):
    b_star = 99 / (2 * levels) * (1 + side * 2e-16)
    found = magcrust.electron_gas(10.0, b_star)
    np.testing.assert_allclose(found, landau_sums(10.0, b_star)[:2], rtol=1e-11)


@pytest.mark.parametrize("b_star", [1e-9, 1e-15, 1e-99, 5e-324])
def test_a_vanishing_field_meets_zero(b_star):
    gamma = np.geomspace(1.1, 100, 50)
    np.testing.assert_allclose(
        magcrust.electron_gas(gamma, b_star), magcrust.electron_gas(gamma, 0), rtol=1e-11
    )


def test_no_electrons_at_gamma_one():
    assert np.array(magcrust.electron_gas(1, [0, 1e-3, 5])).tolist() == [[0, 0, 0]] * 2


def test_broadcasts_any_layout():
    gamma, b_star = np.linspace(2, 9, 8)[::2, None], np.array([0, 1, 50])
    density, _ = magcrust.electron_gas(gamma, b_star)
    assert density.shape == (4, 3)
    assert density[2, 1] == magcrust.electron_gas(6, 1)[0]
    assert magcrust.electron_gas(gamma, [[[1.0]]])[0].shape == (1, 4, 1)
    assert magcrust.electron_gas([], 1)[0].shape == (0,)
    assert isinstance(magcrust.electron_gas(2, 1)[0], float)


def test_threads_change_nothing(monkeypatch):
    gamma, b_star = np.random.default_rng(0).uniform(1, 50, (2, 100_001))
    magcrust.set_threads(1)
    alone = magcrust.electron_gas(gamma, b_star)
    magcrust.set_threads(None)
    monkeypatch.setenv("MAGCRUST_THREADS", "3")
    assert magcrust.get_threads() == 3
    np.testing.assert_array_equal(magcrust.electron_gas(gamma, b_star), alone)


@pytest.mark.parametrize(
    ("gamma", "b_star", "cause"),
    [
        (0.5, 1, "gamma_e must lie between 1"),
        ([2, np.nan], 1, "gamma_e must be finite"),
        (2, -1, "b_star must lie between 0"),
        (2, "strong", "b_star must be a number"),
        (2 + 1j, 1, "gamma_e must be a number"),
        (np.ma.array([2, 3], mask=[0, 1]), 1, "masked"),
        ([2, 3], [1, 2, 3], "don't broadcast"),
    ],
)
def test_bad_input(gamma, b_star, cause):
    with pytest.raises(magcrust.InputError, match=cause):
        magcrust.electron_gas(gamma, b_star)
