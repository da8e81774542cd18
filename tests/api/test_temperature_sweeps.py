"""Tables over temperatures, and the totals of every sweep."""

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable, vstack
from numpy.testing import assert_allclose, assert_array_equal

import magcrust
from magcrust import InputError, ValidityWarning

KELVINS = [3e8, 0.0]
RATES = {"compression_time": 100, "log_ft": 5.5}


@pytest.fixture(scope="module")
def crust():
    return magcrust.outer_crust(2000, units="nuclear")


@pytest.fixture(scope="module")
def singles(crust):
    return [magcrust.heat_sources(crust, temperature=kelvin, **RATES) for kelvin in KELVINS]


@pytest.fixture(scope="module")
def table(crust):
    return magcrust.heat_sources(crust, temperature=KELVINS * u.K, **RATES)


def stacked(tables):
    return vstack(tables, metadata_conflicts="silent")


def assert_same(found, expected, names):
    for name in names:
        assert found[name].unit == expected[name].unit
        assert_array_equal(found[name], expected[name], name)


def test_heat_is_that_at_each_temperature(table, singles):
    assert table.colnames == ["temperature", *singles[0].colnames]
    assert_array_equal(table["temperature"], np.repeat(KELVINS, len(singles[0])) * u.K)
    assert_same(table, stacked(singles), singles[0].colnames)
    assert table.meta["totals"]["temperature"] == KELVINS
    for name in ("energy", "net_energy"):
        assert_allclose(table.meta["totals"][name], [one[name].sum().value for one in singles])
    assert table.meta["settings"]["temperature_kelvin"] == "from 0 to 3e+08 K"
    assert table.meta["notes"] == singles[0].meta["notes"]


def assert_layers(found, singles):
    expected = stacked([magcrust.layer_heat(one) for one in singles])
    assert_same(found, expected, set(expected.colnames) - {"rho_min", "rho_max"})


def test_layer_heat_takes_temperatures(table, singles):
    assert_layers(magcrust.layer_heat(table), singles)
    assert list(magcrust.layer_heat(table)["temperature"][[0, -1]].value) == KELVINS


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize("masses", ["ame2016+hfb24", "ame2020+frdm2012"])
def test_a_sweep_of_fields_has_totals_and_layers(masses, tmp_path):
    fields = [2000, 0, 1300, 0]
    sweep = magcrust.heat_sweep(fields, masses=masses)
    singles = [magcrust.heat_sources(magcrust.outer_crust(x, masses=masses)) for x in fields]
    assert sweep.meta["totals"]["b_star"] == fields
    assert_allclose(sweep.meta["totals"]["energy"], [one["energy"].sum().value for one in singles])
    assert_layers(magcrust.layer_heat(sweep), singles)
    magcrust.write_table(sweep[sweep["b_star"] == 1300], tmp_path / "one.ecsv")
    assert_layers(magcrust.layer_heat(QTable.read(tmp_path / "one.ecsv")), singles[2:3])


def test_layer_heat_keeps_the_units_that_a_user_chose(table):
    own = table.copy()
    own["energy"] = own["energy"].to("J")
    found, expected = (magcrust.layer_heat(one)["energy"] for one in (own, table))
    assert found.unit == u.J
    assert_allclose(found.to("erg"), expected)


@pytest.mark.parametrize("rows", [slice(1, None), slice(0, 2), slice(None, None, -1), [0, 1, 3, 4]])
def test_layer_heat_refuses_broken_chains(table, rows):
    with pytest.raises(InputError, match="whole and in order"):
        magcrust.layer_heat(table[rows])


def test_a_range_on_capture_and_both_ranges_at_once(cli):
    line = "capture 80Zn --temperature-min 1e7 --temperature-max 1GK --format json"
    found = cli(f"{line} --b-star 2000 --points 3").json
    assert_allclose(found["meta"]["totals"]["temperature"], [1e7, 1e8, 1e9])
    direct = magcrust.capture_chain("80Zn", 2000, temperature=1e8)
    assert found["meta"]["totals"]["net_heat"][1] == pytest.approx(direct["net_heat"].sum().value)

    found = cli(f"{line} --b-star-max 2000 --points 2").json
    ends = {"temperature_min": 1e7, "temperature_max": 1e9, "points": 2}
    grid = magcrust.capture_chain("80Zn", [0, 2000], **ends)
    assert [row["net_heat"] for row in found["rows"]] == list(grid["net_heat"].value)
    totals = grid.meta["totals"]
    assert (totals["temperature"], totals["b_star"]) == ([1e7, 1e7, 1e9, 1e9], [0, 2000] * 2)
    direct = magcrust.capture_chain("80Zn", 0, temperature=1e9)
    assert totals["net_heat"][2] == pytest.approx(direct["net_heat"].sum().value)


def test_the_screen_of_heat_ends_with_the_grand_totals(cli):
    out = cli("heat --b-star 2000 --temperature-min 1e7 --temperature-max 1e8 --points 2").out
    assert max(map(len, out.splitlines())) <= 80
    sweep = magcrust.heat_sweep([2000], temperature_min=1e7, temperature_max=1e8, points=2)
    hot = sweep[sweep["temperature"] == 1e8 * u.K]
    expected = [1e8, hot["energy"].sum().value, hot["net_energy"].sum().value]
    assert_allclose([*map(float, out.splitlines()[-1].split())], expected, rtol=1e-3)
    assert "use decay" in out


def test_energies_alone_still_get_their_caveat(cli):
    assert "compressed to neutron emission" in cli("heat -B 0 --columns layer,energy").err


def test_hot_electrons_are_warned_of_once():
    with pytest.warns(ValidityWarning, match=r"at 4e\+09 K") as caught:
        table = magcrust.capture_chain("56Fe", 0, temperature=[5e9, 4e9])
    assert table.meta["notes"] == [str(warning.message) for warning in caught]
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"temperature_min": 1e8}, "or both"),
        ({"temperature": 1e8, "temperature_min": 1e7, "temperature_max": 1e9}, "either"),
        ({"temperature_min": 1e9, "temperature_max": 1e8}, "empty"),
        ({"temperature_min": 0, "temperature_max": 1e8}, "positive"),
        ({"temperature": 1e8, "points": 3}, "needs a range"),
        ({"temperature": []}, "flat list"),
        ({"temperature": [1e8, 6e9]}, "above the limit"),
        ({"temperature_min": 1e7, "temperature_max": 1e8, "points": 15_000}, "20,000 cases"),
    ],
)
def test_bad_temperatures_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        magcrust.capture_chain("56Fe", [0, 1], **options)
