"""Tables that are packed, typeset, described or in memory, and the limits on all of them."""

import bz2
import gzip
import io
import lzma
import os

import numpy as np
import openpyxl
import pandas as pd
import pytest
from astropy import units as u
from astropy.table import MaskedColumn, QTable, Table
from nuclear_samples import EVALUATIONS, LEVELS, as_dict

import magcrust
from magcrust.errors import FileFormatError
from magcrust.io.loading import with_models
from magcrust.io.nuclear_files import read_levels, read_masses
from magcrust.io.text import file
from magcrust.io.text.decoding import read_text
from magcrust.io.text.delimited import split_table

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.DataWarning")

BOTH = {(28, 78): -34.512, (30, 80): -51.6486}
ROWS = [["nuclide", "ME (keV)", "unc"], ["78Ni", "-34512#", 400], ["80Zn", -51648.6, 2.6]]


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for i, rows in enumerate(sheets):
        sheet = book.create_sheet(f"sheet {i}")
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def assert_both(table):
    assert as_dict(table) == pytest.approx(BOTH)
    assert table.sigma == pytest.approx([0.4, 0.0026])
    assert table.estimated.tolist() == [True, False]


@pytest.mark.parametrize("packer", [gzip, bz2, lzma])
def test_compressed_files_for_every_reader(saved, packer):
    def packed(text):
        return saved(packer.compress(text.encode("utf-16")))

    assert len(read_masses(packed(EVALUATIONS["ame2020"]))) == 3
    assert len(read_levels(packed(LEVELS["ensdf"])).data) == 1
    assert magcrust.FieldHistory.read(packed("t_yr,b_star\n0,9\n5,3")).b_star.tolist() == [9, 3]


@pytest.mark.parametrize(
    "sheets",
    [
        [ROWS],
        [[[], [None, "Table 2"], [], *([None, *row] for row in ROWS), [None, "end"]]],
        [[["nuclide", "ME", "unc"], [None, "keV", "keV"], *ROWS[1:]]],
        [[[",".join(map(str, row))] for row in ROWS]],
        [[], ROWS],
    ],
)
def test_workbooks(load, sheets):
    table = load(workbook(*sheets))
    assert_both(table)
    assert table.notes == ()


def test_a_workbook_says_which_sheet_was_read(load):
    table = load(workbook([["Read me", "first"]], ROWS, [["56Fe", -60.6]]))
    assert_both(table)
    assert "read the sheet 'sheet 1', and not 'sheet 0', 'sheet 2'" in table.notes[0]


def test_workbooks_of_levels_and_fields(saved):
    levels = read_levels(saved(workbook([["nuclide", "E (keV)", "Jπ"], ["56Mn", 750, "1+"]])))
    assert levels.data[25, 56][0].energy == 0.75
    history = magcrust.FieldHistory.read(saved(workbook([["t (kyr)", "B*"], [0, 9], [1.5, 3]])))
    assert history.time.tolist() == [0, 1500]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (workbook([*ROWS[:2], ["80Zn", -51648.6, "=1+1.6"]]), "line 3: .*formula without"),
        (workbook(ROWS)[:-200], "damaged xlsx"),
        (workbook([]), "empty"),
        ('{"rows": [{"nuclide": "80Zn"', "damaged JSON"),
        ('{"80Zn": {"mass": 1}}', "JSON, but no table"),
        ('[{"nuclide": "80Zn", "ME": "x"}]', "row 1: 'x' is not a number"),
        ("\\begin{tabular}{ll}\n80Zn & -51.6 \\\\", "cut off"),
        ("\\begin{tabular}{lr@{.}l}\n80Zn & -51&6 \\\\\n\\end{tabular}", "decimal point"),
        (
            "El & ME \\\\\n\\hline\n\n80Zn & \\odd{-51.6} \\\\\n",
            "line 4: 'odd -51.6' is not a number",
        ),
        (
            "\\begin{tabular}{ll} El & ME \\\\ 80Zn & -51.6 \\end{tabular}\n"
            "\\begin{tabular}{ll} El & Sn \\\\ 82Zn & 4.2 \\end{tabular}",
            "line 2: a second table",
        ),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_a_container_that_is_unsound_is_named(load, content, message):
    with pytest.raises(FileFormatError, match=f"mine.csv.*{message}"):
        load(content)


@pytest.mark.parametrize(
    "content",
    [
        r"""\begin{table}\caption{Masses of 2 nuclides}
        \begin{tabular}{@{}lr@{}}\toprule  % two columns & no more
        Nuclide & $\Delta$ \\ & (keV) \\ \midrule
        $^{78}_{28}$Ni & $-$34\,512(400)\# \\[2pt]
        \nuc{80}{Zn} & --51648.6(2.6) \\ \bottomrule
        \end{tabular}\end{table}""",
        r"""\begin{tabular*}{\textwidth}{lcccc}
        \multirow{2}{*}{Nuclide} & \multicolumn{2}{c}{Mass excess (keV)} & $T_{1/2}$ \\ \cline{2-3}
        & This work & AME2020 & (ms) \\ \hline
        \textsuperscript{78}Ni & $-34512 \pm 400^{\#}$ & $-34880(400)$ & 122 \\
        ${}^{80}\mathrm{Zn}$ & $-5.16486\times10^{4} \pm 2.6$ & \ldots & 562 \\
        $^{80m}$Zn & $-50000(9)$ & & \\
        \end{tabular*}""",
        r"""\begin{deluxetable*}{cccc}\tablecaption{New masses\label{tab:1}}
        \tablehead{\colhead{$Z$} & \colhead{$A$} & \colhead{$M_{\rm ex}$} & \colhead{$\sigma$} \\
        \colhead{} & \colhead{} & \colhead{(MeV)} & \colhead{(keV)}}
        \startdata
        28 & 78 & $-34.512$\# & 400 \\
        30 & 80 & $-51.6486$ & \phn\phn2.6
        \enddata \tablecomments{Of 2024.}\end{deluxetable*}""",
        r"""\begin{tabular}{lr} Nuclide & ME [keV] \\ Ni-78 & -34512(400)\# \\ \end{tabular}
        \begin{tabular}{lr} Nuclide & ME [keV] \\ Zn-80 & $-51648.6^{+2.6}_{-1.9}$ \end{tabular}""",
        "$^{78}$Ni & $-34512(400)$\\# \\\\\n$^{80}$Zn & $-51648.6(26)$ \\\\\n",
    ],
    ids=["booktabs", "two-row header", "deluxetable", "continued", "rows alone"],
)
def test_latex(load, content):
    assert_both(load(content))


@pytest.mark.parametrize("mark", ["$^{1}$", "$^a$", r"\footnotemark[1]", r"\tablenotemark{1}"])
def test_a_footnote_is_no_digit_and_is_named(load, mark):
    table = load(f"Nuclide & ME (MeV) \\\\\n80Zn & $-51.649${mark} \\\\\n")
    assert table.excess.tolist() == [-51.649]
    assert "footnote marks on line 2" in table.notes[0]


def test_levels_and_fields_in_latex(saved):
    content = "Nuclide & $E_x$ (keV) & $J^\\pi$ \\\\\n$^{56}$Mn & 750(2) & $(1^+)$ \\\\\n"
    assert str(read_levels(saved(content)).data[25, 56][0].spin) == "1+"
    content = "$t$ & $B$ \\\\\n(kyr) & ($10^{14}$ G) \\\\\n0 & $10^{2}$ \\\\\n2 & 50 \\\\\n"
    history = magcrust.FieldHistory.read(saved(content))
    assert history.b_star * magcrust.constants.B_REL == pytest.approx([1e16, 5e15])


RULE = "-" * 80
DESCRIPTION = f"""Title: Two masses, of 2024
{"=" * 80}
Byte-by-byte Description of file: table1.dat
{RULE}
   Bytes Format Units Label  Explanations
{RULE}
   1-  2 I2     ---   Z      Proton number
   3-  5 I3     ---   A      Mass number
   7- 14 F8.1   keV   ME     ?=-99999.9 Mass excess,
                              of the atom (1)
      15 A1     ---   f_ME   [#] Estimated
  17- 21 F5.1   keV   e_ME   ? Uncertainty in ME
{RULE}
Note (1): 2 of them.
{RULE}
"""
DESCRIBED = "28 78 -34512.0# 400.0\n30 80 -51648.6    2.6\n40122 -99999.9\n"


def test_a_machine_readable_table(load):
    assert_both(load(DESCRIPTION + DESCRIBED))
    assert_both(load(f"{DESCRIPTION}(End)  1-Jan-2024\n{RULE}\n{DESCRIBED}{RULE}\n"))
    with pytest.raises(FileFormatError, match="line 18: the file seems cut off"):
        load(DESCRIPTION + DESCRIBED[:-4])
    with pytest.raises(FileFormatError, match=r"line 17: .*does not fit"):
        load(DESCRIPTION + DESCRIBED.replace("80 -5", "80-5"))


def test_astropys_machine_readable_table(load):
    table = Table({"Z": [28, 30], "N": [50, 50], "ME": [-34.512, -51.6486] * u.MeV})
    table["e_ME"], table["estimated"] = [400, 2.6] * u.keV, [1, 0]
    table.write(stream := io.StringIO(), format="ascii.mrt")
    assert_both(load(stream.getvalue()))


def test_a_vizier_catalogue_with_its_readme(tmp_path):
    (tmp_path / "ReadMe").write_text(DESCRIPTION + "(End)  1-Jan-2024\n")
    (tmp_path / "table1.dat.gz").write_bytes(gzip.compress(DESCRIBED.encode()))
    table = read_masses(tmp_path / "table1.dat.gz")
    assert_both(table)
    assert "ReadMe" in table.notes[0]
    with pytest.raises(FileFormatError, match="only describes table1"):
        read_masses(tmp_path / "ReadMe")
    (tmp_path / "other.dat").write_text("80Zn -51.649")
    assert len(read_masses(tmp_path / "other.dat")) == 1


@pytest.mark.parametrize("extension", ["json", "csv", "ecsv", "tex"])
def test_our_own_masses_load_back(cli, saved, extension):
    source = saved("\n".join(",".join(map(str, row)) for row in ROWS))
    assert cli(f"masses --output again.{extension} --masses", source).status == 0
    table = read_masses(f"again.{extension}")
    assert as_dict(table) == pytest.approx(BOTH, abs=1e-3 if extension == "tex" else 0)
    assert table.estimated.tolist() == [True, False]
    assert table.sigma == pytest.approx([0.4, 0.0026])


def in_memory():
    plain = {"Z": [28, 30], "A": [78, 80], "ME_keV": [-34512, -51648.6], "unc": [400, 2.6]}
    frame = pd.DataFrame(plain | {"estimated": [True, False]})
    with_units = QTable({"nuclide": [b"78Ni", b"80Zn", b"82Zn"], "estimated": [True, False, False]})
    with_units["mass"] = MaskedColumn([-34.512e6, -51.6486e6, 1], mask=[0, 0, 1], unit="eV")
    with_units["error"] = [0.4e-3, 2.6e-6, np.nan] * u.GeV
    gap = pd.concat([frame, pd.DataFrame({"Z": [30], "A": [82]})]).convert_dtypes()
    return [
        *(frame, frame.set_index(["Z", "A"]), frame.astype({"ME_keV": "float32"}), gap),
        *(Table.from_pandas(frame), with_units, Table(with_units)),
    ]


@pytest.mark.parametrize("table", in_memory())
def test_masses_from_memory(table):
    assert_both(read_masses(table))
    assert magcrust.load_masses([table, table, "hfb24"]).name == "table+hfb24"


def test_a_number_in_memory_has_no_printed_digits():
    table = read_masses(pd.DataFrame({"nuclide": ["80Zn"], "ME_MeV": [-51.6], "unc_keV": [3]}))
    assert (table.sigma[0], table.notes) == (0.003, ())


def test_tables_and_mass_sets_go_wherever_files_do():
    frame = pd.DataFrame({"nuclide": ["80Zn"], "ME_MeV": [-51.25]})
    series = frame.set_index("nuclide")["ME_MeV"]
    shipped = magcrust.load_masses("ame2020+hfb24")
    by_hand = magcrust.load_masses(shipped, mass_excess=series)
    levels = pd.DataFrame({"nuclide": ["80Cu"], "energy_keV": [750.0]})
    for masses in ([frame, shipped], [magcrust.load_masses(frame), "ame2020", "hfb24"], by_hand):
        row = magcrust.capture_chain("80Zn", 0, masses=masses, levels=levels)[0]
        assert row["e_exc"].value == 0.75
        assert magcrust.load_masses(masses).mass_excess("80Zn") == -51.25


def test_a_table_as_one_of_an_ensembles_models():
    model = magcrust.mass_table("hfb24")["z", "a", "mass_excess"]
    (own,) = with_models(magcrust.load_masses(), model[model["z"] == 30].to_pandas())
    assert own.name == "ame2016+table"


def test_a_mass_table_goes_back_in_unchanged():
    rows = magcrust.mass_table("ame2016+hfb24")[2000:2400]
    for source in (rows, rows.to_pandas()):
        table = read_masses(source)
        assert table.excess.tolist() == rows["mass_excess"].value.tolist()
        assert table.estimated.tolist() == rows["estimated"].tolist()
        assert not any("rounding" in note or "not read" in note for note in table.notes)


def test_errors_in_memory_name_the_row():
    with pytest.raises(FileFormatError, match="table, row 2: 'x' is not a number"):
        read_masses(pd.DataFrame({"nuclide": ["56Fe", "80Zn", "62Ni"], "ME": [-60.6, "x", -66.7]}))
    with pytest.raises(FileFormatError, match="no rows"):
        read_masses(pd.DataFrame({"nuclide": [], "ME": []}))
    with pytest.raises(magcrust.InputError, match="not ndarray"):
        read_text(np.zeros((2, 2)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (lambda: b"1 2\r" * (file.MAX_LINES + 1), "over 1,000,000 rows"),
        (lambda: b"1 2\n" + b"3" * (file.MAX_LINE_LENGTH + 1), "line 2: it is over 100,000 char"),
        (lambda: (b"1," * 999 + b"1\n") * 10_010, "over 10,000,000 cells"),
        (lambda: b"1 2 3\n" * 100_002, "over 100,000 rows"),
    ],
    ids=["lines", "length", "cells", "masses"],
)
def test_limits(load, content, message):
    with pytest.raises(FileFormatError, match=message):
        load(gzip.compress(content(), 1))


def test_the_limits_hold_after_unpacking(saved, monkeypatch):
    with pytest.raises(FileFormatError, match="once unpacked: it is over 100 MB"):
        read_text(saved(gzip.compress(b"1" * 10**6) * 101))
    content = workbook([[i, i] for i in range(3000)])
    monkeypatch.setattr(file, "MAX_LINES", 2999)
    for source in (saved(content), pd.DataFrame(np.ones((3000, 2)))):
        with pytest.raises(FileFormatError, match="over 2,999 rows"):
            read_text(source)
    monkeypatch.setattr(file, "MAX_BYTES", 2 * len(content))
    with pytest.raises(FileFormatError, match="once unpacked"):
        read_text(saved(content))


def test_a_table_of_numbers_without_names_has_no_header():
    table = split_table(read_text(pd.DataFrame([[0, 1e16], [5, 1e15]])))
    assert (table.header, table.numbers(1)) == (None, [1e16, 1e15])


@pytest.mark.parametrize(
    ("name", "shown"), [(b"m\xe4ss", "m?ss"), (b"m\x1bss", "m ss"), (b"m\nss", "m ss")]
)
def test_a_files_name_is_made_harmless(tmp_path, name, shown):
    path = tmp_path / os.fsdecode(name)
    try:
        path.write_text("80Zn,-51.649,trap")
    except (OSError, UnicodeError):
        pytest.skip("this file system has no such names")
    rows = magcrust.mass_table(path)
    assert (rows["source"][0], list(rows.meta["sources"])) == (shown, [shown])
    assert all(note.isprintable() for note in rows.meta["notes"])
