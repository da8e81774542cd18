"""What the tests of the readers share."""

import pytest

from magcrust.io.nuclear_files import read_masses


@pytest.fixture
def saved(tmp_path):
    """A function that saves text or bytes as mine.csv, and returns the path."""

    def save(content):
        path = tmp_path / "mine.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(saved):
    """A function that saves text or bytes, and reads the masses in it."""
    return lambda content, **options: read_masses(saved(content), **options)
