"""Captions and titles give each setting with its own name, value and unit."""

import pytest
from astropy import units as u

import magcrust
from magcrust.io.results import settings

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")


def stated(table):
    """Each clause that has a value, as a Quantity."""
    parts = (settings.field, settings.model, settings.run, settings.star)
    clauses = (clause for part in parts for clause in part(table.meta["settings"]))
    return {x.words: x.value * u.Unit(x.unit) for x in clauses if x.value is not None}


def assert_states(table, given):
    found = stated(table)
    for words, value in given.items():
        assert u.isclose(found[words], value, rtol=1e-6), words


@pytest.mark.parametrize(
    ("law", "given"),
    [
        (magcrust.ExponentialDecay, {"tau": 3 * u.kyr}),
        (magcrust.PowerLawDecay, {"tau": 3 * u.kyr, "index": 1.5}),
        (magcrust.HallOhmicDecay, {"Ohmic time": 2 * u.Myr, "Hall time": 3 * u.kyr}),
    ],
)
def test_a_law_and_its_star(law, given):
    star = {"M": 3e30 * u.kg, "R": 11e3 * u.m}
    crust = magcrust.outer_crust(field=2e11 * u.T, mass=star["M"], radius=star["R"])
    heating = magcrust.decay(crust, law(*given.values()), support=0.5, steps=10)
    assert_states(heating.layers, given | star | {"B": 2e11 * u.T, "support": 0.5})


def test_a_buried_field():
    crust = magcrust.outer_crust(field=1e11 * u.T, buried_field=3e11 * u.T)
    given = {"uniform field": 1e11 * u.T, "buried field at drip": 3e11 * u.T}
    assert_states(crust.layers, given | {"buried share": crust.buried_share})


def test_the_rates():
    given = {"T": 0.2 * u.GK, "compression time": 2 * u.kyr, "assumed log ft": 5.5}
    options = dict(zip(("temperature", "compression_time", "log_ft"), given.values(), strict=True))
    assert_states(magcrust.capture_chain("122Zr", 2000, **options), given | {"B*": 2000})


def test_the_range_of_a_scan():
    changes = magcrust.scan(310, b_star_min=300).changes
    assert_states(changes, {"lowest B*": 300, "highest B*": 310})
