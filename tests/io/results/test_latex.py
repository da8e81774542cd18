"""LaTeX tables: what they hold, and that they fit the page."""

import re
import shutil
import subprocess
import warnings

import pytest

import magcrust
from magcrust.io.results.catalogue import COLUMNS, SYMBOLS
from magcrust.io.results.latex.text import escaped


@pytest.fixture
def latex(tmp_path):
    def write(table, **options):
        magcrust.write_table(table, tmp_path / "x.tex", **options)
        return (tmp_path / "x.tex").read_text(encoding="ascii")

    return write


@pytest.fixture(scope="module")
def crust():
    return magcrust.outer_crust(field=1e16)


def tabulars(text):
    """The headings and the rows of each tabular, as cells."""
    return [
        [[line.removesuffix(r" \\").split(" & ") for line in part.splitlines()] for part in parts]
        for parts in re.findall(
            r"\\hline\\hline\n(.*?)\\hline\n(.*?)\\hline", text, flags=re.DOTALL
        )
    ]


def value(cell):
    return float(re.sub(r"\\times10\^\{(.*)\}", r"e\1", cell.strip("$")))


def printed(text):
    return "\n".join(line for line in text.splitlines() if not line.startswith("%"))


def test_the_screens_columns_with_symbols_units_and_a_caption(cli):
    screen = [line.split() for line in cli("capture 56Fe --field 1e16").out.splitlines()]
    text = cli("capture 56Fe --field 1e16 --format tex").out
    (((symbols, units), rows),) = tabulars(text)
    assert symbols == [SYMBOLS[name].heading for name in [*screen[2], "note"]]
    assert symbols[3:6] == [r"$\rho$", "$P$", r"$\mathcal{Q}$"]
    assert units[3:6] == ["(g cm$^{-3}$)", "(dyn cm$^{-2}$)", "(MeV)"]
    assert rows[0][:3] == ["$^{56}$Fe", "$^{56}$Cr", "double"]
    assert [value(cell) for cell in rows[0][3:-2]] == [float(cell) for cell in screen[5][3:-1]]
    caption = r"Capture chain of $^{56}$Fe: $B = 10^{16}$~G; $B_* = 226.6$; masses ame2016+hfb24."
    assert rf"\caption{{{caption}}}" in text
    assert r"\#: a mass estimated from systematics" in text


def test_all_columns_and_all_rows_are_kept(latex, crust):
    table, found = magcrust.heat_sources(crust), {}
    text = latex(table, columns="all")
    for (symbols, *_), rows in tabulars(text):
        assert symbols[:2] == ["Layer", "Parent"]
        assert rows[0][0]
        for symbol, cells in zip(symbols, zip(*rows, strict=True), strict=True):
            found.setdefault(symbol, []).extend(cells)
    assert set(found) >= {SYMBOLS[name].heading for name in table.colnames if name != "note"}
    for name in ("rho", "n_b", "heat", "energy", "baryon_mass"):
        numbers = [value(cell) for cell in found[SYMBOLS[name].heading]]
        assert numbers == pytest.approx(table[name].value, rel=5e-5, abs=0)
    assert text.count(r"\caption") == text.count(r"\addtocounter{table}{-1}") + 1


def test_the_users_choice_of_columns_and_units(latex, crust):
    def head(table, **options):
        return tabulars(latex(table, **options))[0][0]

    chosen = [["$Z$", r"$n_\mathrm{max}$"], ["", "(fm$^{-3}$)"]]
    assert head(crust.layers, columns="z,n_max") == chosen
    assert head(crust.layers, columns=["z", "n_max"]) == head(crust.layers["z", "n_max"]) == chosen
    table = crust.layers.copy()
    table["my_z"], table["rho_min"] = table["z"], table["rho_min"].si
    symbols, units = head(table)
    assert (symbols[-1], units[1], "$A$" in symbols) == (r"my\_z", "(kg m$^{-3}$)", False)
    with pytest.raises(magcrust.InputError, match="did you mean rho_max"):
        latex(table, columns="rho_mx")


def test_marks_and_notes_are_printed(latex):
    crust = magcrust.outer_crust(2000, method="analytic")
    table = magcrust.heat_sources(crust, transitions="allowed")
    table.meta["notes"].append("half of it is a guess")
    flags = []
    for part in printed(latex(table)).split(r"\end{table}")[:-1]:
        meanings = dict(re.findall(r"^([a-z]): (.*)\\par", part, flags=re.MULTILINE))
        (((symbols, _), rows),) = tabulars(part)
        assert symbols[-1] == "Note"
        flags += ["; ".join(meanings[mark] for mark in row[-1].split(",")) for row in rows]
    assert flags == [f"{x['regime']} regime; {x['note']}".rstrip("; ") for x in table]
    assert "half of it is a guess" in part


def test_percentiles_are_told_apart(latex):
    table = magcrust.ensemble(100, samples=5, percentiles=[2.5, 50]).layers
    (symbols, percentiles, _), rows = tabulars(latex(table))[0]
    assert percentiles[2:4] == [r"2.5\%", r"50\%"]
    assert symbols[2:4] == [r"$\rho_\mathrm{max}$"] * 2
    assert value(rows[-1][3]) == pytest.approx(table["rho_max_p50"][len(rows) - 1].value, rel=1e-3)


def test_a_label_tells_results_apart_and_holds_no_users_text(latex, crust):
    def label(table, **options):
        [found] = re.findall(
            r"^\\caption.*\n\\label\{(.*)\}$", latex(table, **options), re.MULTILINE
        )
        return found

    odd = crust.layers.copy()
    odd.meta["settings"]["masses"] = r"}\input{x}%#é"
    tables = (crust.layers, crust.layers[:3], odd, magcrust.heat_sources(crust))
    labels = [*map(label, tables), label(tables[-1], columns="all")]
    assert len(set(labels)) == len(labels)
    assert all(re.fullmatch("tab:[a-z]+-[0-9a-f]{6}", one) for one in labels)
    assert label(magcrust.outer_crust(field=1e16).layers) == labels[0]
    assert f'% checksum: "{crust.layers.meta["checksum"]}"' in latex(crust.layers)


def test_every_column_has_a_heading_of_its_own():
    assert set(COLUMNS) - set(SYMBOLS) == {"regime"}
    assert len({symbol.heading for symbol in SYMBOLS.values()}) == len(SYMBOLS)


def test_text_stays_text():
    assert escaped("--x [é]² γ 中\n\udcff") == r"-{}-x {[}\'{e}]\textsuperscript{2} $\gamma$ ? ?"


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_every_kind_of_table_compiles_and_fits_the_page(latex, crust, tmp_path):
    name = "".join(map(chr, range(33, 127))).replace("/", "") + " é中γ\udcff\x1b.csv"
    (path := tmp_path / name).write_text("nuclide,mass_excess_MeV\n80Zn,-51.6\n")
    with warnings.catch_warnings(action="ignore"):
        odd = magcrust.outer_crust(2500, masses=[path, "ame2020", "hfb31"], units="nuclear")
        heating, spread = magcrust.decay(crust, steps=10), magcrust.ensemble(100, samples=3)
        warm = magcrust.decay(crust, steps=10, temperature=3e8)
        tables = [
            *(magcrust.heat_sources(one, transitions="allowed") for one in (crust, odd)),
            *(crust.layers, odd.layers, magcrust.outer_crust(10, buried_share=0.5).layers),
            *(magcrust.eos(crust, points=5), magcrust.capture_chain("56Fe", [0, 10.5])),
            *(heating.history[:60], heating.reactions, heating.layers, heating.rates[:9]),
            *(spread.layers, spread.captures, spread.totals, spread.influence),
            *(warm.history[:9], warm.reactions, magcrust.heat_sources(crust, temperature=3e8)),
            magcrust.weak_rates("56Cr", 100, temperature=3e8, points=5),
            *(magcrust.crust_sweep([0, 123.4567]), magcrust.heat_sweep([0, 123.4567])),
            *(magcrust.mass_sets(), magcrust.scan(1, resolution=1).changes),
        ]
    tables[0].meta["notes"] += ["a note of some length, " * 9] * 30
    body = [
        latex(table, all_rows=True) + latex(table[:3], columns="all") + r"\clearpage"
        for table in tables
    ]
    body.append(latex(magcrust.mass_table()[:2500]))  # more floats than LaTeX can hold
    # The lowest page of the article class, at the width of its narrowest.
    head = r"\documentclass[11pt]{article}\textwidth=345pt\begin{document}"
    document = "\n".join([head, *body])
    (tmp_path / "all.tex").write_text(document + r"\end{document}")
    command = ["pdflatex", "-draftmode", "-interaction=nonstopmode", "all.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert re.findall("^!.*|Overfull.*|.*too large.*", done.stdout, flags=re.MULTILINE) == []
    assert done.returncode == 0
