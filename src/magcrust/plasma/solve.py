"""The kernels' Python face: arrays in, checked arrays out, on all cores when they are long."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from magcrust._support.threads import in_parallel
from magcrust._support.types import Floats, Integers
from magcrust.constants import ALPHA
from magcrust.errors import ConvergenceError
from magcrust.nuclide import MAX_Z
from magcrust.plasma import envelope
from magcrust.plasma.layers import contenders_kernel, layers_kernel
from magcrust.plasma.pointwise import gas_kernel, states_kernel
from magcrust.plasma.thresholds import thresholds_kernel


class States(NamedTuple):
    """Stable matter at given pressures."""

    s: Floats
    n: Floats
    mu: Floats
    dp_dn: Floats


class Onsets(NamedTuple):
    """The parent's state where a capture opens."""

    pressure: Floats
    gamma: Floats
    n: Floats
    # The first capture's energy beyond what it needs: zero unless it was already open.
    surplus: Floats
    # What the plasma adds to a second capture's energy, over what it gave the first.
    lattice_heat: Floats
    strong: NDArray[np.bool_]  # treated as having the lowest level alone


@lru_cache(maxsize=16)
def couplings(madelung: float) -> Floats:
    """κ for each Z, such that Eq. 11 reads E_L = −κ n^(4/3)."""
    return -madelung * (4 * math.pi / 3) ** (1 / 3) * ALPHA * np.arange(MAX_Z + 1) ** (2 / 3)


def flat(*arrays: ArrayLike) -> list[np.ndarray]:
    """Broadcast, then lay out as the kernels need."""
    shape = np.broadcast_shapes(*map(np.shape, arrays))
    return [np.broadcast_to(array, shape).ravel() for array in arrays]


def _scratch(charges: int) -> tuple[Floats, Integers, Floats]:
    depth = envelope.DEPTH
    return np.empty(depth + 2), np.empty((2, depth), np.int64), np.empty((depth, charges, 4))


def _failure(what: str, b_star: float) -> ConvergenceError:
    return ConvergenceError(
        f"the search for {what} failed at B* = {b_star:.17g}; please report this with your input"
    )


def _check(what: str, b_star: Floats, result: Floats) -> None:
    if not np.isfinite(result).all():
        raise _failure(what, b_star[np.argmin(np.isfinite(result).all(axis=1))])


def ideal_gas(gamma: Floats, b_star: Floats) -> tuple[Floats, Floats]:
    """Density and pressure of the ideal gas, broadcast."""
    shape = np.broadcast_shapes(gamma.shape, b_star.shape)
    if b_star.size == 1:
        gamma, b_star = gamma.ravel(), b_star.ravel()
    else:
        gamma, b_star = flat(gamma, b_star)
    density, pressure = np.empty(gamma.size), np.empty(gamma.size)

    def work(part: slice) -> None:
        fields = b_star[part] if b_star.size > 1 else b_star
        gas_kernel(gamma[part], fields, density[part], pressure[part])

    in_parallel(work, gamma.size, 30_000)
    return density.reshape(shape), pressure.reshape(shape)


def states(pressure: ArrayLike, b_star: ArrayLike, z: ArrayLike, madelung: float) -> States:
    """Matter of charge ``z`` at each pressure, on its stable branch; broadcast."""
    kappa = couplings(madelung)[np.asarray(z)]
    shape = np.broadcast_shapes(np.shape(pressure), np.shape(b_star), kappa.shape)
    p, b, kappa = flat(np.asarray(pressure, float), np.asarray(b_star, float), kappa)
    result = np.empty((p.size, 4))
    in_parallel(lambda i: states_kernel(p[i], b[i], kappa[i], result[i]), p.size, 5000)
    _check("the density", b, result)
    return States(*(column.reshape(shape) for column in result.T))


def onsets(z: Any, gamma_beta: Any, b_star: Any, floor: Any, madelung: float) -> Onsets:
    """The lowest pressure, from ``floor`` up, at which each capture is open; broadcast, flat."""
    z, gamma_beta, b_star, floor = flat(z, gamma_beta, b_star, floor)
    kappa = couplings(madelung)
    result = np.empty((z.size, 5))

    def work(i: slice) -> None:
        phases, layers = np.empty((2, 4)), np.empty((2, envelope.RESULT_COLUMNS))
        thresholds_kernel(
            z[i], gamma_beta[i], b_star[i], floor[i], kappa, phases, *_scratch(2), layers, result[i]
        )

    in_parallel(work, z.size, 2000)
    _check("a capture threshold", b_star, result)
    pressure, gamma, n, surplus, lattice_heat = result.T
    return Onsets(pressure, gamma, n, surplus, lattice_heat, gamma**2 < 1 + 2 * b_star)


def contenders(z: Integers, y: Floats, m: Floats, neutron: float) -> Integers:
    """Indices of the nuclides that aren't ruled out, at every field, by their own isotopes."""
    phases = np.empty((len(z), 4))
    return phases[: contenders_kernel(z, y, m, neutron, phases), envelope.LABEL].astype(np.int64)


def sequences(
    b_star: Floats, z: Integers, y: Floats, m: Floats, neutron: float, madelung: float
) -> tuple[Floats, Integers]:
    """The equilibrium layers at each field, down to neutron drip.

    ``m`` holds the masses per nucleon, one row for each field or one for all. The nuclides are
    sorted by Z and then A. Returns `lower_envelope`'s rows, [field, layer, column], and how many
    layers each field has.
    """
    kappa = couplings(madelung)[: z[-1] + 1]
    counts = np.empty(len(b_star), np.int64)

    def work(i: slice) -> None:
        phases, scratch = np.empty((len(z) + 1, 4)), _scratch(len(kappa))
        masses = m[i] if len(m) > 1 else m
        layers_kernel(b_star[i], z, y, masses, neutron, kappa, phases, *scratch, rows[i], counts[i])

    for room in (48, 400, 4000):
        rows = np.empty((len(b_star), room, envelope.RESULT_COLUMNS))
        in_parallel(work, len(b_star), 16)
        if counts.min() >= 0:
            return rows, counts
        if envelope.FAILED in counts:
            break
    raise _failure("the layers", b_star[counts.argmin()])
