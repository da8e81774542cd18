"""How good a file's masses are, and whose they are: the atom's or the bare nucleus's."""

import numpy as np
import pytest
from nuclear_samples import MASSES, MODELS, as_dict

import magcrust
from magcrust.errors import FileFormatError
from magcrust.nuclear.shipped import shipped_table

HFB = shipped_table("hfb24")
SOME = list(zip(*(x[1500:1900].tolist() for x in (HFB.z, HFB.a, HFB.excess)), strict=True))


def model(cell):
    return "Z,A,ME_MeV\n" + "".join(f"{z},{a},{cell(m)}\n" for z, a, m in SOME)


@pytest.mark.parametrize(
    ("name", "cell", "rounding"),
    [
        ("ME_MeV", "-61", 0.5),
        ("ME_keV", "-6.06E+4", 0.05),
        ("atomic_mass_u", "55.935", 0.0005 * 931.494),
        ("atomic_mass_u", "55,9349", 0.00005 * 931.494),
        ("BE_MeV", "492.3", 0.05),
        ("B/A (MeV)", "8.79", 56 * 0.005),
        ("B/A (keV)", "8790", 56 * 0.0005),
    ],
)
def test_rounding_is_converted_named_and_the_least_uncertainty(load, name, cell, rounding):
    table = load(f"nuclide;{name};unc_keV\n56Fe;{cell};0\n")
    assert table.sigma[0] == pytest.approx(rounding, rel=1e-6)
    assert f"±{rounding:.2g} MeV (56Fe)" in table.notes[0]


@pytest.mark.parametrize(
    ("row", "sigma"),
    [
        ("80Zn,-51.649,0", 0.0005),
        ("80Zn,-51.6,0.3", 0.3),
        ("12C,0.0,0.0", 0),
        ("80Zn,-51.6,", None),
    ],
)
def test_rounding_that_changes_nothing_gets_no_note(load, row, sigma):
    table = load(f"nuclide,ME_MeV,unc_MeV\n{row}\n")
    assert table.notes == ()
    np.testing.assert_allclose(table.sigma, [np.nan if sigma is None else sigma])


def test_zeros_that_a_program_added_hide_no_rounding(load):
    table = load("nuclide,B/A_keV\n56Cr,8720.0\n56Mn,8740.0\n56Fe,8790.0\n")
    assert table.rounding == pytest.approx([0.28] * 3)
    assert load(model(lambda m: f"{round(m, 1):.6f}")).rounding.max() == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("name", "cells", "rounding"),
    [
        ("ME_MeV", ("-66.7", "-67.0", "-62.1"), 0.1),
        ("ME_MeV", ("-66.7", "-67.1", "-62.2"), 0.05),
        ("ME_MeV", ("-66.7", "-67.0", "-61.1"), 0.05),  # a model, or shifted on purpose
        ("ME_keV", ("", "-6.70E+4", ""), 0.1),
        ("ME_MeV", ("", "-67.0", ""), 0.05),
        ("mass_u", ("61.9283", "63.9279", "57.9332"), 0.0931494),
        ("BE_MeV", ("545.2", "561.7", "509.9"), 0.1),
    ],
)
def test_digits_that_were_cut_off_leave_a_whole_unit_open(load, name, cells, rounding):
    rows = zip(("62Ni", "64Ni", "58Fe"), cells, strict=True)
    table = load(f"nuclide,{name}\n" + "".join(f"{nuclide},{cell}\n" for nuclide, cell in rows))
    assert table.rounding.max() == pytest.approx(rounding)


def test_zeros_that_a_program_stripped_show_no_rounding(load):
    assert any(m == round(m) for *_, m in SOME)
    table = load(model("{:g}".format))
    assert (table.rounding.max(), table.notes) == (pytest.approx(0.005), ())


def test_one_coarse_row_among_fine_ones_is_named(load):
    table = load(model(lambda m: f"{m + 0.0123:.4f}") + "50,132,-77\n")
    assert "1 of its 401 masses uncertain by up to ±0.5 MeV (132Sn)" in table.notes[0]


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
def test_a_measurements_rounding_is_its_uncertainty_but_not_a_models(saved):
    path = saved("nuclide,ME_MeV\n80Zn,-52\n122Zr,18\n")
    for masses, nuclide, sigma in (
        ([path, "hfb24"], "80Zn", 0.5),
        (["ame2020", path], "122Zr", np.nan),
    ):
        rows = magcrust.mass_table(masses)
        found = rows["uncertainty"][rows["nuclide"] == nuclide].value.tolist()
        np.testing.assert_equal(found, [sigma])


def test_a_poor_table_is_named(load):
    measured = as_dict(shipped_table("ame2020"))
    rows = [(nuclide, measured[nuclide]) for nuclide in [(26, 56), (28, 62), (30, 80), (36, 86)]]

    def notes(error):
        lines = (f"{z},{a},{m + error * (-1) ** i:.4f}\n" for i, ((z, a), m) in enumerate(rows))
        return load("Z,A,ME_MeV\n" + "".join(lines)).notes

    assert "rms error of 4.0 MeV against 4 measured masses" in notes(4)[0]
    assert notes(1) == ()


# 56Fe from AME2020's atomic mass: less 26 electrons, plus their binding of 34.8 keV.
IRON = -60.60716
BARE_MASS = 56 * 931.49410372 + IRON - 26 * 0.51099895 + 0.03484
BARE_BINDING = 26 * 938.27208943 + 30 * 939.56542194 - BARE_MASS


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("binding_energy_MeV", BARE_BINDING),
        ("nuclear binding energy (MeV)", -BARE_BINDING),
        ("B/A (keV)", 1000 * BARE_BINDING / 56),
        ("mass (MeV)", BARE_MASS),
        ("nuclear mass (u)", BARE_MASS / 931.49410372),
        ("ME", BARE_MASS - 56 * 931.49410372),
    ],
)
def test_bare_nuclei_are_converted(load, name, value):
    table = load(f"nuclide,{name}\n56Fe,{value:.8f}\n", binding="nuclear")
    assert table.excess[0] == pytest.approx(IRON, abs=5e-5)
    assert table.binding == "nuclear" and "as nuclear ones" in table.notes[-1]


def test_by_default_energies_are_atomic_and_bare_masses_are_refused_with_the_option(load):
    table = load(f"nuclide,binding_energy_MeV\n56Fe,{BARE_BINDING:.6f}\n")
    assert table.excess[0] == pytest.approx(IRON + 0.03484 - 26 * 13.6e-6, abs=5e-5)
    assert "as atomic ones" in table.notes[-1]
    with pytest.raises(FileFormatError, match='give binding="nuclear"'):
        load(f"nuclide,mass_MeV\n56Fe,{BARE_MASS:.6f}\n")


@pytest.mark.parametrize("content", ["nuclide,ME_MeV\n80Zn,-51.75\n", "12C,0.0\n", MODELS["ws4"]])
def test_masses_that_are_plainly_atomic_stay_so(load, content):
    table = load(content, binding="nuclear")
    assert as_dict(table) == as_dict(load(content))
    assert table.binding == "atomic" and "--binding" in table.notes[-1]


@pytest.mark.parametrize(("option", "shift"), [("", 0), ("--binding nuclear", -0.0486)])
def test_the_result_says_which_binding_was_taken(cli, saved, option, shift):
    result = cli(f"masses --format json {option} --masses", saved(MODELS["massexplorer"])).json
    assert result["rows"][-1]["mass_excess"] == pytest.approx(MASSES[-1].excess + shift, abs=1e-4)
    taken = "nuclear" if option else "atomic"
    assert result["meta"]["settings"]["binding"] == taken
    assert f"as {taken} ones" in result["meta"]["notes"][0]


def test_binding_needs_a_file_and_one_of_two_words():
    with pytest.warns(magcrust.DataWarning, match="changes nothing"):
        assert magcrust.load_masses("hfb24", binding="nuclear") is magcrust.load_masses("hfb24")
    with pytest.raises(magcrust.InputError, match="did you mean nuclear"):
        magcrust.load_masses(binding="nucular")
