"""The table of transitions: its columns, its commands, and its way back through ``strengths``."""

import numpy as np
import pytest
from astropy import units as u
from column_checks import Near, check_command, check_table, plain

import magcrust
from magcrust import InputError, MassTableError, capture_chain, weak_transitions

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")

CYCLES = "bound by under 1 MeV"
# From ENSDF: 56Ti feeds the 1+ ground state of 56V with log ft 3.86, and has a 2+ at 1.1286 MeV.
VANADIUM = {
    "initial": ["56Ti", "56Ti"],
    "initial_level": Near([0, 1.1286] * u.MeV, atol=1e-9),
    "initial_j": ["0+", "2+"],
    "final": ["56V", "56V"],
    "final_level": Near([0, 0] * u.MeV, atol=1e-9),
    "final_j": ["1+", "1+"],
    "class": ["allowed", "allowed"],
    "log_ft": np.array([3.86, 5.7]),
    "origin": ["measured", "spins"],
    "note": ["", ""],
}


def test_every_column(cli):
    table = weak_transitions("56V", pairs=1, log_ft=5.7)
    check_table(table, VANADIUM)
    assert {"ensdf", "ensdf-beta", "nubase2020"} <= set(table.meta["sources"])
    check_command(cli, "transitions 56V --pairs 1 --log-ft 5.7", VANADIUM)


def test_the_pairs_run_to_neutron_emission():
    chain = capture_chain("56Fe", 2000)
    table = weak_transitions("56Fe")
    assert (table["final"][0], table["initial"][-1]) == ("56Fe", chain["parent"][-1])
    assert len(set(table["final"])) == 2 * (len(chain) - 1)
    assert set(table["origin"]) == {"measured", "spins", "half-life", "guess"}
    assert set(weak_transitions("122Sr")["final"]) == {"122Sr"}


def test_the_options_reach_the_table(tmp_path):
    def levels(**options):
        table = weak_transitions("78Ni", pairs=1, **options)
        return plain(table["initial_level"][table["final_level"] == 0]).tolist()

    (path := tmp_path / "levels.csv").write_text("nuclide,E_keV,Jpi\n78Co,0,1-\n78Co,400,1+\n")
    assert levels() == [0, 0.93]
    assert levels(level={"78Co": 0.3}) == [0.3]
    assert levels(levels=path) == [0, 0.4]
    bound = [len(weak_transitions("124Nb", pairs=1, masses=name)) for name in ("hfb24", "dz31")]
    assert bound == [2, 1]  # only in HFB-24 is the 2+ level of 124Zr bound


def test_rows_say_what_is_special():
    assert "not log f1t" in weak_transitions("88Sr", pairs=1)["note"][0]
    assert "2.6 times its measured rate" in weak_transitions("111Rh", pairs=1)["note"][0]
    unbound = weak_transitions("122Zr", pairs=1, level={"122Y": 2})
    assert "above the neutron threshold" in unbound["note"][unbound["initial_level"] > 0][0]


@pytest.mark.parametrize(
    ("arguments", "error", "complaint"),
    [
        ({"pairs": 0}, InputError, "number of pairs"),
        ({"pairs": 20}, MassTableError, "has both"),
        ({"nuclide": "150Fe"}, MassTableError, "has no 150Fe"),
    ],
)
def test_bad_arguments(arguments, error, complaint):
    with pytest.raises(error, match=complaint):
        weak_transitions(**{"nuclide": "56Fe"} | arguments)


@pytest.mark.parametrize(
    ("command", "column", "file"),
    [
        ("heat -B 1e16G --temperature 4e8", "net_heat", "t.csv"),
        ("capture 79Cu --b-star-max 50 --points 2 --temperature 3e8", "net_heat", "t.ecsv"),
        ("decay -B 1e16G --temperature 2e8 --steps 20", "net_energy", "t.csv"),
    ],
)
def test_the_table_behind_a_result_gives_that_result_again(cli, command, column, file):
    assert cli(f"{command} --table transitions --output {file}").status == 0
    first, again = (cli(f"{command} --format json {more}") for more in ("", f"--strengths {file}"))
    values = [[row[column] for row in one.json["rows"]] for one in (first, again)]
    assert values[1] == pytest.approx(values[0], rel=1e-6, abs=1e-6)
    assert {row.get("ft_source") for row in again.json["rows"]} <= {"user", None}
    assert file not in again.err  # the reader has nothing to warn of


def test_one_edited_row_changes_the_result():
    def net_heat(strengths):
        return capture_chain("82Ge", 100, temperature=1e8, strengths=strengths)["net_heat"][0].value

    table = weak_transitions("82Ge")
    assert net_heat(table) == pytest.approx(net_heat(None), rel=1e-6)
    table["log_ft"][0] = 20  # the ground states' capture is shut, so 82Ge waits for the 1+ level
    assert net_heat(table) > net_heat(None) + 2


def test_a_heating_has_its_transitions():
    crust = magcrust.outer_crust(2000)
    assert "56Fe" in magcrust.decay(crust, temperature=1e8, steps=10).transitions["final"]
    with pytest.raises(InputError, match="needs a temperature"):
        _ = magcrust.decay(crust, steps=10).transitions


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("heat -B 1e16G --table transitions", "needs a temperature"),
        ("capture 56Fe -B 0 --temperature 0 --table transitions --plot t.png", "has no plot"),
        ("capture 56Fe -B 0 --temperature 0 --table rates", "transitions"),
    ],
)
def test_bad_command_lines(cli, line, complaint):
    result = cli(line)
    assert (result.status, result.out) == (2, "")
    assert complaint in result.err


def test_a_cycle_through_a_barely_bound_nuclide_is_marked():
    """122Y is bound by 0.11 MeV in HFB-24, and 23Ne by 5.2."""

    def note(parent, kelvin):
        return capture_chain(parent, field=1e16, temperature=kelvin)["note"][0]

    assert CYCLES in note("122Zr", 5e8)
    assert CYCLES not in note("122Zr", 1e7)
    assert "Urca" in note("23Na", 5e8) and CYCLES not in note("23Na", 5e8)
    rows = magcrust.decay(magcrust.outer_crust(field=1e16), temperature=5e8, steps=20).reactions
    marked = rows[[CYCLES in text for text in rows["note"]]]
    assert "122Zr" in marked["parent"] and (marked["net_energy"] < 0).all()
