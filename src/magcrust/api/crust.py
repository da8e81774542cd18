"""The equilibrium crust at one field."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from magcrust._support.fields import MAX_B_STAR, field_notes, one_field
from magcrust._support.inputs import number
from magcrust._support.types import Floats
from magcrust.api.arguments import Corrections, FieldLike, Madelung, Method, NumberLike, Units
from magcrust.api.labels import mass_sources, names, regimes
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.constants import B_REL
from magcrust.crust.buried_field import MOST_SHARE, BuriedField
from magcrust.crust.coverage import check_coverage
from magcrust.crust.layers import BOTTOM, TOP, Layers, find_layers
from magcrust.errors import InputError, ValidityWarning, warn
from magcrust.io.loading import DEFAULT_MASSES, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.nuclear.massset import MassSet
from magcrust.nuclide import Nuclides
from magcrust.star.structure import BARYON_MASS, Star, Structure

if TYPE_CHECKING:
    from astropy.table import QTable
    from astropy.units import Quantity

    from magcrust.crust.buried import BuriedLayers

_THICK = 0.1  # of the star's radius


@dataclass(frozen=True, eq=False, repr=False)
class Crust:
    """An outer crust in full equilibrium. `outer_crust` makes one.

    Attributes
    ----------
    layers : QTable
        One row a layer, from the surface to neutron drip.
    nuclides : tuple of Nuclide
        Each layer's nuclide. ``"56Fe" in crust.nuclides`` works.
    b_star : float
    field : Quantity
        The field, in units of B_rel and in gauss; with a buried field, its uniform part.
    buried_share : float
    buried_field : Quantity
        The share of the weight that a buried field carries, and that field at neutron drip.
    masses : MassSet
    """

    _setup: Setup
    _layers: Layers
    _notes: tuple[str, ...]
    _buried: BuriedField | None = None  # given, even with a share of zero
    _horizontal: float | None = None  # B* of the buried field at drip, if that fixed the share

    @property
    def b_star(self) -> float:
        """The field in units of B_rel; with a buried field, its uniform part."""
        return float(self._layers.b_star[0])

    @property
    def field(self) -> "Quantity":
        """The field in gauss; with a buried field, its uniform part."""
        from astropy.units import Quantity

        return Quantity(self.b_star * B_REL, "G")

    @property
    def buried_share(self) -> float:
        """The share of the weight that a buried field carries."""
        return self._buried.share if self._buried else 0.0

    @property
    def buried_field(self) -> "Quantity":
        """The horizontal part of the field at neutron drip, in gauss."""
        from astropy.units import Quantity

        return Quantity(self._horizontal_at_drip * B_REL, "G")

    @property
    def masses(self) -> MassSet:
        """The mass set used."""
        return self._setup.masses

    @property
    def nuclides(self) -> Nuclides:
        """Each layer's nuclide, from the surface down."""
        return Nuclides(map(self._setup.model.masses.nuclide, self._layers.entry))

    @cached_property
    def layers(self) -> "QTable":
        """One row a layer, from the surface to neutron drip."""
        return self._table().to_qtable()

    def __repr__(self) -> str:
        buried = f", buried share {self.buried_share:.4g}" if self._buried else ""
        terms = "+".join(term.name for term in self._setup.model.plasma.terms)
        model = f"{self.masses.name}, with {terms}" if terms else self.masses.name
        nuclides = " ".join(map(str, self.nuclides))
        return f"<Crust B*={self.b_star:g}{buried}, {model}: {nuclides}>"

    def _repr_html_(self) -> str:
        table = self._table()
        return view("Outer crust", table.meta, {"layers": table})

    @property
    def _star(self) -> Star:
        return self._setup.the_star

    @property
    def _drip(self) -> Floats:
        """The matter's pressure at the bottom, as an array of one."""
        return self._layers.pressure[-1:, BOTTOM]

    @property
    def _horizontal_at_drip(self) -> float:
        return self._buried.horizontal(self._drip).item() if self._buried else 0.0

    @property
    def _strongest(self) -> float:
        """The greatest B* anywhere in the crust."""
        return math.hypot(self.b_star, self._horizontal_at_drip)

    @cached_property
    def _structure(self) -> Structure:
        if not self.buried_share:
            return self._setup.structure(self._layers)
        from magcrust.star.buried_structure import BuriedStructure

        return BuriedStructure(cast("BuriedLayers", self._layers), self._star)

    def _require_one_field(self, what: str) -> None:
        """Refuse a buried field for a calculation that needs one field for the whole crust."""
        if self.buried_share:
            raise InputError(
                f"{what} needs one field for the whole crust, but a buried field differs from "
                "layer to layer and has a pressure of its own. With a buried field, decay gives "
                "the captures and their heat, and crust and eos list the weight and the local "
                "field; or leave out --buried-share and --buried-field"
            )

    def _meta(
        self, setup: Setup | None = None, notes: Iterable[str] = (), **settings: Any
    ) -> dict[str, Any]:
        own: dict[str, Any] = {"b_star": self.b_star}
        if self._buried:
            own["buried_share"] = self.buried_share
            own["buried_field_gauss"] = self._horizontal_at_drip * B_REL
        own |= {"mass_solar": self._star.mass, "radius_km": self._star.radius}
        return (setup or self._setup).meta([*self._notes, *notes], **own, **settings)

    def _buried_columns(self, pressure: Floats) -> dict[str, Floats]:
        """The weight and the local field where the matter has each pressure, if any is buried."""
        if not self._buried:
            return {}
        field = self._buried.b_star(pressure) * B_REL
        return {"weight": self._buried.weight(pressure), "field": field}

    def _table(self) -> ResultTable:
        columns = layer_columns(self._layers, self._structure)
        columns |= self._buried_columns(self._layers.pressure[:, BOTTOM])
        return ResultTable.build("crust", columns, self._meta())


def layer_columns(layers: Layers, structure: Structure) -> dict[str, Any]:
    """The columns of a table of layers, for one crust or many."""
    n_b, rho = layers.n_e * (layers.a / layers.z)[:, None], layers.rho
    place = structure.at(layers.pressure[:, BOTTOM], layers.crust)
    columns = {
        "nuclide": names(layers.z, layers.a),
        "z": layers.z,
        "a": layers.a,
        "p_min": layers.pressure[:, TOP],
        "p_max": layers.pressure[:, BOTTOM],
        "n_min": n_b[:, TOP],
        "n_max": n_b[:, BOTTOM],
        "rho_min": rho[:, TOP],
        "rho_max": rho[:, BOTTOM],
        "gamma_e": layers.gamma[:, BOTTOM],
        "gamma_12": layers.gamma_12,
        "depth": place.depth,
        "proper_depth": place.proper_depth,
        "thickness": layers.rise(place.depth),
        "column_density": place.column,
        "baryon_mass": structure.layer_baryons * BARYON_MASS,
        "mass_source": mass_sources(layers.model.masses, layers.entry),
    }
    if layers.model.method == "analytic":
        columns["regime"] = regimes(layers.b_star[layers.crust], layers.strong)
    return columns


def outer_crust(
    b_star: FieldLike | None = None,
    *,
    field: FieldLike | None = None,
    buried_share: NumberLike | None = None,
    buried_field: FieldLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    mass: NumberLike = 1.4,
    radius: NumberLike = 12.0,
) -> Crust:
    """Find the equilibrium layers from the surface to neutron drip (Eqs. 26–31).

    Parameters
    ----------
    b_star, field
        Give one: B/B_rel, or the field as a Quantity, a number in gauss or text like ``"1e12 T"``.
        With a buried field this is the uniform part, and is zero if left out.
    buried_share, buried_field
        Add a horizontal field that grows with depth. Give one: the share of the weight that it
        carries, up to 0.9, or its strength at neutron drip, in the same ways as ``field``.
    masses
        Shipped names and file paths joined by ``+``, or a set from `load_masses`.
    method
        ``"exact"``, or ``"analytic"`` for the paper's closed forms.
    madelung
        The lattice constant: ``"bcc"``, ``"ws"`` (−0.9) or a number.
    corrections
        Small terms that the paper leaves out: ``"all"``, or some of ``"exchange"``,
        ``"screening"``, ``"zero-point"`` and ``"size"``, in a list or joined by commas. By default
        there are none. They need zero field, the exact method and no temperature.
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
    >>> print(f"{outer_crust(b_star=20, buried_share=0.5).layers['depth'][-1]:.0f}")
    821 m
    """
    setup = Setup.checked(masses, method, madelung, units, corrections).with_star(mass, radius)
    is_buried = buried_share is not None or buried_field is not None
    b_star = 0.0 if is_buried and b_star is None and field is None else one_field(b_star, field)
    if not is_buried:
        return solved_crust(b_star, setup)
    if buried_field is None:
        return buried_crust(b_star, setup, buried_share, None)
    return buried_crust(b_star, setup, buried_share, one_field(None, buried_field))


def buried_crust(
    b_star: float, setup: Setup, share: NumberLike | None, horizontal: float | None
) -> Crust:
    """The crust whose buried field has this ``share``, or this ``horizontal`` B* at drip."""
    buried = _checked_burial(setup, b_star, share, horizontal)
    crust = _held_up_crust(setup, buried) if buried.share else solved_crust(b_star, setup)
    return replace(crust, _buried=buried, _horizontal=horizontal)


def solved_crust(b_star: float, setup: Setup) -> Crust:
    """The crust in a uniform field."""
    layers = find_layers(setup.model, np.array([b_star]))
    return Crust(setup, layers, (*check_coverage(layers), *field_notes(b_star)))


def _checked_burial(
    setup: Setup, uniform: float, share: NumberLike | None, horizontal: float | None
) -> BuriedField:
    from magcrust.crust.buried import find_buried_layers, share_for

    setup.require_exact("a buried field")
    setup.require_plain("a buried field", "they are for zero field only, where they were checked")
    if horizontal is None:
        share = number(share, "the buried field's share of the weight")
        if not 0 <= share <= MOST_SHARE:
            raise InputError(
                f"the buried field's share of the weight must lie between 0 and {MOST_SHARE}, not "
                f"{share:g}. For a field in gauss use --buried-field"
            )
        return BuriedField(uniform, share + 0.0)
    if share is not None:
        raise InputError("give --buried-share or --buried-field, not both: each fixes the other")
    share = share_for(setup.model, uniform, horizontal)
    if share > MOST_SHARE * (1 + 1e-9):
        most = find_buried_layers(setup.model, BuriedField(uniform, MOST_SHARE))
        strongest = most.buried.horizontal(most.pressure[-1, BOTTOM]) * B_REL
        raise InputError(
            f"a buried field of {horizontal * B_REL:.4g} G would carry a share of {share:.4g} of "
            f"the weight, above the limit of {MOST_SHARE}. With this uniform part the limit is "
            f"{strongest * (1 - 5e-4):.4g} G"
        )
    return BuriedField(uniform, min(share, MOST_SHARE))


def _held_up_crust(setup: Setup, buried: BuriedField) -> Crust:
    from magcrust.crust.buried import find_buried_layers

    layers = find_buried_layers(setup.model, buried)
    crust = Crust(setup, layers, (), buried)
    if crust._strongest > MAX_B_STAR:
        raise InputError(
            f"with its buried part the field reaches {crust._strongest * B_REL:.6g} G at neutron "
            "drip, above the limit of 1e18 G"
        )
    notes = [*check_coverage(layers), *field_notes(crust._strongest)]
    thickness = crust._structure.at(crust._drip).depth.item() / 1e3
    if thickness > _THICK * setup.the_star.radius:
        notes.append(
            f"the outer crust is {thickness:.3g} km thick, over a tenth of the star's radius; its "
            "own gravity, the field's tension and whether it is stable are left out"
        )
        warn(notes[-1], ValidityWarning)
    return replace(crust, _notes=tuple(notes))


def require_crust(crust: object) -> Crust:
    if not isinstance(crust, Crust):
        raise InputError(
            f"expected a crust from magcrust.outer_crust(), not {type(crust).__name__}"
        )
    return crust
