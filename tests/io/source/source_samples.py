"""A source with a closed form, and the ways in which its file can be damaged."""

import re

import numpy as np

from magcrust import HeatSource

TIMES, MASSES = np.array([-2.0, 1.0, 3.0, 10.0]) * 1e9, np.array([0.0, 1.0, 4.0]) * 1e27
# Energy in each cell of time and mass: none at all in one, and a loss in another.
CELLS = np.array([[3.0, 0.0], [8.0, 12.0], [-7.0, 21.0]]) * 1e42
META = {"settings": {"b_star": 100.0}, "sources": {}, "notes": ['a "note" é\nover two lines']}


def small_source():
    energy = np.pad(CELLS.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    return HeatSource(TIMES, MASSES, energy, META)


def by_overlap(t1, t2, m1, m2):
    """Each cell's energy times the share of it that a zone and a step cover."""

    def shares(edges, low, high):
        return np.diff(np.clip(edges, low, high)) / np.diff(edges)

    return shares(TIMES, t1, t2) @ CELLS @ shares(MASSES, min(m1, m2), max(m1, m2))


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
    "later format": (lambda text: text.replace("format 1", "format 2"), "it has format 2, but"),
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
