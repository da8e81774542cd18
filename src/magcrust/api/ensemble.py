"""Error bars from the masses."""

from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, one_field
from magcrust._support.inputs import number, numbers, whole
from magcrust._support.types import Floats
from magcrust.api.arguments import (
    Corrections,
    FieldLike,
    Madelung,
    Method,
    NumberLike,
    Progress,
    Transitions,
    Units,
)
from magcrust.api.labels import labels, names, sources
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.captures.chain import DOUBLE, EMISSION, KINDS, SINGLE
from magcrust.crust.coverage import check_coverage
from magcrust.crust.layers import find_layers
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, LevelsLike, MassesLike, with_models
from magcrust.io.results.table import ResultTable
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import from_key
from magcrust.uncertainty import draws
from magcrust.uncertainty.influence import MassShifts
from magcrust.uncertainty.running import run_tasks
from magcrust.uncertainty.statistics import Spread, Tally, spread

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_SAMPLES = 1000
INDEPENDENT = (
    "The masses are drawn independently. A model's errors are alike for neighbouring nuclides, so "
    "the draws overstate the scatter of Q values and leave out shifts of whole regions."
)
_MOST_INFLUENTIAL = 30
_MOST_SAMPLES = 1_000_000
_LARGEST_SCALE = 10
_LARGEST_SIGMA = 10  # MeV


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """Crusts and captures over many samples of the masses. `ensemble` makes one.

    A column such as ``heat_p16`` is the 16th percentile of ``heat``, over the samples that have
    that layer or reaction. Pressures are in the ``units`` asked for, and densities in g/cm³.

    Attributes
    ----------
    layers : QTable
        One row a nuclide: its probability of forming a layer, the layer's ends, and its chain's
        heat in MeV per nucleus.
    captures : QTable
        One row a reaction: its probability, its threshold, and its heat in MeV per nucleus.
    totals : QTable
        One row a percentile: the crust's mean heat per nucleon in MeV, and the drip point.
    influence : QTable
        Up to 30 masses, the most important first, with their uncertainties in MeV.
    """

    _sets: tuple[MassEntries, ...]
    _tally: Tally
    _shifts: MassShifts
    _percentiles: Floats
    _meta: dict[str, Any]

    def __repr__(self) -> str:
        return f"<Ensemble of {self._tally.samples} samples>"

    def _repr_html_(self) -> str:
        return view("Ensemble", self._meta, {"totals": self._totals(), "layers": self._layers()})

    def _spread_columns(self, found: Spread) -> dict[str, Floats]:
        return {"probability": found.probability} | {
            f"{name}_p{percentile:g}": column
            for name, values in found.percentiles.items()
            for percentile, column in zip(self._percentiles, values.T, strict=True)
        }

    def _source(self, z: int, a: int) -> str:
        entries = ((masses, masses.find(z, a)) for masses in self._sets)
        return " ".join(dict.fromkeys(masses.source([i]) for masses, i in entries if i >= 0))

    def _layers(self) -> ResultTable:
        quantities = ("p_min", "p_max", "rho_min", "rho_max", "heat")
        found = spread(self._tally.layers(), quantities, self._tally.samples, self._percentiles)
        found = found.ordered_by("p_min", "p_max")
        z, a = from_key(found.key)
        columns = {
            "nuclide": names(z, a),
            **self._spread_columns(found),
            "mass_source": labels(self._source, z, a),
        }
        return ResultTable.build("ensemble", columns, self._meta)

    def _captures(self) -> ResultTable:
        quantities = ("pressure", "rho", "heat")
        found = spread(self._tally.captures(), quantities, self._tally.samples, self._percentiles)
        found = found.ordered_by("pressure")
        (z, a), (z_after, a_after) = draws.from_reaction_key(found.key)
        kind = np.select([a_after < a, z_after == z - 1], [EMISSION, SINGLE], DOUBLE)
        columns = {
            "parent": names(z, a),
            "product": names(z_after, a_after),
            "kind": np.array(KINDS)[kind],
            **self._spread_columns(found),
        }
        return ResultTable.build("ensemble-captures", columns, self._meta)

    def _totals(self) -> ResultTable:
        columns = {"percentile": self._percentiles} | {
            name: np.percentile(values, self._percentiles)
            for name, values in self._tally.totals()._asdict().items()
        }
        return ResultTable.build("ensemble-totals", columns, self._meta)

    def _influence(self) -> ResultTable:
        found = self._shifts.influence(
            self._tally.totals(), self._tally.layers(), _MOST_INFLUENTIAL
        )
        first = self._sets[0]

        def source(entry: int) -> str:
            compared = len(self._sets) > 1 and first.table[entry] == len(first.tables) - 1
            return "models" if compared else first.source([entry])

        columns = {
            "nuclide": names(first.z[found.entry], first.a[found.entry]),
            "source": labels(source, found.entry),
            "uncertainty": found.sigma,
            "importance": found.importance,
            "heat_correlation": found.heat_correlation,
            "drip_correlation": found.drip_correlation,
            "layer_correlation": found.layer_correlation,
        }
        return ResultTable.build("ensemble-influence", columns, self._meta)

    @cached_property
    def layers(self) -> "QTable":
        """Each nuclide's probability of forming a layer, its boundaries, and its chain's heat."""
        return self._layers().to_qtable()

    @cached_property
    def captures(self) -> "QTable":
        """Each reaction's probability, threshold and heat."""
        return self._captures().to_qtable()

    @cached_property
    def totals(self) -> "QTable":
        """Percentiles of the drip point, and of the heat per nucleon averaged over the crust."""
        return self._totals().to_qtable()

    @cached_property
    def influence(self) -> "QTable":
        """The masses that matter most."""
        return self._influence().to_qtable()


def _not_negative(value: Any, what: str, high: float, unit: str = "") -> float:
    if not 0 <= (result := number(value, what, unit)) <= high:
        raise InputError(
            f"{what} must lie between 0 and {high:g} {unit}".strip() + f", not {value}"
        )
    return result


def _checked_percentiles(percentiles: Sequence[float]) -> Floats:
    """In rising order, and rounded so that each one names a column of its own."""
    wanted = np.unique(numbers(percentiles, "the percentiles").round(3))
    if not (wanted.size and wanted.min() >= 0 and wanted.max() <= 100):
        raise InputError(f"percentiles must lie between 0 and 100, not {percentiles}")
    return wanted


def _exact_notes(masses: MassEntries) -> list[str]:
    """Say which measurements stay fixed for want of an uncertainty."""
    return [
        f"{table.name} gives no uncertainty for {count} of its masses, so they are not varied"
        for t, table in enumerate(masses.tables)
        if masses.is_measurement(t) and (count := np.isnan(table.sigma).sum())
    ]


def ensemble(
    b_star: FieldLike | None = None,
    *,
    field: FieldLike | None = None,
    samples: int | None = None,
    seed: int = 0,
    models: MassesLike | None = None,
    sigma_scale: NumberLike = 1.0,
    model_sigma: NumberLike | None = None,
    percentiles: Sequence[float] = (16, 50, 84),
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
    progress: Progress = None,
) -> Ensemble:
    """Solve the crust and its captures for many samples of the masses.

    Each mass is drawn independently from a normal distribution: with the evaluation's uncertainty
    if it has one, else with its model's rms error against the measured masses.

    Parameters
    ----------
    b_star, field
        Give one: B/B_rel, or the field as a Quantity, a number in gauss or text like ``"1e12 T"``.
    samples, seed
        How many draws (1000 by default). A seed gives the same result on any executor.
    models
        Models to compare: each in turn replaces the last table of ``masses``. ``"all"`` means the
        shipped ones. Without ``samples`` nothing is drawn; with it, each model gets that many.
    sigma_scale, model_sigma
        A factor on every uncertainty, and the models' uncertainty in MeV in place of their rms.
    percentiles
        Which to report, from 0 to 100.
    executor, scheduler
        A `concurrent.futures` executor, or a Dask scheduler's address. By default, all cores.
        Other processes must have the same magcrust, sources and data alike, or they are refused.
    progress
        Called with the samples done and the samples in all.

    The other arguments are those of `outer_crust` and `heat_sources`.

    Returns
    -------
    Ensemble
        Its tables are ``layers``, ``captures``, ``totals`` and ``influence``.

    Examples
    --------
    >>> row = ensemble(b_star=100, samples=50).layers[0]
    >>> print(row["nuclide"], row["probability"])
    56Fe 1.0
    """
    setup = Setup.checked(masses, method, madelung, units, corrections)
    setup.require_exact("an ensemble")
    setup = setup.with_captures(transitions, levels, level)
    b_star, seed = one_field(b_star, field), whole(seed, "the seed", 0)
    scale = _not_negative(sigma_scale, "the factor on the uncertainties", _LARGEST_SCALE)
    if samples is None and models is not None:
        samples, scale = 1, 0.0  # each model once, as it is
    elif samples is None:
        samples = DEFAULT_SAMPLES
    samples = whole(samples, "the number of samples", 1, _MOST_SAMPLES)
    if model_sigma is not None:
        model_sigma = _not_negative(model_sigma, "the models' uncertainty", _LARGEST_SIGMA, "MeV")
    wanted = _checked_percentiles(percentiles)
    sets = [setup.masses] if models is None else with_models(setup.masses, models)
    entries = tuple(mass_set._data for mass_set in sets)

    tasks, notes = [], field_notes(b_star)
    for set_number, data in enumerate(entries):
        model = replace(setup.model, masses=data)
        notes += check_coverage(find_layers(model, np.array([b_star])))
        sigma = draws.uncertainties(data, model_sigma) * scale if scale else np.zeros(len(data.z))
        for batch_number, start in enumerate(range(0, samples, draws.BATCH)):
            stream, size = (seed, set_number, batch_number), min(draws.BATCH, samples - start)
            tasks.append(draws.Task(model, setup.level, b_star, sigma, stream, size))
    tally, shifts = Tally(), MassShifts(entries[0])
    with closing(run_tasks(tasks, executor, scheduler)) as batches:
        for batch, task in zip(batches, tasks, strict=True):
            tally.add(batch)
            shifts.add(task.model.masses, batch)
            if progress:
                progress(tally.samples, samples * len(sets))

    flags = _exact_notes(entries[0]) if scale else []
    if tally.incomplete:
        flags.append(
            f"in {tally.incomplete} of {tally.samples} samples a layer or a chain meets the end of "
            "the mass table, so their heat or drip point is incomplete"
        )
    for flag in flags:
        warn(flag, DataWarning)
    notes = [*dict.fromkeys(notes), *flags]
    if scale:
        notes.append(INDEPENDENT)
    meta = replace(setup, masses=sets[0], model=tasks[0].model).meta(
        notes,
        b_star=b_star,
        samples=tally.samples,
        seed=seed,
        sigma_scale=scale,
        model_sigma=model_sigma,
        percentiles=wanted.tolist(),
        mass_sets=[mass_set.name for mass_set in sets],
    )
    meta["sources"] |= sources(mass_set._tables[-1] for mass_set in sets)
    return Ensemble(entries, tally, shifts, wanted, meta)
