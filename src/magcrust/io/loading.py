"""From what the user wrote after ``--masses`` or ``--levels`` to tables."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from functools import lru_cache
from pathlib import Path
from typing import Any, TypeAlias, TypeGuard, cast, get_args

import numpy as np

from magcrust._support.inputs import choice, number, suggestion
from magcrust._support.units import convert
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.text.file import printable
from magcrust.io.text.source import TableSource, is_source, is_table
from magcrust.nuclear import shipped
from magcrust.nuclear.levels import LevelTable, manual_levels, shipped_levels
from magcrust.nuclear.massset import MassSet
from magcrust.nuclear.table import Binding, MassTable
from magcrust.nuclide import Nuclide

DEFAULT_MASSES = "ame2016+hfb24"

MassesLike: TypeAlias = TableSource | MassSet | Sequence[TableSource | MassSet]
LevelsLike: TypeAlias = TableSource | Sequence[TableSource] | None
# Energies by nuclide: a mapping, or texts such as "80Zn=-51.6MeV".
ByNuclide: TypeAlias = Mapping[Any, Any] | Iterable[str] | str

_ENERGY = re.compile(
    r"(.+?)\s*(kev|mev|ev|u)?\s*(?:(?:±|\+/?-)\s*(.+?)\s*(kev|mev|ev|u)?)?", flags=re.IGNORECASE
)
_SURPRISE, _NONSENSE = 5.0, 25.0  # MeV from the tabulated mass excess
_HIGHEST_LEVEL = 30.0  # MeV


def _shipped_name(word: str) -> str | None:
    """The table that a word names, whatever its case and hyphens; WS4+RBF has a + of its own."""
    key = re.sub(r"[-_ ‐‑–]|(?<=4)\s*\+(?=.)", "", word).lower()
    return key if key in shipped.NAMES else None


def _is_there(word: str) -> bool:
    return bool(word) and os.path.exists(os.path.expanduser(word))  # noqa: PTH110, PTH111


def split_masses(spec: str) -> Iterator[str | Path]:
    """Shipped names and paths. Either may itself hold a ``+``, so the longest match wins."""
    words = spec.split("+")
    if all(word in shipped.NAMES for word in words):  # spares the file system
        yield from words
        return
    while words:
        for length in range(len(words), 0, -1):
            word = "+".join(words[:length]).strip()
            if (name := _shipped_name(word)) or _is_there(word):
                yield name or Path(word).expanduser()
                del words[:length]
                break
        else:
            if not word:
                raise InputError(f"the mass set {spec!r} has an empty name in it")
            if re.search(r"[./\\]", word):
                raise InputError(f"can't find the mass file {printable(word)}")
            raise InputError(
                f"unknown mass set {word!r}, and no file of that name; "
                + suggestion(re.sub("[-_]", "", word.lower()), shipped.NAMES)
            )


@lru_cache(maxsize=16)
def _shipped_set(names: tuple[str, ...]) -> MassSet:
    return MassSet(tuple(map(shipped.shipped_table, names)))


def load_masses(
    masses: MassesLike = DEFAULT_MASSES,
    *,
    mass_excess: ByNuclide | None = None,
    unit: str | None = None,
    columns: str | None = None,
    binding: Binding = "atomic",
) -> MassSet:
    """Combine shipped tables and files into a mass set; the leftmost wins.

    Parameters
    ----------
    masses
        Names and paths joined by ``+``; an astropy table, a pandas DataFrame or a mass set; or a
        list of any of these.
    mass_excess
        New measurements to put first: ``{"80Zn": -51.6}`` in MeV, or ``["80Zn=-51.6±0.1MeV"]``.
    unit, columns
        Settle what a plain table leaves open: ``"keV"``, and ``"Z,N,mass_excess"``.
    binding
        Whose binding energies or masses your files and tables hold: those of neutral atoms, or
        with ``"nuclear"`` those of bare nuclei, which are then converted.

    Returns
    -------
    MassSet
        To pass as ``masses=``.

    Examples
    --------
    >>> load_masses("AME2020+HFB-31", mass_excess={"80Zn": -51.6}).mass_excess("80Zn")
    -51.6
    """
    if binding != "atomic":
        binding = cast(Binding, choice(binding or "atomic", "binding", get_args(Binding)))
    if not isinstance(masses, MassSet) or binding == "nuclear":
        masses = _assemble(masses, unit, columns, binding)
    if is_given(mass_excess):
        masses = MassSet((_measurements(mass_excess), *masses._tables))
        _announce(masses)
    return masses


def with_models(masses: MassSet, models: MassesLike) -> list[MassSet]:
    """``masses`` with each of ``models`` as its model; an evaluation at its end stays."""
    if not (chosen := split_models(models)):
        raise InputError("no models were given to compare")
    head = masses._tables if masses._tables[-1].kind == "evaluation" else masses._tables[:-1]
    sets = [load_masses(model) for model in chosen]
    # A whole set, such as ame2020+hfb31, stands as it is.
    return [one if len(one._tables) > 1 else MassSet((*head, *one._tables)) for one in sets]


def split_models(models: MassesLike) -> list[Any]:
    """The models one by one. Commas part them, unless the whole text names a file."""
    if isinstance(models, str) and not _is_there(models):
        models = models.split(",")
    chosen = models if isinstance(models, list | tuple) else [models]
    return [name for model in chosen for name in _spelt_out(model)]


def _spelt_out(model: Any) -> list[Any]:
    """``all`` stands for the shipped models."""
    if isinstance(model, str) and model == "all":
        return [name for name in shipped.NAMES if shipped.shipped_table(name).kind == "model"]
    return [model]


def is_given(value: Any) -> TypeGuard[Any]:
    """Whether an optional argument holds anything. A table or a Series has no truth value."""
    return is_table(value) or bool(len(value) if isinstance(value, Sized) else value)


def _assemble(spec: MassesLike, unit: str | None, columns: str | None, binding: Binding) -> MassSet:
    parts = _parts(spec)
    files = [part for part in parts if not isinstance(part, str | MassTable)]
    for_files = {
        "--binding nuclear": binding == "nuclear",
        "--mass-unit": unit,
        "--mass-columns": columns,
    }
    for option in (name for name, given in for_files.items() if given and not files):
        warn(f"{option} changes nothing, since no file of masses is read", DataWarning)
    if all(isinstance(part, str) for part in parts):
        return _shipped_set(tuple(parts))
    from magcrust.io.nuclear_files import read_masses

    tables = []
    for part in parts:
        if isinstance(part, str):
            tables.append(shipped.shipped_table(part))
        elif isinstance(part, MassTable):
            tables.append(part)
        else:
            tables.append(read_masses(part, unit=unit, columns=columns, binding=binding))
    masses = MassSet(tuple(dict.fromkeys(tables)))
    _announce(masses)
    return masses


def _parts(spec: MassesLike) -> list[Any]:
    """Shipped names, paths, tables in memory and the tables of mass sets, each once."""
    parts: list[Any] = []
    for item in spec if isinstance(spec, list | tuple) and spec else [spec]:
        if isinstance(item, str):
            parts += split_masses(item)
        elif isinstance(item, MassSet):
            parts += item._tables
        elif is_source(item):
            parts.append(Path(item) if isinstance(item, os.PathLike) else item)
        else:
            raise InputError(
                f"masses must be names, file paths, tables or mass sets, not {item!r:.80}"
            )
    return list({id(part) if is_table(part) else part: part for part in parts}.values())


def _announce(masses: MassSet) -> None:
    for note in masses._data.notes:
        warn(note, DataWarning)


def _energies(given: ByNuclide, what: str, example: str) -> dict[Nuclide, tuple[float, float]]:
    """Each nuclide's value and uncertainty in MeV; the latter is NaN if not given."""
    pairs: Iterable[Any]
    if hasattr(given, "items"):  # a mapping or a Series
        pairs = given.items()
    else:
        texts = [given] if isinstance(given, str) else given
        pairs = [str(text).split("=") for text in texts]
    found: dict[Nuclide, tuple[float, float]] = {}
    for pair in pairs:
        if len(pair) != 2:
            raise InputError(f"can't read the {what} {'='.join(pair)!r}: write it as {example}")
        nuclide, value, sigma = Nuclide.parse(pair[0]), pair[1], np.nan
        label = f"the {what} of {nuclide}"
        if isinstance(value, str) and (match := _ENERGY.fullmatch(value.strip())):
            unit = (match[2] or match[4] or "mev").lower()
            value = convert(number(match[1], label), unit, "MeV", label)
            if match[3]:
                own = (match[4] or unit).lower()
                sigma = convert(abs(number(match[3], label)), own, "MeV", label)
        value = number(value, label, "MeV")
        if found.setdefault(nuclide, (value, sigma))[0] != value:
            raise InputError(f"{label} is given twice, as {found[nuclide][0]:g} and {value:g} MeV")
    return found


def _measurements(given: ByNuclide) -> MassTable:
    from magcrust.io.masses.known import known_excess
    from magcrust.io.masses.rows import MAX_A

    found = dict(sorted(_energies(given, "mass excess", "80Zn=-51.6MeV").items()))
    notes = []
    for nuclide, (value, _) in found.items():
        if nuclide.a > MAX_A or np.isnan(known := known_excess(nuclide)):
            raise InputError(f"{nuclide} lies outside every mass table: check its name")
        gap = f"the mass excess of {nuclide} is {value:g} MeV, but about {known:.1f} is expected"
        if abs(value - known) > _NONSENSE:
            raise InputError(f"{gap}. Check its sign, and give its unit, as in 80Zn=-51600keV")
        if abs(value - known) > _SURPRISE:
            notes.append(gap)
    z, a = np.array(list(found), np.int64).T
    excess, sigma = np.array(list(found.values())).T
    reference = ", ".join(f"{nuclide} = {value!r} MeV" for nuclide, (value, _) in found.items())
    estimated = np.zeros(len(z), bool)
    return MassTable(
        "manual",
        "plain",
        f"given by the user: {reference}",
        z,
        a,
        excess,
        sigma,
        estimated,
        (*notes,),
    )


def load_levels(allowed: bool, files: LevelsLike, by_hand: ByNuclide | None) -> list[LevelTable]:
    """Level tables in order of precedence: those set by hand, files, and the shipped ones."""
    tables = []
    if is_given(by_hand):
        found = _energies(by_hand, "level", "56Mn=110.5keV")
        for nuclide, (energy, _) in found.items():
            if energy > _HIGHEST_LEVEL:
                raise InputError(
                    f"the level of {nuclide} is given as {energy:g} MeV; "
                    f"if that is in keV, write {nuclide}={energy:g}keV"
                )
        tables.append(manual_levels({nuclide: value[0] for nuclide, value in found.items()}))
    if is_given(files):
        from magcrust.io.nuclear_files import read_levels

        tables += map(
            read_levels, [files] if is_source(files) or not isinstance(files, Iterable) else files
        )
    for table in tables:
        for note in table.notes:
            warn(note, DataWarning)
    return [*tables, shipped_levels()] if allowed else tables
