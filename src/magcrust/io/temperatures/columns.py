"""What the header of a column in a table of temperatures means.

A header is a quantity's name, perhaps some words that qualify it, and a unit: ``time_inf_yr``,
``log10 T (K)``, ``mass above [Msun]``. One with any other word is not understood, and isn't read.
"""

import re
import unicodedata
from typing import NamedTuple

from magcrust.io.measures import FAR_AWAY
from magcrust.io.text.units import split_brackets, worth

_LOCAL = "local|loc|proper"
_LOGARITHM = re.compile(r"(?:log_?10|log|lg)[ _]*(?:\((.*?)\)(?= *[(\[]|$)|(.*))(.*)", re.I)
_PER_AREA = re.compile(r"(?<![a-z])(k?g|dyne?|erg|mev)[ _]?(?:per[ _])?([cf]?m[23])$", re.I)


class _Quantity(NamedTuple):
    unit: str
    names: str
    qualifiers: str


_QUANTITIES = {
    "time": _Quantity("yr", "time|age|t", f"{FAR_AWAY}|{_LOCAL}"),
    "temperature": _Quantity("K", "temperature|temp|k_?b?_?t|t", f"{FAR_AWAY}|{_LOCAL}|crust"),
    "mass": _Quantity("Msun", "mass|m_?b?", "above|baryon(?:ic|s)?"),
    "column": _Quantity("g / cm2", "column|y|sigma", "above|depth|density"),
    "pressure": _Quantity("dyn / cm2", "pressure|weight|p", "above"),
}
JOINERS = frozenset({"above", "depth", "density", "in", "yr", "kyr", "myr", "years", "kelvin"})


class ColumnMeaning(NamedTuple):
    """A header that is understood."""

    quantity: str
    factor: float | None  # its unit in the quantity's own; None if it has none
    is_logarithm: bool
    is_far: bool  # as seen from far away
    says_above: bool


def unit_of(quantity: str) -> str:
    """The unit into which a quantity is read."""
    return _QUANTITIES[quantity].unit.replace(" ", "")


def heading(header: str) -> ColumnMeaning | None:
    """What a header means; None if that isn't sure.

    >>> heading("t_inf_kyr")[:4], heading("T_eff_K")
    (('time', 1000.0, False, True), None)
    """
    text = unicodedata.normalize("NFKC", header).strip()
    if logarithm := _LOGARITHM.fullmatch(text):
        text = (logarithm[1] or logarithm[2] or "") + logarithm[3]
    name, bracketed = split_brackets(text)
    for quantity, (unit, names, qualifiers) in _QUANTITIES.items():
        words = rf"(?:(?:{qualifiers})[ _]?)*(?:{names})(?:[ _^]?(?:{qualifiers}))*"
        if not (parts := re.fullmatch(rf"({words})(?:[ _/]+(?:in[ _])?(.+))?", name, re.I)):
            continue
        if parts[2] and bracketed:
            continue
        written = _PER_AREA.sub(r"\1/\2", parts[2] or bracketed).replace("_cm", " cm")
        written = re.sub(r"^G(?=/|$)", "g", written)  # no column here is in gauss
        factor = worth(written, unit) if written else None
        # With no unit to tell them apart, t is a time and T a temperature.
        is_capital_t = quantity == "time" and re.search("(?<![A-Za-z])T(?![A-Za-z])", name)
        if factor or not (written or is_capital_t):
            is_far = bool(re.search(FAR_AWAY, parts[1], re.I))
            return ColumnMeaning(
                quantity, factor, bool(logarithm), is_far, "above" in parts[1].lower()
            )
    return None
