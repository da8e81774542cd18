"""Tables over many fields or temperatures. They have the columns of one, behind those."""

from magcrust.io.results.catalogue import captures, crust
from magcrust.io.results.catalogue.kinds import Column, Screen, Symbol


def _over_fields(title: str, screen: Screen) -> Screen:
    lists = ("always", "with_star", "with_net_heat")
    led = {name: f"b_star {shown}" for name in lists if (shown := getattr(screen, name))}
    # To keep to 80 characters:
    led["always"] = led["always"].replace(" pressure", "")
    led["with_star"] = led["with_star"].replace(" column_density", "")
    return screen._replace(title=title, **led)


COLUMNS: dict[str, Column] = {}
SYMBOLS: dict[str, Symbol] = {}
SCREENS = {
    "crust_sweep": _over_fields("Layers at each field", crust.SCREENS["crust"]),
    "heat_sweep": _over_fields("Heat sources at each field", captures.SCREENS["heat"]),
    "sweep_totals": captures.SCREENS["totals"]._replace(
        always="temperature b_star layer heat net_heat energy net_energy",
        if_room="mass_source baryon_mass",
        with_net_heat="",
    ),
    "heat_temperatures": Screen(
        "Heat sources at each temperature",
        "temperature b_star layer parent product heat net_heat",
        "mass_source rho kind ft_source neutrino_loss net_heat_(slow|fast) net_energy",
        with_star="temperature b_star layer parent product heat net_heat depth baryon_mass "
        "mass_source note",
    ),
    "capture_temperatures": Screen(
        "Capture chains",
        "temperature b_star parent product heat net_heat",
        "mass_source rho kind ft_source neutrino_loss net_heat_(slow|fast)",
    ),
}
