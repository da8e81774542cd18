"""The decay of a buried field."""

import numpy as np
import pytest
from astropy import constants
from astropy import units as u
from hypothesis import given
from hypothesis import strategies as st
from support import reference, seeded

import magcrust
from magcrust import ExponentialDecay, FieldHistory, HallOhmicDecay, PowerLawDecay
from magcrust.constants import B_REL

pytestmark = pytest.mark.filterwarnings("ignore:the outer crust is")
LAWS = [ExponentialDecay(1e4), HallOhmicDecay(1e6, 1e3), PowerLawDecay(1e3, 1.5)]


@pytest.mark.parametrize("row", reference("buried.csv"), ids=lambda row: str(row["b_star"]))
def test_the_reference_heat(row):
    crust = magcrust.outer_crust(row["b_star"], buried_share=row["share"])
    last = magcrust.decay(crust, until=-1e6 * np.log(row["r_end"])).history[-1]
    assert last["remaining"] == pytest.approx(row["r_end"])
    assert last["energy"].to_value("erg") == pytest.approx(row["energy"], rel=2e-3)
    assert last["emitted_share"] == pytest.approx(row["emitted_share"], rel=2e-3)


@pytest.mark.parametrize("levels", [{}, {"transitions": "allowed"}])
@pytest.mark.parametrize(("share", "tolerance"), [(0, 1e-14), (1e-10, 1e-4)])
def test_no_share_is_no_support(share, tolerance, levels):
    """A tiny share goes through the cells, and no support through the fronts."""
    expected = magcrust.decay(magcrust.outer_crust(2000), support=0, **levels)
    found = magcrust.decay(magcrust.outer_crust(2000, buried_share=share), **levels)
    for name in ("energy", "energy_inf", "magnetic_energy", "emitted_share"):
        assert u.isclose(found.history[name][-1], expected.history[name][-1], rtol=tolerance)
    ours, theirs = (x.reactions for x in (found, expected))
    for table in (ours, theirs):
        table.sort(["layer", "parent"])
    for name in ("time_start", "b_star_start", "pressure", "rho", "depth", "nuclei", "heat"):
        assert u.allclose(ours[name], theirs[name], rtol=10 * tolerance), name


@given(
    st.one_of(st.just(0.0), st.floats(0, 3.3).map(lambda power: 10**power)),
    st.floats(0.25, 0.9),
    st.sampled_from(LAWS),
)
@seeded(5)
def test_energy_is_conserved_and_converged_and_matter_is_never_overloaded(b_star, share, law):
    crust = magcrust.outer_crust(b_star, buried_share=share)
    heating = magcrust.decay(crust, law, steps=400)
    history, reactions, rates = heating.history, heating.reactions, heating.rates
    total = history["energy"][-1]
    assert total > 0
    cells = rates["heating_rate"] * rates["volume"] * (rates["time_end"] - rates["time_start"])
    for other in (
        np.trapezoid(history["power"], history["time"]),
        (reactions["nuclei"] * reactions["heat"]).sum(),
        heating.layers["energy"].sum(),
        cells.sum(),
        heating.source.total * u.erg,
    ):
        assert u.isclose(other, total, rtol=1e-9)
    far = np.trapezoid(history["power_inf"], history["time_inf"])
    assert u.isclose(far, history["energy_inf"][-1], rtol=1e-9)
    assert (history["power"] >= 0).all()
    assert (reactions["pressure"] <= reactions["weight"]).all()
    assert u.isclose(magcrust.decay(crust, law).history["energy"][-1], total, rtol=1e-3)


def one_by_one(crust, remaining, count=12):
    """Each element's baryon mass above, lapse, and heat in erg so far, by [element, time]."""
    share, above, found = crust.buried_share, 0.0, []
    for layer in crust.layers:
        p0 = np.linspace(layer["p_min"], layer["p_max"], 2 * count + 1)[1::2]
        radius = 12e3 - magcrust.eos(crust, p0)["depth"].value
        lapse = np.sqrt(1 - 2953.25 * 1.4 / radius)
        grams = radius**4 * lapse  # in equal steps of weight
        grams *= layer["baryon_mass"].to_value("g") / grams.sum()
        weight = p0.value[:, None] / (1 - share)
        field = remaining * np.sqrt(crust.field.value**2 + 8 * np.pi * share * weight)
        ready, heat = np.ones(field.shape, bool), np.zeros(field.shape)
        for row in magcrust.capture_chain(layer["nuclide"], crust.b_star)[:-1]:
            onset = magcrust.threshold(row["parent"], field=field * u.G)
            fires = ready & (weight * (1 - share * remaining**2) >= onset.pressure.value)
            ready = np.maximum.accumulate(fires, axis=1)
            heat += ready * onset.heat.to_value("erg")[range(count), fires.argmax(axis=1), None]
            if not ready.any():
                break
        nuclei = grams / (layer["a"] * constants.u.cgs.value)
        found.append((above + np.cumsum(grams), lapse, heat * nuclei[:, None]))
        above += grams.sum()
    return map(np.concatenate, zip(*found, strict=True))


def test_agrees_with_following_each_element_through_a_field_that_recovers():
    crust = magcrust.outer_crust(300, buried_share=0.7)
    law = FieldHistory([10, 50, 70, 3e3, 4e3], [300, 220, 290, 90, 0])
    heating = magcrust.decay(crust, law, steps=300)
    history = heating.history
    mass, lapse, heat = one_by_one(crust, np.array(history["remaining"]), 24)
    total = heat[:, -1].sum()
    np.testing.assert_allclose(history["energy"].value, heat.sum(axis=0), atol=0.01 * total)
    mean_lapse = (history["energy_inf"] / history["energy"][-1])[-1].value
    assert mean_lapse == pytest.approx(lapse @ heat[:, -1] / total, rel=2e-4)
    source, middle = heating.source, np.searchsorted(history["time"].value, 1e3)
    until = history["time_inf"][middle].to_value("s")
    for i in range(23, len(mass), 48):
        found = source.energy_between(0, until, 0, mass[i])
        assert found == pytest.approx(heat[: i + 1, middle].sum(), abs=0.01 * total)


def test_a_reaction_starts_where_its_own_pressure_and_field_open_it():
    crust = magcrust.outer_crust(50, buried_share=0.75)
    heating = magcrust.decay(crust, ExponentialDecay(1e4))
    rows, layers = heating.reactions, heating.layers
    remaining = np.exp(-np.array(rows["time_start"].value) / 1e4)
    weight = rows["weight"].value
    field = remaining * np.sqrt((50 * B_REL) ** 2 + 8 * np.pi * 0.75 * weight)
    np.testing.assert_allclose(rows["field"].value, field)
    np.testing.assert_allclose(rows["b_star_start"] * B_REL, field)
    np.testing.assert_allclose(rows["pressure"].value, weight * (1 - 0.75 * remaining**2))
    assert u.allclose(magcrust.eos(crust, weight * 0.25)["depth"], rows["depth"])
    firsts = rows[(rows["parent"] == rows["layer"]) & (rows["kind"] == "double")]
    assert {"84Se", "80Zn", "122Zr"} <= set(firsts["parent"])
    for row in firsts:
        onset = magcrust.threshold(row["parent"], field=row["field"])
        assert u.isclose(row["pressure"], onset.pressure, rtol=1e-4)
        assert u.isclose(row["rho"], onset.rho, rtol=1e-3)
        assert layers[layers["layer"] == row["layer"]]["field_start"][0] == row["field"]


def test_the_magnetic_energy_is_that_of_the_whole_field():
    crust = magcrust.outer_crust(40, buried_share=0.6)
    last = magcrust.decay(crust, until=5e5, steps=20).history[-1]
    grid = magcrust.eos(crust, points=3000)
    r = 12e5 - grid["depth"].to_value("cm")
    per_cm = grid["field"].value ** 2 / 2 * r**2 / np.sqrt(1 - 2.95325e5 * 1.4 / r)
    expected = np.trapezoid(per_cm, -r) * (1 - np.exp(-1))
    assert last["magnetic_energy"].value == pytest.approx(expected, rel=1e-3)
    assert u.isclose(last["buried_field"], crust.buried_field * np.exp(-0.5))


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
def test_a_history_may_describe_the_buried_field_but_not_lift_the_crust():
    crust = magcrust.outer_crust(0, buried_field=1e16)
    law = FieldHistory([0, 1e4], [1e16 / B_REL, 1e16 / B_REL / np.e])
    table = magcrust.decay(crust, law, steps=100).history["energy"][-1]
    same = magcrust.decay(crust, ExponentialDecay(1e4), until=1e4, steps=100).history["energy"][-1]
    assert u.isclose(table, same, rtol=1e-6)
    with pytest.raises(magcrust.InputError, match="lift the crust"):
        magcrust.decay(crust, FieldHistory([0, 1], [1e16 / B_REL, 1.2e16 / B_REL]))


def test_only_the_estimate_overloads_matter(cli):
    result = cli("decay --b-star 2000 --steps 20 --format json")
    excess = (2000 * B_REL) ** 2 / (8 * np.pi)
    assert f"up to {excess:.2g} dyn/cm2 more than the weight" in result.err
    assert result.json["meta"]["settings"]["model"] == "estimate"
    for options in ("--support 0", "--buried-share 0.3"):
        result = cli(f"decay --b-star 2000 --steps 20 --format json {options}")
        assert "warning" not in result.err
        assert result.json["meta"]["settings"]["model"] == "balanced"


@pytest.mark.parametrize("weak", ["-B 0", "-B 1e14 --support 0", "-B 1e14 --buried-share 0.05"])
def test_with_no_heat_the_share_that_is_offered_gives_some(cli, weak):
    result = cli(f"decay {weak} --steps 20 --format json")
    assert result.json["rows"][-1]["energy"] == 0
    [advice] = [line for line in result.err.splitlines() if "no heat is released" in line]
    field, remedy = weak.split()[1], advice.partition("as with ")[2]
    assert cli(f"decay -B {field} {remedy} --steps 20 --format json").json["rows"][-1]["energy"] > 0


def test_a_run_that_ends_too_soon_says_when_the_heat_would_start():
    crust = magcrust.outer_crust(20, buried_share=0.5)
    rows = magcrust.decay(crust, steps=100).reactions
    first = rows[rows["energy"] > 0][0]
    fall = 100 * (1 - np.exp(-first["time_start"].value / 1e6))
    said = repr(magcrust.decay(crust, until=100, steps=20))
    assert "falls by only 0.01% in this run" in said
    assert f"would come from {first['parent']}" in said
    assert float(said.partition("about ")[2].partition("%")[0]) == pytest.approx(fall, rel=0.05)


@pytest.mark.parametrize("options", ["--tau 1e-300", "--tau-hall 1e-200", "--until 1e-300"])
def test_a_time_too_short_for_physics_is_bad_input(cli, options):
    status, _, err = cli(f"decay --b-star 100 {options}")
    assert status == 2
    assert "1e-15" in err


def test_the_source_is_written_for_a_cooling_code(cli):
    line = "decay -B 1e15 --buried-share 0.5 --steps 30"
    last = cli(f"{line} --format json").json["rows"][-1]
    assert cli(f"{line} --format source -o heat").status == 0
    source = magcrust.HeatSource.read("heat")
    assert source.total == pytest.approx(last["energy"], rel=1e-12)
    assert source.time[-1] == pytest.approx(last["time_inf"] * 365.25 * 86400)
    assert "name a folder" in cli(f"{line} --format source").err
