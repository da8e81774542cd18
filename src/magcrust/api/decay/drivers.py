"""The influence table of a decay: the models, masses and transitions behind its spread."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.decay.sample import DecaySample, Outcome
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.transitions import ASSUMED, daughter_of
from magcrust.nuclide import Nuclide
from magcrust.uncertainty.ranks import spread_shares

_RARE = 0.05  # of the samples: an input that fewer use can't be told from chance


class Driver(NamedTuple):
    """A row of the table."""

    input: str
    nuclide: str = ""
    daughter: str = ""  # of the nuclide's capture, for a transition
    source: str = ""
    uncertainty: float = np.nan  # MeV, of a mass
    spread_share: float = np.nan
    rank_correlation: float = np.nan
    note: str = ""


class _Mass(NamedTuple):
    """What matches an entry of one model's mass set with that of another's."""

    z: int
    a: int
    table: str  # "models" stands for whichever model a sample has


def _masses_of(masses: MassEntries, compared: bool) -> list[_Mass]:
    names = [table.name for table in masses.tables]
    if compared and not masses.is_measurement(len(names) - 1):
        names[-1] = "models"
    rows = zip(masses.z.tolist(), masses.a.tolist(), masses.table.tolist(), strict=True)
    return [_Mass(z, a, names[table]) for z, a, table in rows]


def _common(uses: Sequence[Any]) -> list[Any]:
    """What enough samples use, in order. ``uses`` has a collection for each sample."""
    counts = Counter(key for own in uses for key in own)
    return sorted(key for key, count in counts.items() if count >= _RARE * len(uses))


def _mass_inputs(
    samples: Sequence[DecaySample], outcomes: Sequence[Outcome]
) -> tuple[list[Driver], Floats]:
    """The shifts are drawn again from their seeds, since a mass may matter by losing its layer."""
    sets = [sample.setup.model.masses for sample in samples]
    keys = {masses: _masses_of(masses, len(set(sets)) > 1) for masses in set(sets)}
    pairs = zip(sets, outcomes, strict=True)
    wanted = _common([{keys[masses][i] for i in outcome.entries} for masses, outcome in pairs])
    entries = {}
    for masses, own in keys.items():
        place = {key: entry for entry, key in enumerate(own)}
        entries[masses] = np.array([place.get(key, -1) for key in wanted], int)
    shifts, sigmas = np.empty((2, len(wanted), len(samples)))
    for i, (sample, masses) in enumerate(zip(samples, sets, strict=True)):
        for found, values in ((shifts, sample.shift()), (sigmas, sample.sigma)):
            found[:, i] = np.where(entries[masses] >= 0, values[entries[masses]], np.nan)
    drivers = [
        Driver("mass", str(Nuclide(key.z, key.a)), "", key.table, np.sqrt(np.nanmean(sigma**2)))
        for key, sigma in zip(wanted, sigmas, strict=True)
    ]
    return drivers, shifts


def _structure_inputs(outcomes: Sequence[Outcome]) -> tuple[list[Driver], Floats]:
    wanted = _common([outcome.structure for outcome in outcomes])
    values = [[outcome.structure.get(key, np.nan) for outcome in outcomes] for key in wanted]
    drivers = [
        Driver(f"transition {name}", str(parent), str(daughter_of(parent)), ASSUMED)
        for parent, name in wanted
    ]
    return drivers, np.reshape(values, (len(wanted), len(outcomes)))


def influence_columns(
    samples: Sequence[DecaySample], outcomes: Sequence[Outcome], quantity: str
) -> dict[str, Any]:
    """Share out the spread of one of the outcomes' ``finals``. The rows add up to 1, or to 0."""
    values = np.array([outcome.finals[quantity] for outcome in outcomes])
    sets = [sample.setup.masses for sample in samples]
    models = {one: i for i, one in enumerate(dict.fromkeys(sets))}
    masses, shifts = _mass_inputs(samples, outcomes)
    transitions, drawn = _structure_inputs(outcomes)
    drivers, inputs = [*masses, *transitions], np.vstack([shifts, drawn])
    shares = spread_shares(values, np.array([models[one] for one in sets]), inputs)
    found = zip(drivers, shares.inputs, shares.correlation, strict=True)
    rows = [
        driver._replace(spread_share=share, rank_correlation=correlation)
        for driver, share, correlation in found
        if share
    ]
    if len(models) > 1:
        rows.append(Driver("model", source="models", spread_share=shares.models))
    rows.sort(key=lambda row: -row.spread_share)
    rest = 1 - shares.models - shares.inputs.sum() if np.ptp(values) else 0.0
    note = (
        f"inputs that act only together, or that have under about {shares.least:.2g} each: "
        f"{len(samples)} samples can't tell those from chance"
    )
    rows.append(Driver("the rest", spread_share=max(rest, 0.0), note=note if shares.least else ""))
    return dict(zip(Driver._fields, zip(*rows, strict=True), strict=True))
