"""Decoding files, reading numbers and splitting tables, with no nuclei involved."""

import bz2
import gzip
from pathlib import Path

import pytest

from magcrust.errors import FileFormatError
from magcrust.io.text.decoding import read_text
from magcrust.io.text.delimited import split_table
from magcrust.io.text.file import MAX_BYTES
from magcrust.io.text.numbers import parse_number


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252"],
)
def test_encodings_and_line_endings(saved, encoding, ending):
    text = read_text(saved(f"Möller{ending}{ending}1\u00a0–2{ending}".encode(encoding)))
    assert (text.lines, text.terminated) == (["Möller", "", "1 -2"], True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04abc", "xlsx"),
        (gzip.compress(b"1 2", mtime=0)[:-9], "gzip.*cut off"),
        (bytes(range(256)), "binary"),
        (b"<!DOCTYPE html>", "web page"),
        ("1 2".encode("utf-16")[:-1], "damaged UTF-16"),
    ],
)
def test_what_is_not_text_is_named(saved, content, message):
    with pytest.raises(FileFormatError, match=f"mine.csv: .*{message}"):
        read_text(saved(content))


@pytest.mark.parametrize("level", range(1, 10))
def test_bzip2_at_every_level(saved, level):
    assert read_text(saved(bz2.compress(b"1 2\n", level))).lines == ["1 2"]


def test_what_is_not_a_file_is_named(tmp_path):
    with pytest.raises(FileFormatError, match="folder"):
        read_text(tmp_path)
    with pytest.raises(FileFormatError, match="no such file"):
        read_text(tmp_path / "absent")


def test_a_huge_file_is_refused(saved):
    with saved(b"").open("wb") as stream:
        stream.truncate(MAX_BYTES + 1)
    with pytest.raises(FileFormatError, match="over 100 MB"):
        read_text(stream.name)


@pytest.mark.skipif(not Path("/dev/zero").exists(), reason="needs an endless device")
def test_an_endless_device_is_refused():
    with pytest.raises(FileFormatError, match="over 100 MB"):
        read_text("/dev/zero")


@pytest.mark.parametrize(
    ("cell", "mark", "value"),
    [
        ("1.5D-2", "", 0.015),
        ("+.5", "", 0.5),
        ("0,125", "", 0.125),
        ("1,234", ",", 1.234),
        ("1,234,567", "", 1234567),
        ("-1.234,5", "", -1234.5),
        ("1'234.5", "", 1234.5),
    ],
)
def test_numbers(cell, mark, value):
    assert parse_number(cell, mark) == value


@pytest.mark.parametrize(
    ("cell", "mark"),
    [("1,234", ""), ("1,234", "."), ("1.234", ","), ("inf", ""), ("1e999", ""), ("1_0", "")],
)
def test_doubtful_numbers(cell, mark):
    with pytest.raises(ValueError, match=cell):
        parse_number(cell, mark)


@pytest.mark.parametrize(
    ("content", "header"),
    [
        ("time,field\n0.5,1e16\n1250,2.5e15", ["time", "field"]),
        ("2024 run\nRun 7, fast decay\ntime;field\n0,5;1E16\n1250;2,5D15\n", ["time", "field"]),
        ("# decay\n# time (yr)  field (G)\n\n0.5 1e16\n1250\t2.5e15\n", ["time (yr)", "field (G)"]),
        ("t\tB\n[yr]\t[G]\n0.5\t1e16\t\n\t\t\n1250\t2.5e15\t\n", ["t (yr)", "B (G)"]),
        ("A decaying magnetic field\n0,5 1e16\n1250 2,5e15\n", None),
        ("0.5, 1e16\n1250, 2.5e15\n", None),
    ],
)
def test_tables_of_numbers(saved, content, header):
    table = split_table(read_text(saved(content)))
    assert (table.header and table.header.cells) == header
    assert (table.numbers(0), table.numbers(1)) == ([0.5, 1250], [1e16, 2.5e15])


def test_words_between_rows_do_not_hide_the_rows_above(saved):
    table = split_table(read_text(saved("1 2\nsecond part\n3 4\n")))
    with pytest.raises(FileFormatError, match="line 2: 'second' is not a number"):
        table.numbers(0)
