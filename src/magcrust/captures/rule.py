"""Which weak transitions count between two neighbouring isobars, and how strong they are.

1. The user's strengths replace all others for the pairs that they name.
2. Otherwise every measured transition between bound levels counts.
3. From each of the two ground states, transitions are assumed to the other nuclide's levels
   (`nuclear.schemes`): the allowed ones, and the forbidden ones that lie below those. An allowed
   one has the log ft of ``--log-ft``, and a forbidden one its class's typical value. A ground state
   whose decay is measured gets no further branch but that to the other ground state.
4. The assumed ones are then made to agree with the measured half-lives (`captures.fitting`).

The rates use the allowed shape throughout. A first unique transition's published ft is f₁t, so it
is turned into the ft that gives the same laboratory rate with that shape: f₁t · f/f₁. Near a
capture's threshold the true shape, p² + q², is then under twice as large as that mean.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from magcrust._support.temperature import DEFAULT_LOG_FT, LOG_FT_RANGE
from magcrust.captures.fitting import Pair, fit_to_half_lives, joining
from magcrust.captures.laboratory import unique_shape
from magcrust.nuclear.guesses import Guesser
from magcrust.nuclear.levels import allowed_level
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.schemes import Known, Scheme, SchemeLevel, log_ft_group
from magcrust.nuclear.selection import FASTEST, Order, allowed_partner, order_of
from magcrust.nuclear.separation import beta_energy, neutron_threshold
from magcrust.nuclear.transitions import (
    ASSUMED,
    GUESS,
    MEASURED,
    SAME_LEVEL,
    SPINS,
    USER,
    Transition,
    daughter_of,
    listed_transitions,
)
from magcrust.nuclide import Nuclide

_WORTH_A_MARK = 1.9  # a little under 2, so that no rounding lets a factor 2 pass unmarked

Transitions = tuple[Transition, ...]

_listed = lru_cache(maxsize=4096)(listed_transitions)


@dataclass(frozen=True, eq=False)
class TransitionRule:
    """Called with a parent, it gives the pair's transitions. There is always one at least.

    >>> from magcrust import load_masses
    >>> from magcrust.nuclear.levels import shipped_levels
    >>> rule = TransitionRule(load_masses("ame2020")._data, Known.of([shipped_levels()], None))
    >>> for each in rule(Nuclide.parse("56V")):
    ...     print(each.parent_level, round(each.daughter_level, 3), each.log_ft, each.origin)
    0.0 0.0 3.86 measured
    0.0 1.129 5.0 spins
    """

    masses: MassEntries
    known: Known
    log_ft: float = DEFAULT_LOG_FT  # of an assumed allowed transition's β decay
    guesser: Guesser = field(default_factory=Guesser)
    _schemes: dict[Nuclide, Scheme] = field(default_factory=dict, init=False, repr=False)
    _found: dict[Nuclide, Transitions] = field(default_factory=dict, init=False, repr=False)

    def drawn(self, seed: int | Sequence[int]) -> "TransitionRule":
        """The same rule, with random values in place of the typical ones.

        They depend only on the seed and the nuclide. Measured and users' values stay. The allowed
        transitions' log ft values are shifted by as much as ``log_ft`` is from its default.
        """
        numbers = seed if isinstance(seed, Sequence) else [seed]
        return replace(self, guesser=Guesser(tuple(map(int, numbers))))

    def __call__(self, parent: Nuclide) -> Transitions:
        if parent not in self._found:
            self._found[parent] = self._transitions(parent)
        return self._found[parent]

    def _transitions(self, parent: Nuclide) -> Transitions:
        pair, strengths = self.pair(parent), self.known.strengths
        grounds = (pair.upper.ground.spin.twice_j + 1, pair.lower.ground.spin.twice_j + 1)
        if strengths and parent in strengths.data:
            return listed_transitions(parent, strengths, USER, grounds)
        measured = [
            _with_allowed_shape(pair, each)
            for each in _listed(parent, self.known.measured, MEASURED, grounds)
            if pair.upper.binds(each.parent_level) and pair.lower.binds(each.daughter_level)
        ]
        assumed = self._assumed(pair, measured)
        assumed = fit_to_half_lives(pair, measured, assumed, self.known.half_lives)
        found = sorted([*measured, *map(_rounded, assumed)], key=lambda each: each[:5])
        # No table may hold one that a half-life has slowed so far, and it would never act.
        slowest = LOG_FT_RANGE[1]
        kept = [each for each in found if each.log_ft <= slowest]
        if not any(each.parent_level == 0 for each in kept):
            kept.insert(0, found[0]._replace(log_ft=slowest))
        return tuple(kept)

    def pair(self, parent: Nuclide) -> Pair:
        """The two nuclides' levels, and the energy between their ground states."""
        daughter = daughter_of(parent)
        return Pair(
            self._scheme(parent), self._scheme(daughter), beta_energy(self.masses, daughter)
        )

    def _scheme(self, nuclide: Nuclide) -> Scheme:
        if nuclide not in self._schemes:
            threshold = neutron_threshold(self.masses, nuclide)
            self._schemes[nuclide] = Scheme(nuclide, self.known, self.guesser, threshold)
        return self._schemes[nuclide]

    def _assumed(self, pair: Pair, measured: Sequence[Transition]) -> list[Transition]:
        """A ground state with no other way to capture, or to decay, gets a highly forbidden one."""
        upper, lower = pair.upper.ground, pair.lower.ground
        found = self._captures(pair, [each for each in measured if each.parent_level == 0])
        if not any(each.parent_level == 0 for each in (*measured, *found)):
            found.append(self._transition(pair, upper, lower))
        if pair.energy > 0 and not any(each.daughter_level == 0 for each in measured):
            levels = [x for x in _reached(lower, pair.upper) if 0 < x.energy < pair.energy]
            if not (levels or any(each.daughter_level == 0 for each in found)):
                is_open = (x for x in pair.upper.levels(lower.spin) if x.energy < pair.energy)
                levels = [min(is_open, key=lambda x: abs(x.spin.twice_j - lower.spin.twice_j))]
            found += [self._transition(pair, level, lower) for level in levels]
        return found

    def _captures(self, pair: Pair, measured: Sequence[Transition]) -> list[Transition]:
        """Those assumed from the parent's ground state, beside its ``measured`` ones."""
        start, chosen = pair.upper.ground, self._chosen_level(pair)
        if chosen is None:
            levels = list(_reached(start, pair.lower))
        else:
            levels = [] if any(each.allowed for each in measured) else [chosen]
        # Where the parent's own capture is measured, the open levels that it doesn't feed are out.
        seen_up_to = -pair.energy if any(pair.released(each) < 0 for each in measured) else 0.0
        return [
            self._transition(pair, start, level, as_allowed=level is chosen)
            for level in levels
            if not 0 < level.energy < seen_up_to
            and all(abs(each.daughter_level - level.energy) > SAME_LEVEL for each in measured)
        ]

    def _chosen_level(self, pair: Pair) -> SchemeLevel | None:
        """The daughter's level, given by its energy alone, that the user sends captures to."""
        for table in self.known.levels:
            for energy, spin in table.data.get(pair.lower.nuclide, ()):
                if spin is None:
                    excited = allowed_partner(pair.upper.ground.spin)
                    return SchemeLevel(energy, excited if energy else pair.lower.ground.spin, True)
        return None

    def _transition(
        self, pair: Pair, upper: SchemeLevel, lower: SchemeLevel, as_allowed: bool = False
    ) -> Transition:
        """An assumed one, of the class that its spins give unless the user has chosen the level."""
        reached = allowed_partner(lower.spin) if as_allowed else upper.spin
        order = order_of(lower.spin, reached)
        log_ft = self.log_ft
        if order != Order.ALLOWED or self.guesser.seed is not None:
            which = (*upper.spin, *lower.spin)
            log_ft = self.guesser.value(log_ft_group(lower.spin, reached), pair.parent, which)
            log_ft += self.log_ft - DEFAULT_LOG_FT if order == Order.ALLOWED else 0.0
        origin = GUESS if upper.guessed or lower.guessed else SPINS
        return _with_allowed_shape(pair, joining(upper, lower, log_ft, origin, order))

    def beside(self, parent: Nuclide, neighbour: Nuclide) -> Transitions:
        """The ``neighbour`` pair's transitions whose levels are populated in ``parent``'s rates.

        The rates of a user's own pair must not hang on what is assumed next to it. They count the
        measured levels and, with no allowed capture measured, the lowest known one that is allowed.
        """
        given = self.known.strengths.data if self.known.strengths else {}
        found = self(neighbour)
        if {each.origin for each in given.get(parent, ())} != {USER}:
            return found
        # A table that we listed, and the user loads back, still tells which rows were assumed.
        origins = [x.origin for x in given.get(neighbour, ())] or [x.origin for x in found]
        firm = [x for x, origin in zip(found, origins, strict=True) if origin in (MEASURED, USER)]
        captures = [each for each in found if each.allowed and each.parent_level == 0]
        if not set(captures) & set(firm) and (level := allowed_level(self.known.levels, neighbour)):
            firm += [each for each in captures if math.isclose(each.daughter_level, level[0])]
        return tuple(firm)

    def misfit(self, parent: Nuclide) -> str:
        """A remark if the daughter's laboratory decay is over a factor 2 off its measured rate."""
        pair, life = self.pair(parent), self.known.half_lives.ground_state(daughter_of(parent))
        transitions = self(parent)
        if not (life and life.beta_rate) or transitions[0].origin == USER:
            return ""  # the reader of a user's file has its own check
        ratio = pair.ground_rate(transitions) / life.beta_rate
        if 1 / _WORTH_A_MARK <= ratio <= _WORTH_A_MARK:
            return ""
        name = pair.lower.nuclide
        return f"in the laboratory {name} would decay at {ratio:.2g} times its measured rate"

    def allowed_level(self, parent: Nuclide) -> tuple[float, str] | None:
        """As `nuclear.levels.allowed_level`, but with the guessed level where none is known."""
        if found := allowed_level(self.known.levels, parent):
            return found
        start = self._scheme(parent).ground.spin
        levels = self._scheme(daughter_of(parent)).levels(start)
        return next(((each.energy, GUESS) for each in levels if start.allows(each.spin)), None)

    def unknowns(self, parent: Nuclide) -> dict[str, float]:
        """The few numbers of a pair's captures that are not measured, by name.

        ``class`` is the `Order` between its ground states, ``log_ft`` is that of the capture to the
        lowest level, and ``level`` is the energy of the lowest guessed level that is allowed.
        """
        captures = [each for each in self(parent) if each.parent_level == 0]
        if not any(each.source == ASSUMED for each in captures):
            return {}
        pair, found = self.pair(parent), {}
        upper, lower, first = pair.upper.ground, pair.lower.ground, captures[0]
        if first.source == ASSUMED:
            found["log_ft"] = first.log_ft
        if (upper.guessed or lower.guessed) and (first.source == ASSUMED or first.daughter_level):
            found["class"] = float(order_of(upper.spin, lower.spin))
        guessed = (each for each in pair.lower.levels(upper.spin) if each.guessed)
        if level := next((each for each in guessed if upper.spin.allows(each.spin)), None):
            found["level"] = level.energy
        return found

    def describe(self, parent: Nuclide) -> str:
        """The pair's assumed captures in words, or nothing if it has none."""
        listed = ", ".join(
            _in_words(each)
            for each in self(parent)
            if each.source == ASSUMED and each.parent_level == 0
        )
        return listed and f"{parent} to {daughter_of(parent)}: {listed}"


def _in_words(capture: Transition) -> str:
    level = f"{capture.daughter_level:.2f} MeV" if capture.daughter_level else "the ground state"
    shape = " for the allowed shape" if capture.order == Order.UNIQUE else ""
    how = {SPINS: "from the spins", GUESS: "guessed"}.get(capture.origin, "from a half-life")
    return f"{capture.order.label} to {level} (log ft {capture.log_ft:.1f}{shape}, {how})"


def _reached(start: SchemeLevel, other: Scheme) -> Iterator[SchemeLevel]:
    """The allowed levels, and the forbidden ones below them, up to the second order."""
    is_past_allowed = False
    for level in other.levels(start.spin):
        order = order_of(start.spin, level.spin)
        if order == Order.ALLOWED or (order <= Order.SECOND and not is_past_allowed):
            yield level
        is_past_allowed |= order == Order.ALLOWED


def _with_allowed_shape(pair: Pair, transition: Transition) -> Transition:
    """A value that is too small to be log f₁t is taken as a plain log ft already."""
    if transition.order != Order.UNIQUE or transition.log_ft < FASTEST[Order.UNIQUE]:
        return transition
    shape = unique_shape(pair.parent, pair.released(transition))
    return transition._replace(log_ft=round(transition.log_ft - math.log10(shape), 3))


def _rounded(transition: Transition) -> Transition:
    """Up, to the digits that a table prints, and to no less than one may hold."""
    log_ft = max(math.ceil(transition.log_ft * 1000 - 1e-6) / 1000, LOG_FT_RANGE[0])
    return Transition(*transition[:4], log_ft, *transition[5:])
