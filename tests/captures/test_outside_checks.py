"""Rates and net heats against measurements, and against other people's calculations."""

import warnings

import numpy as np
import pytest
from astropy import units as u
from support import reference

import magcrust
from magcrust import Nuclide, capture_chain, weak_rates, weak_transitions
from magcrust.api.setup import Setup
from magcrust.api.weak_rates import rates_table
from magcrust.nuclear.halflives import half_life, shipped_half_lives
from magcrust.nuclear.separation import beta_energy

MEV = 0.51099895069
MASSES = "ame2020+hfb24"
SUZUKI = {(row["parent"], row["kelvin"]): row for row in reference("suzuki_net_heat.csv")}
MISSES = ("24Mg", "27Al", "25Na")


def test_laboratory_decays_have_their_measured_rates_or_are_marked():
    setup, ratios, marked = Setup.checked().with_transitions(), [], []
    for nuclide in (each for each in shipped_half_lives().data if 20 <= each.z <= 50):
        life = half_life(nuclide)
        if life and life.beta_rate and beta_energy(setup.model.masses, nuclide) > 1:
            # As the reverse of a capture, since the nuclide's own daughter may lack a mass.
            table = rates_table(Nuclide(nuclide.z + 1, nuclide.a), setup, np.zeros(1), 0, 1e4)
            ratios.append(table["reverse_rate"][0] / life.beta_rate)
            marked.append(f"laboratory {nuclide} would decay" in table["note"][0])
    ratios, marked = np.array(ratios), np.array(marked)
    agrees = (ratios > 0.5) & (ratios < 2)
    assert len(ratios) > 480
    assert ratios.min() > 0
    assert agrees.mean() >= 0.99
    assert marked[~agrees].all()
    assert marked.mean() < 0.02


def test_capture_rates_are_near_the_shell_models():
    errors, kept = [], []
    for row in reference("shell_model_rates.csv"):
        settings = {"temperature": row["kelvin"], "masses": MASSES}
        grid = np.geomspace(1e8, 1e12, 60)
        with warnings.catch_warnings(action="ignore", category=magcrust.ValidityWarning):
            surplus = weak_rates(row["parent"], 0, density=grid, **settings)["surplus"].value
        density = np.exp(np.interp(row["surplus_MeV"], surplus, np.log(grid)))
        [ours] = weak_rates(row["parent"], 0, density=density, **settings)
        assert ours["surplus"].value == pytest.approx(row["surplus_MeV"], abs=0.005)
        errors.append(abs(np.log10(ours["capture_rate"].value / row["rate_per_s"])))
        neutrino = ours["capture_neutrino_power"] / ours["capture_rate"]
        kept.append(abs(1 - neutrino / ours["surplus"] - row["kept"]))
    assert np.median(errors) <= 0.38
    assert np.mean(np.array(errors) <= 1) >= 0.9
    assert np.median(kept) < 0.05


def net_heat(parent, kelvin, strengths=None):
    return capture_chain(parent, 0, temperature=kelvin, strengths=strengths)["net_heat"][0].value


def suzukis(parent, kelvin):
    """An Urca loss is to be met within 15%, and another heat within 0.3 MeV."""
    heat = SUZUKI[parent, kelvin]["net_heat_MeV"]
    return pytest.approx(heat, rel=0.15) if heat < 0 else pytest.approx(heat, abs=0.3)


@pytest.mark.parametrize("case", [case for case in SUZUKI if case[0] not in MISSES], ids=str)
def test_net_heats_are_those_of_suzukis_tables(case):
    assert net_heat(*case) == suzukis(*case)


@pytest.mark.parametrize(
    ("parent", "kelvin", "transition"),
    [
        ("24Mg", 2e8, ("24Ne", "2+", "24Na", "4+")),
        ("27Al", 2e8, ("27Mg", "1/2+", "27Al", "5/2+")),
        ("27Al", 3.16e8, ("27Mg", "1/2+", "27Al", "5/2+")),
    ],
)
def test_a_miss_is_a_second_forbidden_capture_that_the_tables_lack(parent, kelvin, transition):
    rows = weak_transitions(parent, pairs=2)
    names = ("initial", "initial_j", "final", "final_j")
    cause = np.array([tuple(row[names]) == transition for row in rows])
    assert list(rows["class"][cause]) == ["second forbidden"]
    assert net_heat(parent, kelvin) != suzukis(parent, kelvin)
    assert net_heat(parent, kelvin, rows[~cause]) == suzukis(parent, kelvin)


def test_the_miss_of_25na_is_the_measured_transition_from_its_first_excited_level():
    """Suzuki's tables cool as if that level lay at 140 keV. It is measured at 89.5 keV.

    The same integration of those tables gives -2.4 MeV at 2e8 K, and one shift mends both.
    """
    rows = weak_transitions("25Na", pairs=1)
    cause = np.isclose(rows["final_level"].value, 0.08953)
    assert list(rows["origin"][cause]) == ["measured"]
    ours = net_heat("25Na", 3.16e8)
    assert ours != suzukis("25Na", 3.16e8)
    assert abs(net_heat("25Na", 3.16e8, rows[~cause])) < 0.01 * abs(ours)
    rows["final_level"][cause] = 140 * u.keV
    assert net_heat("25Na", 3.16e8, rows) == suzukis("25Na", 3.16e8)
    assert net_heat("25Na", 2e8, rows) == pytest.approx(-2.4, rel=0.15)


@pytest.mark.parametrize("row", reference("field_rates.csv"), ids=lambda row: str(row["number"]))
def test_rates_in_a_field_are_kumamoto_and_welchs(row):
    energies = np.array([1.30, row["fermi_MeV"], row["kt_MeV"]]) / MEV
    number, _ = magcrust.weak_phase_space("capture", *energies, row["b_star"], z=0)
    assert number == pytest.approx(row["number"], rel=0.01)


def test_the_first_two_captures_of_an_accreted_crust():
    """With BSk21, as tabulated in github.com/ganetin/Crust_cooling; dyn/cm² and keV a nucleon."""
    iron, chromium = capture_chain("56Fe", 0)[:2]
    assert iron["pressure"].value == pytest.approx(6.49e26, rel=0.003)
    assert chromium["pressure"].value == pytest.approx(1.857e28, rel=0.02)
    assert iron["heat"].to_value("keV") / 56 == pytest.approx(36.98, rel=0.003)
    assert chromium["heat"].to_value("keV") / 56 == pytest.approx(40.3, rel=0.025)
