"""Weak transitions between neighbouring isobars, and which of them a calculation uses.

A pair is named by its *parent*, the nuclide (Z, A) that captures. Its *daughter* (Z − 1, A) decays.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.types import Floats
from magcrust.nuclear.levels import LevelTable, Spin, allowed_level, ground_spin, parse_spin
from magcrust.nuclear.shipped import DATA, credit
from magcrust.nuclide import Nuclide

SOURCES = MEASURED, USER, ASSUMED = ("measured", "user", "assumed")

_FASTEST_FORBIDDEN = 5.9  # log ft; where the spins don't tell, a quicker transition is allowed
_SAME_LEVEL = 0.002  # MeV; two data sets seldom give a level the very same energy


class Transition(NamedTuple):
    """One level of the parent and one of the daughter, joined by a capture and a β decay."""

    parent_level: float  # MeV
    parent_weight: int  # 2J + 1
    daughter_level: float
    daughter_weight: int
    log_ft: float  # of the β decay
    source: str  # one of SOURCES
    allowed: bool = True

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


class Strength(NamedTuple):
    """A transition as a table gives it: ``log_ft`` is that of a capture, or of a β decay."""

    parent: ListedLevel
    daughter: ListedLevel
    log_ft: float
    of_capture: bool


@dataclass(frozen=True, eq=False)
class TransitionTable:
    """Transitions as they came from one source."""

    name: str  # "ensdf-beta", or a file's name without its folder
    reference: str  # whom to credit; for a user's file, its format and SHA-256
    notes: tuple[str, ...]  # what the reader had to assume
    data: Mapping[Nuclide, tuple[Strength, ...]]  # by the pair's parent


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


def pair_transitions(
    parent: Nuclide,
    levels: Sequence[LevelTable],
    strengths: TransitionTable | None,
    log_ft: float,
) -> tuple[Transition, ...]:
    """The transitions between ``parent`` and its daughter. There is always one at least.

    The user's ``strengths`` replace all others for the pairs that they name. Otherwise every
    measured transition counts. If none is an allowed capture from the parent's ground state, one
    is assumed, with ``log_ft`` for its decay: to the daughter's lowest allowed level in ``levels``,
    or else to its ground state. It never takes the place of a measured value.

    >>> from magcrust.nuclear.levels import shipped_levels
    >>> for each in pair_transitions(Nuclide.parse("56Cr"), [shipped_levels()], None, 5.0)[:2]:
    ...     print(each.parent_level, each.daughter_level, each.log_ft, each.source)
    0.0 0.0 4.63 measured
    1.6745 0.0 4.65 measured
    """
    grounds = [ground_weight(each, levels, strengths) for each in (parent, daughter_of(parent))]
    if strengths and parent in strengths.data:
        return tuple(_transition(each, USER, *grounds) for each in strengths.data[parent])
    measured = shipped_transitions().data.get(parent, ())
    found = [_transition(each, MEASURED, *grounds) for each in measured]
    from_ground = [each for each in found if each.parent_level == 0]
    if not any(each.allowed for each in from_ground):
        target = _assumed_level(parent, levels)
        if all(abs(each.daughter_level - target.energy) > _SAME_LEVEL for each in from_ground):
            strength = Strength(ListedLevel(0.0), target, log_ft, of_capture=False)
            found.append(_transition(strength, ASSUMED, *grounds))
    return tuple(sorted(found))


def _assumed_level(parent: Nuclide, levels: Sequence[LevelTable]) -> ListedLevel:
    """The daughter's level that an assumed capture goes to."""
    if not (reached := allowed_level(levels, parent)):
        return ListedLevel(0.0)
    energy, name = reached
    start = ground_spin(levels, parent)
    for table in (table for table in levels if table.name == name):
        for level in table.data.get(daughter_of(parent), ()):
            if level.energy == energy and start and level.spin and start.allows(level.spin):
                return ListedLevel(energy, *level.spin)
    return ListedLevel(energy)


def ground_weight(
    nuclide: Nuclide, levels: Sequence[LevelTable], strengths: TransitionTable | None
) -> int:
    """2J + 1 of a ground state, which must be the same in both of the nuclide's pairs.

    It comes from the user's transitions, the level tables or the measured transitions, in that
    order. Failing those, J is 1 for an odd-odd nuclide and 3/2 for an odd mass number.
    """
    if strengths and (listed := _listed_ground_weight(strengths, nuclide)):
        return listed
    if spin := ground_spin(levels, nuclide):
        return spin.twice_j + 1
    return _listed_ground_weight(shipped_transitions(), nuclide) or (4 if nuclide.a % 2 else 3)


def _listed_ground_weight(table: TransitionTable, nuclide: Nuclide) -> int | None:
    own = [each.parent for each in table.data.get(nuclide, ())]
    own += [each.daughter for each in table.data.get(Nuclide(nuclide.z + 1, nuclide.a), ())]
    known = (level.twice_j for level in own if level.energy == 0)
    return next((twice_j + 1 for twice_j in known if twice_j is not None), None)


def _transition(
    strength: Strength, source: str, parent_ground: int, daughter_ground: int
) -> Transition:
    parent, daughter = strength.parent, strength.daughter
    upper, lower = _weight(parent, parent_ground), _weight(daughter, daughter_ground)
    parent_weight = upper or _allowed_weight(lower or daughter_ground)
    daughter_weight = lower or _allowed_weight(parent_weight)
    log_ft = strength.log_ft
    if strength.of_capture:
        log_ft += float(np.log10(daughter_weight / parent_weight))
    allowed = source != MEASURED or _is_allowed(strength)
    return Transition(
        parent.energy, parent_weight, daughter.energy, daughter_weight, log_ft, source, allowed
    )


def _weight(level: ListedLevel, of_ground_state: int) -> int | None:
    if level.energy == 0:
        return of_ground_state
    return None if level.twice_j is None else level.twice_j + 1


def _allowed_weight(other: int) -> int:
    """For an excited level of unknown spin: the other level's 2J + 1, but J = 1 opposite J = 0."""
    return 3 if other == 1 else other


def _is_allowed(strength: Strength) -> bool:
    upper, lower = strength.parent.spin, strength.daughter.spin
    if upper is None or lower is None or (upper == lower and upper.twice_j == 0):
        return strength.log_ft < _FASTEST_FORBIDDEN
    return upper.allows(lower)


def levels_in(
    as_parent: Sequence[Transition], as_daughter: Sequence[Transition]
) -> list[WeightedLevel]:
    """A nuclide's distinct levels, from the transitions of its two pairs, by rising energy.

    The ground state is always among them. If no transition has it, it gets the lowest one's weight.
    """
    levels = {WeightedLevel(each.parent_level, each.parent_weight) for each in as_parent}
    others = {WeightedLevel(each.daughter_level, each.daughter_weight) for each in as_daughter}
    levels |= {other for other in others if not any(_same(other, level) for level in levels)}
    found = sorted(levels)
    return found if found[0].energy == 0 else [WeightedLevel(0.0, found[0].weight), *found]


def _same(one: WeightedLevel, other: WeightedLevel) -> bool:
    if one.energy == 0 or other.energy == 0:
        return one.energy == other.energy
    return one.weight == other.weight and abs(one.energy - other.energy) <= _SAME_LEVEL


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
