"""`heat_sources` and `capture_chain` with a temperature."""

import json

import network_oracle as oracle
import numpy as np
import pytest
from astropy import units as u
from astropy.table import vstack
from hypothesis import given
from hypothesis import strategies as st
from support import electron_units, reference, seeded, table_columns, write_masses

import magcrust
from magcrust import Nuclide, capture_chain, heat_sources, layer_heat, outer_crust, weak_transitions
from magcrust.constants import BOLTZMANN, ELECTRON_MASS, YEAR
from magcrust.errors import DataWarning, InputError, ValidityWarning

HEADER = "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft\n"
FORBIDDEN = "a measured forbidden capture would come first"


def ground_states(folder, parent, first=5, second=5):
    """A file that makes a double capture 0+, 1+, 0+ with these log ft values."""
    z, a = Nuclide.parse(parent)
    middle, last = Nuclide(z - 1, a), Nuclide(z - 2, a)
    path = folder / "ft.csv"
    path.write_text(
        f"{HEADER}{middle},0,1,{parent},0,0,{first}\n{last},0,0,{middle},0,1,{second}\n"
    )
    return path


def mev(values):
    return values.to_value("MeV")


@pytest.fixture(scope="module")
def warm():
    return heat_sources(outer_crust(2000), temperature=3e8)


@pytest.mark.parametrize("row", reference("net_heat.csv"), ids=lambda row: str(row["net_heat"]))
def test_the_reference_double_captures(row, tmp_path):
    strengths = ground_states(tmp_path, row["parent"], row["log_ft_first"], row["log_ft_second"])
    settings = {"temperature": row["kelvin"], "compression_time": row["tau"]}
    found = capture_chain(row["parent"], row["b_star"], strengths=strengths, **settings)[0]
    ratio = float(found["pressure_half"] / found["pressure"])
    assert ratio == pytest.approx(row["pressure_ratio"], abs=2e-4)
    assert mev(found["net_heat"]) == pytest.approx(row["net_heat"], abs=1e-3)
    assert found["ft_source"] == "user"


def test_a_hot_double_capture_loses_what_its_three_isobars_do_in_equilibrium(tmp_path):
    strengths = ground_states(tmp_path, "56Cr", 4.63, 3.86)
    settings = {"temperature": 1e9, "compression_time": 1e7}
    found = capture_chain("56Cr", 2000, strengths=strengths, **settings)[0]
    growth = np.linspace(-0.7, 0.2, 1000)
    pressure = electron_units(found["pressure"]) * np.exp(growth)
    nuclides = [Nuclide(z, 56) for z in (24, 23, 22)]
    gibbs, _, gamma = oracle.gibbs(nuclides, pressure, 2000.0, "ame2016")
    kt = 1e9 * BOLTZMANN / ELECTRON_MASS
    share, total, power = 1.0, 1.0, 0.0  # relative to the abundance of 56Cr
    for j, (log_ft, weights) in enumerate([(4.63, 3), (3.86, 1 / 3)]):
        state = gamma[j] - gibbs[j] + gibbs[j + 1], gamma[j], kt, 2000, 24 - j, 56
        capture, decay = (
            np.log(2) * YEAR / 10**log_ft * np.array(magcrust.weak_phase_space(kind, *state))
            for kind in ("capture", "decay")
        )
        below = share * weights * capture[0] / decay[0]
        power += share * weights * capture[1] + below * decay[1]
        share, total = below, total + below
    loss = np.trapezoid(power / total, 1e7 * growth) * ELECTRON_MASS
    assert mev(found["neutrino_loss"]) == pytest.approx(loss, rel=1e-3)
    assert loss > 1e4


@seeded(12)
@given(st.sampled_from(["56Cr", "62Fe", "78Ni", "86Se"]), st.floats(1500, 2200), st.floats(7, 10))
def test_cold_slow_compression_meets_the_threshold_and_keeps_a_quarter(
    tmp_path_factory, parent, b_star, log_years
):
    strengths = ground_states(tmp_path_factory.getbasetemp(), parent)
    found = capture_chain(
        parent, b_star, temperature=0, compression_time=10**log_years, strengths=strengths
    )[0]
    assert found["gamma_e"] ** 2 < 1 + 2 * b_star
    assert 1 < found["pressure_half"] / found["pressure"] < 1.0005
    assert float(found["net_heat"] / found["heat"]) == pytest.approx(0.25, abs=0.003)
    assert float(found["neutrino_loss"] / found["heat"]) == pytest.approx(0.75, abs=0.005)


@pytest.mark.parametrize("b_star", [0, 1, 37.7, 170, 226.55, 700])
def test_cold_slow_compression_meets_the_threshold_at_any_field(b_star):
    found = capture_chain("56Cr", b_star, temperature=0, compression_time=1e10)
    assert (found["pressure_half"] / found["pressure"]).value == pytest.approx(1, abs=3e-4)
    total = found["net_heat"] + found["neutrino_loss"]
    assert mev(total) == pytest.approx(mev(found["heat"]), abs=3e-3)


def test_a_weak_field_meets_no_field():
    weak, none = (capture_chain("56Fe", b_star, temperature=2e8) for b_star in (0.01, 0))
    assert mev(weak["net_heat"]) == pytest.approx(mev(none["net_heat"]), abs=1e-3)


def test_a_row_and_its_curves_agree_with_a_plain_integrator():
    table = capture_chain("56Fe", 100, masses=oracle.MASSES, temperature=4e8, compression_time=50)
    growth = np.linspace(-2, 1, 301)
    pressure = table["pressure"][0] * np.exp(growth)
    nuclides = [Nuclide(z, 56) for z in (26, 25, 24)]
    expected = oracle.integrate(nuclides, 50 * growth, electron_units(pressure), 100, 4e8, 3)
    assert mev(table["net_heat"][0]) == pytest.approx(expected.net_heat[-1], abs=1e-3)
    assert mev(table["neutrino_loss"][0]) == pytest.approx(expected.neutrino_loss[-1], abs=1e-3)
    half = np.interp(0.5, 1 - expected.abundance[:, 0], pressure)
    assert float(table["pressure_half"][0] / half) == pytest.approx(1, abs=1e-3)

    [curves] = table.meta["curves"]
    for curve, values in (
        (curves["abundances"]["56Fe"], expected.abundance[:, 0]),
        (curves["abundances"]["56Cr"], expected.abundance[:, 2]),
        (curves["net_heat"], expected.net_heat),
    ):
        stored = np.interp(np.log(pressure.value), np.log(curve["pressure"]), curve["value"])
        assert stored == pytest.approx(values, abs=0.02)


def test_the_range_is_the_net_heat_at_the_next_log_ft_each_way(tmp_path):
    """All that is assumed of 122Zr's captures is allowed, and no half-life bounds it."""

    def chain(log_ft, **options):
        return capture_chain("122Zr", 500, temperature=2e8, log_ft=log_ft, **options)[0]

    row = chain(5.5)
    assert row["ft_source"] == "assumed" and "assumed ft" in row["note"]
    for name, log_ft in (("net_heat_slow", 6.5), ("net_heat_fast", 4.5)):
        assert mev(row[name]) == pytest.approx(mev(chain(log_ft)["net_heat"]), abs=2e-4)
    assert row["net_heat_slow"] > row["net_heat_fast"] + 0.03 * u.MeV
    own = chain(5.5, strengths=ground_states(tmp_path, "122Zr"))
    assert own["net_heat_slow"] == own["net_heat"] == own["net_heat_fast"]
    assert "assumed ft" not in own["note"]


def test_an_odd_mass_number_cools_in_proportion_to_the_time_and_to_t_to_the_fifth():
    def first(kelvin, years):
        return capture_chain("23Na", 0, temperature=kelvin, compression_time=years)[0]

    base = first(2e7, 1e9)
    assert base["kind"] == "single"
    assert "Urca" in base["note"]
    assert float(first(2e7, 1e10)["net_heat"] / base["net_heat"]) == pytest.approx(10, rel=0.01)
    assert float(first(4e7, 1e9)["net_heat"] / base["net_heat"]) == pytest.approx(32, rel=0.01)


def test_a_temperature_changes_no_cold_column(warm):
    cold = heat_sources(outer_crust(2000))
    for name in set(cold.colnames) - {"note"}:
        assert (warm[name] == cold[name]).all()
    assert "curves" not in cold.meta
    settings = warm.meta["settings"]
    recorded = {"temperature_kelvin": 3e8, "compression_time_yr": 1e4, "log_ft": 5}
    assert recorded.items() <= settings.items()
    assert {"ensdf", "ensdf-beta"} <= set(warm.meta["sources"])


def test_a_layer_is_a_chain_and_its_energy_is_its_nuclei_times_the_heat(warm):
    chain = capture_chain("62Ni", 2000, temperature=3e8)
    rows = warm[warm["layer"] == "62Ni"]
    assert mev(rows["net_heat"]) == pytest.approx(mev(chain["net_heat"]), rel=2e-3, abs=1e-3)
    assert mev(rows["net_heat_per_nucleon"]) == pytest.approx(mev(rows["net_heat"]) / 62)
    energy = (rows["baryon_mass"] / (62 * u.u) * rows["net_heat"]).to_value("erg")
    assert rows["net_energy"].to_value("erg") == pytest.approx(energy, rel=1e-6)


def test_the_layers_totals_are_a_table_with_units(warm):
    totals = layer_heat(warm[:3])
    assert list(totals["layer"]) == [str(nuclide) for nuclide in outer_crust(2000).nuclides]
    assert (totals["rho_max"] == outer_crust(2000).layers["rho_max"]).all()
    for name in ("heat", "energy", *(x for x in warm.colnames if x.startswith(("net", "neutri")))):
        sums = u.Quantity([warm[name][warm["layer"] == layer].sum() for layer in totals["layer"]])
        assert totals[name].to_value(sums.unit) == pytest.approx(sums.value)
    assert "net_heat" not in layer_heat(heat_sources(outer_crust(0))).colnames
    with pytest.raises(InputError, match="heat_sources"):
        layer_heat(outer_crust(0))


def test_an_array_of_fields_gives_the_chain_at_each():
    sweep = capture_chain((26, 56), [0, 300, 2000], temperature="0.2 GK", compression_time="1kyr")
    for b_star in (0, 300, 2000):
        alone = capture_chain("56Fe", b_star, temperature=2e8, compression_time=1e3)
        for name in ("net_heat", "net_heat_slow", "pressure_half", "ft_source"):
            assert (sweep[name][sweep["b_star"] == b_star] == alone[name]).all()


def test_nuclei_that_wait_too_long_emit_neutrons_and_the_row_says_so(tmp_path):
    strengths = ground_states(tmp_path, "78Ni", first=24)
    table = capture_chain("78Ni", 0, temperature=0, compression_time=1, strengths=strengths)
    assert "emit neutrons in its place" in table["note"][0]
    assert table["pressure_half"].mask.all()
    assert np.abs(mev(table["net_heat"])).max() < 1e-3


def test_a_reaction_that_does_not_finish_says_so(tmp_path):
    strengths = ground_states(tmp_path, "78Ni", second=25)
    table = capture_chain("78Ni", 0, temperature=0, compression_time=1, strengths=strengths)
    assert "too slow to finish" in table["note"][0]


@pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning")
@pytest.mark.parametrize("nuclide", ["1H", "4He", "12C", "16O", "56Ni", "56Co", "56Ar", "238U"])
@pytest.mark.parametrize("kelvin", [0, 1e9])
def test_odd_starts_run_to_the_end_of_their_chain(nuclide, kelvin):
    table = capture_chain(nuclide, 50, temperature=kelvin)
    assert table["kind"][-1] == "neutron-emission"
    assert (table["neutrino_loss"] >= 0).all()
    assert not any("too slow" in note for note in table["note"])
    if not any("in its place" in note for note in table["note"]):
        assert table["pressure_half"][-1] >= 0.999 * table["pressure"][-1]


@pytest.mark.filterwarnings("ignore::magcrust.DataWarning")
@pytest.mark.parametrize(("lowest", "rows"), [(24, 1), (26, 0)])
def test_a_chain_that_runs_off_the_masses_keeps_what_it_has(tmp_path, lowest, rows):
    z, a, excess = table_columns()
    kept = (z >= lowest) & (a - 2 * z <= 8) & (z <= 30)
    masses = write_masses(tmp_path / "few.csv", z[kept], a[kept], excess[kept])
    with pytest.warns(DataWarning, match="runs off"):
        table = capture_chain("56Fe", 0, masses=masses, temperature=1e8)
    whole = capture_chain("56Fe", 0, temperature=1e8)
    assert mev(table["net_heat"]) == pytest.approx(mev(whole["net_heat"][:rows]), abs=1e-3)


@pytest.mark.parametrize("option", [{"log_ft": 5}, {"compression_time": 10}, {"strengths": "x"}])
def test_options_that_need_a_temperature_are_refused_without_one(option):
    for call, first in ((heat_sources, [outer_crust(0)]), (capture_chain, ["56Fe", 0])):
        with pytest.raises(InputError, match=f"{next(iter(option))}.*needs a temperature"):
            call(*first, **option)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"temperature": -1}, "negative"),
        ({"temperature": 6e9}, "above the limit"),
        ({"temperature": 3}, "slip"),
        ({"temperature": [[1e8, 2e8]]}, "flat list"),
        ({"temperature": 1e8, "compression_time": 0}, "positive"),
        ({"temperature": 1e8, "compression_time": 1e30}, "at most"),
        ({"temperature": 1e8, "log_ft": 1e5}, "logarithm"),
        ({"temperature": 1e8, "method": "analytic"}, "exact method"),
    ],
)
def test_bad_settings_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        capture_chain("56Fe", 0, **options)


def test_a_buried_field_is_refused():
    with pytest.raises(InputError, match="heat needs one field"):
        heat_sources(outer_crust(0, buried_share=0.3))


@pytest.mark.filterwarnings("error")
def test_only_a_crust_that_is_far_from_degenerate_is_warned_of():
    capture_chain("56Fe", 0, temperature=1e9)
    with pytest.warns(ValidityWarning, match="far from degenerate"):
        table = capture_chain("56Fe", 0, temperature=5e9)
    assert "far from degenerate" in table.meta["notes"][-1]


def test_an_allowed_row_says_when_a_forbidden_capture_comes_first():
    crust = outer_crust(2000)
    cold = heat_sources(crust, transitions="allowed")
    noted = np.array([FORBIDDEN in note for note in cold["note"]])
    assert {"86Kr", "88Sr"} <= set(cold["parent"][noted])
    # The note knows only of measured forbidden captures, so the assumed ones are taken out.
    tables = [weak_transitions(layer, pairs=1) for layer in sorted(set(cold["layer"]))]
    rows = vstack(tables, metadata_conflicts="silent")
    rows = rows[(rows["class"] == "allowed") | (rows["origin"] == "measured")]
    rates = heat_sources(crust, transitions="allowed", temperature=0, strengths=rows)
    early = np.ma.filled((rates["pressure_half"] / rates["pressure"]).value, 1) < 0.995
    first = cold["parent"] == cold["layer"]  # later rows may be early because these are
    assert list(cold["parent"][noted & first]) == list(cold["parent"][early & first])
    assert not any(FORBIDDEN in note for note in heat_sources(crust)["note"])


def test_the_screen_shows_net_heat_beside_the_maximum(cli):
    out = cli("heat --b-star 2000 --temperature 1e8").out
    headers = [line.split() for line in out.splitlines() if line.startswith("layer")]
    assert [names[names.index("heat") + 1] for names in headers] == ["net_heat", "net_heat"]
    assert max(map(len, out.splitlines())) <= 80


def test_the_result_can_be_stored(warm, tmp_path):
    magcrust.write_table(warm, tmp_path / "warm.json")
    stored = json.loads((tmp_path / "warm.json").read_text())
    assert stored["meta"]["curves"] == warm.meta["curves"]
    assert stored["meta"]["units"]["pressure_half"] == "dyn / cm2"
