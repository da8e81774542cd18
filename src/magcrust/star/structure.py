"""Hydrostatic structure of the outer crust in the Schwarzschild metric.

The crust's own mass is neglected, and a uniform field exerts no force. With dP = n_b dμ_b, the
Tolman–Oppenheimer–Volkoff equation then says that

    μ_b sqrt(1 − r_s/r)  is the same at every depth,

which gives the radius at each pressure with no integration. The baryons above follow from
dP = n_b μ_b g dl, with l the proper depth and g = r_s / (2 r² sqrt(1 − r_s/r)), by the trapezoidal
rule over nodes in each layer.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.inputs import positive
from magcrust._support.types import Floats, Integers
from magcrust.constants import (
    ATOMIC_MASS_UNIT,
    DENSITY_UNIT,
    ELECTRON_MASS,
    ERG_PER_MEV,
    SOLAR_GM,
    SOLAR_MASS,
    SPEED_OF_LIGHT,
)
from magcrust.crust.layers import BOTTOM, TOP, Layers, runs
from magcrust.errors import InputError

BARYON_MASS = ATOMIC_MASS_UNIT * ERG_PER_MEV / SPEED_OF_LIGHT**2 / SOLAR_MASS  # M☉
_NODES = 48  # in each layer


@dataclass(frozen=True)
class Star:
    mass: float  # M☉
    radius: float  # km

    @classmethod
    def checked(cls, mass: Any, radius: Any) -> "Star":
        star = cls(positive(mass, "the mass", "solMass"), positive(radius, "the radius", "km"))
        if not (0.1 <= star.mass <= 5 and star.radius <= 50):
            raise InputError(
                f"a mass of {star.mass:g} and a radius of {star.radius:g} are no neutron star's: "
                "give 0.1 to 5 solar masses, and up to 50 km"
            )
        if star.compactness >= 8 / 9:
            raise InputError(
                f"no static star of {star.mass:g} solar masses has a radius of {star.radius:g} km: "
                f"it must exceed {star.radius * star.compactness * 9 / 8:.3g} km (Buchdahl's limit)"
            )
        return star

    @property
    def compactness(self) -> float:
        """r_s/R."""
        return 2 * SOLAR_GM * self.mass / (SPEED_OF_LIGHT**2 * self.radius * 1e5)


class Place(NamedTuple):
    """Where in the star each of a number of pressures is found."""

    depth: Floats  # m: R − r
    proper_depth: Floats  # m
    lapse: Floats  # sqrt(1 − r_s/r)
    column: Floats  # g/cm² above
    baryons: Floats  # how many lie above
    volume: Floats  # cm³ above, proper


class Baryons(NamedTuple):
    """As much of the matter at a number of pressures as its structure depends on."""

    layer: Integers
    pressure: Floats
    n_b: Floats
    mu_b: Floats


def _baryons(layers: Layers, pressure: Floats, layer: Integers) -> Baryons:
    """The matter along rows of rising pressure, each row in one layer; the result is flat."""
    z, a = layers.z[layer, None], layers.a[layer, None]
    mass = layers.model.masses.ion_mass(layers.entry)[layer, None]
    of_point = np.repeat(layer, pressure.shape[1])
    field = layers.field_at(pressure.ravel(), of_point).reshape(pressure.shape)
    n_e, mu = layers.model.plasma.profiles(pressure, field, z.ravel(), a.ravel())
    mu_b = (mass / ELECTRON_MASS + z * mu) / a
    return Baryons(of_point, pressure.ravel(), (n_e * (a / z)).ravel(), mu_b.ravel())


class Structure:
    """One crust on one star, or several crusts that each have such a star to themselves.

    Methods that take pressures also take ``crust``, the index of the crust that each belongs to,
    in rising order. It may be left out if there is one crust.

    Where something other than the matter carries part of the weight, a subclass replaces
    `weight` and `lapse_drop`.
    """

    def __init__(self, layers: Layers, star: Star) -> None:
        self.layers, self.star = layers, star
        # Nodes about evenly spaced in μ, of which all the integrands are smooth functions.
        top, bottom = layers.pressure.T[:, :, None] ** 0.25
        pressure = (top + (bottom - top) * np.linspace(0, 1, _NODES)) ** 4
        self.nodes = _baryons(layers, pressure, np.arange(len(pressure)))
        self._nodes_of_crust = runs(layers.counts * _NODES)
        surface_mu = self.nodes.mu_b[[part.start for part in self._nodes_of_crust]]
        self._surface_mu = np.repeat(surface_mu, layers.counts)  # [layer]
        self._pressure = self._accumulate(np.maximum, self.nodes.pressure)
        self._at_nodes = self._integrate()

    def weight(self, pressure: Floats) -> Floats:
        """The weight above matter at each pressure, per unit area."""
        return pressure

    def lapse_drop(self, found: Baryons) -> Floats:
        """1 − (lapse / the surface's lapse)² where this matter lies. It may use ``self.nodes``."""
        mu, surface = found.mu_b, self._surface_mu[found.layer]
        return np.maximum(mu - surface, 0) * (mu + surface) / mu**2

    def baryons(self, pressure: Floats, crust: Integers | None = None) -> Floats:
        """How many baryons lie above each pressure."""
        return self._interpolate(pressure, crust, self._pressure, self._at_nodes.baryons)

    def lapse(self, pressure: Floats, crust: Integers | None = None) -> Floats:
        """sqrt(1 − r_s/r) at each pressure."""
        return self._interpolate(pressure, crust, self._pressure, self._at_nodes.lapse)

    @property
    def layer_baryons(self) -> Floats:
        """How many baryons each layer holds."""
        above = self.baryons(self.layers.pressure, self.layers.crust)
        return above[:, BOTTOM] - above[:, TOP]

    def at(self, pressure: Floats, crust: Integers | None = None) -> Place:
        """The place of each of a flat array of pressures; NaN below the outer crust."""
        layers, known = self.layers, self._at_nodes
        found = _baryons(layers, pressure[:, None], layers.index(pressure, crust))
        depth, proper_depth, lapse = self._geometry(found)
        place = Place(
            depth=depth,
            proper_depth=proper_depth,
            lapse=lapse,
            column=self._interpolate(pressure, crust, self._pressure, known.column),
            baryons=self.baryons(pressure, crust),
            volume=self._interpolate(proper_depth, crust, known.proper_depth, known.volume),
        )
        inside = pressure <= layers.pressure[found.layer, BOTTOM]
        return Place(*(np.where(inside, value, np.nan) for value in place))

    def _geometry(self, found: Baryons) -> tuple[Floats, Floats, Floats]:
        """The depth and the proper depth in m, and the lapse."""
        u, radius = self.star.compactness, self.star.radius * 1e3
        gain = self.lapse_drop(found) * (1 - u)  # in r_s/r, since the surface
        depth = radius * gain / (u + gain)
        outer, lapse = np.sqrt(1 - u), np.sqrt(1 - u - gain)
        drop = gain / (outer + lapse)  # outer − lapse
        proper = depth * lapse + radius * (drop + u * np.arctanh(drop / (1 - outer * lapse)))
        return depth, proper, lapse

    def _integrate(self) -> Place:
        """The place of each node."""
        nodes, star = self.nodes, self.star
        depth, proper_depth, lapse = self._geometry(nodes)
        radius = star.radius * 1e5 - depth * 100
        # The weight grows by dW = n μ g dl, so n dl = dW/(μ g), whatever the density does.
        per_weight = 2 * radius**2 * lapse / (star.compactness * star.radius * 1e5 * nodes.mu_b)
        per_area = per_weight * DENSITY_UNIT * 1e39
        energy = nodes.mu_b - nodes.pressure / nodes.n_b  # per baryon
        grams = energy * ELECTRON_MASS * ERG_PER_MEV / SPEED_OF_LIGHT**2
        area, weight = 4 * np.pi * radius**2, self.weight(nodes.pressure)
        return Place(
            depth=depth,
            proper_depth=proper_depth,
            lapse=lapse,
            column=self.integral(per_area * grams, weight),
            baryons=self.integral(per_area * area, weight),
            volume=self.integral(area, proper_depth * 100),
        )

    def integral(self, y: Floats, x: Floats) -> Floats:
        """∫ y dx from the surface to each node, from their values at the nodes."""
        steps = np.empty(len(x))
        steps[1:] = (y[1:] + y[:-1]) / 2 * np.diff(x)
        steps[[part.start for part in self._nodes_of_crust]] = 0.0
        return self._accumulate(np.add, steps)

    def _accumulate(self, operation: np.ufunc, values: Floats) -> Floats:
        """A running sum or maximum over the nodes, which starts afresh in each crust."""
        return np.concatenate([operation.accumulate(values[part]) for part in self._nodes_of_crust])

    def _interpolate(
        self, x: Floats, crust: Integers | None, x_nodes: Floats, y_nodes: Floats
    ) -> Floats:
        if len(self._nodes_of_crust) == 1:
            return np.interp(x, x_nodes, y_nodes)
        parts = zip(self.layers.by_crust(crust), self._nodes_of_crust, strict=True)
        return np.concatenate([np.interp(x[i], x_nodes[j], y_nodes[j]) for i, j in parts])
