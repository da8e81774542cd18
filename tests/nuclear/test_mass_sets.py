import shutil

import numpy as np
import pytest
from astropy import units as u
from support import DATA, table_columns, write_masses

import magcrust

AME = magcrust.load_masses("ame2020").mass_excess


def test_measured_masses_win_and_estimates_give_way():
    table = magcrust.mass_table("ame2016+hfb24")
    source = dict(zip(table["nuclide"], table["source"], strict=True))
    assert (source["80Zn"], source["78Ni"], source["3Li"]) == ("ame2016", "hfb24", "ame2016#")
    assert set(magcrust.outer_crust(0, masses="hfb24+ame2016").layers["mass_source"]) == {"hfb24"}


@pytest.mark.parametrize(
    ("spec", "name"),
    [
        ("AME-2020 + HFB-24", "ame2020+hfb24"),
        ("ame2020+WS4+RBF", "ame2020+ws4rbf"),
        (["Ame2016", "frdm_2012"], "ame2016+frdm2012"),
        ("hfb24+hfb24", "hfb24"),
    ],
)
def test_names(spec, name):
    assert magcrust.load_masses(spec).name == name


def test_one_new_mass_changes_both_the_layers_and_the_captures(tmp_path):
    (path := tmp_path / "a+b.csv").write_text(
        f"nuclide,mass_excess_MeV\n80Zn,{AME('80Zn') + 0.3}\n"
    )
    old, new = (magcrust.outer_crust(100, masses=f"{x}ame2020+hfb24") for x in ("", f"{path}+"))
    row = list(new.layers["nuclide"]).index("80Zn")
    assert new.layers["mass_source"][row] == "a+b.csv"
    assert new.layers["p_min"][row] > old.layers["p_min"][row]
    before, after = (magcrust.capture_chain("80Zn", 100, masses=x.masses)[0] for x in (old, new))
    assert u.isclose(after["q0"], before["q0"] - 0.3 * u.MeV)
    assert after["mass_source"] == "a+b.csv+ame2020#"

    value = AME("80Zn") + 0.3
    texts = (f"zn80={value * 1e3}keV", f"80Zn={value * 1e6}eV", [f"80Zn = {value} ± 0.1 MeV"])
    for given in ({"80Zn": value}, {(30, 80): value}, *texts):
        masses = magcrust.load_masses("ame2020+hfb24", mass_excess=given)
        assert u.allclose(
            magcrust.outer_crust(100, masses=masses).layers["p_max"], new.layers["p_max"]
        )
        assert u.isclose(magcrust.capture_chain("80Zn", 100, masses=masses)["q0"][0], after["q0"])


def test_a_new_mass_with_no_partner_in_the_evaluation_says_so():
    with pytest.warns(magcrust.DataWarning, match="122Zr counts for the layers but not"):
        masses = magcrust.load_masses(mass_excess={"122Zr": 18.0})
    assert magcrust.capture_chain("122Zr", 0, masses=masses)["mass_source"][0] == "hfb24"


def test_with_no_evaluation_new_masses_pair_with_the_model():
    value = magcrust.load_masses("hfb24").mass_excess("122Zr") + 0.2
    masses = magcrust.load_masses("hfb24", mass_excess={"122Zr": value})
    assert magcrust.capture_chain("122Zr", 0, masses=masses)["q0"][0].value == pytest.approx(0.6)


def test_a_models_file_gives_the_shipped_models_results(tmp_path):
    path = write_masses(tmp_path / "model.csv", *table_columns("hfb31"))
    for head in ("", "ame2020+"):
        ours, theirs = (
            magcrust.heat_sources(magcrust.outer_crust(700, masses=f"{head}{x}"))
            for x in ("hfb31", path)
        )
        assert (ours["pressure"] == theirs["pressure"]).all()
        assert (ours["heat"] == theirs["heat"]).all()
    assert "SHA-256" in theirs.meta["sources"]["model.csv"]


def test_a_changed_file_is_read_afresh(tmp_path):
    path = tmp_path / "mine.csv"
    for value in (-51.0, -52.0):
        path.write_text(f"nuclide,mass_excess_MeV\n80Zn,{value}\n")
        assert magcrust.load_masses([path, "ame2020"]).mass_excess("80Zn") == value


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize("name", ["masses.csv", "masses.ecsv"])
def test_stored_mass_tables_load_back(tmp_path, name):
    table = magcrust.mass_table(shutil.copy(DATA / "stored_v1" / name, tmp_path))
    assert list(table["nuclide"]) == ["56Fe", "78Ni", "80Zn"]
    np.testing.assert_allclose(table["mass_excess"].value, [AME(x) for x in table["nuclide"]])
    assert list(table["estimated"]) == [False, True, False]
