"""Every column of `decay`'s four tables, against following the elements of each layer."""

from functools import cache, cached_property

import numpy as np
import second_way
from astropy import constants as c
from astropy import units as u
from column_checks import INTEGRATED, Near, check_command, check_table, in_both_units, plain
from numpy.polynomial import Chebyshev
from second_way import B_REL, PRESSURE, STAR

import magcrust

# The field falls by a tenth and one Landau level stays enough. By the end some layers are gone,
# some are part of the way through a reaction, and the top ones have reactions left.
B0, TAU, SUPPORT, UNTIL = 2000, 2e4, 0.01, 2000.0
LINE = (
    f"decay --b-star {B0} --tau {TAU} --support {SUPPORT} --until {UNTIL} "
    f"--mass {STAR['mass']} --radius {STAR['radius']}"
)
STEPPED = 2e-4  # the package's time steps, on top of its integrals over the star


def b_star_at(time):
    return B0 * np.exp(-time / TAU)


def lost_pressure(time):
    return ((B0**2 - b_star_at(time) ** 2) * B_REL**2 / (2 * c.mu0)).to("erg / cm3")


def compression(time):
    return SUPPORT * (lost_pressure(time) / PRESSURE).to_value("")


def running_total(per_element):
    return np.append(0, np.cumsum(per_element))


def middles(values):
    return (values[1:] + values[:-1]) / 2


class Passage:
    """One reaction's way up through its layer. Arrays run over the elements' edges, upwards."""

    def __init__(self, layers, layer, reaction, previous):
        self.layer, self.reaction = layer, reaction
        self.start = np.linspace(layers.bottom[layer], layers.top[layer], 201)
        times = np.linspace(0, 4 * UNTIL, 10_000)  # long enough for all the matter to react
        needed = Chebyshev.interpolate(
            lambda time: reaction.threshold(b_star_at(time)) - compression(time), 8, times[[0, -1]]
        )(times)
        assert needed[-1] < self.start[-1] < self.start[0] < needed[0]
        self.time = np.maximum(np.interp(-self.start, -needed, times), previous)
        self.pressure = self.start + compression(self.time)
        self.baryons = running_total(-np.diff(layers.above("baryons", self.start).value))
        heat = reaction.heat(self.pressure, b_star_at(self.time)).to_value("erg")
        released = np.diff(self.baryons) / reaction.a * middles(heat)
        self.energy = running_total(released)
        self.redshifted = running_total(released * layers.lapse(middles(self.start)))

    def by(self, time, what):
        return np.interp(time, self.time, getattr(self, what))

    @cached_property
    def rho(self):
        """Of the parent as it reacts; after the run, the last within it stands in."""
        time = np.minimum(self.time, UNTIL * 1.01)
        z, a = self.reaction.z, self.reaction.a
        return second_way.matter(self.by(time, "pressure"), z, a, b_star_at(time)).rho

    @cached_property
    def weighted(self):
        return running_total(np.diff(self.energy) * middles(self.rho.value))


@cache
def passages():
    found = []
    for layer, reaction in second_way.layer_chains(B0):
        previous = found[-1].time if found and found[-1].layer == layer else 0.0
        found.append(Passage(second_way.crust(B0), layer, reaction, previous))
    return found


def total(what, time, among=None):
    return sum((x.by(time, what) for x in (passages() if among is None else among)), 0.0 * time)


def within_the_run(time):
    return np.where(np.array(time) < UNTIL, time, np.nan)


@cache
def heating(units):
    crust = magcrust.outer_crust(B0, units=units, **STAR)
    return magcrust.decay(crust, magcrust.ExponentialDecay(TAU), until=UNTIL, support=SUPPORT)


def check(cli, name, expected, units):
    check_table(getattr(heating(units), name), expected, units)
    return check_command(cli, f"{LINE} --table {name} --units {units}", expected, units)


def of_the_peak(values, share=STEPPED):
    return Near(values, STEPPED, share * np.nanmax(np.asarray(values)))


@in_both_units
def test_history(cli, units):
    layers, history = second_way.crust(B0), heating(units).history
    time = plain(history["time"])  # the package picks the times
    assert (time[0], time[-1]) == (0, UNTIL)
    assert (np.diff(time) > 0).all()
    before, after = np.append(0, time[:-1]), np.append(time[1:], UNTIL)

    def power(what):
        mean = (total(what, after) - total(what, before)) / (after - before)
        return (mean * u.erg / u.yr).to("erg / s")

    surface, energy = layers.lapse(np.array(0.0)), total("energy", time) * u.erg
    magnetic = lost_pressure(time) * layers.above("volume", layers.bottom[-1])
    emitted = total("baryons", time, [x for x in passages() if x.reaction.neutrons])
    expected = {
        "time": time * u.yr,
        "b_star": b_star_at(time),
        "field": b_star_at(time) * B_REL,
        "power": of_the_peak(power("energy")),
        "energy": of_the_peak(energy, 1e-5),
        "time_inf": time / surface * u.yr,
        "power_inf": of_the_peak(power("redshifted") * surface),
        "energy_inf": of_the_peak(total("redshifted", time) * u.erg, 1e-5),
        "magnetic_energy": Near(magnetic, INTEGRATED),
        "heat_share": of_the_peak(energy / np.where(time > 0, magnetic, np.nan)),
        "emitted_share": of_the_peak(emitted / layers.baryons.sum().value, 1e-5),
    }
    settings = check(cli, "history", expected, units)["settings"]
    assert (settings["tau"], settings["until"], settings["support"]) == (TAU, UNTIL, SUPPORT)


@in_both_units
def test_reactions(cli, units):
    cold = magcrust.heat_sources(magcrust.outer_crust(B0))  # its notes have their own tests
    notes = {row["parent"]: row["note"] * row["note"].startswith("AME2020") for row in cold}
    layers = second_way.crust(B0)
    begun = sorted((x for x in passages() if x.time[0] < UNTIL), key=lambda x: x.time[0])
    start, end = np.array([(x.time[0], x.time[-1]) for x in begun]).T
    assert len(begun) < len(passages())
    assert (end > UNTIL).any()
    layer = [x.layer for x in begun]
    nuclei = np.array([x.by(UNTIL, "baryons") / x.reaction.a for x in begun])
    energy = [x.by(UNTIL, "energy") for x in begun] * u.erg
    expected = {
        "layer": layers.names[layer],
        "parent": [second_way.name(x.reaction.z, x.reaction.a) for x in begun],
        "product": [x.reaction.product for x in begun],
        "kind": [x.reaction.kind for x in begun],
        "time_start": Near(start * u.yr, STEPPED),
        "time_end": Near(within_the_run(end) * u.yr, STEPPED),
        "b_star_start": Near(b_star_at(start), 1e-5),
        "pressure": Near([x.pressure[0] for x in begun] * PRESSURE, 1e-5),
        "rho": Near(u.Quantity([x.rho[0] for x in begun]), 1e-5),
        "depth": Near(layers.above("depth", layers.bottom[layer]), INTEGRATED),
        "column_density": Near(layers.above("column_density", layers.bottom[layer]), INTEGRATED),
        "nuclei": Near(nuclei, STEPPED),
        "heat": Near((energy / nuclei).to("MeV"), 1e-5, 1e-5),
        "energy": of_the_peak(energy, 1e-6),
        "mass_source": [x.reaction.mass_source for x in begun],
        "note": [notes[second_way.name(x.reaction.z, x.reaction.a)] for x in begun],
    }
    check(cli, "reactions", expected, units)


@in_both_units
def test_layers(cli, units):
    layers = second_way.crust(B0)
    chains = [[x for x in passages() if x.layer == i] for i in range(len(layers.z))]
    start = within_the_run([chain[0].time[0] for chain in chains])
    emitted = np.array([chain[-1].by(UNTIL, "baryons") for chain in chains]) / layers.baryons
    assert emitted.min() == 0 < emitted[emitted < 0.99].max()
    expected = {
        "layer": layers.names,
        "time_start": Near(start * u.yr, STEPPED),
        "b_star_start": Near(b_star_at(start), 1e-5),
        "field_start": Near(b_star_at(start) * B_REL, 1e-5),
        "baryon_mass": Near((layers.baryons * c.u).to("solMass"), INTEGRATED),
        "energy": of_the_peak([total("energy", UNTIL, chain) for chain in chains] * u.erg, 1e-6),
        "emitted_share": of_the_peak(emitted),
        "mass_source": second_way.chain_sources(B0),
    }
    check(cli, "layers", expected, units)


def pressure_at(layers, rho):
    """By bisection. A density within a jump is at the boundary's pressure."""
    low, high = np.zeros(len(rho)), np.full(len(rho), layers.bottom[-1])
    for _ in range(45):
        middle = (low + high) / 2
        above = layers.matter(middle).rho > rho
        low, high = np.where(above, low, middle), np.where(above, middle, high)
    return high


def in_cells(what, times, shells):
    """How much falls in each [interval of time, shell]."""
    cells = 0.0
    for x in passages():
        deeper = np.interp(-shells, -x.start, getattr(x, what))
        earlier = x.by(times, what)[:, None]
        overlap = np.minimum(earlier[1:], deeper[:-1]) - np.maximum(earlier[:-1], deeper[1:])
        cells += np.maximum(overlap, 0)
    return cells


@cache
def expected_rates():
    layers, rates = second_way.crust(B0), heating("cgs").rates
    # The package picks the edges; they must tile the run and the crust.
    times = np.append(0, np.unique(plain(rates["time_end"])))
    inner = pressure_at(layers, np.unique(rates["rho_max"])[:-1])
    shells = np.concatenate([[0], inner, layers.bottom[-1:]])
    assert times[-1] == UNTIL
    volume, middle = np.diff(layers.above("volume", shells)), middles(shells)
    energy = in_cells("energy", times, shells)
    rate = (energy * u.erg / (np.diff(times)[:, None] * u.yr * volume)).to("erg / (s cm3)")
    # Where a front only grazes a cell, the two ways may differ on whether it has any heat.
    found = plain(rates["rho_capture"]).reshape(energy.shape)
    grazed = (energy < 1e-4 * energy.max()) & (
        plain(rates["heating_rate"]).reshape(energy.shape) + energy > 0
    )
    rho_capture = in_cells("weighted", times, shells) / np.where(energy > 0, energy, np.nan)
    rho_capture = np.where(grazed, found, rho_capture)

    def each_cell(values):
        return np.broadcast_to(values, energy.shape, subok=True).ravel()

    return {
        "time": each_cell(middles(times)[:, None] * u.yr),
        "time_start": each_cell(times[:-1, None] * u.yr),
        "time_end": each_cell(times[1:, None] * u.yr),
        "rho": each_cell(layers.matter(middle).rho),
        "rho_min": Near(each_cell(layers.matter(shells[:-1] * (1 + 1e-7)).rho), 1e-6),
        "rho_max": Near(each_cell(layers.matter(shells[1:] * (1 - 1e-7)).rho), 1e-6),
        "depth": Near(each_cell(layers.above("depth", middle)), INTEGRATED),
        "column_density": Near(each_cell(layers.above("column_density", middle)), INTEGRATED),
        "volume": Near(each_cell(volume), INTEGRATED),
        "heating_rate": of_the_peak(rate.ravel()),
        "rho_capture": Near(rho_capture.ravel() * u.g / u.cm**3, 1e-3),
    }


@in_both_units
def test_rates(cli, units):
    check(cli, "rates", expected_rates(), units)
