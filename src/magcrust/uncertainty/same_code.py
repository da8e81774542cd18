"""Making sure that another process runs the same magcrust as this one.

A version number can't tell: two checkouts share one. So the package's files are compared.
"""

import hashlib
import pickle
import time
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from magcrust._support import IMPORTED_AT

_PACKAGE = Path(__file__).parents[1]
_EVERYWHERE = "install the same magcrust everywhere, and restart"


class OtherCodeError(Exception):
    """This process doesn't run the expected code. The text completes "the worker ..."."""


def _files(package: Path) -> list[Path]:
    """The sources and the shipped data, less editors' hidden files."""
    found = {*package.rglob("*.py"), *package.glob("*/data/*")}
    return [path for path in found if not path.name.startswith(".") and path.is_file()]


@cache
def fingerprint(package: Path = _PACKAGE) -> str:
    """A checksum of the package that is the same wherever and however it was installed."""
    digest = hashlib.sha256()
    for name in sorted(path.relative_to(package).as_posix() for path in _files(package)):
        content = (package / name).read_bytes().replace(b"\r\n", b"\n")
        digest.update(name.encode() + hashlib.sha256(content).digest())
    return digest.hexdigest()


def is_stale() -> bool:
    """Whether files have changed under this process, so that they don't show what it runs."""
    now = time.time()  # a date in the future comes from another machine's clock
    return any(IMPORTED_AT < path.stat().st_mtime <= now for path in _files(_PACKAGE))


def run_checked(expected: str, call: bytes | None) -> Any:
    """Make a pickled call, if any, provided that this process has the expected code."""
    if is_stale():
        raise OtherCodeError("imported magcrust before its files last changed")
    if fingerprint() != expected:
        raise OtherCodeError("has magcrust sources or data that differ from those here")
    if call is None:
        return None
    function, arguments = pickle.loads(call)
    return function(*arguments)


class _CheckedCall:
    def __init__(self, call: bytes | None) -> None:
        self._call = call

    def __reduce__(self) -> tuple[Callable[..., Any], tuple[str, bytes | None]]:
        return run_checked, (fingerprint(), self._call)


def sealed(function: Callable[..., Any] | None = None, *arguments: Any) -> bytes:
    """A call that `pickle.loads` makes in another process, after checking the code there.

    Plain bytes reach any process. So one without magcrust raises an ImportError that comes back
    like any other error, where a task that it couldn't unpack would break its connection.
    """
    call = None if function is None else pickle.dumps((function, arguments))
    return pickle.dumps(_CheckedCall(call))


def refusal(who: str, error: BaseException) -> str | None:
    """What to tell the user, if an error from a `sealed` call means other code or none."""
    if isinstance(error, OtherCodeError):
        return f"{who} {error}, so its results could differ: {_EVERYWHERE}"
    if not isinstance(error, ImportError):
        return None
    if (error.name or "").startswith("magcrust."):
        return f"{who} has another version of magcrust ({error}): {_EVERYWHERE}"
    return f"{who} can't import magcrust ({error}): {_EVERYWHERE}"
