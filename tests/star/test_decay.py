import numpy as np
import pytest
from astropy import constants
from astropy import units as u

import magcrust
from magcrust import ExponentialDecay, FieldHistory, HallOhmicDecay, PowerLawDecay
from magcrust.constants import B_REL

pytestmark = pytest.mark.filterwarnings("ignore:this is the literature's estimate")
CASES = [
    (2000, ExponentialDecay(1e6), 1),
    (2000, ExponentialDecay(1e4), 0),
    (226, HallOhmicDecay(1e6, 1e3), 1),
    (100, PowerLawDecay(1e3, 1.5), 0.3),
    (30, ExponentialDecay(1e5), 1),
    (500, FieldHistory([10, 50, 70, 3e3, 4e3], [500, 495, 520, 300, 0]), 0.2),
]


def element_by_element(crust, b_star, support, **levels):
    """The total heat in erg, stepping 100 elements of each layer through the fields."""
    lost = support * (crust.b_star**2 - b_star**2) * B_REL**2 / (8 * np.pi)
    total = 0.0
    for layer in crust.layers:
        start = np.linspace(layer["p_min"].value, layer["p_max"].value, 201)[1::2, None]
        nuclei = (layer["baryon_mass"] / (constants.u * layer["a"] * len(start))).to_value("")
        ready = np.ones((len(start), len(b_star)), bool)
        for row in magcrust.capture_chain(layer["nuclide"], crust.b_star, **levels)[:-1]:
            onset = magcrust.threshold(row["parent"], b_star, **levels)
            fires = ready & (start + lost >= onset.pressure.value)
            ready = np.maximum.accumulate(fires, axis=1)
            total += nuclei * onset.heat.to_value("erg")[fires.argmax(axis=1)][ready[:, -1]].sum()
    return total


@pytest.mark.parametrize(("b_star", "law", "support"), CASES)
def test_energy_is_conserved_and_converged(b_star, law, support):
    crust = magcrust.outer_crust(b_star)
    heating = magcrust.decay(crust, law, support=support)
    history, reactions, rates = heating.history, heating.reactions, heating.rates
    total = (reactions["nuclei"] * reactions["heat"]).sum()
    assert total > 0
    assert u.isclose(np.trapezoid(history["power"], history["time"]), total, rtol=1e-9)
    assert u.isclose(history["energy"][-1], total, rtol=1e-9)
    assert u.isclose(heating.layers["energy"].sum(), total, rtol=1e-9)
    cells = rates["heating_rate"] * rates["volume"] * (rates["time_end"] - rates["time_start"])
    assert u.isclose(cells.sum(), total, rtol=1e-8)
    far = np.trapezoid(history["power_inf"], history["time_inf"])
    assert u.isclose(far, history["energy_inf"][-1], rtol=1e-9)
    assert (history["power"] >= 0).all()
    assert (np.diff(history["time"]) > 0).all()
    finer = magcrust.decay(crust, law, support=support, steps=1600).history["energy"][-1]
    assert u.isclose(finer, total, rtol=1e-4)


@pytest.mark.parametrize(("b_star", "law", "support"), CASES[1:])
def test_agrees_with_following_each_element(b_star, law, support):
    crust = magcrust.outer_crust(b_star)
    history = magcrust.decay(crust, law, support=support).history
    for share in (0.6, 1):
        part = history[: int(len(history) * share)]
        expected = element_by_element(crust, np.array(part["b_star"]), support)
        assert part["energy"][-1].value == pytest.approx(expected, rel=0.01)


def test_one_layer_worked_by_hand():
    """At B* = 2000 iron is the first to capture, and is done before any other layer starts."""
    threshold, bottom = 4.123324947e-05 * 1.602176634e33, 3.140407264e-07 * 1.602176634e33
    magnetic = (2000 * 4.4140052e13) ** 2 / (8 * np.pi)
    # With B = B0 (1 − t/τ), the pressure gains 2 t/τ of the magnetic one. The threshold falls as
    # B^1.11, which the reference thresholds at 1000 and 2000 show.
    closing = (2 * magnetic + 1.11 * threshold) / 1e6
    start, end = (threshold - bottom) / closing, threshold / closing
    lapse = np.sqrt(1 - 2.953250 * 1.4 / 12)
    radius = 12e5 - 200  # the layer is 4 m deep
    gravity = 1.3271244e26 * 1.4 / radius**2 / lapse
    grams = 4 * np.pi * radius**2 * bottom / gravity
    nuclei = grams / (56 * 930.39 / 931.494 * 1.66053907e-24)  # μ there is 930.39 MeV
    energy = nuclei * 2.089658 * 1.602176634e-6

    heating = magcrust.decay(magcrust.outer_crust(2000), ExponentialDecay(1e6), until=120)
    [row], history = heating.reactions, heating.history
    assert (row["parent"], row["product"]) == ("56Fe", "56Cr")
    assert row["time_start"].value == pytest.approx(start, rel=3e-4)
    assert row["time_end"].value == pytest.approx(end, rel=3e-4)
    assert row["nuclei"] == pytest.approx(nuclei, rel=3e-4)
    assert history["energy"][-1].value == pytest.approx(energy, rel=3e-4)
    power = energy / ((end - start) * 3.15576e7)
    assert history["power"].max().value == pytest.approx(power, rel=1e-3)
    assert history["power_inf"].max().value == pytest.approx(power * lapse**2, rel=1e-3)
    assert history["energy_inf"][-1].value == pytest.approx(energy * lapse, rel=3e-4)
    assert heating.layers["b_star_start"][0] == pytest.approx(2000 * (1 - start / 1e6), abs=1e-3)
    assert heating.layers["b_star_start"].mask[1:].all()
    hot = heating.rates[heating.rates["heating_rate"] > 0]
    assert hot["rho_min"].max() < magcrust.outer_crust(2000).layers["rho_min"][1]
    assert u.allclose(hot["rho_capture"].unmasked, 6.304e10 * u.g / u.cm**3, rtol=1e-3)


@pytest.mark.parametrize(
    "law",
    [
        ExponentialDecay(np.inf),
        FieldHistory([0, 1e6], [700, 700]),
        FieldHistory([0, 9], [700, 900]),
    ],
)
def test_a_field_that_does_not_decay_gives_no_heat(law):
    heating = magcrust.decay(magcrust.outer_crust(700), law)
    assert not heating.history["power"].value.any()
    assert not heating.history["emitted_share"].any()
    assert not heating.rates["heating_rate"].value.any()
    assert len(heating.reactions) == 0


def test_reactions_do_not_reverse():
    crust = magcrust.outer_crust(2000)
    once = magcrust.decay(crust, FieldHistory([0, 1], [2000, 1999])).history["energy"][-1]
    twice = magcrust.decay(crust, FieldHistory([0, 1, 2, 3], [2000, 1999, 2000, 1999])).history
    assert u.isclose(twice["energy"][-1], once, rtol=1e-6)
    assert twice["power"][twice["time"] > 1.001 * u.yr].max() < 1e-6 * twice["power"].max()


@pytest.mark.parametrize("levels", [{}, {"transitions": "allowed"}, {"level": "56Mn=6"}])
def test_a_strong_field_releases_all_the_heat_and_all_the_matter_leaves(levels):
    crust = magcrust.outer_crust(2000)
    heating = magcrust.decay(crust, **levels)
    expected = [layer["energy"] for layer in magcrust.heat_sources(crust, **levels).meta["layers"]]
    np.testing.assert_allclose(heating.layers["energy"].value, expected, rtol=1e-4)
    assert heating.history["emitted_share"][-1] == pytest.approx(1)
    assert "cold, instant captures" in heating.history.meta["notes"][-1]


def test_the_share_of_the_magnetic_energy():
    crust = magcrust.outer_crust(2000)
    last = magcrust.decay(crust, until=1000).history[-1]
    bottom = crust.layers[-1]
    volume = 4 * np.pi * (12 * u.km - bottom["depth"] / 2) ** 2 * bottom["proper_depth"]
    lost = (2000**2 - last["b_star"] ** 2) * B_REL**2 / (8 * np.pi) * volume.to_value("cm3")
    assert last["heat_share"] == pytest.approx(last["energy"].value / lost, rel=1e-3)


def test_the_laws():
    time = np.array([0.0, 3e4])
    assert ExponentialDecay(1e4 * u.yr).remaining(time) == pytest.approx([1, np.exp(-3)])
    hall = np.exp(-0.3) / (1 + 50 * (1 - np.exp(-0.3)))
    assert HallOhmicDecay(1e5, 2 * u.kyr).remaining(time) == pytest.approx([1, hall])
    assert HallOhmicDecay(np.inf, 1e4).remaining(time) == pytest.approx([1, 0.25])
    assert PowerLawDecay(1e4, 2).remaining(time) == pytest.approx([1, 1 / 16])
    assert FieldHistory([0, 6e4], [100, 1]).remaining(time) == pytest.approx([1, 0.1])


@pytest.mark.filterwarnings("ignore:.*gives no unit")
@pytest.mark.parametrize(
    "content",
    [
        "time_yr,B_G\n0,1e16\n1000,5e15\n",
        "0 1e16\n1000 5e15\n",
        "My run\n\nt (kyr);B (T)\r\n0,0;1,0E12\r\n1,0;5,0E11\r\n",
        "# B [1e14 G]  T [K]  age [Myr]\n100 1e9 0\n50 1e8 1D-3\n",
        "t,T,B_gauss\n0,1e9,1e16\n1000,1e8,5e15\n",
        f"time,b_star\n0,{1e16 / B_REL}\n1000,{5e15 / B_REL}\n",
        f"Time (s)\tB/B_rel\n0\t{1e16 / B_REL}\n3.15576e10\t{5e15 / B_REL}\n",
        f"t,B*\n0,{1e16 / B_REL}\n1000,{5e15 / B_REL}\n",
    ],
)
def test_a_field_table_as_people_write_it(tmp_path, content):
    (path := tmp_path / "b.txt").write_text(content, encoding="utf-16")
    history = FieldHistory.read(path)
    assert history.time == pytest.approx([0, 1000])
    assert history.b_star * B_REL == pytest.approx([1e16, 5e15])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0 2000\n10 1000\n", "too weak for gauss"),
        ("t,B\n0,1e16\n5,\n", "line 3: the field is blank"),
        ("t,B\n0,1e16\n5,1e15\n5,1e14\n", "line 4: the time doesn't rise"),
        ("t,B\n0,1e16\n5,-1e15\n", "line 3: the field"),
        ("t (weeks),B\n0,1e16\n5,1e15\n", "can't tell the unit"),
        ("t,B (kOersted)\n0,1e13\n5,1e12\n", "can't tell the unit"),
        ("t,B_pol,B_tor\n0,1e16,1e16\n5,1e15,1e15\n", "2 columns look like the field"),
        ("0 1e16 3\n5 1e15 3\n", "3 columns and no header"),
        ("t,B\n#DIV/0!,2e16\n1,1e16\n5,1e15\n", "line 2: '#DIV/0!' is not a number"),
        ("t,B\n0,1e16\n#REF!,5e15\n5,1e15\n", "line 3: '#REF!' is not a number"),
        ("t,B\n0,1e16\n", "two or more times"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*gives no unit")
def test_a_field_table_that_would_need_a_guess(tmp_path, content, cause):
    (path := tmp_path / "b.csv").write_text(content)
    with pytest.raises(magcrust.InputError, match=cause):
        FieldHistory.read(path)


def test_a_history_must_fit_the_crust_and_the_run():
    law = FieldHistory([0, 10], [100, 50])
    with pytest.raises(magcrust.InputError, match=r"starts at B\* = 100"):
        magcrust.decay(magcrust.outer_crust(200), law)
    with pytest.raises(magcrust.InputError, match="ends at 10 yr"):
        magcrust.decay(magcrust.outer_crust(100), law, until=11)
