"""Rules for the slowest electrons, which have the density of states and F in their weights.

Both are singular at E = 1, and take a plain quadrature several panels. Here, for a reach K that is
a power of two,

    ∫ D F φ dE  from E = 1 to 1 + K   ≈   Σ weight_i φ(1 + K · NODES_i)

which is exact if φ is a polynomial of degree seven. One set of weights is for no field. The other
is for the lowest Landau level, with D over B*/2.

The weights solve Σ weight_i NODES_i^k = ∫ D F ((E − 1)/K)^k dE, with D and F as in `plasma.weak`.
"""

import math
from collections.abc import Callable

import numpy as np

from magcrust._support.jit import inlined
from magcrust._support.types import Floats
from magcrust.plasma.weak.window import SLOWEST, SLOWEST_KINETIC

NODES = 0.5 + 0.5 * np.polynomial.chebyshev.chebpts1(8)
_REACHES = 2.0 ** np.arange(-13, 4)
SHORTEST_REACH = float(_REACHES[0])
WEIGHTS = 2 * len(_REACHES) * len(NODES)
_FINE_ORDER = 10


def slow_weights(fermi: Callable[[Floats], Floats]) -> Floats:
    """[reach, no field or a field, node], flattened, for F as a function of the momentum."""
    # A fine quadrature in sqrt(E − 1), with a panel for each reach.
    edges = np.sqrt([0.0, SLOWEST_KINETIC, *_REACHES])
    nodes, weights = np.polynomial.legendre.leggauss(_FINE_ORDER)
    half = np.diff(edges)[:, None] / 2
    root = (edges[:-1, None] + half * (1 + nodes)).ravel()
    kinetic, step = root**2, 2 * root * (half * weights).ravel()
    momentum = np.sqrt(kinetic * (kinetic + 2))
    free = momentum * fermi(momentum)
    lowest_level = fermi(np.maximum(momentum, SLOWEST)) / momentum
    measures = np.stack([free, lowest_level]) * (1 + kinetic) * step

    share = kinetic / _REACHES[:, None]
    powers = np.where(share < 1, share, 0.0)[..., None] ** np.arange(len(NODES))
    moments = np.einsum("kf,rf,rfp->rkp", measures, share < 1, powers)
    return (moments @ np.linalg.inv(np.vander(NODES, increasing=True))).ravel()


@inlined
def slow_rule(longest: float, has_field: bool) -> tuple[float, int]:
    """The greatest reach up to ``longest``, and where among `slow_weights` its own begin."""
    octave = min(int(math.log2(longest / SHORTEST_REACH)), len(_REACHES) - 1)
    return _REACHES[octave], (2 * octave + int(has_field)) * len(NODES)
