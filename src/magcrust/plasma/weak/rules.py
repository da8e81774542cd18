"""Gauss rules that have the Fermi–Dirac occupation in their weight, tabulated for any degeneracy.

With d the distance from a threshold and f = 1 / (1 + exp((d − excess)/kT)), a rule gives

    ∫ φ(d) f dd  over d > 0   ≈   width · boltzmann_factor · Σ weight_i φ(width · position_i)

It is exact if φ is a fixed power of d times a polynomial. The positions and weights depend on
excess/kT alone, and are kept as cubics in excess / (|excess| + 8 kT), which runs from −1 to 1.

The nodes are the eigenvalues of the weight's Jacobi matrix (Golub & Welsch 1969).
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from magcrust._support.jit import fma, inlined
from magcrust._support.types import Floats

POSITION, WEIGHT = 0, 1

_THERMAL_WIDTH = 8.0  # kT
_PIECES, _TERMS = 96, 4
_OFFSETS = 0.5 + 0.5 * np.polynomial.chebyshev.chebpts1(_TERMS)
# The fine quadrature from which the rules are made has panels between these distances from the
# Fermi surface, in kT.
_FINE_EDGES = np.array([-np.inf, -30, -12, -4, 0, 1, 4, 12, 28, 55, 100])
_FINE_ORDER = 14


class RulePlace(NamedTuple):
    """Where a degeneracy lies in a rule's table, and the scale of its positions."""

    piece: np.uint64
    offset: float
    width: float


@cache
def _fine_quadrature() -> tuple[Floats, Floats]:
    """Positions and weights, [degeneracy, node], at each point that the cubics go through."""
    mapped = (2 * (np.arange(_PIECES)[:, None] + _OFFSETS) / _PIECES - 1).reshape(-1, 1)
    degeneracy = _THERMAL_WIDTH * mapped / (1 - np.abs(mapped))
    surface = np.maximum(degeneracy, 0)
    width = surface + _THERMAL_WIDTH
    edges = np.sqrt(np.maximum(surface + _FINE_EDGES, 0) / width)  # in sqrt(position)
    nodes, weights = np.polynomial.legendre.leggauss(_FINE_ORDER)
    half = np.diff(edges)[..., None] / 2
    roots = (edges[:, :-1, None] + half * (1 + nodes)).reshape(len(mapped), -1)
    occupation = 1 / (np.exp(degeneracy - surface) + np.exp(width * roots**2 - surface))
    positions = np.maximum(roots**2, 1e-100)  # an empty panel's nodes lie at zero
    return positions, 2 * roots * (half * weights).reshape(roots.shape) * occupation


def _gauss_rules(x: Floats, measure: Floats, order: int) -> tuple[Floats, Floats]:
    """Each row's Gauss rule, from the recurrence of its orthogonal polynomials (Golub–Welsch)."""
    total = measure.sum(axis=1, keepdims=True)
    jacobi = np.zeros((len(x), order + 1, order + 1))
    previous, current = np.zeros_like(x), np.sqrt(measure / total)
    for k in range(order):
        following = x * current
        jacobi[:, k, k] = np.vecdot(following, current)
        following -= jacobi[:, k, k, None] * current + jacobi[:, k, k - 1, None] * previous
        jacobi[:, k + 1, k] = np.sqrt(np.vecdot(following, following))
        previous, current = current, following / jacobi[:, k + 1, k, None]
    nodes, vectors = np.linalg.eigh(jacobi[:, :order, :order])
    return nodes, total * vectors[:, 0] ** 2


def fermi_rule(order: int, power: float, step: float = 1.0) -> Floats:
    """The rule that is exact for d^power times a polynomial in d^step.

    Its table is [piece, node, POSITION or WEIGHT, term of the cubic].
    """
    fine, measure = _fine_quadrature()
    nodes, weights = _gauss_rules(fine**step, measure * fine**power, order)
    positions = nodes ** (1 / step)
    values = np.stack([positions, weights / positions**power], axis=-1)
    to_cubic = np.linalg.inv(np.vander(_OFFSETS, increasing=True))
    cubics = np.einsum("ts,psnw->pnwt", to_cubic, values.reshape(_PIECES, _TERMS, order, 2))
    return np.ascontiguousarray(cubics)


@inlined
def rule_width(excess: float, kt: float) -> float:
    """The range of energies over which a rule's nodes spread, roughly."""
    return max(excess, 0.0) + _THERMAL_WIDTH * kt


@inlined
def rule_place(excess: float, kt: float) -> RulePlace:
    """Look up a degeneracy. ``excess`` and ``kt`` can't both be zero."""
    place = (0.5 * _PIECES) * (1.0 + excess / (abs(excess) + _THERMAL_WIDTH * kt))
    piece = max(min(int(place), _PIECES - 1), 0)
    return RulePlace(np.uint64(piece), place - piece, rule_width(excess, kt))


@inlined
def rule_value(rule: Floats, place: RulePlace, node: int, which: int) -> float:
    """A node's `POSITION` or `WEIGHT`, times the width."""
    value = rule[place.piece, node, which, _TERMS - 1]
    for power in range(_TERMS - 2, -1, -1):
        value = fma(value, place.offset, rule[place.piece, node, which, power])
    return value * place.width
