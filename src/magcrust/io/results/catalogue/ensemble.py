"""Columns of ensembles."""

from magcrust.io.results.catalogue.kinds import DENSITY, PRESSURE, Column, Screen, Symbol

COLUMNS = {
    "probability": Column("share of the samples that have it"),
    "percentile": Column("percentile over the samples"),
    "drip_pressure": Column("pressure at neutron drip", PRESSURE),
    "drip_rho": Column("density at neutron drip", DENSITY),
    "importance": Column("mean share of the variance of heat, drip and layers that it explains"),
    "heat_correlation": Column("correlation with the crust's mean heat per nucleon"),
    "drip_correlation": Column("correlation with the drip pressure"),
    "layer_correlation": Column("correlation with its own layer's share of the crust"),
}

SYMBOLS = {
    "probability": Symbol("$p$", "share of the samples that have it"),
    "percentile": Symbol("Percentile"),
    "drip_pressure": Symbol(r"$P_\mathrm{drip}$", "pressure at neutron drip"),
    "drip_rho": Symbol(r"$\rho_\mathrm{drip}$", "density at neutron drip"),
    "importance": Symbol("Importance", "mean share of the variance that the mass explains"),
    "heat_correlation": Symbol(r"$r_\mathcal{Q}$", "correlation with the heat per nucleon"),
    "drip_correlation": Symbol(r"$r_\mathrm{drip}$", "correlation with the drip pressure"),
    "layer_correlation": Symbol(r"$r_\mathrm{layer}$", "correlation with its own layer's share"),
}

SCREENS = {
    "ensemble": Screen("Layers", "nuclide probability rho_max* heat*", "p_max*"),
    "ensemble-captures": Screen(
        "Reactions", "parent product probability heat*", "rho* pressure* kind"
    ),
    "ensemble-totals": Screen("Whole crust", "percentile heat_per_nucleon drip_pressure drip_rho"),
    "ensemble-influence": Screen(
        "The masses that matter most",
        "nuclide source uncertainty importance",
        "heat_correlation drip_correlation layer_correlation",
    ),
}
