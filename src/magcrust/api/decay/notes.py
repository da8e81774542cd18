"""What a decay's result must say about itself."""

import numpy as np

from magcrust._support.types import Floats
from magcrust.api.labels import names
from magcrust.api.setup import Setup
from magcrust.errors import DataWarning, ValidityWarning, warn
from magcrust.io.results.catalogue.decay import MUCH_EMITTED
from magcrust.io.results.catalogue.kinds import PRESSURE
from magcrust.star.laws import DecayLaw
from magcrust.star.rising import beta_unstable_share
from magcrust.star.run import Problem, Run

_COLD_HEAT = (
    "power and energy are the heat of cold, instant captures with no neutrino loss, which is the "
    "paper's maximum for the chosen transitions"
)
COLD = f"{_COLD_HEAT}; --temperature gives the heat that stays"
NET = (
    "net_power and net_energy are what stays once neutrinos have left, at the temperature given, "
    f"which the heat does not change; {_COLD_HEAT}. The rates use every known level, so a reaction "
    "may keep more than that"
)
BEFORE_EMISSION = "the totals are before neutron emission"  # how the sentence opens
_NAMES_THE_COLUMN = "for the crust's temperature"  # how that note of a field table ends
_SLIGHT_RISE = 1.001  # of the field


def emission_remarks(share: float) -> list[str]:
    """Say that the totals are incomplete, if a large ``share`` of the baryons has left."""
    if share <= MUCH_EMITTED:
        return []
    return [
        f"{BEFORE_EMISSION}: {100 * share:.0f}% of the baryons reach it and leave the calculation, "
        "and what they release afterwards may be more than is counted"
    ]


def history_notes(setup: Setup, law: DecayLaw) -> tuple[list[str], list[str]]:
    """What reading a history warned of; and which column was its temperature, if that is used."""
    notes = list(getattr(law, "notes", ()))
    column = [note for note in notes if note.endswith(_NAMES_THE_COLUMN)]
    is_used = setup.rates and setup.rates.kelvin is None and not setup.rates.temperature_table
    return [note for note in notes if note not in column], column if is_used else []


def early_notes(problem: Problem, run: Run) -> list[str]:
    """Warn of layers that have reacted before the field has changed."""
    early = np.unique(problem.reactions.lane[run.baryons[:, 0] > 0])
    if not early.size:
        return []
    note = (
        f"some of the {', '.join(names(problem.layers.z, problem.layers.a)[early])} is past its "
        "threshold from the start, as layers and Q values take different masses; that heat is not "
        "counted"
    )
    warn(note, DataWarning)
    return [note]


def overload_notes(problem: Problem, remaining: Floats) -> list[str]:
    """Warn that the estimate compresses matter beyond its weight, if it does."""
    excess = problem.loading.load(0.0, remaining).pressure.max()
    if excess <= 0:
        return []
    note = (
        "this is the literature's estimate, not a crust in force balance: it puts matter under up "
        f"to {excess * PRESSURE.factor:.2g} dyn/cm2 more than the weight above it "
        f"({problem.layers.pressure.max() * PRESSURE.factor:.2g} at neutron drip). For a crust "
        "that the field really holds up, use --buried-share or --buried-field"
    )
    warn(note, ValidityWarning)
    return [note]


def beta_decay_notes(problem: Problem, remaining: Floats) -> list[str]:
    """Warn that a field which rises above its first value opens reactions that aren't followed."""
    if (peak := float(remaining.max())) <= _SLIGHT_RISE:
        return []
    share = beta_unstable_share(problem, peak)
    opened = f"in {100 * share:.2g}% of the baryons" if share else "in warm matter, if at all"
    note = (
        f"the field rises {100 * (peak - 1):.3g}% above its first value, so that beta decays of "
        f"the layers' own nuclides open {opened}. They are not followed, and their heat and the "
        "change of composition are left out: start the history at its strongest field"
    )
    warn(note, ValidityWarning)
    return [note]
