import numpy as np
import pytest
from astropy import constants
from astropy import units as u

import magcrust

C2 = constants.c.cgs.value**2


def integrate(crust, mass, radius):
    """Hydrostatic equilibrium from the surface down, by the midpoint rule, in cgs units."""
    r_s = 2 * constants.GM_sun.cgs.value * mass / C2
    r, proper, column, baryons, bottoms = radius * 1e5, 0.0, 0.0, 0.0, []
    for layer in crust.layers:
        top, bottom = layer["p_min"].value, layer["p_max"].value
        edges = top + (bottom - top) * np.linspace(0, 1, 1501) ** 3
        table = magcrust.eos(crust, (edges[1:] + edges[:-1]) / 2)
        rho, pressure = table["rho"].value, table["pressure"].value
        n_b = table["n_b"].to_value("1 / cm3")
        for i, step in enumerate(np.diff(edges)):
            dr = step * 2 * r * (r - r_s) / (r_s * (rho[i] * C2 + pressure[i]))
            length = dr / np.sqrt(1 - r_s / r)
            proper, column = proper + length, column + rho[i] * length
            baryons += n_b[i] * 4 * np.pi * r**2 * length
            r -= dr
        bottoms.append((radius * 1e5 - r, proper, column, baryons))
    return np.array(bottoms).T


@pytest.mark.parametrize(
    ("b_star", "mass", "radius"), [(0, 1.4, 12), (100, 2.2, 10), (2000, 1.0, 14)]
)
def test_agrees_with_integrated_hydrostatic_equilibrium(b_star, mass, radius):
    crust = magcrust.outer_crust(b_star, mass=mass, radius=radius)
    depth, proper, column, baryons = integrate(crust, mass, radius)
    layers = crust.layers
    np.testing.assert_allclose(layers["depth"].to_value("cm"), depth, rtol=1e-4)
    np.testing.assert_allclose(layers["proper_depth"].to_value("cm"), proper, rtol=1e-4)
    np.testing.assert_allclose(layers["column_density"].value, column, rtol=1e-4)
    assert u.allclose(layers["baryon_mass"].cumsum(), baryons * constants.u, rtol=1e-4)
    assert u.allclose(layers["thickness"].cumsum(), layers["depth"])


def test_a_heat_source_lies_where_the_initial_crust_has_its_pressure():
    crust = magcrust.outer_crust(2000)
    layers, sources = crust.layers, magcrust.heat_sources(crust)
    inside = sources["pressure"] <= layers["p_max"][-1]
    assert (sources["depth"].mask == ~inside).all()
    rows = sources[inside]
    layer = np.searchsorted(layers["p_max"], rows["pressure"])
    assert (np.searchsorted(layers["depth"], rows["depth"].unmasked) == layer).all()
    assert (
        np.searchsorted(layers["column_density"], rows["column_density"].unmasked) == layer
    ).all()
    first = sources[0]
    nuclei = layers["baryon_mass"][0] / (56 * constants.u)
    assert u.isclose(first["energy"], nuclei * first["heat"], rtol=1e-8)


def test_the_star_may_be_given_as_quantities():
    one = magcrust.outer_crust(1, mass=2 * u.Msun, radius=11_000 * u.m).layers["depth"]
    assert u.allclose(one, magcrust.outer_crust(1, mass=2, radius=11).layers["depth"])
