import numpy as np
import pytest
from astropy import units as u

from magcrust import InputError
from magcrust._support.temperature import (
    KELVIN_PER_KT,
    assumed_log_ft,
    temperature_kelvin,
    temperatures_kelvin,
)

KEV = 1.160451812e7  # K


@pytest.mark.parametrize(
    ("given", "kelvin"),
    [
        (0, 0),
        ("0", 0),
        (3e8, 3e8),
        ("3e8K", 3e8),
        ("0.3 GK", 3e8),
        ("5GK", 5e9),
        ("3 K", 3),
        (3 * u.K, 3),
        (300 * u.MK, 3e8),
        ("26keV", 26 * KEV),
        (26 * u.keV, 26 * KEV),
    ],
)
def test_temperatures_in_any_unit(given, kelvin):
    assert temperature_kelvin(given) == pytest.approx(kelvin, 1e-9)


def test_several_temperatures():
    assert temperatures_kelvin([0, "3 K", 1e8, 1 * u.GK]).tolist() == [0, 3, 1e8, 1e9]
    np.testing.assert_allclose(temperatures_kelvin([1, 2] * u.keV), [KEV, 2 * KEV])
    assert pytest.approx(5.92990e9, 1e-6) == KELVIN_PER_KT


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        (-1, "negative"),
        ("-1e8 K", "negative"),
        (5.001e9, "limit of 5e9 K"),
        ("1 MeV", "limit of 5e9 K"),
        (3, "slip"),
        ("8.5", "slip"),
        (["1e8 K", 0.3], "slip"),
        (np.array([1e8, 30]), "slip"),
        (np.nan, "finite"),
        ("hot", "must be a number"),
        (3 * u.km, "temperature"),
        ([1e8, 2e8], "one number"),
    ],
)
def test_bad_temperatures(given, complaint):
    with pytest.raises(InputError, match=complaint):
        temperature_kelvin(given)


def test_the_assumed_log_ft():
    assert (assumed_log_ft(None), assumed_log_ft("6.5")) == (5, 6.5)
    for bad in (1e5, 0, -5):
        with pytest.raises(InputError, match="logarithm"):
            assumed_log_ft(bad)
