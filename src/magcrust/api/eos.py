"""A crust's equation of state."""

from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust import analytic
from magcrust._support.inputs import numbers, whole
from magcrust.api.arguments import (
    NumbersLike,
)
from magcrust.api.crust import Crust, require_crust
from magcrust.api.labels import mass_sources, names
from magcrust.constants import SPEED_OF_LIGHT
from magcrust.crust.eos import matter, on_grid
from magcrust.errors import InputError
from magcrust.io.results.catalogue.kinds import DENSITY, PRESSURE_UNITS
from magcrust.io.results.table import ResultTable

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_POINTS = 200


def _pressures(crust: Crust, pressure: Any) -> np.ndarray:
    """The user's pressures in electron units, if they lie within the crust."""
    unit, factor = PRESSURE_UNITS[crust._setup.units]
    given = numbers(pressure, "the pressure", unit).reshape(-1)
    drip = crust._layers.pressure[-1, 1]
    values = given / factor
    outside = (values < 0) | (values > drip * (1 + 1e-8))  # a printed drip pressure is still inside
    if outside.any():
        raise InputError(
            f"the pressure {given[outside][0]:g} {unit} lies outside the outer crust, which runs "
            f"from 0 to neutron drip at {drip * factor:.6g}; check --units"
        )
    return values


def eos(
    crust: Crust, pressure: NumbersLike | None = None, *, points: int = DEFAULT_POINTS
) -> "QTable":
    """The equation of state of a crust.

    Parameters
    ----------
    pressure
        Where to evaluate it: Quantities, or numbers in the crust's units. By default a grid of
        ``points`` pressures even in log P, plus two rows of equal pressure at each layer boundary
        and at each Landau jump of over 0.1% in density.

    Returns
    -------
    QTable
        One row a pressure: densities, chemical potentials, the nuclide, and its place in the star.
    """
    return eos_table(crust, pressure, points=points).to_qtable()


def eos_table(
    crust: Crust, pressure: NumbersLike | None = None, *, points: int = DEFAULT_POINTS
) -> ResultTable:
    """`eos`, without astropy."""
    require_crust(crust)._setup.require_exact("the equation of state")
    layers, masses = crust._layers, crust._setup.model.masses
    if pressure is None:
        points = whole(points, "the number of points", 2, 1_000_000)
        found, meta = on_grid(layers, points), crust._meta(points=points)
    else:
        found, meta = matter(layers, _pressures(crust, pressure)), crust._meta()
    z, a = layers.z[found.layer], layers.a[found.layer]
    place = crust._structure.at(np.minimum(found.pressure, layers.pressure[-1, 1]))
    with np.errstate(divide="ignore", over="ignore"):
        index = found.n_b * found.dp_dn / found.pressure
    columns = {
        "pressure": found.pressure,
        "n_b": found.n_b,
        "n_e": found.n_e,
        "rho": found.rho,
        "gamma_e": found.gamma_e,
        "mu_b": found.mu_b,
        "mu_e": found.gamma_e,
        "nuclide": names(z, a),
        "z": z,
        "a": a,
        "adiabatic_index": np.where(np.isinf(index), np.nan, index),
        "sound_speed": np.sqrt(found.dp_dn / found.mu_b) * SPEED_OF_LIGHT,
        "melting_temperature": analytic.melting_temperature(found.rho * DENSITY.factor, z, a),
        "depth": place.depth,
        "column_density": place.column,
        "mass_source": mass_sources(masses, layers.entry[found.layer]),
    }
    return ResultTable.build("eos", columns, meta)
