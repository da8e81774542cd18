"""The reaction that a run's energy hangs on."""

from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.setup import Setup
from magcrust.captures.chain import Reactions
from magcrust.nuclide import Nuclide
from magcrust.uncertainty.draws import reaction_key

HANGS = "this result hangs on one reaction"  # how the sentence opens
_MOST = 0.5  # of the energy


class Leading(NamedTuple):
    """The reaction that gives or takes the most energy, over all the layers that have it."""

    row: int  # the first of the reactions that is this one
    parent: Nuclide
    product: Nuclide
    energy: float  # erg

    def __str__(self) -> str:
        return f"{self.parent} -> {self.product}"


def leading_reaction(found: Reactions, energy: Floats) -> Leading | None:
    """From the energy by [reaction, step]. None if nothing happens."""
    if not energy.any():
        return None
    keys = reaction_key((found.z, found.a), found.product)
    _, first, which = np.unique(keys, return_index=True, return_inverse=True)
    totals = np.bincount(which, energy.sum(axis=1))
    most = np.abs(totals).argmax()
    row, (z_after, a_after) = int(first[most]), found.product
    parent = Nuclide(int(found.z[row]), int(found.a[row]))
    return Leading(row, parent, Nuclide(int(z_after[row]), int(a_after[row])), float(totals[most]))


def leading_remarks(setup: Setup, found: Reactions, energy: Floats) -> list[str]:
    """Name the reaction, if one carries over half of the ``energy``: the net one, with rates."""
    leading, total = leading_reaction(found, energy), energy.sum()
    if leading is None or abs(leading.energy) <= _MOST * abs(total):
        return []
    inputs = f"Its masses are from {setup.model.masses.source(found.entries[leading.row])}"
    if setup.rates:
        inputs += f", and {_assumed_transitions(setup, leading)}"
    return [
        f"{HANGS}: {leading} gives {leading.energy:.2g} erg, and the "
        f"{'net ' if setup.rates else ''}energy is {total:.2g}. {inputs}. For an error bar, add "
        "--samples 200 --models all"
    ]


def _assumed_transitions(setup: Setup, leading: Leading) -> str:
    charges = range(leading.parent.z, leading.product.z, -1)
    pairs = (setup.transitions_of.describe(Nuclide(z, leading.parent.a)) for z in charges)
    if assumed := "; ".join(filter(None, pairs)):
        return f"it has these assumed captures: {assumed}"
    return "none of its captures from a ground state is assumed"
