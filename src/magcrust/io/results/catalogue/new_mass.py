"""Columns that set two mass sets side by side, and those of a nuclide's margin."""

from magcrust.io.results.catalogue import captures, crust
from magcrust.io.results.catalogue.kinds import Column, Screen, Symbol

_COLUMNS, _SYMBOLS = crust.COLUMNS | captures.COLUMNS, crust.SYMBOLS | captures.SYMBOLS
_SIDES = {"ref": "with the masses compared with", "new": "with the run's own masses"}
_PAIRED = (
    "p_min p_max rho_min rho_max depth baryon_mass mass_source product rho heat net_heat energy "
    "net_energy"
)
# Each name has two columns, which stand for that of one table.
_STEMS = {name: name for name in _PAIRED.split()} | {"p": "pressure"}


def _marked(symbol: Symbol, side: str) -> Symbol:
    """The symbol with its side. Its meaning is told once for both."""
    if not symbol.heading.endswith("$"):
        return Symbol(f"{symbol.heading} ({side})")
    heading = rf"${{{symbol.heading.strip('$')}}}^\mathrm{{{side}}}$"
    return Symbol(heading, symbol.meaning if side == "new" else "")


COLUMNS = {
    f"{stem}_{side}": Column(f"{_COLUMNS[name].description}; {words}", _COLUMNS[name].unit, True)
    for stem, name in _STEMS.items()
    for side, words in _SIDES.items()
} | {
    "status": Column("what the run's own masses do to the row: appears, vanishes, moves, changes"),
    "p_min_shift": Column("change of the pressure at the top", "%", optional=True),
    "p_max_shift": Column("change of the pressure at the bottom", "%", optional=True),
    "p_shift": Column("change of the threshold pressure", "%", optional=True),
    "heat_shift": Column("change of the heat per nucleus", "MeV", optional=True),
    "would": Column("enter the crust if more bound by the margin, or leave it if less bound"),
    "margin": Column("change of mass at which the nuclide enters or leaves the crust", "MeV"),
    "mass_excess_limit": Column("atomic mass excess below which the nuclide has a layer", "MeV"),
    "above": Column("the layer above the place where the nuclide would enter or leave"),
    "below": Column("the layer below that place"),
}

SYMBOLS = {
    f"{stem}_{side}": _marked(_SYMBOLS[name], side)
    for stem, name in _STEMS.items()
    for side in _SIDES
} | {
    "status": Symbol("Status", "from the masses compared with (ref) to the others (new)"),
    "p_min_shift": Symbol(r"$\delta P_\mathrm{min}$", "shift of the top"),
    "p_max_shift": Symbol(r"$\delta P_\mathrm{max}$", "shift of the bottom"),
    "p_shift": Symbol(r"$\delta P$", "shift of the threshold"),
    "heat_shift": Symbol(r"$\delta\mathcal{Q}$", "change of the heat"),
    "would": Symbol("Would"),
    "margin": Symbol(r"$|\delta\Delta|$", "more binding needed to enter, or less to leave"),
    "mass_excess_limit": Symbol(r"$\Delta_\mathrm{lim}$", "mass excess below which it has a layer"),
    "above": Symbol("Above"),
    "below": Symbol("Below"),
}

_CAPTURES = "Captures that differ"
SCREENS = {
    "compared_layers": Screen(
        "Layers that differ",
        "nuclide status p_min_(ref|new) p_max_(ref|new) p_(min|max)_shift",
        "rho_max_(ref|new) depth_(ref|new) mass_source_(ref|new)",
        with_star="nuclide status p_max_shift depth_ref depth_new baryon_mass_ref baryon_mass_new "
        "note",
    ),
    "compared_heat": Screen(
        _CAPTURES,
        "layer parent status p_(ref|new|shift) heat_(ref|new)",
        "heat_shift rho_(ref|new) product_(ref|new) mass_source_(ref|new)",
        with_star="layer parent status p_shift heat_ref heat_new energy_ref energy_new note",
    ),
    "compared_net_heat": Screen(
        _CAPTURES,
        "layer parent status p_shift heat_(ref|new) net_heat_(ref|new)",
        "p_(ref|new) product_(ref|new) mass_source_(ref|new)",
        with_star="layer parent status net_heat_ref net_heat_new net_energy_ref net_energy_new "
        "note",
    ),
    "margins": Screen(
        "More binding needed to enter the crust, or less to leave it",
        "nuclide would margin mass_excess above below pressure mass_source",
        "uncertainty depth mass_excess_limit rho",
        with_star="nuclide would margin mass_excess above below depth mass_source",
    ),
}
