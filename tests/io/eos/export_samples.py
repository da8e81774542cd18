"""Little readers of each format, after their codes' own, and a made-up star to join."""

from functools import cache
from pathlib import Path

import numpy as np

import magcrust

C = 2.99792458e10
PER_METRE2 = 6.6743e-11 * 1e3 / 299792458.0**2  # 1 g/cm³, by way of SI
MEV_FM3 = 1.602176634e33  # dyn/cm²
FIELDS = (0.0, 1e-4, 1.0, 100.0, 2000.0, 1e18 / magcrust.constants.B_REL)
FORMATS = ("lal", "nscool", "matins")


@cache
def crust_at(b_star, units="cgs"):
    return magcrust.outer_crust(b_star, units=units)


def read_lal(path):
    table = np.loadtxt(path).T
    if len(table) == 9:
        names = ("index", "n_b", "rho", "pressure", "mu_b", "mu_e", "h", "y", "cs2")
        return dict(zip(names, table, strict=True))
    pressure, energy = table
    return {"pressure": pressure / PER_METRE2 * C**2, "rho": energy / PER_METRE2}


def read_nscool(path):
    lines = Path(path).read_text().splitlines()
    skipped, count, *core = (int(word) for word in lines[0].split() if word.isdigit())
    assert len(lines) == 1 + skipped + count
    table = np.array([line.split() for line in lines[1 + skipped + sum(core) :]], float)
    names = ("rho", "pressure", "n_b", "a_cell", "a", "z")
    return dict(zip(names, table[::-1].T, strict=True))


def read_matins(path):
    names = ("n_b", "rho", "pressure", "z", "a", "x_n", "y_mu")
    return dict(zip(names, np.loadtxt(path, comments=None).T, strict=True))


READERS = {"lal": read_lal, "nscool": read_nscool, "matins": read_matins}


def parabola(table, pressure):
    """The density as MATINS finds it, and the nearest row."""
    p, rho = table["pressure"], table["rho"]
    above = np.searchsorted(p, pressure)
    i = np.where(pressure - p[above - 1] < p[above] - pressure, above - 1, above)
    total = 0.0
    for a, b, c in ((i - 1, i, i + 1), (i, i + 1, i - 1), (i + 1, i - 1, i)):
        total += rho[a] * (pressure - p[b]) * (pressure - p[c]) / ((p[a] - p[b]) * (p[a] - p[c]))
    return total, i


def spline(table, pressure):
    """The density from a natural cubic spline in the logarithms, as in lalsuite 7."""
    x, y, at = np.log(table["pressure"]), np.log(table["rho"]), np.log(pressure)
    h = np.diff(x)
    diagonal, right = 2 * (h[:-1] + h[1:]), 6 * np.diff(np.diff(y) / h)
    for k in range(1, len(right)):
        share = h[k] / diagonal[k - 1]
        diagonal[k] -= share * h[k]
        right[k] -= share * right[k - 1]
    bend = np.zeros(len(x))
    for k in reversed(range(len(right))):
        bend[k + 1] = (right[k] - h[k + 1] * bend[k + 2]) / diagonal[k]
    i = np.searchsorted(x, at) - 1
    t = (at - x[i]) / h[i]
    curve = ((1 - t) ** 3 - (1 - t)) * bend[i] + (t**3 - t) * bend[i + 1]
    return np.exp((1 - t) * y[i] + t * y[i + 1] + curve * h[i] ** 2 / 6)


def star_density(pressure, scale=1.0):
    """A power law that passes near field-free drip, and stiffens in the core."""
    return scale * 4.4e11 * (pressure / 8e29) ** 0.8 / (1 + pressure / 1e33) ** 0.35


def star(scale=1.0, count=60, low=1e26, high=1e36):
    """Rows of P, ρ and n_b, with 938 MeV a baryon."""
    pressure = np.geomspace(low, high, count)
    rho = star_density(pressure, scale)
    return np.column_stack([pressure, rho, rho * C**2 / MEV_FM3 / 938.0])


def star_text(format, rows):
    if format == "lal":
        lines = [f"{p * PER_METRE2 / C**2:.12e}\t{rho * PER_METRE2:.12e}" for p, rho, _ in rows]
    elif format == "nine":
        lines = [
            f"{i}\t{n:.12e}\t{rho:.12e}\t{p:.12e}\t950.5\t30.5\t\t{0.01 * i:.3e}\t0.25\t0.125"
            for i, (p, rho, n) in enumerate(rows)
        ]
    elif format == "matins":
        lines = [f"{n:.12e} {rho:.12e} {p:.12e} 40.5 130.25 0.25 0.0" for p, rho, n in rows]
    else:
        lines = [f"{rho:.12e} {p:.12e} {n:.12e} 400 130 40" for p, rho, n in rows[::-1]]
        lines = [f"3 {len(rows)} itext idata", "", "2 made-up power laws", "rho P n", *lines]
    return "\n".join(lines) + "\n"
