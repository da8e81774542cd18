"""Physical constants, pinned to CODATA 2022 so that results don't move with a dependency.

The solvers work in *electron units*: energies in m_e c², lengths in the reduced Compton
wavelength λe, so densities in λe⁻³ and pressures in m_e c²/λe³.
"""

__all__ = [
    "ALPHA",
    "ATOMIC_MASS_UNIT",
    "BOLTZMANN",
    "B_REL",
    "COMPTON_WAVELENGTH",
    "DENSITY_UNIT",
    "ELECTRON_MASS",
    "MADELUNG_BCC",
    "MADELUNG_WS",
    "NEUTRON_MASS",
    "PRESSURE_UNIT",
    "PROTON_MASS",
]

ALPHA = 7.2973525643e-3  # fine-structure constant
ELECTRON_MASS = 0.51099895069  # MeV
NEUTRON_MASS = 939.56542194  # MeV
PROTON_MASS = 938.27208943  # MeV
ATOMIC_MASS_UNIT = 931.49410372  # MeV
HBAR_C = 197.3269804593025  # MeV fm
BOLTZMANN = 8.617333262145179e-11  # MeV/K
SPEED_OF_LIGHT = 2.99792458e10  # cm/s
GRAVITATION = 6.67430e-8  # cm³/(g s²)
ERG_PER_MEV = 1.602176634e-6

SOLAR_GM = 1.3271244e26  # cm³/s², IAU 2015 nominal value
SOLAR_MASS = SOLAR_GM / GRAVITATION  # g
YEAR = 365.25 * 86400.0  # s, Julian

MADELUNG_BCC = -0.895929255682  # body-centred cubic lattice, Baiko et al. (2001)
MADELUNG_WS = -0.9  # Wigner–Seitz estimate

NEUTRON_EXCESS = NEUTRON_MASS - ATOMIC_MASS_UNIT  # MeV
HYDROGEN_EXCESS = 7.288971064  # MeV, the ¹H atom in AME2020

COMPTON_WAVELENGTH = HBAR_C / ELECTRON_MASS  # fm
DENSITY_UNIT = COMPTON_WAVELENGTH**-3  # λe⁻³ in fm⁻³
PRESSURE_UNIT = ELECTRON_MASS * DENSITY_UNIT  # m_e c²/λe³ in MeV/fm³
# Eq. 2, in gauss: (m_e c²/e) / (c λe), with volts, metres and 1 T = 1e4 G.
B_REL = ELECTRON_MASS * 1e6 / (SPEED_OF_LIGHT * 1e-2 * COMPTON_WAVELENGTH * 1e-15) * 1e4  # G

CGS_PRESSURE = ERG_PER_MEV * 1e39  # 1 MeV/fm³ in dyn/cm²
CGS_DENSITY = CGS_PRESSURE / SPEED_OF_LIGHT**2  # 1 MeV/fm³, over c², in g/cm³
