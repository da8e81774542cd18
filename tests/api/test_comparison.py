"""Two mass sets side by side, against two separate runs."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from astropy import units as u
from astropy.table import QTable
from column_checks import Near, check_command, check_table, in_both_units

import magcrust
from magcrust import InputError
from magcrust.api.new_mass.differences import paired

OLD, COPPER = "ame2016+hfb24", {"79Cu": -43.5}
LINE = f"--mass-excess 79Cu=-43.5 --compare-with {OLD}"


def crusts(excess, **options):
    new = magcrust.outer_crust(masses=magcrust.load_masses(mass_excess=excess), **options)
    return magcrust.outer_crust(**options), new


def side_by_side(ref, new, key, keys, names):
    """Some columns of two tables, at the rows that have these ``keys``."""
    columns = {}
    for side, table in (("ref", ref), ("new", new)):
        rows = {key(row): row for row in table}
        for name in names:
            unit = table[name].unit
            blank = np.nan * unit if unit else ""
            values = [rows[x][name] if x in rows else blank for x in keys]
            columns[f"{name}_{side}"] = u.Quantity(values) if unit else values
    return columns


def shift(columns, name):
    return Near((columns[f"{name}_new"] / columns[f"{name}_ref"] - 1).to("%"), atol=1e-6)


@pytest.mark.filterwarnings("ignore:the new mass of 80Ni")
@in_both_units
def test_every_column_of_the_layers(cli, units):
    ref, new = crusts({"79Cu": -43.5, "80Ni": -23.0}, b_star=0, units=units)
    nuclides = ["80Zn", "79Cu", "78Ni", "80Ni", "124Mo"]
    names = ("p_min", "p_max", "rho_min", "rho_max", "depth", "baryon_mass", "mass_source")
    expected = side_by_side(ref.layers, new.layers, lambda row: row["nuclide"], nuclides, names)
    expected |= {
        "nuclide": nuclides,
        "status": ["moves", "appears", "moves", "vanishes", "moves"],
        "p_min_shift": shift(expected, "p_min"),
        "p_max_shift": shift(expected, "p_max"),
        "note": [""] * 5,
    }
    check_table(magcrust.compare_masses(new, OLD).layers, expected, units)
    line = f"crust -B 0 {LINE} --mass-excess 80Ni=-23 --units {units}"
    meta = check_command(cli, line, expected, units)
    assert (meta["settings"]["masses"], meta["settings"]["compare_with"]) == (f"manual+{OLD}", OLD)
    assert "79Cu = -43.5 MeV" in meta["notes"][0]


def test_every_column_of_the_reactions(cli):
    pair = crusts({"80Zn": -51.9}, b_star=200)
    ref, new = (magcrust.heat_sources(crust, temperature=1e8) for crust in pair)
    keys = [("80Zn", "80Zn")]
    names = (
        "product",
        "pressure",
        "rho",
        "heat",
        "net_heat",
        "energy",
        "net_energy",
        "mass_source",
    )
    expected = side_by_side(ref, new, lambda row: (row["layer"], row["parent"]), keys, names)
    expected |= {f"p_{side}": expected.pop(f"pressure_{side}") for side in ("ref", "new")}
    expected |= {
        "layer": ["80Zn"],
        "parent": ["80Zn"],
        "status": ["changes"],
        "p_shift": shift(expected, "p"),
        "heat_shift": expected["heat_new"] - expected["heat_ref"],
        "note": ["rests on an assumed ft value"],
    }
    found = magcrust.compare_masses(pair[1], OLD, temperature=1e8).reactions
    check_table(found, expected)
    # By Eq. 56 the heat grows by as much as the parent's mass falls.
    fall = pair[0].masses.mass_excess("80Zn") + 51.9
    assert found["heat_shift"][0].value == pytest.approx(fall, abs=0.005)
    line = f"heat --b-star 200 --mass-excess 80Zn=-51.9 --compare-with {OLD} --temperature 1e8"
    totals = check_command(cli, line, expected)["totals"]
    for side, table in (("ref", ref), ("new", new)):
        for name in ("energy", "net_energy"):
            assert totals[f"{name}_{side}"] == [pytest.approx(table[name].sum().value)]


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize("options", [{"b_star": 0}, {"b_star": 226, "method": "analytic"}], ids=str)
def test_between_two_models_no_difference_is_left_out(options):
    ref, new = (magcrust.outer_crust(masses=x, **options) for x in (OLD, "ame2020+frdm2012"))
    found = magcrust.compare_masses(new, OLD, transitions="allowed").reactions
    old_rows, new_rows = (
        {
            (row["layer"], row["parent"]): (
                row["product"],
                row["pressure"].value,
                row["heat"].value,
            )
            for row in magcrust.heat_sources(crust, transitions="allowed")
        }
        for crust in (ref, new)
    )
    expected = dict.fromkeys(old_rows.keys() - new_rows, "vanishes")
    expected |= dict.fromkeys(new_rows.keys() - old_rows, "appears")
    for key in old_rows.keys() & new_rows:
        if new_rows[key] != pytest.approx(old_rows[key], rel=1e-8, abs=1e-6):
            expected[key] = "changes"
    assert {(row["layer"], row["parent"]): row["status"] for row in found} == expected
    for row in found[
        (found["status"] == "changes") & (found["product_ref"] != found["product_new"])
    ]:
        assert f"{row['product_new']} in place of {row['product_ref']}" in row["note"]


@pytest.mark.parametrize(
    "options", [{"b_star": 20, "buried_share": 0.5}, {"b_star": 0, "corrections": "all"}], ids=str
)
def test_the_reference_keeps_the_field_and_the_plasma(cli, options):
    ref, new = crusts(COPPER, **options)
    flags = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in options.items())
    rows = cli(f"crust {flags} {LINE} --format json").json["rows"]
    assert [row["nuclide"] for row in rows] == ["80Zn", "79Cu", "78Ni"]
    for side, crust in (("ref", ref), ("new", new)):
        assert rows[0][f"p_max_{side}"] == crust.layers["p_max"][crust.nuclides.index("80Zn")].value


def test_a_buried_field_has_no_reactions():
    with pytest.raises(InputError, match="one field for the whole crust"):
        _ = magcrust.compare_masses(magcrust.outer_crust(20, buried_share=0.5), OLD).reactions


def test_a_nuclide_with_two_layers_is_paired_in_order():
    assert np.array(paired(list("ABCBD"), list("ABCD"))).T.tolist() == [
        [0, 0],
        [1, 1],
        [2, 2],
        [3, -1],
        [4, 3],
    ]


@pytest.mark.parametrize("command", ["crust", "heat"])
@pytest.mark.parametrize("mass", ["79Cu=-43.5", "208Pb=-21.7"])
def test_every_format_and_nothing_that_differs(cli, command, mass):
    line, is_same = f"{command} -B 0 --mass-excess {mass} --compare-with {OLD}", "Pb" in mass
    screen = cli(line).out
    assert ("Nothing differs" in screen) == is_same
    assert ("79Cu" in screen) != is_same
    assert max(map(len, screen.splitlines())) <= 80
    for name in ("csv", "ecsv", "json", "tex", "txt"):
        status, _, err = cli(f"{line} --output out.{name}")
        assert (status, "nothing differs" in err) == (0, is_same)
    count = len(json.loads(Path("out.json").read_text())["rows"])
    assert (count == 0) == is_same
    assert len(QTable.read("out.ecsv")) == count
    assert len([*csv.DictReader(Path("out.csv").read_text().splitlines())]) == count
    latex = Path("out.tex").read_text()
    assert f"compared with {OLD}" in latex
    assert ("Note: nothing differs" in latex) == is_same


def test_the_options_for_a_file_reach_the_file_compared_with(cli):
    Path("old.txt").write_text("29 50 -43500\n")
    line = f"crust -B 0 --compare-with old.txt+{OLD} --mass-columns Z,N,mass_excess --mass-unit keV"
    assert [row["status"] for row in cli(line, "--format=json").json["rows"]][1] == "vanishes"
    assert cli(line, "--output", "old.txt").status == 2


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("crust -B 0 --compare-with ame2020", "--compare-with ame2020+hfb24"),
        ("crust -B 0 --compare-with hfb42", "unknown mass set"),
        ("crust --b-star-max 9 --compare-with hfb24", "not for a range"),
        ("heat -B 0 --compare-with hfb24 --temperature-min 1e7 --temperature-max 1e8", "a range"),
        ("heat -B 0 --compare-with hfb24 --table transitions", "leave out --table"),
    ],
)
def test_bad_options_are_refused(cli, line, cause):
    status, _, err = cli(line)
    assert status == 2
    assert cause in err
