"""Opening a file of temperatures, whichever kind it is."""

from magcrust.errors import DataWarning, warn
from magcrust.io.temperatures.nscool import is_nscool, read_profiles
from magcrust.io.temperatures.plain import read_plain
from magcrust.io.temperatures.table import TemperatureTable
from magcrust.io.text.decoding import TableSource, read_text


def read_temperature_table(source: TableSource) -> TemperatureTable:
    """Read a plain table or NSCool's ``Temp`` file, and warn of what had to be assumed."""
    text = read_text(source)
    table = read_profiles(text) if is_nscool(text) else read_plain(text)
    for note in table.notes:
        warn(note, DataWarning)
    return table
