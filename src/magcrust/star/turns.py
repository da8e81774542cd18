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
from magcrust._support.types import Floats, Matrix, OutMatrix, Vector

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
def half_cell_kernel(
    time: Vector,
    net_heat: Matrix,
    neutrino_loss: Matrix,
    moments: Matrix,
    neighbours: Vector,
    heat: OutMatrix,
    loss: OutMatrix,
) -> None:
    """Fill in Ē by [reaction, time], given the half times of the element's ``neighbours``."""
    for k in range(len(moments)):
        own, seen = moments[k, OWN], moments[k, SEEN]
        opens, closes = moments[k, OPENS], moments[k, CLOSES]
        inside = opens < own < closes and opens < seen < closes
        for i in range(len(time)):
            heat[k, i], loss[k, i] = net_heat[k, i], neutrino_loss[k, i]
        if not (inside and time[0] < neighbours[k] < time[-1]):
            continue
        halfway = 0.5 * (own + min(max(neighbours[k], opens), closes))
        steps = abs(_count_before(time, halfway) - _count_before(time, own)) + 1
        shifts = min(_SHIFTS_A_STEP * steps, _MOST_SHIFTS)
        for shift in range(shifts):
            turn = own + (halfway - own) * (shift + 0.5) / shifts
            early, late = (seen - opens) / (turn - opens), (closes - seen) / (closes - turn)
            j = _count_before(time, opens)
            for i in range(j + 1, _count_before(time, closes)):
                if time[i] < turn:
                    warped = opens + early * (time[i] - opens)
                else:
                    warped = min(seen + late * (time[i] - turn), closes)
                while time[j + 1] < warped:
                    j += 1
                share = (warped - time[j]) / (time[j + 1] - time[j])
                heat[k, i] += _change(net_heat, k, i, j, share) / shifts
                loss[k, i] += _change(neutrino_loss, k, i, j, share) / shifts


@kernel
def _change(values: Floats, k: int, i: int, j: int, share: float) -> float:
    """From the value at the time i to that a ``share`` of the way through the step j."""
    return float(values[k, j] + share * (values[k, j + 1] - values[k, j]) - values[k, i])


@kernel
def _count_before(time: Floats, moment: float) -> int:
    low, high = 0, len(time)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if time[middle] < moment else (low, middle)
    return low
