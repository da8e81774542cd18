"""A margin is right if the solver agrees just short of it and just past it."""

import numpy as np
import pytest

import magcrust
from magcrust import InputError
from magcrust.crust.layers import find_layers

STEP = 1e-4  # MeV
CRUSTS = [
    {"b_star": 0, "units": "nuclear"},
    {"b_star": 3},
    {"b_star": 700},  # where a Landau jump puts a minimum well inside a layer
    {"b_star": 2000, "masses": "ame2020+frdm2012", "madelung": "ws"},
    {"b_star": 0, "corrections": "all"},
    {"b_star": 20, "buried_share": 0.8},
]


def shifted(options, nuclide, excess):
    masses = options.get("masses", "ame2016+hfb24")
    new = magcrust.load_masses(masses, mass_excess={nuclide: excess})
    return magcrust.outer_crust(**options | {"masses": new})


@pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
@pytest.mark.parametrize("options", CRUSTS, ids=str)
def test_just_short_of_the_margin_and_just_past_it(options):
    crust = magcrust.outer_crust(**options)
    is_slow = "corrections" in options or "buried_share" in options
    named = ["60Ni", *(crust.nuclides[:: 8 if is_slow else 2])]
    table = magcrust.mass_margins(crust, named, candidates=2 if is_slow else 6)
    for row in table:
        name, leaves = row["nuclide"], row["would"] == "leave"
        assert leaves == (name in crust.nuclides)
        assert row["mass_excess"].value == crust.masses.mass_excess(name)
        limit = (row["mass_excess"] + (1 if leaves else -1) * row["margin"]).value
        assert row["mass_excess_limit"].value == pytest.approx(limit, abs=1e-12)
        without, within = (shifted(options, name, limit + step) for step in (STEP, -STEP))
        assert name not in without.nuclides
        place = within.nuclides.index(name)
        layer = within.layers[place]
        assert layer["p_min"] <= row["pressure"] * 1.001
        assert layer["p_max"] >= row["pressure"] / 1.001
        names = ["surface", *map(str, within.nuclides), "drip"]
        assert (row["above"], row["below"]) == (names[place], names[place + 2])


def test_the_place_and_the_mass_are_those_of_the_present_crust():
    crust = magcrust.outer_crust(0, mass=2)
    copper, zinc = magcrust.mass_margins(crust, "79Cu, Zn-80")
    above = crust.layers[crust.nuclides.index("80Zn")]
    for name, at_bottom in (("pressure", "p_max"), ("rho", "rho_max"), ("depth", "depth")):
        assert copper[name].value == pytest.approx(above[at_bottom].value, rel=1e-9)
    assert (copper["mass_source"], zinc["mass_source"]) == ("hfb24", "ame2016")
    assert float(zinc["uncertainty"].unmasked.value) == pytest.approx(
        0.0026, abs=5e-5
    )  # AME2016: 2.6 keV
    assert copper["uncertainty"].mask


def test_no_nuclide_is_nearer_than_the_candidates():
    crust = magcrust.outer_crust(700)
    table = magcrust.mass_margins(crust, candidates=8)
    assert list(table["margin"]) == sorted(table["margin"])
    masses, listed = crust.masses._data, {*table["nuclide"], *map(str, crust.nuclides)}
    others = [i for i in masses.chosen if 24 <= masses.z[i] <= 50]
    others = [i for i in others if str(masses.nuclide(i)) not in listed]
    excess = masses.excess.copy()
    excess[others] -= table["margin"][-1].value  # all at once: any that is nearer would enter
    found = find_layers(crust._setup.model, np.array([700.0]), excess[None])
    assert list(found.entry) == list(crust._layers.entry)


def test_the_command_and_the_default(cli):
    table = magcrust.mass_margins(crust := magcrust.outer_crust(1300))
    assert list(table["would"]) == ["leave"] * len(crust.nuclides) + ["enter"] * 10
    rows = cli("crust --b-star 1300 --margins layers --candidates 10 --format json").json["rows"]
    assert [row["margin"] for row in rows] == list(table["margin"].value)
    screen = cli("crust -B 0 --margins 79Cu,80Zn --margins 56Fe").out.splitlines()
    assert [line.split()[0] for line in screen[-3:]] == ["79Cu", "80Zn", "56Fe"]
    assert max(map(len, screen)) <= 80
    assert magcrust.mass_margins(crust, (29, 79))["nuclide"].tolist() == ["79Cu"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("-B 0 --margins 200Fe", "has no 200Fe"),
        ("-B 0 --candidates 0", "from 1 to 500"),
        ("-B 0 --candidates 3 --method analytic", "exact method"),
        ("-B 0 --candidates 3 --compare-with hfb24", "neither"),
        ("--b-star-max 9 --margins 79Cu", "--margins is for one field"),
    ],
)
def test_bad_options_are_refused(cli, options, cause):
    status, _, err = cli(f"crust {options}")
    assert status == 2
    assert cause in err


def test_an_empty_list_is_refused():
    with pytest.raises(InputError, match="name a nuclide"):
        magcrust.mass_margins(magcrust.outer_crust(0), [])
