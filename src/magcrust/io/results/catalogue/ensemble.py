"""Columns of ensembles."""

from magcrust.io.results.catalogue.kinds import DENSITY, PRESSURE, Column, Screen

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
