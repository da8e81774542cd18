"""The influence table of a decay: the models, masses and transitions behind its spread."""

from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.decay.sample import DecaySample, SampleOutcome
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.transitions import ASSUMED, daughter_of
from magcrust.nuclide import Nuclide
from magcrust.uncertainty.ranks import Shares, spread_shares

_ROUNDING = 1e-9
_RARE = 0.05  # of the samples: an input that fewer use can't be told from chance
_FEWEST_A_MODEL = 2  # samples: with one, all that was drawn would look like the model's doing
_TOO_FEW = "with under two samples for each model, models can't be told from the draws"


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


def _masses_of(masses: MassEntries, compared: bool) -> list[tuple[int, int, str]]:
    """Each entry's Z, A and table, which match it with that of another model's mass set."""
    names = [table.name for table in masses.tables]
    if compared and not masses.is_measurement(len(names) - 1):
        names[-1] = "models"  # whichever a sample has
    rows = zip(masses.z.tolist(), masses.a.tolist(), masses.table.tolist(), strict=True)
    return [(z, a, names[table]) for z, a, table in rows]


def _common(uses: Sequence[Any]) -> list[Any]:
    """What enough samples use, in order. ``uses`` has a collection for each sample."""
    counts = Counter(key for own in uses for key in own)
    return sorted(key for key, count in counts.items() if count >= _RARE * len(uses))


def _mass_inputs(
    samples: Sequence[DecaySample], outcomes: Sequence[SampleOutcome]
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
        Driver("mass", str(Nuclide(z, a)), "", table, np.sqrt(np.nanmean(sigma**2)))
        for (z, a, table), sigma in zip(wanted, sigmas, strict=True)
    ]
    return drivers, shifts


def _structure_inputs(outcomes: Sequence[SampleOutcome]) -> tuple[list[Driver], Floats]:
    wanted = _common([outcome.structure for outcome in outcomes])
    values = [[outcome.structure.get(key, np.nan) for outcome in outcomes] for key in wanted]
    drivers = [
        Driver(f"transition {name}", str(parent), str(daughter_of(parent)), ASSUMED)
        for parent, name in wanted
    ]
    return drivers, np.reshape(values, (len(wanted), len(outcomes)))


def influence_columns(
    samples: Sequence[DecaySample], outcomes: Sequence[SampleOutcome]
) -> dict[str, Any]:
    """Share out the spread of the net energy, or else of the energy. The largest come first."""
    sets = [sample.setup.masses for sample in samples]
    models = {one: i for i, one in enumerate(dict.fromkeys(sets))}
    is_drawn = samples[0].setup.structure_seed is not None
    if is_drawn and len(models) > 1 and len(samples) < _FEWEST_A_MODEL * len(models):
        return _columns([Driver("the rest", spread_share=1.0, note=_TOO_FEW)])
    chains = sorted({a for outcome in outcomes for a in outcome.by_chain})
    energies = [[outcome.by_chain.get(a, 0.0) for outcome in outcomes] for a in chains]
    masses, shifts = _mass_inputs(samples, outcomes)
    transitions, drawn = _structure_inputs(outcomes)
    drivers = [*masses, *transitions]
    # A chain's own nuclides have its mass number, or one less once it has emitted a neutron.
    lost = np.subtract.outer(chains, [Nuclide.parse(driver.nuclide).a for driver in drivers])
    shares = spread_shares(
        parts=np.reshape(energies, (len(chains), len(outcomes))),
        model=np.array([models[one] for one in sets]),
        inputs=np.vstack([shifts, drawn]),
        own=np.isin(lost, (0, 1)),
    )
    rows = _rows(drivers, chains, shares, len(samples))
    if len(models) > 1:
        rows.append(Driver("model", source="models", spread_share=shares.models))
    rows.sort(key=lambda row: -row.spread_share)
    return _columns([*rows, Driver("the rest", spread_share=shares.rest)])


def _columns(rows: list[Driver]) -> dict[str, Any]:
    return dict(zip(Driver._fields, zip(*rows, strict=True), strict=True))


def _rows(drivers: list[Driver], chains: list[int], shares: Shares, samples: int) -> list[Driver]:
    note = (
        "the masses and transitions that shape this mass number's layers and captures, where they "
        f"act together, or too weakly for {samples} samples to tell one from chance"
    )
    rows = [
        driver._replace(spread_share=shares.inputs[i], rank_correlation=shares.correlation[i])
        for i, driver in enumerate(drivers)
    ]
    rows += [
        Driver(f"chain A = {a}", spread_share=share, note=note)
        for a, share in zip(chains, shares.parts, strict=True)
    ]
    return [row for row in rows if row.spread_share > _ROUNDING]
