import gzip
import math

import pandas as pd
import pytest
from astropy import units as u
from astropy.table import QTable

from magcrust import DataWarning, FileFormatError, InputError, Nuclide
from magcrust.io.strengths import load_strengths, read_strengths
from magcrust.nuclear.transitions import Transition, pair_transitions

HEADER = "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft\n"
ROWS = "56V,0,1,56Cr,0,0,4.63\n56V,0,1,56Cr,1006.5,2,5.6\n"
EXPECTED = [(0, 1, 0, 3, 4.63), (1.0065, 5, 0, 3, 5.6)]


def transitions(source, parent="56Cr"):
    return pair_transitions(Nuclide.parse(parent), [], read_strengths(source), 5)


def assert_expected(source):
    assert [each[:5] for each in transitions(source)] == [
        pytest.approx(each, abs=1e-3) for each in EXPECTED
    ]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        (HEADER + ROWS).replace(",", "  "),
        (HEADER + ROWS).replace(",", ";").replace(".", ","),
        "# from my thesis\n"
        + HEADER
        + "v56,0,1+,Cr-56,0,0+,4.63(5)\n56V,0,(1),56Cr,1006.5,2.0,5.6",
        "log(ft),Daughter,Daughter J,Daughter level (MeV),Parent,Parent J\n"
        "4.63,56Cr,0,0,56V,1\n5.6,56Cr,2,1.0065,56V,1\n",
        "initial,E_i,J_i,final,E_f,J_f,logft\n"
        "56V,0,1,56Cr,0,0,4.63\n56V,0,1,56Cr,1006.5 keV,2,5.6\n",
        # The same as captures: ft · (2J + 1) of the capturing level over that of the decaying one.
        HEADER + "56Cr,0,0,56V,0,1,4.15288\n56Cr,1006.5,2,56V,0,1,5.82185\n",
        HEADER + ROWS + "56Cr,0,0,56V,0,1,4.15\n" + ROWS,
        HEADER.replace("log_ft", "B(GT)")
        + "56V,0,1,56Cr,0,0,0.08854\n56V,0,1,56Cr,1006.5,2,0.009488\n"
        "56V,0,1,56Cr,2000,2,0\n",
        HEADER.replace("\n", ",bgt\n") + "56V,0,1,56Cr,0,0,,0.08854\n56V,0,1,56Cr,1006.5,2,5.6,\n",
    ],
)
def test_one_table_written_in_many_ways(saved, text):
    assert_expected(saved(text))


def test_compressed_files_and_tables_in_memory(saved, tmp_path):
    (packed := tmp_path / "mine.csv.gz").write_bytes(gzip.compress((HEADER + ROWS).encode()))
    frame = pd.read_csv(saved(HEADER + ROWS))
    table = QTable.from_pandas(frame)
    table["daughter_level"] = table["daughter_level_keV"] / 1000 * u.MeV
    del table["daughter_level_keV"]
    for source in (packed, frame, table):
        assert_expected(source)


def test_the_neutrons_strength_gives_its_gamow_teller_ft(saved):
    """ft = 1044 s for the neutron, of which 3 g_A² in 1 + 3 g_A² is Gamow–Teller."""
    text = HEADER.replace("log_ft", "B_GT") + "23Ne,0,2.5,23Na,0,3/2,3\n"
    [transition] = transitions(saved(text), "23Na")
    assert transition == Transition(0, 4, 0, 6, transition.log_ft, "user")
    assert transition.log_ft == pytest.approx(math.log10(1044 * 5.88 / 4.88), abs=2e-3)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (ROWS, "needs a header"),
        (HEADER.replace("_keV", "") + ROWS, "keV or in MeV"),
        (HEADER.replace("keV", "MeV") + ROWS, "line 3: 56Cr can't have a level at 1006.5 MeV"),
        (HEADER.replace("daughter_level_keV", "where") + ROWS, "daughter level, and 'where'"),
        (HEADER.replace("parent_j", "parent_2j") + ROWS, "no column gives the parent j"),
        (HEADER.replace("log_ft", "ft") + ROWS, r"log ft or B\(GT\)"),
        (HEADER.replace("parent_j", "daughter_j") + ROWS, "two columns"),
        (HEADER + "56V,0,1,56Fe,0,0,4.6\n", "line 2: no capture or β decay turns 56V into 56Fe"),
        (HEADER + "56V,0,1,58Cr,0,0,4.6\n", "A must stay"),
        (HEADER + "56Xx,0,1,56Cr,0,0,4.6\n", "unknown nuclide"),
        (HEADER + "56V,0,3/2,56Cr,0,0,4.6\n", "56V can't have a spin of 3/2"),
        (HEADER + "56V,0,1,56Cr,0,1,4.6\n", "the ground state of 56Cr"),
        (HEADER + "56V,0,,56Cr,0,0,4.6\n", "not one spin"),
        (HEADER + "56V,0,-1,56Cr,0,0,4.6\n", "not one spin"),
        (HEADER + "56V,,1,56Cr,0,0,4.6\n", "blank"),
        (HEADER + "56V,-5,1,56Cr,0,0,4.6\n", "check its sign"),
        (HEADER + "56V,0,1,56Cr,0,0,\n", "no log ft"),
        (HEADER + "56V,0,1,56Cr,0,0,>4.6\n", "not a number"),
        (HEADER + "56V,0,1,56Cr,0,0,42658\n", "outside what nuclei have"),
        (HEADER + "56V,0,1,56Cr,0,0,0.09\n", "outside what nuclei have"),
        (HEADER.replace("log_ft", "bgt") + "56V,0,1,56Cr,0,0,-1\n", "can't be -1"),
        (HEADER.replace("log_ft", "bgt") + "56V,0,1,56Cr,0,0,0\n", "is zero"),
        (HEADER + ROWS + "56Cr,0,0,56V,0,1,4.63\n", "lines 2 and 4 give one transition two"),
        (HEADER + ROWS + "56Ti,0,0,56V,0,2,4\n", "ground state of 56V two spins"),
    ],
)
def test_bad_tables(saved, text, complaint):
    with pytest.raises(FileFormatError, match=complaint):
        read_strengths(saved(text))


def test_what_was_passed_over_is_said(saved):
    text = HEADER.replace("\n", ",author\n") + "56V,0,1,56Cr,1006.5,2,5.6,me\n"
    with pytest.warns(DataWarning) as caught:
        table = load_strengths(saved(text))
    assert [str(each.message) for each in caught] == list(table.notes)
    assert "not read: 'author'" in table.notes[0]
    assert "captures only when hot" in table.notes[1]
    assert (table.name, "SHA-256" in table.reference) == ("mine.csv", True)


def test_neither_a_file_nor_a_table():
    assert load_strengths(None) is None
    with pytest.raises(InputError):
        load_strengths(5.0)
