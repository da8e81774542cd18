"""The plot of `decay`, by the data in its artists."""

import numpy as np
import pytest
from artists import COLD, page
from astropy.table import QTable
from support import DATA

import magcrust
from magcrust.plots import labels

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.ValidityWarning")


def drawn(heating):
    """Each labelled artist, by its label up to the first number or law."""
    figure = page(heating)[0].figure
    every = [*figure.axes, *figure.axes[1].child_axes]
    artists = (x for axes in every for x in (*axes.lines, *axes.collections, *axes.patches))
    return figure, {artist.get_label(): artist for artist in artists}


def find(artists, start):
    [artist] = [artist for label, artist in artists.items() if label.startswith(start)]
    return artist


def assert_shows(line, time, power):
    """Whatever lies within the frame is the power, and nothing else lies there."""
    foot = line.axes.get_ylim()[0]
    assert (power > foot).any()
    np.testing.assert_array_equal(line.get_xdata(), time)
    np.testing.assert_allclose(np.maximum(line.get_ydata(), foot), np.maximum(power, foot))


def assert_band(artists, time, power):
    corners = (
        find(artists, "of that, reaching the surface: roughly 0.7–17%").get_paths()[0].vertices
    )
    peak = power.argmax()
    at_peak = np.unique(corners[corners[:, 0] == time[peak], 1])
    np.testing.assert_allclose(at_peak, np.array([0.007, 0.17]) * power[peak])


def test_the_curves_are_the_history():
    law = magcrust.FieldHistory([100, 5100], [40, 4])
    heating = magcrust.decay(magcrust.outer_crust(40, buried_share=0.6), law, steps=40)
    history = {name: np.array(column) for name, column in heating.history.items()}
    figure, artists = drawn(heating)
    time, energy = history["time"] - 100, history["energy"]
    assert_shows(artists[COLD], time, history["power"])
    assert_shows(artists["cold, redshifted"], time, history["power_inf"])
    assert_band(artists, time, history["power_inf"])
    observed = artists["X-ray luminosity of magnetars (Olausen & Kaspi 2014)"].get_bbox()
    assert (observed.y0, observed.y1) == pytest.approx((1e33, 1e35))
    np.testing.assert_allclose(artists["$B/B_0$: your table"].get_ydata(), 10 ** (-time / 5000))
    np.testing.assert_allclose(find(artists, "cold:").get_ydata(), energy)
    assert labels.number(energy[-1], 2) in find(artists, "cold:").get_label()
    emitted = artists["baryons past neutron emission"].get_ydata()
    np.testing.assert_allclose(emitted, history["emitted_share"])
    assert "in force balance" in figure.get_suptitle()


def test_net_heating_and_cooling_stand_beside_the_cold_power():
    law = magcrust.FieldHistory(
        [0, 50, 51, 100], [2000, 1999, 1998.99, 1998], temperature=[1e8, 1e8, 1.5e9, 1.5e9]
    )
    heating = magcrust.decay(magcrust.outer_crust(2000), law, steps=30)
    history = {name: np.array(column) for name, column in heating.history.items()}
    figure, artists = drawn(heating)
    time, net = history["time"], history["net_energy"]
    assert_shows(artists[COLD], time, history["power"])
    assert_shows(artists["net heating"], time, history["net_power"])
    assert_shows(artists["net cooling"], time, -history["net_power"])
    assert_shows(artists["net, redshifted"], time, history["net_power_inf"])
    assert_band(artists, time, history["net_power_inf"])
    np.testing.assert_array_equal(find(artists, "net:").get_ydata(), net)
    assert find(artists, "net:").axes.get_ylabel() == "heat so far (erg)"
    assert "estimate" in figure.get_suptitle()


@pytest.mark.parametrize(
    ("law", "words"),
    [
        (magcrust.ExponentialDecay(np.inf), r"exponential, $\tau$ = $\infty$"),
        (magcrust.HallOhmicDecay(1e6, 20), r"$10^{6}$ yr, $\tau_\mathrm{Hall}$ = $20$ yr"),
        (magcrust.PowerLawDecay(300, 1.5), r"power law of index 1.5, $\tau$ = $300$ yr"),
    ],
)
def test_the_law_is_named_and_so_is_the_reason_for_no_heat(law, words):
    figure, artists = drawn(magcrust.decay(magcrust.outer_crust(1), law, steps=10))
    assert words in find(artists, "$B/B_0$").get_label()
    assert "--buried-share" in figure.get_supxlabel()


@pytest.fixture
def history():
    return magcrust.decay(magcrust.outer_crust(2000), steps=10).history


def test_the_legend_has_only_what_can_be_seen_and_the_bands_can_be_left_out(history):
    history["net_power"] = history["net_power_inf"] = -history["power"]

    def legend(**options):
        [axes] = magcrust.plot(history, panel="power", title=False, **options).axes
        return [text.get_text() for text in axes.get_legend().get_texts()], len(axes.patches)

    observed = "X-ray luminosity of magnetars (Olausen & Kaspi 2014)"
    assert legend() == ([COLD, "net cooling", observed], 1)
    assert legend(luminosities=False) == ([COLD, "net cooling"], 0)


@pytest.mark.parametrize(("share", "is_said"), [(0.09, False), (0.6, True)])
def test_much_neutron_emission_is_said_with_its_share(history, share, is_said):
    history["emitted_share"][-1] = share
    said = magcrust.plot(history, panel=2, title=False).get_supxlabel()
    assert ("before neutron emission" in said, f"{share:.0%}" in said) == (is_said, is_said)


def test_a_history_stored_without_the_name_of_its_model():
    history = QTable.read(DATA / "stored_v1" / "decay.ecsv")
    assert "model" not in history.meta["settings"]
    assert "the literature's estimate" in magcrust.plot(history).get_suptitle()
