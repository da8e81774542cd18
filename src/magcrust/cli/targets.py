"""Checking, ahead of the work, the files and folders that a command is to write."""

# Unlike pathlib, os.path doesn't raise on a loop of links, an overlong name or an unknown ~user.
# ruff: noqa: PTH110, PTH111, PTH112, PTH113

import os
from collections.abc import Sequence
from pathlib import Path

from magcrust.errors import InputError


def are_plain_files(inputs: Sequence[Path]) -> bool:
    """Whether all of these are files on a disk, rather than pipes or devices."""
    return all(os.path.isfile(os.path.expanduser(path)) for path in inputs)


def check_target(path: Path, inputs: Sequence[Path]) -> None:
    """Refuse a file that can't be written, or that is one of the command's ``inputs``."""
    from magcrust.io.files import check_writable

    if os.path.realpath(path) in (os.path.realpath(os.path.expanduser(x)) for x in inputs):
        raise InputError(f"won't write {path}: this command also uses that file")
    check_writable(path)


def check_folder(folder: Path) -> None:
    """Refuse a folder that can't be made, or that no file can be put in."""
    if not os.path.exists(folder):
        check_target(folder, ())
    elif not os.path.isdir(folder):
        raise InputError(f"can't write into {folder}: it is a file, and this result needs a folder")
    elif not os.access(folder, os.W_OK):
        raise InputError(f"can't write into {folder}: it is write-protected")
