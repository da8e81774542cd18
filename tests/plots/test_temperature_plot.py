"""The net heat against temperature."""

from fits import COLUMN, assert_fits
from numpy.testing import assert_allclose

import magcrust

KELVINS = [1e7, 3e8, 3e9]


def height(axes, value):
    return (axes.transData - axes.transAxes).transform((1e8, value))[1]


def test_an_urca_drop_does_not_flatten_the_heating():
    table = magcrust.heat_sources(magcrust.outer_crust(2000), temperature=KELVINS)
    figure = magcrust.plot(table, size=COLUMN)
    assert_fits(figure)
    total, layers = figure.axes
    kelvin, net = total.lines[1].get_data()
    assert_allclose([kelvin, net], [KELVINS, table.meta["totals"]["net_energy"]])
    assert net[-1] < -1e4 * net[0] < 0
    assert height(total, net[0]) - height(total, 0) > 0.05
    assert height(total, net[-1]) >= 0
    sums = magcrust.layer_heat(table)
    iron = sums[sums["layer"] == "56Fe"]["net_heat"].value
    assert_allclose(layers.lines[0].get_ydata(), iron)


def test_a_chain_at_several_fields():
    table = magcrust.capture_chain("80Zn", [0, 2000, 0], temperature=KELVINS[:2])
    figure = magcrust.plot(table, size=COLUMN)
    assert_fits(figure)
    curve = figure.axes[0].lines[0]
    direct = [magcrust.capture_chain("80Zn", 0, temperature=x)["net_heat"] for x in KELVINS[:2]]
    assert_allclose(curve.get_ydata(), [heat.sum().value for heat in direct])
