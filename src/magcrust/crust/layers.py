"""The equilibrium layers of the outer crust: Chamel & Fantina (2022), Eqs. 26–31."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from magcrust._support.types import Floats, Integers
from magcrust.constants import ELECTRON_MASS, NEUTRON_EXCESS
from magcrust.errors import DataWarning, MassTableError, warn
from magcrust.nuclear.edges import edges
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclide import SYMBOLS
from magcrust.plasma import solve
from magcrust.plasma.envelope import BOTTOM, RESULT_COLUMNS, TOP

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
    madelung: float
    method: str = "exact"


@dataclass(frozen=True, eq=False)
class Layers:
    """Layers from the surface down, in electron units; of one crust, or of many end to end.

    The two-column arrays hold a layer's top and its bottom.
    """

    model: Model
    b_star: Floats  # [crust]
    counts: Integers  # [crust]: how many layers it has
    entry: Integers  # the nuclide's place in ``model.masses``
    rows: Floats  # as `lower_envelope` gives them; the analytic method adds its regime

    @property
    def crust(self) -> Integers:
        """Which crust each layer belongs to."""
        return np.repeat(np.arange(len(self.counts)), self.counts)

    @property
    def z(self) -> Integers:
        return self.model.masses.z[self.entry]

    @property
    def a(self) -> Integers:
        return self.model.masses.a[self.entry]

    @property
    def pressure(self) -> Floats:
        return self.rows[:, [TOP, BOTTOM]]

    @property
    def gamma(self) -> Floats:
        return np.sqrt(1 + self.rows[:, [TOP + 1, BOTTOM + 1]])

    @property
    def n_e(self) -> Floats:
        return self.rows[:, [TOP + 2, BOTTOM + 2]]

    @property
    def rho(self) -> Floats:
        mass, mu = self.model.masses.ion_mass(self.entry), self.rows[:, [TOP + 3, BOTTOM + 3]]
        return mass_density(mass[:, None], self.z[:, None], self.n_e, mu, self.pressure)

    @property
    def gamma_12(self) -> Floats:
        """Eq. 30 at each bottom of a single crust, and Eq. 31 at drip; NaN for equal Z/A."""
        _, y, m = _nuclides(self.model.masses, self.entry, self.model.masses.excess[None])
        step = np.diff(y, append=0.0)
        return 1 - np.diff(m[0], append=NEUTRON) / np.where(step == 0, np.nan, step)

    @property
    def strong(self) -> Floats:
        """Whether the analytic method found each layer's bottom with the strong-field formulas."""
        return self.rows[:, RESULT_COLUMNS]

    def index(self, pressure: Floats) -> Integers:
        """The layer of a single crust that holds each pressure; a boundary is its upper layer's."""
        return np.searchsorted(self.rows[:-1, BOTTOM], pressure)


def _nuclides(
    masses: MassEntries, entries: Integers, excess: Floats
) -> tuple[Integers, Floats, Floats]:
    """Z, Z/A and M′/A (less one atomic mass unit, in m_e) as the solvers take them."""
    z, a = masses.z[entries], masses.a[entries]
    m = np.take(excess, entries, axis=1)
    m += masses.binding[entries]
    m /= a * ELECTRON_MASS
    return z, z / a, m


@lru_cache(maxsize=8)
def _contenders(masses: MassEntries) -> tuple[Integers, tuple[Integers, Floats, Floats]]:
    z, y, m = _nuclides(masses, masses.chosen, masses.excess[None])
    entries = masses.chosen[solve.contenders(z, y, m[0], NEUTRON)]
    return entries, _nuclides(masses, entries, masses.excess[None])


def find_layers(model: Model, b_star: Floats, excess: Floats | None = None) -> Layers:
    """The crust at each field. ``excess`` gives each crust its own masses: [crust, entry]."""
    masses = model.masses
    if excess is None:
        entries, (z, y, m) = _contenders(masses)
    else:
        entries, (z, y, m) = masses.chosen, _nuclides(masses, masses.chosen, excess)
    if model.method == "exact":
        rows, counts = solve.sequences(b_star, z, y, m, NEUTRON, model.madelung)
    else:
        from magcrust.crust.approximate import sequences

        rows, counts = sequences(b_star, z, masses.a[entries], m[0], NEUTRON, model.madelung)
    rows = rows[np.arange(rows.shape[1]) < counts[:, None]]
    if not counts.all():
        raise MassTableError(f"no nucleus in the mass set {masses.name} is bound")
    return Layers(model, b_star, counts, entries[rows[:, 0].astype(np.int64)], rows)


def check_coverage(layers: Layers) -> list[str]:
    """Refuse layers that the end of the mass set has shaped; warn of, and return, lesser gaps."""
    masses = layers.model.masses
    ends = edges(masses)
    cut_off = ends.cut_off[layers.entry]
    if cut_off.any():
        raise MassTableError(
            f"the mass set {masses.name} ends before neutron drip: the crust reaches "
            f"{masses.nuclide(layers.entry[cut_off.argmax()])}, and the heavier isotopes are "
            f"missing. Add a mass model, as in --masses {masses.name}+hfb24"
        )
    notes = []
    if ends.short_elements:
        notes.append(
            f"the mass set {masses.name} lacks the most neutron-rich isotopes of "
            f"{', '.join(SYMBOLS[z] for z in ends.short_elements)}, so layers may be missing"
        )
    top = layers.entry[0]
    if masses.a[top] - 2 < ends.lightest[masses.z[top]]:
        notes.append(
            f"the mass set {masses.name} lacks isotopes lighter than {masses.nuclide(top)}, "
            "so the top layers may be missing"
        )
    for note in notes:
        warn(note, DataWarning)
    return notes
