"""Capture chains: of one nuclide, and of every layer of a crust."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from magcrust._support.fields import field_notes, fields
from magcrust._support.types import Floats, Integers
from magcrust.api.arguments import FieldsLike, Madelung, Method, NumberLike, Transitions, Units
from magcrust.api.crust import Crust, require_crust
from magcrust.api.labels import labels, mass_sources, names, regimes
from magcrust.api.setup import DEFAULT_COMPRESSION_TIME, LevelFiles, Setup
from magcrust.api.views import threshold_view
from magcrust.captures.chain import EMISSION, KINDS, SINGLE, Chains, follow, follow_layers
from magcrust.constants import B_REL, ERG_PER_MEV
from magcrust.crust.layers import BOTTOM, TOP, Layers
from magcrust.errors import DataWarning, InputError, MassTableError, warn
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, MassesLike
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource
from magcrust.nuclide import Nuclide, NuclideLike
from magcrust.star.structure import BARYON_MASS, Structure

if TYPE_CHECKING:
    from astropy.table import QTable
    from astropy.units import Quantity


_NET_TOTALS = (
    *("net_heat", "net_heat_per_nucleon", "net_heat_slow", "net_heat_fast"),
    *("neutrino_loss", "net_energy"),
)


class CaptureColumns(NamedTuple):
    """Some chains, ready for a table."""

    columns: dict[str, Any]  # by reaction
    notes: list[str]  # on the whole result, and already warned of
    extra_meta: dict[str, Any]


class HeatColumns(NamedTuple):
    """The chains of the layers of one crust or of many, ready for a table."""

    columns: dict[str, Any]  # by reaction
    totals: dict[str, Any]  # by layer
    layer: Integers  # of each reaction
    notes: list[str]  # already warned of
    extra_meta: dict[str, Any]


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


def _reaction_columns(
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
        "the chain runs off the mass table here": last & (chains.missing[found.lane] > 0),
    }
    if setup.transitions == "allowed":
        from magcrust.captures.forbidden import beaten

        years = (setup.rates and setup.rates.compression_time) or DEFAULT_COMPRESSION_TIME
        remarks["a measured forbidden capture would come first"] = beaten(setup.model, found, years)
    notes, extra_meta = [], {}
    if setup.rates:
        from magcrust.api.net_heat import warm_captures

        warm = warm_captures(setup, chains, floor, b_star, with_curves)
        columns, remarks, notes = columns | warm.columns, remarks | warm.remarks, warm.notes
        if with_curves:
            extra_meta["curves"] = warm.curves
    columns["note"] = labels(
        lambda *flags: "; ".join(text for text, on in zip(remarks, flags, strict=True) if on),
        *remarks.values(),
    )
    return CaptureColumns(columns, notes, extra_meta)


def heat_sources(
    crust: Crust,
    *,
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> "QTable":
    """Every capture that each layer's matter goes through under compression, at the crust's field.

    ``heat`` is the most that the chosen transitions can give, and others may give more. With a
    temperature, ``net_heat`` is what stays in the crust, at the rates of the known transitions.

    Parameters
    ----------
    crust
        From `outer_crust`, with no buried field.
    transitions
        ``"ground"`` (the default), or ``"allowed"`` for the daughter's lowest Gamow–Teller level.
    levels
        ENSDF, RIPL or CSV files whose levels go ahead of the shipped ones; implies ``"allowed"``.
    level
        Levels set by hand, by daughter: ``{"56Mn": 0.1105}`` in MeV, or ``"56Mn=110.5keV"``.
    temperature
        In K, from 0 to 5e9. It turns the rates on, and the next three need it.
    compression_time
        The years in which the pressure grows by e; 1e4 by default.
    log_ft
        Of the transitions that no one has measured; 5 by default.
    strengths
        A file or table of your own transitions, which replace all others in the pairs named.

    Returns
    -------
    QTable
        One row a reaction, with heats in MeV per nucleus. A temperature adds ``net_heat``,
        ``neutrino_loss``, ``pressure_half`` and ``ft_source``, and the net heat with the assumed ft
        values ten times larger (``net_heat_slow``) and smaller (``net_heat_fast``).
        `layer_heat` sums the rows by layer.
    """
    return heat_table(
        crust,
        transitions=transitions,
        levels=levels,
        level=level,
        temperature=temperature,
        compression_time=compression_time,
        log_ft=log_ft,
        strengths=strengths,
    ).to_qtable()


def heat_table(
    crust: Crust,
    *,
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> ResultTable:
    """`heat_sources`, without astropy."""
    require_crust(crust)._require_one_field("heat")
    setup = crust._setup.with_captures(transitions, levels, level)
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    found = heat_columns(setup, crust._layers, crust._structure)
    meta = crust._meta(setup, found.notes)
    meta["layers"] = ResultTable.build("totals", found.totals, meta).records()
    return ResultTable.build("heat", found.columns, meta | found.extra_meta)


def heat_columns(setup: Setup, layers: Layers, structure: Structure) -> HeatColumns:
    """The reactions of every layer, and each layer's totals."""
    chains = follow_layers(layers, setup.level)
    found, layer = chains.reactions, chains.reactions.lane
    notes = off_table_notes(setup, chains, layers.z, layers.a)
    top, b_star = layers.pressure[:, TOP], layers.b_star[layers.crust]
    reactions = _reaction_columns(setup, chains, top, b_star, with_curves=len(layers.counts) == 1)
    layer_names, baryons = names(layers.z, layers.a), structure.layer_baryons
    place = structure.at(found.pressure, layers.crust[layer])
    columns = {
        "layer": layer_names[layer],
        **reactions.columns,
        "depth": place.depth,
        "proper_depth": place.proper_depth,
        "column_density": place.column,
        "baryon_mass_above": place.baryons * BARYON_MASS,
        "baryon_mass": baryons[layer] * BARYON_MASS,
        "energy": baryons[layer] * found.heat / found.a * ERG_PER_MEV,
    }
    heat = np.bincount(layer, found.heat, len(baryons))
    totals = {
        "layer": layer_names,
        "rho_min": layers.rho[:, TOP],
        "rho_max": layers.rho[:, BOTTOM],
        "baryon_mass": baryons * BARYON_MASS,
        "heat": heat,
        "heat_per_nucleon": heat / layers.a,
        "energy": baryons * heat / layers.a * ERG_PER_MEV,
    }
    if setup.rates:
        columns["net_energy"] = baryons[layer] * columns["net_heat_per_nucleon"] * ERG_PER_MEV
        for name in _NET_TOTALS:
            totals[name] = np.bincount(layer, columns[name], len(baryons))
    columns["note"] = columns.pop("note")  # it goes last
    totals["mass_source"] = mass_sources(setup.model.masses, layers.entry)
    totals["note"] = np.where(chains.missing > 0, "the chain runs off the mass table", "")
    return HeatColumns(columns, totals, layer, notes + reactions.notes, reactions.extra_meta)


def layer_heat(sources: "QTable") -> "QTable":
    """The total heat of each layer's matter, from its first capture to neutron emission.

    Parameters
    ----------
    sources
        What `heat_sources` returned. The totals are of all its rows, even if you have cut some.

    Returns
    -------
    QTable
        One row a layer: ``heat`` in MeV per nucleus and ``energy`` in erg, with their net
        counterparts if there was a temperature.

    Examples
    --------
    >>> from magcrust import outer_crust
    >>> layer_heat(heat_sources(outer_crust(b_star=2000)))["heat"].unit
    Unit("MeV")
    """
    meta = getattr(sources, "meta", None)
    if not isinstance(meta, dict) or not meta.get("layers"):
        raise InputError("layer_heat takes the table that magcrust.heat_sources() returns")
    rows = meta["layers"]
    columns = {
        name: np.array(["" if row[name] is None else row[name] for row in rows]) for name in rows[0]
    }
    # The rows are in users' units already, so only the units and descriptions are taken from here.
    about = {name: meta[name] for name in ("settings", "sources", "notes")}
    return replace(ResultTable.build("totals", columns, about), columns=columns).to_qtable()


def _start(
    nuclide: NuclideLike, b_star: Any, field: Any, setup: Setup
) -> tuple[Nuclide, np.ndarray, list[str]]:
    nuclide, b_star = Nuclide.parse(nuclide), fields(b_star, field)
    setup.model.masses.entry(nuclide)
    return nuclide, b_star, field_notes(b_star.max(initial=0.0))


def _meta(setup: Setup, nuclide: Nuclide, b_star: np.ndarray, notes: list[str]) -> dict[str, Any]:
    if b_star.ndim:
        return setup.meta(notes, nuclide=str(nuclide), fields=b_star.size)
    return setup.meta(notes, b_star=float(b_star), nuclide=str(nuclide))


def capture_chain(
    nuclide: NuclideLike,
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
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> "QTable":
    """One nuclide's captures from zero pressure down to neutron emission.

    Parameters
    ----------
    nuclide
        A name such as ``"56Fe"``, or ``(Z, A)``.
    b_star, field
        As for `outer_crust`. An array gives the chain at each field, with a ``b_star`` column.
    masses, method, madelung, units
        As for `outer_crust`.
    transitions, levels, level, temperature, compression_time, log_ft, strengths
        As for `heat_sources`.

    Returns
    -------
    QTable
        One row a reaction, with its threshold and its heat in MeV per nucleus: the most that the
        chosen transitions can give. A temperature adds the net heat, as in `heat_sources`.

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
        temperature=temperature,
        compression_time=compression_time,
        log_ft=log_ft,
        strengths=strengths,
    ).to_qtable()


def chain_table(
    nuclide: NuclideLike,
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
    temperature: NumberLike | None = None,
    compression_time: NumberLike | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> ResultTable:
    """`capture_chain`, without astropy."""
    setup = Setup.checked(masses, method, madelung, units).with_captures(transitions, levels, level)
    setup = setup.with_compression(temperature, compression_time, log_ft, strengths)
    nuclide, b_star, notes = _start(nuclide, b_star, field, setup)
    if b_star.ndim > 1:
        raise InputError("a table takes one field or a flat list of them; threshold() takes more")
    chains = follow(setup.model, setup.level, nuclide.z, nuclide.a, b_star)
    notes += off_table_notes(setup, chains, *nuclide)
    of_lane = b_star.reshape(-1)
    found = _reaction_columns(
        setup, chains, np.zeros(b_star.size), of_lane, with_curves=not b_star.ndim
    )
    meta = _meta(setup, nuclide, b_star, notes + found.notes) | found.extra_meta
    if not b_star.ndim:
        return ResultTable.build("capture", found.columns, meta)
    of_row = of_lane[chains.reactions.lane]
    columns = {"b_star": of_row, "field": of_row * B_REL, **found.columns}
    return ResultTable.build("sweep", columns, meta)


@dataclass(frozen=True, eq=False)
class CaptureThreshold:
    """A nuclide's first reaction. Every array has the shape of the fields given to `threshold`.

    Attributes
    ----------
    b_star
        The fields, in units of B_rel.
    pressure
        Where the reaction opens: in dyn/cm², or in MeV/fm³ with ``units="nuclear"``.
    n_b, rho
        The parent's baryon density there, in fm⁻³, and its mass density, in g/cm³.
    gamma_e
        The electrons' Fermi energy there, over m_e c².
    heat
        In MeV per nucleus: the most that the chosen transitions can give.
    kind
        ``"double"``, ``"single"`` or ``"neutron-emission"``.
    meta
        The settings, sources and notes.
    """

    b_star: np.ndarray
    pressure: "Quantity"
    n_b: "Quantity"
    rho: "Quantity"
    gamma_e: np.ndarray
    heat: "Quantity"
    kind: np.ndarray
    meta: dict[str, Any]

    def _repr_html_(self) -> str:
        return threshold_view(self)


def threshold(
    nuclide: NuclideLike,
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

    Parameters
    ----------
    nuclide, masses, method, madelung, units, transitions, levels, level
        As for `capture_chain`. The matter is cold, and the capture instant.
    b_star, field
        As for `outer_crust`, but an array of any shape.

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
