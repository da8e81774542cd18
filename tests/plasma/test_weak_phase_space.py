import math
import subprocess
import sys

import numpy as np
import pytest
from astropy import units as u
from support import reference
from weak_oracle import brute_force, exact_fermi

import magcrust
from magcrust import InputError, ValidityWarning, weak_phase_space
from magcrust.constants import B_REL
from magcrust.plasma.weak.coulomb import fermi, fermi_table
from magcrust.plasma.weak.process import Process
from magcrust.plasma.weak.ripple import ripple

KINDS = {"capture": 1, "decay": -1}
PROMISED = 1e-5
NUCLEI = [(0, 1), (26, 56), (92, 238)]


def log_uniform(rng, low, high, size=None):
    return np.exp(rng.uniform(math.log(low), math.log(high), size))


def matches_brute_force(*case):
    assert weak_phase_space(*case) == pytest.approx(brute_force(*case), rel=PROMISED, abs=0), case


def test_the_reference_integrals():
    for row in reference("weak_phase_space.csv"):
        expected = row.pop("number"), row.pop("energy")
        assert weak_phase_space(**row) == pytest.approx(expected, rel=PROMISED, abs=0), row


def test_the_published_rates_of_the_urca_pair_at_a_23():
    """Suzuki, Toki & Nomoto (2016), from three transitions and their chemical potentials."""
    mev, kelvin = 0.51099895069, 5.92990e9
    level, weight = np.array([0, 0.4403, 2.0769]) / mev, np.array([4, 6, 8])
    decay_ft = 10 ** np.array([5.27, 5.38, 5.82])
    misses = []
    for row in reference("suzuki_a23.csv"):
        kt = 10 ** row["log_t"] / kelvin
        strength = math.log(2) / decay_ft
        if row["kind"] == "capture":
            strength *= 6 * np.exp(-level / kt) / (weight @ np.exp(-level / kt))
        q = row["threshold"] / mev - level
        number, energy = weak_phase_space(row["kind"], q, row["mu"] / mev, kt, 0, 11, 23)
        misses.append(math.log10(strength @ number) - row["log_rate"])
        misses.append(math.log10(strength @ energy * mev) - row["log_neutrino_power"])
    assert np.abs(misses).max() < 0.05
    assert np.median(np.abs(misses)) < 0.01


@pytest.mark.parametrize("z", [1, 26, 92, 137])
def test_the_fermi_function(z):
    for p in np.geomspace(1e-6, 1e4, 23):
        assert fermi(p * p, fermi_table(z, 3 * z)) == pytest.approx(exact_fermi(p, z, 3 * z), 5e-6)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("levels", [(0.2, 20), (20, 300)])
def test_random_transitions_match_a_sum_over_every_level(kind, levels):
    rng = np.random.default_rng([KINDS[kind] + 1, levels[1]])
    for _ in range(80):
        q = 1 + log_uniform(rng, 0.01, 60)
        kt = rng.choice([0, log_uniform(rng, 1e-8, 1e-3), *log_uniform(rng, 1e-3, 0.84, 4)])
        thermal, cold = kt * rng.uniform(-15, 30), log_uniform(rng, 1e-3, 50)
        gamma_e = max(q + KINDS[kind] * rng.choice([thermal, cold]), 1)
        highest = max(q, gamma_e) + 10 * kt if kind == "capture" else q
        b_star = (rng.random() > 0.1) * (highest**2 - 1) / (2 * log_uniform(rng, *levels))
        matches_brute_force(kind, q, gamma_e, kt, b_star, *NUCLEI[rng.integers(len(NUCLEI))])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("kt", [0, 5e-4])
def test_thousands_of_levels(kind, kt):
    matches_brute_force(kind, 6.5, 6.5 + KINDS[kind] * 0.01, kt, 0.01, 26, 56)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("b_star", [0, 0.7, 20, 2000])
@pytest.mark.parametrize("degeneracy", [-30, -200, -600])
def test_far_below_threshold_the_error_is_still_relative(kind, b_star, degeneracy):
    q, kt = 15.3, 0.02
    matches_brute_force(kind, q, q + KINDS[kind] * degeneracy * kt, kt, b_star, 26, 56)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("level", [1, 3, 40])
@pytest.mark.parametrize("kt", [0, 1e-6, 0.01, 0.3])
def test_thresholds_that_sit_on_a_landau_level(kind, level, kt):
    on_level, b_star = 9.0, 40 / level  # exactly, in floating point too
    for apart in (0.5, -3 * kt):
        matches_brute_force(kind, on_level, on_level + KINDS[kind] * apart, kt, b_star, 26, 56)
        matches_brute_force(kind, on_level - KINDS[kind] * apart, on_level, kt, b_star, 26, 56)


@pytest.mark.parametrize("b_star", [0, 0.05, 3, 2000])
@pytest.mark.parametrize(("z", "a"), NUCLEI[:2])
def test_slow_electrons(b_star, z, a):
    for gamma_e, kt in [(1, 0.02), (1 + 1e-7, 0), (1.001, 1e-4), (3, 0)]:
        for q in (-4, 0.3, 1, 1 + 1e-8):
            matches_brute_force("capture", q, gamma_e, kt, b_star, z, a)
        matches_brute_force("decay", 3.5, gamma_e, kt, b_star, z, a)


@pytest.mark.parametrize("b_star", [0, 1e-5, 40, 2000])
def test_windows_that_reach_down_to_electrons_at_rest(b_star):
    rng = np.random.default_rng(8)
    for _ in range(25):
        kt = rng.choice([0, *log_uniform(rng, 1e-4, 0.84, 4)])
        scale = log_uniform(rng, 1e-4, 1e-3) if b_star == 1e-5 else kt or 1.0
        kt = min(kt, scale)
        q, gamma_e = 1 + scale * log_uniform(rng, 0.3, 40, 2)
        nucleus = NUCLEI[rng.integers(len(NUCLEI))]
        matches_brute_force("decay", q, gamma_e if kt else 1, kt, b_star, *nucleus)
        matches_brute_force("capture", rng.uniform(-1, 1), gamma_e, kt, b_star, *nucleus)


def test_a_temperature_that_just_blurs_the_lowest_levels():
    for kt in np.linspace(0.3, 0.6, 7):
        matches_brute_force("capture", 3.845, 1, kt, 1.816, 26, 56)


def test_closed_forms_in_cold_matter():
    def free(e, q=4.0):  # ∫ E p (E − q)² dE
        p, t = math.sqrt(e * e - 1), math.acosh(e)
        return p**5 / 5 + (1 + q * q) * p**3 / 3 - q * (e * p * (2 * e * e - 1) - t) / 4

    def lowest_level(e, q=4.0):  # ∫ (E − q)² dp
        p, t = math.sqrt(e * e - 1), math.acosh(e)
        return p**3 / 3 + (1 + q * q) * p - q * (e * p + t)

    for b_star, scale, integral in [(0, 1, free), (2000, 1000, lowest_level)]:
        for kind, gamma_e in [("capture", 9), ("decay", 2), ("decay", 1)]:
            expected = scale * abs(integral(gamma_e) - integral(4))
            assert weak_phase_space(kind, 4, gamma_e, 0, b_star)[0] == pytest.approx(expected, 1e-6)


@pytest.mark.parametrize("b_star", [0, 1, 2000])
def test_closed_reactions_give_zero(b_star):
    for case in [("capture", 5, 5, 0), ("capture", 0.5, 1, 0), ("decay", 5, 5, 0)]:
        assert weak_phase_space(*case, b_star, 26, 56) == (0, 0)
    for case in [("decay", 1, 1, 0.5), ("decay", -3, 1, 0.5), ("capture", 50, 2, 1e-3)]:
        assert weak_phase_space(*case, b_star, 26, 56) == (0, 0)


@pytest.mark.parametrize("kind", KINDS)
def test_a_tiny_temperature_meets_none(kind):
    rng = np.random.default_rng(3)
    q, b_star = rng.uniform(3, 40, 300), log_uniform(rng, 1e-3, 3000, 300)
    gamma_e = q + KINDS[kind] * rng.uniform(0.01, 2, 300)
    cold = weak_phase_space(kind, q, gamma_e, 0, b_star, 26, 56)
    for kt in (1e-9, 1e-15, 1e-18, 1e-40, 1e-300, 5e-324):
        found = weak_phase_space(kind, q, gamma_e, kt, b_star, 26, 56)
        np.testing.assert_allclose(found, cold, rtol=PROMISED / 2)


@pytest.mark.parametrize("kind", KINDS)
def test_a_vanishing_field_meets_none(kind):
    rng = np.random.default_rng(4)
    q, kt = rng.uniform(4, 40, 300), log_uniform(rng, 1e-3, 0.8, 300) * (rng.random(300) > 0.2)
    gamma_e = np.maximum(q + KINDS[kind] * np.where(kt, rng.uniform(-0.3, 2, 300), 0.5), 1)
    none = weak_phase_space(kind, q, gamma_e, kt, 0, 26, 56)
    for b_star in (1e-6, 1e-9, 1e-12, 1e-15, 1e-99, 1e-300):
        found = weak_phase_space(kind, q, gamma_e, kt, b_star, 26, 56)
        np.testing.assert_allclose(found, none, rtol=PROMISED / 2)


def test_capture_and_decay_obey_detailed_balance():
    """Neutrinos escape, so balance holds between mirror energies: f(γe + x) = 1 − f(γe − x).

    With γe = q the two neutrino spectra are then the same but for D F, which is flat here.
    """
    rng = np.random.default_rng(5)
    q, b_star = rng.uniform(20, 50, 200), rng.uniform(2000, 20_000, 200)
    kt, degeneracy = log_uniform(rng, 1e-6, 1e-3, 200), rng.uniform(-40, 40, 200)
    capture = weak_phase_space("capture", q, q + degeneracy * kt, kt, b_star)
    decay = weak_phase_space("decay", q, q - degeneracy * kt, kt, b_star)
    np.testing.assert_allclose(capture, decay, rtol=2 * PROMISED)


@pytest.mark.parametrize("kind", KINDS)
def test_below_threshold_a_rate_follows_the_boltzmann_factor(kind):
    rng = np.random.default_rng(6)
    q, kt = rng.uniform(20, 50, 200), log_uniform(rng, 1e-4, 0.1, 200)
    b_star, sign = log_uniform(rng, 0.01, 3000, 200), KINDS[kind]
    near, far = (
        np.array(weak_phase_space(kind, q, q - sign * depth * kt, kt, b_star, 26, 56))
        for depth in (20, 120)
    )
    np.testing.assert_allclose(far, near * math.exp(-100), rtol=PROMISED)


@pytest.mark.parametrize("kind", KINDS)
def test_the_whole_range_gives_finite_values_of_the_right_sign(kind):
    rng, size = np.random.default_rng(7), 20_000
    q = 1 + rng.choice([-1, 1, 1, 1], size) * log_uniform(rng, 1e-16, 9000, size)
    near = q + rng.choice([-1, 0, 1], size) * log_uniform(rng, 1e-16, 100, size)
    gamma_e = np.where(rng.random(size) < 0.7, near, 1 + log_uniform(rng, 1e-17, 9000, size))
    kt, b_star = (
        log_uniform(rng, 1e-22, top, size) * (rng.random(size) > 0.1) for top in (0.84, 2e4)
    )
    number, energy = weak_phase_space(kind, q, np.maximum(gamma_e, 1), kt, b_star, 26, 56)
    assert np.isfinite(number).all()
    assert min(number.min(), energy.min()) >= 0


def test_arguments_broadcast_and_threads_change_nothing():
    q, z = np.linspace(2, 30, 5000)[:, None], np.array([0, 26, 50])
    magcrust.set_threads(1)
    alone = weak_phase_space("capture", q, 20, 0.05, [0, 3, 500], z, 130)
    magcrust.set_threads(3)
    together = weak_phase_space("capture", q, 20, 0.05, [0, 3, 500], z, 130)
    assert alone[0].shape == (5000, 3)
    np.testing.assert_array_equal(alone, together)
    one = weak_phase_space("capture", q[7, 0], 20, 0.05, 500, 50, 130)
    assert one == pytest.approx((alone[0][7, 2], alone[1][7, 2]), 1e-14)
    assert isinstance(one[0], float)
    assert weak_phase_space("decay", [], 2, 0, 0)[0].shape == (0,)


def test_the_field_may_be_a_quantity():
    expected = weak_phase_space("capture", 5, 6, 0.01, 100)
    assert weak_phase_space("capture", 5, 6, 0.01, 100 * B_REL * u.G) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"kind": "captures"}, "did you mean capture"),
        ({"q": math.nan}, "q must be finite"),
        ({"q": 1e5}, "q must lie between"),
        ({"gamma_e": 0.5}, "gamma_e must lie between 1"),
        ({"kt": -0.1}, "kt must lie between 0"),
        ({"kt": 1e8}, "temperature over"),
        ({"b_star": -1}, "negative"),
        ({"z": 26.5}, "whole number"),
        ({"z": 138}, "z must lie between 0 and 137"),
        ({"q": [1, 2], "kt": [0, 0, 0]}, r"q \(2,\), kt \(3,\)"),
    ],
)
def test_bad_arguments(change, complaint):
    good = {"kind": "capture", "q": 5, "gamma_e": 6, "kt": 0.01, "b_star": 1, "z": 26, "a": 56}
    with pytest.raises(InputError, match=complaint):
        weak_phase_space(**good | change)


def test_a_charge_without_a_mass_number_warns():
    with pytest.warns(ValidityWarning, match="mass number"):
        weak_phase_space("capture", 5, 6, 0.01, 1, z=26)


def test_cold_captures_never_load_these_kernels():
    script = (
        "import sys, magcrust.api.heat.sources, magcrust.cli.commands.heat\n"
        "print([name for name in sys.modules if 'plasma.weak' in name])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=True)
    assert done.stdout.strip() == b"[]"


@pytest.mark.parametrize("kind", KINDS)
def test_the_ripple_tells_how_much_the_field_changes_the_integrals(kind):
    rng, size = np.random.default_rng(5), 6000
    kt, gamma_e = log_uniform(rng, 1e-4, 0.84, size), log_uniform(rng, 1.05, 80, size)
    b_star, near = log_uniform(rng, 1e-3, 3000, size), rng.uniform(-25, 25, size) * kt
    q = gamma_e - KINDS[kind] * np.where(rng.random(size) < 0.5, near, rng.uniform(0, 30, size))
    cases = np.column_stack([q, gamma_e, kt, b_star])
    told = np.array([ripple(Process[kind.upper()], *case) for case in cases.tolist()])
    *given, b_star = cases[told < 0.1].T
    told = told[told < 0.1]
    field, none = (np.array(weak_phase_space(kind, *given, b, 30, 80)) for b in (b_star, 0))
    found = np.abs(none / field - 1).max(axis=0)
    assert (found < np.where(told < 0.01, 3, 8) * told + 3 * PROMISED).all()
    visible = told > 10 * PROMISED
    assert visible.sum() > 300 and 0.3 < np.median((found / told)[visible]) < 1.2
