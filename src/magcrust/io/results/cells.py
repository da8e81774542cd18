"""Single values as text, for every format and for plots."""

import re
from typing import Any

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_UNIT_FACTOR = re.compile(r"([A-Za-z]+)(\d*)")
_TEX_UNITS = {"solMass": r"$M_\odot$"}
_MASS_SETS_NAMED = 3


def one_line(text: str) -> str:
    """Users' text with its line breaks and terminal controls made harmless."""
    return _CONTROL.sub(" ", text)


def short_number(value: Any, digits: int = 5) -> str:
    """A value for people to read."""
    if not isinstance(value, float):
        return one_line(str(value))
    if value == 0 or 1e-3 <= abs(value) < 10**digits:
        return f"{value:#.{digits}g}".rstrip(".") if value else "0"
    return f"{value:.{min(max(digits - 2, 3), 4)}e}"


def tex_number(text: str) -> str:
    r"""A printed number as the inside of a formula.

    >>> print(tex_number("2.50e-07"), tex_number("1e+16"))
    2.50\times10^{-7} 10^{16}
    """
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    power = f"10^{{{int(exponent)}}}"
    return power if mantissa == "1" else rf"{mantissa}\times{power}"


def tex_unit(unit: str) -> str:
    """One of our units, as astropy spells it, for LaTeX and for plots.

    >>> tex_unit("erg / (s cm3)")
    'erg s$^{-1}$ cm$^{-3}$'
    """
    return " ".join(
        _TEX_UNITS.get(name, name) + (f"$^{{{power}}}$" if power != 1 else "")
        for name, power in unit_factors(unit)
    )


def unit_factors(unit: str) -> list[tuple[str, int]]:
    """The units that make up one, each with its power."""
    above, _, below = unit.partition("/")
    return [
        (name, sign * int(power or 1))
        for part, sign in ((above, 1), (below, -1))
        for name, power in _UNIT_FACTOR.findall(part)
    ]


def mass_sets_in_brief(settings: dict[str, Any]) -> str:
    """The name of a result's mass set; of many, what they share and how many they are."""
    names = settings.get("mass_sets", [settings["masses"]])
    if len(names) <= _MASS_SETS_NAMED:
        return ", ".join(names)
    shared = names[0].rpartition("+")[0]
    return f"{shared} with each of {len(names)} models" if shared else f"of {len(names)} models"
