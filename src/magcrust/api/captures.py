"""Capture chains: of one nuclide, and of every layer of a crust."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, fields
from magcrust.api.arguments import FieldsLike, Madelung, Method, Transitions, Units
from magcrust.api.crust import Crust, require_crust
from magcrust.api.labels import labels, mass_sources, names, regimes
from magcrust.api.setup import LevelFiles, Setup
from magcrust.captures.chain import EMISSION, KINDS, SINGLE, Chains, follow, follow_layers
from magcrust.constants import B_REL, ERG_PER_MEV
from magcrust.errors import DataWarning, InputError, MassTableError, warn
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.nuclide import Nuclide
from magcrust.star.structure import BARYON_MASS

if TYPE_CHECKING:
    from astropy.table import QTable
    from astropy.units import Quantity


def off_table_notes(setup: Setup, chains: Chains, z: Any, a: Any) -> list[str]:
    """Warn of each starting nuclide whose chain ran out of masses, and return the warnings."""
    lost = np.stack(np.broadcast_arrays(z, a, chains.missing), axis=1)[chains.missing > 0]
    notes = [
        f"the chain of {Nuclide(z, a)} runs off the mass table: {setup.masses.name} has no "
        f"Q value for the capture to {Nuclide(missing, a)}, so its heat is incomplete"
        for z, a, missing in np.unique(lost, axis=0).tolist()
    ]
    for note in notes:
        warn(note, DataWarning)
    return notes


def _reaction_columns(setup: Setup, chains: Chains, b_star: Any) -> dict[str, Any]:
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
        columns["regime"] = regimes(b_star, found.strong)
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
        "the chain runs off the mass table here": last & (chains.missing[found.lane] > 0),
    }
    columns["note"] = labels(
        lambda *flags: "; ".join(text for text, on in zip(remarks, flags, strict=True) if on),
        *remarks.values(),
    )
    return columns


def heat_sources(
    crust: Crust,
    *,
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
) -> "QTable":
    """Every capture that each layer's matter goes through under compression, at the crust's field.

    Parameters
    ----------
    transitions
        ``"ground"`` (the default), or ``"allowed"`` for the daughter's lowest Gamow–Teller level.
    levels
        ENSDF, RIPL or CSV files whose levels go ahead of the shipped ones; implies ``"allowed"``.
    level
        Levels set by hand, by daughter: ``{"56Mn": 0.1105}`` in MeV, or ``"56Mn=110.5keV"``.

    Returns
    -------
    QTable
        One row a reaction. ``meta["layers"]`` holds each layer's total heat.
    """
    return heat_table(crust, transitions=transitions, levels=levels, level=level).to_qtable()


def heat_table(
    crust: Crust,
    *,
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
) -> ResultTable:
    """`heat_sources`, without astropy."""
    setup = require_crust(crust)._setup.with_captures(transitions, levels, level)
    layers, structure = crust._layers, crust._structure
    chains = follow_layers(layers, setup.level)
    found = chains.reactions
    layer_names = names(layers.z, layers.a)
    baryons = structure.layer_baryons
    place = structure.at(found.pressure)
    columns = {"layer": layer_names[found.lane], **_reaction_columns(setup, chains, crust.b_star)}
    columns |= {
        "depth": place.depth,
        "proper_depth": place.proper_depth,
        "column_density": place.column,
        "baryon_mass_above": place.baryons * BARYON_MASS,
        "baryon_mass": baryons[found.lane] * BARYON_MASS,
        "energy": baryons[found.lane] * found.heat / found.a * ERG_PER_MEV,
        "note": columns.pop("note"),
    }
    heat = np.bincount(found.lane, found.heat, len(baryons))
    totals = {
        "layer": layer_names,
        "rho_min": layers.rho[:, 0],
        "rho_max": layers.rho[:, 1],
        "baryon_mass": baryons * BARYON_MASS,
        "heat": heat,
        "heat_per_nucleon": heat / layers.a,
        "energy": baryons * heat / layers.a * ERG_PER_MEV,
        "mass_source": mass_sources(setup.model.masses, layers.entry),
        "note": np.where(chains.missing > 0, "the chain runs off the mass table", ""),
    }
    meta = crust._meta(setup, off_table_notes(setup, chains, layers.z, layers.a))
    meta["layers"] = ResultTable.build("totals", totals, meta).records()
    return ResultTable.build("heat", columns, meta)


def _start(
    nuclide: str | Nuclide, b_star: Any, field: Any, setup: Setup
) -> tuple[Nuclide, np.ndarray, list[str]]:
    nuclide, b_star = Nuclide.parse(nuclide), fields(b_star, field)
    setup.model.masses.entry(nuclide)
    return nuclide, b_star, field_notes(b_star.max(initial=0.0))


def _meta(setup: Setup, nuclide: Nuclide, b_star: np.ndarray, notes: list[str]) -> dict[str, Any]:
    if b_star.ndim:
        return setup.meta(notes, nuclide=str(nuclide), fields=b_star.size)
    return setup.meta(notes, b_star=float(b_star), nuclide=str(nuclide))


def capture_chain(
    nuclide: str | Nuclide,
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
) -> "QTable":
    """One nuclide's captures from zero pressure down to neutron emission.

    An array of fields gives the chain at each, with a ``b_star`` column. The other arguments are
    those of `outer_crust` and `heat_sources`.

    Returns
    -------
    QTable
        One row a reaction, with its threshold and its heat in MeV per nucleus.

    Examples
    --------
    >>> print(*capture_chain("56Fe", b_star=100)["product"][:4])
    56Cr 56Ti 56Ca 56Ar
    """
    return chain_table(
        nuclide,
        b_star,
        field=field,
        masses=masses,
        method=method,
        madelung=madelung,
        units=units,
        transitions=transitions,
        levels=levels,
        level=level,
    ).to_qtable()


def chain_table(
    nuclide: str | Nuclide,
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
) -> ResultTable:
    """`capture_chain`, without astropy."""
    setup = Setup.checked(masses, method, madelung, units).with_captures(transitions, levels, level)
    nuclide, b_star, notes = _start(nuclide, b_star, field, setup)
    if b_star.ndim > 1:
        raise InputError("a table takes one field or a flat list of them; threshold() takes more")
    chains = follow(setup.model, setup.level, nuclide.z, nuclide.a, b_star)
    notes += off_table_notes(setup, chains, *nuclide)
    of_row = b_star.reshape(-1)[chains.reactions.lane]
    sweep = {"b_star": of_row, "field": of_row * B_REL} if b_star.ndim else {}
    columns = sweep | _reaction_columns(setup, chains, of_row)
    return ResultTable.build(
        "sweep" if sweep else "capture", columns, _meta(setup, nuclide, b_star, notes)
    )


@dataclass(frozen=True, eq=False)
class CaptureThreshold:
    """A nuclide's first reaction. Every array has the shape of the fields given to `threshold`."""

    b_star: np.ndarray
    pressure: "Quantity"
    n_b: "Quantity"
    rho: "Quantity"
    gamma_e: np.ndarray
    heat: "Quantity"  # per nucleus
    kind: np.ndarray
    meta: dict[str, Any]  # the settings, sources and notes


def threshold(
    nuclide: str | Nuclide,
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    masses: MassesLike = DEFAULT_MASSES,
    method: Method = "exact",
    madelung: Madelung = "bcc",
    units: Units = "cgs",
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
) -> CaptureThreshold:
    """Where a nuclide first captures, and the heat released, over an array of fields.

    The arguments are those of `capture_chain`.

    Returns
    -------
    CaptureThreshold
        Quantities in the shape of the fields.

    Examples
    --------
    >>> threshold("56Fe", b_star=[0, 2000]).heat.round(3)
    <Quantity [2.075, 2.09 ] MeV>
    """
    from astropy.units import Quantity

    setup = Setup.checked(masses, method, madelung, units).with_captures(transitions, levels, level)
    nuclide, b_star, notes = _start(nuclide, b_star, field, setup)
    model = setup.model
    found, missing = follow(model, setup.level, nuclide.z, nuclide.a, b_star, first_only=True)
    if missing.any():
        raise MassTableError(
            f"{nuclide} runs off the mass table: {setup.masses.name} has no Q value for its "
            f"capture to {Nuclide(nuclide.z - 1, nuclide.a)}"
        )
    if (found.kind == SINGLE).any():  # perhaps only for want of the next mass
        whole = follow(model, setup.level, nuclide.z, nuclide.a, b_star.flat[0])
        if len(whole.reactions.z) == 1:
            notes += off_table_notes(setup, whole, *nuclide)
    columns = {
        "pressure": found.pressure,
        "n_b": found.n_b,
        "rho": found.rho(model),
        "heat": found.heat,
    }
    table = ResultTable.build("threshold", columns, _meta(setup, nuclide, b_star, notes))
    table.meta["mass_source"] = model.masses.source(found.entries[:1].ravel())
    return CaptureThreshold(
        b_star=b_star,
        gamma_e=found.gamma.reshape(b_star.shape),
        kind=np.array(KINDS)[found.kind].reshape(b_star.shape),
        meta=table.meta,
        **{name: Quantity(table[name].reshape(b_star.shape), table.unit(name)) for name in columns},
    )
