"""Typeset text for plots: axes' labels, nuclides, numbers, and users' own words."""

from matplotlib import rcParams
from matplotlib.font_manager import FontProperties, findfont, get_font

from magcrust.io.results.table import ResultTable
from magcrust.io.results.values import one_line, tex_nuclide, tex_number, tex_unit

DENSITY = r"$\rho$ (g cm$^{-3}$)"
FIELD = r"$B_* = B/B_\mathrm{rel}$"
HEAT = "heat per nucleus (MeV)"
# What the paper calls the maximum heat, in full and in short.
COLD = ("cold, instant captures, no neutrino loss", "cold")
COLD_HEAT = "cold heat per nucleus (MeV)"
NET_HEAT = "net heat per nucleus (MeV)"
FULLY_COMPRESSED = "every layer compressed to neutron emission; for a star's heat, see decay"


def nuclide(name: str) -> str:
    """``56Fe`` with its mass number raised."""
    return tex_nuclide(name)


def reaction(parent: str, product: str, neutrons: int = 0) -> str:
    """A reaction, with the neutrons that it emits."""
    text = rf"{nuclide(parent)} $\to$ {nuclide(product)}"
    if neutrons and product != "n":
        text += f" + {neutrons}n"
    return text


def number(value: float, digits: int = 3) -> str:
    """A number with its power of ten typeset, and no trailing zeros."""
    return f"${tex_number(f'{value:.{digits}g}')}$"


def with_unit(text: str, table: ResultTable, column: str) -> str:
    """An axis's label, followed by the column's unit."""
    unit = table.unit(column)
    return f"{text} ({tex_unit(unit)})" if unit else text


def plain(text: str) -> str:
    """Users' text, such as a file's name, on one line and within the font's alphabet.

    Draw it with ``parse_math=False, usetex=False``.
    """
    fonts = [
        get_font(findfont(FontProperties(family=[family]))) for family in rcParams["font.family"]
    ]
    return "".join(
        char if any(font.get_char_index(ord(char)) for font in fonts) else "?"
        for char in one_line(text)
    )
