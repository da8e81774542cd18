"""The field against time as a table, from a user's own simulation."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from magcrust._support.fields import fields
from magcrust._support.inputs import numbers
from magcrust._support.temperature import history_kelvin
from magcrust._support.types import Floats
from magcrust.api.arguments import FieldsLike, NumbersLike
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.text.source import TableSource
from magcrust.star.laws import DecayLaw
from magcrust.star.thermal_history import between_rows

_ROUNDOFF = 1e-12  # a smaller relative step neither rises nor falls


@dataclass(frozen=True, eq=False, init=False)
class FieldHistory(DecayLaw):
    """The field at rising times, interpolated exponentially (linearly next to a zero field).

    The run starts at the first time, and the crust must be the one at the first field.

    Parameters
    ----------
    time
        In years, or a Quantity.
    b_star
        B* at each time, or a Quantity in gauss or tesla.
    source, notes
        What results say of where the history came from, and of what was assumed.
    temperature
        The crust's temperature at each time, in K or as a Quantity. It may start above 5e9 K,
        as at a star's birth, but no net heat is computed there.

    Attributes
    ----------
    time, b_star, temperature
        Arrays in years, in units of B_rel and in K. The last is None if it wasn't given.
    source, notes
        As given, and a note if the field both rises and falls.
    """

    time: Floats
    b_star: Floats
    source: str
    notes: tuple[str, ...]
    temperature: Floats | None

    def __init__(
        self,
        time: NumbersLike,
        b_star: FieldsLike,
        source: str = "given by the user",
        notes: tuple[str, ...] = (),
        *,
        temperature: NumbersLike | None = None,
    ) -> None:
        years, field = numbers(time, "the time", "yr").copy(), fields(b_star, None)
        if years.ndim != 1 or years.shape != field.shape or len(years) < 2:
            raise InputError("a field history needs two or more times, and one field for each")
        if (np.diff(years) <= 0).any():
            i = np.argmax(np.diff(years) <= 0)
            raise InputError(f"times must rise, but {years[i + 1]:g} yr follows {years[i]:g}")
        if field[0] == 0:
            raise InputError("a field history can't start from zero field")
        kelvin = None if temperature is None else history_kelvin(temperature)
        if kelvin is not None and kelvin.shape != years.shape:
            raise InputError("a field history needs one temperature for each time, or none")
        if (note := _noise_note(years, field)) and note not in notes:
            warn(note, DataWarning)
            notes = (*notes, note)
        # The instance is frozen.
        vars(self).update(time=years, b_star=field, source=source, notes=notes, temperature=kelvin)

    @classmethod
    def read(cls, path: TableSource) -> "FieldHistory":
        """Read a table with headers such as ``time_yr``, ``t (Myr)``, ``B_G``, ``b_star``, ``T_K``.

        Parameters
        ----------
        path
            A file, an astropy table or a pandas DataFrame; `Heating.history` is one. With no
            header, the two columns are years and gauss.

        Returns
        -------
        FieldHistory
            With a temperature, if the table has one that can be used.
        """
        from magcrust.io.field_table import read_field_table

        table = read_field_table(path)
        return cls(
            table.time, table.b_star, table.source, table.notes, temperature=table.temperature
        )

    def remaining(self, time: Floats) -> Floats:
        """B/B0 at each time in years."""
        return between_rows(self.time, self.b_star, time) / self.b_star[0]

    def temperature_at(self, time: NumbersLike) -> Floats:
        """The temperature, interpolated as the field is.

        Parameters
        ----------
        time
            In years, or a Quantity. Beyond the table's ends, the values there hold.

        Returns
        -------
        ndarray
            In K.
        """
        if self.temperature is None:
            raise InputError("this field history has no temperature: give it a column T_K")
        return between_rows(self.time, self.temperature, numbers(time, "the time", "yr"))

    def _span(self) -> tuple[float, float]:
        return float(self.time[0]), float(self.time[-1])

    def _corners(self) -> Floats:
        return self.time

    def _settings(self) -> dict[str, Any]:
        return {"law": "FieldHistory", "history": self.source}


def _noise_note(time: Floats, b_star: Floats) -> str | None:
    """What a result must say of a field that both rises and falls."""
    step, least = np.diff(b_star), _ROUNDOFF * b_star[:-1]
    rises = np.flatnonzero(step > least)
    if not (rises.size and (step < -least).any()):
        return None
    return (
        f"the field history rises and falls: it rises in {rises.size} of its {step.size} steps, "
        f"first after {time[rises[0]]:g} yr. If that is noise, smooth it: each new low releases "
        "its heat within one step, so the peak power comes out far too high"
    )
