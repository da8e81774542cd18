"""Checking a file's strengths against physics, to catch a wrong unit, column or convention.

What can't be is an error, and what is only unlikely is a note. The tests are:

    selection rules  B(GT) joins levels of one parity with ΔJ ≤ 1, but not 0 to 0. Forbidden
                     transitions are slow (`nuclear.selection`)
    the sum rule     from any one level, ΣB(GT−) − ΣB(GT+) = 3 (N − Z) (Ikeda, Fujii & Fujita 1963)
    level densities  levels of one spin lie at least tens of keV apart near the ground state
    the half-life    a ground state's decays add up to ln 2/t½ = Σ ln 2 · f/ft, with AME2020's Q
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import TypeVar

import numpy as np

from magcrust.captures.laboratory import decay_integral
from magcrust.io.masses.known import known_excess
from magcrust.io.strengths.branches import HIGHEST_LEVEL, Branch
from magcrust.io.text.file import TextFile, listed
from magcrust.nuclear.halflives import half_life
from magcrust.nuclear.levels import ground_spin, shipped_levels
from magcrust.nuclear.transitions import FASTEST_FORBIDDEN, SAME_LEVEL, ListedLevel
from magcrust.nuclide import Nuclide

_QUICKEST_FIRST = 5.0  # log ft, of a transition that changes the parity with ΔJ ≤ 1
# Strength against the direction of the neutron excess is Pauli blocked: 56Fe's captures have 3,
# and 100Sn's, the most that is known, under 10.
_BLOCKED_STRENGTH = 10.0
_STRONGEST_CAPTURE = 3.5  # B(GT) to one level, with a neutron excess; log ft values start here
_CROWDED = 0.02  # MeV, below which no nucleus has two excited levels of one spin
_PATTERN = 6  # rows, from which on a regular column is no chance
# Shell models get half-lives to a factor of 2 or 3, and a file may leave minor branches out.
_TOO_QUICK, _TOO_SLOW = 3.0, 10.0

_Key = TypeVar("_Key", bound=Hashable)


def physics_notes(text: TextFile, branches: Sequence[Branch]) -> list[str]:
    """What is unlikely in the pairs that hold rows of the user's own."""
    theirs = [each for each in branches if not each.is_ours]
    pairs = {each.upper.nuclide for each in theirs}
    whole = [each for each in branches if each.upper.nuclide in pairs]
    _require_spaced_levels(text, theirs)
    findings = [
        ("transitions too quick for their spins, which may be 2J", _too_quick(text, theirs)),
        ("ground states with twice the known spin, which may be 2J", _doubled_spins(theirs)),
        ("levels far lower than any known, which may be in MeV", _low_levels(theirs)),
        ("more B(GT) than the Ikeda sum rule leaves room for", _over_the_sum_rule(text, whole)),
        ("captures whose B(GT) is so large that it may be a log ft", _like_log_ft(text, theirs)),
        ("B(GT) that rise with every level, as a running sum does", _patterned(theirs, _rises)),
        ("B(GT) on an even grid, which must not be per MeV", _patterned(theirs, _is_binned)),
        ("half-lives far from the measured ones, as only its rows count", _half_lives(whole)),
        ("no row for a ground state, which then captures only when hot", _cut_off_ground(whole)),
    ]
    return [
        f"{text.name} has {what}: {listed(found)}"
        for what, cases in findings
        if (found := list(dict.fromkeys(cases)))
    ]


def _grouped(branches: Sequence[Branch], key: Callable[[Branch], _Key]) -> dict[_Key, list[Branch]]:
    groups: dict[_Key, list[Branch]] = {}
    for each in branches:
        groups.setdefault(key(each), []).append(each)
    return groups


def _from_each_level(branches: Sequence[Branch]) -> Iterator[list[Branch]]:
    """The branches that leave one level in one direction."""
    yield from _grouped(branches, lambda each: (*each.start[:2], each.is_capture)).values()


def _too_quick(text: TextFile, branches: Sequence[Branch]) -> Iterator[str]:
    for each in branches:
        start, end = each.start.level, each.end.level
        far = abs(each.start.weight - each.end.weight) > 2
        flips = start.parity and end.parity and start.parity != end.parity
        both_zero = each.start.weight == each.end.weight == 1
        if each.is_gamow_teller and (far or flips or both_zero):
            raise text.error(
                f"B(GT) can't join J = {start.spin_text} to {end.spin_text}. If the spins are 2J, "
                "say so in the header, as in parent_2j; for a forbidden transition, give log_ft",
                each.line,
            )
        # Between analogue states, near N = Z, the Fermi operator joins 0+ to 0+ quickly.
        nuclide = each.start.nuclide
        hindered = far or (both_zero and not flips and nuclide.n - nuclide.z > 2)
        if each.log_ft < (FASTEST_FORBIDDEN if hindered else _QUICKEST_FIRST if flips else 0):
            yield text.place(each.line)


def _levels(branches: Sequence[Branch]) -> dict[Nuclide, set[ListedLevel]]:
    levels: dict[Nuclide, set[ListedLevel]] = {}
    for each in branches:
        for nuclide, level, _ in (each.start, each.end):
            levels.setdefault(nuclide, set()).add(level)
    return levels


def _doubled_spins(branches: Sequence[Branch]) -> Iterator[str]:
    for nuclide, levels in _levels(branches).items():
        known = ground_spin([shipped_levels()], nuclide)
        doubled = known and known.twice_j and (0, 2 * known.twice_j) in {one[:2] for one in levels}
        if doubled and all((one.twice_j or 0) % 4 == 0 for one in levels):
            yield str(nuclide)


def _require_spaced_levels(text: TextFile, branches: Sequence[Branch]) -> None:
    for group in _grouped(branches, lambda each: each.direction).values():
        for nuclide, levels in _levels(group).items():
            low = Counter(one.twice_j for one in levels if 0 < one.energy < _CROWDED)
            if (most := max(low.values(), default=0)) > 1:
                raise text.error(
                    f"{nuclide} can't have {most} levels of one spin within {1000 * _CROWDED:g} "
                    "keV of its ground state: if they are in MeV, say so in the header"
                )


def _low_levels(branches: Sequence[Branch]) -> Iterator[str]:
    """Levels in an even-even nuclide's gap, or unknown ones in a file that has only low ones.

    Those in MeV under a header that says keV all come out below a thousandth of the highest.
    """
    by_nuclide = _levels(branches)
    highest = max((one.energy for levels in by_nuclide.values() for one in levels), default=0)
    for nuclide, levels in by_nuclide.items():
        if not (lowest := min((one.energy for one in levels if one.energy), default=0)):
            continue
        known = [one.energy for one in shipped_levels().data.get(nuclide, ()) if one.energy]
        is_known = any(abs(energy - lowest) < min(SAME_LEVEL, energy / 10) for energy in known)
        in_gap = nuclide.z % 2 == nuclide.a % 2 == 0 and lowest < min(known, default=0) / 2
        if in_gap or (highest < HIGHEST_LEVEL / 1000 and not is_known):
            yield f"{nuclide} at {1000 * lowest:.4g} keV"


def _over_the_sum_rule(text: TextFile, branches: Sequence[Branch]) -> Iterator[str]:
    for group in _from_each_level(branches):
        first, total = group[0], sum(each.strength for each in group)
        nuclide = first.start.nuclide
        turning, other = (nuclide.z, nuclide.n) if first.is_capture else (nuclide.n, nuclide.z)
        if first.is_gamow_teller and total > 3 * turning * (1 + 1e-9):
            raise text.error(
                f"the B(GT) from {nuclide} add up to {total:.3g}, but the sum rule gives no "
                "nucleon more than 3: check for a percentage or a power of ten",
                first.line,
            )
        if total > 3 * max(turning - other, 0) + _BLOCKED_STRENGTH:
            yield f"{total:.3g} from {nuclide}"


def _like_log_ft(text: TextFile, branches: Sequence[Branch]) -> Iterator[str]:
    for each in branches:
        is_blocked = each.is_capture and each.start.nuclide.n > each.start.nuclide.z
        if each.is_gamow_teller and is_blocked and each.strength > _STRONGEST_CAPTURE:
            yield text.place(each.line)


def _patterned(branches: Sequence[Branch], test: Callable[[list[Branch]], bool]) -> Iterator[str]:
    for group in _from_each_level([each for each in branches if each.is_gamow_teller]):
        if len(group) >= _PATTERN and test(sorted(group, key=lambda each: each.end.level.energy)):
            yield f"from {group[0].start.nuclide}"


def _rises(group: list[Branch]) -> bool:
    steps = np.diff([each.strength for each in group])
    return bool((steps >= 0).all() and steps.any())


def _is_binned(group: list[Branch]) -> bool:
    steps = np.diff([each.end.level.energy for each in group])
    return bool(np.allclose(steps, steps[0], rtol=1e-3, atol=0))


def _half_lives(branches: Sequence[Branch]) -> Iterator[str]:
    decays = [each for each in branches if each.lower.level.energy == 0]
    for nuclide, group in _grouped(decays, lambda each: each.lower.nuclide).items():
        product, measured = group[0].upper.nuclide, half_life(nuclide)
        if measured is None:
            continue
        q = known_excess(nuclide) - known_excess(product)
        rate = math.log(2) * sum(
            decay_integral(product, q - each.upper.level.energy) / 10**each.decay_log_ft
            for each in group
        )
        # A table of captures isn't meant to hold the whole decay.
        expected = 0 if all(each.is_capture for each in group) else measured.beta_rate or 0
        if rate > _TOO_QUICK * measured.rate or rate < expected / _TOO_SLOW:
            seconds = f"{math.log(2) / rate:.2g} s" if rate else "infinity"
            yield f"{nuclide} ({seconds}, not {measured.seconds:.2g} s)"


def _cut_off_ground(branches: Sequence[Branch]) -> Iterator[str]:
    for parent, group in _grouped(branches, lambda each: each.upper.nuclide).items():
        if all(each.upper.level.energy for each in group):
            yield str(parent)
