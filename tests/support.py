"""What several test files need."""

import csv
from pathlib import Path

import numpy as np
from hypothesis import settings

import magcrust
from magcrust.constants import DENSITY_UNIT, PRESSURE_UNIT

DATA = Path(__file__).with_name("data")
ROOT = Path(__file__).parents[1]
MODELS = [str(row["name"]) for row in magcrust.mass_sets() if row["kind"] == "model"]


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


def reference(name):
    """A file of tests/data as a list of rows, with numbers as floats."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    with (DATA / name).open() as stream:
        rows = csv.DictReader(line for line in stream if not line.startswith("#"))
        return [{key: cell(text) for key, text in row.items()} for row in rows]


def electron_units(quantity):
    """A pressure or a number density in the units of the brute-force minimiser."""
    if quantity.unit.is_equivalent("MeV / fm3"):
        return quantity.to_value("MeV / fm3") / PRESSURE_UNIT
    return quantity.to_value("1 / fm3") / DENSITY_UNIT


def table_columns(masses="ame2016+hfb24"):
    """Z, A and the mass excess of a mass set, as plain arrays."""
    table = magcrust.mass_table(masses)
    return [np.array(table[name]) for name in ("z", "a", "mass_excess")]


def write_masses(path, z, a, excess):
    rows = (f"{i},{j},{value!r}\n" for i, j, value in zip(z, a, excess.tolist(), strict=True))
    path.write_text("Z,A,mass_excess_MeV\n" + "".join(rows))
    return path
