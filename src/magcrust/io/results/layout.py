"""What the screen, LaTeX and notebooks share: a table's cells as text, and its footnotes."""

import re
import string
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from magcrust.io.results.catalogue import COLUMNS, SCREENS
from magcrust.io.results.catalogue.kinds import Screen
from magcrust.io.results.table import ResultTable
from magcrust.io.results.values import short_number

NUCLIDE_COLUMNS = (
    *("nuclide", "layer", "parent", "product", "daughter", "initial", "final"),
    *("product_ref", "product_new", "above", "below"),
)
MARKED_COLUMNS = {"regime": "{} regime", "note": "{}"}  # shown as footnotes, in these words
ESTIMATE = "a mass estimated from systematics"
LETTER = re.compile(r"[A-Za-z]|\(n\d+\)")  # of one footnote

_PERCENTILE = re.compile(r"(.+)_p([\d.]+)")
_DIGITS = {"b_star": 7, "b_star_start": 7, "mu_b": 7, "mass_excess": 7, "percentile": 3}
_DIGITS |= dict.fromkeys(("heat", "heat_per_nucleon", "e_exc", "q0", "depth", "uncertainty"), 4)
_DIGITS |= dict.fromkeys(("net_heat", "net_heat_slow", "net_heat_fast", "net_heat_per_nucleon"), 4)
_DIGITS |= {"neutrino_loss": 4, "importance": 3, "rms_error": 3, "log_ft": 3}
_USUAL_DIGITS, _DIGITS_OF_A_SPREAD_IN_HEAT = 5, 3
_OF_A_DECAYS_SAMPLES = ("decay-bands", "decay-totals", "decay-samples", "decay-influence")
_DIGITS_OF_A_DECAYS_SAMPLES = 2  # each sample is good to 3%
# A star's energy or power shows as 0 below this share of its column's scale, or below one of its
# unit. So does a heat in MeV below this number. Such values are the far tails of Fermi functions.
_NEGLIGIBLE = 1e-9
_PER_NUCLEUS = re.compile("(net_)?heat(_slow|_fast|_per_nucleon)?|neutrino_loss")


class ColumnName(NamedTuple):
    """``heat_p16`` is the quantity ``heat`` at the percentile ``16``."""

    quantity: str
    percentile: str = ""

    @classmethod
    def split(cls, name: str) -> "ColumnName":
        match = _PERCENTILE.fullmatch(name)
        return cls(*match.groups()) if match else cls(name)


class Footnotes(NamedTuple):
    """Letters for what is special about some rows."""

    marks: list[str]  # of each row, run together
    meanings: dict[str, str]  # by letter


def screen(table: ResultTable) -> Screen:
    """A table's title and choice of columns."""
    found = SCREENS.get(table.meta["result"], Screen("Result", ""))
    if found.with_net_heat and any(groups(table, "net_heat net_heat*")):
        return found._replace(always=found.with_net_heat)
    return found


def groups(table: ResultTable, layout: str) -> list[list[str]]:
    """The table's columns that each word of a `Screen` stands for."""
    return [[name for name in table.columns if _matches(word, name)] for word in layout.split()]


def _matches(word: str, name: str) -> bool:
    if word.isidentifier():  # most are, and compiling patterns slows the start of every command
        return word == name
    return bool(re.fullmatch(word.replace("*", r"_p[\d.]+"), name))


def cells(table: ResultTable, name: str, digits: int = 0) -> list[str | None]:
    """A column's values as text, with at least so many digits; None where they don't apply."""
    quantity, percentile = ColumnName.split(name)
    usual = _DIGITS.get(quantity, _USUAL_DIGITS)
    if quantity in ("heat", "net_heat") and percentile:
        usual = _DIGITS_OF_A_SPREAD_IN_HEAT
    elif table.meta["result"] in _OF_A_DECAYS_SAMPLES and name not in ("time", "percentile"):
        usual = _DIGITS_OF_A_DECAYS_SAMPLES
    values = _significant(table, name)
    if name == "probability" or name.endswith("_correlation"):
        return [None if value is None else f"{value:.{max(digits, 3)}f}" for value in values]
    texts = [None if x is None else short_number(x, max(digits, usual)) for x in values]
    if name == "kind" and "neutrons" in table.columns:
        emitted = table.values("neutrons")
        return [f"emits {n}n" if n else text for text, n in zip(texts, emitted, strict=True)]
    if name == "layer" and table.meta["result"] in ("heat", "heat_sweep", "heat_temperatures"):
        return [text if not i or text != texts[i - 1] else "" for i, text in enumerate(texts)]
    return texts


def _significant(table: ResultTable, name: str) -> list[Any]:
    """A column's values, with 0 for energies and powers that are negligible."""
    quantity, values = ColumnName.split(name).quantity, table.values(name)
    if quantity not in COLUMNS or table[name].dtype.kind != "f" or table[name].ndim != 1:
        return values
    if table.meta.get("result") == "decay-temperatures":  # each row is a run with its own scale
        return values
    unit = COLUMNS[quantity].unit
    is_own_unit = table.unit(name) == unit
    if _PER_NUCLEUS.fullmatch(quantity):
        least = _NEGLIGIBLE * is_own_unit
    elif str(unit).startswith("erg"):
        least = max(_NEGLIGIBLE * _scale(table, name), 1.0 * is_own_unit)
    else:
        return values
    return [0.0 if value and abs(value) < least else value for value in values]


def _scale(table: ResultTable, name: str) -> float:
    """A column's largest value; its cold twin's if less, lest one Urca loss hide all real heat."""
    names = (x for x in (name, name.removeprefix("net_")) if table.unit(x) == table.unit(name))
    peaks = (np.abs(np.nan_to_num(table.columns.get(x, 0.0))).max(initial=0) for x in names)
    return float(min(filter(None, peaks), default=0))


def footnotes(table: ResultTable) -> Footnotes:
    """A letter on each row for its regime and for each of its notes."""
    letters: dict[str, str] = {}
    marks = [""] * len(table)
    for name, form in MARKED_COLUMNS.items():
        for i, value in enumerate(table.values(name) if name in table.columns else ()):
            for text in str(value).split("; ") if value else ():
                marks[i] += letters.setdefault(form.format(text), _letter(len(letters)))
    return Footnotes(marks, {letter: text for text, letter in letters.items()})


def _letter(count: int) -> str:
    return string.ascii_letters[count] if count < len(string.ascii_letters) else f"(n{count + 1})"


def shows_estimates(table: ResultTable, names: Iterable[str]) -> bool:
    """Whether one of these columns marks a mass with ``#``."""
    sources = (name for name in names if name in ("mass_source", "source"))
    return any("#" in str(value) for name in sources for value in table[name].tolist())
