"""The settings that the public functions share, and the metadata that records them.

A public function builds its `Setup` in its first lines, and only that travels on. A command builds
it with the same methods, whose keywords are named as the public ones.
"""

import functools
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

from magcrust._support.inputs import choice, madelung_constant, positive
from magcrust._support.temperature import assumed_log_ft, temperature_kelvin
from magcrust.api.arguments import Corrections, NumberLike
from magcrust.api.labels import sources
from magcrust.constants import B_REL
from magcrust.crust.layers import Layers, Model
from magcrust.errors import InputError
from magcrust.io.loading import (
    DEFAULT_MASSES,
    ByNuclide,
    LevelsLike,
    MassesLike,
    is_given,
    load_levels,
    load_masses,
)
from magcrust.io.results.catalogue.kinds import PRESSURE_UNITS
from magcrust.io.text.source import TableSource
from magcrust.nuclear.levels import LevelTable, allowed_level, shipped_levels
from magcrust.nuclear.massset import MassSet
from magcrust.nuclide import Nuclide
from magcrust.plasma.solve import Plasma
from magcrust.star.structure import Star, Structure

if TYPE_CHECKING:
    from magcrust.captures.chain import Chains
    from magcrust.captures.network.isobars import Network
    from magcrust.captures.rule import TransitionRule
    from magcrust.io.temperatures.table import TemperatureTable
    from magcrust.nuclear.transitions import TransitionTable


PAPER = "Chamel & Fantina (2022), Universe 8, 328"
DEFAULT_COMPRESSION_TIME = 1e4  # years
_LONGEST_COMPRESSION = 1e20  # years


class RateSettings(NamedTuple):
    """The checked settings that turn the weak rates on."""

    kelvin: float | None  # None if the temperature changes with time
    log_ft: float  # of the transitions that no one has measured
    strengths: "TransitionTable | None"
    compression_time: float | None = None  # years; None if something else sets the pace
    temperature_table: "TemperatureTable | None" = None

    def settings(self) -> dict[str, Any]:
        """As a result's metadata records them."""
        named = {
            "temperature_kelvin": self.kelvin,
            "temperature_table": self.temperature_table and self.temperature_table.name,
            "compression_time_yr": self.compression_time,
            "log_ft": self.log_ft,
            "strengths": self.strengths and self.strengths.name,
        }
        return {name: value for name, value in named.items() if value is not None}


@dataclass(frozen=True, eq=False)
class Setup:
    """The checked settings of one calculation."""

    masses: MassSet
    model: Model
    units: str
    transitions: str | None = None  # None where no captures are computed
    levels: tuple[LevelTable, ...] = ()
    rates: RateSettings | None = None  # None where captures are instant and cold
    star: Star | None = None  # None where no depths or masses are computed
    structure_seed: tuple[int, ...] | None = None  # None where what is unmeasured is typical

    @classmethod
    def checked(
        cls,
        masses: MassesLike = DEFAULT_MASSES,
        method: str = "exact",
        madelung: str | float = "bcc",
        units: str = "cgs",
        corrections: Corrections = None,
    ) -> "Setup":
        """What every calculation needs. The ``with_`` methods add what only some do."""
        method = choice(method, "method", ("exact", "analytic"))
        plasma, units = Plasma(madelung_constant(madelung)), choice(units, "units", PRESSURE_UNITS)
        if corrections is not None:
            from magcrust.plasma.corrected import named_plasma

            plasma = named_plasma(plasma.madelung, corrections)
        mass_set = load_masses(masses)
        setup = cls(mass_set, Model(mass_set._data, plasma, method), units)
        if method == "analytic":
            setup.require_plain("--method analytic", "the paper's closed forms leave them out")
        return setup

    def with_masses(self, masses: MassSet) -> "Setup":
        """The same settings, with another mass set."""
        return replace(self, masses=masses, model=replace(self.model, masses=masses._data))

    def with_star(self, mass: NumberLike = 1.4, radius: NumberLike = 12.0) -> "Setup":
        """Add the star, in M☉ and km."""
        return replace(self, star=Star.checked(mass, radius))

    def with_captures(
        self,
        transitions: str | None = None,
        levels: LevelsLike = None,
        level: ByNuclide | None = None,
    ) -> "Setup":
        """Add the choice of levels. Level files imply allowed transitions."""
        default = "allowed" if is_given(levels) else "ground"
        transitions = choice(transitions or default, "transitions", ("ground", "allowed"))
        if is_given(levels) and transitions == "ground":
            raise InputError("--levels is for --transitions allowed, but ground was asked for")
        tables = load_levels(transitions == "allowed", levels, level)
        return replace(self, transitions=transitions, levels=tuple(tables))

    def with_rates(
        self,
        temperature: NumberLike | None = None,
        log_ft: NumberLike | None = None,
        strengths: TableSource | None = None,
        varying: bool = False,
        temperature_table: TableSource | None = None,
    ) -> "Setup":
        """Turn the rates on, if there is a temperature, or a table of ``varying`` ones."""
        if temperature is None and temperature_table is None and not varying:
            _refuse_without_temperature({"--log-ft": log_ft, "--strengths": strengths})
            return self
        from magcrust.io.strengths import load_strengths

        self.require_exact("a temperature")
        self.require_plain("a temperature", "the weak rates know only the plain lattice")
        kelvin = None if temperature is None else temperature_kelvin(temperature)
        rates = RateSettings(kelvin, assumed_log_ft(log_ft), load_strengths(strengths))
        if temperature_table is not None:
            from magcrust.io.temperatures.reading import read_temperature_table

            if temperature is not None:
                raise InputError("give --temperature or --temperature-table, not both")
            rates = rates._replace(temperature_table=read_temperature_table(temperature_table))
        return replace(self, rates=rates)

    def at_temperature(self, kelvin: float) -> "Setup":
        """The same rates at one fixed temperature."""
        if self.rates is None:
            raise TypeError("a temperature needs the rates: call with_rates first")
        return replace(self, rates=self.rates._replace(kelvin=kelvin, temperature_table=None))

    def with_compression(
        self,
        temperature: NumberLike | None = None,
        compression_time: NumberLike | None = None,
        log_ft: NumberLike | None = None,
        strengths: TableSource | None = None,
    ) -> "Setup":
        """`with_rates`, for matter whose pressure grows by e in a given time."""
        rates = self.with_rates(temperature, log_ft, strengths).rates
        if rates is None:
            _refuse_without_temperature({"--compression-time": compression_time})
            return self
        years = DEFAULT_COMPRESSION_TIME
        if compression_time is not None:
            years = positive(compression_time, "the compression time", "yr")
        if years > _LONGEST_COMPRESSION:
            raise InputError(f"the compression time must be at most 1e20 years, not {years:g}")
        return replace(self, rates=rates._replace(compression_time=years))

    def with_transitions(
        self,
        levels: LevelsLike = None,
        level: ByNuclide | None = None,
        log_ft: NumberLike | None = None,
        strengths: TableSource | None = None,
    ) -> "Setup":
        """Add what weak transitions need, with no cold chain and no one temperature."""
        self.require_exact("a rate")
        setup = self.with_captures(None, levels, level)
        return replace(setup.with_rates(None, log_ft, strengths, varying=True), transitions=None)

    def structure(self, layers: Layers) -> Structure:
        """The depths and masses of crusts in uniform fields."""
        return Structure(layers, self.the_star)

    @property
    def the_star(self) -> Star:
        if self.star is None:
            raise TypeError("depths and masses need a star: call with_star first")
        return self.star

    def networks(self, chains: "Chains") -> "list[Network | None]":
        """The reaction network of each lane; None for one that the masses give no reaction."""
        from magcrust.captures.network.isobars import chain_networks

        return chain_networks(self.model, chains, self.transitions_of)

    @functools.cached_property
    def transitions_of(self) -> "TransitionRule":
        """Gives the transitions between a nuclide and the isobar that it captures into."""
        from magcrust.captures.rule import TransitionRule
        from magcrust.nuclear.schemes import Known

        if self.rates is None:
            rule = TransitionRule(self.model.masses, Known.of(self.levels, None))
        else:
            known = Known.of(self._levels_used(), self.rates.strengths)
            rule = TransitionRule(self.model.masses, known, self.rates.log_ft)
        return rule if self.structure_seed is None else rule.drawn(self.structure_seed)

    def with_drawn_structure(self, seed: tuple[int, ...]) -> "Setup":
        """Draw the spins, levels and log ft values that no one has measured."""
        return replace(self, structure_seed=seed)

    def _levels_used(self) -> tuple[LevelTable, ...]:
        """The rates take their levels from the data even if the cold chain has ground states."""
        if self.rates is None or shipped_levels() in self.levels:
            return self.levels
        return (*self.levels, shipped_levels())

    @property
    def level(self) -> Callable[[Nuclide], tuple[float, str] | None] | None:
        if self.structure_seed is not None and self.transitions == "allowed":
            return self.transitions_of.allowed_level
        return functools.partial(allowed_level, self.levels) if self.levels else None

    def require_exact(self, what: str) -> None:
        if self.model.method != "exact":
            raise InputError(f"{what} needs the exact method, not the analytic one")

    def require_plain(self, what: str, reason: str) -> None:
        if self.model.plasma.terms:
            raise InputError(f"--corrections can't go with {what}: {reason}. Leave one out")

    def meta(self, notes: Iterable[str] = (), **settings: Any) -> dict[str, Any]:
        """A result's metadata, with its own ``settings`` ahead of these."""
        if "b_star" in settings:
            settings = {"field_gauss": settings["b_star"] * B_REL, **settings}
        settings |= {
            **self.masses._settings,
            "method": self.model.method,
            "madelung": round(self.model.plasma.madelung, 20) + 0.0,
            "units": self.units,
        }
        terms = self.model.plasma.terms
        if terms:
            settings["corrections"] = [term.name for term in terms]
        if self.transitions:
            settings["transitions"] = self.transitions
        tables: list[Any] = [*self._levels_used()]
        if self.rates:
            settings |= self.rates.settings()
            known = self.transitions_of.known
            tables += filter(None, [known.strengths, known.measured, known.half_lives])
        data = sources([*self.model.masses.tables, *tables])
        credits = {"model": PAPER, "constants": "CODATA 2022", **data}
        if self.rates and (given := self.rates.temperature_table):
            credits[given.name] = given.credit
        credits |= {f"{term.name} correction": term.source for term in terms}
        assumed = [*self.model.masses.notes, *(note for table in tables for note in table.notes)]
        assumed += self.model.plasma.notes
        return {"settings": settings, "sources": credits, "notes": [*assumed, *notes]}


def _refuse_without_temperature(options: dict[str, Any]) -> None:
    for flag, value in options.items():
        if value is not None:
            raise InputError(
                f"{flag} needs a temperature: without one, captures are instant and no rate is "
                "used. Add --temperature 1e8, or 0 for cold matter"
            )
