"""Reading temperatures against time and depth. The NSCool-like file is made up here."""

import numpy as np
import pytest

import magcrust
from magcrust import DataWarning, FileFormatError, ValidityWarning
from magcrust.io.temperatures.reading import read_temperature_table

SUN = 1.98841e33


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "t.dat").write_text(text, "utf-8")
        return read_temperature_table(tmp_path / "t.dat")

    return read


def rows(header, time=1.0, depth=1.0, kelvin=1.0, change=float, divider=","):
    """Two times and two depths, in units of these sizes, in no order."""
    values = [(10, 2e27, 3e8), (1, 1e26, 4e8), (10, 1e26, 2e8), (1, 2e27, 5e8)]
    cells = np.array(values) / [time, depth, kelvin]
    return "\n".join([header, *(divider.join(repr(change(x)) for x in row) for row in cells), ""])


@pytest.mark.parametrize(
    ("text", "measure", "far", "redshifted"),
    [
        (rows("time_yr,mass_above_g,T_K"), "mass", False, False),
        (rows("# T is not redshifted\nt_yr,m_g,T_K"), "mass", False, False),
        (rows("TIME_YR,MASS_ABOVE_G,T_K"), "mass", False, False),
        (rows("TIME_INF_YR,COLUMN_G_CM2,TEMPERATURE_K"), "column", True, False),
        (rows("t_inf (kyr),baryon mass above [Msun],T (GK)", 1e3, SUN, 1e9), "mass", True, False),
        (rows("Age_s,column_g_cm2,T_inf_K", 1 / 31557600), "column", False, True),
        (rows("local time (yr),y [g cm^-2],kT (keV)", kelvin=1.160452e7), "column", False, False),
        (rows("t∞/yr,P (Pa),redshifted temperature (1e8 K)", 1, 10, 1e8), "pressure", True, True),
        (rows("# t [yr]  P [dyn/cm2]  T [K]", divider=" "), "pressure", False, False),
        (
            rows("log10 t (yr),log(P/dyn_cm2),logT_K", change=lambda x: float(np.log10(x))),
            *("pressure", False, False),
        ),
    ],
)
def test_headers_as_people_write_them(read, text, measure, far, redshifted):
    table = read(text)
    assert (table.measure, table.is_far_time, table.is_redshifted) == (measure, far, redshifted)
    assert table.time == pytest.approx([1, 10])
    assert table.depth * (SUN if measure == "mass" else 1) == pytest.approx([1e26, 2e27], rel=1e-5)
    assert table.kelvin == pytest.approx(np.array([[4e8, 5e8], [2e8, 3e8]]))
    assert not table.notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (rows("time,mass_above_g,T_K"), "'time' has no unit"),
        (rows("time_yr,mass,T_K"), "'mass' has no unit"),
        (rows("time_yr,rho_g_cm3,T_K"), "no column is surely a depth"),
        (rows("time_yr,depth_m,T_K"), "no column is surely a depth"),
        (rows("time_yr,P_mag (dyn/cm2),T_K"), "no column is surely a depth"),
        (rows("time_yr,mass_Msun,T_K", depth=1.5e27), "above a zone or inside it"),
        (rows("time_yr,mass_above_g,T_eff_K"), "surely the temperature"),
        (rows("time_yr,mass_above_g,T", kelvin=1e8), "surely a slip"),
        (rows("time_yr,mass_above_g,T_K", depth=-1), "line 2: the mass is negative"),
        (rows("time_yr,mass_above_g,T_K", kelvin=-1), "line 2: the temperature is negative"),
        (rows("time_yr,mass_above_g,T_K") + "1,1e26,6e8\n", "lines 3 and 6 give two temperatures"),
        (rows("time_yr,mass_above_g,T_K") + "2,1e26,nan\n", "line 6: the temperature is blank"),
        (rows("time_yr,age_kyr,T_K"), "may each be the time"),
        ("time_yr,T_inf_K\n0,1e6\n1,1e6\n", "may be the surface's"),
        (
            rows("# T is redshifted\ntime_yr,mass_above_g,T_K"),
            "line 1: this line says 'redshifted'",
        ),
        (rows(""), "no header"),
    ],
)
def test_a_column_that_is_not_sure_stops_the_reader(read, text, cause):
    with pytest.raises(FileFormatError, match=cause):
        read(text)


def test_other_columns_are_named_and_the_local_ones_win(read):
    with pytest.warns(DataWarning, match="not read: 't_inf_yr', 'rho'"):
        table = read("t_inf_yr,t_yr,rho,T_K\n5,4,1e10,1e8\n10,8,1e10,2e8\n")
    assert (list(table.time), table.is_far_time, table.measure) == ([4, 8], False, None)


def test_each_time_may_have_its_own_depths(read):
    table = read("t_yr,P_dyn_cm2,T_K\n0,1e24,1e8\n0,1e28,9e8\n5,1e26,2e8\n5,1e30,8e8\n")
    assert table.kelvin == pytest.approx(1e8 * np.array([[1, 3, 9, 9], [2, 2, 4, 8]]))
    assert table.covered == (1e26, 1e28)


def nscool_like(times=(1.0, 100.0), mass=1.4):
    """The outer crust of magcrust's own star, with T ∝ ρ^0.2 t^-0.25; and its masses above."""
    crust = magcrust.outer_crust(0, mass=mass)
    matter = magcrust.eos(crust, np.geomspace(7e27, 7e29, 45))
    radius, rho = 12e3 - matter["depth"].value, matter["rho"].value
    lapse = np.sqrt(1 - 2953.25 * mass / radius)
    lines = ["    Temp and Lum are local values, i.e. no ephi", ""]
    for time in times:
        lines += [f"       Time= {time:.3E}      Te_inf 1.000E+06", ""]
        lines += [" zone   Rad [m]   Rho [gm/cc]   exp(phi)   dvol   Temp [K]   Lum [Lsun]", ""]
        kelvin = 4e8 * (rho / 1e10) ** 0.2 * time**-0.25
        for i, row in enumerate(zip(radius, rho, lapse, 0 * rho + 1e16, kelvin, strict=True)):
            lines.append(f"{89 - 2 * i:5d} " + "".join(f"{x:15.7E}" for x in (*row, 1.0)))
    column = matter["column_density"].to_value("g/cm2")
    above = np.cumsum(4 * np.pi * (100 * radius) ** 2 * np.diff(column, prepend=0))
    return "\n".join([*lines, ""]), above


def test_nscool_zones_are_placed_by_the_mass_above_them(read):
    text, above = nscool_like()
    table = read(text)
    assert (table.measure, table.is_far_time, table.is_redshifted) == ("mass", True, False)
    assert table.depth * SUN == pytest.approx(above, rel=0.01, abs=0.001 * above[-1])
    assert table.kelvin[0] / table.kelvin[1] == pytest.approx(100**0.25)


def test_nscool_times_are_far_away_with_a_power_law_between_them(tmp_path):
    (tmp_path / "Temp.dat").write_text(nscool_like(mass=2.0)[0])
    given = {"until": 70, "steps": 10, "temperature_table": tmp_path / "Temp.dat"}
    with pytest.warns(ValidityWarning) as caught:
        history = magcrust.decay(magcrust.outer_crust(1), **given).history
    assert any("lapse of 0.71" in str(one.message) for one in caught)
    time, kelvin = history["time_inf"].value, history["temperature"].value
    np.testing.assert_allclose(kelvin, kelvin[0] * np.maximum(time, 1) ** -0.25, rtol=1e-6)


@pytest.mark.parametrize("damage", [lambda text: text[:-900], lambda text: text[:-31] + " NaN NaN"])
def test_an_nscool_run_that_failed_is_read_up_to_there(read, damage):
    with pytest.warns(DataWarning, match="so the table ends before it, at 10 yr"):
        assert list(read(damage(nscool_like((1, 10, 100))[0])).time) == [1, 10]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("are local values, i.e. no ephi", "are redshifted", "a local Temp"),
        ("Rho [gm/cc]   exp(phi)", "exp(phi)   Rho [gm/cc]", "header"),
        ("Time= 1.000E+02", "Time= 1.000E-02", "time doesn't rise"),
        ("\n   87 ", "\n   87 1\n", "line 8: the row has too few columns"),
    ],
)
def test_an_nscool_file_of_another_form_is_refused(read, old, new, cause):
    with pytest.raises(FileFormatError, match=cause):
        read(nscool_like()[0].replace(old, new))
