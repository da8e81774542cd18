import csv
import io
import os
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from astropy.table import QTable

import magcrust
from magcrust.io.results.table import ResultTable

NASTY = '=SUM(A1)_$x^{2}$%&#\\input,"q".csv'


@pytest.fixture
def mine(cli):
    Path(NASTY).write_text("nuclide,mass_excess_MeV\n80Zn,-51.6\n")
    return ["--masses", f"{NASTY}+ame2020+hfb24"]


def test_a_file_name_stays_text_in_csv(cli, mine):
    rows = csv.DictReader(io.StringIO(cli("crust --b-star 9 --format csv", *mine).out))
    assert "'" + NASTY in [row["mass_source"] for row in rows]


@pytest.mark.parametrize("format", ["csv", "ecsv", "json", "table", "latex"])
@pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
def test_controls_and_stray_bytes_in_a_file_name_reach_no_output(tmp_path, format):
    (path := tmp_path / "a\x1b\r\udcffb.csv").write_text("nuclide,mass_excess_MeV\n80Zn,-51.6\n")
    layers = magcrust.outer_crust(9, masses=[path, "ame2020", "hfb24"]).layers
    magcrust.write_table(layers, tmp_path / "out", format)
    text = (tmp_path / "out").read_bytes().decode()
    assert "b.csv" in text
    assert text.replace("\n", "").isprintable()


def test_a_file_name_stays_text_in_latex(cli, mine):
    out = cli("crust --b-star 9 --format latex --columns nuclide,p_max,mass_source", *mine).out
    assert r"=SUM(A1)\_\$x\textasciicircum{}\{2\}\$\%\&\#\textbackslash{}input" in out
    assert r"$^{56}$Fe & $5.0" in out
    assert r"\times10^{24}$" in out


@pytest.mark.parametrize("command", ["heat --b-star 9", "masses"])
def test_a_file_name_stays_text_in_a_plot(cli, mine, command):
    assert cli(f"{command} --plot x.svg --output x.csv", *mine).status == 0
    assert "=SUM(A1)_$x^{2}$" in Path("x.svg").read_text()
    assert ElementTree.parse("x.svg").getroot().tag.endswith("svg")


@pytest.mark.parametrize(
    "line",
    [
        "crust --b-star 0",
        "capture 1H --b-star 0",
        "capture 56Fe --b-star-min 1 --b-star-max 2000 --log --units nuclear",
        "scan --b-star-max 20 --resolution 0.05",
        "eos --b-star 100",
        "eos --b-star 100 --pressure 0 --pressure 1e26",
        "decay --b-star 300 --steps 50",
        "decay --b-star 0 --steps 50",
        "ensemble --b-star 100 --samples 20 --percentiles 50",
    ],
)
def test_every_command_plots(cli, line):
    assert cli(f"{line} --plot x.png --dpi 20").status == 0
    assert Path("x.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("extension", ["csv", "ecsv", "json", "tex", "txt"])
def test_a_table_that_the_user_has_changed_can_be_written(tmp_path, extension):
    table = magcrust.heat_sources(magcrust.outer_crust(100))[:3]["layer", "pressure", "depth"]
    table["pressure"] = table["pressure"].to("Pa")
    table["mine"] = [1, 2, 3]
    magcrust.write_table(table, path := tmp_path / f"x.{extension}")
    assert "mine" in path.read_text()
    if extension == "ecsv":
        assert (QTable.read(path)["pressure"] == table["pressure"]).all()


def test_a_failed_write_loses_nothing(tmp_path, monkeypatch):
    (path := tmp_path / "x.csv").write_text("precious")

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(magcrust.InputError, match="No space left"):
        magcrust.write_table(magcrust.mass_sets(), path)
    assert [x.read_text() for x in tmp_path.iterdir()] == ["precious"]


def test_writing_follows_a_link_and_keeps_the_mode(tmp_path):
    (target := tmp_path / "real.csv").touch(0o600)
    (link := tmp_path / "link.csv").symlink_to(target)
    magcrust.write_table(magcrust.mass_sets(), link)
    assert target.read_text().startswith("name,")
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(("name", "value"), [("heat", np.nan), ("depth", np.inf)])
def test_no_unflagged_nan_gets_into_a_table(name, value):
    with pytest.raises(magcrust.ConvergenceError, match=name):
        ResultTable.build("heat", {name: [1.0, value]}, {"settings": {}})
