"""Masses as the papers that measured them print them, and as reaction networks keep them."""

import pytest
from support import DATA

from magcrust import FileFormatError
from magcrust.io.nuclear_files import read_levels

WINVN = (DATA / "cases" / "winvn.dat").read_text()


@pytest.mark.parametrize(
    "cell",
    [
        "-44772(15)(8)",
        "-44772 (15) (8)",
        "-44772(15)[8]",
        "-44772(15)_stat(8)_sys",
        "-44772(15)stat(8)syst",
        "-44772 ± 15 ± 8",
        "-44772 ± 15 (stat) ± 8 (sys)",
        "-44772+/-15+/-8",
        "-44.772(15)(8) MeV",
    ],
)
def test_two_errors_add_in_quadrature(load, cell):
    table = load(f"nuclide,ME_keV\n78Cu,{cell}\n")
    assert (table.excess[0], table.sigma[0]) == pytest.approx((-44.772, 0.017))


@pytest.mark.parametrize("name", ["78Cu+", "78Cu2+", "^{78}Cu^{13+}"])
def test_an_ions_name(load, name):
    table = load(f"ion,ME_keV\n{name},-44772\n")
    assert (table.z[0], table.a[0], table.excess[0]) == (29, 78, -44.772)
    assert "neutral atoms" in table.notes[0]


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("ME_JYFL (keV),ME_AME20 (keV),δ (keV)", "-48451.4(35),-48700(200),249(200)"),
        ("Delta (keV),ME (keV),ME_lit (keV)", "249,-48451.4(35),-48700(200)"),
        ("r,ME_TITAN (keV),Δ (keV)", "0.88126(4),-48451.4(35),249"),
        ("Δ (MeV),ME_lit (keV)", "-48.4514(35),-48700(200)"),
    ],
)
def test_a_difference_is_not_taken_for_the_mass(load, header, row):
    table = load(f"nuclide,{header}\n74Ni,{row}\n")
    assert (table.excess[0], table.sigma[0]) == pytest.approx((-48.4514, 0.0035))


def test_a_cells_unit_beats_the_headers(load, saved):
    table = load("nuclide,ME_MeV,unc_MeV\n56Fe,-60.607,0.001\n80Zn,-51649 keV,3 keV\n62Ni,-66.746,")
    assert (table.excess[2], table.sigma[2]) == pytest.approx((-51.649, 0.003))
    table = load("nuclide,ME_MeV,unit\n56Fe,-60.607,\n80Zn,-51649,keV\n62Ni,-66.746,")
    assert table.excess[2] == pytest.approx(-51.649)
    table = load("nuclide,ME_keV,unc_keV,sys_err_keV\n78Cu,-44772,15,0.008 MeV\n")
    assert table.sigma[0] == pytest.approx(0.017)
    [[level]] = read_levels(saved("nuclide,energy_keV,Jpi\n56Mn,0.1105 MeV,1+\n")).data.values()
    assert level.energy == pytest.approx(0.1105)


def test_winvn_marks_estimates_and_leaves_out_the_isomer(load):
    table = load(
        WINVN
        + " al-6      26.000  13  13   5.0   -12.210 ame11\n"
        + " al*6      26.000  13  13   0.0   -11.982 ame11\n"
        + " ni78      78.000  28  50   0.0   -34.130 ame11extrap\n"
    )
    assert table.excess.tolist() == [-12.21, -60.606, -34.13, -51.649]
    assert table.estimated.tolist() == [False, False, True, False]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WINVN[: WINVN.index(" zn80      ")], "lists zn80, but has no mass"),
        (WINVN[: WINVN.index("49 ame")], "line 10: the file is cut off"),
        (WINVN.replace("30  50", "30  51"), "line 10: this is not a whole row"),
    ],
    ids=["between rows", "in a row", "wrong N"],
)
def test_a_damaged_winvn(load, text, cause):
    with pytest.raises(FileFormatError, match=cause):
        load(text)
