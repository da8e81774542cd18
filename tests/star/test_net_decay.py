"""The heat that stays as the field decays."""

from functools import partial

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable
from even_elements import buried_load, evenly_spaced

import magcrust
from magcrust import ExponentialDecay, FieldHistory, Nuclide
from magcrust.captures.chain import follow_layers
from magcrust.constants import B_REL
from magcrust.star.cells import follow_cells
from magcrust.star.fronts import follow_fronts
from magcrust.star.net import follow_networks
from magcrust.star.times import Span

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")


@pytest.mark.parametrize(
    ("crust", "kelvin"), [({"b_star": 30, "buried_share": 0.7}, 4e8), ({"b_star": 400}, 1e7)]
)
def test_every_table_holds_the_same_net_heat_and_the_maximum_is_unchanged(crust, kelvin):
    crust, law = magcrust.outer_crust(**crust), ExponentialDecay(1e3)
    heating = magcrust.decay(crust, law, temperature=kelvin, steps=150)
    history, rates = heating.history, heating.rates
    cold = magcrust.decay(crust, law, steps=150).history
    for name in cold.colnames:
        np.testing.assert_array_equal(history[name], cold[name])
    seconds = rates["time_end"] - rates["time_start"]
    for other in (
        np.trapezoid(history["net_power"], history["time"]),
        heating.reactions["net_energy"].sum(),
        heating.layers["net_energy"].sum(),
        (rates["net_heating_rate"] * rates["volume"] * seconds).sum(),
        heating.source.total * u.erg,
    ):
        assert u.isclose(other, history["net_energy"][-1], rtol=1e-8)
    for other in (
        np.trapezoid(history["neutrino_power"], history["time"]),
        heating.reactions["neutrino_energy"].sum(),
        heating.layers["neutrino_energy"].sum(),
    ):
        assert u.isclose(other, history["neutrino_energy"][-1], rtol=1e-8)
    far = np.trapezoid(history["net_power_inf"], history["time_inf"])
    assert u.isclose(far, history["net_energy_inf"][-1], rtol=1e-8)
    assert (history["temperature"] == kelvin * u.K).all()


@pytest.mark.parametrize("kelvin", [0, 3e8])
def test_agrees_with_many_evenly_spaced_elements(kelvin):
    crust = magcrust.outer_crust(100, buried_share=0.6)
    history = magcrust.decay(crust, ExponentialDecay(1e4), temperature=kelvin, steps=300).history
    time = history["time"].value
    load = buried_load(100, 0.6, np.exp(-time / 1e4))
    expected = evenly_spaced(crust, time, load, kelvin, 150)
    for name, curve in zip(
        ("net_energy", "net_energy_inf", "neutrino_energy"), expected, strict=True
    ):
        np.testing.assert_allclose(history[name].value, curve, atol=0.01 * np.abs(curve).max())


def test_the_few_elements_of_a_hot_crust_agree_with_many():
    crust = magcrust.outer_crust(2000, buried_share=0.3)
    hot = magcrust.decay(crust, ExponentialDecay(1e4), until=3e3, temperature=2e9)
    time = np.linspace(0, 3e3, 121)
    load = buried_load(2000, 0.3, np.exp(-time / 1e4))
    net, _, _ = evenly_spaced(crust, time, load, 2e9, 100)
    found = np.interp(time, hot.history["time"].value, hot.history["net_energy"].value)
    np.testing.assert_allclose(found[::4], net[::4], rtol=0.01)


def test_a_thin_urca_shell_that_comes_to_rest_is_found():
    """The field stops falling with the threshold of 62Ca between two elements of the 62Ni."""
    crust = magcrust.outer_crust(500)
    layer, last = crust.layers[1], 480.0
    for _ in range(6):
        gain = magcrust.threshold("62Ca", last).pressure - 0.63 * layer["p_max"]
        last = np.sqrt(500**2 - 8 * np.pi * gain.value / B_REL**2)
    law = FieldHistory([0, 1e6, 1e14], [500, last, last])
    heating = magcrust.decay(crust, law, temperature=1e6, steps=100)
    time = heating.history["time"].value
    gauss = 500 * B_REL * law.remaining(time)

    def load(p0):
        return p0 + (gauss[0] ** 2 - gauss**2) / (8 * np.pi), gauss

    net, _, _ = evenly_spaced(crust, time, load, 1e6, 1500, layers=[1])
    assert net[-1] < -heating.history["energy"][-1].value
    assert heating.layers["net_energy"][1].value == pytest.approx(net[-1], rel=0.01)


def test_one_layer_keeps_what_a_steady_compression_keeps():
    """At B* = 2000 only iron has reacted by 125 yr, all of it at about the same pace."""
    heating = magcrust.decay(magcrust.outer_crust(2000), until=135, temperature=1e8, steps=100)
    row = heating.reactions[0]
    pace = row["pressure"].value / (2 * (2000 * B_REL) ** 2 / (8 * np.pi) / 1e6)
    steady = magcrust.capture_chain("56Fe", 2000, temperature=1e8, compression_time=pace)[0]
    assert (row["parent"], row["ft_source"]) == ("56Fe", steady["ft_source"])
    assert u.isclose(row["net_energy"] / row["nuclei"], steady["net_heat"], rtol=0.005)
    assert u.isclose(row["neutrino_energy"] / row["nuclei"], steady["neutrino_loss"], rtol=0.005)


def between_ground_states(parents, log_ft):
    """Strengths for both steps of some double captures, by way of a 1+ ground state."""
    rows = [
        (str(Nuclide(z - step, a)), step, str(Nuclide(z - step - 1, a)), 1 - step, log_ft)
        for z, a in map(Nuclide.parse, parents)
        for step in (0, 1)
    ]
    return QTable(rows=rows, names=("parent", "parent_j", "daughter", "daughter_j", "log_ft"))


def test_the_cold_net_power_is_a_steady_quarter_with_one_landau_level():
    """The four reactions that open by then are given no transition but between ground states."""
    crust = magcrust.outer_crust(2200, buried_share=0.5)
    strengths = between_ground_states(["122Zr", "124Mo", "126Ru", "128Pd"], 5.0)
    run = {"until": 1.15e5, "temperature": 0, "steps": 400, "strengths": strengths}
    history = magcrust.decay(crust, **run).history
    strong = history["power"] > 0.1 * history["power"].max()
    kept = (history["net_power"][strong] / history["power"][strong]).value
    assert np.percentile(kept, [10, 90]) == pytest.approx([0.25, 0.25], abs=0.01)


@pytest.mark.parametrize("start", [0, 500])
def test_a_field_table_may_carry_the_temperature(start):
    crust, times = magcrust.outer_crust(900), start * u.yr + [0, 1, 2] * u.kyr
    table = QTable({"t": times, "b_star": [900, 897, 894], "T": [4e8, 4e8, 1e8] * u.K})
    varying = magcrust.decay(crust, table, steps=60).history
    time = varying["time"].value - start
    expected = 4e8 * 0.25 ** np.maximum(time / 1e3 - 1, 0)
    np.testing.assert_allclose(varying["temperature"].value, expected)
    with pytest.warns(magcrust.DataWarning, match="not that of the field history"):
        fixed = magcrust.decay(crust, table, steps=60, temperature=4e8).history
    middle = np.searchsorted(time, 1e3)
    assert u.isclose(varying["net_energy"][middle], fixed["net_energy"][middle], rtol=0.02)
    assert varying["net_energy"][-1] > fixed["net_energy"][-1]


def test_a_hot_crust_cools_even_where_no_cold_reaction_opens(cli):
    run = "decay --b-star 100 --tau inf --until 1e3 --temperature 1e9 --steps 20"
    result = cli(f"{run} --table reactions --format json")
    assert "the reactions cool the crust" in result.err
    rows = result.json["rows"]
    assert {(row["energy"], row["time_start"]) for row in rows} == {(0, None)}
    assert all("stays closed" in row["note"] for row in rows)
    assert sum(row["net_energy"] for row in rows) < 0


def test_rows_say_when_an_ft_is_assumed_and_when_the_rates_hold_a_reaction_back():
    """82Ge captures by a forbidden transition, unless it is given one that is far too slow."""
    crust = magcrust.outer_crust(field=1e15, buried_field=5e15)
    run = partial(magcrust.decay, crust, ExponentialDecay(1e4), temperature=2e8, steps=100)
    rows = run().reactions
    assert not any("under half" in note for note in rows["note"])
    assumed = ["assumed" in source for source in rows["ft_source"]]
    assert any(assumed)
    assert assumed == ["assumed ft" in note for note in rows["note"]]
    rows = run(strengths=between_ground_states(["82Ge"], 25.0)).reactions
    waiting = rows[["under half" in note for note in rows["note"]]]
    assert list(waiting["parent"]) == ["82Ge"]
    assert waiting["energy"] > 0
    assert waiting["neutrino_energy"] < 1e-6 * waiting["energy"]


def test_histories_that_memory_has_no_room_for_are_worked_out_again(monkeypatch):
    crust = magcrust.outer_crust(field=1e15, buried_field=5e15)
    kept = magcrust.decay(crust, temperature=2e8, steps=30).source.energy
    monkeypatch.setattr("magcrust.star.followed._KEPT_BYTES", 3e4)
    monkeypatch.setattr("magcrust.star.followed._POINTS_AT_ONCE", 200)
    again = magcrust.decay(crust, temperature=2e8, steps=30).source.energy
    assert np.abs(kept).max() > 1e43
    np.testing.assert_array_equal(again, kept)


@pytest.mark.parametrize(
    ("masses", "crust", "law", "kelvin"),
    [
        ("hfb24", {"field": 1e15, "buried_field": 5e15}, ExponentialDecay(1e4), 1e8),
        ("hfb24", {"field": 1e15, "buried_field": 5e15}, ExponentialDecay(1e4), 5e8),
        ("frdm2012", {"field": 1e14, "buried_share": 0.6}, magcrust.HallOhmicDecay(), 3e8),
        ("ktuy05", {"field": 1e16}, magcrust.PowerLawDecay(1e3), 1e7),
    ],
)
def test_a_quick_run_is_good_to_three_percent(masses, crust, law, kelvin):
    crust = magcrust.outer_crust(masses=f"ame2020+{masses}", **crust)
    fine = magcrust.decay(crust, law, temperature=kelvin, steps=300)
    problem, span = fine._problem, Span(*law._span(), 300).coarse()
    run = (follow_cells if crust.buried_share else follow_fronts)(problem, span)
    networks = crust._setup.with_rates(0).networks(follow_layers(crust._layers, None))
    net = follow_networks(problem, networks, run.time, span)
    assert len(run.time) == 51
    assert run.energy.sum() == pytest.approx(fine._run.energy.sum(), rel=0.003)
    assert net.energy.sum() == pytest.approx(fine._net.energy.sum(), rel=0.03)
