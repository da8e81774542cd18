"""A decay over a range of temperatures: its totals, its source, and the check of its memory."""

import inspect
import warnings

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable
from fits import COLUMN, assert_fits
from numpy.testing import assert_allclose

import magcrust
from magcrust.star import response

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")

LAW, STEPS = magcrust.ExponentialDecay(1e4), 40
LINE = "decay --field 1e14G --buried-field 3e15G --tau 1e4 --steps 10"
YEAR = 3.15576e7


@pytest.fixture(scope="module")
def crust():
    return magcrust.outer_crust(field=1e14, buried_field=3e15)


def run(crust, steps=STEPS, **options):
    return magcrust.decay(crust, LAW, steps=steps, **options)


@pytest.fixture(scope="module")
def source(crust):
    """Over the range in which heating turns into cooling that is a million times as strong."""
    with warnings.catch_warnings(action="error"):
        return run(crust, temperature_min=1e7, temperature_max=1.2e9).source


def closed_form(kelvin):
    """Heat, an Urca shell, a cycle that only warmth opens, and a table in which each has a cell."""
    t = kelvin / 1e8
    cells = np.array([[1e44, -1e41 * t**5], [0, -1e46 * t**5 * np.exp(-60 / t)]])
    return np.pad(cells.cumsum(axis=0).cumsum(axis=1), (1, 0))


@pytest.mark.parametrize("scale", [1e36, 5e44])
@pytest.mark.parametrize("ends", [(1e7, 3e9), (1e3, 5e9), (3e8, 3.1e8), (2e8, 9e8)])
def test_the_nodes_follow_a_closed_form_at_every_temperature(ends, scale):
    found = response.choose_nodes(lambda kelvins: [*map(closed_form, kelvins)], *ends, scale)
    axis, kelvin = [0.0, 1.0, 2.0], np.geomspace(*ends, 2000)
    table = magcrust.HeatSource(axis, axis, found.tables, {}, found.kelvin, found.exponent)
    right = np.array([closed_form(t)[-1, -1] for t in kelvin])
    error = np.abs(table.total_at(kelvin) - right) / np.maximum(np.abs(right), scale)
    # With no cold heat to count against, no table can follow the total through zero.
    worst = error.max() if scale > 1e44 else error[np.abs(right) > 1e43].max()
    assert worst < 0.03
    assert (found.kelvin[0], found.kelvin[-1]) == ends
    assert len(found.kelvin) <= (30 if scale > 1e44 else response.MOST_NODES)


def test_the_source_is_within_its_accuracy_of_direct_runs_between_the_nodes(crust, source):
    nodes, accuracy = source.temperature, source.meta["accuracy"]
    shares = np.resize([0.5, 0.3, 0.7], len(nodes) - 1)
    between = (nodes[:-1] * (nodes[1:] / nodes[:-1]) ** shares)[::2]
    direct = run(crust, temperature=between).totals
    net, cold = (direct[name].to_value("erg") for name in ("net_energy", "energy"))
    assert net[0] > 0 > net[-1] / 1e3 + cold[0]
    error = np.abs(source.total_at(between) - net) / np.maximum(np.abs(net), cold)
    assert error.max() <= accuracy["estimate"] <= accuracy["target"] == 0.05
    assert accuracy["scale_erg"] == pytest.approx(cold[0])


def test_between_the_nodes_each_zone_and_step_gets_its_own_heat(crust, source):
    kelvin = np.sqrt(np.prod(source.temperature[np.searchsorted(source.temperature, 6e8) :][:2]))
    times = np.array([0, 3e3, 1e4, 2e4, 1e5])[:, None] * YEAR
    masses = np.linspace(0, source.mass[-1], 6)
    cells = times[:-1], times[1:], masses[:-1], masses[1:]
    direct = run(crust, temperature=kelvin).source.energy_between(*cells)
    assert np.abs(source.energy_between(*cells, kelvin) - direct).sum() < 0.08 * abs(direct.sum())


def test_no_zone_below_the_range_is_cooled_even_if_the_coldest_table_cools(crust):
    with pytest.warns(magcrust.ValidityWarning, match="lower temperature_min"):
        hot = run(crust, 10, temperature_min=1e9, temperature_max=1.1e9).source
    cells = hot.time[:-1, None], hot.time[1:, None], hot.mass[:-1], hot.mass[1:]
    assert hot.energy_between(*cells, 9.999e8).min() == 0 > hot.total_at(1e9)
    assert hot.total_at(1e10) == pytest.approx(hot.energy[-1, -1, -1])


def test_a_source_that_misses_its_accuracy_says_so(crust, monkeypatch):
    monkeypatch.setattr(response, "MOST_NODES", 4)
    with pytest.warns(magcrust.ValidityWarning, match="misses its accuracy of 5%"):
        rough = run(crust, 10, temperature_min=1e7, temperature_max=6e8).source
    assert rough.meta["accuracy"]["estimate"] > 0.05
    assert any("misses its accuracy" in note for note in rough.meta["notes"])


def test_a_large_source_gives_up_times_to_keep_its_file_small(crust, monkeypatch, tmp_path):
    ends = {"temperature_min": 1e7, "temperature_max": 2e7}
    whole = run(crust, 20, **ends).source
    size = whole.write(tmp_path)[0].stat().st_size
    monkeypatch.setattr("magcrust.api.decay.fixed_runs._MOST_BYTES", size / 2)
    thinned = run(crust, 20, **ends).source
    assert thinned.write(tmp_path)[0].stat().st_size < 0.6 * size
    assert thinned.total_at(1.5e7) == whole.total_at(1.5e7)


def test_the_totals_are_those_of_a_run_at_each_temperature(crust):
    with pytest.warns(magcrust.ValidityWarning, match=r"at 6e\+08 K the reactions cool") as caught:
        result = run(crust, 10, temperature=[0.7, 0, 0.6] * u.GK, log_ft=6)
        totals = result.totals
    assert sum("cool the crust" in str(one.message) for one in caught) == 1
    assert totals["temperature"].to_value("K") == pytest.approx([7e8, 0, 6e8])
    for row in totals[:2]:
        last = run(crust, 10, temperature=row["temperature"], log_ft=6).history[-1]
        assert [row[name] for name in totals.colnames] == [last[name] for name in totals.colnames]
    assert totals.meta["settings"]["log_ft"] == 6
    assert "net_energy" not in result.history.colnames
    assert "from 0 to 7e+08 K" in repr(result) and "net_energy" in result._repr_html_()
    figure = magcrust.plot(result, size=COLUMN)
    assert_fits(figure)
    drawn = {line.get_label(): line.get_ydata() for line in figure.axes[0].lines}
    assert_allclose(drawn["net heat"], totals["net_energy"].value[[1, 2, 0]])


def test_the_command_gives_totals_or_a_source(cli, tmp_path):
    line = f"{LINE} --temperature-min 1e7 --temperature-max 4e7"
    rows = cli(f"{line} --points 3 --format json").json["rows"]
    assert [row["temperature"] for row in rows] == pytest.approx([1e7, 2e7, 4e7])
    said = cli(f"{line} --format source --output", str(tmp_path)).err
    assert "magcrust_heat.h" in said and "the target is 5%" in said
    written = magcrust.HeatSource.read(tmp_path)
    assert written.total_at(2e7) == pytest.approx(rows[1]["net_energy"], rel=0.02)
    header = (tmp_path / "heat.dat").read_text().partition("# meta")[0]
    share = f"{100 * rows[0]['emitted_share']:.0f}% of the baryons"
    assert f"before neutron emission: {share}" in header and "the target is 5%" in header


def test_the_screen_shows_a_cool_run_beside_one_that_loses_far_more(cli):
    rows = cli(f"{LINE} --temperature-min 1e7 --temperature-max 5e9 --points 2").out.splitlines()
    assert all(abs(float(cell)) > 1e42 for cell in rows[-2].split()[1:4])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--temperature-min 1e7", "both --temperature-min and --temperature-max"),
        ("--temperature-min 1e7 --temperature-max 1e8 --temperature 1e8", "give either"),
        ("--temperature-min 1e7 --temperature-max 6e9", "above the limit"),
        ("--points 3", "needs a range"),
        ("--temperature-min 1e7 --temperature-max 1e8 --table layers", "leave out --table"),
        ("--temperature-min 1e7 --temperature-max 1e8 --points 3 --format source -o h", "its own"),
        ("--temperature-min 1e8 --temperature-max 1.0001e8 --format source -o h", "too narrow"),
    ],
)
def test_a_range_that_makes_no_sense_is_refused(cli, options, message):
    done = cli(f"{LINE} {options}")
    assert done.status != 0
    assert message in done.err


def along(crust, years, kelvin):
    """A run along temperatures by [time, depth], at the top and the foot of the crust."""
    columns = np.broadcast_arrays(np.array(years, float)[:, None], [1e22, 1e30], kelvin)
    table = QTable([column.ravel() for column in columns], names=["time_yr", "mass_above_g", "T_K"])
    return run(crust, temperature_table=table)


def test_the_tables_agree_with_the_network_where_each_depth_keeps_its_temperature(crust):
    heating = along(crust, [0, 5e4], [[2.5e8, 5e8]])
    found, net = heating.history.meta["memoryless"], heating.history["net_energy"][-1].value
    assert found["net_energy"] - found["difference"] == pytest.approx(net)
    assert found["net_energy"] == pytest.approx(net, rel=0.05)
    assert sum(found["decades"]["network"]) == pytest.approx(net)
    assert any("no memory" in remark for remark in heating._remarks)
    assert "erg of net heat" in heating.source._repr_html_()


def test_a_hot_spell_that_the_tables_forget_gets_a_warning(crust):
    with pytest.warns(magcrust.ValidityWarning, match=r"no memory.* to 5e\+04 yr by up to"):
        heating = along(crust, [0, 9e3, 9.1e3, 5e4], [[6e8], [6e8], [1e8], [1e8]])
    decades = heating.history.meta["memoryless"]["decades"]
    edge = 1e4 * YEAR * heating.history["time_inf"][-1].value / 5e4
    never_hot = run(crust, temperature=1e8).source.energy_between(edge, 1e20, 0, 1e33)
    assert decades["time_start"][-1] == 1e4
    assert decades["tables"][-1] == pytest.approx(never_hot, rel=0.02)
    assert decades["network"][-1] < 0.5 * never_hot


def test_the_members_of_any_result_can_be_listed(crust, source):
    cold = run(crust, 10)
    assert "history" in dict(inspect.getmembers(cold)) and not hasattr(cold, "transitions")
    assert dict(inspect.getmembers(cold.source))["total"] > 0
    assert "total" not in dict(inspect.getmembers(source))
