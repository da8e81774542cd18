"""Every column of the crust, of its equation of state and of the field scan."""

from functools import cache

import numpy as np
import pytest
import second_way
from astropy import constants as c
from astropy import units as u
from column_checks import (
    INTEGRATED,
    PRESSURE_UNITS,
    Near,
    check_command,
    check_table,
    in_both_units,
)
from second_way import B_REL, ENERGY, PRESSURE, STAR

import magcrust

STAR_FLAGS = f"--mass {STAR['mass']} --radius {STAR['radius']}"
at_both_fields = pytest.mark.parametrize("b_star", [0, 2000])


def layer_spans(layers):
    every = np.arange(len(layers.z))
    top, bottom = layers.matter(layers.top, every), layers.matter(layers.bottom, every)
    return top, bottom


def expected_layers(b_star):
    layers = second_way.crust(b_star)
    top, bottom = layer_spans(layers)
    # Eq. 30; below the last layer are free neutrons.
    mass = second_way.ion_mass(layers.z, layers.a) / layers.a
    mass = np.append(mass, (c.m_n / c.m_e).value)
    gamma_12 = 1 - np.diff(mass) / np.diff(layers.z / layers.a, append=0)
    depth = layers.above("depth", layers.bottom)
    return {
        "nuclide": layers.names,
        "z": layers.z,
        "a": layers.a,
        "p_min": top.pressure,
        "p_max": bottom.pressure,
        "n_min": top.n_b,
        "n_max": [row["n_max"] for row in layers.rows] / u.fm**3,
        "rho_min": top.rho,
        "rho_max": bottom.rho,
        "gamma_e": [row["gamma_e"] for row in layers.rows],
        "gamma_12": gamma_12,
        "depth": Near(depth, INTEGRATED),
        "proper_depth": Near(layers.above("proper_depth", layers.bottom), INTEGRATED),
        "thickness": Near(depth - layers.above("depth", layers.top), INTEGRATED),
        "column_density": Near(layers.above("column_density", layers.bottom), INTEGRATED),
        "baryon_mass": Near((layers.baryons * c.u).to("solMass"), INTEGRATED),
        "mass_source": layers.sources,
    }


@in_both_units
@at_both_fields
def test_crust(cli, b_star, units):
    expected = expected_layers(b_star)
    check_table(magcrust.outer_crust(b_star, units=units, **STAR).layers, expected, units)
    check_command(cli, f"crust --b-star {b_star} {STAR_FLAGS} --units {units}", expected, units)


@pytest.mark.parametrize(("b_star", "regime"), [(0, "zero-field"), (2000, "strong")])
def test_the_analytic_crust_adds_only_its_regime(b_star, regime):
    layers = magcrust.outer_crust(b_star, method="analytic").layers
    assert set(layers.colnames) == {*expected_layers(b_star), "regime"}
    assert set(layers["regime"]) == {regime}


def test_the_analytic_crust_changes_regime_where_the_second_level_opens():
    layers = magcrust.outer_crust(100, method="analytic").layers
    one_level = layers["gamma_e"] ** 2 - 1 < 2 * 100
    assert list(layers["regime"]) == list(np.where(one_level, "strong", "intermediate"))


def expected_eos(layers, pressure, layer):
    found = layers.matter(pressure, layer)
    less, more = (layers.matter(pressure * factor, layer) for factor in (1 - 1e-4, 1 + 1e-4))
    rise = more.pressure - less.pressure
    z, a = layers.z[layer], layers.a[layer]
    return {
        "pressure": found.pressure,
        "n_b": found.n_b,
        "n_e": found.n_e,
        "rho": found.rho,
        "gamma_e": found.gamma_e,
        "mu_b": Near(found.mu_b, 1e-8),
        "mu_e": found.gamma_e * ENERGY,
        "nuclide": layers.names[layer],
        "z": z,
        "a": a,
        "adiabatic_index": Near(rise / found.pressure * found.n_b / (more.n_b - less.n_b), 1e-6),
        "sound_speed": Near(np.sqrt(rise / (more.rho - less.rho)).to("cm / s"), 1e-6),
        "melting_temperature": 1.3e5 * z**2 * np.cbrt(found.rho.value / 1e6 / a) * u.K,  # Eq. 13
        "depth": Near(layers.above("depth", pressure), INTEGRATED),
        "column_density": Near(layers.above("column_density", pressure), INTEGRATED),
        "mass_source": layers.sources[layer],
    }


@in_both_units
def test_eos_on_its_grid(cli, units):
    layers = second_way.crust(2000)
    grid = np.geomspace(1e-4 * layers.bottom[0], layers.bottom[-1], 30)[:-1]
    rows = [(np.searchsorted(layers.bottom, pressure), pressure) for pressure in grid]
    rows += [*enumerate(layers.bottom), *list(enumerate(layers.top))[1:]]
    layer, pressure = map(np.array, zip(*sorted(rows), strict=True))
    expected = expected_eos(layers, pressure, layer)
    crust = magcrust.outer_crust(2000, units=units, **STAR)
    check_table(magcrust.eos(crust, points=30), expected, units)
    line = f"eos --b-star 2000 --points 30 {STAR_FLAGS} --units {units}"
    check_command(cli, line, expected, units)


@in_both_units
@at_both_fields
def test_eos_at_the_users_pressures(cli, b_star, units):
    layers = second_way.crust(b_star)
    pressure = (layers.top + 2 * layers.bottom) / 3
    expected = expected_eos(layers, pressure, np.arange(len(pressure)))
    crust = magcrust.outer_crust(b_star, units=units, **STAR)
    bare = (pressure * PRESSURE).to_value(PRESSURE_UNITS[units])
    for given in (bare, (pressure * PRESSURE).to("Pa")):
        check_table(magcrust.eos(crust, given), expected, units)
    flags = " ".join(f"--pressure {value}" for value in bare)
    line = f"eos --b-star {b_star} {flags} {STAR_FLAGS} --units {units}"
    check_command(cli, line, expected, units)


@cache
def triple_point(upper, nuclide, lower):
    """The field at which a layer between two others has no thickness."""

    def lead(b_star):
        pressure = second_way.boundary(upper, lower, b_star)
        one, other = (
            second_way.matter(pressure, *second_way.z_and_a(name), b_star).mu_b.value
            for name in (upper, nuclide)
        )
        less, value, more = one - other
        return value, (more - less) / 2

    return second_way.newton(lambda b_star: lead(b_star + np.array([-1, 0, 1])), 1800.0)


@in_both_units
def test_scan(cli, units):
    changes = [
        ("62Ni", "64Ni", "88Sr"),
        ("122Zr", "124Zr", "121Y"),
        ("124Zr", "121Y", "120Sr"),
        ("82Ge", "132Sn", "80Zn"),
    ]
    b_star = np.array([triple_point(*change) for change in changes])
    expected = {
        "nuclide": [nuclide for _, nuclide, _ in changes],
        "change": ["-", "+", "-", "+"],
        "b_star": b_star,
        "field": b_star * B_REL,
        "mass_source": ["ame2016", "hfb24", "hfb24", "ame2016"],
    }
    # At this resolution the two ends are the only fields of the diagram.
    found = magcrust.scan(2000, b_star_min=1500, resolution=1, units=units)
    check_table(found.changes, expected, units)
    line = f"scan --b-star-min 1500 --field-max {(2000 * B_REL).to_value('T')}T --units {units}"
    settings = check_command(cli, line, expected, units)["settings"]
    assert (settings["b_star_min"], settings["b_star_max"]) == pytest.approx((1500, 2000))

    ends = [expected_layers(1500), expected_layers(2000)]
    diagram = {
        name: np.concatenate([end[name] for end in ends])
        for name in ("nuclide", "p_min", "p_max", "rho_min", "rho_max")
    }
    diagram["b_star"] = np.repeat([1500.0, 2000.0], [len(end["z"]) for end in ends])
    check_table(found.diagram, diagram, units)


def test_the_analytic_scan_adds_only_its_regime():
    exact, analytic = (
        magcrust.scan(862, b_star_min=852, resolution=1, method=method).changes
        for method in ("exact", "analytic")
    )
    assert set(analytic.colnames) == {*exact.colnames, "regime"}
    # 88Sr comes with γe = 8 at B* = 858, far below the second level.
    assert analytic["nuclide", "regime"].as_array().tolist() == [("88Sr", "strong")]
