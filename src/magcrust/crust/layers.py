"""The equilibrium layers of the outer crust: Chamel & Fantina (2022), Eqs. 26–31.

At each pressure the crust holds the nuclide of lowest Gibbs energy per nucleon,

    g = M′/A + (Z/A) μ(P)               (Eq. 26)

where M′ is the mass of the nucleus and its electrons, and the plasma gives μ. The crust ends where
g reaches the neutron's mass. The plasma does the search, or `approximate` by the paper's recipe.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.constants import ELECTRON_MASS, NEUTRON_EXCESS
from magcrust.errors import MassTableError
from magcrust.nuclear.massset import MassEntries
from magcrust.plasma import solve
from magcrust.plasma.envelope import BOTTOM, TOP

NEUTRON = NEUTRON_EXCESS / ELECTRON_MASS


def mass_density(
    ion_mass: Floats, z: Integers, n_e: Floats, mu: Floats, pressure: Floats
) -> Floats:
    """The mass-energy density by Eq. 26, from M′ in MeV and a state."""
    return n_e * (ion_mass / (z * ELECTRON_MASS) + mu) - pressure


@dataclass(frozen=True, eq=False)
class Model:
    """Everything but the field that fixes a crust and its captures."""

    masses: MassEntries
    plasma: solve.Plasma
    method: str = "exact"


@dataclass(frozen=True, eq=False)
class Layers:
    """Layers from the surface down, in electron units; of one crust, or of many end to end."""

    model: Model
    b_star: Floats  # [crust]
    counts: Integers  # [crust]: how many layers it has
    entry: Integers  # [layer]: the nuclide's place in ``model.masses``
    # The matter at each end: [layer, TOP or BOTTOM].
    pressure: Floats
    s: Floats  # γe² − 1
    n_e: Floats
    mu: Floats  # as `plasma.matter.State` has it
    # [layer]: whether the analytic method found the bottom with the strong-field formulas.
    strong: Flags

    @property
    def crust(self) -> Integers:
        """Which crust each layer belongs to."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @property
    def deepest(self) -> Integers:
        """Each crust's last layer, which ends at neutron drip."""
        return np.cumsum(self.counts) - 1

    @property
    def z(self) -> Integers:
        return self.model.masses.z[self.entry]

    @property
    def a(self) -> Integers:
        return self.model.masses.a[self.entry]

    @property
    def gamma(self) -> Floats:
        return np.sqrt(1 + self.s)

    @property
    def rho(self) -> Floats:
        mass = self.model.masses.ion_mass(self.entry)
        return mass_density(mass[:, None], self.z[:, None], self.n_e, self.mu, self.pressure)

    @property
    def gamma_12(self) -> Floats:
        """Eq. 30 at each layer's bottom, and Eq. 31 at drip; NaN for equal Z/A."""
        masses = self.model.masses
        own = candidates(masses, self.entry, masses.excess[None])
        [m], y = own.m, own.y
        y_below, m_below = np.roll(y, -1), np.roll(m, -1)
        y_below[self.deepest], m_below[self.deepest] = 0.0, NEUTRON
        return 1 - (m_below - m) / np.where(y_below == y, np.nan, y_below - y)

    def rise(self, at_bottom: Floats) -> Floats:
        """How much a value grows across each layer, if it starts from zero at the surface."""
        below = at_bottom.copy()
        below[self.deepest] = 0.0  # what follows a crust's last layer is the next one's surface
        return at_bottom - np.roll(below, 1)

    def field_at(self, pressure: Floats, layer: Integers) -> Floats:
        """B* where each layer has each pressure. In these crusts the field is uniform."""
        return self.b_star[self.crust[layer]]

    def index(self, pressure: Floats, crust: Integers | None = None) -> Integers:
        """The layer that holds each pressure; a boundary is its upper layer's.

        With several crusts, ``crust`` says which each pressure belongs to, in rising order.
        """
        bottoms = self.pressure[:, BOTTOM]
        if len(self.counts) == 1:
            return np.searchsorted(bottoms[:-1], pressure)
        parts = zip(runs(self.counts), self.by_crust(crust), strict=True)
        return np.concatenate(
            [own.start + bottoms[own][:-1].searchsorted(pressure[asked]) for own, asked in parts]
        )

    def by_crust(self, crust: Integers | None) -> list[slice]:
        """Each crust's part of an array, given the crust of each element, in rising order."""
        if crust is None:
            raise TypeError("with several crusts, say which one each value belongs to")
        return runs(np.bincount(crust, minlength=len(self.counts)))


def runs(lengths: Integers) -> list[slice]:
    """The slices that cut an array into consecutive parts of these lengths."""
    return [slice(*ends) for ends in pairwise([0, *np.cumsum(lengths).tolist()])]


class Candidates(NamedTuple):
    """Nuclides as the solvers take them: the Gibbs energy per nucleon is m + y μ(Z, P)."""

    entry: Integers  # the place in the mass set
    z: Integers
    y: Floats  # Z/A
    m: Floats  # [sample of the masses, nuclide]: M′/A less one atomic mass unit, in m_e


def candidates(masses: MassEntries, entries: Integers, excess: Floats) -> Candidates:
    """Some of a set's nuclides, with the mass excesses ``excess[sample, entry]`` in MeV."""
    z, a = masses.z[entries], masses.a[entries]
    m = np.take(excess, entries, axis=1)
    m += masses.binding[entries]
    m /= a * ELECTRON_MASS
    return Candidates(entries, z, z / a, m)


@lru_cache(maxsize=8)
def contenders(masses: MassEntries) -> Candidates:
    """The nuclides that can make a layer at some field and pressure, sorted by Z and then A.

    With corrections to the plasma, others can too.
    """
    every = candidates(masses, masses.chosen, masses.excess[None])
    kept = solve.contenders(every.z, every.y, every.m[0], NEUTRON)
    return candidates(masses, every.entry[kept], masses.excess[None])


def find_layers(model: Model, b_star: Floats, excess: Floats | None = None) -> Layers:
    """The crust at each field. ``excess`` gives each crust its own masses: [crust, entry]."""
    masses = model.masses
    if excess is None and model.plasma.terms:
        excess = masses.excess[None]  # every nuclide takes part
    entries, z, _, m = (
        contenders(masses) if excess is None else candidates(masses, masses.chosen, excess)
    )
    a = masses.a[entries]
    if model.method == "exact":
        counts, ends, strong = model.plasma.sequences(b_star, z, a, m, NEUTRON)
    else:
        from magcrust.crust.approximate import sequences

        counts, ends, strong = sequences(b_star, z, a, m[0], NEUTRON, model.plasma)
    if not counts.all():
        raise MassTableError(f"no nucleus in the mass set {masses.name} is bound")
    return Layers(
        model=model,
        b_star=b_star,
        counts=counts,
        entry=entries[ends["label"][:, TOP]],
        pressure=ends["pressure"],
        s=ends["s"],
        n_e=ends["n"],
        mu=ends["mu"],
        strong=strong,
    )
