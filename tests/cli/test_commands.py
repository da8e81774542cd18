import csv
import io
import json
import pkgutil
from pathlib import Path

import pytest
from astropy.table import QTable
from support import DATA

import magcrust
from magcrust.constants import B_REL

CHAIN = "parent product kind gamma_beta q0 e_exc pressure n_b rho gamma_e heat heat_per_nucleon"
RESULTS = {
    "heat --b-star 100": f"layer {CHAIN} mass_source depth column_density baryon_mass",
    "capture 56Fe --b-star 100": f"{CHAIN} mass_source",
    "capture 12C --b-star-max 9 --points 5": f"b_star {CHAIN} mass_source",
    "crust --b-star 100": "nuclide p_min p_max n_min n_max rho_min rho_max gamma_e gamma_12 "
    "mass_source depth column_density baryon_mass",
    "heat --b-star-max 9 --points 2": f"b_star field layer {CHAIN} mass_source",
    "crust --b-star-max 9 --points 2": "b_star field nuclide p_max depth",
    "scan --b-star-max 70 --b-star-min 60": "nuclide change b_star",
    "scan --b-star-max 0.1": "nuclide change b_star",
    "eos --b-star 100 --points 9": "pressure n_b rho gamma_e mu_b nuclide",
    "decay --b-star 900 --steps 20": "time b_star power energy",
    "decay --b-star 900 --steps 20 --table reactions": "parent time_start rho energy",
    "decay --b-star 900 --steps 20 --table layers": "layer b_star_start emitted_share",
    "decay --b-star 900 --steps 20 --table rates": "time rho heating_rate",
    "ensemble --b-star 9 --samples 9": "nuclide probability p_max_p16",
    "ensemble --b-star 9 --samples 9 --table captures": "parent pressure_p50 heat_p84",
    "ensemble --b-star 9 --models all --table influence": "nuclide importance",
    "masses": "name",
}


def solve_once(monkeypatch, name):
    """Spare a test that repeats one command line the cost of solving it again."""
    solve, results = pkgutil.resolve_name(name), []

    def once(*arguments, **keywords):
        if not results:
            results.append(solve(*arguments, **keywords))
        return results[0]

    monkeypatch.setattr(name, once)


@pytest.mark.parametrize("line", RESULTS)
def test_every_format_holds_the_same_result(cli, monkeypatch, line):
    solve_once(monkeypatch, "magcrust.api.decay.entry.decay")
    solve_once(monkeypatch, "magcrust.api.ensemble.ensemble")
    found = cli(f"{line} --format json").json
    rows, meta = found["rows"], found["meta"]
    assert meta["version"] == magcrust.__version__
    assert meta["sources"]

    reader = csv.DictReader(io.StringIO(cli(f"{line} --format csv").out))
    assert set(RESULTS[line].split()) <= set(reader.fieldnames)
    assert list(reader) == [{k: "" if v is None else str(v) for k, v in x.items()} for x in rows]

    assert cli(f"{line} --output out.ecsv")[:2] == (0, "")
    table = QTable.read("out.ecsv")
    assert dict(table.meta) == meta
    for name in table.colnames:
        assert str(getattr(table[name], "unit", "") or "") == meta["units"].get(name, "")
    magcrust.write_table(table, "again.json")
    assert json.loads(Path("again.json").read_text()) == found

    all_rows = "--all-rows" if line.startswith(("decay", "ensemble")) else ""
    latex = cli(f"{line} --format latex {all_rows}").out
    assert latex.count(r"\\") >= len(rows) + 1
    assert max(map(len, cli(line).out.splitlines())) <= 80


@pytest.mark.parametrize("options", ["", "--transitions allowed --method analytic", "--mass 2"])
@pytest.mark.parametrize("field", ["0", "1e16G"])
def test_the_heat_table_fits_a_terminal_and_ends_with_the_totals(cli, field, options):
    status, out, _ = cli(f"heat --field {field} {options}")
    assert status == 0
    assert out.isascii()
    assert max(map(len, out.splitlines())) <= 80
    rows = out.split("Total heat of each layer")[1].split("\n\n")[1].splitlines()[3:]
    totals = [line.split()[0] for line in rows]
    assert "compressed to neutron emission" in out.split("Total heat of the crust")[1]
    assert totals == list(magcrust.outer_crust(field=field).layers["nuclide"])
    assert ("column_density" in out) == ("--mass" in options)


def test_json_keeps_what_version_1_held(cli):
    stored = json.loads((DATA / "stored_v1" / "capture.json").read_text())
    found = cli("capture 12C --b-star 100 --format json").json
    assert set(stored["meta"]) <= set(found["meta"])
    for part in ("settings", "units"):
        assert stored["meta"][part].items() <= found["meta"][part].items()
    for old, new in zip(stored["rows"], found["rows"], strict=True):
        for name, value in old.items():
            assert new[name] == (pytest.approx(value) if isinstance(value, float) else value)


@pytest.mark.parametrize(
    "field",
    [
        "1e16",
        "1e16G",
        "1E16 g",
        "1e12 T",
        "1e12tesla",
        "1d16",
        "10^16",
        "1×10¹⁶ G",
        "1e4 TG",
        "1000GT",
    ],
)
def test_ways_to_write_a_field(cli, field):
    result = cli("crust --format json --field", field)
    assert result.json["meta"]["settings"]["b_star"] == pytest.approx(1e16 / B_REL, rel=1e-14)
    assert result.err == ""


@pytest.mark.parametrize("name", ["56Fe", "fe56", "Fe-56", "56FE", "⁵⁶Fe", " Fe 56 "])
def test_ways_to_write_a_nuclide(cli, name):
    assert cli("capture --b-star 1 --format json", name).json["rows"][0]["parent"] == "56Fe"


def test_nuclear_units(cli):
    cgs, nuclear = (
        cli(f"crust --b-star 9 --format json --units {x}").json for x in ("cgs", "nuclear")
    )
    assert nuclear["meta"]["units"]["p_max"] == "MeV / fm3"
    first, second = cgs["rows"][0], nuclear["rows"][0]
    assert first["p_max"] == pytest.approx(second["p_max"] * 1.602176634e33)
    assert (first["n_max"], first["rho_max"]) == (second["n_max"], second["rho_max"])


def test_notes_on_the_field(cli):
    assert "--b-star 2000" in cli("crust --field 2000").err
    assert cli("crust --field 2000G").err == cli("crust --field 1e17").err == ""
    for field in ("1.01e17", "1e18"):
        result = cli(f"heat --field {field} --format json")
        assert result.err.count("changes the nuclei") == 1
        assert "changes the nuclei" in result.json["meta"]["notes"][0]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("heat", "give the magnetic field"),
        ("heat --field 1e16 --b-star 3", "once"),
        ("heat --field -1e16", "can't be negative"),
        ("heat --b-star -3", "can't be negative"),
        ("heat --field nan", "must be finite"),
        ("heat --b-star inf", "must be finite"),
        ("heat --field strong", "can't read the field 'strong'"),
        ("heat --field 1e16mT", "can't read the field"),
        ("heat --field 1,5e16", "can't read the field"),
        ("heat --field 1.1e18", "limit of 1e18 G"),
        ("heat --b-star 1e16", "use --field"),
        ("heat --b-star 1 --masses hbf24", "did you mean hfb24?"),
        ("heat --b-star 1 --masses ame2016", "ends before neutron drip"),
        ("heat --b-star 1 --masses ame2016+", "empty name"),
        ("heat --b-star 1 --masses mine.csv+hfb24", "can't find the mass file mine.csv"),
        ("heat --b-star 1 --masses .", "folder"),
        ("heat --b-star 1 --mass-excess 80Zn", "write it as 80Zn=-51.6MeV"),
        ("heat --b-star 1 --mass-excess 80Zn=-51600", "give its unit"),
        ("heat --b-star 1 --mass-excess 80Zn=-51 --mass-excess zn80=-52", "given twice"),
        ("heat --b-star 1 --method analytical", "did you mean analytic?"),
        ("heat --b-star 1 --madelung 0.9", "between -2 and 0"),
        ("heat --b-star 1 --madelung fcc", "unknown Madelung constant"),
        ("heat --b-star 1 --units si", "unknown units"),
        ("heat --b-star 1 --transitions all", "unknown transitions"),
        ("heat --b-star 1 --level 56Mn=110.5", "write 56Mn=110.5keV"),
        ("heat --b-star 1 --level 56Mn=-1", "0 MeV or above"),
        ("heat --b-star 1 --levels x.csv --transitions ground", "--levels is for"),
        ("heat --b-star 1 --format xml", "unknown format"),
        ("heat --b-star 1 --output x.xlsx", "can't tell a format"),
        ("heat --b-star 1 --output no/x.csv", "folder doesn't exist"),
        ("heat --b-star 1 --plot x.gif", ".png, .pdf or .svg"),
        ("heat --b-star 1 --columns rho,haet", "did you mean heat?"),
        ("heat --b-star 1 --radius 4", "Buchdahl"),
        ("heat --b-star 1 --radius 1.2e6", "up to 50 km"),
        ("heat --b-star 1 --mass 0", "must be positive"),
        ("heat --b-star 1 --radius 12yr", "'yr' is no unit of length"),
        ("heat --b-star 1 --mass 1.4G", "'G' is no unit of mass"),
        ("heat --b-star 1 --temperature 3km", "'km' is no unit of temperature"),
        ("heat --b-star 1 --log-ft 6", "--temperature"),
        ("heat --b-star 1 --binding bare", "nuclear"),
        ("heat --b-star 1 --dpi 300", "need --plot"),
        ("heat --b-star 1 --plot x.png --no-title --plot-title T", "not both"),
        ("heat --b-star 1 --plot x.png --plot-size big", "size"),
        ("heat --b-star 1 --plot x.png --columns haet", "did you mean heat?"),
        ("eos --b-star 1 --density 1e9 --points 9", "--density goes with neither"),
        ("eos --b-star 1 --format lal --columns rho", "fixed columns"),
        ("crust --b-star-max 9 --buried-share 0.5", "give one --field"),
        ("heat --b-star 1 --points 5", "need a range"),
        ("crust --buried-share 0.95", "0.9"),
        ("ensemble --b-star 1 --samples 2.5", "--samples must be a whole number, not '2.5'"),
        ("haet", "unknown command 'haet'; did you mean heat?"),
        ("heat --feild 1", "heat has no option --feild; did you mean --field?"),
        ("heat -x", "heat has no option -x"),
        ("heat --tau 1", "it is for decay"),
        ("--field 1 heat", "the command comes before its options"),
        ("heat --field", "--field needs a value"),
        ("heat --field 1e12 T", "needs quotes"),
        ("capture 56Fe --log=yes", "--log takes no value"),
        ("capture --b-star 1", "capture needs a NUCLIDE"),
        ("paper", "paper needs --output DIR"),
        ("--completion csh", "bash, zsh, fish"),
        ("--", "can't read this command line"),
        ("heat --b-star 1 --threads 0", "number of threads"),
        ("capture co55n --b-star 1", "not a nuclide"),
        ("capture 56Ef --b-star 1", "Did you mean 56Fe?"),
        ("capture 200Fe --b-star 1", "the nearest is"),
        ("capture 56Fe --b-star 1 --b-star-max 2", "not both"),
        ("capture 56Fe --b-star-max 2 --log", "can't start from zero"),
        ("scan", "--b-star-max"),
        ("scan --b-star-max 1 --b-star-min 2", "empty"),
        ("scan --b-star-max 1 --resolution 0", "resolution"),
        ("eos --b-star 1 --pressure 1e-4 --pressure 1e40", "outside the outer crust"),
        ("eos --b-star 1 --method analytic", "needs the exact method"),
        ("decay --b-star 1 --method analytic", "needs the exact method"),
        ("ensemble --b-star 1 --method analytic", "needs the exact method"),
        ("eos --b-star 1 --join star.dat", "--join needs"),
        ("eos --b-star 1 --format compose", "name a folder"),
        ("decay --b-star 1 --tau -5", "tau must be positive"),
        ("decay --b-star 1 --law hall-ohmic --tau 5", "takes --tau-hall and --tau-ohm, not --tau"),
        ("decay --b-star 1 --law table", "takes --field-table"),
        ("decay --b-star 1 --support 2", "from 0 to 1"),
        ("decay --b-star 1 --until 0", "must end"),
        ("ensemble --b-star 1 --samples 0", "number of samples"),
        ("ensemble --b-star 1 --seed -1", "the seed"),
        ("ensemble --b-star 1 --percentiles 5,101", "between 0 and 100"),
        ("ensemble --b-star 1 --models hfb24,hfb99", "unknown mass set 'hfb99'"),
    ],
)
def test_bad_input_gets_one_line_that_names_the_cause(cli, line, cause):
    status, out, err = cli(line)
    assert (status, out) == (2, "")
    [message] = err.splitlines()
    assert message.startswith("magcrust: error: ")
    assert cause in message
    assert not list(Path().iterdir())


def test_decay_laws_and_a_users_table(cli):
    Path("b.csv").write_text("time_yr,B_G\n0,1e16\n1000,5e15\n")
    table = cli("decay --field-table b.csv --format json").json
    same = cli("decay --field 1e16 --tau 1442.695041 --until 1000 --format json").json
    assert table["rows"][-1] == pytest.approx(same["rows"][-1], rel=1e-6)
    assert table["meta"]["settings"]["history"].startswith("b.csv, SHA-256")
    for options, law in (("--tau-hall 50", "HallOhmic"), ("--law power --index 2", "PowerLaw")):
        found = cli(f"decay --b-star 50 --steps 10 --format json {options}").json
        assert found["meta"]["settings"]["law"] == f"{law}Decay"
    assert cli("decay --b-star 50 --tau inf --format json").json["rows"][-1]["energy"] == 0


def test_an_export_goes_to_the_screen_or_a_file(cli):
    status, out, err = cli("eos --b-star 100 --format matins")
    assert cli("eos --b-star 100 --format MATINS --output crust.tab").status == status == 0
    assert Path("crust.tab").read_text() == out
    assert "outer crust alone" in err
