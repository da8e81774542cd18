"""What the columns of a plain mass table hold, and in which unit."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

from magcrust.errors import InputError
from magcrust.io.text.labels import header_words, label_role, names_nuclide
from magcrust.io.text.units import split_brackets, worth

Roles = tuple[str | None, ...]  # None for a column that isn't used

# How `header_words` leaves the units of masses and levels.
UNIT_WORDS = {
    "micro-u": r"(micro|μ) ?(u|amu)",
    "MeV": "me ?v",
    "keV": "ke ?v",
    "eV": "ev",
    "u": "u|amu|da",
}

# In order of preference. "mass" may be an atomic mass or an excess: the values tell which.
_BINDING = "(total |atomic )?(binding( ?energy| ?energies)?|be|b|e ?b(ind)?)"
QUANTITIES = {
    "mass_excess": "(atomic )?mass ?(excess(es)?|exc?)|excess|m ?e|m ?exc?|delta|δ"
    "|m ?(th|cal|calc|exp)",
    "atomic_mass": "atomic ?mass(es)?|m ?atom(ic)?",
    "mass": "mass(es)?|m",
    "binding_energy": _BINDING,
    "binding_per_nucleon": f"({_BINDING}|e) (per )?(a|nucleon)|bea",
}
UNCERTAINTIES = ("uncertainty", "systematic_uncertainty")  # they add in quadrature
_UNCERTAINTY = r"\b(unc|uncert|uncertainty|uncertainties|err|error|sigma|sig|σ|sd|std|stdev)\b|±"
_STATISTICAL, _SYSTEMATIC = r"\bstat(istical)?\b", r"\bsys(t|tematics?)?\b"
_ESTIMATED = r"\b(estimated?|extrapolated|systematics?)\b"
_LEVEL = (
    r"(level|excitation|exc|isomer(ic)?|state) energy|e ?(x|exc|level|iso)|level|state|excitation"
    r"|(is )?isomer( (flag|index|number|no))?"
)
# Words that say where a value comes from, and don't make it another quantity.
_ORIGINS = {
    "new": r"\b(new|(this|present) work|present)\b",
    "measured": r"\b(exp|expt|experiment(al)?|meas(ured)?)\b",
    "predicted": r"\b(th|theor?|theory|theoretical|calc?|calculated|model|pred(icted|iction)?)\b",
}
_QUALIFIERS = "|".join((*_ORIGINS.values(), r"\b(value|1)\b"))
# Sources that a table quotes for comparison. Such a column yields to one that is just a mass.
_QUOTED = {
    "literature": r"\b((ame|nubase) ?\d*|lit|literature)\b",
    "predicted": r"\b(hfb|frdm|bskg?|ws|dz|ktuy|etfsi|unedf|sly|rmf) ?\d*\b",
}
_GLUED = re.compile(r"^(me?|be?)(exp|th|theo?|calc?)\b")
_SKIP = {"", "-", "_", "skip"}

COLUMNS_HELP = (
    "--mass-columns, such as Z,N,mass_excess (names: nuclide, element, Z, N, A, mass_excess, "
    "atomic_mass, binding_energy, binding_per_nucleon, uncertainty, estimated, level, skip)"
)


class Heading(NamedTuple):
    """What a header cell says."""

    role: str | None
    unit: str | None = None
    of: str | None = None  # the quantity that an uncertainty, a flag or a quoted source names
    origin: str | None = None  # new, measured, predicted or literature


def split_unit(words: str) -> tuple[str, str | None]:
    """A header's words without their unit, and the unit."""
    for unit, names in UNIT_WORDS.items():
        rest, found = re.subn(rf"\b(in |per )?({names})\b", "", words)
        if found:
            return " ".join(rest.split()), unit
    return words, None


def parse_unit(name: str) -> str:
    """The unit that ``--mass-unit`` or a cell names."""
    rest, unit = split_unit(header_words(name))
    if rest or unit is None:
        raise InputError(f"unknown mass unit {name!r}: --mass-unit takes keV, MeV or u")
    return unit


def in_mev(value: float, unit: str) -> float:
    """A value in a `Heading`'s unit, in MeV."""
    if unit == "keV":
        return value / 1000
    return value * (worth(unit, "MeV") or math.nan)


def _without(pattern: str, words: str) -> str:
    return " ".join(re.sub(pattern, "", words).split())


def _quantity(words: str) -> str | None:
    for text in (words, _without(_QUALIFIERS, words)):
        for quantity, names in QUANTITIES.items():
            if re.fullmatch(names, text):
                return quantity
    return None


def _origin(words: str, origins: Mapping[str, str]) -> str | None:
    words = _GLUED.sub(r"\1 \2", words)
    return next((origin for origin, names in origins.items() if re.search(names, words)), None)


def classify(cell: str) -> Heading:
    """Read one header cell."""
    words, unit = split_unit(header_words(cell))
    if role := label_role(words):
        return Heading(role)
    heading = _heading(words)
    name, bracketed = split_brackets(cell)
    if heading == Heading(None) and bracketed:  # perhaps in a unit that only astropy knows
        bare = _heading(header_words(name))
        if bare.role in (*QUANTITIES, *UNCERTAINTIES) and worth(bracketed, "MeV"):
            return bare._replace(unit=bracketed)
    return heading._replace(unit=unit)


def _heading(words: str) -> Heading:
    """What a header's words, without their unit, say."""
    if quantity := _quantity(words):
        return Heading(quantity, origin=_origin(words, _ORIGINS))
    if words in ("unit", "units", "source"):
        return Heading(words.removesuffix("s"))
    if re.fullmatch(_LEVEL, words):
        return Heading("level")

    quoted = _origin(words, _QUOTED)
    words = _without("|".join(_QUOTED.values()), words)
    rest, role = words, None
    if re.search(_UNCERTAINTY, words):
        role = "systematic_uncertainty" if re.search(_SYSTEMATIC, words) else "uncertainty"
        rest = _without(f"{_UNCERTAINTY}|{_STATISTICAL}|{_SYSTEMATIC}", words)
    elif re.search(_ESTIMATED, words):
        role, rest = "estimated", _without(rf"{_ESTIMATED}|\b(is|from|flag)\b", words)
    elif not _quantity(words) and (prefix := re.match(r"(delta|d|δ|σ|u|e ) ?", words)):
        role, rest = "uncertainty", words[prefix.end() :]
    of = _quantity(rest)
    if of or not _without(rf"{_QUALIFIERS}|\b(is|flag)\b", rest):
        return Heading(role, None, of, quoted or _origin(rest, _ORIGINS))
    return Heading(None)


def is_mass_header(cells: list[str]) -> bool:
    """Whether these cells name the nuclide's columns."""
    return names_nuclide([classify(cell).role for cell in cells[:100]])


def parse_columns(option: str) -> list[Heading]:
    """The columns that ``--mass-columns`` lists."""
    columns = []
    for name in option.split(","):
        skipped = name.strip().lower() in _SKIP
        columns.append(Heading(None) if skipped else classify(name))
        if not skipped and columns[-1].role is None:
            raise InputError(f"unknown column {name.strip()!r} in {COLUMNS_HELP}")
    roles = [column.role for column in columns]
    single = all(roles.count(role) == 1 for role in roles if role not in (None, "nuclide"))
    if not (single and names_nuclide(roles) and sum(role in QUANTITIES for role in roles) == 1):
        raise InputError(
            f"{option!r} must name the nuclide's columns and one mass, each once, in {COLUMNS_HELP}"
        )
    return columns


def spell(roles: Roles) -> str:
    """Roles as ``--mass-columns`` takes them."""
    return re.sub("(,skip)+$", "", ",".join(role or "skip" for role in roles))
