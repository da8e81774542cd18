"""The unit and meaning of every column that a result can have, and which ones the screen shows."""

import re

from magcrust.io.results.catalogue import (
    captures,
    crust,
    decay,
    ensemble,
    masses,
    new_mass,
    sweeps,
    weak,
)
from magcrust.io.results.catalogue.kinds import Column

TOPICS = (crust, captures, weak, decay, masses, ensemble, sweeps, new_mass)
COLUMNS = {name: about for topic in TOPICS for name, about in topic.COLUMNS.items()}
SYMBOLS = {name: symbol for topic in TOPICS for name, symbol in topic.SYMBOLS.items()}
SCREENS = {name: screen for topic in TOPICS for name, screen in topic.SCREENS.items()}

_PERCENTILE = re.compile(r"(.+)_p(\d+(?:\.\d+)?)")


def column(name: str) -> Column:
    """Describe a column; ``heat_p16`` is the 16th percentile of ``heat``."""
    if match := _PERCENTILE.fullmatch(name):
        base = COLUMNS[match[1]]
        return base._replace(description=f"percentile {match[2]} of the {base.description}")
    return COLUMNS[name]
