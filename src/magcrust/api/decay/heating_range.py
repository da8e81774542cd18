"""The result of `decay` over a range of temperatures."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.decay.fixed_runs import NODE_STEPS, FixedRuns, Follow, Responding, Warned
from magcrust.api.decay.heating import Heating
from magcrust.api.decay.notes import BEFORE_EMISSION, emission_remarks
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.errors import InputError, ValidityWarning, warn
from magcrust.io.results.table import ResultTable
from magcrust.io.source import HeatSource
from magcrust.star.response import ACCURACY
from magcrust.star.times import Span

if TYPE_CHECKING:
    from astropy.table import QTable

_COLUMNS = (
    *("energy", "net_energy", "neutrino_energy"),
    *("energy_inf", "net_energy_inf", "emitted_share"),
)
_COOLS = "the reactions cool the crust"  # how a hot run's warning opens
_NARROWEST = 1.001  # the ratio of a source's highest temperature to its lowest
_FEWER_STEPS = 4  # a source's nodes take so many times fewer than a run, down to NODE_STEPS
_NET = (
    "net_energy is what stays once neutrinos have left, if the whole crust is held at that "
    "temperature for the whole run; energy is the heat of cold, instant captures"
)
_RESPONDS = (
    "this source responds to each zone's temperature, but has no memory of earlier ones: check a "
    "cooling run with --temperature-table. A zone below its range is never cooled, and one above "
    "it gets the hottest table"
)
_WITHIN = "at any fixed temperature in the range, the total is estimated to be within"
_REMARKS = (BEFORE_EMISSION, _NET, _RESPONDS, _WITHIN)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HeatingRange(Heating):
    """The net heat of a decaying field against the crust's temperature.

    `decay` makes one from a range of temperatures, or an array. The tables that it has as a
    `Heating` are those of cold matter. The two attributes below take a run for each temperature,
    so each is computed, and gives its warnings, when it is first used.

    Attributes
    ----------
    totals : QTable
        The whole run's energies at each of the temperatures, held fixed.
    source : HeatSource
        The net heat over temperature, time and baryon mass, for a cooling code. It chooses its
        own temperatures, so that the total at any in the range is within 5% of a direct run's,
        counted against the larger of its net and its cold energy. ``meta["accuracy"]`` has the
        estimated error.
    """

    _follow: Follow
    _warm: Setup
    _span: Span
    _kelvins: Floats

    @classmethod
    def _over(cls, follow: Follow, setup: Setup, span: Span, kelvins: Floats) -> "HeatingRange":
        cold = vars(follow(replace(setup, rates=None), span))
        return cls(**cold, _follow=follow, _warm=setup, _span=span, _kelvins=kelvins)

    def __repr__(self) -> str:
        return f"<HeatingRange: {self._summary()} if cold; .totals and .source are {self._ends()}>"

    def _repr_html_(self) -> str:
        table = self._totals
        return view("Heating against the temperature", table.meta, {"totals": table})

    def _ends(self) -> str:
        return f"from {self._kelvins.min():.4g} to {self._kelvins.max():.4g} K"

    @cached_property
    def totals(self) -> "QTable":
        """The whole run's energies at each fixed temperature."""
        return self._totals.to_qtable()

    @cached_property
    def source(self) -> HeatSource:
        """The net heat up to each time above each baryon mass, at each zone's own temperature."""
        return self._source_and_nodes[0]

    @cached_property
    def _totals(self) -> ResultTable:
        runs = FixedRuns(self._follow, self._warm, self._span)
        runs.run(np.unique(self._kelvins))
        warned = [
            (f"at {kelvin:.3g} K {text}" if text.startswith(_COOLS) else text, category)
            for kelvin, own in runs.warnings().items()
            for text, category in own
        ]
        return _table(runs, self._kelvins, self._joint_meta(runs, warned, [_NET]))

    @cached_property
    def _source_and_nodes(self) -> tuple[HeatSource, ResultTable]:
        """The source, and the totals at its own temperatures."""
        low, high = self._kelvins.min(), self._kelvins.max()
        if low == 0:
            raise InputError("a source's range of temperatures must start above 0")
        if high < _NARROWEST * low:
            raise InputError("the range of temperatures is too narrow: give one --temperature")
        steps = max(self._span.steps // _FEWER_STEPS, NODE_STEPS)
        runs = FixedRuns.for_nodes(self._follow, self._warm, self._span, steps)
        made = runs.responding(low, high)
        # That the reactions cool a hot crust is what this source is for.
        warned = [one for own in runs.warnings().values() for one in own if _COOLS not in one[0]]
        warned += [(doubt, ValidityWarning) for doubt in _doubts(made)]
        meta = self._joint_meta(runs, warned, [_accuracy_remark(made), _RESPONDS])
        meta["accuracy"] = {
            "target": ACCURACY,
            "estimate": float(made.error.max()),
            "scale_erg": float(made.scale),
        }
        nodes = _table(runs, np.asarray(made.source.temperature), meta)
        return replace(made.source, meta=meta), nodes

    def _unwarned(self, meta: dict[str, Any]) -> list[str]:
        """The notes of `totals` or `source` that were no warning, which the command prints."""
        return [note for note in meta["notes"] if note.startswith(_REMARKS)]

    def _joint_meta(self, runs: FixedRuns, warned: Warned, remarks: list[str]) -> dict[str, Any]:
        """The metadata of some runs together. It gives their warnings."""
        for text, category in warned:
            if text not in self._meta["notes"]:  # the cold run has given those
                warn(text, category)
        one = runs.outcomes[min(runs.outcomes)]
        remarks = [*emission_remarks(one.totals["emitted_share"]), *remarks]
        own = {"temperature_kelvin": self._ends(), "temperatures": len(runs.outcomes)}
        return {
            "settings": one.meta["settings"] | own | {"steps": self._span.steps},
            "sources": one.meta["sources"],
            "notes": [*one.meta["notes"], *(text for text, _ in warned), *remarks],
        }


def _table(runs: FixedRuns, kelvins: Floats, meta: dict[str, Any]) -> ResultTable:
    rows = [runs.outcomes[kelvin].totals for kelvin in kelvins.tolist()]
    columns = {name: [row[name] for row in rows] for name in _COLUMNS}
    return ResultTable.build("decay-temperatures", {"temperature": kelvins, **columns}, meta)


def _accuracy_remark(made: Responding) -> str:
    return (
        f"{_WITHIN} {100 * made.error.max():.1f}% of a direct run's, counted against the larger "
        f"of itself and {made.scale:.3g} erg; the target is {100 * ACCURACY:g}%"
    )


def _doubts(made: Responding) -> list[str]:
    """What is wrong with a source, or with its range."""
    source, doubts = made.source, []
    kelvin = np.asarray(source.temperature)
    if (rough := np.flatnonzero(made.error > ACCURACY)).size:
        doubts.append(
            f"the source misses its accuracy of {100 * ACCURACY:g}%: between "
            f"{kelvin[rough[0]]:.3g} and {kelvin[rough[-1] + 1]:.3g} K its total may be off by "
            f"{100 * made.error.max():.0f}%. Narrow the range, or raise --steps"
        )
    coldest = source.total_at(kelvin[0])
    if (dropped := source.total_at(0.0) - coldest) > ACCURACY * made.scale:
        doubts.append(
            f"at {kelvin[0]:.3g} K the reactions already take {dropped:.2g} erg from some zones. "
            "That stops all at once below the range, where a cooling code may stall: lower "
            "--temperature-min if the crust gets so cold"
        )
    return doubts
