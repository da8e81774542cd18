"""Two tables side by side: which rows belong together, and which of those differ."""

from difflib import SequenceMatcher
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.api.heat.provenance import REMEASURED
from magcrust.io.results.table import ResultTable

_SAME_PRESSURE = 1e-8  # relative; the solvers do better
_SAME_HEAT = 1e-6  # MeV
# The network takes other steps if a layer's top has moved, and so its net heat differs a little.
_SAME_NET_HEAT = 2e-3  # MeV, plus this share of it


class Pairs(NamedTuple):
    """Rows of the reference's table and of the new one; −1 where one has no counterpart."""

    ref: Integers
    new: Integers


def paired(ref: list[Any], new: list[Any]) -> Pairs:
    """Match two sequences in order. A nuclide may have several layers, so names alone won't do."""
    pairs: list[tuple[int, int]] = []
    for tag, *ends in SequenceMatcher(None, ref, new, autojunk=False).get_opcodes():
        old_rows, new_rows = range(*ends[:2]), range(*ends[2:])
        if tag == "equal":
            pairs += zip(old_rows, new_rows, strict=True)
        else:
            pairs += [*((row, -1) for row in old_rows), *((-1, row) for row in new_rows)]
    return Pairs(*np.array(pairs, np.int64).reshape(-1, 2).T)


class SideBySide(NamedTuple):
    """Two tables, read through their pairs of rows."""

    ref: ResultTable
    new: ResultTable
    pairs: Pairs

    def both(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """A column of each, with NaN or no text where it lacks the row."""
        blank = "" if self.ref[name].dtype.kind == "U" else np.nan
        ref, new = (np.append(table[name], blank) for table in (self.ref, self.new))
        return ref[self.pairs.ref], new[self.pairs.new]

    def either(self, name: str) -> np.ndarray:
        ref, new = self.both(name)
        return np.where(self.pairs.new >= 0, new, ref)

    def columns(self, *names: str) -> dict[str, np.ndarray]:
        """``name_ref`` and ``name_new`` for those of the names that the tables have."""
        return {
            f"{name}_{side}": values
            for name in names
            if name in self.new.columns
            for side, values in zip(("ref", "new"), self.both(name), strict=True)
        }

    def shift(self, name: str) -> Floats:
        """How far a pressure has moved, in per cent; exactly zero if it is the same."""
        ref, new = self.both(name)
        with np.errstate(divide="ignore", invalid="ignore"):
            change = np.where(new == ref, 0.0, new / ref - 1)
        change[np.isinf(change)] = np.nan  # it was at the surface
        return 100 * np.where(np.abs(change) < _SAME_PRESSURE, 0.0, change)

    def status(self, differs: Flags, word: str) -> np.ndarray:
        """What has become of each row; no text if nothing has."""
        cases = [self.pairs.ref < 0, self.pairs.new < 0, differs]
        return np.select(cases, ["appears", "vanishes", word], "")


def layer_differences(ref: ResultTable, new: ResultTable) -> dict[str, np.ndarray]:
    """The columns that compare two tables of layers, with a row for every layer."""
    rows = SideBySide(ref, new, paired(ref.values("nuclide"), new.values("nuclide")))
    nuclide, top, bottom = rows.either("nuclide"), rows.shift("p_min"), rows.shift("p_max")
    status = rows.status((top != 0) | (bottom != 0), "moves")
    is_in_both = np.isin(nuclide, ref["nuclide"]) & np.isin(nuclide, new["nuclide"])
    is_one_of_several = is_in_both & (np.minimum(*rows.pairs) < 0)
    return {
        "nuclide": nuclide,
        "status": status,
        **rows.columns("p_min"),
        "p_min_shift": top,
        **rows.columns("p_max"),
        "p_max_shift": bottom,
        **rows.columns("rho_min", "rho_max", "depth", "baryon_mass", "mass_source"),
        "note": np.where(is_one_of_several, "the other crust has this nuclide elsewhere", ""),
    }


def reaction_differences(ref: ResultTable, new: ResultTable) -> dict[str, np.ndarray]:
    """The columns that compare two tables of heat sources, with a row for every reaction."""
    rows = SideBySide(ref, new, _paired_reactions(ref, new))
    shift, (old_heat, new_heat) = rows.shift("pressure"), rows.both("heat")
    gain = np.where(np.abs(new_heat - old_heat) < _SAME_HEAT, 0.0, new_heat - old_heat)
    differs = (shift != 0) | (gain != 0) | np.not_equal(*rows.both("product"))
    if "net_heat" in new.columns:
        old_net, new_net = rows.both("net_heat")
        differs |= ~np.isclose(old_net, new_net, rtol=_SAME_NET_HEAT, atol=_SAME_NET_HEAT)
    return {
        "layer": rows.either("layer"),
        "parent": rows.either("parent"),
        "status": rows.status(differs, "changes"),
        **rows.columns("product"),
        **dict(zip(("p_ref", "p_new"), rows.both("pressure"), strict=True)),
        "p_shift": shift,
        **rows.columns("rho", "heat"),
        "heat_shift": gain,
        **rows.columns("net_heat", "energy", "net_energy", "mass_source"),
        "note": np.array([*map(_note, *rows.both("note"), *rows.both("product"))], str),
    }


def _paired_reactions(ref: ResultTable, new: ResultTable) -> Pairs:
    """Pair the layers, and within each pair of layers the parents."""
    old_chains, new_chains = (_chains(table) for table in (ref, new))
    layers = paired(
        [ref["layer"][rows[0]] for rows in old_chains],
        [new["layer"][rows[0]] for rows in new_chains],
    )
    parts = [np.zeros((2, 0), np.int64)]
    for i, j in zip(*layers, strict=True):
        old_rows, new_rows = old_chains[i] if i >= 0 else [], new_chains[j] if j >= 0 else []
        within = paired(list(ref["parent"][old_rows]), list(new["parent"][new_rows]))
        parts.append(
            np.array([np.take([*old_rows, -1], within.ref), np.take([*new_rows, -1], within.new)])
        )
    return Pairs(*np.hstack(parts))


def _chains(table: ResultTable) -> list[list[int]]:
    """The rows of each layer."""
    starts = np.flatnonzero(table["parent"] == table["layer"])
    return [rows.tolist() for rows in np.split(np.arange(len(table)), starts)[1:]]


def _note(old_note: str, new_note: str, old_product: str, new_product: str) -> str:
    """The caveats of either row, and a change of product."""
    parts = [x for x in f"{old_note}; {new_note}".split("; ") if not x.startswith(REMEASURED)]
    if old_product and new_product and old_product != new_product:
        parts.append(f"it makes {new_product} in place of {old_product}")
    return "; ".join(filter(None, dict.fromkeys(parts)))
