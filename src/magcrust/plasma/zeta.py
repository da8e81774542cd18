"""The Hurwitz zeta function ζ(s, q) = Σ (q + k)^−s, continued to first arguments of either sign.

It is Eq. 15 of Chamel & Fantina (2022). The first terms are summed, and the Euler–Maclaurin formula
gives the rest.
"""

from math import factorial

from magcrust._support.types import Floats

# B₂, B₄, … B₂₄. With a second argument of SHIFT or more, the next term is below rounding.
BERNOULLI = (
    1 / 6,
    -1 / 30,
    1 / 42,
    -1 / 30,
    5 / 66,
    -691 / 2730,
    7 / 6,
    -3617 / 510,
    43867 / 798,
    -174611 / 330,
    854513 / 138,
    -236364091 / 2730,
)
SHIFT = 8


def leading_terms(s: Floats, q: Floats) -> Floats:
    """The three terms that Eq. 17 takes away from ζ(s, q)."""
    return q**-s * (q / (s - 1) + 0.5 + s / (12 * q))


def asymptotic_remainder(s: Floats, q: Floats) -> Floats:
    """Eq. 17 for q ≥ SHIFT: the Euler–Maclaurin terms from B₄ on."""
    factor = s * q ** (-s - 1)
    total = 0.0 * factor
    for k, bernoulli in enumerate(BERNOULLI[1:], start=2):
        factor = factor * (s + 2 * k - 3) * (s + 2 * k - 2) / (q * q)
        total = total + bernoulli / factorial(2 * k) * factor
    return total


def _head(s: Floats, q: Floats) -> Floats:
    """ζ(s, q) less the remainder at q + SHIFT."""
    return sum(((q + k) ** -s for k in range(SHIFT)), start=leading_terms(s, q + SHIFT))


def hurwitz(s: Floats, q: Floats) -> Floats:
    """Eq. 15, continued to s < 1."""
    return _head(s, q) + asymptotic_remainder(s, q + SHIFT)
