"""One decay of one crust, and the checks of its field against the model's limits."""

from typing import Any

import numpy as np

from magcrust._support.fields import MAX_B_STAR, field_notes
from magcrust.api.crust import Crust
from magcrust.api.decay.heating import Heating, emitted_share
from magcrust.api.decay.leading import leading_remarks
from magcrust.api.decay.notes import (
    COLD,
    NET,
    beta_decay_notes,
    early_notes,
    emission_remarks,
    history_notes,
    overload_notes,
)
from magcrust.api.decay.temperatures import resolution_notes, table_remarks, temperatures_of
from magcrust.api.heat.reactions import off_table_notes
from magcrust.api.setup import Setup
from magcrust.captures.chain import follow_layers
from magcrust.constants import B_REL
from magcrust.crust.buried_field import MOST_SHARE
from magcrust.errors import InputError, ValidityWarning, warn
from magcrust.star.cells import follow_cells
from magcrust.star.fronts import UniformField, follow_fronts
from magcrust.star.laws import DecayLaw
from magcrust.star.no_heat import why_no_heat
from magcrust.star.run import Problem
from magcrust.star.times import Span

SAME_FIELD = 1e-3  # two fields that differ by this share count as one


def one_run(law: DecayLaw, support: float, crust: Crust, setup: Setup, span: Span) -> Heating:
    """One run, from checked arguments."""
    notes = _rise_notes(crust, law, span)
    layers = crust._layers
    chains = follow_layers(layers, setup.level)
    notes += off_table_notes(setup, chains, layers.z, layers.a)
    given = layers, crust._structure, chains.reactions, law
    temperatures = temperatures_of(setup, crust._structure, law)
    if crust._buried and crust.buried_share:
        problem = Problem(*given, crust._buried, temperatures)
        run = follow_cells(problem, span)
    else:
        problem = Problem(*given, UniformField(crust.b_star, support), temperatures)
        run = follow_fronts(problem, span)

    remaining = law.remaining(run.time)
    law_notes, column_remarks = history_notes(setup, law)
    notes += [*early_notes(problem, run), *law_notes]
    notes += beta_decay_notes(problem, remaining) + resolution_notes(problem, run.time, span.steps)
    if support:
        notes += overload_notes(problem, remaining)
    remarks = table_remarks(setup) + column_remarks  # the notes that are no warning
    if not run.energy.any() and not setup.rates:
        remarks.append(why_no_heat(problem, remaining.min()))
    remarks += emission_remarks(emitted_share(problem, run)[-1])
    net = None
    if setup.rates:
        from magcrust.api.decay.warm import net_run

        net, warm_notes = net_run(setup, chains, problem, run, span)
        notes += warm_notes
    remarks += leading_remarks(setup, chains.reactions, (net or run).energy)
    remarks.append(NET if net else COLD)
    meta = crust._meta(setup, [*notes, *remarks], **_settings(law, support, crust, setup, span))
    return Heating(crust, setup, problem, run, meta, net, tuple(remarks))


def _settings(
    law: DecayLaw, support: float, crust: Crust, setup: Setup, span: Span
) -> dict[str, Any]:
    settings = {**law._settings(), "until": span.end, "support": support, "steps": span.steps}
    settings["model"] = "estimate" if support else "balanced"
    if crust._buried:
        del settings["support"]
    # Titles and heat.dat tell the net heat from the cold by this key.
    if setup.rates and setup.rates.kelvin is None:
        table = setup.rates.temperature_table
        settings["temperature_kelvin"] = f"from {table.name if table else 'the field history'}"
    return settings


def _rise_notes(crust: Crust, law: DecayLaw, span: Span) -> list[str]:
    """Refuse a field that grows beyond the model; warn of, and return, what is merely doubtful."""
    corners = np.clip(law._corners(), span.start, span.end)
    peak = law.remaining(np.append(corners, span.end)).max()
    if peak <= 1:
        return []
    if peak * crust._strongest > MAX_B_STAR * (1 + SAME_FIELD):
        raise InputError(
            f"the field rises to {peak * crust._strongest * B_REL:.4g} G at neutron drip, above "
            "the limit of 1e18 G"
        )
    share = crust.buried_share * peak**2
    rise = f"the field rises until its buried part carries a share of {share:.4g} of the weight"
    if share >= 1:
        raise InputError(f"{rise}, and so would lift the crust off")
    notes = field_notes(peak * crust._strongest)
    if share > MOST_SHARE:
        notes.append(f"{rise}, beyond the model's limit of {MOST_SHARE}")
        warn(notes[-1], ValidityWarning)
    return notes
