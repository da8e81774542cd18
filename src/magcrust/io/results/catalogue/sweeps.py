"""Tables over many fields. They have the columns of one field's, behind the field."""

from magcrust.io.results.catalogue import captures, crust
from magcrust.io.results.catalogue.kinds import Column, Screen, Symbol


def _over_fields(title: str, screen: Screen) -> Screen:
    lists = ("always", "with_star", "with_net_heat")
    led = {name: f"b_star {shown}" for name in lists if (shown := getattr(screen, name))}
    led["with_star"] = led["with_star"].replace(" column_density", "")  # to keep to 80 characters
    return screen._replace(title=title, **led)


COLUMNS: dict[str, Column] = {}
SYMBOLS: dict[str, Symbol] = {}
SCREENS = {
    "crust_sweep": _over_fields("Layers at each field", crust.SCREENS["crust"]),
    "heat_sweep": _over_fields("Heat sources at each field", captures.SCREENS["heat"]),
}
