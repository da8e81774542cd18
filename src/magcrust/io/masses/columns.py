"""What the columns of a plain mass table hold, and in which unit."""

import re
from typing import NamedTuple

from magcrust.constants import ATOMIC_MASS_UNIT
from magcrust.errors import InputError
from magcrust.io.text.labels import header_words, label_role, names_nuclide

Roles = tuple[str | None, ...]  # None for a column that isn't used

IN_MEV = {
    "MeV": 1.0,
    "keV": 1e-3,
    "u": ATOMIC_MASS_UNIT,
    "micro-u": ATOMIC_MASS_UNIT * 1e-6,
    "eV": 1e-6,
}
_UNIT_NAMES = {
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
_UNCERTAINTY = r"\b(unc|uncert|uncertainty|uncertainties|err|error|sigma|sig|σ|sd|std|stdev)\b|±"
_ESTIMATED = "(is |me )?(estimated?|extrapolated|systematics?)"
# What may stand beside a quantity's name without making it another quantity.
_QUALIFIERS = (
    r"\b(exp|expt|experiment(al)?|meas(ured)?|new|this work|th|theo(ry|retical)?|calc?|calculated"
    r"|model|pred(icted)?|value|1)\b"
)
_SKIP = {"", "-", "_", "skip"}

COLUMNS_HELP = (
    "--mass-columns, such as Z,N,mass_excess (names: nuclide, element, Z, N, A, mass_excess, "
    "atomic_mass, binding_energy, binding_per_nucleon, uncertainty, estimated, skip)"
)


class Heading(NamedTuple):
    """What a header cell says."""

    role: str | None
    unit: str | None = None
    of: str | None = None  # for an uncertainty, the quantity that it names


def split_unit(words: str) -> tuple[str, str | None]:
    """A header's words without their unit, and the unit."""
    for unit, names in _UNIT_NAMES.items():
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


def _quantity(words: str) -> str | None:
    for text in (words, " ".join(re.sub(_QUALIFIERS, "", words).split())):
        for quantity, names in QUANTITIES.items():
            if re.fullmatch(names, text):
                return quantity
    return None


def classify(cell: str) -> Heading:
    """Read one header cell."""
    words, unit = split_unit(header_words(cell))
    if role := label_role(words):
        return Heading(role)
    if quantity := _quantity(words):
        return Heading(quantity, unit)
    if re.fullmatch(_ESTIMATED, words):
        return Heading("estimated")
    if words in ("unit", "units"):
        return Heading("unit")
    rest, found = re.subn(_UNCERTAINTY, "", words)
    if not found:
        rest, found = re.subn("^(d|δ|delta|σ) ?", "", words)
    of = _quantity(rest.strip())
    if found and (of or not re.sub(_QUALIFIERS, "", rest).strip()):
        return Heading("uncertainty", unit, of)
    return Heading(None, unit)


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
