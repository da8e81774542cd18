"""Single values as text, for every format and for plots."""

import re
from typing import Any

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_NOT_UNICODE = re.compile(r"[\ud800-\udfff\ufffe\uffff]")  # as in a file name that isn't UTF-8
_FACTOR = r"[A-Za-z]+\d*"
_FACTORS = rf"{_FACTOR}(?: {_FACTOR})*"
_SIMPLE_UNIT = re.compile(rf"(1|{_FACTORS})(?: / ({_FACTOR}|\({_FACTORS}\)))?")
_MASS_NUMBER = re.compile(r"^\d+(?=[A-Za-z]+$)")
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def one_line(text: str) -> str:
    """Users' text with its line breaks, terminal controls and stray bytes made harmless."""
    return _NOT_UNICODE.sub("?", _CONTROL.sub(" ", text))


def short_number(value: Any, digits: int = 5) -> str:
    """A value for people to read."""
    if not isinstance(value, float):
        return one_line(str(value))
    if value == 0 or 1e-3 <= abs(value) < 10**digits:
        return f"{value:#.{digits}g}".rstrip(".") if value else "0"
    decimals = digits - 1 if digits <= 2 else min(max(digits - 2, 3), 4)
    return f"{value:.{decimals}e}"


def tex_number(text: str) -> str:
    r"""A printed number as the inside of a formula.

    >>> print(tex_number("2.50e-07"), tex_number("1e+16"), tex_number("-1e+50"))
    2.50\times10^{-7} 10^{16} -10^{50}
    """
    mantissa, _, exponent = text.partition("e")
    if not exponent:
        return text
    power = f"10^{{{int(exponent)}}}"
    return mantissa[:-1] + power if mantissa in ("1", "-1") else rf"{mantissa}\times{power}"


def pretty_number(text: str) -> str:
    """As `tex_number`, in plain characters.

    >>> pretty_number("-2.50e-07")
    '−2.50×10⁻⁷'
    """
    mantissa, _, exponent = text.partition("e")
    mantissa = mantissa.replace("-", "−")
    if not exponent:
        return mantissa
    power = "10" + str(int(exponent)).translate(_RAISED)
    return power if mantissa == "1" else f"{mantissa}×{power}"


def tex_nuclide(name: str) -> str:
    """``56Fe`` with its mass number raised."""
    return _MASS_NUMBER.sub(r"$^{\g<0>}$", name)


def pretty_nuclide(name: str) -> str:
    """As `tex_nuclide`, in plain characters."""
    return _MASS_NUMBER.sub(lambda digits: digits[0].translate(_RAISED), name)


def unit_factors(unit: str) -> list[tuple[str, int]]:
    """The units that make up one as astropy spells it, with their powers; none if it isn't simple.

    >>> unit_factors("erg / (s cm3)")
    [('erg', 1), ('s', -1), ('cm', -3)]
    """
    if not (match := _SIMPLE_UNIT.fullmatch(unit)):
        return []
    return [
        (name, sign * int(power or 1))
        for part, sign in zip(match.groups(""), (1, -1), strict=True)
        for name, power in re.findall(r"([A-Za-z]+)(\d*)", part)
    ]


def tex_unit(unit: str) -> str:
    """A simple unit, for LaTeX and for plots."""
    return " ".join(
        name.replace("solMass", r"$M_\odot$") + (f"$^{{{power}}}$" if power != 1 else "")
        for name, power in unit_factors(unit)
    )


def pretty_unit(unit: str) -> str:
    """As `tex_unit`, in plain characters."""
    factors = (
        name.replace("solMass", "M☉") + (str(power).translate(_RAISED) if power != 1 else "")
        for name, power in unit_factors(unit)
    )
    return " ".join(factors) or unit
