"""Tables of the field, and perhaps the temperature, against time."""

import numpy as np
import pandas as pd
import pytest
from astropy import units as u
from astropy.table import QTable
from support import DATA

import magcrust
from magcrust import DataWarning, FieldHistory, InputError
from magcrust.constants import B_REL

pytestmark = pytest.mark.filterwarnings("error::magcrust.DataWarning")


def assert_halved_in_1000_years(history):
    assert history.time[-1] == pytest.approx(1000)
    assert history.b_star * B_REL == pytest.approx([1e16, 5e15])


@pytest.mark.parametrize(
    "content",
    [
        "t,B\nkyr,T\n0,1e12\n1,5e11\n",
        "time;field\n[Myr];[10^14 G]\n0;100\n0,001;50\n",
        "t,B\nkyr,1e14 G\n0,100\n1,50\n",
        "t B\nkyr tesla\n0 1e12\n1 5e11\n",
        "# t     B\n# (kyr) (1e15 G)\n0 10\n1 5\n",
        "t (ka),B (kG)\n0,1e13\n1,5e12\n",
        "t_hr,B_G\n0,1e16\n8766000,5e15\n",
        "t,B\nhours,MG\n0,1e10\n8766000,5e9\n",
        "time_ky,B_kT\n0,1e9\n1,5e8\n",
        *(f"t[kyr],{name}[G]\n0,1e16\n1,5e15\n" for name in ("Bdip", "Bp", "Bpol", "avgB", "<B>")),
        "t[kyr],logBp[G]\n0,16\n1,15.69897\n",
        "t_kyr, dipole field (1e14 G)\n0 100\n1 50\n",
        "# t [kyr]; B [G]\n0\t1e16\n1\t5e15\n",
        "# column 1: t [kyr]\n# column 2: B [G]\n0 1e16\n1 5e15\n",
        "# run 7\n# (1) log10 B (G)\n# (2) age in kyr\n16 0\n15.69897 1\n",
        "# [1]=time [Myr]  [2]=B [1e14 G]\n0 100\n0.001 50\n",
        "t_kyr,B14\n0,100\n1,50\n",
        "log10 t (yr),log10 B (G)\n0,16\n3,15.69897\n",
        "t_yr,B [log G]\n0,16\n1000,15.69897\n",
        '[{"t_kyr": 0, "B_T": 1e12}, {"t_kyr": 1, "B_T": 5e11}]',
    ],
)
def test_units(saved, content):
    history = FieldHistory.read(saved(content))
    assert_halved_in_1000_years(history)
    assert history.temperature is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("t,B\nweeks,T\n0,1e12\n1,5e11\n", "unit of 't .weeks.'"),
        ("t_min,B_G\n0,1e16\n1,5e15\n", "can't tell the unit"),
        ("t_yr,Bdip,avgB\n0,1e16,2e16\n1,5e15,1e16\n", "2 columns look like the field"),
        ("# all is given in kyr\nt B\n0 1e16\n1 5e15\n", "line 1: can't tell whether 'kyr'"),
        ("# t in units of the Hall time\nt,B\n0,1e16\n1,5e15\n", "whether 'Hall'"),
        ("# t is log10 of the age in yr\nt,B\n0,1e16\n1,5e15\n", "whether 'yr'"),
        ("# t [kyr]\n# t [Myr]\nt,B\n0,1e16\n1,5e15\n", "whether 'Myr'"),
        ("t_yr,B (ln G)\n0,36\n1,35\n", "can't tell the unit"),
        ("t (million years),B_G\n0,1e16\n1,5e15\n", "can't tell the unit"),
        ("t (période),B_G\n0,1e16\n1,5e15\n", "can't tell the unit"),
        ("# times in units of 1000 years\nt B_G\n0 1e16\n1 5e15\n", "whether '1000 years' is"),
        ("t B_G # kyr, G\n0 1e16\n1 5e15\n", "whether 'kyr' is"),
        ("t_yr,B (km)\n0,1e16\n1,5e15\n", "can't tell the unit"),
        ("t_yr,log B (G)\n0,1e16\n1,5e15\n", "line 2: the field is too large"),
        ("t_yr,b_star,field\n0,100,1e16\n1,50,5e15\n", "2 columns look like the field"),
    ],
)
def test_what_would_need_a_guess(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        FieldHistory.read(saved(content))


@pytest.mark.parametrize(
    "content",
    [
        "# t in kyr, B in 1e14 G\nt,B\n0,100\n1,50\n",
        "# Times are in kyr. The field is in units of 10^14 G.\n0 100\n1 50\n",
        "# time: kyr\n# field: tesla\n0,1e12\n1,5e11\n",
        "# time in kyr\n# B in T\n0 1e12\n1 5e11\n",
        "# t [kyr]\n# B [T]\n0 1e12\n1 5e11\n",
        "# units: kyr, G\nt,B\n0,1e16\n1,5e15\n",
        "t,B  # t in kyr\n0,1e16\n1,5e15\n",
        "t,B_G\n0,1e16\n1,5e15\n# time unit: kyr\n",
    ],
)
def test_units_in_comments(saved, content):
    with pytest.warns(DataWarning) as caught:
        assert_halved_in_1000_years(FieldHistory.read(saved(content)))
    assert any("took the time in kyr, as line" in str(each.message) for each in caught)


def test_a_quantity_in_a_comment_is_no_unit(saved):
    with pytest.warns(DataWarning, match="gives no unit"):
        history = FieldHistory.read(saved("# tau = 1.44 kyr, B0 = 1e12 T\n0 1e16\n1000 5e15\n"))
    assert_halved_in_1000_years(history)


def test_a_header_with_commas_that_fortran_cut_off(saved):
    header = "step, time[yr], avgB, " + ", ".join(f"energy{i}" for i in range(9))
    rows = (f"{i} {1000 * i} {1e16 / (1 + i)}" + " 1.0" * 9 + "\n" for i in (0, 1))
    with pytest.warns(DataWarning) as caught:
        assert_halved_in_1000_years(FieldHistory.read(saved(header[:80] + "\n" + "".join(rows))))
    assert "read the columns 'time[yr]', 'avgB'" in str(caught[-1].message)


def test_a_plain_field_goes_before_the_dipoles(saved):
    with pytest.warns(DataWarning, match="not read: 'Bdip'"):
        history = FieldHistory.read(saved("t_yr,Bdip,B_G\n0,1e14,1e16\n1000,1e14,5e15\n"))
    assert_halved_in_1000_years(history)


@pytest.mark.parametrize(
    "name",
    [
        *("T_pole[K]", "T_obs", "Tsurf", "Teff [K]", "T_max", "T_eq (K)", "T_redshifted", "T_mean"),
        *("T_core_inf", "T∞ (K)", "T~", "T_tilde", "surface temperature", "T (observed) [K]"),
    ],
)
def test_a_temperature_that_may_not_be_the_crusts_is_left_out(saved, name):
    with pytest.warns(DataWarning, match="inside the crust.*temperature was left out"):
        history = FieldHistory.read(saved(f"t_yr,B_G,{name}\n0,1e16,4e8\n1000,5e15,1e8\n"))
    assert history.temperature is None


def test_a_comment_may_say_whose_temperature_it_is(saved):
    table = "t_yr,B_G,T_K\n0,1e16,4e8\n1000,5e15,1e8\n"
    with pytest.warns(DataWarning, match="temperature was left out"):
        assert FieldHistory.read(saved("# T is redshifted\n" + table)).temperature is None
    assert (
        FieldHistory.read(saved("# T: local, not at the surface\n" + table)).temperature[0] == 4e8
    )


def test_the_crusts_temperature_is_taken_from_among_others(saved):
    with pytest.warns(DataWarning, match="not read: 'T_pole_K'"):
        history = FieldHistory.read(saved("t_yr,B_G,T_pole_K,Tb_K\n0,9e15,6e6,4e8\n1,5e15,4e6,1e8"))
    assert history.temperature.tolist() == [4e8, 1e8]


def test_unread_columns_and_lines_are_named(saved):
    with pytest.warns(DataWarning) as caught:
        history = FieldHistory.read(saved("t_yr,L,B_G\nfirst,run,only\n0,1,1e16\n1000,2,5e15\n"))
    assert history.notes == tuple(str(warning.message) for warning in caught)
    assert "line 2, under the header" in history.notes[0]
    assert "read the columns 't_yr', 'B_G'; not read: 'L'" in history.notes[1]


@pytest.mark.parametrize(
    ("name", "first", "last"),
    [
        ("T_K", 4e8, 1e8),
        ("temperature [K]", 4e8, 1e8),
        ("T (1e8 K)", 4, 1),
        ("T9", 0.4, 0.1),
        ("T_8", 4, 1),
        ("T (MK)", 400, 100),
        ("T_MK", 400, 100),
        ("T_crust_avg [K]", 4e8, 1e8),
        ("T_core (GK)", 0.4, 0.1),
        ("crust temperature (K)", 4e8, 1e8),
        ("log10 T (K)", 8.60206, 8),
        ("logT_K", 8.60206, 8),
        ("kT (keV)", 34.46933, 8.617333),
    ],
)
def test_temperatures(saved, name, first, last):
    history = FieldHistory.read(saved(f"t_yr,{name},B_G\n0,{first},1e16\n1000,{last},5e15\n"))
    assert_halved_in_1000_years(history)
    assert history.temperature_at([0, 500, 1000]) == pytest.approx([4e8, 2e8, 1e8])
    assert history.notes == (f"mine.csv: took the column {name!r} for the crust's temperature",)


@pytest.mark.parametrize(("name", "cell"), [("T", 4e8), ("temperature", 4e8), ("log10 T", 8.60206)])
def test_a_temperature_without_a_unit_is_in_kelvin(saved, name, cell):
    with pytest.warns(DataWarning, match="the temperature as kelvin"):
        history = FieldHistory.read(saved(f"t_yr,B_G,{name}\n0,1e16,{cell}\n1000,5e15,{cell}\n"))
    assert history.temperature == pytest.approx([4e8, 4e8])


@pytest.mark.parametrize(
    ("name", "cell"),
    [("T", "3"), ("T_K", "-1"), ("T_K", "6e19"), ("T_K", ""), ("T (F)", "1e8"), ("T_eff", "1e6")],
)
def test_a_temperature_that_cannot_be_used_is_left_out(saved, name, cell):
    with pytest.warns(DataWarning, match="temperature was left out"):
        history = FieldHistory.read(saved(f"t_yr,B_G,{name}\n0,1e16,{cell}\n1000,5e15,{cell}\n"))
    assert_halved_in_1000_years(history)
    with pytest.raises(InputError, match="has no temperature"):
        history.temperature_at(0)


def test_the_temperature_as_a_keyword():
    history = FieldHistory([0, 10, 20], [9, 6, 3], temperature=[0.4, 0.1, 0] * u.GK)
    assert history.temperature_at([5, 15, 99] * u.yr) == pytest.approx([2e8, 5e7, 0])
    for wrong in ([3, 3], [-1, 1e8], [6e19, 1e8], [1e8]):
        with pytest.raises(InputError, match="temperature"):
            FieldHistory([0, 10], [9, 3], temperature=wrong)


def test_a_history_from_birth_keeps_its_temperature():
    history = FieldHistory.read(DATA / "cases" / "from-birth.csv")
    assert history.temperature[[0, -1]].tolist() == [6.38021e9, 6.46169e7]


def test_from_memory():
    frame = pd.DataFrame({"t_kyr": [0, 1], "B_G": [1e16, 5e15]})
    table = QTable({"time": [0, 1] * u.kyr, "B": [1e12, 5e11] * u.T, "T": [3e8, 1e8] * u.K})
    scaled = QTable({"time": [0, 1e-3] * u.Myr, "B": [100, 50] * u.Unit("1e14 G")})
    for source in (frame, frame.set_index("t_kyr"), table, scaled):
        assert_halved_in_1000_years(FieldHistory.read(source))
    assert FieldHistory.read(table).temperature.tolist() == [3e8, 1e8]
    assert_halved_in_1000_years(FieldHistory(table["time"], table["B"]))
    assert_halved_in_1000_years(FieldHistory(frame["t_kyr"] * 1000, frame["B_G"] / B_REL))


@pytest.mark.parametrize("extension", ["csv", "ecsv", "json", "memory"])
def test_our_own_history_is_a_field_table(tmp_path, extension):
    rows = magcrust.decay(magcrust.outer_crust(200), magcrust.PowerLawDecay(), steps=20).history
    source = rows
    if extension != "memory":
        magcrust.write_table(rows, source := tmp_path / f"history.{extension}")
    history = FieldHistory.read(source)
    assert history.time.tolist() == rows["time"].value.tolist()
    np.testing.assert_allclose(history.b_star, rows["b_star"], rtol=1e-15)
    assert history.notes == ()


def test_a_field_that_rises_and_falls_is_named_in_the_result():
    time = np.linspace(0, 1e4, 1000)
    smooth = 200 * np.exp(-time / 1e4)
    noise = np.r_[1, 1 + 0.01 * np.random.default_rng(1).standard_normal(999)]
    with pytest.warns(DataWarning, match="rises and falls.*peak power"):
        noisy = FieldHistory(time, smooth * noise)
    crust = magcrust.outer_crust(200)
    rough, calm = (
        magcrust.decay(crust, law).history for law in (noisy, FieldHistory(time, smooth))
    )
    assert rough["power"].max() > 2 * calm["power"].max()
    assert noisy.notes[0] in rough.meta["notes"]
    assert FieldHistory([0, 1, 2], [1, 2, 2]).notes == ()


@pytest.mark.parametrize("name", ["time_inf_yr", "t_inf [kyr]", "time redshifted (yr)"])
def test_a_time_that_is_seen_from_far_away_is_not_taken_as_local_in_silence(tmp_path, name):
    (path := tmp_path / "field.csv").write_text(f"{name},B_G\n0,1e15\n10,5e14\n")
    with pytest.warns(magcrust.DataWarning, match="looks like the time far away"):
        magcrust.FieldHistory.read(path)
