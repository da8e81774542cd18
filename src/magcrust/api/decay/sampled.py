"""The result of `decay` with samples, as tables."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.decay.drivers import influence_columns
from magcrust.api.decay.headline import headline
from magcrust.api.decay.heating import Heating
from magcrust.api.decay.sample import DecaySample, SampleOutcome
from magcrust.api.sampling import percentile_columns
from magcrust.api.views import view
from magcrust.io.results.table import ResultTable
from magcrust.uncertainty.attempts import Attempt

if TYPE_CHECKING:
    from astropy.table import QTable

_VALUES_AT_ONCE = 2_000_000  # of a curve over all samples; it bounds the memory


@dataclass(frozen=True, eq=False, repr=False)
class SampledHeating(Heating):
    """A decay's heat, with error bars from the nuclear data. `decay` makes one with ``samples``.

    It is also the `Heating` of the one run with the central inputs: ``reactions``, ``layers``,
    ``rates`` and ``source`` are that run's, and so are the usual columns of ``history``.

    Attributes
    ----------
    history : QTable
        Also has percentiles of the energies and powers at each time, such as ``net_energy_p16``.
    totals : QTable
        One row a percentile: the energies at the end, the share past neutron emission, and the
        ratios to the magnetic energy lost.
    samples : QTable
        One row a sample. One that failed has no numbers, and its ``note`` says why.
    influence : QTable
        The models, masses and transitions that the spread of the energy comes from.
    cooling_share : float
        The share of the samples whose net energy is negative at the end; 0 with no temperature.
    """

    _drawn: tuple[DecaySample, ...] = ()
    _attempts: tuple[Attempt[SampleOutcome], ...] = ()

    def __repr__(self) -> str:
        return f"<SampledHeating: {'; '.join(self._headline())}>"

    def _repr_html_(self) -> str:
        tables = {"influence": self._influence(), "history": self._history()}
        return view("Heating", self._meta, tables, self._headline())

    @cached_property
    def totals(self) -> "QTable":
        """Percentiles of the energies at the end, and of their ratios to the magnetic energy."""
        return self._totals().to_qtable()

    @cached_property
    def samples(self) -> "QTable":
        """Each sample's model, its energies at the end, and its leading reaction."""
        return self._samples().to_qtable()

    @cached_property
    def influence(self) -> "QTable":
        """Where the spread comes from: of the net energy, or with no temperature of the energy."""
        return self._influence().to_qtable()

    @property
    def cooling_share(self) -> float:
        """The share of the samples whose net energy is negative at the end."""
        return float(np.mean(self._finals.get("net_energy", np.zeros(1)) < 0))

    @property
    def _percentiles(self) -> Floats:
        return np.array(self._meta["settings"]["percentiles"])

    @cached_property
    def _outcomes(self) -> list[SampleOutcome]:
        return [one.result for one in self._attempts if one.result]

    @cached_property
    def _finals(self) -> dict[str, Floats]:
        names = self._outcomes[0].finals
        return {name: np.array([one.finals[name] for one in self._outcomes]) for name in names}

    def _headline(self) -> list[str]:
        return headline(self._finals, self._percentiles, len(self._attempts), self._run.time[-1])

    def _history(self) -> ResultTable:
        return self._banded_history

    @cached_property
    def _banded_history(self) -> ResultTable:
        columns: dict[str, Any] = dict(super()._history().columns)
        time, outcomes = columns["time"], self._outcomes
        parts = np.array_split(time, 1 + len(time) * len(outcomes) // _VALUES_AT_ONCE)
        cooling = []
        for name in outcomes[0].curves:
            found = []
            for part in parts:
                values = np.array([np.interp(part, one.time, one.curves[name]) for one in outcomes])
                found.append(np.percentile(values, self._percentiles, axis=0))
                if name == "net_energy":
                    cooling.append((values < 0).mean(axis=0))
            columns |= percentile_columns(name, self._percentiles, np.hstack(found))
        if cooling:
            columns["cooling_share"] = np.concatenate(cooling)
        return ResultTable.build("decay-bands", columns, self._meta)

    def _totals(self) -> ResultTable:
        columns = {"percentile": self._percentiles} | {
            name: np.percentile(values, self._percentiles)
            for name, values in self._finals.items()
            if name != "leading_share"
        }
        return ResultTable.build("decay-totals", columns, self._meta)

    def _samples(self) -> ResultTable:
        attempts = self._attempts
        solved = np.array([not one.failure for one in attempts])
        numbers = {name: np.full(len(attempts), np.nan) for name in self._finals}
        for name, values in self._finals.items():
            numbers[name][solved] = values
        columns = {
            "sample": np.arange(len(attempts)),
            "model": _model_names(self._drawn),
            **{name: np.nan_to_num(values) for name, values in numbers.items()},
            "leading": [one.result.leading if one.result else "" for one in attempts],
            "note": [one.failure and f"failed: {one.failure}" for one in attempts],
        }
        table = ResultTable.build("decay-samples", columns, self._meta)
        return replace(table, columns=table.columns | numbers)  # a failed sample has blanks

    def _influence(self) -> ResultTable:
        pairs = zip(self._drawn, self._attempts, strict=True)
        solved = [sample for sample, one in pairs if one.result]
        columns = influence_columns(solved, self._outcomes)
        return ResultTable.build("decay-influence", columns, self._meta)


def _model_names(samples: Sequence[DecaySample]) -> list[str]:
    """Each one's last table; its whole mass set, if two sets end in the same model."""
    sets = [sample.setup.masses for sample in samples]
    last = {masses.name: masses._tables[-1].name for masses in set(sets)}
    is_clear = len(set(last.values())) == len(last)
    return [last[masses.name] if is_clear else masses.name for masses in sets]
