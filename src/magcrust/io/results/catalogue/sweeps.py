"""Tables over many fields. They have the columns of one field's, behind the field."""

from magcrust.io.results.catalogue import captures, crust
from magcrust.io.results.catalogue.kinds import Column, Screen


def _over_fields(title: str, screen: Screen) -> Screen:
    always, with_star = f"b_star {screen.always}", f"b_star {screen.with_star}"
    return screen._replace(title=title, always=always, with_star=with_star)


COLUMNS: dict[str, Column] = {}
SCREENS = {
    "crust_sweep": _over_fields("Layers at each field", crust.SCREENS["crust"]),
    "heat_sweep": _over_fields("Heat sources at each field", captures.SCREENS["heat"]),
}
