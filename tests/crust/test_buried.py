"""A crust with a buried field: its layers, its equation of state and its structure."""

import numpy as np
import pytest
from astropy import constants
from astropy import units as u
from brute_force import Minimiser
from hypothesis import example, given
from hypothesis import strategies as st
from support import electron_units, reference, seeded, table_columns

import magcrust
from magcrust.constants import B_REL

pytestmark = pytest.mark.filterwarnings("ignore:the outer crust is")
UNIFORM = st.one_of(st.just(0.0), st.floats(0, 3.3).map(lambda power: 10**power))
SHARE = st.floats(0.02, 0.9)
C2 = constants.c.cgs.value**2


def local_field(b_star, share, pressure):
    """In gauss, from the matter's pressure in dyn/cm²."""
    return np.sqrt((b_star * B_REL) ** 2 + 8 * np.pi * pressure * share / (1 - share))


@pytest.mark.parametrize("row", reference("buried.csv"), ids=lambda row: str(row["b_star"]))
def test_the_reference_crusts(row):
    crust = magcrust.outer_crust(row["b_star"], buried_share=row["share"])
    layers = crust.layers
    wanted = [x for x in reference("buried_layers.csv") if x["b_star"] == row["b_star"]]
    assert list(layers["nuclide"]) == [x["nuclide"] for x in wanted]
    np.testing.assert_allclose(layers["p_max"].value, [x["p_max"] for x in wanted], rtol=1e-4)
    assert layers["field"][-1].to_value("G") == pytest.approx(row["field_at_drip"], rel=2e-4)
    assert layers["depth"][-1].to_value("m") == pytest.approx(row["depth"], rel=3e-4)
    baryons = (layers["baryon_mass"].sum() / constants.u).to_value("")
    assert baryons == pytest.approx(row["baryons"], rel=5e-4)


@given(UNIFORM, SHARE, st.floats(1.1, 2.2), st.floats(10, 14))
@example(0.0, 0.9, 1.4, 12.0)
@seeded(5)
def test_force_balance_by_direct_integration(b_star, share, mass, radius):
    crust = magcrust.outer_crust(b_star, buried_share=share, mass=mass, radius=radius)
    layers = crust.layers
    steps = np.linspace(0, 1, 601)[1:] ** 3
    top, bottom = layers["p_min"].value[:, None], layers["p_max"].value[:, None]
    edges = np.append(0, top + (bottom - top) * steps)
    table = magcrust.eos(crust, (edges[1:] + edges[:-1]) / 2)
    rho, pressure = table["rho"].value, table["pressure"].value
    field = local_field(b_star, share, edges)
    weight = edges + (field**2 - field[0] ** 2) / (8 * np.pi)  # matter and field together
    r_s = 2 * constants.GM_sun.cgs.value * mass / C2
    r = [radius * 1e5]
    for slope in (2 * np.diff(weight) / (r_s * (rho * C2 + pressure))).tolist():
        middle = r[-1] - slope * r[-1] * (r[-1] - r_s) / 2
        r.append(r[-1] - slope * middle * (middle - r_s))
    r = np.array(r)
    middle = (r[1:] + r[:-1]) / 2
    length = -np.diff(r) / np.sqrt(1 - r_s / middle)
    grams = table["n_b"].to_value("1 / cm3") * constants.u.cgs.value * 4 * np.pi * middle**2
    ends = slice(len(steps) - 1, None, len(steps))
    for found, expected in (
        (layers["weight"].to_value("dyn / cm2"), weight[1:]),
        (layers["field"].to_value("G"), field[1:]),
        (layers["depth"].to_value("cm"), r[0] - r[1:]),
        (layers["proper_depth"].to_value("cm"), np.cumsum(length)),
        (layers["column_density"].value, np.cumsum(rho * length)),
        (layers["baryon_mass"].cumsum().to_value("g"), np.cumsum(grams * length)),
    ):
        np.testing.assert_allclose(found, expected[ends], rtol=5e-4)
    np.testing.assert_allclose(table["field"].value, local_field(b_star, share, pressure))
    np.testing.assert_allclose(table["weight"].value * (1 - share), pressure)


@given(UNIFORM, SHARE)
@seeded(8)
def test_the_gibbs_energy_is_continuous_and_ends_at_the_neutrons_mass(b_star, share):
    table = magcrust.eos(magcrust.outer_crust(b_star, buried_share=share), points=2)
    twice = np.diff(table["pressure"].value) == 0
    boundary = table["nuclide"][1:] != table["nuclide"][:-1]
    assert twice[boundary].all()
    assert np.abs(np.diff(table["mu_b"].to_value("MeV"))[twice]).max() < 1e-8
    assert table["mu_b"][-1].to_value("MeV") == pytest.approx(939.56542194, abs=1e-8)


@pytest.mark.parametrize(
    ("b_star", "share", "masses"),
    [(0, 0.9, "ame2020+frdm2012"), (3, 0.3, "ame2016+hfb24"), (1500, 0.7, "ame2020+dz31")],
)
def test_each_point_is_the_uniform_crusts_at_the_local_field(b_star, share, masses):
    crust = magcrust.outer_crust(b_star, buried_share=share, masses=masses)
    drip = crust.layers["p_max"][-1].value
    table = magcrust.eos(crust, drip * np.random.default_rng(1).uniform(0, 1, 40) ** 6)
    for row in table:
        uniform = magcrust.outer_crust(field=row["field"], masses=masses)
        [expected] = magcrust.eos(uniform, row["pressure"])
        assert row["nuclide"] == expected["nuclide"]
        assert u.isclose(row["rho"], expected["rho"], rtol=1e-9)
    row = table[table["pressure"].argmax()]
    minimiser = Minimiser(*table_columns(masses), row["field"].value / B_REL)
    nuclide, density = minimiser(electron_units(row["pressure"]))
    assert nuclide == (row["z"], row["a"])
    assert electron_units(row["n_b"]) == pytest.approx(density, rel=1e-7, abs=0)


@pytest.mark.parametrize("b_star", [0, 12, 1990])
def test_a_tiny_share_meets_the_exact_search_with_its_thin_layers(b_star):
    plain = magcrust.outer_crust(b_star).layers
    buried = magcrust.outer_crust(b_star, buried_share=1e-14).layers
    assert list(buried["nuclide"]) == list(plain["nuclide"])
    assert u.allclose(buried["p_max"], plain["p_max"], rtol=1e-8)
    assert u.allclose(buried["depth"], plain["depth"], rtol=2e-4)


def test_every_large_jump_along_the_path_has_its_two_rows():
    crust = magcrust.outer_crust(30, buried_share=0.8)
    rows = magcrust.eos(crust, points=2)
    pressure = rows["pressure"].value
    listed = pressure[1:][np.diff(pressure) == 0]
    fine = np.geomspace(pressure[0], pressure[-1], 100_000)
    change = np.diff(np.log(magcrust.eos(crust, fine)["n_e"].value))
    steep = np.flatnonzero(np.abs(change) > 0.01)
    assert len(steep) > 1
    for i in steep:
        assert ((fine[i - 20] <= listed) & (listed <= fine[i + 1])).any()


@pytest.mark.parametrize(("b_star", "gauss"), [(0, 1e16), (100, 3e15), (2000, 2e16)])
def test_the_field_at_drip_fixes_the_share(b_star, gauss):
    crust = magcrust.outer_crust(b_star, buried_field=gauss / 1e4 * u.T)
    total = crust.layers["field"][-1].to_value("G")
    assert np.sqrt(total**2 - (b_star * B_REL) ** 2) == pytest.approx(gauss, rel=1e-8)
    assert crust.buried_field.to_value("G") == pytest.approx(gauss, rel=1e-8)
    assert crust.field.to_value("G") == pytest.approx(b_star * B_REL)
    magnetic = gauss**2 / (8 * np.pi)
    assert crust.buried_share == pytest.approx(magnetic / crust.layers["weight"][-1].value)


def test_a_thick_crust_is_flagged():
    with pytest.warns(magcrust.ValidityWarning, match="1.83 km thick"):
        crust = magcrust.outer_crust(100, buried_share=0.8)
    assert "over a tenth" in crust.layers.meta["notes"][-1]
    assert magcrust.outer_crust(20, buried_share=0.5).layers.meta["notes"] == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("crust -B 0 --buried-share 0.91", "between 0 and 0.9"),
        ("crust -B 0 --buried-share -0.1", "between 0 and 0.9"),
        ("crust -B 0 --buried-field 2e16", "the limit is 1.35"),
        ("crust -B 0 --buried-field -1e15", "can't be negative"),
        ("crust -B 0 --buried-field 1e15 --buried-share 0.5", "not both"),
        ("crust -B 1e18 --buried-share 0.5", "limit of 1e18 G"),
        ("crust -B 0 --buried-share 0.5 --method analytic", "needs the exact method"),
        ("crust -B 0 --buried-share 0.5 --masses ame2020", "ends before neutron drip"),
        ("decay -B 0 --buried-share 0.5 --support 1", "--support belongs"),
        ("decay -B 0 --buried-share 0 --support 0", "--support belongs"),
        ("eos -B 0 --buried-share 0.5 --format lal", "needs one field"),
        ("eos -B 0 --buried-share 0.5 --format compose -o x", "needs one field"),
    ],
)
def test_refusals(cli, line, cause):
    status, out, err = cli(line)
    assert (status, out) == (2, "")
    assert cause in err


def test_heat_points_to_decay():
    with pytest.raises(magcrust.InputError, match=r"needs one field.*decay gives"):
        magcrust.heat_sources(magcrust.outer_crust(buried_share=0.5))
