"""The log ft values in ENSDF's β⁻, β⁺ and electron-capture decay data sets.

docs/rates.md says how each of the format's doubtful cases is treated, and why.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from magcrust._support.temperature import LOG_FT_RANGE
from magcrust.nuclear.transitions import ListedLevel, listed_level
from magcrust.nuclide import CHARGES, Nuclide

# The columns of a card.
NUCLIDE, KIND, TITLE, DATE, FLAG = slice(0, 5), slice(5, 9), slice(9, 39), slice(74, 80), 79
ENERGY, ENERGY_ERROR, SPIN = slice(9, 19), slice(19, 21), slice(21, 39)
LOG_FT, LOG_FT_ERROR = slice(41, 49), slice(49, 55)

# No delayed particles (B-N, ECP) and no ions (187RE[+75]).
_DECAY = re.compile(r"[0-9]+[A-Z]{1,2} +(?P<mode>B-|B\+|EC) DECAY(?P<remark>.*)")
_DOUBTFUL_SET = re.compile(r"MIXED|TENTATIVE|\?|\(.*(?<!E)\+.*\)")
_ABSOLUTE = re.compile(r"[0-9]+\.?[0-9]*(E[-+]?[0-9])?")  # not 0+X, nor SN+12
_NOT_MEASURED = {"LT", "LE", "GT", "GE", "SY", "CA"}


class Branch(NamedTuple):
    """A decay to one level."""

    level: ListedLevel
    log_ft: str  # with the digits that ENSDF prints


class DecaySet(NamedTuple):
    """The decay of one level of one nuclide."""

    nuclide: Nuclide
    mode: str  # "B-", or "EC" for capture and β⁺ decay alike
    level: ListedLevel
    branches: list[Branch]
    date: str


def decays(lines: Iterable[str]) -> list[DecaySet]:
    """Each level's decay. Of several data sets, the latest is taken, and then the fullest."""
    found = sorted(_data_sets(lines), key=lambda each: (each.date, len(each.branches)))
    latest = {(each.nuclide, each.mode, each.level.energy): each for each in found}
    return [latest[key] for key in sorted(latest)]


def _data_sets(lines: Iterable[str]) -> Iterator[DecaySet]:
    for filled, block in groupby(lines, key=lambda line: bool(line.strip())):
        if not filled:
            continue
        title, *cards = (line.ljust(80) for line in block)
        named = _DECAY.match(title[TITLE])
        if not named or _DOUBTFUL_SET.search(named["remark"]):
            continue
        parents = [card for card in cards if card[KIND].startswith("  P")]
        if len(parents) != 1:  # a source of several isomers, whose branches aren't told apart
            continue
        nuclide, product = _nuclide(parents[0]), _nuclide(title)
        mode = "B-" if named["mode"] == "B-" else "EC"
        if not nuclide or product != Nuclide(nuclide.z + (1 if mode == "B-" else -1), nuclide.a):
            continue
        level, branches = _level(parents[0], nuclide.a), list(_branches(cards, nuclide.a))
        if level and branches:
            yield DecaySet(nuclide, mode, level, branches, title[DATE])


def _nuclide(card: str) -> Nuclide | None:
    z = CHARGES.get(card[NUCLIDE][3:].strip().lower())
    return Nuclide(z, int(card[NUCLIDE][:3])) if z else None


def _level(card: str, a: int) -> ListedLevel | None:
    """The level on a P or an L card, if its energy above the ground state is measured."""
    energy = card[ENERGY].strip()
    if not _ABSOLUTE.fullmatch(energy):
        return None
    if float(energy) and (card[ENERGY_ERROR] in _NOT_MEASURED or card[FLAG] == "S"):
        return None
    level = listed_level(float(energy) / 1000, card[SPIN].strip())
    suits = level.twice_j is not None and level.twice_j % 2 == a % 2
    return level if suits else ListedLevel(level.energy)


def _branches(cards: list[str], a: int) -> Iterator[Branch]:
    """A B or an E card belongs to the L card above it; ahead of all of those it is unplaced."""
    level = None
    for card in cards:
        if card[KIND] == "  L ":
            level = _level(card, a)
        elif card[KIND] in ("  B ", "  E ") and level and (log_ft := card[LOG_FT].strip()):
            firm = card[LOG_FT_ERROR].strip() not in _NOT_MEASURED and card[FLAG] not in "?S"
            if firm and float(log_ft) >= LOG_FT_RANGE[0]:
                yield Branch(level, log_ft)
