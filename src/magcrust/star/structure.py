"""Hydrostatic structure of the outer crust in the Schwarzschild metric.

The crust's own mass is neglected, and a uniform field exerts no force. Then μ·sqrt(1 − r_s/r) is
the same at every depth, which gives the radius at each pressure with no integration.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.inputs import positive
from magcrust._support.types import Floats
from magcrust.constants import (
    ATOMIC_MASS_UNIT,
    DENSITY_UNIT,
    ELECTRON_MASS,
    ERG_PER_MEV,
    SOLAR_GM,
    SOLAR_MASS,
    SPEED_OF_LIGHT,
)
from magcrust.crust.eos import matter
from magcrust.crust.layers import Layers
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


class Structure:
    """One crust on one star."""

    def __init__(self, layers: Layers, star: Star) -> None:
        self._layers, self._star = layers, star
        # Nodes about evenly spaced in μ, of which all the integrands are smooth functions.
        top, bottom = layers.pressure.T[:, :, None] ** 0.25
        nodes = (top + (bottom - top) * np.linspace(0, 1, _NODES)) ** 4
        found = matter(layers, nodes.ravel(), np.repeat(np.arange(len(nodes)), _NODES))
        self._surface_mu = found.mu_b[0]
        depth, proper_depth, lapse = self._geometry(found.mu_b)
        radius = star.radius * 1e5 - depth * 100
        # n dl = n (dl/dμ) dμ = (dl/dμ) dP, whatever the density does.
        dl_dmu = 2 * radius**2 * lapse / (star.compactness * star.radius * 1e5 * found.mu_b)
        per_area = dl_dmu * DENSITY_UNIT * 1e39
        grams = found.rho / found.n_b * ELECTRON_MASS * ERG_PER_MEV / SPEED_OF_LIGHT**2
        area = 4 * np.pi * radius**2
        self._pressure, self._proper_depth = np.maximum.accumulate(nodes.ravel()), proper_depth
        self._column = _integral(per_area * grams, found.pressure)
        self._baryons = _integral(per_area * area, found.pressure)
        self._volume = _integral(area, proper_depth * 100)
        self._lapse = lapse

    def _geometry(self, mu: Floats) -> tuple[Floats, Floats, Floats]:
        u, radius = self._star.compactness, self._star.radius * 1e3
        gain = np.maximum(mu - self._surface_mu, 0) * (mu + self._surface_mu) / mu**2 * (1 - u)
        depth = radius * gain / (u + gain)
        outer, lapse = np.sqrt(1 - u), np.sqrt(1 - u - gain)
        drop = gain / (outer + lapse)  # outer − lapse
        proper = depth * lapse + radius * (drop + u * np.arctanh(drop / (1 - outer * lapse)))
        return depth, proper, lapse

    def baryons(self, pressure: Floats) -> Floats:
        """How many baryons lie above each pressure."""
        return np.interp(pressure, self._pressure, self._baryons)

    @property
    def layer_baryons(self) -> Floats:
        """How many baryons each layer holds."""
        return np.diff(self.baryons(self._layers.pressure))[:, 0]

    def lapse(self, pressure: Floats) -> Floats:
        return np.interp(pressure, self._pressure, self._lapse)

    def at(self, pressure: Floats) -> Place:
        """The place of each pressure; NaN below the outer crust."""
        depth, proper, lapse = self._geometry(matter(self._layers, pressure).mu_b)
        column = np.interp(pressure, self._pressure, self._column)
        volume = np.interp(proper, self._proper_depth, self._volume)
        inside = pressure <= self._layers.pressure[-1, 1]
        values = (depth, proper, lapse, column, self.baryons(pressure), volume)
        return Place(*(np.where(inside, value, np.nan) for value in values))


def _integral(y: Floats, x: Floats) -> Floats:
    return np.concatenate([[0.0], np.cumsum((y[1:] + y[:-1]) / 2 * np.diff(x))])
