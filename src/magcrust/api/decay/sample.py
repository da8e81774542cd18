"""One sample of a decay: its draws, its crust and its run, all from scratch."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats, Integers
from magcrust.api.crust import Crust, buried_crust, solved_crust
from magcrust.api.decay.heating import Heating
from magcrust.api.decay.leading import leading_reaction
from magcrust.api.setup import Setup
from magcrust.captures.chain import DOUBLE, EMISSION, Reactions
from magcrust.nuclear.transitions import GUESS
from magcrust.nuclide import Nuclide
from magcrust.star.times import Span
from magcrust.uncertainty.draws import draw_shifts, shifted

Follow = Callable[[Crust, Setup, Span], Heating]  # runs a decay whose options have been checked

# The columns of a history that get percentiles.
CURVES = (
    *("power", "energy", "power_inf", "energy_inf", "emitted_share"),
    *("net_power", "net_energy", "net_power_inf", "net_energy_inf"),
    *("neutrino_power", "neutrino_energy"),
)
_IDLE = 1e-4  # of the greatest energy: a reaction with less has inputs that can't matter


class GivenField(NamedTuple):
    """A crust's field as the user gave it, which is what every sample keeps."""

    b_star: float
    share: float | None = None
    horizontal: float | None = None  # B* at neutron drip

    @classmethod
    def of(cls, crust: Crust) -> "GivenField":
        if crust._horizontal is not None:
            return cls(crust.b_star, horizontal=crust._horizontal)
        return cls(crust.b_star, crust.buried_share if crust._buried else None)

    def crust(self, setup: Setup) -> Crust:
        if self.share is None and self.horizontal is None:
            return solved_crust(self.b_star, setup)
        return buried_crust(self.b_star, setup, self.share, self.horizontal)


class SampleOutcome(NamedTuple):
    """What is kept of a sample."""

    time: Floats
    curves: dict[str, Floats]
    finals: dict[str, float]  # by column of the table of samples
    leading: str
    by_chain: dict[int, float]  # its net energy, or else its energy, by the chains' mass number
    entries: Integers  # the masses that its busy layers and reactions took
    structure: dict[tuple[Nuclide, str], float]  # what was drawn for those, by a capture's parent


class DecaySample(NamedTuple):
    """All that a worker needs."""

    follow: Follow
    field: GivenField
    span: Span
    setup: Setup  # with its model's masses, not yet drawn
    sigma: Floats  # [entry], MeV
    seed: tuple[int, ...]  # of the masses; the setup has that of the structure

    def shift(self) -> Floats:
        """What it adds to each mass, in MeV."""
        return draw_shifts(self.sigma, self.seed, 1)[0]

    def outcome(self) -> SampleOutcome:
        setup = self.setup.with_masses(shifted(self.setup.masses, self.shift()))
        heating = self.follow(self.field.crust(setup), setup, self.span)
        history, found = heating._history().columns, heating._problem.reactions
        energy = (heating._net or heating._run).energy
        leading, busy = leading_reaction(found, energy), _busy(heating)
        finals = _finals(history)
        finals["leading_share"] = _ratio(leading.energy if leading else np.nan, energy.sum())
        if heating._crust._buried:
            finals["buried_share"] = heating._crust.buried_share
        entries = np.union1d(found.entries[busy], heating._problem.layers.entry[found.lane[busy]])
        return SampleOutcome(
            time=history["time"],
            curves={name: history[name] for name in CURVES if name in history},
            finals=finals,
            leading=str(leading or ""),
            by_chain={
                int(a): float(energy[found.a == a].sum())
                for a in np.unique(found.a[energy.any(axis=1)])
            },
            entries=entries[entries >= 0],
            structure=_drawn_structure(setup, found, busy),
        )


def _drawn_structure(
    setup: Setup, found: Reactions, busy: Flags
) -> dict[tuple[Nuclide, str], float]:
    """The rates use all of it; cold captures use only the level of each reaction's first."""
    if setup.structure_seed is None:
        return {}
    captures = busy & (found.kind != EMISSION)
    parents = set(map(Nuclide, found.z[captures].tolist(), found.a[captures].tolist()))
    if not setup.rates:
        levels = {parent: setup.level and setup.level(parent) for parent in parents}
        return {(one, "level"): at[0] for one, at in levels.items() if at and at[1] == GUESS}
    doubles = busy & (found.kind == DOUBLE)
    parents |= set(map(Nuclide, (found.z[doubles] - 1).tolist(), found.a[doubles].tolist()))
    unknowns = setup.transitions_of.unknowns
    return {(one, name): value for one in parents for name, value in unknowns(one).items()}


def _finals(history: dict[str, Floats]) -> dict[str, float]:
    names = ("energy", "net_energy", "emitted_share", "magnetic_energy", "heat_share")
    finals = {name: float(history[name][-1]) for name in names if name in history}
    if "net_energy" in finals:
        finals["net_heat_share"] = _ratio(finals["net_energy"], max(finals["magnetic_energy"], 0))
    return finals


def _ratio(part: float, whole: float) -> float:
    return float(part / whole) if whole else np.nan


def _busy(heating: Heating) -> Flags:
    """The reactions that matter goes through, or that cycle."""
    energy = np.abs((heating._net or heating._run).energy.sum(axis=1))
    return (heating._run.baryons[:, -1] > 0) | (energy > _IDLE * energy.max(initial=0.0))
