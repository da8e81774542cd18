"""A crust's equation of state."""

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from magcrust import analytic
from magcrust._support.inputs import numbers, whole
from magcrust._support.types import Floats
from magcrust.api.arguments import NumbersLike
from magcrust.api.crust import Crust, require_crust
from magcrust.api.labels import mass_sources, names
from magcrust.constants import SPEED_OF_LIGHT
from magcrust.crust.eos import Matter, at_density, matter, on_grid
from magcrust.crust.layers import BOTTOM
from magcrust.errors import InputError, ValidityWarning, warn
from magcrust.io.results.catalogue.kinds import DENSITY, NUMBER_DENSITY, PRESSURE_UNITS
from magcrust.io.results.table import ResultTable

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_POINTS = 200
_PRINTED = 1e-8  # a printed pressure or density at an end of the crust is still inside
_DENSITIES = {"rho": DENSITY, "n_b": NUMBER_DENSITY}


def eos(
    crust: Crust,
    pressure: NumbersLike | None = None,
    *,
    density: NumbersLike | None = None,
    points: int = DEFAULT_POINTS,
) -> "QTable":
    """The equation of state of a crust.

    Parameters
    ----------
    crust
        From `outer_crust`.
    pressure
        Where to evaluate it: Quantities, or numbers in the crust's units. A Quantity that is a
        density is taken as ``density``.
    density
        Or at these densities: numbers in g/cm³, or Quantities of mass or of baryons per volume.
        No stable matter has a density that lies within a jump: that row is the nearer side of
        the jump, and says so.
    points
        With neither, a grid of so many pressures even in log P, plus two rows of equal pressure
        at each layer boundary and at each Landau jump of over 0.1% in density.

    Returns
    -------
    QTable
        One row a point: pressure, densities, chemical potentials, the nuclide, and its depth.

    Examples
    --------
    >>> from magcrust import outer_crust
    >>> print(*eos(outer_crust(b_star=100), density=[2e8, 1e11])["nuclide"])
    56Fe 78Ni
    """
    return eos_table(require_crust(crust), Sampling.checked(pressure, density, points)).to_qtable()


class Sampling(NamedTuple):
    """Where the equation of state is evaluated: at pressures, at densities, or else on a grid."""

    pressure: NumbersLike | None = None
    density: NumbersLike | None = None
    points: int = DEFAULT_POINTS

    @classmethod
    def checked(
        cls, pressure: NumbersLike | None, density: NumbersLike | None, points: int
    ) -> "Sampling":
        if pressure is not None and density is not None:
            raise InputError("give --pressure or --density, not both")
        if pressure is not None and _has_unit_of(pressure, DENSITY.unit, NUMBER_DENSITY.unit):
            return cls(density=pressure)
        if pressure is not None or density is not None:
            return cls(pressure, density)
        return cls(points=whole(points, "the number of points", 2, 1_000_000))


def eos_table(crust: Crust, at: Sampling) -> ResultTable:
    """The table of `eos`."""
    crust._setup.require_exact("the equation of state")
    if at.density is not None:
        return _by_density(crust, at.density)
    if at.pressure is not None:
        found, meta = matter(crust._layers, _pressures(crust, at.pressure)), crust._meta()
    else:
        found, meta = on_grid(crust._layers, at.points), crust._meta(points=at.points)
    return ResultTable.build("eos", _columns(crust, found), meta)


def _has_unit_of(values: Any, *units: str) -> bool:
    """Whether the first of some values states a unit that converts to one of ``units``."""
    first = values[0] if isinstance(values, list | tuple) and values else values
    if not isinstance(first, str) and getattr(first, "unit", None) is None:
        return False

    def converts(unit: str) -> bool:
        try:
            numbers(first, "it", unit)
        except InputError:
            return False
        return True

    return not converts("") and any(map(converts, units))


def _pressures(crust: Crust, pressure: NumbersLike) -> Floats:
    """The user's pressures in electron units, if they lie within the crust."""
    unit, factor = PRESSURE_UNITS[crust._setup.units]
    given = numbers(pressure, "the pressure", unit).reshape(-1)
    drip = crust._layers.pressure[-1, BOTTOM] * factor
    outside = (given < 0) | (given > drip * (1 + _PRINTED))
    if outside.any():
        raise InputError(
            f"the pressure {given[outside][0]:g} {unit} lies outside the outer crust, which runs "
            f"from 0 to neutron drip at {drip:.6g}; check --units"
        )
    return given / factor


def _by_density(crust: Crust, density: NumbersLike) -> ResultTable:
    kind: Literal["rho", "n_b"] = "n_b" if _has_unit_of(density, NUMBER_DENSITY.unit) else "rho"
    layers, (unit, factor) = crust._layers, _DENSITIES[kind]
    given = numbers(density, "the density", unit).reshape(-1)
    ends = matter(layers, np.array([0.0, layers.pressure[-1, BOTTOM]]))
    surface, drip = getattr(ends, kind) * factor
    outside = (given < surface * (1 - _PRINTED)) | (given > drip * (1 + _PRINTED))
    if outside.any():
        raise InputError(
            f"the density {given[outside][0]:g} {unit} lies outside the outer crust, which runs "
            f"from {surface:.6g} at its surface to {drip:.6g} at neutron drip"
        )
    found = at_density(layers, given / factor, kind)
    in_jump = np.abs(getattr(found, kind) * factor / given - 1) > 10 * _PRINTED
    columns, notes = _columns(crust, found), []
    if in_jump.any():
        columns["note"] = np.where(in_jump, "the nearer side of a jump in density", "")
        notes.append(
            f"no stable matter has {in_jump.sum()} of the densities, such as "
            f"{given[in_jump][0]:g} {unit}: the density jumps past them at one pressure, and "
            "their rows are the nearer side of the jump"
        )
        warn(notes[0], ValidityWarning)
    return ResultTable.build("eos", columns, crust._meta(notes=notes))


def _columns(crust: Crust, found: Matter) -> dict[str, Any]:
    layers, masses = crust._layers, crust._setup.model.masses
    z, a = layers.z[found.layer], layers.a[found.layer]
    place = crust._structure.at(np.minimum(found.pressure, layers.pressure[-1, BOTTOM]))
    with np.errstate(divide="ignore", over="ignore"):
        index = found.n_b * found.dp_dn / found.pressure
    return {
        "pressure": found.pressure,
        **crust._buried_columns(found.pressure),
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
