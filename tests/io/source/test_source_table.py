"""The heat source in Python, and its file."""

import astropy.units as u
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from source_samples import (
    DAMAGED,
    KELVIN,
    MASSES,
    META,
    TIMES,
    by_overlap,
    cells_at,
    queries,
    responding_source,
    small_source,
    uneven,
    warm_queries,
)
from support import DATA

import magcrust
from magcrust import HeatSource
from magcrust._support.checksum import checksum


def assert_same(source, other):
    for name in ("time", "mass", "energy", "temperature", "exponent"):
        assert_array_equal(getattr(source, name), getattr(other, name))
    assert source.meta == other.meta


def test_a_zone_gets_its_share_of_each_cell():
    source, asked = small_source(), queries()
    expected = [by_overlap(*query) for query in asked]
    assert_allclose(source.energy_between(*asked.T), expected, rtol=1e-12, atol=1e28)
    assert source.total == pytest.approx(37e42)
    assert source.energy_above([-1, 0.5e27, 2e27, 1e30]) == pytest.approx([0, 2e42, 15e42, 37e42])


def test_where_nothing_is_released_there_is_no_rounding_noise():
    source = small_source()
    assert source.energy_between(-1.234e9, 0.77e9, 1.3e27, 3.1e27) == 0
    assert source.energy_between(1e10, 1e20, 0, 1e33) == 0
    assert source.energy_between(-1e20, 1e20, 4e27, 1e33) == 0


def test_quantities_are_converted():
    found = small_source().energy_between(0 * u.yr, 100 * u.yr, 0 * u.kg, 1e-6 * u.Msun)
    assert found == pytest.approx(by_overlap(0, 3.15576e9, 0, 1.98841e27), rel=1e-5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, 1, 0, 1), "ends before it starts"),
        ((0, np.nan, 0, 1), "finite"),
        ((0, 1 * u.g, 0, 1), "time"),
        (([0, 1], [1, 2, 3], 0, 1), "don't broadcast"),
    ],
)
def test_a_bad_query_is_refused(arguments, message):
    with pytest.raises(magcrust.InputError, match=message):
        small_source().energy_between(*arguments)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"time": TIMES[::-1]}, "times must be .* rise"),
        ({"mass": [0, 1, 1]}, "masses must be .* rise"),
        ({"mass": MASSES + 1}, "start at 0"),
        ({"energy": np.zeros((3, 4))}, "shape"),
        ({"energy": np.ones((4, 3))}, "cumulative"),
        ({"energy": np.full((4, 3), np.nan)}, "finite"),
        ({"meta": {"notes": 3}}, "meta"),
        ({"temperature": KELVIN}, "3 temperatures and 4 times and 3 masses, but"),
        ({"exponent": [1.0]}, "need its temperatures"),
        ({"temperature": [0, 1e8], "energy": np.zeros((2, 4, 3))}, "above 0"),
        (
            {"temperature": [1, 2], "energy": np.zeros((2, 4, 3)), "exponent": [1, 1]},
            "each interval",
        ),
        ({"temperature": [1, 9], "energy": np.zeros((2, 4, 3)), "exponent": [999]}, "e-folds"),
    ],
)
def test_a_table_that_is_no_source_is_refused(change, message):
    with pytest.raises(magcrust.InputError, match=message):
        HeatSource(**{"time": TIMES, "mass": MASSES, "energy": np.zeros((4, 3)), **change})


def test_it_reads_back_to_the_last_bit(tmp_path):
    energy = np.pad(np.random.default_rng(0).normal(size=(3, 2)) * 1e45, ((1, 0), (1, 0)))
    source = HeatSource(TIMES / 3, MASSES / 7, energy, META)
    table, module = source.write(tmp_path / "new" / "folder")
    assert (table.name, module.name) == ("heat.dat", "magcrust_heat.f90")
    assert "module magcrust_heat" in module.read_text()
    assert_same(HeatSource.read(table), source)
    assert_same(HeatSource.read(table.parent), source)
    table.write_bytes(table.read_text("ascii").replace("\n", "\r\n").encode("utf-16"))
    assert_same(HeatSource.read(table), source)


def test_format_1_still_reads():
    assert_same(HeatSource.read(DATA / "stored_v1" / "heat.dat"), small_source())


def test_a_source_at_one_temperature_is_written_as_format_1_was(tmp_path):
    stored = (DATA / "stored_v1" / "heat.dat").read_text().splitlines()
    written = small_source().write(tmp_path)[0].read_text().splitlines()
    assert checksum() in written.pop(1)
    assert written == stored[:1] + stored[2:]


def test_format_2_still_reads_and_writes(tmp_path):
    stored = HeatSource.read(DATA / "stored_v2")
    assert_same(stored, responding_source())
    table, _ = stored.write(tmp_path)
    assert table.read_text().startswith("magcrust heat source, format 2\n")
    assert_same(HeatSource.read(table), stored)
    assert "3 temperatures from 1e+08 to 5e+08 K" in repr(stored)
    assert "net heat" in stored._repr_html_()


def test_a_zone_gets_the_heat_of_its_own_temperature():
    source, (asked, expected) = responding_source(), warm_queries()
    assert_allclose(source.energy_between(*asked.T), expected, rtol=1e-12, atol=1e30)
    assert source.total_at(0.3 * u.GK) == pytest.approx(cells_at(3e8).sum())
    assert source.energy_above(1e27, temperature=3e8) == pytest.approx(cells_at(3e8)[:, 0].sum())


@pytest.mark.parametrize("kelvin", [5e7, 1.5e8, 3.3e8, 1e10])
def test_zones_and_steps_add_up_at_any_temperature(kelvin):
    source, rng = responding_source(), np.random.default_rng(4)
    times, masses = uneven(rng, 14e9, 20)[:, None] - 3e9, uneven(rng, 5e27, 30)
    energy = source.energy_between(times[:-1], times[1:], masses[:-1], masses[1:], kelvin)
    assert energy.sum() == pytest.approx(cells_at(kelvin).sum(), rel=1e-12)
    assert (energy.min() >= 0) == (kelvin < KELVIN[0])


def test_only_a_source_that_responds_needs_the_temperature():
    source = responding_source()
    for call in (
        lambda: source.energy_between(0, 1, 0, 1),
        lambda: source.energy_above(1),
        lambda: source.total,
        lambda: source.total_at(-1e8),
        lambda: source.total_at(np.nan),
    ):
        with pytest.raises(magcrust.InputError, match="temperature"):
            call()
    assert small_source().total_at([1e7, 1e10]).tolist() == [small_source().total] * 2


def test_the_header_says_which_heat_it_holds(tmp_path):
    source = small_source()
    assert (
        "3.7e+43 erg, the heat of cold, instant captures" in source.write(tmp_path)[0].read_text()
    )
    meta = {"settings": {"temperature_kelvin": None}, "notes": ["<b>"]}
    net = HeatSource(source.time, source.mass, source.energy, meta)
    assert "3.7e+43 erg of net heat" in net.write(tmp_path)[0].read_text()
    assert "net heat" in net._repr_html_() and "&lt;b&gt;" in net._repr_html_()


def test_all_the_files_are_written_or_none(tmp_path):
    (tmp_path / "heat.dat").write_text("old")
    (tmp_path / "magcrust_heat.f90").mkdir()
    with pytest.raises(magcrust.InputError, match="is a folder"):
        small_source().write(tmp_path)
    assert (tmp_path / "heat.dat").read_text() == "old"


@pytest.mark.parametrize(("make", "change", "message"), DAMAGED)
def test_a_damaged_file_is_refused(tmp_path, make, change, message):
    table, _ = make().write(tmp_path)
    table.write_text(change(table.read_text()))
    with pytest.raises(magcrust.FileFormatError, match=f"heat.dat.*{message}"):
        HeatSource.read(table)


def test_a_missing_file_or_damaged_metadata_is_refused(tmp_path):
    with pytest.raises(magcrust.FileFormatError, match=r"heat\.dat: there is no such file"):
        HeatSource.read(tmp_path)
    table, _ = small_source().write(tmp_path)
    text = table.read_text()
    for old, new, message in (('{"settings"', "{", "not JSON"), ("# meta:", "#", "is gone")):
        table.write_text(text.replace(old, new))
        with pytest.raises(magcrust.FileFormatError, match=message):
            HeatSource.read(table)
