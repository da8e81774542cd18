"""A result table that needs only NumPy, since importing astropy takes longer than any result."""

import copy
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.checksum import checksum
from magcrust._support.inputs import choice
from magcrust._version import __version__
from magcrust.errors import ConvergenceError, InputError
from magcrust.io.results.catalogue import column
from magcrust.io.results.catalogue.kinds import PRESSURE, PRESSURE_UNITS, Converted

if TYPE_CHECKING:
    from astropy.table import QTable

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False)
class ResultTable:
    """Columns, with their units in ``meta["units"]``. NaN and empty text mean "doesn't apply"."""

    columns: dict[str, np.ndarray]
    meta: dict[str, Any]
    descriptions: dict[str, str] = field(default_factory=dict)
    verbatim: bool = False  # the user chose the columns, so the screen shows them all

    @classmethod
    def build(cls, result: str, columns: Mapping[str, Any], meta: dict[str, Any]) -> "ResultTable":
        """Make the table called ``result``. Here electron units become the users'."""
        arrays, units, descriptions = {}, {}, {}
        for name, values in columns.items():
            array, (descriptions[name], unit, optional) = np.asarray(values), column(name)
            if unit == PRESSURE:
                unit = PRESSURE_UNITS[meta["settings"].get("units", "cgs")]
            if isinstance(unit, Converted):
                array, unit = array * unit.factor, unit.unit
            if array.dtype.kind == "f" and (np.isinf if optional else _not_finite)(array).any():
                raise ConvergenceError(f"{name} came out infinite or NaN; please report this")
            arrays[name] = array
            if unit:
                units[name] = unit
        head = {"program": "magcrust", "version": __version__, "checksum": checksum()}
        meta = {"format_version": FORMAT_VERSION, "result": result, **meta, "units": units}
        return cls(arrays, head | meta, descriptions)

    @classmethod
    def in_users_units(
        cls, result: str, columns: Mapping[str, np.ndarray], meta: dict[str, Any]
    ) -> "ResultTable":
        """As `build`, from columns that other results have converted already."""
        return replace(cls.build(result, columns, meta), columns=dict(columns))

    def __len__(self) -> int:
        return len(next(iter(self.columns.values()), ()))

    def __getitem__(self, name: str) -> np.ndarray:
        self.require([name])
        return self.columns[name]

    def require(self, names: Iterable[str]) -> None:
        """Name the columns that a user has cut from the table, if they are needed."""
        if missing := [name for name in names if name not in self.columns]:
            raise InputError(
                f"this needs the column{'s' if len(missing) > 1 else ''} {', '.join(missing)}, "
                f"but the table has only {', '.join(self.columns)}"
            )

    def unit(self, name: str) -> str:
        return str(self.meta["units"].get(name, ""))

    def values(self, name: str) -> list[Any]:
        """A column as Python values, with None where they don't apply."""
        return [None if item != item or item == "" else item for item in self[name].tolist()]

    def select(self, names: Iterable[str]) -> "ResultTable":
        """The table with these columns alone, all of which are then shown."""
        known = {name.lower(): name for name in self.columns}
        chosen = [known[choice(name, "column", known)] for name in names]
        units = {name: unit for name, unit in self.meta["units"].items() if name in chosen}
        columns = {name: self[name] for name in chosen}
        return replace(self, columns=columns, meta={**self.meta, "units": units}, verbatim=True)

    def take(self, rows: Any) -> "ResultTable":
        """The table with these rows alone."""
        return replace(self, columns={name: array[rows] for name, array in self.columns.items()})

    def records(self) -> list[dict[str, Any]]:
        """The rows, as `values` gives them."""
        rows = zip(*map(self.values, self.columns), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]

    def to_qtable(self) -> "QTable":
        """The same as an astropy table, masked where numbers don't apply."""
        from astropy.table import Column, MaskedColumn, QTable

        columns = []
        for name, array in self.columns.items():
            about = {"unit": self.unit(name) or None, "description": self.descriptions.get(name)}
            if array.dtype.kind == "f" and (absent := np.isnan(array)).any():
                columns.append(MaskedColumn(array, name, mask=absent, **about))
            else:
                columns.append(Column(array, name, **about))
        return QTable(columns, meta=copy.deepcopy(self.meta), copy=False)

    @classmethod
    def from_qtable(cls, table: "QTable") -> "ResultTable":
        """Take back a table that a user may have cut down, extended or converted to other units."""
        columns, units, descriptions = {}, {}, {}
        for name in table.colnames:
            source = table[name]
            array = np.array(getattr(source, "unmasked", source))
            if np.any(mask := getattr(source, "mask", False)):
                array = np.where(mask, "" if array.dtype.kind == "U" else np.nan, array)
            columns[name] = array
            if unit := str(getattr(source, "unit", None) or ""):
                units[name] = unit
            if source.info.description:
                descriptions[name] = source.info.description
        return cls(columns, {**table.meta, "units": units}, descriptions)


def layer_totals(meta: dict[str, Any]) -> ResultTable:
    """The table that the metadata of `heat` holds as the rows ``layers``."""
    rows = meta["layers"]
    columns = {
        name: np.array(["" if row[name] is None else row[name] for row in rows]) for name in rows[0]
    }
    about = {name: part for name, part in meta.items() if name in ("settings", "sources", "notes")}
    return ResultTable.in_users_units("totals", columns, about)


def _not_finite(array: np.ndarray) -> np.ndarray:
    return ~np.isfinite(array)
