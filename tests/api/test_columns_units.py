"""The units of what goes in and of the settings that record it, against astropy."""

import numpy as np
import pytest
import second_way
from astropy import constants as c
from astropy import units as u
from second_way import B_REL

import magcrust
from magcrust import constants

TIMES = ("s", "d", "yr", "kyr", "Myr", "Gyr")


@pytest.mark.parametrize(
    ("name", "value"),
    {
        "ALPHA": c.alpha.value,
        "ELECTRON_MASS": second_way.ENERGY.value,
        "NEUTRON_MASS": (c.m_n * c.c**2).to_value("MeV"),
        "PROTON_MASS": (c.m_p * c.c**2).to_value("MeV"),
        "ATOMIC_MASS_UNIT": second_way.AMU,
        "BOLTZMANN": c.k_B.to_value("MeV / K"),
        "SPEED_OF_LIGHT": c.c.cgs.value,
        "ERG_PER_MEV": u.MeV.to("erg"),
        "SOLAR_GM": c.GM_sun.cgs.value,
        "SOLAR_MASS": c.M_sun.cgs.value,
        "YEAR": u.yr.to("s"),
        "COMPTON_WAVELENGTH": second_way.LENGTH.value,
        "DENSITY_UNIT": second_way.LENGTH.value**-3,
        "PRESSURE_UNIT": second_way.PRESSURE.value,
        "B_REL": B_REL.value,
    }.items(),
)
def test_constants(name, value):
    assert getattr(constants, name) == pytest.approx(value, rel=1e-8, abs=0)


@pytest.mark.parametrize("unit", TIMES)
@pytest.mark.parametrize("header", ["time_{}", "t ({})"])
def test_the_time_unit_of_a_field_table(tmp_path, header, unit):
    (path := tmp_path / "b.csv").write_text(f"{header.format(unit)},b_star\n1,200\n3,100\n")
    years = ([1, 3] * u.Unit(unit)).to_value("yr")
    np.testing.assert_allclose(magcrust.FieldHistory.read(path).time, years, rtol=1e-12)


@pytest.mark.parametrize(
    ("header", "unit"),
    [("B_G", u.G), ("B (T)", u.T), ("B [1e14 G]", 1e14 * u.G), ("B (1e8 T)", 1e8 * u.T)],
)
def test_the_field_unit_of_a_field_table(tmp_path, header, unit):
    field = [2e15, 1e15] * u.G
    first, second = (field / unit).to_value("")
    (path := tmp_path / "b.csv").write_text(f"time_yr,{header}\n0,{first}\n3,{second}\n")
    np.testing.assert_allclose(magcrust.FieldHistory.read(path).b_star, field / B_REL, rtol=1e-8)


@pytest.mark.parametrize("unit", TIMES)
def test_a_time_in_an_option(cli, unit):
    tau, until = (f"{(years * u.yr).to_value(unit)}{unit}" for years in (2e5, 30))
    line = f"decay --b-star 2000 --tau {tau} --until {until} --steps 10 --format json"
    printed = cli(line).json
    assert printed["meta"]["settings"]["tau"] == pytest.approx(2e5)
    assert printed["rows"][-1]["time"] == pytest.approx(30)


@pytest.mark.parametrize("unit", TIMES)
def test_a_time_as_a_quantity(unit):
    time = (2e5 * u.yr).to(unit)
    assert magcrust.ExponentialDecay(time).tau == pytest.approx(2e5)
    assert magcrust.PowerLawDecay(time).tau == pytest.approx(2e5)
    law = magcrust.HallOhmicDecay(time, time / 4)
    assert (law.tau_ohm, law.tau_hall) == pytest.approx((2e5, 5e4))
    assert magcrust.FieldHistory([0, 1] * time, [2, 1]).time == pytest.approx([0, 2e5])


@pytest.mark.parametrize("unit", ["G", "kG", "MG", "GG", "TG", "PG", "T", "kT", "MT", "GT", "TT"])
def test_a_field_as_text(unit):
    text = f"{(3e15 * u.G).to_value(unit):g} {unit}"
    assert magcrust.outer_crust(field=text).b_star == pytest.approx(3e15 / B_REL.value, rel=1e-8)


def test_the_settings_are_in_the_units_that_their_names_give():
    crust = magcrust.outer_crust(field=2e11 * u.T, mass=3e30 * u.kg, radius=1.1e6 * u.cm)
    history = magcrust.decay(
        crust, magcrust.ExponentialDecay(2 * u.kyr), until=0.1 * u.kyr, steps=10
    )
    expected = {
        "field_gauss": 2e15,
        "b_star": 2e15 / B_REL.value,
        "mass_solar": 3e30 / c.M_sun.si.value,
        "radius_km": 11,
        "madelung": second_way.BCC,
    }
    for table in (crust.layers, magcrust.heat_sources(crust), magcrust.eos(crust), history.layers):
        settings = table.meta["settings"]
        assert {name: settings[name] for name in expected} == pytest.approx(expected, rel=1e-8)
    assert (settings["tau"], settings["until"]) == pytest.approx((2000, 100))
    spread = magcrust.ensemble(0, samples=1, model_sigma=200 * u.keV).totals
    assert spread.meta["settings"]["model_sigma"] == pytest.approx(0.2)
