"""A nuclide's weak rates against density, temperature and field."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes, fields
from magcrust._support.inputs import numbers, whole
from magcrust._support.temperature import DEGENERATE, KELVIN_PER_KT, temperatures_kelvin
from magcrust._support.types import Flags, Floats
from magcrust.api.arguments import (
    FieldsLike,
    Madelung,
    NumberLike,
    NumbersLike,
    Units,
)
from magcrust.api.labels import row_notes
from magcrust.api.setup import Setup
from magcrust.captures import pair_rates
from magcrust.captures.pair_rates import Conditions, IsobarPair, WeakRate
from magcrust.crust.layers import Model
from magcrust.errors import InputError, MassTableError, ValidityWarning, warn
from magcrust.io.loading import DEFAULT_MASSES, ByNuclide, LevelsLike, MassesLike
from magcrust.io.results.catalogue.kinds import DENSITY
from magcrust.io.results.table import ResultTable
from magcrust.io.text.source import TableSource
from magcrust.nuclear.transitions import Transition, daughter_of, ft_source, levels_in
from magcrust.nuclide import Nuclide, NuclideLike
from magcrust.plasma.weak.coulomb import MAX_CHARGE
from magcrust.plasma.weak.process import Process

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_POINTS = 41
MAX_ROWS = 1_000_000
_AROUND_THRESHOLD = 3.0  # the default densities reach this factor to either side of it
_DEFAULT_FROM, _MAX_DENSITY = 1e6, 1e13  # g/cm³
_PRINTED = 1e-8  # a printed surface density is still inside the matter
_WORTH_A_NOTE = 1e-3  # a share of a row's other rates


def weak_rates(
    nuclide: NuclideLike,
    b_star: FieldsLike | None = None,
    *,
    field: FieldsLike | None = None,
    temperature: NumbersLike,
    density: NumbersLike | None = None,
    points: int = DEFAULT_POINTS,
    masses: MassesLike = DEFAULT_MASSES,
    madelung: Madelung = "bcc",
    units: Units = "cgs",
    levels: LevelsLike = None,
    level: ByNuclide | None = None,
    log_ft: NumberLike | None = None,
    strengths: TableSource | None = None,
) -> "QTable":
    """A nuclide's rates of electron capture and β decay, in matter made of it.

    Parameters
    ----------
    nuclide
        A name such as ``"56Cr"``, or ``(Z, A)``.
    b_star, field
        As for `outer_crust`; one field or several.
    temperature
        In K, as Quantities, or as text such as ``"0.3 GK"``; one or several, from 0 to 5e9 K.
    density
        In g/cm³, or as Quantities; one or several.
    points
        With no ``density``, so many, even in log ρ about the capture's threshold.
    masses, madelung, units
        As for `outer_crust`.
    levels, level
        As for `heat_sources`. They say which levels the assumed transitions go to.
    log_ft, strengths
        As for `heat_sources`: the value of an assumed allowed transition, and your own transitions.
        `weak_transitions` shows which ones count.

    Returns
    -------
    QTable
        A row for each field, temperature and density, the last running fastest. ``capture_rate``
        and ``decay_rate`` are the nuclide's own, in 1/s. ``reverse_rate`` is the β decay of the
        capture's daughter, back into it. Each has a neutrino power beside it, in MeV/s.

    Examples
    --------
    >>> row = weak_rates("56Cr", b_star=2000, temperature=3e8, density=1.3e11)[0]
    >>> print(row["daughter"], row["ft_source"])
    56V measured
    """
    setup = Setup.checked(masses, "exact", madelung, units)
    setup = setup.with_transitions(levels, level, log_ft, strengths)
    b_stars = fields(b_star, field)
    return rates_table(nuclide, setup, b_stars, temperature, density, points).to_qtable()


def rates_table(
    nuclide: NuclideLike,
    setup: Setup,
    b_stars: Floats,
    temperature: NumbersLike,
    density: NumbersLike | None = None,
    points: int = DEFAULT_POINTS,
) -> ResultTable:
    """The table of `weak_rates`."""
    own, model = Nuclide.parse(nuclide), setup.model
    above, pair, below = _pairs(setup, own)
    b_stars, kelvins = b_stars.reshape(-1), temperatures_kelvin(temperature).reshape(-1)
    if not (b_stars.size and kelvins.size):
        raise InputError("give at least one field and one temperature")
    if density is None:
        densities = _around_threshold(model, pair, b_stars, points)
    else:
        densities = _checked_densities(model, own, b_stars, density)
    if (rows := b_stars.size * kelvins.size * densities.size) > MAX_ROWS:
        raise InputError(
            f"every field with every temperature and density makes {rows:,} rows; "
            f"the limit is {MAX_ROWS:,}"
        )

    # The pressure doesn't depend on the temperature.
    cold_field, cold_density = np.meshgrid(b_stars, densities, indexing="ij")
    pressure, in_jump = pair_rates.pressure_at(model, own, cold_density, cold_field)
    by_field_and_density = (
        values[:, None] for values in (cold_field, cold_density, pressure, in_jump)
    )
    every = np.broadcast_arrays(kelvins[:, None], *by_field_and_density)
    kelvin, b_star, rho, pressure, in_jump = (values.ravel() for values in every)
    at = Conditions(pressure, b_star, kelvin / KELVIN_PER_KT)

    state = pair_rates.pair_state(model, pair, at)
    own_levels = levels_in(pair.transitions, _beside(setup, pair, above))
    daughter_levels = levels_in(_beside(setup, pair, below), pair.transitions)
    capture = pair_rates.total_rate(Process.CAPTURE, pair, own_levels, state, at)
    reverse = pair_rates.total_rate(Process.DECAY, pair, daughter_levels, state, at)
    decay = WeakRate(np.full(rows, math.nan), np.full(rows, math.nan))
    if above.transitions:
        levels = levels_in(_beside(setup, above, pair), above.transitions)
        decay = pair_rates.total_rate(
            Process.DECAY, above, levels, pair_rates.pair_state(model, above, at), at
        )

    is_hot = at.kt > DEGENERATE * (state.gamma_e - 1)
    source, decay_source = ft_source(pair.transitions), ft_source(above.transitions)
    decay_counts = decay.rate > _WORTH_A_NOTE * np.maximum(capture.rate, reverse.rate)
    remarks = {
        # A narrow screen has no room for `decay_ft_source`.
        f"the ft values of decay_rate are {decay_source}": decay_counts & (decay_source != source),
        "far from degenerate": is_hot,
        "the nearer side of a jump in density": in_jump,
        "captures that emit neutrons are open too, and not counted": state.emits,
    }
    misfits = [setup.transitions_of.misfit(one.parent) for one in (above, pair) if one.transitions]
    remarks |= {text: np.ones(rows, bool) for text in misfits if text}
    columns = {
        "nuclide": np.full(rows, str(own)),
        "daughter": np.full(rows, str(daughter_of(own))),
        "b_star": b_star,
        "temperature": kelvin,
        "rho": rho,
        "pressure": pressure,
        "gamma_e": state.gamma_e,
        "surplus": state.surplus,
        "capture_rate": capture.rate,
        "reverse_rate": reverse.rate,
        "decay_rate": decay.rate,
        "capture_neutrino_power": capture.neutrino_power,
        "reverse_neutrino_power": reverse.neutrino_power,
        "decay_neutrino_power": decay.neutrino_power,
        "ft_source": np.full(rows, source),
        "decay_ft_source": np.full(rows, decay_source),
        "mass_source": np.full(rows, model.masses.source([*pair.entries, *above.entries])),
        "note": row_notes(remarks),
    }
    notes = [*field_notes(b_stars.max()), *_heat_notes(is_hot), *_decay_notes(own, above, model)]
    settings: dict[str, Any] = {"nuclide": str(own)}
    if len(b_stars) == 1:
        settings["b_star"] = float(b_stars[0])
    if len(kelvins) == 1:
        settings["temperature_kelvin"] = float(kelvins[0])
    return ResultTable.build("weak_rates", columns, setup.meta(notes, **settings))


def _pairs(setup: Setup, own: Nuclide) -> list[IsobarPair]:
    """The pairs whose parents are the isobar above, the nuclide itself, and its daughter."""
    model, find = setup.model, setup.transitions_of
    model.masses.entry(own)
    if not 1 < own.z < MAX_CHARGE:
        raise InputError(f"rates need a charge from 2 to {MAX_CHARGE - 1}, and {own} has {own.z}")
    pairs = [
        pair_rates.isobar_pair(model, Nuclide(own.z + step, own.a), find) for step in (1, 0, -1)
    ]
    if not pairs[1].transitions:
        raise MassTableError(
            f"no table of the mass set {model.masses.name} has both {own} and "
            f"{daughter_of(own)}, which its capture needs"
        )
    return pairs


def _beside(setup: Setup, pair: IsobarPair, neighbour: IsobarPair) -> Sequence[Transition]:
    """As `TransitionRule.beside`; a pair without its masses has no transitions."""
    return neighbour.transitions and setup.transitions_of.beside(pair.parent, neighbour.parent)


def _surface(model: Model, nuclide: Nuclide, b_stars: Floats) -> Floats:
    """The density at zero pressure, in g/cm³."""
    return pair_rates.density_at(model, nuclide, np.zeros_like(b_stars), b_stars) * DENSITY.factor


def _around_threshold(model: Model, pair: IsobarPair, b_stars: Floats, points: int) -> Floats:
    points = whole(points, "the number of points", 2, MAX_ROWS)
    opens = pair_rates.threshold_pressure(model, pair, b_stars)
    threshold = pair_rates.density_at(model, pair.parent, opens, b_stars) * DENSITY.factor
    lightest = max(_DEFAULT_FROM, _surface(model, pair.parent, b_stars).max())
    low = max(threshold.min() / _AROUND_THRESHOLD, lightest)
    high = max(threshold.max(), low * _AROUND_THRESHOLD) * _AROUND_THRESHOLD
    return np.geomspace(low, high, points) / DENSITY.factor


def _checked_densities(model: Model, own: Nuclide, b_stars: Floats, density: NumbersLike) -> Floats:
    given = numbers(density, "the density", DENSITY.unit).reshape(-1)
    if not given.size:
        raise InputError("give at least one density")
    surface = _surface(model, own, b_stars)
    if given.min() < surface.max() * (1 - _PRINTED):
        raise InputError(
            f"the density {given.min():g} g/cm3 is below {surface.max():.6g}, which {own} has at "
            f"zero pressure at B* = {b_stars[surface.argmax()]:g}"
        )
    if given.max() > _MAX_DENSITY:
        raise InputError(
            f"the density {given.max():g} g/cm3 is above the limit of {_MAX_DENSITY:g}, "
            "far past neutron drip"
        )
    return given / DENSITY.factor


def _heat_notes(is_hot: Flags) -> list[str]:
    if not is_hot.any():
        return []
    note = (
        f"in {is_hot.sum()} of the {is_hot.size} rows the electrons are far from degenerate: kT is "
        f"over {DEGENERATE:g} of their Fermi kinetic energy. Their chemical potential is that of "
        "cold matter and positrons are left out, so those rates are rough"
    )
    warn(note, ValidityWarning)
    return [note]


def _decay_notes(own: Nuclide, above: IsobarPair, model: Model) -> list[str]:
    """Why the nuclide's own β decay is missing, or too slow."""
    if not above.transitions:
        return [f"{own} has no decay_rate: no table of {model.masses.name} has it with its product"]
    if above.cost > 0 and all(each.daughter_level for each in above.transitions):
        return [
            f"no transition is known or assumed from the ground state of {own} to {above.parent}, "
            "so its decay_rate counts only its excited levels"
        ]
    return []
