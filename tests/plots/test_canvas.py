"""Where a plot goes, and its title, size and resolution."""

import itertools
import warnings
from xml.etree import ElementTree

import numpy as np
import pytest
from artists import COLD, points
from astropy import units as u
from astropy.table import Table
from matplotlib import rcParams
from matplotlib.figure import Figure
from matplotlib.image import imread
from matplotlib.text import Text

import magcrust


@pytest.fixture(scope="module")
def chain():
    return magcrust.capture_chain("56Fe", field=1e16)


@pytest.fixture(scope="module")
def results(chain):
    """Each kind of result, its number of panels, and how its main panel's y label starts."""
    crust = magcrust.outer_crust(1000)
    return {
        "chain": (chain, 1, "cold heat"),
        "crust": (crust, 2, "cold heat"),
        "buried": (magcrust.outer_crust(1000, buried_share=0.1), 3, "$P$"),
        "threshold": (magcrust.threshold("56Fe", [40, 50]), 3, r"$\rho$"),
        "eos": (magcrust.eos(crust, points=5), 2, "$P$"),
        "scan": (magcrust.scan(20, b_star_min=10, resolution=0.2), 2, "$P$"),
        "ensemble": (magcrust.ensemble(1000, samples=2), 2, "cold heat"),
        "masses": (magcrust.mass_table(), 1, "$Z$"),
    }


KINDS = ["chain", "crust", "buried", "threshold", "eos", "scan", "ensemble", "masses"]


@pytest.mark.parametrize("kind", KINDS)
def test_one_axes_gets_the_main_panel_and_a_sequence_gets_all(results, kind):
    result, count, label = results[kind]
    figure = Figure()
    alone, untouched, *panels = figure.subplots(2 + count)
    assert magcrust.plot(result, ax=alone) is figure
    assert alone.get_ylabel().startswith(label)
    assert all([alone.has_data(), alone.get_xlabel(), alone.get_title()])
    magcrust.plot(result, ax=np.array(panels), title=False)
    assert all(axes.has_data() and axes.get_xlabel() for axes in panels)
    assert not any(axes.get_title(side) for axes in panels for side in ("left", "center"))
    assert (len(figure.axes), figure.get_suptitle(), untouched.has_data()) == (2 + count, "", False)


def test_an_axes_in_a_subfigure_gives_the_whole_figure(chain):
    figure = Figure()
    assert magcrust.plot(chain, ax=figure.subfigures(1, 2)[1].subplots()) is figure


def test_titles(chain):
    def title(**options):
        return magcrust.plot(chain, **options).get_suptitle()

    ours = "Captures of $^{56}$Fe, $B = 10^{16}$ G, $B_* = 226.6$\nmasses ame2016+hfb24"
    assert title() == ours
    assert title(title=False) == title(title="") == ""
    assert title(title=r"Iron at $\rho_0$") == r"Iron at $\rho_0$"
    assert title(title=r"$\nonsense$") == r"\$\nonsense\$"


def test_the_title_and_labels_of_many_models_fit():
    figure = magcrust.plot(magcrust.ensemble(field=1e16, models="all"), size=(7, 8))
    figure.draw_without_rendering()
    title, _ = figure.texts
    assert "ame2016 with each of 9 models" in title.get_text()
    assert 0 < title.get_window_extent().x0 < title.get_window_extent().x1 < figure.bbox.x1
    boxes = [Text.get_window_extent(text).padded(-1) for text in figure.axes[0].texts]
    assert len(boxes) > 30
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("name", ["$x^{$ \\frac \\$<&>", "_\udcff\x1b\n中", "long-" * 45])
def test_any_file_name_stays_text_and_fits(tmp_path, name):
    (path := tmp_path / f"{name}.csv").write_text("nuclide,mass_excess_MeV\n80Zn,-51.6\n")
    with warnings.catch_warnings(action="ignore", category=magcrust.MagcrustWarning):
        table = magcrust.mass_table([path, "ame2020", "hfb24"])
    with warnings.catch_warnings(action="error"):
        figure = magcrust.plot(table, tmp_path / "x.svg", size=(4, 3))
    assert ElementTree.parse(tmp_path / "x.svg").getroot().tag.endswith("svg")
    assert figure.texts[0].get_window_extent().width < figure.bbox.width
    assert figure.axes[0].get_legend().get_texts()[-1].get_text()[0] == name[0]


@pytest.mark.parametrize(
    "size",
    [(4, 2), "4x2", "10.16x5.08cm", "4in × 50.8mm", [10.16, 5.08] * u.cm, ("288pt", 0.0508 * u.m)],
)
def test_sizes(chain, size):
    before = dict(rcParams)
    figure = magcrust.plot(chain, size=size)
    assert figure.get_size_inches() == pytest.approx([4, 2])
    assert figure.axes[0].xaxis.label.get_size() < before["font.size"]
    assert dict(rcParams) == before


def test_the_file_has_the_size_and_resolution_asked_for(chain, tmp_path):
    magcrust.plot(chain, tmp_path / "x.png", size=(4, 3), dpi=50)
    assert imread(tmp_path / "x.png").shape[:2] == (150, 200)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ax": "left"}, "takes a Matplotlib Axes"),
        ({"ax": Figure()}, "takes a Matplotlib Axes"),
        ({"ax": Figure().subplots(2)}, "has 2 Axes, but this plot has one panel"),
        ({"ax": Figure().subplots(), "size": (3, 3)}, "size your own"),
        ({"size": 5}, "a width and a height"),
        ({"size": "7x5x3"}, "a width and a height"),
        ({"size": (0, 5)}, "must be positive"),
        ({"size": "800x600"}, "1 to 100 inches"),
        ({"dpi": 0}, "10 to 2400 dpi"),
        ({"size": (90, 90), "dpi": 2000}, "too many pixels"),
        ({"title": 3}, "must be text"),
    ],
)
def test_bad_options_are_named(chain, options, message, tmp_path):
    with pytest.raises(magcrust.InputError, match=message):
        magcrust.plot(chain, tmp_path / "x.png", **options)


@pytest.mark.parametrize("kind", ["chain", "crust", "eos", "masses", "sweep", "scan"])
def test_a_trimmed_table_is_drawn_or_its_missing_column_named(results, kind):
    from magcrust.plots.tables import DRAWINGS

    table = magcrust.capture_chain("56Fe", [40, 50]) if kind == "sweep" else results[kind][0]
    if kind in ("crust", "scan"):
        table = magcrust.heat_sources(table) if kind == "crust" else table.diagram
    needed = list(DRAWINGS[table.meta["result"]].columns)
    assert magcrust.plot(table[needed]).axes[0].has_data()
    axes = Figure().subplots()
    for name in needed:
        with pytest.raises(magcrust.InputError, match=f"needs the column {name},"):
            magcrust.plot(table[[other for other in needed if other != name]], ax=axes)
    assert not axes.has_data()


def test_a_row_and_a_table_without_quantities_are_drawn(chain):
    expected = [[chain["rho"][1].value], [chain["heat"][1].value]]
    for part in (chain[1], Table(chain[1:2])):
        assert points(magcrust.plot(part).axes[0], COLD).tolist() == expected


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda chain: chain[:0], "no rows"),
        (lambda chain: magcrust.mass_sets(), "has no plot"),
        (lambda chain: [1, 2], "not this list"),
    ],
)
def test_what_has_no_plot_is_refused(chain, make, message):
    with pytest.raises(magcrust.InputError, match=message):
        magcrust.plot(make(chain))
