"""Samples in which a layer or a reaction comes twice, as next to a Landau jump."""

import numpy as np

from magcrust.uncertainty.draws import Batch, CaptureRows, CrustTotals, LayerRows
from magcrust.uncertainty.statistics import Tally

IRON, NICKEL = 26056, 28062


def rows(kind, *values):
    return kind._make(map(np.array, zip(*values, strict=True)))


def tally_of_two_like_samples():
    layers = rows(
        LayerRows,
        (0, IRON, 0.0, 2.0, 10.0, 20.0, 7.0, 0.25),
        (0, NICKEL, 2.0, 3.0, 21.0, 30.0, 9.0, 0.125),
        (0, IRON, 3.0, 8.0, 31.0, 80.0, 7.5, 0.625),
    )
    captures = rows(CaptureRows, (0, 1, 2.5, 25.0, 2.0), (0, 1, 3.0, 31.0, 2.5))
    totals = rows(CrustTotals, (0.13, 8.0, 80.0))
    tally = Tally()
    for _ in range(2):
        tally.add(Batch(layers, captures, totals, sums=None, used=None, incomplete=0))
    return tally


def test_a_layer_that_comes_back_spans_both_parts_and_has_both_shares():
    assert list(zip(*tally_of_two_like_samples().layers(), strict=True)) == [
        (0, IRON, 0, 8, 10, 80, 7, 0.875),
        (1, IRON, 0, 8, 10, 80, 7, 0.875),
        (0, NICKEL, 2, 3, 21, 30, 9, 0.125),
        (1, NICKEL, 2, 3, 21, 30, 9, 0.125),
    ]


def test_a_reaction_that_comes_twice_counts_where_it_comes_first():
    found = list(zip(*tally_of_two_like_samples().captures(), strict=True))
    assert found == [(0, 1, 2.5, 25, 2), (1, 1, 2.5, 25, 2)]
