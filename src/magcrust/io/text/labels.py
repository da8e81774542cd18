"""The cells of a plain table that say which nuclide a row is about."""

import re
import unicodedata
from collections.abc import Sequence

from magcrust.errors import InputError
from magcrust.io.masses.rows import nuclide_at
from magcrust.io.text.delimited import Row, TextTable
from magcrust.nuclide import CHARGES, SYMBOLS, Nuclide

# A column's role, by its header. A "nuclide" column may hold bare element symbols.
LABEL_NAMES = {
    "Z": "z|protons?|(proton|atomic|charge) ?(number|no)|charge|number of protons",
    "N": "n|neutrons?|neutron ?(number|no)|number of neutrons",
    "A": "a|nucleons|(mass|nucleon) ?(number|no)|number of nucleons",
    "nuclide": "(nuclide|nucleus|isotope|element)s?( name| symbol)?|nuclei|nuc|name|species|ion"
    "|symbol|sym|el|elem|elt|daughter",
}
# Words that continue a column's name in a header that only spaces divide.
JOINERS = frozenset({"excess", "energy", "per", "nucleon", "number", "in", "kev", "mev", "u"})

_NEUTRON = {"1n", "n1", "n-1", "neutron"}
# 58mCo, 58m1Co, 58Com, 58Co-m2, Co58m, 58Co*
_ISOMER = re.compile(
    r"(\d+)[mn]\d?([A-Z][a-z]?)|(\d+ ?[A-Za-z]{1,2}|[A-Za-z]+-?\d+)[-_ ]?(?:[mn]\d?|\*)"
)
_ION = re.compile(r"(\d+ ?[A-Za-z]{1,2}) ?\d{0,2}\+")  # 78Cu+, 74Rb8+
_TYPESETTING = str.maketrans("", "", "^{}$")


def header_words(cell: str) -> str:
    """A header cell as lower-case words: ``MassExcess_keV`` gives ``mass excess kev``."""
    text = unicodedata.normalize("NFKC", cell)
    text = re.sub(r"(?i)([km]?ev) ?/ ?c(\^|\*\*)?2", r"\1", text)
    text = re.sub(r"(?i)(?<=[^\W_]{2})(?=[km]ev\b)|(?-i:(?<=[a-z]{2})(?=[A-Z][a-z]))", " ", text)
    text = re.sub(r"(?i)(?<=[a-z]{2})(?=uncertainty|estimated)|(?<=level)(?=energy)", " ", text)
    return " ".join(
        re.findall(r"[^\W_]+|±", text.lower().replace("+/-", "±").replace("/", " per "))
    )


def label_role(words: str) -> str | None:
    """The role of a column whose header has these words, if it helps to name the nuclide."""
    if len(words) > 2:
        words = re.sub(r" [zna]$|^[zna] ", "", words)  # as in "mass number (A)"
    return next((role for role, names in LABEL_NAMES.items() if re.fullmatch(names, words)), None)


def names_nuclide(roles: Sequence[str | None]) -> bool:
    """Whether columns with these roles are enough to tell the nuclide."""
    return "nuclide" in roles or len({"Z", "N", "A"} & set(roles)) > 1


def stated_charge(row: Row, roles: Sequence[str | None]) -> int | None:
    """A row's Z, even if its other cells make no nuclide with it."""
    cell = row.cells[roles.index("Z")] if "Z" in roles else ""
    return int(cell) if cell.isascii() and cell.isdigit() and len(cell) < 4 else None


def count(table: TextTable, cell: str, line: int) -> int:
    """A number of protons, neutrons or nucleons."""
    if cell.isascii() and cell.isdigit() and len(cell) < 10:
        return int(cell)
    value = table.number(cell, line)
    if value is None or not value.is_integer() or not 0 <= value < 1e9:
        raise table.text.error(f"Z, N and A must be whole numbers, not {cell!r}", line)
    return int(value)


def row_nuclide(table: TextTable, row: Row, roles: Sequence[str | None]) -> Nuclide:
    """The nuclide of a row, on which all the cells that name it must agree."""
    given: dict[str, set[int]] = {"Z": set(), "N": set(), "A": set()}
    symbol = None
    for role, cell in zip(roles, row.cells, strict=True):
        if role == "nuclide" and cell.isalpha() and cell.lower() not in _NEUTRON:
            symbol = cell
        elif role == "nuclide" and cell:
            z, a = _named(table, cell, row.line)
            given["Z"].add(z)
            given["A"].add(a)
        elif role in given and cell:
            given[role].add(count(table, cell, row.line))
    charges, neutrons, nucleons = given["Z"], given["N"], given["A"]
    charges |= {a - n for a in nucleons for n in neutrons}
    if symbol and symbol.lower() == "n" and (charges == {0} or nucleons == {1}):
        charges.add(0)
    elif symbol and symbol.lower() in CHARGES:
        charges.add(CHARGES[symbol.lower()])
    elif symbol and not charges:
        raise table.text.error(f"no element has the symbol {symbol!r}", row.line)
    nucleons |= {z + n for z in charges for n in neutrons}
    if not (charges and nucleons):
        raise table.text.error("the row names no nuclide: give Z and A, or a name", row.line)
    if len(charges) > 1 or len(nucleons) > 1:
        cells = zip(roles, row.cells, strict=True)
        said = ", ".join(f"{role} = {cell}" for role, cell in cells if role in LABEL_NAMES)
        raise table.text.error(f"these can't be one nuclide: {said}", row.line)
    return nuclide_at(table.text, row.line, charges.pop(), nucleons.pop())


def is_name(cell: str) -> bool:
    """Whether a cell is an element's symbol, or a nuclide's or an isomer's name."""
    return cell.capitalize() in SYMBOLS or _is_nuclide(cell) or is_isomer(cell)


def is_isomer(cell: str) -> bool:
    """Whether a cell names an isomer.

    >>> [is_isomer(cell) for cell in ("58mCo", "58Com", "Co-58m", "58Co*", "58Co", "58Mn", "58mn")]
    [True, True, True, True, False, False, False]
    """
    parts = _ISOMER.fullmatch(cell.translate(_TYPESETTING))
    if parts is None or _is_nuclide(cell):
        return False
    return _is_nuclide("".join(filter(None, parts.groups())))


def is_ion(cell: str) -> bool:
    """Whether a cell names a nuclide with its charge, as tables of trap measurements do."""
    return bool(_ION.fullmatch(cell.translate(_TYPESETTING)))


def _parsed(cell: str) -> Nuclide:
    name = cell.translate(_TYPESETTING)
    return Nuclide.parse(ion[1] if (ion := _ION.fullmatch(name)) else name)


def _is_nuclide(cell: str) -> bool:
    try:
        return bool(_parsed(cell))
    except InputError:
        return False


def _named(table: TextTable, cell: str, line: int) -> Nuclide:
    if cell.lower() in _NEUTRON:
        return Nuclide(0, 1)
    try:
        return _parsed(cell)
    except InputError as error:
        raise table.text.error(str(error), line) from None
