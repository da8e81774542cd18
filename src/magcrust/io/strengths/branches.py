"""What the readers of strengths hand back, and how it becomes one list of transitions."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import combinations
from typing import NamedTuple

from magcrust.io.text.file import TextFile
from magcrust.nuclear.transitions import SAME_LEVEL, USER, ListedLevel, Strength, daughter_of
from magcrust.nuclide import Nuclide

# ft = FT_OF_UNIT_STRENGTH / B(GT), with B(GT) = 3 for the neutron: 6144 s over (g_A/g_V)².
FT_OF_UNIT_STRENGTH = 6144.0 / 1.2754**2
HIGHEST_LEVEL = 50.0  # MeV

_HIGHEST_TWICE_J = 60
_SAME_LOG_FT = 0.02  # two rows that agree to this are one transition, given twice
_COARSEST = 0.05  # the most that rounding explains, in MeV of a level or in log ft
_DENSE = 100  # rows of one pair: in so long a list, two levels may share their printed energy

Direction = tuple[Nuclide, Nuclide]  # from, and to


class NuclearState(NamedTuple):
    """One end of a transition."""

    nuclide: Nuclide
    level: ListedLevel
    rounding: float = 0.0  # MeV, of the level's energy

    @property
    def weight(self) -> int:
        """2J + 1."""
        return (self.level.twice_j or 0) + 1


class Branch(NamedTuple):
    """A capture or a β decay, as one row gives it."""

    line: int
    start: NuclearState
    end: NuclearState
    log_ft: float  # from start to end; infinite if it has no strength
    rounding: float = 0.0  # of log ft
    is_gamow_teller: bool = False  # the file calls its strength B(GT)
    origin: str = USER

    @property
    def is_ours(self) -> bool:
        """Whether the row is one that this program listed, and no user's."""
        return self.origin != USER

    @property
    def direction(self) -> Direction:
        return self.start.nuclide, self.end.nuclide

    @property
    def is_capture(self) -> bool:
        return self.end.nuclide.z < self.start.nuclide.z

    @property
    def upper(self) -> NuclearState:
        """The end with the larger charge, which captures."""
        return self.start if self.is_capture else self.end

    @property
    def lower(self) -> NuclearState:
        """The end that decays."""
        return self.end if self.is_capture else self.start

    @property
    def decay_log_ft(self) -> float:
        """That of the β decay, by detailed balance."""
        return self.log_ft + math.log10(self.lower.weight / self.start.weight)

    @property
    def strength(self) -> float:
        """The B(GT) that would give this log ft."""
        return FT_OF_UNIT_STRENGTH * 10.0**-self.log_ft


class FileBranches(NamedTuple):
    """What a reader found in a file."""

    branches: list[Branch]
    reference: str
    notes: list[str]


def half_step(digits: str) -> float:
    """Half a unit of a number's last digit.

    >>> half_step("110.5"), half_step("1.2e3")
    (0.05, 50.0)
    """
    return 10.0 ** min(int(Decimal(digits).as_tuple().exponent), 300) / 2


def require_possible(text: TextFile, branch: Branch) -> None:
    """Refuse a row whose nuclides, levels or spins can't be."""
    start, end = branch.start.nuclide, branch.end.nuclide
    if branch.lower.nuclide != daughter_of(branch.upper.nuclide):
        raise text.error(
            f"no capture or β decay turns {start} into {end}: A must stay, and Z change by one",
            branch.line,
        )
    for nuclide, level, _ in (branch.start, branch.end):
        if not 0 <= level.energy <= HIGHEST_LEVEL:
            raise text.error(
                f"{nuclide} can't have a level at {level.energy:.6g} MeV: check its sign, and the "
                "unit in the header",
                branch.line,
            )
        twice_j = level.twice_j or 0
        is_even_ground = level.energy == 0 and nuclide.z % 2 == nuclide.a % 2 == 0
        is_wrong = twice_j % 2 != nuclide.a % 2 or twice_j > _HIGHEST_TWICE_J
        if (is_wrong and not branch.is_ours) or (is_even_ground and twice_j):
            what = f"the ground state of {nuclide}" if is_even_ground else nuclide
            raise text.error(
                f"{what} can't have a spin of {level.spin_text}: correct it. If the column holds "
                "2J, say so in its name, as in parent_2j",
                branch.line,
            )


def distinct_branches(text: TextFile, branches: Sequence[Branch]) -> list[Branch]:
    """Each transition once, though it may be given both as a capture and as a decay."""
    for branch in branches:
        require_possible(text, branch)
    _require_one_ground_spin(text, branches)
    kept: dict[object, Branch] = {}
    counts = Counter(each.direction for each in branches)
    for branch in _with_levels_matched(branches):
        ends = [(end.nuclide, *end.level[:2]) for end in (branch.upper, branch.lower)]
        first = kept.setdefault(branch.line if branch.is_ours else tuple(ends), branch)
        rounding = sum(min(each.rounding, _COARSEST) for each in (first, branch))
        room = _SAME_LOG_FT + (rounding if first.is_capture != branch.is_capture else 0)
        if abs(branch.decay_log_ft - first.decay_log_ft) <= room:
            continue
        is_dense = counts[branch.direction] >= _DENSE and branch.end.level.energy > 0
        if is_dense and first.direction == branch.direction:
            kept[branch.line] = branch
        else:
            raise text.error(
                f"{text.both(first.line, branch.line)} give one transition two strengths: keep "
                "one. Its reverse follows from it, by detailed balance"
            )
    return list(kept.values())


def _require_one_ground_spin(text: TextFile, branches: Sequence[Branch]) -> None:
    seen: dict[Nuclide, tuple[int, int | None]] = {}
    for branch in branches:
        for nuclide, level, _ in (branch.start, branch.end):
            if level.energy == 0:
                first, twice_j = seen.setdefault(nuclide, (branch.line, level.twice_j))
                if twice_j != level.twice_j:
                    raise text.error(
                        f"{text.both(first, branch.line)} give the ground state of {nuclide} two "
                        "spins"
                    )


def _with_levels_matched(branches: Sequence[Branch]) -> list[Branch]:
    """Give a level one energy, the finest, where captures, decays or two pairs round it apart.

    Among a pair's captures, or among its decays, close levels are different ones.
    """
    lists: dict[tuple[Nuclide, int], dict[Direction, set[NuclearState]]] = {}
    for branch in (each for each in branches if not each.is_ours):
        for state in (one for one in (branch.start, branch.end) if one.level.energy):
            of_spin = lists.setdefault((state.nuclide, state.weight), {})
            of_spin.setdefault(branch.direction, set()).add(state)
    same: dict[tuple[Direction, NuclearState], NuclearState] = {}
    for of_spin in lists.values():
        order = sorted(of_spin, key=lambda way: min(one.rounding for one in of_spin[way]))
        for finer, coarser in combinations(order, 2):
            is_reverse = finer == coarser[::-1]
            for state, twin in _twins(of_spin[coarser], of_spin[finer], is_reverse):
                same.setdefault((coarser, state), same.get((finer, twin), twin))
    return [
        each._replace(
            start=same.get((each.direction, each.start), each.start),
            end=same.get((each.direction, each.end), each.end),
        )
        for each in branches
    ]


def _twins(
    states: set[NuclearState], others: set[NuclearState], is_reverse: bool
) -> Iterator[tuple[NuclearState, NuclearState]]:
    """The levels of two lists that are each other's nearest, and no farther than rounding explains.

    Two pairs may keep values within SAME_LEVEL, since the partition function counts those once.
    """

    def gap(one: NuclearState, other: NuclearState) -> float:
        return abs(one.level.energy - other.level.energy)

    for state in states:
        twin = min(others, key=partial(gap, state))
        if gap(state, twin) <= SAME_LEVEL:
            is_near = is_reverse
        else:
            is_near = gap(state, twin) <= min(state.rounding + twin.rounding, _COARSEST)
        if is_near and min(states, key=partial(gap, twin)) == state:
            yield state, twin


def by_pair(branches: Sequence[Branch]) -> dict[Nuclide, tuple[Strength, ...]]:
    """The branches in the form of ``TransitionTable.data``."""
    pairs: dict[Nuclide, list[Strength]] = {}
    for each in branches:
        levels = (each.upper.level, each.lower.level)
        strength = Strength(*levels, each.log_ft, each.is_capture, each.origin)
        pairs.setdefault(each.upper.nuclide, []).append(strength)
    return {parent: tuple(found) for parent, found in pairs.items()}
