"""What the files for other codes share: their paths, and the text in their headers."""

import os
from pathlib import Path

from magcrust.errors import InputError
from magcrust.io.results.values import one_line

_LONGEST_LINE = 500  # characters; LAL refuses a line of 1024


def checked_path(path: object, what: str) -> Path:
    """``path``, unless it is something else."""
    name = os.fspath(path) if isinstance(path, os.PathLike) else path
    if not isinstance(name, str) or not name or "\0" in name:
        raise InputError(f"{what} must be a path, not {path!r}")
    return Path(name)


def header_line(text: str) -> str:
    """Any text as one short line of ASCII."""
    return one_line(text).encode("ascii", "backslashreplace").decode()[:_LONGEST_LINE]
