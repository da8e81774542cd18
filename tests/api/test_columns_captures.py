"""Every column of the heat sources, their totals, a chain, a sweep and a threshold."""

from dataclasses import fields

import numpy as np
import pytest
import second_way
from astropy import constants as c
from astropy import units as u
from column_checks import (
    INTEGRATED,
    PRESSURE_UNITS,
    Near,
    check_columns,
    check_command,
    check_table,
    columns_of,
    in_both_units,
)
from second_way import B_REL, ENERGY, STAR
from support import reference

import magcrust

ROUNDING = 1e-8  # MeV: a single capture's heat is the difference of two equal energies


@pytest.fixture(autouse=True)
def _no_remarks_on_ame2020(monkeypatch):
    """Those are checked in test_provenance.py."""
    monkeypatch.setattr("magcrust.api.heat.reactions.remeasured", lambda *_: {})


def expected_reactions(reactions, b_star, allowed=False):
    """The columns that every table of reactions has."""
    b_star = np.broadcast_to(b_star, len(reactions))
    each = second_way.Reaction(*map(list, zip(*reactions, strict=True)))
    states = [
        second_way.matter(x.pressure, x.z, x.a, b) for x, b in zip(reactions, b_star, strict=True)
    ]
    found = second_way.Matter(*map(u.Quantity, zip(*states, strict=True)))
    heat = u.Quantity([x.heat(x.pressure, b) for x, b in zip(reactions, b_star, strict=True)])
    # Eq. 56: each electron brings what the first capture costs, and the rest is left over.
    electrons = np.where(np.array(each.kind) == "double", 2, 1)
    q0 = electrons * each.cost - np.array(each.total_cost)
    unknown = [allowed and x.level is None and not x.neutrons for x in reactions]
    remarks = [
        ["the parent is unstable at once"] * x.at_once
        + ["no allowed level known: ground state used"] * no_level
        for x, no_level in zip(reactions, unknown, strict=True)
    ]
    expected = {
        "parent": list(map(second_way.name, each.z, each.a)),
        "product": each.product,
        "kind": each.kind,
        "gamma_beta": 1 + np.array(each.cost) / ENERGY.value,
        "q0": q0 * u.MeV,
        "e_exc": [level or 0.0 for level in each.level] * u.MeV,
        "pressure": found.pressure,
        "n_b": found.n_b,
        "rho": found.rho,
        "gamma_e": found.gamma_e,
        "heat": Near(heat, atol=ROUNDING),
        "heat_per_nucleon": Near(heat / each.a, atol=ROUNDING),
        "neutrons": each.neutrons,
        "mass_source": each.mass_source,
        "note": ["; ".join(parts) for parts in remarks],
    }
    if allowed:
        known = [level is not None for level in each.level]
        expected["level_source"] = np.select([known, unknown], ["ensdf", "unknown"], "")
    return expected


def test_the_second_way_agrees_with_the_reference_file():
    rows = [row for row in reference("captures.csv") if row["b_star"] in (0, 2000)]
    assert len(rows) == 6
    for row in rows:
        first = second_way.chain(*second_way.z_and_a(row["parent"]), row["b_star"])[0]
        pressure = first.pressure * second_way.PRESSURE.value
        heat = first.heat(first.pressure, row["b_star"]).value
        assert (pressure, heat) == pytest.approx((row["pressure"], row["heat"]), rel=2e-7)


def expected_heat(b_star):
    """The table of heat sources, and each layer's totals."""
    layers = second_way.crust(b_star)
    layer, reactions = zip(*second_way.layer_chains(b_star), strict=True)
    layer, pressure = np.array(layer), np.array([x.pressure for x in reactions])
    sources = expected_reactions(reactions, b_star)
    heat = sources["heat"].values
    baryon_mass, nuclei = (layers.baryons * c.u).to("solMass"), layers.baryons / layers.a
    above = (layers.above("baryons", pressure) * c.u).to("solMass")
    rounding = (nuclei.max() * ROUNDING * u.MeV).to_value("erg")
    sources |= {
        "layer": layers.names[layer],
        "depth": Near(layers.above("depth", pressure), INTEGRATED),
        "proper_depth": Near(layers.above("proper_depth", pressure), INTEGRATED),
        "column_density": Near(layers.above("column_density", pressure), INTEGRATED),
        "baryon_mass_above": Near(above, INTEGRATED),
        "baryon_mass": Near(baryon_mass[layer], INTEGRATED),
        "energy": Near((nuclei[layer] * heat).to("erg"), INTEGRATED, rounding),
    }
    every = np.arange(len(layers.z))
    total = u.Quantity([heat[layer == i].sum() for i in every])
    totals = {
        "layer": layers.names,
        "rho_min": layers.matter(layers.top, every).rho,
        "rho_max": layers.matter(layers.bottom, every).rho,
        "baryon_mass": Near(baryon_mass, INTEGRATED),
        "heat": Near(total, atol=ROUNDING),
        "heat_per_nucleon": Near(total / layers.a, atol=ROUNDING),
        "energy": Near((nuclei * total).to("erg"), INTEGRATED, rounding),
        "mass_source": second_way.chain_sources(b_star),
        "note": [""] * len(every),
    }
    return sources, totals


@in_both_units
@pytest.mark.parametrize("b_star", [0, 2000])
def test_heat_sources_and_their_totals(cli, b_star, units):
    sources, totals = expected_heat(b_star)
    table = magcrust.heat_sources(magcrust.outer_crust(b_star, units=units, **STAR))
    check_table(table, sources, units)
    line = f"heat --b-star {b_star} --mass {STAR['mass']} --radius {STAR['radius']} --units {units}"
    for meta in (table.meta, check_command(cli, line, sources, units)):
        # The totals are bare numbers, in the units of the table's like columns.
        labels = {name: unit for name, unit in meta["units"].items() if name in totals}
        labels |= dict.fromkeys(["rho_min", "rho_max"], meta["units"]["rho"])
        check_columns(columns_of(meta["layers"]), labels, totals, units)
        whole = totals["energy"].values.sum().value
        assert meta["totals"] == {"energy": [pytest.approx(whole, rel=INTEGRATED)]}


@in_both_units
@pytest.mark.parametrize(
    ("nuclide", "b_star", "transitions"),
    [("56Fe", 2000, "allowed"), ("62Ni", 0, "ground"), ("57Fe", 2000, "ground")],
)
def test_capture(cli, nuclide, b_star, transitions, units):
    allowed = transitions == "allowed"
    reactions = second_way.chain(*second_way.z_and_a(nuclide), b_star, allowed=allowed)
    expected = expected_reactions(reactions, b_star, allowed)
    table = magcrust.capture_chain(nuclide, b_star, transitions=transitions, units=units)
    check_table(table, expected, units)
    line = f"capture {nuclide} --b-star {b_star} --transitions {transitions} --units {units}"
    check_command(cli, line, expected, units)


@in_both_units
@pytest.mark.parametrize(("spacing", "middle"), [("", 1800), ("--log", np.sqrt(1600 * 2000))])
def test_sweep(cli, spacing, middle, units):
    fields = [1600, middle, 2000]
    rows = [(b_star, x) for b_star in fields for x in second_way.chain(38, 88, b_star)]
    b_star, reactions = zip(*rows, strict=True)
    b_star = np.array(b_star, float)
    expected = expected_reactions(reactions, b_star) | {"b_star": b_star, "field": b_star * B_REL}
    check_table(magcrust.capture_chain("88Sr", fields, units=units), expected, units)
    line = f"capture 88Sr --b-star-min 1600 --b-star-max 2000 --points 3 {spacing} --units {units}"
    check_command(cli, line, expected, units)


@in_both_units
def test_threshold(units):
    b_star = np.array([[0.0, 1600.0], [1800.0, 2000.0]])
    firsts = [second_way.chain(38, 88, b)[0] for b in b_star.flat]
    whole = expected_reactions(firsts, b_star.ravel())
    expected = {name: whole[name] for name in ("pressure", "n_b", "rho", "gamma_e", "heat", "kind")}
    found = magcrust.threshold("88Sr", field=(b_star * B_REL).to("T"), units=units)
    arrays = {field.name: getattr(found, field.name) for field in fields(found)}
    labels = arrays.pop("meta")["units"]
    columns = {name: np.asarray(array).ravel() for name, array in arrays.items()}
    check_columns(columns, labels, expected | {"b_star": b_star.ravel()}, units)
    for name, array in arrays.items():
        assert array.shape == b_star.shape
        assert getattr(array, "unit", u.one) == u.Unit(labels.get(name, ""))
    assert found.pressure.unit == PRESSURE_UNITS[units]
    assert found.meta["mass_source"] == "ame2016"


@pytest.mark.parametrize("b_star", [0, 100, 2000])
def test_the_analytic_tables_add_only_their_regime(b_star):
    exact, analytic = (
        magcrust.heat_sources(magcrust.outer_crust(b_star, method=method))
        for method in ("exact", "analytic")
    )
    assert set(analytic.colnames) == {*exact.colnames, "regime"}
    one_level = analytic["gamma_e"] ** 2 - 1 < 2 * b_star
    regime = np.where(one_level, "strong", "intermediate" if b_star else "zero-field")
    assert list(analytic["regime"]) == list(regime)
