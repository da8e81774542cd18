import json
from typing import NamedTuple

import pytest

import magcrust
from magcrust.cli.app import run


class Result(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run a command line, given as one string and any further words, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")

    def call(line, *words):
        status = run([*line.split(), *map(str, words)])
        return Result(status, *capsys.readouterr())

    return call


@pytest.fixture(autouse=True)
def _no_default_absolute_tolerance(monkeypatch):
    """`approx` also lets through a difference of 1e-12, which is all of a small number.

    Here that holds only for a plain zero. Any other test that wants it must say so.
    """
    loose = pytest.approx

    def approx(expected, rel=None, abs=None, **others):
        if abs is None and not (isinstance(expected, int | float) and expected == 0):
            rel, abs = 1e-6 if rel is None else rel, 0
        return loose(expected, rel, abs, **others)

    monkeypatch.setattr(pytest, "approx", approx)


@pytest.fixture(autouse=True)
def _default_threads():
    yield
    magcrust.set_threads(None)
