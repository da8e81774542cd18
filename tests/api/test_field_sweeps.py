"""A table over many fields is the tables of each, end to end."""

import numpy as np
import pytest
from astropy import units
from numpy.testing import assert_allclose, assert_array_equal

import magcrust
from magcrust import InputError, MassTableError, ValidityWarning
from magcrust.api import sweeps
from magcrust.api.heat.totals import ALL_COMPRESSED
from magcrust.api.sweeps import crust_sweep, heat_sweep
from magcrust.constants import B_REL
from magcrust.io.results.table import ResultTable

FIELDS = [226.55, 0.0, 2000.0, 0.03, 226.55, 1300.0, 17.0]  # in no order, and one twice
MODELS = [
    {},
    {"masses": "ame2020+frdm2012", "madelung": "ws", "units": "nuclear", "mass": 2, "radius": 11},
    {"method": "analytic"},
]


@pytest.fixture(autouse=True)
def _small_batches(monkeypatch):
    monkeypatch.setattr(sweeps, "_BATCH", 3)


plain = ResultTable.from_qtable


def heat_table(crust, **options):
    return plain(magcrust.heat_sources(crust, **options))


def assert_joined(sweep, fields, singles):
    assert list(sweep.columns) == ["b_star", "field", *singles[0].columns]
    assert sweep.meta["units"] == {"field": "G", **singles[0].meta["units"]}
    assert_array_equal(sweep["b_star"], np.repeat(fields, [len(one) for one in singles]))
    assert_allclose(sweep["field"], sweep["b_star"] * 4.414005e13, rtol=1e-6)
    for name in singles[0].columns:
        assert_array_equal(sweep[name], np.concatenate([one[name] for one in singles]), name)
    settings = dict(singles[0].meta["settings"])
    del settings["b_star"], settings["field_gauss"]
    assert sweep.meta["settings"] == {"fields": len(fields), **settings}
    assert sweep.meta["sources"] == singles[0].meta["sources"]


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize("model", MODELS)
def test_layers_and_heat_are_those_at_each_field(model):
    crusts = [magcrust.outer_crust(b_star, **model) for b_star in FIELDS]
    assert_joined(plain(crust_sweep(FIELDS, **model)), FIELDS, [crust._table() for crust in crusts])
    assert_joined(plain(heat_sweep(FIELDS, **model)), FIELDS, [heat_table(x) for x in crusts])


@pytest.mark.parametrize(
    "options",
    [
        {"transitions": "allowed"},
        {"level": {"56Mn": 0.3}},
        {"temperature": 3e8, "compression_time": 100, "log_ft": 5.5},
    ],
)
def test_the_options_of_one_field(options):
    singles = [heat_table(magcrust.outer_crust(b_star), **options) for b_star in FIELDS[:2]]
    assert_joined(plain(heat_sweep(FIELDS[:2], **options)), FIELDS[:2], singles)


def test_fields_come_in_any_unit_and_one_is_a_sweep_too():
    table = heat_sweep(field=[1e11, 1e12] * units.T)
    assert_allclose(np.unique(table["field"]).to_value("G"), [1e15, 1e16], rtol=1e-14)
    assert table["pressure"].unit == "dyn / cm2"
    assert set(crust_sweep(field="1e16 G")["b_star"]) == {1e16 / B_REL}


def test_progress_ends_with_all_fields_done():
    calls = []
    crust_sweep(FIELDS, progress=lambda *done: calls.append(done))
    assert calls == [(0, 7), (3, 7), (6, 7), (7, 7)]


def test_a_warning_is_noted_once():
    with pytest.warns(ValidityWarning, match="above 1e17 G") as caught:
        table = heat_sweep([3000] * 4)
    assert table.meta["notes"] == [*(str(warning.message) for warning in caught), ALL_COMPRESSED]


@pytest.mark.parametrize("sweep", [crust_sweep, heat_sweep])
@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ([], "not 0"),
        (np.ones(20_001), "not 20001"),
        ([[1, 2], [3, 4]], "flat list"),
        ([1, -1], "negative"),
        ([1, np.nan], "finite"),
        (None, "give the magnetic field"),
    ],
)
def test_bad_fields_are_refused(sweep, fields, cause):
    with pytest.raises(InputError, match=cause):
        sweep(fields)


def test_masses_that_end_too_soon_are_refused():
    with pytest.raises(MassTableError, match="ends before neutron drip"):
        heat_sweep([0, 100], masses="ame2020")
