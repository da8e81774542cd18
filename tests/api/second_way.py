"""The crust worked out a second way, for the column tests to compare with.

It imports nothing from the package: constants come from astropy, masses from the shipped text
files, and layer boundaries from tests/data/layers.csv. It covers zero field and fields that fill
one Landau level only. Plain numbers are in electron units, and whatever a test takes is a Quantity.
"""

from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from astropy import constants as c
from astropy import units as u
from support import reference

ENERGY = (c.m_e * c.c**2).to("MeV")
LENGTH = (c.hbar / (c.m_e * c.c)).to("fm")
PRESSURE = (ENERGY / LENGTH**3).to("MeV / fm3")
B_REL = (c.m_e**2 * c.c**2 / (c.e.si * c.hbar)).to("G")
AMU = (c.u * c.c**2).to_value("MeV")
NEUTRON = (c.m_n * c.c**2).to_value("MeV") - AMU
BCC = -0.895929255682
SYMBOLS = (  # noqa: SIM905
    "n H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se "
    "Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn"
).split()
# Not the default star, so that a mass or a radius that gets lost on the way shows.
STAR = {"mass": 1.8, "radius": 11.0}


def name(z, a):
    return f"{a}{SYMBOLS[z]}"


def z_and_a(nuclide):
    symbol = nuclide.lstrip("0123456789")
    return SYMBOLS.index(symbol), int(nuclide.removesuffix(symbol))


class Mass(NamedTuple):
    excess: float  # MeV
    sigma: float
    estimated: bool
    table: str


def data_lines(table):
    return files("magcrust.nuclear").joinpath(f"data/{table}.txt").read_text("utf-8").splitlines()


@cache
def masses(table):
    """A shipped table by (Z, A)."""
    found = {}
    for z, a, excess, *rest in (line.split() for line in data_lines(table) if line[0] != "#"):
        if rest:  # an evaluation, in keV
            mass = Mass(float(excess) / 1000, float(rest[0]) / 1000, rest[1] == "1", table)
        else:
            mass = Mass(float(excess), np.nan, False, table)
        found[int(z), int(a)] = mass
    return found


def layer_mass(z, a):
    """The measured mass, else the model's, else the evaluation's estimate."""
    evaluated, model = masses("ame2016").get((z, a)), masses("hfb24").get((z, a))
    return evaluated if evaluated and not evaluated.estimated else model or evaluated


def source(*used):
    tables = sorted({mass.table for mass in used})
    estimated = {mass.table for mass in used if mass.estimated}
    return "+".join(table + "#" if table in estimated else table for table in tables)


@np.vectorize
@cache
def ion_mass(z, a):
    """M′ of Eq. 1."""
    excess = layer_mass(z, a).excess
    return (a * AMU + excess + 1.44381e-5 * z**2.39 + 1.55468e-12 * z**5.35) / ENERGY.value


def newton(function, x):
    """The root of a convex function, from above. ``function`` gives the value and the slope."""
    for _ in range(100):
        value, slope = function(x)
        x = x - value / slope
        if np.all(np.abs(value / slope) < 1e-8 * np.abs(x)):  # the next step is its square
            return x
    raise ArithmeticError("no root")


class Plasma(NamedTuple):
    gamma: np.ndarray
    n_e: np.ndarray
    mu: np.ndarray  # the Gibbs energy of an electron and its share of the lattice, less m_e c²


def plasma(pressure, z, b_star):
    """Electrons and the lattice at a pressure: Eqs. 11 and 19–23, solved for the momentum."""
    kappa = -BCC * c.alpha.value * np.cbrt(4 * np.pi / 3 * z**2)

    def gas(x):
        gamma = np.hypot(1, x)
        if np.all(b_star == 0):
            electrons = (x * (2 * x**2 / 3 - 1) * gamma + np.arcsinh(x)) / (8 * np.pi**2)
            return gamma, x**3 / (3 * np.pi**2), x**2 / np.pi**2, electrons
        dn_dx = b_star / (2 * np.pi**2)
        return gamma, dn_dx * x, dn_dx, dn_dx * (x * gamma - np.arcsinh(x)) / 2

    def surplus(x):
        gamma, n, dn_dx, electrons = gas(x)
        lattice = kappa * np.cbrt(n)
        return electrons - lattice * n / 3 - pressure, n * x / gamma - 4 / 9 * lattice * dn_dx

    ultra_relativistic = (
        np.sqrt(12 * np.pi**2 * pressure)
        if np.all(b_star == 0)
        else 4 * np.pi**2 * pressure / b_star
    )
    gamma, n, *_ = gas(newton(surplus, 1 + 1.1 * np.sqrt(ultra_relativistic)))
    return Plasma(gamma, n, gamma - 1 - 4 / 3 * kappa * np.cbrt(n))


def balance(weight, z, other_weight, other_z, gap, b_star):
    """The pressure at which weight · μ(Z) exceeds the other's by ``gap``."""

    def surplus(log_pressure):
        pressure = 1e-9 * np.exp(log_pressure)
        one, other = plasma(pressure, z, b_star), plasma(pressure, other_z, b_star)
        slope = pressure * (weight / one.n_e - other_weight / other.n_e)
        return weight * one.mu - other_weight * other.mu - gap, slope

    return 1e-9 * np.exp(newton(surplus, 34.0))


def boundary(upper, lower, b_star):
    """The pressure at which two nuclides have one Gibbs energy."""
    (z1, a1), (z2, a2) = z_and_a(upper), z_and_a(lower)
    gap = ion_mass(z2, a2) / a2 - ion_mass(z1, a1) / a1
    return balance(z1 / a1, z1, z2 / a2, z2, gap, b_star)


class Matter(NamedTuple):
    pressure: u.Quantity
    gamma_e: np.ndarray
    n_e: u.Quantity
    n_b: u.Quantity
    mu_b: u.Quantity
    rho: u.Quantity


def matter(pressure, z, a, b_star):
    gamma, n_e, mu = plasma(pressure, z, b_star)
    assert np.all((b_star == 0) | (gamma**2 - 1 < 2 * b_star)), "a second Landau level is open"
    n_b, mu_b = n_e * a / z / LENGTH**3, (ion_mass(z, a) + z * mu) / a * ENERGY
    rho = ((n_b * mu_b - pressure * PRESSURE) / c.c**2).to("g / cm3")
    return Matter(pressure * PRESSURE, gamma, n_e / LENGTH**3, n_b, mu_b, rho)


class Crust:
    """The reference file's layers, on `STAR` by integrating hydrostatic equilibrium."""

    def __init__(self, b_star):
        rows = [row for row in reference("layers.csv") if row["b_star"] == b_star]
        self.b_star, self.rows = b_star, rows
        self.names = np.array([row["nuclide"] for row in rows])
        self.z, self.a = np.array([z_and_a(nuclide) for nuclide in self.names]).T
        self.sources = np.array([source(layer_mass(*z_and_a(nuclide))) for nuclide in self.names])
        self.bottom = np.array([row["p_max"] for row in rows]) / PRESSURE.value
        self.top = np.append(0, self.bottom[:-1])
        self._integrate()
        self.baryons = self.above("baryons", self.bottom) - self.above("baryons", self.top)

    def matter(self, pressure, layer=None):
        layer = np.searchsorted(self.bottom[:-1], pressure) if layer is None else layer
        return matter(pressure, self.z[layer], self.a[layer], self.b_star)

    def _integrate(self):
        """By the midpoint rule, again and again until the radii have settled."""
        shares = np.linspace(0, 1, 1501)[1:] ** 4
        edges = np.append(0, self.top[:, None] + np.outer(self.bottom - self.top, shares))
        found = self.matter((edges[1:] + edges[:-1]) / 2)
        radius, r_s = STAR["radius"] * u.km, (2 * STAR["mass"] * c.GM_sun / c.c**2).to("km")
        step = (np.diff(edges) * PRESSURE / (found.rho * c.c**2 + found.pressure)).to_value("")
        r = radius
        for _ in range(8):
            dr = step * 2 * r * (r - r_s) / r_s
            r = radius - np.cumsum(dr) + dr / 2
        proper = dr / np.sqrt(1 - r_s / r)
        volume = 4 * np.pi * r**2 * proper
        parts = {
            "depth": dr.to("m"),
            "proper_depth": proper.to("m"),
            "column_density": (found.rho * proper).to("g / cm2"),
            "baryons": (found.n_b * volume).to(""),
            "volume": volume.to("cm3"),
        }
        self._edges, self._radius, self._r_s = edges, radius, r_s
        self._above = {key: np.insert(np.cumsum(part), 0, 0) for key, part in parts.items()}

    def above(self, what, pressure):
        """How much of something lies above each pressure; NaN below neutron drip."""
        inside = pressure <= self.bottom[-1] * (1 + 1e-8)
        return np.where(inside, 1, np.nan) * np.interp(pressure, self._edges, self._above[what])

    def lapse(self, pressure):
        return np.sqrt(1 - self._r_s / (self._radius - self.above("depth", pressure))).value


crust = cache(Crust)


class Reaction(NamedTuple):
    z: int
    a: int
    product: str
    kind: str
    neutrons: int
    cost: float  # MeV: to the daughter's level, or to the residue and its neutrons
    total_cost: float  # MeV: to the product's ground state
    level: float | None  # MeV
    mass_source: str
    pressure: float
    at_once: bool

    def threshold(self, b_star):
        return balance(self.z, self.z, self.z - 1, self.z - 1, self.cost / ENERGY.value, b_star)

    def heat(self, pressure, b_star):
        """The fall in a nucleus's Gibbs energy."""
        if self.neutrons:
            return np.zeros_like(pressure) * u.MeV
        after = self.z - (2 if self.kind == "double" else 1)
        gain = self.z * plasma(pressure, self.z, b_star).mu
        gain -= after * plasma(pressure, after, b_star).mu
        return gain * ENERGY - self.total_cost * u.MeV


def _cost(z, a, neutrons=0):
    """−Q of a capture, from the first table that has both masses, and those masses."""
    for table in map(masses, ("ame2016", "hfb24")):
        if (z, a) in table and (z - 1, a - neutrons) in table:
            before, after = table[z, a], table[z - 1, a - neutrons]
            return after.excess + neutrons * NEUTRON - before.excess, (before, after)
    return np.inf, ()


def _lowest_1_plus(z, a):
    for line in data_lines("levels"):
        if line.startswith(f"{z} {a} "):
            levels = dict(level.split(":") for level in line.split()[2:])
            return float(levels["1+"]) / 1000 if "1+" in levels else None
    return None


@cache
def chain(z, a, b_star, floor=0.0, allowed=False):
    """A nuclide's reactions from the pressure ``floor`` on. ``allowed`` is for even-even ones."""
    (first, used), (second, also_used) = _cost(z, a), _cost(z - 1, a)
    level = _lowest_1_plus(z - 1, a) if allowed else None
    cost = first + (level or 0)
    neutrons = min(range(1, 12), key=lambda n: _cost(z, a, n)[0])
    emission, emission_used = _cost(z, a, neutrons)
    if emission < cost:
        product, kind = name(z - 1, a - neutrons), "neutron-emission"
        ways = [(product, kind, neutrons, emission, emission, None, source(*emission_used))]
    else:
        ways = [
            (name(z - 1, a), "single", 0, cost, first, level, source(*used)),
            (name(z - 2, a), "double", 0, cost, first + second, level, source(*used, *also_used)),
        ]
    ways = [Reaction(z, a, *way, pressure=np.nan, at_once=False) for way in ways]
    threshold = float(ways[0].threshold(b_star))
    pressure = max(threshold, floor)
    best = max(ways, key=lambda way: way.heat(pressure, b_star))
    best = best._replace(pressure=pressure, at_once=threshold <= floor)
    return (
        (best,)
        if best.neutrons
        else (best, *chain(*z_and_a(best.product), b_star, pressure, allowed))
    )


def layer_chains(b_star):
    """Each layer's index with each of its reactions."""
    layers = crust(b_star)
    starts = zip(layers.z.tolist(), layers.a.tolist(), layers.top.tolist(), strict=True)
    return [(i, x) for i, (z, a, top) in enumerate(starts) for x in chain(z, a, b_star, top)]


def chain_sources(b_star):
    """By layer, the tables behind its nuclide and all its reactions."""
    parts = [{source} for source in crust(b_star).sources]
    for layer, reaction in layer_chains(b_star):
        parts[layer] |= set(reaction.mass_source.split("+"))
    return ["+".join(sorted(x for x in used if f"{x}#" not in used)) for used in parts]
