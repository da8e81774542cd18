"""Columns of capture chains and their heat."""

from magcrust.io.results.catalogue.kinds import PRESSURE, Column, Screen, Symbol

COLUMNS = {
    "layer": Column("the nuclide that the matter had in equilibrium"),
    "parent": Column("the nucleus that captures"),
    "product": Column("the nucleus left"),
    "kind": Column("of a reaction: double, single or neutron-emission; of a mass table: its type"),
    "neutrons": Column("neutrons emitted"),
    "gamma_beta": Column("Eq. 43, or Eq. 57 for neutron emission"),
    "q0": Column("heat per nucleus from the masses alone, Eq. 56", "MeV"),
    "e_exc": Column("excitation energy of the first daughter", "MeV"),
    "level_source": Column("where e_exc is from; unknown means that the ground state stands in"),
    "heat": Column(
        "heat per nucleus of cold, instant captures with no neutrino loss, Eq. 53; "
        "not counted for neutron emission",
        "MeV",
    ),
    "heat_per_nucleon": Column("heat per nucleon", "MeV"),
    "energy": Column("heat released, in the local frame", "erg"),
    "net_heat": Column("heat that stays, per starting nucleus; negative if it cools", "MeV"),
    "net_heat_per_nucleon": Column("heat that stays, per nucleon", "MeV"),
    "net_heat_slow": Column(
        "net heat with the assumed ft values ten times larger; a sensitivity, not an error bar",
        "MeV",
    ),
    "net_heat_fast": Column(
        "net heat with the assumed ft values ten times smaller; a sensitivity, not an error bar",
        "MeV",
    ),
    "neutrino_loss": Column("energy that neutrinos carry off, per starting nucleus", "MeV"),
    "net_energy": Column("heat that stays, in the local frame", "erg"),
    "pressure_half": Column("where half the nuclei have captured", PRESSURE, optional=True),
    "ft_source": Column("where the ft values are from: measured, user or assumed"),
}

_REACTION = "parent product kind rho pressure heat net_heat mass_source"
_DETAILS = (
    "ft_source neutrino_loss pressure_half net_heat_(slow|fast) gamma_beta e_exc q0 n_b gamma_e"
)
SYMBOLS = {
    "layer": Symbol("Layer"),
    "parent": Symbol("Parent"),
    "product": Symbol("Product"),
    "kind": Symbol("Kind"),
    "neutrons": Symbol(r"$\Delta N$", "neutrons emitted"),
    "gamma_beta": Symbol(r"$\gamma_e^\beta$", r"threshold $\gamma_e$ from the masses alone"),
    "q0": Symbol(r"$\mathcal{Q}^0$", "heat per nucleus from the masses alone"),
    "e_exc": Symbol(r"$E_\mathrm{exc}$", "excitation energy of the first daughter"),
    "level_source": Symbol("Level from"),
    "heat": Symbol(
        r"$\mathcal{Q}$", "heat per nucleus of cold, instant captures with no neutrino loss"
    ),
    "heat_per_nucleon": Symbol(r"$\mathcal{Q}/A$", "heat per nucleon"),
    "energy": Symbol("$E$", "local heat of cold, instant captures with no neutrino loss"),
    "net_heat": Symbol(r"$\mathcal{Q}_\mathrm{net}$", "heat per nucleus, less neutrino losses"),
    "net_heat_per_nucleon": Symbol(r"$\mathcal{Q}_\mathrm{net}/A$", "net heat per nucleon"),
    "net_heat_slow": Symbol(
        r"$\mathcal{Q}_\mathrm{slow}$", "net heat for 10 times the assumed $ft$"
    ),
    "net_heat_fast": Symbol(
        r"$\mathcal{Q}_\mathrm{fast}$", "net heat for 0.1 times the assumed $ft$"
    ),
    "neutrino_loss": Symbol(r"$\mathcal{Q}_\nu$", "energy that neutrinos take, per nucleus"),
    "net_energy": Symbol(r"$E^\mathrm{net}$", "heat released less neutrino losses"),
    "pressure_half": Symbol("$P_{1/2}$", "pressure at which half the parents are gone"),
    "ft_source": Symbol("$ft$ from"),
}

SCREENS = {
    "heat": Screen(
        "Heat sources",
        f"layer {_REACTION}",
        f"pressure {_DETAILS} depth energy",
        with_star="layer parent product heat net_heat depth column_density baryon_mass "
        "mass_source note regime",
        with_net_heat="layer parent product kind rho heat net_heat mass_source",
    ),
    "totals": Screen(
        "Total heat of each layer, if compressed to neutron emission",
        "layer heat heat_per_nucleon baryon_mass energy mass_source",
        "net_heat_(slow|fast) neutrino_loss heat_per_nucleon",
        with_net_heat="layer heat net_heat baryon_mass energy net_energy mass_source",
    ),
    "crust_totals": Screen(
        "Total heat of the crust, if every layer is compressed to neutron emission. For what a "
        "falling field releases, use decay",
        "temperature b_star energy(_ref|_new)? net_energy(_ref|_new)?",
    ),
    "chain_totals": Screen(
        "Total heat of the chain",
        "temperature b_star heat net_heat",
        "neutrino_loss",
    ),
    "capture": Screen("Capture chain", _REACTION, _DETAILS),
    "sweep": Screen(
        "Capture chains",
        f"b_star {_REACTION}",
        f"pressure {_DETAILS}",
        with_net_heat="b_star parent product kind rho heat net_heat mass_source",
    ),
}
