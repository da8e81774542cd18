"""Columns of capture chains and their heat."""

from magcrust.io.results.catalogue.kinds import Column, Screen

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
    "heat": Column("heat per nucleus, Eq. 53; not counted for neutron emission", "MeV"),
    "heat_per_nucleon": Column("heat per nucleon", "MeV"),
    "energy": Column("heat released, in the local frame", "erg"),
}

_REACTION = "parent product kind rho pressure heat mass_source"
_DETAILS = "gamma_beta e_exc q0 n_b gamma_e"
SCREENS = {
    "heat": Screen(
        "Heat sources",
        f"layer {_REACTION}",
        f"{_DETAILS} depth energy",
        with_star="layer parent product heat depth column_density baryon_mass mass_source note "
        "regime",
    ),
    "totals": Screen(
        "Total heat of each layer", "layer heat heat_per_nucleon baryon_mass energy mass_source"
    ),
    "capture": Screen("Capture chain", _REACTION, _DETAILS),
    "sweep": Screen("Capture chains", f"b_star {_REACTION}", _DETAILS),
}
