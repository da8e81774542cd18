"""The weak phase-space integrals by brute force: every Landau level on its own, on a fine grid.

It shares no code with the package, and takes the Fermi function from mpmath.
"""

import math
from functools import cache

import mpmath
import numpy as np

ALPHA = 7.2973525643e-3
COMPTON_FM = 386.15926744
SLOWEST = 0.01  # below this momentum, the model holds F fixed on the lowest level
NODES, WEIGHTS = np.polynomial.legendre.leggauss(10)
LOG_MOMENTA = (-25.0, 10.0)


def exact_fermi(p, z, a):
    s = mpmath.sqrt(1 - (ALPHA * z) ** 2)
    y = ALPHA * z * mpmath.sqrt(1 + mpmath.mpf(p) ** 2) / p
    size = (2 * p * 1.2 * a ** (1 / 3) / COMPTON_FM) ** (2 * s - 2)
    gammas = abs(mpmath.gamma(s + 1j * y)) ** 2 / mpmath.gamma(2 * s + 1) ** 2
    return float(2 * (1 + s) * size * mpmath.exp(mpmath.pi * y) * gammas)


@cache
def log_fermi(z, a):
    """ln F against ln p, on a grid so fine that straight lines will do."""

    def exact(logs):
        with mpmath.workdps(30):
            return np.log([exact_fermi(math.exp(x), z, a) for x in logs])

    logs = np.linspace(*LOG_MOMENTA, 40_001)
    return logs, np.polynomial.Chebyshev.interpolate(exact, 300, LOG_MOMENTA)(logs)


def brute_force(kind, q, gamma_e, kt, b_star, z=0, a=1):
    """(number, energy). Offsets from q are in extended precision, for very narrow windows."""
    sign = 1 if kind == "capture" else -1
    q, gamma_e = np.longdouble(q), np.longdouble(gamma_e)
    if kind == "capture":
        low, surface = max(q, 1), max(q, gamma_e)
        high = surface + 60 * kt
    else:
        high, surface = q, min(q, gamma_e)
        low = max(surface - 60 * kt, 1)
    if high <= low:
        return 0.0, 0.0
    thermal = surface + kt * np.array([0, 2, 4, 7, 11, 16, 22, 30, 42]) * np.array([[-1], [1]])
    slow = np.sqrt(1 + np.square(SLOWEST * 2.0 ** np.arange(-8, 21, dtype=np.longdouble)))
    held = min(SLOWEST**2, 2 * b_star)
    breaks = [low, high, np.sqrt(1 + np.longdouble(held)), *thermal.ravel(), *slow]
    edges = np.unique(np.clip(breaks, low, high))

    levels = np.arange(int((high**2 - 1) / (2 * b_star)) + 1 if b_star else 1)
    mass = np.sqrt(1 + 2 * np.longdouble(b_star) * levels)[:, None]
    along = np.sqrt(np.maximum((edges - mass) * (edges + mass), 0))  # [level, edge]
    half = np.diff(along)[..., None] / 2
    p_z = along[:, :-1, None] + half * (1 + NODES)
    total = np.sqrt(p_z**2 + mass[..., None] ** 2)
    square = (p_z**2 + 2 * b_star * levels[:, None, None]).astype(float)
    neutrino = np.abs(total - q).astype(float)
    weight = half.astype(float) * WEIGHTS * neutrino**2
    weight *= b_star * np.where(levels, 1, 0.5)[:, None, None] if b_star else square
    if z:
        weight *= np.exp(np.interp(np.log(np.maximum(square, held) + 1e-300) / 2, *log_fermi(z, a)))
    if kt:
        weight *= np.exp(-np.logaddexp(0, (sign * (total - gamma_e) / kt).astype(float)))
    return weight.sum(), (weight * neutrino).sum()
