"""The history of the matter between two elements, from those of the elements themselves.

A cold reaction is over in one element long before it starts in the next. So the matter in the half
of a cell next to an element is given that element's cumulative energy E, shifted to react when its
own turn comes:

    Ē(t) = mean over turns τ of E(w_τ(t)).

The turns are spread evenly from the time at which half of the element has reacted to halfway to
its neighbour's. The warp w_τ is piecewise linear, takes τ to the element's own half time, and
leaves the ends of a window fixed. So the shifts change no total, and keep the power from coming in
one burst for each element. The window ends where the temperature has changed, since an outburst
strikes all the matter at once and must stay where it is. The method is this project's own.
"""

import numpy as np

from magcrust._support.jit import entry, kernel
from magcrust._support.types import Floats, IntVector, Matrix, OutMatrix, OutVector, Vector

_SHIFTS_A_STEP, _MOST_SHIFTS = 4, 200  # in half a cell, for each time step that it takes to react
_STEADY = 0.05  # the share by which the temperature may change within a window

# The columns of an element's *moments*, which have a row for each reaction. It is half through at
# OWN, or at SEEN as its history shows it, which knows only the run's times; NaN for never.
OWN, SEEN, OPENS, CLOSES = range(4)


def windows(time: Floats, kelvin: Floats, half_time: Floats) -> Floats:
    """For one element, the times before and after each half time at which its window ends."""
    own = np.interp(half_time, time, kelvin)[:, None]
    steady = np.abs(kelvin - own) <= _STEADY * own
    before = time < half_time[:, None]
    first = np.where(~steady & before, np.arange(len(time)) + 1, 0).max(axis=1)
    last = np.where(~steady & ~before, np.arange(len(time)) - 1, len(time) - 1).min(axis=1)
    return np.column_stack([time[first], time[last]])


@entry
def add_half_cell(
    time: Vector,
    reactions: IntVector,
    net_heat: Matrix,
    neutrino_loss: Matrix,
    moments: Matrix,
    neighbours: Matrix,
    erg: float,
    lapse: float,
    scratch: OutMatrix,
    energy: OutMatrix,
    redshifted: OutMatrix,
    neutrinos: OutMatrix,
    here: OutVector,
) -> None:
    """Add ``erg`` times each step's change of Ē to a layer's sums by reaction, and to ``here``.

    ``net_heat`` and ``neutrino_loss`` are E, with a row for each of the element's ``reactions``.
    """
    heat, loss = scratch[0], scratch[1]
    for row in range(len(reactions)):
        k = reactions[row]
        _shift(time, net_heat[row], moments[k], neighbours[k, OWN], heat)
        _shift(time, neutrino_loss[row], moments[k], neighbours[k, OWN], loss)
        for step in range(len(here)):
            kept = erg * (heat[step + 1] - heat[step])
            here[step] += kept
            energy[k, step] += kept
            redshifted[k, step] += kept * lapse
            neutrinos[k, step] += erg * (loss[step + 1] - loss[step])


@kernel
def _shift(time: Floats, values: Floats, moments: Floats, neighbours: float, mean: Floats) -> None:
    """Fill in Ē, given E and the neighbour's half time."""
    for i in range(len(time)):
        mean[i] = values[i]
    own, seen, opens, closes = moments[OWN], moments[SEEN], moments[OPENS], moments[CLOSES]
    if not (opens < own < closes and opens < seen < closes and time[0] < neighbours < time[-1]):
        return
    halfway = 0.5 * (own + min(max(neighbours, opens), closes))
    steps = abs(_count_before(time, halfway) - _count_before(time, own)) + 1
    shifts = min(_SHIFTS_A_STEP * steps, _MOST_SHIFTS)
    first, last = _count_before(time, opens), _count_before(time, closes)
    for shift in range(shifts):
        turn, j = own + (halfway - own) * (shift + 0.5) / shifts, first
        for i in range(first + 1, last):
            if time[i] <= turn:
                warped = opens + (seen - opens) * (time[i] - opens) / (turn - opens)
            else:
                warped = min(seen + (closes - seen) * (time[i] - turn) / (closes - turn), closes)
            while time[j + 1] < warped:
                j += 1
            share = (warped - time[j]) / (time[j + 1] - time[j])
            mean[i] += (values[j] + share * (values[j + 1] - values[j]) - values[i]) / shifts


@kernel
def _count_before(time: Floats, moment: float) -> int:
    low, high = 0, len(time)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if time[middle] < moment else (low, middle)
    return low
