"""The corrected plasma a second way: (E + P)/n is minimised over n, with no derivative taken."""

import numpy as np
from brute_force import coupling, gas

from magcrust.constants import (
    ALPHA,
    ATOMIC_MASS_UNIT,
    COMPTON_WAVELENGTH,
    ELECTRON_MASS,
    MADELUNG_BCC,
    NEUTRON_EXCESS,
)

NAMES = ("exchange", "screening", "zero-point", "size")


def energies(n, z, a):
    """Each term's energy per volume."""
    x = (3 * np.pi**2 * n) ** (1 / 3)
    cell, log = (3 * z / (4 * np.pi * n)) ** (1 / 3), np.log(z)
    scale = z * z * ALPHA / cell
    omega = (4 * np.pi * ALPHA * z * n * ELECTRON_MASS / (a * ATOMIC_MASS_UNIT)) ** 0.5
    b1 = 1 - 1.1866 / z**0.267 + 0.27 / z
    b2 = 1 + 2.25 * z ** (-1 / 3) * (1 + 0.684 * z**5 / (1 + 0.222 * z**6))
    f = 54 / 175 * (12 * z * z / np.pi) ** (1 / 3) * ALPHA * b1 * (1 + b2 / x**2) ** 0.5
    q = (41.5 / (1 + log) + 17.9 * x * x) / (1 + (0.395 * log + 0.347 / z**1.5) * x * x)
    power = 1 / (1 + 0.01 * log**1.5 + 0.097 / (z * z))
    fock = x**4 - 1.5 * (x * np.hypot(1, x) - np.arcsinh(x)) ** 2
    return {
        "exchange": -ALPHA * fock / (4 * np.pi**3),
        "screening": -n / z * scale * f * (1 + q * (0.205 * omega / scale) ** power),
        "zero-point": n / z * 0.76708125 * omega,
        "size": 0.3 * n * z * ALPHA * (1.2 * a ** (1 / 3) / COMPTON_WAVELENGTH) ** 2 / cell**3,
    }


def matter(pressure, z, a, names=NAMES):
    """The electrons' density and their Gibbs energy; broadcast."""
    pressure, z, a = (np.array(x, float) for x in np.broadcast_arrays(pressure, z, a))

    def trial(log_x):
        s = np.exp(2 * log_x)
        n, electrons, _ = gas(s, 0)
        extra = sum(value for name, value in energies(n, z, a).items() if name in names)
        lattice = coupling(z, MADELUNG_BCC) * np.cbrt(n)
        return n, np.sqrt(1 + s) - 1 - lattice + (pressure - electrons + extra) / n

    # Parabolas through ever closer points, from a rough density.
    log_x = np.log(0.007 * z ** (2 / 3) + 3 * pressure**0.2 + 2 * pressure**0.25)
    for step in (0.1, 0.1, 0.1, 0.03, 0.01, 1e-3, 3e-4):
        below, middle, above = (trial(log_x + k * step)[1] for k in (-1, 0, 1))
        move = step * (below - above) / (2 * np.abs(below + above - 2 * middle))
        log_x += np.clip(move, -0.3, 0.3)
    return trial(log_x)


def gibbs(pressure, z, a, excess, names=NAMES):
    """Per nucleon, in MeV, less one atomic mass unit."""
    mass = excess + 1.44381e-5 * z**2.39 + 1.55468e-12 * z**5.35
    return (mass + z * matter(pressure, z, a, names)[1] * ELECTRON_MASS) / a


def winner(pressure, z, a, excess, names=NAMES):
    """Z and A of the lowest Gibbs energy; (0, 1) for free neutrons."""
    found = gibbs(pressure, z, a, excess, names)
    return (0, 1) if found.min() > NEUTRON_EXCESS else (z[found.argmin()], a[found.argmin()])
