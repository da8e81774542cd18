"""A source with a closed form, and the ways in which its file can be damaged."""

import re

import numpy as np
import pytest

from magcrust import HeatSource

TIMES, MASSES = np.array([-2.0, 1.0, 3.0, 10.0]) * 1e9, np.array([0.0, 1.0, 4.0]) * 1e27
# Energy in each cell of time and mass: none at all in one, and a loss in another.
CELLS = np.array([[3.0, 0.0], [8.0, 12.0], [-7.0, 21.0]]) * 1e42
META = {"settings": {"b_star": 100.0}, "sources": {}, "notes": ['a "note" é\nover two lines']}


KELVIN, EXPONENTS = np.array([1e8, 2e8, 5e8]), np.array([2.0, 5.0])
# What each cell loses on top, in proportion to T² up to 2e8 K and to T⁵ beyond.
LOSSES = np.array([[1.0, 0.0], [0.5, 4.0], [2.0, 0.25]]) * 1e42


def _summed(cells):
    return np.pad(cells.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))


def small_source():
    return HeatSource(TIMES, MASSES, _summed(CELLS), META)


def cells_at(kelvin):
    if kelvin < KELVIN[0]:
        return np.maximum(CELLS - LOSSES, 0)
    t = min(kelvin, KELVIN[-1]) / 2e8
    return CELLS - LOSSES * 4 * t ** (2 if t < 1 else 5)


def responding_source():
    tables = [_summed(cells_at(kelvin)) for kelvin in KELVIN]
    return HeatSource(TIMES, MASSES, tables, META, KELVIN, EXPONENTS)


def warm_queries():
    """`queries` with a temperature, and the right energy of each."""
    choices = [0, 9.99e7, *KELVIN, 1.01e8, 1.7e8, 2.3e8, 4.9e8, 5.1e8, 1e10]
    asked = np.column_stack([queries(), np.random.default_rng(3).choice(choices, 200)])
    return asked, np.array([by_overlap(*row[:4], cells_at(row[4])) for row in asked])


def by_overlap(t1, t2, m1, m2, cells=CELLS):
    """Each cell's energy times the share of it that a zone and a step cover."""

    def shares(edges, low, high):
        return np.diff(np.clip(edges, low, high)) / np.diff(edges)

    return shares(TIMES, t1, t2) @ cells @ shares(MASSES, min(m1, m2), max(m1, m2))


def queries():
    """Rows of t1, t2, m1, m2: on nodes, between them, and beyond both ends."""
    rng = np.random.default_rng(1)
    times = rng.choice([*TIMES, *rng.uniform(-4e9, 12e9, 8)], (200, 2))
    masses = rng.choice([*MASSES, *rng.uniform(-1e27, 6e27, 8)], (200, 2))
    return np.hstack([np.sort(times), masses])


def uneven(rng, end, count):
    """Edges from 0 to ``end`` whose widths span many decades."""
    return end * np.sort([0, *10 ** rng.uniform(-9, 0, count), *rng.uniform(0, 1, count), 1])


def _swap_rows(text):
    lines = text.splitlines()
    lines[-2], lines[-3] = lines[-3], lines[-2]
    return "\n".join(lines)


# Each change of the small source's file, and what both readers must say of it.
DAMAGE = {
    "empty": (lambda text: "", "empty"),
    "another file": (lambda text: "time,power\n1,2\n", "line 1: it is no heat source"),
    "later format": (lambda text: text.replace("format 1", "format 3"), "it has format 3, but"),
    "cut after a line": (lambda text: text[: text.index("\nend")], "cut short"),
    "cut in a line": (lambda text: text[: text.index("\nend") - 12], r"line \d+: .*expected 4"),
    "cut in the last number": (lambda text: text[:-2], "energies don't add up"),
    "row lost": (lambda text: re.sub(r"\n3000000000.*", "", text), r"line \d+: .*expected 4"),
    "rows swapped": (_swap_rows, "times .*rise"),
    "written twice": (lambda text: text * 2, "follows the last line"),
    "wrong count": (lambda text: text.replace("\n4 3\n", "\n4 2\n"), "expected 2 numbers"),
    "no count": (lambda text: text.replace("\n4 3\n", "\n-4 3\n"), "numbers of times"),
    "energy's digit": (lambda text: text.replace(" 3e+42", " 4e+42", 1), "energies don't add up"),
    "time's digit": (lambda text: text.replace("\n3000", "\n3100"), "times don't add up"),
    "mass's digit": (lambda text: text.replace("\n0 1e+27", "\n0 2e+27"), "masses don't add up"),
    **{
        f"cell {cell}": (
            lambda text, cell=cell: text.replace(" 3e+42", f" {cell}", 1),
            r"line \d+: it is damaged: expected 4",
        )
        for cell in ("NaN", "Infinity", "1e999", "/", "x", "2*1.0", "3,5", "1 2", "")
    },
}

# The same for the source that responds.
WARM_DAMAGE = {
    "called format 1": (lambda text: text.replace("format 2", "format 1"), "expected 2 numbers"),
    "one temperature": (lambda text: text.replace("\n4 3 3\n", "\n4 3 1\n"), "numbers of times"),
    "cut": (lambda text: text[: text.index("\nend") - 30], r"line \d+: .*expected 10"),
    "temperature's digit": (
        lambda text: text.replace(" 500000000.0", " 600000000.0"),
        "temperatures don't add up",
    ),
    "temperatures swapped": (
        lambda text: text.replace("100000000.0 200000000.0", "200000000.0 100000000.0"),
        "temperatures .*rise",
    ),
    "exponent's digit": (
        lambda text: text.replace("\n2.0 5.0", "\n2.0 6.0"),
        "exponents don't add",
    ),
    "no exponent": (
        lambda text: text.replace("\n2.0 5.0", "\n0 7.0"),
        "exponents must be positive",
    ),
    "energy's digit": (lambda text: text.replace("e+42", "e+41", 1), "energies don't add up"),
}

DAMAGED = [
    pytest.param(make, *case, id=f"{make.__name__}, {name}")
    for make, cases in ((small_source, DAMAGE), (responding_source, WARM_DAMAGE))
    for name, case in cases.items()
]
