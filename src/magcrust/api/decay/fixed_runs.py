"""One decay at each of several fixed temperatures, and the source that is made of such runs."""

import re
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.threads import get_threads, in_parallel, single_threaded
from magcrust._support.types import Floats, Integers
from magcrust.api.decay.heating import Heating
from magcrust.api.setup import Setup
from magcrust.io.source import HeatSource
from magcrust.star.response import choose_nodes
from magcrust.star.times import Span
from magcrust.uncertainty.attempts import Caution, held_warnings

Follow = Callable[[Setup, Span], Heating]
Warned = list[Caution]

NODE_STEPS = 200  # they give a total to under 1%, at a third of the default's cost
# The network drops reactions that give less, so errors count against at least this mean power.
FAINTEST = 1e23  # erg/s
# Above this many K no Urca shell is thin. A quick run is then up to 16 times cheaper, and errs by:
_BLURRED, _QUICK_ERROR = 8e8, 0.01
_AT_ONCE = 4  # runs, so that the memory doesn't grow with the number of cores
_MOST_TIMES = 600  # of each node's table
_MOST_BYTES, _BYTES_A_NUMBER, _BYTES_A_ZERO = 19e6, 24, 2  # of the tables in heat.dat
_NUMBER = re.compile(r"-?\d[\d.]*(e[-+]?\d+)?")


class Outcome(NamedTuple):
    """What is kept of the run at one temperature."""

    totals: dict[str, float]  # by column
    error: float  # the share by which the run's own net energy may be off
    meta: dict[str, Any]  # with only the notes that every temperature has
    warned: Warned


class Responding(NamedTuple):
    """A source with a temperature axis, yet without its metadata."""

    source: HeatSource
    scale: float  # erg: errors count against this, or the net energy if that is larger
    error: Floats  # [interval]: an estimate of the total's, so counted


@dataclass(frozen=True, eq=False)
class FixedRuns:
    """Runs a decay at fixed temperatures, on all cores, and keeps their warnings for later."""

    follow: Follow
    setup: Setup
    span: Span
    quick_above: float = np.inf  # K
    outcomes: dict[float, Outcome] = field(default_factory=dict)

    @classmethod
    def for_nodes(cls, follow: Follow, setup: Setup, span: Span, most_steps: int) -> "FixedRuns":
        """The cheaper runs that a source is made of."""
        return cls(follow, setup, span._replace(steps=min(span.steps, most_steps)), _BLURRED)

    def run(self, kelvins: Floats, keep: Callable[[Heating], Any] = lambda _: None) -> list[Any]:
        """Add to `outcomes`. A whole run is large, so only what ``keep`` takes is returned."""
        found: dict[float, Any] = {}

        def work(batch: list[float], part: slice) -> None:
            # With cores to spare, each run spreads its elements over them too.
            with single_threaded() if len(batch) >= get_threads() else nullcontext():
                for kelvin in batch[part]:
                    found[kelvin] = keep(self._at(kelvin))

        for start in range(0, len(kelvins), _AT_ONCE):
            batch = kelvins[start : start + _AT_ONCE].tolist()
            in_parallel(partial(work, batch), len(batch), 1)
        return [found[kelvin] for kelvin in kelvins.tolist()]

    def _quietly(self, setup: Setup, quick: bool = False) -> tuple[Heating, Warned]:
        """One run, and what it would have warned of."""
        with held_warnings() as warned:
            return self.follow(setup, self.span._replace(quick=quick)), warned

    def _at(self, kelvin: float) -> Heating:
        quick = kelvin > self.quick_above
        heating, warned = self._quietly(self.setup.at_temperature(kelvin), quick)
        history, own = heating._history(), {*heating._remarks, *(text for text, _ in warned)}
        totals = {name: float(column[-1]) for name, column in history.columns.items()}
        notes = [note for note in heating._meta["notes"] if note not in own]
        error = (heating._net.error if heating._net else 0.0) + quick * _QUICK_ERROR
        self.outcomes[kelvin] = Outcome(totals, error, heating._meta | {"notes": notes}, warned)
        return heating

    def warnings(self) -> dict[float, Warned]:
        """Each kind of warning once, under the lowest temperature that gave it."""
        seen, first = set(), {}
        for kelvin in sorted(self.outcomes):
            kinds = {_NUMBER.sub("", one[0]): one for one in self.outcomes[kelvin].warned}
            first[kelvin] = [one for kind, one in kinds.items() if kind not in seen]
            seen |= set(kinds)
        return first

    def responding(self, low: float, high: float) -> Responding:
        """Choose the nodes from ``low`` to ``high`` K, and tabulate the net heat at each."""
        cold = self._quietly(replace(self.setup, rates=None))[0].source
        time, mass = cold.time[_spread(len(cold.time), _MOST_TIMES)], cold.mass

        def table(heating: Heating) -> Floats:
            return np.asarray(heating.source.energy_between(time[0], time[:, None], 0.0, mass))

        scale = max(cold.total, FAINTEST * (time[-1] - time[0]))
        found = choose_nodes(lambda kelvins: self.run(kelvins, table), low, high, scale)
        size = np.where(found.tables == 0, _BYTES_A_ZERO, _BYTES_A_NUMBER).sum()
        kept = _spread(len(time), int(len(time) * _MOST_BYTES / size))
        tables = found.tables[:, kept]
        own = np.array([self.outcomes[kelvin].error for kelvin in found.kelvin])
        source = HeatSource(time[kept], mass, tables, {}, found.kelvin, found.exponent)
        return Responding(source, scale, found.doubt + np.maximum(own[:-1], own[1:]))


def _spread(count: int, most: int) -> Integers:
    """Up to ``most`` of so many indices, evenly from the first to the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)
