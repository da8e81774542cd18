"""Exports as NSCool, its TOV solver and MATINS take them in.

Each reader below follows what that code does with a table, faults included.
"""

import re
import warnings

import numpy as np
import pytest
from export_samples import C, crust_at, read_matins, read_nscool, star, star_text

import magcrust

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning", "error::RuntimeWarning")
FIELDS = (0.0, 100.0, 1300.0, 2000.0, 3000.0, 5000.0, 20_000.0)
CORE = ["9.0E+14 2.0E+35 0.50 0.1 0.05 0.85 0.15", "2.0E+14 2.0E+33 0.12 0.04 0. 0.96 0.04"]
GM_SUN = 1.3271244e26


def deeper_table(rows=None, core=()):
    """A coarse crust whose nuclei grow with depth, at one place faster than their cells."""
    rows = star(count=14, low=2e28, high=6e32) if rows is None else rows
    lines = []
    for pressure, rho, n_b in rows[::-1]:
        a_ion = 80 if pressure < 7e29 else round(116 + 20 * np.log(pressure / 7e29))
        a_cell = 80 if pressure < 7e29 else a_ion + round(pressure / 1e29)
        lines.append(f"{rho:.6e} {pressure:.6e} {n_b:.6e} {a_cell} {a_ion} 40")
    counts = f"1 {len(core) + len(rows)} {len(core) or ''}"
    return "\n".join([counts, "made up", *core, *lines, ""])


@pytest.fixture
def export(tmp_path):
    """Export a crust, and return the file, the notes and the warnings."""

    def run(crust, format, deeper=None):
        if deeper:
            (tmp_path / "deeper.dat").write_text(deeper)
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            join = tmp_path / "deeper.dat" if deeper else None
            done = magcrust.export_eos(crust, tmp_path / "out.dat", format, join=join)
        return done.paths[0], " ".join(done.notes), " ".join(str(w.message) for w in caught)

    return run


def read_as_tov(path):
    """Skip six lines whatever the counts say, then read three numbers a line until that fails."""
    rows = []
    for line in filter(str.strip, path.read_text().splitlines()[6:]):
        try:
            rows.append([float(word) for word in line.split()[:3]])
        except ValueError:
            break
    return np.array(rows)


def setting(name, text):
    return float(re.search(rf"{name} to ([\d.]+e\+\d+)", text)[1])


@pytest.mark.parametrize("b_star", FIELDS)
def test_the_tov_solver_reads_every_row_of_a_whole_star_table(export, b_star):
    path, notes, _ = export(crust_at(b_star), "nscool", deeper_table(core=CORE))
    rho, pressure, n_b = read_as_tov(path).T
    assert len(rho) == int(path.read_text().split()[1]) == len(read_nscool(path)["rho"]) + 2
    assert (rho[0], pressure[0], n_b[0]) == (9e14, 2e35, 0.5)
    assert np.diff([rho, pressure, n_b]).max() < 0
    assert "join a crust table" in notes


def test_the_header_keeps_its_length_however_much_it_has_to_say(export):
    crust = magcrust.outer_crust(5000, masses="ame2020+ame2016+hfb24+hfb31")
    path, _, _ = export(crust, "nscool", deeper_table())
    lines = path.read_text().splitlines()
    assert lines[0].split()[0] == "6" and lines[6] == "" and all(lines[:6])
    for fact in ("B* = 5000", "seam", "rhosurf", "above 1e17 G", "Source of hfb31", "A_cell"):
        assert fact in " ".join(lines[1:6])


@pytest.mark.parametrize("b_star", FIELDS)
def test_nscool_finds_no_negative_number_of_free_neutrons(export, b_star):
    path, _, _ = export(crust_at(b_star), "nscool", deeper_table())
    table = read_nscool(path)
    assert np.diff([table["rho"], table["pressure"], table["n_b"]]).min() > 0
    rows = table["rho"]
    rho = np.concatenate([rows[:-1] + share * np.diff(rows) for share in (1e-6, 0.01, 0.5, 1)])
    denser = np.searchsorted(rows, rho * (1 - 1e-15))
    a_ion = table["a"][denser]
    bound = table["a_cell"][denser] == a_ion
    a_cell = np.where(bound, a_ion, np.interp(rho, rows, table["a_cell"]))
    assert (a_cell >= a_ion).all()
    # Free neutrons appear at this crust's drip, and not before it.
    drip = crust_at(b_star).layers["rho_max"][-1].value
    assert (a_cell == a_ion)[rho <= drip].all()
    assert (a_cell > a_ion)[rho > 1.5 * drip].any()


@pytest.mark.parametrize("b_star", FIELDS)
def test_nscool_is_told_a_grid_that_lies_within_the_table(export, b_star):
    path, notes, warned = export(crust_at(b_star), "nscool", deeper_table())
    table, layers = read_nscool(path), crust_at(b_star).layers
    assert setting("rhodrip", notes) == pytest.approx(layers["rho_max"][-1].value, rel=5e-3)
    assert "TOV solver again" in notes and "ss=0.1" in notes
    # The TOV profile's last sound row is within one step, a factor 1.65, of the second lightest.
    lightest = np.interp(2 * table["pressure"][1], table["pressure"], table["rho"])
    assert ("rhosurf" in notes) == (lightest > 1e8)
    assert ("rhosurf" in warned) == (lightest > 1e10)
    if lightest > 1e8:
        assert lightest < setting("rhosurf", notes) < 3 * lightest
        assert setting("rhosurf", path.read_text()) == setting("rhosurf", notes)
    if lightest > 1e10:
        assert setting("rhosurf", warned) == setting("rhosurf", notes)


def test_a_table_without_an_inner_crust_warns(export):
    crust = crust_at(100.0)
    assert re.search("no inner crust.*join", export(crust, "nscool")[2])
    shallow = deeper_table(star(count=14, low=2e28, high=3e30))
    assert "little or no inner crust: it ends at 1.27e+12" in export(crust, "nscool", shallow)[2]
    assert export(crust, "nscool", deeper_table())[2] == ""


@pytest.mark.parametrize(
    ("jump_at", "jump", "beyond", "warns"),
    [
        (7e29, 1.4, 1.0, False),  # as in the table that NSCool ships
        (7e29, 1.4, 1.2, True),
        (1e29, 1.4, 1.0, True),  # too far from the seam to be the table's neutron drip
        (7e29, 1.0, 1.4, True),
    ],
)
def test_a_tables_own_jump_at_drip_is_no_misfit(tmp_path, jump_at, jump, beyond, warns):
    outer = star(beyond, count=8, low=2e28, high=0.9999 * jump_at)
    inner = star(beyond * jump, count=20, low=jump_at, high=6e32)
    (tmp_path / "deeper.dat").write_text(star_text("nscool", np.vstack([outer, inner])))
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        seam = magcrust.export_eos(
            crust_at(0.0), tmp_path / "out.dat", "nscool", join=tmp_path / "deeper.dat"
        ).seam
    assert seam.density == pytest.approx(1.005 * jump * beyond - 1, abs=0.005)
    assert seam.table_jump == pytest.approx(jump - 1 if jump_at == 7e29 else 0, abs=1e-3)
    assert seam.large == bool(caught) == warns


def metres_of_crust_above(table, pressure, mass, radius):
    """From dP/dr = −(ρc² + P) GM / (c² r² (1 − 2GM/rc²)), over the table's rows."""
    inside = np.geomspace(table["pressure"][1], pressure, 2000)
    enthalpy = np.interp(inside, table["pressure"], table["rho"]) * C**2 + inside
    half_schwarzschild, r = GM_SUN * mass / C**2, radius * 1e5
    scale = r * (r - 2 * half_schwarzschild) / half_schwarzschild
    return np.trapezoid(scale / enthalpy, inside) / 100


@pytest.mark.parametrize(("mass", "radius"), [(1.4, 12.0), (2.2, 10.5)])
@pytest.mark.parametrize("b_star", [0.0, 700.0, 2000.0, 5000.0, 20_000.0])
def test_matins_is_told_a_cut_that_keeps_its_steps_in_the_table(export, b_star, mass, radius):
    """It takes another 3 m step for as long as the pressure is over 1% of p_cut."""
    crust = magcrust.outer_crust(b_star, mass=mass, radius=radius)
    path, notes, warned = export(crust, "matins")
    table = read_matins(path)
    assert "fixed names" in notes
    assert ("p_cut" in notes) == ("p_cut" in warned) == (b_star > 0)
    cut = setting("p_cut", notes) if b_star else 1e28
    assert metres_of_crust_above(table, cut / 100, mass, radius) > 5.5
    assert cut < table["pressure"][-1]
    if b_star:
        assert setting("p_cut", warned) == cut
        assert metres_of_crust_above(table, cut / 250, mass, radius) < 6


@pytest.mark.parametrize("format", ["compose", "lal", "nscool", "matins"])
def test_no_table_is_written_for_a_buried_field(tmp_path, format):
    crust = magcrust.outer_crust(20, buried_share=0.5)
    with pytest.raises(magcrust.InputError, match="an export needs one field"):
        magcrust.export_eos(crust, tmp_path / "out", format)
    assert not list(tmp_path.iterdir())
