"""The arrays that the network's kernels read and write, with named fields.

Isobar j + 1 has one proton fewer than isobar j, and the two make *pair* j. A pair has two
*channels*: one for each `Process`, which empties the isobar ``pair + process``. Energies are in
electron units, and times in years.
"""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from magcrust._support.types import Floats

Records: TypeAlias = NDArray[Any]

START, MIDDLE, END = 0, 1, 2  # where a stretch is sampled


def _record(**fields: type) -> np.dtype[Any]:
    return np.dtype((np.record, np.dtype(list(fields.items()), align=True)))


ISOBAR = _record(
    z=float,
    kappa=float,  # its lattice, as in `plasma.matter`
    cost=float,  # −Q of its capture, between ground states
    emission_cost=float,  # −Q of its capture with neutron emission; infinite if it has none
    reaction=np.int64,  # the cold reaction that its capture is part of, or −1
    is_parent=np.bool_,  # of that reaction
    first_transition=np.int64,  # its pair's transitions end where the next isobar's start
    first_level=np.int64,  # likewise; the ground state comes first
)
TRANSITION = _record(
    parent_level=float,
    daughter_level=float,
    strength=float,  # (2J + 1) ln 2/ft, which detailed balance makes the same both ways
    assumed=np.bool_,
)
LEVEL = _record(energy=float, weight=float)

# An isobar's matter at one place on the path, and the surplus of its capture there.
SAMPLE = _record(known=np.bool_, s=float, n=float, mu=float, root_n=float, surplus=float)
# A channel at one place: ln of its rate, and the mean energy of its neutrinos.
RATE = _record(known=np.bool_, log_rate=float, neutrino=float)
# A pair over one stretch.
PAIR = _record(
    known=np.bool_,
    lowest=float,  # bounds on the surplus
    highest=float,
    unseen=float,  # how far the surplus may stray from the parabola through its samples
    reach=float,  # a bound on the share of the nuclei that will be the pair's parent
    may_emit=np.bool_,
)
# A channel over one stretch.
CHANNEL = _record(
    estimate=float,  # roughly its highest rate; negative until that is needed
    active=np.bool_,
    rough=np.bool_,  # too bent for a parabola, so its samples are joined by straight lines
)
# What has become of an isobar and its pair so far, per starting nucleus.
STOCK = _record(
    abundance=float,
    emitted=float,
    passed=float,  # net captures
    released=float,  # Gibbs energy
    lost=float,  # to neutrinos
    half_time=float,  # when `passed` first reached one half
)
# A pair at one instant: rates per nucleus, and the neutrinos' power per nucleus.
INSTANT = _record(
    capture=float,
    decay=float,
    emission=float,
    capture_loss=float,
    decay_loss=float,
    surplus=float,
)
# The outcome of a trial step: the new abundance, and what it adds to the rest of `STOCK`.
TRIAL = _record(
    abundance=float,
    emitted=float,
    passed=float,
    released=float,
    lost=float,
    before=float,  # the elimination's own
    per_pivot=float,
)


class NuclearData(NamedTuple):
    """A network as the kernels take it."""

    isobars: Records  # with one more than can exist: what the last would capture into
    transitions: Records
    levels: Records
    fermi: Floats  # [pair]: its Coulomb factor's table


class ElementPath(NamedTuple):
    """The given points of one element's path. Between them all is linear in time."""

    time: Floats
    pressure: Floats
    b_star: Floats
    kt: Floats
    distance: Floats  # grows with every change of the other three, and hardly while they rest


class Workspace(NamedTuple):
    """The solver's memory for one element."""

    samples: Records  # [START to END, isobar]
    rates: Records  # [START to END, pair, channel]
    pairs: Records
    channels: Records  # [pair, channel]
    stock: Records  # [isobar]
    instants: Records  # [2, pair]
    trials: Records  # [2, isobar]
    estimates: Floats  # [transition]


def workspace(data: NuclearData) -> Workspace:
    """Room for one thread to follow elements of this network."""
    count = len(data.isobars) - 1
    return Workspace(
        np.zeros((3, count + 1), SAMPLE),
        np.zeros((3, count, 2), RATE),
        np.zeros(count, PAIR),
        np.zeros((count, 2), CHANNEL),
        np.zeros(count, STOCK),
        np.zeros((2, count), INSTANT),
        np.zeros((2, count), TRIAL),
        np.zeros(len(data.transitions)),
    )
