"""What a row says of the masses that it rests on."""

import pytest
import second_way

import magcrust

NEWER = "ame2020+hfb24"


def remarks(table):
    """What each parent's row says of AME2020."""
    return {
        str(row["parent"]): part.removeprefix("AME2020's new measurements ")
        for row in table
        for part in row["note"].split("; ")
        if "AME2020" in part
    }


def q0(table, z, a):
    """Eq. 56 from the shipped file."""
    masses = second_way.masses(table)
    return 2 * masses[z - 1, a].excess - masses[z, a].excess - masses[z - 2, a].excess


def test_56ti_says_what_ame2020_gives_on_every_table():
    chain = magcrust.capture_chain("56Fe", field=1e16)
    heat = chain["heat"][2].value + q0("ame2020", 22, 56) - q0("ame2016", 22, 56)
    assert f"{heat:.2f}" == "1.92"
    crust = magcrust.heat_sources(magcrust.outer_crust(field=1e16))
    sweeps = magcrust.heat_sweep([0, 200]), magcrust.capture_chain("56Fe", [0, 200])
    for table in (chain, crust, *sweeps):
        assert remarks(table)["56Ti"] == "give 1.92 MeV"
        assert not {"56Fe", "56Cr"} & remarks(table).keys()
    totals = magcrust.layer_heat(crust)
    assert list(totals["layer"][totals["note"] != ""]) == ["56Fe", "62Ni", "64Ni"]
    assert totals["mass_source"][0] == "ame2016#+hfb24"


@pytest.mark.parametrize(("b_star", "transitions"), [(0, "ground"), (2000, "allowed")])
def test_each_remark_is_what_a_run_with_ame2020_gives(b_star, transitions):
    table = magcrust.heat_sources(magcrust.outer_crust(b_star), transitions=transitions)
    said = remarks(table)
    assert len(said) >= 3
    for old in table[~(table["note"] == "the parent is unstable at once")]:
        new = magcrust.capture_chain(old["parent"], b_star, masses=NEWER, transitions=transitions)[
            0
        ]
        if "give" in said.get(old["parent"], ""):
            assert said[old["parent"]] == f"give {new['heat'].value:.2f} MeV"
        elif "threshold" in said.get(old["parent"], ""):
            shift = (new["gamma_beta"] - old["gamma_beta"]) * second_way.ENERGY.value
            assert said[old["parent"]] == f"move its threshold by {shift:+.2f} MeV"
        elif new["mass_source"] == "ame2020":  # all measured
            assert abs(new["heat"] - old["heat"]).value < 0.2


def test_a_change_that_rests_on_new_estimates_alone_is_not_called_measured():
    old, new = (magcrust.capture_chain("80Zn", 0, masses=x) for x in ("ame2016+hfb24", NEWER))
    assert (old["heat"][0] - new["heat"][0]).value > 0.3
    assert not remarks(old)


@pytest.mark.parametrize("masses", [NEWER, "hfb24", "ame2020+ame2016+hfb24"])
def test_sets_that_do_not_lean_on_ame2016_have_no_remark(masses):
    assert not remarks(magcrust.capture_chain("56Fe", 0, masses=masses))


def test_masses_that_the_user_has_replaced_have_no_remark():
    own = magcrust.load_masses(mass_excess={"56Ti": -39.3, "56Sc": -24.9, "56Ca": -13.9})
    assert not remarks(magcrust.capture_chain("56Fe", 0, masses=own))
