"""Numbers, units, counts and fields as users give them."""

import subprocess
import sys

import astropy.units as u
import numpy as np
import pandas as pd
import pytest
from astropy.table import Column, MaskedColumn

import magcrust
from magcrust._support import units
from magcrust._support.fields import fields
from magcrust._support.inputs import number, numbers, whole
from magcrust.constants import B_REL


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("10kyr", "yr", 1e4),
        ("1myr", "yr", 1e6),
        ("2×10⁴ years", "yr", 2e4),
        ("1d3d", "yr", 1000 / 365.25),
        ("3.15576e7 s", "yr", 1),
        ("12km", "km", 12),
        ("1.2e6 cm", "km", 12),
        ("1.4Msun", "solMass", 1.4),
        ("1.4 M☉", "solMass", 1.4),
        ("1.98841e30kg", "solMass", 1),
        ("1.98841e33 g", "solMass", 1),
        ("500keV", "MeV", 0.5),
        ("500 KeV", "MeV", 0.5),
        ("5e5eV", "MeV", 0.5),
        ("1e8K", "K", 1e8),
        ("0.3GK", "K", 3e8),
        ("10keV", "K", 1.160452e8),
        ("1e-4 MeV/fm3", "dyn / cm2", 1.602177e29),
        ("1e-4 MeV fm⁻³", "MeV / fm3", 1e-4),
        ("1.602177e29 erg cm^-3", "MeV / fm3", 1e-4),
        ("1e10 g/cm3", "g / cm3", 1e10),
        ("1e13kg/m**3", "g / cm3", 1e10),
        ("1e-4 fm-3", "1 / fm3", 1e-4),
        ("1e35 1/cm3", "1 / fm3", 1e-4),
        ("10^12T", "G", 1e16),
        ("1 Ma", "yr", 1e6),
        # These are astropy's.
        ("1e20 GPa", "dyn / cm2", 1e30),
        ("1 Mjup", "solMass", 9.545942e-4),
        ("2 m / s", "cm / s", 200),
    ],
)
def test_text_with_a_unit(text, unit, value):
    assert number(text, "it", unit) == pytest.approx(value, rel=1e-6)


@pytest.mark.parametrize("dimension", units._DIMENSIONS, ids=lambda one: one.name)
def test_the_listed_units_have_astropys_sizes(dimension):
    compared = 0
    for name, size in dimension.sizes.items():
        unit = u.Unit("1" + name if name[0] == "/" else name, parse_strict="silent")
        if unit.is_equivalent(dimension.base):
            assert size == pytest.approx(unit.to(dimension.base), rel=1e-9), name
            compared += 1
    assert compared >= 2


def test_common_units_load_neither_astropy_nor_pandas():
    code = (
        "import sys; from magcrust._support.inputs import number as n;"
        "n('10kyr', '', 'yr'), n('1.4Msun', '', 'solMass'), n('1 MeV/fm^3', '', 'dyn / cm2');"
        "sys.exit('astropy' in sys.modules or 'pandas' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    ("value", "unit", "cause"),
    [
        ("12km", "yr", "can't read it: 'km' is no unit of time; use yr, kyr"),
        ("12 pc", "yr", "'pc' is no unit of time"),
        ("12 furlongs", "km", "'furlongs' is no unit of length"),
        (12 * u.km, "yr", "'km' is no unit of time"),
        (12 * u.one, "yr", "no unit of time"),
        (20 * u.deg_C, "K", "no unit of temperature"),
        ("500meV", "MeV", "'meV' is no unit of energy"),
        ("1 mK", "K", "no unit of temperature"),
        ("1 000 km", "km", "must be a number in km"),
        ("1,5 km", "km", "must be a number in km"),
        ("1e km", "km", "no unit of length"),
        ("km", "km", "must be a number in km"),
        ("1e400 km", "km", "must be finite"),
        ("1e308 Gyr", "yr", "must be finite"),
        ("5km", "", "must be a number, not '5km'"),
        (5 * u.km, "", "must be a plain number, not one in km"),
        (MaskedColumn([1.0, 2.0], mask=[0, 1]), "", "has masked values"),
        (pd.Series([1.0, None]), "", "must be finite"),
        (pd.Series([1.0, None], dtype="Float64"), "", "must be"),
        (pd.Series([True, False]), "", "must be a number"),
        (pd.to_timedelta(pd.Series([1, 2]), "D"), "yr", "must be a number in yr"),
        ([[1, 2], [3]], "", "must be a number"),
    ],
)
def test_what_is_no_such_number(value, unit, cause):
    with pytest.raises(magcrust.InputError, match=cause):
        numbers(value, "it", unit)


def test_sequences_may_mix_their_units():
    mixed = [1e3, "2kyr", 0.003 * u.Myr]
    for given in (mixed, pd.Series(["1e3", "2kyr", "3 ky"]), Column([1, 2, 3], unit="kyr")):
        assert numbers(given, "it", "yr") == pytest.approx([1e3, 2e3, 3e3])
    assert number(10 * u.keV, "it", "K") == number("10keV", "it", "K")


def test_counts():
    assert [whole(x, "it") for x in (10_000, 1e4, "1e4", "10^4", np.float32(1e4))] == [10_000] * 5
    assert whole(str(2**70 + 1), "it") == 2**70 + 1
    for wrong in (1.5, "1e-1", "many", np.inf, np.nan, None, 0):
        with pytest.raises(magcrust.InputError, match="it must be a whole number from 1 up"):
            whole(wrong, "it", 1)
    assert magcrust.ensemble(1, samples=2e0).totals.meta["settings"]["samples"] == 2


@pytest.mark.parametrize("field", [1e16 * u.G, 1e12 * u.T, "1e16 G"], ids=str)
def test_a_field_with_its_unit_goes_wherever_b_star_does(field):
    b_star = pytest.approx(1e16 / B_REL, rel=1e-14)
    assert magcrust.outer_crust(field).b_star == b_star
    assert magcrust.threshold("56Fe", [field, 3]).b_star.tolist() == [b_star, 3]
    assert magcrust.FieldHistory([0, "1kyr"], [field, 3]).b_star[0] == b_star
    assert magcrust.scan(field, b_star_min=226).changes.meta["settings"]["b_star_max"] == b_star


def test_a_quantity_that_is_no_field():
    assert fields([2, 3] * u.one, None).tolist() == [2, 3]
    with pytest.raises(magcrust.InputError, match="'km' is no unit of magnetic field"):
        magcrust.outer_crust(3 * u.km)


def test_a_series_goes_wherever_an_array_does():
    values = np.array([2.0, 30.0, 400.0])
    crust = magcrust.outer_crust(9)
    for call in (
        lambda x: magcrust.threshold("56Fe", x).pressure,
        lambda x: magcrust.capture_chain("12C", field=x * 1e14)["heat"],
        lambda x: magcrust.electron_gas(x, x)[1],
        lambda x: magcrust.eos(crust, x * 1e25)["rho"],
        lambda x: magcrust.FieldHistory(x, x).time,
        lambda x: magcrust.analytic.melting_temperature(x * 1e8, 26, 56),
    ):
        assert np.array_equal(call(pd.Series(values, index=[7, 5, 6])), call(values))
