"""How the crust's composition changes with the field."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, field_range
from magcrust._support.inputs import number
from magcrust.api.arguments import (
    FieldLike,
    Madelung,
    Method,
    NumberLike,
    Progress,
    Units,
)
from magcrust.api.labels import mass_sources, names, regimes
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.constants import B_REL
from magcrust.crust.layers import find_layers
from magcrust.crust.scan import PRECISION, Survey, scan_fields
from magcrust.errors import InputError
from magcrust.io.loading import DEFAULT_MASSES, MassesLike
from magcrust.io.results.table import ResultTable

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_RESOLUTION = 0.0025


@dataclass(frozen=True, eq=False, repr=False)
class Scan:
    """The crust over a range of fields. `scan` makes one.

    Attributes
    ----------
    changes : QTable
        The fields at which nuclides appear and disappear.
    diagram : QTable
        Every layer, with its pressures and densities, at each field that was sampled.
    """

    _setup: Setup
    _survey: Survey
    _meta: dict[str, Any]

    def __repr__(self) -> str:
        return f"<Scan of {self._setup.masses.name}: {len(self._survey.changes)} changes>"

    def _repr_html_(self) -> str:
        return view("Scan of the field", self._meta, {"changes": self._changes()})

    def _changes(self) -> ResultTable:
        model, changes = self._setup.model, self._survey.changes
        b_star = np.array([change.b_star for change in changes])
        appears = np.array([change.appears for change in changes], bool)
        entry = np.array([change.entry for change in changes], np.int64)
        columns = {
            "nuclide": names(model.masses.z[entry], model.masses.a[entry]),
            "change": np.where(appears, "+", "-"),
            "b_star": b_star,
            "field": b_star * B_REL,
            "mass_source": mass_sources(model.masses, entry),
        }
        if model.method == "analytic":
            strong = np.zeros(len(changes))
            if changes:
                layers = find_layers(model, np.array([change.present_at for change in changes]))
                own = layers.entry == entry[layers.crust]
                strong[layers.crust[own]] = layers.strong[own]
            columns["regime"] = regimes(b_star, strong)
        return ResultTable.build("scan", columns, self._meta)

    def _diagram(self) -> ResultTable:
        parts = [(x.b_star[x.crust], x.z, x.a, x.pressure, x.rho) for x in self._survey.samples]
        b_star, z, a, pressure, rho = map(np.concatenate, zip(*parts, strict=True))
        (p_min, p_max), (rho_min, rho_max) = pressure.T, rho.T
        columns = {
            "b_star": b_star,
            "nuclide": names(z, a),
            "p_min": p_min,
            "p_max": p_max,
            "rho_min": rho_min,
            "rho_max": rho_max,
        }
        return ResultTable.build("diagram", columns, self._meta)

    @cached_property
    def changes(self) -> "QTable":
        """Where each nuclide appears (``+``) or disappears (``-``) as the field rises."""
        return self._changes().to_qtable()

    @cached_property
    def diagram(self) -> "QTable":
        """The phase diagram: every layer at each of the fields that bracket the changes."""
        return self._diagram().to_qtable()


def scan(
    b_star_max: FieldLike | None = None,
    *,
    b_star_min: FieldLike | None = None,
    field_max: FieldLike | None = None,
    field_min: FieldLike | None = None,
    resolution: NumberLike = DEFAULT_RESOLUTION,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    units: Units = "cgs",
    progress: Progress = None,
) -> Scan:
    """Find each field at which a nuclide enters or leaves the crust.

    Parameters
    ----------
    b_star_max, field_max, b_star_min, field_min
        The range, in either unit; from zero by default.
    resolution
        Any presence or absence that lasts longer than ``resolution · max(B*, 1)`` in B* is found.
        Each change is then located to 1e-8 of max(B*, 1).
    progress
        Called with the work done and the work in all.

    The other arguments are those of `outer_crust`.

    Returns
    -------
    Scan
        Its ``changes`` list the fields, and its ``diagram`` holds the layers between them.

    Examples
    --------
    >>> row = scan(900, b_star_min=800).changes[0]
    >>> print(row["nuclide"], row["change"], round(row["b_star"]))
    88Sr + 858
    """
    setup = Setup.checked(masses, method, madelung, units)
    low, high = field_range(b_star_min, b_star_max, field_min, field_max)
    resolution = number(resolution, "the resolution")
    if not 1e-4 <= resolution <= 1:
        raise InputError(f"the resolution must lie between 1e-4 and 1, not {resolution:g}")
    survey = scan_fields(setup.model, low, high, resolution, progress or (lambda *_: None))
    settings = {"b_star_min": low, "b_star_max": high, "resolution": resolution}
    notes = [*survey.notes, *field_notes(high)]
    return Scan(setup, survey, setup.meta(notes, **settings, precision=PRECISION))
