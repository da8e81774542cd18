"""Models that list only even-even nuclides, and estimates that fill their gaps."""

import numpy as np
import pytest
from astropy.table import Table
from support import table_columns

import magcrust


def bound_even_even(model, most=np.inf):
    """A shipped model as density functionals are published: even-even, up to the drip line."""
    z, a, excess = table_columns(model)
    keep = (z % 2 == 0) & (a % 2 == 0) & (z < 64)
    z, a, excess = z[keep], a[keep], excess[keep]
    last = {i: a[z == i][(excess - 8.0713 * a)[z == i].argmin()] for i in set(z)}
    keep = (a <= [last[i] for i in z]) & (a < most * z)
    return Table({"Z": z[keep], "A": a[keep], "ME_MeV": excess[keep]})


@pytest.mark.parametrize("model", ["hfb24", "frdm2012", "ws4rbf"])
def test_an_even_even_model_behind_an_evaluation(model):
    masses = magcrust.load_masses(["ame2020", bound_even_even(model)])
    for b_star in (0, 2000):
        with pytest.warns(magcrust.DataWarning, match="table lists only even-even"):
            crust = magcrust.outer_crust(b_star, masses=masses)
        whole = magcrust.outer_crust(b_star, masses=f"ame2020+{model}")
        assert crust.nuclides[-1] == whole.nuclides[-1]
        assert crust.layers["p_max"][-1] == whole.layers["p_max"][-1]
        assert not any("lacks" in note for note in crust.layers.meta["notes"])


@pytest.mark.filterwarnings("ignore:.*even-even")
def test_captures_say_where_the_odd_daughters_end():
    crust = magcrust.outer_crust(0, masses=["ame2020", bound_even_even("hfb24")])
    with pytest.warns(magcrust.DataWarning, match="off the mass table"):
        heat = magcrust.heat_sources(crust)
    whole = magcrust.heat_sources(magcrust.outer_crust(0, masses="ame2020+hfb24"))
    assert heat["heat"][0] == whole["heat"][0]


def test_an_even_even_model_that_ends_early_is_still_refused():
    with pytest.raises(magcrust.MassTableError, match="ends before neutron drip"):
        magcrust.outer_crust(0, masses=["ame2020", bound_even_even("hfb24", most=2.9)])


def test_the_advice_for_a_set_that_ends_early_names_a_model_that_it_lacks():
    early = bound_even_even("hfb24", most=2.9)
    with pytest.raises(magcrust.MassTableError, match=r"table\+hfb24"):
        magcrust.outer_crust(0, masses=["ame2020", early])
    # So tightly bound that the crust ends on it, with nothing heavier in any table.
    z, a, excess = table_columns("hfb24")
    last = np.flatnonzero((z == 36) & (a % 2 == 0))[-1]
    beyond = Table({"Z": [36], "A": [a[last] + 2], "ME_MeV": [excess[last]]})
    with pytest.raises(magcrust.MassTableError, match=r"hfb24\+ws4rbf"):
        magcrust.outer_crust(0, masses=[beyond, "hfb24"])


def test_an_estimate_that_fills_a_gap_and_wins_a_layer_is_named():
    """83Cu is next to the end of the evaluation's copper, which is no end of the model."""
    estimate = Table({"nuclide": ["83Cu"], "ME_MeV": [-28.125], "estimated": [True]})
    with pytest.warns(magcrust.DataWarning) as caught:
        crust = magcrust.outer_crust(0, masses=[estimate, "ame2020", bound_even_even("hfb24")])
    assert "83Cu" in map(str, crust.nuclides)
    assert any("83Cu won a layer with an estimate" in str(one.message) for one in caught)


@pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")
def test_a_sweep_checks_the_top_of_each_of_its_crusts():
    """Iron is on top at zero field. At B* = 1e4 it is 60Ni, where the nickel of this set ends."""
    masses = magcrust.mass_table()
    masses = masses[(masses["z"] != 28) | (masses["a"] >= 60)]
    with pytest.warns(magcrust.DataWarning, match="lighter than 60Ni"):
        magcrust.crust_sweep([0, 1e4], masses=masses)
