"""A user's weak transitions: telling the file's format, reading it, and checking it."""

from magcrust.errors import DataWarning, warn
from magcrust.io.masses.named import has_columns
from magcrust.io.strengths import listing, mesa
from magcrust.io.strengths.branches import by_pair, distinct_branches
from magcrust.io.strengths.checks import physics_notes
from magcrust.io.strengths.headings import HEADER
from magcrust.io.text.decoding import read_text
from magcrust.io.text.source import TableSource
from magcrust.nuclear.transitions import TransitionTable

_LIVECHART = ("p_z", "p_n", "d_z", "d_n", "daughter_level_energy", "log_ft")


def load_strengths(strengths: TableSource | TransitionTable | None) -> TransitionTable | None:
    """Read what ``--strengths`` names, and warn of what had to be assumed."""
    if strengths is None or isinstance(strengths, TransitionTable):
        return strengths
    table = read_strengths(strengths)
    for note in table.notes:
        warn(note, DataWarning)
    return table


def read_strengths(source: TableSource) -> TransitionTable:
    """Read a file or a table of transitions. What had to be assumed is in the table's ``notes``."""
    text = read_text(source)
    if has_columns(text, _LIVECHART):
        raise text.error(
            "it is LiveChart's table of β branches, which lacks the spins of the levels that they "
            "feed. Its values are ENSDF's, which count without --strengths. To change one, write "
            f"the pair's rows under the header '{HEADER}'"
        )
    found = mesa.read(text, source) if mesa.recognises(text) else listing.read(text)
    branches = distinct_branches(text, found.branches)
    notes = (*found.notes, *physics_notes(text, branches))
    return TransitionTable(text.name, found.reference, notes, by_pair(branches))
