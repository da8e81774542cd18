"""How a column is headed in a paper. One that isn't listed here is headed by its name."""

from typing import NamedTuple


class Symbol(NamedTuple):
    """A heading, and what a reader must be told about it; both in LaTeX."""

    heading: str
    meaning: str = ""


SYMBOLS = {
    # Words
    "nuclide": Symbol("Nuclide"),
    "layer": Symbol("Layer"),
    "parent": Symbol("Parent"),
    "product": Symbol("Product"),
    "kind": Symbol("Kind"),
    "name": Symbol("Name"),
    "source": Symbol("Source"),
    "mass_source": Symbol("Masses"),
    "level_source": Symbol("Level from"),
    "ft_source": Symbol("$ft$ from"),
    "change": Symbol("Change", "$+$ where the nuclide appears, $-$ where it disappears"),
    "note": Symbol("Note"),
    "z": Symbol("$Z$"),
    "a": Symbol("$A$"),
    # The field
    "b_star": Symbol("$B_*$", r"field over $B_\mathrm{rel}$"),
    "field": Symbol("$B$", "magnetic field"),
    "buried_field": Symbol(r"$B_\mathrm{h}$", "horizontal field in the matter that began at drip"),
    "remaining": Symbol("$B/B_0$", "field over that at the start"),
    "weight": Symbol("$W$", "weight above, per unit area"),
    # Matter
    "pressure": Symbol("$P$", "pressure of the matter"),
    "n_b": Symbol(r"$n_\mathrm{b}$", "baryon number density"),
    "n_e": Symbol("$n_e$", "electron number density"),
    "rho": Symbol(r"$\rho$", "mass-energy density over $c^2$"),
    "gamma_e": Symbol(r"$\gamma_e$", "electron Fermi energy over $m_e c^2$"),
    "mu_b": Symbol(r"$\mu_\mathrm{b}$", "baryon chemical potential"),
    "mu_e": Symbol(r"$\mu_e$", "electron Fermi energy"),
    "adiabatic_index": Symbol(r"$\Gamma$", "adiabatic index"),
    "sound_speed": Symbol(r"$c_\mathrm{s}$", "speed of sound"),
    "melting_temperature": Symbol(r"$T_\mathrm{m}$", "melting temperature"),
    # Layers
    "p_min": Symbol(r"$P_\mathrm{min}$", "pressure at the top"),
    "p_max": Symbol(r"$P_\mathrm{max}$", "pressure at the bottom"),
    "n_min": Symbol(r"$n_\mathrm{min}$", "baryon number density at the top"),
    "n_max": Symbol(r"$n_\mathrm{max}$", "baryon number density at the bottom"),
    "rho_min": Symbol(r"$\rho_\mathrm{min}$", "density at the top"),
    "rho_max": Symbol(r"$\rho_\mathrm{max}$", "density at the bottom"),
    "gamma_12": Symbol(r"$\gamma_e^{1\to2}$", r"$\gamma_e$ at the bottom from the masses alone"),
    # The star
    "depth": Symbol("$z$", "depth, $R - r$"),
    "proper_depth": Symbol(r"$z_\mathrm{p}$", "proper depth"),
    "thickness": Symbol(r"$\Delta z$", "thickness"),
    "column_density": Symbol("$y$", "column density"),
    "baryon_mass": Symbol(r"$\Delta M_\mathrm{b}$", "baryon mass of the layer"),
    "baryon_mass_above": Symbol(r"$M_\mathrm{b}$", "baryon mass above"),
    "volume": Symbol("$V$", "proper volume"),
    # Captures
    "neutrons": Symbol(r"$\Delta N$", "neutrons emitted"),
    "gamma_beta": Symbol(r"$\gamma_e^\beta$", r"threshold $\gamma_e$ from the masses alone"),
    "q0": Symbol(r"$\mathcal{Q}^0$", "heat per nucleus from the masses alone"),
    "e_exc": Symbol(r"$E_\mathrm{exc}$", "excitation energy of the first daughter"),
    "heat": Symbol(r"$\mathcal{Q}$", "heat per nucleus, with no neutrino losses"),
    "heat_per_nucleon": Symbol(r"$\mathcal{Q}/A$", "heat per nucleon"),
    "energy": Symbol("$E$", "heat released, in the local frame"),
    "net_heat": Symbol(r"$\mathcal{Q}_\mathrm{net}$", "heat per nucleus, less neutrino losses"),
    "net_heat_per_nucleon": Symbol(r"$\mathcal{Q}_\mathrm{net}/A$", "net heat per nucleon"),
    "net_heat_slow": Symbol(
        r"$\mathcal{Q}_\mathrm{slow}$", "net heat for 10 times the assumed $ft$"
    ),
    "net_heat_fast": Symbol(
        r"$\mathcal{Q}_\mathrm{fast}$", "net heat for 0.1 times the assumed $ft$"
    ),
    "neutrino_loss": Symbol(r"$\mathcal{Q}_\nu$", "energy that neutrinos take, per nucleus"),
    "pressure_half": Symbol("$P_{1/2}$", "pressure at which half the parents are gone"),
    # Weak rates
    "daughter": Symbol("Daughter"),
    "temperature": Symbol("$T$", "temperature"),
    "surplus": Symbol("$S$", "Gibbs energy released by a capture between ground states"),
    "capture_rate": Symbol(r"$\lambda_\mathrm{ec}$", "rate of electron capture"),
    "reverse_rate": Symbol(r"$\lambda_\mathrm{rev}$", r"rate of the daughter's $\beta$ decay"),
    "decay_rate": Symbol(r"$\lambda_\beta$", r"rate of $\beta$ decay"),
    "capture_neutrino_power": Symbol(r"$\dot{E}_\nu^\mathrm{ec}$", "neutrino power of capture"),
    "reverse_neutrino_power": Symbol(r"$\dot{E}_\nu^\mathrm{rev}$", "that of the daughter's decay"),
    "decay_neutrino_power": Symbol(r"$\dot{E}_\nu^\beta$", r"neutrino power of $\beta$ decay"),
    "decay_ft_source": Symbol(r"$ft_\beta$ from"),
    # Decay
    "time": Symbol("$t$", "time at the surface"),
    "time_inf": Symbol(r"$t_\infty$", "time far away"),
    "time_start": Symbol(r"$t_\mathrm{start}$", "when it begins"),
    "time_end": Symbol(r"$t_\mathrm{end}$", "when it ends"),
    "b_star_start": Symbol(r"$B_*^\mathrm{start}$", "$B_*$ at the first capture"),
    "field_start": Symbol(r"$B^\mathrm{start}$", "field at the first capture"),
    "power": Symbol("$L$", "heating power, in the local frame"),
    "power_inf": Symbol(r"$L_\infty$", "heating power, redshifted"),
    "energy_inf": Symbol(r"$E_\infty$", "heat released, redshifted"),
    "net_power": Symbol(r"$L^\mathrm{net}$", "heating power less neutrino losses"),
    "net_power_inf": Symbol(r"$L^\mathrm{net}_\infty$", "net power, redshifted"),
    "net_energy": Symbol(r"$E^\mathrm{net}$", "heat released less neutrino losses"),
    "net_energy_inf": Symbol(r"$E^\mathrm{net}_\infty$", "net heat, redshifted"),
    "neutrino_power": Symbol(r"$L_\nu$", "power that neutrinos carry off"),
    "neutrino_energy": Symbol(r"$E_\nu$", "energy that neutrinos have carried off"),
    "net_heating_rate": Symbol(r"$\dot{q}_\mathrm{net}$", "mean heating rate less neutrino losses"),
    "magnetic_energy": Symbol("$E_B$", "magnetic energy lost in the outer crust"),
    "heat_share": Symbol("$E/E_B$", "heat over the magnetic energy lost"),
    "emitted_share": Symbol("$f_n$", "share of the baryons past neutron emission"),
    "nuclei": Symbol(r"$N_\mathrm{nuc}$", "nuclei that have reacted"),
    "heating_rate": Symbol(r"$\dot{q}$", "mean heating rate"),
    "rho_capture": Symbol(r"$\rho_\beta$", "density at which the captures happen"),
    # Masses
    "nuclides": Symbol("Nuclides"),
    "rms_error": Symbol(r"$\sigma_\mathrm{rms}$", "rms distance from the measured masses"),
    "reference": Symbol("Reference"),
    "mass_excess": Symbol(r"$\Delta$", "atomic mass excess"),
    "uncertainty": Symbol(r"$\sigma$", "standard uncertainty of the mass"),
    "estimated": Symbol("Estimated"),
    # Ensembles
    "probability": Symbol("$p$", "share of the samples that have it"),
    "percentile": Symbol("Percentile"),
    "drip_pressure": Symbol(r"$P_\mathrm{drip}$", "pressure at neutron drip"),
    "drip_rho": Symbol(r"$\rho_\mathrm{drip}$", "density at neutron drip"),
    "importance": Symbol("Importance", "mean share of the variance that the mass explains"),
    "heat_correlation": Symbol(r"$r_\mathcal{Q}$", "correlation with the heat per nucleon"),
    "drip_correlation": Symbol(r"$r_\mathrm{drip}$", "correlation with the drip pressure"),
    "layer_correlation": Symbol(r"$r_\mathrm{layer}$", "correlation with its own layer's share"),
}
