"""Columns of weak rates, and of the transitions behind them."""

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
    "initial": Column("the nuclide that beta-decays; the capture is the reverse, and makes it"),
    "initial_level": Column("its level, above its ground state", "MeV"),
    "initial_j": Column("that level's spin, with its parity if that is known or guessed"),
    "final": Column("the nuclide that the beta decay makes, and that captures"),
    "final_level": Column("its level, above its ground state", "MeV"),
    "final_j": Column("that level's spin, with its parity if that is known or guessed"),
    "class": Column("allowed, or how forbidden; unclassed if it is slow and a spin is unknown"),
    "log_ft": Column("log10 of the beta decay's ft in seconds, for the allowed shape"),
    "origin": Column(
        "measured; user; spins (typical of the class of the known spins); half-life (fitted to "
        "one); or guess (a spin or a level is guessed too)"
    ),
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
    "initial": Symbol("Initial"),
    "initial_level": Symbol("$E_i$", r"level that $\beta$-decays"),
    "initial_j": Symbol(r"$J_i^\pi$"),
    "final": Symbol("Final"),
    "final_level": Symbol("$E_f$", "level that it decays to"),
    "final_j": Symbol(r"$J_f^\pi$"),
    "class": Symbol("Class"),
    "log_ft": Symbol(r"$\log ft$", r"of the $\beta$ decay, for the allowed shape"),
    "origin": Symbol("Origin"),
}

SCREENS = {
    "weak_rates": Screen(
        "Weak rates",
        "b_star temperature rho capture_rate reverse_rate ft_source decay_rate",
        "decay_ft_source surplus capture_neutrino_power reverse_neutrino_power gamma_e pressure",
    ),
    "transitions": Screen(
        "Weak transitions",
        "initial initial_level initial_j final final_level final_j class log_ft origin",
    ),
}
