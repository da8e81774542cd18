from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from astropy import units as u

import magcrust
from magcrust.uncertainty.draws import uncertainties

TABLES = ("layers", "captures", "totals", "influence")


def run(**options):
    return magcrust.ensemble(100, samples=300, seed=7, transitions="allowed", **options)


def assert_same(one, other):
    for name in TABLES:
        assert getattr(one, name).as_array().tolist() == getattr(other, name).as_array().tolist()


@pytest.fixture(scope="module")
def alone():
    magcrust.set_threads(1)
    return run()


def test_a_seed_gives_the_same_on_two_threads(alone):
    magcrust.set_threads(2)
    assert_same(run(), alone)
    other = magcrust.ensemble(100, samples=300, seed=8, transitions="allowed")
    assert other.totals["drip_pressure"][1] != alone.totals["drip_pressure"][1]


def test_a_seed_gives_the_same_in_other_processes(alone):
    with ProcessPoolExecutor(2, get_context("spawn")) as executor:
        assert_same(run(executor=executor), alone)


def test_a_seed_gives_the_same_on_dask(alone, cli):
    distributed = pytest.importorskip("distributed")
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, **options) as cluster:
        assert_same(run(scheduler=cluster.scheduler_address), alone)
        line = "ensemble --b-star 100 --samples 20 --format json"
        assert cli(line, "--scheduler", cluster.scheduler_address).json == cli(line).json


@pytest.mark.parametrize("b_star", [0, 2000])
def test_zero_uncertainties_give_the_plain_result(b_star):
    found = magcrust.ensemble(b_star, samples=3, sigma_scale=0)
    crust = magcrust.outer_crust(b_star)
    sources = magcrust.heat_sources(crust)
    assert list(found.layers["nuclide"]) == list(crust.layers["nuclide"])
    assert set(found.layers["probability"]) == set(found.captures["probability"]) == {1}
    for percentile in (16, 50, 84):
        for name in ("p_min", "p_max", "rho_min", "rho_max"):
            assert (found.layers[f"{name}_p{percentile}"] == crust.layers[name]).all()
    assert list(found.layers["heat_p50"].value) == [x["heat"] for x in sources.meta["layers"]]
    plain = sources["parent", "product", "kind", "pressure", "heat"]
    drawn = found.captures["parent", "product", "kind", "pressure_p16", "heat_p84"]
    assert set(drawn.as_array().tolist()) == set(plain.as_array().tolist())
    assert len(found.influence) == 0


def test_nuclides_outside_the_usual_sequence_can_win(alone):
    probability = dict(zip(alone.layers["nuclide"], alone.layers["probability"], strict=True))
    assert probability["56Fe"] == 1
    assert 0.1 < probability["79Cu"] < 0.9
    assert "79Cu" not in magcrust.outer_crust(100).layers["nuclide"]
    assert "independently" in alone.layers.meta["notes"][-1]


def test_even_a_nuclide_that_its_own_isotopes_rule_out_can_win():
    masses = magcrust.load_masses(mass_excess="81Zn=-46.2±3")
    assert "81Zn" in magcrust.ensemble(0, samples=100, masses=masses).layers["nuclide"]


def test_where_the_uncertainties_come_from():
    masses = magcrust.load_masses()._data
    sigma = uncertainties(masses, None)
    assert sigma[masses.find(30, 80)] == pytest.approx(0.0026, abs=1e-4)
    assert sigma[masses.find(40, 122)] == pytest.approx(0.56, abs=0.01)
    assert uncertainties(masses, 0.2)[masses.find(40, 122)] == 0.2


def test_one_uncertain_mass_spreads_as_it_should():
    known = magcrust.load_masses("hfb24").mass_excess("56Mn")
    masses = magcrust.load_masses("hfb24", mass_excess=f"56Mn={known}+-0.1")
    found = magcrust.ensemble(0, samples=2000, masses=masses, model_sigma=0)
    [row] = found.captures[found.captures["parent"] == "56Fe"]
    plain = magcrust.capture_chain("56Fe", 0, masses="hfb24")["heat"][0].value
    # Eq. 56 holds the daughter's mass twice.
    heat = [row[f"heat_p{percentile}"].value for percentile in (16, 50, 84)]
    assert heat == pytest.approx([plain - 0.2, plain, plain + 0.2], abs=0.02)
    [top] = found.influence
    assert (top["nuclide"], top["source"]) == ("56Mn", "manual")
    assert top["heat_correlation"] == pytest.approx(1, abs=1e-4)
    assert top["uncertainty"].value == pytest.approx(0.1, rel=0.05)


def test_the_last_layers_masses_matter_most(alone):
    assert {"124Sr", "122Sr"} == set(alone.influence["nuclide"][:2])
    assert (alone.influence["layer_correlation"][:2] < -0.5).all()


def test_comparing_models():
    models = ["hfb24", "hfb31", "frdm2012", "dz31"]
    found = magcrust.ensemble(100, models=models, masses="ame2020+hfb24", percentiles=[0, 100])
    crusts = [magcrust.outer_crust(100, masses=f"ame2020+{model}").layers for model in models]
    for row in found.layers:
        assert row["probability"] == np.mean([row["nuclide"] in x["nuclide"] for x in crusts])
    drip = u.Quantity([layers["p_max"][-1] for layers in crusts])
    assert u.allclose(found.totals["drip_pressure"], [drip.min(), drip.max()])
    top = found.influence[0]
    values = [magcrust.load_masses(model).mass_excess(top["nuclide"]) for model in models]
    assert top["uncertainty"].value == pytest.approx(np.std(values))
    assert top["drip_correlation"] == pytest.approx(np.corrcoef(values, drip.value)[0, 1])
    assert set(models) < set(found.layers.meta["sources"])


def test_progress_is_reported():
    calls = []
    magcrust.ensemble(0, samples=130, models="hfb24,hfb31", progress=lambda *x: calls.append(x))
    assert calls == [(125, 260), (130, 260), (255, 260), (260, 260)]
