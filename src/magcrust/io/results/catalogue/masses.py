"""Columns of mass tables."""

from magcrust.io.results.catalogue.kinds import Column, Screen, Symbol

COLUMNS = {
    "name": Column("what --masses calls the table"),
    "nuclides": Column("how many nuclides it has"),
    "rms_error": Column("rms distance from the measured masses of AME2020", "MeV", optional=True),
    "reference": Column("whom to credit"),
    "mass_excess": Column("atomic mass excess", "MeV"),
    "source": Column("the table that gave the mass; # marks an estimate from systematics"),
    "uncertainty": Column("standard uncertainty of the mass", "MeV", optional=True),
    "estimated": Column("whether the mass is an estimate from systematics"),
}

SYMBOLS = {
    "name": Symbol("Name"),
    "nuclides": Symbol("Nuclides"),
    "rms_error": Symbol(r"$\sigma_\mathrm{rms}$", "rms distance from the measured masses"),
    "reference": Symbol("Reference"),
    "mass_excess": Symbol(r"$\Delta$", "atomic mass excess"),
    "source": Symbol("Source"),
    "uncertainty": Symbol(r"$\sigma$", "standard uncertainty of the mass"),
    "estimated": Symbol("Estimated"),
}

SCREENS = {
    "mass-sets": Screen("Shipped mass tables; join them with +", "name kind nuclides rms_error"),
    "masses": Screen("Atomic mass excesses", "nuclide mass_excess uncertainty source"),
}
