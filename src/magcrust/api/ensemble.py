"""Error bars from the masses."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, one_field
from magcrust._support.inputs import number, numbers, whole
from magcrust.api.arguments import (
    FieldLike,
    Madelung,
    Method,
    NumberLike,
    Progress,
    Transitions,
    Units,
)
from magcrust.api.labels import labels, names, sources
from magcrust.api.setup import LevelFiles, Setup
from magcrust.captures.chain import KINDS
from magcrust.crust.layers import check_coverage, find_layers
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, MassesLike, with_models
from magcrust.io.results.table import ResultTable
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import KEYS, from_key
from magcrust.uncertainty import draws
from magcrust.uncertainty.running import run_tasks
from magcrust.uncertainty.statistics import Tally

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_SAMPLES = 1000
INDEPENDENT = (
    "The masses are drawn independently. A model's errors are alike for neighbouring nuclides, so "
    "the draws overstate the scatter of Q values and leave out shifts of whole regions."
)
_MOST_INFLUENTIAL = 30


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """Crusts and captures over many samples of the masses. `ensemble` makes one."""

    _sets: tuple[MassEntries, ...]
    _tally: Tally
    _percentiles: np.ndarray
    _meta: dict[str, Any]

    def __repr__(self) -> str:
        return f"<Ensemble of {self._tally.samples} samples>"

    def _spread(self, quantities: Sequence[str], found: np.ndarray) -> dict[str, np.ndarray]:
        return {
            f"{name}_p{percentile:g}": found[:, i, j]
            for i, name in enumerate(quantities)
            for j, percentile in enumerate(self._percentiles)
        }

    def _source(self, z: int, a: int) -> str:
        entries = ((masses, masses.find(z, a)) for masses in self._sets)
        return " ".join(dict.fromkeys(masses.source([i]) for masses, i in entries if i >= 0))

    def _layers(self) -> ResultTable:
        key, probability, found = self._tally.layers(self._percentiles)
        order = np.argsort(found[:, :2].mean(axis=(1, 2)), kind="stable")
        z, a = from_key(key[order])
        columns = {
            "nuclide": names(z, a),
            "probability": probability[order],
            **self._spread(draws.LAYER_VALUES[:-1], found[order]),
            "mass_source": labels(self._source, z, a),
        }
        return ResultTable.build("ensemble", columns, self._meta)

    def _captures(self) -> ResultTable:
        key, probability, found = self._tally.captures(self._percentiles)
        order = np.argsort(found[:, 0].mean(axis=1), kind="stable")
        (z, a), (z_after, a_after) = map(from_key, np.divmod(key[order], KEYS))
        columns = {
            "parent": names(z, a),
            "product": names(z_after, a_after),
            "kind": np.select([a_after < a, z_after == z - 1], [KINDS[2], KINDS[1]], KINDS[0]),
            "probability": probability[order],
            **self._spread(draws.CAPTURE_VALUES, found[order]),
        }
        return ResultTable.build("ensemble-captures", columns, self._meta)

    def _totals(self) -> ResultTable:
        heat, pressure, rho = np.percentile(self._tally.totals, self._percentiles, axis=0).T
        columns = {
            "percentile": self._percentiles,
            "heat_per_nucleon": heat,
            "drip_pressure": pressure,
            "drip_rho": rho,
        }
        return ResultTable.build("ensemble-totals", columns, self._meta)

    def _influence(self) -> ResultTable:
        entry, sigma, importance, r = self._tally.influence(_MOST_INFLUENTIAL)
        first = self._sets[0]

        def source(i: int) -> str:
            compared = len(self._sets) > 1 and first.table[i] == len(first.tables) - 1
            return "models" if compared else first.source([i])

        columns = {
            "nuclide": names(first.z[entry], first.a[entry]),
            "source": labels(source, entry),
            "uncertainty": sigma,
            "importance": importance,
            "heat_correlation": r[:, 0],
            "drip_correlation": r[:, 1],
            "layer_correlation": r[:, 2],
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
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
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
    samples, seed
        How many draws (1000 by default). A seed gives the same result on any executor.
    models
        Models to compare: each in turn replaces the last table of ``masses``. ``"all"`` means the
        shipped ones. Without ``samples`` nothing is drawn; with it, each model gets that many.
    sigma_scale, model_sigma
        A factor on every uncertainty, and the models' uncertainty in MeV in place of their rms.
    executor, scheduler
        A `concurrent.futures` executor, or a Dask scheduler's address. By default, all cores.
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
    b_star, seed = one_field(b_star, field), whole(seed, "the seed", 0)
    drawn = samples is not None or models is None
    samples = (DEFAULT_SAMPLES if drawn else 1) if samples is None else samples
    samples = whole(samples, "the number of samples", 1, 1_000_000)
    scale = _not_negative(sigma_scale, "the factor on the uncertainties", 10) * drawn
    if model_sigma is not None:
        model_sigma = _not_negative(model_sigma, "the models' uncertainty", 10, "MeV")
    wanted = np.unique(numbers(percentiles, "the percentiles").round(3))
    if not (wanted.size and wanted[0] >= 0 and wanted[-1] <= 100):
        raise InputError(f"percentiles must lie between 0 and 100, not {percentiles}")
    setup = Setup.checked(masses, method, madelung, units)
    setup.require_exact("an ensemble")
    setup = setup.with_captures(transitions, levels, level)
    sets = [setup.masses] if models is None else with_models(setup.masses, models)

    tasks, notes = [], field_notes(b_star)
    for i, data in enumerate(mass_set._data for mass_set in sets):
        model = replace(setup.model, masses=data)
        notes += check_coverage(find_layers(model, np.array([b_star])))
        sigma = draws.uncertainties(data, model_sigma) * scale if scale else 0 * data.excess
        for j, start in enumerate(range(0, samples, draws.BATCH)):
            size = min(draws.BATCH, samples - start)
            tasks.append(draws.Task(model, setup.level, b_star, sigma, (seed, i, j), size))
    tally = Tally(sets[0]._data)
    for batch, task in zip(run_tasks(tasks, executor, scheduler), tasks, strict=True):
        tally.add(task.model.masses, batch)
        if progress:
            progress(tally.samples, samples * len(sets))

    flags = _exact_notes(sets[0]._data) if scale else []
    if tally.incomplete:
        flags.append(
            f"in {tally.incomplete} of {tally.samples} samples a layer or a chain meets the end of "
            "the mass table, so their heat or drip point is incomplete"
        )
    for flag in flags:
        warn(flag, DataWarning)
    meta = replace(setup, masses=sets[0], model=tasks[0].model).meta(
        [*dict.fromkeys(notes), *flags, *[INDEPENDENT] * bool(scale)],
        b_star=b_star,
        samples=tally.samples,
        seed=seed,
        sigma_scale=scale,
        model_sigma=model_sigma,
        percentiles=wanted.tolist(),
        mass_sets=[mass_set.name for mass_set in sets],
    )
    meta["sources"] |= sources(mass_set._tables[-1] for mass_set in sets)
    return Ensemble(tuple(mass_set._data for mass_set in sets), tally, wanted, meta)
