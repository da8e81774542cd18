"""Exports continued with a user's table."""

import gzip
import re

import numpy as np
import openpyxl
import pytest
from astropy.table import QTable
from export_samples import (
    FIELDS,
    FORMATS,
    MEV_FM3,
    READERS,
    C,
    crust_at,
    parabola,
    spline,
    star,
    star_density,
    star_text,
)
from numpy.testing import assert_allclose

import magcrust
from magcrust.api.eos import Sampling, eos_table
from magcrust.api.export import export_eos

pytestmark = pytest.mark.filterwarnings("ignore::magcrust.MagcrustWarning", "error::RuntimeWarning")


@pytest.fixture
def join(tmp_path):
    def run(format, text, b_star=0.0, encoding="utf-8", **options):
        (tmp_path / "star.dat").write_bytes(text.encode(encoding))
        export = export_eos(
            crust_at(b_star), tmp_path / "out.dat", format, join=tmp_path / "star.dat", **options
        )
        return export, READERS[format](tmp_path / "out.dat")

    return run


def drip_of(b_star):
    table = eos_table(crust_at(b_star), Sampling(points=2))
    return {name: table[name][-1] for name in ("pressure", "rho", "n_b", "mu_b")}


def with_transition():
    """A star whose density jumps by half between rows 50 and 51, at one pressure."""
    rows = np.insert(star(), 50, star()[50], axis=0)
    rows[51:, 1:] *= 1.5
    return rows


@pytest.mark.parametrize("scale", [0.6, 1.0, 1.8])
@pytest.mark.parametrize("b_star", FIELDS)
@pytest.mark.parametrize("format", FORMATS)
def test_a_join_is_our_crust_and_then_every_deeper_row(join, format, b_star, scale):
    rows, drip = star(scale), drip_of(b_star)
    export, table = join(format, star_text(format, rows), b_star)
    assert export.rows == len(table["rho"]) <= {"nscool": 499, "matins": 2000}.get(format, np.inf)
    for name in table.keys() & {"pressure", "rho", "n_b"}:
        assert np.diff(np.log(table[name])).min() > 0

    ours = table["pressure"] < drip["pressure"] * (1 + 1e-9)
    true = eos_table(crust_at(b_star), Sampling(table["pressure"][ours]))
    assert_allclose(table["rho"][ours], true["rho"], rtol=1e-9)
    assert true["rho"][-1] == pytest.approx(drip["rho"], rel=1e-9)
    deeper = rows[(rows[:, 0] > drip["pressure"]) & (rows[:, 1] > drip["rho"])]
    places = np.searchsorted(table["pressure"], deeper[:, 0] * (1 - 1e-9))
    assert_allclose(table["rho"][places], deeper[:, 1], rtol=1e-11)
    theirs = ~ours
    if format == "nscool":  # the row that eases its interpolation across the seam is neither's
        theirs &= table["a_cell"] > table["a"]
        assert (~ours & ~theirs).sum() == (true["a"][-1] < 130)
    assert_allclose(table["rho"][theirs], star_density(table["pressure"][theirs], scale), rtol=1e-6)
    for name, value in {"z": 40.5, "a": 130.25, "x_n": 0.25}.items() if "x_n" in table else ():
        assert set(table[name][~ours]) == {value}

    seam, rho = export.seam, star_density(drip["pressure"], scale)
    assert (seam.kept, seam.dropped) == (len(deeper), len(rows) - len(deeper))
    assert seam.pressure == pytest.approx(drip["pressure"], rel=1e-12)
    assert 1 + seam.density == pytest.approx(rho / drip["rho"], rel=3e-4)
    if format == "lal":
        assert seam.baryon_density is None and seam.chemical_potential is None
    else:
        n_b, mu_b = rho * C**2 / MEV_FM3 / 938, 938 * (1 + drip["pressure"] / (rho * C**2))
        assert 1 + seam.baryon_density == pytest.approx(n_b / drip["n_b"], rel=3e-4)
        assert seam.chemical_potential == pytest.approx(mu_b / drip["mu_b"] - 1, abs=1e-5)
    assert f"{100 * seam.density:+.3g}% in density" in " ".join(export.notes)
    assert "alone" not in " ".join(export.notes)


@pytest.mark.parametrize("format", FORMATS)
def test_only_a_large_mismatch_warns(join, recwarn, format):
    join(format, star_text(format, star()))
    assert not recwarn.list
    with pytest.warns(magcrust.DataWarning, match=r"fits the crust badly.*\+5\d\.\d% in density"):
        join(format, star_text(format, star(1.5)))


@pytest.mark.parametrize("format", ["lal", "matins"])
def test_readers_do_not_overshoot_at_a_steep_seam_or_a_repeated_pressure(join, format):
    drip, rows = drip_of(0.0)["pressure"], with_transition()
    rows[:, 0] *= 1.0001 * drip / rows[23, 0]
    rows[:, 1:] *= 1.2
    export, table = join(format, star_text(format, rows))
    assert np.diff(np.log(table["pressure"])).min() > 3e-7
    at = np.geomspace(1.01 * drip, 5e35, 3000)
    expected = np.exp(np.interp(np.log(at), *np.log(rows[:, :2].T)))
    found = spline(table, at) if format == "lal" else parabola(table, at)[0]
    assert_allclose(found, expected, rtol=1e-2)
    notes = " ".join(export.notes)
    assert "Repeated pressures in your table (1)" in notes and "interpolated" in notes
    assert ("Love numbers" in notes) == (format == "lal")


@pytest.mark.parametrize("b_star", [0.0, 1e-4, 2000.0])
def test_nine_columns_stay_nine_and_keep_a_phase_transition(join, b_star):
    rows = with_transition()
    export, table = join("lal", "# n rho P\n" + star_text("nine", rows), b_star)
    assert export.seam.baryon_density == pytest.approx(export.seam.density, abs=0.02)
    assert table["index"].tolist() == list(range(export.rows))
    ours = table["pressure"] < export.seam.pressure * (1 + 1e-9)
    true = eos_table(crust_at(b_star), Sampling(table["pressure"][ours]))
    for name in ("n_b", "rho", "mu_b", "mu_e"):
        assert_allclose(table[name][ours], true[name], rtol=1e-9)
    assert_allclose(table["y"][ours], true["z"] / true["a"], rtol=1e-13)
    assert_allclose(table["cs2"][ours], (true["sound_speed"] / C) ** 2, rtol=1e-5)
    enthalpy = table["h"][ours] - table["h"][0]
    assert_allclose(enthalpy, np.log(true["mu_b"] / true["mu_b"][0]), rtol=3e-4, atol=1e-14)

    theirs = np.array([table[name][~ours] for name in ("mu_b", "mu_e", "y", "cs2")])
    assert (theirs.T == [950.5, 30.5, 0.25, 0.125]).all()
    assert_allclose(table["rho"][-20:], rows[-20:, 1], rtol=1e-11)
    for name in ("pressure", "h"):
        assert np.flatnonzero(np.diff(table[name]) <= 0).tolist() == [export.rows - 11]


def test_nscool_keeps_the_core_of_a_whole_star_table(join):
    core = [
        "9.0E+14 2.0E+35 0.50 0.1 0.05 0.85 0.15 0.7",
        "2.0E+14 2.0E+33 0.12 0.04 0. 0.96 0.04 0.8",
    ]
    _, *lines = star_text("nscool", star(count=40, high=5e32)).splitlines()
    text = "\n".join(["3 42 2 Itext Imax Icore", *lines[:3], *core, *lines[3:], "", "1-2 core"])
    export, table = join("nscool", text)
    written = export.paths[0].read_text().splitlines()
    skipped, total, count = map(int, written[0].split()[:3])
    assert written[1 + skipped :][:count] == core
    assert total == export.rows == len(table["rho"]) + 2 == 499
    assert export.seam.kept + export.seam.dropped == 42


RETYPINGS = {
    "fortran": lambda text: re.sub(r"(?<=\d)e(?=[-+])", "D", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "comment above": lambda text: "# made in 2020, by 3 people\n\n" + text,
    "gaps": lambda text: re.sub(r"(e.\d\d[^\n]*\n)", r"\1\n# 1 more\n", text),
    "remarks": lambda text: re.sub(r"(e.\d\d[^\n]*)\n", r"\1 ! a remark\n", text),
    "commas": lambda text: re.sub(r"(?<=\d)[ \t](?=\d)", ",", text),
    "no last line ending": str.rstrip,
}


@pytest.mark.parametrize("retyping", RETYPINGS)
@pytest.mark.parametrize("format", FORMATS)
def test_a_table_reads_the_same_however_it_was_saved(join, format, retyping):
    text = star_text(format, star())
    expected = join(format, text, points=10)[0].paths[0].read_text()
    export, _ = join(format, RETYPINGS[retyping](text), encoding="utf-16", points=10)
    assert export.paths[0].read_text() == expected


@pytest.mark.parametrize("format", FORMATS)
def test_reversed_rows_exact_repeats_and_a_disordered_outer_crust_do_no_harm(join, format):
    rows = star()
    _, expected = join(format, star_text(format, rows), points=10)
    odd = np.concatenate([rows[[1, 0]], rows[2:41], rows[40:]])[::-1]
    export, table = join(format, star_text(format, odd), points=10)
    assert table["rho"].tolist() == expected["rho"].tolist()
    assert export.seam.kept + export.seam.dropped == 61


@pytest.mark.parametrize("format", FORMATS)
def test_a_table_may_be_gzipped_or_in_a_workbook(join, tmp_path, format):
    text = star_text(format, star())
    _, expected = join(format, text, points=10)
    (tmp_path / "star.gz").write_bytes(gzip.compress(text.encode()))
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([float(w) if w[0].isdigit() else w for w in line.split()])
    book.save(tmp_path / "star.xlsx")
    for name in ("star.gz", "star.xlsx"):
        export_eos(crust_at(0.0), tmp_path / "out.dat", format, join=tmp_path / name, points=10)
        assert_allclose(READERS[format](tmp_path / "out.dat")["rho"], expected["rho"], rtol=1e-14)


def test_a_table_in_memory_is_joined_unless_it_states_another_unit(join, tmp_path):
    text = star_text("matins", star())
    _, expected = join("matins", text, points=10)
    names = ("n", "rho", "P", "Z", "A", "Xn", "Ymu")
    units = {"n": "fm-3", "rho": "g/cm3", "P": "erg/cm3"}
    table = QTable(np.loadtxt(text.splitlines()), names=names, units=units)
    table["gamma"] = 1.5
    export = export_eos(crust_at(0.0), tmp_path / "out.dat", "matins", join=table, points=10)
    assert_allclose(READERS["matins"](export.paths[0])["rho"], expected["rho"], rtol=1e-14)
    assert "not read: 'gamma'" in " ".join(export.notes)
    table["P"] = table["P"].to("Pa")
    with pytest.raises(magcrust.FileFormatError, match=r"'P \(Pa\)' is in another unit"):
        export_eos(crust_at(0.0), tmp_path / "out.dat", "matins", join=table)
    with pytest.raises(magcrust.FileFormatError, match=r"line 1: .*km.* is in another unit"):
        join("lal", "P (km^-2)\teps (km^-2)\n" + star_text("lal", star()))


def test_a_first_row_of_zeros_is_skipped(join):
    plain, padded = (join("lal", top + star_text("lal", star()))[0].seam for top in ("", "0 0\n"))
    assert (padded.dropped, padded.density) == (plain.dropped + 1, plain.density)


def test_a_table_may_start_just_above_drip(join):
    export, _ = join("lal", star_text("lal", star(low=9e29)))
    assert (export.seam.dropped, export.seam.kept) == (0, 60)
    assert export.seam.density == pytest.approx(0.005, abs=0.002)
    assert "extrapolated" in " ".join(export.notes)


def changed(row, column, factor):
    rows = star()
    rows[row, column] *= factor
    return rows


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (star(high=5e29), "ends at a pressure of 5e\\+29"),
        (star(0.5, high=1e30), "ends at 2.6\\d+e\\+11 g/cm3"),
        (star(low=1e33), "starts at a pressure of 1e\\+33"),
        (star()[30:31], "starts at a pressure"),
        (star(30, low=1e30), "line \\d+: .*not the same matter"),
        (star() * [0.1, 1, 1], "line \\d+: .*where a crust has about"),
        (star() * [0.1, 1e3, 1e3], "line \\d+: no star is as dense"),
        (star() / [MEV_FM3, 1, 1], "ends at a pressure.*units"),
        (star() * [1, 1e-9, 1], "far above the energy density"),
        (changed(40, 0, -1), "line (41|24): .*negative"),
        (changed(40, 0, 1e-10), "line (41|24): .*rise together"),
        (changed(40, 1, 0.6), "line (41|24): .*rise together"),
        (changed(40, 0, 0), "line (41|24): the pressure is zero"),
    ],
)
@pytest.mark.parametrize("format", FORMATS)
def test_a_table_that_cannot_continue_the_crust_is_refused(join, tmp_path, format, rows, message):
    with pytest.raises(magcrust.FileFormatError, match="star.dat.*" + message):
        join(format, star_text(format, rows))
    assert not (tmp_path / "out.dat").exists()


@pytest.mark.parametrize("format", ["nscool", "matins"])
def test_a_baryon_density_in_other_units_is_refused(join, format):
    with pytest.raises(magcrust.FileFormatError, match="baryon density doesn't fit"):
        join(format, star_text(format, star() * [1, 1, 1e39]))


@pytest.mark.parametrize(
    ("format", "actual"),
    [(a, b) for a in FORMATS for b in (*FORMATS, "nine") if b not in (a, a == "lal" and "nine")],
)
def test_a_table_in_another_format_is_refused(join, format, actual):
    with pytest.raises(
        magcrust.FileFormatError, match=f"(?i)star.dat, line \\d+: .*{format} table"
    ):
        join(format, star_text(actual, star()))


@pytest.mark.parametrize("format", FORMATS)
def test_a_damaged_number_is_named(join, format):
    lines = star_text(format, star()).splitlines()
    lines[29] = lines[29].replace("e", "x", 1)
    with pytest.raises(magcrust.FileFormatError, match=r"line 30: .* is not a number"):
        join(format, "\n".join(lines))


@pytest.mark.parametrize("counts", ["3 59", "3 61", "5 60", "3 60 60"])
def test_nscool_counts_must_match_the_rows(join, counts):
    with pytest.raises(magcrust.FileFormatError, match="line 1: it announces"):
        join("nscool", star_text("nscool", star()).replace("3 60", counts, 1))


def test_the_grid_gives_way_to_the_joined_rows_and_never_the_reverse(join):
    export, _ = join("nscool", star_text("nscool", star(count=600)))
    assert (export.rows, export.seam.kept) == (499, 366)
    with pytest.raises(magcrust.InputError, match=r"367 rows of the joined table.*points=100"):
        join("nscool", star_text("nscool", star(count=600)), points=200)
    with pytest.raises(magcrust.InputError, match="table: thin the joined table"):
        join("nscool", star_text("nscool", star(count=900)))


def test_a_table_is_not_overwritten_by_its_own_join(tmp_path):
    path, link, text = tmp_path / "star.dat", tmp_path / "link.dat", star_text("lal", star())
    path.write_text(text)
    link.symlink_to(path)
    for output in (path, link):
        with pytest.raises(magcrust.InputError, match="write to another file"):
            export_eos(crust_at(0.0), output, "lal", join=path)
    assert path.read_text() == text


@pytest.mark.parametrize("format", ["lal", "nscool"])
def test_a_file_name_stays_on_one_harmless_header_line(tmp_path, format):
    path = tmp_path / "é\n1 2\x1b[0m\u2028.dat"
    path.write_text(star_text(format, star()))
    export = export_eos(crust_at(0.0), tmp_path / "out.dat", format, join=path)
    assert "\\xe9 1 2 [0m .dat" in export.paths[0].read_text("ascii")
    assert len(READERS[format](export.paths[0])["rho"]) == export.rows
    assert all(note.isprintable() for note in export.notes)


@pytest.mark.parametrize("format", FORMATS)
def test_a_joined_table_can_be_joined_again(join, format):
    first, table = join(format, star_text(format, star()), 100.0)
    second, again = join(format, first.paths[0].read_text(), 100.0)
    assert second.seam.density == pytest.approx(0, abs=1e-9)
    assert_allclose(again["rho"], table["rho"], rtol=1e-12)
