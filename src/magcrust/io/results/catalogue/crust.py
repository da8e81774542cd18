"""Columns of matter, of layers, and of their place in the star."""

from magcrust.io.results.catalogue.kinds import (
    DENSITY,
    ELECTRON_ENERGY,
    NUMBER_DENSITY,
    PRESSURE,
    Column,
    Screen,
    Symbol,
)

COLUMNS = {
    "nuclide": Column("the nuclide"),
    "z": Column("proton number"),
    "a": Column("mass number"),
    "mass_source": Column("the mass tables used; # marks an estimate from systematics"),
    "note": Column("what is special about the row"),
    "regime": Column("the analytic formulas used: zero-field, intermediate or strong"),
    "b_star": Column("magnetic field over B_rel"),
    "field": Column("magnetic field; if it varies with depth, the local one", "G"),
    # Matter
    "pressure": Column("pressure of the matter", PRESSURE),
    "weight": Column("weight above, per unit area; for a layer, at its bottom", PRESSURE),
    "temperature": Column("temperature, in the local frame", "K"),
    "n_b": Column("baryon number density", NUMBER_DENSITY),
    "n_e": Column("electron number density", NUMBER_DENSITY),
    "rho": Column("mass-energy density over c^2", DENSITY),
    "gamma_e": Column("electron Fermi energy over m_e c^2; for a layer, at its bottom"),
    "mu_b": Column("baryon chemical potential, Eq. 26", ELECTRON_ENERGY),
    "mu_e": Column("electron Fermi energy, with the rest mass", ELECTRON_ENERGY),
    "adiabatic_index": Column("d ln P / d ln n_b at fixed nuclide; none at P = 0", optional=True),
    "sound_speed": Column("sqrt(dP/d rho) at fixed nuclide", "cm / s"),
    "melting_temperature": Column("melting temperature, Eq. 13 with Gamma_m = 175", "K"),
    # Layers
    "p_min": Column("pressure at the top", PRESSURE),
    "p_max": Column("pressure at the bottom", PRESSURE),
    "n_min": Column("baryon number density at the top", NUMBER_DENSITY),
    "n_max": Column("baryon number density at the bottom", NUMBER_DENSITY),
    "rho_min": Column("density at the top", DENSITY),
    "rho_max": Column("density at the bottom", DENSITY),
    "gamma_12": Column(
        "Eq. 30 at the bottom, or Eq. 31 at drip; none for equal Z/A", optional=True
    ),
    "change": Column("+ where the nuclide appears as the field rises, - where it disappears"),
    # The star
    "depth": Column("R - r in the initial crust; for a layer, of its bottom", "m", optional=True),
    "proper_depth": Column("proper distance from the surface", "m", optional=True),
    "thickness": Column("the layer's extent in r", "m"),
    "column_density": Column("mass above, per unit area", "g / cm2", optional=True),
    "baryon_mass": Column("the layer's baryons times the atomic mass unit", "solMass"),
    "baryon_mass_above": Column(
        "baryon mass from the surface down to here", "solMass", optional=True
    ),
    "volume": Column("proper volume", "cm3"),
}

SYMBOLS = {
    "nuclide": Symbol("Nuclide"),
    "z": Symbol("$Z$"),
    "a": Symbol("$A$"),
    "mass_source": Symbol("Masses"),
    "note": Symbol("Note"),
    "b_star": Symbol("$B_*$", r"field over $B_\mathrm{rel}$"),
    "field": Symbol("$B$", "magnetic field"),
    "pressure": Symbol("$P$", "pressure of the matter"),
    "weight": Symbol("$W$", "weight above, per unit area"),
    "temperature": Symbol("$T$", "temperature"),
    "n_b": Symbol(r"$n_\mathrm{b}$", "baryon number density"),
    "n_e": Symbol("$n_e$", "electron number density"),
    "rho": Symbol(r"$\rho$", "mass-energy density over $c^2$"),
    "gamma_e": Symbol(r"$\gamma_e$", "electron Fermi energy over $m_e c^2$"),
    "mu_b": Symbol(r"$\mu_\mathrm{b}$", "baryon chemical potential"),
    "mu_e": Symbol(r"$\mu_e$", "electron Fermi energy"),
    "adiabatic_index": Symbol(r"$\Gamma$", "adiabatic index"),
    "sound_speed": Symbol(r"$c_\mathrm{s}$", "speed of sound"),
    "melting_temperature": Symbol(r"$T_\mathrm{m}$", "melting temperature"),
    "p_min": Symbol(r"$P_\mathrm{min}$", "pressure at the top"),
    "p_max": Symbol(r"$P_\mathrm{max}$", "pressure at the bottom"),
    "n_min": Symbol(r"$n_\mathrm{min}$", "baryon number density at the top"),
    "n_max": Symbol(r"$n_\mathrm{max}$", "baryon number density at the bottom"),
    "rho_min": Symbol(r"$\rho_\mathrm{min}$", "density at the top"),
    "rho_max": Symbol(r"$\rho_\mathrm{max}$", "density at the bottom"),
    "gamma_12": Symbol(r"$\gamma_e^{1\to2}$", r"$\gamma_e$ at the bottom from the masses alone"),
    "change": Symbol("Change", "$+$ where the nuclide appears, $-$ where it disappears"),
    "depth": Symbol("$z$", "depth, $R - r$"),
    "proper_depth": Symbol(r"$z_\mathrm{p}$", "proper depth"),
    "thickness": Symbol(r"$\Delta z$", "thickness"),
    "column_density": Symbol("$y$", "column density"),
    "baryon_mass": Symbol(r"$\Delta M_\mathrm{b}$", "baryon mass of the layer"),
    "baryon_mass_above": Symbol(r"$M_\mathrm{b}$", "baryon mass above"),
    "volume": Symbol("$V$", "proper volume"),
}

SCREENS = {
    "crust": Screen(
        "Layers",
        "nuclide rho_min rho_max p_max gamma_e depth mass_source",
        "field weight gamma_12 n_max baryon_mass",
        with_star="nuclide rho_max depth thickness column_density baryon_mass mass_source regime",
    ),
    "scan": Screen(
        "Changes of composition as the field rises", "nuclide change b_star field mass_source"
    ),
    "eos": Screen(
        "Equation of state",
        "pressure n_b rho gamma_e mu_b nuclide",
        "field weight adiabatic_index sound_speed melting_temperature",
        with_star="pressure n_b rho nuclide depth column_density",
    ),
}
