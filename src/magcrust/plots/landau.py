"""Points between a table's rows, so that its curves resolve the Landau thresholds.

The solvers are run again from what the table itself holds, and no file is opened. The new points
are used only if the same steps give back the table's own rows.
"""

from collections.abc import Callable
from itertools import groupby
from typing import Any, NamedTuple

import numpy as np

from magcrust._support.types import Floats
from magcrust.captures.chain import solver
from magcrust.constants import B_REL, ELECTRON_MASS
from magcrust.crust.layers import mass_density
from magcrust.errors import InputError, MagcrustError
from magcrust.io.results.catalogue.kinds import DENSITY, PRESSURE_UNITS
from magcrust.io.results.table import ResultTable
from magcrust.nuclide import Nuclide
from magcrust.plasma import solve
from magcrust.plasma.corrected import named_plasma

MOST_LEVELS = 300  # beyond that many, several oscillations share a pixel
# Where in each level's filling a point is wanted: close together where the curves have their cusp.
_FILLINGS = np.array([0.001, 0.01, 0.03, 0.07, 0.13, 0.22, 0.35, 0.5, 0.7, 0.9, 0.999])
_PASSES = 4  # each aims at the fillings by interpolating between the points so far
_EVEN_POINTS, _EVEN_POINTS_A_LAYER = 600, 80
_HALVINGS, _LEAP = 10, 0.02  # of the whole range of the heat
_NOISE = 1e-9  # MeV
_AGREEMENT = 1e-6

Columns = dict[str, np.ndarray]


class Sampled(NamedTuple):
    """A table's columns, in its units, at some values of its abscissa."""

    columns: Columns
    levels: Floats  # how many Landau levels are filled: (γe² − 1)/2B*


def _levels(s: Floats, b_star: Floats) -> Floats:
    return np.divide(s, 2 * b_star, out=np.full(len(s), np.inf), where=b_star > 0)


def _around_thresholds(sample: Callable[[Floats], Sampled], x: Floats) -> Floats:
    """``x``, and the abscissae at which each level has one of the `_FILLINGS`."""
    wanted = (np.arange(MOST_LEVELS)[:, None] + _FILLINGS).ravel()
    known, levels, aimed = x, sample(x).levels, x[:0]
    for _ in range(_PASSES):
        order = np.argsort(known)
        order = order[np.isfinite(levels[order])]
        if not order.size:
            break
        if levels[order[0]] > levels[order[-1]]:
            order = order[::-1]
        rising = np.maximum.accumulate(levels[order])
        aimed = np.interp(
            wanted[(rising[0] < wanted) & (wanted < rising[-1])], rising, known[order]
        )
        if not aimed.size:
            break
        known, levels = np.append(known, aimed), np.append(levels, sample(aimed).levels)
    return np.union1d(x, aimed)


def _agrees(found: Columns, table: ResultTable) -> bool:
    return all(np.allclose(found[name], table[name], _AGREEMENT, atol=0) for name in found)


def _pressure_factor(table: ResultTable) -> float:
    return PRESSURE_UNITS[table.meta["settings"].get("units", "cgs")].factor


def _ion_mass(rho: Floats, z: int, n_e: Floats, mu: Floats, pressure: Floats) -> Floats:
    """M′ in MeV, from densities in g/cm³: `mass_density` solved for it."""
    return np.median(
        ((rho / DENSITY.factor + pressure) / n_e - mu) * z * ELECTRON_MASS, keepdims=True
    )


def eos_curves(table: ResultTable) -> ResultTable:
    """An equation of state's plotted columns, with rows added in each layer."""
    names = ("pressure", "rho", "adiabatic_index", "nuclide")
    parts = [{name: table[name] for name in names}]
    for nuclide, rows in groupby(range(len(table)), table["nuclide"].__getitem__):
        if added := _within_layer(table.take(list(rows)), *Nuclide.parse(nuclide)):
            parts.append(added | {"nuclide": np.full(len(added["rho"]), nuclide)})
    whole = ResultTable({x: np.concatenate([part[x] for part in parts]) for x in names}, table.meta)
    return whole.take(np.argsort(whole["rho"], kind="stable"))


def _within_layer(layer: ResultTable, z: int, a: int) -> Columns | None:
    settings, factor = layer.meta["settings"], _pressure_factor(layer)
    plasma = _plasma(settings)
    pressures, first, count = np.unique(layer["pressure"], return_index=True, return_counts=True)
    smooth = layer.take(first[count == 1])  # at a jump one pressure has two densities
    if len(pressures) < 2 or not len(smooth) or plasma is None:
        return None
    # A buried field's square rises in step with the pressure.
    b_star = layer["field"] / B_REL if "field" in layer.columns else settings["b_star"]
    squares = np.broadcast_to(b_star, len(layer))[first] ** 2

    def state(pressure: Floats) -> tuple[solve.States, Floats]:
        b_star = np.sqrt(np.interp(pressure, pressures, squares))
        return plasma.states(pressure / factor, b_star, z, a), b_star

    own, _ = state(smooth["pressure"])
    mass = _ion_mass(smooth["rho"], z, own.n, own.mu, smooth["pressure"] / factor)

    def sample(pressure: Floats) -> Sampled:
        found, b_star = state(pressure)
        rho = mass_density(mass, np.array(z), found.n, found.mu, pressure / factor)
        columns = {
            "pressure": pressure,
            "rho": rho * DENSITY.factor,
            "adiabatic_index": found.n * found.dp_dn * factor / pressure,
        }
        return Sampled(columns, _levels(found.s, b_star))

    if not _agrees(sample(smooth["pressure"]).columns, smooth):
        return None
    even = np.geomspace(pressures[0], pressures[-1], _EVEN_POINTS_A_LAYER)
    return sample(_around_thresholds(sample, np.union1d(pressures, even))[1:-1]).columns


def threshold_curves(rows: ResultTable, logarithmic: bool) -> ResultTable:
    """One reaction's density, pressure and heat, with fields added between those of ``rows``."""
    if "corrections" in rows.meta["settings"]:  # they are for zero field alone
        return rows
    try:
        sample = _threshold_sampler(rows)
        if not _agrees(sample(rows["b_star"]).columns, rows):
            return rows
        spaced = np.geomspace if logarithmic else np.linspace
        even = spaced(rows["b_star"][0], rows["b_star"][-1], _EVEN_POINTS)
        fields = _around_thresholds(sample, np.union1d(rows["b_star"], even))
        return ResultTable(_without_steps(sample, fields), rows.meta)
    except MagcrustError:  # the analytic formulas may have no solution between two rows
        return rows


def _without_steps(sample: Callable[[Floats], Sampled], b_star: Floats) -> Columns:
    """Halve each gap across which the heat leaps, as it does where a daughter's density jumps."""
    for _ in range(_HALVINGS):
        columns = sample(b_star).columns
        steep = np.abs(np.diff(columns["heat"])) > max(_LEAP * np.ptp(columns["heat"]), _NOISE)
        if not steep.any():
            break
        b_star = np.union1d(b_star, (b_star[:-1] + b_star[1:])[steep] / 2)
    return columns


def _plasma(settings: dict[str, Any]) -> solve.Plasma | None:
    """The plasma that a result was computed with; None if it had a term that this code lacks."""
    try:
        return named_plasma(settings["madelung"], settings.get("corrections", ()))
    except InputError:
        return None


def _threshold_sampler(rows: ResultTable) -> Callable[[Floats], Sampled]:
    settings, factor = rows.meta["settings"], _pressure_factor(rows)
    z, plasma = Nuclide.parse(rows["parent"][0]).z, solve.Plasma(settings["madelung"])
    onsets = solver(plasma, settings["method"])
    if "gamma_beta" in rows.columns:
        gamma_beta = rows["gamma_beta"][0]
    else:  # at the threshold, parent and daughter have the same Gibbs energy
        pair = plasma.states(rows["pressure"][0] / factor, rows["b_star"][0], [z, z - 1])
        gamma_beta = 1 + np.dot([z, 1 - z], pair.mu)
    double = "kind" not in rows.columns or rows["kind"][0] == "double"

    def state(b_star: Floats) -> tuple[solve.Onsets, Floats, Floats]:
        charges, thresholds, fields, floor = solve.flat(z, gamma_beta, b_star, 0.0)
        found = onsets(charges, thresholds, fields, floor)
        mu = plasma.gibbs_per_electron(found.gamma, found.n, z)
        from_plasma = found.lattice_heat + 2 * found.surplus if double else found.surplus
        return found, mu, ELECTRON_MASS * from_plasma

    own, mu, from_plasma = state(rows["b_star"])
    mass = _ion_mass(rows["rho"], z, own.n, mu, own.pressure)
    from_masses = rows["heat"][0] - from_plasma[0]

    def sample(b_star: Floats) -> Sampled:
        found, mu, from_plasma = state(b_star)
        columns = {
            "b_star": b_star,
            "rho": mass_density(mass, np.array(z), found.n, mu, found.pressure) * DENSITY.factor,
            "pressure": found.pressure * factor,
            "heat": from_masses + from_plasma,
        }
        return Sampled(columns, _levels(found.gamma**2 - 1, b_star))

    return sample
