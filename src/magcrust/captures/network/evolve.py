"""Running a network along given paths of pressure, field and temperature.

This is the way into the solver for the equations of `captures.network`. Every element starts with
Y_0 = 1, and is followed on its own, so the threads change no result.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.temperature import KELVIN_PER_KT
from magcrust._support.threads import in_parallel
from magcrust._support.types import Floats
from magcrust.captures.network.elements import FAILED, elements_kernel
from magcrust.captures.network.isobars import Network
from magcrust.captures.network.records import workspace
from magcrust.errors import ConvergenceError

TOLERANCE = 2e-4


class Evolution(NamedTuple):
    """What has happened by each time, per starting nucleus. Reactions are the cold chain's."""

    net_heat: Floats  # [element, time, reaction], MeV
    neutrino_loss: Floats  # [element, time, reaction], MeV
    passed: Floats  # [element, time, reaction]: the share that is past its first capture
    emitted: Floats  # [element, time]: the share that has left by neutron emission
    abundance: Floats  # [element, time, isobar]
    half_time: Floats  # [element, reaction]: when `passed` first reached a half; NaN for never


def evolve(
    network: Network,
    time: ArrayLike,
    pressure: ArrayLike,
    b_star: ArrayLike,
    kelvin: ArrayLike,
    tolerance: float = TOLERANCE,
) -> Evolution:
    """Follow elements that all start as the network's first isobar, on all cores.

    ``pressure`` is in electron units, by [element, time]. ``time``, in years, ``b_star`` and
    ``kelvin`` broadcast against that. Between the times all three are linear.
    ``tolerance`` is about the error of a share, and the relative error of a heat, in cold
    matter. It doubles by 1e9 K, and is 20 times as large at 5e9 K.
    """
    pressure = np.atleast_2d(np.asarray(pressure))
    if np.shape(time)[-1:] != pressure.shape[1:] or not pressure.size:
        raise ValueError("a path needs one pressure for each of its times")
    path = np.empty((4, *pressure.shape))
    path[0], path[1], path[2], path[3] = time, pressure, b_star, np.divide(kelvin, KELVIN_PER_KT)
    goes_back = (path[0, :, 1:] < path[0, :, :-1]).any()
    if goes_back or path[1:].min() < 0 or not np.isfinite(path).all():
        raise ValueError("a path's time steps, pressures, fields and kT can't be negative")

    elements, reactions = len(pressure), len(network.ft_source)
    run = Evolution(
        net_heat=np.zeros((*pressure.shape, reactions)),
        neutrino_loss=np.zeros((*pressure.shape, reactions)),
        passed=np.zeros((*pressure.shape, reactions)),
        emitted=np.zeros(pressure.shape),
        abundance=np.zeros((*pressure.shape, len(network.nuclides))),
        half_time=np.zeros((elements, reactions)),
    )
    stretches = np.zeros(elements, np.int64)

    def work(part: slice) -> None:
        given: list[Any] = [*network.data, *path[:, part], np.empty(pressure.shape[1])]
        given += [*workspace(network.data), tolerance]
        results: list[Any] = [array[part] for array in (*run, stretches)]
        elements_kernel(*given, *results)

    in_parallel(work, elements, 1)
    if (failed := stretches == FAILED).any():
        raise ConvergenceError(
            f"the reaction network of {network.nuclides[0]} failed on a path from "
            f"B* = {path[2, failed][0, 0]:.17g}; please report this with your input"
        )
    return run
