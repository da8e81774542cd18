"""`decay` with a temperature for each time and depth."""

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable
from even_elements import buried_load, evenly_spaced

import magcrust
from magcrust import DataWarning, ExponentialDecay, FieldHistory, InputError, ValidityWarning

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
LAW, SHARE = ExponentialDecay(1e4), 0.6
LAPSE = np.sqrt(1 - 2953.25 * 1.4 / 12e3)


@pytest.fixture(scope="module")
def crust():
    return magcrust.outer_crust(100, buried_share=SHARE)


@pytest.fixture
def network_alone(monkeypatch):
    """Without the costly check of the tables' memory, which test_responding.py is about."""
    monkeypatch.setattr("magcrust.api.decay.entry.with_memory_check", lambda _, run, span: run)


def kelvin(weight, time):
    """It doubles across the reacting depths, and halves in the run."""
    return 5e8 * (weight / 1e30) ** 0.15 * 0.5 ** (time / 5e4)


def table(weight, time=(0, 2e4, 5e4)):
    time, weight = (x.ravel() for x in np.meshgrid(time, weight))
    return QTable({"time_yr": time, "pressure_dyn_cm2": weight, "T_K": kelvin(weight, time)})


def run(crust, rows, law=LAW, steps=50):
    return magcrust.decay(crust, law, temperature_table=rows, steps=steps)


def test_each_element_follows_its_own_history(crust, network_alone):
    heating = run(crust, table([1e22, 1e32]), steps=200)
    history = heating.history
    time = history["time"].value
    load = buried_load(100, SHARE, np.exp(-time / 1e4))
    expected = evenly_spaced(crust, time, load, lambda p0: kelvin(p0 / (1 - SHARE), time), 60)
    for name, curve in zip(("net_energy", "neutrino_energy"), expected[::2], strict=True):
        np.testing.assert_allclose(history[name].value, curve, atol=0.01 * np.abs(curve).max())
    # The baryons are nearly even in the weight, and x^0.15 has a mean of 1/1.15.
    mean = kelvin(crust.layers["weight"][-1].value, time) / 1.15
    np.testing.assert_allclose(history["temperature"].value, mean, rtol=0.02)
    assert history.meta["settings"]["temperature_table"]
    assert not any("gives no temperature" in note for note in history.meta["notes"])


def test_every_measure_of_depth_time_and_temperature_places_a_table_alike(network_alone):
    """The depths and lapses are from the equation of state's own columns, in a uniform field."""
    crust = magcrust.outer_crust(900)
    drip = crust.layers["p_max"][-1]
    matter = magcrust.eos(crust, np.geomspace(1e-5, 1 - 1e-9, 40) * drip)
    radius = 12e3 - matter["depth"].value
    lapse = np.sqrt(1 - 2953.25 * 1.4 / radius)
    column = matter["column_density"].to_value("g/cm2")
    mass = np.cumsum(4 * np.pi * (100 * radius) ** 2 * np.diff(column, prepend=0))
    time, row = (x.ravel() for x in np.meshgrid([0, 30, 300], np.arange(len(matter))))
    local = 8e8 * (matter["pressure"] / drip).value[row] ** 0.2 * 0.5 ** (time / 100)
    rows = QTable({"t": time * u.yr, "P": matter["pressure"][row], "T": local * u.K})
    others = [
        QTable({"time_inf_s": time / LAPSE * 31557600, "y (g/cm2)": column[row], "T_K": local}),
        QTable(
            {"t_yr": time, "mass_above_Msun": mass[row] / 1.98841e33, "T_inf_K": local * lapse[row]}
        ),
    ]
    found = [
        magcrust.decay(crust, until=300, temperature_table=one, steps=20).history
        for one in (rows, *others)
    ]
    for history in found[1:]:
        assert u.isclose(history["temperature"][-1], found[0]["temperature"][-1], rtol=0.003)
        assert u.isclose(history["neutrino_energy"][-1], found[0]["neutrino_energy"][-1], rtol=0.01)


def test_a_table_of_one_value_is_a_fixed_temperature(crust, cli, tmp_path):
    (tmp_path / "t.csv").write_text("time_yr,T_K\n0,2e8\n1e9,2e8\n")
    words = "decay --b-star 100 --buried-share 0.6 --tau 1e4 --steps 20 --format json"
    found = cli(f"{words} --temperature-table {tmp_path / 't.csv'}")
    assert found.json["rows"] == cli(f"{words} --temperature 2e8").json["rows"]
    assert "'time_yr' as local time" in found.err


def test_a_thin_hot_shell_between_two_elements_is_found(crust):
    """It is a hundredth of its layer thick, and cools as much as that share of a hot layer does."""
    layer = list(crust.layers["nuclide"]).index("124Mo")
    top, bottom = (crust.layers[name][layer].value / (1 - SHARE) for name in ("p_min", "p_max"))
    losses = []
    for width in (0.01, 0.2):
        edges = top + (bottom - top) * (0.4 + width * np.array([-0.501, -0.5, 0.5, 0.501]))
        rows = QTable({"t_yr": [0] * 4, "P_dyn_cm2": edges, "T_K": [1e7, 3e9, 3e9, 1e7]})
        heating = magcrust.decay(crust, LAW, until=1, temperature_table=rows, steps=10)
        losses.append(-heating.source.total / width)
    assert losses[0] > 1e40
    assert losses[0] == pytest.approx(losses[1], rel=0.15)


def test_heat_beyond_a_table_is_warned_of(crust):
    with pytest.warns(ValidityWarning) as caught:
        run(crust, table([3e29, 5e29], time=(3e3, 6e3)), steps=20)
    said = " ".join(str(one.message) for one in caught)
    for where in ("first time, 3e+03", "last time, 6e+03", "least depth", "greatest depth"):
        assert where in said


def test_a_hot_birth_does_not_hide_that_a_table_ends_early(crust):
    rows = QTable({"time_yr": [0, 1, 500], "T_K": [3e9, 1e8, 1e8]})
    with pytest.warns(ValidityWarning, match=r"last time, 500 yr locally. That is 99% of the run"):
        run(crust, rows, steps=10)


def test_a_table_wins_over_a_field_history_and_not_over_a_fixed_temperature(crust):
    law, rows = FieldHistory([0, 10], [100, 99], temperature=[1e7, 1e7]), table([1e22, 1e32])
    with pytest.warns(DataWarning, match="not that of the field history"):
        assert run(crust, rows, law, 10).history["temperature"].min() > 1e8 * u.K
    with pytest.raises(InputError, match="not both"):
        magcrust.decay(crust, temperature=1e8, temperature_table=rows)


def test_a_table_of_the_core_is_refused(crust):
    with pytest.raises(InputError, match="wholly below the outer crust"):
        run(crust, table([1e33, 1e35]))
