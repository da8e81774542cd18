"""Columns of ensembles, and of a decay's samples."""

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
    "sample": Column("the sample's number, from 0"),
    "model": Column("its mass model"),
    "leading": Column("the reaction that gives or takes the most of its net energy, or energy"),
    "leading_share": Column("that reaction's energy over the total", optional=True),
    "buried_share": Column("share of the weight that the buried field carries"),
    "net_heat_share": Column("net_energy over magnetic_energy", optional=True),
    "cooling_share": Column("share of the samples whose net energy is negative"),
    "input": Column("what is drawn"),
    "spread_share": Column("share of the variance of the energy's rank that is put down to it"),
    "rank_correlation": Column("Spearman's, with the energy, within the models", optional=True),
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
    "sample": Symbol("Sample"),
    "model": Symbol("Model"),
    "leading": Symbol("Leading", "the reaction that gives or takes the most energy"),
    "leading_share": Symbol(r"$f_\mathrm{lead}$", "its share of the energy"),
    "buried_share": Symbol("$s$", "share of the weight that the buried field carries"),
    "net_heat_share": Symbol(r"$E^\mathrm{net}/E_B$", "net heat over the magnetic energy lost"),
    "cooling_share": Symbol(r"$f_\mathrm{cool}$", "share of the samples that cool"),
    "input": Symbol("Input"),
    "spread_share": Symbol("Share", "of the variance of the energy's rank"),
    "rank_correlation": Symbol(r"$r_\mathrm{S}$", "rank correlation with the energy"),
}

SCREENS = {
    "ensemble": Screen(
        "Layers",
        "nuclide probability rho_max* heat*",
        "rho_max* p_max*",
        with_net_heat="nuclide probability heat* net_heat*",
    ),
    "ensemble-captures": Screen(
        "Reactions", "parent product probability heat* net_heat*", "rho* pressure* kind"
    ),
    "ensemble-totals": Screen(
        "Whole crust", "percentile heat_per_nucleon net_heat_per_nucleon drip_pressure drip_rho"
    ),
    "ensemble-influence": Screen(
        "The masses that matter most",
        "nuclide source uncertainty importance",
        "heat_correlation drip_correlation layer_correlation",
    ),
    "decay-bands": Screen(
        "Heating as the field decays", "time net_power* net_energy*", "cooling_share energy* power*"
    ),
    "decay-totals": Screen(
        "Totals at the end of the run",
        "percentile energy net_energy emitted_share",
        "net_heat_share heat_share magnetic_energy buried_share",
    ),
    "decay-samples": Screen(
        "Samples",
        "sample model energy net_energy emitted_share leading",
        "leading_share net_heat_share heat_share buried_share",
    ),
    "decay-influence": Screen(
        "Where the spread comes from",
        "input nuclide daughter source spread_share",
        "rank_correlation uncertainty",
    ),
}
