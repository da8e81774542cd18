"""The phase space of weak decays in the laboratory, which ties an ft value to a half-life.

A branch has the rate ln 2 · f/ft. In electron units, with W₀ = 1 + (the energy released), the Fermi
function F of `plasma.weak.coulomb`, and p and q = W₀ − W the two leptons' momenta,

    β⁻ or β⁺ decay    f  = ∫ F p W q² dW             over 1 < W < W₀
    first unique      f₁ = ∫ F p W q² (p² + q²) dW   (Gove & Martin 1971, Nucl. Data Tables 10, 205)
    K capture         f  ≈ 2π (αZ)³ q², times the relativistic density at the nucleus

The β integrals are tabulated once for each charge, and interpolated in their logarithms.
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from magcrust._support.types import Floats
from magcrust.constants import ALPHA, COMPTON_WAVELENGTH, ELECTRON_MASS
from magcrust.nuclide import Nuclide
from magcrust.plasma.weak.coulomb import fermi_function

_POINTS = 240
_KINETIC = np.geomspace(1e-4, 200.0, _POINTS)  # in electron masses, of the electron or of its limit
_LOG_ENERGY = np.log(_KINETIC * ELECTRON_MASS)
_LOWEST, _LOG_STEP = math.exp(_LOG_ENERGY[0]), float(_LOG_ENERGY[1] - _LOG_ENERGY[0])
_NUCLEON_RADIUS = 1.2 / COMPTON_WAVELENGTH


@cache
def _neutrino_squares() -> Floats:
    """q², by [endpoint, electron]."""
    return np.maximum(_KINETIC[:, None] - _KINETIC, 0.0) ** 2


@cache
def _tables(z: int) -> tuple[list[float], list[float]]:
    """ln f and ln f₁ at each endpoint, for one nucleon's radius. A positron has ``z`` < 0."""
    square, neutrino = _KINETIC * (_KINETIC + 2), _neutrino_squares()
    step = _KINETIC * _LOG_STEP
    states = fermi_function(np.sqrt(square), z) * np.sqrt(square) * (1 + _KINETIC) * step
    plain = neutrino @ states
    unique = neutrino @ (states * square) + neutrino**2 @ states
    return np.log(plain + 1e-300).tolist(), np.log(unique + 1e-300).tolist()


@cache
def _size(parent: Nuclide) -> float:
    """F goes as this power of the nuclear radius."""
    return float(parent.a ** ((2 * math.sqrt(1 - (ALPHA * parent.z) ** 2) - 2) / 3))


def _read(table: Sequence[float], energy: float) -> float:
    """`np.interp` would take several times as long for one value."""
    place = min(max(math.log(energy / _LOWEST) / _LOG_STEP, 0.0), _POINTS - 1.0)
    below = min(int(place), _POINTS - 2)
    return math.exp(table[below] + (place - below) * (table[below + 1] - table[below]))


def decay_integral(parent: Nuclide, energy: float) -> float:
    """f of a β⁻ decay into ``parent`` that releases ``energy``, in MeV.

    >>> round(math.log10(decay_integral(Nuclide.parse("23Na"), 4.3758) * 37.15 / 0.669), 1)
    5.3
    """
    return _size(parent) * _read(_tables(parent.z)[0], energy) if energy > 0 else 0.0


def decay_energy(parent: Nuclide, integral: float) -> float:
    """The inverse of `decay_integral`."""
    return math.exp(
        np.interp(math.log(integral / _size(parent)), _tables(parent.z)[0], _LOG_ENERGY)
    )


def unique_shape(parent: Nuclide, energy: float) -> float:
    """f₁/f: how much quicker a first unique β⁻ decay is than an allowed one with its ft value."""
    plain, unique = _tables(parent.z)
    return _read(unique, energy) / _read(plain, energy) if energy > 0 else 1.0


def capture_integral(parent: Nuclide, energy: float) -> float:
    """f of an atom's K capture and β⁺ decay together, which release ``energy``; good to 30%."""
    if energy <= 0:
        return 0.0
    coupling = ALPHA * parent.z
    s, radius = math.sqrt(1 - coupling**2), _NUCLEON_RADIUS * parent.a ** (1 / 3)
    relativity = (1 + s) * (2 * coupling * radius) ** (2 * s - 2) / math.gamma(2 * s + 1)
    found = 2 * math.pi * coupling**3 * relativity * (energy / ELECTRON_MASS) ** 2
    if (kinetic := energy - 2 * ELECTRON_MASS) > 0:
        found += _size(parent) * _read(_tables(1 - parent.z)[0], kinetic)
    return float(found)
