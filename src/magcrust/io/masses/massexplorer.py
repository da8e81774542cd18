"""The density-functional tables of FRIB's Mass Explorer."""

from magcrust.io.masses.named import has_columns, named_rows
from magcrust.io.masses.rows import MassRow, free_excess, nuclide_at
from magcrust.io.text.decoding import TextFile
from magcrust.io.text.labels import count

FORMAT = "a Mass Explorer table"

# The last is not used, but tells this layout from a plain table.
_COLUMNS = ("z", "n", "binding_energy_(mev)", "s_{2p}_(mev)")


def recognises(text: TextFile) -> bool:
    """Whether this is a Mass Explorer file."""
    return has_columns(text, _COLUMNS)


def read(text: TextFile) -> list[MassRow]:
    """Mass excesses from the binding energies, which the file gives as negative."""
    rows = []
    for table, line, (protons, neutrons, cell, _) in named_rows(text, _COLUMNS):
        z = count(table, protons, line)
        z, a = nuclide_at(text, line, z, z + count(table, neutrons, line))
        if (energy := table.number(cell, line)) is not None:
            rows.append(MassRow(line, z, a, free_excess(z, a) - abs(energy)))
    return rows
