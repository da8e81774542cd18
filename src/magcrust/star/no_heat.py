"""Why a run released no heat, and what would.

The bottom of each layer is its first matter to capture. So its pressure P(b) is compared with the
threshold P_β(b) of the layer's first reaction that gives heat (Chamel & Fantina 2022, Eqs. 41–44),
as the share b of the field that is left falls from 1 to 0. If P never reaches P_β, the buried share
that would do is s = 1 − P0/P_β at zero field, since the matter ends under the weight P0/(1 − s).
"""

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.captures.chain import DOUBLE
from magcrust.crust.buried_field import MOST_SHARE
from magcrust.crust.layers import BOTTOM
from magcrust.nuclide import Nuclide
from magcrust.star.run import Problem

NO_HEAT = "no heat is released"  # how the sentence opens
_REMAINING = np.append(1.0, 1 - np.geomspace(1e-7, 1, 800))
_SPARE = 0.03  # of the share that is just enough, since a new share moves the layers a little


def why_no_heat(problem: Problem, least_remaining: float) -> str:
    """A sentence, given the least share of the field that the run left."""
    found, layers = problem.reactions, problem.layers
    warming = np.flatnonzero((found.kind == DOUBLE) | (found.heat > 0))
    if not warming.size:
        return f"{NO_HEAT}: every layer emits neutrons before any capture that gives heat"
    first = warming[np.unique(found.lane[warming], return_index=True)[1]]
    bottom = layers.pressure[found.lane[first], BOTTOM]
    load = problem.loading.load(bottom, _REMAINING[:, None])
    closeness = load.pressure / _thresholds(problem, first, load.b_star)
    opens = (closeness >= 1) & (closeness[0] < 1)
    if opens.any():
        when, which = np.argwhere(opens)[0]
        fall = (
            "does not fall"
            if least_remaining >= 1
            else f"falls by only {100 * (1 - least_remaining):.3g}%"
        )
        return (
            f"{NO_HEAT}: the field {fall} in this run. The first heat would come from "
            f"{_parent(problem, first[which])} once it has fallen by about "
            f"{100 * (1 - _REMAINING[when]):.2g}%: run for longer, or let it decay faster"
        )
    best = np.where(closeness[0] < 1, closeness.max(axis=0), 0.0)
    # With no field left, matter is under its whole weight, P/(1 − s), at zero field's thresholds.
    share = 1 - (bottom / _thresholds(problem, first, np.zeros(len(first)))).max()
    enough = np.clip(share + _SPARE, 0, MOST_SHARE)
    return (
        f"{NO_HEAT}: even the loss of the whole field would not compress any layer "
        f"enough. The nearest, {_parent(problem, first[best.argmax()])}, reaches "
        f"{100 * best.max():.3g}% of its threshold pressure. A stronger field would do it, or a "
        f"buried one that holds up more of the weight, as with --buried-share {enough:.2f}"
    )


def _thresholds(problem: Problem, k: Integers, b_star: Floats) -> Floats:
    found, plasma = problem.reactions, problem.layers.model.plasma
    onsets = plasma.onsets(found.z[k], found.gamma_beta[k], b_star, 0.0)
    return np.maximum(onsets.pressure.reshape(b_star.shape), np.finfo(float).tiny ** 0.5)


def _parent(problem: Problem, k: int) -> Nuclide:
    return Nuclide(int(problem.reactions.z[k]), int(problem.reactions.a[k]))
