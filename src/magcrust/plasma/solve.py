"""The plasma as Python sees it: arrays in, checked arrays out, on all cores when they are long.

With the ideal gas's density n and pressure P_e at the Fermi energy γe, and the coupling κ of
`lattice`, Chamel & Fantina (2022) have

    P = P_e − κ n^(4/3) / 3             (Eqs. 11 and 12)
    μ = γe − 1 − (4/3) κ n^(1/3)        (the bracket of Eq. 26)

where μ is the Gibbs energy per electron, less the rest masses. `Plasma` hands the searches to the
kernels. `corrected` extends it with further terms.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.threads import in_parallel
from magcrust._support.types import Flags, Floats, Integers, Records
from magcrust.errors import ConvergenceError
from magcrust.nuclide import MAX_Z
from magcrust.plasma import envelope
from magcrust.plasma.lattice import lattice_coupling, plain_gibbs
from magcrust.plasma.layers import contenders_kernel, layers_kernel
from magcrust.plasma.pointwise import gas_kernel, profiles_kernel, states_kernel
from magcrust.plasma.thresholds import thresholds_kernel

if TYPE_CHECKING:
    from magcrust.plasma.terms import Term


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
    strong: Flags  # treated as having the lowest level alone


class Sequences(NamedTuple):
    """The layers of a number of crusts, end to end."""

    counts: Integers  # [crust]: how many layers it has
    ends: Records  # [layer, TOP or BOTTOM] of `envelope.END`; the label is the nuclide's index
    strong: Flags  # [layer]: whether its bottom was treated as having the lowest level alone


@lru_cache(maxsize=16)
def _couplings(madelung: float) -> Floats:
    return lattice_coupling(np.arange(MAX_Z + 1), madelung)


def flat(*arrays: ArrayLike) -> list[np.ndarray]:
    """Broadcast, then lay out as the kernels need."""
    given = [np.asarray(array) for array in arrays]
    shape = np.broadcast(*given).shape
    return [(x if x.shape == shape else np.full(shape, x)).ravel() for x in given]


def _failure(what: str, b_star: float) -> ConvergenceError:
    return ConvergenceError(
        f"the search for {what} failed at B* = {b_star:.17g}; please report this with your input"
    )


def _check(what: str, b_star: Floats, results: Floats) -> None:
    """``results`` is [quantity, point]."""
    if not np.isfinite(results).all():
        raise _failure(what, b_star[np.argmin(np.isfinite(results).all(axis=0))])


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


def contenders(z: Integers, y: Floats, m: Floats, neutron: float) -> Integers:
    """Indices of the nuclides that aren't ruled out, at every field, by their own isotopes.

    That holds for the plain lattice alone, whose μ is the same for all isotopes.
    """
    phases = np.empty((len(z), envelope.PHASE_COLUMNS))
    return phases[: contenders_kernel(z, y, m, neutron, phases), envelope.LABEL].astype(np.int64)


@dataclass(frozen=True)
class Plasma:
    """The electrons and the lattice: every term of the energy but the nuclei's own masses.

    The plain lattice doesn't depend on the mass numbers ``a``. The corrections do, so code that
    is to work with them passes ``a``.
    """

    madelung: float  # C of Eq. 11
    terms: "tuple[Term, ...]" = ()  # the corrections: only `CorrectedPlasma` has any

    @property
    def notes(self) -> list[str]:
        """What a result should say about this plasma."""
        return []

    @property
    def couplings(self) -> Floats:
        """κ for each Z, such that Eq. 11 reads E_L = −κ n^(4/3)."""
        return _couplings(self.madelung)

    def gibbs_per_electron(
        self, gamma: Floats, n: Floats, z: Integers | int, a: ArrayLike | None = None
    ) -> Floats:
        """μ, as `matter.State` has it, from the Fermi energy and the electrons' density."""
        return plain_gibbs((gamma - 1) * (gamma + 1), n, self.couplings[z])

    def states(
        self, pressure: ArrayLike, b_star: ArrayLike, z: ArrayLike, a: ArrayLike | None = None
    ) -> States:
        """Matter of charge ``z`` at each pressure, on its stable branch; broadcast."""
        kappa = self.couplings[np.asarray(z)]
        shape = np.broadcast_shapes(np.shape(pressure), np.shape(b_star), kappa.shape)
        p, b, kappa = flat(np.asarray(pressure, float), np.asarray(b_star, float), kappa)
        results = np.empty((len(States._fields), p.size))
        in_parallel(lambda i: states_kernel(p[i], b[i], kappa[i], *results[:, i]), p.size, 5000)
        _check("the density", b, results)
        return States(*(values.reshape(shape) for values in results))

    def profiles(
        self, pressure: Floats, b_star: Floats, z: Integers, a: Integers | None = None
    ) -> tuple[Floats, Floats]:
        """The n and μ of `states`, quicker, along rows of smoothly rising pressure.

        ``pressure`` and ``b_star`` are [row, point], and each row has one charge.
        """
        p, b, kappa = *map(np.ascontiguousarray, (pressure, b_star)), self.couplings[z]
        n, mu = results = np.empty((2, *p.shape))
        grain = 1 + 5000 // p.shape[1]
        in_parallel(lambda i: profiles_kernel(p[i], b[i], kappa[i], n[i], mu[i]), len(p), grain)
        _check("the density", b.ravel(), results.reshape(2, p.size))
        return n, mu

    def onsets(
        self,
        z: ArrayLike,
        gamma_beta: ArrayLike,
        b_star: ArrayLike,
        floor: ArrayLike,
        a: ArrayLike | None = None,
        neutrons: ArrayLike = 0,
    ) -> Onsets:
        """The lowest pressure, from ``floor`` up, at which each capture is open; flat.

        The parent is (``z``, ``a``), and the capture emits so many ``neutrons``.
        """
        charge, needed, field, start = flat(z, gamma_beta, b_star, floor)
        kappa = self.couplings
        results = np.empty((5, charge.size))

        def work(i: slice) -> None:
            phases, ends = np.empty((2, envelope.PHASE_COLUMNS)), np.empty((2, 2), envelope.END)
            scratch = phases, *envelope.scratch(charges=2), ends
            thresholds_kernel(
                charge[i], needed[i], field[i], start[i], kappa, *scratch, *results[:, i]
            )

        in_parallel(work, charge.size, 2000)
        _check("a capture threshold", field, results)
        pressure, gamma, n, surplus, lattice_heat = results
        return Onsets(pressure, gamma, n, surplus, lattice_heat, strong=gamma**2 < 1 + 2 * field)

    def sequences(
        self, b_star: Floats, z: Integers, a: Integers, m: Floats, neutron: float
    ) -> Sequences:
        """The equilibrium layers at each field, down to neutron drip.

        ``m`` holds the masses per nucleon, one row for each field or one for all. The nuclides are
        sorted by Z and then A.
        """
        kappa, y = self.couplings[: z[-1] + 1], z / a
        counts = np.empty(len(b_star), np.int64)

        def work(i: slice) -> None:
            scratch = np.empty((len(z) + 1, envelope.PHASE_COLUMNS)), *envelope.scratch(len(kappa))
            masses = m[i] if len(m) > 1 else m
            layers_kernel(b_star[i], z, y, masses, neutron, kappa, *scratch, ends[i], counts[i])

        for room in (48, 400, 4000):  # layers in each crust
            ends = np.empty((len(b_star), room, 2), envelope.END)
            in_parallel(work, len(b_star), 16)
            if counts.min() >= 0:
                used = np.flatnonzero(np.arange(room) < counts[:, None])
                return Sequences(
                    counts, ends.reshape(-1, 2).take(used, axis=0), np.zeros(len(used), bool)
                )
            if envelope.FAILED in counts:
                break
        raise _failure("the layers", b_star[counts.argmin()])
