"""The files of tests/data/cases. Each stands for a kind that was once misread or refused."""

import re

import pytest
from support import DATA

from magcrust import FileFormatError
from magcrust.io.strengths import read_strengths

CASES = DATA / "cases"


@pytest.fixture
def run(cli):
    """Run a command in which F stands for a case's file. Gives the rows, the notes and stderr."""

    def call(name, line):
        words = [re.sub(r"\bF\b", lambda _: str(CASES / name), word) for word in line.split()]
        result = cli("", *words, "--format", "json")
        return result.json["rows"], " ".join(result.json["meta"]["notes"]), result.err

    return call


def by_nuclide(rows, column="mass_excess"):
    return {row["nuclide"]: row[column] for row in rows}


def test_rounded_binding_energies(run):
    """Their digits are cut off: 56Mn has 8738.3 keV, so that 8.73E+3 is out by 0.47 MeV."""
    _, notes, err = run("rounded-binding.csv", "capture 56Fe --b-star 0 --masses F+ame2020+hfb24")
    assert "rounding" in notes and "±0.56 MeV" in notes and "±0.56" in err
    rows, *_ = run("rounded-binding.csv", "masses --masses F")
    assert [row["uncertainty"] for row in rows] == pytest.approx([56 * 0.01] * 3)


def test_digits_that_were_cut_off(run):
    rows, notes, _ = run("truncated-digits.csv", "masses --masses F+hfb24")
    assert "cut off" in notes and "±0.1 MeV" in notes
    assert abs(by_nuclide(rows)["64Ni"] + 67.099) < by_nuclide(rows, "uncertainty")["64Ni"] < 0.11


@pytest.mark.parametrize(
    ("name", "masses", "errors"),
    [
        ("stat-and-sys.tex", {"78Cu": -44.772, "79Cu": -42.408}, [0.017, 0.105]),
        ("facility-and-difference.tex", {"74Ni": -48.4514, "75Ni": -44.0559}, [0.0035, 0.0147]),
    ],
)
def test_tables_of_new_measurements(run, name, masses, errors):
    rows, *_ = run(name, "masses --masses F")
    assert by_nuclide(rows) == pytest.approx(masses)
    assert [row["uncertainty"] for row in rows] == pytest.approx(errors)


def test_a_flag_for_estimates(run):
    rows, *_ = run("estimated-flag.csv", "crust --b-star 0 --masses F+ame2020+hfb24")
    assert by_nuclide(rows, "p_max")["80Zn"] == pytest.approx(7.11e28, rel=1e-3)
    rows, *_ = run("estimated-flag.csv", "masses --masses F")
    assert by_nuclide(rows, "estimated") == {"78Ni": True, "80Zn": False}


def test_a_level_above_an_unknown_one(run):
    rows, notes, _ = run("level-shift.csv", "capture 62Ni --b-star 0 --levels F")
    assert rows[0]["e_exc"] == pytest.approx(0.5061)
    assert rows[0]["heat"] == pytest.approx(3.80, abs=0.005)
    assert "0+X" in notes


@pytest.mark.parametrize(
    ("name", "masses", "note"),
    [
        ("predicted-and-measured.csv", {"80Zn": -51.2, "82Zn": -42.0}, "prediction 'M_pred'"),
        ("mexp-mth.txt", {"80Zn": -51.5, "82Zn": -42.6}, "prediction 'Mth[MeV]'"),
        ("ripl-older-layout.dat", {"56Fe": -60.7, "80Zn": -52.6}, "prediction 'Mth'"),
        ("winvn.dat", {"56Fe": -60.606, "80Zn": -51.649}, "measured and predicted"),
        ("isomer-rows.csv", {"58Co": -59.847}, "left out isomers, on line 3"),
        ("table.tex", {"79Cu": -42.408, "80Zn": -51.66, "82Zn": -42.314}, "not 'AME2020 (keV)'"),
        ("decorated-header.txt", {"56Fe": -60.607, "80Zn": -51.649, "82Ge": -65.415}, "MeV"),
        (
            "bad-superheavy.txt",
            {"56Fe": -60.6, "62Ni": -66.7, "80Zn": -51.6, "82Ge": -65.4, "86Kr": -83.3},
            "no crust can use, on line 7",
        ),
    ],
)
def test_masses(run, name, masses, note):
    rows, notes, err = run(name, "masses --masses F")
    assert by_nuclide(rows) == masses
    assert note in notes and note in " ".join(err.split())


def test_ripls_evaluation(run):
    rows, *_ = run("ripl-evaluation.dat", "masses --masses F")
    assert by_nuclide(rows) == {"56Fe": -60.607, "78Ni": -34.88, "80Zn": -51.649}
    assert by_nuclide(rows, "estimated") == {"56Fe": False, "78Ni": True, "80Zn": False}
    assert by_nuclide(rows, "uncertainty") == {"56Fe": 0.0005, "78Ni": 0.4, "80Zn": 0.003}


@pytest.mark.parametrize(
    "name", ["field-unit-row.csv", "units-in-comments.dat", "bdip.csv", "pole-temperature.csv"]
)
def test_histories(run, name):
    rows, notes, err = run(name, "decay --field-table F")
    assert (rows[0]["field"], rows[-1]["time"]) == pytest.approx((5e15, 1e4))
    assert "net_energy" not in rows[0] and "no unit" not in notes
    assert ("T_pole[K]" in err and "left out" in notes) == name.startswith("pole")


@pytest.mark.parametrize("masses", ["F", "ame2020+F"])
def test_an_even_even_model_that_ends_at_its_drip_line(run, masses):
    rows, notes, _ = run("even-even-to-drip.csv", f"crust --b-star 0 --masses {masses}")
    assert rows[-1]["nuclide"] == "118Kr"
    assert rows[-1]["p_max"] == pytest.approx(8.08e29, rel=1e-3)
    assert ("78Ni won a layer with an estimate" in notes) == (masses != "F")


def rates(nuclide, density):
    return f"rates {nuclide} --b-star 0 --temperature 1e8 --density {density} --strengths F"


@pytest.mark.parametrize(
    ("name", "rate", "note"),
    [
        ("reverse-strength.csv", 1.744e-2, ""),
        ("both-directions-rounded.csv", 0.0219, ""),
        ("lanczos-tail.csv", 0.0174, "above 50 MeV, on line 4"),  # by its log ft, not its B(GT)
        ("shell-model-columns.csv", 0.0175, "'Ex.(MeV)' for the daughter's"),
    ],
)
def test_strengths(run, name, rate, note):
    [row], notes, _ = run(name, rates("56Fe", 3e9))
    assert row["capture_rate"] == pytest.approx(rate, rel=4e-3)
    assert note in notes


def test_a_papers_table_of_feedings(run, saved):
    [row], notes, _ = run("paper-feeding.csv", rates("56Cr", 2e10))
    plain = saved("parent,parent_j,daughter,daughter_j,log_ft\n56V,1,56Cr,0,4.63\n")
    assert row["capture_rate"] == run(plain, rates("56Cr", 2e10))[0][0]["capture_rate"] > 0
    assert "dropped limits, on line 3" in notes


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("levels-mev-under-kev.csv", "3 levels of one spin.*in MeV"),
        ("strength-per-mev.csv", "per unit of energy"),
        ("twice-j.csv", "can't join J = 2 to 0. If the spins are 2J"),
    ],
)
def test_strengths_that_are_refused(name, cause):
    with pytest.raises(FileFormatError, match=cause):
        read_strengths(CASES / name)
