"""Plain mass tables, in the forms in which people save them."""

import hashlib
import math

import numpy as np
import pytest
from nuclear_samples import as_dict

from magcrust.errors import FileFormatError, InputError
from magcrust.nuclear.shipped import shipped_table

IRON, ZINC = (26, 56), (30, 80)
BOTH = {IRON: -60.607, ZINC: -51.649}


def model_text(change=lambda z, a, excess: excess, row="{z} {a} {m:.2f}", header=""):
    model = shipped_table("hfb24")
    rows = zip(model.z.tolist(), model.a.tolist(), model.excess.tolist(), strict=True)
    lines = (row.format(z=z, a=a, n=a - z, m=change(z, a, m)) for z, a, m in rows if z <= 40)
    return header + "\n".join(lines) + "\n"


@pytest.mark.parametrize(
    "content",
    [
        "nuclide,mass_excess_MeV\n80Zn,-51.649\n56Fe,-60.607\n",
        "Z,A,mass_excess_keV\n26,56,-60607\n30,80,-51649",
        "N\tZ\tMass excess (MeV)\n30\t26\t-60.607\n50\t30\t-51.649\n",
        "Z A Mass excess (MeV)\n26 56 -60.607\n30 80 -51.649\n",
        "Element  Mass number  ME [keV/c^2]\nFe  56  -60607\nZN  80  -51649\n",
        "ISOTOPE;MASSEXCESS\r\nfe56;-60,607\r\nZN-80;-51,649\r\n",
        "sep=;\nnuclide;Δ (keV)\n56Fe;-60.607,0\n80Zn;-51 649,0\n",
        'nuclide,"Mass excess\n(MeV)"\n"56Fe","-60,6070"\n"80Zn","-51,6490"\n',
        "Table 1\nMasses of 2024, by Z and A\n\nZ,A,ME\n\n26,56,-60.607\n,,\n30,80,-51.649\nend\n",
        "Z,A,ME\n,,keV\n26,56,-60607\n30,80,-51649\n",
        "# my masses\n# Z N mass_excess\n26 30 −6.0607D+01  # from 2020\n30 50 -5.1649d1\n",
        "| nuclide | ME |\n|---|--:|\n| ⁵⁶Fe | -60.607 |\n| $^{80}$Zn | -51.649 |\n",
        "nuclide\tME\n56Fe\t\t-60.607\n80Zn\t\t\t-51.649\n",
        ",Z,A,ME\n0,26,56,-60.607\n1,30,80,-51.649\n",
        "Z,A,ME\n26.0,56.0,-60.607\nZ,A,ME\n30,80,-51.649\n30,80,-51.649\n0,1,8.071\n",
        "source,nuclide,ME,remark\ntrap,56Fe,-60.607,\nring,80Zn,-51.649,run 3; good\n",
        "nuclide ME remark\n56Fe -60.607 trap\n80Zn -51.649 storage ring 2\n",
        "Z,A,my model\n26,56,-60.607\n30,80,-51.649\n",
        "56Fe,-60.607\n80Zn,-51.649",
        "56Fe -60,6070\n80Zn -51,6490\n",
        "56Fe -60607 keV\n80Zn -51.649 MeV\n",
        "56Fe,-60607keV\n80Zn,-51.649 MeV\n",
        "My new masses\n26 56 -60.607\n30 80 -51.649\n",
        "26 30 -60607\n30 50 -51649\n",
        "56 26 -60.607\n80 30 -51.649\n",
        "26 30 56 Fe -60.607\n30 50 80 Zn -51.649\n",
        "Fe 56 -60.607\nZn 80 -51.649\n",
    ],
)
def test_every_spelling_gives_the_same_masses(load, content):
    table = load(content)
    assert list(as_dict(table)) == [IRON, ZINC]
    assert as_dict(table) == pytest.approx(BOTH, abs=1e-12)
    assert np.isnan(table.sigma).all() and not table.estimated.any()


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("atomic_mass_u", "55.93493554"),
        ("Mass (MeV)", "52103.0626"),
        ("atomic mass (micro-u)", "55934935.54"),
        ("binding_energy_MeV", "492.2600"),
        ("BE (keV)", "-492260.0"),
        ("B/A (keV)", "8790.356"),
        ("Binding energy per nucleon", "8.790356"),
    ],
)
def test_other_quantities_become_mass_excesses(load, header, name, value):
    table = load(f"nuclide,{name}\n" * header + f"56Fe,{value}\n")
    assert table.excess[0] == pytest.approx(-60.60716, abs=2e-4)


def test_a_one_row_file_says_what_was_assumed(load):
    table = load("80Zn,-51.6")
    assert (table.name, table.kind, as_dict(table)) == ("mine.csv", "plain", {ZINC: -51.6})
    assert hashlib.sha256(b"80Zn,-51.6").hexdigest() in table.reference
    assert "nuclide,mass_excess" in table.notes[0] and "MeV" in table.notes[1]
    assert load("nuclide,mass_excess_MeV\n80Zn,-51.6").notes == ()


@pytest.mark.parametrize(
    ("content", "sigma", "estimated"),
    [
        ("80Zn,-51.600,0.003", 0.003, False),
        ("80Zn,-51600.0(28)", 0.0028, False),
        ("80Zn,-51600(30)", 0.03, False),
        ("80Zn;-51,60(3)", 0.03, False),
        ("80Zn,-51.6 ± 0.3 MeV", 0.3, False),
        ("80Zn -51.6 ± 0.3", 0.3, False),
        ("80Zn -51600# 300#", 0.3, True),
        ("80Zn -51.6 #", math.nan, True),
        ("nuclide,ME_MeV,unc_keV,estimated\n80Zn,-51.600,3,True", 0.003, True),
        ("nuclide,Sn,error,ME,error\n80Zn,6.3,0.5,-51.6,0.1", 0.1, False),
        ("nuclide,ME,Sn,error\n80Zn,-51.6,6.3,0.5", math.nan, False),
        ("nuclide,dME,ME\n80Zn,0.1,-51.6", 0.1, False),
    ],
)
def test_uncertainties_and_marks(load, content, sigma, estimated):
    table = load(content)
    assert table.excess[0] == pytest.approx(-51.6)
    assert table.sigma[0] == pytest.approx(sigma, nan_ok=True)
    assert table.estimated[0] == estimated


def test_uncertainty_per_nucleon_is_scaled(load):
    assert load("nuclide,B/A_keV,err\n56Fe,8790.356,0.5").sigma[0] == pytest.approx(0.028)


@pytest.mark.parametrize(
    "content",
    [
        "nuclide,mass_excess,source,z,a,uncertainty,estimated\n"
        "12C,0.0,ame2016,6,12,0.0,False\n78Ni,-33.89,ame2016#,28,78,0.6,True\n"
        "124Sr,75.5,hfb24,38,124,,False\n",
        "# %ECSV 1.0\n# ---\n# datatype:\n# - {name: nuclide, datatype: string}\n"
        "# - {name: mass_excess, unit: MeV, datatype: float64}\n"
        "nuclide mass_excess source z a uncertainty estimated\n"
        '12C 0.0 ame2016 6 12 0.0 False\n78Ni -33.89 "my file" 28 78 0.6 True\n'
        '124Sr 75.5 hfb24 38 124 "" False\n',
    ],
)
def test_our_own_output_loads_back(load, content):
    table = load(content)
    assert as_dict(table) == {(6, 12): 0, (28, 78): -33.89, (38, 124): 75.5}
    np.testing.assert_array_equal(table.sigma, [0, 0.6, np.nan])
    assert table.estimated.tolist() == [False, True, False]


@pytest.mark.parametrize(
    "blank", ["", "-", "NaN", "#N/A", "No_Data", "0", "0.000", "999.99", "-9999"]
)
def test_a_blank_or_placeholder_is_a_missing_mass(load, blank):
    table = load(f"nuclide,ME\n18O,{blank}\n56Fe,-60.607\n78Ni,{blank}\n80Zn,-51.649\n")
    assert as_dict(table) == BOTH
    assert "lines 2, 4" in table.notes[-1]


def test_a_blank_in_aligned_columns_does_not_shift_the_next_one(load):
    table = load(" Z   A       ME   unc\n 8  18           0.01\n26  56  -60.607  0.02\n")
    assert as_dict(table) == {IRON: -60.607}


def test_a_model_keeps_a_true_zero_but_not_placeholder_zeros(load):
    full = as_dict(load(model_text()))
    near_zero = min(full, key=lambda nuclide: abs(full[nuclide]))
    table = load(model_text(lambda z, a, m: 0 if (z, a) == near_zero else m))
    assert as_dict(table) == full | {near_zero: 0}
    table = load(model_text(lambda z, a, m: 0 if (z, a) in (near_zero, ZINC) else m))
    assert full.keys() - as_dict(table).keys() == {near_zero, ZINC}


@pytest.mark.parametrize("shift", [-6, -2, 3, 6])
def test_a_deliberate_shift_loads(load, shift):
    assert load(f"80Zn,{-51.649 + shift}").excess[0] == -51.649 + shift


def test_a_shift_to_nearly_zero_loads(load):
    assert load("18O,0.05").excess[0] == 0.05


def test_a_poor_model_loads(load):
    table = load(model_text(lambda z, a, m: m + 4 * math.sin(a) + 0.015 * (a - 2.2 * z) ** 2))
    assert len(table) == np.count_nonzero(shipped_table("hfb24").z <= 40)


def test_a_nuclide_beyond_all_tables_loads_with_a_note(load):
    table = load("Z,A,mass_excess_MeV\n150,400,700.5")
    assert as_dict(table) == {(150, 400): 700.5}
    assert "no known mass could check" in table.notes[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("nuclide,ME_MeV,unc_MeV\n80Zn,-51649,3", 'give unit="keV"'),
        ("Z,A,ME_MeV\n30,50,-51.649", 'give columns="Z,N,mass_excess"'),
        ("Z,N,ME\n30,80,-51.649", 'give columns="Z,A,mass_excess"'),
        ("Z,A,ME\n80,30,-51.649", 'give columns="A,Z,mass_excess"'),
        ("Z,N,ME\n7,6,3.1\n8,6,3.0\n8,7,0.1", 'give columns="N,Z,mass_excess"'),
        ("nuclide,ME\n56Fe,492.26", 'give columns="nuclide,binding_energy"'),
        ("15N,0.1", 'unit="MeV" or unit="keV"'),
        ("9 10 -0.2", 'columns="Z,N,mass_excess" or'),
        ("80Zn,51.6", "line 1: .*80Zn .* 51.6 MeV, but about -51.6"),
        ("56Fe,-60.6\n80Zn,-5.16", "line 2: .*80Zn"),
        ("56Fe,-60.6\n62Ni,-66.7\n80Zn,-51649\n", "line 3: 80Zn"),
        ("80Zn,-51.6\n56Fe,-60.6\nzn80,-51.7", "lines 1 and 3 give 80Zn different masses"),
        ("80Zn,-51,6", "'-51,6' may be one number or two"),
        ("nuclide,ME\n80Zn,-51,6", "line 2: 3 cells.*decimal points"),
        ("nuclide\tME\tunc\n80Zn\t-51,649\t3", "line 2: '-51,649' may be -51649 or -51.649"),
        ("80Zn,-51.6x\n56Fe,-60.6\n62Ni,-66.7", "line 1: '-51.6x' is not a number"),
        ("nuclide,ME\n56Fe,-60.6\n80Zn -51.6", "line 3: '80Zn -51.6' is not a nuclide"),
        ("zinc80,-51.6\n56Fe,-60.6\n62Ni,-66.7", "line 1: 'zinc80' is not a nuclide"),
        ("lab,nuclide,ME\ntrap,80Zn,-5l.6\ntrap,56Fe,-60.6", "line 2: '-5l.6' is not a number"),
        ("lab,nuclide,ME\ntrap,56Fe,-60.6\ntrap,80Zn,-5l.6", "line 3: '-5l.6' is not a number"),
        ("80Zn,-5l.6", "line 1: '-5l.6' is not a number"),
        ("108Pd,-916.4", "line 1: .*108Pd"),
        ("Z,N,A,A,ME\n30,50,80,80,51.6", "line 2: .*80Zn"),
        (",".join(["1.5"] * 2000), "line 1: over 1000 cells"),
        ("80Zx,-51.6", "line 1: .*Did you mean"),
        ("Z,N,A,ME\n26,30,56,-60.6\n30,50,81,-51.6", "line 3: these can't be one nuclide"),
        ("Z,A,ME\n26,56,-60.6\n30,,-51.6", "line 3: the row names no nuclide"),
        ("Z,A,ME\n26,56.5,-60.6", "line 2: .*whole numbers"),
        ("Z,A,Mcal,Mth\n26,56,-60.6,-60.1", "'Mcal' or 'Mth'.*columns="),
        ("nuclide,nuclear mass (u)\n16O,15.99053", "not an atomic quantity"),
        ("nuclide,ME,unc\n80Zn,-51.6,28", "line 2: an uncertainty of 28 MeV"),
        ("26 56 0.1 0.2 0.3 -60.6 0.4", "no known format.*columns="),
        ("nuclide,ME\n", "no rows"),
        ("nuclide,ME\n80Zn,\n", "no mass"),
    ],
)
def test_doubt_is_an_error_that_names_the_cause(load, content, message):
    with pytest.raises(FileFormatError, match=f"mine.csv.*{message}"):
        load(content)


@pytest.mark.parametrize(
    ("content", "note"),
    [
        ("nuclide,ME_MeV\n80Zn,-51649", "in keV: assumed that"),
        ("nuclide,ME_keV\n80Zn,-51.649", "in MeV: assumed that"),
        ("Z,A,ME_MeV\n26,30,-60.6\n28,34,-66.7\n30,50,-51.649", "as Z,N,mass_excess in MeV"),
        ("Z,A,ME_MeV\n56,26,-60.6\n62,28,-66.7\n80,30,-51.649", "as A,Z,mass_excess in MeV"),
        ("nuclide\tME (MeV)\n80Zn\t-51,649", "commas as decimal marks"),
        ("nuclide\tME (keV)\n80Zn\t-51,649", "commas as decimal marks"),
    ],
)
def test_what_known_masses_settle_is_read_with_a_note(load, content, note):
    table = load(content)
    assert as_dict(table)[ZINC] == pytest.approx(-51.649)
    assert note in table.notes[-1]


def test_a_model_under_a_wrong_header_is_read_with_a_note(load):
    table = load(model_text(row="{z} {n} {m}", header="Z A ME\n"))
    assert as_dict(table) == as_dict(load(model_text()))
    assert "but do as Z,N,mass_excess" in table.notes[0]


def test_a_row_of_numbers_is_not_taken_for_ripl(load):
    assert as_dict(load("10 20 30 22.1\n13 12 25 -8.0\n")) == {(10, 30): 22.1, (13, 25): -8.0}


def test_a_model_with_a_wild_row_is_refused(load):
    with pytest.raises(FileFormatError, match="80Zn comes out"):
        load(model_text(lambda z, a, m: -m if (z, a) == ZINC else m))


def test_a_model_cut_off_in_its_last_number_is_refused(load):
    with pytest.raises(FileFormatError, match="cut off"):
        load(model_text()[:-2])


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("15N,0.1", {"unit": "mev"}, {(7, 15): 0.1}),
        ("7 8 0.1", {"columns": "z, n, ME_MeV"}, {(7, 15): 0.1}),
        ("26 56 0.1 0.2 -60.6 0.4", {"columns": "Z,A,skip,-,mass_excess"}, {IRON: -60.6}),
        ("Z,A,Mexp,Mth\n26,56,-60.6,-60.1", {"columns": "Z,A,,mass_excess"}, {IRON: -60.1}),
        ("nuclide,ME_MeV\n80Zn,-51649", {"unit": "keV"}, {ZINC: -51.649}),
        ("Z,A,ME\n30,50,-51.649", {"columns": "Z,N,mass_excess"}, {ZINC: -51.649}),
        # Options that are meant for another file of the same mass set.
        ("nuclide,ME_MeV\n80Zn,-51.649", {"unit": "keV"}, {ZINC: -51.649}),
        ("nuclide,ME\n80Zn,-51.649", {"columns": "Z,N,mass_excess"}, {ZINC: -51.649}),
    ],
)
def test_options_settle_it(load, content, options, expected):
    assert as_dict(load(content, **options)) == expected


def test_the_header_supplies_what_the_option_leaves_out(load):
    content = "Z,A,ME,unc_keV\n30,80,-51.600,3"
    assert load(content, columns="Z,A,mass_excess").sigma[0] == 0.003
    assert np.isnan(load(content, columns="Z,A,mass_excess,skip").sigma[0])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"unit": "GeV"}, "unit= takes keV, MeV or u"),
        ({"unit": "keV"}, 'give unit="MeV"'),
        ({"columns": "Z,A,colour"}, "unknown column 'colour'"),
        ({"columns": "Z,mass_excess"}, "must name the nuclide's columns"),
        ({"columns": "Z,A,skip,mass_excess"}, "it has 3 columns"),
    ],
)
def test_wrong_options_are_refused(load, options, message):
    with pytest.raises(InputError, match=message):
        load("30 80 -51.6", **options)
