"""The table of the transitions that a rate or a net heat rests on."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.inputs import whole
from magcrust.api.arguments import NumberLike
from magcrust.api.setup import Setup
from magcrust.captures.chain import DOUBLE, EMISSION, KINDS, follow
from magcrust.captures.rule import TransitionRule
from magcrust.errors import InputError, MassTableError
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, LevelsLike, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource
from magcrust.nuclear.selection import Order
from magcrust.nuclear.transitions import USER, ListedLevel, Transition, daughter_of
from magcrust.nuclide import Nuclide, NuclideLike

if TYPE_CHECKING:
    from astropy.table import QTable

_COLUMNS = (
    *("initial", "initial_level", "initial_j", "final", "final_level", "final_j"),
    *("class", "log_ft", "origin", "note"),
)
_NUMBERS = ("initial_level", "final_level", "log_ft")


def weak_transitions(
    nuclide: NuclideLike,
    *,
    pairs: int | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> "QTable":
    """The weak transitions of a nuclide's chain of captures, and where each comes from.

    Pass the table, or a file of it, as ``strengths=`` to get the same rates with a row changed.

    Parameters
    ----------
    nuclide
        A name such as ``"56Fe"``, or ``(Z, A)``.
    pairs
        How many pairs of isobars to list, from the nuclide down. By default they run to neutron
        emission; 1 gives the nuclide's own capture alone.
    masses
        As for `outer_crust`. They decide which levels are bound, and enter a half-life's fit.
    levels, level, log_ft, strengths
        As for `heat_sources`.

    Returns
    -------
    QTable
        One row a transition, written as its β decay from ``initial`` to ``final``; the capture is
        its reverse. Levels are in MeV. ``origin`` is ``measured``, ``user``, ``spins`` (a typical
        value for the class that the known spins give), ``half-life`` (fitted to one) or ``guess``
        (a spin or a level is guessed too).

    Examples
    --------
    >>> for row in weak_transitions("56V", pairs=1):
    ...     print(row["initial"], row["initial_j"], row["final_j"], row["log_ft"], row["origin"])
    56Ti 0+ 1+ 3.86 measured
    56Ti 2+ 1+ 5.0 spins
    """
    setup = Setup.checked(masses).with_transitions(levels, level, log_ft, strengths)
    return chain_transitions(nuclide, setup, pairs).to_qtable()


def chain_transitions(nuclide: NuclideLike, setup: Setup, pairs: int | None) -> ResultTable:
    """The table of `weak_transitions`."""
    start = Nuclide.parse(nuclide)
    setup.model.masses.entry(start)
    if pairs is None:
        found = follow(setup.model, setup.level, start.z, start.a, 0.0).reactions
        parents = reaction_pairs(zip(found.z.tolist(), found.a.tolist(), strict=True), found.kind)
    else:
        count = whole(pairs, "the number of pairs", 1, max(start.z - 1, 1))
        parents = [Nuclide(start.z - step, start.a) for step in range(count)]
    parents = parents or [start]  # it emits neutrons at once, but `rates` still has its capture
    for parent in parents:
        if np.isnan(setup.transitions_of.pair(parent).energy):
            raise MassTableError(
                f"no table of the mass set {setup.masses.name} has both {parent} and the nuclide "
                "that it captures into"
            )
    return transitions_table(setup, parents, setup.meta(nuclide=str(start)))


def transitions_behind(solve: Callable[[Setup], ResultTable], setup: Setup) -> ResultTable:
    """The transitions of the reactions that ``solve`` tabulates, without running their network."""
    cold = solve(replace(setup, rates=None))
    kinds = [KINDS.index(kind) for kind in cold["kind"]]
    parents = reaction_pairs(cold["parent"].tolist(), kinds)
    return transitions_table(setup, parents, setup.meta(**cold.meta["settings"]))


def reaction_pairs(parents: Iterable[NuclideLike], kinds: Iterable[int]) -> list[Nuclide]:
    """The parents of the pairs that some reactions go through, each once and in order."""
    found = []
    for name, kind in dict.fromkeys(zip(parents, kinds, strict=True)):
        parent = Nuclide.parse(name)
        if kind != EMISSION:
            found += [parent, daughter_of(parent)] if kind == DOUBLE else [parent]
    return list(dict.fromkeys(found))


def transitions_table(
    setup: Setup, parents: Iterable[Nuclide], meta: dict[str, Any]
) -> ResultTable:
    """The transitions of the pairs with these ``parents``."""
    if setup.rates is None:
        raise InputError(
            "the table of transitions needs a temperature: without one, captures are instant and "
            "no rate is used. Add --temperature 1e8"
        )
    rows = [row for parent in parents for row in _rows(setup.transitions_of, parent)]
    columns: dict[str, np.ndarray] = {
        name: np.array([row[place] for row in rows], float if name in _NUMBERS else str)
        for place, name in enumerate(_COLUMNS)
    }
    return ResultTable.build("transitions", columns, meta)


def _rows(rule: TransitionRule, parent: Nuclide) -> Iterable[tuple[str | float, ...]]:
    pair, misfit = rule.pair(parent), rule.misfit(parent)
    for each in sorted(rule(parent), key=lambda each: (each.parent_level, each.daughter_level)):
        is_bound = pair.upper.binds(each.parent_level) and pair.lower.binds(each.daughter_level)
        remarks = {
            "its log ft is for the allowed shape, and so is not log f1t": _is_converted(each),
            "a level that you gave lies above the neutron threshold": not is_bound,
            misfit: misfit and each.daughter_level == 0,
        }
        yield (
            *_state(daughter_of(parent), *each[2:4], each.daughter_parity),
            *_state(parent, *each[0:2], each.parent_parity),
            *(each.order.label, each.log_ft, each.origin),
            "; ".join(text for text, applies in remarks.items() if applies),
        )


def _is_converted(transition: Transition) -> bool:
    return transition.order == Order.UNIQUE and transition.origin != USER


def _state(
    nuclide: Nuclide, energy: float, weight: int, parity: int | None
) -> tuple[str, float, str]:
    return str(nuclide), round(energy, 9), ListedLevel(energy, weight - 1, parity).spin_text
