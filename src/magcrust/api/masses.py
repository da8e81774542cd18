"""The mass tables on offer, and what is in them."""

from typing import TYPE_CHECKING

import numpy as np

from magcrust.api.labels import mass_sources, names, sources
from magcrust.io.loading import DEFAULT_MASSES, MassesLike, load_masses
from magcrust.io.results.table import ResultTable
from magcrust.nuclear import shipped
from magcrust.nuclear.massset import MassSet, rms_distance

if TYPE_CHECKING:
    from astropy.table import QTable


def mass_sets() -> "QTable":
    """The shipped mass tables, with their size, accuracy and credit.

    Returns
    -------
    QTable
        One row a table. ``rms_error`` is in MeV.
    """
    return sets_table().to_qtable()


def sets_table() -> ResultTable:
    """`mass_sets`, without astropy."""
    tables = [shipped.shipped_table(name) for name in shipped.NAMES]
    measured = shipped.shipped_table("ame2020")
    columns = {
        "name": list(shipped.NAMES),
        "kind": [table.kind for table in tables],
        "nuclides": [len(table) for table in tables],
        "rms_error": [rms_distance(t, measured) if t.kind == "model" else np.nan for t in tables],
        "reference": [table.reference for table in tables],
    }
    meta = {"settings": {}, "sources": sources(tables), "notes": []}
    return ResultTable.build("mass-sets", columns, meta)


def mass_table(masses: MassesLike = DEFAULT_MASSES) -> "QTable":
    """Each nuclide's mass excess as the composition uses it, with its source.

    Parameters
    ----------
    masses
        As for `outer_crust`.

    Returns
    -------
    QTable
        One row a nuclide, with its atomic mass excess and uncertainty in MeV.
    """
    return rows_table(load_masses(masses)).to_qtable()


def rows_table(mass_set: MassSet) -> ResultTable:
    """The table of `mass_table`."""
    data = mass_set._data
    i = data.chosen
    columns = {
        "nuclide": names(data.z[i], data.a[i]),
        "z": data.z[i],
        "a": data.a[i],
        "mass_excess": data.excess[i],
        "uncertainty": data.sigma[i],
        "estimated": data.estimated[i],
        "source": mass_sources(data, i),
    }
    meta = {
        "settings": dict(mass_set._settings),
        "sources": sources(data.tables),
        "notes": data.notes,
    }
    return ResultTable.build("masses", columns, meta)
