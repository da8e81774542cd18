"""Columns of the heating as the field decays."""

from magcrust.io.results.catalogue.kinds import DENSITY, Column, Screen, Symbol

# If more of the baryons than this reach neutron emission, the screen, files and plots say so.
MUCH_EMITTED = 0.1

COLUMNS = {
    "time": Column("time, as measured at the surface", "yr"),
    "time_inf": Column("time, as measured far away", "yr"),
    "time_start": Column("when it begins; none if not within the run", "yr", optional=True),
    "time_end": Column("when it ends; none if not within the run", "yr", optional=True),
    "b_star_start": Column(
        "the local B* at the first capture; none if not within the run", optional=True
    ),
    "field_start": Column("the local field at the first capture", "G", optional=True),
    "power": Column("power of cold, instant captures, in the local frame", "erg / s"),
    "power_inf": Column("power of cold, instant captures, redshifted", "erg / s"),
    "energy_inf": Column("heat of cold, instant captures, redshifted", "erg"),
    "magnetic_energy": Column("magnetic energy lost in the initial outer crust's volume", "erg"),
    "heat_share": Column("energy over magnetic_energy", optional=True),
    "emitted_share": Column("share of the baryons that have reached neutron emission"),
    "remaining": Column("the field over that at the start, the same at every depth"),
    "buried_field": Column("horizontal field in the matter that began at neutron drip", "G"),
    "net_power": Column("power that stays once neutrinos have left, local", "erg / s"),
    "net_power_inf": Column("net power, redshifted", "erg / s"),
    "net_energy_inf": Column("net heat, redshifted", "erg"),
    "neutrino_power": Column("power that the reactions' neutrinos take, local", "erg / s"),
    "neutrino_energy": Column("energy that the reactions' neutrinos take, local", "erg"),
    "net_heating_rate": Column("mean net heating rate over the interval", "erg / (s cm3)"),
    "nuclei": Column("how many nuclei have reacted"),
    "heating_rate": Column("mean heating rate of the shell over the interval", "erg / (s cm3)"),
    "rho_capture": Column(
        "density at which the captures happen, weighted by heat", DENSITY, optional=True
    ),
}

SYMBOLS = {
    "time": Symbol("$t$", "time at the surface"),
    "time_inf": Symbol(r"$t_\infty$", "time far away"),
    "time_start": Symbol(r"$t_\mathrm{start}$", "when it begins"),
    "time_end": Symbol(r"$t_\mathrm{end}$", "when it ends"),
    "b_star_start": Symbol(r"$B_*^\mathrm{start}$", "$B_*$ at the first capture"),
    "field_start": Symbol(r"$B^\mathrm{start}$", "field at the first capture"),
    "power": Symbol(r"$\dot{E}$", "power of cold, instant captures with no neutrino loss"),
    "power_inf": Symbol(r"$\dot{E}_\infty$", "the cold power, redshifted"),
    "energy_inf": Symbol(r"$E_\infty$", "the cold heat, redshifted"),
    "magnetic_energy": Symbol("$E_B$", "magnetic energy lost in the outer crust"),
    "heat_share": Symbol("$E/E_B$", "heat over the magnetic energy lost"),
    "emitted_share": Symbol("$f_n$", "share of the baryons past neutron emission"),
    "remaining": Symbol("$B/B_0$", "field over that at the start"),
    "buried_field": Symbol(r"$B_\mathrm{h}$", "horizontal field in the matter that began at drip"),
    "net_power": Symbol(r"$\dot{E}^\mathrm{net}$", "heating power less neutrino losses"),
    "net_power_inf": Symbol(r"$\dot{E}^\mathrm{net}_\infty$", "net power, redshifted"),
    "net_energy_inf": Symbol(r"$E^\mathrm{net}_\infty$", "net heat, redshifted"),
    "neutrino_power": Symbol(r"$\dot{E}_\nu$", "power that neutrinos carry off"),
    "neutrino_energy": Symbol(r"$E_\nu$", "energy that neutrinos have carried off"),
    "net_heating_rate": Symbol(r"$\dot{q}_\mathrm{net}$", "mean heating rate less neutrino losses"),
    "nuclei": Symbol(r"$N_\mathrm{nuc}$", "nuclei that have reacted"),
    "heating_rate": Symbol(r"$\dot{q}$", "mean heating rate"),
    "rho_capture": Symbol(r"$\rho_\beta$", "density at which the captures happen"),
}

SCREENS = {
    "decay": Screen(
        "Heating as the field decays",
        "time b_star power net_power energy net_energy",
        "buried_field net_power_inf power_inf heat_share emitted_share energy_inf",
    ),
    "decay-reactions": Screen(
        "Reactions as the field decays",
        "layer parent product time_start time_end rho energy net_energy",
        "ft_source field depth heat weight kind mass_source",
    ),
    "decay-layers": Screen(
        "First capture and heat of each layer",
        "layer time_start b_star_start energy net_energy emitted_share",
        "baryon_mass mass_source",
    ),
    "decay-temperatures": Screen(
        "Total heat as the field decays, at each fixed temperature",
        "temperature energy net_energy neutrino_energy",
        "net_energy_inf energy_inf emitted_share",
    ),
    "decay-rates": Screen(
        "Heating rate", "time rho heating_rate net_heating_rate", "rho_capture depth volume"
    ),
}
