"""Units written as text: the one table of them, for options, headers and plots alike.

The common ones are listed here; astropy is loaded only for the rest.
"""

import re
import unicodedata
import warnings
from typing import Any, NamedTuple

from magcrust.constants import (
    ATOMIC_MASS_UNIT,
    B_REL,
    BOLTZMANN,
    CGS_PRESSURE,
    ERG_PER_MEV,
    SOLAR_MASS,
    YEAR,
)
from magcrust.errors import InputError

_PREFIXES = {"": 1.0, "k": 1e3, "M": 1e6, "G": 1e9, "T": 1e12, "P": 1e15}
_MILLI_OR_MEGA = ("mg", "mt", "mk", "ma", "Mm")


class Dimension(NamedTuple):
    """A kind of quantity, and its common units."""

    name: str
    examples: str
    base: str  # the unit of size 1, as astropy spells it
    sizes: dict[str, float]


def _units(names: str, size: float, prefixes: str = "") -> dict[str, float]:
    """Each of ``names``, alone and behind each of ``prefixes``."""
    return {
        prefix + name: _PREFIXES[prefix] * size
        for name in names.split()
        for prefix in ("", *prefixes)
    }


_DIMENSIONS = (
    Dimension(
        "magnetic field",
        "G or T",
        "G",
        _units("G g gauss Gauss", 1, "kMGTP")
        | _units("T t tesla Tesla", 1e4, "kMGTP")
        | _units("B_rel Brel", B_REL),
    ),
    Dimension(
        "time",
        "yr, kyr, Myr or s",
        "yr",
        _units("yr yrs y year years a", 1, "kMG")
        | _units("d day days", 86400 / YEAR)
        | _units("h hr hour hours", 3600 / YEAR)
        | _units("s sec second seconds", 1 / YEAR)
        | {"ms": 1e-3 / YEAR, "Ms": 1e6 / YEAR},
    ),
    Dimension(
        "length",
        "km, m, cm or in",
        "cm",
        {"km": 1e5, "m": 100, "cm": 1, "mm": 0.1, "fm": 1e-13, "pt": 2.54 / 72}
        | _units("in inch inches", 2.54),
    ),
    Dimension(
        "mass",
        "Msun, kg or g",
        "g",
        _units("solMass Msun M_sun Msol Msolar M☉ M⊙", SOLAR_MASS) | {"kg": 1e3, "g": 1},
    ),
    Dimension(
        "energy",
        "keV or MeV",
        "eV",
        _units("eV", 1, "kMG")
        | {"erg": 1e6 / ERG_PER_MEV}
        | _units("u amu Da", 1e6 * ATOMIC_MASS_UNIT)  # as mc²
        | _units("micro-u microu μu μ-u", ATOMIC_MASS_UNIT),
    ),
    Dimension(
        "temperature",
        "K, GK or keV",
        "K",
        _units("K kelvin", 1, "kMG") | _units("eV", 1e-6 / BOLTZMANN, "kM"),  # as kT
    ),
    Dimension(
        "pressure",
        "dyn/cm2, MeV/fm3 or Pa",
        "dyn / cm2",
        _units("dyn/cm2 dyne/cm2 erg/cm3 Ba", 1) | {"Pa": 10, "MeV/fm3": CGS_PRESSURE},
    ),
    Dimension("density", "g/cm3 or kg/m3", "g / cm3", {"g/cm3": 1, "g/cc": 1, "kg/m3": 1e-3}),
    Dimension("number density", "fm-3 or cm-3", "1 / fm3", {"/fm3": 1, "/cm3": 1e-39}),
)


def _spelling(unit: str) -> str:
    """One spelling for many: g cm^-3, g / cm**3 and g/cm³ all become g/cm3."""
    text = unicodedata.normalize("NFKC", unit).replace("−", "-")
    text = re.sub(r"\^|\*\*|[{}]", "", text).strip()
    text = re.sub(r"(?:^|[\s.*·]+)([A-Za-z]+)-(\d)$", r"/\1\2", text)
    return re.sub(r"(?:^1)?\s*/\s*", "/", text)


def dimension_of(unit: str) -> Dimension:
    """The dimension of one of the units that the package itself works in."""
    spelling = _spelling(unit)
    # A unit can belong to two, as MeV does to energy and temperature: the first one wins.
    for dimension in _DIMENSIONS:
        if spelling in dimension.sizes:
            return dimension
    return Dimension("quantity", unit, unit, {spelling: 1.0})


def spellings(unit: str | None = None) -> list[str]:
    """The listed units of ``unit``'s dimension, or of all."""
    return [name for one in ([dimension_of(unit)] if unit else _DIMENSIONS) for name in one.sizes]


def _size(unit: str, dimension: Dimension, only_listed: bool = False) -> float | None:
    """How many of the dimension's base unit make ``unit``; None if that is no unit of its."""
    spelling = _spelling(unit)
    if spelling in dimension.sizes:
        return dimension.sizes[spelling]
    if any(spelling in other.sizes for other in _DIMENSIONS):
        return None
    twins = {size for name, size in dimension.sizes.items() if name.lower() == spelling.lower()}
    if twins:
        # kev and myr are only careless, but mT and meV could mean milli as well as mega.
        could_be_milli = re.match("m.*[A-Z]", spelling) or spelling in _MILLI_OR_MEGA
        return None if could_be_milli or len(twins) > 1 else twins.pop()
    if only_listed:
        return None
    from astropy.units import Unit

    try:
        with warnings.catch_warnings(action="ignore"):  # of its style, such as two slashes
            return float(Unit(unit).to(dimension.base))
    except (ValueError, TypeError, ArithmeticError):
        return None


def unit_factor(unit: str, target: str, only_listed: bool = False) -> float | None:
    """How many ``target`` make one ``unit``; None if it is unknown or of another dimension.

    ``only_listed`` is for a word that may be no unit at all, such as the ``min`` of ``t_min``.

    >>> unit_factor("kyr", "yr"), unit_factor("kg m^-3", "g / cm3"), unit_factor("km", "yr")
    (1000.0, 0.001, None)
    """
    dimension = dimension_of(target)
    size = _size(unit, dimension, only_listed)
    return None if size is None else size / dimension.sizes[_spelling(target)]


def convert(value: Any, unit: str, target: str, what: str) -> Any:
    """``value``, which is in ``unit``, in the unit ``target``. ``what`` names it in an error."""
    dimension = dimension_of(target)
    if (size := _size(unit, dimension)) is None:
        raise InputError(
            f"can't read {what}: {unit!r} is no unit of {dimension.name}; use {dimension.examples}"
        )
    wanted = dimension.sizes[_spelling(target)]
    # In this order 500 keV is 0.5 MeV to the last digit.
    return value if size == wanted else value * size / wanted
