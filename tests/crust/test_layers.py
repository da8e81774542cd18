import brute_force
import numpy as np
import pytest
from astropy import units as u
from hypothesis import given
from hypothesis import strategies as st
from support import MODELS, electron_units, reference, seeded, table_columns, write_masses

import magcrust
from magcrust.constants import ATOMIC_MASS_UNIT, MADELUNG_BCC, NEUTRON_MASS
from magcrust.nuclear.table import MassTable
from magcrust.plasma import solve

pytestmark = pytest.mark.filterwarnings("ignore:above 1e17 G")

LAYERS = reference("layers.csv")
Z, A, EXCESS = table_columns()
log_fields = st.floats(-3, 4.35)
seeds = st.integers(0, 2**32)


def perturbed(seed):
    """The default masses, each moved by about 0.3 MeV."""
    excess = EXCESS + np.random.default_rng(seed).normal(0, 0.3, len(Z))
    table = MassTable("test", "model", "", Z, A, excess, 0 * excess, np.zeros(len(Z), bool))
    return magcrust.MassSet((table,)), excess


def gibbs(crust, nuclide, pressure):
    """Eq. 26 in MeV for any nuclide, stable there or not."""
    z, a = nuclide
    mass = crust.masses.mass_excess(nuclide) + 1.44381e-5 * z**2.39 + 1.55468e-12 * z**5.35
    mu = solve.Plasma(MADELUNG_BCC).states(pressure, crust.b_star, z).mu
    return ATOMIC_MASS_UNIT + (mass + z * mu * magcrust.constants.ELECTRON_MASS) / a


def assert_agrees_with_brute_force(crust, excess, madelung=MADELUNG_BCC, more=()):
    winner = brute_force.Minimiser(Z, A, excess, crust.b_star, madelung)
    top, bottom = (electron_units(crust.layers[name]) for name in ("p_min", "p_max"))
    inside = np.concatenate([top + 1e-4 * (bottom - top), bottom - 1e-4 * (bottom - top), more])
    found = magcrust.eos(crust, inside * crust.layers["p_max"][-1] / bottom[-1])
    for pressure, row in zip(inside, found, strict=True):
        nuclide, n_b = winner(pressure)
        assert nuclide == (row["z"], row["a"])
        assert electron_units(row["n_b"]) == pytest.approx(n_b, rel=1e-7, abs=0)
    assert winner(bottom[-1] * (1 + 1e-6))[0] == (0, 1)


@pytest.mark.parametrize("b_star", sorted({row["b_star"] for row in LAYERS}))
def test_reference_layers(b_star):
    rows = [row for row in LAYERS if row["b_star"] == b_star]
    layers = magcrust.outer_crust(b_star, units="nuclear").layers
    assert list(layers["nuclide"]) == [row["nuclide"] for row in rows]
    for name in ("p_max", "n_max", "gamma_e"):
        np.testing.assert_allclose(np.array(layers[name]), [row[name] for row in rows], rtol=1e-8)


@pytest.mark.parametrize("row", reference("states.csv"), ids=lambda row: str(row["pressure"]))
def test_reference_states(row):
    [found] = magcrust.eos(magcrust.outer_crust(row["b_star"], units="nuclear"), row["pressure"])
    assert found["nuclide"] == row["nuclide"]
    assert found["n_b"].value == pytest.approx(row["n_b"], rel=1e-5, abs=0)
    assert found["gamma_e"] == pytest.approx(row["gamma_e"], rel=1e-8)
    assert found["mu_b"].value == pytest.approx(row["mu_b"], abs=1e-7)


@seeded(12)
@given(st.floats(1.3, 4.35), seeds)
def test_layers_agree_with_brute_force(log_field, seed):
    masses, excess = perturbed(seed)
    crust = magcrust.outer_crust(10**log_field, masses=masses)
    drip = electron_units(crust.layers["p_max"][-1])
    anywhere = drip * np.random.default_rng(seed).uniform(0, 1, 15) ** 3
    assert_agrees_with_brute_force(crust, excess, more=anywhere)


@pytest.mark.parametrize(("name", "constant"), [("bcc", MADELUNG_BCC), ("ws", -0.9), (-1.5, -1.5)])
def test_zero_field_agrees_with_brute_force(name, constant):
    assert_agrees_with_brute_force(magcrust.outer_crust(0, madelung=name), EXCESS, constant)


def test_a_layer_that_comes_back():
    crust = magcrust.outer_crust(11.86)
    assert list(crust.layers["nuclide"][1:6]) == ["62Ni", "58Fe", "62Ni", "58Fe", "64Ni"]
    assert_agrees_with_brute_force(crust, EXCESS)


@seeded(150)
@given(st.floats(-4, 4), st.integers(1, 6), st.floats(-5, 0), st.sampled_from([6, 26, 50]))
def test_the_stable_branch_is_taken_near_a_threshold(log_field, level, log_dip, z):
    b_star = 10**log_field
    n, electrons, _ = brute_force.gas(np.array([2 * level * b_star * (1 - 1e-14)]), b_star)
    peak = electrons - brute_force.coupling(z, MADELUNG_BCC) * n ** (4 / 3) / 3
    pressure = max((peak - electrons * 10**log_dip)[0], 0.0)
    [expected], _ = brute_force.matter(pressure, [z], b_star)
    assert solve.Plasma(MADELUNG_BCC).states(pressure, b_star, z).n == pytest.approx(
        expected, rel=1e-6, abs=0
    )


@pytest.mark.parametrize(("b_star", "z"), [(1.9234e-5, 6), (1.2458e-5, 6), (9.1546e-4, 50)])
def test_the_surface_in_a_weak_field_where_many_levels_compete(b_star, z):
    [expected], _ = brute_force.matter(0.0, [z], b_star)
    assert solve.Plasma(MADELUNG_BCC).states(0.0, b_star, z).n == pytest.approx(
        expected, rel=1e-6, abs=0
    )


@seeded(60)
@given(log_fields, seeds)
def test_gibbs_energy_is_continuous_and_ends_at_the_neutron_mass(log_field, seed):
    crust = magcrust.outer_crust(10**log_field, masses=perturbed(seed)[0])
    bottoms, nuclides = electron_units(crust.layers["p_max"]), crust.nuclides
    above = [gibbs(crust, *pair) for pair in zip(nuclides, bottoms, strict=True)]
    below = [gibbs(crust, *pair) for pair in zip(nuclides[1:], bottoms, strict=False)]
    np.testing.assert_allclose(above, [*below, NEUTRON_MASS], atol=1e-8, rtol=0)
    assert crust.layers["p_min"][0] == 0
    assert (crust.layers["p_min"][1:] == crust.layers["p_max"][:-1]).all()


@seeded(40)
@given(log_fields, seeds)
def test_density_never_falls_and_dp_is_n_dmu(log_field, seed):
    crust = magcrust.outer_crust(10**log_field, masses=perturbed(seed)[0], units="nuclear")
    table = magcrust.eos(crust, points=3000)
    pressure, n_b, mu_b, rho = (table[name].value for name in ("pressure", "n_b", "mu_b", "rho"))
    assert (np.diff(pressure) >= 0).all()
    assert (np.diff(n_b) > 0).all()
    assert (np.diff(rho) > 0).all()
    # μ is concave, so each step's rise lies between the two ends' dP/n.
    rounding = 1e-9 * (np.diff(pressure) == 0) + 2e-10 * (mu_b[1:] - mu_b[0]) + 1e-12
    assert (np.diff(mu_b) >= np.diff(pressure) / n_b[1:] - rounding).all()
    assert (np.diff(mu_b) <= np.diff(pressure) / n_b[:-1] + rounding).all()
    assert np.trapezoid(n_b, mu_b) == pytest.approx(pressure[-1] - pressure[0], rel=1e-4)


@seeded(25)
@given(st.floats(-14, -7), seeds)
def test_a_vanishing_field_meets_zero(log_field, seed):
    masses, _ = perturbed(seed)
    weak, zero = (magcrust.outer_crust(b, masses=masses).layers for b in (10**log_field, 0))
    assert list(weak["nuclide"]) == list(zero["nuclide"])
    for name in ("p_max", "n_max"):
        np.testing.assert_allclose(weak[name], zero[name], rtol=1e-6)


def test_the_surface_has_a_finite_density_in_a_field():
    assert magcrust.outer_crust(2000).layers["rho_min"][0].value == pytest.approx(4e9, rel=0.02)


def test_without_a_lattice_eq_30_is_the_fermi_energy():
    layers = magcrust.outer_crust(300, madelung=0).layers
    np.testing.assert_allclose(layers["gamma_e"], layers["gamma_12"], rtol=1e-9)
    assert layers.meta["settings"]["madelung"] == 0


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize("method", ["exact", "analytic"])
def test_neighbours_of_equal_charge_fraction(method):
    masses = magcrust.load_masses(mass_excess={"120Mo": -28.1})
    layers = magcrust.outer_crust(0, masses=masses, method=method).layers
    [row] = np.flatnonzero(layers["gamma_12"].mask)
    assert list(layers["nuclide"][row : row + 2]) == ["80Ni", "120Mo"]


def test_a_smooth_mass_formula_with_very_many_layers():
    z, a = (x.ravel() for x in np.meshgrid(np.arange(10, 90), np.arange(20, 300), indexing="ij"))
    z, a = z[(a > 1.9 * z) & (a < 3.7 * z)], a[(a > 1.9 * z) & (a < 3.7 * z)]
    binding = 15.6 * a - 17.2 * a ** (2 / 3) - 0.7 * z**2 / np.cbrt(a) - 23 * (a - 2 * z) ** 2 / a
    excess = 7.289 * z + 8.071 * (a - z) - binding
    table = MassTable("drop", "model", "", z, a, excess, 0 * excess, np.zeros(len(z), bool))
    crust = magcrust.outer_crust(500, masses=magcrust.MassSet((table,)))
    assert len(crust.nuclides) > 48
    winner = brute_force.Minimiser(z, a, excess, 500)
    middles = electron_units(crust.layers["p_min"] + crust.layers["p_max"]) / 2
    assert [winner(pressure)[0] for pressure in middles] == list(crust.nuclides)


@pytest.mark.parametrize("masses", ["ame2016", "ame2020", "ame2020+ame2016"])
@pytest.mark.parametrize("b_star", [0, 100, 3000, 20_000])
def test_a_table_that_ends_before_drip(masses, b_star):
    with pytest.raises(magcrust.MassTableError, match=r"ends before neutron drip.*\+hfb24"):
        magcrust.outer_crust(b_star, masses=masses)


def test_a_model_cut_short_in_n_or_z(tmp_path):
    z, a, excess = table_columns("hfb24")
    cut = write_masses(tmp_path / "n.csv", *(x[a < 2.9 * z] for x in (z, a, excess)))
    with pytest.raises(magcrust.MassTableError, match="ends before neutron drip"):
        magcrust.outer_crust(0, masses=cut)
    cut = write_masses(tmp_path / "z.csv", *(x[z < 40] for x in (z, a, excess)))
    with pytest.warns(magcrust.DataWarning, match="lacks the most neutron-rich isotopes of Zr, Mo"):
        crust = magcrust.outer_crust(0, masses=cut)
    assert "layers may be missing" in crust.layers.meta["notes"][-1]


def test_a_model_that_lists_bound_nuclei_only(tmp_path):
    z, a, excess = table_columns("hfb24")
    cost = excess - 8.0713 * a
    last = {i: a[z == i][cost[z == i].argmin()] for i in set(z)}
    bound = a <= [last[i] for i in z]
    cut = write_masses(tmp_path / "bound.csv", z[bound], a[bound], excess[bound])
    whole = magcrust.outer_crust(0, masses="hfb24")
    assert magcrust.outer_crust(0, masses=cut).nuclides == whole.nuclides


@pytest.mark.parametrize("model", MODELS)
def test_the_analytic_layers_follow_the_exact_ones(model):
    for b_star in (0, 0.01, 5, 300, 3000):
        exact, analytic = (
            magcrust.outer_crust(b_star, masses=f"ame2020+{model}", method=method).layers
            for method in ("exact", "analytic")
        )
        thick = (exact["p_max"] > 1.15 * exact["p_min"]) & (exact["p_min"] > 0)
        assert set(exact["nuclide"][thick]) <= set(analytic["nuclide"])
        assert u.isclose(analytic["p_max"][-1], exact["p_max"][-1], rtol=0.005)
        assert (np.diff(analytic["p_max"]) > 0).all()


def test_each_analytic_layer_names_its_regime():
    regimes = list(magcrust.outer_crust(100, method="analytic").layers["regime"])
    assert regimes == ["strong"] * 4 + ["intermediate"] * 11
    assert set(magcrust.outer_crust(0, method="analytic").layers["regime"]) == {"zero-field"}
