"""Exports of the outer crust alone."""

import re
import subprocess
import sys

import numpy as np
import pytest
from export_samples import (
    FIELDS,
    FORMATS,
    MEV_FM3,
    READERS,
    C,
    crust_at,
    parabola,
    spline,
)
from numpy.testing import assert_allclose, assert_array_equal

import magcrust
from magcrust.api.eos import Sampling, eos_table
from magcrust.api.export import export_eos, export_text

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning", "error::RuntimeWarning")
LIMITS = {"lal": np.inf, "nscool": 499, "matins": 2000}


def exported(tmp_path, crust, format, **options):
    export = export_eos(crust, tmp_path / "crust.dat", format, **options)
    return export, READERS[format](export.paths[0])


def between(crust):
    """Many pressures that are in no table."""
    grid = eos_table(crust, Sampling())["pressure"]
    return np.geomspace(1.1 * grid[0], grid[-1] / 1.03, 5000)


@pytest.mark.parametrize("b_star", FIELDS)
@pytest.mark.parametrize("format", FORMATS)
def test_every_row_is_the_equation_of_state(tmp_path, format, b_star):
    crust = crust_at(b_star)
    export, table = exported(tmp_path, crust, format)
    true = magcrust.eos(crust, table["pressure"])
    for name in table.keys() & set(true.colnames):
        assert_allclose(table[name], np.asarray(true[name]), rtol=1e-9)
    assert_array_equal(table.get("a_cell"), table.get("a") if format == "nscool" else None)
    assert not np.any(table.get("x_n")) and not np.any(table.get("y_mu"))
    assert export.rows == len(table["rho"]) <= LIMITS[format]
    assert np.diff(np.log(table["pressure"])).min() > 3e-7
    assert np.diff(np.log(table["rho"])).min() > 0
    assert table["pressure"][-1] == pytest.approx(crust.layers["p_max"][-1].value, rel=1e-12)
    assert export.seam is None


@pytest.mark.parametrize("b_star", FIELDS)
@pytest.mark.parametrize("format", FORMATS)
def test_the_grid_and_both_sides_of_each_jump_are_there(tmp_path, format, b_star):
    _, table = exported(tmp_path, crust_at(b_star), format, points=100)
    grid = eos_table(crust_at(b_star), Sampling(points=100))
    nearest = np.abs(np.log(table["rho"] / grid["rho"][:, None])).argmin(axis=1)
    assert_allclose(table["pressure"][nearest], grid["pressure"], rtol=1e-6)
    assert_allclose(table["rho"][nearest], grid["rho"], rtol=1e-4)


@pytest.mark.parametrize("b_star", FIELDS)
def test_nscool_finds_each_layer_where_it_is(tmp_path, b_star):
    crust = crust_at(b_star)
    _, table = exported(tmp_path, crust, "nscool")
    layers = crust.layers
    top = np.maximum(layers["rho_min"].value, table["rho"][0])
    for rho in (top * (1 + 1e-5), layers["rho_max"].value * (1 - 1e-5)):
        denser = np.searchsorted(table["rho"], rho)
        assert_array_equal(table["a"][denser], layers["a"])
        assert_array_equal(table["z"][denser], layers["z"])


@pytest.mark.parametrize("b_star", FIELDS)
def test_readers_do_not_overshoot_at_jumps(tmp_path, b_star):
    crust = crust_at(b_star)
    true = eos_table(crust, Sampling(between(crust)))
    tolerance = 1e-2 if 0 < b_star < 2000 else 1e-4  # the grid passes over small Landau cusps
    _, table = exported(tmp_path, crust, "matins")
    rho, nearest = parabola(table, true["pressure"])
    assert_allclose(rho, true["rho"], rtol=tolerance)
    assert_array_equal(table["a"][nearest], true["a"])
    assert table["pressure"][1] < 3e22
    _, table = exported(tmp_path, crust, "lal")
    assert_allclose(spline(table, true["pressure"]), true["rho"], rtol=tolerance)


@pytest.mark.parametrize("format", FORMATS)
def test_a_vanishing_layer_leaves_the_rows_in_order(tmp_path, format):
    low, high = 1200.0, 1400.0
    layers = crust_at(low).nuclides
    assert crust_at(high).nuclides != layers
    for _ in range(45):
        middle = (low + high) / 2
        low, high = (middle, high) if crust_at(middle).nuclides == layers else (low, middle)
    for offset in (0, 1e-9, 1e-7, 1e-6, 1e-5):
        for b_star in (low * (1 - offset), high * (1 + offset)):
            _, table = exported(tmp_path, crust_at(b_star), format, points=20)
            assert np.diff(np.log([table["pressure"], table["rho"]])).min() > 1e-10


@pytest.mark.parametrize("b_star", FIELDS)
def test_compose_reads_back_and_is_consistent(tmp_path, b_star):
    crust, folder = crust_at(b_star), tmp_path / "new" / "table"
    export = export_eos(crust, folder, "CompOSE")
    assert set(export.paths) == set(folder.iterdir())
    first, last, *n_b = np.loadtxt(folder / "eos.nb")
    assert (first, last, len(n_b)) == (1, export.rows, export.rows)
    assert np.diff(n_b).min() > 0
    for name in ("eos.t", "eos.yq"):
        assert np.loadtxt(folder / name).tolist() == [1, 1, 0]

    m_n, m_p, leptons = np.loadtxt(folder / "eos.thermo", max_rows=1)
    assert (m_n, m_p, leptons) == pytest.approx((939.565422, 938.272089, 1), rel=1e-9)
    thermo, compo = np.loadtxt(folder / "eos.thermo", skiprows=1), np.loadtxt(folder / "eos.compo")
    for table in (thermo, compo):
        assert table[:, :3].tolist() == [[1, i + 1, 1] for i in range(export.rows)]
    p_per_n, entropy, mu_b, mu_q, mu_l, free, energy, extras = thermo[:, 3:].T
    true = eos_table(crust, Sampling(p_per_n * n_b * MEV_FM3))
    assert_allclose(n_b, true["n_b"], rtol=1e-9)
    assert_allclose((1 + energy) * m_n * n_b * MEV_FM3 / C**2, true["rho"], rtol=1e-9)
    assert_allclose((1 + mu_b) * m_n, true["mu_b"], rtol=1e-12)
    assert_allclose(-mu_q * m_n, true["mu_e"], rtol=1e-9)
    assert not np.any([entropy, mu_l, extras, free - energy])
    assert_allclose(energy + p_per_n / m_n, mu_b, rtol=0, atol=1e-13)  # Euler
    inverse = 1 / np.array(n_b)
    integral = np.cumsum(np.diff(p_per_n * n_b) * (inverse[1:] + inverse[:-1]) / 2)
    assert_allclose((mu_b[1:] - mu_b[0]) * m_n, integral, rtol=1e-3)  # Gibbs–Duhem
    assert mu_b[-1] == pytest.approx(0, abs=1e-12)  # neutrons drip

    _, pairs, electron, y_e, quadruples, group, a, z, y = compo[:, 3:].T
    assert {*pairs, *quadruples} == {1} and not electron.any()
    assert_array_equal([a, z], [true["a"], true["z"]])
    assert_allclose([y * a, y * z / y_e], 1, rtol=1e-13)
    init = [line.split() for line in (folder / "eos.init").read_text().splitlines()]
    assert [float(value) for value in init[2]] == [n_b[0], n_b[-1]]
    assert init[5:10] == [["1", "0", "7", "0"], ["1", "1"], ["0"], [f"{group[0]:.0f}"], ["0"]]


def test_files_of_another_table_in_the_folder_are_pointed_out(tmp_path):
    (tmp_path / "eos.micro").write_text("1 1 1 0\n")
    with pytest.warns(magcrust.DataWarning, match="eos.micro from another table"):
        export_eos(crust_at(100.0), tmp_path, "compose", points=10)
    assert (tmp_path / "eos.micro").exists()


def test_a_folder_is_replaced_whole_or_not_at_all(tmp_path):
    (tmp_path / "eos.nb").write_text("old")
    (tmp_path / "eos.init").mkdir()
    with pytest.raises(magcrust.InputError, match="is a folder"):
        export_eos(crust_at(100.0), tmp_path, "compose", points=10)
    assert {path.name for path in tmp_path.iterdir()} == {"eos.nb", "eos.init"}
    assert (tmp_path / "eos.nb").read_text() == "old"


@pytest.mark.parametrize("format", FORMATS)
def test_the_text_is_the_file_in_any_units(tmp_path, format):
    export = export_eos(crust_at(100.0), tmp_path / "crust.dat", format.upper())
    text, twin = export_text(crust_at(100.0, "nuclear"), format)
    assert text == export.paths[0].read_text()
    assert (twin.paths, twin.rows, twin.notes) == ((), export.rows, export.notes)
    for fact in ("outer crust alone", "B* = 100)", "4.41400523e+15 G", "ame2016+hfb24"):
        assert fact in " ".join(export.notes)
        assert (fact in text) == (format != "matins")


def test_headers_name_the_units():
    lal, nscool = (export_text(crust_at(0.0), format)[0] for format in ("lal", "nscool"))
    assert "\n# Columns: pressure (m^-2), energy density (m^-2)\n " in lal
    assert "\nColumns: rho (g/cm^3), P (dyn/cm^2), n (fm^-3), A_cell, A_ion, Z\n\n " in nscool


@pytest.mark.parametrize("format", ["nscool", "matins"])
def test_too_many_points_are_refused_with_the_most_that_fit(format):
    crust = crust_at(1.0)
    with pytest.raises(magcrust.InputError, match=r"at most \d+ rows.*points=\d+") as refusal:
        export_text(crust, format, points=LIMITS[format])
    most = int(re.search(r"points=(\d+)", str(refusal.value))[1])
    assert export_text(crust, format, points=most)[1].rows == LIMITS[format]
    with pytest.raises(magcrust.InputError):
        export_text(crust, format, points=most + 1)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "lall"}, "did you mean lal"),
        ({"points": 1}, "whole number"),
        ({"points": 2.5, "format": "compose"}, "whole number"),
        ({"crust": 100}, "expected a crust"),
        ({"path": None}, "must be a path"),
        ({"path": "", "format": "compose"}, "must be a path"),
        ({"path": "missing/crust.dat"}, "folder doesn't exist"),
        ({"join": 3}, "must be a path"),
        ({"join": "star.dat"}, "no such file"),
        ({"join": "star.dat", "format": "compose"}, "not for compose"),
    ],
)
def test_bad_arguments_write_nothing(tmp_path, monkeypatch, change, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(magcrust.InputError, match=message):
        export_eos(**{"crust": crust_at(100.0), "path": "out", "format": "lal", **change})
    assert not list(tmp_path.iterdir())


def test_what_has_no_text_is_refused():
    with pytest.raises(magcrust.InputError, match="name a folder"):
        export_text(crust_at(100.0), "compose")
    with pytest.raises(magcrust.InputError, match="exact method"):
        export_text(magcrust.outer_crust(0, method="analytic"), "lal")


def test_exporting_does_not_load_astropy():
    code = (
        "import sys, magcrust; from magcrust.api.export import export_text;"
        "export_text(magcrust.outer_crust(100), 'lal'); sys.exit('astropy' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
