"""What the screen, LaTeX and notebooks leave out: surplus rows, and negligible numbers."""

import re

import numpy as np
import pytest

import magcrust
from magcrust.io.results.formats import render
from magcrust.io.results.table import ResultTable

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")


def first_cells(text):
    """Of the rows of LaTeX's tables, or of the screen's first, without any typesetting."""
    if r"\begin" in text:
        body = "".join(re.findall(r"\\hline\\hline\n.*?\\hline\n(.*?)\\hline", text, re.DOTALL))
        body = re.sub(r"[$^{}]", "", body.replace(r"\times10", "e"))
    else:
        body = re.search(r"---\n(.*?)\n(\n|$)", text, re.DOTALL)[1]
    return [line.split()[0] for line in body.splitlines()]


def test_latex_has_the_screens_times_unless_all_are_asked_for(cli):
    command = "decay --b-star 2000 --tau 1e4 --steps 60"
    every = [row["time"] for row in cli(command, "--format=json").json["rows"]]
    screen, paper = cli(command), cli(command, "--format=tex")
    shown = np.array(first_cells(screen.out), float)
    assert (len(shown), shown[0], shown[-1]) == (26, every[0], every[-1])
    assert np.array(first_cells(paper.out), float) == pytest.approx(shown, rel=1e-3)
    assert all(f"digest of {len(every)} times" in x for x in (screen.err, paper.err, paper.out))
    assert r"$\dot{E}$" in paper.out
    assert "$L" not in paper.out
    assert paper.out.count(r"\begin{table}") == 1
    for format in ("table", "tex"):
        whole = cli(command, "--all-rows", "--format", format)
        assert np.array(first_cells(whole.out), float) == pytest.approx(every, rel=1e-3)
        assert "digest" not in whole.out + whole.err


def test_latex_hides_the_screens_unlikely_layers(cli, tmp_path):
    layers = magcrust.ensemble(100, samples=40, seed=1).layers
    likely = list(layers["nuclide"][layers["probability"] >= 0.05])
    assert len(likely) < len(layers)
    command = "ensemble --b-star 100 --samples 40 --seed 1"
    assert first_cells(cli(command).out) == likely
    assert first_cells(cli(command, "--format=tex", "--columns=nuclide,heat_p50").out) == likely
    for name, all_rows, count in (("x.tex", False, len(likely)), ("x.tex", True, len(layers))):
        magcrust.write_table(layers, tmp_path / name, all_rows=all_rows)
        text = (tmp_path / name).read_text()
        assert (len(first_cells(text)), "left out" in text) == (count, not all_rows)


@pytest.mark.parametrize(
    ("columns", "zeros"),
    [
        ({"net_power": [4e33, -1.7e-18, -3e22, 2e26]}, [1, 2]),
        ({"net_power": [-1.7e-18, -3e-51]}, [0, 1]),  # a run in which nothing happens
        ({"net_energy_p16": [4e44, 1e30]}, [1]),
        ({"net_energy": [-6e52, 2e41, 1e20], "energy": [1e44, 4e41, 1e40]}, [2]),
        ({"net_heat": [1.2, -3e-17, -2e-5]}, [1]),
        ({"capture_rate": [1.0, 1e-80], "capture_neutrino_power": [1.0, 1e-80]}, []),
    ],
)
def test_what_is_negligible_reads_as_zero_but_files_keep_it(columns, zeros):
    table = ResultTable.build("decay-rates", columns, {"settings": {}}).select(columns)
    for format in ("table", "latex"):
        cells = first_cells(render(table, format))
        assert [row for row, cell in enumerate(cells) if cell == "0"] == zeros
    _, *lines = render(table, "csv").splitlines()
    assert [float(line.split(",")[0]) for line in lines] == next(iter(columns.values()))


def test_a_notebook_shows_no_negligible_power():
    crust = magcrust.outer_crust(1000, buried_share=0.3)
    heating = magcrust.decay(crust, magcrust.ExponentialDecay(1e4), temperature=1e8, steps=10)
    power = np.abs(heating.history["net_power"].value)
    assert ((power > 0) & (power < 1e-10)).any()
    assert not re.search("10⁻[¹²³⁴⁵⁶⁷⁸⁹][⁰¹²³⁴⁵⁶⁷⁸⁹]", heating._repr_html_())
