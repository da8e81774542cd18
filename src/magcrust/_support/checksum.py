"""Which code and data made a result. A version number can't tell, since two checkouts share one."""

import os
import time
import zlib
from functools import cache
from pathlib import Path

from magcrust._support import IMPORTED_AT
from magcrust._version import __version__

_PACKAGE = Path(__file__).parents[1]
_CODE = (".py", ".f90", ".h")


def _files(package: Path) -> dict[str, str]:
    """The paths of the sources and the shipped data, by their names within the package."""
    # This is on the way to every result, and os.walk is several times quicker than pathlib.
    found, top = {}, os.fspath(package)
    for folder, folders, names in os.walk(top):
        folders[:] = [name for name in folders if not name.startswith((".", "__"))]
        is_data = folder.endswith(f"{os.sep}data")
        for name in names:
            if (is_data or name.endswith(_CODE)) and not name.startswith("."):
                path = f"{folder}{os.sep}{name}"
                found[path[len(top) + 1 :].replace(os.sep, "/")] = path
    return found


@cache
def fingerprint(package: Path = _PACKAGE) -> str:
    """A checksum of the package's files that is the same wherever and however it was installed."""
    crc = 0  # it guards against accidents, and hashlib would add to every command's start-up
    for name, path in sorted(_files(package).items()):
        with open(path, "rb", buffering=0) as file:  # noqa: PTH123
            content = file.read()
        content = content.replace(b"\r\n", b"\n") if b"\r" in content else content
        crc = zlib.crc32(content, zlib.crc32(name.encode(), crc))
    return f"{crc:08x}"


def is_stale() -> bool:
    """Whether files have changed under this process, so that they don't show what it runs."""
    now = time.time()  # a date in the future comes from another machine's clock
    dates = map(os.path.getmtime, _files(_PACKAGE).values())
    return any(IMPORTED_AT < date <= now for date in dates)


@cache
def checksum() -> str:
    """The checksum that results carry; marked if the files changed after the import."""
    return fingerprint() + ("-edited" if is_stale() else "")


def identity() -> str:
    """The name, version and checksum, as files and ``--version`` give them."""
    return f"magcrust {__version__} (checksum {checksum()})"
