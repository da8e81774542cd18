"""Comparing a whole table with what is expected of it, so that no column can go unchecked."""

from typing import Any, NamedTuple

import numpy as np
import pytest
from astropy import units as u

PRESSURE_UNITS = {"cgs": "dyn / cm2", "nuclear": "MeV / fm3"}
in_both_units = pytest.mark.parametrize("units", PRESSURE_UNITS)

# The reference files have ten digits, and CODATA's editions differ in the ninth.
EXACT = 2e-7
# The package integrates over the star with 48 nodes a layer.
INTEGRATED = 1e-4


class Near(NamedTuple):
    """Expected values with a tolerance of their own; ``atol`` is in their unit."""

    values: Any
    rtol: float = EXACT
    atol: float = 0.0


def plain(column):
    """A column as a bare array, with NaN where it is masked."""
    values = np.asarray(getattr(column, "unmasked", column))
    mask = getattr(column, "mask", False)
    return np.where(mask, np.nan, values) if np.any(mask) else values


def _compare(name, found, unit, expected, units):
    values, rtol, atol = expected if isinstance(expected, Near) else Near(expected)
    wanted = getattr(values, "unit", u.one)
    if wanted.is_equivalent("Pa"):
        wanted = u.Unit(PRESSURE_UNITS[units])
        values = values.to(wanted)
    assert u.Unit(unit or "") == wanted, f"{name} is labelled {unit}, not {wanted}"
    values = np.asarray(values)
    assert values.size, f"{name} is empty, so nothing is checked"
    if values.dtype.kind == "f":
        found = np.array(found, float)
        assert found.shape == values.shape, name
        np.testing.assert_allclose(found, values, rtol, atol, err_msg=name)
    else:
        assert np.asarray(found).tolist() == values.tolist(), name


def check_columns(columns, labels, expected, units):
    """``columns`` hold bare values, and ``labels`` are their units as the metadata gives them."""
    unchecked = set(columns) - set(expected)
    assert not unchecked, f"nothing checks {sorted(unchecked)}: add a value found another way"
    assert set(expected) == set(columns) >= set(labels)
    for name, found in columns.items():
        _compare(name, found, labels.get(name), expected[name], units)


def check_table(table, expected, units="cgs"):
    """Check the values and units of an astropy table, and the units in its metadata.

    Each expected Quantity is in the unit that its column must have; pressures follow ``units``.
    """
    labels = table.meta["units"]
    check_columns({name: plain(table[name]) for name in table.colnames}, labels, expected, units)
    for name in table.colnames:
        assert (table[name].unit or u.one) == u.Unit(labels.get(name, "")), name


def columns_of(rows):
    """JSON's rows as columns, with NaN or empty text for null."""
    columns = {}
    for name in rows[0]:
        values = [row[name] for row in rows]
        is_text = name == "note" or any(isinstance(value, str) for value in values)
        blank = "" if is_text else np.nan
        columns[name] = [blank if value is None else value for value in values]
    return columns


def check_command(cli, line, expected, units="cgs"):
    """Check what a command prints as JSON, and return its metadata."""
    printed = cli(line, "--format", "json").json
    check_columns(columns_of(printed["rows"]), printed["meta"]["units"], expected, units)
    return printed["meta"]
