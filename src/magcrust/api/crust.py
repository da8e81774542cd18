"""The equilibrium crust at one field."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, one_field
from magcrust.api.arguments import FieldLike, Madelung, Method, NumberLike, Units
from magcrust.api.labels import mass_sources, names, regimes
from magcrust.api.setup import Setup
from magcrust.crust.buried_field import BuriedField
from magcrust.crust.layers import Layers, check_coverage, find_layers
from magcrust.errors import InputError
from magcrust.io.loading import DEFAULT_MASSES, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.nuclear.massset import MassSet
from magcrust.nuclide import Nuclide
from magcrust.star.structure import BARYON_MASS, Star, Structure

if TYPE_CHECKING:
    from astropy.table import QTable


@dataclass(frozen=True, eq=False, repr=False)
class Crust:
    """An outer crust in full equilibrium. `outer_crust` makes one."""

    _setup: Setup
    _layers: Layers
    _star: Star
    _notes: tuple[str, ...]
    _buried: BuriedField | None = None

    @property
    def b_star(self) -> float:
        """The field in units of B_rel."""
        return float(self._layers.b_star[0])

    @property
    def masses(self) -> MassSet:
        """The mass set used."""
        return self._setup.masses

    @property
    def nuclides(self) -> tuple[Nuclide, ...]:
        """Each layer's nuclide, from the surface down."""
        return tuple(map(self._setup.model.masses.nuclide, self._layers.entry))

    def __repr__(self) -> str:
        return (
            f"<Crust B*={self.b_star:g}, {self.masses.name}: {' '.join(map(str, self.nuclides))}>"
        )

    def _require_one_field(self, what: str) -> None:
        """Refuse a buried field for a calculation that needs one field for the whole crust."""
        if self._buried and self._buried.share:
            raise InputError(
                f"{what} needs one field for the whole crust, but a buried field differs from "
                "layer to layer and has a pressure of its own. With a buried field, decay gives "
                "the captures and their heat, and crust and eos list the weight and the local "
                "field; or leave out --buried-share and --buried-field"
            )

    @cached_property
    def _structure(self) -> Structure:
        return Structure(self._layers, self._star)

    def _meta(self, setup: Setup | None = None, notes: Any = (), **settings: Any) -> dict[str, Any]:
        star = {"mass_solar": self._star.mass, "radius_km": self._star.radius}
        setup = setup or self._setup
        return setup.meta([*self._notes, *notes], b_star=self.b_star, **star, **settings)

    def _table(self) -> ResultTable:
        layers, masses = self._layers, self._setup.model.masses
        pressure = layers.pressure
        n_b = layers.n_e * (layers.a / layers.z)[:, None]
        place = self._structure.at(layers.pressure[:, 1])
        columns = {
            "nuclide": names(layers.z, layers.a),
            "z": layers.z,
            "a": layers.a,
            "p_min": pressure[:, 0],
            "p_max": pressure[:, 1],
            "n_min": n_b[:, 0],
            "n_max": n_b[:, 1],
            "rho_min": layers.rho[:, 0],
            "rho_max": layers.rho[:, 1],
            "gamma_e": layers.gamma[:, 1],
            "gamma_12": layers.gamma_12,
            "depth": place.depth,
            "proper_depth": place.proper_depth,
            "thickness": np.diff(place.depth, prepend=0.0),
            "column_density": place.column,
            "baryon_mass": self._structure.layer_baryons * BARYON_MASS,
            "mass_source": mass_sources(masses, layers.entry),
        }
        if layers.model.method == "analytic":
            columns["regime"] = regimes(self.b_star, layers.strong)
        return ResultTable.build("crust", columns, self._meta())

    @cached_property
    def layers(self) -> "QTable":
        """One row a layer, from the surface to neutron drip."""
        return self._table().to_qtable()


def outer_crust(
    b_star: FieldLike | None = None,
    *,
    field: FieldLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    units: Units = "cgs",
    mass: NumberLike = 1.4,
    radius: NumberLike = 12.0,
) -> Crust:
    """Find the equilibrium layers from the surface to neutron drip (Eqs. 26–31).

    Parameters
    ----------
    b_star, field
        Give one: B/B_rel, or the field as a Quantity, a number in gauss or text like ``"1e12 T"``.
    masses
        Shipped names and file paths joined by ``+``, or a set from `load_masses`.
    method
        ``"exact"``, or ``"analytic"`` for the paper's closed forms.
    madelung
        The lattice constant: ``"bcc"``, ``"ws"`` (−0.9) or a number.
    units
        Of the pressures in this crust's results: ``"cgs"`` or ``"nuclear"``.
    mass, radius
        Of the star, in M☉ and km. They set depths and masses, not the composition.

    Returns
    -------
    Crust
        Its ``layers`` are a table with units; `heat_sources`, `eos` and `decay` take it.

    Examples
    --------
    >>> print(*outer_crust(b_star=2000).nuclides[:4])
    56Fe 62Ni 88Sr 86Kr
    """
    b_star = one_field(b_star, field)
    star = Star.checked(mass, radius)
    setup = Setup.checked(masses, method, madelung, units)
    layers = find_layers(setup.model, np.array([b_star]))
    return Crust(setup, layers, star, (*check_coverage(layers), *field_notes(b_star)))


def require_crust(crust: object) -> Crust:
    if not isinstance(crust, Crust):
        raise InputError(
            f"expected a crust from magcrust.outer_crust(), not {type(crust).__name__}"
        )
    return crust
