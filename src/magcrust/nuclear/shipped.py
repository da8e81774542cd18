"""The data that come with the package: the mass tables, and the layout that the others share."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import TypeVar

import numpy as np

from magcrust.errors import InputError
from magcrust.nuclear.table import Kind, MassTable
from magcrust.nuclide import Nuclide

_Item = TypeVar("_Item")

DATA = Path(__file__).with_name("data")

_TITLES = {
    "ame2016": "AME2016",
    "ame2020": "AME2020",
    "hfb24": "HFB-24",
    "hfb31": "HFB-31",
    "hfb26": "HFB-26",
    "hfb14": "HFB-14",
    "frdm2012": "FRDM2012",
    "frdm95": "FRDM95",
    "ws4rbf": "WS4+RBF",
    "dz31": "DZ31",
    "ktuy05": "KTUY05",
}
NAMES: tuple[str, ...] = tuple(_TITLES)


def title(name: str) -> str:
    """A shipped table's name as papers print it.

    >>> title("hfb24")
    'HFB-24'
    """
    if name not in _TITLES:
        raise InputError(
            f"no shipped mass table is called {name!r}: choose from {', '.join(NAMES)}"
        )
    return _TITLES[name]


@cache
def shipped_table(name: str) -> MassTable:
    """The shipped table ``name``, one of ``NAMES``. Its arrays are read-only.

    >>> len(shipped_table("hfb24"))
    8392
    """
    title(name)
    path = DATA / f"{name}.txt"
    evaluation = name.startswith("ame")
    fields = [("z", "i8"), ("a", "i8"), ("excess", "f8"), ("sigma", "f8"), ("estimated", "i1")]
    with path.open(encoding="utf-8") as stream:
        rows = np.loadtxt(stream, dtype=fields if evaluation else fields[:3])
    z, a = rows["z"].copy(), rows["a"].copy()
    if evaluation:
        excess, sigma = rows["excess"] / 1000, rows["sigma"] / 1000
        estimated = rows["estimated"].astype(bool)
    else:
        excess, sigma = rows["excess"].copy(), np.full(len(z), np.nan)
        estimated = np.zeros(len(z), dtype=bool)
    for column in (z, a, excess, sigma, estimated):
        column.flags.writeable = False
    kind: Kind = "evaluation" if evaluation else "model"
    return MassTable(name, kind, credit(path), z, a, excess, sigma, estimated)


def credit(path: Path) -> str:
    """Whom a shipped file credits, from its second line."""
    with path.open(encoding="utf-8") as stream:
        stream.readline()
        return stream.readline().removeprefix("# Credit:").strip()


class PackedRows(Mapping[Nuclide, tuple[_Item, ...]]):
    """A shipped file whose lines are Z, A and some items, each unpacked only when asked for."""

    def __init__(self, path: Path, unpack: Callable[[str], _Item]) -> None:
        lines = path.read_text(encoding="utf-8").splitlines()
        rows = (line.split(maxsplit=2) for line in lines if not line.startswith("#"))
        self._packed = {Nuclide(int(z), int(a)): items for z, a, items in rows}
        self._unpack = unpack
        self._unpacked: dict[Nuclide, tuple[_Item, ...]] = {}

    def __getitem__(self, nuclide: Nuclide) -> tuple[_Item, ...]:
        if nuclide not in self._unpacked:
            self._unpacked[nuclide] = tuple(map(self._unpack, self._packed[nuclide].split()))
        return self._unpacked[nuclide]

    def __iter__(self) -> Iterator[Nuclide]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
