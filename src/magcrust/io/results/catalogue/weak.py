"""Columns of weak rates."""

from magcrust.io.results.catalogue.kinds import ELECTRON_ENERGY, Column, Screen, Symbol

COLUMNS = {
    "daughter": Column("what the nuclide's electron capture makes"),
    "surplus": Column(
        "Gibbs energy that a capture between ground states releases; zero at its threshold",
        ELECTRON_ENERGY,
    ),
    "capture_rate": Column("electron captures of the nuclide, per nucleus", "1 / s"),
    "reverse_rate": Column("beta decays of the daughter into the nuclide, per daughter", "1 / s"),
    "decay_rate": Column("beta decays of the nuclide itself, per nucleus", "1 / s", optional=True),
    "capture_neutrino_power": Column("what the neutrinos of capture_rate carry off", "MeV / s"),
    "reverse_neutrino_power": Column("what the antineutrinos of reverse_rate carry off", "MeV / s"),
    "decay_neutrino_power": Column(
        "what the antineutrinos of decay_rate carry off", "MeV / s", optional=True
    ),
    "decay_ft_source": Column("where the ft values of decay_rate are from"),
}

SYMBOLS = {
    "daughter": Symbol("Daughter"),
    "surplus": Symbol("$S$", "Gibbs energy released by a capture between ground states"),
    "capture_rate": Symbol(r"$\lambda_\mathrm{ec}$", "rate of electron capture"),
    "reverse_rate": Symbol(r"$\lambda_\mathrm{rev}$", r"rate of the daughter's $\beta$ decay"),
    "decay_rate": Symbol(r"$\lambda_\beta$", r"rate of $\beta$ decay"),
    "capture_neutrino_power": Symbol(r"$\dot{E}_\nu^\mathrm{ec}$", "neutrino power of capture"),
    "reverse_neutrino_power": Symbol(r"$\dot{E}_\nu^\mathrm{rev}$", "that of the daughter's decay"),
    "decay_neutrino_power": Symbol(r"$\dot{E}_\nu^\beta$", r"neutrino power of $\beta$ decay"),
    "decay_ft_source": Symbol(r"$ft_\beta$ from"),
}

SCREENS = {
    "weak_rates": Screen(
        "Weak rates",
        "b_star temperature rho capture_rate reverse_rate ft_source decay_rate",
        "decay_ft_source surplus capture_neutrino_power reverse_neutrino_power gamma_e pressure",
    ),
}
