import gzip
import math
import re

import pandas as pd
import pytest
from astropy import units as u
from astropy.table import QTable, vstack

import magcrust
from magcrust import DataWarning, FileFormatError, InputError, Nuclide
from magcrust.io.strengths import load_strengths, read_strengths
from magcrust.nuclear.transitions import listed_transitions

HEADER = "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft\n"
ROWS = "56V,0,1,56Cr,0,0,4.63\n56V,0,1,56Cr,1006.5,2,5.6\n"
GT = HEADER.replace("log_ft", "B(GT)")
EXPECTED = [(0, 1, 0, 3, 4.63), (1.0065, 5, 0, 3, 5.6)]


def transitions(source, parent="56Cr"):
    return listed_transitions(Nuclide.parse(parent), read_strengths(source))


def assert_expected(source):
    assert [each[:5] for each in transitions(source)] == [
        pytest.approx(each, abs=1e-3) for each in EXPECTED
    ]


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        HEADER.replace("parent_j", "J_i^π").replace("daughter_j", "J_f^pi") + ROWS,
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
        HEADER + ROWS + "56Cr,1007,2,56V,g.s.,1,5.8\n",
        HEADER + "56V,gs,1,56Cr,G.S.,0,~4.63\n56V,0,1,56Cr,1006.5,2,5.6\n56V,0,1,56Cr,2000,2,≥6\n",
        *(
            HEADER.replace("log_ft", name) + "56V,0,1,56Cr,0,0,88.54\n56V,0,1,56Cr,1006.5,2,9.488\n"
            for name in ("B(GT) (10^-3)", "10³ B(GT)", "B(GT-) × 10⁻³", "B(GT) x1000", "BGT [1e-3]")
        ),
        HEADER.replace("log_ft", "ft (10^4 s)")
        + "56V,0,1,56Cr,0,0,4.266\n56V,0,1,56Cr,1006.5,2,39.81\n",
        HEADER.replace("log_ft", "B(GT)<-")
        + "56V,0,1,56Cr,0,0,0.2656\n56V,0,1,56Cr,1006.5,2,0.005693\n",
        HEADER.replace("log_ft", "B(GT)<-,B(GT)->")
        + "56V,0,1,56Cr,0,0,1,0.08854\n56V,0,1,56Cr,1006.5,2,1,0.009488\n",
        "parent,parent_j,daughter,Jπ,E_x (10^3 keV),I_β (%),log ft\n"
        "56V,1+,56Cr,0+,0,70,4.63\n56V,1+,56Cr,2+,1.0065,4,5.6\n",
        "A,Z_i,2J_i,Z_f,2J_f,E_f (MeV),log ft (β-)\n56,23,2,24,0,0,4.63\n56,23,2,24,4,1.0065,5.6\n",
        r"parent & $J_i$ & daughter & $J_f$ & $E_f$ (keV) & $B(\mathrm{GT})$ ($\times 10^{-2}$) \\"
        "\n56V & $1^+$ & 56Cr & $0^+$ & g.s. & 8.854(12) \\\\"
        "\n56V & $1^+$ & 56Cr & $2^+$ & 1006.5(3) & 0.9488 \\\\"
        "\n56V & $1^+$ & 56Cr & $2^+$ & 1830 & $<0.1$ \\\\\n",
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
    assert transition[:6] == (0, 4, 0, 6, transition.log_ft, "user")
    assert transition.log_ft == pytest.approx(math.log10(1044 * 5.88 / 4.88), abs=2e-3)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (ROWS, "needs a header"),
        (HEADER.replace("_keV", "") + ROWS, "keV or in MeV"),
        (HEADER.replace("keV", "MeV") + ROWS, "line 3: 56Cr can't have a level at 1006.5 MeV"),
        (HEADER.replace("daughter_level_keV", "where") + ROWS, "daughter level, and 'where'"),
        (HEADER.replace("parent_j", "parent_k") + ROWS, "no column gives the parent j"),
        (HEADER.replace("parent_j", "parent_2j") + ROWS, "56V can't have a spin of 1/2"),
        (HEADER.replace("log_ft", "ft") + ROWS, "outside what nuclei have"),
        (HEADER.replace("log_ft", "log f1t") + ROWS, r"no column gives the log ft or B\(GT\)"),
        (HEADER.replace("log_ft", "B(GT) [g_A^2/4π]") + ROWS, "is not understood"),
        *(
            (HEADER.replace("log_ft", name) + "56V,0,1,56Cr,0,0,0.09\n", complaint)
            for name, complaint in (
                ("B(GT) (1/MeV)", "per unit of energy"),
                ("B(GT) [MeV^-1]", "per unit of energy"),
                ("dB(GT)/dE", "per unit of energy"),
                ("∑B(GT)", "running sum"),
                ("Σ B(GT)", "running sum"),
                ("cumulative_BGT", "running sum"),
                ("B(GT) [%]", "a share"),
                ("B(GT+)", "is a decay, in the other direction"),
                ('"B(GT) (n,p)"', "in the other direction"),
                ("B(GT)↑", "not understood"),
            )
        ),
        (HEADER.replace("log_ft", "log ft (EC)") + ROWS, "in the other direction"),
        (GT.replace("GT", "GT-") + "56Fe,0,0,56Mn,110.5,1,0.04\n", "is a capture, in the other"),
        (GT + "56V,0,1+,56Cr,4000,2-,0.1\n", r"B\(GT\) can't join J = 1\+ to 2-"),
        (GT + "56Fe,0,0,56Mn,2000,0,0.1\n", "can't join J = 0 to 0"),
        (GT + "".join(f"56Fe,0,0,56Mn,{i}000,1,25\n" for i in range(1, 5)), "add up to 100"),
        (HEADER + "23Ne,0,5,23Na,0,3,5.3\n", "If the column holds 2J"),
        (HEADER + "56V,0,1,56Cr,1006.5,2,5.6\n56Cr,1007,2,56V,0,1,5.6\n", "two strengths"),
        ("p_z,p_n,d_z,d_n,daughter_level_energy,log_ft\n23,33,24,32,0,4.6\n", "LiveChart"),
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
        (HEADER + "56V,0,1,56Cr,0,0,>4.6\n", "only a limit"),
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
    assert "captures only when hot" in table.notes[-1]
    assert (table.name, "SHA-256" in table.reference) == ("mine.csv", True)


def ladder(strengths, step=0):
    """Captures by 56Fe into levels that are uneven, unless they have a ``step``."""
    energies = (step * i or 300 * i + i * i for i in range(1, 200))
    return GT + "".join(
        f"56Fe,0,0,56Mn,{e},1,{b}\n" for e, b in zip(energies, strengths, strict=False)
    )


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (HEADER + "56V,0,2,56Cr,0,0,4.63\n", "too quick for their spins, which may be 2J: line 2"),
        (HEADER + "56V,0,2,56Cr,0,0,4.63\n", "twice the known spin, which may be 2J: 56V"),
        (HEADER + "56Fe,0,0+,56Mn,900,1-,4\n", "too quick for their spins"),
        (HEADER + "62Ni,0,0,62Co,0.506,1,5\n", "may be in MeV: 62Co at 0.506 keV"),
        (HEADER + ROWS.replace("1006.5", "100.65"), "may be in MeV: 56Cr at 100.7 keV"),
        (ladder([9, 4, 7]), "Ikeda sum rule leaves room for: 20 from 56Fe"),
        (ladder([0.1, 0.3, 0.3, 0.7, 1.5, 2.2]), "as a running sum does: from 56Fe"),
        (ladder([0.1, 0.3, 0.2, 0.7, 0.5, 0.2], step=250), "must not be per MeV"),
        (HEADER + "56V,0,1,56Cr,0,0,3.63\n", "half-lives far from the measured ones"),
        (HEADER + "56V,0,1,56Cr,0,0,6.63\n", "half-lives far from the measured ones"),
        (HEADER.replace("\n", ",B(GT)\n") + "56V,0,1,56Cr,0,0,4.63,0.16\n", "beside it disagrees"),
        (HEADER + ROWS + "56Ti,0,0,56V,0,1,>3\n", "no strength between 56V and 56Ti"),
    ],
)
def test_what_is_unlikely_gets_a_note(saved, text, doubt):
    assert any(doubt in note for note in read_strengths(saved(text)).notes)


@pytest.mark.parametrize(
    "text",
    [
        HEADER + ROWS,
        HEADER + "56Mn,26.6,2+,56Fe,846.8,2+,5\n56Fe,0,0,56Mn,26.6,2+,12\n",
        HEADER + "54Co,0,0+,54Fe,0,0+,3.48\n",
        ladder([0.1, 0.3, 0.2, 0.7, 1.5, 0.2]),
    ],
)
def test_what_is_sound_gets_none(saved, text):
    assert read_strengths(saved(text)).notes == ()


def test_the_half_life_of_a_whole_decay_is_the_measured_one(saved):
    """23Ne lives 37.2 s. With its two branches 100 times slower, the note must say 3700 s."""
    text = HEADER + "23Ne,0,5/2,23Na,0,3/2,7.27\n23Ne,0,5/2,23Na,440,5/2,7.38\n"
    [note] = read_strengths(saved(text)).notes
    assert float(re.search(r"23Ne \((\S+) s, not 37 s", note)[1]) == pytest.approx(3720, rel=0.05)


SHELL_MODEL = """\
parentZ,parentN,A,parent state,daughterZ,daughterN,daughter2Jpi,Energy(MeV),Ex.(MeV),{}
22,34,56,Ti56(j0p),23,33,2+,-201.500,0.000,{}
22,34,56,Ti56(j0p),23,33,2+,-201.363,0.137,{}
23,33,56,V56(j2p),24,32,0+,-210.000,0.000,{}
23,33,56,V56(j2pEx.=0.14 MeV),24,32,4+,-208.993,1.007,{}
"""


@pytest.mark.parametrize(
    "columns",
    [
        ("B(GT) w/ qGT0.74, logft", "0.52,3.86", "0.038,5.00", "0.089,4.63", "0.0038,6.00"),
        ("logf0t(Qtho), logf0t(Qexp)", "3.1,3.86", "5.1,5.00", "4.1,4.63", "-,6.00"),
    ],
)
def test_a_shell_models_own_columns(saved, columns):
    """Its excited parent, at 0.14 MeV, is the level that the row above reaches at 0.137."""
    path = saved(SHELL_MODEL.format(*columns))
    assert [each[:5] for each in transitions(path)] == [(0, 1, 0, 3, 4.63), (1.007, 5, 0.137, 3, 6)]
    assert [each[:5] for each in transitions(path, "56V")] == [
        (0, 3, 0, 1, 3.86),
        (0.137, 3, 0, 1, 5),
    ]


def test_two_levels_of_a_long_list_may_share_their_printed_energy(saved):
    text = ladder([0.01, 0.02] * 50) + "56Fe,0,0,56Mn,301,1,0.03\n"
    assert len(transitions(saved(text), "56Fe")) == 101


STATES = "! E and J\nv56 1\n0.000 1\n\ncr56 2\n0.000 0\n1.0065 2\n"
MESA = "! decays\nv56 cr56 2\n1 1 4.63\n!1 1 9\n1 2 5.6\n\n! captures\ncr56  v56 1\n1 1 4.2\n"


@pytest.mark.parametrize("name", ["mine.states", "weak.states"])
def test_mesas_two_files(tmp_path, name):
    (path := tmp_path / "mine.transitions").write_text(MESA)
    with pytest.raises(FileFormatError, match=r"put that beside it, as mine\.states"):
        read_strengths(path)
    (tmp_path / name).write_text(STATES)
    assert_expected(path)
    assert read_strengths(path).reference.count("SHA-256") == 2
    with pytest.raises(FileFormatError, match="give the file of transitions"):
        read_strengths(tmp_path / name)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("1 2 5.6", "1 3 5.6", "line 5: mine.states has no state 3 of 56Cr"),
        ("cr56 2", "cr56 3", "line 8: the block needs 3 lines"),
        ("cr56 2", "cr56 1", "line 5: a block should open here"),
        ("4.2", "4.63", "lines 3 and 9 give one transition two strengths"),
        ("4.2", "42", "outside what nuclei have"),
    ],
)
def test_bad_mesa_files(tmp_path, old, new, complaint):
    (tmp_path / "mine.states").write_text(STATES)
    (path := tmp_path / "mine.transitions").write_text(MESA.replace(old, new))
    with pytest.raises(FileFormatError, match=complaint):
        read_strengths(path)


@pytest.mark.parametrize("extension", ["csv", "ecsv", "json", "memory"])
def test_our_own_table_loads_back_whole_and_with_no_note(tmp_path, extension):
    table = vstack(
        [magcrust.weak_transitions(name) for name in ("56Fe", "88Sr", "25Mg")],
        metadata_conflicts="silent",
    )
    source = table
    if extension != "memory":
        magcrust.write_table(table, source := tmp_path / f"transitions.{extension}")
    found = read_strengths(source)
    assert found.notes == ()
    assert [
        (each.daughter.energy, each.daughter.spin_text, each.parent.energy, each.log_ft)
        for pair in found.data.values()
        for each in pair
    ] == [
        (row["initial_level"].value, row["initial_j"], row["final_level"].value, row["log_ft"])
        for row in table
    ]


def test_neither_a_file_nor_a_table():
    assert load_strengths(None) is None
    with pytest.raises(InputError):
        load_strengths(5.0)


def test_a_cells_unit_beats_the_headers(saved):
    assert_expected(saved(HEADER + ROWS.replace("1006.5", "1.0065 MeV")))


@pytest.mark.parametrize(
    ("comment", "is_noted"),
    [
        ("B(GT) in units of 1e-3", True),
        ("B(GT) x 10^3", True),
        ("B(GT) is given per MeV", True),
        ("cumulative B(GT)", True),
        ("B(GT) from KSHELL; levels in keV", False),
        ("B(GT) > 1e-3 only", False),
    ],
)
def test_a_comment_that_rescales_the_strength(saved, comment, is_noted):
    notes = read_strengths(saved(f"# {comment}\n{GT}56Fe,0,0,56Mn,110.5,1,0.12\n")).notes
    assert ["only the header counts" in note for note in notes] == [True] * is_noted


def test_a_log_ft_under_the_header_of_a_strength(saved):
    [note] = read_strengths(saved(GT + "56Fe,0,0,56Mn,110.5,1,4.4\n")).notes
    assert "may be a log ft: line 2" in note
