"""The figure of a compression at a temperature, by the data in its artists."""

import numpy as np
import pytest
from artists import page

import magcrust
from magcrust.plots import labels


def line(axes, label):
    [found] = [each for each in axes.lines if each.get_label().startswith(label)]
    return found.get_xydata().T


def test_a_chain_shows_its_abundances_and_both_heats():
    table = magcrust.capture_chain("56Cr", 2000, temperature=3e8, units="nuclear")
    upper, lower = page(table)
    pressure, share = line(upper, labels.nuclide("56Cr"))
    half = np.interp(0.5, 1 - share, pressure)
    assert half == pytest.approx(table["pressure_half"][0].value, rel=2e-3)
    assert (share[0], share[-1]) == pytest.approx((1, 0), abs=1e-3)

    pressure, net = line(lower, "net heat")
    between = np.sqrt(table["pressure"][1:] * table["pressure"][:-1]).value
    expected = table["net_heat"].value.cumsum()
    assert np.interp(between, pressure, net) == pytest.approx(expected[:-1], abs=0.01)
    assert net[-1] == pytest.approx(expected[-1], abs=1e-4)
    pressure, most = line(lower, "cold")
    assert pressure[1:-1] == pytest.approx(table["pressure"].value)
    assert most[1:-1] == pytest.approx(table["heat"].value.cumsum())
    assert "MeV" in lower.get_xlabel()


def test_a_crust_shows_the_layers_that_the_table_has():
    table = magcrust.heat_sources(magcrust.outer_crust(2000), temperature=1e8)
    totals = magcrust.layer_heat(table)
    upper, lower = page(table[np.isin(table["layer"], ["56Fe", "86Kr"])])
    names = [labels.nuclide(name) for name in ("56Fe", "86Kr")]
    assert [tick.get_text() for tick in lower.get_yticklabels()] == names
    for name in ("56Fe", "86Kr"):
        [total] = totals["net_heat"][totals["layer"] == name].value
        assert line(upper, labels.nuclide(name))[1][-1] == pytest.approx(total, abs=1e-4)

    [band] = [each for each in lower.collections if each.get_label() == labels.nuclide("56Cr")]
    starts, ends = table["pressure_half"][:2].value
    inside = [band.get_paths()[0].contains_point((p, 0)) for p in (starts, ends) * np.array(1.03)]
    assert inside == [True, False]


def test_one_urca_drop_leaves_the_other_layers_room():
    table = magcrust.heat_sources(magcrust.outer_crust(field=1e16), temperature=5e8)
    [axes] = magcrust.plot(table[np.isin(table["layer"], ["56Fe", "62Ni"])], panel="heat").axes
    deepest = line(axes, labels.nuclide("62Ni"))[1].min()
    assert axes.get_ylim()[0] < deepest < -1000
    foot, top = (axes.transData - axes.transAxes).transform([(1e28, -1), (1e28, 1)])[:, 1]
    assert top - foot > 0.25
    assert "every layer compressed to neutron emission" in axes.figure.get_supxlabel()
