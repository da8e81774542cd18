"""The layers at zero field, for a plasma whose Gibbs energy may depend on Z and A in any way.

A nuclide has g = m + (Z/A) μ(Z, A, P) per nucleon (Eq. 26 of Chamel & Fantina 2022), and the lowest
wins. The proofs of `envelope` and the hull of `layers` need the plain lattice. Here only this is
used, which holds for any stable matter: dg/dP is the volume per nucleon, and that falls with P.

1. Every nuclide's g is estimated at the ends of a few spans of pressure. It is dropped from a span
   if, at both ends, it lies well above one nuclide that wins at an end.
2. The rest are solved for exactly. A span is cut up until its leader provably wins all of it, or
   provably crosses a single rival once. So no layer is too thin to find.
3. Newton's method finds the crossings.
"""

import math
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.constants import ELECTRON_MASS
from magcrust.errors import ConvergenceError
from magcrust.plasma.envelope import BOTTOM, END, TOP
from magcrust.plasma.roots import rising_root
from magcrust.plasma.solve import Plasma, Sequences

_NEUTRONS = -1  # in place of a nuclide's index
_SPANS = 16
# Per nucleon: far more than the gap between two nuclides can sag between the ends of a span.
_MARGIN = 0.003 / ELECTRON_MASS
_CUTS = np.array([0.25, 0.5, 0.75])  # of a span, in P^(1/4)
_NARROWEST = 1e-13  # relative width of a span that is given to its leader without proof


class Entrants(NamedTuple):
    """The nuclides, sorted by Z and then A, and free neutrons."""

    z: Integers
    a: Integers
    m: Floats  # [crust, nuclide]: the mass per nucleon
    neutron: float


class _Bids(NamedTuple):
    """One row for each phase that may win somewhere in a span."""

    span: Integers
    crust: Integers
    phase: Integers
    # At the span's ends: [row, TOP or BOTTOM].
    pressure: Floats
    gibbs: Floats
    volume: Floats

    def keep(self, chosen: Flags | Integers) -> "_Bids":
        return _Bids._make(values[chosen] for values in self)


def nodes(entrants: Entrants) -> Floats:
    """The ends of the first spans: from zero to past neutron drip, and closer near the surface."""
    z, a, m, neutron = entrants
    mu_at_drip = max(np.max((neutron - m.min(axis=0)) * a / z), 0.0)
    # With room for the lattice's attraction; and rounded, so that like masses get the same nodes.
    gamma = 20 * math.ceil(1.5 * (1 + mu_at_drip) / 20)
    return gamma**4 / (12 * math.pi**2) * np.linspace(0, 1, _SPANS + 1) ** 8


def follow_winner(
    plasma: Plasma, entrants: Entrants, pressure: Floats, mu: Floats, error: Floats
) -> Sequences:
    """Each crust's layers. ``mu`` estimates each nuclide's at the `nodes`, to within ``error``."""
    crust, span, phase = _shortlist(entrants, mu, error)
    ends = np.column_stack([pressure[span], pressure[span + 1]])
    bids = _Bids(
        crust * _SPANS + span, crust, phase, ends, *_solve(plasma, entrants, crust, phase, ends)
    )
    settled = []
    while len(bids.span):
        decided, undecided = _screen(bids)
        settled.append(decided)
        bids = _cut(plasma, entrants, undecided)
    bids = _Bids._make(np.concatenate(values) for values in zip(*settled, strict=True))
    # In each span the leader comes first, and then the rival that overtakes it, if any.
    bids = bids.keep(np.lexsort((bids.pressure[:, TOP], bids.crust)))
    return _as_layers(plasma, entrants, bids, _takeovers(plasma, entrants, bids))


def _shortlist(entrants: Entrants, mu: Floats, error: Floats) -> Integers:
    """The crust, the span and the phase of each bid that the estimates can't rule out."""
    y, bids = entrants.z / entrants.a, []
    plasma_part, doubt = y * mu, y * error
    for crust, m in enumerate(entrants.m):
        gibbs = m + plasma_part  # [node, nuclide]
        least, winner = gibbs - doubt, gibbs.argmin(axis=1)
        # A winner's own estimate is never too low, as a trial density can only raise its g.
        ceiling, node = gibbs[:, winner] + _MARGIN, np.arange(_SPANS)
        possible = least[:-1] < entrants.neutron + _MARGIN
        for best in (node, node + 1):
            possible &= (least[:-1] < ceiling[node, best, None]) | (
                least[1:] < ceiling[node + 1, best, None]
            )
        span, phase = np.nonzero(possible)
        span, phase = np.append(span, node), np.append(phase, np.full(_SPANS, _NEUTRONS))
        bids.append(np.stack([np.full(len(span), crust), span, phase]))
    return np.hstack(bids)


def _solve(
    plasma: Plasma, entrants: Entrants, crust: Integers, phase: Integers, pressure: Floats
) -> tuple[Floats, Floats]:
    """The Gibbs energy and the volume per nucleon of each phase, at its row of pressures."""
    gibbs, volume = np.full(pressure.shape, entrants.neutron), np.zeros(pressure.shape)
    nuclear = phase != _NEUTRONS
    i = phase[nuclear, None]
    z, a = entrants.z[i], entrants.a[i]
    found = plasma.states(pressure[nuclear], 0.0, z, a)
    gibbs[nuclear] = entrants.m[crust[nuclear, None], i] + z / a * found.mu
    volume[nuclear] = z / a / found.n
    return gibbs, volume


def _screen(bids: _Bids) -> tuple[_Bids, _Bids]:
    """Drop the bids that can't win. Return those of the spans that are decided, and the others."""
    bids = bids.keep(np.lexsort((bids.gibbs[:, TOP], bids.span)))
    _, first, span = np.unique(bids.span, return_index=True, return_inverse=True)
    leader = bids.keep(first[span])  # the winner at the top of each row's span
    leads = first[span] == np.arange(len(span))
    gap, width = bids.gibbs - leader.gibbs, bids.pressure[:, BOTTOM] - bids.pressure[:, TOP]
    # The gap's slope is the difference of the volumes.
    rises = bids.volume[:, BOTTOM] >= leader.volume[:, TOP]
    falls = bids.volume[:, TOP] <= leader.volume[:, BOTTOM]
    # Each g is concave: a rival's lies above its chord, and the leader's at most so far above.
    bulge = 0.25 * width * (leader.volume[:, TOP] - leader.volume[:, BOTTOM])
    beaten = rises | (gap.min(axis=1) >= np.where(falls, 0.0, bulge))
    rival = ~leads & ~beaten & (width > _NARROWEST * bids.pressure[:, BOTTOM])
    # A span is decided if it has no rival, or one whose gap falls all the way.
    decided = (np.bincount(span, rival * np.where(falls, 1, 2)) <= 1)[span]
    return bids.keep((leads | rival) & decided), bids.keep((leads | rival) & ~decided)


def _cut(plasma: Plasma, entrants: Entrants, bids: _Bids) -> _Bids:
    """The same bids, on each part of their spans."""
    top, bottom = bids.pressure.T[:, :, None] ** 0.25
    inner = (top + (bottom - top) * _CUTS) ** 4
    gibbs, volume = _solve(plasma, entrants, bids.crust, bids.phase, inner)

    def parts(ends: Floats, between: Floats) -> Floats:
        row = np.column_stack([ends[:, TOP], between, ends[:, BOTTOM]])
        return np.column_stack([row[:, :-1].ravel(), row[:, 1:].ravel()])

    count, (_, span) = len(_CUTS) + 1, np.unique(bids.span, return_inverse=True)
    return _Bids(
        span=(count * span[:, None] + np.arange(count)).ravel(),
        crust=np.repeat(bids.crust, count),
        phase=np.repeat(bids.phase, count),
        pressure=parts(bids.pressure, inner),
        gibbs=parts(bids.gibbs, gibbs),
        volume=parts(bids.volume, volume),
    )


def _takeovers(plasma: Plasma, entrants: Entrants, bids: _Bids) -> Floats:
    """The pressure from which each bid wins: a leader's span's top, or a rival's crossing."""
    start = bids.pressure[:, TOP].copy()
    rival = 1 + np.flatnonzero((np.diff(start) == 0) & (np.diff(bids.crust) == 0))

    def lead(pressure: Floats, i: Integers) -> tuple[Floats, Floats]:
        """How far the rival's Gibbs energy is below its leader's, and the slope of that."""
        both = np.concatenate([rival[i] - 1, rival[i]])
        at = np.tile(pressure, 2)[:, None]
        found = _solve(plasma, entrants, bids.crust[both], bids.phase[both], at)
        gibbs, volume = np.reshape(found, (2, 2, -1))
        return gibbs[0] - gibbs[1], volume[0] - volume[1]

    top, bottom = bids.pressure[rival].T
    above, below = (bids.gibbs[rival] - bids.gibbs[rival - 1]).T
    guess = (top**0.25 + (bottom**0.25 - top**0.25) * above / (above - below)) ** 4
    start[rival] = rising_root("a layer's end", lead, guess, top, bottom)
    return start


def _as_layers(plasma: Plasma, entrants: Entrants, bids: _Bids, start: Floats) -> Sequences:
    """Join the stretches that one nuclide wins, and solve for the matter at their ends."""
    is_last = np.diff(bids.crust, append=-1) != 0
    if (bids.phase[is_last] != _NEUTRONS).any():
        raise ConvergenceError("the corrections are so large that no neutron drip was found")
    wide = is_last | (np.diff(start, append=0.0) > 0)
    crust, phase, start = bids.crust[wide], bids.phase[wide], start[wide]
    new = (np.diff(phase, prepend=0) != 0) | (np.diff(crust, prepend=-1) != 0)
    crust, phase, start = crust[new], phase[new], start[new]
    layer = np.flatnonzero(phase != _NEUTRONS)
    ends, label = np.empty((len(layer), 2), END), phase[layer, None]
    ends["label"], ends["pressure"] = label, np.column_stack([start[layer], start[layer + 1]])
    found = plasma.states(ends["pressure"], 0.0, entrants.z[label], entrants.a[label])
    ends["s"], ends["n"], ends["mu"] = found.s, found.n, found.mu
    counts = np.bincount(crust[layer], minlength=len(entrants.m))
    return Sequences(counts, ends, np.zeros(len(layer), bool))
