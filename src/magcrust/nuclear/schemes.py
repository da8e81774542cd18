"""A nuclide's bound levels as the weak transitions see them: the known ones, and guesses.

Both pairs of a nuclide use its one scheme, so they agree on its spins and its levels.

* An unknown ground-state Jπ is, for an odd A, that of the nearest known nuclide with the same odd
  number of protons or neutrons. For an odd-odd nuclide it is the commonest one among those of its
  shell parity. Spins that the measured decays rule out are passed over.
* An even-even nuclide with no known 2+ level gets one.
* Where no level is known that an allowed transition from a neighbour reaches, one is guessed.
* A level at or above the neutron threshold is left out.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from magcrust.nuclear.guesses import Guesser, SpinOdds, typical
from magcrust.nuclear.halflives import HalfLifeTable, shipped_half_lives
from magcrust.nuclear.levels import LevelTable, Spin, ground_spin, parse_spin
from magcrust.nuclear.selection import Order, allowed_partner, order_of, shell_parity
from magcrust.nuclear.transitions import (
    FASTEST_FORBIDDEN,
    TransitionTable,
    ground_branches,
    listed_ground,
    shipped_transitions,
)
from magcrust.nuclide import Nuclide

TWO_PLUS = Spin(4, 1)
MAGIC = (20, 28, 50, 82, 126)
_FARTHEST_NEIGHBOUR = 12  # pairs of nucleons
_LOWEST_GUESS = 0.01  # MeV
_ABOVE_THE_FIRST = 1.2  # the least ratio of a guessed level to an even-even nuclide's first one


class Known(NamedTuple):
    """All that is known of the nuclei but their masses. It is a key of the caches."""

    levels: tuple[LevelTable, ...]
    strengths: TransitionTable | None  # the user's
    measured: TransitionTable
    half_lives: HalfLifeTable

    @classmethod
    def of(cls, levels: Sequence[LevelTable], strengths: TransitionTable | None) -> "Known":
        """The shipped log ft values and half-lives, with these levels and strengths."""
        return cls(tuple(levels), strengths, shipped_transitions(), shipped_half_lives())


class SchemeLevel(NamedTuple):
    """A level with a Jπ."""

    energy: float  # MeV
    spin: Spin
    guessed: bool = False


class Scheme:
    """The levels of one nuclide that lie below its neutron ``threshold``, in MeV."""

    def __init__(self, nuclide: Nuclide, known: Known, guesser: Guesser, threshold: float) -> None:
        self.nuclide, self.threshold, self._guesser = nuclide, threshold, guesser
        odds, is_guess = ground_odds(known, nuclide)
        self.ground = SchemeLevel(0.0, guesser.spin(odds, nuclide), is_guess)
        self._excited = list(_known_levels(known.levels, nuclide))
        if is_even_even(nuclide) and all(each.spin != TWO_PLUS for each in self._excited):
            self._excited.append(self._guess(two_plus_group(nuclide), TWO_PLUS))
        self._bound = [self.ground, *sorted(x for x in self._excited if x.energy < threshold)]

    def levels(self, start: Spin) -> Sequence[SchemeLevel]:
        """By rising energy, with one that is allowed from ``start`` unless that is unbound."""
        if any(order_of(start, each.spin) == Order.ALLOWED for each in self._bound):
            return self._bound
        group = allowed_group(self.nuclide, self.ground.spin, start)
        guess = self._guess(group, allowed_partner(start))
        if is_even_even(self.nuclide):  # hardly any has a level below its first 2+
            first = min(each.energy for each in self._excited)
            guess = guess._replace(energy=max(guess.energy, round(_ABOVE_THE_FIRST * first, 4)))
        return sorted([*self._bound, guess]) if self.binds(guess.energy) else self._bound

    def binds(self, energy: float) -> bool:
        """Whether a level counts. The ground state always does."""
        return energy == 0 or energy < self.threshold

    def _guess(self, group: str, spin: Spin) -> SchemeLevel:
        energy = max(self._guesser.value(group, self.nuclide), _LOWEST_GUESS)
        return SchemeLevel(round(energy, 4), spin, guessed=True)


def is_even_even(nuclide: Nuclide) -> bool:
    return nuclide.z % 2 == nuclide.a % 2 == 0


def _kind(nuclide: Nuclide) -> str:
    return "odd A" if nuclide.a % 2 else "odd-odd" if nuclide.z % 2 else "even-even"


@cache
def log_ft_group(decays: Spin, reached: Spin) -> str:
    """The name in `typical` of the log ft of a β decay between two levels."""
    order = order_of(decays, reached)
    if order != Order.ALLOWED:
        return f"log ft, {order.label}"
    ends = "from J = 0" if decays.twice_j == 0 else "to J = 0" if reached.twice_j == 0 else "others"
    return f"log ft, allowed, {ends}"


@cache
def two_plus_group(nuclide: Nuclide) -> str:
    """The name in `typical` of the energy of an even-even nuclide's first 2+ level."""
    return f"first 2+, {'closed' if nuclide.z in MAGIC or nuclide.n in MAGIC else 'open'} shells"


def allowed_group(nuclide: Nuclide, ground: Spin, start: Spin) -> str:
    """The name in `typical` of the energy of the lowest level that is allowed from ``start``."""
    parity = "same" if ground.parity == start.parity else "other"
    return f"lowest allowed level, {_kind(nuclide)}, {parity} parity"


def spin_group(nuclide: Nuclide) -> str:
    """The name in `typical` of the ground-state spins of nuclides like this one."""
    return f"{_kind(nuclide)}, shell parity {'+' if shell_parity(nuclide) > 0 else '-'}"


@lru_cache(maxsize=4096)
def _known_levels(tables: tuple[LevelTable, ...], nuclide: Nuclide) -> tuple[SchemeLevel, ...]:
    """The lowest excited level of each Jπ, from the leftmost table that has that Jπ."""
    energies: dict[Spin, float] = {}
    for table in tables:
        for energy, spin in table.data.get(nuclide, ()):
            if spin:
                energies.setdefault(spin, energy)
    return tuple(SchemeLevel(energy, spin) for spin, energy in energies.items() if energy > 0)


@lru_cache(maxsize=4096)
def ground_odds(known: Known, nuclide: Nuclide) -> tuple[SpinOdds, bool]:
    """The Jπ that a ground state may have, and whether it is a guess.

    It comes from the user's transitions, the level tables or the measured transitions, in that
    order. A J without a parity narrows the guess.
    """
    users = listed_ground(known.strengths, nuclide) if known.strengths else None
    measured = listed_ground(known.measured, nuclide)
    adopted = ground_spin(known.levels, nuclide)
    given = users or adopted or measured
    for spin in (users and users.spin, adopted, measured and measured.spin):
        if spin and given and spin.twice_j == given.twice_j:
            return [(spin, 1.0)], False

    odds = _prior_odds(known.levels, nuclide)
    if given and given.twice_j is not None:
        odds = [each for each in odds if each[0].twice_j == given.twice_j]
        odds = odds or [(Spin(given.twice_j, shell_parity(nuclide)), 1.0)]
    quick = [
        level.spin
        for level, log_ft in ground_branches(known.measured, nuclide)
        if level.spin and log_ft < FASTEST_FORBIDDEN
    ]
    return [each for each in odds if all(map(each[0].allows, quick))] or odds, True


def _prior_odds(tables: Sequence[LevelTable], nuclide: Nuclide) -> SpinOdds:
    counts = typical()["spins"][spin_group(nuclide)]
    odds: Counter[Spin] = Counter()
    for text, count in counts.items():
        if spin := parse_spin(text):
            odds[spin] = count
    if nuclide.a % 2 and (spin := neighbours_spin(tables, nuclide)):
        right = typical()["neighbour's spin is right"]
        odds[spin] += round(odds.total() * right / (1 - right))
    return odds.most_common()


def neighbours_spin(
    tables: Sequence[LevelTable], nuclide: Nuclide, nearest: int = 1
) -> Spin | None:
    """For an odd A: the Jπ of the nearest known nuclide with the same odd number of nucleons.

    It is at least ``nearest`` pairs of the other nucleons away. The less neutron-rich one is tried
    first.
    """
    z, a = nuclide
    for pairs in range(nearest, _FARTHEST_NEIGHBOUR + 1):
        for step in (2 * pairs, -2 * pairs):
            other = Nuclide(z, a - step) if z % 2 else Nuclide(z + step, a + step)
            if spin := ground_spin(tables, other):
                return spin
    return None
