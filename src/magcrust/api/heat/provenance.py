"""Which masses a chain's numbers rest on, and which of those have since been measured anew."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.api.labels import labels, mass_sources
from magcrust.api.setup import Setup
from magcrust.captures.chain import EMISSION, Reactions, follow
from magcrust.captures.qvalues import central_costs
from magcrust.constants import ELECTRON_MASS
from magcrust.crust.layers import Layers
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.shipped import shipped_table
from magcrust.nuclear.table import COARSE, from_key, nuclide_key

REMEASURED = "AME2020's new measurements"  # how each such remark begins
_MUCH = 0.2  # MeV, in a heat or a threshold: a tenth of a typical heat


def chain_sources(layers: Layers, reactions: Reactions) -> np.ndarray:
    """By layer, the tables behind its own nuclide and behind every reaction of its chain."""
    masses, count = layers.model.masses, len(layers.entry)
    row, place = np.nonzero(reactions.entries >= 0)
    layer = np.append(np.arange(count), reactions.lane[row])
    entry = np.append(layers.entry, reactions.entries[row, place])
    # One mass stands for all of a table's measurements, and one for all its estimates.
    examples = np.full((count, 2 * len(masses.tables)), -1)
    examples[layer, 2 * masses.table[entry] + masses.estimated[entry]] = entry
    return mass_sources(masses, examples)


def remeasured(setup: Setup, reactions: Reactions, b_star: Floats) -> dict[str, Flags]:
    """Remarks on the reactions that change much if AME2020 takes the place of AME2016.

    Only those count that then rest on a new measurement, and not on new estimates alone. Each is
    solved again by itself, at its field ``b_star``.
    """
    newer = _with_ame2020(setup.model.masses)
    if newer is None:
        return {}
    masses, is_new = newer
    rows = np.flatnonzero(_may_change(setup.model.masses, masses, is_new, reactions))
    old = Reactions._make(values[rows] for values in reactions)
    floor = np.where(old.at_once, old.pressure, 0.0)
    model = replace(setup.model, masses=masses)
    new, missing = follow(model, setup.level, old.z, old.a, b_star[rows], floor, first_only=True)
    rows, old = rows[missing == 0], Reactions._make(values[missing == 0] for values in old)
    texts = _remarks(old, new)
    texts[~is_new[new.entries].any(axis=1)] = ""
    every_row = np.arange(len(reactions.z))
    return {text: np.isin(every_row, rows[texts == text]) for text in sorted({*texts} - {""})}


@lru_cache(maxsize=8)
def _with_ame2020(masses: MassEntries) -> tuple[MassEntries, Flags] | None:
    """The set with AME2020 for AME2016, and its entries that are new measurements.

    The flags have one more at the end, which is False, for the entry −1 that stands for none.
    """
    names = [table.name for table in masses.tables]
    if "ame2016" not in names or "ame2020" in names:
        return None
    place = names.index("ame2016")
    before, after = masses.tables[place], shipped_table("ame2020")
    newer = MassEntries(masses.name, [after if one is before else one for one in masses.tables])
    old_keys, new_keys = (nuclide_key(table.z, table.a) for table in (before, after))
    _, i, j = np.intersect1d(old_keys, new_keys, assume_unique=True, return_indices=True)
    is_known = np.zeros(len(after), bool)
    is_known[j] = ~before.estimated[i] & (np.abs(before.excess[i] - after.excess[j]) < COARSE)
    is_new = np.zeros(len(newer.z) + 1, bool)
    is_new[np.flatnonzero(newer.table == place)] = ~after.estimated & ~is_known
    return newer, is_new


def _may_change(old: MassEntries, new: MassEntries, is_new: Flags, reactions: Reactions) -> Flags:
    """A test on the Q values alone, which spares most reactions a second solution."""
    keys, which = np.unique(nuclide_key(reactions.z, reactions.a), return_inverse=True)
    after = central_costs(new, *from_key(keys))
    entries = np.hstack([after.first_entries, after.second_entries, after.emission_entries])
    suspect = np.asarray(is_new[entries].any(axis=1))
    before = central_costs(old, *from_key(keys[suspect]))
    shifts = np.abs(np.array(after[:3])[:, suspect] - before[:3])
    suspect[suspect] = ~(shifts.sum(axis=0) < _MUCH)
    return suspect[which]


def _remarks(old: Reactions, new: Reactions) -> np.ndarray:
    """What to say of each reaction: the first of these that holds, or nothing."""

    def worded(words: str, energy: Floats) -> np.ndarray:
        hundredths: Integers = np.rint(100 * energy).astype(np.int64)
        return labels(lambda x: f"{REMEASURED} {words.format(x / 100)} MeV", hundredths)

    shift = (new.gamma_beta - old.gamma_beta) * ELECTRON_MASS
    return np.select(
        [
            (new.kind == EMISSION) & (old.kind != EMISSION),
            np.abs(new.heat - old.heat) > _MUCH,
            np.abs(shift) > _MUCH,
        ],
        [
            f"{REMEASURED} make it emit neutrons",
            worded("give {:.2f}", new.heat),
            worded("move its threshold by {:+.2f}", shift),
        ],
        "",
    )
