"""The plasma at zero field with some of the small `terms` added to its energy.

With their energy ε per ion, and a prime for d/d ln n, the plain plasma of `solve` becomes

    P = P_plain + (n/Z) ε′
    μ = μ_plain + (ε + ε′)/Z

so that dP = n dμ still holds, whatever the terms. Unlike the plain μ, this one depends on A. The
derivatives are central differences. States and thresholds are found by Newton's method from the
plain ones, and the layers by `contest`.

At the very surface the terms aren't small. They are carried on unchanged to zero pressure, which
keeps the thermodynamics consistent, and `SURFACE` tells the user.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from magcrust._support.inputs import choice
from magcrust._support.types import Floats, Integers
from magcrust.constants import B_REL
from magcrust.errors import InputError
from magcrust.plasma import contest
from magcrust.plasma.pointwise import field_free_kernel
from magcrust.plasma.roots import rising_root
from magcrust.plasma.solve import Onsets, Plasma, Sequences, States, flat
from magcrust.plasma.terms import TERMS, IonSphere

SURFACE = (
    "the corrections are carried on unchanged to zero pressure, but under about 1e22 dyn/cm2 "
    "(6e5 g/cm3) they can't be trusted: there use only the composition"
)
FERMI_ENERGY = "gamma_e and mu_e are the ideal gas's Fermi energy; they include no exchange energy"
_STEP = 1e-4  # in ln n: the first derivative is good to 1e-8 of a term, the second to 1e-7
_STENCIL = np.exp([[-_STEP], [0.0], [_STEP]])
_SHALLOWEST_GUESS = 1e-9  # of a threshold's pressure, since the search goes by factors


def named_plasma(madelung: float, corrections: object) -> Plasma:
    """The plasma with the terms that a user names: a list, or one text with commas."""
    if isinstance(corrections, Iterable) and not isinstance(corrections, str):
        corrections = ",".join(map(str, corrections))
    text = str(corrections)
    words = [word.replace("_", "-") for word in re.split(r"[,+\s]+", text) if word]
    names = {choice(word, "correction", ("none", "all", *TERMS)) for word in words}
    if "none" in names and len(names) > 1:
        raise InputError(f"--corrections {text} asks for both none and some: leave one out")
    terms = tuple(term for name, term in TERMS.items() if {name, "all"} & names)
    return CorrectedPlasma(madelung, terms) if terms else Plasma(madelung)


def _refuse(what: str) -> NoReturn:
    raise InputError(f"{what} knows only the plain lattice: leave out --corrections")


def _require_zero(b_star: ArrayLike) -> None:
    if strongest := np.max(b_star, initial=0.0):
        raise InputError(
            f"--corrections are for zero field only, not {strongest * B_REL:.3g} G: in a "
            "quantising field no form of exchange or screening could be checked. Use --field 0, "
            "or leave out --corrections"
        )


def _given(a: ArrayLike | None) -> ArrayLike:
    """A caller that gives no mass numbers was written for the plain lattice."""
    return _refuse("this calculation") if a is None else a


@dataclass(frozen=True)
class CorrectedPlasma(Plasma):
    """A `Plasma` with small terms added. Its methods need the mass numbers, and zero field."""

    @property
    def couplings(self) -> Floats:
        """Refused, since a kernel that took them would leave the terms out."""
        _refuse("this calculation")

    @property
    def notes(self) -> list[str]:
        with_exchange = any(term.name == "exchange" for term in self.terms)
        return [SURFACE, FERMI_ENERGY] if with_exchange else [SURFACE]

    def gibbs_per_electron(
        self, gamma: Floats, n: Floats, z: Integers | int, a: ArrayLike | None = None
    ) -> Floats:
        energy, slope, _ = self._derivatives(*flat(n, z, _given(a)))
        return self._plain.gibbs_per_electron(gamma, n, z) + (energy + slope).reshape(n.shape)

    def states(
        self, pressure: ArrayLike, b_star: ArrayLike, z: ArrayLike, a: ArrayLike | None = None
    ) -> States:
        _require_zero(b_star)
        shape = np.broadcast(pressure, b_star, z, _given(a)).shape
        wanted, _, charge, mass = flat(pressure, b_star, z, _given(a))

        def excess(s: Floats, i: Integers) -> tuple[Floats, Floats]:
            reached, at = self._matter(s, charge[i], mass[i])
            return reached - wanted[i], at.dp_dn * 1.5 * at.n / s

        s = rising_root("the density", excess, self._plain.states(wanted, 0.0, charge).s)
        _, found = self._matter(s, charge, mass)
        return States(*(values.reshape(shape) for values in found))

    def profiles(
        self, pressure: Floats, b_star: Floats, z: Integers, a: Integers | None = None
    ) -> tuple[Floats, Floats]:
        found = self.states(pressure, b_star, z[:, None], np.reshape(_given(a), (-1, 1)))
        return found.n, found.mu

    def onsets(
        self,
        z: ArrayLike,
        gamma_beta: ArrayLike,
        b_star: ArrayLike,
        floor: ArrayLike,
        a: ArrayLike | None = None,
        neutrons: ArrayLike = 0,
    ) -> Onsets:
        _require_zero(b_star)
        charge, needed, _, start, mass, emitted = flat(
            z, gamma_beta, b_star, floor, _given(a), neutrons
        )
        # The parent, its daughter, and what a second capture leaves: [nucleus, reaction].
        charges = np.maximum(charge - np.arange(3)[:, None], 0)
        masses = np.stack([mass, mass - emitted, mass - emitted])

        def nuclei(pressure: Floats, count: int, i: Integers | slice) -> tuple[States, Floats]:
            """The states of the first nuclei, and what the plasma gives to each capture."""
            own = charges[:count, i]  # where none is left, any state will do
            found = self.states(pressure, 0.0, np.maximum(own, 1), np.maximum(masses[:count, i], 1))
            return found, -np.diff(own * found.mu, axis=0)

        closed = np.flatnonzero(nuclei(start, 2, slice(None))[1][0] < needed - 1)

        def surplus(pressure: Floats, i: Integers) -> tuple[Floats, Floats]:
            found, [gain] = nuclei(pressure, 2, closed[i])
            before, after = charges[:2, closed[i]] / found.n  # the volumes per ion
            return gain - (needed[closed[i]] - 1), before - after

        guess = self._plain.onsets(charge[closed], needed[closed], 0.0, start[closed]).pressure
        pressure = start.astype(float)
        pressure[closed] = rising_root(
            "a capture threshold", surplus, np.maximum(guess, _SHALLOWEST_GUESS), start[closed]
        )
        found, (first, second) = nuclei(pressure, 3, slice(None))
        return Onsets(
            pressure=pressure,
            gamma=np.sqrt(1 + found.s[0]),
            n=found.n[0],
            surplus=np.where(pressure > start, 0.0, np.maximum(first - (needed - 1), 0.0)),
            lattice_heat=second - first,
            strong=np.zeros(len(charge), bool),
        )

    def sequences(
        self, b_star: Floats, z: Integers, a: Integers, m: Floats, neutron: float
    ) -> Sequences:
        _require_zero(b_star)
        nuclides = contest.Entrants(z, a, np.broadcast_to(m, (len(b_star), len(z))), neutron)
        nodes = contest.nodes(nuclides)
        estimates = _kept_estimates(self, nodes.tobytes(), z.tobytes(), a.tobytes())
        return contest.follow_winner(self, nuclides, nodes, *estimates)

    @cached_property
    def _plain(self) -> Plasma:
        return Plasma(self.madelung)

    def _energy(self, n: Floats, z: Integers, a: Integers) -> Floats:
        """The terms' energy per electron, ε/Z."""
        ion = IonSphere(n, z.astype(float), a.astype(float))
        return sum((term.energy(ion) for term in self.terms), start=0 * n) / z

    def _derivatives(self, n: Floats, z: Integers, a: Integers) -> tuple[Floats, Floats, Floats]:
        """ε/Z, ε′/Z and ε″/Z, of flat arrays."""
        below, energy, above = self._energy(n * _STENCIL, z, a)
        return energy, (above - below) / (2 * _STEP), (above - 2 * energy + below) / _STEP**2

    def _matter(self, s: Floats, z: Integers, a: Integers) -> tuple[Floats, States]:
        """The pressure and the state at each s = γe² − 1, stable or not."""
        n, pressure, mu, dp_dn = plain = np.empty((4, len(s)))
        field_free_kernel(s, self._plain.couplings[z], *plain)
        energy, slope, bend = self._derivatives(n, z, a)
        return pressure + n * slope, States(s, n, mu + energy + slope, dp_dn + slope + bend)

    def _estimates(self, pressure: Floats, z: Integers, a: Integers) -> tuple[Floats, Floats]:
        """μ for a whole mass table, [pressure, nuclide], and how far too high it may be.

        To first order the terms add their energy at the plain density. A tenth of that covers the
        second order amply.
        """
        elements, first, count = np.unique(z, return_index=True, return_counts=True)
        plain = self._plain.states(pressure[:, None], 0.0, elements)
        # As [pressure, element, isotope], so that each factor of a term is computed only once.
        place = np.arange(count.max())
        isotopes = a[first[:, None] + np.minimum(place, count[:, None] - 1)]
        energy = self._energy(plain.n[..., None], elements[:, None], isotopes)
        every = np.broadcast_to(energy, (len(pressure), *isotopes.shape))
        shift = every[:, place < count[:, None]]
        return np.repeat(plain.mu, count, axis=1) + shift, 0.1 * np.abs(shift)


@lru_cache(maxsize=4)
def _kept_estimates(
    plasma: CorrectedPlasma, pressure: bytes, z: bytes, a: bytes
) -> tuple[Floats, Floats]:
    """No mass enters the estimates, so other masses of the same nuclides share them."""
    nuclides = (np.frombuffer(values, np.int64) for values in (z, a))
    return plasma._estimates(np.frombuffer(pressure), *nuclides)
