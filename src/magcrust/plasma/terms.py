"""The small terms of the energy that Chamel & Fantina (2022) leave out, at zero field.

Each is one function that gives an energy ε per ion, in m_e c². With n electrons per volume it adds

    to the pressure:                    (n/Z) dε/d ln n
    to the Gibbs energy per electron:   (ε + dε/d ln n) / Z

and `corrected` takes these derivatives numerically. To add a term, write one more such function
here under ``@term``. It must take arrays, which broadcast, and be smooth in n.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.constants import ALPHA, ATOMIC_MASS_UNIT, COMPTON_WAVELENGTH, ELECTRON_MASS


class IonSphere(NamedTuple):
    """One ion and its Z electrons, in electron units."""

    n: Floats  # the electrons' density
    z: Floats
    a: Floats

    @property
    def x(self) -> Floats:
        """The electrons' Fermi momentum."""
        return np.cbrt(3 * math.pi**2 * self.n)

    @property
    def radius(self) -> Floats:
        """That of the sphere which holds Z electrons."""
        return np.cbrt(3 * self.z / (4 * math.pi * self.n))

    @property
    def coulomb(self) -> Floats:
        """The lattice's scale of energy, E = Z²α/radius."""
        return self.z**2 * ALPHA / self.radius

    @property
    def plasma_frequency(self) -> Floats:
        """The ions' ωp = sqrt(4παZn/M), with M = A u."""
        mass = self.a * (ATOMIC_MASS_UNIT / ELECTRON_MASS)
        return np.sqrt(4 * math.pi * ALPHA * self.z * self.n / mass)


Energy = Callable[[IonSphere], Floats]


class Term(NamedTuple):
    name: str  # as --corrections takes it
    source: str  # as results credit it
    energy: Energy


TERMS: dict[str, Term] = {}


def term(name: str, source: str) -> Callable[[Energy], Energy]:
    """Make a function one of the corrections, and so a part of ``all``."""

    def register(energy: Energy) -> Energy:
        TERMS[name] = Term(name, source, energy)
        return energy

    return register


@term("exchange", "the Fock energy of a cold, relativistic electron gas")
def exchange(ion: IonSphere) -> Floats:
    """Per volume, −(α/4π³) [x⁴ − (3/2)(xγ − asinh x)²]."""
    x = ion.x
    bracket = x**4 - 1.5 * (x * np.sqrt(1 + x**2) - np.arcsinh(x)) ** 2
    return -ALPHA / (4 * math.pi**3) * bracket * ion.z / ion.n


@term("screening", "Potekhin & Chabrier's fit for a bcc solid (their routine FSCRsol8), at T = 0")
def screening(ion: IonSphere) -> Floats:
    """The electrons' polarisation, −E f [1 + Q (0.205 ωp/E)^s]; Q's part is the ions' motion."""
    z, x2, log_z, coulomb = ion.z, ion.x**2, np.log(ion.z), ion.coulomb
    thomas_fermi = 54 / 175 * (12 / math.pi) ** (1 / 3) * ALPHA * z ** (2 / 3)
    b1 = 1 - 1.1866 * z**-0.267 + 0.27 / z
    b2 = 1 + 2.25 / np.cbrt(z) * (1 + 0.684 * z**5 + 0.222 * z**6) / (1 + 0.222 * z**6)
    f = thomas_fermi * b1 * np.sqrt(1 + b2 / x2)
    q = (41.5 / (1 + log_z) + 17.9 * x2) / (1 + (0.395 * log_z + 0.347 * z**-1.5) * x2)
    s = 1 / (1 + 0.01 * log_z**1.5 + 0.097 / z**2)
    return -coulomb * f * (1 + q * (0.205 * ion.plasma_frequency / coulomb) ** s)


@term("zero-point", "the harmonic bcc lattice, Baiko, Potekhin & Yakovlev (2001)")
def zero_point(ion: IonSphere) -> Floats:
    """Half a quantum in each of three modes, whose mean frequency is 0.5113875 ωp."""
    return 1.5 * 0.5113875 * ion.plasma_frequency


@term("size", "a uniformly charged nucleus, as in Carreau's NSEoS, with R = 1.2 A^(1/3) fm")
def size(ion: IonSphere) -> Floats:
    """A nucleus of radius R feels its electrons less than a point does: 0.3 E (R/radius)²."""
    nucleus = 1.2 / COMPTON_WAVELENGTH * np.cbrt(ion.a)
    return 0.3 * ion.coulomb * (nucleus / ion.radius) ** 2
