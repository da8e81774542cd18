"""The settings that the public functions share, and the metadata that records them."""

import functools
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from magcrust._support.inputs import choice, madelung_constant
from magcrust._support.types import PathLike
from magcrust.api.labels import sources
from magcrust.constants import B_REL
from magcrust.crust.layers import Model
from magcrust.errors import InputError
from magcrust.io.loading import ByNuclide, MassesLike, load_levels, load_masses
from magcrust.io.results.catalogue.kinds import PRESSURE_UNITS
from magcrust.nuclear.levels import LevelTable, allowed_level
from magcrust.nuclear.massset import MassSet
from magcrust.nuclide import Nuclide

LevelFiles = PathLike | Sequence[PathLike] | None

PAPER = "Chamel & Fantina (2022), Universe 8, 328"


@dataclass(frozen=True, eq=False)
class Setup:
    """The checked settings of one calculation."""

    masses: MassSet
    model: Model
    units: str
    transitions: str | None = None  # None where no captures are computed
    levels: tuple[LevelTable, ...] = ()

    @classmethod
    def checked(cls, masses: MassesLike, method: str, madelung: str | float, units: str) -> "Setup":
        method = choice(method, "method", ("exact", "analytic"))
        constant, units = madelung_constant(madelung), choice(units, "units", PRESSURE_UNITS)
        mass_set = load_masses(masses)
        return cls(mass_set, Model(mass_set._data, constant, method), units)

    def with_captures(
        self, transitions: str | None, files: LevelFiles, by_hand: ByNuclide | None
    ) -> "Setup":
        """Add the choice of levels. Level files imply allowed transitions."""
        default = "allowed" if files else "ground"
        transitions = choice(transitions or default, "transitions", ("ground", "allowed"))
        if files and transitions == "ground":
            raise InputError("--levels is for --transitions allowed, but ground was asked for")
        levels = load_levels(transitions == "allowed", files, by_hand)
        return replace(self, transitions=transitions, levels=tuple(levels))

    @property
    def level(self) -> Callable[[Nuclide], tuple[float, str] | None] | None:
        return functools.partial(allowed_level, self.levels) if self.levels else None

    def require_exact(self, what: str) -> None:
        if self.model.method != "exact":
            raise InputError(f"{what} needs the exact method, not the analytic one")

    def meta(self, notes: Iterable[str] = (), **settings: Any) -> dict[str, Any]:
        """A result's metadata, with its own ``settings`` ahead of these."""
        if "b_star" in settings:
            settings = {"field_gauss": settings["b_star"] * B_REL, **settings}
        settings |= {
            "masses": self.masses.name,
            "method": self.model.method,
            "madelung": round(self.model.madelung, 20) + 0.0,
            "units": self.units,
        }
        if self.transitions:
            settings["transitions"] = self.transitions
        data = sources([*self.model.masses.tables, *self.levels])
        credits = {"model": PAPER, "constants": "CODATA 2022", **data}
        assumed = [*self.model.masses.notes, *(note for t in self.levels for note in t.notes)]
        return {"settings": settings, "sources": credits, "notes": [*assumed, *notes]}
