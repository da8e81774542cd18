"""That options reach the library, and that what must fail does so before the work."""

import pkgutil
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

import magcrust

STRENGTHS = (
    "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft\n"
    "56V,0,1,56Cr,0,0,4.0\n"
)
MASSES = "nuclide,mass_excess_MeV\n80Zn,-51.649\n"


def column(result, name):
    return [np.nan if row[name] is None else row[name] for row in result.json["rows"]]


def same(result, table, name):
    return np.array_equal(column(result, name), np.asarray(table[name]), equal_nan=True)


@pytest.mark.parametrize(
    ("command", "with_units", "bare"),
    [
        ("crust", "-B 1e12T --mass 2Msun --radius 11000m", "--field 1e16 --mass 2 --radius 11"),
        ("crust", "--b-star 1e16G --buried-field 1e12T", "--field 1e16 --buried-field 1e16"),
        (
            "decay -B 5e16",
            "--tau 10kyr --until 0.02Myr --steps 1e1",
            "--tau 1e4 --until 2e4 --steps 10",
        ),
        ("ensemble -B 0", "--samples 1e1 --model-sigma 500keV", "--samples 10 --model-sigma 0.5"),
        ("eos -B 0 --units nuclear", "--pressure 1e-4MeV/fm3", "--pressure 1e-4"),
        ("eos -B 0", "--density 1e10g/cm3", "--density 1e10"),
        (
            "capture 56Cr -B 1e16",
            "--temperature 0.3GK --compression-time 1kyr",
            "--temperature 3e8 --compression-time 1e3",
        ),
    ],
)
def test_a_unit_changes_nothing(cli, command, with_units, bare):
    first, second = (cli(f"{command} {x} --format json").json for x in (with_units, bare))
    assert first == second


def test_a_buried_field_reaches_the_crust(cli):
    crust = magcrust.outer_crust(20, buried_share=0.4)
    options = "--b-star 20 --buried-share 0.4 --format json"
    assert same(cli(f"crust {options}"), crust.layers, "weight")
    assert same(cli(f"eos {options} --points 5"), magcrust.eos(crust, points=5), "field")
    assert same(
        cli(f"decay {options} --steps 10"), magcrust.decay(crust, steps=10).history, "energy"
    )


@pytest.mark.parametrize("command", ["heat", "scan", "capture 56Fe", "ensemble"])
@pytest.mark.parametrize("option", ["--buried-share 0.5", "--buried-field=1e16G"])
def test_commands_that_need_one_field_point_to_those_that_dont(cli, command, option):
    status, _, err = cli(f"{command} {option}")
    assert status == 2
    assert re.fullmatch(".* needs one field for the whole crust.* crust, eos and decay.*\n", err)


@pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")
def test_the_rates_options_reach_the_network(cli):
    Path("ft.csv").write_text(STRENGTHS)
    options = "--b-star 2000 --temperature 2e8 --log-ft 6 --strengths ft.csv --format json"
    keywords = {"temperature": 2e8, "log_ft": 6, "strengths": "ft.csv"}
    crust = magcrust.outer_crust(2000)
    chain = magcrust.capture_chain("56Cr", 2000, compression_time=50, **keywords)
    assert same(cli(f"capture 56Cr {options} --compression-time 50"), chain, "net_heat")
    heat = magcrust.heat_sources(crust, compression_time=50, **keywords)
    assert same(cli(f"heat {options} --compression-time 50"), heat, "net_heat")
    history = magcrust.decay(crust, steps=10, until=1e4, **keywords).history
    assert same(cli(f"decay {options} --steps 10 --until 1e4"), history, "net_energy")


@pytest.mark.parametrize("command", ["crust --mass 2", "heat --transitions allowed --radius 10"])
def test_a_range_of_fields_gives_the_rows_of_each_field(cli, command):
    line = f"{command} --units nuclear --masses ame2020+hfb31 --format json"
    rows = cli(f"{line} --b-star-min 10 --b-star-max 1000 --points 3 --log").json["rows"]
    fields = list(dict.fromkeys(row["b_star"] for row in rows))
    assert fields == pytest.approx([10, 100, 1000])
    alone = [row for x in fields for row in cli(f"{line} --b-star {x!r}").json["rows"]]
    for row, expected in zip(rows, alone, strict=True):
        for name, value in expected.items():
            is_float = isinstance(value, float)
            assert row[name] == (pytest.approx(value, rel=1e-12, abs=0) if is_float else value)


def test_binding_nuclear_takes_the_electrons_into_account(cli):
    Path("b.csv").write_text("nuclide,binding_energy_MeV\n80Zn,674.080\n")

    def excess(option):
        rows = cli(f"masses --masses b.csv {option} --format json").json["rows"]
        return rows[0]["mass_excess"]

    assert excess("") == excess("--binding atomic")
    # The electrons of zinc are bound by 49 keV; those of 30 hydrogen atoms by 0.4 keV.
    assert excess("--binding nuclear") - excess("") == pytest.approx(-0.0486, abs=1e-3)


def test_a_plots_title_size_and_resolution(cli):
    line = "capture 12C --b-star 9 --plot"
    assert cli(f"{line} a.png --plot-size 10.16x7.62cm --dpi 50").status == 0
    assert imread("a.png").shape[:2] == (150, 200)
    cli(f"{line} own.svg --plot-title Mine")
    cli(f"{line} none.svg --no-title")
    own, none = (re.findall("<!-- (.*) -->", Path(f"{x}.svg").read_text()) for x in ("own", "none"))
    assert set(own) ^ set(none) == {"Mine"}


def test_latex_has_the_screens_columns_unless_told(cli):
    def latex(options):
        return cli(f"crust --b-star 9 --format tex {options}").out

    assert "depth" in latex("")
    assert "column density" not in latex("")
    assert "column density" in latex("--columns all")
    assert "column density" in latex("--mass 1.4")
    assert latex("") == latex("--format latex")
    assert cli("eos -B 0 --points 2 --format tex") == cli("eos -B 0 --points 2 --format latex")


@pytest.mark.parametrize(
    ("line", "function", "is_long"),
    [
        (
            "ensemble -B 0 --samples 1e6 --columns parent",
            "ensemble.ensemble",
            lambda *_, samples, **__: samples > 1,
        ),
        (
            "scan --b-star-max 2e4 --columns regime",
            "scan.scan",
            lambda high, b_star_min, **_: high - b_star_min > 1,
        ),
        (
            "decay --b-star 900 --steps 2e4 --columns layer",
            "decay.entry.decay",
            lambda *_, steps, **__: steps > 10,
        ),
        (
            "heat --b-star-max 9 --points 2e4 --columns nuclide",
            "sweeps.heat_sweep_table",
            lambda b_star, **_: len(b_star) > 1,
        ),
        (
            "capture 56Fe --b-star-max 9 --points 2e5 --columns net_heat",
            "heat.chains.chain_table",
            lambda _, b_star, __: len(b_star) > 1,
        ),
    ],
)
def test_a_column_of_another_table_is_refused_before_the_long_run(
    cli, monkeypatch, line, function, is_long
):
    real = pkgutil.resolve_name(f"magcrust.api.{function}")

    def guarded(*arguments, **keywords):
        assert not is_long(*arguments, **keywords)
        return real(*arguments, **keywords)

    monkeypatch.setattr(f"magcrust.api.{function}", guarded)
    status, _, err = cli(line)
    assert status == 2
    assert f"unknown column '{line.split()[-1]}'" in err


def test_right_columns_survive_that_check(cli):
    line = "ensemble --b-star 9 --samples 9 --percentiles 5,95 --table captures --format json"
    chosen = cli(f"{line} --columns heat_p95,parent")
    assert list(chosen.json["rows"][0]) == ["heat_p95", "parent"]
    assert column(chosen, "heat_p95") == column(cli(line), "heat_p95")


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("ensemble -B 0 --samples 0 --output a.csv", "a.csv"),
        ("ensemble -B 0 --samples 0 --plot a.png", "a.png"),
        ("decay -B 0 --steps 0 --format source --output .", "heat.dat"),
        ("paper --output .", "table3.csv"),
    ],
)
def test_a_protected_output_is_refused_before_anything_else(cli, line, name):
    Path(name).write_text("kept")
    Path(name).chmod(0o444)
    status, _, err = cli(line)
    assert (status, Path(name).read_text()) == (2, "kept")
    assert f"can't write {name}: it is write-protected" in err


@pytest.mark.parametrize(
    "line",
    [
        "crust --masses mine.csv+ame2020+hfb24",
        "heat --temperature 1e8 --strengths mine.csv",
        "heat --levels mine.csv",
        "decay --field-table mine.csv",
        "eos --format lal --join mine.csv",
        "ensemble --models mine.csv",
        "ensemble --models hfb24,mine.csv+hfb31",
    ],
)
def test_an_input_is_never_overwritten(cli, line):
    Path("mine.csv").write_text(MASSES)
    Path("link.csv").symlink_to("mine.csv")
    status, _, err = cli(f"{line} --b-star 1 --output ./link.csv")
    assert (status, Path("mine.csv").read_text()) == (2, MASSES)
    assert "this command also uses that file" in err


def test_a_mistyped_panel_does_not_cost_the_table(cli):
    status, _, err = cli("eos --b-star 9 -o table.csv --plot eos.png --panel nonesuch")
    assert status == 2
    assert "nonesuch" in err.splitlines()[-1]
    assert Path("table.csv").read_text() == cli("eos --b-star 9 --format csv").out
    assert not Path("eos.png").exists()
