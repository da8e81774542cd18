import math

import numpy as np
import pytest
import second_way
from astropy import units as u
from column_checks import Near, check_command, check_table, in_both_units, plain
from weak_oracle import brute_force

import magcrust
from magcrust import InputError, MassTableError, ValidityWarning, weak_rates

MEV, KELVIN = 0.51099895069, 5.929896582e9  # m_e c² and m_e c²/k
HEADER = "parent,parent_level_keV,parent_j,daughter,daughter_level_keV,daughter_j,log_ft\n"
# By the larger charge: its level in MeV and 2J + 1, the same of the other, and the decay's log ft.
SCHEME = {
    25: [(0, 7, 0, 1, 8.0), (0.11, 3, 0, 1, 4.3), (0, 7, 1.0, 5, 5.5)],
    24: [(0, 1, 0, 3, 4.6), (1.0, 5, 0, 3, 5.6), (0, 1, 0.2, 3, 4.9)],
    23: [(0, 3, 0, 1, 3.9), (0.5, 3, 0, 1, 4.4)],
}
LEVELS = {24: [(0, 1), (1.0, 5)], 23: [(0, 3), (0.2, 3), (0.5, 3)]}


@pytest.fixture
def scheme(tmp_path):
    rows = [
        f"{second_way.name(z - 1, 56)},{low * 1000},{g_low // 2},"
        f"{second_way.name(z, 56)},{up * 1000},{g_up // 2},{log_ft}\n"
        for z, pair in SCHEME.items()
        for up, g_up, low, g_low, log_ft in pair
    ]
    (path := tmp_path / "scheme.csv").write_text(HEADER + "".join(rows))
    return path


def surplus_at(pressure, z, b_star):
    upper, lower = (second_way.plasma(pressure, each, b_star) for each in (z, z - 1))
    measured = second_way.masses("ame2016")
    cost = measured[z - 1, 56].excess - measured[z, 56].excess
    return upper.gamma, z * upper.mu - (z - 1) * lower.mu - cost / MEV


def summed(kind, z, pressure, kt, b_star):
    """Rates and neutrino powers of the pair whose larger charge is z."""
    levels = LEVELS[z if kind == "capture" else z - 1]
    partition = sum(g * math.exp(-level / MEV / kt) for level, g in levels)
    totals = np.zeros((len(pressure), 2))
    for total, gamma, surplus in zip(totals, *surplus_at(pressure, z, b_star), strict=True):
        for up, _, low, g_low, log_ft in SCHEME[z]:
            # By detailed balance, both directions have the weight of the level that decays.
            population = (
                g_low * math.exp(-(up if kind == "capture" else low) / MEV / kt) / partition
            )
            integrals = brute_force(
                kind, gamma - surplus + (low - up) / MEV, gamma, kt, b_star, z, 56
            )
            total += population * math.log(2) / 10**log_ft * np.array(integrals)
    return Near(totals[:, 0] / u.s, 5e-5), Near(totals[:, 1] * MEV * u.MeV / u.s, 5e-5)


def expected_columns(b_star, kelvin):
    pressure = np.array([0.8, 1.0, 1.3]) * (17_000 if b_star else 1100)
    matter = second_way.matter(pressure, 24, 56, b_star)
    words = {"nuclide": "56Cr", "daughter": "56V", "mass_source": "ame2016", "note": ""}
    words |= {"ft_source": "user", "decay_ft_source": "user"}
    expected = {name: [word] * len(pressure) for name, word in words.items()}
    expected |= {
        "b_star": np.full(len(pressure), float(b_star)),
        "temperature": np.full(len(pressure), kelvin) * u.K,
        "rho": matter.rho,
        "pressure": matter.pressure,
        "gamma_e": matter.gamma_e,
        "surplus": Near(surplus_at(pressure, 24, b_star)[1] * MEV * u.MeV, atol=1e-6),
    }
    processes = {"capture": ("capture", 24), "reverse": ("decay", 24), "decay": ("decay", 25)}
    for name, (kind, z) in processes.items():
        rate, power = summed(kind, z, pressure, kelvin / KELVIN, b_star)
        expected |= {f"{name}_rate": rate, f"{name}_neutrino_power": power}
    return expected


@in_both_units
@pytest.mark.parametrize("b_star", [0, 2000])
def test_every_column(scheme, b_star, units):
    expected = expected_columns(b_star, 2e9)
    settings = {"temperature": 2e9, "density": expected["rho"], "strengths": scheme, "units": units}
    table = weak_rates("56Cr", b_star, **settings)
    check_table(table, expected, units)
    assert table.meta["settings"]["strengths"] == "scheme.csv"
    assert {"scheme.csv", "ensdf-beta"} <= set(table.meta["sources"])


def test_the_command_prints_the_same(cli, scheme):
    expected = expected_columns(2000, 2e9)
    densities = " ".join(f"--density {rho:.17g}" for rho in expected["rho"].value)
    line = f"rates cr56 --b-star 2000 --temperature 2GK {densities} --strengths {scheme}"
    assert check_command(cli, line, expected)["settings"]["temperature_kelvin"] == 2e9


@pytest.mark.parametrize(
    ("nuclide", "half_life"), [("23Ne", 37.25), ("56Mn", 2.5789 * 3600), ("62Co", 1.54 * 60)]
)
def test_thin_cold_matter_decays_as_in_the_laboratory(nuclide, half_life):
    """The half-lives are ENSDF's."""
    [rate] = plain(weak_rates(nuclide, 0, temperature=0, density=1e3)["decay_rate"])
    assert math.log(2) / rate == pytest.approx(half_life, rel=0.03)


@pytest.mark.parametrize("b_star", [0, 30, 2000])
def test_cold_captures_open_at_the_threshold(b_star):
    rho = magcrust.capture_chain("56Cr", b_star)["rho"][0]
    table = weak_rates("56Cr", b_star, temperature=0, density=rho * [0.9999, 1, 1.0001])
    assert (plain(table["capture_rate"])[[0, 2]] > 0).tolist() == [False, True]
    assert (plain(table["reverse_rate"])[[0, 2]] > 0).tolist() == [True, False]
    assert plain(table["surplus"])[1] == pytest.approx(0, abs=1e-7)


def test_at_the_threshold_a_pair_balances_by_its_spins():
    """56V (1+) outnumbers 56Cr (0+) by 3 where their Gibbs energies are equal."""
    rho = magcrust.capture_chain("56Cr", 2000)["rho"][0]
    table = weak_rates("56Cr", 2000, temperature=[1e6, 1e7], density=rho)
    np.testing.assert_allclose(table["capture_rate"] / table["reverse_rate"], 3, rtol=1e-4)


def test_only_assumed_rates_follow_log_ft():
    def rate(nuclide, density, log_ft):
        table = weak_rates(nuclide, 100, temperature=1e8, density=density, log_ft=log_ft)
        return table["capture_rate"][0].value, table["ft_source"][0]

    assert rate("56Cr", 2e11, 6) == rate("56Cr", 2e11, None)
    usual, source = rate("122Zr", 4e11, None)
    assert usual > 0.1
    assert rate("122Zr", 4e11, 6) == (pytest.approx(usual / 10, rel=1e-9), source)
    assert source == "assumed"


def test_rows_run_over_fields_temperatures_and_densities():
    table = weak_rates("56Fe", field=[0, "1e15 G"], temperature=[0, 1e8, 1e9], points=5)
    assert len(table) == 30
    assert plain(table["temperature"])[[0, 4, 5, 15]].tolist() == [0, 0, 1e8, 0]
    assert plain(table["surplus"])[0] < 0 < plain(table["surplus"])[4]
    row = table[23]
    alone = weak_rates("56Fe", row["b_star"], temperature=row["temperature"], density=row["rho"])
    assert alone["capture_rate"][0].value == pytest.approx(row["capture_rate"].value, 1e-9, 0)


def test_rows_say_what_is_doubtful():
    with pytest.warns(ValidityWarning, match="1 of the 2 rows .* far from degenerate"):
        hot = weak_rates("56Cr", 0, temperature=1e9, density=[1e7, 1e10])
    assert "far from degenerate" in hot["note"][0]
    assert hot["note"][1] == ""
    assert "emit neutrons" in weak_rates("122Sr", 0, temperature=0, density=1e12)["note"][0]
    mixed = weak_rates("56Ti", 0, temperature=0, density=1e8)
    assert mixed["ft_source"][0] == "assumed"
    assert mixed["note"][0] == "the ft values of decay_rate are measured+assumed"

    steps = magcrust.eos(magcrust.outer_crust(10))
    in_one_layer = steps["nuclide"][1:] == steps["nuclide"][:-1]
    first = np.flatnonzero((np.diff(steps["pressure"].value) == 0) & in_one_layer)[0]
    within = steps["rho"][first : first + 2].mean()
    jumping = weak_rates(steps["nuclide"][first], 10, temperature=0, density=within)
    assert "jump in density" in jumping["note"][0]


def test_a_decay_without_masses_is_masked():
    table = weak_rates("8C", 0, temperature=0, density=1e9)
    assert np.isnan(plain(table["decay_rate"])).all()
    assert "has no decay_rate" in table.meta["notes"][-1]


@pytest.mark.parametrize(
    ("change", "error", "complaint"),
    [
        ({"temperature": 3}, InputError, "slip"),
        ({"temperature": []}, InputError, "at least one"),
        ({"density": 1e5}, InputError, "at zero pressure"),
        ({"density": -1e10}, InputError, "at zero pressure"),
        ({"density": 1e14}, InputError, "above the limit"),
        ({"points": 10**6, "temperature": [0, 1e8]}, InputError, "2,000,000 rows"),
        ({"log_ft": 1e5}, InputError, "log_ft=.*must lie between"),
        ({"nuclide": "1H"}, InputError, "charge from 2"),
        ({"nuclide": "150Fe"}, MassTableError, "has no 150Fe"),
        ({"nuclide": "10He"}, MassTableError, "both 10He and 10H"),
    ],
)
def test_bad_arguments(change, error, complaint):
    with pytest.raises(error, match=complaint):
        weak_rates(**{"nuclide": "56Fe", "b_star": 100, "temperature": 1e8} | change)


@pytest.mark.parametrize(
    ("options", "column", "values"),
    [
        ("--b-star-max 20 --temperature 1e8 --density 1e10", "b_star", [0, 10, 20]),
        ("-B 0 --temperature 0 --density-min 1e9 --density-max 1e11", "rho", [1e9, 1e10, 1e11]),
        (
            "-B 0 --temperature-min 10MK --temperature-max 1GK --density 1e10",
            "temperature",
            [1e7, 1e8, 1e9],
        ),
    ],
)
def test_ranges_on_the_command_line(cli, options, column, values):
    rows = cli(f"rates 56Cr {options} --points 3 --format json").json["rows"]
    assert [row[column] for row in rows] == pytest.approx(values)


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--b-star 1", "give the temperature"),
        ("--temperature 1e8", "give the magnetic field"),
        ("--b-star 1 --b-star-max 2 --temperature 1e8", "not both"),
        ("--b-star-max 2 --temperature 1e8", "needs a density"),
        ("--b-star 1 --temperature 1e8 --density-min 1e9", "both --density-min and --density-max"),
        ("--b-star 1 --temperature 1e8 --density-min 1e9 --density-max 1e8", "is empty"),
        ("--b-star 1 --temperature 1e8 --density 1e9 --points 5", "--points needs a range"),
        ("--b-star 1 --temperature 1e8 --method analytic", "exact method"),
    ],
)
def test_bad_command_lines(cli, options, complaint):
    result = cli(f"rates 56Cr {options}")
    assert (result.status, result.out) == (2, "")
    assert complaint in result.err


def test_the_plot_shows_each_rate_against_what_varies_most():
    table = weak_rates("23Na", 0, temperature=np.geomspace(1e8, 1e9, 20), density=[1.6e9, 1.9e9])
    rates, powers = magcrust.plot(table).axes
    assert (powers.get_xlabel(), powers.get_xscale()) == ("$T$ (K)", "log")
    for axes, suffix in ((rates, "rate"), (powers, "neutrino_power")):
        expected = [
            table[f"{name}_{suffix}"][start::2].value
            for name in ("capture", "reverse")
            for start in (0, 1)
        ]
        np.testing.assert_array_equal([line.get_ydata() for line in axes.lines], expected)
        assert [line.get_linestyle() for line in axes.lines] == ["-", "--"] * 2
    legend = [text.get_text() for text in rates.get_legend().get_texts()]
    assert "capture" in legend[0] and "measured" in legend[0] and "1.9" in legend[-1]


def test_plots_of_one_point_of_nothing_and_of_too_many_curves(cli):
    assert cli("rates 56Mn -B 1e15 --temperature 1e8 --density 1e8 --plot one.png").status == 0
    closed = weak_rates("56Fe", 0, temperature=0, density=1e8)[
        "nuclide", "rho", "temperature", "b_star", "capture_rate"
    ]
    assert magcrust.plot(closed).axes[0].texts[0].get_text() == "all zero"
    many = weak_rates("56Cr", 0, temperature=np.linspace(1e8, 8e8, 8), points=20)
    assert magcrust.plot(many).axes[0].get_legend().get_title().get_text() == "5 of 8 curves"


def test_the_surplus_feels_the_lattice():
    """With no lattice, the surplus is the Fermi energy less the capture's cost."""
    row = weak_rates("56Cr", 0, temperature=1e8, density=2e10, madelung=0)[0]
    measured = second_way.masses("ame2016")
    cost = measured[23, 56].excess - measured[24, 56].excess
    assert row["surplus"].to_value("MeV") == pytest.approx((row["gamma_e"] - 1) * MEV - cost)


@pytest.fixture
def own_pairs(tmp_path):
    rows = "82Ge,0,0,82Ga,0,1,6\n82Ga,0,1,82Zn,0,0,6\n"
    (path := tmp_path / "own.csv").write_text(HEADER + rows)
    return path


def test_assumed_levels_do_not_dilute_a_users_own_rate(tmp_path):
    """The decay of 50K is assumed to feed 50Ca's 2+ level. Version 1.0 gave this rate."""
    (path := tmp_path / "own.csv").write_text(HEADER + "50Ca,0,0,50K,0,0,6\n")
    row = weak_rates("50Ca", 0, temperature=5e9, density=3e11, strengths=path)[0]
    assert row["capture_rate"].value == pytest.approx(5.365297396435821, rel=1e-9)


def test_assumed_levels_do_not_change_a_users_own_net_heat(own_pairs):
    """Version 1.0 gave this heat, and the table behind it gives it again."""
    first = magcrust.capture_chain("82Ge", 30, temperature=1e9, strengths=own_pairs)["net_heat"]
    assert first[0].value == pytest.approx(-7.0055996716200575, rel=1e-9)
    listed = magcrust.weak_transitions("82Ge", strengths=own_pairs)
    again = magcrust.capture_chain("82Ge", 30, temperature=1e9, strengths=listed)["net_heat"]
    assert again.value == pytest.approx(first.value, rel=1e-9)
