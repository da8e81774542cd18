"""By how much a nuclide's mass must change for it to enter the crust, or to leave it."""

from collections.abc import Sequence
from numbers import Integral
from typing import TYPE_CHECKING

import numpy as np

from magcrust._support.inputs import whole
from magcrust.api.crust import Crust, require_crust
from magcrust.api.labels import mass_sources, names
from magcrust.crust.eos import matter
from magcrust.crust.layers import Layers
from magcrust.crust.margins import nearest_absent, touch
from magcrust.errors import InputError
from magcrust.io.results.table import ResultTable
from magcrust.nuclide import Nuclide, NuclideLike

if TYPE_CHECKING:
    from astropy.table import QTable

_USUAL_CANDIDATES, _MOST_CANDIDATES = 10, 500
_ONE_AT_A_TIME = "each margin is for a change of that one mass, with all the others as they are"


def mass_margins(
    crust: Crust,
    margins: NuclideLike | Sequence[NuclideLike] | None = None,
    *,
    candidates: int | None = None,
) -> "QTable":
    """How much more bound a nuclide must be to enter the crust, or how much less to leave it.

    Parameters
    ----------
    crust
        From `outer_crust`, with the exact method.
    margins
        The nuclides, in a list or joined by commas. ``"layers"`` stands for all of the crust's.
    candidates
        Also list so many of the absent nuclides that are nearest to entering. With neither
        argument, you get the layers and ten candidates.

    Returns
    -------
    QTable
        One row a nuclide. ``margin`` is in MeV and never negative: the nuclide ``would`` enter once
        its mass excess fell by so much, to ``mass_excess_limit``, or leave once it rose by so much.
        ``pressure``, ``rho`` and ``depth`` tell where its layer would open or close, between the
        layers ``above`` and ``below``. The density and depth are those of the present crust.

    Examples
    --------
    >>> from magcrust import outer_crust
    >>> [row] = mass_margins(outer_crust(b_star=0), "79Cu")
    >>> print(row["would"], f"{row['margin']:.2f}", row["above"], row["below"])
    enter 0.05 MeV 80Zn 78Ni
    """
    if margins is None and candidates is None:
        margins, candidates = "layers", _USUAL_CANDIDATES
    return margin_table(require_crust(crust), margins, candidates).to_qtable()


def margin_table(
    crust: Crust, margins: NuclideLike | Sequence[NuclideLike] | None, candidates: int | None
) -> ResultTable:
    """The table of `mass_margins`."""
    crust._setup.require_exact("a margin")
    layers, masses = crust._layers, crust._setup.model.masses
    found = {entry: touch(layers, entry) for entry in dict.fromkeys(_entries(layers, margins))}
    if candidates is not None:
        count = whole(candidates, "the number of candidates", 1, _MOST_CANDIDATES)
        found |= nearest_absent(layers, count)
    if not found:
        raise InputError("name a nuclide for --margins, or give --candidates")
    entry = np.array(list(found))
    gap, pressure, above, below = map(np.array, zip(*found.values(), strict=True))
    pressure = np.minimum(pressure, crust._drip)  # it may be a rounding beyond
    columns = {
        "nuclide": names(masses.z[entry], masses.a[entry]),
        "would": np.where(np.isin(entry, layers.entry), "leave", "enter"),
        "margin": np.abs(gap),
        "mass_excess": masses.excess[entry],
        "mass_excess_limit": masses.excess[entry] - gap,
        "uncertainty": masses.sigma[entry],
        "above": above,
        "below": below,
        "pressure": pressure,
        "rho": matter(layers, pressure).rho,
        "depth": crust._structure.at(pressure).depth,
        "mass_source": mass_sources(masses, entry),
    }
    return ResultTable.build("margins", columns, crust._meta(notes=[_ONE_AT_A_TIME]))


def _entries(layers: Layers, nuclides: object) -> list[int]:
    """The places in the mass set of one nuclide, of several, or of the crust's ``layers``."""
    if nuclides is None:
        return []
    if isinstance(nuclides, str):
        if nuclides.strip().lower() == "layers":
            return layers.entry.tolist()
        if "," in nuclides:
            nuclides = nuclides.split(",")
    if isinstance(nuclides, str) or not np.iterable(nuclides) or _is_z_and_a(nuclides):
        return [layers.model.masses.entry(Nuclide.parse(nuclides))]  # type: ignore[arg-type]
    return [entry for one in nuclides for entry in _entries(layers, one)]


def _is_z_and_a(items: object) -> bool:
    return isinstance(items, tuple) and bool(items) and isinstance(items[0], Integral)
