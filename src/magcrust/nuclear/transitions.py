"""Weak transitions between neighbouring isobars, and the tables that list them.

A pair is named by its *parent*, the nuclide (Z, A) that captures. Its *daughter* (Z − 1, A) decays.
A transition is kept as the log ft of its β decay. Detailed balance gives the capture's,

    ft(capture) = ft(decay) · (2J + 1 of the parent's level) / (2J + 1 of the daughter's level)

and a nuclide's levels are populated as (2J + 1) exp(−E/kT). `captures.rule` says which count.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.nuclear.levels import Spin, parse_spin
from magcrust.nuclear.selection import Order, order_of
from magcrust.nuclear.shipped import DATA, credit
from magcrust.nuclide import Nuclide

SOURCES = MEASURED, USER, ASSUMED = ("measured", "user", "assumed")
# An assumed transition is inferred from known spins, fitted to a half-life, or a guess.
SPINS, FITTED, GUESS = "spins", "half-life", "guess"

FASTEST_FORBIDDEN = 5.9  # log ft; where the spins don't tell, a quicker transition is allowed
SAME_LEVEL = 0.002  # MeV; two data sets seldom give a level the very same energy


class Transition(NamedTuple):
    """One level of the parent and one of the daughter, joined by a capture and a β decay."""

    parent_level: float  # MeV
    parent_weight: int  # 2J + 1
    daughter_level: float
    daughter_weight: int
    log_ft: float  # of the β decay
    origin: str  # MEASURED, USER, SPINS, FITTED or GUESS
    order: Order = Order.ALLOWED
    parent_parity: int | None = None
    daughter_parity: int | None = None

    @property
    def source(self) -> str:
        """One of `SOURCES`."""
        return self.origin if self.origin in SOURCES else ASSUMED

    @property
    def allowed(self) -> bool:
        return self.order == Order.ALLOWED

    @property
    def decay_ft(self) -> float:
        """The β decay's ft, in seconds."""
        return 10.0**self.log_ft

    @property
    def capture_ft(self) -> float:
        """The capture's ft, by detailed balance."""
        return self.decay_ft * self.parent_weight / self.daughter_weight


class WeightedLevel(NamedTuple):
    """A level, for its thermal population."""

    energy: float  # MeV
    weight: int  # 2J + 1


class ListedLevel(NamedTuple):
    """A level as a table of transitions gives it."""

    energy: float  # MeV
    twice_j: int | None = None
    parity: int | None = None

    @property
    def spin(self) -> Spin | None:
        """Its Jπ, if both parts are known."""
        if self.twice_j is None or self.parity is None:
            return None
        return Spin(self.twice_j, self.parity)

    @property
    def spin_text(self) -> str:
        """Such as ``3/2-``, with no sign if the parity is unknown, and ``?`` if J is."""
        if self.twice_j is None:
            return "?"
        return str(self.spin or str(Spin(self.twice_j, 1)).removesuffix("+"))


class Strength(NamedTuple):
    """A transition as a table gives it: ``log_ft`` is that of a capture, or of a β decay."""

    parent: ListedLevel
    daughter: ListedLevel
    log_ft: float
    of_capture: bool
    origin: str = USER  # in a user's file; a table that we listed, and they load back, has others


@dataclass(frozen=True, eq=False)
class TransitionTable:
    """Transitions as they came from one source."""

    name: str  # "ensdf-beta", or a file's name without its folder
    reference: str  # whom to credit; for a user's file, its format and SHA-256
    notes: tuple[str, ...]  # what the reader had to assume
    data: Mapping[Nuclide, tuple[Strength, ...]]  # by the pair's parent

    def __reduce__(self) -> str | tuple[Any, ...]:
        """The shipped table arrives in another process as that process's own copy."""
        return (
            (shipped_transitions, ())
            if isinstance(self.data, _PackedStrengths)
            else super().__reduce__()
        )


def daughter_of(parent: Nuclide) -> Nuclide:
    """What a capture makes of a nuclide."""
    return Nuclide(parent.z - 1, parent.a)


def listed_level(energy: float, spin: str) -> ListedLevel:
    """A level with a spin such as ``3/2-``, ``(2)`` or, if it isn't one value, none."""
    if known := parse_spin(spin):
        return ListedLevel(energy, *known)
    without_parity = parse_spin(f"{spin}+")
    return ListedLevel(energy, without_parity.twice_j if without_parity else None)


class _PackedStrengths(Mapping[Nuclide, tuple[Strength, ...]]):
    """The shipped file's lines, each unpacked only when its pair is asked for."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._packed: dict[Nuclide, list[tuple[bool, str]]] = {}
        self._unpacked: dict[Nuclide, tuple[Strength, ...]] = {}
        for z, a, mode, rest in (line.split(maxsplit=3) for line in lines if line[0] != "#"):
            of_capture = mode == "EC"
            parent = Nuclide(int(z) if of_capture else int(z) + 1, int(a))
            self._packed.setdefault(parent, []).append((of_capture, rest))

    def __getitem__(self, parent: Nuclide) -> tuple[Strength, ...]:
        if parent not in self._unpacked:
            self._unpacked[parent] = tuple(self._unpack(parent))
        return self._unpacked[parent]

    def _unpack(self, parent: Nuclide) -> Iterator[Strength]:
        for of_capture, rest in self._packed[parent]:
            (spin, kev), *branches = (item.split(":") for item in rest.split())
            start = listed_level(float(kev) / 1000, spin)
            for spin, kev, log_ft in branches:
                end = listed_level(float(kev) / 1000, spin)
                upper, lower = (start, end) if of_capture else (end, start)
                yield Strength(upper, lower, float(log_ft), of_capture)

    def __iter__(self) -> Iterator[Nuclide]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)


@cache
def shipped_transitions() -> TransitionTable:
    """The log ft values of ENSDF's β⁻, β⁺ and electron-capture decay data sets."""
    path = DATA / "transitions.txt"
    lines = path.read_text(encoding="utf-8").splitlines()
    return TransitionTable("ensdf-beta", credit(path), (), _PackedStrengths(lines))


def listed_transitions(
    parent: Nuclide,
    table: TransitionTable,
    origin: str = USER,
    grounds: Sequence[int] | None = None,
) -> tuple[Transition, ...]:
    """A table's transitions between ``parent`` and its daughter.

    ``grounds`` are the 2J + 1 of their two ground states, if not those that the table lists.

    >>> listed_transitions(Nuclide.parse("56Cr"), shipped_transitions(), MEASURED)[0][:6]
    (0.0, 1, 0.0, 3, 4.63, 'measured')
    """
    grounds = grounds or [_ground_weight(table, each) for each in (parent, daughter_of(parent))]
    return tuple(_transition(each, origin, *grounds) for each in table.data.get(parent, ()))


def _ground_weight(table: TransitionTable, nuclide: Nuclide) -> int:
    """If the table lists none, J is 0, 1 or 3/2 for an even-even, odd-odd or odd-A nuclide."""
    if nuclide.z % 2 == nuclide.a % 2 == 0:
        return 1
    listed = listed_ground(table, nuclide)
    return (listed and _weight(listed)) or (4 if nuclide.a % 2 else 3)


def _sides(
    table: TransitionTable, nuclide: Nuclide
) -> Iterator[tuple[ListedLevel, ListedLevel, float]]:
    """A nuclide's level, the other nuclide's, and the log ft, in both of its pairs."""
    for each in table.data.get(nuclide, ()):
        yield each.parent, each.daughter, each.log_ft
    for each in table.data.get(Nuclide(nuclide.z + 1, nuclide.a), ()):
        yield each.daughter, each.parent, each.log_ft


def listed_ground(table: TransitionTable, nuclide: Nuclide) -> ListedLevel | None:
    """A nuclide's ground state, if the table gives its J."""
    own = (level for level, _, _ in _sides(table, nuclide))
    return next((each for each in own if each.energy == 0 and each.twice_j is not None), None)


def ground_branches(table: TransitionTable, nuclide: Nuclide) -> list[tuple[ListedLevel, float]]:
    """The neighbours' levels that a ground state has transitions with, and their log ft."""
    return [(other, log_ft) for own, other, log_ft in _sides(table, nuclide) if own.energy == 0]


def _transition(
    strength: Strength, origin: str, parent_ground: int, daughter_ground: int
) -> Transition:
    parent, daughter = strength.parent, strength.daughter
    upper = _weight(parent) if parent.energy else parent_ground
    lower = _weight(daughter) if daughter.energy else daughter_ground
    parent_weight = upper or _allowed_weight(lower or daughter_ground)
    daughter_weight = lower or _allowed_weight(parent_weight)
    log_ft = strength.log_ft
    if strength.of_capture:
        log_ft += math.log10(daughter_weight / parent_weight)
    return Transition(
        *(parent.energy, parent_weight, daughter.energy, daughter_weight),
        *(log_ft, origin, _listed_order(strength)),
        parent.parity if _weight(parent) == parent_weight else None,
        daughter.parity if _weight(daughter) == daughter_weight else None,
    )


def _weight(level: ListedLevel) -> int | None:
    return None if level.twice_j is None else level.twice_j + 1


def _allowed_weight(other: int) -> int:
    """For an excited level of unknown spin: the other level's 2J + 1, but J = 1 opposite J = 0."""
    return 3 if other == 1 else other


def _listed_order(strength: Strength) -> Order:
    """By the spins or, where those don't tell, by the log ft."""
    upper, lower = strength.parent.spin, strength.daughter.spin
    if upper is None or lower is None or (upper == lower and upper.twice_j == 0):
        return Order.ALLOWED if strength.log_ft < FASTEST_FORBIDDEN else Order.UNCLASSED
    return order_of(upper, lower)


def levels_in(
    as_parent: Sequence[Transition], as_daughter: Sequence[Transition]
) -> list[WeightedLevel]:
    """A nuclide's distinct levels, from the transitions of its two pairs, by rising energy.

    The ground state is always among them. If no transition has it, it gets the lowest one's weight.
    """
    levels = {WeightedLevel(each.parent_level, each.parent_weight) for each in as_parent}
    others = {WeightedLevel(each.daughter_level, each.daughter_weight) for each in as_daughter}
    others -= levels
    levels |= {other for other in others if not any(_same(other, level) for level in levels)}
    found = sorted(levels)
    return found if found[0].energy == 0 else [WeightedLevel(0.0, found[0].weight), *found]


def _same(one: WeightedLevel, other: WeightedLevel) -> bool:
    if one.energy == 0 or other.energy == 0:
        return one.energy == other.energy
    return one.weight == other.weight and abs(one.energy - other.energy) <= SAME_LEVEL


def boltzmann(energy: float, kt: ArrayLike) -> Floats:
    """exp(−E/kT), both in one unit; at kT = 0 only the ground state is left."""
    kt = np.asarray(kt, float)
    return np.exp(-energy / np.maximum(kt, 1e-100))


def partition_function(levels: Iterable[WeightedLevel], kt: ArrayLike) -> Floats:
    """Σ (2J + 1) exp(−E/kT), with kT in MeV."""
    return np.sum([level.weight * boltzmann(level.energy, kt) for level in levels], axis=0)


def ft_source(transitions: Iterable[Transition]) -> str:
    """Where some transitions' ft values came from, such as ``measured+assumed``."""
    used = {each.source for each in transitions}
    return "+".join(source for source in SOURCES if source in used)
