"""The contents of Tables 1–6 from the masses alone. Nothing here sees a printed value."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from magcrust.api.arguments import Transitions
from magcrust.api.crust import outer_crust
from magcrust.api.heat.chains import chain_table
from magcrust.api.scan import Scan
from magcrust.api.setup import Setup
from magcrust.constants import B_REL

Row = dict[str, Any]

FIELD_MAX = 1e17  # G; the paper goes no further, since the nuclei would change
B_STAR_MAX = FIELD_MAX / B_REL
ACCRETED = ("16O", "12C")


def changes(survey: Scan) -> list[Row]:
    """Table 1: each field at which a nuclide comes or goes."""
    return survey._changes().records()


def sequences(survey: Scan) -> list[Row]:
    """Table 2: the layers halfway between each change and the next."""
    settings = survey.changes.meta["settings"]
    edges = [settings["b_star_min"], *survey.changes["b_star"].tolist(), settings["b_star_max"]]
    rows = []
    for low, high in pairwise(edges):
        crust = outer_crust((low + high) / 2)
        sources = dict(crust.layers.iterrows("nuclide", "mass_source"))
        rows.append(
            {
                "b_star_min": low,
                "b_star_max": high,
                "b_star": crust.b_star,
                "sequence": " ".join(map(str, crust.nuclides)),
                "mass_source": "; ".join(
                    f"{table}: {' '.join(name for name in sources if sources[name] == table)}"
                    for table in dict.fromkeys(sources.values())
                ),
            }
        )
    return rows


def interfaces(survey: Scan) -> list[Row]:
    """Table 3: Eq. 30 for each two nuclides that meet at some field.

    A layer that comes back repeats a pair upside down. Eq. 30 is the same, so it counts once.
    """
    b_star, names = np.array(survey.diagram["b_star"]), survey.diagram["nuclide"].tolist()
    found: dict[frozenset[str], Row] = {}
    for i in np.flatnonzero(np.diff(b_star) == 0).tolist():
        if frozenset(names[i : i + 2]) in found:
            continue
        for upper, lower in pairwise(outer_crust(b_star[i])._table().records()):
            row = {
                "upper": upper["nuclide"],
                "lower": lower["nuclide"],
                "gamma_12": upper["gamma_12"],
                "mass_source": "+".join(sorted({upper["mass_source"], lower["mass_source"]})),
            }
            found.setdefault(frozenset((row["upper"], row["lower"])), row)
    return list(found.values())


def crust_nuclides(survey: Scan) -> list[str]:
    """Every nuclide that has a layer at some field."""
    return list(dict.fromkeys(survey.diagram["nuclide"].tolist()))


def captures(nuclides: Iterable[str], transitions: Transitions = "ground") -> list[Row]:
    """Tables 4–6: each capture in the nuclides' chains at zero field, short of neutron emission.

    Eqs. 43 and 56, which the tables list, don't depend on the field.
    """
    found = {
        row["parent"]: row
        for nuclide in nuclides
        for row in chain_table(
            nuclide, np.zeros(()), Setup.checked().with_captures(transitions)
        ).records()
        if row["kind"] != "neutron-emission"
    }
    return list(found.values())
