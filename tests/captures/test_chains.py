import brute_force
import numpy as np
import pytest
from astropy import units as u
from hypothesis import given
from hypothesis import strategies as st
from support import electron_units, reference, seeded

import magcrust
from magcrust.constants import ELECTRON_MASS, MADELUNG_BCC, NEUTRON_EXCESS
from magcrust.plasma import solve

pytestmark = pytest.mark.filterwarnings("ignore:above 1e17 G")

AME = magcrust.load_masses("ame2016").mass_excess
HFB = magcrust.load_masses("hfb24").mass_excess


@pytest.mark.parametrize("parent", ["56Fe", "122Zr", "12C"])
def test_reference_thresholds(parent):
    rows = [row for row in reference("captures.csv") if row["parent"] == parent]
    b_star = [row["b_star"] for row in rows]
    found = magcrust.threshold(parent, b_star, units="nuclear")
    table = magcrust.capture_chain(parent, b_star, units="nuclear")
    table = table[table["parent"] == parent]
    for name in ("pressure", "n_b", "gamma_e", "heat", "gamma_beta", "q0"):
        expected = [row[name] for row in rows]
        np.testing.assert_allclose(np.array(table[name]), expected, rtol=1e-6)
        if hasattr(found, name):
            np.testing.assert_allclose(np.array(getattr(found, name)), expected, rtol=1e-6)


@seeded(40)
@given(st.sampled_from(["56Fe", "122Zr", "12C", "132Sn"]), st.integers(1, 4), st.floats(0.97, 1.03))
def test_a_capture_opens_at_the_lowest_pressure_that_meets_its_condition(parent, level, offset):
    z = magcrust.Nuclide.parse(parent).z
    row = magcrust.capture_chain(parent, 0)[0]
    b_star = (row["gamma_e"] ** 2 - 1) / (2 * level) * offset * np.linspace(0.999, 1.001, 41)
    onset = electron_units(magcrust.threshold(parent, b_star).pressure)
    pressure = onset * (1 - np.array([0, *np.geomspace(1e-6, 0.2, 200)]))[:, None]
    mu = [solve.Plasma(MADELUNG_BCC).states(pressure, b_star, charge).mu for charge in (z, z - 1)]
    cost = row["gamma_beta"] - 1 + (z - 1) * mu[1] - z * mu[0]
    assert np.abs(cost[0]).max() < 1e-7
    assert cost[1:].min() > 0


@pytest.mark.parametrize("b_star", [0, 30, 3000])
def test_heat_is_the_fall_in_gibbs_energy_even_for_an_unstable_parent(b_star):
    rows = magcrust.capture_chain("56Ni", b_star)[:3]
    assert rows["pressure"][0] == 0
    assert list(rows["note"]) == ["the parent is unstable at once", "", ""]
    for row in rows:
        z = magcrust.Nuclide.parse(row["parent"]).z
        _, mu = brute_force.matter(electron_units(row["pressure"]), [z, z - 2], b_star)
        plasma = ELECTRON_MASS * (z * mu[0] - (z - 2) * mu[1])
        expected = AME(row["parent"]) - AME(row["product"]) + plasma
        assert row["heat"].value == pytest.approx(expected, abs=1e-7)
        assert row["heat_per_nucleon"] == row["heat"] / 56


@pytest.mark.parametrize("method", ["exact", "analytic"])
def test_a_product_that_is_unstable_at_once_captures_at_the_same_pressure(method):
    plain = magcrust.capture_chain("56Fe", 100, method=method)
    rows = magcrust.capture_chain("56Fe", 100, level="56Mn=6MeV", method=method)
    assert rows["pressure"][1] == rows["pressure"][0] > plain["pressure"][1]
    assert rows["note"][1] == "the parent is unstable at once"
    assert rows["q0"][0].value == pytest.approx(plain["q0"][0].value + 12)
    z = np.array([24, 22])
    _, mu = brute_force.matter(electron_units(rows["pressure"][1]), z, 100)
    expected = AME("56Cr") - AME("56Ti") + ELECTRON_MASS * (24 * mu[0] - 22 * mu[1])
    assert rows["heat"][1].value == pytest.approx(expected, rel=1e-7 if method == "exact" else 0.02)


def test_odd_nuclei_capture_singly_and_release_only_their_excitation():
    rows = magcrust.capture_chain("57Fe", 100)
    assert set(rows["kind"][:-1]) == {"single"}
    assert (rows["heat"] == 0).all()
    assert (np.diff(rows["pressure"]) > 0).all()
    excited = magcrust.capture_chain("57Fe", 100, transitions="allowed")[0]
    assert excited["heat"] == excited["e_exc"]
    assert excited["e_exc"].value == pytest.approx(0.85007)


def test_a_chain_ends_with_the_cheapest_emission_of_any_number_of_neutrons():
    last = magcrust.capture_chain("56Fe", 100)[-1]
    assert tuple(last["parent", "product", "kind", "neutrons"]) == (
        "56Ar",
        "53Cl",
        "neutron-emission",
        3,
    )
    costs = [HFB(f"{56 - n}Cl") + n * NEUTRON_EXCESS - HFB("56Ar") for n in range(1, 12)]
    assert last["gamma_beta"] == pytest.approx(1 + min(costs) / ELECTRON_MASS)
    assert last["heat"] == last["q0"] == 0


@pytest.mark.parametrize(
    ("parent", "products"),
    [("12C", "12Be 11Li"), ("16O", "16C 15B"), ("4He", "3H"), ("3He", "3H n"), ("1H", "n")],
)
@pytest.mark.parametrize("method", ["exact", "analytic"])
def test_light_nuclei(parent, products, method):
    rows = magcrust.capture_chain(parent, 10, method=method)
    assert list(rows["product"]) == products.split()
    assert rows["kind"][-1] == "neutron-emission"


def test_hydrogen_needs_the_neutron_proton_mass_difference():
    row = magcrust.capture_chain("1H", 0)[0]
    assert row["gamma_beta"] * ELECTRON_MASS == pytest.approx(1.29333, abs=3e-5)


def test_a_chain_that_runs_off_the_table_says_so():
    with pytest.warns(magcrust.DataWarning, match="56Fe runs off the mass table.*56Ar"):
        rows = magcrust.capture_chain("56Fe", 0, masses="ame2016")
    assert rows["note"][-1].split("; ")[0] == "the chain runs off the mass table here"
    assert "runs off" in rows.meta["notes"][0]
    with pytest.warns(magcrust.DataWarning, match="runs off"):
        assert len(magcrust.capture_chain("80Ni", 0, masses="ame2016")) == 0
    with pytest.warns(magcrust.DataWarning, match="its heat is incomplete"):
        magcrust.threshold("56Ca", 0, masses="ame2016")
    with pytest.raises(magcrust.MassTableError, match="runs off"):
        magcrust.threshold("80Ni", 0, masses="ame2016")


def test_each_q_value_comes_from_one_table():
    row = magcrust.capture_chain("56Ca", 0)[0]
    assert row["mass_source"] == "ame2016#+hfb24"
    assert row["q0"].value == pytest.approx(AME("56K") - AME("56Ca") - HFB("56Ar") + HFB("56K"))


def test_rows_without_a_known_level_are_marked():
    rows = magcrust.capture_chain("56Fe", 0, transitions="allowed")
    assert (rows["level_source"][0], rows["e_exc"][0].value) == (
        "ensdf",
        pytest.approx(0.1105, abs=1e-4),
    )
    assert (rows["level_source"][3], rows["e_exc"][3].value) == ("unknown", 0)
    assert "ground state used" in rows["note"][3]


def test_a_level_above_the_neutron_threshold_leads_to_emission():
    [row] = magcrust.capture_chain("16O", 0, transitions="allowed")
    assert (row["product"], row["kind"]) == ("15N", "neutron-emission")
    assert "above its neutron threshold" in row["note"]


def test_levels_by_hand_and_from_a_file(tmp_path):
    path = tmp_path / "levels.csv"
    path.write_text("nuclide,energy_keV,Jpi\n56Mn,300,1+\n")
    from_file = magcrust.capture_chain("56Fe", 0, levels=path)
    assert from_file.meta["settings"]["transitions"] == "allowed"
    for level in ("56Mn=300keV", {"56Mn": 0.3}, {"mn56": 300 * u.keV}):
        assert magcrust.capture_chain("56Fe", 0, level=level)["heat"][0] == from_file["heat"][0]
    assert magcrust.capture_chain("56Fe", 0, levels=path, level="56Mn=0")["e_exc"][0] == 0
    assert magcrust.capture_chain("62Ni", 0, level="56Mn=0.3")["e_exc"][0] == 0


def test_heat_sources_are_each_layers_chain():
    crust = magcrust.outer_crust(2000)
    sources = magcrust.heat_sources(crust)
    for name, total in zip(crust.layers["nuclide"], sources.meta["layers"], strict=True):
        own, chain = sources[sources["layer"] == name], magcrust.capture_chain(name, 2000)
        np.testing.assert_allclose(own["pressure"], chain["pressure"], rtol=1e-12)
        assert total["heat"] == pytest.approx(chain["heat"].sum().value)
        assert total["energy"] == pytest.approx(own["energy"].sum().value)


def test_density_at_threshold_is_that_of_the_equation_of_state():
    from magcrust.constants import ATOMIC_MASS_UNIT

    row = magcrust.capture_chain("56Fe", 100)[0]
    n_e = electron_units(row["n_b"]) * 26 / 56
    energy = magcrust.electron_energy_density(row["gamma_e"], 100)
    energy -= brute_force.coupling(26, MADELUNG_BCC) * n_e ** (4 / 3)
    ion = 56 * ATOMIC_MASS_UNIT + AME("56Fe") + 1.44381e-5 * 26**2.39 + 1.55468e-12 * 26**5.35
    expected = row["n_b"] / 56 * (ion + 26 * energy / n_e * ELECTRON_MASS) * u.MeV
    assert u.isclose(row["rho"].to("MeV / fm3", u.mass_energy()), expected, rtol=1e-9)


def test_threshold_keeps_the_shape_of_the_fields():
    b_star = np.linspace(0, 100, 6).reshape(2, 3)
    found = magcrust.threshold("56Fe", b_star)
    assert found.pressure.shape == found.kind.shape == found.gamma_e.shape == (2, 3)
    assert found.pressure[1, 2] == magcrust.threshold("56Fe", 100).pressure
    assert found.pressure.unit == u.dyn / u.cm**2
    assert found.meta["mass_source"] == "ame2016"
    assert magcrust.threshold("56Fe", []).heat.shape == (0,)
