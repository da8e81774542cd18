"""The columns and notes that every table of reactions has."""

from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Flags, Floats
from magcrust.api.heat.provenance import remeasured
from magcrust.api.heat.totals import OFF_TABLE
from magcrust.api.labels import labels, mass_sources, names, regimes, row_notes
from magcrust.api.setup import DEFAULT_COMPRESSION_TIME, Setup
from magcrust.captures.chain import EMISSION, KINDS, Chains
from magcrust.errors import DataWarning, warn
from magcrust.nuclide import Nuclide


class CaptureColumns(NamedTuple):
    """Some chains, ready for a table."""

    columns: dict[str, Any]  # by reaction
    is_remeasured: Flags  # by reaction
    notes: list[str]  # on the whole result, and already warned of
    extra_meta: dict[str, Any]


def off_table_notes(setup: Setup, chains: Chains, z: Any, a: Any) -> list[str]:
    """Warn of each starting nuclide whose chain ran out of masses, and return the warnings."""
    lost = np.stack(np.broadcast_arrays(z, a, chains.missing), axis=1)[chains.missing > 0]
    notes = [
        f"the chain of {Nuclide(z, a)} runs off the mass table: {setup.masses.name} has no "
        f"Q value for the capture to {Nuclide(missing, a)}, so its heat is incomplete"
        for z, a, missing in sorted(set(map(tuple, lost.tolist())))
    ]
    for note in notes:
        warn(note, DataWarning)
    return notes


def reaction_columns(
    setup: Setup, chains: Chains, floor: Floats, b_star: Floats, with_curves: bool
) -> CaptureColumns:
    """``floor`` and ``b_star`` are each lane's starting pressure and its field."""
    found, masses = chains.reactions, setup.model.masses
    columns = {
        "parent": names(found.z, found.a),
        "product": names(*found.product),
        "kind": np.array(KINDS)[found.kind],
        "gamma_beta": found.gamma_beta,
        "q0": found.q0,
        "e_exc": found.e_exc,
        "pressure": found.pressure,
        "n_b": found.n_b,
        "rho": found.rho(setup.model),
        "gamma_e": found.gamma,
        "heat": found.heat,
        "heat_per_nucleon": found.heat / found.a,
        "neutrons": found.neutrons,
        "mass_source": mass_sources(masses, found.entries),
    }
    if setup.model.method == "analytic":
        columns["regime"] = regimes(b_star[found.lane], found.strong)
    unknown = np.zeros(len(found.z), bool)
    if level := setup.level:
        fallback = (0.0, "unknown" if setup.transitions == "allowed" else "")
        source = labels(lambda z, a: (level(Nuclide(z, a)) or fallback)[1], found.z, found.a)
        columns["level_source"] = np.where(found.kind == EMISSION, "", source)
        unknown = columns["level_source"] == "unknown"
    last = np.diff(found.lane, append=-1) != 0
    remarks = {
        "the parent is unstable at once": found.at_once,
        "no allowed level known: ground state used": unknown,
        "the daughter's level lies above its neutron threshold": found.level_too_high,
        f"{OFF_TABLE} here": last & (chains.missing[found.lane] > 0),
    }
    if setup.transitions == "allowed":
        from magcrust.captures.forbidden import beaten

        years = (setup.rates and setup.rates.compression_time) or DEFAULT_COMPRESSION_TIME
        remarks["a measured forbidden capture would come first"] = beaten(setup.model, found, years)
    notes, extra_meta = [], {}
    if setup.rates:
        from magcrust.api.heat.net_columns import warm_captures

        warm = warm_captures(setup, chains, floor, b_star, with_curves)
        columns, remarks, notes = columns | warm.columns, remarks | warm.remarks, warm.notes
        if with_curves:
            extra_meta["curves"] = warm.curves
    newer = remeasured(setup, found, b_star[found.lane])
    columns["note"] = row_notes(remarks | newer)
    is_remeasured = np.logical_or.reduce([np.zeros(len(found.z), bool), *newer.values()])
    return CaptureColumns(columns, is_remeasured, notes, extra_meta)
