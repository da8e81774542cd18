"""How the net heat responds to the temperature: the nodes of a source with a temperature axis.

The heat is tabulated at some fixed temperatures T_k. Between two of them a source takes

    E(T) = E_k + w (E_k+1 − E_k),    w = (exp(f x) − 1) / (exp(f) − 1),

where x runs from 0 to 1 in ln T. That is linear in T^p, with f = p ln(T_k+1/T_k) e-folds. The loss
to neutrinos grows as T⁵ in an Urca shell, and far faster where a shell is only about to open, so
each interval has its own exponent.

The total's logarithm is smooth in ln T. So polynomials through the neighbouring nodes tell what it
does inside an interval, and the exponent is the one that comes closest to all of them. What it
misses them by is the interval's doubt. Intervals are halved until no doubt is left that matters.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from magcrust._support.types import Floats, Integers

ACCURACY = 0.05  # of the total at any fixed temperature: what a source promises
MOST_NODES = 48
# Intervals are halved until these are met. The first leaves room for the error of each run.
_TOTAL_DOUBT, _SPREAD_DOUBT = 0.015, 0.08
_SEEDS = (4e7, 1.3e8, 3e8, 5.5e8, 1e9, 1.8e9, 3.2e9)  # K: the first nodes, beside the range's ends
_FEWEST_NODES = 4  # for a cubic
_NARROWEST = 0.005  # in ln T: an interval that is still in doubt holds a jump
_INSIDE = np.linspace(0, 1, 9)[1:-1]  # the values of x at which an interval is judged
_E_FOLDS = np.geomspace(0.01, 100, 1000)  # those that are tried
_GENTLE = 0.002  # the doubt that an e-fold counts for, so that a flat total gets few
_BLOCKS = 12  # of times and of masses, over which the heat's spread is judged


class Response(NamedTuple):
    """Tables at rising temperatures, and how to interpolate between them."""

    kelvin: Floats  # [node]
    tables: Floats  # [node, time, mass]: cumulative energy
    exponent: Floats  # [interval]
    doubt: Floats  # [interval]: of the total, over the larger of itself and the scale


def choose_nodes(
    tables_at: Callable[[Floats], list[Floats]], low: float, high: float, scale: float
) -> Response:
    """Tabulate from ``low`` to ``high`` K. Errors count against the total, or ``scale`` if larger.

    ``tables_at`` gives the cumulative energy by [time, mass] at each of some temperatures.
    """
    known: dict[float, Floats] = {}
    new = _first_nodes(low, high)
    while new.size:
        known |= zip(new.tolist(), tables_at(new), strict=True)
        kelvin = np.array(sorted(known))
        tables, widths = np.array([known[t] for t in kelvin]), np.diff(np.log(kelvin))
        totals = tables[:, -1, -1]
        e_folds, doubt = np.transpose([_fit(kelvin, totals, k, scale) for k in range(len(widths))])
        need = np.maximum(
            doubt / _TOTAL_DOUBT, _spread_doubt(tables, e_folds, scale) / _SPREAD_DOUBT
        )
        worst = _to_halve(np.where(widths > _NARROWEST, need, 0.0))[: MOST_NODES - len(kelvin)]
        new = np.sqrt(kelvin[worst] * kelvin[worst + 1])
    return Response(kelvin, tables, e_folds / widths, doubt)


def _first_nodes(low: float, high: float) -> Floats:
    nodes = np.array([low, *(t for t in _SEEDS if 1.25 * low < t < high / 1.25), high])
    return nodes if len(nodes) >= _FEWEST_NODES else np.geomspace(low, high, _FEWEST_NODES)


def _weight(e_folds: Floats, x: Floats | float) -> Floats:
    return np.expm1(e_folds * x) / np.expm1(e_folds)


def _fit(kelvin: Floats, totals: Floats, k: int, scale: float) -> tuple[float, float]:
    """The best e-folds for the interval that starts at node ``k``, and its doubt."""
    guesses = _guesses(kelvin, totals, k, scale)
    tried = totals[k] + _weight(_E_FOLDS[:, None, None], _INSIDE) * (totals[k + 1] - totals[k])
    misses = (np.abs(tried - guesses) / np.maximum(np.abs(guesses), scale)).max(axis=(1, 2))
    best = np.argmin(misses + _GENTLE * _E_FOLDS)
    return _E_FOLDS[best], misses[best]


def _guesses(kelvin: Floats, totals: Floats, k: int, scale: float) -> Floats:
    """The total inside an interval, by two parabolas and a cubic through the nearest nodes."""
    first = min(max(k - 1, 0), len(kelvin) - _FEWEST_NODES)
    one, other = (i for i in range(first, first + _FEWEST_NODES) if i not in (k, k + 1))
    x = np.log(kelvin / kelvin[k]) / np.log(kelvin[k + 1] / kelvin[k])
    # The total may change its sign. Its distance below this never does.
    ceiling = max(totals.max(), 0.0) + scale / 4
    y = np.log(ceiling - totals)
    sets = ([k, k + 1, *more] for more in ([one], [other], [one, other]))
    logs = np.array([Polynomial.fit(x[i], y[i], len(i) - 1)(_INSIDE) for i in sets])
    return ceiling - np.exp(np.minimum(logs, y.max() + 1))  # a wild one must not overflow


def _spread_doubt(tables: Floats, e_folds: Floats, scale: float) -> Floats:
    """By interval, the share of the heat that is put in the wrong time or place at its middle.

    One exponent serves a whole table. Here each block of it is interpolated in its own logarithm.
    """
    times, masses = (_block_edges(x) for x in (tables[..., -1], tables[:, -1]))
    blocks = np.diff(np.diff(tables[:, times][:, :, masses], axis=1), axis=2)
    colder, hotter, unit = blocks[:-1], blocks[1:], scale / _BLOCKS**2
    own = unit * np.sinh((np.arcsinh(colder / unit) + np.arcsinh(hotter / unit)) / 2)
    shared = colder + _weight(e_folds, 0.5)[:, None, None] * (hotter - colder)
    return np.abs(shared - own).sum(axis=(1, 2)) / np.maximum(np.abs(own).sum(axis=(1, 2)), scale)


def _block_edges(cumulative: Floats) -> Integers:
    """Indices that share out the heat of all the nodes, each counting alike, about evenly."""
    change = np.abs(np.diff(cumulative, prepend=0.0)).cumsum(axis=1)
    progress = (change / np.maximum(change[:, -1:], np.finfo(float).tiny)).sum(axis=0)
    inner = np.searchsorted(progress, np.linspace(0, progress[-1], _BLOCKS + 1)[1:-1])
    return np.unique([0, *inner, len(progress) - 1])


def _to_halve(need: Floats) -> Integers:
    """The intervals in more need than 1 and than their neighbours, which may then be spared."""
    beside = np.pad(need, 1)
    peaks = np.flatnonzero((need > 1) & (need >= beside[:-2]) & (need >= beside[2:]))
    return peaks[np.argsort(-need[peaks], kind="stable")]
