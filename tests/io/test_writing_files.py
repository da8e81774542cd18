"""An output is replaced in one step, or refused before anything is lost."""

import pytest

from magcrust.errors import InputError
from magcrust.io.files import check_writable, write_file, write_files


def test_a_write_protected_file_is_not_replaced_nor_are_those_written_with_it(tmp_path):
    free, protected, link = (tmp_path / name for name in ("free", "protected", "link"))
    write_files({free: "old", protected: "old"})
    protected.chmod(0o444)
    link.symlink_to(protected)
    for path in (protected, link):
        with pytest.raises(InputError, match="it is write-protected"):
            write_files({free: "new", path: "new"})
    assert {path.read_text() for path in tmp_path.iterdir()} == {"old"}


def test_the_check_writes_nothing_and_agrees_with_writing(tmp_path):
    check_writable(tmp_path / "new")
    assert list(tmp_path.iterdir()) == []
    for path, cause in ((tmp_path, "is a folder"), (tmp_path / "a" / "b", "folder doesn't exist")):
        with pytest.raises(InputError, match=cause):
            check_writable(path)
        with pytest.raises(InputError, match=cause):
            write_file(path, "")
