"""Heating as the field decays."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.fields import field_notes
from magcrust._support.inputs import number, whole
from magcrust.api.arguments import (
    NumberLike,
    Transitions,
)
from magcrust.api.captures import off_table_notes
from magcrust.api.crust import Crust, require_crust
from magcrust.api.history import FieldHistory
from magcrust.api.labels import mass_sources, names
from magcrust.api.setup import LevelFiles
from magcrust.captures.chain import EMISSION, KINDS, follow_layers
from magcrust.constants import B_REL, ERG_PER_MEV, YEAR
from magcrust.crust.eos import matter, on_grid
from magcrust.errors import DataWarning, InputError, warn
from magcrust.io.loading import ByNuclide
from magcrust.io.results.table import ResultTable
from magcrust.star.decay import MAGNETIC_PRESSURE, Decay, Run, cumulative, midpoints
from magcrust.star.laws import DecayLaw, ExponentialDecay
from magcrust.star.structure import BARYON_MASS

if TYPE_CHECKING:
    from astropy.table import QTable

DEFAULT_STEPS = 800
UPPER_LIMIT = (
    "This model goes beyond Chamel & Fantina (2022) and is an upper limit: the field is uniform, "
    "and neutrinos carry nothing away."
)
_LONGEST = 1e15  # yr
_STEPS_A_BIN, _SHELLS_A_DECADE = 10, 10


@dataclass(frozen=True, eq=False, repr=False)
class Heating:
    """What a decaying field does to a crust. `decay` makes one."""

    _decay: Decay
    _run: Run
    _meta: dict[str, Any]

    def __repr__(self) -> str:
        return f"<Heating: {self._run.energy.sum():.3g} erg by {self._run.time[-1]:.3g} yr>"

    def _history(self) -> ResultTable:
        run, layers, structure = self._run, self._decay.layers, self._decay.structure
        surface, drip = np.zeros(1), layers.pressure[-1:, 1]
        crust = structure.at(drip)
        energy = cumulative(run.energy.sum(axis=0))
        magnetic = (run.b_star[0] ** 2 - run.b_star**2) * MAGNETIC_PRESSURE * crust.volume
        emitted = run.baryons[self._decay.reactions.kind == EMISSION].sum(axis=0)
        lapse = structure.lapse(surface)
        redshifted = (run.energy * run.lapse).sum(axis=0)
        columns = {
            "time": run.time,
            "b_star": run.b_star,
            "field": run.b_star * B_REL,
            "power": run.rate(np.diff(energy)) / YEAR,
            "energy": energy,
            "time_inf": run.time / lapse,
            "power_inf": run.rate(redshifted) * lapse / YEAR,
            "energy_inf": cumulative(redshifted),
            "magnetic_energy": magnetic,
            "heat_share": energy / np.where(magnetic > 0, magnetic, np.nan),
            "emitted_share": np.minimum(emitted / crust.baryons, 1.0),
        }
        return ResultTable.build("decay", columns, self._meta)

    def _b_star_at(self, time: np.ndarray) -> np.ndarray:
        return np.where(np.isnan(time), np.nan, self._decay.field(np.nan_to_num(time))[0])

    def _reactions(self) -> ResultTable:
        run, found, layers = self._run, self._decay.reactions, self._decay.layers
        k = np.flatnonzero(run.nuclei > 0)
        k = k[np.argsort(run.events[k, 0], kind="stable")]
        start, end = run.events[k].T
        first = np.minimum(np.searchsorted(run.time, start), len(run.time) - 1)
        place = self._decay.structure.at(run.front[k, 0])
        energy = run.energy[k].sum(axis=1)
        masses = layers.model.masses
        columns = {
            "layer": names(layers.z, layers.a)[found.lane[k]],
            "parent": names(found.z, found.a)[k],
            "product": names(*found.product)[k],
            "kind": np.array(KINDS)[found.kind[k]],
            "time_start": start,
            "time_end": end,
            "b_star_start": self._b_star_at(start),
            "pressure": run.pressure[k, first],
            "rho": run.rho[k, first],
            "depth": place.depth,
            "column_density": place.column,
            "nuclei": run.nuclei[k],
            "heat": energy / (run.nuclei[k] * ERG_PER_MEV),
            "energy": energy,
            "mass_source": mass_sources(masses, found.entries[k]),
        }
        return ResultTable.build("decay-reactions", columns, self._meta)

    def _layers(self) -> ResultTable:
        run, found, layers = self._run, self._decay.reactions, self._decay.layers
        count = len(layers.entry)
        baryons = self._decay.structure.layer_baryons
        start = np.full(count, np.nan)
        np.fmin.at(start, found.lane, run.events[:, 0])
        b_star = self._b_star_at(start)
        emitted = np.bincount(found.lane, run.baryons[:, -1] * (found.kind == EMISSION), count)
        columns = {
            "layer": names(layers.z, layers.a),
            "time_start": start,
            "b_star_start": b_star,
            "field_start": b_star * B_REL,
            "baryon_mass": baryons * BARYON_MASS,
            "energy": np.bincount(found.lane, run.energy.sum(axis=1), count),
            "emitted_share": emitted / np.where(baryons > 0, baryons, 1.0),
            "mass_source": mass_sources(layers.model.masses, layers.entry),
        }
        return ResultTable.build("decay-layers", columns, self._meta)

    def _rates(self) -> ResultTable:
        run, layers = self._run, self._decay.layers
        grid = on_grid(layers, 400)
        count = max(round(_SHELLS_A_DECADE * np.log10(grid.rho[-1] / grid.rho[0])), 20)
        targets = np.geomspace(grid.rho[0], grid.rho[-1], count + 1)[1:-1]
        inner = np.interp(targets, np.maximum.accumulate(grid.rho), grid.pressure)
        shells = np.unique([0.0, *inner, layers.pressure[-1, 1]])
        place = self._decay.structure.at(shells)
        volume = np.diff(place.volume)
        times = np.unique([*range(0, len(run.time), _STEPS_A_BIN), len(run.time) - 1])
        time = run.time[times, None]
        energy = run.binned(run.energy, times, shells)
        weighted = run.binned(run.energy * midpoints(run.rho), times, shells)
        middle = self._decay.structure.at(midpoints(shells))
        columns = {
            "time": midpoints(time.T).T,
            "rho": matter(layers, midpoints(shells)).rho,
            "heating_rate": energy / (np.diff(time, axis=0) * YEAR * volume),
            "time_start": time[:-1],
            "time_end": time[1:],
            "rho_min": matter(layers, shells[:-1] * (1 + 1e-12)).rho,
            "rho_max": matter(layers, shells[1:] * (1 - 1e-12)).rho,
            "depth": middle.depth,
            "column_density": middle.column,
            "volume": volume,
            "rho_capture": weighted / np.where((energy > 0) & (weighted > 0), energy, np.nan),
        }
        flat = {name: np.broadcast_to(x, energy.shape).ravel() for name, x in columns.items()}
        return ResultTable.build("decay-rates", flat, self._meta)

    @cached_property
    def history(self) -> "QTable":
        """Power and cumulative energy against time, local and redshifted."""
        return self._history().to_qtable()

    @cached_property
    def reactions(self) -> "QTable":
        """Which reaction fires when and where, in order of time."""
        return self._reactions().to_qtable()

    @cached_property
    def layers(self) -> "QTable":
        """When each layer first captures, what it releases, and how much of it is lost."""
        return self._layers().to_qtable()

    @cached_property
    def rates(self) -> "QTable":
        """The heating rate in erg/cm³/s, by interval of time and shell of the initial crust."""
        return self._rates().to_qtable()


def _span(crust: Crust, law: DecayLaw, until: Any) -> tuple[float, float]:
    if not isinstance(law, DecayLaw):
        raise InputError(f"law must be one such as magcrust.ExponentialDecay(1e6), not {law!r}")
    start, end = law._span()
    last = (
        min(end, start + _LONGEST) if until is None else number(until, "the end of the run", "yr")
    )
    if not start < last <= start + _LONGEST:
        raise InputError(
            f"the run must end within {_LONGEST:g} yr after {start:g} yr, not at {last:g}"
        )
    if isinstance(law, FieldHistory):
        if last > end * (1 + 1e-12):
            raise InputError(f"the field history ends at {end:g} yr, before {last:g}")
        if abs(law.b_star[0] - crust.b_star) > 1e-3 * crust.b_star:
            raise InputError(
                f"the field history starts at B* = {law.b_star[0]:.6g}, but the crust is at "
                f"{crust.b_star:.6g}; leave out --field and --b-star"
            )
    return start, last


def decay(
    crust: Crust,
    law: DecayLaw | None = None,
    *,
    until: NumberLike | None = None,
    support: NumberLike = 1.0,
    steps: int = DEFAULT_STEPS,
    transitions: Transitions | None = None,
    levels: LevelFiles = None,
    level: ByNuclide | None = None,
) -> Heating:
    """Follow a crust's matter as its field decays. The heat is an upper limit.

    Each element is at the pressure P0 + support · (B0² − B²)/8π, and captures when that reaches
    the threshold at the present field. Reactions don't reverse. Matter that emits neutrons leaves
    the calculation. The field is uniform, and neutrinos carry nothing away.

    Parameters
    ----------
    law
        `ExponentialDecay` (the default, over 1e6 yr), `HallOhmicDecay`, `PowerLawDecay` or a
        `FieldHistory`.
    until
        The end of the run in years. By default, when about 1% of the field is left.
    support
        The share, from 0 to 1, of the lost magnetic pressure that matter takes up.
    steps
        The number of time steps, beside those where a reaction starts or ends.

    The other arguments are those of `heat_sources`.

    >>> from magcrust import outer_crust
    >>> heating = decay(outer_crust(b_star=2000), ExponentialDecay(tau=1e6), until=1e4)
    >>> print(f"{heating.history['energy'][-1]:.1e}")
    6.2e+45 erg
    """
    require_crust(crust)._setup.require_exact("decay")
    law = ExponentialDecay() if law is None else law
    start, end = _span(crust, law, until)
    support, steps = number(support, "the support"), whole(steps, "the steps", 10, 20_000)
    if not 0 <= support <= 1:
        raise InputError(f"the support is a share, from 0 to 1, not {support:g}")
    setup, layers = crust._setup.with_captures(transitions, levels, level), crust._layers
    chains = follow_layers(layers, setup.level)
    notes = off_table_notes(setup, chains, layers.z, layers.a)
    problem = Decay(layers, crust._structure, chains.reactions, law, support)
    run = problem.run(start, end, steps)

    if run.b_star.max() > crust.b_star:
        notes += field_notes(run.b_star.max())
    if (early := np.unique(chains.reactions.lane[run.baryons[:, 0] > 0])).size:
        notes.append(
            f"some of the {', '.join(names(layers.z, layers.a)[early])} is past its threshold from "
            "the start, as layers and Q values take different masses; that heat is not counted"
        )
        warn(notes[-1], DataWarning)
    notes += [*getattr(law, "notes", ()), UPPER_LIMIT]
    settings = {**law._settings(), "until": end, "support": support, "steps": steps}
    return Heating(problem, run, crust._meta(setup, notes, **settings))
