"""The options that `ensemble` and `decay` share: what is drawn, how often, and where."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from magcrust._support.inputs import number, numbers, whole
from magcrust._support.types import Floats
from magcrust.api.arguments import NumberLike, Progress
from magcrust.api.labels import sources
from magcrust.errors import DataWarning, InputError, flag_of, warn
from magcrust.io.loading import MassesLike, with_models
from magcrust.nuclear.massset import MassEntries, MassSet
from magcrust.uncertainty import draws
from magcrust.uncertainty.attempts import Attempt, attempt
from magcrust.uncertainty.pools import Result
from magcrust.uncertainty.running import run_tasks

PERCENTILES = (16, 50, 84)
INDEPENDENT = (
    "The masses are drawn independently. A model's errors are alike for neighbouring nuclides, so "
    "the draws overstate the scatter of Q values and leave out shifts of whole regions."
)
_MOST_SAMPLES = 1_000_000
_LARGEST_SCALE = 10
_LARGEST_SIGMA = 10  # MeV


@dataclass(frozen=True, eq=False)
class SamplePlan:
    """The checked options."""

    samples: int | None  # None if each model is run once, as it is
    seed: int
    sets: tuple[MassSet, ...]  # one for each model
    scale: float
    model_sigma: float | None  # MeV
    percentiles: Floats
    executor: Executor | None
    scheduler: str | None
    progress: Progress

    @classmethod
    def checked(
        cls,
        masses: MassSet,
        *,
        samples: int | None,
        seed: int | None = None,
        models: MassesLike | None = None,
        sigma_scale: NumberLike | None = None,
        model_sigma: NumberLike | None = None,
        percentiles: Sequence[float] | None = None,
        executor: Executor | None = None,
        scheduler: str | None = None,
        progress: Progress = None,
    ) -> "SamplePlan":
        seed = 0 if seed is None else whole(seed, "the seed", 0)
        scale = 1.0 if sigma_scale is None else sigma_scale
        scale = _not_negative(scale, "the factor on the uncertainties", _LARGEST_SCALE)
        if samples is None:
            _warn_of_unused(seed, scale, model_sigma)
            scale = 0.0
        else:
            samples = whole(samples, "the number of samples", 1, _MOST_SAMPLES)
        if model_sigma is not None:
            what = "the models' uncertainty"
            model_sigma = _not_negative(model_sigma, what, _LARGEST_SIGMA, "MeV")
        wanted = _checked_percentiles(PERCENTILES if percentiles is None else percentiles)
        sets = (masses,) if models is None else tuple(with_models(masses, models))
        return cls(samples, seed, sets, scale, model_sigma, wanted, executor, scheduler, progress)

    def sigma(self, masses: MassEntries) -> Floats:
        """The width of each entry's draws, in MeV."""
        if not self.scale:
            return np.zeros(len(masses.z))
        return draws.uncertainties(masses, self.model_sigma) * self.scale

    def attempts(
        self, samples: Iterable[Callable[[], Result]], count: int
    ) -> list[Attempt[Result]]:
        """Solve ``count`` samples, each of which may fail."""
        tasks, done = (partial(attempt, sample) for sample in samples), []
        with closing(run_tasks(tasks, self.executor, self.scheduler, processes=count)) as attempts:
            for one in attempts:
                done.append(one)
                if self.progress:
                    self.progress(len(done), count)
        return done

    def mass_notes(self) -> list[str]:
        """Warn of the measurements that stay fixed for want of an uncertainty."""
        masses = self.sets[0]._data
        notes = [
            f"{table.name} gives no uncertainty for {count} of its masses, so they are not varied"
            for t, table in enumerate(masses.tables)
            if self.scale and masses.is_measurement(t) and (count := np.isnan(table.sigma).sum())
        ]
        for note in notes:
            warn(note, DataWarning)
        return notes

    def settings(self, samples: int) -> dict[str, Any]:
        """As a result's metadata records them."""
        return {
            "samples": samples,
            "seed": self.seed,
            "sigma_scale": self.scale,
            "model_sigma": self.model_sigma,
            "percentiles": self.percentiles.tolist(),
            "mass_sets": [mass_set.name for mass_set in self.sets],
        }

    def sources(self) -> dict[str, str]:
        """Whom the models credit."""
        return sources(mass_set._tables[-1] for mass_set in self.sets)


def optional_plan(masses: MassSet, **options: Any) -> SamplePlan | None:
    """For a function that draws only if it is asked to, by ``samples`` or ``models``."""
    if options["samples"] is not None or options["models"] is not None:
        return SamplePlan.checked(masses, **options)
    for name, value in options.items():
        if value is not None and name != "progress":
            flag = "an executor" if name == "executor" else flag_of(name)
            raise InputError(f"{flag} is for an error bar, and nothing is drawn: add --samples 200")
    return None


def percentile_columns(name: str, percentiles: Floats, values: Floats) -> dict[str, Floats]:
    """Columns such as ``heat_p16``, from ``values[percentile, row]``."""
    return {f"{name}_p{one:g}": row for one, row in zip(percentiles, values, strict=True)}


def _warn_of_unused(seed: int, scale: float, model_sigma: NumberLike | None) -> None:
    given = {
        "--seed": seed != 0,
        "--sigma-scale": scale not in (0, 1),
        "--model-sigma": model_sigma is not None,
    }
    for flag in filter(given.get, given):
        why = "each model is run once, as it is, and nothing is drawn"
        warn(f"{flag} changes nothing, since {why}: add --samples 200", DataWarning)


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
