"""Error bars from the masses."""

from collections.abc import Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, one_field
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
from magcrust.api.labels import labels, names
from magcrust.api.sampling import (
    INDEPENDENT,
    PERCENTILES,
    SamplePlan,
    percentile_columns,
)
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.captures.chain import DOUBLE, EMISSION, KINDS, SINGLE
from magcrust.crust.coverage import check_coverage
from magcrust.crust.layers import find_layers
from magcrust.errors import DataWarning, warn
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, LevelsLike, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource
from magcrust.nuclear.massset import MassEntries
from magcrust.nuclear.table import from_key
from magcrust.uncertainty import draws
from magcrust.uncertainty.influence import MassShifts
from magcrust.uncertainty.running import run_tasks
from magcrust.uncertainty.statistics import NetRows, NetTally, Spread, Tally, spread

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_SAMPLES = 1000
_MOST_INFLUENTIAL = 30


@dataclass(frozen=True, eq=False, repr=False)
class Ensemble:
    """Crusts and captures over many samples of the masses. `ensemble` makes one.

    A column such as ``heat_p16`` is the 16th percentile of ``heat``, over the samples that have
    that layer or reaction. Pressures are in the ``units`` asked for, and densities in g/cm³.
    With a temperature, each heat has its net heat beside it.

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
    _net: NetTally | None = None  # with a temperature

    def __repr__(self) -> str:
        return f"<Ensemble of {self._tally.samples} samples>"

    def _repr_html_(self) -> str:
        return view("Ensemble", self._meta, {"totals": self._totals(), "layers": self._layers()})

    def _spread(
        self, rows: draws.LayerRows | draws.CaptureRows, net: NetRows | None, *quantities: str
    ) -> Spread:
        found = spread(rows, quantities, self._tally.samples, self._percentiles)
        if net is None:
            return found
        return found.beside(spread(net, ["net_heat"], self._tally.samples, self._percentiles))

    def _spread_columns(self, found: Spread) -> dict[str, Floats]:
        columns = {"probability": found.probability}
        for name, values in found.percentiles.items():
            columns |= percentile_columns(name, self._percentiles, values.T)
        return columns

    def _source(self, z: int, a: int) -> str:
        entries = ((masses, masses.find(z, a)) for masses in self._sets)
        return " ".join(dict.fromkeys(masses.source([i]) for masses, i in entries if i >= 0))

    def _layers(self) -> ResultTable:
        quantities = ("p_min", "p_max", "rho_min", "rho_max", "heat")
        net = self._net.layers if self._net else None
        found = self._spread(self._tally.layers(), net, *quantities)
        found = found.ordered_by("p_min", "p_max")
        z, a = from_key(found.key)
        columns = {
            "nuclide": names(z, a),
            **self._spread_columns(found),
            "mass_source": labels(self._source, z, a),
        }
        return ResultTable.build("ensemble", columns, self._meta)

    def _captures(self) -> ResultTable:
        net = self._net.captures if self._net else None
        found = self._spread(self._tally.captures(), net, "pressure", "rho", "heat")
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
        if net := self._net:
            columns["net_heat_per_nucleon"] = np.percentile(net.per_nucleon, self._percentiles)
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


def ensemble(
    b_star: FieldLike | None = None,
    *,
    field: FieldLike | None = None,
    samples: int | None = None,
    seed: int = 0,
    models: MassesLike | None = None,
    sigma_scale: NumberLike = 1.0,
    model_sigma: NumberLike | None = None,
    percentiles: Sequence[float] = PERCENTILES,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    corrections: Corrections = None,
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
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
        A factor on every mass's uncertainty, and the models' in MeV in place of their rms.
    percentiles
        Which to report, from 0 to 100.
    temperature, compression_time, log_ft, strengths
        As for `heat_sources`. They add percentiles of the net heat, for which each sample also
        draws the transitions that no one has measured.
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
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    b_star = one_field(b_star, field)
    plan = SamplePlan.checked(
        setup.masses,
        samples=DEFAULT_SAMPLES if samples is None and models is None else samples,
        seed=seed,
        models=models,
        sigma_scale=sigma_scale,
        model_sigma=model_sigma,
        percentiles=percentiles,
        executor=executor,
        scheduler=scheduler,
        progress=progress,
    )
    notes = field_notes(b_star)
    for one in plan.sets:
        notes += check_coverage(find_layers(setup.with_masses(one).model, np.array([b_star])))
    tasks = _tasks(setup, b_star, plan)
    # The networks take nearly all of the time, so with them it is theirs that progress follows.
    tally, shifts = _tallied(tasks, replace(plan, progress=None) if setup.rates else plan)
    notes = [*dict.fromkeys(notes), *plan.mass_notes(), *_incomplete_notes(tally)]
    net = None
    if setup.rates:
        from magcrust.api.ensemble_net import net_tally

        net, net_notes = net_tally(setup, tasks, plan)
        notes += net_notes
    if plan.scale:
        notes.append(INDEPENDENT)
    meta = setup.with_masses(plan.sets[0]).meta(
        notes, b_star=b_star, **plan.settings(tally.samples)
    )
    meta["sources"] |= plan.sources()
    entries = tuple(masses._data for masses in plan.sets)
    return Ensemble(entries, tally, shifts, plan.percentiles, meta, net)


def _tasks(setup: Setup, b_star: float, plan: SamplePlan) -> list[draws.Task]:
    tasks, samples = [], plan.samples or 1
    for set_number, masses in enumerate(plan.sets):
        model, sigma = setup.with_masses(masses).model, plan.sigma(masses._data)
        for batch_number, start in enumerate(range(0, samples, draws.BATCH)):
            stream, size = (plan.seed, set_number, batch_number), min(draws.BATCH, samples - start)
            tasks.append(draws.Task(model, setup.level, b_star, sigma, stream, size))
    return tasks


def _tallied(tasks: list[draws.Task], plan: SamplePlan) -> tuple[Tally, MassShifts]:
    tally, shifts = Tally(), MassShifts(tasks[0].model.masses)
    calls = (partial(draws.solve_batch, task) for task in tasks)
    total = sum(task.size for task in tasks)
    with closing(run_tasks(calls, plan.executor, plan.scheduler)) as batches:
        for batch, task in zip(batches, tasks, strict=True):
            tally.add(batch)
            shifts.add(task.model.masses, batch)
            if plan.progress:
                plan.progress(tally.samples, total)
    return tally, shifts


def _incomplete_notes(tally: Tally) -> list[str]:
    if not tally.incomplete:
        return []
    note = (
        f"in {tally.incomplete} of {tally.samples} samples a layer or a chain meets the end of "
        "the mass table, so their heat or drip point is incomplete"
    )
    warn(note, DataWarning)
    return [note]
