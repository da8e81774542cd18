"""Nuclides and their names."""

import difflib
import operator
import re
import sys
import unicodedata
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

from magcrust.errors import DataWarning, InputError, warn

__all__ = ["Nuclide"]

_PERIODIC_TABLE = """
n H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni Cu Zn Ga Ge As Se Br Kr
Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd Pm Sm Eu Gd Tb Dy Ho Er Tm Yb
Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf
Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og
"""
_KNOWN = _PERIODIC_TABLE.split()
MAX_Z = 199
# Mass models go past oganesson; there the IUPAC systematic symbols (Uue, Ubn, ...) take over.
SYMBOLS = (
    *_KNOWN,
    *(
        "".join("nubtqphsoe"[int(digit)] for digit in str(z)).capitalize()
        for z in range(len(_KNOWN), MAX_Z + 1)
    ),
)
# Lower case, so "n" is nitrogen here.
CHARGES = {symbol.lower(): z for z, symbol in enumerate(SYMBOLS) if z}

_NAME = re.compile(r"([0-9]{1,3})[-_ ]?([a-z]{1,3})|([a-z]{1,3})[-_ ]?([0-9]{1,3})")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")


class Nuclide(NamedTuple):
    """A nucleus of charge ``z`` and mass number ``a``. It prints as ``56Fe``."""

    z: int
    a: int

    @property
    def n(self) -> int:
        """The number of neutrons."""
        return self.a - self.z

    def __str__(self) -> str:
        return f"{self.a}{SYMBOLS[self.z]}"

    @classmethod
    def parse(cls, name: "NuclideLike") -> "Nuclide":
        """Read a name such as ``56Fe``, ``fe56``, ``Fe-56``, ``64NI`` or ``⁵⁶Fe``, or ``(Z, A)``.

        >>> Nuclide.parse("ni56"), Nuclide.parse((26, 56))
        (Nuclide(z=28, a=56), Nuclide(z=26, a=56))
        """
        if isinstance(name, tuple | list) or getattr(name, "ndim", 0) > 0:
            return _from_pair(name)
        text = unicodedata.normalize("NFKC", str(name)).translate(_DASHES).strip().lower()
        match = _NAME.fullmatch(text)
        if not match:
            raise InputError(f"{name!r} is not a nuclide: write it as 56Fe, fe56 or Fe-56")
        a, symbol = int(match[1] or match[4]), match[2] or match[3]
        if symbol not in CHARGES:
            raise InputError(
                f"unknown nuclide {name!r}: no element has the symbol {symbol.capitalize()}"
                + _nearest(symbol, a)
            )
        z = CHARGES[symbol]
        if a < z:
            raise InputError(f"unknown nuclide {name!r}: A = {a} is less than its Z = {z}")
        return cls(z, a)


NuclideLike: TypeAlias = str | Nuclide | tuple[int, int]


class Nuclides(tuple[Nuclide, ...]):
    """A tuple of nuclides in which one may be looked for by its name, or by ``(Z, A)``.

    >>> layers = Nuclides([Nuclide(26, 56), Nuclide(28, 62)])
    >>> "56Fe" in layers, layers.index("Ni-62"), layers.count((28, 64))
    (True, 1, 0)
    """

    __slots__ = ()

    def __contains__(self, name: Any) -> bool:
        return self.count(name) > 0

    def __getitem__(self, key: Any) -> Any:
        found = super().__getitem__(key)
        return Nuclides(found) if isinstance(key, slice) else found

    def count(self, name: NuclideLike, /) -> int:
        """How many times a nuclide is there. A name that is no nuclide's gives 0 and a warning."""
        try:
            return super().count(Nuclide.parse(name))
        except InputError as error:
            warn(str(error), DataWarning)
            return 0

    def index(
        self, name: NuclideLike, start: SupportsIndex = 0, stop: SupportsIndex = sys.maxsize, /
    ) -> int:
        """Where a nuclide first is."""
        nuclide = Nuclide.parse(name)
        try:
            return super().index(nuclide, start, stop)
        except ValueError:
            among = " ".join(map(str, self[operator.index(start) : operator.index(stop)]))
            raise InputError(f"{nuclide} is not among the nuclides {among}") from None


def _from_pair(pair: Any) -> Nuclide:
    try:
        z, a = map(int, pair)
        if [z, a] != list(pair):
            raise ValueError
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{pair!r} is not a nuclide: (Z, A) is two whole numbers") from None
    if not (1 <= z <= MAX_Z and z <= a):
        hint = f"; the order is (Z, A), as in ({a}, {z})" if 1 <= a < z and a <= MAX_Z else ""
        raise InputError(f"no nuclide has Z = {z} and A = {a}{hint}")
    return Nuclide(z, a)


def _nearest(symbol: str, a: int) -> str:
    """Suggest the elements that are spelled most alike and could have this mass number."""
    plausible = [other for other, z in CHARGES.items() if 1.7 * z <= a <= 3.5 * z]
    if symbol[::-1] in plausible:
        close = [symbol[::-1]]
    else:
        close = difflib.get_close_matches(symbol, plausible, n=20, cutoff=0.4)
        close = [other for other in close if other[0] == symbol[0]] or close
    names = " or ".join(str(Nuclide(CHARGES[other], a)) for other in close[:2])
    return f". Did you mean {names}?" if names else ""
