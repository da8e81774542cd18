"""Every column of a decay's samples, against NumPy on runs that are made one at a time.

The masses are drawn here from the same seed, so these tests also hold what a seed gives.
"""

from dataclasses import replace

import numpy as np
import pytest
from astropy import units as u
from column_checks import Near, check_table, plain

import magcrust
from magcrust.api.decay.one_run import one_run
from magcrust.star.times import Span
from magcrust.uncertainty.draws import shifted

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")

LAW, SEED, PERCENTILES = magcrust.ExponentialDecay(1e4), 2, (10, 50, 97.5)
FIELD = {"field": 1e15, "buried_field": 5e15}
MODELS, COUNT, SIGMA, SCALE = ("hfb24", "frdm2012"), 4, 0.3, 1.5
OPTIONS = {"samples": COUNT, "seed": SEED, "models": MODELS, "percentiles": PERCENTILES}
OPTIONS |= {"model_sigma": SIGMA, "sigma_scale": SCALE, "steps": 100}
COLD = ("power", "energy", "power_inf", "energy_inf", "emitted_share")
NET = ("net_power", "net_energy", "net_power_inf", "net_energy_inf")
NET += ("neutrino_power", "neutrino_energy")


def drawn_crust(i):
    tables = magcrust.load_masses(f"ame2016+{MODELS[i % 2]}")._tables
    sigma = SCALE * np.append(tables[0].sigma, np.full(len(tables[1]), SIGMA))
    shifts = np.split(np.random.default_rng((SEED, i)).normal(0, sigma), [len(tables[0])])
    drawn = (replace(t, excess=t.excess + x) for t, x in zip(tables, shifts, strict=True))
    return magcrust.outer_crust(**FIELD, masses=magcrust.MassSet(tuple(drawn)))


@pytest.fixture(scope="module", params=[None, 1e8])
def case(request):
    """The result, its central run, and each sample's own run."""
    kelvin, crust = request.param, magcrust.outer_crust(**FIELD)
    magcrust.set_threads(1)
    found = magcrust.decay(crust, LAW, temperature=kelvin, **OPTIONS)
    runs = []
    for i in range(COUNT):
        own = drawn_crust(i)
        setup = own._setup.with_captures().with_rates(kelvin).with_drawn_structure((SEED, i))
        runs.append(one_run(LAW, 0.0, own, setup, found._drawn[i].span))
    return found, magcrust.decay(crust, LAW, temperature=kelvin, steps=100), runs


def finals(runs):
    last = {
        name: u.Quantity([h.history[name][-1] for h in runs]) for name in runs[0].history.columns
    }
    names = ("energy", "net_energy", "emitted_share", "magnetic_energy", "heat_share")
    found = {name: last[name] for name in names if name in last}
    if "net_energy" in found:
        found["net_heat_share"] = found["net_energy"] / found["magnetic_energy"]
    return found | {"buried_share": np.array([h._crust.buried_share for h in runs])}


def leading(heating):
    rows, totals = heating.reactions, {}
    name = "net_energy" if "net_energy" in rows.columns else "energy"
    for row in rows:
        key = f"{row['parent']} -> {row['product']}"
        totals[key] = totals.get(key, 0.0) + row[name].value
    most = max(totals, key=lambda key: abs(totals[key]))
    return most, totals[most] / heating.history[name][-1].value


def test_samples(case):
    found, _, runs = case
    reactions, shares = zip(*map(leading, runs), strict=True)
    expected = {"sample": range(COUNT), "model": MODELS * 2, "note": [""] * COUNT}
    expected |= finals(runs) | {"leading": reactions, "leading_share": np.array(shares)}
    check_table(found.samples, expected)
    assert len(set(found.samples["buried_share"])) == COUNT
    assert found.cooling_share == np.mean(expected.get("net_energy", np.zeros(1)) < 0)


def test_totals(case):
    found, _, runs = case
    expected = {name: np.percentile(x, PERCENTILES) for name, x in finals(runs).items()}
    check_table(found.totals, {"percentile": np.array(PERCENTILES), **expected})


def test_history(case):
    found, central, runs = case
    usual = central.history
    expected = {name: plain(usual[name]) * (usual[name].unit or 1) for name in usual.columns}
    for name in (name for name in (*COLD, *NET) if name in usual.columns):
        curves = u.Quantity(
            [np.interp(usual["time"], h.history["time"], h.history[name]) for h in runs]
        )
        for percentile in PERCENTILES:
            band = np.percentile(curves, percentile, axis=0)
            expected[f"{name}_p{percentile:g}"] = Near(band, atol=1e-9 * np.abs(band.value).max())
        if name == "net_energy":
            expected["cooling_share"] = np.mean(curves < 0, axis=0)
    check_table(found.history, expected)


def test_a_sample_is_good_to_three_percent(case):
    found, _, _ = case
    for drawn, row in zip(found._drawn[:2], found.samples, strict=False):
        setup = drawn.setup.with_masses(shifted(drawn.setup.masses, drawn.shift()))
        span = Span(drawn.span.start, drawn.span.end, 300)
        fine = drawn.follow(drawn.field.crust(setup), setup, span).history[-1]
        for name in {"energy", "net_energy"} & set(row.colnames):
            assert row[name].value == pytest.approx(fine[name].value, rel=0.03)


def test_few_samples_name_only_the_chains(case):
    found, _, runs = case
    rows = found.influence[found.influence["note"] != ""]
    numbers = {magcrust.Nuclide.parse(name).a for h in runs for name in h.reactions["parent"]}
    assert len(rows) > 0
    assert set(rows["input"]) <= {f"chain A = {a}" for a in numbers}
    assert set(found.influence["input"]) - set(rows["input"]) == {"model", "the rest"}
    assert found.influence["spread_share"].sum() == pytest.approx(1)


def test_what_a_sample_keeps_of_its_structure(case):
    found, _, _ = case
    drawn = {name for one in found._outcomes for _, name in one.structure}
    assert drawn == (
        {"class", "log_ft", "level"} if "net_energy" in found.totals.columns else set()
    )


def test_influence_finds_the_one_mass_that_is_uncertain(tmp_path):
    """The heat of 82Ge's two captures rises by 2 MeV for each MeV in 82Ga's mass."""
    path, masses = tmp_path / "mine.csv", magcrust.load_masses("hfb24")
    path.write_text(
        f"Z,A,mass_excess_MeV,uncertainty_MeV\n31,82,{masses.mass_excess('82Ga')},0.1\n"
    )
    crust = magcrust.outer_crust(2000, masses=f"{path}+hfb24")
    magcrust.set_threads(1)
    found = magcrust.decay(crust, samples=48, model_sigma=1e-4, steps=10)
    expected = {
        "input": ["mass", "the rest"],
        "nuclide": ["82Ga", ""],
        "daughter": ["", ""],
        "source": ["mine.csv", ""],
        "uncertainty": [0.1, np.nan] * u.MeV,
        "spread_share": Near(np.array([1.0, 0.0]), atol=0.01),
        "rank_correlation": Near(np.array([1.0, np.nan]), atol=0.01),
        "note": ["", ""],
    }
    check_table(found.influence, expected)


def test_influence_finds_the_one_level_that_is_unknown():
    """The user gives every other. The heat rises with the level, which the first capture makes."""
    crust = magcrust.outer_crust(2000)
    given = {str(magcrust.Nuclide(z, a)): 0.0 for z, a in daughters(crust) if (z, a) != (33, 84)}
    magcrust.set_threads(1)
    options = {"transitions": "allowed", "level": given, "steps": 10}
    first = magcrust.decay(crust, samples=40, sigma_scale=0, **options).influence[0]
    assert tuple(first)[:4] == ("transition level", "84Se", "84As", "assumed")
    assert min(first["spread_share"], first["rank_correlation"]) > 0.9


def daughters(crust):
    """Every isobar that a layer's captures may reach."""
    return {(z, one.a) for one in crust.nuclides for z in range(one.z - 14, one.z)}
