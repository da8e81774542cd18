import numpy as np
import pytest
from astropy import constants
from astropy import units as u

import magcrust


@pytest.mark.parametrize("b_star", [0, 0.003, 0.3, 10, 100, 1000])
def test_the_grid_holds_both_sides_of_every_jump(b_star):
    crust = magcrust.outer_crust(b_star)
    table = magcrust.eos(crust)
    twice = np.flatnonzero(np.diff(table["pressure"]) == 0)
    boundary = table["nuclide"][twice] != table["nuclide"][twice + 1]
    np.testing.assert_allclose(table["n_b"][twice[boundary]], crust.layers["n_max"][:-1])
    np.testing.assert_allclose(table["n_b"][twice[boundary] + 1], crust.layers["n_min"][1:])
    assert table["pressure"][-1] == crust.layers["p_max"][-1]
    assert u.isclose(table["depth"][-1], crust.layers["depth"][-1])

    # Find the jumps afresh, by halving the steps that a fine grid can't explain.
    low = np.geomspace(table["pressure"][0] / 100, table["pressure"][-1], 20_000)
    low, high = low[:-1], low[1:]
    for _ in range(25):
        ends = np.stack([low, (low + high) / 2, high])
        rise = np.diff(np.log(magcrust.eos(crust, ends)["n_b"].value).reshape(ends.shape), axis=0)
        low, high = ends[:2][rise > 1e-3], ends[1:][rise > 1e-3]
    assert len(low) >= len(twice) - 3  # a few boundaries have smaller steps than that
    for pressure in low:
        assert np.abs(table["pressure"][twice] / pressure - 1).min() < 1e-7


@pytest.mark.parametrize("b_star", [0, 7, 2000])
def test_adiabatic_index_and_sound_speed_are_derivatives(b_star):
    crust = magcrust.outer_crust(b_star)
    pressure = np.geomspace(1e23, 7e29, 9) * u.dyn / u.cm**2
    low, table, high = (magcrust.eos(crust, pressure * x) for x in (1 - 1e-5, 1, 1 + 1e-5))
    index = 2e-5 / np.log(high["n_b"] / low["n_b"])
    np.testing.assert_allclose(table["adiabatic_index"], index, rtol=1e-3)
    speed = np.sqrt(2e-5 * pressure / (high["rho"] - low["rho"]))
    assert u.allclose(table["sound_speed"], speed, rtol=1e-3)


def test_the_other_columns():
    [row] = magcrust.eos(magcrust.outer_crust(100), 1e27)
    assert (row["nuclide"], row["mass_source"]) == ("64Ni", "ame2016")
    assert u.isclose(row["n_e"], row["n_b"] * 28 / 64)
    assert u.isclose(row["mu_e"], row["gamma_e"] * constants.m_e * constants.c**2, rtol=1e-8)
    assert u.isclose(row["rho"] * constants.c**2 + row["pressure"], row["n_b"] * row["mu_b"])
    melting = 1.3e5 * 28**2 * (row["rho"].value / 1e6 / 64) ** (1 / 3)
    assert row["melting_temperature"].to_value("K") == pytest.approx(melting)


def test_zero_pressure_has_no_adiabatic_index():
    crust = magcrust.outer_crust(100)
    [row] = magcrust.eos(crust, 0)
    assert u.isclose(row["rho"], crust.layers["rho_min"][0])
    assert row["adiabatic_index"] is np.ma.masked


def test_pressures_in_any_unit():
    crust = magcrust.outer_crust(100, units="nuclear")
    assert u.isclose(
        magcrust.eos(crust, 1e-6)["n_b"], magcrust.eos(crust, 1.602176634e26 * u.Pa)["n_b"]
    )


@pytest.mark.parametrize("pressure", [-1, 1e31])
def test_a_pressure_outside_the_crust(pressure):
    with pytest.raises(magcrust.InputError, match="outside the outer crust"):
        magcrust.eos(magcrust.outer_crust(100), pressure)


@pytest.mark.parametrize("options", [{"b_star": 0}, {"b_star": 900, "buried_share": 0.4}])
def test_at_given_densities(options):
    crust = magcrust.outer_crust(**options)
    known = magcrust.eos(crust, crust.layers["p_max"][-1] * np.array([1e-3, 0.3, 1]))
    for found in (
        magcrust.eos(crust, density=known["rho"].value),
        magcrust.eos(crust, density=known["n_b"].to("1 / cm3")),
        magcrust.eos(crust, known["rho"].si),
    ):
        np.testing.assert_allclose(found["pressure"].value, known["pressure"].value, rtol=1e-9)
        assert "note" not in found.colnames


def test_a_density_that_no_matter_has():
    crust = magcrust.outer_crust(2000)
    light, dense = crust.layers["rho_max"][1], crust.layers["rho_min"][2]
    asked = [0.8 * light + 0.2 * dense, 0.2 * light + 0.8 * dense]
    with pytest.warns(magcrust.ValidityWarning, match="no stable matter has 2"):
        found = magcrust.eos(crust, density=asked)
    np.testing.assert_allclose(found["rho"].value, [light.value, dense.value])
    assert all("jump" in note for note in found["note"])
    with pytest.raises(magcrust.InputError, match="outside the outer crust"):
        magcrust.eos(crust, density=1e8)
