"""The ground-state table of the IAEA's LiveChart of Nuclides."""

import math

from magcrust.io.masses.named import has_columns, named_rows
from magcrust.io.masses.rows import MassRow
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.labels import count

FORMAT = "a LiveChart table"

_COLUMNS = ("z", "n", "massexcess", "unc_me", "me_systematics")


def recognises(text: TextFile) -> bool:
    """Whether this is a LiveChart file."""
    return has_columns(text, _COLUMNS)


def read(text: TextFile) -> list[MassRow]:
    """The mass excesses, with their uncertainties and the flag for systematics."""
    rows = []
    for table, line, (protons, neutrons, mass, error, flag) in named_rows(text, _COLUMNS):
        z, n = count(table, protons, line), count(table, neutrons, line)
        excess, sigma = table.number(mass, line), table.number(error, line)
        if excess is not None:
            sigma = math.nan if sigma is None else sigma
            rows.append(MassRow(line, z, z + n, excess / 1000, sigma / 1000, flag.upper() == "Y"))
    return rows
