"""The network along given paths, against a plain integrator and the laws that it must obey."""

from dataclasses import replace

import network_oracle as oracle
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from network_oracle import network_of
from support import seeded

import magcrust
from magcrust._support.jit import uncompiled
from magcrust.captures.chain import EMISSION
from magcrust.captures.network.elements import elements_kernel
from magcrust.captures.network.evolve import evolve
from magcrust.constants import ALPHA, ELECTRON_MASS
from magcrust.errors import ConvergenceError

NUCLIDES = st.sampled_from(["56Fe", "62Ni", "86Kr", "80Zn", "79Cu", "124Mo", "23Na", "57Fe"])
FIELDS = st.sampled_from([0.0, 0.01, 3.0, 40.0, 226.5, 2000.0])
KELVINS = st.sampled_from([0.0, 1e6, 1e8, 4e8, 1e9, 5e9])


def growth(reactions, years, low=0.3, high=1.5, points=60):
    """Times and pressures of a steady compression around the first threshold."""
    share = np.geomspace(low, high, points)
    return years * np.log(share / low), share * reactions.pressure[0]


def paths():
    """Name, B*, and for the pressure over the first threshold: time, pressure, B*/B0, kelvin."""
    t = np.linspace(0, 1, 41)
    ramp, ones = 0.5 + 0.75 * t, np.ones_like(t)
    stall = np.array([0, 1e-6, 1, 1e9]), np.array([0.5, 0.7, 0.97, 0.97]), 1, 2e8
    return {
        "warm": ("56Cr", 2000, 1e4 * t, ramp, 1, 3e8),
        "cold and fast": ("56Cr", 0, 1e-4 * t, ramp, 1, 0),
        "a hot cycle for a million years": ("56Cr", 226.5, 1e6 * t, ramp, 1, 1e9),
        "an Urca pair": ("57Cr", 40, 1e3 * t, 0.7 + 0.4 * t, 1, 3e8),
        "there and back": ("57Cr", 0, 1e2 * t, 1.2 - 0.7 * np.abs(2 * t - 1), 1, 1e8),
        "the field vanishes": ("56Cr", 600, 1e4 * t, 0.62 * ones, 1 - t, 2e8),
        "the field rises": ("78Ni", 100, 1e4 * t, 0.8 + 0.25 * t, 1 + 3 * t * t, 5e8),
        "it cools to nothing": ("56Cr", 0, 1e5 * t, 0.9 * ones, 1, 1e9 * (1 - t)),
        "a long pause": ("56Cr", 2000, *stall),
        "one spike": ("56Cr", 0, t, np.where(np.arange(41) == 13, 1.1, 0.5), 1, 1e8),
    }


@pytest.mark.parametrize("case", paths())
def test_a_plain_integrator_agrees(case):
    name, b0, time, share, field, kelvin = paths()[case]
    network, reactions = network_of(name, b0)
    path = time, share * reactions.pressure[0], b0 * field, kelvin
    run = evolve(network, *path)
    expected = oracle.integrate(network.nuclides[:4], *path, substeps=1200 // len(time))
    assert expected.neutrino_loss[-1] > 0.01
    assert run.abundance[0, :, :4] == pytest.approx(expected.abundance, abs=2e-3)
    for quantity in ("net_heat", "neutrino_loss"):
        found = getattr(run, quantity)[0].sum(axis=1)
        assert found == pytest.approx(getattr(expected, quantity), rel=2e-3, abs=2e-3)


@pytest.mark.parametrize("madelung", [0.0, -0.9, -1.8])
def test_the_network_and_its_rates_feel_the_lattice(madelung):
    """At zero field and in cold matter, the threshold of Eqs. 41–43 is one equation in γe."""
    network, _ = network_of("56Cr", 0, madelung=madelung)
    z, needed = 24, 1 + network.data.isobars["cost"][0]
    shape = z ** (5 / 3) - (z - 1) ** (5 / 3) + z ** (2 / 3) / 3
    x = needed
    for _ in range(20):
        x = np.sqrt((needed - madelung * ALPHA * shape * (4 / (9 * np.pi)) ** (1 / 3) * x) ** 2 - 1)
    gas = (x * (2 * x * x - 3) * np.hypot(1, x) + 3 * np.arcsinh(x)) / (24 * np.pi**2)
    n = x**3 / (3 * np.pi**2)
    lattice = madelung / 3 * ALPHA * z ** (2 / 3) * (4 * np.pi / 3) ** (1 / 3) * n ** (4 / 3)
    growth = np.linspace(0.9, 1.1, 41)
    pressure = growth * (gas + lattice)
    slow = evolve(network, 1e12 * growth, pressure, 0, 0)
    assert slow.half_time[0, 0] == pytest.approx(1e12, rel=2e-3)

    path = 1e3 * (growth - 0.9), pressure, 0, 3e8
    expected = oracle.integrate(network.nuclides[:4], *path, substeps=20, madelung=madelung)
    found = evolve(network, *path)
    assert found.abundance[0, :, :4] == pytest.approx(expected.abundance, abs=2e-3)
    assert found.net_heat[0].sum(axis=1) == pytest.approx(expected.net_heat, abs=2e-3)


@pytest.mark.parametrize(("b_star", "kelvin"), [(1, 1e8), (5, 1e9), (20, 2e9), (60, 3e9), (5, 5e9)])
def test_leaving_out_faint_landau_levels_keeps_the_net_heat(b_star, kelvin):
    network, reactions = network_of("80Zn", b_star)
    transitions = network.data.transitions.copy()
    transitions["assumed"] = False  # the others always have their levels
    exact = replace(network, data=network.data._replace(transitions=transitions))
    path = *growth(reactions, 1e4, high=3), b_star, kelvin
    found, expected = (evolve(one, *path).net_heat[0, -1] for one in (network, exact))
    assert (found != expected).any() == (kelvin > 1.5e9)
    assert found == pytest.approx(expected, rel=2e-3, abs=5e-4)


def test_each_element_may_have_its_own_times_and_temperatures():
    network, reactions = network_of("56Cr", 40)
    time, pressure = growth(reactions, 1e3)
    times, kelvins = np.outer([1, 30], time), np.linspace([1e8, 6e8], [3e8, 2e8], len(time)).T
    together = evolve(network, times, [pressure, pressure], 40, kelvins)
    for i in range(2):
        alone = evolve(network, times[i], pressure, 40, kelvins[i])
        np.testing.assert_array_equal(together.net_heat[i], alone.net_heat[0])


@seeded(40)
@given(NUCLIDES, FIELDS, KELVINS, st.integers(0, 10**6))
def test_abundances_stay_positive_and_sum_to_one_on_any_path(name, b_star, kelvin, seed):
    network, reactions = network_of(name, b_star)
    random = np.random.default_rng(seed)
    time = np.append(0, np.sort(10 ** random.uniform(-6, 9, 5)))
    pressure = random.choice([0, 0.3, 0.9, 1, 1.2], (2, 6)) * random.choice(reactions.pressure)
    field = b_star * random.choice([0, 0.5, 1, 1], (2, 6))
    run = evolve(network, time, pressure, field, kelvin * random.choice([0, 0.5, 1, 1], 6))
    assert run.abundance.min() >= 0
    assert run.abundance.sum(axis=2) + run.emitted == pytest.approx(1, abs=1e-9)
    assert np.diff(run.neutrino_loss, axis=1).min() >= 0
    assert np.diff(run.emitted, axis=1).min() >= 0
    assert np.diff(run.passed, axis=2).max(initial=0) < 1e-9


@seeded(15)
@given(NUCLIDES, FIELDS, KELVINS, st.floats(-3, 6))
def test_net_heat_plus_neutrino_loss_is_the_gibbs_energy_released(name, b_star, kelvin, log_years):
    """dG = V dP − what is released, with G and V from the abundances alone."""
    network, reactions = network_of(name, b_star)
    time, pressure = growth(reactions, 10**log_years, high=1.15, points=4000)
    run = evolve(network, time, pressure, b_star, kelvin)
    kept = run.emitted[0] == 0
    energy, volume, _ = oracle.gibbs(network.nuclides, pressure[kept], b_star)
    shares = run.abundance[0, kept].T
    gibbs, volume = ((shares * (x - x[0])).sum(axis=0) for x in (energy, volume))
    released = (np.trapezoid(volume, pressure[kept]) - gibbs[-1]) * ELECTRON_MASS
    total = (run.net_heat + run.neutrino_loss)[0, kept][-1].sum()
    assert total == pytest.approx(released, abs=3e-3)


def test_the_result_does_not_depend_on_how_a_straight_path_is_cut():
    network, reactions = network_of("56Fe", 100)
    ends = []
    for points in (2, 7, 900):
        time = np.linspace(0, 1e5, points)
        run = evolve(network, time, time / 5e4 * reactions.pressure[1], 100 - time / 1e3, 6e8)
        ends.append(run.net_heat[0, -1])
    assert np.abs(ends[0]).max() > 0.1
    assert ends[0] == pytest.approx(ends[2], rel=5e-3, abs=3e-3)
    assert ends[1] == pytest.approx(ends[2], rel=5e-3, abs=3e-3)


def test_a_cycle_at_rest_loses_energy_in_proportion_to_time_and_releases_none():
    network, reactions = network_of("57Cr", 0)
    time = np.array([0, 1, 1e3, 1e6, 1e9])
    run = evolve(network, time, np.full(5, reactions.pressure[0]), 0, 1e9)
    loss, heat = run.neutrino_loss[0].sum(axis=1), run.net_heat[0].sum(axis=1)
    power = np.diff(loss[1:]) / np.diff(time[1:])
    assert power[0] > 100
    assert power == pytest.approx(power[0], rel=1e-9)
    assert heat[-1] == pytest.approx(-loss[-1], rel=1e-9)


def test_emission_opens_at_the_cold_threshold_and_is_never_undone():
    network, reactions = network_of("122Zr", 226.5)
    assert reactions.kind[-1] == EMISSION
    share = np.array([0.5, 0.999, 1.001, 0.5, 0.5])
    run = evolve(network, 1e4 * np.arange(5), share * reactions.pressure[-1], 226.5, 1e7)
    assert run.emitted[0] == pytest.approx([0, 0, 1, 1, 1], abs=1e-6)
    assert run.half_time[0, -1] == pytest.approx(1.5e4, rel=2e-3)


def test_elements_are_independent_of_each_other_and_of_the_threads():
    network, reactions = network_of("56Fe", 40)
    time, pressure = growth(reactions, 1e3)
    pressures = np.outer(np.linspace(0.5, 6, 9), pressure)
    magcrust.set_threads(3)
    together = evolve(network, time, pressures, 40, 3e8)
    for element in (0, 4, 8):
        alone = evolve(network, time, pressures[element], 40, 3e8)
        for one, many in zip(alone, together, strict=True):
            np.testing.assert_array_equal(one[0], many[element])


def test_a_failure_is_an_error_and_never_a_number():
    network, reactions = network_of("56Fe", 0)
    time, pressure = growth(reactions, 1e3)
    with pytest.raises(ValueError, match="negative"):
        evolve(network, time[::-1], pressure, 0, 1e8)
    network.data.isobars["kappa"][1] = np.nan
    with pytest.raises(ConvergenceError, match="network of 56Fe failed"):
        evolve(network, time, pressure, 0, 1e8)


@pytest.mark.parametrize("kelvin", [0, 3e8])
def test_the_kernels_also_run_as_plain_python(monkeypatch, kelvin):
    network, reactions = network_of("122Zr", 2000)
    path = *growth(reactions, 1e3, low=0.9, points=3), 2000, kelvin, 0.02
    compiled = evolve(network, *path)
    plain = uncompiled(elements_kernel.__wrapped__)
    monkeypatch.setattr("magcrust.captures.network.evolve.elements_kernel", plain)
    assert evolve(network, *path).net_heat == pytest.approx(compiled.net_heat, rel=1e-6)
