"""The result of `decay`, as tables."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from magcrust._support.absent import AbsentError
from magcrust._support.types import Floats, Integers
from magcrust.api.crust import Crust
from magcrust.api.decay.notes import BEFORE_EMISSION
from magcrust.api.heat.provenance import chain_sources, remeasured
from magcrust.api.labels import cycle_remark, ft_remark, mass_sources, names, row_notes
from magcrust.api.setup import Setup
from magcrust.api.views import view
from magcrust.captures.chain import EMISSION, KINDS
from magcrust.constants import B_REL, ERG_PER_MEV, SOLAR_MASS, YEAR
from magcrust.crust.buried_field import MAGNETIC_PRESSURE
from magcrust.crust.eos import matter, on_grid
from magcrust.crust.layers import BOTTOM, TOP
from magcrust.errors import InputError, with_flags
from magcrust.io.results.catalogue.kinds import PRESSURE
from magcrust.io.results.table import ResultTable
from magcrust.io.source import HeatSource
from magcrust.star.buried_structure import BuriedStructure
from magcrust.star.no_heat import NO_HEAT
from magcrust.star.run import Problem, Run
from magcrust.star.structure import BARYON_MASS
from magcrust.star.times import cumulative, midpoints, rate

if TYPE_CHECKING:
    from astropy.table import QTable

    from magcrust.star.net import NetRun

# The table of rates has bins of so many time steps, and shells even in log ρ.
_STEPS_A_BIN, _SHELLS_A_DECADE, _FEWEST_SHELLS = 10, 10, 20
# The source table has shells even in log P, and others even in P within each layer.
_SOURCE_SHELLS_A_DECADE, _SOURCE_SHELLS_A_LAYER, _MOST_SOURCE_STEPS = 10, 8, 2000
_NEGLIGIBLE = 1e-10  # of the neutrinos' energy: a reaction that only warmth opens is left out
_WARM_ONLY = "it stays closed in cold matter: pressure and rho are its threshold at the end"
_LAGS = "at these rates under half of the nuclei that energy counts have captured by the end"
_INSIDE = 1e-12  # so far inside a shell, its density is its own and not its neighbour's


def emitted_share(problem: Problem, run: Run) -> Floats:
    """The share of the crust's baryons that has reached neutron emission, at each time."""
    emitted = run.baryons[problem.reactions.kind == EMISSION].sum(axis=0)
    return np.minimum(
        emitted / problem.structure.baryons(problem.layers.pressure[-1:, BOTTOM]), 1.0
    )


@dataclass(frozen=True, eq=False, repr=False)
class Heating:
    """What a decaying field does to a crust. `decay` makes one.

    Attributes
    ----------
    history : QTable
        Power and cumulative energy against time, local and redshifted.
    reactions : QTable
        Which reaction fires when and where.
    layers : QTable
        When each layer first captures, and what it releases.
    rates : QTable
        The heating rate per volume, by time and shell.
    transitions : QTable
        With a temperature, the weak transitions behind the net heat, as in `weak_transitions`.
    source : HeatSource
        The cumulative heat over time and baryon mass, for a cooling code.
    """

    _crust: Crust
    _setup: Setup
    _problem: Problem
    _run: Run
    _meta: dict[str, Any]
    _net: "NetRun | None" = None  # with a temperature
    _remarks: tuple[str, ...] = ()  # the notes that were no warning, which the command prints

    if TYPE_CHECKING:
        # `decay` is typed as giving a Heating. With samples or a range, it has these too.
        @property
        def totals(self) -> "QTable": ...
        @property
        def samples(self) -> "QTable": ...
        @property
        def influence(self) -> "QTable": ...
        @property
        def cooling_share(self) -> float: ...

    def __repr__(self) -> str:
        telling = (NO_HEAT, BEFORE_EMISSION)
        why = "".join(f"; {note}" for note in self._remarks if note.startswith(telling))
        return f"<Heating: {self._summary()}{why}>"

    def _repr_html_(self) -> str:
        tables = {"layers": self._layers(), "history": self._history()}
        return view("Heating", self._meta, tables, [self._summary()])

    def _summary(self) -> str:
        cold = f"{self._run.energy.sum():.3g} erg by {self._run.time[-1]:.3g} yr"
        return f"{cold} if cold, net {self._net.energy.sum():.3g} erg" if self._net else cold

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

    @cached_property
    def transitions(self) -> "QTable":
        """The weak transitions behind the net heat; they need a temperature."""
        try:
            return self._transitions().to_qtable()
        except InputError as error:
            raise AbsentError(with_flags(error)) from None

    def _transitions(self) -> ResultTable:
        from magcrust.api.weak_transitions import reaction_pairs, transitions_table

        found = self._problem.reactions
        parents = reaction_pairs(names(found.z, found.a).tolist(), found.kind)
        return transitions_table(self._setup, parents, self._meta)

    @cached_property
    def source(self) -> HeatSource:
        """The heat released up to each time above each baryon mass; net, with a temperature."""
        run, shells = self._run, self._source_shells()
        times = self._every(-(-(len(run.time) - 1) // _MOST_SOURCE_STEPS))
        energy = cumulative(cumulative((self._net or run).heat.binned(times, shells)).T).T
        grams = self._problem.structure.baryons(shells) * BARYON_MASS * SOLAR_MASS
        return HeatSource(run.time[times] / self._surface_lapse * YEAR, grams, energy, self._meta)

    @property
    def _surface_lapse(self) -> float:
        return self._problem.structure.lapse(np.zeros(1)).item()

    def _every(self, steps: int) -> Integers:
        """The indices of times so many steps apart, and of the last."""
        last = len(self._run.time) - 1
        return np.append(np.arange(0, last, steps), last)

    def _magnetic_energy(self) -> float:
        """The field's energy in the crust at the start, in erg."""
        structure = self._problem.structure
        if isinstance(structure, BuriedStructure):
            pressure = structure.magnetic_pressure()
        else:
            pressure = MAGNETIC_PRESSURE * self._crust.b_star**2
        return pressure * PRESSURE.factor * structure.at(self._crust._drip).volume.item()

    def _history(self) -> ResultTable:
        run, problem, crust = self._run, self._problem, self._crust
        remaining, lapse = problem.law.remaining(run.time), self._surface_lapse
        local, redshifted = run.energy.sum(axis=0), run.redshifted.sum(axis=0)
        magnetic = (1 - remaining) * (1 + remaining) * self._magnetic_energy()
        columns = {
            "time": run.time,
            "b_star": remaining * crust.b_star,
            "field": remaining * crust.b_star * B_REL,
            "power": rate(run.time, local) / YEAR,
            "energy": cumulative(local),
            "time_inf": run.time / lapse,
            "power_inf": rate(run.time, redshifted) * lapse / YEAR,
            "energy_inf": cumulative(redshifted),
            "magnetic_energy": magnetic,
            "heat_share": cumulative(local) / np.where(magnetic > 0, magnetic, np.nan),
            "emitted_share": emitted_share(problem, run),
        }
        if crust._buried:
            columns["remaining"] = remaining
            columns["buried_field"] = remaining * crust._horizontal_at_drip * B_REL
        if net := self._net:
            local, redshifted = net.energy.sum(axis=0), net.redshifted.sum(axis=0)
            neutrinos = net.neutrinos.sum(axis=0)
            columns |= {
                "temperature": net.kelvin,
                "net_power": rate(run.time, local) / YEAR,
                "net_energy": cumulative(local),
                "net_power_inf": rate(run.time, redshifted) * lapse / YEAR,
                "net_energy_inf": cumulative(redshifted),
                "neutrino_power": rate(run.time, neutrinos) / YEAR,
                "neutrino_energy": cumulative(neutrinos),
            }
        return ResultTable.build("decay", columns, self._meta)

    def _first_b_star(self) -> Floats:
        """By reaction, the field in the matter that goes first; at the end, if none does."""
        run, problem = self._run, self._problem
        time = np.where(np.isnan(run.start), run.time[-1], run.start)
        return problem.loading.load(run.beginning.p0, problem.law.remaining(time)).b_star

    def _reactions(self) -> ResultTable:
        run, found, layers = self._run, self._problem.reactions, self._problem.layers
        nuclei, energy = np.diff(run.baryons).sum(axis=1) / found.a, run.energy.sum(axis=1)
        reacts, b_star = nuclei > 0, self._first_b_star()
        place = self._problem.structure.at(run.beginning.p0)
        columns = {
            "layer": names(layers.z, layers.a)[found.lane],
            "parent": names(found.z, found.a),
            "product": names(*found.product),
            "kind": np.array(KINDS)[found.kind],
            "time_start": run.start,
            "time_end": run.end,
            "b_star_start": np.where(np.isnan(run.start), np.nan, b_star),
            "pressure": run.beginning.pressure,
            "rho": run.beginning.rho,
            "depth": place.depth,
            "column_density": place.column,
            "nuclei": nuclei,
            "heat": np.divide(energy / ERG_PER_MEV, nuclei, out=found.heat.copy(), where=reacts),
            "energy": energy,
            "mass_source": mass_sources(layers.model.masses, found.entries),
        }
        if buried := self._crust._buried:
            columns["weight"], columns["field"] = buried.weight(run.beginning.p0), b_star * B_REL
            # The threshold is taken a moment after the start, which may be a rounding too high.
            columns["pressure"] = np.where(
                reacts, np.minimum(columns["pressure"], columns["weight"]), columns["pressure"]
            )
        remarks = remeasured(self._setup, found, b_star)
        if net := self._net:
            lost = net.neutrinos.sum(axis=1)
            columns["net_energy"], columns["neutrino_energy"] = net.energy.sum(axis=1), lost
            columns["ft_source"] = np.array(net.ft_source, str)
            warm_only = ~reacts & (lost > _NEGLIGIBLE * lost.sum())
            lags = (found.kind != EMISSION) & (net.nuclei < nuclei / 2)
            remarks |= ft_remark(columns["ft_source"]) | {_WARM_ONLY: warm_only, _LAGS: lags}
            cools = columns["net_energy"] < -_NEGLIGIBLE * lost.sum()
            remarks |= cycle_remark(layers.model.masses, found, cools)
            reacts |= warm_only
        columns["note"] = row_notes(remarks) if remarks else np.full(len(reacts), "")
        rows = np.flatnonzero(reacts)
        rows = rows[np.argsort(run.start[rows], kind="stable")]
        return ResultTable.build("decay-reactions", columns, self._meta).take(rows)

    def _layers(self) -> ResultTable:
        run, found, layers = self._run, self._problem.reactions, self._problem.layers
        count, baryons = len(layers.entry), self._problem.structure.layer_baryons
        start, b_star = np.full((2, count), np.nan)
        reacting, first = np.unique(found.lane, return_index=True)
        start[reacting] = run.start[first]
        b_star[reacting] = np.where(np.isnan(run.start), np.nan, self._first_b_star())[first]
        emitted = np.where(found.kind == EMISSION, run.baryons[:, -1], 0.0)
        emitted = np.bincount(found.lane, emitted, count)
        columns = {
            "layer": names(layers.z, layers.a),
            "time_start": start,
            "b_star_start": b_star,
            "field_start": b_star * B_REL,
            "baryon_mass": baryons * BARYON_MASS,
            "energy": np.bincount(found.lane, run.energy.sum(axis=1), count),
            "emitted_share": emitted / np.where(baryons > 0, baryons, 1.0),
            "mass_source": chain_sources(layers, found),
        }
        if net := self._net:
            columns["net_energy"] = np.bincount(found.lane, net.energy.sum(axis=1), count)
            columns["neutrino_energy"] = np.bincount(found.lane, net.neutrinos.sum(axis=1), count)
        return ResultTable.build("decay-layers", columns, self._meta)

    def _rate_shells(self) -> Floats:
        """Pressures in the initial crust, about evenly spaced in log ρ."""
        grid = on_grid(self._problem.layers, 400)
        count = max(round(_SHELLS_A_DECADE * np.log10(grid.rho[-1] / grid.rho[0])), _FEWEST_SHELLS)
        targets = np.geomspace(grid.rho[0], grid.rho[-1], count + 1)[1:-1]
        inner = np.interp(targets, np.maximum.accumulate(grid.rho), grid.pressure)
        return np.unique([0.0, *inner, *self._crust._drip])

    def _source_shells(self) -> Floats:
        pressure = self._problem.layers.pressure
        within = np.linspace(pressure[:, TOP], pressure[:, BOTTOM], _SOURCE_SHELLS_A_LAYER + 1)
        low, drip = within[1, 0] / 10, pressure[-1, BOTTOM]
        spread = np.geomspace(low, drip, round(_SOURCE_SHELLS_A_DECADE * np.log10(drip / low)) + 2)
        shells = np.union1d(within, spread[:-1])
        return shells[np.diff(shells, append=np.inf) > 1e-9 * shells]

    def _rates(self) -> ResultTable:
        run, layers, structure = self._run, self._problem.layers, self._problem.structure
        shells, times = self._rate_shells(), self._every(_STEPS_A_BIN)
        volume, middle = np.diff(structure.at(shells).volume), structure.at(midpoints(shells))
        time = run.time[times, None]
        seconds = np.diff(time, axis=0) * YEAR
        energy, weighted = (x.binned(times, shells) for x in (run.heat, run.heat_times_rho))
        columns = {
            "time": midpoints(time.T).T,
            "rho": matter(layers, midpoints(shells)).rho,
            "heating_rate": energy / (seconds * volume),
            "time_start": time[:-1],
            "time_end": time[1:],
            "rho_min": matter(layers, shells[:-1] * (1 + _INSIDE)).rho,
            "rho_max": matter(layers, shells[1:] * (1 - _INSIDE)).rho,
            "depth": middle.depth,
            "column_density": middle.column,
            "volume": volume,
            "rho_capture": weighted / np.where((energy > 0) & (weighted > 0), energy, np.nan),
        }
        if self._net:
            columns["net_heating_rate"] = self._net.heat.binned(times, shells) / (seconds * volume)
        flat = {name: np.broadcast_to(x, energy.shape).ravel() for name, x in columns.items()}
        return ResultTable.build("decay-rates", flat, self._meta)
