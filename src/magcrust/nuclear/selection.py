"""The selection rules of β decay, and the parity that the shell model gives a ground state.

A transition's class follows from ΔJ and from whether the parity changes (Singh, Rodriguez, Wong &
Tuli 1998, Nucl. Data Sheets 84, 487):

    class             ΔJ      parity
    allowed           0, 1    the same; not 0 → 0, which only isobaric analogues make
    first forbidden   0, 1    changes
    first unique      2       changes
    second forbidden  2       the same
"""

from enum import IntEnum
from functools import cache

from magcrust.nuclear.levels import Spin
from magcrust.nuclide import Nuclide

# The odd nucleon has an even orbital in the s, sd and gds shells: up to these numbers.
_EVEN_SHELLS = ((1, 2), (9, 20), (41, 70), (113, 168))


class Order(IntEnum):
    """A transition's class, from the quickest to the slowest."""

    ALLOWED = 0
    FIRST = 1
    UNIQUE = 2
    SECOND = 3
    HIGHER = 4
    UNCLASSED = 5  # measured, too slow to be taken as allowed, and with a spin unknown

    @property
    def label(self) -> str:
        """As tables print it."""
        return _LABELS[self]


_LABELS = ("allowed", "first forbidden", "first unique", "second forbidden", "higher", "unclassed")
# The least log ft of the slow classes, as published (Raman & Gove 1973, Phys. Rev. C 7, 1995).
FASTEST = {Order.UNIQUE: 8.5, Order.SECOND: 11.0, Order.HIGHER: 12.8}


@cache
def order_of(one: Spin, other: Spin) -> Order:
    """The class of a transition between two levels.

    >>> order_of(Spin(4, -1), Spin(0, 1)).label
    'first unique'
    """
    change = abs(one.twice_j - other.twice_j) // 2
    if change > 2:
        return Order.HIGHER
    if one.parity != other.parity:
        return Order.UNIQUE if change == 2 else Order.FIRST
    if change == 2:
        return Order.SECOND
    return Order.ALLOWED if one.allows(other) else Order.HIGHER


@cache
def allowed_partner(spin: Spin) -> Spin:
    """A Jπ that an allowed transition reaches: the same one, but J = 1 from J = 0."""
    return Spin(spin.twice_j or 2, spin.parity)


def shell_parity(nuclide: Nuclide) -> int:
    """The product of the parities of the oscillator shells that hold the odd nucleons.

    >>> [shell_parity(Nuclide.parse(name)) for name in ("56V", "82Ga", "78Ni")]
    [1, -1, 1]
    """
    parity = 1
    for count in (nuclide.z, nuclide.n):
        if count % 2 and not any(first <= count <= last for first, last in _EVEN_SHELLS):
            parity = -parity
    return parity
