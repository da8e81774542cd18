"""A decay's result does not depend on how its history is tabulated."""

from pathlib import Path

import numpy as np
import pytest
from even_elements import buried_load, evenly_spaced

import magcrust
from magcrust import FieldHistory, InputError, ValidityWarning
from magcrust.constants import B_REL

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
CASES = Path(__file__).parents[1] / "data" / "cases"
B_STAR = 1e14 / B_REL


@pytest.fixture(scope="module")
def crust():
    return magcrust.outer_crust(field=1e14, buried_field=5e15)


def history(time, kelvin=None):
    time = np.asarray(time, float)
    return FieldHistory(time, B_STAR * np.exp(-time / 1e4), temperature=kelvin)


def net_between(heating, start, end):
    time, energy = (heating.history[name].value for name in ("time", "net_energy"))
    return np.diff(np.interp([start, end], time, energy)).item()


def test_a_short_outburst_takes_its_energy_when_it_happens(crust):
    law = FieldHistory.read(CASES / "short-outburst.csv")
    heating = magcrust.decay(crust, law, steps=100)
    time = np.union1d(np.linspace(0, 8000, 100), np.linspace(8000, 8000.0101, 203))
    load = buried_load(B_STAR, crust.buried_share, law.remaining(time))
    net, _, lost = evenly_spaced(crust, time, load, law.temperature_at(time), 100)
    assert lost[-1] - lost[99] > 1e42
    assert net_between(heating, 8000, 8000.0101) == pytest.approx(net[-1] - net[99], rel=0.03)
    assert not any("not resolved" in note for note in heating.history.meta["notes"])


def test_an_outburst_is_the_same_with_edges_of_an_hour_or_of_a_millisecond(crust):
    found = []
    for edge in (1e-4, 3e-11):
        law = history([0, 8e3, 8e3 + edge, 8001, 8001 + edge, 5e4], [1e8, 1e8, 1e9, 1e9, 1e8, 1e8])
        heating = magcrust.decay(crust, law, steps=50)
        found.append((net_between(heating, 7999.999, 8001.001), heating.source.total))
    assert found[1] == pytest.approx(found[0], rel=0.005)


def test_a_hot_year_counts_however_many_rows_hide_it(crust):
    found = []
    for rows in (2, 40, 2000):
        time = np.union1d(np.linspace(0, 5e4, rows), [8000, 8000.01, 8001, 8001.01])
        kelvin = np.where((time > 8000) & (time <= 8001), 1e9, 1.5e8)
        heating = magcrust.decay(crust, history(time, kelvin), steps=50)
        found.append((net_between(heating, 8000, 8001.01), net_between(heating, 0, 5e4)))
    assert abs(found[0][0]) > 1e42
    assert found[1:] == [pytest.approx(found[0], rel=0.01)] * 2


def test_a_cooling_between_two_rows_is_followed_as_if_it_had_many(crust):
    """T falls a hundredfold in the first year, which a run's own times would cross in one step."""
    few = history([0, 1, 5e4], [2e9, 2e7, 2e7])
    time = np.append(np.linspace(0, 1, 300), 5e4)
    many = history(time, few.temperature_at(time))
    found = [net_between(magcrust.decay(crust, law, steps=20), 0, 1) for law in (few, many)]
    assert found[0] == pytest.approx(found[1], rel=0.01)


@pytest.mark.parametrize("field", [{"b_star": 900}, {"b_star": 100, "buried_share": 0.6}])
def test_a_field_that_falls_in_a_second_gives_the_cold_heat_of_a_slow_fall(field):
    crust = magcrust.outer_crust(**field)
    values = crust.b_star * np.array([1, 1, 0.3, 0.3])
    slow, fast = (
        magcrust.decay(crust, FieldHistory([0, 1e4, 1e4 + years, 3e4], values), steps=200)
        for years in (1e4, 3e-8)
    )
    time, energy = (fast.history[name].value for name in ("time", "energy"))
    assert energy[-1] == pytest.approx(slow.history["energy"][-1].value, rel=1e-3)
    assert np.interp([1e4, 1e4 + 3e-8], time, energy) == pytest.approx([0, energy[-1]])


def test_a_history_with_more_detail_than_the_run_can_hold_says_so():
    crust, time = magcrust.outer_crust(B_STAR), np.linspace(0, 10, 9001)
    kelvin = np.where(np.arange(len(time)) % 2, 1e7, 2e7)
    with pytest.warns(ValidityWarning, match="history of the temperature is not resolved"):
        magcrust.decay(crust, history(time, kelvin), steps=10)
    sawtooth = FieldHistory(time, B_STAR * 1e7 / kelvin[::-1] * 2)
    with pytest.warns(ValidityWarning, match="history of the field is not resolved"):
        magcrust.decay(crust, sawtooth, steps=10)


def test_a_star_from_birth_reacts_from_when_it_is_down_to_the_limit(crust):
    law = FieldHistory.read(CASES / "from-birth.csv")
    with pytest.warns(ValidityWarning, match=r"between 0 and 0.000\d+ yr .* limit of 5e9 K"):
        born = magcrust.decay(crust, law, steps=20, until=1)
    limit = 3e-4 + 7e-4 * np.log(5.15891e9 / 5e9) / np.log(5.15891e9 / 3.99979e9)
    later = law.time > limit
    cut = FieldHistory(
        [limit, *law.time[later]],
        [B_STAR, *law.b_star[later]],
        temperature=[5e9, *law.temperature[later]],
    )
    expected = magcrust.decay(crust, cut, steps=20, until=1).source.total
    assert born.source.total == pytest.approx(expected, rel=0.01)
    assert born.history["temperature"][0].value == 6.38021e9
    assert net_between(born, 0, 3e-4) == 0


def test_a_history_that_is_always_too_hot_is_refused(crust):
    with pytest.raises(InputError, match="above 5e9 K for the whole run"):
        magcrust.decay(crust, history([0, 1], [9e9, 6e9]), steps=10)
