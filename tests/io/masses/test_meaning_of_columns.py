"""Columns and rows that change what a mass means: each is used, or a note names it."""

import math

import numpy as np
import pytest
from nuclear_samples import as_dict

import magcrust
from magcrust.errors import FileFormatError
from magcrust.io.loading import with_models

ZINC = (30, 80)


@pytest.mark.parametrize(
    ("name", "yes", "no"),
    [
        ("is_estimated", "1", "0"),
        ("ME_systematics", "Y", "N"),
        ("massExcessExtrapolated", "true", ""),
        ("extrapolated?", "*", ""),
        ("is_measured", "False", "True"),
        ("experimental", "no", "yes"),
        ("flag", "#", ""),
        ("f_ME", "#", ""),
        ("status", "estimated", "measured"),
        ("type", "SY", "exp"),
        ("source", "ame2020#", "ame2020"),
    ],
)
def test_flags_for_estimates(load, name, yes, no):
    table = load(f"nuclide,ME,unc,{name}\n78Ni,-34.512,0.4,{yes}\n80Zn,-51.649,0.003,{no}\n")
    assert table.estimated.tolist() == [True, False]
    assert not any("not read" in note for note in table.notes)


@pytest.mark.parametrize("name", ["Sn_estimated", "binding_energy_estimated", "f_Sn", "flag"])
def test_another_values_flag_is_not_the_masses(load, name):
    table = load(f"nuclide,ME_MeV,Sn,{name}\n80Zn,-51.649,6.3,#\n")
    assert not table.estimated.any()
    assert f"read the columns 'nuclide', 'ME_MeV'; not read: 'Sn', '{name}'" in table.notes[0]


@pytest.mark.parametrize(
    ("names", "cells", "sigma"),
    [
        ("ME,e_ME", "-51.649,0.012", 0.012),
        ("ME (keV),Sn,e_Sn,e_ME (keV)", "-51649,6.3,0.5,12", 0.012),
        ("ME,Sn,e_Sn", "-51.649,6.3,0.5", math.nan),
        ("Mine,e_Mine", "-51.649,0.012", 0.012),
        ("B,e_B", "673.884,0.012", 0.012),
        ("BE,uBE", "673.884,0.012", 0.012),
        ("ME,σ(ME)", "-51.649,0.012", 0.012),
        ("ΔM,err", "-51.649,0.012", 0.012),
        ("massExcess(keV),massExcessUncertainty", "-51649,12", 0.012),
        ("MASSEXCESS(KEV),MASSEXCESSUNCERTAINTY", "-51649,12", 0.012),
        ("ME,stat_err,sys_err_keV", "-51.649,0.003,4", 0.005),
        ("ME (GeV),err (GeV)", "-0.051649,0.000012", 0.012),
    ],
)
def test_uncertainties(load, names, cells, sigma):
    table = load(f"nuclide,{names}\n80Zn,{cells}\n")
    assert table.excess[0] == pytest.approx(-51.649, abs=1e-3)
    assert table.sigma[0] == pytest.approx(sigma, nan_ok=True)


@pytest.mark.parametrize(
    ("names", "cells", "sigma", "kind"),
    [
        ("M_exp,M_th", "-51.649,-51.25", math.nan, "model"),
        ("exp,theory", "-51.649,-51.25", math.nan, "model"),
        ("ME_calc,ME_measured,error", "-51.25,-51.649,0.003", math.nan, "model"),
        ("Mexp,Err,Mth", "-51.649,0.003,-51.25", math.nan, "model"),
        ("Mexp,Mth,Err", "-51.649,-51.25,0.399", math.nan, "model"),  # the difference
        ("Mexp,Mth,Err", "-51.649,-51.25,0.2", 0.2, "model"),
        ("Mth,Mexp,Mexp_err,Mth_err", "-51.25,-51.649,0.003,0.2", 0.2, "model"),
        ("Mexp,estimated,Mth", "-51.649,True,-51.25", math.nan, "model"),
        ("Mexp,ME_HFB24", "-51.649,-51.25", math.nan, "model"),
        ("ME_exp,BE_th", "-51.649,673.485", math.nan, "model"),
        ("AME2020,mine,half-life", "-51.649,-51.25,0.56", math.nan, "plain"),
        ("This work,unc,AME2020,unc,Difference", "-51.25,0.02,-51.649,0.003,0.4", 0.02, "plain"),
        ("ME_exp,ME_AME2020", "-51.25,-51.649", math.nan, "plain"),
    ],
)
def test_the_new_mass_is_taken_and_not_the_known_one_beside_it(load, names, cells, sigma, kind):
    table = load(f"nuclide,{names}\n80Zn,{cells}\n")
    assert table.excess[0] == pytest.approx(-51.25, abs=1e-3)
    assert table.sigma[0] == pytest.approx(sigma, nan_ok=True)
    assert (table.kind, table.estimated[0]) == (kind, False)
    assert any("beside it" in note for note in table.notes)


def test_a_model_quoted_for_comparison_does_not_displace_the_mass(load):
    table = load("nuclide,ME_MeV,ME_HFB24\n80Zn,-51.25,-51.649\n")
    assert as_dict(table) == {ZINC: -51.25}
    assert "not read: 'ME_HFB24'" in table.notes[0]


@pytest.mark.parametrize(
    "content",
    [
        "nuclide,Ex (keV),ME\n58Co,25,-59.822\n58Co,0.0,-59.847\n60Co,58.6,-61.592\n",
        "nuclide,ME,excitation energy\n58Co,-59.847,\n58Co,-59.822,0+X\n",
        "Z,A,isomer,ME\n27,58,0,-59.847\n27,58,1,-59.822\n",
        "Z,A,state,ME\n27,58,g.s.,-59.847\n27,58,m,-59.822\n",
        "nuclide,ME\n58Co,-59.847\n58mCo,-59.822\n60Co-m,-61.592\n",
        "58Co -59.847\n58Com -59.822\n",
    ],
)
def test_isomers_are_left_out(load, content):
    table = load(content)
    assert as_dict(table) == {(27, 58): -59.847}
    assert "left out isomers" in table.notes[-1]


def test_a_lone_isomer_is_no_ground_state(load):
    with pytest.raises(FileFormatError, match="no mass of any nuclide in its ground state"):
        load("nuclide,levelEnergy(MeV),ME\n58Co,0.025,-59.822\n")


def test_nudats_export(load):
    table = load(
        "z,n,name,levelEnergy(MeV),decayMode,massExcess(keV),massExcessUncertainty,bindingEnergy\n"
        "0,1,Neutron,0,β⁻,8.07E+3,4.40E-4,0.0\n0,4,4n,0,,,,\n"
        "27,31,58Co,0,EC,-5.98E+4,1.2E+0,8.74E+3\n27,31,58Co,0,β+,-5.98E+4,1.2E+0,8.74E+3\n"
        "27,31,58Co,0.025,IT,-5.98E+4,1.2E+0,8.74E+3\n30,50,80Zn,0,β⁻,-5.16E+4,2.6E+0,8.42E+3\n"
    )
    assert as_dict(table) == {(27, 58): -59.8, ZINC: -51.6}
    assert table.sigma == pytest.approx([0.05, 0.05])


@pytest.mark.parametrize(
    "content",
    [
        "Z,A,ME,unc\n,,MeV,keV\n30,80,-51.649,3\n",
        "Z;A;ME;unc\n-;-;[MeV];[keV]\n30;80;-51,649;3\n",
        "Z,A,ME,unc\nunits,,MeV/c2,keV\n30,80,-51.649,3\n",
        "Z,A,ME,unc\n#,,MeV,keV\n30,80,-51.649,3\n",
        " Z   A       ME    unc\n          (MeV)  (keV)\n30  80  -51.649      3\n",
        "# Z   A       ME    unc\n#            MeV    keV\n 30  80  -51.649      3\n",
        "#RESOURCE=1\nZ\tA\tME\te_ME\n \t \tMeV\tkeV\n--\t--\t---\t---\n30\t80\t-51.649\t3\n",
    ],
)
def test_a_row_of_units(load, content):
    table = load(content)
    assert (table.excess[0], table.sigma[0], table.notes) == (-51.649, 0.003, ())


def test_what_stands_under_the_header_is_named_if_it_is_not_understood(load):
    table = load("nuclide,ME_MeV\nall preliminary\n80Zn,-51.649\n")
    assert table.notes == ("mine.csv: did not read line 2, under the header",)


def test_unread_columns_are_listed_unless_empty_or_skipped_on_purpose(load):
    content = ",nuclide,quality,ME_MeV,blank,Q\n0,80Zn,E,-51.649,,7.5\n"
    assert load(content).notes == (
        "mine.csv: read the columns 'nuclide', 'ME_MeV'; not read: 'quality', 'Q'",
    )
    assert load(content, columns="skip,nuclide,skip,mass_excess").notes[0].endswith("read: 'Q'")
    assert "not read: no. 3" in load("80Zn,-51.649,trap").notes[0]


SOUND = "Z,A,ME_MeV,unc_MeV\n26,56,-60.607,\n28,62,-66.746,\n30,80,-51.649,\n"


@pytest.mark.parametrize(
    "bad",
    [
        "101,261,127.01,",
        "92,238,-473.11,",
        "110,281,9.9e30,",
        "110,281,*******,",
        "100,257,88.59,900",
        "100,257,88.59,\n100,257,89.59,",
        "250,600,900.11,",
        "50,99,47.11,",
    ],
)
def test_a_bad_row_that_no_crust_can_use_is_dropped(load, bad):
    table = load(f"{SOUND}{bad}\n")
    assert as_dict(table) == as_dict(load(SOUND))
    assert "no crust can use, on line" in table.notes[-1]


@pytest.mark.parametrize("bad", ["60,200,-400.11,", "40,122,*******,", "6,12,40.11,"])
def test_a_bad_row_that_a_crust_could_use_is_refused(load, bad):
    with pytest.raises(FileFormatError, match="line 5"):
        load(f"{SOUND}{bad}\n")


def test_a_sound_superheavy_row_stays(load):
    assert np.count_nonzero(load(f"{SOUND}100,257,88.59,\n101,261,127.01,\n").z > 70) == 1


def test_a_difference_beside_a_measured_delta(saved):
    table = "Nuclide,Δ_exp (keV),Δ_lit (keV),δ (keV)\n74Ni,-48451.4(35),-48700(200),249\n"
    with pytest.warns(magcrust.DataWarning):
        assert magcrust.load_masses(saved(table)).mass_excess("74Ni") == pytest.approx(-48.4514)


def test_all_models_and_one_more():
    masses = magcrust.load_masses()
    *every, last = (each.name for each in with_models(masses, "all,ame2020+hfb31"))
    assert every == [each.name for each in with_models(masses, "all")] and len(every) > 5
    assert last == "ame2020+hfb31"


@pytest.mark.parametrize("option", [{"unit": "keV"}, {"columns": "Z,N,mass_excess"}])
def test_an_option_for_files_with_no_file(option):
    with pytest.warns(magcrust.DataWarning, match="changes nothing"):
        magcrust.load_masses("ame2020", **option)
