"""Level tables, and the level that an allowed capture goes to."""

import pytest
from nuclear_samples import LEVELS, MODELS

from magcrust.errors import FileFormatError, InputError
from magcrust.io.nuclear_files import read_levels
from magcrust.nuclear.levels import allowed_level, ground_spin, manual_levels, shipped_levels
from magcrust.nuclide import Nuclide


def energy(parent, *tables):
    found = allowed_level(tables, Nuclide.parse(parent))
    return found and found[0]


@pytest.mark.parametrize(
    ("parent", "kev"),
    {
        **{"56Fe": 110.5, "62Ni": 506.1, "86Kr": 2446.3, "82Ge": 2978.6, "88Sr": 2231.8},
        **{"88Kr": 1903.7, "132Sn": 1200, "16O": 3353, "12C": 0},
    }.items(),
)
def test_the_papers_levels(parent, kev):
    assert energy(parent, shipped_levels()) == pytest.approx(kev / 1000, abs=5e-5)


def test_shipped_levels_are_sorted_and_credited():
    table = shipped_levels()
    assert "National Nuclear Data Center" in table.reference
    assert len(table.data) > 2500
    for nuclide, levels in table.data.items():
        assert [level.energy for level in levels] == sorted(level.energy for level in levels)
        assert all(level.spin.suits(nuclide) for level in levels)


def test_nubase_gives_the_ground_state_that_ensdf_leaves_open():
    assert str(ground_spin([shipped_levels()], Nuclide.parse("62Mn"))) == "1+"
    assert energy("124Mo", shipped_levels()) is None


@pytest.mark.parametrize("name", LEVELS)
def test_only_single_spins_at_known_energies_count(saved, name):
    table = read_levels(saved(LEVELS[name]))
    levels = [(level.energy, str(level.spin)) for level in table.data[Nuclide(25, 56)]]
    assert levels == [(0, "3+"), (0.75, "1+")]
    assert allowed_level([table, shipped_levels()], Nuclide(26, 56)) == (0.75, "mine.csv")
    assert allowed_level([table, shipped_levels()], Nuclide(28, 62))[1] == "ensdf"


@pytest.mark.parametrize(
    ("parent", "daughter", "expected"),
    [
        ("57Fe,0,3/2-", ["3/2+", "7/2-", "5/2-", "3/2-"], 3),
        ("57Fe,0,1/2-", ["5/2-", "1/2-"], 2),
        ("57Fe,1,1/2-", ["1/2-"], None),
        ("56Mn,0,0-", ["0-", "1+", "1-"], 3),
        ("56Mn,0,1+", ["3+", "0+"], 2),
    ],
)
def test_the_gamow_teller_rule(saved, parent, daughter, expected):
    name = parent.partition(",")[0]
    z, a = Nuclide.parse(name)
    rows = [f"{Nuclide(z - 1, a)},{i},{spin}" for i, spin in enumerate(daughter, 1)]
    table = read_levels(saved("\n".join(["nuclide,E (MeV),Jπ", parent, *rows])))
    assert energy(name, table) == expected


@pytest.mark.parametrize(
    "content",
    [
        "nuclide,energy_MeV\n56Mn,0.75",
        "Z;A;Excitation energy [keV]\n25;56;750,0\n",
        "Z N Ex(keV) spin parity\n25 31 0 3 +\n25 31 750 1 +\n",
        "nuclide,energy\n56Mn,750",
        "nuclide energy (MeV) Jpi\n56Mn 0.75 1+\n62Co 0.5\n",
        "56Mn,750,1+",
        "Mn-56 1+ 0.75MeV",
        "nuclide,energy_keV,Jpi\n56Mn,100,1+\n56Mn,750,\n",
        "nuclide,energy_keV,Jpi\n56Mn,100,?\n56Mn,,1+\n56Mn,750,1+\n",
    ],
)
def test_plain_level_tables(saved, content):
    assert energy("56Fe", read_levels(saved(content))) == 0.75


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("56Mn,0.75", "keV or in MeV.*nuclide,energy_keV"),
        ("nuclide,energy_MeV\n56Mn,750", "line 2: .*750 MeV"),
        ("nuclide,energy_MeV\n56Mn,-1", "line 2: .*sign"),
        ("nuclide,energy_MeV\n56Mn,1\n56Mn,2", "lines 2 and 3"),
        ("nuclide,energy_MeV,Jpi\n56Mn,1,3/2+", "line 2: 56Mn can't have a spin"),
        ("nuclide,energy_MeV,Jpi\n56Mn,1,one", "line 2: 'one' is not a Jπ"),
        ("25 56 750", "header such as"),
        (LEVELS["ensdf"].replace("ADOPTED LEVELS, GAMMAS", "56CR B- DECAY"), "ADOPTED LEVELS"),
        (LEVELS["ensdf"].partition(",2+")[0], "cut off"),
        (LEVELS["ripl-levels"][:-5], "cut off"),
        (MODELS["bruslib"], "masses="),
    ],
)
def test_doubtful_level_files_are_refused(saved, content, message):
    with pytest.raises(FileFormatError, match=message):
        read_levels(saved(content))


def test_manual_levels_need_no_spins():
    table = manual_levels({Nuclide(25, 56): 0.3, Nuclide(38, 125): 1})
    assert allowed_level([table, shipped_levels()], Nuclide(26, 56)) == (0.3, "manual")
    assert energy("125Y", table) == 1
    for wrong in (-1, float("nan")):
        with pytest.raises(InputError, match="56Mn"):
            manual_levels({Nuclide(25, 56): wrong})


@pytest.mark.parametrize(
    ("name", "energy", "cell"),
    [
        ("energy_shift", "100", "X"),
        ("offset", "0", "+Y"),
        ("remark", "0+X", ""),
        ("remark", "X", ""),
        ("remark", "SN+12", ""),
        ("remark", "<100", ""),
        ("remark", "100#", ""),
        ("unc_e", "100", "LT"),
        ("estimated", "100", "yes"),
    ],
)
def test_a_level_whose_energy_is_not_known_does_not_count(saved, name, energy, cell):
    content = f"nuclide,energy_keV,Jpi,{name}\n56Mn,{energy},1+,{cell}\n56Mn,750,1+,\n"
    table = read_levels(saved(content))
    assert allowed_level([table], Nuclide(26, 56)) == (0.75, "mine.csv")
    assert table.notes[-1].endswith("no single Jπ, on line 2")


@pytest.mark.parametrize("blank", [["26.6"], ["26.6", "212"]])
def test_in_a_level_scheme_a_blank_spin_is_unknown(saved, blank):
    rows = ["0,,3+", *(f"{kev},," for kev in blank), "750,,1+"]
    name = "ripl_shift" if len(blank) == 1 else "half_life"
    content = f"z,n,energy,{name},jp\n" + "".join(f"25,31,{row}\n" for row in rows)
    assert energy("56Fe", read_levels(saved(content))) == 0.75


def test_unread_columns_of_levels_are_listed(saved):
    table = read_levels(saved("nuclide,E (GeV),Jpi,band\n56Mn,0.00075,1+,A\n"))
    assert energy("56Fe", table) == pytest.approx(0.75)
    assert table.notes[0].endswith("'nuclide', 'E (GeV)', 'Jpi'; not read: 'band'")


def test_a_cells_unit_beats_the_headers(saved):
    table = read_levels(saved("nuclide,energy_MeV,jpi\n56Mn,110.5 keV,1+\n"))
    assert energy("56Fe", table) == pytest.approx(0.1105)
