"""Every column of an ensemble's four tables, against NumPy on crusts solved one at a time.

The draws are made here from the same seed, so these tests also hold what a seed gives.
"""

from collections import defaultdict
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
import pytest
import second_way
from astropy import units as u
from column_checks import Near, check_command, check_table, in_both_units

import magcrust

B_STAR, SEED, PERCENTILES = 100, 3, (2.5, 50, 90)
CASES = {
    "one model": {"samples": 20},
    "two models": {"samples": 10, "models": "hfb24,hfb31", "sigma_scale": 2, "model_sigma": 0.1},
}
each_case = pytest.mark.parametrize("case", CASES)
pytestmark = pytest.mark.filterwarnings("ignore::magcrust.DataWarning")


class Sample(NamedTuple):
    model: str
    excess: dict  # by table: the drawn masses, in the table's order
    layers: dict  # by nuclide: its columns, and its share of the crust
    captures: dict  # by parent, product and kind
    totals: dict


def rms_error(model):
    measured = second_way.masses("ame2016")
    errors = [
        mass.excess - measured[key].excess
        for key, mass in second_way.masses(model).items()
        if key in measured and not measured[key].estimated
    ]
    return np.sqrt(np.mean(np.square(errors)))


def solve(model, tables):
    crust = magcrust.outer_crust(B_STAR, masses=magcrust.MassSet(tuple(tables)))
    rows, sources = crust.layers.as_array(), magcrust.heat_sources(crust)
    heats = np.array([layer["heat"] for layer in sources.meta["layers"]])
    shares = (rows["p_max"] - rows["p_min"]) / rows["p_max"][-1]
    layers, captures = {}, {}
    for row, heat, share in zip(rows, heats, shares, strict=True):
        first = {"p_min": row["p_min"], "rho_min": row["rho_min"], "heat": heat, "share": 0.0}
        layer = layers.setdefault(str(row["nuclide"]), first)
        layer |= {"p_max": row["p_max"], "rho_max": row["rho_max"], "share": layer["share"] + share}
    names = ("parent", "product", "kind", "pressure", "rho", "heat")
    for row in zip(*(np.asarray(sources[name]).tolist() for name in names), strict=True):
        captures.setdefault(row[:3], dict(zip(names[3:], row[3:], strict=True)))
    totals = {
        "heat_per_nucleon": np.sum(shares * heats / rows["a"]),
        "drip_pressure": rows["p_max"][-1],
        "drip_rho": rows["rho_max"][-1],
    }
    return Sample(model, [table.excess for table in tables], layers, captures, totals)


@cache
def samples(case):
    options, found = CASES[case], []
    for i, model in enumerate(options.get("models", "hfb24").split(",")):
        evaluation, theory = magcrust.load_masses(f"ame2016+{model}")._tables
        sigma = [mass.sigma for mass in second_way.masses("ame2016").values()]
        sigma += [options.get("model_sigma") or rms_error(model)] * len(theory)
        sigma = np.array(sigma) * options.get("sigma_scale", 1)
        random = np.random.default_rng((SEED, i, 0))
        for _ in range(options["samples"]):
            shifts = np.split(random.normal(0, sigma), [len(evaluation)])
            pairs = zip((evaluation, theory), shifts, strict=True)
            found.append(solve(model, [replace(t, excess=t.excess + x) for t, x in pairs]))
    return found


@cache
def ensemble(case, units):
    return magcrust.ensemble(B_STAR, seed=SEED, percentiles=PERCENTILES, units=units, **CASES[case])


def check(cli, case, name, expected, units):
    check_table(getattr(ensemble(case, units), name), expected, units)
    flags = " ".join(f"--{key.replace('_', '-')} {value}" for key, value in CASES[case].items())
    line = f"ensemble --b-star {B_STAR} --seed {SEED} --percentiles 2.5,50,90 --table {name}"
    return check_command(cli, f"{line} {flags} --units {units}", expected, units)


def near(name, values):
    if "rho" in name:  # an ensemble weighs each nucleus with its central mass: MeV in 100 GeV
        return Near(values, 1e-4)
    return Near(values, 1e-9, 1e-12 if name == "heat" else 0)


def spread(found, units, order_by):
    """The things that the samples hold, with the columns of probabilities and percentiles."""
    values = defaultdict(lambda: defaultdict(list))
    for sample in found:
        for key, columns in sample.items():
            for name in units:
                values[key][name].append(columns[name])
    percentiles = {
        key: {name: np.percentile(values[key][name], PERCENTILES) for name in units}
        for key in values
    }
    keys = sorted(values, key=lambda key: np.mean([percentiles[key][name] for name in order_by]))
    columns = {"probability": [np.mean([key in sample for sample in found]) for key in keys]}
    for name, unit in units.items():
        for i, percentile in enumerate(PERCENTILES):
            column = [percentiles[key][name][i] for key in keys] * u.Unit(unit)
            columns[f"{name}_p{percentile}"] = near(name, column)
    return keys, columns


def in_order_of(table_keys, keys, columns):
    """Rows at one pressure may come in any order, so take the table's."""
    assert sorted(table_keys) == sorted(keys)
    order = [keys.index(key) for key in table_keys]
    return {
        name: x._replace(values=x.values[order]) if isinstance(x, Near) else np.array(x)[order]
        for name, x in columns.items()
    }


def layer_source(nuclide, models):
    key = second_way.z_and_a(nuclide)
    measured = second_way.masses("ame2016").get(key)
    if measured and not measured.estimated:
        return "ame2016"
    return " ".join(model for model in models if key in second_way.masses(model))


@in_both_units
@each_case
def test_layers(cli, case, units):
    labels = dict.fromkeys(["p_min", "p_max"], "dyn / cm2")
    labels |= {"rho_min": "g / cm3", "rho_max": "g / cm3", "heat": "MeV"}
    nuclides, columns = spread([x.layers for x in samples(case)], labels, ["p_min", "p_max"])
    models = CASES[case].get("models", "hfb24").split(",")
    columns |= {"nuclide": nuclides, "mass_source": [layer_source(x, models) for x in nuclides]}
    settings = check(cli, case, "layers", columns, units)["settings"]
    assert settings["samples"] == len(samples(case))
    assert settings["model_sigma"] == CASES[case].get("model_sigma")


@in_both_units
@each_case
def test_captures(cli, case, units):
    labels = {"pressure": "dyn / cm2", "rho": "g / cm3", "heat": "MeV"}
    reactions, columns = spread([x.captures for x in samples(case)], labels, ["pressure"])
    names = ("parent", "product", "kind")
    columns |= dict(zip(names, zip(*reactions, strict=True), strict=True))
    table = ensemble(case, units).captures
    columns = in_order_of(table[names].as_array().tolist(), reactions, columns)
    mean = sum(columns[f"pressure_p{percentile}"].values for percentile in PERCENTILES)
    assert (np.diff(mean) > -1e-9 * mean[1:]).all()
    check(cli, case, "captures", columns, units)


@in_both_units
@each_case
def test_totals(cli, case, units):
    labels = {"heat_per_nucleon": u.MeV, "drip_pressure": u.Ba, "drip_rho": u.g / u.cm**3}
    expected = {
        name: near(name, np.percentile([x.totals[name] for x in samples(case)], PERCENTILES) * unit)
        for name, unit in labels.items()
    }
    check(cli, case, "totals", expected | {"percentile": PERCENTILES}, units)


@cache
def places(table):
    return {key: i for i, key in enumerate(second_way.masses(table))}


def correlation(x, y):
    return np.corrcoef(x, y)[0, 1] if np.std(y) > 1e-7 * np.mean(y) else 0.0


@cache
def influence(case, nuclide, source):
    """One mass's uncertainty, importance and three correlations."""
    found = samples(case)
    key, measured = second_way.z_and_a(nuclide), source.startswith("ame2016")
    if measured:
        mass = [x.excess[0][places("ame2016")[key]] for x in found]
    else:
        mass = [x.excess[1][places(x.model)[key]] for x in found]

    def shares(nuclide):
        return [x.layers[nuclide]["share"] if nuclide in x.layers else 0.0 for x in found]

    # A nuclide has a mass in each table, and only one of them makes its layer.
    makes_layer = second_way.layer_mass(*key).table == ("ame2016" if measured else "hfb24")
    own = shares(nuclide) if makes_layer else np.zeros(len(found))
    heat, drip = ([x.totals[name] for x in found] for name in ("heat_per_nucleon", "drip_pressure"))
    r = np.array([correlation(mass, outcome) for outcome in (heat, drip, own)])
    adjusted = np.maximum(1 - (1 - r**2) * (len(found) - 1) / (len(found) - 2), 0)
    all_layers = sum(np.var(shares(x)) for x in {name for x in found for name in x.layers})
    return np.std(mass), np.mean(adjusted * [1, 1, np.var(own) / all_layers]), *r


@in_both_units
@each_case
def test_influence(cli, case, units):
    found, table = samples(case), ensemble(case, units).influence
    listed = table["nuclide", "source"].as_array().tolist()
    rows = sorted(((*x, *influence(case, *x)) for x in listed), key=lambda row: -row[3])
    nuclide, source, sigma, importance, heat, drip, layer = zip(*rows, strict=True)
    model = "models" if "models" in CASES[case] else "hfb24"
    expected = {
        "nuclide": nuclide,
        "source": [
            second_way.source(second_way.masses("ame2016")[second_way.z_and_a(name)])
            if label.startswith("ame")
            else model
            for name, label in zip(nuclide, source, strict=True)
        ],
        "uncertainty": sigma * u.MeV,
        "importance": Near(importance, 1e-6),
        "heat_correlation": Near(heat, atol=1e-7),
        "drip_correlation": Near(drip, atol=1e-7),
        "layer_correlation": Near(layer, atol=1e-7),
    }
    check(cli, case, "influence", expected, units)
    # No layer's mass that was left out matters more than the last one listed.
    for name in {name for x in found for name in x.layers}:
        label = "ame2016" if layer_source(name, []) else model
        if (name, label) not in listed:
            assert influence(case, name, label)[1] <= importance[-1], name


def test_each_batch_of_125_draws_has_its_own_stream():
    measured, model = second_way.masses("ame2016"), second_way.masses("hfb24")
    draws = [
        np.random.default_rng((SEED, 0, batch)).normal(size=(size, len(measured) + len(model)))
        for batch, size in enumerate([125, 15])
    ]
    top = magcrust.ensemble(B_STAR, samples=140, seed=SEED, model_sigma=0.5).influence[0]
    place = len(measured) + places("hfb24")[second_way.z_and_a(top["nuclide"])]
    assert top["uncertainty"].value == pytest.approx(0.5 * np.concatenate(draws)[:, place].std())
