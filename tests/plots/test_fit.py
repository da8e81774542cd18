"""Every figure fits a journal's column. The tests of their contents check the page's size."""

import numpy as np
import pytest
from artists import points
from fits import COLUMN, assert_fits, misfits
from matplotlib.figure import Figure

import magcrust
from magcrust import capture_chain, heat_sources, outer_crust

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
GAUSS, BARE = {"field_axis": "gauss"}, {"title": False}
B_REL = 4.414e13  # G


def decay(**options):
    crust = outer_crust(field=1e15, buried_field=1e16)
    return magcrust.decay(crust, magcrust.ExponentialDecay(1e4), steps=15, **options)


CASES = {
    "heat": (lambda: outer_crust(0), {}),
    "heat's main panel": (lambda: outer_crust(2000, units="nuclear"), {"panel": 1} | BARE),
    "net heat": (lambda: heat_sources(outer_crust(1000), temperature=1e8), {}),
    "chain": (lambda: capture_chain("56Fe", 100), BARE),
    "warm chain": (lambda: capture_chain("86Kr", 2000, temperature=1e9), {}),
    "buried": (lambda: outer_crust(1500, buried_share=0.01), {}),
    "threshold": (lambda: magcrust.threshold("122Zr", [500, 700, 2000]), GAUSS),
    "eos": (lambda: magcrust.eos(outer_crust(2000), points=5), {}),
    "layers": (lambda: magcrust.crust_sweep([1, 10, 100, 1000]), GAUSS | BARE),
    "sweep": (lambda: magcrust.heat_sweep([0, 1000]), GAUSS),
    "rates": (lambda: magcrust.weak_rates("56Mn", 0, temperature=[1e8, 1e9], points=5), {}),
    "ensemble": (lambda: magcrust.ensemble(100, samples=5), {}),
    "warm ensemble": (lambda: magcrust.ensemble(226, samples=2, temperature=3e8), {}),
    "masses": (magcrust.mass_table, BARE),
    "decay": (decay, BARE),
    "warm decay": (lambda: decay(temperature=5e8), {}),
}


@pytest.mark.parametrize("name", CASES)
def test_it_fits_a_column(name):
    make, options = CASES[name]
    figure = magcrust.plot(make(), size=COLUMN, **options)
    assert_fits(figure)
    for axes in figure.axes:
        assert len(labelled(axes.yaxis)) >= 2
    if "field_axis" in options:
        assert figure.axes[-1].get_xlabel() == "$B$ (G)"
        assert 900 < figure.axes[-1].get_xlim()[1] / B_REL < 2200


def labelled(axis):
    low, high = sorted(axis.get_view_interval())
    ticks = axis.get_ticklabels(which="both")
    return [tick for tick in ticks if tick.get_text() and low <= tick.get_position()[1] <= high]


def test_the_check_finds_each_kind_of_misfit():
    figure = Figure(figsize=(4, 3))
    axes = figure.subplots()
    axes.plot([0, 1], [0, 1], label="curve")
    axes.legend(loc="center")
    for x, text in ((0.1, "one"), (0.12, "other"), (1.05, "far too far")):
        axes.text(x, 0.9, text)
    assert sorted(misfits(figure)) == [
        "'far too far' is off the edge",
        "'one' collides with 'other'",
        "the legend of panel 1 covers curve",
    ]


@pytest.fixture(scope="module")
def threshold():
    return magcrust.threshold("56Fe", [40, 50])


def test_a_panel_by_name_or_number_and_on_the_users_axes(threshold):
    own = Figure().subplots()
    for options in ({"panel": "Pressure"}, {"panel": np.int64(2), "ax": own}):
        [axes] = magcrust.plot(threshold, title=False, **options).axes
        assert axes.get_xlabel()
        assert points(axes, "threshold")[1, [0, -1]] == pytest.approx(threshold.pressure.value)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"panel": "rho"}, r"no panel 'rho': it has density \(1\), pressure \(2\), heat \(3\)"),
        ({"panel": 0}, "no panel 0"),
        ({"panel": 1, "ax": Figure().subplots(3)}, "one panel, but ax= has 3"),
        ({"field_axis": "tesla"}, "the choices are b-star, gauss"),
    ],
)
def test_a_wrong_panel_or_axis_is_named(threshold, options, message):
    with pytest.raises(magcrust.InputError, match=message):
        magcrust.plot(threshold, **options)


def test_the_flags_reach_the_file(cli, tmp_path):
    cli("capture 56Fe --b-star-min 40 --b-star-max 50 --plot x.svg --panel 3 --field-axis gauss")
    drawn = (tmp_path / "x.svg").read_text()
    assert ("$B$ (G)" in drawn, "cold heat" in drawn, "dyn cm" in drawn) == (True, True, False)
    assert f"checksum {magcrust.mass_sets().meta['checksum']}" in drawn
    cli("decay --b-star 2000 --steps 10 --plot x.svg --panel power --no-luminosities")
    drawn = (tmp_path / "x.svg").read_text()
    assert ("redshifted" in drawn, "magnetars" in drawn) == (True, False)


def test_a_second_result_on_the_same_axes_is_in_view():
    axes = Figure().subplots()
    for fields in ([0, 10], [1000, 2000]):
        magcrust.plot(magcrust.heat_sweep(fields), ax=axes, title=False)
    assert axes.get_xlim()[1] > 2000
    assert axes.get_ylim()[1] > axes.lines[-1].get_ydata().max()


def test_a_small_figure_has_the_power_of_ten_in_its_label(threshold):
    [axes] = magcrust.plot(threshold, size=COLUMN, panel="density").axes
    assert axes.get_ylabel() == r"$\rho$ $/\,10^{9}$ (g cm$^{-3}$)"
    for tick in labelled(axes.yaxis):
        assert 1e9 * float(tick.get_text().strip("$")) == pytest.approx(tick.get_position()[1])
